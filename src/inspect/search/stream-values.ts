// The values of one stream, for the commands that look things up in it.

import { streamInValue } from "../../input/nested.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import type { JavaserError } from "../../io/errors.js";
import { toLatin1 } from "../../io/text-codes.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { attempt } from "../../values/model/ambiguous.js";
import { noMatch, placesAt, StreamItems } from "../../values/model/places.js";
import { formatPath, type PathStep } from "../../values/path.js";
import { readFirstObject } from "../../values/read/deserialize.js";
import { built, matchesIn, noMatchIn, type Selectable, withFirstObject } from "../../values/read/lazy/select.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { withReader } from "../../values/read/with-reader.js";
import { type LabelledItem, labelledItems } from "../labelled-items.js";

/** Up to this size, building the first object once is quicker than building only the matches of each path. */
const SMALL = 1 << 14;
const HEAD = 20;
/** Streams inside streams are opened only so deep. */
const MOST_NESTING = 8;

/** Whether a step from a string or a `byte[]` is meant for the stream that it holds. */
export function leadsIntoNested({ kind }: PathStep): boolean {
  return kind === "name" || kind === "item" || kind === "deep";
}

/** Each part is read when a path first needs it, and serves the paths after that too. */
export class StreamValues {
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  /** For a stream of groups, such as Tomcat's sessions: the indexes of those that paths lead into. By default all. */
  picked: ReadonlySet<number> | undefined;
  private readonly nesting: number;
  private first: Selectable | undefined;
  private all: LabelledItem[] | undefined;
  private gathered: unknown[] | undefined;
  private plain: StreamValues | undefined;

  constructor(bytes: Uint8Array, options: ReadOptions, nesting = 0) {
    this.nesting = nesting;
    this.bytes = bytes;
    this.options = options;
  }

  /** The same stream after a change. */
  withBytes(bytes: Uint8Array): StreamValues {
    return Object.assign(new StreamValues(bytes, this.options, this.nesting), { picked: this.picked });
  }

  /** All items, as `json` prints them. */
  get items(): LabelledItem[] {
    this.all ??= [...labelledItems(new DataInputStream(this.bytes), this.options, false)];
    return this.all;
  }

  /** The matches of a path. It may lead through a `byte[]` or a string into the stream that that holds. */
  *at(steps: readonly PathStep[]): Generator<unknown> {
    let isFound = false;
    for (const value of this.fromRoots(steps, (root) => matchesIn(root, steps, this.enter))) {
      isFound = true;
      yield value;
    }
    for (const [index, step] of steps.entries()) {
      if (step.kind !== "deep" || step.holds) continue;
      const outer = [...steps.slice(0, index), this.toAnyNested];
      for (const held of this.fromRoots(outer, (root) => matchesIn(root, outer, this.enter))) {
        for (const value of this.nestedIn(held)?.at(steps.slice(index)) ?? []) {
          isFound = true;
          yield value;
        }
      }
    }
    if (isFound || !this.options.classes || this.picked) return;
    // A path from `size` goes through the fields of a library's class, which show only without the libraries.
    this.plain ??= new StreamValues(this.bytes, { ...this.options, classes: undefined, onWarning: undefined });
    yield* attempt(() => [...(this.plain?.at(steps) ?? [])]) ?? [];
  }

  /** The error for a path that has no match. */
  noMatch(steps: readonly PathStep[]): JavaserError {
    const explain = (root: Selectable): JavaserError[] => [
      root.root instanceof StreamItems ? noMatch(root.root, steps) : noMatchIn(root, steps),
    ];
    const [error] = new StreamValues(this.bytes, { ...this.options, onWarning: undefined }).fromRoots(steps, explain);
    const hasMatch = ({ value }: LabelledItem): boolean => !placesAt(value, steps).next().done;
    const item = steps[0].kind === "item" ? -1 : (attempt(() => this.items.findIndex(hasMatch)) ?? -1);
    return item < 0 ? error : error.advise(`A later item has it: ${formatPath([{ kind: "item", item }, ...steps])}`);
  }

  /** What a path starts from: the first object, or each group if a library gathers the items, as for Tomcat's sessions. */
  private *fromRoots<T>(steps: readonly PathStep[], use: (root: Selectable) => Iterable<T>): Generator<T> {
    const { bytes, options } = this;
    if (steps[0]?.kind === "item") return yield* use(built(new StreamItems(this.items.map(({ value }) => value))));
    const makeBuilder = (reader: StreamReader): PrintBuilder => new PrintBuilder(reader, options);
    if (this.hasGroups()) {
      for (const index of this.picked ?? this.groups.keys()) yield* use(built(this.groups[index]));
      return;
    }
    if (bytes.length > SMALL) return yield* withFirstObject(bytes, options, makeBuilder, use);
    this.first ??= withReader(bytes, options, (reader) => {
      reader.builder = makeBuilder(reader);
      return built(readFirstObject(reader));
    });
    yield* use(this.first);
  }

  /** Loose items start with a boxed number, which spares reading any other stream. */
  hasGroups(): boolean {
    const start = toLatin1(this.bytes.subarray(0, HEAD));
    return this.options.classes !== undefined && /^(.{4})?sr\0.java\.lang\./s.test(start) && this.groups.length > 0;
  }

  get groups(): unknown[] {
    const quiet = this.all ? this : new StreamValues(this.bytes, { ...this.options, onWarning: undefined });
    this.gathered ??= (attempt(() => quiet.items) ?? []).flatMap(({ value, members }) => (members ? [value] : []));
    return this.gathered;
  }

  /** The stream that a value holds, if any. */
  nestedIn(value: unknown): StreamValues | undefined {
    const mayHold = this.nesting < MOST_NESTING && (typeof value === "string" || value instanceof Uint8Array);
    const bytes = mayHold ? streamInValue(value, this.options.limits) : undefined;
    return bytes && new StreamValues(bytes, { ...this.options, header: true }, this.nesting + 1);
  }

  /** Leads to each value that holds a stream. */
  get toAnyNested(): PathStep {
    return { kind: "deep", name: "", holds: (value) => this.nestedIn(value) !== undefined };
  }

  private readonly enter = (value: unknown, step: PathStep): unknown => {
    const nested = leadsIntoNested(step) ? this.nestedIn(value) : undefined;
    if (!nested) return value;
    return step.kind === "item" ? new StreamItems(nested.items.map((item) => item.value)) : [...nested.at([])][0];
  };
}
