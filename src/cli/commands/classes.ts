import { Argument, InvalidArgumentError, Option } from "commander";
import type { PlaceType } from "../../classpath/field-types.js";
import { ClassCensus } from "../../inspect/classes/class-census.js";
import { classpathClasses } from "../../inspect/classes/classpath-classes.js";
import { printJavaListing } from "../../inspect/classes/java-listing.js";
import { byName, type ListedClass, withNeeds } from "../../inspect/classes/listed-class.js";
import { printTypeScriptListing } from "../../inspect/classes/typescript-listing.js";
import { counted } from "../../inspect/output.js";
import { IOException, JavaserError } from "../../io/errors.js";
import { openClassLoader } from "../../node/class-files.js";
import { printable } from "../../protocol/path.js";
import { compileFilter } from "../../protocol/read/filter.js";
import { StreamReader } from "../../protocol/read/reader.js";
import { classpathParts } from "../classpath-argument.js";
import { type ClasspathFlags, classpathOptionsOf, releaseOption } from "../classpath-option.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import { type InputFlags, inputOptions, whereOption } from "../options.js";
import type { Terminal } from "../terminal.js";

interface ClassesFlags extends InputFlags, ClasspathFlags {
  ts?: boolean;
  only?: string[];
}

/** As in a filter, the first pattern that matches decides. Unlike there, a name that none matches is left out. */
function matcher(patterns: readonly string[] | undefined): (name: string) => boolean {
  if (!patterns) return () => true;
  const onlyExcludes = patterns.every((pattern) => pattern.startsWith("!"));
  const filter = compileFilter([...patterns, onlyExcludes ? "*" : "!*"].join(";"));
  return (name) => filter.allows(name);
}

function parseOnly(text: string, earlier: string[] = []): string[] {
  const patterns = [...earlier, ...text.split(/\s*[;,]\s*/).filter(Boolean)];
  try {
    matcher(patterns);
    return patterns;
  } catch (error) {
    throw error instanceof JavaserError ? new InvalidArgumentError(error.message) : error;
  }
}

function print(classes: ListedClass[], flags: ClassesFlags, terminal: Terminal, rootType?: PlaceType): void {
  if (flags.only && classes.length === 0)
    terminal.note(
      "--only matches no serializable class. com.acme.* is one package, and com.acme.** has those below it too.",
    );
  if (flags.ts) printTypeScriptListing(classes, terminal.write, rootType);
  else printJavaListing(classes, terminal.paint, terminal.write);
}

function listClasspath(parts: string[], flags: ClassesFlags, terminal: Terminal): boolean {
  const loader = openClassLoader(parts, classpathOptionsOf(flags));
  if (loader.names().length === 0) {
    const advice = "If it is an archive of streams, unzip it and give the folder.";
    throw new IOException(`found no class file in ${parts.join(", ")}`, { advice });
  }
  const { classes, undecided, misplaced } = classpathClasses(loader, matcher(flags.only));
  print(classes, flags, terminal);
  if (classes.length === 0 && !flags.only) terminal.note("The classpath has no serializable class.");
  if (undecided.length > 0) {
    const [name, supertype] = undecided[0].map(printable);
    const count = counted(undecided.length, "more class", "more classes");
    terminal.note(
      `${count} may be serializable through types that are not on the classpath, as ${name} through ${supertype}.`,
    );
  }
  if (misplaced.length > 0) {
    const example = `${printable(misplaced[0]).replaceAll(".", "/")}.class`;
    terminal.note(
      `Passed over ${counted(misplaced.length, "class file")} whose path is not the class's name, such as ${example}.`,
    );
  }
  return true;
}

async function listStreams(files: string[], flags: ClassesFlags, terminal: Terminal): Promise<boolean> {
  const census = new ClassCensus();
  let isComplete = false;
  try {
    isComplete = await new Input(files, flags, terminal).each((stream, options, { label }) =>
      census.read(new StreamReader(stream, options), label),
    );
    return isComplete;
  } finally {
    // What came before a fault is still worth having.
    const { classes, rootType } = census;
    const groups = byName(classes);
    const wanted = [...groups.keys()].filter(matcher(flags.only));
    const listed = flags.only ? withNeeds(wanted, (name) => groups.get(name) ?? []) : classes;
    if (isComplete || classes.length > 0) print(listed, flags, terminal, flags.only ? undefined : rootType);
    if (!isComplete && classes.length > 0) terminal.write("\n// (incomplete)\n");
  }
}

export const command = defineCommand<ClassesFlags>({
  summary: "print the classes of streams or jars as Java declarations",
  arguments: [
    new Argument(
      "[files...]",
      "streams, documents or their folders; or jars, wars, class files, their folders or a classpath",
    ),
  ],
  options: [
    new Option("--ts", "print defineClass code instead"),
    new Option(
      "--only <patterns>",
      "list these classes and what they need, such as '!com.acme.web.**;com.acme.**'",
    ).argParser(parseOnly),
    releaseOption(),
    whereOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser classes user.ser",
    "javaser classes --ts user.ser > classes.ts",
    "javaser classes --ts app.jar --only com.acme.Order > classes.ts",
  ],
  async run(files, flags, terminal) {
    const isStream = flags.scan || flags.offset !== undefined || flags.from;
    const classpaths = files.map((file) => (isStream ? undefined : classpathParts(file)));
    if (classpaths.every((parts) => !parts)) return listStreams(files, flags, terminal);
    if (classpaths.includes(undefined)) throw new UsageError("give either streams or a classpath, not both");
    return listClasspath(
      classpaths.flatMap((parts) => parts ?? []),
      flags,
      terminal,
    );
  },
});
