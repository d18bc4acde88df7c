import { expect, test } from "vitest";
import { slotFromText } from "../../src/edit/build-defined.js";
import { deleteValuesAt, setValue } from "../../src/edit/set-values.js";
import {
  defineClass,
  defineEnum,
  deserialize,
  deserializeAll,
  listOf,
  select,
  serialize,
  toValue,
  typed,
} from "../../src/index.js";
import { formatPath, parsePath } from "../../src/values/path.js";
import { fixture } from "../support/fixtures.js";
import { treeOf } from "../support/views.js";

const set = (value, path, text, options = {}) => treeOf(setValue(serialize(value), parsePath(path), text, options));
const deleted = (bytes, paths) =>
  deleteValuesAt(
    bytes,
    paths.map((path) => [{ item: 0, steps: parsePath(path) }]),
    {},
  );
const remove = (value, ...paths) => deserialize(deleted(serialize(value), paths).bytes);
const tree = (value) => treeOf(serialize(value));
const short = (value) => typed("short", value);
const decimal = (text) => typed("java.math.BigDecimal", text);

test.each([
  ["x", "007", "007"],
  ["x", "null", "null"],
  ["x", '["a"]', '["a"]'],
  ["x", "", ""],
  [1n, "007", 7n],
  [1n, "9007199254740993", 9007199254740993n],
  [1n, "null", null],
  [true, "false", false],
  [0.5, "3", typed("double", 3)],
  [0.5, "NaN", Number.NaN],
  [typed("char", "a"), "7", typed("char", "7")],
  [decimal("1"), "11.00", decimal("11.00")],
  [new Date(0), "2026-01-02T00:00:00Z", new Date("2026-01-02")],
  [[short(1)], "[2, 3]", [short(2), short(3)]],
  [Uint8Array.of(1), '{"@bytes": "/w=="}', Uint8Array.of(255)],
  [null, "5", 5],
  [null, "007", "007"],
  [
    null,
    '{"2": 3000000000, "1": 2.0}',
    new Map([
      ["2", 3000000000n],
      ["1", typed("double", 2)],
    ]),
  ],
])("in the place of %o, %j is read as the place's type", (old, text, now) => {
  expect(set({ key: old }, "key", text)).toBe(tree({ key: now }));
  expect(set([old, "other", 5n], "[0]", text)).toBe(tree([now, "other", 5n]));
});

test("as JSON, null is null in the place of a string too", () => {
  expect(set({ key: "x" }, "key", "null", { json: true })).toBe(tree({ key: null }));
  expect(() => set({ key: "x" }, "key", "5", { json: true })).toThrow("expected a string");
});

test("the last step may be a new key, or the index after the last element", () => {
  expect(set(new Map([[1n, short(1)]]), "[2]", "3")).toBe(
    tree(
      new Map([
        [1n, short(1)],
        [2n, short(3)],
      ]),
    ),
  );
  expect(set(["a"], "[1]", "007")).toBe(tree(["a", "007"]));
  expect(() => set(["a"], "[2]", "b")).toThrow("has the element [0]");
  expect(() => set({}, "key", "b", { adds: false })).toThrow("found nothing");
});

test("every match is set, and the whole value can be", () => {
  expect(set([{ n: short(1) }, { n: 1n }], "[*].n", "2")).toBe(tree([{ n: short(2) }, { n: 2n }]));
  expect(set(5n, ".", "6")).toBe(tree(6n));
});

test("a member of a sorted set, a key and an element of a primitive array can be set", () => {
  const sorted = (members) => typed("java.util.TreeSet", members);
  expect(set(sorted(["a", "b"]), "[0]", "c")).toBe(tree(sorted(["b", "c"])));
  expect(set({ a: 1n }, "[key#0]", "b")).toBe(tree({ b: 1n }));
  expect(set(BigInt64Array.of(1n), "[0]", "2")).toBe(tree(BigInt64Array.of(2n)));
  expect(() => set(Int16Array.of(1), "[0]", "40000")).toThrow(/32767.* inside \[0\]/);
});

test("a float key is found by the digits that it prints as", () => {
  const map = (value) => new Map([[typed("float", 0.1), value]]);
  expect(set(map("a"), "[0.1]", "b")).toBe(tree(map("b")));
});

test("a pattern's source can be set, and a Class to one that the stream describes", () => {
  expect(deserialize(setValue(fixture("Pattern"), parsePath("source"), "b+"))).toEqual({ source: "b+", flags: 2 });
  expect(deserialize(setValue(fixture("classes"), parsePath("[1].name"), "com.acme.User"))[1].name).toBe(
    "com.acme.User",
  );
});

test("a part of an immutable value is refused", () => {
  expect(() => set([decimal("1.5")], "[0].scale", "2")).toThrow("Set the whole value");
});

test("a later item can be set", () => {
  const result = setValue(fixture("second-header"), [], "null", { item: 1, json: true });
  expect(deserializeAll(result)).toEqual([deserialize(fixture("second-header")), null]);
});

test("all paths are followed before anything is deleted", () => {
  expect(remove({ list: ["a", "b", "c"], key: 1 }, "list[0]", "list[1]", "key")).toEqual(new Map([["list", ["c"]]]));
  expect(deleted(serialize(["a"]), ["[1]", "[0]"]).isFound).toEqual([false, true]);
  expect(() => deleted(fixture("user"), ["name"])).toThrow("such as null");
});

test("[key#*] leads to every key of a map, and to nothing in a list", () => {
  expect(formatPath(parsePath("a[key#*]"))).toBe("a[key#*]");
  expect([...select(serialize({ a: 1, b: 2 }), "[key#*]")]).toEqual(["a", "b"]);
  expect([...select(serialize(["a"]), "[key#*]")]).toEqual([]);
});

test("a primitive field takes no value of another class", () => {
  const named = (name) => JSON.stringify({ "@class": `java.lang.${name}`, "@value": 5 });
  const setNumber = (text) => deserialize(setValue(fixture("links"), parsePath("number"), text)).number;
  expect(setNumber(named("Integer"))).toBe(5);
  expect(() => setNumber(named("Long"))).toThrow("cannot put a java.lang.Long where the type is int inside number");
});

test("JSON with a faulty notation is text in a string, and an error elsewhere", () => {
  expect(set({ key: "x" }, "key", '{"@ref": 5}')).toBe(tree({ key: '{"@ref": 5}' }));
  expect(() => set({ key: 1 }, "key", '{"@ref": 5}')).toThrow(/a JSON pointer.* inside key/);
});

test("text for a field is read as its declared type", () => {
  const Role = defineEnum("t.Role", ["USER"]);
  const fields = { count: "int", name: "java.lang.String", role: Role, ids: listOf("long") };
  const { descriptor } = defineClass({ name: "t.A", serialVersionUID: 1n, fields });
  const none = { find: () => undefined, get: () => undefined };
  const read = (name, text) =>
    toValue(
      slotFromText(
        text,
        descriptor.fields.find((field) => field.name === name),
        none,
      ),
    );
  expect([
    read("count", "007"),
    read("name", "null"),
    read("role", "USER"),
    read("role", "null"),
    read("ids", "[1]"),
  ]).toEqual([7, "null", "USER", null, [1n]]);
  expect(() => read("role", "ADMIN")).toThrow("a constant of t.Role");
});

test("a Number field that held null takes a number", () => {
  const A = defineClass({ name: "t.A", serialVersionUID: 1n, fields: { number: "java.lang.Number" } });
  expect(set(typed(A, { number: null }), "number", "9007199254740993")).toBe(
    tree(typed(A, { number: 9007199254740993n })),
  );
});
