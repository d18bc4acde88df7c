import type { Stats } from "node:fs";
import { diagnose } from "../../input/diagnose.js";
import type { CopyOptions } from "../../input/document-copy.js";
import { wrap } from "../../input/encodings/table.js";
import { measure } from "../../input/extent.js";
import { heldStreams } from "../../input/held-streams.js";
import type { Piece, StoredStream } from "../../input/stored-stream.js";
import { counted } from "../../inspect/output.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException } from "../../io/errors.js";
import { isPadding } from "../../protocol/codes.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { UsageError } from "../command.js";
import type { InputFlags, ToFlags } from "../options.js";
import { Selection } from "../store/selection.js";
import { type Assignment, Threads } from "../store/threads.js";
import type { Outcome, Work } from "../store/work.js";
import { isTerminal, type Terminal } from "../terminal.js";
import { type OpenDocument, openDocument, type Reading } from "./file-streams.js";
import { filesIn, InputFile, isFolder, restOf } from "./input-file.js";
import { StreamRunner, type Use } from "./stream-runner.js";

export type { Use };

export interface EachOptions {
  /** Gives the rows of a bare column of blobs as one stream. */
  joinRows?: boolean;
  /** Is offered each file first. Returns true if it has read the file as something other than streams. */
  claim?(raw: DataInputStream, file: string | undefined): boolean;
}

/** A smaller file is done before a thread is up to speed. */
const WORTH_THREADS = 1 << 24;

/** A command's files and folders, or standard input, and the flags about them. */
export class Input {
  readonly options: StreamOptions;
  /** Undefined stands for standard input. */
  readonly paths: (string | undefined)[];
  readonly flags: InputFlags & ToFlags;
  readonly runner: StreamRunner;
  private readonly isImplicit: boolean;
  private readonly hasSeveral: boolean;
  private readonly terminal: Terminal;
  private opened: InputFile | undefined;
  private shared: [Work, Assignment] | undefined;
  private threads: Threads | undefined;

  constructor(files: string | string[] | undefined, flags: InputFlags & ToFlags, terminal: Terminal) {
    this.isImplicit = !files?.length;
    this.paths = [files?.length ? files : "-"].flat().map((file) => (file === "-" ? undefined : file));
    this.hasSeveral = this.paths.length > 1 || isFolder(this.paths[0]);
    this.flags = flags;
    this.terminal = terminal;
    const { header, appended, filter, limit: limits } = flags;
    this.options = { header, appended, filter, limits, onWarning: ({ message }) => terminal.note(message) };
    this.runner = new StreamRunner(this.options, terminal, this.hasSeveral);
  }

  private get first(): InputFile {
    if (this.isImplicit && isTerminal(0)) throw new UsageError("give a file, or pipe the input in");
    this.opened ??= new InputFile(this.paths[0], this.terminal);
    return this.opened;
  }

  /** Whether no file is named, and standard input is a terminal or has no bytes. */
  isEmpty(): boolean {
    return this.isImplicit && (isTerminal(0) || !this.first.raw.has(1));
  }

  /** The first file as it is. */
  raw(): DataInputStream {
    return this.first.raw;
  }

  /** All that is left of a stream, or of the first file. */
  whole(stream?: DataInputStream): Uint8Array {
    return stream ? restOf(stream, this.flags.limit) : restOf(this.first.raw, this.flags.limit, this.first.size);
  }

  /** Closes the only file, and gives what it was like when it was opened. */
  close(): Stats | undefined {
    this.opened?.raw.close();
    return this.opened?.status;
  }

  open(file: InputFile, reading: Reading = {}): OpenDocument {
    return openDocument(file, this.flags, { ...this.options, ...reading }, (text) => this.terminal.note(text));
  }

  /** Lets other threads do a command's work ahead. The result gives what any thread has made of a stream. */
  share<Result>(work: Work<Result>, assignment: Assignment): Use<Result> {
    this.shared = [work, assignment];
    return (data, options, stream) => {
      const outcome = this.threads?.outcomeOf(stream) as Outcome<Result>;
      for (const warning of outcome?.warnings ?? []) options.onWarning?.(warning);
      return outcome ? outcome.result : work.resultOf(this.whole(data), options);
    };
  }

  /** The pieces of a document. Reading ahead would hold back the results of a pipe, so that takes `--jobs`. */
  ahead({ size = 0 }: InputFile, { pieces }: OpenDocument): Iterable<Piece> {
    const { jobs } = this.flags;
    if (!this.shared || (jobs ?? Number(size >= WORTH_THREADS) + 1) === 1) return pieces;
    this.threads ??= new Threads(...this.shared, this.options, jobs);
    return this.threads.ahead(pieces);
  }

  /** Says what the end of a file showed. With `mayHaveNone`, a text without streams only gets a note. */
  finish({ notes = [], whyNone, isText }: OpenDocument, file: InputFile, mayHaveNone: boolean): void {
    for (const note of notes) this.runner.note(this.runner.placeOf(file), note);
    if (whyNone && !(mayHaveNone && isText)) throw whyNone;
    if (whyNone) this.terminal.note(`Found no stream in ${file.name}.`);
  }

  /**
   * Has each stream used. A fault in one of several is reported with its place, the rest go on, and the result is false.
   * A fault in a stream that is all of the only input is thrown.
   */
  async each(useAny: Use, { joinRows, claim }: EachOptions = {}): Promise<boolean> {
    const { runner } = this;
    const selection = this.flags.where && new Selection(this.flags);
    const use = selection ? this.onlyPicked(selection, useAny) : useAny;
    let hasPassedOver = false;
    this.eachFile((file, isInFolder) => {
      if (claim?.(file.raw, file.path)) return;
      const document = this.open(file, { joinRows });
      for (const piece of this.ahead(file, document))
        if (typeof piece !== "string") for (const stream of piece.streams) runner.run(stream, file, use);
      this.finish(document, file, isInFolder);
      hasPassedOver ||= document.whyNone !== undefined;
    });
    if (hasPassedOver && runner.streams === 0) throw new IOException("found no stream in any file");
    selection?.finish(this.terminal);
    return runner.isGood;
  }

  private onlyPicked(selection: Selection, use: Use): Use {
    return (data, options, stream) => {
      const values = selection.valuesOf(this.whole(data), { ...options, onWarning: undefined });
      if (selection.count(selection.answersOf(values), () => values, stream.label)) use(data, options, stream);
    };
  }

  /** Has each file read, and treats a fault as `each` does. */
  eachFile(read: (file: InputFile, isInFolder: boolean) => void): boolean {
    const { runner } = this;
    const open = (path: string | undefined, isInFolder: boolean): void => {
      const file = new InputFile(path, this.terminal);
      runner.attempt(file.name, () => read(file, isInFolder));
      file.raw.close();
    };
    if (!this.hasSeveral) read(this.first, false);
    for (const path of this.hasSeveral ? this.paths : []) {
      runner.attempt(undefined, () => {
        if (!isFolder(path)) return open(path, false);
        for (const inner of filesIn(path)) runner.attempt(undefined, () => open(inner, true));
      });
    }
    return runner.isGood;
  }

  /**
   * The input's only stream, held whole. None, several or a damaged blob is an error. `rewrap` gives what to write for a
   * changed stream: the forms of `--to`, or else the input with it in the stream's place.
   */
  async one(
    advice = "Put the blob that you mean in a file by itself.",
  ): Promise<{ bytes: Uint8Array; options: StreamOptions; rewrap(bytes: Uint8Array): Uint8Array }> {
    const { first, options } = this;
    const input = this.whole();
    const document = this.open(first, { isHeld: true });
    const streams = heldStreams(input, [...document.pieces], document, options);
    this.finish(document, first, false);
    if (streams.length > 1)
      throw new IOException(`found ${counted(streams.length, "stream")} in ${first.name}, and need one`, {
        advice,
      });
    const [stream] = streams;
    const { bytes, error, notes } = stream;
    for (const note of notes) this.terminal.note(note);
    if (error) throw bytes.length > 0 ? diagnose(error, bytes, options) : error;
    const rewrap = (changed: Uint8Array): Uint8Array =>
      this.isWrittenByItself(stream) ? this.byItself(changed) : stream.replace(changed, this.copyOptionsFor([stream]));
    return { bytes, options, rewrap };
  }

  /** `--to` takes the only stream out of its document, unless the document's format or its alphabet is what is meant. */
  isWrittenByItself({ isAlone }: StoredStream): boolean {
    const { to, format } = this.flags;
    return to !== undefined && (isAlone || !(format || (to.length === 1 && to[0].spelling.isUrlSafe)));
  }

  /** For a document that starts with these streams, and stays one. */
  copyOptionsFor(streams: StoredStream[]): CopyOptions {
    const { to } = this.flags;
    const isUrlSafe = to?.length === 1 ? to[0].spelling.isUrlSafe : undefined;
    if (to && streams.length > 0 && (isUrlSafe === undefined || !streams.some(({ steps }) => steps.includes("base64"))))
      throw new UsageError("in a document, --to only chooses the alphabet of its Base64: base64 or base64url");
    return { isUrlSafe, onGuess: (text) => this.runner.note(undefined, text) };
  }

  /** A stream in the forms of `--to`. A line break that a client printed after it is part of its old form. */
  byItself(bytes: Uint8Array): Uint8Array {
    const end = isPadding(bytes[bytes.length - 1]) ? measure(bytes, this.options).end : 0;
    return wrap(end > 0 && bytes.subarray(end).every(isPadding) ? bytes.subarray(0, end) : bytes, this.flags.to ?? []);
  }
}
