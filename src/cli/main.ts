import { JavaserError } from "../io/errors.js";
import { printable } from "../protocol/path.js";
import { COMMANDS } from "./commands.js";
import { type Call, UsageError } from "./flags.js";
import { PIPE_CLOSED, Terminal } from "./terminal.js";

enum Exit {
  Fine = 0,
  BadInput = 1,
  BadUsage = 2,
}

function report(error: unknown, terminal: Terminal): Exit {
  if (error === PIPE_CLOSED) return Exit.Fine;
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

/** A file, alone or after a command, needs no parser. Loading one takes longer than reading a small file does. */
function plainCall(args: string[]): Call | undefined {
  const [name, file] = args.length === 1 ? ["show", args[0]] : args;
  const isFile = file?.includes(".") && !file.startsWith("-");
  return args.length <= 2 && isFile && Object.hasOwn(COMMANDS, name)
    ? { name: name as Call["name"], file, flags: { header: true } }
    : undefined;
}

async function run(args: string[], terminal: Terminal): Promise<Exit> {
  const call = plainCall(args) ?? (await import("./arguments.js")).parseArguments(args);
  if (typeof call === "boolean") return call ? Exit.Fine : Exit.BadUsage;
  return (await COMMANDS[call.name](call.file, call.flags, terminal)) ? Exit.Fine : Exit.BadInput;
}

async function main(): Promise<void> {
  const terminal = new Terminal();
  try {
    try {
      process.exitCode = await run(process.argv.slice(2), terminal);
    } finally {
      terminal.clearProgress();
      terminal.flush();
    }
  } catch (error) {
    process.exitCode = report(error, terminal);
  }
}

void main();
