import { tagOf, toBigInt, unexpected } from "../../io/arguments.js";
import { fit } from "../misfit.js";
import { entry } from "./entry.js";
import { parseInstant } from "./time.js";
import type { TimeParts } from "./time-text.js";
import { DATE_RANGE, instantAt, instantValue, millisOf, PointValue, timePartsOf } from "./time-value.js";

/** From a `Date`, a time value, ISO text, or milliseconds. */
export function instantOf(value: unknown): TimeParts {
  if (value instanceof PointValue) return { ...instantAt(millisOf(timePartsOf(value))), nano: timePartsOf(value).nano };
  const parsed = typeof value === "string" ? parseInstant(value) : undefined;
  const millis = tagOf(value) === "Date" ? Number(value) : value;
  if (!parsed && typeof millis !== "bigint" && !Number.isSafeInteger(millis)) throw unexpected("a valid Date", value);
  return parsed ?? instantAt(toBigInt(millis));
}

/** Serial form: the milliseconds as block data. */
export const date = entry("java.util.Date", 7523967970034938905n, {
  read(input) {
    // Two ints spare a bigint for every date.
    const high = input.readInt();
    const low = input.readInt() >>> 0;
    const millis = high * 2 ** 32 + low;
    if (Math.abs(millis) <= DATE_RANGE) return new Date(millis);
    return instantValue(input.className(), (BigInt(high) << 32n) + BigInt(low));
  },
  from(value) {
    const millis = value instanceof Date ? value.getTime() : Number.NaN;
    return { millis: Number.isNaN(millis) ? millisOf(instantOf(value)) : millis };
  },
  writeObject: (output, { millis }: { millis: number | bigint }) => output.writeLong(millis),
});

export const DATES = [
  date,
  entry("java.sql.Date", 1511598038487230103n, { extends: date }),
  entry("java.sql.Time", 8397324403548013681n, { extends: date }),

  /** The `Date` part has whole seconds. */
  entry("java.sql.Timestamp", 2745179027874758501n, {
    extends: date,
    fields: { nanos: "int" },
    read(input, seconds: Date | TimeParts) {
      const nanos = input.field<number>("nanos");
      fit(nanos >= 0 && nanos < 1e9);
      return instantValue(
        "java.sql.Timestamp",
        seconds instanceof Date ? BigInt(seconds.getTime()) : millisOf(seconds),
        nanos,
      );
    },
    from(value) {
      const { epochSecond, nano } = instantOf(value);
      return { millis: epochSecond * 1000n, nanos: nano };
    },
  }),
];
