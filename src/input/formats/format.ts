// A document is records, a record has cells, and a cell may hold streams. A format knows where records and cells end,
// undoes its own quoting, and quotes a new cell. All text has one character for each byte.

import type { EncodedStream } from "../content.js";
import { type Quoting, unquoted } from "./quoting.js";
import { TextWindow } from "./window.js";

/** Reads one document. It keeps what later records need of earlier ones, such as the names of the columns. */
export interface Format {
  /** The record that starts at `at`. If the text ends too soon, it throws `STARVED` and is called again with more. */
  read(window: TextWindow, at: number): DocumentRecord;
  /** The characters that JSON must not have if it stands between the cells, as in a comment. */
  readonly unsafe?: RegExp;
}

export interface DocumentRecord {
  end: number;
  cells: Cell[];
  /** What sets its columns apart from those of other records, such as the name of its table. */
  table?: string;
  /** Whose a cell is. It is asked once all cells know whether they have a stream. */
  keyOf?(cell: Cell, index: number): string | undefined;
}

export interface Cell {
  /** All of it, with its quotes and marks. */
  start: number;
  end: number;
  /** The text of its value. */
  from: number;
  to: number;
  quoting?: Quoting;
  syntax: Syntax;
  column?: string | number;
  /** Set where only the stream itself showed where the cell ends. */
  found?: EncodedStream;
  isInPrompt?: boolean;
  hasStream?: boolean;
}

/** How one kind of cell is written. Without `write` and `placeJson`, new text just takes the place of the blob. */
export interface Syntax {
  /** Reads such a cell, so that a new one can be checked. */
  cellAt?(window: TextWindow, at: number): Cell | undefined;
  /** A whole new cell. It is for JSON in place of a value that is one blob, and for a value that the old cell cannot hold. */
  write?(value: string): string;
  /** Whether JSON needs a whole new cell even where it replaces only a part of the value. */
  rewritesForJson?: boolean;
  /** The same JSON, spelled as the value of a whole cell must be. */
  spellJson?(json: string): string;
  /** What stands for a cell that is one blob, where JSON need not be inside a cell. */
  placeJson?(json: string): string;
  /** Characters that JSON must not have here. They are written as `\uXXXX`, so they must be ones that it has only in strings. */
  unsafe?: RegExp;
  /** Whether a raw stream must keep its length, since nothing in the format says where it ends. */
  isUnmarked?: boolean;
  /** Throws if this text must not be written here. */
  approve?(text: string, isJson?: boolean): void;
}

/** A cell whose value is all of its text. */
export function bareCell(start: number, end: number, syntax: Syntax, quoting?: Quoting): Cell {
  return { start, end, from: start, to: end, quoting, syntax };
}

/** A cell with one character of quotes on each side. */
export function quotedCell(start: number, end: number, syntax: Syntax, quoting?: Quoting): Cell {
  return { start, end, from: start + 1, to: end - 1, quoting, syntax };
}

export function valueOfCell(text: string, { from, to, quoting }: Cell): string {
  return quoting ? unquoted(text.slice(from, to), quoting) : text.slice(from, to);
}

/** Whether `text` is exactly one cell, and has this value. */
export function readsBackAs(value: string, text: string, { cellAt }: Syntax): boolean {
  if (!cellAt) return true;
  const cell = cellAt(new TextWindow(text, true, {}), 0);
  return cell?.end === text.length && valueOfCell(text, cell) === value;
}
