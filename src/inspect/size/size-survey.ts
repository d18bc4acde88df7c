import type { Json } from "../../json/reader/json-source.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { ClassVersions } from "./class-versions.js";
import type { OnUnopened } from "./nested-stream.js";
import { readReport } from "./read-report.js";
import type { SizeAdvice, SizeReport } from "./report-types.js";
import { type SizeChange, sizeChange } from "./size-change.js";
import { SizeSum, type SizeSummary, type StreamSize, type SumPart } from "./size-summary.js";
import { SizeMemory, SizeTally } from "./size-tally.js";
import { SizeTracer } from "./size-tracer.js";

/** Says what each stream would take under gzip. */
export interface Compression {
  /** Is shown the bytes of the current stream. */
  add(bytes: Uint8Array): void;
  /** Ends the current stream, which has `size` bytes. */
  finish(size: number): number;
}

export interface SurveyOptions {
  /** Without it there is no advice on gzip. */
  compression?: Compression;
  /** Has the streams inside byte arrays measured too, and hears of those that cannot be. */
  onUnopened?: OnUnopened;
  /** Hears of each stream, which for a report are those that it names as its largest. */
  onStream?(stream: StreamSize): void;
}

export type SurveyPart = SumPart & { incomplete: boolean };

/** Measures any number of streams, and takes earlier reports along with them. */
export class SizeSurvey {
  /** Whether some stream was broken, and is counted only up to its fault. */
  incomplete = false;
  private readonly options: SurveyOptions;
  private readonly versions = new ClassVersions();
  private readonly tally = new SizeTally(new SizeMemory(), this.versions);
  private readonly sum = new SizeSum();
  private isSummed = false;
  private streams = 0;
  private reports = 0;
  private lastAdvice: SizeAdvice[] = [];

  constructor(options: SurveyOptions) {
    this.options = options;
  }

  get isEmpty(): boolean {
    return this.streams + this.reports === 0;
  }

  get hasNested(): boolean {
    return this.tally.hasNested;
  }

  /** At a fault, adds what comes before it and throws. */
  addStream(reader: StreamReader, source: string, key?: string): void {
    const { compression, onUnopened, onStream } = this.options;
    const tracer = new SizeTracer(reader, this.tally, onUnopened);
    let isWhole = false;
    this.versions.beginStream(source);
    try {
      tracer.read(compression && ((bytes) => compression.add(bytes)));
      isWhole = true;
    } finally {
      const gzipped = compression?.finish(tracer.size);
      this.incomplete ||= !isWhole;
      if (isWhole || tracer.size > 0) {
        const stream = { source, key, className: tracer.rootClass ?? null, bytes: tracer.size };
        this.streams++;
        this.lastAdvice = tracer.advice(isWhole ? gzipped : undefined);
        this.sum.addAdvice(this.lastAdvice);
        this.sum.addStreamSize(stream);
        onStream?.(stream);
      }
    }
  }

  addReport(json: Json, source: string): void {
    const report = readReport(json, source);
    this.addPart(report);
    for (const stream of report.largest) this.options.onStream?.(stream);
  }

  addPart(part: SurveyPart): void {
    this.incomplete ||= part.incomplete;
    this.reports++;
    this.sum.add(part);
  }

  /** For a survey of streams alone, what another can add in its place. Unlike a report, it has all paths. */
  toPart(): SurveyPart {
    return { ...this.summed().summary(), tree: this.tally.paths.tree, incomplete: this.incomplete };
  }

  /** The report of the only stream, or else the sum of all. Nothing can be added afterwards. */
  finish(): SizeReport | SizeSummary {
    const { streams, tally } = this;
    if (streams !== 1 || this.reports > 0) return this.summed().summary();
    return tally.report(this.lastAdvice);
  }

  /** What has grown and shrunk since another survey. Nothing can be added to either afterwards. */
  changeSince(baseline: SizeSurvey): SizeChange {
    const change = sizeChange(baseline.summed(), this.summed());
    return baseline.incomplete ? { incomplete: true, ...change } : change;
  }

  private summed(): SizeSum {
    const { streams, tally, sum } = this;
    if (this.isSummed) return sum;
    this.isSummed = true;
    sum.add({
      ...tally.sizes(),
      streams,
      tree: tally.paths.tree,
      advice: [],
      largest: [],
      descriptors: this.versions.sizes(),
    });
    return sum;
  }
}
