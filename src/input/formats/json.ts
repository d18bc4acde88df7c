// JSON and JSON lines, with the wrappers that Mongo and Node put around bytes. It passes over whatever is not JSON,
// since logs have other lines in between, and shells print things such as `ObjectId("…")`.

import { joinText } from "../long-text.js";
import {
  bareCell,
  type Cell,
  type DocumentRecord,
  type Format,
  quotedCell,
  type Syntax,
  valueOfCell,
} from "./format.js";
import { forWidenedBytes, inString, type Quoting, quoted, UNICODE_ESCAPE, undoUnicode } from "./quoting.js";
import type { TextWindow } from "./window.js";

export const JSON_START = /^\s*(\{\s*["}]|\[\s*([[{"]|(?!-84,|172,|31,)(-?[\d.]+|null|true|false)\s*,))/;

const LETTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

const QUOTING: Quoting = {
  escape: new RegExp(`${UNICODE_ESCAPE}|\\\\.`, "g"),
  undo: (sequence) => (sequence.length > 2 ? undoUnicode(sequence) : (LETTERS[sequence[1]] ?? sequence[1])),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a string cannot have these
  special: /[\0-\x1f"\\]/g,
  redo: (char) => JSON.stringify(char).slice(1, -1),
  quoteJson: inString,
  like: (text) => forWidenedBytes(QUOTING, text) ?? QUOTING,
  hasBackslashes: true,
};

const placeJson = (json: string): string => json;
const NAME: Syntax = { cellAt: stringAt, write: (value) => joinText('"', quoted(value, QUOTING), '"') };
const STRING: Syntax = { ...NAME, placeJson };
const WRAPPED: Syntax = { cellAt: wrappedAt, placeJson };

const TYPE = String.raw`"(?:subType|\$type)"\s*:\s*"\w+"`;
const BYTES = String.raw`\[\s*(?=(-84|172|31)\s*,)`;

/** What stands before and after bytes only to say that they are bytes. */
const WRAPPERS = [
  [
    String.raw`\{\s*"\$binary"\s*:\s*\{\s*(${TYPE}\s*,\s*)?"base64"\s*:\s*(?=")`,
    String.raw`\s*(,\s*${TYPE}\s*)?\}\s*\}`,
  ],
  [String.raw`\{\s*(${TYPE}\s*,\s*)?"\$binary"\s*:\s*(?=")`, String.raw`\s*(,\s*${TYPE}\s*)?\}`],
  [String.raw`(BinData\(\d+, ?|Binary\.createFromBase64\()(?=")`, String.raw`(, ?\d+)?\)`],
  [String.raw`\{\s*"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*${BYTES}`, String.raw`\]\s*\}`],
  [BYTES, String.raw`\]`],
].map((pair) => pair.map((source) => new RegExp(source, "y")));
const MAY_BE_WRAPPER = /"\$binary|"\$type|"type"\s*:\s*"Buffer"|-84\b|172\b|31\b|inData|inary\./y;

const SPACE = /\s*/y;
const NUMBERS = /[\d\s,-]*/y;
const WORD = /[^\s"{}[\],:]*/y;

/** The members that say whose an object is, the best first. */
const ID_NAMES = ["id", "_id", "key"];
/** An object is held until it ends, since its id may come last. Past this many strings or characters, that is given up. */
const MOST_CELLS = 1000;
const MOST_HELD = 1 << 22;
const MOST_DEPTH = 200;

/** A place in an open object or array. It is never changed, so that a record can be read again from its start. */
interface Place {
  parent: Place | undefined;
  depth: number;
  /** The number of objects around it. */
  objects: number;
  /** An index in an array, a name in an object, or undefined where a name is due. */
  step: number | string | undefined;
  /** In an object, the values of its `ID_NAMES` so far. */
  ids: string[] | undefined;
}

function stringAt(window: TextWindow, start: number, syntax = STRING): Cell | undefined {
  const { text } = window;
  let to = text.indexOf('"', start + 1);
  const body = text.slice(start, to < 0 ? undefined : to);
  if (text[start] !== '"' || body.includes("\n")) return undefined;
  if (to >= 0 && !body.includes("\\")) return quotedCell(start, to + 1, syntax, QUOTING);
  to = window.closingQuote('"', start + 1, "backslash");
  const whole = text.slice(start, to);
  if (to < 0 || whole.includes("\n")) return undefined;
  // Logstash and others write bytes as `\xAC`, which JSON does not have. Such a text is left to that encoding.
  return quotedCell(start, to + 1, syntax, /[^\\](\\\\)*\\[x0-7]/.test(whole.slice(0, 999)) ? undefined : QUOTING);
}

function wrappedAt(window: TextWindow, start: number): Cell | undefined {
  if (window.pass(MAY_BE_WRAPPER, window.skip(SPACE, start + 1)) === window.skip(SPACE, start + 1)) return undefined;
  for (const [opening, closing] of WRAPPERS) {
    opening.lastIndex = start;
    if (!opening.test(window.text)) continue;
    const from = opening.lastIndex;
    const inner =
      window.text[from] === '"' ? stringAt(window, from) : bareCell(from, window.skip(NUMBERS, from), WRAPPED);
    const end = inner && window.expect(closing, inner.end);
    if (!end) return undefined;
    const to = inner.quoting ? inner.to : from + window.text.slice(from, inner.to).trimEnd().length;
    return { ...inner, start, to, end: inner.end + end[0].length, syntax: WRAPPED };
  }
  window.expect(WRAPPERS[0][0], start);
  return undefined;
}

function pointerTo(place: Place | undefined): string | undefined {
  let pointer = "";
  for (let each = place; each; each = each.parent)
    pointer = `/${String(each.step ?? "")
      .replaceAll("~", "~0")
      .replaceAll("/", "~1")}${pointer}`;
  return pointer || undefined;
}

/** The id of the nearest object around a place that has one, or else the pointer to it. */
function keyAt(place: Place | undefined): string | undefined {
  if (place && place.depth > MOST_DEPTH) return undefined;
  for (let each = place; each; each = each.parent) {
    const id = each.ids?.find((value) => value !== undefined);
    if (id !== undefined) return id;
  }
  return pointerTo(place);
}

/** Notes a value if it is an id. Mongo's is inside `{"$oid": …}`. */
function noteId(place: Place | undefined, value: () => string): void {
  const member = String(place?.step).startsWith("$") ? place?.parent : place;
  const rank = ID_NAMES.indexOf(String(member?.step).toLowerCase());
  if (member?.ids && rank >= 0) member.ids[rank] = value();
}

export class Json implements Format {
  private place: Place | undefined;

  read(window: TextWindow, start: number): DocumentRecord {
    const { text } = window;
    const cells: Cell[] = [];
    const places = new Map<Cell, Place | undefined>();
    let { place } = this;
    let at = start;
    let longest = 0;
    for (let isWhole = false; !isWhole; ) {
      at = window.skip(SPACE, at);
      const char = text[at];
      if (char === undefined) break;
      // A line of a log that was cut leaves its objects open.
      if (char === "{" && text[at - 1] === "\n" && place?.ids && text[at - 2] !== ":") place = undefined;
      const isName = place?.ids !== undefined && place.step === undefined;
      const cell =
        char === '"'
          ? stringAt(window, at, isName ? NAME : STRING)
          : "{[B".includes(char)
            ? wrappedAt(window, at)
            : undefined;
      if (cell) {
        if (isName && place) place = { ...place, step: valueOfCell(text, cell) };
        else noteId(place, () => valueOfCell(text, cell));
        cell.column = typeof place?.step === "string" ? place.step : place?.parent?.step;
        cells.push(cell);
        places.set(cell, place);
        longest = Math.max(longest, cell.end - at);
        at = cell.end;
      } else if (char === '"' || (!place && !startsValue(window, at))) {
        [at, place] = [endOfOtherLines(window, at), undefined];
      } else if ("{}[],:".includes(char)) [at, place] = [at + 1, placeAfter(char, place)];
      else {
        const [from, to] = [at, window.skip(WORD, at)];
        if (/[\d-]/.test(char)) noteId(place, () => text.slice(from, to));
        at = to;
      }
      const load = Math.max(cells.length / MOST_CELLS, (at - start - longest) / MOST_HELD);
      const endsRow = char === "}" && (!place?.ids || place.depth === 1);
      isWhole = !place || (place.objects === 0 && char === ",") || load > (endsRow ? 1 : 4);
    }
    this.place = place;
    // The line break goes with the line, so that a live log is not held up.
    const end = !place && text[at] === "\n" ? at + 1 : at;
    return { end, cells, keyOf: (cell) => keyAt(places.get(cell)) };
  }
}

function placeAfter(char: string, place: Place | undefined): Place | undefined {
  if (char === ":") return place;
  if (char === "}" || char === "]") return place?.parent;
  if (char === ",") return place && { ...place, step: place.ids ? undefined : Number(place.step) + 1 };
  const isObject = char === "{";
  const [depth, objects] = [(place?.depth ?? 0) + 1, (place?.objects ?? 0) + Number(isObject)];
  return { parent: place, depth, objects, step: isObject ? undefined : 0, ids: isObject ? [] : undefined };
}

/** Whether an object or array starts here, and not a line of a log such as `[main] …`. */
function startsValue(window: TextWindow, at: number): boolean {
  if (!"{[".includes(window.text[at])) return false;
  const next = window.skip(SPACE, at + 1);
  return JSON_START.test(window.text[at] + window.after(next));
}

/** Lines that are not JSON are one stretch of text, since a blob in them may be wrapped. */
function endOfOtherLines(window: TextWindow, from: number): number {
  let at = window.find("\n", from);
  for (; at < window.text.length && at - from < MOST_HELD; at = window.find("\n", at + 1)) {
    window.need(at + 2);
    if (window.text[at + 1] === "{") break;
  }
  return at;
}
