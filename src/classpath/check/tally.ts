import type { StoredStream } from "../../input/stored-stream.js";
import type { ExamplePaths } from "./check-blob.js";
import { type Finding, VERDICTS, type Verdict, worstOf } from "./findings.js";

/** Where a stream came from. */
export type Source = Partial<Pick<StoredStream, "file" | "line" | "key" | "label" | "isAlone">>;

/** A finding, with the number of streams that have it and the first of them. */
export interface CountedFinding extends Finding {
  /** Its place among the findings, in the order in which they were first met. */
  readonly index: number;
  streams: number;
  readonly source: Source;
  readonly path: string | undefined;
}

/** Counts verdicts over many streams, and groups their findings by cause. */
export class Tally {
  readonly verdicts: Record<Verdict, number> = { fails: 0, unsure: 0, reads: 0 };
  readonly #byMessage = new Map<string, CountedFinding>();

  /** Takes the findings of one stream. `findPaths` is called only if one of them is new. */
  add(findings: readonly Finding[], source: Source, findPaths?: () => ExamplePaths): CountedFinding[] {
    this.verdicts[worstOf(findings)]++;
    const paths = findings.some(({ message }) => !this.#byMessage.has(message)) ? findPaths?.() : undefined;
    return findings.map((found) => {
      const { message } = found;
      const counted = this.#byMessage.get(message) ?? {
        ...found,
        index: this.#byMessage.size,
        streams: 0,
        source,
        path: paths?.get(message),
      };
      counted.streams++;
      this.#byMessage.set(message, counted);
      return counted;
    });
  }

  get streams(): number {
    return VERDICTS.reduce((sum, verdict) => sum + this.verdicts[verdict], 0);
  }

  /** In the order of their `index`. */
  get findings(): CountedFinding[] {
    return [...this.#byMessage.values()];
  }
}
