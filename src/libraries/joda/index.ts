import { tagOf } from "../../io/arguments.js";
import type { Definition } from "../../values/definitions/definition-types.js";
import { JavaValue } from "../../values/java-value.js";
import { DATE_TIME, DAY, MONTH, pad, TIME, type TimeParts, YEAR } from "../../values/jdk/time-text.js";
import { instantAt, PointValue, TimeValue } from "../../values/jdk/time-value.js";
import { fit } from "../../values/misfit.js";
import { type Instance, isNull } from "../forms/instance.js";
import { type Form, type Forms, library } from "../forms/library.js";
import type { NodeInstance } from "../forms/node-instance.js";
import { value } from "../forms/value.js";
import { amounts } from "./amounts.js";
import {
  dateText,
  dateTimeText,
  offsetIn,
  parsed,
  parseLocal,
  parseOffset,
  textValue,
  timePartsOf,
  timeText,
  zonedText,
} from "./text.js";

const PACKAGE = "org.joda.time.";
const ZONE = `${PACKAGE}DateTimeZone`;
const ISO = `${PACKAGE}chrono.ISOChronology`;

/** The zone's ID, from an item that is a zone or an ISO chronology. Any other calendar has other years and months. */
function idOf(instance: Instance, item: unknown, className: string): string {
  const found = instance.scalarOf(item);
  fit(found instanceof TimeValue && JavaValue.classNameOf(found) === className && "id" in found);
  return String(found.id);
}

/** The Gregorian chronology has the same dates as the ISO one. Outside UTC, it is based on one that has the zone. */
function zoneOf(instance: Instance): string {
  const chronology = instance.field("iChronology");
  const other = instance.partOf(chronology);
  if (other?.className !== `${PACKAGE}chrono.GregorianChronology`) return idOf(instance, chronology, ISO);
  const base = other.field("iBase");
  return isNull(base) ? "UTC" : idOf(instance, instance.part(base).field("iParam"), ZONE);
}

function zoned(className: string, millis: bigint, zone: string): PointValue {
  const offset = offsetIn(zone, millis);
  fit(offset !== undefined);
  const text = zonedText(millis, offset);
  return new PointValue(className, { ...instantAt(millis), offsetSeconds: offset / 1000, zone }, () => text);
}

function parseInstant(text: string): bigint | undefined {
  const [, local = "", offsetText = ""] = /^(.+T[\d:.]+)(Z|[-+][\d:.]+)(?:\[.+\])?$/.exec(text) ?? [];
  const [millis, offset] = [parseLocal(DATE_TIME, local), parseOffset(offsetText)];
  return millis === undefined || offset === undefined ? undefined : millis - BigInt(offset);
}

function instantOf(given: unknown): bigint {
  if (tagOf(given) === "Date" && !Number.isNaN(Number(given))) return BigInt(Number(given));
  return parsed(given, "2024-02-29T09:05:00+01:00", parseInstant);
}

/** Text and a `Date` give only an instant, and the zone stays. Another Joda value brings its zone along. */
function takeZone(copy: NodeInstance, given: unknown): void {
  const isJoda = given instanceof JavaValue && JavaValue.classNameOf(given).startsWith(PACKAGE);
  if (!isJoda || !("zone" in given) || given.zone === zoneOf(copy)) return;
  const chronology = copy.copyOf(copy.field("iChronology"));
  if (chronology.atEnd()) throw copy.refusal("its zone can be changed only in the ISO chronology");
  const zone = copy.copyOf(chronology.readObject()).setData((output) => output.block.writeUTF(String(given.zone)));
  copy.set({ iChronology: chronology.setData((output) => output.write("L", zone.node)).node });
}

const dateTime = (isWritable: boolean): Form =>
  value({
    fields: "iMillis iChronology iRoundingMode iRoundingField",
    read: (instance) => zoned(instance.className, instance.long("iMillis"), zoneOf(instance)),
    write: isWritable ? (copy, given) => takeZone(copy.setLongs({ iMillis: instantOf(given) }), given) : undefined,
  });

const interval = (): Form =>
  value({
    fields: "iStartMillis iEndMillis iChronology",
    read(instance) {
      const zone = zoneOf(instance);
      const [start, end] = ["iStartMillis", "iEndMillis"].map((name) =>
        zoned(`${PACKAGE}DateTime`, instance.long(name), zone),
      );
      return textValue(instance.className, { start, end, zone }, `${start}/${end}`);
    },
    write(copy, given) {
      const ends = parsed(given, "2024-01-01T00:00Z/2024-02-01T00:00Z", (text) => {
        const [iStartMillis, iEndMillis, more] = text.split("/").map((each) => parseInstant(each) ?? Number.NaN);
        return more === undefined && iStartMillis <= iEndMillis ? { iStartMillis, iEndMillis } : undefined;
      });
      takeZone(copy.setLongs(ends), given);
    },
  });

/** A date or time without a zone is kept as if it were in UTC. `names` are the parts that it has. */
function local(names: string, format: (parts: TimeParts) => string, pattern: string): Form {
  return value({
    fields: "iLocalMillis iChronology",
    read(instance) {
      fit(zoneOf(instance) === "UTC");
      const parts = timePartsOf(instance.long("iLocalMillis"));
      const own = Object.entries(parts).filter(([name]) => names.split(" ").includes(name));
      return textValue(instance.className, Object.fromEntries(own), format(parts));
    },
    write(copy, given) {
      const example = format(timePartsOf(1_709_197_500_000n));
      copy.setLongs({ iLocalMillis: parsed(given, example, (text) => parseLocal(pattern, text)) });
    },
  });
}

function partial(names: readonly [string, string], format: (first: number, second: number) => string): Form {
  return value({
    fields: "iValues iChronology",
    read(instance) {
      const [first, second, more] = instance.intsIn("iValues");
      fit(zoneOf(instance) === "UTC" && second !== undefined && more === undefined);
      return textValue(instance.className, { [names[0]]: first, [names[1]]: second }, format(first, second));
    },
  });
}

const forms = (): Forms => ({
  DateTimeZone$Stub: value({
    read(instance) {
      const id = instance.readUTF();
      return textValue(ZONE, { id }, id);
    },
  }),
  "chrono.ISOChronology$Stub": value({
    read(instance) {
      const id = idOf(instance, instance.readObject(), ZONE);
      return textValue(ISO, { id }, `ISOChronology[${id}]`);
    },
  }),
  Instant: value({
    fields: "iMillis",
    read(instance) {
      const millis = instance.long("iMillis");
      return new PointValue(instance.className, instantAt(millis), () => zonedText(millis, 0));
    },
    write: (copy, given) => copy.setLongs({ iMillis: instantOf(given) }),
  }),
  "DateTime MutableDateTime": dateTime(true),
  DateMidnight: dateTime(false),
  "Interval MutableInterval": interval(),
  LocalDate: local("year month day", dateText, YEAR + MONTH + DAY),
  LocalTime: local("hour minute second nano", timeText, TIME),
  LocalDateTime: local("year month day hour minute second nano", dateTimeText, DATE_TIME),
  YearMonth: partial(["year", "month"], (year, month) => `${pad(year, 4)}-${pad(month)}`),
  MonthDay: partial(["month", "day"], (month, day) => `--${pad(month)}-${pad(day)}`),
  ...amounts(),
});

/** Joda-Time's instants, local and zoned values, durations, periods and intervals, in the ISO calendar. */
export const joda: readonly Definition[] = /* @__PURE__ */ Object.freeze([/* @__PURE__ */ library(PACKAGE, forms)]);
