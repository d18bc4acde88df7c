import { viewOf } from "../../io/arguments.js";
import { STARVED } from "../../io/data/buffered-input.js";
import type { JavaserError } from "../../io/errors.js";
import { fromLatin1 } from "../../io/text-codes.js";
import { LimitExceededError } from "../../protocol/errors.js";
import { limitExceeded, resolveLimits } from "../../protocol/limits.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import type { EncodedStream } from "../content.js";

/** How much text on each side of a blob is looked at. */
export const CONTEXT = 256;

/** Reads the blob whose signature is at `at`. Undefined if the text there is no blob. */
export type BlobReader = (window: TextWindow, at: number) => EncodedStream | undefined;

/** A record is one string, and engines allow about 500 million characters. */
const MOST_CHARS = 1 << 28;

/** No encoding takes more than eight characters for a byte. */
export function longestRecord({ limits }: StreamOptions): number {
  return Math.min(resolveLimits(limits).bytes * 8 + (1 << 16), MOST_CHARS);
}

export function recordTooLong(options: StreamOptions): JavaserError {
  if (longestRecord(options) < MOST_CHARS) return limitExceeded("bytes", resolveLimits(options.limits));
  const advice = "Save its blob in a file by itself.";
  return new LimitExceededError("bytes", `a record of the document has more than ${MOST_CHARS} characters`, { advice });
}

const LINE = /[^\r\n]*/y;

/** The part of a document that is in memory, with one character for each byte. */
export class TextWindow {
  readonly text: string;
  /** Whether the document ends where the text does. */
  readonly ended: boolean;
  readonly options: StreamOptions;
  /** The position of `text` in the document. */
  base = 0;
  /** The text before this position has been handed on, so no blob may start there. */
  floor = 0;
  /** The furthest position that has been asked for. */
  furthest = 0;
  /** Whether the document is the value of another's cell. */
  isInCell = false;
  private textBytes: Uint8Array | undefined;
  private textView: DataView | undefined;

  constructor(text: string, ended: boolean, options: StreamOptions, bytes?: Uint8Array) {
    this.text = text;
    this.ended = ended;
    this.options = options;
    this.textBytes = bytes;
  }

  get bytes(): Uint8Array {
    this.textBytes ??= fromLatin1(this.text);
    return this.textBytes;
  }

  get view(): DataView {
    this.textView ??= viewOf(this.bytes);
    return this.textView;
  }

  /** The same window, as if the document ended at `end`. */
  endingAt(end: number): TextWindow {
    const { base, floor, isInCell } = this;
    const shorter = new TextWindow(this.text.slice(0, end), true, this.options, this.textBytes?.subarray(0, end));
    return Object.assign(shorter, { base, floor, isInCell });
  }

  /** Makes sure that the text up to `end` is here, or throws `STARVED` so that the record is read again with more. */
  need(end: number): void {
    if (end > this.text.length && !this.ended) throw STARVED;
    this.furthest = Math.max(this.furthest, Math.min(end, this.text.length));
  }

  /** As `need`, for the context after `at`. The end of the line will do, so that a live log is not held up. */
  reach(at: number): void {
    this.need(at + CONTEXT > this.text.length && !this.text.includes("\n", at) ? at + CONTEXT : at);
  }

  /** Where a match of the sticky `pattern` at `at` ends, or `at` if there is none. It must be short or end on its line. */
  pass(pattern: RegExp, at: number): number {
    this.reach(at);
    pattern.lastIndex = at;
    const end = pattern.test(this.text) ? pattern.lastIndex : at;
    this.reach(end);
    return end;
  }

  /** Where a run of the characters that the sticky `pattern` repeats ends. The character after it is here. */
  skip(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    const end = pattern.test(this.text) ? pattern.lastIndex : at;
    this.need(end + 1);
    return end;
  }

  /** The match of a sticky `pattern` that may span lines, and that ends in a certain character within the context. */
  expect(pattern: RegExp, at: number): RegExpExecArray | undefined {
    pattern.lastIndex = at;
    const match = pattern.exec(this.text);
    if (!match) this.need(at + CONTEXT);
    return match ?? undefined;
  }

  /** The position of the next `part`, or the end of the document. */
  find(part: string, from: number): number {
    const at = this.text.indexOf(part, from);
    if (at < 0) this.need(this.text.length + 1);
    return at < 0 ? this.text.length : at;
  }

  /** Where the line that `at` is on ends, before its line break. */
  endOfLine(at: number): number {
    return this.skip(LINE, at);
  }

  /** The position after the line break at `at`, if there is one. */
  passLineBreak(at: number): number {
    const char = this.text[at];
    if (char === "\r") this.need(at + 2);
    return at + (char === "\r" && this.text[at + 1] === "\n" ? 2 : Number(char === "\r" || char === "\n"));
  }

  /**
   * Where a quoted text that starts at `from` has its closing `quote`, or -1. `style` says how it has a quote inside:
   * doubled, after a backslash, or either way.
   */
  closingQuote(quote: string, from: number, style: "doubled" | "backslash" | "either"): number {
    const { text } = this;
    for (let at = this.find(quote, from); at < text.length; at = this.find(quote, at + 1)) {
      let start = at;
      while (style !== "doubled" && start > from && text[start - 1] === "\\") start--;
      if ((at - start) % 2 === 1) continue;
      if (style === "backslash") return at;
      this.need(at + 2);
      if (text[at + 1] !== quote) return at;
      at++;
    }
    return -1;
  }

  /** The text before `at` on its line, up to `CONTEXT` characters of it. */
  before(at: number): string {
    const { text } = this;
    const limit = Math.max(0, at - CONTEXT);
    let start = at;
    while (start > limit && text[start - 1] !== "\n" && text[start - 1] !== "\r") start--;
    return text.slice(start, at);
  }

  /** The text from `at` to the end of its line, up to `CONTEXT` characters of it. */
  after(at: number): string {
    this.reach(at);
    const text = this.text.slice(at, at + CONTEXT);
    const end = text.search(/[\r\n]/);
    return end < 0 ? text : text.slice(0, end);
  }
}
