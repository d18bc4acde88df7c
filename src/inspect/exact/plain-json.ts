import { type Json, type JsonInput, JsonNumber, JsonSource } from "../../json/reader/json-source.js";
import { Token } from "../../json/reader/json-tape.js";
import { objectOf } from "../../json/reader/json-values.js";
import { limitDigits, smallestBox } from "../../json/reader/whole-numbers.js";
import { limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { Typed } from "../../values/typed.js";
import { ObjectOutputStream } from "../../values/write/object-output-stream.js";

/** A whole number is the smallest of `Integer`, `Long` and `BigInteger` that holds it. With a point or an exponent, it is a `Double`. */
function numberOf(json: Json, text: string): unknown {
  if (/[.eE]|^-0$/.test(text)) {
    if (!Number.isFinite(Number(text))) throw json.error("found a number too large for a double");
    return new Typed("java.lang.Double", Number(text));
  }
  limitDigits(json, text);
  return smallestBox(BigInt(text));
}

function toJavaValue(root: Json, limits: ResolvedLimits): unknown {
  const pending: [Json, unknown[] | Map<string, unknown>, number][] = [];
  const convert = (json: Json, depth: number): unknown => {
    if (json.token !== Token.Array && json.token !== Token.Object)
      return json.value instanceof JsonNumber ? numberOf(json, json.value.text) : json.value;
    if (depth > limits.depth) throw limitExceeded("depth", limits);
    const target = json.token === Token.Array ? [] : new Map();
    pending.push([json, target, depth]);
    return target;
  };
  const result = convert(root, 1);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [holder, target, depth] = next;
    for (const json of objectOf(holder)?.values() ?? holder.members()) {
      if (Array.isArray(target)) target.push(convert(json, depth + 1));
      else target.set(String(json.key), convert(json, depth + 1));
    }
  }
  return result;
}

/** A stream of maps, lists and boxes, with one item for each JSON document. */
export function buildFromPlainJson(input: JsonInput, limits: ResolvedLimits): Uint8Array {
  const source = new JsonSource(input, limits);
  const out = new ObjectOutputStream();
  for (const document of source.documents()) out.writeObject(toJavaValue(document, limits));
  return out.toByteArray();
}
