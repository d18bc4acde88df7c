import { isLongObject, tagOf, toBigInt } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import { BlockData } from "../block-data.js";
import { isObject } from "../fields.js";
import { JavaValue } from "../java-value.js";
import { unwrap } from "../jdk/entry.js";
import { Typed } from "../typed.js";
import { Ambiguous } from "./ambiguous.js";
import { Parts, partsOf } from "./parts.js";

/** A value as `json` prints it, if that is no array or object: `5n` is 5, and a date is its text. Else the value itself. */
export function printed(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof JavaValue) return String(value);
  if (isLongObject(value)) return printed(toBigInt(value));
  return tagOf(value) === "Date" ? ((value as Date).toJSON() ?? value) : value;
}

/** The elements of a typed array, the bytes of block data, or the indexes of the bits in a `BitSet`. */
export function elementsIn(value: unknown): ArrayLike<number | bigint> | undefined {
  if (value instanceof BlockData) return value.bytes;
  if (value instanceof BitSet) return [...value];
  return ArrayBuffer.isView(value) && "length" in value ? (value as Uint8Array) : undefined;
}

/** A copy of a value that has no parts and can be changed all the same, such as a `Date`. Else the value itself. */
export function copyOfLeaf(leaf: object): object {
  if (leaf instanceof Date) return new Date(leaf);
  if (leaf instanceof BitSet) return leaf.clone();
  if (leaf instanceof BlockData) return new BlockData(leaf.bytes.slice());
  return ArrayBuffer.isView(leaf) ? (leaf as Uint8Array).slice() : leaf;
}

/**
 * Whether `value` says the same as `old`, a leaf that was read. It may say so in JSON's
 * terms, with 5 for `5n` or text for a date.
 */
export function isSameLeaf(value: unknown, old: unknown): boolean {
  if (Object.is(value, old)) return true;
  if (typeof value === typeof old && typeof old !== "object") return false;
  if (value instanceof Date && old instanceof Date) return value.getTime() === old.getTime();
  if (value instanceof Ambiguous) return value.readings.some((reading) => isSameLeaf(reading, old));
  if (value instanceof Typed)
    return old instanceof Typed && value.type === old.type && isSameLeaf(value.value, old.value);
  if (isCloneOf(value, old)) return true;
  const elements = elementsIn(old);
  if (elements) {
    const given = Array.isArray(value) && ArrayBuffer.isView(old) ? value : isSameSort(value, old) && elementsIn(value);
    return given ? hasElements(given, elements, old instanceof Float32Array) : false;
  }
  if (value instanceof JavaValue) return isSameValue(value, old);
  // Text is the same as a date that prints so, but a date in the place of text is a change.
  return typeof old !== "string" && Object.is(printed(value), printed(unwrap(old)));
}

export function isSameSort(value: unknown, old: unknown): boolean {
  if (old instanceof BitSet || old instanceof BlockData) return value instanceof old.constructor;
  return tagOf(value) === tagOf(old);
}

/** Two calendars can print alike and differ in their settings. */
function isSameValue(value: JavaValue, old: unknown): boolean {
  return (
    old instanceof JavaValue &&
    JavaValue.classNameOf(value) === JavaValue.classNameOf(old) &&
    String(value) === String(old) &&
    hasProperties(value, old)
  );
}

function hasElements(given: ArrayLike<unknown>, old: ArrayLike<unknown>, areFloats: boolean): boolean {
  if (given.length !== old.length) return false;
  for (let index = 0; index < old.length; index++) {
    const element = given[index];
    if (!isSameLeaf(areFloats && typeof element === "number" ? Math.fround(element) : element, old[index]))
      return false;
  }
  return true;
}

/** `structuredClone` turns an instance of a class, such as a decimal or a `Long`, into a plain object with its properties. */
function isCloneOf(value: unknown, old: unknown): boolean {
  if (typeof value !== "object" || value === null || typeof old !== "object" || old === null) return false;
  const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? {}) === null;
  return isPlain && tagOf(old) === "Object" && hasProperties(value, old);
}

/** The recursion goes only as deep as `old`, which is a small value such as a calendar with its zone. */
function hasProperties(value: object, old: object): boolean {
  const names = Object.keys(old);
  return (
    names.length === Object.keys(value).length &&
    names.every((name) => isSameLeaf(Reflect.get(value, name), Reflect.get(old, name)))
  );
}

/** The same text for strings, numbers and the like that Java holds equal, given that their class is the same. */
export function scalarText(value: unknown): string | undefined {
  if (value === undefined || isObject(value)) return undefined;
  return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
}

function leafText(value: unknown): string | undefined {
  if (value instanceof Date) return `Date ${value.getTime()}`;
  return value instanceof JavaValue ? `${JavaValue.classNameOf(value)} ${value}` : scalarText(value);
}

/** A key with more parts than this, or with a cycle, is not compared by its content. */
const MOST_KEY_PARTS = 1000;

/** Undefined for a value that is large, cyclic or still being read. */
function contentText(root: unknown): string | undefined {
  const texts: string[] = [];
  const values = [root];
  for (const each of values) {
    const value = unwrap(each);
    const leaf = leafText(value);
    if (leaf !== undefined) {
      texts.push(leaf);
      continue;
    }
    const elements = elementsIn(value);
    const size = value instanceof Map || value instanceof Set ? value.size : elements?.length;
    if (size !== undefined && size > MOST_KEY_PARTS) return undefined;
    const parts = elements ? new Parts("list", Array.from(elements)) : partsOf(value);
    if (!parts || values.length + parts.values.length > MOST_KEY_PARTS) return undefined;
    if (parts.className && parts.values.length === 0) return undefined;
    texts.push(`${parts.className ?? tagOf(value)} ${parts.values.length} ${parts.names}`);
    values.push(...parts.values);
  }
  return JSON.stringify(texts);
}

/**
 * The same text for keys that Java most likely holds equal: those of one class with the same content, where all the
 * JDK's lists count as one class, as do its sets and its maps. Undefined for an array, which equals only itself.
 */
export function keyText(value: unknown, className = ""): string | undefined {
  const key = unwrap(value);
  if (className.startsWith("[")) return undefined;
  const leaf = leafText(key);
  if (leaf !== undefined) return `${className};${leaf}`;
  const content = contentText(key);
  const isCollection = Array.isArray(key) || key instanceof Set || key instanceof Map;
  return content && (isCollection && className.startsWith("java.util.") ? content : className + content);
}

/** A nested value, such as a calendar's zone, counts by its `id`. */
function keyOf(value: object): string {
  return Object.values(value)
    .map((each) => (typeof each === "object" ? String(each?.id) : `${typeof each} ${String(each)}`))
    .join();
}

/** `structuredClone` leaves of a decimal, a `java.time` value or a `Long` only its properties. This finds the value again. */
export class Clones {
  /** By the names of the properties, and then by their values. */
  private readonly originals = new Map<string, Map<string, object[]>>();

  constructor(immutables: Iterable<object>) {
    for (const value of immutables) {
      const [names, key] = [Object.keys(value).join(), keyOf(value)];
      const byKey = this.originals.get(names) ?? new Map<string, object[]>();
      if (!byKey.get(key)?.push(value)) byKey.set(key, [value]);
      if (names) this.originals.set(names, byKey);
    }
  }

  /** The values of the stream that `value` could be a clone of. An `Instant` and a `Timestamp` have the same properties. */
  originalsOf(value: unknown): readonly object[] {
    if (this.originals.size === 0 || !isObject(value) || Array.isArray(value)) return [];
    return this.originals.get(Object.keys(value).join())?.get(keyOf(value)) ?? [];
  }
}
