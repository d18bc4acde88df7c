import { streamJson } from "../../inspect/json/stream-json.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { defineCommand } from "../command.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
} from "../options.js";
import { writeWithJson } from "../output/write-copy.js";
import type { Work } from "../store/work.js";

interface DecodeFlags extends InputFlags, LibrariesFlags {
  output?: string;
}

function work(_: string[], flags: DecodeFlags): Work<string> {
  const classes = classesFor(flags);
  return { resultOf: (bytes, options) => streamJson(new DataInputStream(bytes), { ...options, classes }) };
}

export const command = defineCommand<DecodeFlags>({
  summary: "print a document, such as CSV, SQL or a log, with JSON in place of each blob",
  arguments: [fileArgument("a document or a folder; - or nothing for standard input")],
  options: [
    outputOption(),
    jobsOption(),
    noLibrariesOption(),
    ...inputOptions().filter(({ long = "" }) => ["--format", "--appended", "--filter", "--limit"].includes(long)),
  ],
  examples: ["printf 'id,data\\n7,rO0ABXQAAmhp\\n' | javaser decode"],
  work,
  run(operands, flags, terminal) {
    const input = new Input(operands[0], flags, terminal);
    const jsonOf = input.share(work(operands, flags), { command: "decode", operands, flags });
    return writeWithJson(input, flags.output, terminal, jsonOf);
  },
});
