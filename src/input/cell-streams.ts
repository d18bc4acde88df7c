// The streams in a cell, at any depth of formats, and the cell's text with others in their places.

import { IllegalArgumentException } from "../io/errors.js";
import { damagedBlob, type EncodedStream } from "./content.js";
import type { InputForm } from "./encodings/encoding.js";
import { isTextForm } from "./encodings/table.js";
import { formatInCell } from "./formats/choose.js";
import {
  bareCell,
  type Cell,
  type DocumentRecord,
  type Format,
  readsBackAs,
  type Syntax,
  valueOfCell,
} from "./formats/format.js";
import { escapeInStrings, positionsIn, quoted, quotedLike } from "./formats/quoting.js";
import { hasSignature } from "./formats/text/signatures.js";
import { Text } from "./formats/text/text.js";
import { markAtEnd } from "./formats/text/wrappers.js";
import { TextWindow } from "./formats/window.js";
import { TextBuilder } from "./long-text.js";
import type { Replacement, Replacer, StoredStream } from "./stored-stream.js";
import { formsOf } from "./unwrap.js";
import { hasLostHeader, wholeDigits, wholeValue } from "./whole-value.js";

/** A value that is nested deeper than this is searched as plain text. */
const MOST_DEPTH = 4;
/** No blob has fewer characters. */
const SHORTEST = 3;
const MOST_COLUMNS = 1000;

/** New text for a part of a text. */
interface Edit extends Replacement {
  start: number;
  end: number;
}

function withEdits(text: string, start: number, end: number, edits: Edit[]): string {
  const result = new TextBuilder();
  let at = start;
  for (const edit of edits) {
    result.add(text.slice(at, edit.start));
    result.add(edit.text);
    at = edit.end;
  }
  result.add(text.slice(at, end));
  return result.toString();
}

/** A cell that has streams. Its value is one blob, or else a document with such cells of its own. */
export class StreamCell {
  readonly cell: Cell;
  /** The `offset` of each is its position in `text`, until the reader of the document makes it that in the document. */
  readonly streams: StoredStream[];
  private readonly text: string;
  private readonly value: string;
  /** Its positions are those in `value`. */
  private readonly blob: EncodedStream | undefined;
  private readonly inner: StreamCell[];

  constructor(text: string, cell: Cell, value: string, content: EncodedStream | StreamCell[]) {
    this.text = text;
    this.cell = cell;
    this.value = value;
    [this.blob, this.inner] = Array.isArray(content) ? [undefined, content] : [content, []];
    this.streams = this.blob ? [streamOf(this.blob)] : this.inner.flatMap(({ streams }) => streams);
    const positionOf = positionsIn(text.slice(cell.from, cell.to), cell.quoting);
    for (const stream of this.streams) {
      stream.offset = cell.from + positionOf(stream.offset);
      stream.isInPrompt = cell.isInPrompt;
      const [form] = stream.steps;
      // Backslashes that the format has undone were the only encoding of raw bytes.
      if (cell.quoting?.hasBackslashes && (form === "escaped" || !isTextForm(form)))
        stream.steps = ["escaped", ...stream.steps.slice(form === "latin1-as-utf8" ? 1 : 0)];
      if (this.blob && cell.syntax.isUnmarked && !isTextForm(stream.layers[0]?.form))
        stream.fixedLength = this.blob.end - this.blob.start;
    }
  }

  /** The blob, if it is all that the value has besides white space and a mark such as `0x`. */
  static fillingOf(value: string, inner: StreamCell[]): EncodedStream | undefined {
    const found = inner.length === 1 ? inner[0].cell.found : undefined;
    return found && isFilledBy(value, found) ? found : undefined;
  }

  rewrite(replacer: Replacer): string {
    return withEdits(this.text, this.cell.start, this.cell.end, this.edits(replacer));
  }

  private edits(outer: Replacer): Edit[] {
    const { cell, blob, value, text } = this;
    const { start, end, syntax } = cell;
    const { unsafe } = syntax;
    const replacer: Replacer = (stream) => {
      const replacement = outer(stream);
      return unsafe && replacement?.isJson
        ? { text: escapeInStrings(replacement.text, unsafe), isJson: true }
        : replacement;
    };
    const replacement = blob && replacer(this.streams[0]);
    if (blob && replacement?.isJson && (cell.found || isFilledBy(value, blob))) {
      if (syntax.placeJson) return [{ start, end, text: syntax.placeJson(replacement.text), isJson: true }];
      if (syntax.write) return [this.newCell(syntax.spellJson?.(replacement.text) ?? replacement.text, true)];
    }
    const edits = blob
      ? replacement
        ? [this.editOfBlob(blob, replacement)]
        : []
      : this.inner.flatMap((each) => each.edits(replacer));
    if (edits.length === 0) return edits;
    const changed = withEdits(value, 0, value.length, edits);
    const hasJson = edits.some(({ isJson }) => isJson);
    const inPlace = hasJson && syntax.rewritesForJson ? undefined : this.quoted(edits);
    if (!inPlace || !readsBackAs(changed, withEdits(text, start, end, inPlace), syntax))
      return [this.newCell(changed, hasJson)];
    for (const edit of inPlace) syntax.approve?.(edit.text, edit.isJson);
    return inPlace;
  }

  /** JSON also takes the place of the blob's mark, and of an escaped line break that ends it. */
  private editOfBlob({ start, end, dress }: EncodedStream, { text, isJson }: Replacement): Edit {
    if (!isJson) return { start, end, text: dress?.(text) ?? text };
    const { cell, value } = this;
    const endsInEscape = /[^\r\n]/.test(
      this.text[cell.from + positionsIn(this.text.slice(cell.from, cell.to), cell.quoting)(end)] ?? "",
    );
    const lineBreak = endsInEscape ? (/^\r?\n/.exec(value.slice(end, end + 2))?.[0].length ?? 0) : 0;
    return {
      start: start - markAtEnd(value.slice(Math.max(0, start - 99), start)).length,
      end: end + lineBreak,
      text,
      isJson,
    };
  }

  /** Edits of the value as edits of the text. All else keeps the escapes that it has. */
  private quoted(edits: Edit[]): Edit[] {
    const { from, to, quoting } = this.cell;
    const old = this.text.slice(from, to);
    const positionOf = positionsIn(old, quoting);
    return edits.map(({ start, end, text, isJson }) => {
      const [oldStart, oldEnd] = [positionOf(start), end === this.value.length ? old.length : positionOf(end)];
      const quotedText = !quoting
        ? text
        : isJson
          ? (quoting.quoteJson?.(text) ?? quoted(text, quoting))
          : quotedLike(old.slice(oldStart, oldEnd), text, quoting);
      return { start: from + oldStart, end: from + oldEnd, text: quotedText, isJson };
    });
  }

  private newCell(value: string, isJson: boolean): Edit {
    const { start, end, syntax } = this.cell;
    const text = syntax.write?.(value);
    if (text === undefined || !readsBackAs(value, text, syntax)) throw cannotQuote();
    syntax.approve?.(text);
    return { start, end, text, isJson };
  }
}

function isFilledBy(value: string, { start, end }: EncodedStream): boolean {
  const before = value.slice(0, start);
  return before.slice(0, before.length - markAtEnd(before).length).trim() === "" && value.slice(end).trim() === "";
}

function streamOf({ start, layers: outer, steps: escapes = [], content }: EncodedStream): StoredStream {
  const { bytes, error, notes } = content;
  const layers = content.layers.length > 0 ? [...outer, ...content.layers] : outer;
  const steps: InputForm[] = [...escapes, ...formsOf(layers)];
  return { bytes, steps, layers, line: 0, offset: start, column: "", isAlone: false, error, notes };
}

/** Finds the cells that have streams, in record after record of one document. */
export class CellSearch {
  private readonly format: Format;
  private readonly depth: number;
  /** The columns that have had a stream. In them, a value that has lost its header is reported. */
  private readonly columns = new Set<string>();

  constructor(format: Format, depth = 0) {
    this.format = format;
    this.depth = depth;
  }

  /** Reads the record at `at`. The text between its cells is searched too, so that nothing is passed over. */
  read(window: TextWindow, at: number): { end: number; found: StreamCell[] } {
    const { format } = this;
    window.floor = at;
    const record = format.read(window, at);
    const found: StreamCell[] = [];
    const searchBetween = (start: number, end: number): void => {
      if (format instanceof Text || end - start < SHORTEST || !hasSignature(window.text.slice(start, end))) return;
      const gap = this.inCell(window, bareCell(start, end, betweenCells(format)), undefined);
      if (gap) found.push(gap);
    };
    const indexes = new Map<StreamCell, number>();
    let end = at;
    for (const [index, cell] of record.cells.entries()) {
      searchBetween(end, cell.start);
      end = cell.end;
      const streamCell = this.inCell(window, cell, record);
      if (!streamCell) continue;
      cell.hasStream = true;
      found.push(streamCell);
      indexes.set(streamCell, index);
    }
    searchBetween(end, record.end);
    for (const [{ cell, streams }, index] of indexes) {
      const column = columnOf(cell, record);
      const key = record.keyOf?.(cell, index);
      if (this.columns.size < MOST_COLUMNS) this.columns.add(column);
      for (const stream of streams) {
        stream.column = column + stream.column;
        // The outermost record that has a key knows best whose a stream is.
        stream.key = key || stream.key;
      }
    }
    return { end: record.end, found };
  }

  /** Without a `record`, the cell is the text between others. */
  private inCell(window: TextWindow, cell: Cell, record: DocumentRecord | undefined): StreamCell | undefined {
    const { text, options } = window;
    const { found, from, to } = cell;
    if (found) return new StreamCell(text, cell, text.slice(from, to), { ...found, start: 0, end: to - from });
    if (to - from < SHORTEST) return undefined;
    const value = valueOfCell(text, cell);
    let content: EncodedStream | StreamCell[] | undefined = record && wholeValue(value, options);
    if (!content && hasSignature(value)) {
      const inner = this.inValue(value, window, record !== undefined && this.depth < MOST_DEPTH);
      // The search takes only the usual layouts for wrapped digits, since in a text other things may follow.
      const wrapped = record && inner[0]?.streams[0].error ? wholeDigits(value, options, true) : undefined;
      content = wrapped ?? (record && StreamCell.fillingOf(value, inner)) ?? (inner.length > 0 ? inner : undefined);
    }
    const isBlobColumn = !content && record && (cell.column === undefined || this.columns.has(columnOf(cell, record)));
    if (isBlobColumn && value.length > 2 * SHORTEST && hasLostHeader(value)) content = damagedBlob(0, value.length);
    return content && new StreamCell(text, cell, value, content);
  }

  private inValue(value: string, { options }: TextWindow, mayHaveFormat: boolean): StreamCell[] {
    const window = new TextWindow(value, true, options);
    window.isInCell = true;
    const search = new CellSearch(mayHaveFormat ? formatInCell(value) : new Text(), this.depth + 1);
    const cells: StreamCell[] = [];
    for (let at = 0; at < value.length; ) {
      const { end, found } = search.read(window, at);
      for (const cell of found) cells.push(cell);
      at = end;
    }
    return cells;
  }
}

/** The text between cells has no quoting, so nothing goes there that could end a comment or start a cell. */
function betweenCells({ unsafe }: Format): Syntax {
  const approve = (text: string, isJson = false): void => {
    if (!isJson && (/[^\s!-~]/.test(text) || (unsafe && text.search(unsafe) >= 0))) throw cannotQuote();
  };
  return { unsafe, approve };
}

function cannotQuote(): IllegalArgumentException {
  return new IllegalArgumentException("cannot quote the new value so that its place would read as that", {
    advice: "Export the blobs as hex or Base64, each in a cell of its own.",
  });
}

function columnOf({ column = "" }: Cell, { table = "" }: DocumentRecord): string {
  return `${table}/${column}/`;
}
