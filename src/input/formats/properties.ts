// Java's properties files, as `Properties.load` reads them.

import { foldText } from "../long-text.js";
import { bareCell, type Cell, type DocumentRecord, type Format, type Syntax, valueOfCell } from "./format.js";
import { forWidenedBytes, NOT_ASCII, type Quoting, UNICODE_ESCAPE, undoUnicode, withBackslashes } from "./quoting.js";
import type { TextWindow } from "./window.js";

const LETTERS: Record<string, string> = { f: "\f", n: "\n", r: "\r", t: "\t" };
const ESCAPES = Object.fromEntries(Object.entries(LETTERS).map(([letter, char]) => [char, letter]));

/** A backslash at the end of a line joins the next one to it. */
const CONTINUATION = String.raw`\\(?:\r\n?|\n)[ \t\f]*`;

const QUOTING: Quoting = {
  escape: new RegExp(String.raw`${UNICODE_ESCAPE}|${CONTINUATION}|\\[^]`, "g"),
  undo(sequence) {
    if (sequence[1] === "\r" || sequence[1] === "\n") return "";
    return sequence.length > 2 ? undoUnicode(sequence) : (LETTERS[sequence[1]] ?? sequence[1]);
  },
  special: /[\f\n\r\t\\]/g,
  redo: (char) => `\\${ESCAPES[char] ?? char}`,
  quoteJson: withBackslashes,
  like: (text) => forWidenedBytes(QUOTING, text) ?? QUOTING,
  fold(text, old) {
    const [, first, lineBreak] = new RegExp(String.raw`^([\w+/-]{16,200})(${CONTINUATION})`).exec(old) ?? [];
    const digitsEnd = text.search(/[^\w+/-]|$/);
    return first ? foldText(text.slice(0, digitsEnd), first.length, lineBreak) + text.slice(digitsEnd) : text;
  },
  hasBackslashes: true,
};

// Some readers take the file for Latin-1 and others for UTF-8, so JSON keeps to ASCII.
const VALUE: Syntax = { unsafe: NOT_ASCII, cellAt: (window, at) => cellAt(window, at, IN_VALUE, VALUE) };
const NAME: Syntax = { unsafe: NOT_ASCII, cellAt: (window, at) => cellAt(window, at, IN_NAME, NAME) };
const IN_VALUE = /[^\\\r\n]*/y;
const IN_NAME = /[^\\\r\n=: \t\f]*/y;
const BLANKS = /[ \t\f]*/y;

function cellAt(window: TextWindow, start: number, plain: RegExp, syntax: Syntax): Cell {
  const { text } = window;
  let end = window.skip(plain, start);
  while (text[end] === "\\") {
    window.need(end + 2);
    const next = window.passLineBreak(end + 1);
    end = window.skip(plain, next > end + 1 ? window.skip(BLANKS, next) : Math.min(end + 2, text.length));
  }
  // Java has no `\xac` or `\254`, so whoever wrote them meant them for another reader.
  return bareCell(start, end, syntax, /^\\[x\d]/.test(text.slice(start, end)) ? undefined : QUOTING);
}

export class Properties implements Format {
  read(window: TextWindow, at: number): DocumentRecord {
    const { text } = window;
    const start = window.skip(BLANKS, at);
    if ("#!\r\n".includes(text[start] ?? "\n"))
      return { end: window.passLineBreak(window.endOfLine(start)), cells: [] };
    const name: Cell = { ...cellAt(window, start, IN_NAME, NAME), column: "name" };
    const sign = window.skip(BLANKS, name.end);
    const value = cellAt(
      window,
      "=:".includes(text[sign] ?? "\n") ? window.skip(BLANKS, sign + 1) : sign,
      IN_VALUE,
      VALUE,
    );
    const keyOf = (): string | undefined => (name.hasStream ? undefined : valueOfCell(text, name));
    return { end: window.passLineBreak(value.end), cells: [name, value], keyOf };
  }
}
