import type { Bytes } from "../io/arguments.js";
import { readFirstObject } from "../values/read/deserialize.js";
import { PrintBuilder } from "../values/read/print-builder.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { withReader } from "../values/read/with-reader.js";
import { printJson } from "./print-json.js";

/** Options of `toJson`. */
export interface ToJsonOptions extends Omit<ReadOptions, "longs"> {
  /** Repeats a shared value instead of writing `{"@ref": pointer}`, unless it contains itself. Default false. */
  expand?: boolean;
}

/**
 * The first object of a stream as the line of JSON that `javaser json --compact` prints. Unlike `JSON.stringify` of what
 * `deserialize` gives, it keeps class names, longs, maps, sets and cycles.
 */
export function toJson(bytes: Bytes, options: ToJsonOptions = {}): string {
  return withReader(bytes, options, (reader) => {
    reader.builder = new PrintBuilder(reader, options);
    const item = { value: readFirstObject(reader), size: reader.input.position };
    let text = "";
    printJson(item, { compact: true, expand: options.expand }, reader.limits, (piece) => {
      text += piece;
    });
    return text;
  });
}
