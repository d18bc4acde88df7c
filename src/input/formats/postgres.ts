// The dumps of PostgreSQL: its literals, and the statement after which the rows of COPY follow.

import { csv } from "./csv.js";
import { postgresCopy, postgresEscapes } from "./postgres-copy.js";
import { type Quoting, quoted, UNICODE_ESCAPE, undoUnicode } from "./quoting.js";
import type { RowSyntax } from "./row-syntax.js";
import type { SqlRules } from "./sql.js";

function withEscapes(quote: string): Quoting {
  const escapes = postgresEscapes(quote);
  const forJson = { ...escapes, redo: (char: string) => char + char };
  return {
    ...escapes,
    escape: new RegExp(`${UNICODE_ESCAPE}|${escapes.escape.source}|${quote}${quote}`, "g"),
    undo: (sequence) => (sequence[1] === "u" && sequence.length > 2 ? undoUnicode(sequence) : escapes.undo(sequence)),
    redo: (char) => (char === quote ? quote + quote : escapes.redo(char)),
    quoteJson: (json) => quoted(json, forJson),
  };
}

export const POSTGRES: SqlRules = { name: "postgres", prefixedEscapes: withEscapes("'") };

/** Before version 9.1, and with this setting, a backslash escapes in every literal. */
export const OLD_POSTGRES: SqlRules = { ...POSTGRES, escapes: withEscapes };
export const WITH_ESCAPES = /^\s*SET standard_conforming_strings = '?off/i;

/** What only PostgreSQL has, outside of literals. */
export const POSTGRES_MARKS =
  /^(-- PostgreSQL database|COPY |SET standard_conforming_strings)|::bytea|\bE'|\bdecode\('/im;

/** The line that ends the rows of COPY. */
export const END_OF_COPY = /\\\.(?=\r?\n|$)/y;

/** For `COPY table (columns) FROM stdin`: how the rows after it are written. */
export function copyStatement(statement: string): { table: string; columns: string[]; rows: RowSyntax } | undefined {
  const match = /^\s*COPY\s+([^\n(]+?)\s*(?:\(([^)]*)\))?\s+FROM\s+stdin\b([^;]*);/i.exec(statement);
  if (!match) return undefined;
  const [, table, columns = "", options] = match;
  const separator = /DELIMITER\s+(?:AS\s+)?'(.)'/i.exec(options)?.[1];
  const rows = /\bCSV\b/i.test(options) ? csv(separator ?? ",") : postgresCopy(separator ?? "\t");
  return { table, columns: columns.split(","), rows };
}
