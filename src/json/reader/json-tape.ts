import { DataOutput } from "../../io/data/data-output.js";
import { decodeRange } from "../../io/modified-utf8.js";
import { LimitExceededError } from "../../protocol/errors.js";
import { requireHeap } from "../../protocol/heap.js";

/** What an entry of the tape is. */
export enum Token {
  Null,
  False,
  True,
  Number,
  /** A string of ASCII characters without an escape, so that its bytes are its text. */
  PlainString,
  /** Any other string, as its JSON literal in UTF-8. */
  String,
  Array,
  Object,
}

/** A place in a text. Both count from 1. */
export interface TextPosition {
  line: number;
  column: number;
}

/** Offsets on the tape are 32-bit integers. */
const MOST_BYTES = 2 ** 31 - 64;
const HEAP_INTERVAL = 1 << 14;
const UTF8 = new TextDecoder();

/**
 * JSON without its white space, in bytes outside the JavaScript heap.
 *
 * A value is its line, its column and its `Token`. A number or string goes on with its length and text, and an array
 * or object with the offset of its end and its members. A member of an object has the token and text of its key first.
 */
export class JsonTape {
  private readonly out = new DataOutput();
  /** Where the next read happens. */
  cursor = 0;
  private tokensRead = 0;

  get size(): number {
    return this.out.pos;
  }

  writeToken(token: Token): void {
    this.writeCount(token);
  }

  /** Seven bits a byte, the lowest first. */
  writeCount(count: number): void {
    const { out } = this;
    this.checkRoom(0);
    let at = out.reserve(8);
    let rest = count;
    for (; rest > 0x7f; rest = Math.floor(rest / 0x80)) out.bytes[at++] = rest | 0x80;
    out.bytes[at] = rest;
    out.pos = at + 1;
  }

  writeText(bytes: Uint8Array, start: number, end: number): void {
    this.writeCount(end - start);
    this.checkRoom(end - start);
    this.out.copy(bytes, start, end);
  }

  private checkRoom(count: number): void {
    if (this.size + count <= MOST_BYTES) return;
    const advice = "This is a bound of the JavaScript engine, which no option lifts.";
    throw new LimitExceededError("bytes", "the JSON takes more than 2 GiB without its white space", { advice });
  }

  /** Reserves the offset of a container's end, and returns its place. Until `close`, it holds the container around it. */
  open(outer: number): number {
    this.out.writeInt(outer);
    return this.size - 4;
  }

  /** Ends a container, and returns the `outer` that it was opened with. */
  close(container: number): number {
    const outer = this.out.view.getInt32(container);
    this.out.view.setInt32(container, this.size);
    return outer;
  }

  readToken(): Token {
    // Whatever is built from the tape grows with the tokens that are read.
    if (++this.tokensRead % HEAP_INTERVAL === 0) requireHeap(0);
    return this.out.bytes[this.cursor++];
  }

  readCount(): number {
    const { bytes } = this.out;
    let count = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = bytes[this.cursor++];
      count += (byte & 0x7f) * scale;
      if (byte < 0x80) return count;
    }
  }

  /** Moves past the text or the members of a value, and returns where they start. */
  skipContent(token: Token): number {
    if (token < Token.Number) return this.cursor;
    if (token < Token.Array) {
      const length = this.readCount();
      this.cursor += length;
      return this.cursor - length;
    }
    const start = this.cursor + 4;
    this.cursor = this.out.view.getInt32(this.cursor);
    return start;
  }

  bytes(start: number, end: number): Uint8Array {
    return this.out.bytes.subarray(start, end);
  }

  /** The text of a number or string. */
  text(token: Token, start: number, end: number): string {
    if (token === Token.String) return JSON.parse(UTF8.decode(this.bytes(start, end)));
    return decodeRange(this.out.bytes, start, end, 0);
  }
}
