// Undoes the notations that `json` prints for what JSON has no syntax for, such as `{"@bytes": "/w=="}`.

import { unexpected } from "../io/arguments.js";
import { BitSet } from "../io/bits/bit-set.js";
import { IllegalArgumentException } from "../io/errors.js";
import { fromBase64 } from "../io/text-codes.js";
import { watchHeap } from "../protocol/heap-watch.js";
import { quote } from "../protocol/path.js";
import { BlockData } from "../values/block-data.js";
import { isObject, put } from "../values/fields.js";
import { STRING } from "../values/jdk/entry.js";
import { jdkClass } from "../values/jdk/table.js";
import { Parts, partsOf, partsWithin } from "../values/model/parts.js";
import type { Way } from "../values/model/places.js";
import { pathOf } from "../values/model/places.js";
import { originOf, stamp } from "../values/origin.js";
import { Typed } from "../values/typed.js";

/** `{ "@ref": "/orders/0" }`, which `json` prints where an object comes up again. It stands in its place until `resolve`. */
export class Reference {
  readonly pointer: string;
  /** The array, object or `Parts` that it stands in. */
  readonly holder: unknown;
  readonly resolve: (value: unknown) => void;
  /** What the pointer leads to in the JSON. Undefined if that is no object or array. */
  target: unknown = undefined;
  /** What it leads to in the value that the JSON was printed from, which differs once elements have moved. */
  meant: unknown = undefined;
  private readonly way: Way | undefined;

  constructor(pointer: string, way: Way | undefined, holder: unknown, resolve: (value: unknown) => void) {
    this.pointer = pointer;
    this.way = way;
    this.holder = holder;
    this.resolve = resolve;
  }

  /** Makes it a leaf for `partsOf`. */
  get [Symbol.toStringTag](): string {
    return "Reference";
  }

  /** Puts what the pointer leads to in its place. */
  follow(): void {
    if (this.target === undefined) throw this.error("leads to no object or array");
    this.resolve(this.target);
  }

  error(fault: string): IllegalArgumentException {
    return new IllegalArgumentException(`the "@ref" ${quote(this.pointer)} ${fault}`, {
      advice: "Put the value itself in its place. `javaser json --expand` prints shared values in full.",
      path: pathOf(this.way),
    });
  }
}

function bytesFrom(text: unknown): Uint8Array | undefined {
  return typeof text === "string" ? fromBase64(text) : undefined;
}

function blockFrom(text: unknown): BlockData | undefined {
  const bytes = bytesFrom(text);
  return bytes && new BlockData(bytes);
}

function entriesFrom(pairs: unknown): Parts | undefined {
  const arePairs = Array.isArray(pairs) && pairs.every((pair) => Array.isArray(pair) && pair.length === 2);
  return arePairs ? new Parts("map", pairs.flat()) : undefined;
}

function bitsFrom(indexes: unknown): BitSet | undefined {
  if (!Array.isArray(indexes) || !indexes.every((index) => (index | 0) === index && index >= 0)) return undefined;
  const bits = new BitSet();
  for (const index of indexes) bits.set(index);
  return bits;
}

/** What stands for values that JSON has no syntax for: what its content must be, and its value, if it is that. */
const NOTATIONS = new Map<string, [expected: string, read: (content: unknown) => unknown]>([
  ["@bytes", ["Base64", bytesFrom]],
  ["@block", ["Base64", blockFrom]],
  ["@bits", ["an array of bit indexes", bitsFrom]],
  ["@entries", ["an array of [key, value] pairs", entriesFrom]],
]);

/** `{ "@class": "java.lang.Long", "@value": 5 }` is JSON's way to say `typed("java.lang.Long", 5)`. */
function isNamedValue({ className, names }: Parts): boolean {
  if (className === undefined || names.length !== 1 || names[0] !== "@value") return false;
  return className === STRING || className.endsWith("[]") || jdkClass(className) !== undefined;
}

/** The key of an object that is a notation. */
function notationOf({ names, className }: Parts): string | undefined {
  return names.length === 1 && !className && (names[0] === "@ref" || NOTATIONS.has(names[0])) ? names[0] : undefined;
}

/** Follows JSON pointers through a value, be it JSON or what that was printed from. */
class Pointers {
  private readonly root: unknown;
  private readonly members = new Map<unknown, Map<string, unknown>>();

  constructor(root: unknown) {
    this.root = root;
  }

  follow(pointer: string): unknown {
    const [start, ...steps] = pointer.split("/");
    let value = start === "" ? this.root : undefined;
    for (const step of steps) value = this.membersOf(value).get(step.replaceAll("~1", "/").replaceAll("~0", "~"));
    return isObject(value) ? value : undefined;
  }

  /** By the names that they have in JSON. */
  private membersOf(value: unknown): Map<string, unknown> {
    let members = this.members.get(value);
    if (members) return members;
    members = new Map();
    const parts = partsOf(value);
    const { values = [], names = [] } = parts ?? {};
    if (parts?.kind !== "map")
      for (const [index, each] of values.entries()) members.set(names[index] ?? String(index), each);
    else {
      const pairs = parts.keys().map((key, index) => [key, values[index * 2 + 1]]);
      members.set("@entries", pairs);
      for (const [key, each] of pairs) if (typeof key === "string") members.set(key.replace(/^@/, "@@"), each);
    }
    this.members.set(value, members);
    return members;
  }
}

/** A JSON document in which only the references are left to resolve. */
export class Decoded {
  readonly references: Reference[] = [];
  /** Has the document as its one element. */
  private readonly top: unknown[] = [];
  /** What each array and object has become. They are copied, since the document may be the caller's. */
  private readonly decoded = new Map<unknown, unknown>();
  private readonly pending: (() => void)[] = [];

  /** Throws, with the path, for a notation that is malformed. */
  constructor(document: unknown, printedFrom?: unknown) {
    this.top[0] = document;
    if (!hasNotation(document)) return;
    this.decode(document, undefined, this.top, (value) => {
      this.top[0] = value;
    });
    for (let next = this.pending.pop(); next; next = this.pending.pop()) next();
    const [now, before] = [new Pointers(document), new Pointers(printedFrom)];
    for (const reference of this.references) {
      reference.target = this.decoded.get(now.follow(reference.pointer));
      reference.meant = before.follow(reference.pointer);
    }
  }

  get value(): unknown {
    return this.top[0];
  }

  /** Calls `set` with what a value stands for. It is at the end of `way`, in `holder`. */
  private decode(value: unknown, way: Way | undefined, holder: unknown, set: (value: unknown) => void): void {
    const parts = partsOf(value);
    const [content] = parts?.values ?? [];
    if (parts && notationOf(parts) === "@ref") {
      if (typeof content !== "string")
        throw unexpected('a JSON pointer in "@ref"', content).locate(undefined, pathOf(way));
      const reference = new Reference(content, way, holder, set);
      this.references.push(reference);
      set(reference);
      return;
    }
    if (parts && !this.decoded.has(value))
      watchHeap(this.decoded.set(value, this.meaningOf(Object(value), parts, way)));
    set(parts ? this.decoded.get(value) : value);
  }

  private meaningOf(value: object, parts: Parts, way: Way | undefined): unknown {
    const [content] = parts.values;
    if (isNamedValue(parts)) {
      const typed = new Typed(parts.className ?? "", content);
      this.pending.push(() => this.decode(content, way, typed, (inner) => Object.assign(typed, { value: inner })));
      return typed;
    }
    const notation = notationOf(parts);
    const [expected, read] = NOTATIONS.get(notation ?? "") ?? [];
    if (!read) return this.copyOf(value, parts, way);
    const meaning = read(content);
    if (!meaning) throw unexpected(`${expected} in "${notation}"`, content).locate(undefined, pathOf(way));
    return meaning instanceof Parts ? this.copyOf(meaning, meaning, way) : meaning;
  }

  private copyOf(container: object, parts: Parts, outer: Way | undefined): object {
    const { kind, names, className } = parts;
    const values = [...parts.values];
    const origin = originOf(container);
    const fields = kind === "object" && !(container instanceof Parts) ? { ...container } : undefined;
    if (fields && origin) stamp(fields, origin);
    const copy = fields ?? (kind === "list" ? values : new Parts(kind, values, names, className));
    this.pending.push(() => {
      for (const [index, part] of parts.values.entries()) {
        if (!isObject(part)) continue;
        this.decode(part, { outer, parts, index }, copy, (value) => {
          if (fields) put(fields, names[index], value);
          else values[index] = value;
        });
      }
    });
    return copy;
  }
}

function hasNotation(document: unknown): boolean {
  for (const parts of partsWithin(document)) if (notationOf(parts) || isNamedValue(parts)) return true;
  return false;
}

/** What a JSON document stands for, where there is no stream whose objects a `"@ref"` could mean. */
export function decodeAlone(document: unknown): unknown {
  const decoded = new Decoded(document);
  for (const reference of decoded.references) reference.follow();
  return decoded.value;
}
