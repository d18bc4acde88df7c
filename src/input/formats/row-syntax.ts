// What the formats with a record on each line have in common.

import type { Dialect } from "./dialect-choice.js";
import { type Cell, type DocumentRecord, valueOfCell } from "./format.js";
import type { TextWindow } from "./window.js";

export interface RowSyntax extends Dialect {
  separator: string;
  /** The cell that starts at `at`. A separator, a line break or the end of the document follows it. */
  cellAt(window: TextWindow, at: number): Cell;
}

/** A character as a part of a pattern. */
export function literally(char: string): string {
  return char && `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** Where a cell ends in which a backslash escapes the next character. `plain` matches a run of all but stops and backslashes. */
export function endOfEscapedCell(window: TextWindow, plain: RegExp, from: number): number {
  let at = window.skip(plain, from);
  while (window.text[at] === "\\") at = window.skip(plain, Math.min(at + 2, window.text.length));
  return at;
}

/** The column that says whose a row is, or -1. */
export function keyColumn(names: string[]): number {
  const plain = names.map((name) =>
    name
      .trim()
      .replace(/^["`[]|["`\]]$/g, "")
      .toLowerCase(),
  );
  return plain.includes("id") ? plain.indexOf("id") : plain.indexOf("key");
}

/** The row's key is in column `keyIndex`, or else in its first cell without a stream. It is cut after `mostCells`. */
export function readRow(
  window: TextWindow,
  at: number,
  syntax: RowSyntax,
  keyIndex = -1,
  mostCells = Infinity,
): DocumentRecord {
  const { text } = window;
  const cells: Cell[] = [];
  let end = at - 1;
  do {
    const cell = syntax.cellAt(window, end + 1);
    cell.column = cells.length;
    cells.push(cell);
    end = cell.end;
  } while (text[end] === syntax.separator && cells.length < mostCells);
  const keyOf = (): string | undefined => {
    const cell = cells[keyIndex] ?? cells.find(({ hasStream }) => !hasStream);
    const isNull = cell && text.slice(cell.start, cell.end) === "\\N";
    return cell && !isNull ? valueOfCell(text, cell) : undefined;
  };
  return { end: window.passLineBreak(end), cells, keyOf };
}
