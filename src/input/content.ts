// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { NO_BYTES } from "../io/arguments.js";
import { JavaserError } from "../io/errors.js";
import { toLatin1 } from "../io/text-codes.js";
import { StreamCorruptedException } from "../protocol/errors.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { compressionOf, startOfContent } from "./encodings/compression.js";
import type { InputForm, Layer } from "./encodings/encoding.js";
import { isHeaderAt, measure } from "./extent.js";
import { undoForms } from "./unwrap.js";

/** What the bytes of a blob hold. */
export interface Content {
  /** The stream, or what there is of it. */
  bytes: Uint8Array;
  /** The encodings that were undone to get it, outermost first. */
  layers: Layer[];
  /** What was passed over, as sentences. */
  notes: string[];
  /** The number of whole items. */
  items: number;
  /** How many bytes of the blob are whole items, or whole compressed data. */
  used: number;
  /** Why the stream is not whole. */
  error?: JavaserError;
}

/** A blob at its place in a text. */
export interface EncodedStream {
  start: number;
  end: number;
  /** The encodings of the text itself. `content` has those inside them. */
  layers: Layer[];
  content: Content;
  /** Forms that were undone before the layers, and that `dress` puts back. */
  steps?: InputForm[];
  /** Gives new text the escapes, line breaks or prefix that this one has. */
  dress?(text: string): string;
}

/** A stream, or one that was encoded twice or went through a conversion to text. */
const WRAPPED_STREAM = /^(\xac\xed\0\x05|rO0AB[XQ]|aced0005|\xc2\xac\xc3\xad\0|(\xef\xbf\xbd){2}\0\x05|\?\?\0\x05)/i;

/** Compressed data with fewer bytes than this has no room for a stream. */
const SHORTEST = { gzip: 14, zlib: 12 };

function ofStream(bytes: Uint8Array, options: StreamOptions, firstOnly = false): Content {
  const { items, end, fault } = measure(bytes, options, firstOnly);
  return { bytes, layers: [], notes: [], items, used: end, error: fault };
}

/** Whether bytes start as a blob does that is worth decoding whole. */
export function startsLikeBlob(bytes: Uint8Array): boolean {
  const format = compressionOf(bytes);
  if (format && bytes.length < SHORTEST[format]) return false;
  const start = format ? startOfContent(bytes, format) : bytes;
  // Cut before its first byte of content, gzip data with the plain header that Java writes may be a stream. Whole and
  // empty, it ends in a checksum and a length of zero.
  if (format === "gzip" && start.length === 0)
    return bytes.subarray(3, 8).every((byte) => byte === 0) && bytes.subarray(-8).some(Boolean);
  return WRAPPED_STREAM.test(toLatin1(start.subarray(0, 12)));
}

/** Undefined if the bytes are something other than a stream. With `firstOnly`, a second header ends the content. */
export function contentOf(blob: Uint8Array, options: StreamOptions, firstOnly = false): Content | undefined {
  if (isHeaderAt(blob, 0)) return ofStream(blob, options, firstOnly);
  const format = compressionOf(blob);
  // gzip data in Base64 twice over may hold anything, so it counts only if a stream comes out.
  const isDoubtful = toLatin1(blob.subarray(0, 4)) === "H4sI";
  if (!isDoubtful && !startsLikeBlob(blob)) return undefined;
  try {
    const { bytes, layers, notes, used = blob.length } = undoForms(blob, { limits: options.limits });
    return { ...ofStream(bytes, options), layers, notes, used };
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
    if (isDoubtful) return undefined;
    const bytes = error.partial instanceof Uint8Array && isHeaderAt(error.partial, 0) ? error.partial : NO_BYTES;
    return { ...lostContent(error), bytes, layers: format ? [{ form: format, spelling: {} }] : [] };
  }
}

/** The content of a blob of which nothing can be read. */
export function lostContent(error: JavaserError): Content {
  return { bytes: NO_BYTES, layers: [], notes: [], items: 0, used: 0, error };
}

export const DAMAGED_START =
  "This looks like a blob whose first characters were lost or changed. Copy or export it again.";

export function damagedHeader(advice: string): JavaserError {
  return new StreamCorruptedException("found a damaged stream header", { advice });
}

/** A blob of which only the cause of its damage can be told. */
export function damagedBlob(start: number, end: number, advice = DAMAGED_START): EncodedStream {
  return { start, end, layers: [], content: lostContent(damagedHeader(advice)) };
}

/** A stream with fewer bytes than this has too little in it to tell from text that mentions the header. */
const TELLING = 8;

/**
 * Tells a blob, whole or damaged, from text that merely starts like one, such as a hash or the sentence "streams start
 * with rO0AB". `fillsCell` says that quotes, separators or the ends of the line stand on both sides of it.
 */
export function isBlob({ bytes, items, error }: Content, fillsCell: boolean): boolean {
  if (!error) return items > 0 || fillsCell;
  if (!isHeaderAt(bytes, 0) || (error.offset ?? TELLING) >= TELLING) return true;
  if (fillsCell && bytes.length > 4 && (items > 0 || error.name === "EOFException")) return true;
  return /[\w.$]{7}/.test(toLatin1(bytes.subarray(4, 100)));
}
