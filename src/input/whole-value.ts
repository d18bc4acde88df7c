// A value that is one blob and nothing else: a cell of a document, or a string or `byte[]` inside a stream.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { JavaserError } from "../io/errors.js";
import { fromLatin1 } from "../io/text-codes.js";
import { DEFAULT_LIMITS } from "../protocol/limits.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { contentOf, type EncodedStream, isBlob, lostContent } from "./content.js";
import { isText } from "./diagnose.js";
import { base64 } from "./encodings/base64.js";
import type { DigitEncoding, Layer } from "./encodings/encoding.js";
import { escaped, escapesOf } from "./encodings/escaped.js";
import { hex } from "./encodings/hex.js";
import { latin1AsUtf8 } from "./encodings/latin1-as-utf8.js";
import { prefixLike, statesLength } from "./encodings/length-prefix.js";
import { letters } from "./encodings/letters.js";
import { findHeader, isHeaderAt } from "./extent.js";
import { decodedStarts } from "./pasted.js";

// How a stream, gzip data and zlib data start in each encoding.
export const RAW_START = /^(\xac\xed\0\x05|\x1f\x8b\x08|x[\x01^\x9c\xda])/;
const WIDENED_START = /^(\xc2\xac\xc3\xad\0\x05|\x1f\xc2\x8b\x08|x\xc2\x9c|x\xc3\x9a)/;
const ESCAPED_START = /^(\\xac\\xed|\\x1f\\x8b|x\\x(9c|da)|\\254\\355|(\\0?37|\x1f)\\213|x\\(234|332))/i;
const ESCAPED_PREFIX = /^(?=.{0,3}\\(x00|000)).{1,40}?(\\xac\\xed|\\254\\355)/is;
const DIGITS_START = /^(?:(rO0AB|H4sI|e[AFJN])|(aced0005|ACED0005|1[fF]8[bB]08|78)|kmonaaaf|bpilai)/;

/** What stands before digits only to say which they are. */
export const DIGITS_MARK = /(\\+x|0x|data:[\w/.+-]*;base64,)/i;
const BEFORE_DIGITS = new RegExp(String.raw`^\s*${DIGITS_MARK.source}?`, "i");

/** The encoding in which a text starts as a blob does, if it is one of digits. */
export function digitsOf(text: string): DigitEncoding | undefined {
  const start = DIGITS_START.exec(text);
  return !start ? undefined : start[1] ? base64 : start[2] ? hex : letters;
}

/** Only a sound stream counts. With `mayBeWrapped`, its digits may have line breaks and spaces between them. */
export function wholeDigits(value: string, options: StreamOptions, mayBeWrapped: boolean): EncodedStream | undefined {
  const start = BEFORE_DIGITS.exec(value)?.[0].length ?? 0;
  const text = value.slice(start).trimEnd();
  const encoding = digitsOf(text);
  if (!encoding || (!mayBeWrapped && (text.includes("\n") || text.includes(" ")))) return undefined;
  // What follows padding or a sign may be other text, which the search can tell.
  const padding = text.indexOf("=");
  if (encoding === hex ? /[:x-]/.test(text) : padding >= 0 && padding < text.length - 2) return undefined;
  const { bytes, spelling = {} } = encoding.decode(text, DEFAULT_LIMITS) ?? {};
  const content = bytes && contentOf(bytes, options);
  if (!content || content.error || content.items === 0) return undefined;
  if (spelling.isPadded === false && encoding.decodeDigits(text.slice(-(text.length % 4))).isCut && !mayBeWrapped)
    return undefined;
  return { start, end: start + text.length, layers: [{ form: encoding.form, spelling }], content };
}

function filling(value: string, bytes: Uint8Array, layers: Layer[], options: StreamOptions): EncodedStream | undefined {
  const content = contentOf(bytes, options);
  return content && isBlob(content, true) ? { start: 0, end: value.length, layers, content } : undefined;
}

function wholeEscaped(value: string, options: StreamOptions): EncodedStream | undefined {
  const layers: Layer[] = [{ form: "escaped", spelling: escapesOf(value) }];
  try {
    const bytes = escaped.decode(value, DEFAULT_LIMITS)?.bytes ?? new Uint8Array();
    const skipped = Math.max(0, ESCAPED_START.test(value) ? 0 : findHeader(bytes));
    if (skipped > 0) layers[0].prefix = prefixLike(bytes.slice(0, skipped), bytes.length - skipped);
    const found = filling(value, bytes.subarray(skipped), layers, options);
    if (skipped > 0 && found?.content.error) return undefined;
    // After a whole stream, a space starts the rest of a sentence.
    return found?.content.error && found.content.items > 0 && bytes[found.content.used] === 0x20 ? undefined : found;
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
    const bytes = error.partial instanceof Uint8Array && isHeaderAt(error.partial, 0) ? error.partial : undefined;
    return bytes && { start: 0, end: value.length, layers, content: { ...lostContent(error), bytes } };
  }
}

const TEXT_BEFORE_COMPRESSED = /^[ -~]{1,256}?(?=\x1f\x8b\x08|x[\x9c\xda])/;

/** A raw stream that ends the value, after a text such as `cache::` or after its length. */
function afterPrefix(value: string, options: StreamOptions): EncodedStream | undefined {
  const start = TEXT_BEFORE_COMPRESSED.exec(value)?.[0].length ?? value.indexOf("\xac\xed\0\x05");
  const content = start > 0 ? contentOf(fromLatin1(value.slice(start)), options) : undefined;
  // If other bytes follow a plain stream, the search decides whether they are text.
  const isFollowed = content?.layers.length === 0 && content.error?.offset === content.used;
  if (!content || isFollowed || !isBlob(content, false)) return undefined;
  const [before, end] = [value.slice(0, start), value.length];
  if (isText(before) && !statesLength(before, end - start)) return { start, end, layers: [], content };
  const prefix = prefixLike(fromLatin1(before), end - start);
  return { start: 0, end, layers: [], content, dress: (text) => String.fromCharCode(...prefix(text.length)) + text };
}

/** The blob that a value is. Its text is then exactly known, so nothing is guessed about where it ends. */
export function wholeValue(value: string, options: StreamOptions): EncodedStream | undefined {
  if (RAW_START.test(value)) return filling(value, fromLatin1(value), [], options);
  if (ESCAPED_START.test(value) || ESCAPED_PREFIX.test(value)) return wholeEscaped(value, options);
  if (!WIDENED_START.test(value)) return wholeDigits(value, options, false) ?? afterPrefix(value, options);
  const [{ bytes, spelling = {} } = { bytes: undefined }] = latin1AsUtf8.decode(fromLatin1(value), DEFAULT_LIMITS);
  return bytes && filling(value, bytes, [{ form: "latin1-as-utf8", spelling }], options);
}

/** The name of a class or of its last field after its length, or a string right after what is left of a header. */
const STREAM_CONTENT =
  /[sux~]r\0[\x03-\xff][\w$[][\w$.;[]{2}|[B-Z]\0[\x01-\x3f][a-z]\w+x[pr]|^[\0\x05\xac\xed][\0-\xff]{0,4}t\0[\x01-\xff][ -~]/;

/** Whether a value that has no stream header is the rest of a stream. Random bytes hardly ever pass for one. */
export function hasLostHeader(value: string): boolean {
  const start = value.slice(0, 400);
  if (STREAM_CONTENT.test(start)) return true;
  return (
    /^\S{0,3}[\w+/-]{16}|\\(x00|0)|^\W?-?\d+,/.test(start) &&
    decodedStarts(start).some((bytes) => STREAM_CONTENT.test(bytes))
  );
}
