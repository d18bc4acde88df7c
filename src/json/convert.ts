import { requireHeap } from "../protocol/heap.js";
import type { Limits } from "../protocol/limits.js";
import { limitExceeded, type ResolvedLimits, resolveLimits } from "../protocol/limits.js";
import { toBigDecimal } from "../values/jdk/big-decimal.js";
import { Parts, partsOf, Spelled } from "../values/model/parts.js";
import { Typed } from "../values/typed.js";
import { JsonError } from "./reader/json-error.js";
import { type Json, type JsonInput, JsonNumber, JsonSource } from "./reader/json-source.js";
import { Token } from "./reader/json-tape.js";
import { required } from "./reader/json-values.js";
import { limitDigits, smallestBox } from "./reader/whole-numbers.js";

/** A number as JavaScript has it, unless that would lose something: the last digits of a long, or the scale of `11.00`. */
function numberOf(json: Json, text: string): unknown {
  limitDigits(json, text);
  const number = Number(text);
  const isWhole = /^-?\d+$/.test(text);
  if (isWhole ? (number | 0) === number : String(number) === text) return number;
  if (isWhole) {
    const exact = BigInt(text);
    return new Spelled(Number.isFinite(number) ? [number, exact] : [exact], smallestBox(exact));
  }
  if (!Number.isFinite(number) || /e[-+]?\d{9}/i.test(text))
    throw json.error("found a number out of the range of a double");
  return new Spelled([toBigDecimal(text), number], new Typed("java.lang.Double", number));
}

function documentValue(root: Json, limits: ResolvedLimits): unknown {
  const pending: [json: Json, values: unknown[], names: string[] | undefined, depth: number][] = [];
  let count = 0;
  const convert = (json: Json, depth: number): unknown => {
    if (++count % 4096 === 0) requireHeap(0);
    if (json.token !== Token.Array && json.token !== Token.Object)
      return json.value instanceof JsonNumber ? numberOf(json, json.value.text) : json.value;
    if (depth > limits.depth) throw limitExceeded("depth", limits);
    const { value } = json;
    const members = value instanceof Map ? new Map(value) : undefined;
    const className = members?.get("@class")?.value;
    if (typeof className === "string") members?.delete("@class");
    const [values, names] = [[], members && [...members.keys()]];
    pending.push([json, values, names, depth]);
    return names ? new Parts("object", values, names, typeof className === "string" ? className : undefined) : values;
  };
  const result = convert(root, 1);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [json, values, names, depth] = next;
    const members = names ? names.map((name) => required(json, name)) : json.members();
    for (const member of members) values.push(convert(member, depth + 1));
  }
  return result;
}

/** Each document of a JSON text, as a value that an edit takes. Unlike `JSON.parse`, it keeps all digits and the order of keys. */
export function readJsonValues(input: JsonInput, limits: ResolvedLimits): unknown[] {
  return new JsonSource(input, limits).documents().map((document) => documentValue(document, limits));
}

/** The parts of a JSON value, and of every array and object inside it. */
export function* partsWithin(root: unknown): Generator<Parts> {
  const pending = [root];
  while (pending.length > 0) {
    const parts = partsOf(pending.pop());
    if (parts) yield parts;
    for (const part of parts?.values ?? []) if (typeof part === "object") pending.push(part);
  }
}

/** What a text could mean: itself first, and then what it is as JSON, if it is JSON. */
export function readingsOf(
  text: string,
  options: { json?: boolean; limits?: Limits },
): Pick<Spelled, "readings" | "natural"> {
  let values: unknown[] = [];
  try {
    values = readJsonValues(new TextEncoder().encode(text), resolveLimits(options.limits));
  } catch (error) {
    if (options.json || !(error instanceof JsonError)) throw error;
  }
  if (options.json && values.length > 1) throw new JsonError("expected one JSON value, found several");
  // `007` and `+7` are no JSON, and yet plain enough in the place of a number.
  if (values.length !== 1)
    return { readings: /^[-+]?\d{1,15}$/.test(text) ? [text, Number(text)] : [text], natural: text };
  const [value] = values;
  const { readings, natural } = value instanceof Spelled ? value : { readings: [value], natural: value };
  return { readings: options.json ? readings : [text, ...readings], natural };
}
