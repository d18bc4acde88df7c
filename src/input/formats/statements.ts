// A script of SQL statements, in any dialect. Each row of an INSERT is a record, and so is any other statement.

import { DialectChoice } from "./dialect-choice.js";
import { type Cell, type DocumentRecord, type Format, valueOfCell } from "./format.js";
import { MYSQL, MYSQL_ESCAPE, MYSQL_MARKS, WITHOUT_ESCAPES } from "./mysql.js";
import type { DocumentFormat } from "./names.js";
import { copyStatement, END_OF_COPY, OLD_POSTGRES, POSTGRES, POSTGRES_MARKS, WITH_ESCAPES } from "./postgres.js";
import { keyColumn, type RowSyntax, readRow } from "./row-syntax.js";
import { LITERAL_START, type SqlDialect, type SqlRules, STANDARD_MARKS, STANDARD_SQL, sqlDialect } from "./sql.js";
import type { TextWindow } from "./window.js";

const CHOICES = "sql for SQLite, Oracle and SQL Server, postgres, or mysql";
const RULES: Partial<Record<DocumentFormat, SqlRules>> = { sql: STANDARD_SQL, mysql: MYSQL, postgres: POSTGRES };

/** So much text, from the first backslash, decides the dialect if nothing else has. */
const SAMPLE = 1 << 16;

/** Comments, and the lines that are for psql or SQL*Plus, start with one of these. */
const COMMENT = String.raw`--|#|^\\|^REM\b|/\*`;
const TOKEN = new RegExp(String.raw`${LITERAL_START}|${COMMENT}|[(),;\n${"`"}]|(?<!\w)\$\w{0,63}\$`, "gim");
const NEXT_STATEMENT = /(INSERT|UPDATE|GO)\b/iy;
const NAME = String.raw`((?:"[^"]*"|${"`[^`]*`"}|\[[^\]]*\]|[\w$.\x80-\xff])+)`;
const INSERT = new RegExp(String.raw`\b(?:INTO|INSERT(?=\s+\[))\s+${NAME}\s*(?:\(([^)]*)\))?[\w\s]*$`, "i");
const CREATE_TABLE = new RegExp(String.raw`\bCREATE\s+(?:\w+\s+)?TABLE\s+(?:IF NOT EXISTS\s+)?${NAME}\s*$`, "i");
const FIRST_NAME = new RegExp(NAME);
const WHERE = new RegExp(String.raw`^[^']*\bWHERE\s+${NAME}\s*=\s*(?:'([^']*)'|([\w.-]+))`, "i");

/** A statement or a row, as far as it has been read. */
interface Parsed {
  end: number;
  cells: Cell[];
  /** The text before the last list in parentheses, and where that list has its parentheses and commas. */
  lead: string;
  bounds: number[];
  isRow: boolean;
  /** The text outside of the literals, in which dialects show themselves. */
  outside: string;
}

const plainName = (name: string): string => name.replace(/["`[\]]/g, "").toLowerCase();

export class Statements implements Format {
  /** Between the literals, JSON can only be in a comment, which it must not end. */
  readonly unsafe = /['*]/g;
  private readonly choice: DialectChoice<SqlDialect>;
  /** For each table that has been created, the column of its key. */
  private readonly keyColumns = new Map<string, number>();
  private table = "";
  private keyIndex = -1;
  /** Whether a list in parentheses is one more row of an INSERT. A part of a dump may start with one. */
  private isInValues = true;
  private copiedRows: RowSyntax | undefined;
  private hasSampled = false;

  constructor(name?: DocumentFormat) {
    const first: SqlDialect = sqlDialect(POSTGRES, (text) => this.choice.approve(text, first));
    this.choice = new DialectChoice(first, CHOICES, /\\/, false);
    if (name) this.settle(RULES[name] ?? STANDARD_SQL);
  }

  read(window: TextWindow, at: number): DocumentRecord {
    if (this.copiedRows && window.pass(END_OF_COPY, at) === at)
      return { ...readRow(window, at, this.copiedRows, this.keyIndex), table: this.table };
    let parsed = this.parse(window, at);
    if (!this.choice.isSettled && this.chooseDialect(window, at, parsed)) parsed = this.parse(window, at);
    const { cells, isRow, outside } = parsed;
    const { text } = window;
    const copy = /stdin/i.test(outside) ? copyStatement(text.slice(at, parsed.end)) : undefined;
    const end = copy ? window.passLineBreak(window.endOfLine(parsed.end)) : parsed.end;
    this.copiedRows = copy?.rows;
    if (copy) this.enterTable(copy.table, copy.columns);
    else this.follow(text, parsed);
    const { table, keyIndex } = this;
    return {
      end,
      cells,
      table,
      keyOf: (cell) => (isRow ? keyOfRow(text, parsed, keyIndex) : keyOfUpdate(text, parsed, cell)),
    };
  }

  private parse(window: TextWindow, at: number): Parsed {
    const { text } = window;
    const parsed: Parsed = { end: at, cells: [], lead: "", bounds: [], isRow: false, outside: "" };
    let depth = 0;
    let isBlank = true;
    for (;;) {
      TOKEN.lastIndex = parsed.end;
      const { 0: token = "", index = text.length } = TOKEN.exec(text) ?? {};
      window.reach(index);
      const cell = /['"x]$/i.test(token) ? this.choice.current.literalAt(window, index) : undefined;
      const passed = text.slice(parsed.end, index);
      const end = cell?.end ?? this.endOfToken(window, token, index);
      const isComment = !cell && /^(--|#|\\|REM|\/\*)/i.test(token);
      isBlank &&= passed.trim() === "" && (isComment || token === "\n" || token === ",");
      if (!this.choice.isSettled || depth === 0)
        parsed.outside =
          parsed.outside.slice(-999) +
          passed.slice(-999) +
          (cell ? token + text.slice(cell.to, end) : text.slice(index, Math.min(end, index + 200)));
      parsed.end = end;
      if (cell) {
        cell.column = depth > 0 ? parsed.bounds.length : 0;
        parsed.cells.push(cell);
      } else if (token === "" || token === ";") return parsed;
      else if (token === "\n") {
        if (isBlank || (depth === 0 && window.pass(NEXT_STATEMENT, end) > end)) return parsed;
      } else if (text[end - 1] === "(" && !isComment) {
        if (depth++ > 0) continue;
        parsed.lead = text.slice(Math.max(at, end - 9999), end - 1);
        parsed.bounds = [end - 1];
        parsed.isRow =
          /\bVALUES?\s*$/i.test(parsed.lead.slice(-99)) || (this.isInValues && /^[\s,]*$/.test(parsed.lead));
      } else if (token === "," && depth === 1) parsed.bounds.push(index);
      else if (token === ")" && depth > 0 && --depth === 0) {
        parsed.bounds.push(index);
        if (parsed.isRow || CREATE_TABLE.test(parsed.lead.slice(-999))) return parsed;
      }
    }
  }

  /** Passes over a comment or a quoted name as a whole. Of a call that is no literal, it takes only the parenthesis. */
  private endOfToken(window: TextWindow, token: string, at: number): number {
    const { name } = this.choice.current;
    const upTo = (closing: string): number =>
      Math.min(window.find(closing, at + token.length) + closing.length, window.text.length);
    if (token === "/*") return upTo("*/");
    if (token === "`" || (token[0] === "$" && name === "postgres")) return upTo(token);
    if (/^(--|\\|REM)/i.test(token) || (token === "#" && (name === "mysql" || window.before(at) === "")))
      return window.endOfLine(at);
    return at + (token.indexOf("(") + 1 || token.length);
  }

  /** Keeps what the records after this one need to know. */
  private follow(text: string, { lead, bounds, isRow, outside, end }: Parsed): void {
    const insert = isRow ? INSERT.exec(lead) : null;
    if (insert) this.enterTable(insert[1], insert[2]?.split(","));
    const created = isRow ? null : CREATE_TABLE.exec(lead.slice(-999));
    const names =
      created && bounds.slice(1).map((to, index) => FIRST_NAME.exec(text.slice(bounds[index] + 1, to))?.[0] ?? "");
    if (names) this.keyColumns.set(plainName(created[1]), keyColumn(names));
    if (isRow || text[end - 1] === ";") this.isInValues = isRow;
    if (isRow || !this.choice.isSettled) return;
    const { name, hasEscapes } = this.choice.current;
    // A dump may switch its own escapes on or off.
    if (name === "mysql" && /SQL_MODE/i.test(outside) && WITHOUT_ESCAPES.test(text.slice(Math.max(0, end - 300), end)))
      this.choice.current = sqlDialect(STANDARD_SQL);
    if (name === "postgres" && !hasEscapes && WITH_ESCAPES.test(outside))
      this.choice.current = sqlDialect(OLD_POSTGRES);
  }

  private enterTable(name: string, columns: string[] | undefined): void {
    this.table = plainName(name);
    this.keyIndex = columns?.[0] ? keyColumn(columns) : (this.keyColumns.get(this.table) ?? -1);
  }

  private settle(rules: SqlRules): void {
    this.choice.settle(sqlDialect(rules));
  }

  /** Says whether the record has shown the dialect, and so must be read again. */
  private chooseDialect(window: TextWindow, at: number, { outside, end, cells }: Parsed): boolean {
    const { text } = window;
    const marks: [RegExp, SqlRules][] = [
      [MYSQL_MARKS, MYSQL],
      [POSTGRES_MARKS, POSTGRES],
      [STANDARD_MARKS, STANDARD_SQL],
    ];
    // Only the backslashes in literals count, and not those of comments.
    const backslash = cells.length > 0 ? text.slice(at, end).indexOf("\\") : -1;
    let rules = backslash < 0 ? undefined : rulesOfEscapes(text.slice(at, end));
    rules ??= marks.find(([pattern]) => pattern.test(outside))?.[1];
    if (!rules && backslash >= 0 && !this.hasSampled) {
      window.need(at + backslash + SAMPLE);
      this.hasSampled = true;
      rules = rulesOfEscapes(text.slice(at, at + backslash + SAMPLE));
    }
    if (rules) this.settle(rules);
    // It is not even sure where this literal ends.
    else if (text.slice(at, end).includes("\\'")) this.choice.ambiguous = /[\\'"]/;
    return rules !== undefined;
  }
}

/** The dialect that would write the backslashes of this text, if only one would. */
function rulesOfEscapes(text: string): SqlRules | undefined {
  if (MYSQL_ESCAPE.test(text)) return MYSQL;
  if (/','\\[rn]',char\(1/.test(text)) return STANDARD_SQL;
  for (const [, char] of text.matchAll(/\\(.)/gs)) if (!"\\0Zbnrt'\"%_".includes(char)) return POSTGRES;
  return undefined;
}

/** The value in column `keyIndex`, or else the first without a stream. */
function keyOfRow(text: string, { cells, bounds }: Parsed, keyIndex: number): string | undefined {
  const cellsIn = (index: number): Cell[] =>
    cells.filter(({ start, column }) => column === index + 1 && start > bounds[0]);
  let index = keyIndex;
  if (index < 0) for (index = 0; cellsIn(index).some(({ hasStream }) => hasStream); ) index++;
  if (index + 1 >= bounds.length) return undefined;
  const [cell] = cellsIn(index);
  const written = text.slice(bounds[index] + 1, bounds[index + 1]).trim();
  if (cell && !/^(0x|x')/i.test(written)) return valueOfCell(text, cell);
  return /^null$/i.test(written) ? undefined : written;
}

/** The value of the first condition, as in `UPDATE t SET data = X'…' WHERE id = 7`. */
function keyOfUpdate(text: string, { end }: Parsed, cell: Cell): string | undefined {
  const match = WHERE.exec(text.slice(cell.end, Math.min(end, cell.end + 999)));
  return match?.[2] ?? match?.[3];
}
