// The text format of PostgreSQL's COPY.

import { bareCell, type Cell, type Syntax } from "./format.js";
import { type Quoting, withBackslashes } from "./quoting.js";
import { endOfEscapedCell, literally, type RowSyntax } from "./row-syntax.js";
import type { TextWindow } from "./window.js";

const LETTERS: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ESCAPES: Record<string, string> = { "\0": "\\000", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The escapes of COPY, which those of `E'…'` include. `others` are more characters that get a backslash. */
export function postgresEscapes(others: string): Quoting {
  return {
    escape: /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|.)/gs,
    undo(sequence) {
      const digits = sequence.slice(sequence[1] === "x" ? 2 : 1);
      if (!/^\\(x.|[0-7])/.test(sequence)) return LETTERS[sequence[1]] ?? sequence[1];
      return String.fromCharCode(Number.parseInt(digits, sequence[1] === "x" ? 16 : 8) & 0xff);
    },
    special: new RegExp(String.raw`[\0\n\r\t\\${literally(others)}]`, "g"),
    redo: (char) => ESCAPES[char] ?? `\\${char}`,
    quoteJson: others === "\t" ? withBackslashes : undefined,
    hasBackslashes: true,
  };
}

export function postgresCopy(separator: string): RowSyntax {
  const plain = new RegExp(String.raw`[^\\\r\n${literally(separator)}]*`, "y");
  const quoting = postgresEscapes(separator);
  const syntax: Syntax = { cellAt };

  function cellAt(window: TextWindow, start: number): Cell {
    return bareCell(start, endOfEscapedCell(window, plain, start), syntax, quoting);
  }

  return { name: "postgres-copy", hasEscapes: true, separator, cellAt };
}
