import { BitSet } from "../io/bits/bit-set.js";
import type { PrimitiveArray } from "../io/primitive-arrays.js";
import { toBase64 } from "../io/text-codes.js";
import type { WriteAbortedException } from "../protocol/errors.js";
import { watchHeap } from "../protocol/heap-watch.js";
import { limitExceeded, type ResolvedLimits } from "../protocol/limits.js";
import { quote } from "../protocol/path.js";
import { BlockData } from "../values/block-data.js";
import { type Fields, isObject } from "../values/fields.js";
import { JavaValue } from "../values/java-value.js";
import { Parts, partsOf } from "../values/model/parts.js";
import type { Write } from "../values/model/printing.js";
import { isPrimitiveArray, numberText, printWithinLimit, shortestFloat, TextCache } from "../values/model/printing.js";
import { Typed } from "../values/typed.js";

export interface JsonOptions {
  compact?: boolean;
  /** Repeats a shared value instead of referring to it, unless it contains itself. */
  expand?: boolean;
  /** Gives what to print in place of a string or a `byte[]`, which may be that same value. */
  open?: (value: string | Uint8Array) => unknown;
}

/** A value to print. */
export interface JsonItem {
  value: unknown;
  /** The bytes that it was read from, which bound how much is printed on trust. */
  size: number;
  /** Knows the values inside it that the input cut short. */
  labels?: { isUnfinished(value: object): boolean };
  aborted?: WriteAbortedException;
}

/** Indentation stops growing here, which keeps the text linear in the depth. */
const MOST_INDENT = 40;
const BREAKS = Array.from({ length: MOST_INDENT + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);
/** Base64 is made in pieces, of a multiple of three bytes, to stay below the longest string. */
const BASE64_PIECE = 3 << 20;
const MOST_WRAPPINGS = 8;

/** Where a value was printed. */
interface Location {
  readonly parent: Location | undefined;
  readonly key: string | number;
  pointer: string | undefined;
}

/** An array or object that is being written. */
interface Open {
  readonly location: Location;
  readonly object: object;
  /** Undefined for an array. */
  readonly keys: readonly string[] | undefined;
  readonly values: readonly unknown[];
  next: number;
}

export function jsonNumber(value: number): string {
  return Number.isFinite(value) ? numberText(value) : `"${value}"`;
}

class JsonPrinter {
  private readonly item: JsonItem;
  private readonly options: JsonOptions;
  private readonly limits: ResolvedLimits;
  private readonly write: Write;
  private readonly texts: TextCache;
  /** Where each object was written. When expanding, only those that are open. */
  private readonly locations = new Map<object, Location>();
  private readonly stack: Open[] = [];
  private count = 0;

  constructor(item: JsonItem, options: JsonOptions, limits: ResolvedLimits, texts: TextCache, write: Write) {
    this.item = item;
    this.options = options;
    this.limits = limits;
    this.texts = texts;
    this.write = write;
  }

  print(root: unknown): void {
    const { stack, write } = this;
    const colon = this.options.compact ? ":" : ": ";
    this.value(root, "", undefined, "");
    for (let open = stack.at(-1); open; open = stack.at(-1)) {
      const index = open.next++;
      if (index < open.values.length) {
        const key = open.keys ? open.keys[index] : index;
        const before = (index > 0 ? "," : "") + this.lineBreak() + (open.keys ? quote(open.keys[index]) + colon : "");
        this.value(open.values[index], before, open.location, key);
        continue;
      }
      stack.pop();
      if (this.options.expand) this.locations.delete(open.object);
      write((index > 0 ? this.lineBreak() : "") + (open.keys ? "}" : "]"));
    }
  }

  private lineBreak(): string {
    return this.options.compact ? "" : BREAKS[Math.min(this.stack.length, MOST_INDENT)];
  }

  private member(name: string): string {
    return this.options.compact ? `{"${name}":` : `{"${name}": `;
  }

  private value(given: unknown, before: string, parent: Location | undefined, key: string | number): void {
    const value = this.opened(given instanceof Typed ? given.value : given);
    this.spend(1);
    const scalar = this.scalar(value);
    if (scalar !== undefined) {
      this.write(before + scalar);
      return;
    }
    const object: object = Object(value);
    const earlier = this.locations.get(object);
    if (earlier) {
      this.write(`${before}${this.member("@ref")}"${pointerOf(earlier)}"}`);
      return;
    }
    if (isPrimitiveArray(object) || object instanceof BitSet || object instanceof BlockData) {
      if (!this.options.expand) watchHeap(this.locations.set(object, { parent, key, pointer: undefined }));
      this.write(before);
      this.bulk(object);
      return;
    }
    const open = this.open(object, parent, key);
    // `Parts` stand for the arrays in `"@entries"`, which are no values, so nothing can refer to them.
    if (!(object instanceof Parts)) watchHeap(this.locations.set(object, open.location));
    this.stack.push(open);
    this.write(before + (open.keys ? "{" : "["));
  }

  /** A stream inside a value may itself hold nothing but a string or `byte[]` with a stream. */
  private opened(given: unknown): unknown {
    const { open } = this.options;
    let value = given;
    for (let depth = 0; open && depth < MOST_WRAPPINGS; depth++) {
      const inner = typeof value === "string" || value instanceof Uint8Array ? open(value) : value;
      if (Object.is(inner, value)) break;
      value = inner;
    }
    return value;
  }

  /** Only expanding can print more values than were read. */
  private spend(count: number): void {
    this.count += count;
    if (this.options.expand && this.count > this.limits.values) throw limitExceeded("values", this.limits);
  }

  private scalar(value: unknown): string | undefined {
    if (typeof value === "string") return quote(value);
    if (typeof value === "number") return jsonNumber(value);
    if (typeof value === "bigint")
      return Number.isSafeInteger(Number(value)) ? String(value) : `"${this.texts.of(value)}"`;
    if (!isObject(value)) return String(value ?? null);
    if (value instanceof Date) return `"${value.toISOString()}"`;
    return value instanceof JavaValue ? quote(this.texts.of(value)) : undefined;
  }

  private open(object: object, parent: Location | undefined, key: string | number): Open {
    const parts = partsOf(object) ?? Parts.ofObject(Object.keys(object), Object.values(object));
    let [keys, values] = membersOf(parts);
    if (this.item.labels?.isUnfinished(object)) {
      values = [...values, keys ? true : ({ "@incomplete": true } satisfies Fields)];
      keys &&= [...keys, "@incomplete"];
    }
    return { object, location: { parent, key, pointer: undefined }, keys, values, next: 0 };
  }

  private bulk(object: PrimitiveArray | BitSet | BlockData): void {
    const { write } = this;
    const bytes = object instanceof BlockData ? object.bytes : object;
    if (bytes instanceof Uint8Array) {
      write(`${this.member(bytes === object ? "@bytes" : "@block")}"`);
      for (let at = 0; at < bytes.length; at += BASE64_PIECE) write(toBase64(bytes.subarray(at, at + BASE64_PIECE)));
      write(this.item.labels?.isUnfinished(object) ? '","@incomplete":true}' : '"}');
      return;
    }
    const comma = this.options.compact ? "," : ", ";
    let before = "";
    write(object instanceof BitSet ? `${this.member("@bits")}[` : "[");
    for (const element of bytes) {
      this.spend(1);
      write(before + this.scalar(object instanceof Float32Array ? shortestFloat(Number(element)) : element));
      before = comma;
    }
    write(object instanceof BitSet ? "]}" : "]");
  }
}

/** The keys and values of the JSON object for a container, or the elements of its array. */
function membersOf(parts: Parts): [keys: readonly string[] | undefined, values: readonly unknown[]] {
  const { kind, names, values, className } = parts;
  if (kind === "object")
    return className === undefined
      ? [names, values]
      : [
          ["@class", ...names],
          [className, ...values],
        ];
  if (kind !== "map") return [undefined, values];
  const keyNames = namesFor(values);
  if (keyNames) return [keyNames, keyNames.map((_, index) => values[index * 2 + 1])];
  const entries = parts.keys().map((key, index) => new Parts("list", [key, values[index * 2 + 1]]));
  return [["@entries"], [new Parts("list", entries)]];
}

/** The keys of a map as those of a JSON object, if they are all text and no two are equal. */
function namesFor(pairs: readonly unknown[]): string[] | undefined {
  const names = new Array<string>(pairs.length / 2);
  let hasTyped = false;
  for (let index = 0; index < names.length; index++) {
    const key = pairs[index * 2];
    const name = key instanceof Typed ? key.value : key;
    if (typeof name !== "string") return undefined;
    hasTyped ||= name !== key;
    names[index] = name[0] === "@" ? `@${name}` : name;
  }
  return hasTyped && new Set(names).size < names.length ? undefined : names;
}

/** The JSON pointer of a location, escaped for a JSON string. Each location's pointer extends its parent's, and is kept. */
function pointerOf(location: Location): string {
  const pending: Location[] = [];
  for (let each = location; each.pointer === undefined && each.parent; each = each.parent) pending.push(each);
  for (const each of pending.reverse()) {
    const step = quote(String(each.key).replaceAll("~", "~0").replaceAll("/", "~1")).slice(1, -1);
    each.pointer = `${each.parent?.pointer ?? ""}/${step}`;
  }
  return location.pointer ?? "";
}

/** Writes an item as one JSON document, without a line break after it. */
export function printJson(item: JsonItem, options: JsonOptions, limits: ResolvedLimits, write: Write): void {
  const root = item.aborted ? { "@aborted": item.aborted.cause, "@partial": item.value } : item.value;
  const texts = new TextCache();
  printWithinLimit((to) => new JsonPrinter(item, options, limits, texts, to).print(root), item.size, limits, write);
}
