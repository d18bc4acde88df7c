import { randomUUID } from "node:crypto";
import { closeSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { FileSink, FileSource } from "../../node/files.js";

/** Takes the next piece of a result. It is done with the piece when it returns. */
export type Write = (piece: Uint8Array | string) => void;

const COPY_BUFFER = 1 << 20;

export function temporaryIn(folder: string): string {
  return join(folder, `.javaser-${randomUUID()}.tmp`);
}

/**
 * Holds a result until it is complete, in a file that has no name and so goes away however the process ends. A signal
 * handler could not do that job: it does not run while the command computes or waits for input, so Ctrl-C would stop working.
 */
export class Spool {
  size = 0;
  private readonly folder: string;
  private descriptor: number | undefined;
  /** What has not gone to the file. A small result never does. */
  private held: Uint8Array[] = [];
  private heldSize = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  readonly write: Write = (piece) => {
    const bytes = Buffer.from(piece);
    this.held.push(bytes);
    this.size += bytes.length;
    this.heldSize += bytes.length;
    if (this.heldSize >= COPY_BUFFER) this.flush();
  };

  private flush(): number {
    if (this.descriptor === undefined) {
      const name = temporaryIn(this.folder);
      this.descriptor = openSync(name, "wx+", 0o600);
      rmSync(name);
    }
    new FileSink(this.descriptor).write(Buffer.concat(this.held));
    [this.held, this.heldSize] = [[], 0];
    return this.descriptor;
  }

  /** A piece is good until the next is asked for. */
  *pieces(start = 0, end = this.size): Generator<Uint8Array> {
    if (this.descriptor === undefined) {
      if (this.held.length !== 1) this.held = [Buffer.concat(this.held)];
      yield this.held[0].subarray(start, end);
      return;
    }
    const source = new FileSource(this.flush(), { offset: start });
    const buffer = new Uint8Array(Math.min(COPY_BUFFER, end - start));
    for (let at = start; at < end; ) {
      const count = source.read(buffer.subarray(0, end - at));
      yield buffer.subarray(0, count);
      at += count;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}
