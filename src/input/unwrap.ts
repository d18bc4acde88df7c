import { type Bytes, type NewBytes, tagOf, toBytes, unexpected } from "../io/arguments.js";
import { EOFException, IOException, type JavaserError } from "../io/errors.js";
import { toHex } from "../io/text-codes.js";
import { startsItem } from "../protocol/codes.js";
import { StreamCorruptedException } from "../protocol/errors.js";
import { type Limits, type ResolvedLimits, resolveLimits } from "../protocol/limits.js";
import { quote } from "../protocol/path.js";
import { formOf, guess, headOf, isText, mentionsStream, recognize, UNPADDED_HEX } from "./diagnose.js";
import type { Decoded, InputForm, Layer } from "./encodings/encoding.js";
import { ENCODINGS, INPUT_FORMS } from "./encodings/table.js";
import { escapedLines, foldedEscapes } from "./escaped-lines.js";
import { contentLines, isPrompt, joinLines, looksLikeDamagedBlob, MOST_TITLE_LINES, unquote } from "./pasted.js";
import { decodeText, encodingOf } from "./text.js";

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

/** A stream without its encodings. `used` is that of the outermost. */
export interface Undone extends Pick<Decoded, "bytes" | "used"> {
  /** Outermost first. */
  layers: Layer[];
  /** What was passed over on the way, as sentences. */
  notes: string[];
}

const MOST_STEPS = 8;
/** Text can be several forms at once, so the search is bounded as a whole too. */
const MOST_TRIES = 64;

export function formsOf(layers: readonly Layer[]): InputForm[] {
  return layers.map(({ form }) => form);
}

function looksLikeText(bytes: Uint8Array): boolean {
  return encodingOf(bytes) !== "utf-8" || isText(headOf(bytes));
}

function textOf(bytes: Uint8Array): string {
  return looksLikeText(bytes) ? (decodeText(bytes, false) ?? "") : "";
}

function isTitle(line: string): boolean {
  return isPrompt(line) || !(mentionsStream(line) || looksLikeDamagedBlob(line));
}

function titleNote(line: string): string {
  return `Passed over the line ${quote(line.length > 60 ? `${line.slice(0, 60)}…` : line.trimEnd())} above the stream.`;
}

/** Bytes to be decoded. Each text encoding asks for the same lines, so they are joined once. */
class Candidate {
  private readonly bytes: Uint8Array;
  private readonly limits: ResolvedLimits;
  private decoded: string | undefined;
  private readonly joined: string[] = [];

  constructor(bytes: Uint8Array, limits: ResolvedLimits) {
    this.bytes = bytes;
    this.limits = limits;
  }

  /** Each way in which the bytes could be this form, decoded. */
  *decodings(form: InputForm): Generator<Decoded> {
    const { limits } = this;
    const encoding = ENCODINGS[form];
    if ("bytes" in encoding) return yield* encoding.bytes.decode(this.bytes, limits);
    this.decoded ??= textOf(this.bytes);
    const folded = form === "escaped" && foldedEscapes(this.decoded, limits);
    if (folded) yield { bytes: folded };
    const notes: string[] = [];
    for (const line of contentLines(this.decoded)) {
      const skipped = notes.length;
      const lines = this.linesFrom(skipped);
      if (form !== "escaped") this.joined[skipped] ??= joinLines(lines);
      const decoded =
        form === "escaped" ? escapedLines(lines, limits) : encoding.text.decode(this.joined[skipped], limits);
      if (decoded) yield { ...decoded, notes: [...notes] };
      if (skipped === MOST_TITLE_LINES || !isTitle(line)) return;
      notes.push(titleNote(line));
    }
  }

  private *linesFrom(first: number): Generator<string> {
    let index = 0;
    for (const line of contentLines(this.decoded ?? "")) if (index++ >= first) yield line;
  }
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

  search(bytes: Uint8Array, steps: InputForm[]): Undone | undefined {
    const forms = this.from ? this.from.slice(steps.length, steps.length + 1) : INPUT_FORMS;
    if ((!this.from || forms.length === 0) && this.isGoal(bytes)) return { bytes, layers: [], notes: [] };
    const candidate = new Candidate(bytes, this.limits);
    for (const form of steps.length < MOST_STEPS && bytes.length > 0 ? forms : []) {
      const found = this.follow(form, candidate, [...steps, form]);
      if (found) return found;
    }
    // After a compression has been undone, the steps so far were surely right.
    const isSure = steps.at(-1) === "gzip" || steps.at(-1) === "zlib" || forms.length === 0;
    const cause = bytes.length > 0 || isSure ? (recognize(bytes) ?? (isSure ? guess(bytes) : undefined)) : undefined;
    const lacksZeros = steps.at(-1) === "hex" && toHex(bytes.subarray(0, 3)) === "aced05";
    if (cause) this.failure ??= noStream(bytes, steps, lacksZeros ? UNPADDED_HEX : cause);
    return undefined;
  }

  private follow(form: InputForm, candidate: Candidate, steps: InputForm[]): Undone | undefined {
    try {
      for (const { bytes, spelling = {}, notes = [], used, lost } of candidate.decodings(form)) {
        const inner = this.tries++ < MOST_TRIES ? this.search(bytes, steps) : undefined;
        if (!inner) continue;
        const layers = [{ form, spelling, lost }, ...inner.layers];
        return { bytes: inner.bytes, layers, notes: [...notes, ...inner.notes], used };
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
export function undoForms(bytes: Uint8Array, options: UnwrapOptions, isGoal = goalOf(options)): Undone {
  const unwrapping = new Unwrapping(options, isGoal);
  const found = unwrapping.search(bytes, []);
  if (found) return found;
  const lines = [...contentLines(textOf(bytes.subarray(0, 1 << 16)))];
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
  const { bytes, layers } = undoForms(
    typeof input === "string" ? new TextEncoder().encode(input) : toBytes(input),
    options,
  );
  return { bytes: unshared(bytes), steps: formsOf(layers) };
}
