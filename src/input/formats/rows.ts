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

const CHOICES = "csv, postgres-copy for COPY, mysql-outfile for LOAD DATA, or text for a log or TSV without quotes";

/** A raw stream or gzip data with `\0` for a NUL, or a line of Base64 that ends in an escaped line feed. */
const MYSQL_BLOB = /\xac\xed\\0\x05|\x1f\x8b\x08\\0|\\\n(?<=[\w+/]{60}\r?\\\n)/;

export interface RowOptions {
  separator: string;
  /** Set if the user has named the format. */
  name?: DocumentFormat;
  hasHeader?: boolean;
  /** Whether a cell of the first rows is a sound blob and nothing else. */
  hasWholeBlob?: boolean;
  /** Set if the first blob has shown that backslashes are escapes. */
  syntax?: RowSyntax;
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
  readonly options: RowOptions;
  private readonly csv: RowSyntax;
  private readonly choice: DialectChoice<RowSyntax>;
  private keyIndex = -1;
  private rows = 0;
  private hasSampled = false;
  /** In the document: there is no backslash between the last row and this position. */
  private plainUntil = 0;

  constructor(options: RowOptions) {
    const { separator, name, hasHeader, syntax } = options;
    const isTab = separator === "\t";
    this.options = options;
    this.csv = csv(separator, (text) => this.choice.approve(text, this.csv), name === "csv");
    // Tabs without a header are as likely to come from a database as not. Other separators mostly are CSV.
    this.choice = new DialectChoice(this.csv, CHOICES, isTab ? /\\/ : /[\\"]/, hasHeader || !isTab);
    if (name === "postgres-copy") this.choice.settle(postgresCopy(separator));
    else if (name === "csv") this.choice.settle(this.csv);
    else if (syntax) this.choice.settle(syntax);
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
    if (this.plainUntil >= base + text.length) return;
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
    const { separator, hasHeader } = this.options;
    let hasEscapes = this.showsEscapes(text.slice(at, end));
    if (hasEscapes === undefined && this.hasSampled) return;
    if (mayWait && hasEscapes !== false) window.need(end + SAMPLE);
    const sample = text.slice(at, end + SAMPLE);
    const escaped = hasEscapes === false ? this.csv : mysqlOutfile(separator, sample);
    // A database writes no header unless it separates with tabs.
    hasEscapes ??= this.showsEscapes(sample) ?? (hasHeader && separator !== "\t" ? false : undefined);
    if (hasEscapes === undefined) {
      const isWhole = end + SAMPLE >= text.length && (window.ended || (!mayWait && text.endsWith("\n")));
      const [asCsv, asEscaped] = [this.csv, escaped].map((syntax) => isRegular(sample, isWhole, syntax));
      if (asCsv !== asEscaped) hasEscapes = asEscaped;
      // The backslashes are those of JSON in a quoted cell.
      else if (asCsv && separator !== "\t" && /"[{[]""/.test(sample)) hasEscapes = false;
    }
    this.hasSampled ||= mayWait;
    if (hasEscapes === undefined) this.choice.doubt();
    else this.choice.settle(hasEscapes ? escaped : this.csv);
  }

  /** Undefined if the sample leaves it open. */
  private showsEscapes(sample: string): boolean | undefined {
    const { separator } = this.options;
    const cellStart = `(^|[\\n${literally(separator)}])`;
    if (MYSQL_BLOB.test(sample)) return true;
    // Both databases escape only these characters.
    for (const [, char] of sample.matchAll(/\\(.)/gs))
      if (!`\\0NZbfnrtv\n\r"'${separator}`.includes(char)) return false;
    const copiedBlob = String.raw`${cellStart}(\\\\x[\da-f]{8}|\\\\254\\\\355|[\w+/]{60,76}(\\r)?\\n[\w+/])|\\\\n(?<=[\w+/]{60}\\\\n)`;
    // Programs that write CSV with commas may have \N too.
    const copiedNull = separator === "\t" ? String.raw`|(^|[\n\t])\\N([\r\n\t]|$)` : "";
    return new RegExp(copiedBlob + copiedNull).test(sample) || undefined;
  }
}
