// The literals of standard SQL, as SQLite, Oracle and SQL Server have them. The other dialects build on these.

import { joinText } from "../long-text.js";
import { toUtf8 } from "../text.js";
import type { Dialect } from "./dialect-choice.js";
import { type Cell, quotedCell, type Syntax } from "./format.js";
import type { DocumentFormat } from "./names.js";
import { doubled, type Quoting, quoted, undoUnicode } from "./quoting.js";
import type { TextWindow } from "./window.js";

export interface SqlDialect extends Dialect {
  /** The literal that starts at `at`, with the function or the cast that only says how it is written. */
  literalAt(window: TextWindow, at: number): Cell | undefined;
}

export interface SqlRules {
  name: DocumentFormat;
  /** The escapes of `'…'`, or of `"…"`, if a backslash starts one. */
  escapes?(quote: string): Quoting;
  /** Those of `E'…'`. */
  prefixedEscapes?: Quoting;
}

const DECODING = String.raw`(?:decode|unhex|hextoraw|from_base64|from_hex)\(\s*`;

/** The start of each kind of literal. */
export const LITERAL_START = String.raw`\b(?:${DECODING}E?|replace\((?:replace\()?|unistr\(|_binary ?|[XE])'|\b0x(?=[\da-f])|['"]`;

const OPENING = new RegExp(LITERAL_START, "iy");
const HEX_DIGITS = /[\da-f]*/iy;
const CAST = /::bytea/iy;
const CALL_END = /(\s*,\s*'\w+')?\s*\)/y;
const REPLACEMENT = /,'([^']{1,20})',char\((1[03])\)\)/y;

const QUOTINGS: Record<string, Quoting> = { "'": doubled("'"), '"': doubled('"') };

/** SQLite dumps a text with line breaks as `replace('a\nb','\n',char(10))`, with a marker that the text does not have. */
function withMarkers(markers: Map<string, string>): Quoting {
  const patterns = [...markers.keys()].map((marker) => marker.replace(/\W/g, "\\$&"));
  const markerOf = new Map([...markers].map(([marker, char]) => [char, marker]));
  return {
    escape: new RegExp(["''", ...patterns].join("|"), "g"),
    undo: (sequence) => markers.get(sequence) ?? "'",
    special: new RegExp(`['${[...markerOf.keys()].join("")}]`, "g"),
    redo: (char) => markerOf.get(char) ?? "''",
  };
}

/** Newer versions dump it as `unistr('a\u000ab')`. */
const UNISTR: Quoting = {
  escape: /''|\\\\|\\u?[\da-fA-F]{4}/g,
  undo: (sequence) => (sequence.length > 2 ? undoUnicode(`\\u${sequence.slice(-4)}`) : toUtf8(sequence[0])),
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what the function is for
  special: /['\\\0-\x1f]/g,
  redo: (char) => (char < " " ? `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}` : char + char),
};

export function sqlDialect({ name, escapes, prefixedEscapes }: SqlRules, approve?: Syntax["approve"]): SqlDialect {
  const quotings = escapes ? { "'": escapes("'"), '"': escapes('"') } : QUOTINGS;
  const plain = quotings["'"];
  const write = (value: string): string => joinText("'", plain.quoteJson?.(value) ?? quoted(value, plain), "'");
  const syntax: Syntax = { cellAt: literalAt, write, approve };
  // To most databases, a text in double quotes is a name, which cannot become a string.
  const inDoubleQuotes: Syntax = { cellAt: literalAt, approve };

  function literalAt(window: TextWindow, start: number): Cell | undefined {
    const isPlain = window.text[start] === "'";
    const from = isPlain ? start + 1 : window.pass(OPENING, start);
    const opening = isPlain ? "'" : window.text.slice(start, from).toLowerCase();
    if (opening === "") return undefined;
    if (opening === "0x") {
      const end = window.skip(HEX_DIGITS, from);
      return { start, end, from, to: end, syntax };
    }
    const quote = opening.endsWith('"') ? '"' : "'";
    const quoting = (opening.endsWith("e'") && prefixedEscapes) || quotings[quote];
    const to = window.closingQuote(quote, from, quoting.hasBackslashes ? "either" : "doubled");
    if (to < 0) return undefined;
    if (quote === '"') return quotedCell(start, to + 1, inDoubleQuotes, quoting);
    const cell: Cell = { start, end: to + 1, from, to, quoting, syntax };
    if (!opening.includes("(")) return window.text[to + 1] === ":" ? { ...cell, end: window.pass(CAST, to + 1) } : cell;
    if (opening.startsWith("replace"))
      return withReplacements(window, cell, opening.length > "replace('".length ? 2 : 1);
    const end = window.pass(CALL_END, cell.end);
    return end === cell.end ? undefined : { ...cell, end, quoting: opening.startsWith("unistr") ? UNISTR : quoting };
  }

  return { name, hasEscapes: escapes !== undefined, literalAt };
}

function withReplacements(window: TextWindow, cell: Cell, count: number): Cell | undefined {
  const markers = new Map<string, string>();
  let { end } = cell;
  for (let index = 0; index < count; index++) {
    const match = window.expect(REPLACEMENT, end);
    if (!match) return undefined;
    markers.set(match[1], String.fromCharCode(Number(match[2])));
    end += match[0].length;
  }
  return { ...cell, end, quoting: withMarkers(markers) };
}

export const STANDARD_SQL: SqlRules = { name: "sql" };

/** What only SQLite, Oracle and SQL Server have, outside of literals. */
export const STANDARD_MARKS =
  /^(PRAGMA|BEGIN TRANSACTION|SET DEFINE|SET IDENTITY_INSERT|REM |GO\b)|\bHEXTORAW\(|\b(INSERT|INTO|TABLE) ["[]|\bINSERT OR /im;
