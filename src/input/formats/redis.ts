// The replies of redis-cli: numbered as on a terminal, with `--csv`, or raw as it writes into a pipe. Also commands as
// it reads them, one on a line.

import { isText } from "../diagnose.js";
import { escaped, undoEscapes } from "../encodings/escaped.js";
import { statesLength } from "../encodings/length-prefix.js";
import { inCsvCell } from "./csv.js";
import {
  bareCell,
  type Cell,
  type DocumentRecord,
  type Format,
  quotedCell,
  type Syntax,
  valueOfCell,
} from "./format.js";
import { inString, type Quoting, withoutFormulas } from "./quoting.js";
import { type Element, keyInCommand, ReplyKeys, WRITES } from "./redis-keys.js";
import { readRaw } from "./text/literals.js";
import type { TextWindow } from "./window.js";

export const REDIS_PROMPT = /^([\w.:/ -]+:\d+|redis[\w./ -]*)(\[\d+\])?(\(TX\))?> /;
export const REDIS_NUMBERS = /^ *(\d+[)#~] +)+/;
/** With `--csv`, a reply is one line of strings, numbers and NULLs. */
export const REDIS_CSV = /^(("([^"\\]|\\.)*"|NULL|-?\d+),)*"/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
const RAW_START = /\xac\xed\0\x05|\x1f\x8b\x08\0/;

const escapeOf = (char: string): string => escaped.encode(Uint8Array.of(char.charCodeAt(0)), {});
const ESCAPES = Array.from({ length: 256 }, (_, code) => escapeOf(String.fromCharCode(code)));
const LETTERS: Record<string, string> = { "\n": "\\n", "\r": "\\r" };

const IN_TEXT: Quoting = {
  escape: /\\(x[\da-fA-F]{2}|.)/g,
  undo: (sequence) =>
    sequence.length > 2 ? String.fromCharCode(Number.parseInt(sequence.slice(2), 16)) : undoEscapes(sequence).text,
  special: /[^ !#-[\]-~]/g,
  redo: (char) => LETTERS[char] ?? ESCAPES[char.charCodeAt(0)],
  quoteJson: inString,
  like: (text) => (/\\x[\da-f]{2}/i.test(text) ? IN_BYTES : IN_TEXT),
  hasBackslashes: true,
};
const IN_BYTES: Quoting = { ...IN_TEXT, special: /[^\w.$/[()*+-]/g, redo: (char) => ESCAPES[char.charCodeAt(0)] };

const STRING: Syntax = { cellAt: stringAt };
const IN_CSV: Syntax = { ...STRING, placeJson: inCsvCell };
const ON_OWN_LINE: Syntax = { placeJson: withoutFormulas };
const WORD: Syntax = {};

const BETWEEN = /( *\d+[)#~] +)*(=>)?[ ,]*/y;
const BARE = /[^\s,]*/y;

function stringAt(window: TextWindow, start: number, syntax = STRING): Cell | undefined {
  const lineEnd = window.endOfLine(start);
  const to = window.text[start] === '"' ? window.endingAt(lineEnd).closingQuote('"', start + 1, "backslash") : -1;
  if (to < 0) return undefined;
  // A text with escapes that redis-cli does not write is left to the encoding that knows all dialects.
  const isForeign = /[^\\](\\\\)*\\[^xnrtab"\\]/.test(window.text.slice(start, to));
  return quotedCell(start, to + 1, syntax, isForeign ? undefined : IN_TEXT);
}

/** The lines of a value that is no sound stream belong together as long as they are not text. */
function endOfBinaryLines(window: TextWindow, from: number): number {
  for (let end = from; ; ) {
    const next = window.find("\n", end + 1);
    const line = window.text.slice(end + 1, next);
    if (isText(line) || RAW_START.test(line)) return end;
    end = next;
  }
}

export class Redis implements Format {
  private readonly isRaw: boolean;
  private keys = new ReplyKeys();
  private last: Element | undefined;
  private lastNumber = 0;

  constructor(isRaw: boolean) {
    this.isRaw = isRaw;
  }

  read(window: TextWindow, at: number): DocumentRecord {
    return this.isRaw ? this.readRawValue(window, at) : this.readLine(window, at);
  }

  /** Each value is followed by a line feed. A stream may have more of them inside, so only it shows where it ends. */
  private readRawValue(window: TextWindow, at: number): DocumentRecord {
    const { text } = window;
    const lineEnd = window.find("\n", at);
    const start = at + text.slice(at, lineEnd).search(RAW_START);
    const found = start < at ? undefined : readRaw(window, start);
    let end = found ? window.find("\n", found.end) : lineEnd;
    if (found ? found.content.error : !isText(text.slice(at, end))) end = endOfBinaryLines(window, end);
    const { last, keys } = this;
    const hasLength = found && last && statesLength(valueOfCell(last.text, last.cell), found.end - start);
    const syntax = { ...(start > at ? WORD : ON_OWN_LINE), isUnmarked: hasLength || (found && found.end < end) };
    const cell = found ? { ...bareCell(start, found.end, syntax), found } : bareCell(at, end, ON_OWN_LINE);
    // An empty line is a key that is not there.
    this.last = end > at ? { text, cell } : undefined;
    return { end: Math.min(end + 1, text.length), cells: [cell], keyOf: () => keys.keyOf(last, 1) };
  }

  private readLine(window: TextWindow, at: number): DocumentRecord {
    const { text } = window;
    const lineEnd = window.endOfLine(at);
    const end = window.passLineBreak(lineEnd);
    const start = text.slice(at, Math.min(lineEnd, at + 200));
    const prompt = REDIS_PROMPT.exec(start)?.[0] ?? "";
    const numbers = REDIS_NUMBERS.exec(start)?.[0] ?? "";
    const isCommand = prompt !== "" || WRITES.test(start.split(" ")[0]);
    const cells = this.valuesOn(window, at + prompt.length, lineEnd, isCommand || numbers !== "");
    const argument = (index: number): string | undefined => cells[index] && valueOfCell(text, cells[index]);
    if (isCommand) {
      this.keys = new ReplyKeys(cells.map((_, index) => argument(index) ?? ""));
      for (const cell of cells) cell.isInPrompt = prompt !== "";
      return { end, cells, keyOf: (_, index) => keyInCommand(argument, index) };
    }
    const { keys, last, lastNumber } = this;
    const first = Number(/(\d+)\W+$/.exec(numbers)?.[1] ?? 1);
    const elements = cells.map((cell) => (text[cell.start] === '"' ? { text, cell } : undefined));
    [this.last, this.lastNumber] = [elements.at(-1), first];
    const keyOf = (_: Cell, index: number): string | undefined => {
      const number = first + index;
      // A map of RESP3 has the name and the value on one line.
      if (/#\s*$/.test(numbers)) return index > 0 ? argument(0) : undefined;
      const before = index > 0 ? elements[index - 1] : lastNumber === number - 1 ? last : undefined;
      return keys.keyOf(number % 2 === 0 ? before : undefined, number);
    };
    return { end, cells, keyOf };
  }

  private valuesOn(window: TextWindow, from: number, lineEnd: number, hasSpaces: boolean): Cell[] {
    const { text } = window;
    const cells: Cell[] = [];
    for (let at = window.skip(BETWEEN, from); at < lineEnd; at = window.skip(BETWEEN, cells[cells.length - 1].end)) {
      const string = stringAt(window, at, hasSpaces ? STRING : IN_CSV);
      const isAlone = string?.start === from && string.end === lineEnd && !hasSpaces;
      if (isAlone) string.syntax = { ...STRING, ...ON_OWN_LINE };
      cells.push(string ?? bareCell(at, text[at] === '"' ? lineEnd : Math.max(at + 1, window.skip(BARE, at)), WORD));
    }
    return cells;
  }
}
