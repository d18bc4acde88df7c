import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { type JsonOptions, printJson } from "../../json/print-json.js";
import { LimitExceededError } from "../../protocol/errors.js";
import { resolveLimits } from "../../protocol/limits.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { labelledItems } from "../labelled-items.js";

/** A result is one string, and engines allow about 500 million characters. */
const MOST_CHARS = 1 << 28;

/** The compact JSON of a whole stream: its one item, or else `{"@items": […]}`. A fault or an aborted write throws. */
export function streamJson(input: DataInputStream, options: ReadOptions, json: JsonOptions = {}): string {
  const limits = resolveLimits(options.limits);
  const compact = { compact: true, expand: json.expand, open: json.open };
  let text = "";
  let count = 0;
  const write = (piece: string): void => {
    if (text.length + piece.length > MOST_CHARS) {
      const advice = "Read this blob by itself with javaser json.";
      throw new LimitExceededError("output", "the result is too long for one line", { advice });
    }
    text += piece;
  };
  for (const item of labelledItems(input, options, false)) {
    if (item.aborted) throw item.aborted;
    if (count++ > 0) write(",");
    printJson(item, compact, limits, write);
  }
  return count === 1 ? text : `{"@items":[${text}]}`;
}
