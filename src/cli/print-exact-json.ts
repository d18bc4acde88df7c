import { NodeEditor } from "../edit/views/node-editor.js";
import { printExactJson } from "../inspect/exact/print-exact.js";
import { resolveLimits } from "../protocol/limits.js";
import { GraphBuilder } from "../protocol/read/graph-builder.js";
import { StreamReader } from "../protocol/read/reader.js";
import { printWithinLimit } from "../values/model/printing.js";
import type { Input } from "./input/input.js";
import type { LimitFlags } from "./options.js";
import type { Terminal } from "./terminal.js";

/** `json --exact`. It needs the graph, which other runs of `json` need not load. */
export function printExact(input: Input, flags: LimitFlags, terminal: Terminal): Promise<boolean> {
  const limits = resolveLimits(flags.limit);
  return input.each(
    (stream, options) => {
      const start = stream.position;
      const graph = new GraphBuilder(new StreamReader(stream, options), new NodeEditor()).readAll();
      printWithinLimit((write) => printExactJson(graph, write), stream.position - start, limits, terminal.write);
    },
    { joinRows: true },
  );
}
