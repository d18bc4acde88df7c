import { createReadStream } from "node:fs";
import { findHeader } from "../../input/extent.js";
import { findStreams } from "../../input/find-streams.js";
import { undoForms } from "../../input/unwrap.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { FileSource } from "../../node/files.js";
import { UsageError } from "../command.js";

/** So much of a binary file is searched for a stream. A text is searched to its end. */
const HEAD = 1 << 20;
const PAGE = /^<!doctype html>.*<title>javaser<\/title>/is;

/** Throws if a result that is no stream would replace a stream, or one of the command's inputs. */
export async function refuseToLoseStream(path: string, isInput: boolean): Promise<void> {
  if (!isInput && !(await holdsStream(path))) return;
  const what = isInput ? "is the input" : "holds a Java stream";
  throw new UsageError(
    `${path} ${what}, and would be lost. Give -o another name${isInput ? "" : ", or delete that file first"}.`,
  );
}

function headOf(path: string): Uint8Array {
  const input = new DataInputStream(new FileSource(path));
  try {
    return input.readNBytes(HEAD);
  } finally {
    input.close();
  }
}

async function holdsStream(path: string): Promise<boolean> {
  const head = headOf(path);
  // A page has only a copy of a stream, and making it again is the usual thing to do.
  if (PAGE.test(Buffer.from(head.subarray(0, 1000)).toString())) return false;
  const hasHeader = (bytes: unknown): boolean => bytes instanceof Uint8Array && findHeader(bytes) >= 0;
  try {
    undoForms(head, {}, hasHeader);
    return true;
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
    // Compressed data that is cut, as the head of a large file is, still shows its start.
    return hasHeader(error.partial) || isDocumentWithStream(path);
  }
}

async function isDocumentWithStream(path: string): Promise<boolean> {
  try {
    for await (const _ of findStreams(createReadStream(path))) return true;
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
  }
  return false;
}
