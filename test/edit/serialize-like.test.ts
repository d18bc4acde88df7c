import { describe, expect, test } from "vitest";
import { defineClass, deserialize, serialize, serializeLike, toJson, typed } from "../../src/index.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { treeOf } from "../support/views.js";

const pet = (name) =>
  defineClass({ name, serialVersionUID: 1n, fields: { name: "java.lang.String", age: "java.lang.Object" } });
const [Cat, Dog] = [pet("t.Cat"), pet("t.Dog")];
const cat = (age) => typed(Cat, { name: "Tom", age: typed("short", age) });
const dog = (age) => typed(Dog, { name: "Rex", age: BigInt(age) });

const readable = fixtureNames.filter(
  (name) => !["aborted-root", "aborted", "empty", "long-blocks", "one-byte"].includes(name),
);
const jsonOf = (bytes, options = {}) => JSON.parse(toJson(bytes, options));

describe.each([
  ["what deserialize gives", deserialize],
  ["a structured clone", (bytes, options) => structuredClone(deserialize(bytes, options))],
  ["parsed JSON", jsonOf],
])("from %s", (_, copyOf) => {
  test.each(["bigint", "Long", "string"])("every fixture gives its own bytes, with longs as %s", (longs) => {
    for (const name of readable) {
      const bytes = fixture(name);
      expect(Buffer.compare(serializeLike(bytes, copyOf(bytes, { longs }), { longs }), bytes), name).toBe(0);
    }
  });

  test("elements of different classes keep them when they are moved and changed", () => {
    const decimal = typed("java.math.BigDecimal", "1.50");
    const bytes = serialize([cat(1), dog(2), decimal, typed("float", 0.1), new Date(5)]);
    const list = copyOf(bytes, {}).reverse();
    list[3].age = 3;
    expect(treeOf(serializeLike(bytes, list))).toBe(
      treeOf(serialize([new Date(5), typed("float", 0.1), decimal, dog(3), cat(1)])),
    );
  });

  test("a value from one place keeps the class of another", () => {
    const times = (second) => ({
      a: typed("java.time.Instant", "2026-01-01T00:00:00Z"),
      b: typed("java.time.Instant", second),
    });
    const bytes = serialize(times("2027-01-01T00:00:00Z"));
    const copy = copyOf(bytes, {});
    const a = copy.a ?? copy.get("a");
    expect(treeOf(serializeLike(bytes, { a, b: a }))).toBe(treeOf(serialize(times("2026-01-01T00:00:00Z"))));
  });
});

test("a stream whose whole value is a scalar takes a new one", () => {
  expect(serializeLike(serialize(5n), 6)).toEqual(serialize(6n));
  expect(() => serializeLike(serialize(5n), "six")).toThrow("This place holds a java.lang.Long");
});

test("an object that is put in a second place is still the one that it was", () => {
  const bytes = serialize({ favourite: cat(1), pets: [dog(2)] });
  const copy = structuredClone(deserialize(bytes));
  copy.set("favourite", copy.get("pets")[0]);
  const rex = dog(2);
  expect(treeOf(serializeLike(bytes, copy))).toBe(treeOf(serialize({ favourite: rex, pets: [rex] })));
});

test("an object that was shared and is now two changes only where it differs", () => {
  const shared = [1n];
  const result = serializeLike(serialize({ a: shared, b: shared }), { a: [2], b: [1] });
  expect(treeOf(result)).toBe(treeOf(serialize({ a: [2n], b: [1n] })));
});

describe("JSON", () => {
  const session = fixture("session");
  const through = (change) => {
    const json = jsonOf(session);
    change(json);
    return Object.fromEntries(deserialize(serializeLike(session, json)));
  };

  test("takes @entries, @bytes, large longs and NaN", () => {
    const bytes = serialize({ map: new Map([[1n, Uint8Array.of(1)]]), long: 1n, real: 1.5 });
    const json = { map: { "@entries": [[2, { "@bytes": "/w==" }]] }, long: "9007199254740993", real: "NaN" };
    const expected = { map: new Map([[2n, Uint8Array.of(255)]]), long: 9007199254740993n, real: Number.NaN };
    expect(serializeLike(bytes, json)).toEqual(serialize(expected));
  });

  test("keys that JavaScript sorts stay in their order, and a doubled @ is one", () => {
    const map = (last) =>
      new Map([
        ["2", 1],
        ["@class", 1],
        ["1", last],
      ]);
    expect(serializeLike(serialize(map(1)), { ...jsonOf(serialize(map(1))), 1: 2 })).toEqual(serialize(map(2)));
  });

  test('"@class" and "@value" pick another class', () => {
    const json = { a: { "@class": "java.lang.Short", "@value": 5 } };
    expect(serializeLike(serialize({ a: "text" }), json)).toEqual(serialize({ a: typed("short", 5) }));
  });

  test("a reference follows a change of what it refers to, and a new one shares", () => {
    const { user, orders, last } = through((json) => {
      json.user.name = "Grace";
      json.last = { "@ref": "/orders/1" };
    });
    expect([orders[1].customer === user, user.name, last === orders[1]]).toEqual([true, "Grace", true]);
  });

  test("a reference still means the same object after the elements around that have moved or gone", () => {
    expect(through((json) => json.orders.shift()).orders[0].lines[0].product).toBe("Brass gear");
    const { orders } = through((json) => json.orders[0].lines.reverse());
    expect([orders[1].lines[0] === orders[0].lines[0], orders[1].lines[0].product]).toEqual([true, "Brass gear"]);
  });

  test("a reference that could mean either of two objects is refused", () => {
    const copied = (json) => {
      json.orders[0].lines.reverse();
      json.line = { "@ref": "/orders/0/lines/1" };
    };
    expect(() => through(copied)).toThrow(/leads to another object.*--expand/s);
    expect(() => through((json) => json.orders[0].lines.reverse()[0].quantity++)).toThrow("both moved and changed");
  });

  test("adding to an empty list that Java shares leaves the references to it empty", () => {
    const empty = typed("java.util.Collections$EmptyList", []);
    const bytes = serialize({ a: empty, b: empty });
    const result = serializeLike(bytes, { ...jsonOf(bytes), a: ["x"] });
    expect(Object.fromEntries(deserialize(result))).toEqual({ a: ["x"], b: [] });
  });

  test.each([
    [{ "@ref": "/nowhere" }, "leads to no object"],
    [{ "@ref": "/extra" }, "leads to no object"],
    [{ "@bytes": "!" }, "Base64"],
    [{ "@entries": [1] }, "pairs"],
    [{ "@bits": [-1] }, "bit indexes"],
  ])("%j is refused with its path", (extra, text) => {
    expect(() => through((json) => Object.assign(json, { extra }))).toThrow(new RegExp(`${text}.* inside extra`));
  });
});

test("two equal objects stay two in what deserialize gave", () => {
  const first = cat(1);
  const bytes = serialize({ pets: [first, cat(1)], favourite: first });
  const value = deserialize(bytes);
  value.get("pets").shift();
  const result = deserialize(serializeLike(bytes, value));
  expect(result.get("pets")[0]).not.toBe(result.get("favourite"));
});
