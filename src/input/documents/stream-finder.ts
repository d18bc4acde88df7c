// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { NO_BYTES } from "../../io/arguments.js";
import { IOException, JavaserError } from "../../io/errors.js";
import { concatBytes, fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { limitExceeded, resolveLimits } from "../../protocol/limits.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { isHeaderAt, isRawReply, isSameStream, measure } from "../extent.js";
import { wrap } from "../forms/wrap.js";
import { decodeText, isPrompt, type TextEncoding } from "../text.js";
import { type Found, type UnwrapOptions, undoForms } from "../unwrap.js";
import { type DocumentBlob, lostBlob, type Piece } from "./blob.js";
import { DocumentReader, SLICE } from "./document-reader.js";
import { searchIn } from "./signatures.js";

export interface FinderOptions extends StreamOptions, UnwrapOptions {
  /** Gives the rows of a bare column as one stream, as `unwrap` does. */
  joinRows?: boolean;
  /** Set if the text around the blobs is kept, so that none of it is passed over. */
  keepsText?: boolean;
  /** Set if the bytes are the UTF-8 of a string, in which offsets are to be counted. */
  countsCharacters?: boolean;
}

/** Text that could still be one wrapped value is held up to this length before its start decides. */
const UNDECIDED = 1 << 20;

function attempt(bytes: Uint8Array, options: UnwrapOptions): Found | JavaserError {
  try {
    return undoForms(bytes, options);
  } catch (error) {
    if (error instanceof JavaserError) return error;
    throw error;
  }
}

function isBlob(piece: Piece): piece is DocumentBlob {
  return typeof piece !== "string";
}

/**
 * Finds the streams of any input as it comes. One wrapped value is `unwrap`'s to read, since that knows forms without a
 * signature, and needs all of the input. A document is the scanner's. Until the input shows which it is, both go on.
 */
export class StreamFinder {
  /** How the text of the pieces was stored. */
  encoding: TextEncoding = "utf-8";
  isCompressed = false;
  /** Once the input has ended: why it has no stream, if it has none, and what was passed over at its end. */
  whyNone: JavaserError | undefined;
  notes: string[] = [];
  private readonly options: FinderOptions;
  /** Undefined once the input is known to be no document. */
  private reader: DocumentReader | undefined;
  /** The input so far. Undefined once it is known to be a document. */
  private held: Uint8Array[] | undefined = [];
  private heldSize = 0;
  private pending: Piece[] = [];
  /** The text before the first blob, up to a slice of it. */
  private lead = "";
  private blobs = 0;
  private hasSeenHead = false;
  private isOneValue = false;

  constructor(options: FinderOptions) {
    this.options = options;
    if (!options.from && options.header !== false) this.reader = new DocumentReader(options, options.countsCharacters);
  }

  /** Whether the input is text, as far as it has come. */
  get isText(): boolean {
    return this.reader !== undefined;
  }

  /** `chunk` may be used for something else afterwards. */
  *push(chunk: Uint8Array, ended = false): Generator<Piece> {
    this.held?.push(ended ? chunk : chunk.slice());
    this.heldSize += chunk.length;
    const { reader } = this;
    for (const piece of reader?.push(chunk, ended) ?? []) {
      if (isBlob(piece)) this.blobs++;
      if (!this.held) {
        if (piece) yield piece;
      } else if (reader && this.isDocumentBy(piece, reader)) {
        this.held = undefined;
        yield* this.release(reader);
      } else if (!this.reader) break;
    }
    const limits = resolveLimits(this.options.limits);
    if (this.held && Math.max(this.heldSize, this.reader?.size ?? 0) > limits.decompressed)
      throw limitExceeded("decompressed", limits);
    if (!ended) return;
    if (this.held) yield* this.choose(this.held.length === 1 ? this.held[0] : concatBytes(this.held));
    else if (reader) this.endDocument(reader);
  }

  private release(reader: DocumentReader): Piece[] {
    this.encoding = reader.encoding;
    this.isCompressed = reader.inflater !== undefined;
    return this.pending.splice(0);
  }

  private endDocument({ inflater }: DocumentReader): void {
    if (inflater?.failure) throw inflater.failure;
    this.notes = inflater?.notes ?? [];
    if (this.blobs === 0) this.whyNone ??= new IOException("found no stream in the input");
  }

  /** Holds a piece back, and says whether the input has now shown itself to be a document. */
  private isDocumentBy(piece: Piece, reader: DocumentReader): boolean {
    if (piece) this.pending.push(piece);
    if (!isBlob(piece) && this.blobs === 0 && this.lead.length < SLICE) this.lead += piece;
    const isFirstBlob = isBlob(piece) && this.blobs === 1;
    if (isFirstBlob && !piece.error && this.lead !== "" && this.mayBeDocument(reader)) {
      const start = this.lead + piece.text + piece.after;
      if (start.length < SLICE && !this.isOneValue && !isPrompt(piece.before) && !this.unwraps(start)) return true;
    }
    if (reader.size >= SLICE && !this.hasSeenHead) {
      this.hasSeenHead = true;
      if (!this.mayBeDocument(reader)) this.reader = undefined;
    }
    if (!this.reader || reader.size < UNDECIDED) return false;
    if (this.blobs > 1 && !this.options.joinRows) return true;
    this.isOneValue ||= this.unwraps(reader.head.slice(0, reader.head.lastIndexOf("\n") + 1 || SLICE));
    return !this.isOneValue;
  }

  /** Whether the start of the input could be that of one wrapped value. */
  private unwraps(start: string): boolean {
    const result = attempt(fromLatin1(start), this.options);
    return !(result instanceof JavaserError) || (result.partial instanceof Uint8Array && isHeaderAt(result.partial, 0));
  }

  /** Binary formats are none, although a separator or a colour may be a control character. */
  private mayBeDocument({ head }: DocumentReader): boolean {
    if (head.startsWith("\xac\xed\0\x05")) return isRawReply(fromLatin1(head), this.options);
    if (/^(\xef\xbf\xbd|\xac\xed ?\x05)/.test(head)) return false;
    // A long first blob has not come out of the scanner yet, and neither has the text just before it.
    const start = head.slice(0, 400);
    const lead = start.slice(0, Math.max(this.lead.length, searchIn(start)(0, start.length)?.[0] ?? start.length));
    return (
      !/[\0-\x08\x0e-\x1a]/.test(lead) || (!lead.includes("\0") && decodeText(fromLatin1(lead), true) !== undefined)
    );
  }

  /** All of the input is here, and has been read both ways. */
  private *choose(input: Uint8Array): Generator<Piece> {
    if (this.reader && !this.mayBeDocument(this.reader)) this.reader = undefined;
    const { reader } = this;
    const whole = attempt(input, this.options);
    const blobs = reader ? this.pending.filter(isBlob) : [];
    const alone = whole instanceof JavaserError ? salvage(whole, blobs) : this.asOneValue(whole, blobs);
    if (alone) {
      yield alone;
      if (reader && alone.steps.length > 0 && input.at(-1) === 0x0a) yield "\n";
      return;
    }
    if (blobs.length === 0 && whole instanceof JavaserError) this.whyNone = whole;
    if (!reader) return;
    yield* this.release(reader);
    this.endDocument(reader);
  }

  /** What `unwrap` found, unless the scanner's blobs are to be trusted more, or say the same and keep the layout too. */
  private asOneValue(whole: Found, blobs: DocumentBlob[]): DocumentBlob | undefined {
    const { bytes, steps, notes } = whole;
    const results = blobs.filter((blob) => !isPrompt(blob.before));
    const found = concatBytes(results.map((blob) => blob.bytes));
    const agree = isSameStream(found, bytes);
    if (results.length === 0 || this.isBetterWhole(whole, results, found.length, agree)) {
      const spell = (changed: Uint8Array): string => toLatin1(wrap(changed, steps));
      return { bytes, steps, notes, line: 1, offset: 0, isAlone: true, text: "", before: "", after: "", spell };
    }
    if (!agree) return undefined;
    const [first] = results;
    if (results.length === 1) Object.assign(first, { isAlone: true, steps });
    if (this.options.keepsText) return undefined;
    this.pending = this.pending.map((piece) => (isBlob(piece) && isPrompt(piece.before) ? piece.text : piece));
    first.notes = first.isAlone ? notes : [...notes, ...first.notes];
    return undefined;
  }

  /** `unwrap` joins all lines. That is right where they are wrapped in a way that the scanner does not follow. */
  private isBetterWhole(
    { bytes, steps, hasRest }: Found,
    blobs: DocumentBlob[],
    size: number,
    agree: boolean,
  ): boolean {
    const areJoined = this.options.joinRows && blobs.length > 1 && (agree || steps.length === 0);
    // A short line such as a score can be valid digits, which `unwrap` would read as one more item.
    const hasMore = bytes.length > size + (steps.includes("listing") ? 0 : 4 * blobs.length);
    const mendsDamage = !hasRest && blobs.some((blob) => blob.error);
    return (areJoined || hasMore || mendsDamage) && !measure(bytes, this.options).fault;
  }
}

/** After `unwrap` has failed: the stream that came out before the fault, unless the scanner has more to say. */
function salvage(error: JavaserError, blobs: DocumentBlob[]): DocumentBlob | undefined {
  const [first] = blobs;
  if (blobs.length === 1 && first.error && first.line === 1 && first.before.length <= 4) first.isAlone = true;
  const bytes = error.partial instanceof Uint8Array && isHeaderAt(error.partial, 0) ? error.partial : NO_BYTES;
  return blobs.length === 0 && bytes.length > 0 ? { ...lostBlob(error), bytes, isAlone: true } : undefined;
}
