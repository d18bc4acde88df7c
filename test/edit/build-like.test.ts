import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildLike } from "../../src/edit/build-like.js";
import { BlockData, deserialize, deserializeAll, serialize, typed } from "../../src/index.js";
import { readJsonValues } from "../../src/json/convert.js";
import { libraries } from "../../src/libraries/index.js";
import { resolveLimits } from "../../src/protocol/limits.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { root } from "../support/tools.js";
import { jsonOf } from "../support/views.js";

const build = (bytes, text, notes = []) =>
  buildLike(bytes, readJsonValues(Buffer.from(text), resolveLimits({})), { classes: libraries }, (note) =>
    notes.push(note),
  );

test.each([[{}], [{ expand: true }]])("the JSON of every fixture gives its bytes, with %j", (options) => {
  for (const name of fixtureNames.filter((each) => each !== "empty")) {
    const bytes = fixture(name);
    expect(Buffer.compare(build(bytes, jsonOf(bytes, options)), bytes), name).toBe(0);
  }
});

test.each([
  ["with", libraries],
  ["without", undefined],
])("JSON that was printed %s the libraries gives the same bytes", (_, classes) => {
  const folder = join(root, "fixtures/libraries");
  for (const name of readdirSync(folder).filter(
    (each) => each.endsWith(".ser") && (!classes || each !== "SESSIONS.ser"),
  )) {
    const bytes = readFileSync(join(folder, name));
    expect(Buffer.compare(build(bytes, jsonOf(bytes, { classes })), bytes), name).toBe(0);
  }
});

test("numbers keep all their digits, and keys their order", () => {
  const value = (long, decimal, real) =>
    new Map([
      ["2", long],
      ["1", typed("java.math.BigDecimal", decimal)],
      ["0", typed("double", real)],
    ]);
  const result = build(serialize(value(1n, "1", 1)), '{"2": 9007199254740993, "1": 11.00, "0": 100000000000000000000}');
  expect(result).toEqual(serialize(value(9007199254740993n, "11.00", 1e20)));
});

test("each document changes its item, block data too", () => {
  const text = jsonOf(fixture("mixed"))
    .replace('"object"', '"new"')
    .replace(/"@block":"[^"]*"/, '"@block":"AQ=="');
  const [, , ...rest] = deserializeAll(fixture("mixed"));
  expect(deserializeAll(build(fixture("mixed"), text))).toEqual([new BlockData(Uint8Array.of(1)), "new", ...rest]);
});

test("a single document is for the first object, and any other number is refused", () => {
  expect(deserialize(build(fixture("mixed"), '"new"'))).toBe("new");
  expect(() => build(fixture("mixed"), "1 2")).toThrow("found 2 JSON documents for a stream of 4 items");
});

test("an aborted write stays, with a note", () => {
  const notes = [];
  build(fixture("aborted"), jsonOf(fixture("aborted")), notes);
  expect(notes).toEqual([expect.stringContaining("aborted")]);
});
