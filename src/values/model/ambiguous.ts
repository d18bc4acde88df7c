import { JavaserError } from "../../io/errors.js";
import { unwrap } from "../jdk/entry.js";

/** Text whose meaning depends on its place: `007` from a shell is 7 or "007", and `11.00` in JSON a decimal or a double. */
export class Ambiguous {
  /** What it could mean. The first that fits the place is taken. */
  readonly readings: readonly unknown[];
  /** What it means where the place does not say. For JSON with a faulty `"@ref"` or the like, the error. */
  readonly natural: unknown;
  /** The element of a list or set that it takes the place of, and so the class of. */
  readonly replaces: unknown;

  constructor(readings: readonly unknown[], natural: unknown, replaces?: unknown) {
    this.readings = readings;
    this.natural = natural;
    this.replaces = replaces;
  }

  /** Makes it a leaf for `partsOf`. */
  get [Symbol.toStringTag](): string {
    return "Ambiguous";
  }

  /** `null`, `[1]` and `{}` are text in the place of a string, and anywhere else what they are in JSON. */
  settled(holdsText: boolean): unknown {
    const { natural, readings } = this;
    if (typeof natural !== "object" || !readings.includes(natural)) return this;
    if (!holdsText && natural instanceof JavaserError) throw natural;
    return holdsText ? readings[0] : natural;
  }
}

/** A value without the `Ambiguous` or `Typed` around it. */
export function bare(value: unknown): unknown {
  return unwrap(value instanceof Ambiguous ? value.natural : value);
}

/** The key of an object is text, but may be meant for a map whose keys are numbers. */
export function keyFor(text: string): unknown {
  return /^-?\d{1,15}$/.test(text) ? new Ambiguous([text, Number(text)], text) : text;
}

/** The result for the first reading of a value that fits. If none does, the error is that of the last. */
export function firstThatFits<T>(value: unknown, convert: (reading: unknown) => T): T {
  if (!(value instanceof Ambiguous)) return convert(value);
  for (const reading of value.readings.slice(0, -1)) {
    const result = attempt(() => convert(reading));
    if (result !== undefined) return result;
  }
  return convert(value.readings.at(-1));
}

/** Undefined if the value does not fit. */
export function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof JavaserError) return undefined;
    throw error;
  }
}
