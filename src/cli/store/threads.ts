// Threads that work ahead of the main one. It never waits for them: what they have not done in time, it does itself. So
// the output is that of one thread, also if another is slow or dies.

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type Piece, type StoredStream, streamsOf } from "../../input/stored-stream.js";
import { concatBytes } from "../../io/text-codes.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { type Outcome, outcomesOf, type Work } from "./work.js";

/** What a thread needs to make the same `Work` as the main one has. */
export interface Assignment {
  command: string;
  operands: string[];
  flags: object;
}

export interface WorkerData extends Assignment {
  options: StreamOptions;
  port: MessagePort;
}

/** The main thread reads and writes the document, and cannot keep more busy. */
const MOST_THREADS = 3;
/** In characters of the document. A larger blob is left to the main thread. */
const BATCH = 1 << 16;
const BATCHES_PER_WORKER = 4;
/** So many batches for each worker may wait for an earlier one. */
const MOST_WAITING = 10;
/** Without a limit, each thread takes 48 MB for new objects. */
const YOUNG_MB = 12;

interface Part {
  pieces: Piece[];
  streams: StoredStream[];
  outcomes?: Outcome[];
}

interface Helper {
  port: MessagePort;
  /** What it has been sent, and has not answered. */
  parts: Part[];
}

export class Threads {
  private readonly helpers: Helper[] = [];
  private readonly work: Work;
  private readonly options: StreamOptions;
  private outcomes = new Map<StoredStream, Outcome>();

  /** `count` includes the main thread. The workers do not keep the process alive. */
  constructor(work: Work, assignment: Assignment, options: StreamOptions, count?: number) {
    this.work = work;
    this.options = { ...options, onWarning: undefined };
    for (let left = count ?? Math.min(availableParallelism(), MOST_THREADS); left > 1; left--) {
      const { port1, port2 } = new MessageChannel();
      const workerData: WorkerData = { ...assignment, options: this.options, port: port2 };
      const resourceLimits = { maxYoungGenerationSizeMb: YOUNG_MB };
      const worker = new Worker(join(__dirname, "worker.cjs"), { workerData, transferList: [port2], resourceLimits });
      worker.on("error", () => {}).unref();
      this.helpers.push({ port: port1, parts: [] });
    }
  }

  /** For a stream of the piece that `ahead` has just given. */
  outcomeOf(stream: StoredStream): Outcome {
    return this.outcomes.get(stream);
  }

  /** The same pieces, each some time after it was read. */
  *ahead(pieces: Iterable<Piece>): Generator<Piece> {
    if (this.helpers.length === 0) return yield* pieces;
    const waiting: Part[] = [];
    let gathered: Piece[] = [];
    let size = 0;
    try {
      for (const piece of pieces) {
        gathered.push(piece);
        size += typeof piece === "string" ? piece.length : piece.text.length;
        if (size < BATCH) continue;
        waiting.push(this.start(gathered));
        // Behind a large record, nothing waits.
        const most = size > BATCH * MOST_WAITING ? 0 : this.helpers.length * MOST_WAITING;
        [gathered, size] = [[], 0];
        while (waiting[0]?.outcomes || waiting.length > most) yield* this.give(waiting.splice(0, 1));
      }
    } catch (error) {
      yield* this.give([...waiting, { pieces: gathered, streams: [] }]);
      throw error;
    }
    yield* this.give([...waiting, { pieces: gathered, streams: [] }]);
  }

  /** Hands pieces to the least busy worker, or works on them here if all are busy. */
  private start(pieces: Piece[]): Part {
    const streams = streamsOf(pieces).filter(({ error, data, bytes }) => !error && !data && bytes.length <= BATCH);
    const part: Part = { pieces, streams };
    const blobs = streams.map(({ bytes }) => bytes);
    const batch = { bytes: concatBytes(blobs), lengths: blobs.map(({ length }) => length) };
    this.receive();
    const helper = this.helpers.reduce((one, other) => (other.parts.length < one.parts.length ? other : one));
    if (streams.length > 0 && helper.parts.length < BATCHES_PER_WORKER) {
      helper.parts.push(part);
      helper.port.postMessage(batch);
    } else part.outcomes = outcomesOf(this.work, batch, this.options);
    return part;
  }

  private receive(): void {
    for (const { port, parts } of this.helpers) {
      for (let reply = receiveMessageOnPort(port); reply; reply = receiveMessageOnPort(port))
        for (const part of parts.splice(0, 1)) part.outcomes = reply.message;
    }
  }

  private *give(parts: Part[]): Generator<Piece> {
    for (const part of parts) {
      if (!part.outcomes) this.receive();
      this.outcomes = new Map(part.outcomes?.map((outcome, index) => [part.streams[index], outcome]));
      yield* part.pieces;
    }
  }
}
