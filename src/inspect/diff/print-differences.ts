import { printJson } from "../../json/print-json.js";
import type { ResolvedLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { printWithinLimit } from "../../values/model/printing.js";
import type { Paint, Write } from "../output.js";
import type { Difference } from "./differences.js";

const MOST_CHARS = 200;
const ENOUGH = Symbol("enough");

/** What printing needs besides the differences. `size` is that of the two streams. */
export interface Printing {
  limits: ResolvedLimits;
  size: number;
  write: Write;
}

/** A value as compact JSON, cut short. It stops printing there, since the value may refer to all the rest of its stream. */
function excerpt(value: unknown, { limits, size }: Printing, most: number): string {
  let text = "";
  try {
    printJson({ value, size }, { compact: true }, limits, (piece) => {
      text += piece;
      if (text.length > most) throw ENOUGH;
    });
    return text;
  } catch (signal) {
    if (signal !== ENOUGH) throw signal;
    return `${printable(text.slice(0, most))}…`;
  }
}

/** One line for each difference. With `all`, long values are not cut. */
export function printDifferences(
  differences: readonly Difference[],
  printing: Printing,
  paint: Paint,
  all: boolean,
): void {
  const shown = (value: unknown): string => excerpt(value, printing, all ? Infinity : MOST_CHARS);
  const lineOf = (difference: Difference): string => {
    const { change, path, item, old, new: now } = difference;
    const where = paint("key", [item && `item ${item}`, (path !== "." || !item) && path].filter(Boolean).join(", "));
    if (change === "added") return `${paint("string", "+")} ${where}: ${shown(now)}`;
    if (change === "removed") return `${paint("alert", "-")} ${where}: ${shown(old)}`;
    const start = `${paint("number", "~")} ${where && `${where}: `}`;
    if (change === "changed") return `${start}${shown(old)} → ${shown(now)}`;
    if (change === "moved") return `${start}moved from ${old}`;
    const subject = change === "class" ? "class" : `serialVersionUID of ${difference.class}`;
    return start + printable(`${subject} ${old} → ${now}`);
  };
  const print = (write: Write): void => {
    for (const difference of differences) write(`${lineOf(difference)}\n`);
  };
  printWithinLimit(print, printing.size, printing.limits, printing.write);
}

/** An array with an object for each difference. A `"@ref"` in a value counts from that value. */
export function printDifferencesAsJson(differences: readonly Difference[], { limits, size, write }: Printing): void {
  const print = (to: Write): void => {
    for (const [index, difference] of differences.entries()) {
      const members = Object.entries(difference).filter(([, value]) => value !== undefined);
      for (const [at, [name, value]] of members.entries()) {
        to(`${at > 0 ? ", " : index > 0 ? ",\n  { " : "[\n  { "}"${name}": `);
        printJson({ value, size }, { compact: true }, limits, to);
      }
      to(" }");
    }
    to(differences.length > 0 ? "\n]\n" : "[]\n");
  };
  printWithinLimit(print, size, limits, write);
}
