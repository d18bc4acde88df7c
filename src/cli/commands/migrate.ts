import { InvalidArgumentError, Option } from "commander";
import type { Finding } from "../../classpath/check/findings.js";
import { blocksMigration, migrateStream } from "../../classpath/migrate/migrate.js";
import { Renames } from "../../classpath/migrate/renames.js";
import { parse } from "../../edit/parse.js";
import { printFindings } from "../../inspect/classes/check-report.js";
import { counted, grouped, NO_PAINT, type Write } from "../../inspect/output.js";
import { IOException, JavaserError } from "../../io/errors.js";
import { concatBytes } from "../../io/text-codes.js";
import { InvalidClassException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { encode } from "../../protocol/write/encode.js";
import { BlobChecker, eachBlob } from "../blob-checker.js";
import { type ClasspathFlags, classpathOption, releaseOption } from "../classpath-option.js";
import { defineCommand, UsageError } from "../command.js";
import { Input, type Place } from "../input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  noLibrariesOption,
  outputOption,
  type ToFlags,
  toOption,
} from "../options.js";
import { isStandardOutput, writeOutput } from "../replace-file.js";

interface MigrateFlags extends InputFlags, ClasspathFlags, ToFlags, LibrariesFlags {
  output?: string;
  rename?: string[];
}

function parseRename(text: string, earlier: string[] = []): string[] {
  const rules = [...earlier, text];
  try {
    new Renames(rules);
    return rules;
  } catch (error) {
    throw error instanceof JavaserError ? new InvalidArgumentError(error.message) : error;
  }
}

function strictly(found: Finding): Finding {
  return blocksMigration(found) ? { ...found, verdict: "fails" } : found;
}

/** Migrates blob after blob, and keeps what there is to say about them. */
class Migrator {
  readonly #renames: Renames;
  readonly #checker: BlobChecker | undefined;
  /** The number of blobs that had each change. */
  readonly #changes = new Map<string, number>();
  #blobs = 0;
  #changed = 0;

  constructor(renames: Renames, checker: BlobChecker | undefined) {
    this.#renames = renames;
    this.#checker = checker;
  }

  readonly migrate = (bytes: Uint8Array, options: StreamOptions, place: Place): Uint8Array => {
    const stream = parse(bytes, options);
    const changes =
      this.#checker?.withClasses((loader) => migrateStream(stream, this.#renames, loader)) ??
      migrateStream(stream, this.#renames, undefined);
    const result = changes.length > 0 ? encode(stream) : bytes;
    this.#checker?.check(result, { ...options, filter: undefined, onWarning: undefined }, place, strictly);
    this.#blobs++;
    if (changes.length > 0) this.#changed++;
    for (const change of changes) this.#changes.set(change, (this.#changes.get(change) ?? 0) + 1);
    return result;
  };

  /** Throws if Java would not read all of the results. The findings go to `write` first. */
  approve(write: Write): void {
    const tally = this.#checker?.tally;
    if (!tally?.verdicts.fails) return;
    printFindings(tally, NO_PAINT, write);
    const which = this.#blobs === 1 ? "the blob" : `${tally.verdicts.fails} of ${counted(this.#blobs, "blob")}`;
    throw new InvalidClassException(`Java would still not read ${which}, so nothing was written`, {
      advice: "Give the new name of a class, a field or a constant with --rename, or change a value with set.",
    });
  }

  report(write: Write): void {
    const isMany = this.#blobs > 1;
    for (const [change, blobs] of this.#changes)
      write(`change  ${change}${isMany ? ` (${counted(blobs, "blob")})` : ""}\n`);
    if (this.#checker) printFindings(this.#checker.tally, NO_PAINT, write);
    if (isMany) write(`Changed ${grouped(this.#changed)} of ${counted(this.#blobs, "blob")}.\n`);
    else if (this.#changed === 0) write("The blob needs no change.\n");
  }
}

export const command = defineCommand<MigrateFlags>({
  summary: "make blobs readable by new classes: adopt serialVersionUIDs, apply renames",
  arguments: [fileArgument("a blob, or a document with blobs; - or nothing for standard input")],
  options: [
    classpathOption("the classes that are to read the blobs"),
    new Option(
      "--rename <old=new>",
      "rename a class (a.User=b.User), a package (old.*=new.*), or a field or constant (a.User#name=fullName); may be repeated",
    ).argParser(parseRename),
    outputOption(),
    toOption(),
    releaseOption(),
    noLibrariesOption(),
    ...inputOptions(),
  ],
  examples: [
    "javaser migrate user.ser --classpath app-2.jar --rename com.acme.User#name=fullName -o new.ser",
    "javaser migrate user.ser --rename 'com.acme.*=org.example.*' -o moved.ser",
  ],
  async run([file], flags, terminal) {
    const { classpath, rename = [], output: path } = flags;
    if (classpath === undefined && rename.length === 0) throw new UsageError("give --classpath, --rename or both");
    const renames = new Renames(rename);
    const checker = classpath === undefined ? undefined : new BlobChecker(classpath, flags, classesFor(flags));
    const migrator = new Migrator(renames, checker);
    const toStderr: Write = (text) => process.stderr.write(text);
    const produce = async (write: (bytes: Uint8Array) => void): Promise<void> => {
      const isWhole = await eachBlob(new Input(file, flags, terminal).rewrite(migrator.migrate, write));
      renames.refuseMisspelt();
      for (const rule of renames.unused) terminal.note(`--rename ${printable(rule)} matched nothing.`);
      migrator.approve(toStderr);
      if (!isWhole) throw new IOException("some of the input could not be read, so nothing was written");
    };

    if (isStandardOutput(path)) {
      // What has been printed cannot be taken back, so it waits until every blob has passed.
      const pieces: Uint8Array[] = [];
      await produce((piece) => pieces.push(piece.slice()));
      const result = concatBytes(pieces);
      if (terminal.isInteractive && result.includes(0))
        throw new UsageError("a stream is binary: give -o FILE, or redirect the output");
      terminal.writeBytes(result);
    } else await writeOutput({ path, terminal, isStream: true }, produce);
    migrator.report(isStandardOutput(path) ? toStderr : terminal.write);
    return true;
  },
});
