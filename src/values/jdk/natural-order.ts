import { isLongObject, tagOf, toBigInt, toBoolean, toDouble, toText } from "../../io/arguments.js";
import { PRIMITIVE_TYPES } from "../../protocol/signatures.js";
import { classNameOf } from "../class-name.js";
import { Typed } from "../typed.js";
import { toBigDecimal } from "./big-decimal.js";
import { instantOf } from "./dates.js";
import { STRING } from "./entry.js";
import { toUri, uuidHalves } from "./identifiers.js";
import { toBigInteger } from "./numbers.js";
import { timeParts } from "./time.js";
import { epochSecondOf, type TimeParts } from "./time-text.js";
import { millisOf } from "./time-value.js";

/** Stands for a key, so that `compareRanks` orders it as Java orders the key. A list is compared part by part. */
export type Rank = string | number | bigint | boolean | readonly Rank[];

/** As `Double.compare` has it, -0 comes before 0 and NaN last. */
export function compareRanks(a: Rank, b: Rank): number {
  if (typeof a === "object" && typeof b === "object") {
    for (let index = 0; index < a.length && index < b.length; index++) {
      const order = compareRanks(a[index], b[index]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  }
  if (a < b) return -1;
  if (a > b) return 1;
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || Number(Object.is(b, -0)) - Number(Object.is(a, -0));
}

/** The Java class that a key is written as, if it is one that has an order. */
export function keyClassOf(key: unknown): string | undefined {
  if (typeof key === "string") return STRING;
  if (typeof key === "number") return Object.is(key | 0, key) ? "java.lang.Integer" : "java.lang.Double";
  if (typeof key === "boolean") return "java.lang.Boolean";
  if (key instanceof Typed) return classNameOf(key);
  if (typeof key === "bigint" || isLongObject(key)) return "java.lang.Long";
  return tagOf(key) === "Date" ? "java.util.Date" : classNameOf(key);
}

/** The sign, the position of the first digit, then the digits. So 1.0 and 1.00 rank alike, and 1E+999999999 is cheap. */
function decimalRank(value: unknown): Rank {
  const { unscaledValue, scale } = toBigDecimal(value);
  if (unscaledValue === 0n) return [0];
  const sign = unscaledValue < 0n ? -1 : 1;
  const digits = Array.from(String(unscaledValue * BigInt(sign)), Number);
  const significant = digits.slice(0, digits.findLastIndex(Boolean) + 1);
  return [sign, sign * (digits.length - scale), ...significant.map((digit) => sign * digit), sign * -1];
}

/** A component that is missing comes first. Escapes count as the same in either case. */
function componentRank(text: string | undefined): Rank {
  return text === undefined ? [] : [text.replace(/%../g, (code) => code.toLowerCase())];
}

function uriRank(value: unknown): Rank {
  const { scheme, opaque, authority, userInfo, host, port = -1, path, query, fragment } = toUri(value);
  const server = host === undefined ? [componentRank(authority)] : [componentRank(userInfo), host.toLowerCase(), port];
  const rest = [path, query, fragment].map(componentRank);
  return [componentRank(scheme?.toLowerCase()), componentRank(opaque), authority === undefined ? [] : server, rest];
}

/** As on Unix, where Java drops repeated and final slashes. */
function fileRank(value: unknown): Rank {
  return toText(value)
    .replace(/\/+/g, "/")
    .replace(/(?<=.)\/$/s, "");
}

function timestampRank(value: unknown): Rank {
  const instant = instantOf(value);
  return [millisOf(instant), instant.nano % 1e6];
}

const dateRank = (value: unknown): Rank => [millisOf(instantOf(value)), 0];

const dateOf = ({ year, month, day }: TimeParts): Rank => [year, month, day];
const secondOf = ({ hour, minute, second }: TimeParts): number => hour * 3600 + minute * 60 + second;

/** Of two values at one instant, the one with the earlier local time, and so the smaller offset, comes first. */
const TIME_RANKS: Record<string, (parts: TimeParts) => Rank> = {
  Duration: ({ seconds, nano }) => [seconds, nano],
  Instant: ({ epochSecond, nano }) => [epochSecond, nano],
  LocalDate: dateOf,
  LocalTime: (parts) => [secondOf(parts), parts.nano],
  LocalDateTime: (parts) => [dateOf(parts), secondOf(parts), parts.nano],
  OffsetTime: (parts) => [secondOf(parts) - parts.offsetSeconds, parts.nano, parts.offsetSeconds],
  OffsetDateTime: (parts) => [epochSecondOf(parts), parts.nano, parts.offsetSeconds],
  ZonedDateTime: (parts) => [epochSecondOf(parts), parts.nano, parts.offsetSeconds, parts.zone],
  ZoneOffset: ({ offsetSeconds }) => 0 - offsetSeconds,
  Year: ({ year }) => year,
  YearMonth: ({ year, month }) => [year, month],
  MonthDay: ({ month, day }) => [month, day],
};

/** The `compareTo` of a class. Keys can be compared if they have the same `family`. */
export interface NaturalOrder {
  readonly family: string;
  rank(value: unknown): Rank;
}

const toWhole = (value: unknown): Rank => toDouble(value) + 0;

const RANKS: Record<string, NaturalOrder["rank"]> = {
  [STRING]: toText,
  "java.lang.Character": toText,
  "java.lang.StringBuilder": toText,
  "java.lang.StringBuffer": toText,
  "java.lang.Boolean": toBoolean,
  "java.lang.Byte": toWhole,
  "java.lang.Short": toWhole,
  "java.lang.Integer": toWhole,
  "java.lang.Long": toBigInt,
  "java.lang.Float": (value) => Math.fround(toDouble(value)),
  "java.lang.Double": toDouble,
  "java.math.BigInteger": toBigInteger,
  "java.math.BigDecimal": decimalRank,
  "java.util.UUID": uuidHalves,
  "java.util.GregorianCalendar": dateRank,
  "java.net.URI": uriRank,
  "java.io.File": fileRank,
};

const ORDERS = new Map<string | undefined, NaturalOrder>(
  Object.entries(RANKS).map(([family, rank]) => [family, { family, rank }]),
);
for (const { name, box } of PRIMITIVE_TYPES) ORDERS.set(name, { family: box, rank: RANKS[box] });
for (const name of ["util.Date", "sql.Date", "sql.Time", "sql.Timestamp"])
  ORDERS.set(`java.${name}`, { family: "java.util.Date", rank: name === "sql.Timestamp" ? timestampRank : dateRank });
for (const [name, rank] of Object.entries(TIME_RANKS))
  ORDERS.set(`java.time.${name}`, { family: `java.time.${name}`, rank: (value) => rank(timeParts(name, value)) });

/** Undefined for a class that is not `Comparable`, or is not the JDK's. */
export function naturalOrderOf(className: string | undefined): NaturalOrder | undefined {
  return ORDERS.get(className);
}

/** As `String.CASE_INSENSITIVE_ORDER` sees a text: each code point to upper and then to lower case, one for one. */
export function caselessRank(text: string): Rank {
  if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
  return Array.from(text, (char) => {
    const upper = char.toUpperCase();
    const [lower] = ([...upper].length === 1 ? upper : char).toLowerCase();
    // JavaScript compares UTF-16 units, which would put U+10000 before U+FFFF.
    return lower < "\ud800" ? lower : (lower.length === 1 ? "\ud800" : "\ud801") + lower;
  }).join("");
}
