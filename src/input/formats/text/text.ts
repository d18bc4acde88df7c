// Any other text, such as a log, a table or YAML. It has no cells of its own, so blobs are searched by their headers.

import { STARVED } from "../../../io/data/buffered-input.js";
import { IllegalArgumentException } from "../../../io/errors.js";
import { type EncodedStream, isBlob, lostContent } from "../../content.js";
import { unknownPrefix } from "../../encodings/length-prefix.js";
import { joinText } from "../../long-text.js";
import { isPrompt } from "../../pasted.js";
import type { Cell, DocumentRecord, Format } from "../format.js";
import { CONTEXT, longestRecord, recordTooLong, TextWindow } from "../window.js";
import { jsonInText, LineState, type Spot } from "./json-in-text.js";
import { cellsInside } from "./run-layout.js";
import { blobsBetween, findSignature, LONGEST_SIGNATURE, type Signature } from "./signatures.js";
import { LONGEST_WRAPPER, wrapperOf } from "./wrappers.js";

/** Looking further than this past the end of a blob is wasted work, of which each character of the text allows some. */
const FREE_LOOKAHEAD = 1024;
const WASTE_PER_CHAR = 16;
const FREE_WASTE = 1 << 16;

/** A line that ends so may have opened the wrapper of a blob in the next one. */
const OPEN_LINE = /([{[,:|>+-]|binary)\s*$/;

/** Bytes that are written as those of a blob are, and stand right before it. */
const MORE_BYTES =
  /(\\(x[01][\da-f]|0\d{0,2}|u00[01][\da-f])[^\s"']{0,20}|%00\S{0,9}|\b00[ :-]([\da-f]{2}[ :-]){1,3})$/i;

/** Whether quotes, separators or the ends of the line stand on both sides of a blob. */
function fillsCell({ layers, content, start, end }: EncodedStream, window: TextWindow): boolean {
  const before = window.before(start);
  // The header alone in hex, such as 0xACED0005, is a constant that code and prose have, unless it is a bytea or X'…'.
  if (layers[0]?.form === "hex" && content.bytes.length === 4) return /(\\x|x')$/i.test(before);
  return /(^|["'>=,;|\t(]|: )\s*(\\+x|0x)?$/.test(before) && /^\s*($|["'<&,;|\t)])/.test(window.after(end));
}

/** Has each new text searched for in its place, since nothing but the search says where a blob ends. */
function checked(
  found: EncodedStream,
  before: string,
  after: string,
  { options, isInCell }: TextWindow,
): EncodedStream {
  const [outer, ...inner] = found.layers;
  if (!outer) return found;
  const isAfterBytes =
    (outer.form === "escaped" || outer.form === "percent" || outer.spelling.separator) && MORE_BYTES.test(before);
  const layers = isAfterBytes ? [{ ...outer, prefix: unknownPrefix(found.content.used) }, ...inner] : found.layers;
  const dress = (changed: string): string => {
    const text = found.dress?.(changed) ?? changed;
    const window = Object.assign(new TextWindow(joinText(before, text, after), true, options), { isInCell });
    window.floor = before.length;
    const [again] = blobsBetween(window, before.length, () => before.length + 2 * CONTEXT);
    const rest = again && window.text.slice(again.end, before.length + text.length);
    if (
      again?.start === before.length &&
      !again.content.error &&
      again.end <= before.length + text.length &&
      /^(\|.*)?$/.test(rest)
    )
      return text;
    throw new IllegalArgumentException("the changed stream would not be found again in its place", {
      advice: "Name the format of the document with --format, or write the stream by itself with --to.",
    });
  };
  return { ...found, layers, dress };
}

export class Text implements Format {
  private readonly kind: Pick<Spot, "isColumn" | "hasSql">;
  private readonly line = new LineState();
  /** In the document: where the search goes on. */
  private searched = 0;
  private wasted = 0;

  constructor(kind = { isColumn: false, hasSql: false }) {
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
        if (found) return this.recordUpTo(found, window, start);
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

  private recordUpTo(found: EncodedStream, window: TextWindow, recordStart: number): DocumentRecord {
    const { text } = window;
    const form = found.layers[0]?.form;
    const tail = text.slice(Math.max(recordStart, found.start - LONGEST_WRAPPER), found.start);
    let following = window.after(found.end);
    const blob = checked(found, window.before(found.start), following, window);
    // In pretty JSON, the array or Mongo's wrapper around a value closes on a later line.
    if (form === "byte-list" || tail.includes("$binary")) {
      window.need(found.end + CONTEXT);
      following = text.slice(found.end, found.end + CONTEXT);
    }
    const wrapper = found.content.error ? { before: 0, after: 0, kind: "" as const } : wrapperOf(form, tail, following);
    const start = found.start - wrapper.before;
    const after = /^[^\r\n]*/.exec(following.slice(wrapper.after))?.[0] ?? "";
    const cells = form === "base64" && after.includes("|") ? cellsInside(text.slice(found.start, found.end)) : "";
    const end = found.end + wrapper.after + (cells && /^[ |]*$/.test(after) ? after.length : 0);
    const { line } = this;
    line.pass(text, recordStart, start);
    // The quotes right at a blob are surer than a count of all quotes before them.
    if (wrapper.kind === line.quote || wrapper.kind === "sql") line.quote = "";
    const before = window.before(start).replace(/^\xef\xbb\xbf/, "");
    const isPercent = form === "percent" || found.steps?.[0] === "percent";
    const isMysql = /`|_binary ?'$/.test(line.head + tail);
    const spot: Spot = { ...this.kind, ...line, isMysql, wrapper: wrapper.kind, before, after, isPercent };
    const placeJson = (json: string): string => joinText(jsonInText(json, spot), cells && ` ${cells}`);
    const cell: Cell = {
      start,
      end,
      from: found.start,
      to: found.end,
      syntax: { placeJson, isUnmarked: true },
      found: blob,
    };
    cell.isInPrompt = isPrompt(before);
    return { end, cells: [cell] };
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
