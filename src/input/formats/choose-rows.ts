// Whether a document is rows, and what separates their cells. Each separator is tried on the row of the first blob.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: Hive and others separate cells with control characters

import { wholeDigits, wholeValue } from "../whole-value.js";
import { csv } from "./csv.js";
import type { DocumentStart } from "./document-start.js";
import { type Cell, valueOfCell } from "./format.js";
import { escapedRows, mysqlOutfile } from "./mysql-outfile.js";
import type { DocumentFormat } from "./names.js";
import { type RowSyntax, readRow } from "./row-syntax.js";
import { type RowOptions, SAMPLE } from "./rows.js";
import { markAtEnd } from "./text/wrappers.js";

/** The separators that are tried without a header line to name one. */
const SEPARATORS = "\t,;|^~\x01\x1f";
const NAME = String.raw`(?:"[^"\r\n]*"|[A-Za-z_#\x80-\xff][\w\x80-\xff .()-]*)`;
export const CSV_HEADER = new RegExp(
  String.raw`^(?:sep=(.)|${NAME}?([^\w\x80-\xff\r\n "'.()=/<>{[-]) ?${NAME}(?:\2 ?${NAME}?)*)[\r\n]`,
);

/** Escapes that MySQL writes into rows, and that logs hardly ever have. */
const MYSQL_ESCAPE = /\\0[^\d]|\\[\n\t,;|]|[\x80-\xff][\0-\x08]|\r\\$/;

/** How a blob starts if it is all of a row of `COPY` or of MySQL. */
const ESCAPED_BLOB = /^(\\\\x[\da-f]{8}|\\\\254|\xac\xed\\0|\x1f\x8b\x08\\0|[\w+/]{60,76}((\\r)?\\n[\w+/]|\r?\\\n))/;

/** Without a blob, so many rows must be alike. */
const FIRST_ROWS = 5;
/** With a wrong separator, a large raw blob falls into any number of cells. */
const MOST_CELLS = 2000;

/** The start of the document, read with one separator and one syntax. */
interface Trial {
  syntax: RowSyntax;
  hasHeader: boolean;
  /** The number of cells in the row of the first blob that are a sound blob and nothing else. */
  blobs: number;
  cells: Cell[];
  /** Whether the first rows have as many cells as that one. */
  isRegular: boolean;
}

function tryRows({ window, at, blob, head }: DocumentStart, syntax: RowSyntax, hasHeader: boolean): Trial {
  const { text, options } = window;
  const counts: number[] = [];
  let cells: Cell[] = [];
  for (let end = at; blob ? end <= blob.start : counts.length < FIRST_ROWS && end < text.length; ) {
    ({ cells, end } = readRow(window, end, syntax, -1, MOST_CELLS));
    if (counts.length < FIRST_ROWS) counts.push(cells.length);
  }
  const isBlob = (cell: Cell): boolean => {
    const value = valueOfCell(text, cell);
    const found = wholeValue(value, options) ?? wholeDigits(value, options, true);
    return (
      found !== undefined &&
      !found.content.error &&
      !/\w/.test(value.slice(0, found.start - markAtEnd(value.slice(0, found.start)).length))
    );
  };
  const blobs = blob ? cells.filter(isBlob).length : 0;
  const isRegular =
    cells.length > 1 && counts.slice(head.startsWith("sep=") ? 1 : 0).every((count) => count === cells.length);
  return { syntax, hasHeader, blobs, cells, isRegular };
}

/** A log or a table may have separators too, and a blob between two of them. */
function isOtherText(
  { window, blob, head, before, after }: DocumentStart,
  { syntax: { separator, hasEscapes }, cells, hasHeader }: Trial,
): boolean {
  const isPadded =
    /(^|[^\\])\| +(\\x|0x)?$/.test(before) || /^( +|\+)\|/.test(after) || (!blob && head.includes(" | "));
  if (separator === "|" && isPadded) return true;
  // In a row of COPY, the commas of an array are inside one cell.
  if (separator === "," && /^[^,]*\t\{/.test(before)) return true;
  if (hasHeader || hasEscapes || separator === "\t") return false;
  const bare = cells.filter(({ quoting }) => !quoting);
  const earlier = bare.map(({ start, end }) => window.text.slice(start, Math.min(end, blob?.start ?? end)));
  const isInList = earlier.some((cell) => /[[({:|]/.test(cell)) && /, (0x)?$/.test(before);
  // JSON has commas of its own. With another separator, it may be a whole cell.
  const json = separator === "," ? /[{[]"/ : /^[^{[].*[{[]"/;
  return isInList || earlier.some((cell) => json.test(cell) || /^\s*"|^\d+:\d\d.*\s.*[[({]/.test(cell));
}

/** Whether the first blob starts a cell, or is inside a quoted one. */
function isInCell({ blob, before, after }: DocumentStart, { syntax: { separator }, cells }: Trial): boolean {
  if (!blob) return false;
  const isAround = ({ start, from, end }: Cell): boolean => from > start && start < blob.start && blob.start < end;
  if (cells.length > 1 && cells.some(isAround)) return true;
  const opening = before.slice(0, before.length - markAtEnd(before).length).replace(/ ?"?$/, "");
  const closing = after.replace(/^"? */, "")[0];
  const endsCell = blob.content.error !== undefined || closing === undefined || closing === separator;
  return opening === "" ? closing === separator : opening.endsWith(separator) && endsCell;
}

/** Whether rows with the same number of cells are a sign. A log has such lines too, with commas. */
function areRowsAlike({ window, blob, lead }: DocumentStart, { syntax, cells, isRegular }: Trial): boolean {
  const texts = cells.map(({ start, end }) => window.text.slice(start, end));
  if (!isRegular || (texts[0] === "" && !lead.includes("\t\\N"))) return false;
  if (syntax.separator === "\t") return true;
  const hasEscapedSeparator = syntax.hasEscapes && texts.some((text) => text.includes(`\\${syntax.separator}`));
  return hasEscapedSeparator || /^\d+$/.test(texts[0]) || (!blob && !texts[0].includes(" "));
}

/** How much speaks for a trial, which is 0 if too little does. Cells that are sound blobs count most. */
function weightOf(start: DocumentStart, trial: Trial): number {
  const { cells, blobs, hasHeader, isRegular } = trial;
  const signs =
    4 * Number(hasHeader && isRegular) + 2 * Number(isInCell(start, trial)) + Number(areRowsAlike(start, trial));
  return (cells.length > 1 ? 16 : 8) * blobs + signs;
}

/** Some rows around the first blob, if its line has MySQL's escapes. */
function mysqlSample({ window, at, blob, before }: DocumentStart, line: string): string | undefined {
  if (!blob || blob.layers.length === 0 || !MYSQL_ESCAPE.test(line)) return undefined;
  const from = blob.start - at < SAMPLE / 2 ? at : blob.start - before.length;
  window.need(from + SAMPLE);
  return window.text.slice(from, from + SAMPLE);
}

function trialsOf(start: DocumentStart, line: string, sample: string | undefined): Trial[] {
  const { head, blob, lead, before } = start;
  const header = CSV_HEADER.exec(head);
  // "name: value" is YAML, and "a | b" the title of a table.
  const named = header && !/: | \| /.test(header[0]) ? (header[1] ?? header[2]) : undefined;
  // Without quotes, MySQL escapes its separator wherever a value has it. That may be any sign.
  const escaped = sample?.replaceAll("\\\\", "").match(/(?<=\\)[^\w\n\r"']/)?.[0];
  const adjacent = sample === undefined ? undefined : /[!-/:-@]$/.exec(before.replace(/["']$/, ""))?.[0];
  const isInQuotes = lead.split('"').length % 2 === 0;
  const mayBeUsed = (separator: string): boolean =>
    isInQuotes || [line, lead, sample ?? ""].some((text) => text.includes(separator));
  const separators = new Set([
    escaped ?? named ?? "\t",
    named ?? "\t",
    ...[...SEPARATORS].filter(mayBeUsed),
    adjacent ?? "\t",
  ]);
  return [...separators].flatMap((separator) => {
    const syntaxes = [csv(separator)];
    if (blob && line.includes("\\")) syntaxes.push(sample ? mysqlOutfile(separator, sample) : escapedRows(separator));
    return syntaxes.map((syntax) => tryRows(start, syntax, separator === named));
  });
}

export function rowsOf(start: DocumentStart): RowOptions | undefined {
  const { window, blob, lead, before, after } = start;
  const line = blob ? window.text.slice(blob.start - before.length, window.endOfLine(blob.end) + 1) : lead;
  const sample = mysqlSample(start, line);
  const isMysql = sample !== undefined;
  const trials = trialsOf(start, line, sample).filter((each) => !isOtherText(start, each));
  // Without a sound blob to judge by, escapes count only if they are MySQL's.
  const counts = ({ blobs, cells, syntax }: Trial): boolean =>
    blobs > 0 ? cells.length > 1 || isMysql : syntax.hasEscapes === isMysql;
  const weights = trials.map((each) => (counts(each) ? weightOf(start, each) : 0));
  const best = trials[weights.indexOf(Math.max(1, ...weights))];
  if (best) {
    const { syntax, hasHeader, blobs } = best;
    return {
      separator: syntax.separator,
      hasHeader,
      hasWholeBlob: blobs > 0,
      syntax: syntax.hasEscapes ? syntax : undefined,
    };
  }
  // One column shows itself only by its escapes, or by quotes that are around more than the blob.
  if (after.replace(/^\\n/, "") === "" && /^(\\\\x)?$/.test(before) && ESCAPED_BLOB.test(line))
    return { separator: "\t", syntax: escapedRows("\t") };
  if (lead.startsWith("\\N\n") && before + after === "") return { separator: "\t" };
  const [cell] = blob && before.startsWith('"') ? tryRows(start, csv(","), false).cells : [];
  const hasMore = before.length > 3 || !after.startsWith('"');
  return cell?.quoting && hasMore && blob?.layers[0]?.form !== "escaped" ? { separator: "," } : undefined;
}

/** For rows whose format the user has named, when no blob shows their separator. */
export function likelySeparator(head: string, name: DocumentFormat): string {
  const line = head.replace(/\\.|"[^"]*"/gs, "").split("\n")[0];
  return [...SEPARATORS].find((separator) => line.includes(separator)) ?? (name === "csv" ? "," : "\t");
}
