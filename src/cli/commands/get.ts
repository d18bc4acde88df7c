import { statSync } from "node:fs";
import { Argument, Option } from "commander";
import { ownerOf } from "../../input/stored-stream.js";
import type { Write } from "../../inspect/output.js";
import type { Answer } from "../../inspect/search/condition.js";
import type { StreamValues } from "../../inspect/search/stream-values.js";
import { printJson } from "../../json/print-json.js";
import { resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { unwrap } from "../../values/jdk/entry.js";
import { printed } from "../../values/model/equality.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import {
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
  whereOption,
} from "../options.js";
import { pathArgument } from "../path-argument.js";
import { MissingPath } from "../store/missing-path.js";
import { allHold, Selection } from "../store/selection.js";
import type { Work } from "../store/work.js";

interface GetFlags extends InputFlags, LibrariesFlags {
  compact?: boolean;
  expand?: boolean;
  raw?: boolean;
  keys?: boolean;
  /** Not a flag of the user's. A terminal would obey control characters, and a pipe must get a text as it is. */
  isForTerminal?: boolean;
}

/** The matches of a larger blob are printed as they come. */
const MOST_HELD = 1 << 17;

/** Gives a function that prints each match in a blob. It calls `startMatch` for where to write it. */
function printerFor(path: string, flags: GetFlags): (values: StreamValues, startMatch: () => Write) => void {
  const steps = pathArgument(path);
  const limits = resolveLimits(flags.limit);
  const json = { expand: flags.expand, compact: flags.compact || flags.keys };
  return (values, startMatch) => {
    for (const value of values.at(steps)) {
      const write = startMatch();
      const text = flags.raw && printed(unwrap(value));
      if (typeof text !== "string") printJson({ value, size: values.bytes.length }, json, limits, write);
      else if (flags.keys) write(printable(text));
      else write(flags.isForTerminal ? text.replace(/[^\n\t]+/g, printable) : text);
      write("\n");
    }
  };
}

/** `matches` is missing for a blob that is not picked, or has too much to be held. */
function work(operands: string[], flags: GetFlags): Work<{ answers: Answer[]; matches?: string[] }> {
  const print = printerFor(operands[operands.length - 1], flags);
  const selection = new Selection(flags);
  return {
    resultOf(bytes, options) {
      const values = selection.valuesOf(bytes, options);
      const answers = selection.answersOf(values);
      if (!allHold(answers) || bytes.length > MOST_HELD || flags.expand) return { answers };
      const matches: string[] = [];
      const write: Write = (text) => {
        matches[matches.length - 1] += text;
      };
      print(values, () => {
        matches.push("");
        return write;
      });
      return { answers, matches };
    },
  };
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
    new Option("--keys", "one line for each match, with its blob's key and a tab before it"),
    whereOption(),
    jobsOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser get session.ser user.name --raw",
    "javaser get session.ser 'orders[*].number'",
    "javaser get session.ser 'orders[0].lines[*]' --compact",
    "javaser get session.ser user.ser ..name --keys",
  ],
  work,
  async run(operands, given, terminal) {
    const [files, path] = [operands.slice(0, -1), operands[operands.length - 1]];
    if (files.length === 0 && statSync(path, { throwIfNoEntry: false })?.isFile())
      throw new UsageError(`give a path after ${path}, such as . for the whole value`);
    const flags = { ...given, isForTerminal: terminal.isInteractive };
    const print = printerFor(path, flags);
    const selection = new Selection(flags);
    const missing = new MissingPath(pathArgument(path));
    const input = new Input(files, { ...flags, where: undefined }, terminal);
    const lookUp = input.share(work(operands, flags), { command: "get", operands, flags });
    const isGood = await input.each((data, options, stream) => {
      const { answers, matches } = lookUp(data, options, stream);
      const values = (): StreamValues => selection.valuesOf(input.whole(data), options);
      if (!selection.count(answers, values, stream.label)) return;
      let isFound = false;
      const startMatch = (): Write => {
        if (flags.keys) terminal.write(`${printable(ownerOf(stream))}\t`);
        isFound = true;
        return terminal.write;
      };
      if (!matches) print(selection.pickedIn(values()), startMatch);
      for (const text of matches ?? []) startMatch()(text);
      if (!isFound && stream.label) missing.add(values, stream.label);
      else if (!isFound) throw values().noMatch(missing.steps);
    });
    selection.finish(terminal);
    missing.refuseIfAny();
    return isGood;
  },
});
