import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { IOException } from "../io/errors.js";

/** Writes a file so that it is never seen half written. An existing one keeps its mode, and a link stays a link. */
export function replaceFile(path: string, content: Uint8Array | string): void {
  let temporary: string | undefined;
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be swapped for a file.
    if (status && !status.isFile()) {
      writeFileSync(path, content);
      return;
    }
    const target = status ? realpathSync(path) : path;
    temporary = `${target}.${process.pid}.tmp`;
    writeFileSync(temporary, content, { flag: "wx", mode: status?.mode, flush: true });
    if (status) chmodSync(temporary, status.mode);
    renameSync(temporary, target);
  } catch (cause) {
    if (temporary) rmSync(temporary, { force: true });
    throw new IOException(`cannot write ${path}: ${(cause as Error).message.split(",")[0]}`, { cause });
  }
}
