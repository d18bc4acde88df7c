// Reads one row of an INSERT, or one other statement, just far enough to find its literals and to say whose they are.

import { type Cell, valueOfCell } from "./format.js";
import { LITERAL_START, type SqlDialect } from "./sql.js";
import type { TextWindow } from "./window.js";

/** Comments, and the lines that are for psql or SQL*Plus, start with one of these. */
const COMMENT = String.raw`--|#|^\\|^REM\b|/\*`;
const IS_COMMENT = new RegExp(`^(${COMMENT})`, "i");
/** PostgreSQL's dollar quotes, Oracle's q'[…]', and the brackets around a name. */
const OTHER_QUOTES = String.raw`(?<!\w)(?:\$\w{0,63}\$|n?q'\S|\[)`;
const CLOSING: Record<string, string> = { "[": "]", "(": ")", "{": "}", "<": ">" };
const TOKEN = new RegExp(String.raw`[(),;\n${"`"}]|${LITERAL_START}|${COMMENT}|${OTHER_QUOTES}`, "gim");

/** SQL Server's scripts have no semicolons. */
const NEXT_STATEMENT = /(INSERT|UPDATE|GO)\b/iy;

export const NAME = String.raw`((?:"[^"]*"|${"`[^`]*`"}|\[[^\]]*\]|[\w$.\x80-\xff])+)`;
export const CREATE_TABLE = new RegExp(String.raw`\bCREATE\s+(?:\w+\s+)?TABLE\s+(?:IF NOT EXISTS\s+)?${NAME}\s*$`, "i");
const WHERE = new RegExp(String.raw`^[^']*\bWHERE\s+${NAME}\s*=\s*(?:'([^']*)'|([\w.-]+))`, "i");

/** So much of a statement is looked at for its keywords and names. */
const LONGEST_LEAD = 9999;

export class SqlRecord {
  end: number;
  readonly cells: Cell[] = [];
  /** The text before the last list in parentheses, and where that list has its parentheses and commas. */
  lead = "";
  bounds: number[] = [];
  /** Whether that list is a row of values. */
  isRow = false;
  private readonly window: TextWindow;
  private readonly start: number;
  private readonly dialect: SqlDialect;
  private depth = 0;
  /** Whether there has been nothing but comments. */
  private isBlank = true;

  /** With `isInValues`, a list in parentheses is one more row of the INSERT before it. */
  constructor(window: TextWindow, start: number, dialect: SqlDialect, isInValues: boolean) {
    this.window = window;
    this.start = this.end = start;
    this.dialect = dialect;
    while (this.readToken(isInValues));
  }

  /** The text without the values of its literals. */
  get outside(): string {
    const { text } = this.window;
    let outside = "";
    let at = this.start;
    for (const { from, to } of this.cells.slice(0, 99)) {
      outside += text.slice(Math.max(at, from - LONGEST_LEAD), from);
      at = to;
    }
    return outside + text.slice(at, Math.min(this.end, at + LONGEST_LEAD));
  }

  /** The texts between the commas of the last list. */
  get items(): string[] {
    return this.bounds.slice(1).map((to, index) => this.window.text.slice(this.bounds[index] + 1, to).trim());
  }

  /** For a row, the value in column `keyIndex`, or else the first without a stream. For an UPDATE, that of its first condition. */
  keyOf(cell: Cell, keyIndex: number): string | undefined {
    const { text } = this.window;
    if (!this.isRow) {
      const condition = WHERE.exec(text.slice(cell.end, Math.min(this.end, cell.end + LONGEST_LEAD)));
      return condition?.[2] ?? condition?.[3];
    }
    const cells = this.cells.filter(({ start }) => start > this.bounds[0]);
    let index = Math.max(keyIndex, 0);
    if (keyIndex < 0) for (const { column, hasStream } of cells) if (hasStream && column === index) index++;
    const written = this.items[index] ?? "null";
    const literal = cells.find(({ column }) => column === index);
    if (literal && !/^(0x|x')/i.test(written)) return valueOfCell(text, literal);
    return /^null$/i.test(written) ? undefined : written;
  }

  /** Returns false at the end of the record. */
  private readToken(isInValues: boolean): boolean {
    const { window } = this;
    TOKEN.lastIndex = this.end;
    const match = TOKEN.exec(window.text);
    const at = match ? match.index : window.text.length;
    const token = match ? match[0] : "";
    window.reach(at);
    this.isBlank &&=
      window.text.slice(this.end, at).trim() === "" && (token === "\n" || token === "," || IS_COMMENT.test(token));
    this.end = at + token.length;
    switch (token) {
      case "":
      case ";":
        return false;
      case "\n":
        return !this.isBlank && (this.depth > 0 || window.pass(NEXT_STATEMENT, this.end) === this.end);
      case ",":
        if (this.depth === 1) this.bounds.push(at);
        return true;
      case "(":
        this.open(isInValues);
        return true;
      case ")":
        if (this.depth === 0 || --this.depth > 0) return true;
        this.bounds.push(at);
        return !this.isRow && !CREATE_TABLE.test(this.lead.slice(-999));
      default:
        this.readQuoted(token, at, isInValues);
        return true;
    }
  }

  /** The parenthesis is just before `end`. */
  private open(isInValues: boolean): void {
    if (this.depth++ > 0) return;
    this.lead = this.window.text.slice(Math.max(this.start, this.end - LONGEST_LEAD), this.end - 1);
    this.bounds = [this.end - 1];
    this.isRow = (isInValues && /^[\s,]*$/.test(this.lead)) || /\bVALUES?\s*$/i.test(this.lead.slice(-99));
  }

  /** Reads a literal, or passes over a comment or a quoted name. */
  private readQuoted(token: string, at: number, isInValues: boolean): void {
    const { window, dialect } = this;
    const cell = dialect.literalAt(window, at);
    if (cell) {
      cell.column = this.depth > 0 ? this.bounds.length - 1 : -1;
      this.cells.push(cell);
      this.end = cell.end;
    } else if (/^n?q'/i.test(token)) this.passUpTo(`${CLOSING[token.slice(-1)] ?? token.slice(-1)}'`);
    else if (token === "[" && dialect.name === "sql") this.passUpTo("]");
    else if (token.includes("(")) {
      // It is an ordinary call, and not one that only spells a literal.
      this.end = at + token.indexOf("(") + 1;
      this.open(isInValues);
    } else if (token === "/*") this.passUpTo("*/");
    else if (token === "`" || (token[0] === "$" && dialect.name === "postgres")) this.passUpTo(token);
    else if (IS_COMMENT.test(token) && (token !== "#" || dialect.name === "mysql" || window.before(at) === ""))
      this.end = window.endOfLine(at);
  }

  private passUpTo(closing: string): void {
    this.end = Math.min(this.window.find(closing, this.end) + closing.length, this.window.text.length);
  }
}
