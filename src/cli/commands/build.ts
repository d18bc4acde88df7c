import { Option } from "commander";
import { buildLike } from "../../edit/build-like.js";
import { wrap } from "../../input/encodings/table.js";
import { buildFromExactJson } from "../../inspect/exact/build-exact.js";
import { labelledItems } from "../../inspect/labelled-items.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { readJsonValues, readPlainJson } from "../../json/convert.js";
import { resolveLimits } from "../../protocol/limits.js";
import { ObjectOutputStream } from "../../values/write/object-output-stream.js";
import { type ClasspathFlags, classpathOption, releaseOption } from "../classpath-option.js";
import { defineCommand, UsageError } from "../command.js";
import { Input } from "../input/input.js";
import { classesFor } from "../libraries.js";
import {
  fileArgument,
  type InputFlags,
  inputOptions,
  type LibrariesFlags,
  type LimitFlags,
  noLibrariesOption,
  outputOption,
  type ToFlags,
  toOption,
} from "../options.js";
import { writeStream } from "../output/replace-file.js";
import type { Terminal } from "../terminal.js";

interface BuildFlags extends ClasspathFlags, InputFlags, LibrariesFlags, ToFlags {
  output?: string;
  plain?: boolean;
  like?: string;
  class?: string;
}

export const command = defineCommand<BuildFlags>({
  summary: "write a stream from JSON",
  arguments: [fileArgument("the JSON, by default what json --exact prints; - or nothing for standard input")],
  options: [
    outputOption(),
    new Option("--like <file>", "take what json prints, and write it with the types and in the form of this stream"),
    new Option("--plain", "take ordinary JSON, and write maps, lists and boxes").conflicts(["like", "classpath"]),
    classpathOption("take what json prints, and write it with the types of these classes").conflicts("like"),
    new Option("--class <name>", 'with --classpath, the class of a document that has no "@class"'),
    releaseOption(),
    toOption(),
    noLibrariesOption(),
    ...inputOptions().map((option) => option.helpGroup("Options for the stream of --like:")),
  ],
  examples: [
    "javaser json user.ser | sed s/Ada/Grace/ | javaser build --like user.ser -o changed.ser",
    `echo '{"id": 8, "name": "Grace", "role": "USER", "tags": []}' | javaser build --classpath app.jar --class com.acme.User -o grace.ser`,
    "javaser json --exact user.ser | javaser build -o copy.ser",
    "echo '[1, 2]' | javaser build --plain -o list.ser",
  ],
  async run([file], flags, terminal) {
    if (flags.like === "-" && (file ?? "-") === "-") throw new UsageError("only one of the two can be standard input");
    if (flags.class !== undefined && flags.classpath === undefined) throw new UsageError("--class needs --classpath");
    const json = new Input(file, flags, terminal).raw();
    const model = flags.like === undefined ? undefined : new Input(flags.like, flags, terminal);
    const bytes = await (model ? like(model, json, flags, terminal) : buildAfresh(json, flags, terminal));
    await writeStream(bytes, flags.output, terminal, model);
    return true;
  },
});

async function like(model: Input, json: DataInputStream, flags: BuildFlags, terminal: Terminal): Promise<Uint8Array> {
  const { bytes, options, rewrap } = await model.one();
  const documents = readJsonValues(json, resolveLimits(flags.limit));
  const classes = classesFor(flags);
  return rewrap(buildLike(bytes, documents, { ...options, classes }, (text) => terminal.note(text)));
}

async function buildAfresh(json: DataInputStream, flags: BuildFlags, terminal: Terminal): Promise<Uint8Array> {
  const limits = resolveLimits(flags.limit);
  let bytes: Uint8Array;
  if (flags.classpath !== undefined) {
    const { buildFromClasspath } = await import("../build-from-classpath.js");
    bytes = buildFromClasspath(readJsonValues(json, limits), flags.classpath, flags, terminal);
  } else if (flags.plain) {
    const out = new ObjectOutputStream();
    for (const value of readPlainJson(json, limits)) out.writeObject(value);
    bytes = out.toByteArray();
  } else {
    bytes = buildFromExactJson(json, limits);
    noteMisfits(bytes, flags, terminal);
  }
  return flags.to ? wrap(bytes, flags.to) : bytes;
}

/** Adding an element by hand and forgetting the collection's size gives a valid stream that Java misreads. */
function noteMisfits(bytes: Uint8Array, flags: LimitFlags, terminal: Terminal): void {
  let misfits: Iterable<string> = [];
  try {
    const options = { limits: flags.limit, header: bytes[0] === 0xac };
    for (const { labels } of labelledItems(new DataInputStream(bytes), options, false)) misfits = labels.misfits;
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
  }
  for (const name of misfits)
    terminal.note(`A ${name} is not as the JDK writes it. After adding or removing elements, change its size too.`);
}
