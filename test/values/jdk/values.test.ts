import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { ArithmeticException, deserialize, serialize, typed } from "../../../src/index.js";
import { JDK_GROUPS, jdkClass } from "../../../src/values/jdk/table.js";
import { fixture } from "../../support/fixtures.js";
import { descriptor, OBJECT, reference, stream } from "../../support/grammar.js";
import { root } from "../../support/tools.js";

const read = (name) => deserialize(fixture(name));
const through = (type, value) => deserialize(serialize(typed(type, value)));

test("a time value has its exact parts, and cannot be changed", () => {
  const zoned = read("ZonedDateTime");
  expect({ ...zoned }).toEqual({
    year: 2026,
    month: 1,
    day: 2,
    hour: 3,
    minute: 4,
    second: 5,
    nano: 6000,
    offsetSeconds: 3600,
    zone: "Europe/Paris",
  });
  expect({ ...read("Timestamp") }).toEqual({ epochSecond: -2n, nano: 123_456_789 });
  expect({ ...read("Duration") }).toEqual({ seconds: -91n, nano: 500_000_000 });
  expect(() => Object.assign(zoned, { year: 1 })).toThrow(TypeError);
});

test("toDate and toNumber are there where they make sense", () => {
  const dates = ["ZonedDateTime", "OffsetDateTime", "Instant", "Timestamp", "GregorianCalendar"].map((name) =>
    read(name).toDate().toISOString(),
  );
  expect(dates).toEqual([
    "2026-01-02T02:04:05.000Z",
    "2026-01-02T06:34:05.000Z",
    "2026-01-02T03:04:05.000Z",
    "1969-12-31T23:59:58.123Z",
    "2026-01-02T03:04:05.006Z",
  ]);
  expect(["Duration", "Year", "BigDecimal"].map((name) => read(name).toNumber())).toEqual([-90.5, -5, -12.5]);
  expect(read("LocalDateTime").toDate).toBeUndefined();
});

test("a date beyond JavaScript's range never becomes an Invalid Date", () => {
  expect(() => read("Date-far").toDate()).toThrow(ArithmeticException);
  expect([
    through("java.util.Date", 8.64e15) instanceof Date,
    through("java.util.Date", 8.64e15 + 1) instanceof Date,
  ]).toEqual([true, false]);
});

test("a SimpleTimeZone keeps its offset and its true rules", () => {
  const rules = {
    startMonth: 2,
    startDay: -1,
    startDayOfWeek: 1,
    startTime: 7_200_000,
    endMonth: 9,
    endDay: 15,
    endDayOfWeek: 0,
  };
  expect({ ...read("SimpleTimeZone") }).toMatchObject({ id: "Custom", rawOffset: 3_600_000, rules });
});

test("values print well", () => {
  expect(inspect([read("BigDecimal"), read("LocalDate")])).toBe("[ BigDecimal(-12.50), LocalDate(2026-01-02) ]");
  expect(JSON.stringify([read("BigDecimal"), read("bit-set")])).toBe('["-12.50",[0,2]]');
});

test.each([
  ["java.time.Instant", new Date(5), "1970-01-01T00:00:00.005Z"],
  ["java.time.Instant", "2026-01-02T04:04+01:00", "2026-01-02T03:04:00Z"],
  ["java.time.ZonedDateTime", new Date(0), "1970-01-01T00:00Z"],
  ["java.time.Duration", "P1DT-0.5S", "PT23H59M59.5S"],
  ["java.math.BigDecimal", 0.1, "0.1"],
  ["java.math.BigInteger", "-5", "-5"],
  ["java.util.Locale", "th_TH_TH_#u-nu-thai", "th_TH_TH_#u-nu-thai"],
  ["java.util.Locale", "de-CH", "de_CH"],
  ["java.net.InetAddress", "::ffff:1.2.3.4", "0:0:0:0:0:ffff:102:304"],
  ["java.net.URL", "file:/a", "file:/a"],
])("%s is written from %s", (type, value, text) => {
  expect(String(through(type, value))).toBe(text);
});

test("an exception is written from a message or an Error", () => {
  for (const value of ["boom", new Error("boom")]) {
    expect(through("java.lang.RuntimeException", value)).toEqual({
      cause: null,
      detailMessage: "boom",
      stackTrace: [],
      suppressedExceptions: [],
    });
  }
});

test("a Throwable has null for no cause, also in its oldest form and under a field that shadows it", () => {
  const throwable = (fields) => descriptor("java.lang.Throwable", 2, fields);
  expect(deserialize(stream(`73${throwable([])}`))).toEqual({ cause: null });
  const shadowing = descriptor("E", 2, [["cause", "B"]], { superclass: throwable([["cause", OBJECT]]) });
  expect(deserialize(stream(`73${shadowing}${reference(3)}05`))).toEqual({
    cause: 5,
    "java.lang.Throwable.cause": null,
  });
});

test("the table in the docs has every class, and marks exactly those that cannot be written", () => {
  const rows = readFileSync(join(root, "docs/classes.md"), "utf8")
    .split("\n")
    .filter((line) => /^\| `(java|sun)\./.test(line));
  const documented = rows.flatMap((row) => {
    const [, prefix, names, , from] = row.split("|").map((cell) => cell.trim());
    return [...names.matchAll(/`([^`]+)`/g)].map(
      ([, name]) => `${prefix.replaceAll("`", "")}${name} ${from !== "read only"}`,
    );
  });
  const carriers = /\.(Number|Enum|Ser|CollSer|EnumSet\$SerializationProxy)$/;
  const supported = JDK_GROUPS.flatMap((group) => group()).filter(
    ({ name, spec }) => !spec.abstract && !carriers.test(name),
  );
  expect(documented.sort()).toEqual(
    supported.map(({ name, from, spec }) => `${name} ${Boolean(from ?? spec.constants)}`).sort(),
  );
});

test("every entry of the table is found by its name", () => {
  const entries = JDK_GROUPS.flatMap((group) => group());
  expect(entries.length).toBeGreaterThan(100);
  expect(entries.filter((entry) => jdkClass(entry.name) !== entry).map(({ name }) => name)).toEqual([]);
});
