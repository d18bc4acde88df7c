// Finds the cells that have streams, in record after record of one document, and in the documents inside its cells.

import { damagedBlob, type EncodedStream } from "./content.js";
import { formatInCell } from "./formats/choose.js";
import { bareCell, type Cell, type DocumentRecord, type Format, type Syntax, valueOfCell } from "./formats/format.js";
import { findSignature, hasSignature } from "./formats/text/signatures.js";
import { Text } from "./formats/text/text.js";
import { TextWindow } from "./formats/window.js";
import { cannotQuote, isFilledBy, StreamCell } from "./stream-cell.js";
import { hasLostHeader, wholeDigits, wholeValue } from "./whole-value.js";

/** A value that is nested deeper than this is searched as plain text. */
const MOST_DEPTH = 4;
/** No blob has fewer characters. */
const SHORTEST = 3;
const MOST_COLUMNS = 1000;
const LOOK_AHEAD = 512;

/** What may hide a stream from a search of the record's own text: raw bytes, or the escapes of JSON and XML for them. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
const MAY_HIDE = /[\0\x1f]|x[\x01^\x9c\xda\xc2\xc3]|\\(0|x00|u00[0-7])|&#/;

export interface SearchedRecord {
  end: number;
  found: StreamCell[];
}

export class CellSearch {
  private readonly format: Format;
  private readonly depth: number;
  /** For each table, the columns that have had a stream. In them, a value that has lost its header is reported. */
  private readonly columns = new Map<string | undefined, Set<Cell["column"]>>();
  /** The text of this window has nothing to be found from the last record up to `plainUntil`. */
  private window: TextWindow | undefined;
  private plainUntil = 0;

  constructor(format: Format, depth = 0) {
    this.format = format;
    this.depth = depth;
  }

  /** Reads the record at `at`. The text between its cells is searched too, so that nothing is passed over. */
  read(window: TextWindow, at: number): SearchedRecord {
    window.floor = at;
    const record = this.format.read(window, at);
    const { cells, end } = record;
    const found: StreamCell[] = [];
    const hasGaps = !(this.format instanceof Text);
    const isPlain = hasGaps && this.isPlain(window, at, end);
    let gap = at;
    for (const cell of cells) {
      if (hasGaps && !isPlain) this.searchBetween(window, gap, cell.start, found);
      gap = cell.end;
      const streamCell = (isPlain ? undefined : this.inCell(window, cell)) ?? this.lostIn(window, cell, record);
      cell.hasStream = streamCell !== undefined;
      if (streamCell) found.push(streamCell);
    }
    if (hasGaps && !isPlain) this.searchBetween(window, gap, end, found);
    if (found.length > 0) this.assignOwners(record, found);
    return { end, found };
  }

  /** Most records of a dump have no stream, and one search of many of them is quicker than one of each cell. */
  private isPlain(window: TextWindow, start: number, end: number): boolean {
    if (window !== this.window || this.plainUntil < end) {
      const { text } = window;
      // A search to the end of the window would be repeated for each record that hides something.
      const limit = Math.min(text.length, end + LOOK_AHEAD);
      const signature = findSignature(window, start, limit)?.[0] ?? limit;
      const hidden = signature < end ? -1 : text.slice(start, signature).search(MAY_HIDE);
      [this.window, this.plainUntil] = [window, hidden < 0 ? signature : start + hidden];
    }
    return end <= this.plainUntil;
  }

  private assignOwners(record: DocumentRecord, found: StreamCell[]): void {
    const { cells, table } = record;
    const columns = this.columns.get(table) ?? new Set();
    if (this.columns.size < MOST_COLUMNS) this.columns.set(table, columns);
    let index = -1;
    for (const { cell, streams } of found) {
      // The text between cells is nobody's.
      if (!cell.hasStream) continue;
      index = cells.indexOf(cell, index + 1);
      if (columns.size < MOST_COLUMNS) columns.add(cell.column);
      const key = record.keyOf?.(cell, index);
      for (const stream of streams) {
        stream.column = `${table ?? ""}/${cell.column ?? ""}/${stream.column}`;
        // The outermost record that has a key knows best whose a stream is.
        stream.key = key || stream.key;
      }
    }
  }

  private searchBetween(window: TextWindow, start: number, end: number, found: StreamCell[]): void {
    const text = end - start < SHORTEST ? "" : window.text.slice(start, end);
    const inner = hasSignature(text) ? this.inValue(text, window, new Text()) : [];
    if (inner.length > 0)
      found.push(new StreamCell(window.text, bareCell(start, end, betweenCells(this.format)), text, inner));
  }

  private inCell(window: TextWindow, cell: Cell): StreamCell | undefined {
    const { text, options } = window;
    const { found, from, to } = cell;
    if (found) {
      const { layers, content, steps, dress } = found;
      return new StreamCell(text, cell, text.slice(from, to), {
        start: 0,
        end: to - from,
        layers,
        content,
        steps,
        dress,
      });
    }
    if (to - from < SHORTEST) return undefined;
    const value = valueOfCell(text, cell);
    const content = wholeValue(value, options) ?? (hasSignature(value) ? this.searchValue(value, window) : undefined);
    return content && new StreamCell(text, cell, value, content);
  }

  private searchValue(value: string, window: TextWindow): EncodedStream | StreamCell[] | undefined {
    const inner = this.inValue(value, window, this.depth < MOST_DEPTH ? formatInCell(value) : new Text());
    if (inner.length === 0) return undefined;
    // The search takes only the usual layouts for wrapped digits, since in a text other things may follow.
    const wrapped = inner[0].streams[0].error && wholeDigits(value, window.options, true);
    const only = inner.length === 1 ? inner[0].cell.found : undefined;
    return wrapped || (only && isFilledBy(value, only) ? only : inner);
  }

  private inValue(value: string, { options }: TextWindow, format: Format): StreamCell[] {
    const window = new TextWindow(value, true, options);
    window.isInCell = true;
    const search = new CellSearch(format, this.depth + 1);
    const cells: StreamCell[] = [];
    for (let at = 0; at < value.length; ) {
      const { end, found } = search.read(window, at);
      for (const cell of found) cells.push(cell);
      at = end;
    }
    return cells;
  }

  /** In a format without columns, such as those of Redis, any value may have been a stream. */
  private lostIn({ text }: TextWindow, cell: Cell, { table }: DocumentRecord): StreamCell | undefined {
    const isExpected = cell.column === undefined || this.columns.get(table)?.has(cell.column);
    const value = isExpected && cell.to - cell.from > 2 * SHORTEST ? valueOfCell(text, cell) : "";
    return value && hasLostHeader(value) ? new StreamCell(text, cell, value, damagedBlob(0, value.length)) : undefined;
  }
}

/** The text between cells has no quoting, so nothing goes there that could end a comment or start a cell. */
function betweenCells({ unsafe }: Format): Syntax {
  const approve = (text: string, isJson = false): void => {
    if (!isJson && (/[^\s!-~]/.test(text) || (unsafe && text.search(unsafe) >= 0))) throw cannotQuote();
  };
  return { unsafe, approve };
}
