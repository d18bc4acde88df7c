import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { defineEnum, deserialize, edit, serialize, serializeLike, toJson, typed } from "../../../src/index.js";
import { classWith, warningsOf } from "../../support/edits.js";
import { treeOf } from "../../support/views.js";

const PET = { name: "java.lang.String", age: "int" };
const [Cat, Dog] = [classWith("t.Cat", PET), classWith("t.Dog", PET)];
const cat = (age, name = "Tom") => typed(Cat, { name, age });
const dog = (age, name = "Rex") => typed(Dog, { name, age });
const admin = typed(defineEnum("t.Role", ["ADMIN"]), "ADMIN");
const id = typed("java.util.UUID", "00000000-0000-0000-0000-000000000001");
const short = (value) => typed("short", value);

describe("a spread", () => {
  const older = (list) => {
    for (const [index, pet] of list.entries()) list[index] = { ...pet, age: pet.age + 1 };
  };

  test("keeps its class beside a class with the same fields", () => {
    expect(warningsOf([cat(1), dog(2)], older, [cat(2), dog(3)])).toEqual([]);
  });

  test("keeps it inside a new collection", () => {
    const change = (map) => map.set("new", [[{ ...map.get("b") }]]);
    expect(warningsOf({ a: cat(1), b: dog(2) }, change, { a: cat(1), b: dog(2), new: [[dog(2)]] })).toEqual([]);
  });

  test("takes the class that its field declares, or that it names", () => {
    const Pair = classWith("t.Pair", { cat: Cat, dog: Dog });
    const change = (pair) => Object.assign(pair, { cat: { ...pair.dog } });
    const pair = (first) => typed(Pair, { cat: first, dog: dog(2) });
    expect(warningsOf(pair(cat(1)), change, pair(cat(2, "Rex")))).toEqual([]);
    const named = (list) => list.push({ ...list[0], "@class": "t.Dog" });
    expect(warningsOf([cat(1), dog(2)], named, [cat(1), dog(2), dog(1, "Tom")])).toEqual([]);
  });

  test("among objects of one unrelated class becomes one of them, with a warning", () => {
    const change = ([cats, dogs]) => dogs.push({ ...cats[0] });
    expect(warningsOf([[cat(1)], [dog(2)]], change, [[cat(1)], [dog(2), dog(1, "Tom")]])).toEqual([
      "guessed-class [1][1]",
    ]);
  });

  test("in a field of an interface type keeps its class if another such field has it, and else has a warning", () => {
    const swap = (pair) => Object.assign(pair, { first: { ...pair.second } });
    const pairOf = (second) => (first) =>
      typed(classWith("t.Pair", { first: "t.Pet", second }), { first, second: dog(2) });
    const [alike, unlike] = [pairOf("t.Pet"), pairOf("t.Guard")];
    expect(warningsOf(alike(cat(1)), swap, alike(dog(2)))).toEqual([]);
    expect(warningsOf(unlike(cat(1)), swap, unlike(cat(2, "Rex")))).toEqual(["guessed-class first"]);
  });

  test("under a new key of a mixed map is no map", () => {
    const change = (map) => map.set("b", { ...map.get("a"), age: 5 });
    expect(warningsOf({ a: cat(1), n: 1 }, change, { a: cat(1), n: 1, b: cat(5) })).toEqual([]);
  });

  test("only objects that could be confused have a mark, and only during the edit", () => {
    const seen = [];
    for (const pets of [
      [cat(1), cat(2)],
      [cat(1), dog(2)],
    ])
      edit(serialize(pets), ([first]) => seen.push([first, isDeepStrictEqual(first, { name: "Tom", age: 1 })]));
    expect(seen.map(([pet, wasPlain]) => [wasPlain, Object.getOwnPropertySymbols(pet)])).toEqual([
      [true, []],
      [false, []],
    ]);
  });
});

describe("a value that moves", () => {
  test.each([[admin], [id], [short(5)], [typed("java.util.TreeSet", [short(1)])]])(
    "to a new key keeps its class: %o",
    (value) => {
      const rename = (map) => map.set("new", map.get("old")).delete("old");
      const [before, after] = [
        { text: "x", old: value },
        { text: "x", new: value },
      ];
      expect(warningsOf(before, rename, after)).toEqual([]);
      const { text, old } = JSON.parse(toJson(serialize(before)));
      expect(treeOf(serializeLike(serialize(before), { text, new: old }))).toBe(treeOf(serialize(after)));
    },
  );

  test("to a key that has another class takes that one, with a warning", () => {
    const move = (map) => map.set("text", map.get("role")).delete("role");
    expect(warningsOf({ text: "x", role: admin }, move, { text: "ADMIN" })).toEqual(["guessed-class text"]);
  });

  test.each([[admin], [short(5)]])(
    "to another map is written as its neighbours suggest, with a warning: %o",
    (value) => {
      const move = ([from, to]) => to.set("a", from.get("a")) && from.clear();
      expect(warningsOf([{ a: value }, { b: "x" }], move, [{}, { b: "x", a: value.value }])).toEqual([
        "guessed-class [1].a",
      ]);
    },
  );

  test("to the same index keeps the class that was there", () => {
    expect(warningsOf([short(1), "a"], (list) => list.fill(7, 0, 1), [short(7), "a"])).toEqual([]);
    expect(warningsOf([short(1), 7], (list) => list.fill(7), [short(7), 7])).toEqual(["guessed-class [0]"]);
  });
});

describe("a field that held null", () => {
  const Row = classWith("t.Row", { ids: "java.util.List", counts: "java.util.Map", any: "java.lang.Object" });
  const row = (fields) => typed(Row, { ids: null, counts: null, any: null, ...fields });
  const given = { ids: [1], counts: { b: 1 }, any: 1 };

  test("goes by that field in other objects", () => {
    const other = row({ ids: [5n], counts: { a: 5n }, any: short(5) });
    const after = row({ ids: [1n], counts: { b: 1n }, any: short(1) });
    expect(warningsOf([other, row()], (rows) => Object.assign(rows[1], given), [other, after])).toEqual([]);
  });

  test("has a warning where nothing shows what it holds", () => {
    for (const [name, value] of Object.entries(given))
      expect(warningsOf(row(), (it) => Object.assign(it, { [name]: value }), row({ [name]: value }))).toEqual([
        `guessed-class ${name}`,
      ]);
  });
});

test.each([
  ["a number beside numbers of two classes", [short(1), 2n], 3, true],
  ["a number that does not fit its neighbours", [short(1)], 40000, true],
  ["the name of a constant beside text", ["a", admin], "ADMIN", true],
  ["a plain object with the fields of a class", ["a", cat(1)], { name: "Bo", age: 9 }, true],
  [
    "text beside values that it does not look like",
    ["a", admin, id, 1n, typed("java.util.Locale", "de")],
    "dark",
    false,
  ],
  ["a boolean", ["a", 1n], true, false],
])("%s is written as serialize writes it", (_, list, value, isDoubtful) => {
  const warnings = warningsOf(list, (it) => it.push(value), [...list, value]);
  expect(warnings).toEqual(isDoubtful ? [`guessed-class [${list.length}]`] : []);
});

test("a clone of a decimal in a new place is a decimal", () => {
  const decimal = typed("java.math.BigDecimal", "1.50");
  const bytes = serialize({ a: decimal, b: "x" });
  const copy = structuredClone(deserialize(bytes));
  expect(String(deserialize(serializeLike(bytes, copy.set("c", { ...copy.get("a") }))).get("c"))).toBe("1.50");
});

test("an array in the place of an int[] in a mixed list is an int[]", () => {
  expect(serializeLike(serialize(["a", Int32Array.of(1)]), ["a", [2, 3]])).toEqual(
    serialize(["a", Int32Array.of(2, 3)]),
  );
});
