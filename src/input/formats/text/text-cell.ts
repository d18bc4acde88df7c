// A blob that the search of a text has found, as a cell: with its wrapper, and with what it takes to replace it.

import { IllegalArgumentException } from "../../../io/errors.js";
import type { EncodedStream } from "../../content.js";
import { unknownPrefix } from "../../encodings/length-prefix.js";
import { joinText } from "../../long-text.js";
import { isPrompt } from "../../pasted.js";
import type { Cell } from "../format.js";
import { CONTEXT, TextWindow } from "../window.js";
import { jsonInText, type LineState, type TextKind } from "./json-in-text.js";
import { cellsInside } from "./run-layout.js";
import { blobsBetween } from "./signatures.js";
import { LONGEST_WRAPPER, NO_WRAPPER, wrapperOf } from "./wrappers.js";

/** Bytes that are written as those of a blob are, and stand right before it. They may be its length. */
const MORE_BYTES =
  /(\\(x[01][\da-f]|0\d{0,2}|u00[01][\da-f])[^\s"']{0,20}|%00\S{0,9}|\b00[ :-]([\da-f]{2}[ :-]){1,3})$/i;

/** A length in the manner of Redis's protocol or of PHP's `serialize`, in a text that is not quite one of those. */
const STATED_LENGTH = /(?:\$(\d+)\r?\n|\bs:(\d+):\\?")$/;

/** Nothing but the search says where a blob ends, so new text must be found by it in the old one's place. */
function checkInPlace(text: string, { start, end }: EncodedStream, old: TextWindow): string {
  const before = old.before(start);
  const window = new TextWindow(joinText(before, text, old.after(end)), true, old.options);
  window.isInCell = old.isInCell;
  window.floor = before.length;
  const [again] = blobsBetween(window, before.length, () => before.length + 2 * CONTEXT);
  // The cells of psql's row that were inside a wrapped blob may come to stand after it.
  const length = text.includes("\n") || !cellsInside(old.text.slice(start, end)) ? text.length : text.indexOf("|");
  if (again?.start === before.length && again.end === before.length + length && !again.content.error) return text;
  throw new IllegalArgumentException("the changed stream would not be found again in its place", {
    advice: "Name the format of the document with --format, or write the stream by itself with --to.",
  });
}

function guard(found: EncodedStream, window: TextWindow): void {
  const { dress, layers, start, end, content } = found;
  const [outer] = layers;
  if (!outer) return;
  const isBytewise = outer.form === "escaped" || outer.form === "percent" || outer.spelling.separator;
  if (isBytewise && MORE_BYTES.test(window.before(start))) outer.prefix = unknownPrefix(content.used);
  found.dress = (digits) => {
    const text = dress?.(digits) ?? digits;
    const stated = STATED_LENGTH.exec(window.text.slice(Math.max(0, start - LONGEST_WRAPPER), start));
    if (stated && Number(stated[1] ?? stated[2]) === end - start) unknownPrefix(end - start)(text.length);
    return checkInPlace(text, found, window);
  };
}

/** `line` has passed the text up to `floor`, and passes the rest up to the cell. */
export function textCell(found: EncodedStream, window: TextWindow, line: LineState, kind: TextKind): Cell {
  const { text, floor } = window;
  const form = found.layers[0]?.form;
  const tail = text.slice(Math.max(floor, found.start - LONGEST_WRAPPER), found.start);
  let following = window.after(found.end);
  // In pretty JSON, the array or Mongo's wrapper around a value closes on a later line.
  if (form === "byte-list" || tail.includes("$binary")) {
    window.need(found.end + CONTEXT);
    following = text.slice(found.end, found.end + CONTEXT);
  }
  const wrapper = found.content.error ? NO_WRAPPER : wrapperOf(form, tail, following);
  const start = found.start - wrapper.before;
  const after = window.after(found.end + wrapper.after);
  const cells = form === "base64" && after.includes("|") ? cellsInside(text.slice(found.start, found.end)) : "";
  const end = found.end + wrapper.after + (cells && /^[ |]*$/.test(after) ? after.length : 0);
  line.pass(text, floor, start);
  // The quotes right at a blob are surer than a count of all quotes before them.
  if (wrapper.kind === line.quote || wrapper.kind === "sql") line.quote = "";
  const { quote, hasJson, head } = line;
  const lineStart = window.before(start);
  const before = lineStart.startsWith("\xef\xbb\xbf") ? lineStart.slice(3) : lineStart;
  const placeJson = (json: string): string => {
    const isPercent = form === "percent" || found.steps?.[0] === "percent";
    const isMysql = head.includes("`") || /`|_binary ?'$/.test(tail);
    const placed = jsonInText(json, { wrapper: wrapper.kind, before, after, quote, hasJson, isPercent, isMysql }, kind);
    return cells ? joinText(placed, " ", cells) : placed;
  };
  guard(found, window);
  const syntax = { placeJson, isUnmarked: true };
  return { start, end, from: found.start, to: found.end, syntax, found, isInPrompt: isPrompt(before) };
}
