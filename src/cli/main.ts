import { Command, CommanderError, Option } from "commander";
import { JavaserError } from "../io/errors.js";
import { printable } from "../protocol/path.js";
import { COMMANDS } from "./commands.js";
import { type Flags, inputOptions, limitOption, parseCount, UsageError } from "./flags.js";
import { PIPE_CLOSED, Terminal } from "./terminal.js";

/** Set by the build. */
declare const VERSION: string;

enum Exit {
  Fine = 0,
  BadInput = 1,
  BadUsage = 2,
}

const FILE = "the input; - or nothing for standard input";

function createProgram(terminal: Terminal): Command {
  const program = new Command("javaser")
    .description(
      "Read, inspect and write Java serialization streams without a JVM.\nInput may be compressed, Base64, hex or escaped text.",
    )
    .usage("[command] [options] [file]")
    .version(VERSION)
    .showHelpAfterError("(add --help for the usage)")
    .exitOverride();

  const add = (name: keyof typeof COMMANDS, description: string, options: Option[], file = FILE): void => {
    const command = program
      .command(name, { isDefault: name === "show" })
      .description(description)
      .argument("[file]", file);
    for (const option of options) command.addOption(option);
    command.action(async (path: string | undefined, flags: Flags) => {
      if (!(await COMMANDS[name](path, flags, terminal))) process.exitCode = Exit.BadInput;
    });
  };
  const all = (what: string): Option => new Option("--all", `do not cut ${what}`);
  const lines = (): Option =>
    new Option("--lines", "read one encoded blob per line, and write one line of JSON for each").conflicts([
      "scan",
      "offset",
    ]);
  const output = (): Option => new Option("-o, --output <file>", "where to write; the default is standard output");

  add("show", "print the values as a tree with class names (the default)", [
    all("long collections and strings"),
    new Option("--depth <levels>", "go only this deep").argParser(parseCount),
    lines(),
    ...inputOptions(),
  ]);
  add("json", "print one JSON document for each top-level item", [
    new Option("--compact", "one line for each document"),
    new Option("--expand", "repeat a shared value instead of referring to it"),
    new Option("--exact", "print the lossless graph, which build turns back into the stream").conflicts([
      "compact",
      "expand",
      "lines",
    ]),
    lines(),
    ...inputOptions(),
  ]);
  add("build", "write a stream from exact JSON", [
    output(),
    new Option("--plain", "take ordinary JSON, and write maps, lists and boxes"),
    limitOption(),
  ]);
  add("dump", "print every byte with its offset and meaning", [all("long payloads"), ...inputOptions()]);
  add("size", "show where the bytes go, and what would save some", [
    new Option("--json", "print the report as JSON"),
    all("the tables"),
    ...inputOptions(),
  ]);
  add("classes", "print the classes as Java declarations", [
    new Option("--ts", "print defineClass code instead"),
    ...inputOptions(),
  ]);
  const viewOptions = inputOptions().filter((option) => option.long !== "--scan");
  add(
    "view",
    "write a self-contained HTML page to explore the stream in",
    [output(), ...viewOptions],
    "the input; nothing for a page to drop files on",
  );
  return program;
}

function report(error: unknown, terminal: Terminal): Exit {
  if (error === PIPE_CLOSED) return Exit.Fine;
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.Fine : Exit.BadUsage;
  if (error instanceof UsageError) {
    terminal.error("error", `${error.message}\n(add --help for the usage)`);
    return Exit.BadUsage;
  }
  // The engine refuses a string or a collection that is too large for it with a RangeError.
  const isTooLarge = error instanceof RangeError || (error as NodeJS.ErrnoException).code === "ERR_STRING_TOO_LONG";
  if (!(error instanceof JavaserError) && !isTooLarge) throw error;
  const { name, message } = error as Error;
  const text = isTooLarge ? `the result is too large for JavaScript (${message}).` : message;
  terminal.error(isTooLarge ? "LimitExceededError" : name, text.split("\n").map(printable).join("\n"));
  return Exit.BadInput;
}

async function main(): Promise<void> {
  const terminal = new Terminal();
  try {
    try {
      await createProgram(terminal).parseAsync();
    } finally {
      terminal.clearProgress();
      terminal.flush();
    }
  } catch (error) {
    process.exitCode = report(error, terminal);
  }
}

void main();
