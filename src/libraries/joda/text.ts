import { unexpected } from "../../io/arguments.js";
import { JavaValue } from "../../values/java-value.js";
import { daysIn, epochSecondOf, pad, parseParts, partsAt, type TimeParts } from "../../values/jdk/time-text.js";
import { DATE_RANGE, instantAt, millisOf, TimeValue } from "../../values/jdk/time-value.js";

export function textValue(className: string, parts: object, text: string): TimeValue {
  return new TimeValue(className, parts, () => text);
}

/** What a parser makes of a string, or of the text of a time value. */
export function parsed<T>(given: unknown, example: string, parse: (text: string) => T | undefined): T {
  const result = typeof given === "string" || given instanceof JavaValue ? parse(String(given)) : undefined;
  if (result === undefined) throw unexpected(`text such as "${example}"`, given);
  return result;
}

/** The date and time at some milliseconds from 1970, without a zone. */
export function timePartsOf(millis: bigint): TimeParts {
  const { epochSecond, nano } = instantAt(millis);
  return partsAt(epochSecond, nano);
}

export function dateText({ year, month, day }: TimeParts): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}

export function timeText({ hour, minute, second, nano }: TimeParts): string {
  return `${pad(hour)}:${pad(minute)}:${pad(second)}.${pad(nano / 1e6, 3)}`;
}

export function dateTimeText(parts: TimeParts): string {
  return `${dateText(parts)}T${timeText(parts)}`;
}

/** A time at an offset in milliseconds, such as `2023-11-14T23:13:20.123+01:00`. */
export function zonedText(millis: bigint, offset: number): string {
  const size = Math.abs(offset);
  const clock = timeText(timePartsOf(BigInt(size))).replace(/(:00)?\.000$/, "");
  return dateTimeText(timePartsOf(millis + BigInt(offset))) + (offset ? (offset < 0 ? "-" : "+") + clock : "Z");
}

/** Seconds, with three more digits unless they are whole. */
export function secondsText(millis: bigint): string {
  const size = millis < 0n ? -millis : millis;
  return `${millis < 0n ? "-" : ""}${size / 1000n}${size % 1000n ? `.${pad(Number(size % 1000n), 3)}` : ""}`;
}

const OFFSET = /^([-+])(\d\d):(\d\d)(?::(\d\d)(?:\.(\d{3}))?)?$/;

export function parseOffset(text: string): number | undefined {
  if (text === "Z" || text === "UTC") return 0;
  const [, sign, ...parts] = OFFSET.exec(text) ?? [];
  const [hours, minutes, seconds, millis] = parts.map((digits) => Number(digits ?? 0));
  return sign && hours < 24 && minutes < 60 && seconds < 60
    ? (sign === "-" ? -1 : 1) * (((hours * 60 + minutes) * 60 + seconds) * 1000 + millis) || 0
    : undefined;
}

const MOST_FORMATS = 1000;
const formats = new Map<string, Intl.DateTimeFormat | undefined>();

function formatFor(timeZone: string): Intl.DateTimeFormat | undefined {
  if (formats.has(timeZone)) return formats.get(timeZone);
  if (formats.size >= MOST_FORMATS) formats.clear();
  try {
    formats.set(timeZone, new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    formats.set(timeZone, undefined);
  }
  return formats.get(timeZone);
}

/** A zone's offset in milliseconds. A stream has only the name of a region, so its rules are the platform's. */
export function offsetIn(zone: string, millis: bigint): number | undefined {
  const fixed = parseOffset(zone);
  if (fixed !== undefined || Math.abs(Number(millis)) > DATE_RANGE) return fixed;
  const text = formatFor(zone)?.format(Number(millis));
  return text === undefined ? undefined : parseOffset(text.slice(text.indexOf("GMT") + 3) || "Z");
}

/** The milliseconds from 1970 of text that matches a pattern of `time-text.ts`. A part that it lacks is that of 1970. */
export function parseLocal(pattern: string, text: string): bigint | undefined {
  const found = parseParts(pattern, text);
  const parts = found && { ...timePartsOf(0n), ...found };
  if (!parts || parts.nano % 1e6 !== 0 || parts.hour > 23 || parts.minute > 59 || parts.second > 59) return undefined;
  if (parts.month < 1 || parts.month > 12 || parts.day < 1 || parts.day > daysIn(parts.year, parts.month))
    return undefined;
  return millisOf({ ...parts, epochSecond: epochSecondOf(parts) });
}
