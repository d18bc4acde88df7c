import { fstatSync, readSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Input } from "./input.js";

/** In milliseconds. */
const PATIENCE = 1000;
const PAUSE = 10;

/**
 * Whether standard input is a socket on which nothing comes for a second. Node's `execFile` gives its child such a
 * socket and never closes it. A byte that does come is handed to `input`, which must not have been read from.
 */
export async function isSilentSocket(input: Input): Promise<boolean> {
  if (!fstatSync(0).isSocket()) return false;
  // Node makes the socket non-blocking when it sets up `process.stdin`.
  const { fd } = process.stdin;
  const byte = new Uint8Array(1);
  for (let waited = 0; waited < PATIENCE; waited += PAUSE) {
    try {
      if (readSync(fd, byte) > 0) input.raw().append(byte, 0);
      return false;
    } catch (error) {
      // Reading the input meets any other error again, and reports it.
      if (!(error instanceof Error && "code" in error && error.code === "EAGAIN")) return false;
      await sleep(PAUSE);
    }
  }
  return true;
}
