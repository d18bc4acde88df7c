import { ArithmeticException } from "../../io/errors.js";
import { JavaValue } from "../java-value.js";
import { epochSecondOf, floorDivide, formatInstant, type TimeParts } from "./time-text.js";

/** The most milliseconds from 1970 that a JavaScript `Date` holds. */
export const DATE_RANGE = 8.64e15;

/** The one class behind the types in `time-values.ts`. Its own properties are its parts. */
export class TimeValue extends JavaValue {
  readonly #format: (parts: TimeParts) => string;

  constructor(className: string, parts: object, format: (parts: TimeParts) => string) {
    super(className);
    this.#format = format;
    Object.freeze(Object.assign(this, parts));
  }

  toString(): string {
    return this.#format(timePartsOf(this));
  }
}

/** A value has the parts of its own class, and the others are undefined. */
export function timePartsOf(value: TimeValue): TimeParts {
  return value as TimeValue & TimeParts;
}

export class NumericValue extends TimeValue {
  toNumber(): number {
    const { year, seconds, nano } = timePartsOf(this);
    return year ?? Number(seconds) + nano / 1e9;
  }
}

export class PointValue extends TimeValue {
  toDate(): Date {
    const millis = Number(millisOf(timePartsOf(this)));
    if (Math.abs(millis) <= DATE_RANGE) return new Date(millis);
    throw new ArithmeticException(`${this} is outside the range of Date`);
  }
}

export function millisOf(parts: TimeParts): bigint {
  return (parts.epochSecond ?? epochSecondOf(parts)) * 1000n + BigInt(Math.floor(parts.nano / 1e6));
}

/** The parts of an instant, from milliseconds and further nanoseconds. */
export function instantAt(millis: bigint, nanos = 0): TimeParts {
  const [epochSecond, nano] = floorDivide(millis * 1_000_000n + BigInt(nanos), 1_000_000_000n);
  return { epochSecond, nano: Number(nano) } as TimeParts;
}

export function instantValue(className: string, millis: bigint, nanos = 0): PointValue {
  return new PointValue(className, instantAt(millis, nanos), formatInstant);
}
