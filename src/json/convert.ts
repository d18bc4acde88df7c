// Turns JSON text into values. Unlike `JSON.parse`, it keeps all digits and the order of keys.

import { JavaserError } from "../io/errors.js";
import type { Limits, ResolvedLimits } from "../protocol/limits.js";
import { limitExceeded, resolveLimits } from "../protocol/limits.js";
import { toBigDecimal } from "../values/jdk/big-decimal.js";
import { Ambiguous } from "../values/model/ambiguous.js";
import { Parts } from "../values/model/parts.js";
import { Typed } from "../values/typed.js";
import { decodeAlone } from "./decode.js";
import { JsonError } from "./reader/json-error.js";
import { type Json, type JsonInput, JsonNumber, JsonSource } from "./reader/json-source.js";
import { Token } from "./reader/json-tape.js";
import { objectOf } from "./reader/json-values.js";

/** Digits beyond this take too long to convert. */
const MOST_DIGITS = 100_000;

export function doubleOf(json: Json, text: string): number {
  if (Number.isFinite(Number(text))) return Number(text);
  throw json.error("found a number too large for a double");
}

/**
 * A number as JavaScript has it, unless that would lose something: the last digits of a long, or the scale of `11.00`.
 * Where its place has no type, a whole number is the smallest of `Integer`, `Long` and `BigInteger` that holds it, and
 * one with a point or an exponent is a `Double`.
 */
function numberOf(json: Json, text: string): unknown {
  if (text.length > MOST_DIGITS) throw json.error(`found a number of more than ${MOST_DIGITS} digits`);
  const number = Number(text);
  if (/^-?\d+$/.test(text)) {
    if ((number | 0) === number) return number;
    const exact = BigInt(text);
    const natural = BigInt.asIntN(64, exact) === exact ? exact : new Typed("java.math.BigInteger", exact);
    return new Ambiguous(Number.isFinite(number) ? [number, exact] : [exact], natural);
  }
  if (String(doubleOf(json, text)) === text) return number;
  // The scale of a decimal is an int.
  const readings = /e[-+]?\d{9}/i.test(text) ? [number] : [toBigDecimal(text), number];
  return new Ambiguous(readings, new Typed("java.lang.Double", number));
}

function convert(root: Json, limits: ResolvedLimits, isPlain: boolean): unknown {
  const pending: [members: Iterable<Json>, target: unknown[] | Map<unknown, unknown>, depth: number][] = [];
  const valueOfJson = (json: Json, depth: number): unknown => {
    if (json.token !== Token.Array && json.token !== Token.Object) {
      const value = json.value instanceof JsonNumber ? numberOf(json, json.value.text) : json.value;
      return isPlain && value instanceof Ambiguous ? value.natural : value;
    }
    if (depth > limits.depth) throw limitExceeded("depth", limits);
    const members = objectOf(json);
    const target = members && isPlain ? new Map() : [];
    const named = isPlain ? undefined : members?.get("@class")?.value;
    const className = typeof named === "string" ? named : undefined;
    if (className !== undefined) members?.delete("@class");
    pending.push([members?.values() ?? json.members(), target, depth]);
    return members && Array.isArray(target) ? new Parts("object", target, [...members.keys()], className) : target;
  };
  const result = valueOfJson(root, 1);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [members, target, depth] = next;
    for (const member of members) {
      if (Array.isArray(target)) target.push(valueOfJson(member, depth + 1));
      else target.set(member.key, valueOfJson(member, depth + 1));
    }
  }
  return result;
}

/** Each document of a JSON text, as a value for an edit: an object is `Parts`, and a number may be `Ambiguous`. */
export function readJsonValues(input: JsonInput, limits: ResolvedLimits): unknown[] {
  return new JsonSource(input, limits).documents().map((document) => convert(document, limits, false));
}

/** Each document of a JSON text, as maps, arrays and numbers that `serialize` takes. No key has a special meaning. */
export function* readPlainJson(input: JsonInput, limits: ResolvedLimits): Generator<unknown> {
  for (const document of new JsonSource(input, limits).documents()) yield convert(document, limits, true);
}

/** What a text from a shell could mean: itself first, unless `json` is set, and then what it is as JSON, if it is JSON. */
export function readText(text: string, options: { json?: boolean; limits?: Limits }, replaces?: unknown): Ambiguous {
  let values: unknown[] = [];
  try {
    values = readJsonValues(new TextEncoder().encode(text), resolveLimits(options.limits));
  } catch (error) {
    if (options.json || !(error instanceof JsonError)) throw error;
  }
  if (options.json && values.length > 1) throw new JsonError("expected one JSON value, found several");
  // `007` and `+7` are no JSON, and yet plain enough in the place of a number.
  if (values.length !== 1)
    return new Ambiguous(/^[-+]?\d{1,15}$/.test(text) ? [text, Number(text)] : [text], text, replaces);
  let value = values[0];
  try {
    value = decodeAlone(value);
  } catch (error) {
    // A string may hold any JSON as its text, so the fault counts only in another place.
    if (options.json || !(error instanceof JavaserError)) throw error;
    value = error;
  }
  const { readings, natural } = value instanceof Ambiguous ? value : { readings: [value], natural: value };
  return new Ambiguous(options.json ? readings : [text, ...readings], natural, replaces);
}
