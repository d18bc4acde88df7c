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
import { JsonPosition } from "./json-position.js";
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

/** An object is held until it ends, since its id may come last. Past this many strings or characters, that is given up. */
const MOST_CELLS = 1000;
const MOST_HELD = 1 << 22;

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
  const first = window.skip(SPACE, start + 1);
  if (window.pass(MAY_BE_WRAPPER, first) === first) return undefined;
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

/** One record of JSON as it is read: a whole value at the top, an element of an array there, or a part of a large one. */
class JsonRecord implements DocumentRecord {
  end: number;
  readonly cells: Cell[] = [];
  position: JsonPosition | undefined;
  private readonly positions: (JsonPosition | undefined)[] = [];
  private readonly window: TextWindow;
  private longest = 0;

  constructor(window: TextWindow, start: number, position: JsonPosition | undefined) {
    this.window = window;
    this.end = start;
    this.position = position;
    for (let char = this.readToken(); char !== undefined && this.position; char = this.readToken()) {
      if (char === "," && !this.position.isInObject) break;
      const load = Math.max(this.cells.length / MOST_CELLS, (this.end - start - this.longest) / MOST_HELD);
      const endsRow = char === "}" && (!this.position.ids || this.position.depth === 1);
      if (load > (endsRow ? 1 : 4)) break;
    }
    // The line break goes with the line, so that a live log is not held up.
    if (!this.position && window.text[this.end] === "\n") this.end++;
  }

  keyOf(_: Cell, index: number): string | undefined {
    return this.positions[index]?.key;
  }

  /** Returns its first character. */
  private readToken(): string | undefined {
    const { window } = this;
    const { text } = window;
    const at = text.charCodeAt(this.end) > 0x20 ? this.end : window.skip(SPACE, this.end);
    const char: string | undefined = text[at];
    // A line of a log that was cut leaves its objects open.
    if (char === "{" && text[at - 1] === "\n" && this.position?.ids && text[at - 2] !== ":") this.position = undefined;
    const { position } = this;
    let cell: Cell | undefined;
    if (char === '"') cell = stringAt(window, at, position?.isNameDue ? NAME : STRING);
    else if (char === "{" || char === "[" || char === "B") cell = wrappedAt(window, at);
    this.end = Math.min(at + 1, text.length);
    if (cell) this.add(cell);
    else if (char === undefined || (char === ":" && position)) return char;
    else if (char === '"' || (!position && !startsValue(window, at))) {
      this.end = endOfOtherLines(window, at);
      this.position = undefined;
    } else if (char === "{" || char === "[") this.position = JsonPosition.inside(position, char === "{");
    else if (char === "}" || char === "]") this.position = position?.parent;
    else if (char === ",") this.position = position?.next();
    else {
      this.end = window.skip(WORD, at + 1);
      if (position?.isId && /[\d-]/.test(char)) position.setId(text.slice(at, this.end));
    }
    return char;
  }

  private add(cell: Cell): void {
    const { text } = this.window;
    if (this.position?.isNameDue) this.position = this.position.named(valueOfCell(text, cell));
    else if (this.position?.isId) this.position.setId(valueOfCell(text, cell));
    cell.column = this.position?.column;
    this.cells.push(cell);
    this.positions.push(this.position);
    this.longest = Math.max(this.longest, cell.end - cell.start);
    this.end = cell.end;
  }
}

export class Json implements Format {
  private position: JsonPosition | undefined;

  read(window: TextWindow, start: number): DocumentRecord {
    const record = new JsonRecord(window, start, this.position);
    this.position = record.position;
    return record;
  }
}

/** Whether an object or array starts here, and not a line of a log such as `[main] …`. */
function startsValue(window: TextWindow, at: number): boolean {
  if (!"{[".includes(window.text[at])) return false;
  const next = window.skip(SPACE, at + 1);
  if (window.text[next] === '"') return true;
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
