// A script of SQL statements, in any dialect. Each row of an INSERT is a record, and so is any other statement.

import { DialectChoice } from "./dialect-choice.js";
import type { DocumentRecord, Format } from "./format.js";
import { MYSQL, MYSQL_ESCAPE, MYSQL_MARKS, rulesSetBy } from "./mysql.js";
import type { DocumentFormat } from "./names.js";
import { copyStatement, END_OF_COPY, OLD_POSTGRES, POSTGRES, POSTGRES_MARKS, WITH_ESCAPES } from "./postgres.js";
import { keyColumn, type RowSyntax, readRow } from "./row-syntax.js";
import { type SqlDialect, type SqlRules, STANDARD_MARKS, STANDARD_SQL, sqlDialect } from "./sql.js";
import { CREATE_TABLE, NAME, SqlRecord } from "./sql-record.js";
import type { TextWindow } from "./window.js";

const CHOICES = "sql for SQLite, Oracle and SQL Server, postgres, mysql, or text for a log";
const DIALECTS: [SqlRules, marks: RegExp][] = [
  [MYSQL, MYSQL_MARKS],
  [POSTGRES, POSTGRES_MARKS],
  [STANDARD_SQL, STANDARD_MARKS],
];

/** So much text, from the first backslash, decides the dialect if nothing else has. */
const SAMPLE = 1 << 16;

const INSERT = new RegExp(String.raw`\b(?:INTO|INSERT(?=\s+\[))\s+${NAME}\s*(?:\(([^)]*)\))?[\w\s]*$`, "i");
const COMMENTS = /--.*|\/\*[\s\S]*?\*\//g;
const FIRST_NAME = new RegExp(NAME);

const plainName = (name: string): string => name.replace(/["`[\]]/g, "").toLowerCase();

export class Statements implements Format {
  /** Between the literals, JSON can only be in a comment or between dollar quotes, which it must not end. */
  readonly unsafe = /['*$]/g;
  private readonly choice: DialectChoice<SqlDialect>;
  /** For each table that has been created, the column of its key. */
  private readonly keyColumns = new Map<string, number>();
  private table = "";
  private keyIndex = -1;
  /** The last INSERT up to its values. Most repeat it. */
  private insert = "";
  /** A part of a dump may start in the middle of an INSERT. */
  private isInValues = true;
  /** Set while the rows of a COPY are read. */
  private copiedRows: RowSyntax | undefined;
  private hasSampled = false;

  constructor(name?: DocumentFormat) {
    // PostgreSQL's literals include the standard ones.
    const first: SqlDialect = sqlDialect(POSTGRES, (text) => this.choice.approve(text, first));
    const named = DIALECTS.find(([rules]) => rules.name === name)?.[0];
    this.choice = new DialectChoice(first, CHOICES, /\\/, false);
    if (named) this.choice.settle(sqlDialect(named));
  }

  read(window: TextWindow, at: number): DocumentRecord {
    const { choice, copiedRows } = this;
    if (copiedRows && (window.text[at] !== "\\" || window.pass(END_OF_COPY, at) === at))
      return Object.assign(readRow(window, at, copiedRows, this.keyIndex), { table: this.table });
    let record = new SqlRecord(window, at, choice.current, this.isInValues);
    if (!choice.isSettled && this.chooseDialect(window, at, record))
      record = new SqlRecord(window, at, choice.current, this.isInValues);
    const end = record.isRow ? this.followRow(record) : this.followStatement(window, at, record);
    const { table, keyIndex } = this;
    return { end, cells: record.cells, table, keyOf: (cell) => record.keyOf(cell, keyIndex) };
  }

  private followRow({ lead, end }: SqlRecord): number {
    const insert = lead.length > 9 && lead !== this.insert ? INSERT.exec(lead) : null;
    if (insert) this.enterTable(insert[1], insert[2]?.split(","), lead);
    this.isInValues = true;
    this.copiedRows = undefined;
    return end;
  }

  /** Keeps what the records after a statement need to know of it, and returns where its record ends. */
  private followStatement(window: TextWindow, at: number, record: SqlRecord): number {
    const text = record.end - at > 9 ? window.text.slice(at, Math.min(record.end, at + SAMPLE)) : "";
    const copy = text ? copyStatement(text) : undefined;
    const end = copy ? window.passLineBreak(window.endOfLine(record.end)) : record.end;
    this.copiedRows = copy?.rows;
    this.isInValues &&= window.text[record.end - 1] !== ";";
    if (copy) this.enterTable(copy.table, copy.columns, "");
    if (text === "") return end;
    const created = CREATE_TABLE.exec(record.lead.slice(-999));
    if (created) {
      this.keyColumns.set(
        plainName(created[1]),
        keyColumn(record.items.map((item) => FIRST_NAME.exec(item.replace(COMMENTS, ""))?.[0] ?? "")),
      );
      this.insert = "";
    }
    // A dump may switch its own escapes on or off.
    const { choice } = this;
    const rules = choice.current.name === "mysql" ? rulesSetBy(text) : undefined;
    if (rules) choice.current = sqlDialect(rules);
    if (choice.isSettled && WITH_ESCAPES.test(text)) choice.current = sqlDialect(OLD_POSTGRES);
    return end;
  }

  private enterTable(name: string, columns: string[] | undefined, insert: string): void {
    this.insert = insert;
    this.table = plainName(name);
    this.keyIndex = columns?.[0] ? keyColumn(columns) : (this.keyColumns.get(this.table) ?? -1);
  }

  /** Says whether the record has shown the dialect, and so must be read again. */
  private chooseDialect(window: TextWindow, at: number, { outside, end, cells }: SqlRecord): boolean {
    const text = window.text.slice(at, end);
    // Only the backslashes in literals count, and not those of comments.
    const backslash = cells.length > 0 ? text.indexOf("\\") : -1;
    let rules = backslash < 0 ? undefined : rulesOfEscapes(text);
    rules ??= DIALECTS.find(([, marks]) => marks.test(outside))?.[0];
    if (!rules && backslash >= 0 && !this.hasSampled) {
      window.need(at + backslash + SAMPLE);
      this.hasSampled = true;
      rules = rulesOfEscapes(window.text.slice(at, at + backslash + SAMPLE));
    }
    if (rules) this.choice.settle(sqlDialect(rules));
    // It is not even sure where this literal ends.
    else if (text.includes("\\'")) this.choice.ambiguous = /[\\'"]/;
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
