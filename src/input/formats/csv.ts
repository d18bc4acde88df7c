// RFC 4180 with any separator, and TSV.

import { joinText } from "../long-text.js";
import { bareCell, type Cell, type Syntax } from "./format.js";
import { doubled, quoted, withoutFormulas } from "./quoting.js";
import { literally, type RowSyntax } from "./row-syntax.js";
import { blobsBetween } from "./text/signatures.js";
import type { TextWindow } from "./window.js";

const QUOTING = doubled('"');
const SPACES = / */y;

/** No line of wrapped digits is longer. */
const WIDEST = 200;

export function inCsvCell(value: string): string {
  return joinText('"', quoted(value, QUOTING), '"');
}

/** With tabs, cells get quotes only if `isStrict`, since many readers of TSV know none. */
export function csv(separator: string, approve?: Syntax["approve"], isStrict = false): RowSyntax {
  const isTsv = separator === "\t";
  const bare = new RegExp(`[^\\r\\n${literally(separator)}]*`, "y");
  const plain = new RegExp(String.raw`(\\x)?[\w+/=.@ ${separator === ":" ? "" : ":"}-]*`, "y");
  const endsCell = (char = "\n"): boolean => char === separator || char === "\n" || char === "\r";

  const inQuotes: Syntax = { cellAt: strictCellAt, write: inCsvCell, approve };
  // Some readers of TSV take a cell that starts with a quote for a quoted one, and others do not, so it gets a space.
  const inTsv: Syntax = {
    ...inQuotes,
    spellJson: (json) => joinText(json[0] === '"' ? " " : "", withoutFormulas(json)),
    write: (value) => (/^"|[\t\r\n]/.test(value) ? inCsvCell(value) : value),
  };
  const withoutQuotes = isTsv && !isStrict ? inTsv : { ...inQuotes, rewritesForJson: true };
  const overflowing: Syntax = { ...withoutQuotes, cellAt: undefined, isUnmarked: true };

  /** A quote that is not closed at the end of a cell is taken as it is. */
  function strictCellAt(window: TextWindow, start: number): Cell {
    const { text } = window;
    const opening = isTsv ? start : window.skip(SPACES, start);
    const to = text[opening] === '"' ? window.closingQuote('"', opening + 1, "doubled") : -1;
    const end = to < 0 ? -1 : window.skip(SPACES, to + 1);
    if (to >= 0 && endsCell(text[end]))
      return { start, end, from: opening + 1, to, quoting: QUOTING, syntax: inQuotes };
    return bareCell(start, window.skip(bare, start), withoutQuotes);
  }

  /** `psql -A` and `sqlite3` quote nothing, so a blob of theirs may have separators and line breaks in it. */
  function cellAt(window: TextWindow, start: number): Cell {
    const { text } = window;
    const plainEnd = window.skip(plain, start);
    const isPlain = text[plainEnd] === separator || (endsCell(text[plainEnd]) && plainEnd - start > WIDEST);
    if (isPlain) return bareCell(start, plainEnd, withoutQuotes);
    const cell = strictCellAt(window, start);
    if (cell.quoting) return cell;
    let { end } = cell;
    for (const blob of blobsBetween(window, start, () => end))
      if (blob.end > end && !blob.content.error) end = window.skip(bare, blob.end);
    return end > cell.end ? bareCell(start, end, overflowing) : cell;
  }

  return { name: "csv", hasEscapes: false, separator, cellAt };
}
