import { diagnose } from "../../input/diagnose.js";
import { type StoredStream, withKey } from "../../input/stored-stream.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { blamesBytes } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import type { Terminal } from "../terminal.js";
import type { InputFile } from "./input-file.js";

/** Does a command's work on one stream. Its `label` is undefined if it is all of the only input. */
export type Use<Result = void> = (data: DataInputStream, options: StreamOptions, stream: StoredStream) => Result;

/** A note is given once, however many blobs it is true of. So many are remembered. */
const MOST_NOTES = 1000;

/** Runs a command's work on stream after stream, and tells the user what there is to say of each. */
export class StreamRunner {
  /** False once a fault has been reported. */
  isGood = true;
  streams = 0;
  private readonly options: StreamOptions;
  private readonly terminal: Terminal;
  private readonly namesFiles: boolean;
  private readonly noted = new Set<string>();

  constructor(options: StreamOptions, terminal: Terminal, namesFiles: boolean) {
    this.options = options;
    this.terminal = terminal;
    this.namesFiles = namesFiles;
  }

  /** `a.ser`, `line 3`, or `a.csv, line 3`. */
  placeOf(file: InputFile, line?: number): string | undefined {
    if (line === undefined) return this.namesFiles ? file.name : undefined;
    return this.namesFiles ? `${file.name}, line ${line}` : `line ${line}`;
  }

  /** Has a stream used, and says whether that went well. The fault of a stream that has no label is thrown. */
  run(stream: StoredStream, file: InputFile, use: Use): boolean {
    const { steps, isAlone, line, key } = stream;
    stream.file = file.path;
    stream.place = this.placeOf(file, isAlone ? undefined : line);
    stream.label = stream.place && withKey(stream.place, isAlone ? undefined : key);
    this.terminal.blobs = ++this.streams;
    if (stream.label) return this.attempt(stream.label, () => this.read(stream, use));
    if (steps.length > 0 && this.terminal.isInteractive) this.note(undefined, `Undid ${steps.join(", then ")}.`);
    this.read(stream, use);
    return true;
  }

  private read(stream: StoredStream, use: Use): void {
    const { label, data = new DataInputStream(stream.bytes) } = stream;
    const options: StreamOptions = label
      ? { ...this.options, onWarning: ({ message }) => this.note(label, message) }
      : this.options;
    for (const note of stream.notes.splice(0)) this.note(label, note);
    try {
      if (!stream.error || data.has(1)) use(data, options, stream);
    } catch (error) {
      throw explained(error, data, stream.error, options);
    }
    // Of gzip data that is streamed, the end is known only now.
    for (const note of stream.notes) this.note(label, note);
    if (stream.error) throw stream.error;
    if (data.position === 4 && options.header !== false && !data.has(1))
      this.note(label, "The stream has a header and no items: nothing was written, or it was not flushed.");
  }

  note(label: string | undefined, text: string): void {
    if (this.noted.has(text)) return;
    if (this.noted.size < MOST_NOTES) this.noted.add(text);
    this.terminal.note(label ? `${label}: ${text}` : text);
  }

  /** Says whether an action went well. A fault is reported with the label, so that the command can go on. */
  attempt(label: string | undefined, action: () => void): boolean {
    try {
      action();
      return true;
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      const message = label ? `${label}: ${error.message}` : error.message;
      this.terminal.error(error.name, message.split("\n").map(printable).join("\n"));
      this.isGood = false;
      return false;
    }
  }
}

/** Where a blob's wrapping is cut or damaged, that is the cause of what the reader found in its bytes. */
function explained(
  thrown: unknown,
  data: DataInputStream,
  cause: JavaserError | undefined,
  options: StreamOptions,
): unknown {
  const isEffect = thrown instanceof JavaserError && blamesBytes(thrown);
  if (cause && isEffect && (cause.name !== thrown.name || cause.offset !== thrown.offset)) return cause;
  return data.base === 0 ? diagnose(thrown, data.bytes.subarray(0, data.end), options) : thrown;
}
