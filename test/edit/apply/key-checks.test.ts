import { describe, expect, test } from "vitest";
import { setValue } from "../../../src/edit/set-values.js";
import { deserialize, edit, ObjectOutputStream, serialize, typed } from "../../../src/index.js";
import { parsePath } from "../../../src/values/path.js";
import { classWith, warningsOf } from "../../support/edits.js";

const Grant = classWith("t.Grant", { role: "java.lang.String", owner: "java.lang.Object" });
const grant = (role, owner = null) => typed(Grant, { role, owner });
const treeSet = (members) => typed("java.util.TreeSet", members);
const set = (value, path, text) => deserialize(setValue(serialize(value), parsePath(path), text));

describe("equal keys", () => {
  test("a new object is added to a set of objects", () => {
    const added = set(new Set([grant("A"), grant("B")]), "[2]", '{"role": "ADMIN", "owner": null}');
    expect([...added].map(({ role }) => role)).toEqual(["A", "B", "ADMIN"]);
  });

  test("a member cannot be set to another, nor a date be moved onto another", () => {
    expect(() => set(new Set(["a", "b"]), "[0]", "b")).toThrow("would equal another");
    expect(() => edit(serialize(new Set([new Date(1), new Date(2)])), ([first]) => first.setTime(2))).toThrow(
      "would equal another",
    );
  });

  test("a member that is there already gets a warning", () => {
    expect(warningsOf(new Set([5n]), (it) => it.add(5), new Set([5n]))).toEqual(["equal-keys [1]"]);
    expect(warningsOf(new Set([[1]]), (it) => it.add([1]), new Set([[1], [1]]))).toEqual(["equal-keys [1]"]);
  });

  test.each([
    ["lists of two classes", [[1], typed("java.util.LinkedList", [2])], (list) => list.fill(1)],
    ["dates of two classes", [new Date(1), typed("java.sql.Date", 2)], (date) => date.setTime(1)],
    ["sets in another order", [new Set([1, 2]), new Set([2, 3])], (members) => members.delete(3) && members.add(1)],
  ])("%s that become equal have a warning", (_, keys, change) => {
    const codes = [];
    edit(serialize(new Set(keys)), ([, last]) => change(last), { onWarning: ({ code }) => codes.push(code) });
    expect(codes).toEqual(["equal-keys"]);
  });

  test("an object that becomes like another has a warning, since only its class knows what equals means", () => {
    const grants = (...roles) => new Set(roles.map((role) => grant(role)));
    const change = ([first]) => Object.assign(first, { role: "B" });
    expect(warningsOf(grants("A", "B"), change, grants("B", "B"))).toEqual(["equal-keys [0]"]);
    expect(warningsOf(grants("A"), (it) => it.add({ role: "A", owner: null }), grants("A", "A"))).toEqual([
      "equal-keys [1]",
    ]);
  });
});

describe("a key of a sorted collection", () => {
  const REFUSAL = "cannot change a key of a sorted collection";

  test("cannot be changed through an object that the stream also has nearer the top", () => {
    const owner = grant("owner");
    const bytes = serialize([owner, treeSet([grant("A", owner), grant("B")])]);
    expect(() => edit(bytes, ([first]) => Object.assign(first, { role: "Z" }))).toThrow(
      new RegExp(`${REFUSAL}.* inside \\[1\\]`),
    );
  });

  test("nor from an earlier item", () => {
    const [out, first] = [new ObjectOutputStream(), grant("A")];
    out.writeObject(first);
    out.writeObject(treeSet([first, grant("B")]));
    expect(() => edit(out.toByteArray(), (it) => Object.assign(it, { role: "Z" }))).toThrow(REFUSAL);
  });

  test("is moved to its new place if the order is known", () => {
    const dates = (...times) => treeSet(times.map((time) => new Date(time)));
    expect(warningsOf(dates(1, 2), ([first]) => first.setTime(3), dates(2, 3))).toEqual([]);
  });

  test("may refer back to the owner of its collection, which can be changed with a warning", () => {
    const family = (name) => {
      const parent = grant(name);
      parent.value.owner = treeSet([grant("A", parent), grant("B", parent)]);
      return parent;
    };
    expect(warningsOf(family("old"), (it) => Object.assign(it, { role: "new" }), family("new"))).toEqual([
      "unknown-order owner",
    ]);
  });
});

test("many keys that refer back to their owner and become alike take linear time", () => {
  const owner = grant("owner");
  owner.value.owner = new Set(Array.from({ length: 5000 }, (_, index) => grant(`role ${index}`, owner)));
  const codes = [];
  const change = (it) => {
    for (const each of it.owner) each.role = "same";
  };
  edit(serialize(owner), change, { onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(["equal-keys"]);
});
