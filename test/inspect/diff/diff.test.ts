import { expect, test } from "vitest";
import { defineClass, deserialize, edit, serialize, typed } from "../../../src/index.js";
import { differencesOf } from "../../../src/inspect/diff/differences.js";
import { printDifferences } from "../../../src/inspect/diff/print-differences.js";
import { NO_PAINT } from "../../../src/inspect/output.js";
import { resolveLimits } from "../../../src/protocol/limits.js";
import { placesAt } from "../../../src/values/model/places.js";
import { parsePath } from "../../../src/values/path.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";

function linesOf(first, second) {
  const pieces = [];
  const printing = { limits: resolveLimits({}), size: 0, write: (text) => pieces.push(text) };
  printDifferences(differencesOf([first, {}], [second, {}]), printing, NO_PAINT, false);
  return pieces.map((line) => line.trimEnd());
}

const diff = (old, now) => linesOf(serialize(old), serialize(now));
const row = (id, name = `name ${id}`) => ({ id, name, kind: "row" });

test("no fixture differs from itself", () => {
  for (const name of fixtureNames) expect(linesOf(fixture(name), fixture(name)), name).toEqual([]);
});

test("an insertion is one line, also among equal elements", () => {
  expect(diff([0, 0, 1, 0, 1], [1, 0, 0, 1, 0, 1])).toEqual(["+ [0]: 1"]);
  expect(diff(["a", "b", "c", "d"], ["a", "x", "b", "d"])).toEqual(['+ [1]: "x"', '- [2]: "c"']);
});

test("an element that changed is found beside one that was inserted", () => {
  const lines = diff([row(1), row(2)], [row(9), row(1, "new"), row(2)]);
  expect(lines).toEqual(['+ [0]: {"id":9,"name":"name 9","kind":"row"}', '~ [1].name: "name 1" → "new"']);
});

test("an element in the place of another is a change, and one elsewhere has moved", () => {
  expect(diff([1, 2, 3], [1, 5, 3])).toEqual(["~ [1]: 2 → 5"]);
  expect(diff([row(1), row(2), row(3)], [row(2), row(3), row(1)])).toEqual(["~ [2]: moved from [0]"]);
});

test("the order of sets and maps does not count", () => {
  expect(diff({ a: new Set([1, 2]), b: 2 }, { b: 2, a: new Set([2, 1]) })).toEqual([]);
  expect(diff({ a: new Set([1, 2]), b: 2 }, { c: 2, a: new Set([2, 3]) })).toEqual([
    "- b: 2",
    "+ c: 2",
    "- a[0]: 1",
    "+ a[1]: 3",
  ]);
});

test.each([
  [1n, 1, "java.lang.Long → java.lang.Integer"],
  ["a", typed("char", "a"), "java.lang.String → java.lang.Character"],
  [["a"], new Set(["a"]), "java.util.ArrayList → java.util.LinkedHashSet"],
  [
    [],
    typed("java.util.Collections$UnmodifiableList", []),
    "java.util.ArrayList → java.util.Collections$UnmodifiableList of java.util.ArrayList",
  ],
])("equal values of different classes differ: %o", (old, now, text) => {
  expect(diff({ key: old }, { key: now })).toEqual([`~ key: class ${text}`]);
});

test("another version of a class shows in its serialVersionUID, once, and in its fields", () => {
  const Old = defineClass({ name: "t.A", serialVersionUID: 1n, fields: { id: "int", gone: "int" } });
  const New = defineClass({ name: "t.A", serialVersionUID: 2n, fields: { id: "long", added: "int" } });
  expect(diff([typed(Old, { id: 1, gone: 2 })], [typed(New, { id: 1, added: 3 })])).toEqual([
    "- [0].gone: 2",
    "+ [0].added: 3",
    "~ [0].id: class int → long",
    "~ [0]: serialVersionUID of t.A 1 → 2",
  ]);
});

test("small differences count: a sign, a scale, a byte, a float's last digit", () => {
  const value = (zero, decimal, byte, float) => [
    typed("double", zero),
    typed("java.math.BigDecimal", decimal),
    Uint8Array.of(byte),
    typed("float", float),
  ];
  expect(diff(value(0, "1.0", 1, 0.1), value(-0, "1.00", 2, 0.10000001))).toEqual([
    "~ [0]: 0 → -0",
    '~ [1]: "1.0" → "1.00"',
    '~ [2]: {"@bytes":"AQ=="} → {"@bytes":"Ag=="}',
    "~ [3]: 0.1 → 0.10000001",
  ]);
});

test("a change to a shared object in a cycle is one line", () => {
  expect(
    linesOf(
      fixture("links"),
      edit(fixture("links"), (link) => link.next.number++),
    ),
  ).toEqual(["~ next.number: 1 → 2"]);
});

test("later items and block data are compared", () => {
  expect(linesOf(serialize("object"), fixture("mixed")).slice(0, 2)).toEqual([
    '~ item 1: "object" → {"@block":"AAAABwACw6k="}',
    '+ item 2: "object"',
  ]);
});

test("a path leads to the new value, also under a key that is an object", () => {
  const [old, now] = ["old", "new"].map((text) => serialize(new Map([["a.b", new Map([[["key"], text]])]])));
  const [{ path }] = differencesOf([old, {}], [now, {}]);
  expect([...placesAt(deserialize(now), parsePath(path))]).toMatchObject([{ value: "new" }]);
});

test("long values are cut, and control characters are escaped", () => {
  const [line] = diff({}, { "\u001b": "x".repeat(1000) });
  expect(line).toBe(`+ ["\\u001b"]: "${"x".repeat(199)}…`);
});
