import { Argument, Option } from "commander";
import { isSameStream } from "../../input/extent.js";
import { counted, grouped } from "../../inspect/output.js";
import type { Answer } from "../../inspect/search/condition.js";
import type { StreamValues } from "../../inspect/search/stream-values.js";
import { IOException } from "../../io/errors.js";
import { formatPath, type PathStep } from "../../values/path.js";
import { defineCommand, UsageError } from "../command.js";
import { Input, type Use } from "../input/input.js";
import { isFolder } from "../input/input-file.js";
import {
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
  type ToFlags,
  toOption,
  whereOption,
} from "../options.js";
import { writeStream } from "../output/replace-file.js";
import { writeWithStreams } from "../output/write-copy.js";
import { pathArgument } from "../path-argument.js";
import { deletePaths, setPath } from "../store/change-paths.js";
import { MissingPath } from "../store/missing-path.js";
import { allHold, Selection } from "../store/selection.js";
import type { Work } from "../store/work.js";
import type { Terminal } from "../terminal.js";

interface SetFlags extends InputFlags, LibrariesFlags, ToFlags {
  output?: string;
  delete?: string[];
  json?: boolean;
  all?: boolean;
}

/** What became of one blob. Paths are counted as `pathsOf` gives them. */
interface Changed {
  answers: Answer[];
  /** Undefined if it stays as it is. */
  bytes?: Uint8Array;
  missing: number[];
  /** The paths at which a string has become the text "null". */
  nullTexts: number[];
}

/** Those to set, and then those to delete. */
function pathsOf([, ...words]: string[], flags: SetFlags): PathStep[][] {
  return [...words.filter((_, index) => index % 2 === 0), ...(flags.delete ?? [])].map(pathArgument);
}

function work(operands: string[], flags: SetFlags): Work<Changed> {
  const texts = operands.slice(1).filter((_, index) => index % 2 === 1);
  const paths = pathsOf(operands, flags);
  const selection = new Selection(flags);
  // Among many blobs, a misspelt key would be added to each.
  const setOptions = { json: flags.json, adds: !flags.all && !flags.where };
  return {
    resultOf(stored, options) {
      let values = selection.valuesOf(stored, options);
      const result: Changed = { answers: selection.answersOf(values), missing: [], nullTexts: [] };
      if (!allHold(result.answers)) return result;
      for (const [index, text] of texts.entries()) {
        const bytes = setPath(values, paths[index], text, setOptions);
        if (bytes) values = values.withBytes(bytes);
        else result.missing.push(index);
        if (text === "null" && !flags.json && [...values.at(paths[index])].includes(text)) result.nullTexts.push(index);
      }
      const { bytes, missing = [] } = flags.delete
        ? deletePaths(values, paths.slice(texts.length))
        : { bytes: values.bytes };
      for (const index of missing) result.missing.push(texts.length + index);
      return isSameStream(bytes, stored) ? result : { ...result, bytes };
    },
  };
}

function noteNullTexts({ nullTexts }: Changed, paths: PathStep[][], { runner }: Input): void {
  for (const path of nullTexts.map((index) => formatPath(paths[index])))
    runner.note(undefined, `${path} holds a string, so it is now the text "null". For no string at all, add --json.`);
}

async function setInOne(operands: string[], flags: SetFlags, terminal: Terminal): Promise<void> {
  if (isFolder(operands[0])) throw new UsageError("to change the blobs of a folder, add --all or --where");
  const paths = pathsOf(operands, flags);
  const input = new Input(operands[0], flags, terminal);
  const stream = await input.one("To change several, add --all or --where.");
  const options = {
    ...stream.options,
    onWarning: ({ message }: { message: string }) => input.runner.note(undefined, message),
  };
  const changed = work(operands, flags).resultOf(stream.bytes, options);
  const { bytes = stream.bytes, missing } = changed;
  if (missing.length > 0) throw new Selection(flags).valuesOf(bytes, options).noMatch(paths[missing[0]]);
  noteNullTexts(changed, paths, input);
  await writeStream(stream.rewrap(bytes), flags.output, terminal, input);
}

async function setInEach(operands: string[], flags: SetFlags, terminal: Terminal): Promise<void> {
  const paths = pathsOf(operands, flags);
  const missing = paths.map((steps) => new MissingPath(steps));
  const selection = new Selection(flags);
  const input = new Input(operands[0], flags, terminal);
  const changeOf = input.share(work(operands, flags), { command: "set", operands, flags });
  let [picked, changes] = [0, 0];
  const change: Use<Uint8Array> = (data, options, stream) => {
    const changed = changeOf(data, options, stream);
    const values = (): StreamValues => selection.valuesOf(stream.bytes, options);
    if (selection.count(changed.answers, values, stream.label)) picked++;
    if (changed.bytes) changes++;
    for (const index of changed.missing) missing[index].add(values, stream.label);
    noteNullTexts(changed, paths, input);
    return changed.bytes ?? stream.bytes;
  };
  await writeWithStreams(input, flags.output, terminal, change, (isGood) => {
    if (!isGood) throw new IOException("some of the input could not be changed, so nothing was written");
    selection.finish(terminal);
    for (const each of missing) each.refuseIfAll(picked);
  });
  const lacking = missing
    .filter(({ blobs }) => blobs > 0)
    .map(({ blobs, steps }) => ` ${grouped(blobs)} ${blobs === 1 ? "has" : "have"} no ${formatPath(steps)}.`);
  terminal.say(`Changed ${grouped(changes)} of ${counted(input.runner.streams, "blob")}.${lacking.join("")}`);
}

export const command = defineCommand<SetFlags>({
  summary: "change, add or delete values, and keep their Java types",
  arguments: [
    new Argument("<file>", "a blob, a document or a folder; - for standard input"),
    new Argument("[path value...]", "a place and its new value, which is read as the place's type; may be repeated"),
  ],
  options: [
    outputOption(),
    new Option("--delete <path>", "remove an element or a map entry, after setting values; may be repeated").argParser(
      (path: string, earlier: string[] = []) => [...earlier, path],
    ),
    new Option("--json", 'read each value as JSON, so that null is null and "null" is text'),
    new Option("--all", "change every blob that has the path"),
    whereOption(),
    jobsOption(),
    toOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser set session.ser visits 13 user.role USER -o changed.ser",
    "javaser set session.ser 'user.tags[2]' new --delete 'orders[0]' -o changed.ser",
    "javaser set user.ser name Grace --to base64",
    "javaser set session.ser visits 0 --where 'visits>3' -o changed.ser",
  ],
  work,
  async run(operands, flags, terminal) {
    if (operands.length % 2 === 0) throw new UsageError(`give a value after the path ${operands.at(-1)}`);
    if (operands.length === 1 && !flags.delete) throw new UsageError("give a path and a value, or --delete PATH");
    await (flags.all || flags.where ? setInEach : setInOne)(operands, flags, terminal);
    return true;
  },
});
