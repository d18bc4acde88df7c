// A command's work on blob after blob, as plain data in and out, so that any thread can do it.

import type { StreamOptions, StreamWarning } from "../../protocol/read/options.js";

export interface Work<Result = unknown> {
  /** The result must survive `structuredClone`. */
  resultOf(bytes: Uint8Array, options: StreamOptions): Result;
  /** Grows whenever a blob shows something that the main thread must see for itself, such as that a rule has matched. */
  learned?(): number;
}

/** Blobs in one buffer, which is quicker to hand to a thread than many. */
export interface Batch {
  bytes: Uint8Array;
  lengths: number[];
}

/** Undefined leaves a blob to the main thread, which then meets its fault in the order of the input. */
export type Outcome<Result = unknown> = { result: Result; warnings?: StreamWarning[] } | undefined;

export function outcomesOf(work: Work, { bytes, lengths }: Batch, options: StreamOptions): Outcome[] {
  let warnings: StreamWarning[] | undefined;
  const onWarning = (warning: StreamWarning): void => {
    warnings ??= [];
    warnings.push(warning);
  };
  const listening = { ...options, onWarning };
  let end = 0;
  return lengths.map((length) => {
    const learned = work.learned?.();
    warnings = undefined;
    end += length;
    try {
      const result = work.resultOf(bytes.subarray(end - length, end), listening);
      return learned === work.learned?.() ? { result, warnings } : undefined;
    } catch {
      return undefined;
    }
  });
}
