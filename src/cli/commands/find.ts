import { Argument, Option } from "commander";
import { ownerOf } from "../../input/stored-stream.js";
import { TextSearch } from "../../inspect/search/find-text.js";
import { StreamValues } from "../../inspect/search/stream-values.js";
import { printable } from "../../protocol/path.js";
import { formatPath } from "../../values/path.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  filesArgument,
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
} from "../options.js";
import type { Work } from "../store/work.js";

interface FindFlags extends InputFlags, LibrariesFlags {
  ignoreCase?: boolean;
  json?: boolean;
}

/** Without `--json`, so much of a long value is shown on each side of the text. */
const CONTEXT = 100;

function work([text]: string[], flags: FindFlags): Work<{ path: string; value: string }[]> {
  const search = new TextSearch(text, flags.ignoreCase);
  const classes = classesFor(flags);
  return {
    resultOf: (bytes, options) =>
      search.hitsIn(new StreamValues(bytes, { ...options, classes })).map((hit) => ({
        path: formatPath(hit.steps),
        value: flags.json ? hit.text : search.excerptOf(hit.text, CONTEXT),
      })),
  };
}

export const command = defineCommand<FindFlags>({
  summary: "print the key, the path and the value of each place that has a text",
  arguments: [new Argument("<text>", "what to look for; it is no pattern"), filesArgument()],
  options: [
    new Option("-i, --ignore-case", "take upper and lower case for the same"),
    new Option("--json", "one line of JSON for each hit, with the whole value"),
    jobsOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: ["javaser find Ada session.ser user.ser", "javaser find -i ada session.ser --json"],
  work,
  async run(operands, flags, terminal) {
    if (operands[0] === "") throw new UsageError("give a text to look for");
    const input = new Input(operands.slice(1), flags, terminal);
    const hitsIn = input.share(work(operands, flags), { command: "find", operands, flags });
    let isFound = false;
    const isGood = await input.each((data, options, stream) => {
      for (const { path, value } of hitsIn(data, options, stream)) {
        const key = ownerOf(stream);
        const cells = flags.json ? [JSON.stringify({ key, path, value })] : [key, path, value];
        terminal.write(`${cells.map(printable).join("\t")}\n`);
        isFound = true;
      }
    });
    return isGood && isFound;
  },
});
