// A cell that has streams, and its text with others in their places.

import { IllegalArgumentException } from "../io/errors.js";
import type { EncodedStream } from "./content.js";
import { isTextForm } from "./encodings/table.js";
import { type Cell, readsBackAs } from "./formats/format.js";
import { escapeInStrings, positionsIn, quoted, quotedLike } from "./formats/quoting.js";
import { markAtEnd } from "./formats/text/wrappers.js";
import { TextBuilder } from "./long-text.js";
import type { Replacement, Replacer, StoredStream } from "./stored-stream.js";
import { formsOf } from "./unwrap.js";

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

/** Whether a blob is all that a value has, besides white space and a mark such as `0x`. */
export function isFilledBy(value: string, { start, end }: EncodedStream): boolean {
  const before = value.slice(0, start);
  return before.slice(0, before.length - markAtEnd(before).length).trim() === "" && value.slice(end).trim() === "";
}

function streamOf({ start, layers: outer, steps: escapes = [], content }: EncodedStream): StoredStream {
  const { bytes, error, notes } = content;
  const layers = content.layers.length > 0 ? [...outer, ...content.layers] : outer;
  const steps = [...escapes, ...formsOf(layers)];
  return { bytes, steps, layers, line: 0, offset: start, column: "", isAlone: false, error, notes };
}

export function cannotQuote(): IllegalArgumentException {
  return new IllegalArgumentException("cannot quote the new value so that its place would read as that", {
    advice: "Export the blobs as hex or Base64, each in a cell of its own.",
  });
}
