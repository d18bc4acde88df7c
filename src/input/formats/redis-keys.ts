// Whose a value is in Redis. A command says so itself. A reply does not even say which command it answers.

import { type Cell, valueOfCell } from "./format.js";

/** The commands that store values, and those that fetch them. */
export const WRITES =
  /^(p?setex|set(nx)?|getset|m?set(nx)?|hm?set(nx|ex)?|[lr]pushx?|lset|[sz]add|xadd|restore|append|publish)$/i;
const READS_FIELDS = /^(hgetall|hscan|xrange|xrevrange|xread)$/i;
const READS_ONE_KEY =
  /^(get(del|ex)?|lrange|lindex|[lr]pop|smembers|srandmember|sscan|z\w*range\w*|zscan|hvals|hkeys)$/i;

/** The key of argument `index`. The value of a field has both the key and the field, as `HGET` takes them. */
export function keyInCommand(argument: (index: number) => string | undefined, index: number): string | undefined {
  const command = argument(0) ?? "";
  if (/^mset/i.test(command)) return argument(index % 2 === 0 ? index - 1 : index);
  const isField = /^(hm?set(nx)?|xadd)$/i.test(command) && index > 2;
  return isField && (command[0].toLowerCase() === "x" || index % 2 === 1)
    ? `${argument(1)} ${argument(index - 1)}`
    : argument(1);
}

/** One value of a reply. */
export interface Element {
  text: string;
  cell: Cell;
}

/** Follows the values of a reply, to tell those that have a name before them, as in `HGETALL`, from those of a list. */
export class ReplyKeys {
  private readonly command: string[];
  /** Set once a stream has stood where a name would. */
  private isList = false;

  /** `command` is what the prompt shows of it, if anything. */
  constructor(command: string[] = []) {
    this.command = command;
  }

  /** `before` is the value before this one, if that may be its name. `number` counts from 1 in its array. */
  keyOf(before: Element | undefined, number: number): string | undefined {
    const [command = "", key, ...others] = this.command;
    const name = before && valueOfCell(before.text, before.cell);
    if (READS_FIELDS.test(command)) return name;
    if (READS_ONE_KEY.test(command)) return key;
    if (/^mget$/i.test(command)) return this.command[number];
    if (/^hm?get$/i.test(command)) return others[number - 1];
    this.isList ||= !before || before.cell.hasStream === true;
    return this.isList ? undefined : name;
  }
}
