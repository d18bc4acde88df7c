import { closeSync, fstatSync, openSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { FileSink } from "../../node/files.js";
import { UsageError } from "../command.js";
import type { Input } from "../input/input.js";
import type { Terminal } from "../terminal.js";
import { Spool, type Write } from "./spool.js";
import { refuseToLoseStream } from "./stream-guard.js";
import { followLinks, isSameFile, swapIn, writing } from "./swap-files.js";

/** Where a command's result goes. */
export interface Destination {
  /** What `-o` gave. Undefined and `-` mean standard output. */
  path: string | undefined;
  terminal: Terminal;
  /**
   * Whether the result is a stream, in any form, or a document that keeps its streams. Only that may replace one, or
   * the input. Nothing of it is printed before it is complete, since whoever reads it may load it.
   */
  isStream: boolean;
  input?: Pick<Input, "paths" | "close">;
}

/** A whole result, or a function that writes one in pieces. */
export type Content = Uint8Array | string | ((write: Write) => void | Promise<void>);

export function isStandardOutput(path: string | undefined): path is undefined | "-" {
  return path === undefined || path === "-";
}

/** Writes a stream to the file of `-o`, or to standard output. */
export function writeStream(
  bytes: Uint8Array,
  path: string | undefined,
  terminal: Terminal,
  input?: Input,
): Promise<void> {
  return writeOutput({ path, terminal, isStream: true, input }, bytes);
}

/** Writes a command's result. A file stays as it was if `content` throws or the command is terminated. */
export async function writeOutput(destination: Destination, content: Content): Promise<void> {
  const { path, terminal, isStream, input } = destination;
  if (isStandardOutput(path)) {
    if (!isStream) return produce(content, (piece) => print(terminal, piece));
    return writing("a temporary file", () => completed(content, tmpdir(), (data) => printStream(data, terminal)));
  }
  await writing(path, async () => {
    const status = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be swapped for a file.
    if (status && !status.isFile()) {
      if (!isStream) return writeThrough(path, content);
      return completed(content, tmpdir(), (data) => writeThrough(path, (write) => each(data, write)));
    }
    const statusOf = (file?: string) => (file === undefined ? fstatSync(0) : statSync(file, { throwIfNoEntry: false }));
    const isInPlace = input?.paths.some((file) => isSameFile(statusOf(file), status)) ?? false;
    if (status && !isStream) await refuseToLoseStream(path, isInPlace);
    // Windows does not let a file be replaced while it is open.
    const save = (data: Data): Promise<void> =>
      swapIn([{ path, data: data(), source: input?.close(), isInPlace }], terminal);
    await completed(content, dirname(followLinks(path)), save);
  });
}

/** Gives the pieces of a complete result, as often as it is called. */
type Data = () => Iterable<Uint8Array>;

async function completed(content: Content, folder: string, use: (data: Data) => void | Promise<void>): Promise<void> {
  if (typeof content !== "function") return use(() => [typeof content === "string" ? Buffer.from(content) : content]);
  const spool = new Spool(folder);
  try {
    await content(spool.write);
    await use(() => spool.pieces());
  } finally {
    spool.close();
  }
}

function each(data: Data, write: Write): void {
  for (const piece of data()) write(piece);
}

async function produce(content: Content, write: Write): Promise<void> {
  await (typeof content === "function" ? content(write) : write(content));
}

function print(terminal: Terminal, piece: Uint8Array | string): void {
  if (typeof piece === "string") {
    terminal.write(piece);
    return;
  }
  terminal.flush();
  terminal.writeBytes(piece);
}

/** A terminal gets a stream only in a form that is text. */
function printStream(data: Data, terminal: Terminal): void {
  const isControl = (byte: number): boolean => byte < 0x20 && !"\t\n\r".includes(String.fromCharCode(byte));
  for (const piece of terminal.isInteractive ? data() : [])
    if (piece.some(isControl)) throw new UsageError("a stream is binary: give -o FILE, or redirect the output");
  each(data, (piece) => print(terminal, piece));
}

async function writeThrough(path: string, content: Content): Promise<void> {
  const descriptor = openSync(path, "w");
  const sink = new FileSink(descriptor);
  try {
    await produce(content, (piece) => sink.write(typeof piece === "string" ? Buffer.from(piece) : piece));
  } finally {
    closeSync(descriptor);
  }
}
