import type { Argument, Option } from "commander";
import type { Work } from "./store/work.js";
import type { Terminal } from "./terminal.js";

/** A command, such as `show`. Each has a file in `commands`. */
export interface CommandDefinition<Flags = object> {
  /** One line for the help. */
  summary: string;
  arguments: Argument[];
  options: Option[];
  /** Shell lines for the help. A test runs them among the fixtures. */
  examples: string[];
  /** What it does with each blob, if other threads can do that too. */
  work?(operands: string[], flags: Flags): Work;
  /** `operands` are the arguments in order. Returns false after it has reported bad input and gone on. */
  run(operands: string[], flags: Flags, terminal: Terminal): Promise<boolean>;
}

export function defineCommand<Flags extends object>(definition: CommandDefinition<Flags>): CommandDefinition {
  return definition;
}

/** The command was called wrongly, whatever its input is. */
export class UsageError extends Error {}
