import { Argument, Option } from "commander";
import { deleteValues, setValue } from "../../edit/set-values.js";
import type { StreamWarning } from "../../protocol/read/options.js";
import { select } from "../../values/read/lazy/select.js";
import { defineCommand, UsageError } from "../command.js";
import { refuseGroups } from "../grouped-items.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
  type ToFlags,
  toOption,
} from "../options.js";
import { writeStream } from "../output/replace-file.js";
import { pathArgument } from "../path-argument.js";

interface SetFlags extends InputFlags, LibrariesFlags, ToFlags {
  output?: string;
  delete?: string[];
  json?: boolean;
}

export const command = defineCommand<SetFlags>({
  summary: "change, add or delete values, and keep their Java types",
  arguments: [
    new Argument("<file>", "the input; - for standard input"),
    new Argument("[path value...]", "a place and its new value, which is read as the place's type; may be repeated"),
  ],
  options: [
    outputOption(),
    new Option("--delete <path>", "remove an element or a map entry, after setting values; may be repeated").argParser(
      (path: string, earlier: string[] = []) => [...earlier, path],
    ),
    new Option("--json", 'read each value as JSON, so that null is null and "null" is text'),
    toOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser set session.ser visits 13 user.role USER -o changed.ser",
    "javaser set session.ser 'user.tags[2]' new --delete 'orders[0]' -o changed.ser",
    "javaser set user.ser name Grace --to base64",
  ],
  async run([file, ...words], flags, terminal) {
    if (words.length % 2 !== 0) throw new UsageError(`give a value after the path ${words.at(-1)}`);
    if (words.length === 0 && !flags.delete) throw new UsageError("give a path and a value, or --delete PATH");
    const paths = words.filter((_, index) => index % 2 === 0).map(pathArgument);
    const deletions = flags.delete?.map(pathArgument);
    const input = new Input(file, flags, terminal);
    const stream = await input.one();
    // Each change reads the stream anew.
    const notes = new Set<string>();
    const onWarning = ({ message }: StreamWarning): void => {
      if (notes.size < notes.add(message).size) terminal.note(message);
    };
    const options = { ...stream.options, onWarning, classes: classesFor(flags), json: flags.json };
    let { bytes } = stream;
    refuseGroups(bytes, options);
    for (const [index, steps] of paths.entries()) {
      const text = words[index * 2 + 1];
      bytes = setValue(bytes, steps, text, options);
      if (text === "null" && !flags.json && [...select(bytes, words[index * 2], options)].includes(text))
        terminal.note(
          `${words[index * 2]} holds a string, so it is now the text "null". For no string at all, add --json.`,
        );
    }
    if (deletions) bytes = deleteValues(bytes, deletions, options);
    await writeStream(stream.rewrap(bytes), flags.output, terminal, input);
    return true;
  },
});
