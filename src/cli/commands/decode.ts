import { JsonCopier } from "../../input/documents/json-copier.js";
import { streamJson } from "../../inspect/json/stream-json.js";
import { defineCommand } from "../command.js";
import { type Copier, Input } from "../input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
} from "../options.js";
import { writeOutput } from "../replace-file.js";

interface DecodeFlags extends InputFlags, LibrariesFlags {
  output?: string;
}

export const command = defineCommand<DecodeFlags>({
  summary: "print a document, such as CSV, SQL or a log, with JSON in place of each blob",
  arguments: [fileArgument()],
  options: [
    outputOption(),
    noLibrariesOption(),
    ...inputOptions().filter(({ long = "" }) => ["--appended", "--filter", "--limit"].includes(long)),
  ],
  examples: ["printf 'id,data\\n7,rO0ABXQAAmhp\\n' | javaser decode"],
  async run([file], flags, terminal) {
    const input = new Input(file, flags, terminal);
    const classes = classesFor(flags);
    const json = new JsonCopier();
    const copier: Copier = {
      compresses: false,
      text: (text) => json.text(text),
      blob: (blob, stream, options) => json.blob(blob, streamJson(stream, { ...options, classes })),
      end: () => json.end(),
    };
    let isGood = true;
    await writeOutput({ path: flags.output, terminal, isStream: false, inputs: [file] }, (write) => {
      isGood = input.copy(copier, write, false);
    });
    return isGood;
  },
});
