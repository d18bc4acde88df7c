import type { StoredStream } from "../input/stored-stream.js";
import type { LabelledItem } from "../inspect/labelled-items.js";
import type { DataInputStream } from "../io/data/data-input-stream.js";
import { printable } from "../protocol/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import type { Input } from "./input/input.js";
import type { Terminal } from "./terminal.js";

/** How a command reads and prints the items of each stream. */
export interface ItemPrinter {
  itemsOf(stream: DataInputStream, options: ReadOptions, place: StoredStream): Iterable<LabelledItem>;
  print(item: LabelledItem): void;
}

/** Prints item after item of stream after stream. An aborted write spoils only its own item. */
export async function printEachItem(input: Input, terminal: Terminal, printer: ItemPrinter): Promise<boolean> {
  let hasAbort = false;
  const isGood = await input.each((stream, options, place) => {
    for (const item of printer.itemsOf(stream, options, place)) {
      printer.print(item);
      if (!item.aborted) continue;
      terminal.error(item.aborted.name, (place.label ? `${printable(place.label)}: ` : "") + item.aborted.message);
      hasAbort = true;
    }
  });
  return isGood && !hasAbort;
}

/** Gives a function that says where a stream is from, above its lines, unless it is all of the only input. */
export function streamHeadings(terminal: Terminal): (place: StoredStream) => void {
  let gap = "";
  return ({ label }) => {
    if (label === undefined) return;
    terminal.write(`${gap}${terminal.paint("heading", `${printable(label)}:`)}\n`);
    gap = "\n";
  };
}
