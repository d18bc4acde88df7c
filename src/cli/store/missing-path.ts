import { counted } from "../../inspect/output.js";
import type { StreamValues } from "../../inspect/search/stream-values.js";
import type { JavaserError } from "../../io/errors.js";
import type { PathStep } from "../../values/path.js";

/** Counts the blobs that lack a path, so that one error speaks for all of them. */
export class MissingPath {
  readonly steps: readonly PathStep[];
  blobs = 0;
  private first: { error: JavaserError; label: string | undefined } | undefined;

  constructor(steps: readonly PathStep[]) {
    this.steps = steps;
  }

  add(values: () => StreamValues, label: string | undefined): void {
    this.first ??= { error: values().noMatch(this.steps), label };
    this.blobs++;
  }

  /** Throws if any blob has lacked the path. The error says what the first of them has in its place. */
  refuseIfAny(): void {
    if (!this.first) return;
    const { error, label } = this.first;
    const others = this.blobs > 1 ? ` and ${counted(this.blobs - 1, "more blob")}` : "";
    if (label) error.message = `${label}${others}: ${error.message}`;
    throw error;
  }

  refuseIfAll(blobs: number): void {
    if (this.blobs === blobs) this.refuseIfAny();
  }
}
