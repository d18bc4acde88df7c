// A document of rows. CSV, the rows of COPY and those of MySQL read alike until a backslash comes.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { csv } from "./csv.js";
import { DialectChoice } from "./dialect-choice.js";
import { type DocumentRecord, type Format, valueOfCell } from "./format.js";
import { mysqlOutfile } from "./mysql-outfile.js";
import type { DocumentFormat } from "./names.js";
import { postgresCopy } from "./postgres-copy.js";
import { keyColumn, literally, type RowSyntax, readRow } from "./row-syntax.js";
import { TextWindow } from "./window.js";

/** So much text, from the first row that has a backslash, decides the dialect. */
export const SAMPLE = 1 << 16;
/** The names of the columns may come after a title. */
const MOST_TITLE_ROWS = 10;

const CHOICES = "csv for CSV or TSV, postgres-copy for COPY, or mysql-outfile for LOAD DATA";

/** A raw stream or gzip data with `\0` for a NUL, or a line of Base64 that ends in an escaped line feed. */
const MYSQL_BLOB = /\xac\xed\\0\x05|\x1f\x8b\x08\\0|\\\n(?<=[\w+/]{60}\\\n)/;

export interface RowOptions {
  separator: string;
  /** Set if the user has named the format. */
  name?: DocumentFormat;
  hasHeader?: boolean;
  /** Set if the first blob reads only with backslashes as escapes. */
  hasEscapes?: boolean;
  /** Whether the document is written again. The dialect is then chosen as early as the text in memory allows. */
  isCopied?: boolean;
}

/** Whether all rows of a sample have the same number of cells, and no quote is left open. */
function isRegular(sample: string, isWhole: boolean, syntax: RowSyntax): boolean {
  const window = new TextWindow(sample, true, {});
  const counts = new Set<number>();
  for (let at = 0; at < sample.length; ) {
    const { cells, end } = readRow(window, at, syntax);
    if (end === sample.length && !isWhole) break;
    const hasOpenQuote = cells.some(({ start, from }) => from === start && sample[start] === '"');
    if (hasOpenQuote && !syntax.hasEscapes && syntax.separator !== "\t") return false;
    if (cells[cells.length - 1].end > at) counts.add(cells.length);
    at = end;
  }
  return counts.size <= 1;
}

export class Rows implements Format {
  private readonly options: RowOptions;
  private readonly csv: RowSyntax;
  private readonly choice: DialectChoice<RowSyntax>;
  private keyIndex = -1;
  private rows = 0;
  private hasSampled = false;
  /** In the document: there is no backslash between the last row and this position. */
  private plainUntil = 0;

  constructor(options: RowOptions) {
    const { separator, name, hasHeader } = options;
    const isTab = separator === "\t";
    this.options = options;
    this.csv = csv(separator, (text) => this.choice.approve(text, this.csv));
    // Tabs without a header are as likely to come from a database as not. Other separators mostly are CSV.
    this.choice = new DialectChoice(this.csv, CHOICES, isTab ? /\\/ : /[\\"]/, hasHeader || !isTab);
    if (name === "postgres-copy") this.choice.settle(postgresCopy(separator));
    else if (name === "csv") this.choice.settle(this.csv);
  }

  read(window: TextWindow, at: number): DocumentRecord {
    if (!this.choice.isSettled) this.chooseDialect(window, at);
    const row = readRow(window, at, this.choice.current, this.keyIndex);
    if (this.keyIndex < 0 && this.rows++ < MOST_TITLE_ROWS) {
      const names = row.cells.map((cell) => (cell.to - cell.from > 99 ? "0" : valueOfCell(window.text, cell)));
      if (!names.some((name) => /^\d+$|^(rO0|\xac\xed|\\x)/.test(name))) this.keyIndex = keyColumn(names);
    }
    return row;
  }

  private chooseDialect(window: TextWindow, at: number): void {
    const { text, base } = window;
    const { separator, name, isCopied } = this.options;
    if (name === "mysql-outfile") {
      window.need(at + SAMPLE);
      this.choice.settle(mysqlOutfile(separator, text.slice(at, at + SAMPLE)));
      return;
    }
    const lineEnd = window.endOfLine(at);
    if (this.plainUntil <= base + lineEnd) {
      const next = text.indexOf("\\", at);
      this.plainUntil = base + (next < 0 ? text.length : next);
    }
    const backslash = this.plainUntil - base;
    if (backslash < lineEnd) this.judge(window, at, lineEnd + 1, true);
    else if (isCopied && this.rows === 0 && text[backslash] === "\\")
      this.judge(window, at, text.indexOf("\n", backslash) + 1 || text.length, false);
  }

  /** The text up to `end` has the first backslash. If that is not enough, the rows after it decide. */
  private judge(window: TextWindow, at: number, end: number, mayWait: boolean): void {
    const { text } = window;
    const { separator, hasHeader, hasEscapes } = this.options;
    let name = this.dialectShownBy(text.slice(at, end));
    if (!name && this.hasSampled) return;
    if (mayWait && (name !== "csv" || hasEscapes) && name !== "postgres-copy") window.need(end + SAMPLE);
    const sample = text.slice(at, end + SAMPLE);
    const outfile = (): RowSyntax => mysqlOutfile(separator, sample);
    name ??= this.dialectShownBy(sample);
    if (hasEscapes && name !== "postgres-copy") name = "mysql-outfile";
    // A database writes no header unless it separates with tabs.
    if (!name && hasHeader && separator !== "\t") name = "csv";
    if (!name) {
      const isWhole = end + SAMPLE >= text.length && (window.ended || (!mayWait && text.endsWith("\n")));
      const [asCsv, asOutfile] = [this.csv, outfile()].map((syntax) => isRegular(sample, isWhole, syntax));
      if (asCsv !== asOutfile) name = asCsv ? "csv" : "mysql-outfile";
    }
    this.hasSampled ||= mayWait;
    if (!name) this.choice.doubt();
    else this.choice.settle(name === "csv" ? this.csv : name === "postgres-copy" ? postgresCopy(separator) : outfile());
  }

  private dialectShownBy(sample: string): DocumentFormat | undefined {
    const { separator } = this.options;
    const cellStart = `(^|[\\n${literally(separator)}])`;
    if (MYSQL_BLOB.test(sample)) return "mysql-outfile";
    // Both databases escape only these characters.
    for (const [, char] of sample.matchAll(/\\(.)/gs))
      if (!`\\0NZbfnrtv\n\r"'${separator}`.includes(char)) return "csv";
    if (separator !== "\t" && new RegExp(String.raw`${cellStart}"[^"\\\n]+""`).test(sample)) return "csv";
    const copiedBlob = String.raw`${cellStart}(\\\\x[\da-f]{8}|\\\\254\\\\355|[\w+/]{60,76}(\\r)?\\n[\w+/])|\\\\n(?<=[\w+/]{60}\\\\n)`;
    const copiedNull = String.raw`|(^|[\n\t])\\N([\r\n\t]|$)`;
    if (!new RegExp(copiedBlob + (separator === "\t" ? copiedNull : "")).test(sample)) return undefined;
    // The mysql client writes much as COPY does, but it has \0 and leaves a carriage return as it is.
    return /\r[^\n]|(^|[^\\])(\\\\)*\\[0\n\t]/.test(sample) ? "mysql-outfile" : "postgres-copy";
  }
}
