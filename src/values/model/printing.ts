// What all that prints values has in common: JSON, the tree and the dump.

import type { PrimitiveArray } from "../../io/primitive-arrays.js";
import type { ResolvedLimits } from "../../protocol/limits.js";
import { limitExceeded } from "../../protocol/limits.js";

/** Takes the next piece of a view's text. */
export type Write = (text: string) => void;

/** Output up to this many times the input is taken on trust. */
const HARMLESS_GROWTH = 32;

/**
 * Prints under the `output` limit. Shared references can make a small item print without end, so once an item has grown
 * suspiciously, all of it is measured before any more is written.
 */
export function printWithinLimit(
  print: (write: Write) => void,
  inputSize: number,
  limits: ResolvedLimits,
  write: Write,
): void {
  let trusted = Math.min(limits.output, inputSize * HARMLESS_GROWTH + (1 << 20));
  let written = 0;
  print((text) => {
    written += text.length;
    if (written > trusted) {
      let total = 0;
      print((piece) => {
        total += piece.length;
        if (total > limits.output) throw limitExceeded("output", limits);
      });
      trusted = Number.POSITIVE_INFINITY;
    }
    write(text);
  });
}

export function isPrimitiveArray(value: unknown): value is PrimitiveArray {
  return ArrayBuffer.isView(value);
}

/** The number with the fewest digits that is the same 32-bit float: `0.1` for `0.1f`. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 1; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
}

/** As `String` does it, but -0 keeps its sign. */
export function numberText(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

const HUGE = 1n << 4096n;

/** Gives the text of values, and remembers it for the huge numbers that take long to print and may be met many times. */
export class TextCache {
  private readonly known = new Map<unknown, string>();

  of(value: bigint | object): string {
    if (typeof value === "bigint" && value < HUGE && value > -HUGE) return String(value);
    const text = this.known.get(value) ?? String(value);
    if (text.length > 1000) this.known.set(value, text);
    return text;
  }
}
