import { diagnose } from "../input/diagnose.js";
import { type Bytes, toBytes } from "../io/arguments.js";
import { DataInputStream } from "../io/data-input-stream.js";
import { Spare } from "../io/spare.js";
import { WriteAbortedException } from "../protocol/errors.js";
import type { StreamOptions } from "../protocol/options.js";
import { printable } from "../protocol/path.js";
import { StreamReader } from "../protocol/reader.js";
import { ReaderMemory } from "../protocol/value-reader.js";
import { classNameOf, type Fields } from "./class-name.js";

const spare = new Spare(() => new ReaderMemory());

/** Runs `read` over bytes in memory. If it fails, the error says what the bytes look like or what damaged them. */
export function withReader<T>(input: Bytes, options: StreamOptions, read: (reader: StreamReader) => T): T {
  return spare.lend((memory) => {
    try {
      return read(new StreamReader(new DataInputStream(toBytes(input)), options, memory));
    } catch (error) {
      throw diagnose(error, input, options);
    } finally {
      memory.clear();
    }
  });
}

/** Reads the top-level value that comes next, and throws if Java could not finish writing it. */
export function readValue(reader: StreamReader): unknown {
  const value = reader.readTopValue();
  if (!reader.abort) return value;
  const { exception, offset, path } = reader.abort;
  const message = (exception as Fields).detailMessage;
  const cause = printable(`${classNameOf(exception)}${typeof message === "string" ? `: ${message}` : ""}`);
  const advice = `Java failed with ${cause}`;
  throw new WriteAbortedException("the write was aborted", { offset, path, cause: exception, advice }).keep(value);
}
