// Where a text occurs in a stream.

import { toUtf8 } from "../../input/text.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { encodeModifiedUtf8, fromCharCodes } from "../../io/modified-utf8.js";
import { toLatin1 } from "../../io/text-codes.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { BlockData } from "../../values/block-data.js";
import { isObject } from "../../values/fields.js";
import { attempt, bare } from "../../values/model/ambiguous.js";
import { printed } from "../../values/model/equality.js";
import { partsOf } from "../../values/model/parts.js";
import { stepsOf, type Way } from "../../values/model/places.js";
import { isPrimitiveArray, shortestFloat } from "../../values/model/printing.js";
import { indexStep, type PathStep } from "../../values/path.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { itemsBuiltBy } from "../labelled-items.js";
import { readableText } from "../readable-text.js";
import type { StreamValues } from "./stream-values.js";

export interface Hit {
  steps: PathStep[];
  /** The string, number, name or run of text that has it. */
  text: string;
}

const NO_HITS: Hit[] = [];

const SIGNATURE = /^\[*L[^.\s]+;$/;

/** Tells of each string that it reads. */
class StringWatch extends PrintBuilder {
  private readonly onString: (text: string) => void;

  constructor(reader: StreamReader, options: ReadOptions, onString: (text: string) => void) {
    super(reader, options);
    this.onString = onString;
  }

  override string(text: string): string {
    this.onString(text);
    return text;
  }
}

export class TextSearch {
  private readonly needle: string;
  private readonly ignoresCase: boolean;
  private readonly mayBeNumber: boolean;
  private spellings: string[] | undefined;

  constructor(needle: string, ignoresCase = false) {
    this.ignoresCase = ignoresCase;
    this.needle = ignoresCase ? needle.toLowerCase() : needle;
    this.mayBeNumber = /^[\d.e+-]+$/i.test(needle) || ["NaN", "-Infinity"].some((name) => this.isIn(name));
  }

  isIn(text: string): boolean {
    return (this.ignoresCase ? text.toLowerCase() : text).includes(this.needle);
  }

  /** A text that has it, cut to so many characters on each side. */
  excerptOf(text: string, context: number): string {
    const at = (this.ignoresCase ? text.toLowerCase() : text).indexOf(this.needle);
    const [start, end] = [Math.max(0, at - context), at + this.needle.length + context];
    return (start > 0 ? "…" : "") + text.slice(start, end) + (end < text.length ? "…" : "");
  }

  /** Each place that has the text, in the order of the stream. An object that is shared is searched once. */
  hitsIn(stream: StreamValues, outer: PathStep[] = [], nesting = 0): Hit[] {
    const hits: Hit[] = [];
    const { items } = stream;
    const first = items.findIndex(({ value }) => !(value instanceof BlockData));
    const seen = new Set<unknown>();
    for (const [item, { value, aborted }] of items.entries()) {
      const isImplied = item === first && nesting === 0 && !items.at(-1)?.members;
      const start: PathStep[] = isImplied ? outer : [...outer, { kind: "item", item }];
      this.search(
        aborted ? { "@aborted": aborted.cause, "@partial": value } : value,
        stream,
        start,
        nesting,
        seen,
        hits,
      );
    }
    const raw = this.textInBytes(stream.bytes);
    if (raw === undefined) return hits;
    for (const text of this.stringsBeside(hits, stream)) hits.push({ steps: outer, text });
    // Such as the name of a superclass, or what a StringBuilder once had.
    return hits.length > 0 ? hits : [{ steps: outer, text: raw }];
  }

  /** The strings of a stream that have the text, and that no value shows, such as those of a comparator. */
  private stringsBeside(hits: Hit[], { bytes, options }: StreamValues): string[] {
    const shown = new Set(hits.map(({ text }) => text));
    const strings = new Set<string>();
    const isWanted = (text: string): boolean => !shown.has(text) && this.isIn(text) && !SIGNATURE.test(text);
    const makeBuilder = (reader: StreamReader): PrintBuilder =>
      new StringWatch(reader, options, (text) => isWanted(text) && strings.add(text));
    for (const _ of itemsBuiltBy(new DataInputStream(bytes), { ...options, onWarning: undefined }, makeBuilder));
    return [...strings].filter((text) => !hits.some((hit) => hit.text.includes(text)));
  }

  private search(
    root: unknown,
    stream: StreamValues,
    start: PathStep[],
    nesting: number,
    seen: Set<unknown>,
    hits: Hit[],
  ): void {
    const pending: [value: unknown, way: Way | undefined][] = [[root, undefined]];
    const stepsTo = (way: Way | undefined): PathStep[] => [...start, ...stepsOf(way)];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [given, way] = next;
      const value = bare(given);
      const name = way?.parts.names[way.index];
      if (name && this.isIn(name)) hits.push({ steps: stepsTo(way), text: name });
      const parts = partsOf(value);
      if (!parts) {
        for (const hit of this.hitsInLeaf(value, stream, () => stepsTo(way), nesting)) hits.push(hit);
        continue;
      }
      if (seen.has(value)) continue;
      watchHeap(seen.add(value));
      if (parts.className && this.isIn(parts.className)) hits.push({ steps: stepsTo(way), text: parts.className });
      for (let index = parts.values.length - 1; index >= 0; index--)
        pending.push([parts.values[index], { outer: way, parts, index }]);
    }
  }

  private hitsInLeaf(value: unknown, stream: StreamValues, stepsTo: () => PathStep[], nesting: number): Hit[] {
    if (typeof value === "number" && !this.mayBeNumber) return NO_HITS;
    const nested = attempt(() => stream.nestedIn(value));
    const inner = nested && attempt(() => this.hitsIn(nested, stepsTo(), nesting + 1));
    if (inner) return inner;
    const bytes = value instanceof BlockData ? value.bytes : value;
    if (bytes instanceof Uint8Array) {
      const runs = [...readableText(bytes)].filter(({ text }) => this.isIn(text));
      const texts = runs.length > 0 ? runs.map(({ text }) => text) : [this.textInBytes(bytes)];
      return texts.flatMap((text) => (text === undefined ? [] : { steps: stepsTo(), text }));
    }
    if (isPrimitiveArray(value) && !(value instanceof Uint16Array)) {
      const textAt = (index: number): string =>
        String(value instanceof Float32Array ? shortestFloat(value[index]) : value[index]);
      const indexes = this.mayBeNumber ? [...value.keys()].filter((index) => this.isIn(textAt(index))) : [];
      return indexes.map((index) => ({ steps: [...stepsTo(), indexStep(index)], text: textAt(index) }));
    }
    const shown = value instanceof Uint16Array ? fromCharCodes(value) : printed(value);
    return shown !== null && !isObject(shown) && this.isIn(String(shown))
      ? [{ steps: stepsTo(), text: String(shown) }]
      : NO_HITS;
  }

  /** The run of text around the first place where the bytes have it, as UTF-8 or as Java's chars. */
  private textInBytes(bytes: Uint8Array): string | undefined {
    const latin1 = toLatin1(bytes);
    const text = this.ignoresCase ? latin1.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : latin1;
    this.spellings ??= [
      toLatin1(encodeModifiedUtf8(this.needle)),
      toUtf8(this.needle),
      this.needle.replace(/./gs, "\0$&"),
    ];
    if (!this.spellings.some((spelling) => text.includes(spelling))) return undefined;
    for (const run of readableText(bytes)) if (this.isIn(run.text)) return run.text;
    return this.needle;
  }
}
