// Only Hibernate 3 is at hand as a jar, so these classes are defined with the fields that the later versions declare.
import { expect, test } from "vitest";
import { defineClass, deserialize, edit, serialize, typed } from "../../src/index.js";
import { hibernate } from "../../src/libraries/index.js";

const options = { classes: hibernate };
const define = (name, more) =>
  defineClass({ name: `org.hibernate.collection.spi.${name}`, serialVersionUID: 1, ...more });
const inherited = { initialized: true, dirty: false, role: "lines", key: 7, temporalIdentifier: new Date(0) };
const typesOf = (values) =>
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === "boolean" ? "boolean" : "java.lang.Object"]),
  );
const Base = define("AbstractPersistentCollection", { fields: typesOf(inherited) });
const write = (name, own) =>
  serialize(typed(define(name, { extends: Base, fields: typesOf(own) }), { ...inherited, ...own }));

test.each([
  ["PersistentBag", "collection", () => [1], (list) => list.push(2)],
  ["PersistentList", "list", () => [1], (list) => list.push(2)],
  ["PersistentSet", "set", () => new Set([1]), (set) => set.add(2)],
  ["PersistentMap", "map", () => new Map([[1, 1]]), (map) => map.set(2, 2)],
])("a %s of 7.4 is read and changed, and keeps its temporalIdentifier", (name, field, make, change) => {
  const [bytes, expected] = [write(name, { [field]: make() }), make()];
  expect(deserialize(bytes, options)).toEqual(expected);
  change(expected);
  const changed = edit(bytes, (collection) => void change(collection), options);
  expect(deserialize(changed)).toEqual({ ...inherited, dirty: true, [field]: expected });
});

test.each(["values", "collection"])("a PersistentIdentifierBag with providedValues beside %s is a list", (field) => {
  const lines = [new Map([["count", 1]])];
  const bytes = write("PersistentIdentifierBag", {
    [field]: lines,
    providedValues: lines,
    identifiers: new Map([[0, 5n]]),
  });
  expect(deserialize(bytes, options)).toEqual(lines);
  const changed = edit(bytes, ([line]) => void line.set("count", 2), options);
  expect(deserialize(changed, options)).toEqual([new Map([["count", 2]])]);
  expect(() => edit(bytes, (list) => void list.pop(), options)).toThrow("go by position");
});
