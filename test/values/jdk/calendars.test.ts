import { beforeAll, describe, expect, test } from "vitest";
import { calendarAt } from "../../../src/edit/views/calendar.js";
import { deserialize, encode, parse, serialize, typed } from "../../../src/index.js";
import { fromBase64, hex } from "../../support/bytes.js";
import { jsonLines } from "../../support/expected.js";
import { fixture } from "../../support/fixtures.js";
import { jdk, runJava } from "../../support/jdk.js";

const SUMMER = "2026-07-01T10:00:00Z";

test("a calendar takes its own text, and refuses a zone whose rules it lacks", () => {
  const calendar = deserialize(fixture("GregorianCalendar"));
  const text = `${SUMMER}[${calendar.timeZone}]`;
  expect(String(calendar.withTime(text))).toBe(text);
  expect(() => calendar.withTime(`${SUMMER}[Mars/Olympus]`)).toThrow("Only Java has the rules");
});

describe.skipIf(!jdk)("calendars and zones that Java made", () => {
  let streams: Record<string, Uint8Array>;
  beforeAll(() => {
    const [texts] = jsonLines(runJava("Calendars", ["make"]));
    streams = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, fromBase64(text)]));
  });

  test("a zone has the offset that setRawOffset gave it", () => {
    expect(deserialize(streams.shifted).rawOffset).toBe(7_200_000);
  });

  test.each(["shifted", "simple", "paris", "pending"])("%s is written back with the same content", (name) => {
    const value = deserialize(streams[name]);
    expect(deserialize(serialize(value))).toEqual(value);
    if (name !== "paris") expect(hex(serialize(value))).toBe(hex(streams[name]));
  });

  test("Java finds a new time in the old zone, with the old settings", () => {
    const moved = (name) => encode({ contents: [calendarAt(parse(streams[name]).contents[0], new Date(SUMMER))] });
    const written = [
      serialize(deserialize(streams.paris).withTime(new Date(SUMMER))),
      moved("paris"),
      serialize(deserialize(streams.pending).withTime(SUMMER)),
      moved("pending"),
      moved("buddhist"),
      serialize(typed("java.util.GregorianCalendar", Date.parse(SUMMER))),
    ];
    const input = written.map((bytes) => `${Buffer.from(bytes).toString("base64")}\n`).join("");
    const at = (hour, zone, firstDay) => [`${hour}:00 ${zone}`, `${hour}:59 ${zone}`, firstDay];
    expect(jsonLines(runJava("Calendars", ["read"], { input }))).toEqual([
      at("2026-07-01 12", "+0200 Europe/Paris", 2),
      at("2026-07-01 12", "+0200 Europe/Paris", 2),
      at("2026-07-01 12", "+0200 Own", 1),
      at("2026-07-01 12", "+0200 Own", 1),
      at("2569-07-01 17", "+0700 Asia/Bangkok", 1),
      at("2026-07-01 10", "+0000 UTC", 1),
    ]);
  });
});
