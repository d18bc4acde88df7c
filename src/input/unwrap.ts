import { type Bytes, type NewBytes, tagOf, toBytes, unexpected, viewOf } from "../io/arguments.js";
import { EOFException, IOException, type JavaserError } from "../io/errors.js";
import { concatBytes, fromLatin1, toHex, toLatin1 } from "../io/text-codes.js";
import { isPadding, startsItem } from "../protocol/codes.js";
import { StreamCorruptedException } from "../protocol/errors.js";
import { type Limits, type ResolvedLimits, resolveLimits } from "../protocol/limits.js";
import { quote } from "../protocol/path.js";
import { formOf, guess, headOf, isText, mentionsStream, recognize, UNPADDED_HEX } from "./diagnose.js";
import { isHeaderAt } from "./extent.js";
import { type Compression, compressionOf, decompress } from "./forms/compression.js";
import { escaped, foldedEscapes } from "./forms/escaped-lines.js";
import {
  base64,
  byteList,
  hex,
  letters,
  listing,
  looksLikeDamagedBlob,
  percent,
  type TextDecoding,
} from "./forms/text-forms.js";
import { contentLines, decodeText, encodingOf, isPrompt, unquote } from "./text.js";

/** A way in which a stream can be wrapped. */
export type InputForm =
  | "gzip"
  | "zlib"
  | "deflate"
  | "base64"
  | "hex"
  | "letters"
  | "listing"
  | "escaped"
  | "percent"
  | "byte-list"
  | "latin1-as-utf8"
  | "length-prefix";

/** Options of `unwrap`. */
export interface UnwrapOptions {
  /** The forms to undo, outermost first, in place of detection. */
  from?: readonly InputForm[];
  /** As for `deserialize`. `decompressed` is the one that applies. */
  limits?: Limits;
  /** Set to false to look for stream content that lacks the header. Default true. */
  header?: boolean;
}

/** What `unwrap` gives. */
export interface Unwrapped {
  /** The stream. If the input was one already, this is the same memory. */
  bytes: NewBytes;
  /** The forms that were undone, outermost first. */
  steps: InputForm[];
}

/** What undoing forms gave. */
interface Decoded {
  bytes: Uint8Array;
  /** What was passed over on the way, as sentences. */
  notes?: string[];
  /** How much of the input it took, if the outermost form marks its own end. */
  used?: number;
  /** Set if other bytes follow compressed data. */
  hasRest?: boolean;
}

/** Each way in which the bytes could be this form, decoded. */
type Decoding = (bytes: Uint8Array, limits: ResolvedLimits) => Iterable<Decoded>;

/** A client may print a command and a column title above the value. */
export const MOST_TITLE_LINES = 3;
const MOST_STEPS = 8;
/** Text can be several forms at once, so the search is bounded as a whole too. */
const MOST_TRIES = 64;

function looksLikeText(bytes: Uint8Array): boolean {
  return encodingOf(bytes) !== "utf-8" || isText(headOf(bytes));
}

function linesOf(bytes: Uint8Array): string[] {
  return looksLikeText(bytes) ? contentLines(decodeText(bytes, false) ?? "") : [];
}

function isTitle(line: string): boolean {
  return isPrompt(line) || !(mentionsStream(line) || looksLikeDamagedBlob(line));
}

function titleNote(line: string): string {
  return `Passed over the line ${quote(line.length > 60 ? `${line.slice(0, 60)}…` : line.trimEnd())} above the stream.`;
}

function fromText(decoding: TextDecoding): Decoding {
  return function* (input, limits) {
    const lines = linesOf(input);
    for (let skip = 0; skip < lines.length && skip <= MOST_TITLE_LINES; skip++) {
      if (skip > 0 && !isTitle(lines[skip - 1])) return;
      const bytes = decoding(lines.slice(skip), limits);
      if (bytes) yield { bytes, notes: lines.slice(0, skip).map(titleNote) };
    }
  };
}

function* escapedText(input: Uint8Array, limits: ResolvedLimits): Iterable<Decoded> {
  const bytes = looksLikeText(input) && input.includes(0x5c) && foldedEscapes(decodeText(input, false) ?? "", limits);
  if (bytes) yield { bytes };
  yield* fromText(escaped)(input, limits);
}

function compressed(format: Compression): Decoding {
  return function* (bytes, limits) {
    const fits = format === "deflate" ? (bytes[0] & 6) !== 6 : compressionOf(bytes) === format;
    if (!fits) return;
    const content = decompress(bytes, format, limits);
    yield { ...content, hasRest: content.notes.length > 0 };
  };
}

/** What Windows-1252 has where Latin-1 has the controls from 0x80. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function* latin1AsUtf8(bytes: Uint8Array): Iterable<Decoded> {
  // The start of a stream, or the second byte of gzip or zlib data.
  const start = decodeText(bytes.subarray(0, 12), false) ?? "";
  if (!/^(\xac\xed|.[\x8b\u2039\x9c\u0153\xda])/s.test(start)) return;
  const text = decodeText(bytes, true)?.replace(/[^\0-\xff]/g, (char) => {
    const index = WINDOWS_1252.indexOf(char);
    return index < 0 ? char : String.fromCharCode(0x80 + index);
  });
  if (text && !/[^\0-\xff]/.test(text)) yield { bytes: fromLatin1(text) };
}

/** One or more frames, each after its length in two, four or eight bytes. The last may be cut short. */
function* lengthPrefixed(bytes: Uint8Array): Iterable<Decoded> {
  const view = viewOf(bytes);
  for (const [size, little] of [
    [4, false],
    [4, true],
    [2, false],
    [8, false],
  ] as const) {
    const frames: Uint8Array[] = [];
    let at = 0;
    while (isHeaderAt(bytes, at + size) || (bytes[at + size] === 0x1f && bytes[at + size + 1] === 0x8b)) {
      const length =
        size === 2 ? view.getUint16(at) : size === 4 ? view.getUint32(at, little) : Number(view.getBigUint64(at));
      if (length < 4) break;
      frames.push(bytes.subarray(at + size, at + size + length));
      at += size + length;
    }
    // Text before a stream, such as "1,", can be taken for a length that is too large.
    const mostEnd = isText(toLatin1(bytes.subarray(0, size))) ? bytes.length : bytes.length * 2 + 0xffff;
    if (frames.length > 0 && at <= mostEnd && bytes.subarray(at).every(isPadding))
      yield { bytes: concatBytes(frames), notes: [`Skipped ${size} leading bytes, a length prefix.`] };
  }
}

/** In the order in which they are tried. Raw deflate has no signature, so it comes last. */
const DECODINGS: Record<InputForm, Decoding> = {
  gzip: compressed("gzip"),
  zlib: compressed("zlib"),
  "latin1-as-utf8": latin1AsUtf8,
  "length-prefix": lengthPrefixed,
  listing: fromText(listing),
  hex: fromText(hex),
  base64: fromText(base64),
  letters: fromText(letters),
  "byte-list": fromText(byteList),
  escaped: escapedText,
  percent: fromText(percent),
  deflate: compressed("deflate"),
};

export const INPUT_FORMS = Object.keys(DECODINGS) as InputForm[];

export interface Found extends Decoded {
  steps: InputForm[];
  notes: string[];
}

/** Bytes in shared memory are copied, since `Blob` and `Response` do not take them. */
export function unshared(bytes: Uint8Array): NewBytes {
  const isUnshared = (view: Uint8Array): view is NewBytes => tagOf(view.buffer) === "ArrayBuffer";
  return isUnshared(bytes) ? bytes : bytes.slice();
}

/** A depth-first search for the forms that lead to a stream. */
class Unwrapping {
  /** The most telling reason so far why there is no stream. */
  failure: JavaserError | undefined;
  private readonly isGoal: (bytes: Uint8Array) => boolean;
  private readonly limits: ResolvedLimits;
  private readonly from: readonly InputForm[] | undefined;
  private tries = 0;

  constructor(options: UnwrapOptions, isGoal: (bytes: Uint8Array) => boolean) {
    this.isGoal = isGoal;
    this.limits = resolveLimits(options.limits);
    this.from = options.from;
    for (const form of this.from ?? [])
      if (!INPUT_FORMS.includes(form)) throw unexpected(`${INPUT_FORMS.join(", ")} in from`, form);
  }

  search(bytes: Uint8Array, steps: InputForm[]): Found | undefined {
    const forms = this.from ? this.from.slice(steps.length, steps.length + 1) : INPUT_FORMS;
    if ((!this.from || forms.length === 0) && this.isGoal(bytes)) return { bytes, steps, notes: [] };
    for (const form of steps.length < MOST_STEPS && bytes.length > 0 ? forms : []) {
      const found = this.follow(form, bytes, [...steps, form]);
      if (found) return found;
    }
    // After a compression has been undone, the steps so far were surely right.
    const isSure = steps.at(-1) === "gzip" || steps.at(-1) === "zlib" || forms.length === 0;
    const cause = bytes.length > 0 || isSure ? (recognize(bytes) ?? (isSure ? guess(bytes) : undefined)) : undefined;
    const lacksZeros = steps.at(-1) === "hex" && toHex(bytes.subarray(0, 3)) === "aced05";
    if (cause) this.failure ??= noStream(bytes, steps, lacksZeros ? UNPADDED_HEX : cause);
    return undefined;
  }

  private follow(form: InputForm, bytes: Uint8Array, steps: InputForm[]): Found | undefined {
    try {
      for (const { bytes: decoded, notes = [], used, hasRest } of DECODINGS[form](bytes, this.limits)) {
        const found = this.tries++ < MOST_TRIES ? this.search(decoded, steps) : undefined;
        if (found) return { ...found, notes: [...notes, ...found.notes], used, hasRest: hasRest || found.hasRest };
      }
    } catch (error) {
      if (!(error instanceof IOException)) throw error;
      // Much can be taken for zlib, deflate or escaped text. Only a stream inside shows that it was.
      const wasRight =
        form === "gzip" || this.from || (error.partial instanceof Uint8Array && this.isGoal(error.partial));
      if (wasRight) this.failure ??= error;
    }
    return undefined;
  }
}

function noStream(bytes: Uint8Array, steps: InputForm[], cause: string): JavaserError {
  const after = steps.length > 0 ? ` after undoing ${steps.join(" and ")}` : "";
  const details = { offset: 0, path: "", advice: cause };
  if (bytes.length === 0) return new EOFException(`found no bytes${after}`, details);
  return new StreamCorruptedException(
    `invalid stream header: ${toHex(bytes.subarray(0, 4)).toUpperCase()}${after}`,
    details,
  );
}

/** Why text holds no stream that is all of it. */
function explainText(bytes: Uint8Array, lines: string[]): string | undefined {
  const index = lines.findIndex(mentionsStream);
  const form = formOf(bytes);
  if (index > 0 || (index === 0 && (lines.length > 1 || /[,;:=>\s]/.test(unquote(lines[0]).text.trim()))))
    return `This has ${form ?? "a stream"}, but is not one whole value. If it is a document with streams in it, use findStreams.`;
  if (form) return `This starts like ${form}, but no stream comes out of it. It may be cut short or damaged.`;
  return lines.length > 0 ? `${guess(bytes)} No stream was found inside it either.` : undefined;
}

function goalOf({ header }: UnwrapOptions): (bytes: Uint8Array) => boolean {
  if (header === false) return (bytes) => startsItem(bytes[0]) && (bytes.length < 4 || !looksLikeText(bytes));
  // The start of a header is a stream that ends early, which is for the reader to report.
  return (bytes) => bytes.length > 0 && "aced0005".startsWith(toHex(bytes.subarray(0, 4)));
}

/** `unwrap` with what it passed over, up to the first bytes that `isGoal` accepts. */
export function undoForms(bytes: Uint8Array, options: UnwrapOptions, isGoal = goalOf(options)): Found {
  const unwrapping = new Unwrapping(options, isGoal);
  const found = unwrapping.search(bytes, []);
  if (found) return found;
  const lines = linesOf(bytes.subarray(0, 1 << 16));
  const above = lines[lines.findIndex(mentionsStream) - 1];
  if (above !== undefined && looksLikeDamagedBlob(above))
    throw noStream(bytes, [], "A line above the stream looks like a damaged blob. findStreams reads the others.");
  if (unwrapping.failure) throw unwrapping.failure;
  if (options.from) throw noStream(bytes, [], `The input is not ${options.from.join(" around ")}.`);
  throw noStream(bytes, [], recognize(bytes) ?? explainText(bytes, lines) ?? guess(bytes));
}

/**
 * Finds the stream in input as people hold it: compressed, Base64, hex, escaped, a listing, or several of these at once.
 * The content decides. If there is no stream, the error says what the input is or what damaged it.
 */
export async function unwrap(input: Bytes | string, options: UnwrapOptions = {}): Promise<Unwrapped> {
  const { bytes, steps } = undoForms(
    typeof input === "string" ? new TextEncoder().encode(input) : toBytes(input),
    options,
  );
  return { bytes: unshared(bytes), steps };
}
