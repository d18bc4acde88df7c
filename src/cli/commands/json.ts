import { Option } from "commander";
import { NestedStreams } from "../../inspect/json/nested-streams.js";
import { streamJson } from "../../inspect/json/stream-json.js";
import { labelledItems } from "../../inspect/labelled-items.js";
import { type JsonOptions, printJson } from "../../json/print-json.js";
import { resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { defineCommand } from "../command.js";
import { printEachItem } from "../each-item.js";
import { Input } from "../input/input.js";
import { convertLines } from "../input/lines.js";
import { classesFor, findLibraryClass } from "../libraries.js";
import {
  filesArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  librariesOption,
  linesOption,
  whereOption,
} from "../options.js";
import { printExact } from "../print-exact-json.js";
import type { Terminal } from "../terminal.js";

interface JsonFlags extends InputFlags, LibrariesFlags {
  compact?: boolean;
  expand?: boolean;
  nested?: boolean;
  exact?: boolean;
  lines?: boolean;
}

export const command = defineCommand<JsonFlags>({
  summary: "print one JSON document for each top-level item",
  arguments: [filesArgument()],
  options: [
    new Option("--compact", "one line for each document"),
    new Option("--expand", "repeat a shared value instead of referring to it"),
    new Option("--nested", "open the streams inside byte arrays and strings"),
    librariesOption(),
    new Option("--exact", "print the lossless graph, which build turns back into the stream").conflicts([
      "compact",
      "expand",
      "nested",
      "libraries",
      "lines",
    ]),
    whereOption(),
    linesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser json user.ser",
    "javaser json --compact --libraries --nested user.ser session.ser > all.jsonl",
    "javaser json --exact user.ser > user.json",
  ],
  async run(files, flags, terminal) {
    const input = new Input(files, flags, terminal);
    return (flags.exact ? printExact : printValues)(input, flags, terminal);
  },
});

async function printValues(input: Input, flags: JsonFlags, terminal: Terminal): Promise<boolean> {
  const limits = resolveLimits(flags.limit);
  const classes = classesFor(flags);
  const jsonOptions = (): JsonOptions => {
    const onFault = ({ message }: Error): void =>
      terminal.note(`A nested stream cannot be read, and is printed as it is: ${printable(message.split("\n")[0])}`);
    const nested = flags.nested ? new NestedStreams({ ...input.options, classes }, onFault) : undefined;
    return { compact: flags.compact, expand: flags.expand, open: nested?.open };
  };
  if (flags.lines)
    return convertLines(input, flags, terminal, (stream, options) =>
      streamJson(stream, { ...options, classes }, jsonOptions()),
    );
  const classNames = terminal.isInteractive && !flags.libraries ? new Set<string>() : undefined;
  const isGood = await printEachItem(input, terminal, {
    itemsOf: (stream, options) => labelledItems(stream, { ...options, classes }, false),
    print(item) {
      printJson(item, jsonOptions(), limits, terminal.write);
      terminal.write("\n");
      if (classNames) for (const name of item.labels.classNames()) classNames.add(name);
    },
  });
  const helped = classNames && findLibraryClass(classNames);
  if (helped) terminal.note(`With --libraries, ${printable(helped)} would be printed as the value that it stands for.`);
  return isGood;
}
