// Takes values out of JSON. Each function throws, with the place, for a value that is not as it must be.
import { quote } from "../../protocol/path.js";
import type { JsonError } from "./json-error.js";
import { type Json, JsonNumber } from "./json-source.js";
import { Token } from "./json-tape.js";

export function expected(what: string, json: Json): JsonError {
  return json.error(`expected ${what}, found ${describe(json)}`);
}

function describe(json: Json): string {
  if (json.token === Token.Array) return "an array";
  if (json.token === Token.Object) return "an object";
  const { value } = json;
  if (value instanceof JsonNumber) return value.text.slice(0, 40);
  return typeof value === "string" ? quote(value.slice(0, 40)) : String(value);
}

/** The members of an object, or undefined for any other value. */
export function objectOf(json: Json): Map<string, Json> | undefined {
  const value = json.token === Token.Object ? json.value : undefined;
  return value instanceof Map ? value : undefined;
}

/** The members of an object, of which a missing one has none. With `keys`, it may have no others. */
export function membersOf(json: Json | undefined, keys?: readonly string[]): Map<string, Json> {
  if (!json) return new Map();
  const members = objectOf(json);
  if (!members) throw expected("an object", json);
  if (!keys) return members;
  for (const [key, member] of members) {
    if (keys.includes(key)) continue;
    const advice = `The keys here are: ${keys.map(quote).join(", ") || "none"}.`;
    throw member.error(`found the unknown key ${quote(key)}`, advice);
  }
  return members;
}

export function required(json: Json, key: string): Json {
  const member = membersOf(json).get(key);
  if (!member) throw json.error(`the key ${quote(key)} is missing from the object`);
  return member;
}

/** The elements of an array, one at a time. A missing array has none. */
export function elementsOf(json: Json | undefined): Iterable<Json> {
  if (json && json.token !== Token.Array) throw expected("an array", json);
  return json?.members() ?? [];
}

export function lengthOf(json: Json | undefined): number {
  let length = 0;
  for (const _ of elementsOf(json)) length++;
  return length;
}

export function textOf(json: Json): string {
  if (typeof json.value !== "string") throw expected("a string", json);
  return json.value;
}

export function flagOf(json: Json | undefined, fallback = false): boolean {
  if (!json) return fallback;
  if (typeof json.value !== "boolean") throw expected("true or false", json);
  return json.value;
}

export function integerOf(json: Json, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  const value = json.value instanceof JsonNumber ? Number(json.value.text) : Number.NaN;
  if (!Number.isInteger(value) || value < least || value > most)
    throw expected(`an integer from ${least} to ${most}`, json);
  return value;
}

/** A string that must be one of a few. */
export function choiceOf<Choice extends string>(json: Json, choices: readonly Choice[]): Choice {
  const choice = choices.find((each) => each === textOf(json));
  if (choice === undefined) throw expected(choices.map(quote).join(" or "), json);
  return choice;
}
