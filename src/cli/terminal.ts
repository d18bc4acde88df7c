import { fstatSync } from "node:fs";
import { grouped, NO_PAINT, type Paint, type Role } from "../inspect/output.js";
import { FileSink } from "../node/files.js";

const STDOUT = 1;
const STDERR = 2;

const COLOURS: Record<Role, string> = {
  class: "36",
  key: "1",
  string: "32",
  number: "33",
  keyword: "35",
  faint: "2",
  alert: "1;31",
  heading: "1",
  header: "35",
  descriptors: "34",
  references: "33",
  structure: "2",
  payload: "32",
};

const STREAMS = ["stdin", "stdout", "stderr"] as const;

/** Looks at `process.stdout` or its kin only for a device, since setting one up takes longer than a small file does. */
export function isTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice() && Boolean(process[STREAMS[descriptor]].isTTY);
  } catch {
    return false;
  }
}

function paintFor(descriptor: number): Paint {
  if (!isTerminal(descriptor) || process.env.NO_COLOR || process.env.TERM === "dumb") return NO_PAINT;
  return (role, text) => text && `\x1b[${COLOURS[role]}m${text}\x1b[0m`;
}

/** Whoever read standard output has gone, as `head` does. */
export const PIPE_CLOSED = Symbol("pipe closed");

const BUFFER = 1 << 16;
const PROGRESS_DELAY = 1000;
const PROGRESS_INTERVAL = 200;

function durationOf(seconds: number): string {
  return seconds < 100 ? `${Math.max(0, Math.ceil(seconds))} s` : `${grouped(Math.round(seconds / 60))} min`;
}

/** Standard output for results, and standard error for notes, errors and progress. Writes block, so memory stays bounded. */
export class Terminal {
  readonly paint = paintFor(STDOUT);
  readonly isInteractive = isTerminal(STDOUT);
  private readonly paintNotes = paintFor(STDERR);
  /** Progress would garble results that go to the same screen. */
  private readonly showsProgress = isTerminal(STDERR) && !this.isInteractive;
  private readonly sink = new FileSink(STDOUT);
  /** The blobs that have been read, for the line of progress. */
  blobs = 0;
  private buffer = "";
  private nextProgress = Date.now() + PROGRESS_DELAY;
  private progressShown = false;

  readonly write = (text: string): void => {
    this.buffer += text;
    if (this.buffer.length >= BUFFER) this.flush();
  };

  flush(): void {
    const text = this.buffer;
    this.buffer = "";
    // A Windows console takes Unicode only through Node's own stream.
    if (this.isInteractive) process.stdout.write(text);
    else this.writeBytes(Buffer.from(text));
  }

  writeBytes(bytes: Uint8Array): void {
    try {
      this.sink.write(bytes);
    } catch (error) {
      const { code } = (error as Error).cause as NodeJS.ErrnoException;
      throw code === "EPIPE" || code === "ECONNRESET" || code === "EOF" ? PIPE_CLOSED : error;
    }
  }

  note(text: string): void {
    this.say(`${this.paintNotes("faint", "note:")} ${text}`);
  }

  error(name: string, message: string): void {
    this.say(`${this.paintNotes("alert", `${name}:`)} ${message}`);
  }

  say(line: string): void {
    this.flush();
    this.clearProgress();
    process.stderr.write(`${line}\n`);
  }

  /** `done` of the `total` bytes of a file have been read since the time `start`. */
  progress(done: number, total: number | undefined, start: number): void {
    if (!this.showsProgress || Date.now() < this.nextProgress) return;
    this.nextProgress = Date.now() + PROGRESS_INTERVAL;
    this.progressShown = true;
    const perSecond = (done * 1000) / Math.max(1, Date.now() - start);
    const parts = [
      `${grouped(Math.floor(done / 1e6))} MB read${total ? ` (${Math.floor((done / total) * 100)}%)` : ""}`,
      this.blobs > 1 && `${grouped(this.blobs)} blobs`,
      `${(perSecond / 1e6).toFixed(1)} MB/s`,
      total && done > 0 && `${durationOf((total - done) / perSecond)} left`,
    ];
    process.stderr.write(`\r${parts.filter(Boolean).join(", ")}\x1b[K`);
  }

  clearProgress(): void {
    if (this.progressShown) process.stderr.write("\r\x1b[K");
    this.progressShown = false;
  }
}
