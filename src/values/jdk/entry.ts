import { tagOf, unexpected } from "../../io/arguments.js";
import { Flag } from "../../protocol/codes.js";
import type { ClassSpec } from "../definitions/class-spec.js";
import { JavaClass } from "../definitions/java-class.js";
import { type Fields, isObject } from "../fields.js";
import { originOf } from "../origin.js";
import { Typed } from "../typed.js";
import type { ClassDataOutput } from "../write/class-data-output.js";

export type EntrySpec = Omit<ClassSpec, "name" | "serialVersionUID">;

/** The flags of a class whose `writeObject` writes nothing but its fields. */
export const WRITE_METHOD = Flag.Serializable | Flag.WriteMethod;

export const OBJECT = "java.lang.Object";
export const STRING = "java.lang.String";
export const CLASS = "java.lang.Class";
export const THROWABLE = "java.lang.Throwable";
export const CONCURRENT = "java.util.concurrent";

/** An entry of the table. Its fields and flags are JDK 17's. */
export function entry(name: string, serialVersionUID: bigint, spec: EntrySpec = {}): JavaClass {
  return new JavaClass({ name, serialVersionUID, jdk: true, ...spec });
}

/** A class that is written as another, as `writeReplace` does in Java. */
export function replaced(name: string, replacement: JavaClass, spec: EntrySpec = {}): JavaClass {
  return entry(name, 0n, { from: replacement.from, ...spec, replacement });
}

/** A class that reads as an ordinary object and is written from one. */
export function ordinary(name: string, serialVersionUID: bigint, spec: EntrySpec = {}): JavaClass {
  return entry(name, serialVersionUID, { ordinary: true, from: spec.extends?.spec.from ?? fieldsOf, ...spec });
}

export function fieldsOf(value: unknown): Fields {
  if (isObject(value)) return value;
  throw unexpected("an object", value);
}

export function isPlainObject(value: unknown): value is Fields {
  if (tagOf(value) !== "Object" || originOf(value as object)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The elements of an array or a set. */
export function elementsOf(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  if (tagOf(value) === "Set") return [...(value as Set<unknown>)];
  throw unexpected("an Array or a Set", value);
}

/** The distinct elements, in an array of the caller's own. */
export function membersOf(value: unknown): unknown[] {
  return elementsOf(Array.isArray(value) ? new Set(value) : value) as unknown[];
}

/** The keys and values of a map, in turn. */
export function pairsOf(value: unknown): unknown[] {
  const isMap = value instanceof Map || tagOf(value) === "Map";
  if (!isMap && !isPlainObject(value)) throw unexpected("a Map or a plain object", value);
  const map = isMap ? (value as Map<unknown, unknown>) : undefined;
  const keys = map ? [] : Object.keys(value as Fields);
  const pairs = new Array((map?.size ?? keys.length) * 2);
  let at = 0;
  const add = (each: unknown, key: unknown): void => {
    pairs[at++] = key;
    pairs[at++] = each;
  };
  map?.forEach(add);
  for (const key of keys) add((value as Fields)[key], key);
  return pairs;
}

/** For the collections that Java would refuse to read with a null in them, or would end at it. */
export function withoutNull<T extends readonly unknown[]>(items: T): T {
  if (items.some((item) => unwrap(item) === null)) throw unexpected("no null in this kind of collection", null);
  return items;
}

export function unwrap(value: unknown): unknown {
  return value instanceof Typed ? value.value : value;
}

/** What collections are written from. */
export interface Items {
  items: readonly unknown[];
}

/** Writes the fields, then ints as block data, then the items: the serial form of most collections. */
export function writeCollection(output: ClassDataOutput, ints: readonly number[], items: readonly unknown[]): void {
  output.defaultWriteObject();
  for (const int of ints) output.writeInt(int);
  output.writeAll(items);
}

const util = (names: string): string[] => names.split(" ").map((name) => `java.util.${name}`);

export const COLLECTION = ["java.lang.Iterable", ...util("Collection")];
export const LIST = [...COLLECTION, ...util("List")];
export const QUEUE = [...COLLECTION, ...util("Queue")];
export const DEQUE = [...QUEUE, ...util("Deque")];
export const BLOCKING_QUEUE = [...QUEUE, ...util("concurrent.BlockingQueue")];
export const SET = [...COLLECTION, ...util("Set")];
export const SORTED_SET = [...SET, ...util("SortedSet")];
export const NAVIGABLE_SET = [...SORTED_SET, ...util("NavigableSet")];
export const MAP = util("Map");
export const SORTED_MAP = [...MAP, ...util("SortedMap")];
export const NAVIGABLE_MAP = [...SORTED_MAP, ...util("NavigableMap")];
export const CONCURRENT_MAP = [...MAP, ...util("concurrent.ConcurrentMap")];
