import type { Bytes } from "../../io/arguments.js";
import { Spare } from "../../io/spare.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { withReader } from "../../values/read/with-reader.js";
import type { SizeReport } from "./report-types.js";
import { SizeMemory, SizeTally } from "./size-tally.js";
import { SizeTracer } from "./size-tracer.js";

/** Options of `sizeReport`. */
export interface SizeOptions extends StreamOptions {
  /** For advice on gzip, pass `gzipSync` of `node:zlib`. Browsers can compress only asynchronously. */
  gzip?: (bytes: Uint8Array) => Uint8Array;
  /** Counts the parts of a stream that fills a `byte[]`, which is otherwise all payload. Default false. */
  nested?: boolean;
}

const spare = new Spare(() => new SizeMemory());

/** Says where the bytes of a stream go, and what would make it smaller. */
export function sizeReport(input: Bytes, options: SizeOptions = {}): SizeReport {
  return spare.lend((memory) =>
    withReader(input, options, (reader) => {
      const tracer = new SizeTracer(reader, new SizeTally(memory), options.nested ? () => {} : undefined);
      tracer.read();
      return tracer.report(options.gzip?.(reader.input.bytes).length);
    }),
  );
}
