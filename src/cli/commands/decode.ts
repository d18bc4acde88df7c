import { streamJson } from "../../inspect/json/stream-json.js";
import { defineCommand } from "../command.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
} from "../options.js";
import { writeWithJson } from "../output/write-copy.js";

interface DecodeFlags extends InputFlags, LibrariesFlags {
  output?: string;
}

export const command = defineCommand<DecodeFlags>({
  summary: "print a document, such as CSV, SQL or a log, with JSON in place of each blob",
  arguments: [fileArgument("a document or a folder; - or nothing for standard input")],
  options: [
    outputOption(),
    noLibrariesOption(),
    ...inputOptions().filter(({ long = "" }) => ["--format", "--appended", "--filter", "--limit"].includes(long)),
  ],
  examples: ["printf 'id,data\\n7,rO0ABXQAAmhp\\n' | javaser decode"],
  run([file], flags, terminal) {
    const classes = classesFor(flags);
    return writeWithJson(new Input(file, flags, terminal), flags.output, terminal, (stream, options) =>
      streamJson(stream, { ...options, classes }),
    );
  },
});
