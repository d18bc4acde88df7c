import { isSameStream } from "../input/extent.js";
import { type HeldStream, streamsIn } from "../input/held-streams.js";
import type { FinderOptions } from "../input/stream-finder.js";

import { IOException } from "../io/errors.js";

/** A file or a pasted text, its streams, and the changes that were made to them. */
export class OpenedInput {
  /** Undefined for pasted text. */
  readonly name: string | undefined;
  readonly options: FinderOptions;
  bytes: Uint8Array;
  streams: HeldStream[];
  /** Each change, with the index of its stream and the input as it was before. */
  readonly changes: { index: number; path: string; input: Uint8Array }[] = [];
  /** The input as it was last copied or downloaded. */
  private saved: Uint8Array;

  /** Throws if the input has no stream. */
  constructor(bytes: Uint8Array, name: string | undefined, options: FinderOptions) {
    this.name = name;
    this.options = options;
    this.bytes = this.saved = bytes;
    this.streams = streamsIn(bytes, options);
  }

  get hasUnsavedChanges(): boolean {
    return this.changes.length > 0 && this.bytes !== this.saved;
  }

  markSaved(): void {
    this.saved = this.bytes;
  }

  /** Puts a changed stream in its place. What the page shows from then on is read from the result. */
  change(index: number, bytes: Uint8Array, path: string): void {
    if (isSameStream(bytes, this.streams[index].bytes)) return;
    const input = this.streams[index].replace(bytes);
    const streams = streamsIn(input, this.options);
    const isInPlace = (stream: HeldStream, at: number): boolean =>
      isSameStream(stream.bytes, at === index ? bytes : this.streams[at].bytes);
    if (streams.length !== this.streams.length || !streams.every(isInPlace)) {
      throw new IOException("the changed stream would not be found again in its place", {
        advice: "Open this blob by itself, and change it there.",
      });
    }
    this.changes.push({ index, path, input: this.bytes });
    this.bytes = input;
    this.streams = streams;
  }

  /** Takes back the last change, and gives the index of its stream. */
  undo(): number | undefined {
    const last = this.changes.pop();
    if (!last) return undefined;
    this.bytes = last.input;
    this.streams = streamsIn(last.input, this.options);
    return last.index;
  }
}
