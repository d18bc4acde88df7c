import { Argument, InvalidArgumentError, Option } from "commander";
import type { InputForm, Layer } from "../input/encodings/encoding.js";
import { INPUT_FORMS } from "../input/encodings/table.js";
import { type DocumentFormat, FORMAT_NAMES } from "../input/formats/names.js";
import { DEFAULT_LIMITS, type Limits } from "../protocol/limits.js";
import { compileFilter } from "../protocol/read/filter.js";

/** What `limitOption` gives. */
export interface LimitFlags {
  limit?: Limits;
}

/** What `whereOption` gives. */
export interface WhereFlags {
  where?: string[];
}

/** What `inputOptions` give, and `whereOption` and `jobsOption`. */
export interface InputFlags extends LimitFlags, WhereFlags {
  jobs?: number;
  from?: InputForm[];
  format?: DocumentFormat;
  offset?: number;
  scan?: boolean;
  header?: boolean;
  appended?: boolean;
  filter?: string;
}

/** What `toOption` gives. */
export interface ToFlags {
  to?: Layer[];
}

/** What `librariesOption` and `noLibrariesOption` give. */
export interface LibrariesFlags {
  libraries?: boolean;
}

export function parseCount(text: string): number {
  if (/^(\d+|0x[\da-f]+)$/i.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

function parseLayers(text: string): Layer[] {
  return (text === "raw" ? [] : text.split(",")).map((name) => {
    if (name === "base64" || name === "base64url")
      return { form: "base64", spelling: { isUrlSafe: name === "base64url" } };
    const form = INPUT_FORMS.find((each) => each === name);
    if (form) return { form, spelling: {} };
    throw new InvalidArgumentError(`Give raw, or some of ${INPUT_FORMS.join(", ")} and base64url.`);
  });
}

function parseForms(text: string): InputForm[] {
  return parseLayers(text).map(({ form }) => form);
}

function parseLimit(text: string, earlier: Limits = {}): Limits {
  const [, name, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (Object.hasOwn(DEFAULT_LIMITS, name) && Number(value) >= 0) return { ...earlier, [name]: Number(value) };
  throw new InvalidArgumentError(`Give NAME=NUMBER, where NAME is one of ${Object.keys(DEFAULT_LIMITS).join(", ")}.`);
}

/** Repeated patterns follow each other, as if they had been joined with semicolons. */
function parseFilter(text: string, earlier: string | undefined): string {
  try {
    compileFilter(text);
    return earlier === undefined ? text : `${earlier};${text}`;
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

export function limitOption(): Option {
  return new Option("--limit <name=number>", "change a limit, such as depth=500000; may be repeated").argParser(
    parseLimit,
  );
}

/** The flags that say how to find and read the stream. */
export function inputOptions(): Option[] {
  return [
    new Option("--from <forms>", "undo these forms, outermost first, such as base64,gzip; raw for none").argParser(
      parseForms,
    ),
    new Option("--format <name>", "the format of a document, in place of what its start shows")
      .choices(FORMAT_NAMES)
      .conflicts(["from", "offset", "scan", "header"]),
    new Option("--offset <bytes>", "read the stream that starts here inside another file").argParser(parseCount),
    new Option("--scan", "find every stream inside another file").conflicts("offset"),
    new Option("--no-header", "read stream content that lacks the AC ED 00 05 header"),
    new Option("--appended", "read a file that was appended to with neither header nor reset"),
    new Option("--filter <patterns>", "refuse classes, in the syntax of jdk.serialFilter; may be repeated").argParser(
      parseFilter,
    ),
    limitOption(),
  ].map((option) => option.helpGroup("Input options:"));
}

export function fileArgument(description = "the input; - or nothing for standard input"): Argument {
  return new Argument("[file]", description);
}

export function filesArgument(): Argument {
  return new Argument("[files...]", "files, folders or documents; - or nothing for standard input");
}

export function toOption(): Option {
  const description =
    "write these forms, outermost first, such as base64,gzip, base64url or raw; the default is the input's";
  return new Option("--to <forms>", description).argParser(parseLayers);
}

/** For a command that leaves the classes of libraries as plain objects unless it is asked. */
export function librariesOption(): Option {
  return new Option("--libraries", "read the classes of Guava, Spring, Scala and other libraries as their values");
}

/** For a command that reads the classes of libraries as their values unless it is told not to. */
export function noLibrariesOption(): Option {
  return new Option("--no-libraries", "read the classes of Guava, Spring, Scala and other libraries as plain objects");
}

export function allOption(what: string): Option {
  return new Option("--all", `do not cut ${what}`);
}

export function linesOption(): Option {
  return new Option("--lines", "read one encoded blob per line, and write one line of JSON for each").conflicts([
    "scan",
    "offset",
  ]);
}

export function whereOption(): Option {
  const description = "take only the blobs with PATH=VALUE, PATH!=VALUE, PATH<VALUE or PATH>VALUE; may be repeated";
  return new Option("--where <condition>", description)
    .argParser((condition: string, earlier: string[] = []) => [...earlier, condition])
    .conflicts("lines");
}

const MOST_JOBS = 64;

export function jobsOption(): Option {
  return new Option("--jobs <threads>", "use so many threads; the default suits the input and the machine").argParser(
    (text) => {
      if (parseCount(text) >= 1 && parseCount(text) <= MOST_JOBS) return parseCount(text);
      throw new InvalidArgumentError(`Give a number from 1 to ${MOST_JOBS}.`);
    },
  );
}

export function outputOption(): Option {
  return new Option("-o, --output <file>", "where to write; the default is standard output");
}
