// How JSON is written into a log, a table or YAML, so that it stays inside its place. Nothing loads such a text as a
// whole, so what stands on the line is all that counts.

import { joinText, replaceEach } from "../../long-text.js";
import { inCsvCell } from "../csv.js";
import { escapeInStrings, inString, MARKUP, withBackslashes, withoutFormulas } from "../quoting.js";
import { isInForm } from "./run-layout.js";
import type { Wrapper } from "./wrappers.js";

const SQL_LINE = /^\s*(\(\S+,|\(0x|(insert|replace|merge)\s+(into|ignore|or|\[)|update\s+\S+\s+set\s|values\s*\()/i;
const LINE_HEAD = 64;

/** What a line has shown so far. It may be of any length, so it is followed as it passes. */
export class LineState {
  /** The quote that is open, or "". */
  quote = "";
  hasJson = false;
  head = "";

  /** The text from `from` up to `to` passes. It must not end inside an escape. */
  pass(text: string, from: number, to: number): void {
    const passed = text.slice(from, to);
    const start = Math.max(passed.lastIndexOf("\n"), passed.indexOf("\r") < 0 ? -1 : passed.lastIndexOf("\r")) + 1;
    if (start > 0) [this.quote, this.hasJson, this.head] = ["", false, ""];
    if (start === passed.length) return;
    const line = passed.slice(start);
    this.head += line.slice(0, LINE_HEAD - this.head.length);
    let escapedAt = -1;
    for (const { 0: char, index } of line.matchAll(/["'\\]/g)) {
      if (index === escapedAt) continue;
      if (char === "\\") escapedAt = this.quote === '"' ? index + 1 : -1;
      else if (this.quote) this.quote = char === this.quote ? "" : this.quote;
      // Outside of SQL, an apostrophe is more likely to be one than a quote.
      else if (char === '"' || SQL_LINE.test(this.head)) this.quote = char;
      this.hasJson ||= char === '"' && "{[".includes(text[from + start + index - 1] ?? " ");
    }
  }
}

/** A blob's place. `before` and `after` are what stands on its line, without the wrapper. */
export interface Spot extends Pick<LineState, "quote" | "hasJson"> {
  wrapper: Wrapper["kind"];
  before: string;
  after: string;
  isPercent: boolean;
  isMysql: boolean;
}

/** What the start of a text has shown. */
export interface TextKind {
  /** Whether the text is CSV with one column, of which only the title shows that. */
  isColumn: boolean;
  /** Whether the text has SQL statements, whose literals may span lines. */
  hasSql: boolean;
}

function inForm(json: string): string {
  return replaceEach(
    json,
    /[^\w.!~*()-]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}

/** JSON has backslashes only in whole escapes, so a doubled quote ends a literal in no dialect. */
function inLiteral(json: string, { isMysql }: Spot): string {
  return replaceEach(isMysql ? withBackslashes(json) : json, /'/g, () => "''");
}

export function jsonInText(json: string, spot: Spot, { isColumn, hasSql }: TextKind): string {
  const { wrapper, before, after, quote } = spot;
  const isForm = spot.isPercent || isInForm(before, after);
  const isInMarkup = />\s*$/.test(before) && /^(\s|&#\w+;)*</.test(after);
  const safe = isInMarkup ? escapeInStrings(json, MARKUP) : json;
  if (isForm && (quote || wrapper === "")) return inForm(json);
  if (quote) return quote === "'" ? inLiteral(safe, spot) : inString(safe);
  const isJsonPlace = spot.hasJson || /":\s*$/.test(before) || before.endsWith("[");
  if (wrapper === "value" || (wrapper === '"' && isJsonPlace && !/^\s*:/.test(after))) return safe;
  if (wrapper === "python")
    return joinText(
      "'",
      replaceEach(safe, /['\\]/g, (char) => `\\${char}`),
      "'",
    );
  if (wrapper === "sql" || wrapper === "'") return joinText("'", inLiteral(safe, spot), "'");
  const isOwnLine = before.trim() === "" && after.trim() === "";
  if (isOwnLine && isColumn && before === "") return inCsvCell(json);
  if (wrapper === '"' && !isOwnLine) return joinText('"', inString(safe), '"');
  let text = before.includes("'") || hasSql ? escapeInStrings(safe, /'/g) : safe;
  if (/\| *$/.test(before) || /^ *\|/.test(after)) text = escapeInStrings(text, /\|/g);
  return isOwnLine ? withoutFormulas(text) : text;
}
