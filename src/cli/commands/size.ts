import { Option } from "commander";
import { printChangeTables } from "../../inspect/size/change-table.js";
import { startsReport } from "../../inspect/size/read-report.js";
import { SizeSurvey } from "../../inspect/size/size-survey.js";
import { printSizeTables } from "../../inspect/size/size-table.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException, JavaserError } from "../../io/errors.js";
import { JsonSource } from "../../json/reader/json-source.js";
import { resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { StreamReader } from "../../protocol/read/reader.js";
import { defineCommand, UsageError } from "../command.js";
import { GzipMeter } from "../gzip-meter.js";
import { Input, type Use } from "../input/input.js";
import { allOption, filesArgument, type InputFlags, inputOptions, whereOption } from "../options.js";
import { parseBytes, SizeBudget } from "../size-budget.js";
import type { Terminal } from "../terminal.js";

interface SizeFlags extends InputFlags {
  json?: boolean;
  all?: boolean;
  nested?: boolean;
  baseline?: string;
  max?: number;
}

/** Gives the survey that the next stream or report is added to. */
type SurveyFor = (isStream: boolean) => SizeSurvey;

const STANDARD_INPUT = "standard input";

export const command = defineCommand<SizeFlags>({
  summary: "show where the bytes go, what would save some, and what grew",
  arguments: [filesArgument()],
  options: [
    new Option("--json", "print the report as JSON"),
    allOption("the tables"),
    new Option("--nested", "count inside the streams in byte arrays"),
    new Option("--baseline <old>", "show what grew and shrank since these streams, or since this report of --json"),
    new Option("--max <bytes>", "fail if a stream is larger than this, such as 4096 or 64kB").argParser(parseBytes),
    whereOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser size session.ser",
    "javaser size user.ser session.ser HashMap.ser",
    "javaser size --json user.ser session.ser | javaser size - HashMap.ser",
    "javaser size session.ser --baseline user.ser --max 2kB",
  ],
  async run(files, flags, terminal) {
    const budget = new SizeBudget(flags.max ?? Infinity, terminal);
    const onUnopened = flags.nested ? noteOnce(terminal) : undefined;
    const newSurvey = (): SizeSurvey =>
      new SizeSurvey({ compression: new GzipMeter(), onUnopened, onStream: budget.check });
    if (flags.baseline === "-" && (files.length === 0 || files.includes("-")))
      throw new UsageError("the streams and the baseline cannot both be standard input");
    const baseline = flags.baseline === undefined ? undefined : new SizeSurvey({ onUnopened });
    const isBaselineGood = !baseline || (await measureBaseline(baseline, flags, terminal));
    let survey = newSurvey();
    const nextSurvey: SurveyFor = (isStream) => {
      // Programs count on a report for each stream that --scan finds.
      if (isStream && flags.scan && flags.json && !baseline && !survey.isEmpty) {
        print(survey, undefined, flags, terminal);
        survey = newSurvey();
      }
      return survey;
    };
    let isGood: boolean;
    try {
      isGood = await measure(files, flags, terminal, nextSurvey);
    } catch (error) {
      if (error instanceof JavaserError) print(survey, baseline, flags, terminal, true);
      throw error;
    }
    print(survey, baseline, flags, terminal, !isGood);
    return budget.finish() && isGood && isBaselineGood;
  },
});

/** Adds each stream and each report in the files to a survey. */
function measure(files: string[], flags: SizeFlags, terminal: Terminal, surveyFor: SurveyFor): Promise<boolean> {
  const addStream: Use = (stream, options, { place, file, key }) => {
    const offset = flags.scan ? `, offset ${stream.position}` : "";
    surveyFor(true).addStream(
      new StreamReader(stream, options),
      (place ?? file ?? STANDARD_INPUT) + offset,
      place && key,
    );
  };
  const claim = (raw: DataInputStream, file = STANDARD_INPUT): boolean => {
    if (!startsReport(raw)) return false;
    for (const json of new JsonSource(raw, resolveLimits(flags.limit)).eachDocument())
      surveyFor(false).addReport(json, json.line > 1 ? `${file}, line ${json.line}` : file);
    return true;
  };
  return new Input(files, flags, terminal).each(addStream, { claim });
}

async function measureBaseline(baseline: SizeSurvey, flags: SizeFlags, terminal: Terminal): Promise<boolean> {
  try {
    const isGood = await measure([flags.baseline as string], flags, terminal, () => baseline);
    if (baseline.isEmpty) throw new IOException("found no stream and no report");
    baseline.incomplete ||= !isGood;
    if (baseline.incomplete) terminal.note("The baseline is incomplete, so what it lacks seems to have grown.");
    return isGood;
  } catch (error) {
    if (error instanceof JavaserError)
      terminal.note(`The baseline ${printable(flags.baseline as string)} cannot be read.`);
    throw error;
  }
}

function noteOnce(terminal: Terminal): (reason: string) => void {
  let isNoted = false;
  return (reason) => {
    if (!isNoted) terminal.note(`A nested stream cannot be read, and counts as payload: ${printable(reason)}`);
    isNoted = true;
  };
}

/** `hasFault` says that some of the input could not be read. */
function print(
  survey: SizeSurvey,
  baseline: SizeSurvey | undefined,
  flags: SizeFlags,
  terminal: Terminal,
  hasFault = false,
): void {
  if (survey.isEmpty) return;
  const report = survey.finish();
  const change = baseline && survey.changeSince(baseline);
  const incomplete = hasFault || survey.incomplete || undefined;
  if (flags.json) {
    const lines = JSON.stringify({ incomplete, ...report, change }, undefined, 2).split("\n");
    for (const line of lines) terminal.write(`${printable(line)}\n`);
    return;
  }
  const options = { all: flags.all, paint: terminal.paint };
  if (change) printChangeTables(report, change, options, terminal.write);
  else printSizeTables(report, options, terminal.write);
  if (survey.hasNested && !flags.nested)
    terminal.write("\nA byte[] holds another stream. Add --nested to count inside it.\n");
  if (incomplete) terminal.write(`\n${terminal.paint("alert", "(incomplete)")}\n`);
}
