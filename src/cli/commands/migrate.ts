import { InvalidArgumentError, Option } from "commander";
import { Tally } from "../../classpath/check/tally.js";
import { ClassFileDefinitions } from "../../classpath/definitions.js";
import { type Migrated, Migration } from "../../classpath/migrate/migrate.js";
import { adviceFor } from "../../classpath/migrate/refusal.js";
import { Renames } from "../../classpath/migrate/renames.js";
import { splitField } from "../../classpath/migrate/rules.js";
import type { StoredStream } from "../../input/stored-stream.js";
import { printFindings } from "../../inspect/classes/check-report.js";
import { counted, grouped, NO_PAINT, type Write } from "../../inspect/output.js";
import { unexpected } from "../../io/arguments.js";
import { IOException, JavaserError } from "../../io/errors.js";
import { openClassLoader } from "../../node/class-files.js";
import { InvalidClassException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { eachBlob, withClasses } from "../blob-checker.js";
import { type ClasspathFlags, classpathOption, classpathOptionsOf, releaseOption } from "../classpath-option.js";
import { defineCommand, UsageError } from "../command.js";
import { Input, type Use } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  jobsOption,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
  type ToFlags,
  toOption,
} from "../options.js";
import { writeWithStreams } from "../output/write-copy.js";
import type { Work } from "../store/work.js";

interface MigrateFlags extends InputFlags, ClasspathFlags, ToFlags, LibrariesFlags {
  output?: string;
  rename?: string[];
  drop?: string[];
  default?: string[];
}

/** Parses a flag that may be repeated. `validate` gets all of its values so far, and the latest. */
function repeated(
  validate: (texts: string[], text: string) => unknown,
): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => {
    try {
      validate([...earlier, text], text);
      return [...earlier, text];
    } catch (error) {
      throw error instanceof JavaserError ? new InvalidArgumentError(error.message) : error;
    }
  };
}

/** The values of `--default`, by their fields. */
function defaultsFrom(texts: readonly string[]): Record<string, string> {
  const defaults: Record<string, string> = {};
  for (const text of texts) {
    const [, field, value] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
    if (field === undefined) throw unexpected("a field and its value, such as a.User#tenant=acme", text);
    if (splitField(field) && (defaults[field] ?? value) !== value) throw unexpected(`one default for ${field}`, text);
    defaults[field] = value;
  }
  return defaults;
}

/** Migrates blob after blob, and keeps what there is to say about them. */
class Migrator implements Work<Partial<Migrated>> {
  readonly migration: Migration;
  /** Those that `get` reads with, which paths depend on. */
  readonly #classes: ReadOptions["classes"];
  readonly #tally = new Tally();
  /** The number of blobs that had each change. */
  readonly #changes = new Map<string, number>();
  #changed = 0;

  constructor(flags: MigrateFlags) {
    const { classpath, rename, drop } = flags;
    const loader = classpath === undefined ? undefined : openClassLoader(classpath, classpathOptionsOf(flags));
    const defaults = defaultsFrom(flags.default ?? []);
    this.migration = new Migration({ rename, drop, defaults }, loader && new ClassFileDefinitions(loader));
    this.#classes = classesFor(flags);
  }

  /** The result has no bytes if they stay as they are. */
  resultOf(bytes: Uint8Array, options: ReadOptions): Partial<Migrated> {
    const migrated = this.migration.apply(bytes, { ...options, classes: this.#classes });
    return migrated.bytes === bytes ? { ...migrated, bytes: undefined } : migrated;
  }

  learned(): number {
    return this.migration.rules.learned;
  }

  /** Counts what has become of a stream, and gives its new bytes. */
  count(result: Partial<Migrated>, options: ReadOptions, stream: StoredStream): Uint8Array {
    const { bytes = stream.bytes, changes = [], findings = [] } = result;
    this.#tally.add(findings, stream, () =>
      this.migration.pathsIn({ bytes, changes, findings }, { ...options, classes: this.#classes }),
    );
    if (changes.length > 0) this.#changed++;
    for (const change of changes) this.#changes.set(change, (this.#changes.get(change) ?? 0) + 1);
    return bytes;
  }

  /** Throws if Java would not read all of the results. The findings go to `write` first. */
  approve(write: Write): void {
    const { verdicts, streams, findings } = this.#tally;
    if (!verdicts.fails) return;
    printFindings(this.#tally, NO_PAINT, write);
    const which = streams === 1 ? "the blob" : `${verdicts.fails} of ${counted(streams, "blob")}`;
    const advice = new Set(findings.filter(({ verdict }) => verdict === "fails").map(adviceFor));
    throw new InvalidClassException(`Java would still not read ${which}, so nothing was written`, {
      advice: [...advice].map(printable).join("\n"),
    });
  }

  report(write: Write): void {
    const { streams } = this.#tally;
    for (const [change, blobs] of this.#changes)
      write(`change  ${change}${streams > 1 ? ` (${counted(blobs, "blob")})` : ""}\n`);
    printFindings(this.#tally, NO_PAINT, write);
    if (streams > 1) write(`Changed ${grouped(this.#changed)} of ${counted(streams, "blob")}.\n`);
    else if (this.#changed === 0) write("The blob needs no change.\n");
  }
}

export const command = defineCommand<MigrateFlags>({
  summary: "make blobs readable by new classes: adopt serialVersionUIDs and types, rename, drop, add",
  arguments: [fileArgument("a blob, a document with blobs, or a folder; - or nothing for standard input")],
  options: [
    classpathOption("the classes that are to read the blobs"),
    new Option(
      "--rename <old=new>",
      "rename a class (a.User=b.User), a package (old.*=new.*), or a field or constant (a.User#name=fullName); may be repeated",
    ).argParser(repeated((rules) => new Renames(rules))),
    new Option(
      "--drop <field>",
      "take a field (a.User#phone) and its values out of the bytes; may be repeated",
    ).argParser(repeated((_, text) => splitField(text))),
    new Option(
      "--default <field=value>",
      "give a new field a value (a.User#tenant=acme), read as set reads it; may be repeated",
    ).argParser(repeated(defaultsFrom)),
    outputOption(),
    toOption(),
    jobsOption(),
    releaseOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser migrate user.ser --classpath app-2.jar --rename com.acme.User#name=fullName -o new.ser",
    "javaser migrate user.ser --classpath app-2.jar --drop com.acme.User#name --default com.acme.User#verified=true -o new.ser",
    "javaser migrate user.ser --rename 'com.acme.*=org.example.*' -o moved.ser",
  ],
  work: (_, flags) => new Migrator(flags),
  async run(operands, flags, terminal) {
    const { classpath, rename, drop, output: path } = flags;
    if (classpath === undefined && flags.default)
      throw new UsageError("--default needs --classpath, for the field's type");
    if (classpath === undefined && !rename && !drop) throw new UsageError("give --classpath, --rename or --drop");
    const migrator = new Migrator(flags);
    const { migration } = migrator;
    const input = new Input(operands[0], flags, terminal);
    const resultOf = input.share(migrator, { command: "migrate", operands, flags });
    const migrate: Use<Uint8Array> = (data, options, stream) =>
      withClasses(() => migrator.count(resultOf(data, options, stream), options, stream));
    const toStderr: Write = (text) => process.stderr.write(text);
    const approve = (isWhole: boolean): void => {
      migration.rules.refuseMisspelt();
      for (const rule of migration.rules.unused) terminal.note(`${printable(rule)} matched nothing.`);
      migrator.approve(toStderr);
      if (!isWhole) throw new IOException("some of the input could not be migrated, so nothing was written");
    };
    await eachBlob(writeWithStreams(input, path, terminal, migrate, approve));
    migrator.report(toStderr);
    return true;
  },
});
