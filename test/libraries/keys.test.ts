import { describe, expect, test } from "vitest";
import { classNameOf, defineClass, deserialize, edit, serialize, typed } from "../../src/index.js";
import { libraries } from "../../src/libraries/index.js";
import { described, normalized, sampleStreams } from "../support/libraries.js";
import { hasLibraries, readInJava } from "../support/library-jars.js";

const Pet = defineClass({ name: "t.Pet", serialVersionUID: 1n, fields: { age: "int" } });
const options = { classes: libraries };
const sample = (name, library = "guava") => sampleStreams(library).get(name);
const read = (name, library) => deserialize(sample(name, library), options).get("it");
const changed = (name, change) => edit(sample(name), (root) => change(root.get("it")), options);
const keysOf = (collection) => [...collection.keys()].map((key) => [classNameOf(key), key.value ?? key]);

describe("keys that JavaScript would confuse keep their classes, as in the JDK's maps", () => {
  const expected = keysOf(read("alike in a LinkedHashMap"));

  test.each([
    "an ImmutableMap",
    "an ImmutableSet",
    "a HashBiMap",
    "a LinkedListMultimap",
    "a LinkedHashMultimap",
    "an ImmutableListMultimap",
  ])("in %s", (name) => {
    expect(keysOf(read(`alike in ${name}`))).toEqual(expected);
  });

  test("in the columns of a table", () => {
    expect(keysOf(read("alike in an ImmutableTable").get("row"))).toEqual(expected);
  });

  test("in a set of primitives, which can then be written", () => {
    const members = read("DoubleOpenHashSet with both zeros", "fastutil");
    expect(keysOf(members)).toContainEqual(["java.lang.Double", -0]);
    expect(deserialize(serialize(members)).size).toBe(2);
  });
});

test("a key that stands for several equal objects cannot be changed inside, which would reach only one", () => {
  const rename = (map) => Object.assign([...map.keys()][0], { name: "z" });
  expect(() => changed("LinkedListMultimap with equal keys", rename)).toThrow("several equal copies");
});

const FIELDS = "maps of one entry in fields";

describe("a map of one entry, which Guava writes as a bimap,", () => {
  test("refuses an equal value in a field for a bimap, and where no field tells", () => {
    expect(() => changed(FIELDS, (maps) => maps.both.set("b", 1))).toThrow("it may be a bimap");
    expect(() => changed("ImmutableMap one", (map) => map.set("b", 1))).toThrow("it may be a bimap");
  });

  test("stays a bimap while its values differ", () => {
    const bytes = changed(FIELDS, (maps) => maps.any.set("b", 2));
    expect(deserialize(bytes).get("it").any).toSatisfy((form) => classNameOf(form).includes("BiMap"));
  });
});

test.skipIf(!hasLibraries)("Guava reads changes to such maps as they were asked for", () => {
  const cases = [
    [FIELDS, (maps) => [maps.any, maps.immutable].map((map) => map.set("b", 1))],
    ["alike in a LinkedListMultimap", (map) => [...map.values()].map((values, at) => values.push(100 + at))],
    ["alike in a LinkedListMultimap", (map) => map.delete(1)],
    ["LinkedListMultimap with equal keys", (map) => [...map.values()].map((values, at) => values.push(100 + at))],
  ].map(([name, change]) => {
    const asked = deserialize(sample(name), options);
    change(asked.get("it"));
    return { library: "guava", asked, bytes: changed(name, change) };
  });
  for (const { asked, java } of readInJava(cases)) {
    expect(java.error).toBeUndefined();
    expect(described(asked, normalized(java.value))).toEqual(normalized(java.value));
  }
});

test("a value of a bimap that is changed inside to look like another has a warning", () => {
  const pets = changed("HashBiMap", (map) =>
    [...map.keys()].slice(0, 2).map((key, at) => map.set(key, typed(Pet, { age: at }))),
  );
  const codes = [];
  const change = (root) => [...root.get("it").values()][0].age++;
  edit(pets, change, { ...options, onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(["equal-keys"]);
});
