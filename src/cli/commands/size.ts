import { Option } from "commander";
import { startsReport } from "../../inspect/size/read-report.js";
import { SizeSurvey } from "../../inspect/size/size-survey.js";
import { printSizeTables } from "../../inspect/size/size-table.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { JsonSource } from "../../json/reader/json-source.js";
import { resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { StreamReader } from "../../protocol/read/reader.js";
import { defineCommand } from "../command.js";
import { GzipMeter } from "../gzip-meter.js";
import { Input, type Use } from "../input.js";
import { allOption, filesArgument, type InputFlags, inputOptions } from "../options.js";
import type { Terminal } from "../terminal.js";

interface SizeFlags extends InputFlags {
  json?: boolean;
  all?: boolean;
}

const STANDARD_INPUT = "standard input";

export const command = defineCommand<SizeFlags>({
  summary: "show where the bytes go, and what would save some",
  arguments: [filesArgument()],
  options: [new Option("--json", "print the report as JSON"), allOption("the tables"), ...inputOptions()],
  examples: [
    "javaser size session.ser",
    "javaser size user.ser session.ser HashMap.ser",
    "javaser size --json user.ser session.ser | javaser size - HashMap.ser",
  ],
  async run(files, flags, terminal) {
    let survey = new SizeSurvey(new GzipMeter());
    const addStream: Use = (stream, options, { label, file }) => {
      // Programs count on a report for each stream that --scan finds.
      if (flags.scan && flags.json && !survey.isEmpty) {
        print(survey, flags, terminal);
        survey = new SizeSurvey(new GzipMeter());
      }
      const offset = flags.scan ? `, offset ${stream.position}` : "";
      survey.addStream(new StreamReader(stream, options), (label ?? file ?? STANDARD_INPUT) + offset);
    };
    const claim = (raw: DataInputStream, file = STANDARD_INPUT): boolean => {
      if (!startsReport(raw)) return false;
      for (const json of new JsonSource(raw, resolveLimits(flags.limit)).eachDocument())
        survey.addReport(json, json.line > 1 ? `${file}, line ${json.line}` : file);
      return true;
    };
    let isGood: boolean;
    try {
      isGood = await new Input(files, flags, terminal).each(addStream, { claim });
    } catch (error) {
      if (error instanceof JavaserError) print(survey, flags, terminal, true);
      throw error;
    }
    print(survey, flags, terminal, !isGood);
    return isGood;
  },
});

/** `hasFault` says that some of the input could not be read. */
function print(survey: SizeSurvey, flags: SizeFlags, terminal: Terminal, hasFault = false): void {
  if (survey.isEmpty) return;
  const report = survey.finish();
  const incomplete = hasFault || survey.incomplete;
  if (flags.json) {
    const lines = JSON.stringify(incomplete ? { incomplete, ...report } : report, undefined, 2).split("\n");
    for (const line of lines) terminal.write(`${printable(line)}\n`);
    return;
  }
  printSizeTables(report, { all: flags.all, paint: terminal.paint }, terminal.write);
  if (incomplete) terminal.write(`\n${terminal.paint("alert", "(incomplete)")}\n`);
}
