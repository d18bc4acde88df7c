import { Option } from "commander";
import { JsonReport, printFindings, remedyFor, summaryOf } from "../../inspect/classes/check-report.js";
import { JavaserError } from "../../io/errors.js";
import { BlobChecker, eachBlob } from "../blob-checker.js";
import { type ClasspathFlags, classpathOption, releaseOption } from "../classpath-option.js";
import { defineCommand } from "../command.js";
import { Input, type Use } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  filesArgument,
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
  whereOption,
} from "../options.js";

interface CheckFlags extends InputFlags, ClasspathFlags, LibrariesFlags {
  classpath: string;
  json?: boolean;
  strict?: boolean;
}

function work(_: string[], flags: CheckFlags): BlobChecker {
  return new BlobChecker(flags.classpath, flags, classesFor(flags));
}

export const command = defineCommand<CheckFlags>({
  summary: "say whether Java would read blobs with the classes of a jar",
  arguments: [filesArgument()],
  options: [
    classpathOption().makeOptionMandatory(),
    new Option("--json", "print each blob's verdict and the causes as JSON"),
    new Option("--strict", "fail also where it is unsure whether Java reads a blob"),
    whereOption(),
    jobsOption(),
    releaseOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser check user.ser --classpath app.jar",
    "javaser check user.ser record.ser --classpath app.jar --json",
  ],
  work,
  async run(files, flags, terminal) {
    const checker = work(files, flags);
    const { tally } = checker;
    const input = new Input(files, flags, terminal);
    const findingsOf = input.share(checker, { command: "check", operands: files, flags });
    const json = flags.json ? new JsonReport(terminal.write) : undefined;
    const use: Use = (stream, options, place) => {
      try {
        const findings = checker.check(input.whole(stream), options, place, findingsOf(stream, options, place));
        json?.blob(place, findings);
      } catch (error) {
        if (error instanceof JavaserError) json?.unreadable(place, error.message);
        throw error;
      }
    };
    let isComplete = false;
    const passes = (): boolean => isComplete && !tally.verdicts.fails && !(flags.strict && tally.verdicts.unsure);
    try {
      isComplete = await eachBlob(input.each(use));
    } finally {
      json?.end(tally, passes());
    }
    if (!json) {
      printFindings(tally, terminal.paint, terminal.write);
      if (tally.findings.length > 0) terminal.write("\n");
      const unchecked = !isComplete && "Some of the input could not be checked.";
      for (const line of [tally.streams > 0 && summaryOf(tally), remedyFor(tally), unchecked])
        if (line) terminal.write(`${line}\n`);
    }
    return passes();
  },
});
