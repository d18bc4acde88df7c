// The literals of MySQL and MariaDB, in which a backslash escapes.

import { type Quoting, quoted } from "./quoting.js";
import { literally } from "./row-syntax.js";
import type { SqlRules } from "./sql.js";

const LETTERS: Record<string, string> = { 0: "\0", b: "\b", n: "\n", r: "\r", t: "\t", Z: "\x1a" };
const ESCAPES = Object.fromEntries(Object.entries(LETTERS).map(([letter, char]) => [char, letter]));

/** The escapes that literals and `LOAD DATA` have in common. `other` is one more character that gets a backslash. */
export function mysqlEscapes(other = ""): Quoting {
  return {
    escape: /\\./gs,
    undo: (sequence) => LETTERS[sequence[1]] ?? sequence[1],
    special: new RegExp(String.raw`[\0\n\r\t\x1a\\'"${literally(other)}]`, "g"),
    redo: (char) => `\\${ESCAPES[char] ?? char}`,
    hasBackslashes: true,
  };
}

function inLiteral(quote: string): Quoting {
  const escapes = mysqlEscapes();
  const forJson = { ...escapes, special: new RegExp(`[\\\\${quote}]`, "g"), redo: (char: string) => char + char };
  return {
    ...escapes,
    escape: new RegExp(`\\\\[^]|${quote}${quote}`, "g"),
    // These two keep their backslash, for the sake of LIKE.
    undo: (sequence) => (sequence === "\\%" || sequence === "\\_" ? sequence : escapes.undo(sequence)),
    quoteJson: (json) => quoted(json, forJson),
  };
}

export const MYSQL: SqlRules = { name: "mysql", escapes: inLiteral };

/** What only MySQL has, outside of literals. SQLite knows backticks too, but has no `0x` for bytes. */
export const MYSQL_MARKS =
  /^(-- (MySQL|MariaDB) dump|-- phpMyAdmin|LOCK TABLES |INSERT IGNORE )|\/\*M?!\d|\b_binary ?'|\) ENGINE=|\b(UNHEX|FROM_BASE64)\(|`[^`\n]{0,99}[ ,(]0x/im;

/** In one mode, MySQL's literals are the standard ones. Undefined unless the statement sets the mode. */
export function rulesSetBy(statement: string): SqlRules | undefined {
  const mode = /^\s*(?:\/\*!\d+ )?SET\b.*\bSQL_MODE\s*=(.*)/is.exec(statement)?.[1];
  return mode === undefined
    ? undefined
    : { name: "mysql", escapes: /NO_BACKSLASH_ESCAPES/i.test(mode) ? undefined : inLiteral };
}

/** The backslashes that only MySQL writes: for a NUL in a raw stream, or for a quote that cannot be the end of a literal. */
export const MYSQL_ESCAPE =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
  /\xac\xed\\0\x05|\x1f\x8b\x08\\0|(^|[^\\])(\\\\)*\\'[^\s,);:|']|'[\w+/]{60,76}(\\r)?\\n[\w+/=\\]*'(?!,'\\[rn]',char)/;
