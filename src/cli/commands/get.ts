import { statSync } from "node:fs";
import { Argument, Option } from "commander";
import { JavaserError } from "../../io/errors.js";
import { printJson } from "../../json/print-json.js";
import { resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { unwrap } from "../../values/jdk/entry.js";
import { printed } from "../../values/model/equality.js";
import type { PathStep } from "../../values/path.js";
import { matchesIn, noMatchIn, withFirstObject } from "../../values/read/lazy/select.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { defineCommand, UsageError } from "../command.js";
import { groupsIn } from "../grouped-items.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import { type InputFlags, inputOptions, type LibrariesFlags, noLibrariesOption } from "../options.js";
import { pathArgument } from "../path-argument.js";

interface GetFlags extends InputFlags, LibrariesFlags {
  compact?: boolean;
  expand?: boolean;
  raw?: boolean;
}

const same = (value: unknown): unknown => value;

/** The matches of a path. Throws if there is none. */
function valuesAt(bytes: Uint8Array, steps: readonly PathStep[], options: ReadOptions): Iterable<unknown> {
  const makeBuilder = (reader: StreamReader): PrintBuilder => new PrintBuilder(reader, options);
  return withFirstObject(bytes, options, makeBuilder, function* (item) {
    // If a library gathers the items, as for Tomcat's sessions, the path applies to each group.
    const groups = groupsIn(bytes, options);
    const roots = groups.length > 0 ? groups.map((root) => ({ root, open: same, build: same })) : [item];
    let isFound = false;
    for (const root of roots) {
      for (const value of matchesIn(root, steps)) {
        isFound = true;
        yield value;
      }
    }
    if (isFound) return;
    const noMatch = noMatchIn(roots[0], steps);
    if (!options.classes) throw noMatch;
    // A path from `size` goes through the fields of a library's class, which show only without the libraries.
    try {
      yield* valuesAt(bytes, steps, { ...options, classes: undefined, onWarning: undefined });
    } catch (error) {
      throw error instanceof JavaserError ? noMatch : error;
    }
  });
}

export const command = defineCommand<GetFlags>({
  summary: "print the values at a path as JSON",
  arguments: [
    new Argument(
      "<files and path...>",
      "files, folders or documents (- or none for standard input), and last the path",
    ),
  ],
  options: [
    new Option("--compact", "one line for each match"),
    new Option("--expand", "repeat a shared value instead of referring to it"),
    new Option("--raw", "print strings without quotes"),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser get session.ser user.name --raw",
    "javaser get session.ser 'orders[*].number'",
    "javaser get session.ser 'orders[0].lines[*]' --compact",
  ],
  async run(operands, flags, terminal) {
    const [files, path] = [operands.slice(0, -1), operands[operands.length - 1]];
    if (files.length === 0 && statSync(path, { throwIfNoEntry: false })?.isFile())
      throw new UsageError(`give a path after ${path}, such as . for the whole value`);
    const steps = pathArgument(path);
    const limits = resolveLimits(flags.limit);
    const classes = classesFor(flags);
    const print = (value: unknown, size: number): void => {
      const text = flags.raw && printed(unwrap(value));
      // A terminal would obey control characters, and a pipe must get the text as it is.
      if (typeof text === "string")
        terminal.write(terminal.isInteractive ? text.replace(/[^\n\t]+/g, printable) : text);
      else printJson({ value, size }, flags, limits, terminal.write);
      terminal.write("\n");
    };
    const input = new Input(files, flags, terminal);
    return input.each((stream, streamOptions) => {
      const bytes = input.whole(stream);
      for (const value of valuesAt(bytes, steps, { ...streamOptions, classes })) print(value, bytes.length);
    });
  },
});
