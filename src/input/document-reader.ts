import { NO_BYTES } from "../io/arguments.js";
import { STARVED } from "../io/data/buffered-input.js";
import { decodeModifiedUtf8 } from "../io/modified-utf8.js";
import { concatBytes, fromLatin1, toHex, toLatin1 } from "../io/text-codes.js";
import { resolveLimits } from "../protocol/limits.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { CellSearch, type SearchedRecord } from "./cell-search.js";
import { compressionOf, Inflater } from "./encodings/compression.js";
import { chooseFormat } from "./formats/choose.js";
import type { Format } from "./formats/format.js";
import type { DocumentFormat } from "./formats/names.js";
import { ColumnWatch } from "./formats/text/column-watch.js";
import { Text } from "./formats/text/text.js";
import { CONTEXT, longestRecord, recordTooLong, TextWindow } from "./formats/window.js";
import { type Piece, passageFor } from "./stored-stream.js";
import type { StreamCell } from "./stream-cell.js";
import { type Charset, decodeText, encodingOf } from "./text.js";

/** Large input is taken in slices of this size, and this much of the text's start is kept. */
export const SLICE = 1 << 16;

/** A longer text is no key. */
const LONGEST_KEY = 1024;

export interface DocumentOptions extends StreamOptions {
  /** In place of what the start of the document shows. */
  format?: DocumentFormat;
  /** Set if the document is written again, so that none of its text may be passed over. */
  isCopied?: boolean;
  /** Set if the bytes are the UTF-8 of a string, in which offsets are to be counted. */
  countsCharacters?: boolean;
}

/** Holds back the first bytes until there are enough to tell a format by. */
class Start {
  isKnown = false;
  private held = NO_BYTES;

  /** The bytes to go on with, which are none while it waits. `recognize` is called with the first that it gives. */
  take(chunk: Uint8Array, ended: boolean, recognize: (start: Uint8Array) => void): Uint8Array {
    if (this.isKnown) return chunk;
    const bytes = concatBytes([this.held, chunk]);
    this.isKnown = ended || bytes.length >= 4;
    this.held = this.isKnown ? NO_BYTES : bytes;
    if (!this.isKnown) return NO_BYTES;
    recognize(bytes);
    return bytes;
  }
}

function countOf(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) count++;
  return count;
}

/** The length in UTF-16 of text that has a character for each byte of UTF-8. */
function unitsOf(text: string): number {
  let units = text.length;
  for (const [bytes] of text.matchAll(/[\x80-\xbf]+|[\xf0-\xf4]/g)) units += bytes >= "\xf0" ? 1 : -bytes.length;
  return units;
}

/** A key as people know it. One that Java has serialized is its string, and other bytes that are no text are hex. */
function keyText(key: string): string {
  const bytes = fromLatin1(key);
  const isString = key.startsWith("\xac\xed\0\x05t") && bytes[5] * 256 + bytes[6] === bytes.length - 7;
  try {
    if (isString) return decodeModifiedUtf8(bytes.subarray(7));
  } catch {
    // It is shown as hex.
  }
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
  if (/[\0-\x08\x0e-\x1f]/.test(key)) return `0x${toHex(bytes)}`;
  return (/[\x80-\xff]/.test(key) && decodeText(bytes, true)) || toLatin1(bytes);
}

/** Turns the bytes of a document into pieces as they come: undoes gzip and UTF-16, reads records, and counts lines. */
export class DocumentReader {
  /** Set if the document is gzipped. */
  inflater: Inflater | undefined;
  /** In UTF-16 text, the pieces have the bytes of its UTF-8. */
  charset: Charset = "utf-8";
  hasBadUtf16 = false;
  /** The start of the text, and the length of all of it so far. */
  head = "";
  size = 0;
  /** Undefined until enough of the text has come. */
  format: Format | undefined;
  private search: CellSearch | undefined;
  private readonly options: DocumentOptions;
  private readonly column = new ColumnWatch();
  private readonly fileStart = new Start();
  private readonly textStart = new Start();
  private decoder: TextDecoder | undefined;
  /** The text from a little before the next record on. That record starts at `at`. */
  private buffer: Uint8Array = NO_BYTES;
  private length = 0;
  private at = 0;
  /** How much text a record that ran out of it waits for. */
  private awaited = 0;
  private lineEnd: string | undefined;
  private line = 1;
  private offset = 0;

  constructor(options: DocumentOptions) {
    this.options = options;
  }

  /** Gives a piece, if only an empty one, for each slice of text, so that the caller can stop at any time. */
  *push(chunk: Uint8Array, ended = false): Generator<Piece> {
    for (let at = 0; at === 0 || at < chunk.length; at += SLICE) {
      const bytes = this.fileStart.take(chunk.subarray(at, at + SLICE), ended, (start) => {
        // In a row of MySQL that starts with gzip data, a backslash stands where the flags would.
        if (compressionOf(start) === "gzip" && start[3] !== 0x5c)
          this.inflater = new Inflater("gzip", resolveLimits(this.options.limits));
      });
      for (const content of this.inflater?.push(bytes) ?? [bytes]) yield* this.pushContent(content, false);
    }
    if (!ended) return;
    yield* this.pushContent(NO_BYTES, true);
    if (this.format instanceof Text) yield* this.column.passText("\n", this.line, this.offset).map(passageFor);
  }

  private *pushContent(content: Uint8Array, ended: boolean): Generator<Piece> {
    const stored = this.textStart.take(content, ended, (start) => {
      this.charset = encodingOf(start);
      if (this.charset !== "utf-8") this.decoder = new TextDecoder(this.charset, { ignoreBOM: true });
    });
    const text = this.decoder?.decode(stored, { stream: !ended });
    this.hasBadUtf16 ||= text?.includes("\ufffd") ?? false;
    const bytes = text === undefined ? stored : new TextEncoder().encode(text);
    if (this.size < SLICE) this.head += toLatin1(bytes.subarray(0, SLICE - this.size));
    this.append(bytes);
    // A short record is read again at each new line, and a long one when the text has doubled.
    const waiting = this.length - this.at;
    if (ended || waiting >= this.awaited || (waiting < SLICE && bytes.includes(0x0a))) yield* this.readRecords(ended);
    yield "";
  }

  private append(bytes: Uint8Array): void {
    const dropped = Math.max(0, this.at - CONTEXT);
    const needed = this.length - dropped + bytes.length;
    if (needed > this.buffer.length || this.buffer.length > Math.max(8 * needed, 8 * SLICE)) {
      const kept = this.buffer.subarray(dropped, this.length);
      this.buffer = new Uint8Array(2 * needed);
      this.buffer.set(kept);
    } else if (dropped > 0) this.buffer.copyWithin(0, dropped, this.length);
    this.buffer.set(bytes, this.length - dropped);
    [this.length, this.at] = [needed, this.at - dropped];
    this.size += bytes.length;
  }

  private *readRecords(ended: boolean): Generator<Piece> {
    const { options } = this;
    const bytes = this.buffer.subarray(0, this.length);
    const window = new TextWindow(toLatin1(bytes), ended, options, bytes);
    const { text } = window;
    window.base = this.size - text.length;
    let handed = this.at;
    this.awaited = 0;
    while (this.at < text.length) {
      const record = this.readRecord(window);
      if (!record) break;
      for (const found of record.found) {
        yield* this.passText(text.slice(handed, found.cell.start));
        yield* this.passCell(found, window);
        handed = found.cell.end;
      }
      this.at = record.end;
    }
    yield* this.passText(text.slice(handed, this.at));
  }

  /** Undefined if the record needs more text. */
  private readRecord(window: TextWindow): SearchedRecord | undefined {
    const { options } = this;
    const start = this.at === 0 && window.text.startsWith("\xef\xbb\xbf") ? 3 : this.at;
    try {
      this.format ??= chooseFormat(window, start, options.format, options.isCopied);
      this.search ??= new CellSearch(this.format);
      return this.search.read(window, start);
    } catch (signal) {
      if (signal !== STARVED) throw signal;
      const waiting = window.text.length - this.at;
      this.awaited = Math.min(2 * waiting, longestRecord(options) + 4 * CONTEXT);
      if (waiting <= longestRecord(options) || this.format instanceof Text) return undefined;
      if (this.format && options.isCopied) throw recordTooLong(options);
      // The search of plain text needs no more than a blob at a time, and goes on after one that is too long.
      [this.format, this.search] = [new Text(), undefined];
      return this.readRecord(window);
    }
  }

  private *passText(text: string): Generator<Piece> {
    if (text === "") return;
    if (this.format instanceof Text) yield* this.column.passText(text, this.line, this.offset).map(passageFor);
    this.count(text);
    yield text;
  }

  private *passCell(found: StreamCell, window: TextWindow): Generator<Piece> {
    const { cell, streams } = found;
    let at = cell.start;
    for (const stream of streams) {
      this.count(window.text.slice(at, stream.offset));
      at = stream.offset;
      [stream.line, stream.offset] = [this.line, this.offset];
      stream.key = stream.key && stream.key.length <= LONGEST_KEY ? keyText(stream.key) : undefined;
      if (this.format instanceof Text)
        for (const row of this.column.passBlob(stream, window.before(cell.from), window.after(cell.to)))
          yield passageFor(row);
      if (this.inflater) stream.steps = ["gzip", ...stream.steps];
    }
    this.count(window.text.slice(at, cell.end));
    yield { text: window.text.slice(cell.start, cell.end), streams, rewrite: (replacer) => found.rewrite(replacer) };
  }

  private count(text: string): void {
    if (text === "") return;
    // Old Macs end lines with a carriage return alone.
    if (!this.lineEnd && /[\r\n]/.test(text)) this.lineEnd = /^[^\n]*\r[^\n]+\r?$/.test(this.head) ? "\r" : "\n";
    this.line += countOf(text, this.lineEnd ?? "\n");
    this.offset += this.decoder ? 2 * unitsOf(text) : this.options.countsCharacters ? unitsOf(text) : text.length;
  }
}
