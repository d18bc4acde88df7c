// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { NO_BYTES } from "../io/arguments.js";
import { IOException, JavaserError } from "../io/errors.js";
import { concatBytes, fromLatin1 } from "../io/text-codes.js";
import { limitExceeded, resolveLimits } from "../protocol/limits.js";
import { isText } from "./diagnose.js";
import { type DocumentOptions, DocumentReader, SLICE } from "./document-reader.js";
import { asWholeValue } from "./encodings/table.js";
import { isHeaderAt, isRawReply, isSameStream, measure } from "./extent.js";
import { withoutFormulas } from "./formats/quoting.js";
import { Rows } from "./formats/rows.js";
import { findSignature } from "./formats/text/signatures.js";
import { Text } from "./formats/text/text.js";
import { TextWindow } from "./formats/window.js";
import { loneStream, type Passage, type Piece, passageFor, type StoredStream, streamsOf } from "./stored-stream.js";
import { type Charset, decodeText } from "./text.js";
import { formsOf, type Undone, type UnwrapOptions, undoForms } from "./unwrap.js";

export interface FinderOptions extends DocumentOptions, UnwrapOptions {
  /** Gives the rows of a bare column as one stream, as `unwrap` does. */
  joinRows?: boolean;
}

/** Text that could still be one wrapped value is held up to this length before its start decides. */
const UNDECIDED = 1 << 20;

function attempt(bytes: Uint8Array, options: UnwrapOptions): Undone | JavaserError {
  try {
    return undoForms(bytes, options);
  } catch (error) {
    if (error instanceof JavaserError) return error;
    throw error;
  }
}

/**
 * Finds the streams of any input as it comes. One wrapped value is `unwrap`'s to read, since that knows forms without a
 * signature, and needs all of the input. A document is the `DocumentReader`'s. Until the input shows which it is, both go on.
 */
export class StreamFinder {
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
    if (!options.from && options.header !== false) this.reader = new DocumentReader(options);
    if (this.reader && options.format && options.format !== "text") this.held = undefined;
  }

  /** How the text of the pieces was stored. A lone value that `unwrap` read has gzip among its layers. */
  get charset(): Charset {
    return (!this.held && this.reader?.charset) || "utf-8";
  }

  get isCompressed(): boolean {
    return !this.held && this.reader?.inflater !== undefined;
  }

  get lost(): string | undefined {
    if (this.notes.length > 0) return "the bytes after its gzip data";
    return !this.held && this.reader?.hasBadUtf16 ? "a character that is not valid UTF-16" : undefined;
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
      if (typeof piece !== "string") this.blobs += piece.streams.length;
      if (!this.held) {
        if (piece) yield piece;
      } else if (reader && this.isDocumentBy(piece, reader)) {
        this.held = undefined;
        yield* this.pending.splice(0);
      } else if (!this.reader) break;
    }
    const limits = resolveLimits(this.options.limits);
    if (this.held && Math.max(this.heldSize, this.reader?.size ?? 0) > limits.decompressed)
      throw limitExceeded("decompressed", limits);
    if (!ended) return;
    if (this.held) yield* this.choose(this.held.length === 1 ? this.held[0] : concatBytes(this.held));
    else if (reader) this.endDocument(reader);
  }

  private endDocument({ inflater }: DocumentReader): void {
    if (inflater?.failure) throw inflater.failure;
    this.notes = inflater?.notes ?? [];
    if (this.blobs === 0) this.whyNone ??= new IOException("found no stream in the input");
  }

  /** Holds a piece back, and says whether the input has now shown itself to be a document. */
  private isDocumentBy(piece: Piece, reader: DocumentReader): boolean {
    if (piece) this.pending.push(piece);
    if (typeof piece === "string") this.lead += this.blobs === 0 ? piece.slice(0, SLICE - this.lead.length) : "";
    else if (this.blobs === piece.streams.length && this.showsDocument(piece, reader)) return true;
    if (reader.size >= SLICE && !this.hasSeenHead) {
      this.hasSeenHead = true;
      if (!this.mayBeDocument(reader)) this.reader = undefined;
    }
    if (!this.reader || reader.size < UNDECIDED) return false;
    if (this.blobs > 1 && !this.options.joinRows) return true;
    this.isOneValue ||= this.unwraps(reader.head.slice(0, reader.head.lastIndexOf("\n") + 1 || SLICE));
    return !this.isOneValue;
  }

  /** Whether the first blob stands among other things, so that it can be given at once. */
  private showsDocument({ text, streams: [first] }: Passage, reader: DocumentReader): boolean {
    const end = this.lead.length + text.length;
    if (first.error || first.isInPrompt || first.offset === 0 || end >= SLICE || this.isOneValue) return false;
    const restOfLine = /^[^\r\n]{0,256}/.exec(reader.head.slice(end))?.[0] ?? "";
    return this.mayBeDocument(reader) && !this.unwraps(reader.head.slice(0, end + restOfLine.length));
  }

  /** Whether the start of the input could be that of one wrapped value. */
  private unwraps(start: string): boolean {
    const result = attempt(fromLatin1(start), this.options);
    return !(result instanceof JavaserError) || (result.partial instanceof Uint8Array && isHeaderAt(result.partial, 0));
  }

  /** Binary formats are none, although a separator or a colour may be a control character. */
  private mayBeDocument({ head, format }: DocumentReader): boolean {
    if (head.startsWith("\xac\xed\0\x05")) return isRawReply(fromLatin1(head), this.options);
    // MySQL writes a key of bytes as it is, but for its NULs.
    if (format instanceof Rows && format.options.hasWholeBlob && !head.includes("\0")) return true;
    // A cell may have any byte, once the text around it has shown a format.
    if (format && !(format instanceof Text) && isText(/^[^,;\t|\r\n]*/.exec(head)?.[0] ?? "")) return true;
    if (/^(\xef\xbf\xbd|\xac\xed ?\x05)/.test(head)) return false;
    // A long first blob has not come out of the reader yet, and neither has the text just before it.
    const start = head.slice(0, 400);
    const signature = findSignature(new TextWindow(start, true, {}), 0, start.length);
    const lead = start.slice(0, Math.max(this.lead.length, signature?.[0] ?? start.length));
    return (
      !/[\0-\x08\x0e-\x1a]/.test(lead) || (!lead.includes("\0") && decodeText(fromLatin1(lead), true) !== undefined)
    );
  }

  /** All of the input is here, and has been read both ways. */
  private *choose(input: Uint8Array): Generator<Piece> {
    if (this.reader && !this.mayBeDocument(this.reader)) this.reader = undefined;
    const { reader } = this;
    const whole = attempt(input, this.options);
    const blobs = reader ? streamsOf(this.pending) : [];
    const alone = whole instanceof JavaserError ? salvage(whole, blobs) : this.asOneValue(whole, blobs);
    if (alone) {
      yield lonePassage(alone);
      if (reader && alone.steps.length > 0 && input.at(-1) === 0x0a) yield "\n";
      return;
    }
    if (blobs.length === 0 && whole instanceof JavaserError) this.whyNone = whole;
    if (!reader) return;
    this.held = undefined;
    yield* this.pending.splice(0);
    this.endDocument(reader);
  }

  /** What `unwrap` found, unless the reader's blobs are to be trusted more, or say the same and keep the layout too. */
  private asOneValue(whole: Undone, blobs: StoredStream[]): StoredStream | undefined {
    const { bytes, layers, notes } = whole;
    const steps = formsOf(layers);
    const results = blobs.filter((blob) => !blob.isInPrompt);
    const found = concatBytes(results.map((blob) => blob.bytes));
    const agree = isSameStream(found, bytes);
    // The search of a text passes over a length before an escaped stream, and so could not bring it up to date.
    const hasLength = results.length === 1 && steps.includes("length-prefix");
    if (results.length === 0 || hasLength || this.isBetterWhole(whole, results, found.length, agree))
      return loneStream({ bytes, steps, layers, notes });
    if (!agree) return undefined;
    const [first] = results;
    if (results.length === 1) Object.assign(first, { isAlone: true, steps, fixedLength: undefined });
    if (this.options.isCopied) return undefined;
    this.pending = this.pending.map((piece) =>
      typeof piece !== "string" && piece.streams[0].isInPrompt ? piece.text : piece,
    );
    first.notes = first.isAlone ? notes : [...notes, ...first.notes];
    return undefined;
  }

  /** `unwrap` joins all lines. That is right where they are wrapped in a way that the reader does not follow. */
  private isBetterWhole({ bytes, layers }: Undone, blobs: StoredStream[], size: number, agree: boolean): boolean {
    const areJoined = this.options.joinRows && blobs.length > 1 && (agree || layers.length === 0);
    // A short line such as a score can be valid digits, which `unwrap` would read as one more item.
    const hasMore = bytes.length > size + (formsOf(layers).includes("listing") ? 0 : 4 * blobs.length);
    const mendsDamage =
      !layers.some(({ form, lost }) => lost && form !== "length-prefix") && blobs.some((blob) => blob.error);
    return (areJoined || hasMore || mendsDamage) && !measure(bytes, this.options).fault;
  }
}

/** After `unwrap` has failed: the stream that came out before the fault, unless the reader has more to say. */
function salvage(error: JavaserError, blobs: StoredStream[]): StoredStream | undefined {
  const [first] = blobs;
  if (blobs.length === 1 && first.error && first.line === 1 && first.offset <= 4) first.isAlone = true;
  const bytes = error.partial instanceof Uint8Array && isHeaderAt(error.partial, 0) ? error.partial : NO_BYTES;
  return blobs.length === 0 && bytes.length > 0 ? loneStream({ error, bytes }) : undefined;
}

/** `unwrap` does not keep the text of a value, so the value is written afresh, also if it stays. */
function lonePassage(stream: StoredStream): Passage {
  return {
    ...passageFor(stream),
    rewrite(replacer) {
      const { text = "", isJson } = replacer(stream) ?? {};
      return isJson ? withoutFormulas(text) : asWholeValue(text, stream.layers[0]?.form);
    },
  };
}
