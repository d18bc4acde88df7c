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

  test("of two classes at once counts as neither", () => {
    const merge = (list) => list.fill({ ...list[0], ...list[1], name: "Bo" }, 0, 1);
    expect(warningsOf([cat(1), dog(2)], merge, [cat(2, "Bo"), dog(2)])).toEqual(["guessed-class [0]"]);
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

describe("between two fields for any object", () => {
  const Two = classWith("t.Two", { a: "java.lang.Object", b: "java.lang.Object" });
  const two = (a, b) => typed(Two, { a, b });
  const five = [5];

  test.each([
    [
      "the text of a constant over a string",
      two(admin, "x"),
      (it) => Object.assign(it, { b: it.a }),
      two(admin, "ADMIN"),
      "b",
    ],
    [
      "copies of lists that change places",
      two([short(1)], [2]),
      (it) => Object.assign(it, { a: [...it.b], b: [...it.a] }),
      two([short(2)], [1]),
      "a",
    ],
    [
      "one new list for lists of two classes",
      two([short(1)], [1n]),
      (it) => Object.assign(it, { a: five, b: five }),
      two(...new Array(2).fill([short(5)])),
      "b",
    ],
  ])("%s has a warning", (_, before, change, after, path) => {
    expect(warningsOf(before, change, after)).toEqual([`guessed-class ${path}`]);
  });

  test("so have copies of lookalikes that change places in serializeLike", () => {
    const [bytes, paths] = [serialize(two(cat(1), dog(2))), []];
    const { a, b } = structuredClone(deserialize(bytes));
    serializeLike(bytes, { a: b, b: a }, { onWarning: ({ path }) => paths.push(path) });
    expect(paths).toEqual(["a"]);
  });

  const swap = (it) => Object.assign(it, { a: it.b, b: it.a });

  test("numbers of two classes that change places keep those of the places, with a warning", () => {
    expect(warningsOf(two(short(1), 2), swap, two(short(2), 1))).toEqual(["guessed-class a"]);
  });

  test("a list becomes a set in the place of one, with a warning, and stays a list in that of an object", () => {
    expect(warningsOf(two(["a"], new Set(["b"])), swap, two(["b"], new Set(["a"])))).toEqual(["guessed-class a"]);
    expect(warningsOf(two(["a"], cat(1)), swap, two(cat(1), ["a"]))).toEqual([]);
  });

  test("what is taken out has no warning", () => {
    expect(warningsOf([two(short(1), 2)], (list) => swap(list.pop()), [])).toEqual([]);
  });

  test("a spread of an object with other fields keeps its class", () => {
    const tag = typed(classWith("t.Tag", { text: "java.lang.String" }), { text: "x" });
    const change = (it) => Object.assign(it, { b: { ...it.a } });
    expect(warningsOf(two(cat(1), tag), change, two(cat(1), cat(1)))).toEqual([]);
  });
});

test("a null Number field, and a copy of a LinkedList under a new key, have a warning", () => {
  const holder = (number) => typed(classWith("t.A", { number: "java.lang.Number" }), { number });
  expect(warningsOf(holder(null), (it) => Object.assign(it, { number: 1 }), holder(1))).toEqual([
    "guessed-class number",
  ]);
  const before = { a: typed("java.util.LinkedList", [1n]), b: "x" };
  expect(warningsOf(before, (map) => map.set("c", [...map.get("a")]), { ...before, c: [1n] })).toEqual([
    "guessed-class c",
  ]);
});

test("of two classes with its fields, a new object gets the one whose values it has", () => {
  const change = (list) => list.push(structuredClone(list[1]));
  expect(warningsOf([cat(1), dog(2)], change, [cat(1), dog(2), dog(2)])).toEqual(["guessed-class [2]"]);
});

test("in JSON, a number that is changed to equal a later one of another class leaves that its class", () => {
  expect(serializeLike(serialize([1, 11n]), [11, 11])).toEqual(serialize([11, 11n]));
});

test("a changed map is found again when an element before it has moved into it", () => {
  const bytes = serialize([cat(1), { k: short(13), j: "t" }]);
  const [pet, { k, j }] = JSON.parse(toJson(bytes));
  expect(treeOf(serializeLike(bytes, [{ k, z: j, y: pet }]))).toBe(
    treeOf(serialize([{ k: short(13), z: "t", y: cat(1) }])),
  );
});

test("a new map with an entry of another, whose value is of another class, has a warning", () => {
  const before = { outer: { inner: { k: short(13) } }, text: "x" };
  const change = (map) => map.set("z", { k: 13 });
  expect(warningsOf(before, change, { ...before, z: { k: 13 } })).toEqual(["guessed-class z"]);
});

test("an object that was read cannot be given another class, and the error says which is which", () => {
  const change = (list) => list.push(typed("t.Dog", list[0]));
  expect(() => edit(serialize([cat(1), dog(2)]), change)).toThrow("cannot turn a t.Cat into a t.Dog");
});

test("a chain through a field for any object goes on past its old length", () => {
  const Link = classWith("t.Link", { next: "java.lang.Object" });
  const chain = (length) => (length === 0 ? null : typed(Link, { next: chain(length - 1) }));
  const change = (first) => Object.assign(first.next, { next: { next: { next: { next: null } } } });
  expect(warningsOf(chain(2), change, chain(5))).toEqual([]);
});

test("a new set beside sorted sets with different comparators has a warning", () => {
  const reversed = Object.defineProperty(new Set(["c", "b"]), "@comparator", {
    value: typed("java.util.Collections$ReverseComparator", {}),
  });
  const before = [reversed, ["x"]].map((members) => typed("java.util.TreeSet", members));
  expect(
    warningsOf(before, (sets) => sets.push(new Set(["a"])), [...before, typed("java.util.TreeSet", ["a"])]),
  ).toEqual(["guessed-class [2]"]);
});

test("in JSON, a map that has moved and has nothing left of its content has a warning", () => {
  const [bytes, paths] = [serialize(["x", 1, typed("java.util.TreeMap", { k: "v" })]), []];
  serializeLike(bytes, [{}, "x", 1], { onWarning: ({ path }) => paths.push(path) });
  expect(paths).toEqual(["[0]"]);
});

test("a spread among instances with other fields keeps its class", () => {
  const tag = () => typed(classWith("t.Tag", { text: "java.lang.String" }), { text: "x" });
  const change = ([pets, other]) => pets.push({ ...other });
  expect(warningsOf([[cat(1)], tag()], change, [[cat(1), tag()], tag()])).toEqual([]);
});

test("in JSON, a map that has moved and whose only key is renamed keeps its class", () => {
  const tree = (key) => typed("java.util.TreeMap", { [key]: cat(1) });
  const bytes = serialize([tree("old"), "x"]);
  const [{ old }] = JSON.parse(toJson(bytes));
  expect(treeOf(serializeLike(bytes, ["x", { new: old }]))).toBe(treeOf(serialize(["x", tree("new")])));
});
