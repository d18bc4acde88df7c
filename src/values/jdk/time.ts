import { tagOf, unexpected } from "../../io/arguments.js";
import type { DataInput } from "../../io/data/data-input.js";
import type { DataOutput } from "../../io/data/data-output.js";
import { classNameOf } from "../class-name.js";
import { EXTERNAL } from "../definitions/java-class.js";
import { fit } from "../misfit.js";
import { entry, replaced } from "./entry.js";
import {
  DATE_TIME,
  DAY,
  daysIn,
  epochSecondOf,
  formatDate,
  formatDuration,
  formatInstant,
  formatOffset,
  formatPeriod,
  formatTime,
  MONTH,
  OFFSET,
  pad,
  parseDuration,
  parseParts,
  partsAt,
  TIME,
  type TimeParts,
  YEAR,
  ZONE,
} from "./time-text.js";
import { instantAt, NumericValue, PointValue, TimeValue } from "./time-value.js";

/** Some parts of a value, as `java.time.Ser` writes them. */
interface Piece {
  read(input: DataInput, parts: TimeParts): void;
  write(output: DataOutput, parts: TimeParts): void;
}

function piece(name: keyof TimeParts, type: "Byte" | "Int" | "Long"): Piece {
  return {
    read: (input, parts) => Object.assign(parts, { [name]: input[`read${type}`]() }),
    write: (output, parts) => output[`write${type}`](parts[name] as number),
  };
}

const year = piece("year", "Int");
const month = piece("month", "Byte");
const day = piece("day", "Byte");
const nano = piece("nano", "Int");

/** Trailing parts that are zero are left out, and the last of the others is complemented to say so. */
const time: Piece = {
  read(input, parts) {
    Object.assign(parts, { hour: 0, minute: 0, second: 0, nano: 0 });
    for (const name of ["hour", "minute", "second"] as const) {
      const byte = input.readByte();
      parts[name] = byte < 0 ? ~byte : byte;
      if (byte < 0) return;
    }
    nano.read(input, parts);
  },
  write(output, parts) {
    const bytes = [parts.hour, parts.minute, parts.second];
    while (!parts.nano && bytes.length > 1 && bytes.at(-1) === 0) bytes.pop();
    for (const [index, byte] of bytes.entries())
      output.writeByte(parts.nano || index < bytes.length - 1 ? byte : ~byte);
    if (parts.nano) nano.write(output, parts);
  },
};

const QUARTER_HOUR = 900;
const NOT_IN_QUARTERS = 127;

const offset: Piece = {
  read(input, parts) {
    const quarters = input.readByte();
    parts.offsetSeconds = quarters === NOT_IN_QUARTERS ? input.readInt() : quarters * QUARTER_HOUR;
  },
  write(output, { offsetSeconds }) {
    output.writeByte(offsetSeconds % QUARTER_HOUR ? NOT_IN_QUARTERS : offsetSeconds / QUARTER_HOUR);
    if (offsetSeconds % QUARTER_HOUR) output.writeInt(offsetSeconds);
  },
};

const region: Piece = {
  read: (input, parts) => Object.assign(parts, { zone: input.readUTF() }),
  write: (output, { zone }) => output.writeUTF(zone),
};

const REGION_TYPE = 7;
const OFFSET_TYPE = 8;

/** A region, or the offset again. */
const zone: Piece = {
  read(input, parts) {
    const type = input.readByte();
    const again = {} as TimeParts;
    (type === REGION_TYPE ? region : offset).read(input, again);
    fit(
      type === REGION_TYPE
        ? again.zone !== formatOffset(parts)
        : type === OFFSET_TYPE && again.offsetSeconds === parts.offsetSeconds,
    );
    parts.zone = again.zone ?? formatOffset(parts);
  },
  write(output, parts) {
    const isOffset = parts.zone === formatOffset(parts);
    output.writeByte(isOffset ? OFFSET_TYPE : REGION_TYPE);
    (isOffset ? offset : region).write(output, parts);
  },
};

const dateTime = [year, month, day, time];
const formatDateTime = (parts: TimeParts): string => `${formatDate(parts)}T${formatTime(parts)}`;

function formatZoned(parts: TimeParts): string {
  const offsetText = formatOffset(parts);
  return formatDateTime(parts) + offsetText + (parts.zone === offsetText ? "" : `[${parts.zone}]`);
}

export function parseInstant(text: string): TimeParts | undefined {
  const parts = parseParts(DATE_TIME + OFFSET, text);
  // The range of Instant is a year wider than that of LocalDate.
  const valid = parts && isValid({ ...parts, year: parts.year % 400 });
  return valid ? ({ epochSecond: epochSecondOf(parts), nano: parts.nano } as TimeParts) : undefined;
}

type Form = [
  name: string,
  pieces: Piece[],
  format: (parts: TimeParts) => string,
  parse: string | ((text: string) => TimeParts | undefined),
  Value?: typeof TimeValue,
];

/** In the order of their type bytes, from 1. */
const FORMS: Form[] = [
  ["Duration", [piece("seconds", "Long"), nano], formatDuration, parseDuration, NumericValue],
  ["Instant", [piece("epochSecond", "Long"), nano], formatInstant, parseInstant, PointValue],
  ["LocalDate", [year, month, day], formatDate, YEAR + MONTH + DAY],
  ["LocalTime", [time], (parts) => formatTime(parts), TIME],
  ["LocalDateTime", dateTime, formatDateTime, DATE_TIME],
  ["ZonedDateTime", [...dateTime, offset, zone], formatZoned, `${DATE_TIME}${OFFSET}(?:\\[${ZONE}\\])?`, PointValue],
  ["ZoneId", [region], (parts) => parts.zone, ZONE],
  ["ZoneOffset", [offset], formatOffset, OFFSET],
  ["OffsetTime", [time, offset], (parts) => formatTime(parts) + formatOffset(parts), TIME + OFFSET],
  [
    "OffsetDateTime",
    [...dateTime, offset],
    (parts) => formatDateTime(parts) + formatOffset(parts),
    DATE_TIME + OFFSET,
    PointValue,
  ],
  ["Year", [year], (parts) => String(parts.year), "(?<year>[-+]?\\d{1,9})", NumericValue],
  ["YearMonth", [year, month], (parts) => `${pad(parts.year, 4)}-${pad(parts.month)}`, YEAR + MONTH],
  ["MonthDay", [month, day], (parts) => `--${pad(parts.month)}-${pad(parts.day)}`, `-${MONTH}${DAY}`],
  [
    "Period",
    [piece("years", "Int"), piece("months", "Int"), piece("days", "Int")],
    formatPeriod,
    "P(?=.)(?:(?<years>-?\\d+)Y)?(?:(?<months>-?\\d+)M)?(?:(?<days>-?\\d+)D)?",
  ],
];

const INT: [number, number] = [-(2 ** 31), 2 ** 31 - 1];

const RANGES: Record<string, [number | bigint, number | bigint]> = {
  year: [-999_999_999, 999_999_999],
  month: [1, 12],
  day: [1, 31],
  hour: [0, 23],
  minute: [0, 59],
  second: [0, 59],
  nano: [0, 999_999_999],
  offsetSeconds: [-64_800, 64_800],
  epochSecond: [-31_557_014_167_219_200n, 31_556_889_864_403_199n],
  seconds: [-(2n ** 63n), 2n ** 63n - 1n],
};

function isValid(parts: TimeParts): boolean {
  for (const [name, value] of Object.entries(parts)) {
    const [least, most] = RANGES[name] ?? INT;
    if (typeof value !== "string" && (value < least || value > most)) return false;
  }
  return !(parts.day > 28 && parts.day > daysIn(parts.year ?? 0, parts.month));
}

/** All of `java.time` is written as this one class, with a byte for the type. */
const ser = entry("java.time.Ser", -7683839454370182990n, {
  flags: EXTERNAL,
  implements: FORMS.map(([name]) => `java.time.${name}`),
  read(input) {
    const form = FORMS[input.readByte() - 1];
    fit(form !== undefined);
    const [name, pieces, format, , Value = TimeValue] = form;
    const parts = {} as TimeParts;
    for (const each of pieces) each.read(input, parts);
    fit(isValid(parts));
    return new Value(`java.time.${name}`, parts, format);
  },
  writeObject(output, { type, parts }: { type: number; parts: TimeParts }) {
    output.writeByte(type);
    for (const each of FORMS[type - 1][1]) each.write(output, parts);
  },
});

/** From a value of the class, its text, or for a point in time a `Date`. */
function fromTime(type: number, value: unknown): { type: number; parts: TimeParts } {
  const [name, , , parse, Value] = FORMS[type - 1];
  const text =
    typeof value === "string" || classNameOf(value)?.startsWith("java.") || name === "Year" ? String(value) : "";
  if (type === REGION_TYPE && /^(Z$|[-+])/.test(text)) return fromTime(OFFSET_TYPE, value);
  let parts = typeof parse === "string" ? parseParts(parse, text) : parse(text);
  if (Value === PointValue && tagOf(value) === "Date" && !Number.isNaN(Number(value))) {
    const instant = instantAt(BigInt(Number(value)));
    parts = partsAt(instant.epochSecond, instant.nano);
  }
  if (!parts || !isValid(parts)) throw unexpected(`a java.time.${name} as its toString gives it`, value);
  return { type, parts };
}

/** The parts of what would be written for a class of `java.time`, such as `"LocalDate"`. */
export function timeParts(name: string, value: unknown): TimeParts {
  return fromTime(FORMS.findIndex(([each]) => each === name) + 1, value).parts;
}

export const JAVA_TIME = [
  ser,
  ...FORMS.map(([name], index) =>
    replaced(`java.time.${name}`, ser, {
      from: (value) => fromTime(index + 1, value),
      implements: name === "ZoneOffset" ? ["java.time.ZoneId"] : [],
    }),
  ),
];
