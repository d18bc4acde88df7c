import { expect, test } from "vitest";
import {
  defineClass,
  defineEnum,
  deserialize,
  edit,
  ObjectOutputStream,
  serialize,
  typed,
} from "../../../src/index.js";
import { childrenOf } from "../../../src/values/model/places.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";

const Role = defineEnum("t.Role", ["ADMIN"]);
const Named = defineClass({ name: "t.Named", serialVersionUID: 1n, fields: { name: "java.lang.String" } });

function twice(value) {
  const out = new ObjectOutputStream();
  out.writeObject(new Map([["key", value]]));
  out.writeObject(value);
  return out.toByteArray();
}

/** Strings and boxes that something other than their place refers to. */
const SHARED = [
  serialize({ a: "text", b: ["text"], c: 1, d: [1] }),
  serialize({ role: typed(Role, "ADMIN"), text: "ADMIN" }),
  serialize({ text: "Ljava/lang/String;", named: typed(Named, { name: "x" }) }),
  serialize({ same: "same", a: 1000, b: typed("short", 1000), c: typed("char", "x"), d: "x" }),
  serialize(typed("java.util.TreeSet", [typed(Named, { name: "a" }), typed(Named, { name: "b" })])),
  twice("text"),
];

function scalarPlaces(root) {
  const holders = new Set([root]);
  const places = [];
  for (const holder of holders) {
    for (const [, child] of childrenOf(holder).slice(0, 20)) if (typeof child === "object") holders.add(child);
    const isOpen = holder?.constructor === Object;
    const entries = holder instanceof Map ? [...holder] : isOpen ? Object.entries(holder) : [];
    for (const [key, value] of entries) if (typeof value !== "object") places.push([holder, key, value]);
  }
  return places;
}

function outcome(bytes, index, options) {
  const change = (root) => {
    const [holder, key, old] = scalarPlaces(root)[index];
    const value = typeof old === "string" ? "é" : typeof old === "boolean" ? !old : 77;
    if (holder instanceof Map) holder.set(key, value);
    else holder[key] = value;
  };
  try {
    return Buffer.from(edit(bytes, change, options)).toString("hex");
  } catch (error) {
    return error.message;
  }
}

test("replacing a value's bytes gives what changing the graph gives, which an edit with classes always does", () => {
  const unreadable = ["aborted-root", "aborted", "empty", "long-blocks", "one-byte"];
  let count = 0;
  for (const bytes of [...SHARED, ...fixtureNames.filter((name) => !unreadable.includes(name)).map(fixture)]) {
    for (const index of scalarPlaces(deserialize(bytes)).slice(0, 20).keys()) {
      expect(outcome(bytes, index, {})).toBe(outcome(bytes, index, { classes: [] }));
      count++;
    }
  }
  expect(count).toBeGreaterThan(150);
});
