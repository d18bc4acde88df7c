// Any other text, such as a log, a table or YAML. It has no cells of its own, so blobs are searched by their headers.

import { STARVED } from "../../../io/data/buffered-input.js";
import { type EncodedStream, isBlob, lostContent } from "../../content.js";
import type { DocumentRecord, Format } from "../format.js";
import { CONTEXT, longestRecord, recordTooLong, type TextWindow } from "../window.js";
import { LineState, type TextKind } from "./json-in-text.js";
import { findSignature, LONGEST_SIGNATURE, type Signature } from "./signatures.js";
import { textCell } from "./text-cell.js";
import { LONGEST_WRAPPER } from "./wrappers.js";

/** Looking further than this past the end of a blob is wasted work, of which each character of the text allows some. */
const FREE_LOOKAHEAD = 1024;
const WASTE_PER_CHAR = 16;
const FREE_WASTE = 1 << 16;

/** A line that ends so may have opened the wrapper of a blob in the next one. */
const OPEN_LINE = /([{[,:|>+-]|binary)\s*$/;

/** Whether quotes, separators or the ends of the line stand on both sides of a blob. */
function fillsCell({ layers, content, start, end }: EncodedStream, window: TextWindow): boolean {
  const before = window.before(start);
  // The header alone in hex, such as 0xACED0005, is a constant that code and prose have, unless it is a bytea or X'…'.
  if (layers[0]?.form === "hex" && content.bytes.length === 4) return /(\\x|x')$/i.test(before);
  return /(^|["'>=,;|\t(]|: )\s*(\\+x|0x)?$/.test(before) && /^\s*($|["'<&,;|\t)])/.test(window.after(end));
}

export class Text implements Format {
  private readonly kind: TextKind;
  private readonly line = new LineState();
  /** In the document: where the search goes on. */
  private searched = 0;
  private wasted = 0;

  constructor(kind: TextKind = { isColumn: false, hasSql: false }) {
    this.kind = kind;
  }

  /** A record is the text up to the end of the next blob, or else as much as surely has none. */
  read(window: TextWindow, start: number): DocumentRecord {
    const { text, base, ended } = window;
    const limit = ended || text.endsWith("\n") ? text.length : text.length - LONGEST_SIGNATURE;
    let at = Math.max(start, this.searched - base);
    try {
      for (let hit = findSignature(window, at, limit); hit; hit = findSignature(window, at, limit)) {
        at = hit[0];
        const found = this.blobAt(window, ...hit);
        const cell = found && textCell(found, window, this.line, this.kind);
        if (cell) return { end: cell.end, cells: [cell] };
        at += hit[1].text.length;
      }
      at = Math.max(at, limit);
    } catch (signal) {
      if (signal !== STARVED) throw signal;
    }
    this.searched = base + at;
    const end = ended ? text.length : startOfHeldText(text, at);
    if (end <= start) throw STARVED;
    this.line.pass(text, start, end);
    return { end, cells: [] };
  }

  /** Undefined if the text only looks like a blob. */
  private blobAt(whole: TextWindow, at: number, signature: Signature): EncodedStream | undefined {
    // Text full of near-headers could make each one read all the rest. Then a blob may reach only to the next signature.
    const isWasteful = this.wasted > (whole.base + at) * WASTE_PER_CHAR + FREE_WASTE;
    const next = isWasteful ? findSignature(whole, at + signature.text.length, whole.text.length)?.[0] : undefined;
    const window = next === undefined ? whole : whole.endingAt(next);
    window.furthest = 0;
    try {
      const found = signature.read(window, at + signature.shift);
      const isSound = found && !found.content.error && found.content.items > 0;
      const blob = found && (isSound || isBlob(found.content, fillsCell(found, window))) ? found : undefined;
      this.wasted += Math.max(0, window.furthest - (blob?.end ?? at) - FREE_LOOKAHEAD);
      return blob;
    } catch (signal) {
      if (signal !== STARVED || window.text.length - at <= longestRecord(window.options)) throw signal;
      return {
        start: at,
        end: at + signature.text.length,
        layers: [],
        content: lostContent(recordTooLong(window.options)),
      };
    }
  }
}

/** A blob may start a little before its signature, on the same line, and its wrapper before that. */
function startOfHeldText(text: string, searched: number): number {
  const lineStart = searched > 0 ? text.lastIndexOf("\n", searched - 1) + 1 : 0;
  const isOpen = OPEN_LINE.test(text.slice(Math.max(0, lineStart - 20), lineStart));
  let start = Math.max(isOpen ? lineStart - LONGEST_WRAPPER : lineStart, searched - 2 * CONTEXT);
  while (start > searched - 4 * CONTEXT && text[start - 1] === "\\") start--;
  return start;
}
