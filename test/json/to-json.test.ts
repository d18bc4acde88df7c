import { expect, test } from "vitest";
import { deserialize, serialize, toJson } from "../../src/index.js";
import { thrown } from "../support/bytes.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { tower } from "../support/grammar.js";
import { jsonOf } from "../support/views.js";

test("gives the line that json --compact prints for the first object, or fails as deserialize does", () => {
  let compared = 0;
  for (const name of fixtureNames) {
    const bytes = fixture(name);
    try {
      deserialize(bytes);
    } catch ({ message }) {
      expect(thrown(() => toJson(bytes)).message, name).toBe(message);
      continue;
    }
    const lines = jsonOf(bytes).split("\n");
    expect(toJson(bytes), name).toBe(lines.find((line) => !line.startsWith('{"@block"')));
    compared++;
  }
  expect(compared).toBeGreaterThan(100);
});

test("keeps the longs and maps that JSON.stringify refuses or drops", () => {
  const bytes = serialize(new Map([["id", 2n ** 60n]]));
  expect(toJson(bytes)).toBe('{"id":"1152921504606846976"}');
});

test("expands shared values on request, within the limits", () => {
  const shared = [1];
  expect(toJson(serialize([shared, shared]))).toBe('[[1],{"@ref":"/0"}]');
  expect(toJson(serialize([shared, shared]), { expand: true })).toBe("[[1],[1]]");
  expect(thrown(() => toJson(tower(40), { expand: true, limits: { values: 10_000 } })).limit).toBe("values");
});
