// Lines of backslash escapes as one value. A space or a short row can be part of it or not, and only the stream can tell.

import { IOException } from "../io/errors.js";
import { fromLatin1 } from "../io/text-codes.js";
import type { ResolvedLimits } from "../protocol/limits.js";
import { compressionOf, decompress } from "./encodings/compression.js";
import type { Decoded } from "./encodings/encoding.js";
import { escapesOf, type Unescaped, undoEscapes } from "./encodings/escaped.js";
import { isHeaderAt, measure } from "./extent.js";
import { TextBuilder } from "./long-text.js";
import { contentLines, unquote } from "./pasted.js";
import { toUtf8 } from "./text.js";

const ROW_NUMBER = /^\d+\) /;

function joinedAndUndone(lines: string[]): Unescaped {
  const text = new TextBuilder();
  for (const line of lines) text.add(toUtf8(unquote(line).text));
  return undoEscapes(text.toString(), unquote(lines[0] ?? "").quote);
}

/** Whether bytes are all one stream in which no item ends at one of the `seams`, or all compressed data. */
function isWhole(bytes: Uint8Array, limits: ResolvedLimits, seams = new Set<number>()): boolean {
  const format = compressionOf(bytes);
  try {
    if (format) return decompress(bytes, format, limits).notes.length === 0;
  } catch (error) {
    if (error instanceof IOException) return false;
    throw error;
  }
  let endsAtSeam = false;
  const { fault } = measure(bytes, { limits }, false, (end) => {
    endsAtSeam ||= seams.has(end);
  });
  return !fault && !endsAtSeam;
}

/** Where the numbered rows start that could be values of their own, such as the name of a field. */
function seamsOf(lines: string[]): Set<number> {
  const seams = new Set<number>();
  let offset = 0;
  for (const line of lines) {
    if (offset > 0 && ROW_NUMBER.test(line) && !/^.?\\/.test(unquote(line).text)) seams.add(offset);
    offset += joinedAndUndone([line]).text.length;
  }
  return seams;
}

/** An escape that no dialect has is an error, with the bytes before it as `partial`. */
export function escapedLines(given: Iterable<string>, limits: ResolvedLimits): Decoded | undefined {
  const lines: string[] = [];
  for (const line of given) {
    if (line.includes("\ufffd") || (lines.length === 0 && !unquote(line).text.includes("\\"))) return undefined;
    lines.push(line);
  }
  const spelling = escapesOf(toUtf8(unquote(lines[0]).text.slice(0, 99)));
  const { text, error } = joinedAndUndone(lines);
  const bytes = fromLatin1(text);
  const seams = lines.some((line, index) => index > 0 && ROW_NUMBER.test(line)) ? seamsOf(lines) : undefined;
  if (seams?.size && !isWhole(bytes, limits, seams)) return undefined;
  if (error) throw error.keep(bytes);
  if (unquote(lines[lines.length - 1]).quote || !isHeaderAt(bytes, 0) || !text.endsWith(" "))
    return { bytes, spelling };
  // Without quotes, the stream's own last spaces look like those that pad a column.
  const { end } = measure(bytes, { limits });
  const isPadded = end > 0 && bytes.subarray(end).every((byte) => byte === 0x20);
  return { bytes: isPadded ? bytes.subarray(0, end) : bytes, spelling };
}

/**
 * Text that was folded at a fixed width, if it gives no whole stream without its indentation and borders. Its lines are
 * then taken as they are, since one may start with a space of the stream's.
 */
export function foldedEscapes(text: string, limits: ResolvedLimits): Uint8Array | undefined {
  if (!/^[^\n]*\\[^\n]*\n./s.test(text.slice(0, 10_000))) return undefined;
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  const [first] = lines;
  const isFolded = lines.length > 1 && lines.slice(0, -1).every((line) => line.length === first.length);
  if (!isFolded || text.includes("\ufffd") || unquote(first.trim()).quote) return undefined;
  const indent = first.search(/\S/);
  if (lines.some((line) => line.slice(0, indent).trim() !== "")) return undefined;
  const wholeBytes = (parts: string[]): Uint8Array | undefined => {
    const content = joinedAndUndone(parts);
    const bytes = fromLatin1(content.text);
    return !content.error && isWhole(bytes, limits) ? bytes : undefined;
  };
  return wholeBytes([...contentLines(text)])
    ? undefined
    : wholeBytes([lines.map((line) => line.slice(indent)).join("")]);
}
