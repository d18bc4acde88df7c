// Replacing files so that none is ever seen half written, and none is replaced unless all can be.

import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { type FileHandle, open, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { IOException } from "../../io/errors.js";
import type { Terminal } from "../terminal.js";
import { temporaryIn } from "./spool.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

const STICKY = 0o1000;

export interface NewFile {
  path: string;
  data: Iterable<Uint8Array>;
  /** What the input was like when it was read. If `path` is that file, it must still be so. */
  source?: Stats;
  /** Whether `path` led to the input when that was opened. */
  isInPlace?: boolean;
}

/** The file that a path leads to, which need not exist yet. */
export function followLinks(path: string): string {
  let target = path;
  while (lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink())
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  return target;
}

export function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one !== undefined && one.dev === other?.dev && one.ino === other.ino;
}

function refuseIfChanged({ path, source, isInPlace }: NewFile): void {
  const now = isInPlace ? statSync(path, { throwIfNoEntry: false }) : undefined;
  if (!isInPlace || (isSameFile(source, now) && source?.size === now?.size && source?.mtimeMs === now?.mtimeMs)) return;
  throw new IOException(`${path} has changed since it was read, so nothing was written`, {
    advice: "Stop the program that writes it, and run the command again.",
  });
}

/**
 * Writes a temporary file beside each target, and then gives them all their names. An existing file keeps its owner and
 * mode, and a link stays a link. With `makesFolders`, missing folders are made, and removed again after a failure.
 */
export async function swapIn(files: NewFile[], terminal: Terminal, makesFolders = false): Promise<void> {
  const leftovers: string[] = [];
  const cleanUp = (): void => {
    for (const path of leftovers) rmSync(path, { force: true, recursive: true });
    for (const signal of SIGNALS) process.off(signal, terminate);
  };
  const terminate = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, terminate);
  try {
    const renames: [string, string][] = [];
    for (const { path, data, source } of files) {
      const made = makesFolders ? mkdirSync(dirname(path), { recursive: true }) : undefined;
      if (made) leftovers.push(made);
      const target = followLinks(path);
      const old = statSync(target, { throwIfNoEntry: false });
      if (old?.isDirectory()) throw new IOException(`cannot write ${path}, which is a folder`);
      if (old && files.length > 1 && !mayReplace(target, old))
        throw new IOException(`cannot replace ${path}, since its folder lets only its owner do that`);
      const temporary = temporaryIn(dirname(target));
      // Made at once, so that a signal cannot come between asking for the file and its being there.
      closeSync(
        openSync(temporary, "wx", old ? 0o600 : makesFolders && source ? (source.mode & 0o777) | 0o600 : 0o666),
      );
      leftovers.push(temporary);
      await fill(temporary, data, old, terminal);
      renames.push([temporary, target]);
    }
    for (const file of files) refuseIfChanged(file);
    renameAll(renames);
    leftovers.length = 0;
  } finally {
    cleanUp();
  }
}

/** In a folder with the sticky bit, such as /tmp, anyone may write a new file, but not over another's. */
function mayReplace(path: string, file: Stats): boolean {
  const folder = statSync(dirname(path));
  return (folder.mode & STICKY) === 0 || [0, file.uid, folder.uid].includes(process.geteuid?.() ?? 0);
}

function renameAll(renames: [string, string][]): void {
  for (const [index, [temporary, target]] of renames.entries()) {
    try {
      renameSync(temporary, target);
    } catch (cause) {
      if (index === 0) throw cause;
      throw new IOException(`cannot replace ${target}, but the files before it have been replaced`, { cause });
    }
  }
}

async function fill(path: string, data: NewFile["data"], old: Stats | undefined, terminal: Terminal): Promise<void> {
  const file = await open(path, "r+");
  try {
    await writeFile(file, data);
    if (old) await copyOwnerAndMode(file, old, terminal);
    await file.sync();
  } finally {
    await file.close();
  }
}

async function copyOwnerAndMode(file: FileHandle, old: Stats, terminal: Terminal): Promise<void> {
  const { uid, gid } = await file.stat();
  const refused = (what: string) => (): void => terminal.note(`The system does not let the new file keep its ${what}.`);
  if (gid !== old.gid) await file.chown(-1, old.gid).catch(refused("group"));
  if (uid !== old.uid) await file.chown(old.uid, -1).catch(refused("owner"));
  // A change of owner clears the set-ID bits, so the mode comes last.
  await file.chmod(old.mode);
}

/** Gives a failure of the system as one of ours. */
export async function writing(path: string, action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new IOException(`cannot write ${path}: ${cause.message.split(",")[0]}`, { cause });
  }
}
