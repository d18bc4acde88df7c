import { existsSync } from "node:fs";
import { Command, CommanderError, Option } from "commander";
import type { CommandDefinition } from "./command.js";
import type { Terminal } from "./terminal.js";

/** Set by the build. */
declare const VERSION: string;

export enum Exit {
  Fine = 0,
  BadInput = 1,
  BadUsage = 2,
}

/** The commands by job, in the order of the help. */
const JOBS: Record<string, Record<string, () => Promise<{ command: CommandDefinition }>>> = {
  "Read:": {
    show: () => import("./commands/show.js"),
    json: () => import("./commands/json.js"),
    get: () => import("./commands/get.js"),
    find: () => import("./commands/find.js"),
    decode: () => import("./commands/decode.js"),
  },
  "Change and write:": {
    set: () => import("./commands/set.js"),
    build: () => import("./commands/build.js"),
    diff: () => import("./commands/diff.js"),
  },
  "Look inside:": {
    dump: () => import("./commands/dump.js"),
    size: () => import("./commands/size.js"),
    classes: () => import("./commands/classes.js"),
    view: () => import("./commands/view.js"),
  },
  "Before a deploy:": {
    check: () => import("./commands/check.js"),
    migrate: () => import("./commands/migrate.js"),
  },
};
const COMMANDS = Object.entries(JOBS).flatMap(([job, commands]) =>
  Object.entries(commands).map(([name, load]) => ({ name, job, load })),
);
const NAMES = COMMANDS.map(({ name }) => name);
const DEFAULT_COMMAND = "show";
const EXAMPLES = ["javaser session.ser", "javaser json user.ser", "javaser help size"];

export async function loadCommand(name: string): Promise<CommandDefinition | undefined> {
  return (await COMMANDS.find((each) => each.name === name)?.load())?.command;
}

/** A run loads only its own command. The main help and a suggestion need them all. */
function commandsFor(args: string[]): string[] {
  if (NAMES.includes(args[0])) return [args[0]];
  const needsAll = isMisspelt(args[0]) || args.some((arg) => ["help", "--help", "-h", ...NAMES].includes(arg));
  return needsAll ? NAMES : [DEFAULT_COMMAND];
}

/** Whether a word that is no file has nearly the letters of a command, as in `javaser jsno user.ser`. */
function isMisspelt(word = ""): boolean {
  const lacking = (one: string, other: string): number => [...one].filter((letter) => !other.includes(letter)).length;
  const isNear = (name: string): boolean =>
    lacking(word.toLowerCase(), name) <= 1 && lacking(name, word.toLowerCase()) <= 1;
  return /^[a-z]+$/i.test(word) && ![...NAMES, "help"].includes(word) && NAMES.some(isNear) && !existsSync(word);
}

/** `json` has `--libraries` and the others `--no-libraries`. A script may give either to all of them. */
function acceptLibrariesDefault(command: Command): void {
  const option = command.options.find((each) => each.attributeName() === "libraries");
  if (option) command.addOption(new Option(option.negate ? "--libraries" : "--no-libraries").hideHelp());
}

function examplesText(examples: string[]): string {
  return `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}

/** Parses the arguments and runs the command that they name. */
export async function runProgram(args: string[], terminal: Terminal): Promise<Exit> {
  const program = new Command("javaser")
    .description(
      "Read, inspect and write Java serialization streams without a JVM.\nInput may be compressed, Base64, hex, or a document with streams in it.",
    )
    .usage("[command] [options] [file]")
    .version(VERSION)
    .showHelpAfterError("(add --help for the usage)")
    .configureOutput({ writeOut: terminal.write })
    .addHelpCommand(
      new Command("help")
        .argument("[command]")
        .description("print a command's flags and examples")
        .helpOption(false)
        .helpGroup("Help:"),
    )
    .addHelpText("after", examplesText(EXAMPLES))
    .exitOverride();
  let exit = Exit.Fine;
  const wanted = commandsFor(args);
  for (const { name, job, load } of COMMANDS.filter(({ name }) => wanted.includes(name))) {
    const definition = (await load()).command;
    const command = program
      .command(name, { isDefault: name === DEFAULT_COMMAND && !isMisspelt(args[0]) })
      .description(definition.summary);
    command.helpGroup(job);
    for (const argument of definition.arguments) command.addArgument(argument);
    for (const option of definition.options) command.addOption(option);
    acceptLibrariesDefault(command);
    command.addHelpText("after", examplesText(definition.examples));
    command.action(async () => {
      if (!(await definition.run(command.args, command.opts(), terminal))) exit = Exit.BadInput;
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return exit;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.Fine : Exit.BadUsage;
    throw error;
  }
}
