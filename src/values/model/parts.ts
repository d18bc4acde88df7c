import { isLongObject, tagOf } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { BlockData } from "../block-data.js";
import { type Fields, isObject, put } from "../fields.js";
import { JavaValue } from "../java-value.js";
import { pairsOf } from "../jdk/entry.js";
import { nameOf, originOf } from "../origin.js";
import { Typed } from "../typed.js";

const NO_NAMES: readonly string[] = [];

/**
 * What is directly inside an array, set, map or object. It can also stand for one: JSON needs that for a map with two
 * keys that JavaScript takes for the same, and for keys such as "2" and "1", which an object would sort.
 */
export class Parts {
  readonly kind: "list" | "set" | "map" | "object";
  /** A map has keys and values in turn. */
  readonly values: unknown[];
  /** For an object, the property that has each value. */
  readonly names: readonly string[];
  /** The class that an object was read as, or that its `"@class"` names. */
  readonly className: string | undefined;

  constructor(kind: Parts["kind"], values: unknown[], names = NO_NAMES, className?: string) {
    this.kind = kind;
    this.values = values;
    this.names = names;
    this.className = className;
  }

  /** An object's parts, with `"@class"` taken for its class. */
  static ofObject(names: readonly string[], values: unknown[], className?: string): Parts {
    const at = names.indexOf("@class");
    const named = at < 0 ? undefined : values[at];
    if (typeof named !== "string") return new Parts("object", values, names, className);
    return new Parts("object", values.toSpliced(at, 1), names.toSpliced(at, 1), named);
  }

  /** 2 for a map. */
  get stride(): number {
    return this.kind === "map" ? 2 : 1;
  }

  /** The keys of a map, or the elements of a list or set. */
  keys(): unknown[] {
    return this.kind === "map" ? this.values.filter((_, index) => index % 2 === 0) : this.values;
  }

  /** The same text for collections of one kind, and for objects with the same fields in any order. */
  get shape(): string {
    return `${this.kind} ${this.names.toSorted()}`;
  }

  /** An object as a map. As in what `json` prints, a key that starts with `@` has it twice. */
  asMap(): Parts {
    if (this.kind === "map") return this;
    const entries = this.names.flatMap((name, index) => [name.replace(/^@@/, "@"), this.values[index]]);
    return new Parts("map", entries);
  }

  /** Whether these parts could be the content of a container of that kind. */
  suits(kind: Parts["kind"]): boolean {
    if (this.kind === "object") return kind === "object" || (kind === "map" && this.className === undefined);
    return this.kind === "map" ? kind === "map" : kind === "list" || kind === "set";
  }

  /** Whether these parts could be a changed copy of `old`: they suit its kind, and have its class and its fields. */
  resembles(old: Parts): boolean {
    if (!this.suits(old.kind)) return false;
    if (old.kind !== "object") return true;
    if (this.className !== undefined && this.className !== old.className) return false;
    if (this.names.length !== old.names.length) return false;
    return this.names.every((name, index) => name === old.names[index]) || this.shape === old.shape;
  }
}

/** The index of a name, or -1. The objects of one class mostly have their names in one order, so `likely` is tried first. */
export function indexOfName(names: readonly string[], name: string, likely: number): number {
  return names[likely] === name ? likely : names.indexOf(name);
}

const LEAVES = [Typed, JavaValue, BitSet, BlockData, GraphNode];

/**
 * The one way to look inside a value. Undefined for a leaf, such as a number, a date or a typed array. The `values` of an
 * array are that array itself, and those of anything else are a copy.
 */
export function partsOf(value: unknown): Parts | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const origin = originOf(value);
  if (origin) return Parts.ofObject(Object.keys(value), Object.values(value), nameOf(origin));
  if (Array.isArray(value)) return new Parts("list", value);
  if (value instanceof Parts) return value;
  const tag = value instanceof Map ? "Map" : tagOf(value);
  if (tag === "Map") return new Parts("map", pairsOf(value));
  if (tag === "Set") return new Parts("set", [...(value as Set<unknown>)]);
  if (tag !== "Object" || isLongObject(value) || LEAVES.some((type) => value instanceof type)) return undefined;
  return Parts.ofObject(Object.keys(value), Object.values(value));
}

/** The parts of a value and of each container inside it, once each. */
export function* partsWithin(root: unknown): Generator<Parts> {
  const found = new Set([root]);
  for (const value of found) {
    const parts = partsOf(value);
    if (parts) yield parts;
    for (const part of parts?.values ?? []) if (isObject(part) && !found.has(part)) watchHeap(found.add(part));
  }
}

/**
 * A property that was set on a collection, where Java has no place for it. An array is looked at only if it is the one
 * that was `read`, since others, such as the result of `match`, may well have some.
 */
export function strayProperty(value: unknown, read: object | undefined): string | undefined {
  if (value instanceof Map || value instanceof Set) return Object.keys(value)[0];
  const hasMore = value === read && Array.isArray(value) && Object.values(value).length > value.length;
  return hasMore ? Object.keys(value).at(-1) : undefined;
}

/** Makes these parts the content of an array, set or map, or sets them as an object's properties. */
export function refill(container: object, { names, values }: Pick<Parts, "names" | "values">): void {
  if (container instanceof Map) {
    container.clear();
    for (let index = 0; index < values.length; index += 2) container.set(values[index], values[index + 1]);
  } else if (container instanceof Set) {
    container.clear();
    for (const value of values) container.add(value);
  } else if (Array.isArray(container)) {
    container.length = 0;
    for (const value of values) container.push(value);
  } else for (const [index, name] of names.entries()) put(container as Fields, name, values[index]);
}
