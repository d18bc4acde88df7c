// The protocol of Redis, as in an append-only file or for `redis-cli --pipe`. Each string has its length before it.

import { IllegalArgumentException } from "../../io/errors.js";
import { joinText } from "../long-text.js";
import { type Cell, type DocumentRecord, type Format, type Syntax, valueOfCell } from "./format.js";
import { keyInCommand, ReplyKeys, WRITES } from "./redis-keys.js";
import type { TextWindow } from "./window.js";

/** Comments and inline commands may come first. */
export const RESP_START = /^(#[^\r\n]*\r\n)*(([A-Za-z]+( [^\r\n]*)?\r\n)+(?=\*))?([*%~]\d+\r\n)*\$\d+\r\n/;

const STRING: Syntax = { cellAt: stringAt, write: (value) => joinText(`$${value.length}\r\n`, value, "\r\n") };

/** What `DUMP` gives has the length of the value and a checksum in it. */
const DUMPED: Syntax = {
  approve() {
    throw new IllegalArgumentException("cannot change a value of RESTORE, which has a checksum", {
      advice: "Load it into Redis, and export the value with GET or HGETALL.",
    });
  },
};

/** Undefined unless the string ends where its length says. */
function stringAt(window: TextWindow, start: number): Cell | undefined {
  const from = window.find("\r\n", start) + 2;
  const length = /^\$(\d{1,10})\r\n$/.exec(window.text.slice(start, Math.min(from, start + 20)))?.[1];
  if (length === undefined) return undefined;
  const to = from + Number(length);
  window.need(to + 2);
  return window.text.startsWith("\r\n", to) ? { start, end: to + 2, from, to, syntax: STRING } : undefined;
}

/** Each command or reply is a record. */
export class Resp implements Format {
  read(window: TextWindow, start: number): DocumentRecord {
    const { text } = window;
    const cells: Cell[] = [];
    let at = start;
    for (let due = 1; due > 0; due--) {
      window.need(at + 1);
      if (at >= text.length) break;
      const cell = stringAt(window, at);
      if (cell) cells.push(cell);
      else if (/^\$\d/.test(text.slice(at, at + 2))) return { end: window.find("\r\n*", at), cells };
      const end = cell?.end ?? Math.min(window.find("\r\n", at) + 2, text.length);
      const [, type, count] = (!cell && /^([*%~>])(\d+)\r/.exec(text.slice(at, Math.min(end, at + 20)))) || [];
      if (type) due += Number(count) * (type === "%" ? 2 : 1);
      at = end;
    }
    const argument = (index: number): string | undefined => cells[index] && valueOfCell(text, cells[index]);
    const isCommand = cells.length > 1 && cells[0].to - cells[0].from < 20 && WRITES.test(argument(0) ?? "");
    if (isCommand && /^restore$/i.test(argument(0) ?? "")) for (const cell of cells.slice(2)) cell.syntax = DUMPED;
    const keys = new ReplyKeys();
    const keyOf = (cell: Cell, index: number): string | undefined => {
      if (isCommand) return keyInCommand(argument, index);
      return keys.keyOf(cells[index - 1]?.end === cell.start ? { text, cell: cells[index - 1] } : undefined, index + 1);
    };
    return { end: at, cells, keyOf };
  }
}
