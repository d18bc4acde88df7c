// The rows of MySQL's `INTO OUTFILE`, `mysqldump --tab` and `mysql --batch`, which `LOAD DATA` reads.

import { bareCell, type Cell, quotedCell, type Syntax } from "./format.js";
import { mysqlEscapes } from "./mysql.js";
import { quoted } from "./quoting.js";
import { endOfEscapedCell, literally, type RowSyntax, readRow } from "./row-syntax.js";
import { TextWindow } from "./window.js";

/** MySQL never writes these, and COPY does. */
const COPY_LETTERS: Record<string, string> = { "\\f": "\f", "\\v": "\v" };

/** What `OPTIONALLY ENCLOSED BY` leaves without quotes. */
const NO_STRING = /^([\d.:eE +-]*|\\N|NULL)$/;

/** `enclosure` is the quote of `ENCLOSED BY`, if any. With `hasReturns`, a line ends at CRLF and not at a line feed alone. */
function outfile(separator: string, enclosure: string, hasReturns: boolean): RowSyntax {
  const lineEnd = hasReturns ? "\r" : "\n";
  const plain = new RegExp(String.raw`[^\\${literally(lineEnd)}${literally(separator)}]*`, "y");
  const enclosed = new RegExp(String.raw`[^\\${literally(lineEnd)}${literally(enclosure)}]*`, "y");
  const syntax: Syntax = { cellAt };
  const quotingUpTo = (stop: string): Cell["quoting"] => {
    const forJson = { ...mysqlEscapes(), special: new RegExp(String.raw`[\\${literally(stop)}]`, "g") };
    const escapes = mysqlEscapes(stop);
    const undo = (sequence: string): string => COPY_LETTERS[sequence] ?? escapes.undo(sequence);
    return { ...escapes, undo, quoteJson: (json) => quoted(json, forJson) };
  };
  const [inQuotes, withoutQuotes] = [quotingUpTo(enclosure), quotingUpTo(separator)];

  function cellAt(window: TextWindow, start: number): Cell {
    const { text } = window;
    window.need(start + 1);
    const to = text[start] === enclosure ? endOfEscapedCell(window, enclosed, start + 1) : -1;
    window.need(to + 2);
    if (text[to] === enclosure && [separator, lineEnd, undefined].includes(text[to + 1]))
      return quotedCell(start, to + 1, syntax, inQuotes);
    return bareCell(start, endOfEscapedCell(window, plain, start), syntax, withoutQuotes);
  }

  return { name: "mysql-outfile", hasEscapes: true, separator, cellAt };
}

/** Whether the strings of a sample are all in these quotes. Its last row may be cut anywhere. */
function isEnclosed(sample: string, syntax: RowSyntax, enclosure: string): boolean {
  const window = new TextWindow(sample, true, {});
  let isUsed = false;
  for (let at = 0; at < sample.length; ) {
    const { cells, end } = readRow(window, at, syntax);
    for (const { start, from, to } of cells) {
      const isOpen = end === sample.length && from === start && sample[start] === enclosure;
      if (isOpen && (isUsed || !sample.endsWith("\n"))) return true;
      if (from === start && !NO_STRING.test(sample.slice(from, to))) return isUsed && to === sample.length;
      isUsed ||= from > start;
    }
    at = end;
  }
  return isUsed;
}

/** `sample` is some rows, which show whether cells are enclosed and how lines end. */
export function mysqlOutfile(separator: string, sample: string): RowSyntax {
  const withoutEscapes = sample.replace(/\\./gs, "-");
  // With LF alone, a last cell may happen to end in a carriage return, but hardly in several rows and in no other place.
  const hasReturns = /\r\n$|\r\n[^\r]*\r\n/.test(withoutEscapes) && !/\r[^\n]/.test(withoutEscapes);
  const enclosure = ['"', "'"].find((quote) => isEnclosed(sample, outfile(separator, quote, hasReturns), quote));
  return outfile(separator, enclosure ?? "", hasReturns);
}

/**
 * For rows that have escapes, and no sign of which database wrote them. This reads all that COPY writes too, and writes
 * text as both of them read it.
 */
export function escapedRows(separator: string): RowSyntax {
  return outfile(separator, "", false);
}
