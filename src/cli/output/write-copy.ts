// The input again, with something else in the place of each stream: a document for a document, a folder for a folder.

import { existsSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { CopyWithJson, CopyWithStreams, type DocumentCopy, withPlace } from "../../input/document-copy.js";
import { DocumentWriter } from "../../input/document-writer.js";
import { isSameStream } from "../../input/extent.js";
import { type Piece, type StoredStream, streamsOf } from "../../input/stored-stream.js";
import { counted } from "../../inspect/output.js";
import { IOException } from "../../io/errors.js";
import { printable } from "../../protocol/path.js";
import { UsageError } from "../command.js";
import type { OpenDocument } from "../input/file-streams.js";
import type { Input, Use } from "../input/input.js";
import { filesIn, type InputFile, isFolder } from "../input/input-file.js";
import type { Terminal } from "../terminal.js";
import { type Destination, isStandardOutput, writeOutput } from "./replace-file.js";
import { Spool, type Write } from "./spool.js";
import { refuseToLoseStream } from "./stream-guard.js";
import { isSameFile, type NewFile, swapIn, writing } from "./swap-files.js";

/** Writes one file again, and says whether the copy differs from it. */
type CopyFile = (file: InputFile, write: Write, isInFolder: boolean) => boolean;

/** Has each stream replaced by what `change` returns, in the form that it had. Nothing is written if `approve` throws. */
export function writeWithStreams(
  input: Input,
  path: string | undefined,
  terminal: Terminal,
  change: Use<Uint8Array>,
  approve: (isGood: boolean) => void,
): Promise<void> {
  const { to } = input.flags;
  const copyFile: CopyFile = (file, write, isInFolder) => {
    const document = input.open(file, { isHeld: true, isCopied: true });
    const start = to ? upToSecondStream(document.pieces) : [];
    const streams = streamsOf(start);
    const [first] = streams;
    let differs = to !== undefined;
    const changing: Use<Uint8Array> = (data, options, stream) => {
      const bytes = change(data, options, stream);
      differs ||= !isSameStream(bytes, stream.bytes);
      return bytes;
    };
    if (streams.length === 1 && input.isWrittenByItself(first) && (first.isAlone || !isInFolder)) {
      input.runner.run(first, file, (data, options) => write(input.byItself(change(data, options, first))));
    } else {
      const writer = new DocumentWriter(document, write);
      const copy = new CopyWithStreams(writer.write, input.copyOptionsFor(streams));
      copyPieces(input, file, [start, input.ahead(file, document)], copy, changing);
      writer.end();
    }
    input.finish(document, file, isInFolder);
    return differs;
  };
  return writeCopies(input, { path, terminal, isStream: true, input }, copyFile, () => {
    if (input.runner.streams === 0 && input.runner.isGood) throw new IOException("found no stream in any file");
    approve(input.runner.isGood);
  });
}

/** Has each stream replaced by the JSON that `print` returns. A damaged blob is reported and stays, and the result is then false. */
export async function writeWithJson(
  input: Input,
  path: string | undefined,
  terminal: Terminal,
  print: Use<string>,
): Promise<boolean> {
  const copyFile: CopyFile = (file, write) => {
    const document: OpenDocument = input.open(file, { isHeld: true, isCopied: true, onWait: () => writer.flush() });
    const writer = new DocumentWriter(document, write, false);
    try {
      copyPieces(input, file, [input.ahead(file, document)], new CopyWithJson(writer.write), print);
    } finally {
      writer.end();
    }
    input.finish(document, file, true);
    return true;
  };
  await writeCopies(input, { path, terminal, isStream: false, input }, copyFile, () => {});
  return input.runner.isGood;
}

/** Takes pieces without ending their source. */
function upToSecondStream(pieces: Iterable<Piece>): Piece[] {
  const source = pieces[Symbol.iterator]();
  const start: Piece[] = [];
  for (let count = 0, next = source.next(); !next.done; next = source.next()) {
    start.push(next.value);
    count += streamsOf([next.value]).length;
    if (count > 1) break;
  }
  return start;
}

function copyPieces<Content>(
  { runner }: Input,
  file: InputFile,
  parts: Iterable<Piece>[],
  copy: DocumentCopy<Content>,
  contentOf: Use<Content>,
): void {
  try {
    for (const pieces of parts) {
      for (const piece of pieces) {
        const contents = new Map<StoredStream, Content>();
        const use: Use = (data, options, stream) => {
          if (!stream.error) contents.set(stream, contentOf(data, options, stream));
        };
        for (const stream of typeof piece === "string" ? [] : piece.streams) {
          // Of a lone value whose text has not been kept, there is nothing to go on with after a fault.
          if (typeof piece !== "string" && piece.text === "") runner.run(stream, file, use);
          else runner.attempt(undefined, () => runner.run(stream, file, use));
        }
        copy.push(piece, contents);
      }
    }
    copy.end();
  } catch (error) {
    throw withPlace(error);
  }
}

async function writeCopies(
  input: Input,
  destination: Destination,
  copyFile: CopyFile,
  approve: () => void,
): Promise<void> {
  const { path, isStream } = destination;
  const [source] = input.paths;
  if (isFolder(source) && !isStandardOutput(path))
    return writing(path, () => writeFolder(input, source, { ...destination, path }, copyFile, approve));
  if (isFolder(source) && isStream) throw new UsageError("a folder in gives a folder out: name it with -o");
  await writeOutput(destination, (write) => {
    input.eachFile((file, isInFolder) => copyFile(file, write, isInFolder));
    approve();
  });
}

async function writeFolder(
  input: Input,
  source: string,
  { path: target, terminal, isStream }: Destination & { path: string },
  copyFile: CopyFile,
  approve: () => void,
): Promise<void> {
  if (existsSync(target) && !isFolder(target))
    throw new UsageError(`a folder in gives a folder out, and ${target} is a file`);
  const isSameFolder = isSameFile(statSync(source), statSync(target, { throwIfNoEntry: false }));
  if (isSameFolder && !isStream)
    throw new UsageError(`${target} is the input, and would be lost. Give -o another name.`);
  if (!isSameFolder && !relative(source, target).startsWith("..") && resolve(target).startsWith(resolve(source)))
    throw new UsageError(`${target} is inside the input. Give -o a folder beside it.`);
  let existing = resolve(target);
  while (!existsSync(existing)) existing = dirname(existing);
  const spool = new Spool(existing);
  try {
    const files: NewFile[] = [];
    let isComplete = true;
    input.eachFile((file) => {
      const start = spool.size;
      const path = join(target, relative(source, file.path ?? ""));
      const isInPlace = isSameFile(file.status, statSync(path, { throwIfNoEntry: false }));
      const wasComplete = isComplete;
      isComplete = false;
      const differs = copyFile(file, spool.write, true);
      isComplete = wasComplete;
      if (differs || !isInPlace)
        files.push({ path, data: spool.pieces(start, spool.size), source: file.status, isInPlace });
    });
    approve();
    if (!isComplete) throw new IOException("some files could not be copied, so nothing was written");
    for (const { path, isInPlace = false } of isStream ? [] : files)
      if (existsSync(path)) await refuseToLoseStream(path, isInPlace);
    await swapIn(files, terminal, true);
  } finally {
    spool.close();
  }
  const leftOut: string[] = [];
  filesIn(source, (path) => leftOut.push(path));
  const what = counted(leftOut.length, "hidden or special entry", "hidden or special entries");
  if (leftOut.length > 0) terminal.note(`Left out ${what}, such as ${printable(leftOut[0])}.`);
}
