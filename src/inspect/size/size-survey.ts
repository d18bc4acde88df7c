import type { Json } from "../../json/reader/json-source.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { ClassVersions } from "./class-versions.js";
import { readReport } from "./read-report.js";
import type { SizeAdvice, SizeReport } from "./report-types.js";
import { SizeSum, type SizeSummary } from "./size-summary.js";
import { SizeMemory, SizeTally } from "./size-tally.js";
import { SizeTracer } from "./size-tracer.js";

/** Says what each stream would take under gzip. */
export interface Compression {
  /** Is shown the bytes of the current stream. */
  add(bytes: Uint8Array): void;
  /** Ends the current stream, which has `size` bytes. */
  finish(size: number): number;
}

/** Measures any number of streams, and takes earlier reports along with them. */
export class SizeSurvey {
  /** Whether some stream was broken, and is counted only up to its fault. */
  incomplete = false;
  private readonly compression: Compression;
  private readonly versions = new ClassVersions();
  private readonly tally = new SizeTally(new SizeMemory(), this.versions);
  private readonly sum = new SizeSum();
  private streams = 0;
  private reports = 0;
  private lastAdvice: SizeAdvice[] = [];

  constructor(compression: Compression) {
    this.compression = compression;
  }

  get isEmpty(): boolean {
    return this.streams + this.reports === 0;
  }

  /** At a fault, adds what comes before it and throws. */
  addStream(reader: StreamReader, source: string): void {
    const tracer = new SizeTracer(reader, this.tally);
    let isWhole = false;
    this.versions.beginStream(source);
    try {
      tracer.read((bytes) => this.compression.add(bytes));
      isWhole = true;
    } finally {
      const gzipped = this.compression.finish(tracer.size);
      this.incomplete ||= !isWhole;
      if (isWhole || tracer.size > 0) {
        this.streams++;
        this.lastAdvice = tracer.advice(isWhole ? gzipped : undefined);
        this.sum.addAdvice(this.lastAdvice);
        this.sum.addStreamSize({ source, className: tracer.rootClass ?? null, bytes: tracer.size });
      }
    }
  }

  addReport(json: Json, source: string): void {
    const report = readReport(json, source);
    this.incomplete ||= report.incomplete;
    this.reports++;
    this.sum.add(report);
  }

  /** The report of the only stream, or else the sum of all. Nothing can be added afterwards. */
  finish(): SizeReport | SizeSummary {
    const { streams, tally, sum } = this;
    if (streams === 1 && this.reports === 0) return { ...tally.sizes(), advice: this.lastAdvice };
    sum.add({ ...tally.sizes(), streams, advice: [], largest: [], descriptors: this.versions.sizes() });
    return sum.summary();
  }
}
