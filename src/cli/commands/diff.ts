import { Argument, Option } from "commander";
import { type Compared, differencesOf } from "../../inspect/diff/differences.js";
import { printDifferences, printDifferencesAsJson } from "../../inspect/diff/print-differences.js";
import { resolveLimits } from "../../protocol/limits.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import { allOption, type InputFlags, inputOptions, type LibrariesFlags, noLibrariesOption } from "../options.js";

interface DiffFlags extends InputFlags, LibrariesFlags {
  json?: boolean;
  exitCode?: boolean;
  all?: boolean;
}

export const command = defineCommand<DiffFlags>({
  summary: "say what differs between two streams, by path",
  arguments: [
    new Argument("<old>", "the first stream; - for standard input"),
    new Argument("<new>", "the second stream"),
  ],
  options: [
    new Option("--json", "print the differences as JSON"),
    new Option("--exit-code", "exit with 1 if there are differences"),
    allOption("long values"),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser set user.ser name Grace | javaser diff user.ser -",
    "javaser diff --json HashMap.ser TreeMap.ser",
  ],
  async run(files, flags, terminal) {
    if (files.every((file) => file === "-")) throw new UsageError("only one of the two can be standard input");
    const classes = classesFor(flags);
    const read = async (file: string): Promise<Compared> => {
      const { bytes, options } = await new Input(file, flags, terminal).one();
      return [bytes, { ...options, classes }];
    };
    const [first, second] = [await read(files[0]), await read(files[1])];
    const differences = differencesOf(first, second);
    const printing = {
      limits: resolveLimits(flags.limit),
      size: first[0].length + second[0].length,
      write: terminal.write,
    };
    if (flags.json) printDifferencesAsJson(differences, printing);
    else printDifferences(differences, printing, terminal.paint, flags.all ?? false);
    if (differences.length === 0 && !flags.json && Buffer.compare(first[0], second[0]) !== 0)
      terminal.note(
        "The values and classes are the same. The bytes differ, as in the order of a set or map, a capacity, or what is shared.",
      );
    return differences.length === 0 || !flags.exitCode;
  },
});
