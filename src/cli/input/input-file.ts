import { type Dirent, fstatSync, readdirSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException } from "../../io/errors.js";
import { FileSource } from "../../node/files.js";
import { type Limits, limitExceeded, resolveLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import type { Terminal } from "../terminal.js";

/** One file, or standard input if it has no path. */
export class InputFile {
  readonly path: string | undefined;
  /** Undefined for a pipe. */
  readonly size: number | undefined;
  /** What the file was like when it was opened. */
  readonly status: Stats;
  /** The bytes as they are. What has been printed is flushed before each wait for more. */
  readonly raw: DataInputStream;

  constructor(path: string | undefined, terminal: Terminal) {
    const source = new FileSource(path ?? 0);
    const status = path === undefined ? fstatSync(0) : statSync(path);
    if (path !== undefined && status.isDirectory()) throw new IOException(`${path} is a directory`);
    this.path = path;
    this.status = status;
    this.size = path !== undefined && status.isFile() ? status.size : undefined;
    const start = Date.now();
    let done = 0;
    this.raw = new DataInputStream({
      read: (buffer) => {
        terminal.flush();
        const count = source.read(buffer);
        done += count;
        terminal.progress(done, this.size, start);
        return count;
      },
      close: () => source.close(),
    });
  }

  get name(): string {
    return this.path === undefined ? "standard input" : printable(this.path);
  }
}

/** The bytes that have come and are not consumed. */
export function buffered(input: DataInputStream): Uint8Array {
  return input.bytes.subarray(input.pos, input.end);
}

/** All that is left of an input. A `size` that is known lets it be refused at once. */
export function restOf(input: DataInputStream, limits: Limits | undefined, size = 0): Uint8Array {
  const resolved = resolveLimits(limits);
  if (size > resolved.decompressed || input.has(resolved.decompressed + 1))
    throw limitExceeded("decompressed", resolved);
  return buffered(input);
}

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Opening it gives the error.
    return undefined;
  }
}

export function isFolder(path: string | undefined): path is string {
  return path !== undefined && statusOf(path)?.isDirectory() === true;
}

/** The files in a folder and below it, in the order of their names. `onLeftOut` gets hidden ones and linked folders. */
export function filesIn(folder: string, onLeftOut?: (path: string) => void): string[] {
  const files: string[] = [];
  const folders = [folder];
  for (const parent of folders) {
    for (const entry of entriesOf(parent)) {
      const path = join(parent, entry.name);
      if (entry.name.startsWith(".")) onLeftOut?.(path);
      else if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile() || statusOf(path)?.isFile()) files.push(path);
      else onLeftOut?.(path);
    }
  }
  if (files.length === 0) throw new IOException(`${folder} is a directory with no files`);
  return files.sort();
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (cause) {
    throw new IOException(cause instanceof Error ? cause.message : `cannot list ${folder}`, { cause });
  }
}
