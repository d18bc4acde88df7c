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

/** Each part is read when a path first needs it, and serves the paths after that too. */
export class StreamValues {
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  private first: Selectable | undefined;
  private all: LabelledItem[] | undefined;
  private plain: StreamValues | undefined;

  constructor(bytes: Uint8Array, options: ReadOptions) {
    this.bytes = bytes;
    this.options = options;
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
    if (isFound || !this.options.classes) return;
    // A path from `size` goes through the fields of a library's class, which show only without the libraries.
    this.plain ??= new StreamValues(this.bytes, { ...this.options, classes: undefined, onWarning: undefined });
    yield* attempt(() => [...(this.plain?.at(steps) ?? [])]) ?? [];
  }

  /** The error for a path that has no match. */
  noMatch(steps: readonly PathStep[]): JavaserError {
    const explain = (root: Selectable): JavaserError[] => [
      root.root instanceof StreamItems ? noMatch(root.root, steps) : noMatchIn(root, steps),
    ];
    const [error] = this.fromRoots(steps, explain);
    const hasMatch = ({ value }: LabelledItem): boolean => !placesAt(value, steps).next().done;
    const item = steps[0].kind === "item" ? -1 : (attempt(() => this.items.findIndex(hasMatch)) ?? -1);
    return item < 0 ? error : error.advise(`A later item has it: ${formatPath([{ kind: "item", item }, ...steps])}`);
  }

  /** What a path starts from: the first object, or each group if a library gathers the items, as for Tomcat's sessions. */
  private *fromRoots<T>(steps: readonly PathStep[], use: (root: Selectable) => Iterable<T>): Generator<T> {
    const { bytes, options } = this;
    if (steps[0]?.kind === "item") return yield* use(built(new StreamItems(this.items.map(({ value }) => value))));
    const makeBuilder = (reader: StreamReader): PrintBuilder => new PrintBuilder(reader, options);
    const useFirst = (first: Selectable): Iterable<T> => {
      const groups = this.hasGroups() ? this.groups : [];
      return groups.length > 0 ? groups.flatMap((group) => [...use(built(group))]) : use(first);
    };
    if (bytes.length > SMALL) return yield* withFirstObject(bytes, options, makeBuilder, useFirst);
    this.first ??= withReader(bytes, options, (reader) => {
      reader.builder = makeBuilder(reader);
      return built(readFirstObject(reader));
    });
    yield* useFirst(this.first);
  }

  /** Loose items start with a boxed number, which spares reading any other stream. */
  hasGroups(): boolean {
    const start = toLatin1(this.bytes.subarray(0, HEAD));
    return this.options.classes !== undefined && /^(.{4})?sr\0.java\.lang\./s.test(start) && this.groups.length > 0;
  }

  private get groups(): unknown[] {
    const quiet = this.all ? this : new StreamValues(this.bytes, { ...this.options, onWarning: undefined });
    return (attempt(() => quiet.items) ?? []).flatMap(({ value, members }) => (members ? [value] : []));
  }

  /** The stream that a value holds, if any. */
  nestedIn(value: unknown): StreamValues | undefined {
    const mayHold = typeof value === "string" || value instanceof Uint8Array;
    const bytes = mayHold ? streamInValue(value, this.options.limits) : undefined;
    return bytes && new StreamValues(bytes, { ...this.options, header: true });
  }

  private readonly enter = (value: unknown, step: PathStep): unknown => {
    const nested = step.kind === "name" || step.kind === "item" ? this.nestedIn(value) : undefined;
    if (!nested) return value;
    return step.kind === "item" ? new StreamItems(nested.items.map((item) => item.value)) : [...nested.at([])][0];
  };
}
