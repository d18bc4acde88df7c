import { describe, expect, test } from "vitest";
import {
  AsyncObjectInputStream,
  deserializeAll,
  encode,
  ObjectInputStream,
  parse,
  serialize,
  serializedSize,
  sizeReport,
} from "../../src/index.js";
import { arriving, hex, inPieces, trickle } from "../support/bytes.js";
import { assertMatches } from "../support/expected.js";
import { expectedItems, fixture, fixtureNames } from "../support/fixtures.js";
import { exactSamples } from "../support/samples.js";
import { throughExactJson } from "../support/views.js";

describe.each(Object.keys(expectedItems))("%s", (name) => {
  test("reads as Java says it should", () => {
    assertMatches(deserializeAll(fixture(name)), expectedItems[name]);
  });

  test("reads the same one byte at a time", async () => {
    assertMatches([...new ObjectInputStream(trickle(fixture(name), 1))], expectedItems[name]);
    const items = [];
    for await (const item of new AsyncObjectInputStream(arriving(fixture(name), 1))) items.push(item);
    assertMatches(items, expectedItems[name]);
  });
});

test.each(["arrays", "session", "declared", "annotated", "proxy", "mixed", "leads", "skips-short", "Vector"])(
  "%s reads the same in two pieces, wherever it is cut",
  (name) => {
    const bytes = fixture(name);
    for (let at = 1; at < bytes.length; at++)
      assertMatches(
        [...new ObjectInputStream(inPieces([bytes.subarray(0, at), bytes.subarray(at)]))],
        expectedItems[name],
      );
  },
);

test.each(fixtureNames)("%s comes back identical, and each of its bytes is of one kind", (name) => {
  const bytes = fixture(name);
  expect(hex(encode(parse(bytes)))).toBe(hex(bytes));
  expect(hex(throughExactJson(bytes))).toBe(hex(bytes));
  expect(Object.values(sizeReport(bytes).kinds).reduce((sum, count) => sum + count)).toBe(bytes.length);
});

test.each(Object.keys(exactSamples))("%s is written byte for byte as the JDK writes it", (name) => {
  expect(hex(serialize(exactSamples[name]))).toBe(hex(fixture(name)));
  expect(serializedSize(exactSamples[name])).toBe(fixture(name).length);
});
