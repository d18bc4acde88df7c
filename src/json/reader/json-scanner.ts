import { encodingOf } from "../../input/text.js";
import { CHUNK } from "../../io/data/buffered-input.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { decodeRange } from "../../io/modified-utf8.js";
import { toLatin1 } from "../../io/text-codes.js";
import { hexOf } from "../../protocol/codes.js";
import { limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { quote } from "../../protocol/path.js";
import { errorAt, type JsonError } from "./json-error.js";
import { JsonTape, type TextPosition, Token } from "./json-tape.js";

enum Char {
  End = -1,
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const KEYWORDS = new Map([
  ["null", Token.Null],
  ["false", Token.False],
  ["true", Token.True],
]);
/** By byte, whether it can be part of a keyword or a number, or of a mistaken one. */
const IN_WORD = Array.from({ length: 256 }, (_, byte) => /[\w.+-]/.test(String.fromCharCode(byte)));
const BAD_STRING = "found a string that is not closed or has a bad escape";
const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Stands outside every array and object. */
const TOP = 0;

/** Checks the syntax of JSON as it arrives, and puts its values on a tape. */
export class JsonScanner {
  readonly tape = new JsonTape();
  /** The values so far. An object counts as three, for the memory that it takes once it is built. */
  private weight = 0;
  private readonly input: DataInputStream;
  private readonly limits: ResolvedLimits;
  private line = 1;
  /** The input's position at the start of the line, plus what its characters took beyond one byte each. */
  private lineStart: number;
  /** The innermost open container: its place on the tape, negated for an object. */
  private container = TOP;

  /** The text may be UTF-8 or UTF-16, with or without a byte-order mark. */
  constructor(input: DataInputStream, limits: ResolvedLimits) {
    input.has(4);
    const encoding = encodingOf(input.bytes.subarray(input.pos, input.end));
    this.input = encoding === "utf-8" ? input : this.asUtf8(input, encoding);
    this.limits = limits;
    if (encoding === "utf-8" && toLatin1(input.bytes.subarray(input.pos, input.pos + 3)) === "\xef\xbb\xbf")
      input.pos += 3;
    this.lineStart = this.input.position;
  }

  private asUtf8(input: DataInputStream, encoding: string): DataInputStream {
    const decoder = new TextDecoder(encoding, { fatal: true });
    const read = (buffer: Uint8Array): number => {
      for (let stream = true; stream; ) {
        stream = input.has(1);
        // Two bytes become three at most, so half a buffer always fits.
        const piece = input.readNBytes(Math.min(input.available(), CHUNK / 2));
        try {
          const { written } = new TextEncoder().encodeInto(decoder.decode(piece, { stream }), buffer);
          if (written > 0) return written;
        } catch {
          throw errorAt(this.position(), "found text that is not UTF-16, in what follows the place");
        }
      }
      return 0;
    };
    return new DataInputStream({ read });
  }

  /** Whether only white space is left. */
  atEnd(): boolean {
    return this.peek() === Char.End;
  }

  /** Reads one document onto the end of the tape. With `isHeldWhole`, the `totalValues` limit applies. */
  document(isHeldWhole: boolean): void {
    for (let isFirst = this.value(); ; ) {
      if (isHeldWhole && this.weight > this.limits.totalValues) throw limitExceeded("totalValues", this.limits);
      if (this.container === TOP) return;
      const isArray = this.container > 0;
      if (this.peek() === (isArray ? Char.CloseArray : Char.CloseObject)) {
        this.input.pos++;
        this.container = this.tape.close(Math.abs(this.container));
        isFirst = false;
        continue;
      }
      if (!isFirst) this.expect(Char.Comma, isArray ? '"," or "]"' : '"," or "}"');
      if (!isArray) this.key();
      isFirst = this.value();
    }
  }

  private key(): void {
    if (this.peek() !== Char.Quote) throw this.unexpected("a key in double quotes");
    this.string();
    this.expect(Char.Colon, '":"');
  }

  /** Reads a scalar, or opens an array or object and returns true. */
  private value(): boolean {
    const { input, tape } = this;
    const char = this.peek();
    // What `json` may print under this limit is what can be read back.
    if (input.position > this.limits.output) throw limitExceeded("output", this.limits);
    tape.writeCount(this.line);
    tape.writeCount(input.position - this.lineStart + 1);
    this.weight += char === Char.OpenObject ? 3 : 1;
    if (char === Char.Quote) this.string();
    else if (char !== Char.OpenArray && char !== Char.OpenObject) this.word();
    else {
      input.pos++;
      tape.writeToken(char === Char.OpenArray ? Token.Array : Token.Object);
      this.container = tape.open(this.container) * (char === Char.OpenArray ? 1 : -1);
      return true;
    }
    return false;
  }

  private word(): void {
    const { input, tape } = this;
    let length = 0;
    while (input.has(length + 1) && IN_WORD[input.bytes[input.pos + length]]) length++;
    const word = decodeRange(input.bytes, input.pos, input.pos + length, 0);
    const token = NUMBER.test(word) ? Token.Number : KEYWORDS.get(word);
    if (token === undefined) throw this.unexpected("a JSON value");
    tape.writeToken(token);
    if (token === Token.Number) tape.writeText(input.bytes, input.pos, input.pos + length);
    input.pos += length;
  }

  private string(): void {
    const { input, tape } = this;
    let isPlain = true;
    let length = 1;
    for (let byte = 0; byte !== Char.Quote; length++) {
      byte = input.has(length + 1) ? input.bytes[input.pos + length] : Char.End;
      if (byte < Char.Space) throw errorAt(this.position(), BAD_STRING);
      if (byte > 0x7f || byte === Char.Backslash) isPlain = false;
      if (byte === Char.Backslash) length++;
    }
    const { bytes, pos } = input;
    tape.writeToken(isPlain ? Token.PlainString : Token.String);
    if (isPlain) tape.writeText(bytes, pos + 1, pos + length - 1);
    else {
      this.checkLiteral(bytes.subarray(pos, pos + length));
      tape.writeText(bytes, pos, pos + length);
    }
    input.pos += length;
  }

  /** Checks the encoding and the escapes of the string that starts here. */
  private checkLiteral(bytes: Uint8Array): void {
    const literal = UTF8.decode(bytes);
    if (literal.includes("\ufffd")) this.checkEncoding(bytes, literal);
    try {
      JSON.parse(literal);
    } catch {
      throw errorAt(this.position(), BAD_STRING);
    }
    this.lineStart += bytes.length - literal.length;
  }

  /** Decoding has put U+FFFD for bytes that are not UTF-8, unless the text really has that character. */
  private checkEncoding(bytes: Uint8Array, decoded: string): void {
    const again = new TextEncoder().encode(decoded);
    let at = again.findIndex((byte, index) => byte !== bytes[index]);
    if (at < 0) return;
    while (again[at] >> 6 === 2) at--;
    const { line, column } = this.position();
    throw errorAt(
      { line, column: column + UTF8.decode(bytes.subarray(0, at)).length },
      `found the byte ${hexOf(bytes[at])}, which is not UTF-8,`,
      "The text may be in Windows-1252. Save it as UTF-8, or convert it with: iconv -f windows-1252 -t utf-8",
    );
  }

  /** Passes over white space, and returns the next byte. */
  private peek(): Char {
    const { input } = this;
    while (input.has(1)) {
      const { bytes, end } = input;
      for (let at = input.pos; at < end; at++) {
        const byte = bytes[at];
        if (byte === Char.Space || byte === Char.Tab || byte === Char.Return) continue;
        if (byte !== Char.LineFeed) {
          input.pos = at;
          return byte;
        }
        this.line++;
        this.lineStart = input.base + at + 1;
      }
      input.pos = end;
    }
    return Char.End;
  }

  private expect(char: Char, expected: string): void {
    if (this.peek() !== char) throw this.unexpected(expected);
    this.input.pos++;
  }

  private position(): TextPosition {
    return { line: this.line, column: this.input.position - this.lineStart + 1 };
  }

  private unexpected(expected: string): JsonError {
    const { input } = this;
    input.has(48);
    const ahead = input.bytes.subarray(input.pos, Math.min(input.pos + 48, input.end));
    const text = UTF8.decode(ahead);
    if (text[0] === "\ufffd") this.checkEncoding(ahead.subarray(0, 3), text[0]);
    const [found] = text.slice(0, 12).split(/[ \t\r\n]/);
    return errorAt(this.position(), `expected ${expected}, found ${found ? quote(found) : "the end"}`);
  }
}
