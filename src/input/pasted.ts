// One value as people paste it: among the borders, titles and prompts of a client, and in the quotes of a language.

import { fromLatin1, toLatin1 } from "../io/text-codes.js";
import { DEFAULT_LIMITS } from "../protocol/limits.js";
import { base64 } from "./encodings/base64.js";
import { byteList } from "./encodings/byte-list.js";
import { undoEscapes } from "./encodings/escaped.js";
import { hexBytes } from "./encodings/hex.js";
import { TextBuilder } from "./long-text.js";

/** A client may print a command and a column title above the value. */
export const MOST_TITLE_LINES = 3;

/** Lines that database clients and editors put around a value: rules, row counts and code fences. */
const DECORATION =
  /^(\+?-{3}[-+ |]*|-\[ RECORD .*|\*{3}.*|\(\d+ rows?( affected)?\)|\d+ rows? (in set|selected).*|```\w*)$/;

/** The lines that have content, without the borders of a table. */
export function* contentLines(text: string): Generator<string> {
  for (const [raw] of text.matchAll(/[^\r\n]+/g)) {
    const line = raw.trim();
    if (line === "" || (line.length < 100_000 && DECORATION.test(line))) continue;
    yield line.startsWith("| ") && line.endsWith(" |") ? line.slice(2, -2).trim() : raw.trimStart();
  }
}

/** A line without a row number or column name before it, and without its quotes. `quote` is the one removed, if any. */
export function unquote(line: string): { text: string; quote: string } {
  const text = line.slice(/^(\d+\) |\w{1,63} +\| |\w{1,63}: (?=0x)|)/.exec(line)?.[0].length);
  const opening = /^(?:bytearray\(|HEXTORAW\(|UNHEX\()?[bBxXE]?(["'\p{Pi}])/iu.exec(text.slice(0, 20));
  if (!opening) return { text, quote: "" };
  const trimmed = text.trimEnd();
  const after = /(::bytea)?[,;]?$/i.exec(trimmed.slice(-8))?.[0].length ?? 0;
  const end = trimmed.length - after - (opening[0].includes("(") ? 2 : 1);
  if (end < opening[0].length || !/["'\p{Pf}]/u.test(trimmed[end])) return { text, quote: "" };
  return { text: trimmed.slice(opening[0].length, end), quote: opening[1] };
}

/** Joins lines without their quotes, and takes off those around all of them. */
export function joinLines(lines: Iterable<string>): string {
  const long = new TextBuilder();
  let wide = "";
  for (const line of lines) {
    const { text } = unquote(line);
    const lineBreak = long.length + wide.length > 0 ? "\n" : "";
    if (wide || /[^\0-\xff]/.test(text)) wide += lineBreak + text;
    else for (const part of [lineBreak, text]) long.add(part);
  }
  return unquote(wide ? long + wide : long.toString()).text;
}

/** Whether a line starts as a client's prompt does, so that it is a command and not a result. */
export function isPrompt(line: string): boolean {
  return /^(\$|[\w.-]+(:\d+(\[\d+\])?>|=[#>]|>)|\w+ \[.*?\]>) /.test(line.slice(0, 200));
}

/** What the first characters of a text give in each encoding. Lost characters shift the rest, so each alignment is tried. */
export function decodedStarts(line: string): string[] {
  const text = line.slice(0, 400);
  const start = text.replace(/^["']?(\\+x|0x)(?=\w{8})/, "");
  const shifted = [0, 1, 2, 3].map((shift) => start.slice(shift));
  return [
    fromLatin1(undoEscapes(text).text),
    byteList.decode(text, DEFAULT_LIMITS)?.bytes,
    ...shifted.map((digits) => hexBytes(digits.slice(0, digits.length & ~1))),
    ...shifted.map((digits) => base64.decode(digits, DEFAULT_LIMITS)?.bytes),
  ].flatMap((bytes) => (bytes ? toLatin1(bytes) : []));
}

/** A class name, a field or a string, after its length. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
const STREAM_CONTENT = /[rtL]\0[\x01-\x7f][ -~]/;

/** No title of a column is as long as this without a space. */
const LONGEST_WORD = 80;

/** Whether a line that is no stream was probably one before its start was lost or changed. */
export function looksLikeDamagedBlob(line: string): boolean {
  const { text } = unquote(line.slice(0, 400).trim());
  const start = text.replace(/^["']?(\\+x|0x)(?=\w{8})/, "");
  if (start.length > LONGEST_WORD && /^[\w+/=-]+$/.test(start) && /\d/.test(start) && /[^\da-f]/i.test(start))
    return true;
  return decodedStarts(text).some((bytes) => STREAM_CONTENT.test(bytes));
}
