import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { defineClass, deserialize, deserializeAll, serialize, typed } from "../../src/index.js";
import { PartKind } from "../../src/inspect/anatomy.js";
import { libraries } from "../../src/libraries/index.js";
import { placesAt } from "../../src/values/model/places.js";
import { formatPath, parsePath } from "../../src/values/path.js";
import { Model } from "../../src/viewer/model.js";
import { rowAt } from "../../src/viewer/row.js";
import { changeOf } from "../../src/viewer/value-change.js";
import { ValueTree } from "../../src/viewer/value-rows.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { root } from "../support/tools.js";

const options = { classes: libraries };
const treeOf = (bytes) => new ValueTree(new Model(bytes, options), options);
const rowOf = (tree, path) => [...tree.searched()].find((row) => !row.isEntry && formatPath(row.steps()) === path);
const textOf = (pieces) => pieces.map(([text]) => text).join("");
const hexOf = (tree, { selection: { start, end } }) =>
  Buffer.from(tree.model.bytes.subarray(start, end)).toString("hex");
const libraryFixtures = readdirSync(join(root, "fixtures/libraries"))
  .filter((name) => name.endsWith(".ser"))
  .map((name) => `libraries/${name.slice(0, -4)}`);

describe("a value's bytes", () => {
  test.each([...fixtureNames, ...libraryFixtures])("lead back to it, and a string's spell it, in %s", (name) => {
    const tree = treeOf(fixture(name));
    const rows = [...tree.searched()].filter((row) => row.hasOwnBytes);
    // What a shared object holds is at the place where it was first written.
    const isInPlace = (row) => !row.parent || (!row.parent.isWrittenElsewhere && isInPlace(row.parent));
    for (const row of rows.filter(isInPlace)) {
      const path = formatPath(row.steps());
      const { part } = row.selection;
      if (typeof row.value === "string" && part.kind !== PartKind.Primitives)
        expect(tree.reading.valueOf(part), path).toBe(row.value);
      if (!row.isExpandable) expect(rowAt(tree.roots, row.selection).value, path).toBe(row.value);
    }
    expect(rows.length > 0).toBe(name !== "empty");
  });

  test("are its own among equal keys and values", () => {
    const entries = [
      ["a", "b"],
      ["b", "a"],
      ["c", null],
      ["d", null],
    ];
    const tree = treeOf(serialize(typed("java.util.TreeMap", new Map(entries))));
    // The entries end the stream, and the second has references to "b" and "a". The comparator before them is null too.
    const [, before] = /^(.*)7400016174000162(71.{8}){2}7400016370740001647078$/.exec(hexOf(tree, tree.roots[0]));
    const first = 4 + before.length / 2;
    expect(["a", "b", "c", "d"].map((path) => rowOf(tree, path).selection.start - first)).toEqual([4, 13, 22, 27]);
  });

  test("are its own in a map that keeps its keys and its values in two arrays", () => {
    const keys = typed("java.lang.Object[]", ["a", "b"]);
    const GuavaMap = defineClass({
      name: "com.google.common.collect.ImmutableMap$SerializedForm",
      serialVersionUID: 0n,
      fields: { keys: "java.lang.Object", values: "java.lang.Object" },
    });
    const tree = treeOf(serialize(typed(GuavaMap, { keys, values: typed("java.lang.Object[]", ["b", "a"]) })));
    const { length } = tree.model.bytes;
    expect(["a", "b"].map((path) => rowOf(tree, path).selection.start)).toEqual([length - 10, length - 5]);
  });

  test("are those of a primitive field, of a run of blocks, and of the reference to a shared object", () => {
    const session = treeOf(fixture("session"));
    expect(hexOf(session, rowOf(session, "orders[0].number"))).toBe("000003e9");
    const customer = rowOf(session, "orders[0].customer");
    expect([hexOf(session, customer), textOf(customer.caption())]).toEqual([
      "71007e0008",
      "customer: com.acme.User ↑ same as user",
    ]);
    expect(customer.children()[1].selection).toEqual(rowOf(session, "user.name").selection);

    const custom = treeOf(fixture("custom-data"));
    expect(hexOf(custom, rowOf(custom, '["@data"].Shapes$Extra[0]'))).toMatch(/^7704.{8}$/);
  });

  test("of a key lead to its entry, and those of a reference in a cycle to that reference", () => {
    const list = [];
    list.push(new Map([["self", list]]));
    const tree = treeOf(serialize(list));
    const row = rowOf(tree, "[0].self");
    const { start, part } = row.selection;
    expect(rowAt(tree.roots, row.selection)).toBe(row);
    expect(rowAt(tree.roots, { part, start: start - 2, end: start - 1 })).toBe(row);
  });

  test("are those of the value around it if it has none", () => {
    const tree = treeOf(fixture("arrays"));
    const row = rowOf(tree, "[7][0]");
    expect([row.value, row.hasOwnBytes, row.selection]).toEqual([true, false, row.parent.selection]);
  });
});

test("the path of each string and int leads to it in what deserialize gives", () => {
  let count = 0;
  for (const name of [...fixtureNames, ...libraryFixtures].filter((each) => !/^aborted|^empty$/.test(each))) {
    const tree = treeOf(fixture(name));
    const first = tree.roots.find((row) => row.isTopLevel && row.selection.part === tree.objects[0]);
    const rows = [...tree.searched()].filter((row) => row.root === first && !row.nestedIn);
    const plain = rows.filter(({ value }) => typeof value === "string" || Number.isInteger(value));
    const value = first && deserialize(fixture(name), options);
    const found = plain.map((row) => [...placesAt(value, parsePath(formatPath(row.steps())))][0]?.value);
    expect(found, name).toEqual(plain.map((row) => row.value));
    count += plain.length;
  }
  expect(count).toBeGreaterThan(5000);
});

describe("a change", () => {
  const change = (bytes, find, text) => {
    const tree = treeOf(bytes);
    return changeOf([...tree.searched()].find(find), tree, options).apply({ text, json: false });
  };

  test("goes to the item that has the value, not to the first", () => {
    const bytes = Buffer.concat([serialize("one"), Buffer.from("770107", "hex"), serialize("two").subarray(4)]);
    const items = deserializeAll(change(bytes, (row) => row.value === "two", "three"));
    expect([items[0], [...items[1].bytes], items[2]]).toEqual(["one", [7], "three"]);
  });

  test("reaches the attributes of a Tomcat session, which are items of the stream", () => {
    const bytes = fixture("libraries/SESSIONS");
    const isAttribute = (row) => typeof row.value === "string" && row.steps()[0]?.text === "attributes";
    const steps = [...treeOf(bytes).searched()].find(isAttribute).steps();
    const sessions = deserializeAll(change(bytes, isAttribute, "changed"), options);
    expect(sessions.flatMap((session) => [...placesAt(session, steps)].map(({ value }) => value))).toContain("changed");
  });

  test("never goes to a count among a Tomcat session's items that is equal to the value", () => {
    const items = [1, 5n, 5n, 1, true, true, 5n, "id", 1, "visits", 1];
    const bytes = Buffer.concat([
      serialize(1),
      ...items.slice(1).flatMap((item) => [Buffer.of(0x79), serialize(item).subarray(4)]),
    ]);
    const changed = change(bytes, (row) => formatPath(row.steps()) === "attributes.visits", "2");
    expect(deserializeAll(changed)).toEqual(items.with(-1, 2));
    const tree = treeOf(bytes);
    expect(changeOf(rowOf(tree, "maxInactiveInterval"), tree, options)).toContain("no place of its own");
  });

  test("of a string that a text field would alter is typed as JSON", () => {
    const tree = treeOf(serialize(["a\r\nb", "a\nb", "\ud800"]));
    expect(tree.roots[0].children().map((row) => changeOf(row, tree, options).spelling)).toEqual([
      { text: '"a\\r\\nb"', json: true },
      { text: "a\nb", json: false },
      { text: '"\\ud800"', json: true },
    ]);
  });

  test("is refused, with the reason, in a damaged stream and in a nested one", () => {
    const reason = (bytes) => {
      const tree = treeOf(bytes);
      return changeOf(
        [...tree.searched()].find((row) => row.value === "Ada"),
        tree,
        options,
      );
    };
    expect(reason(fixture("user").subarray(0, -3))).toContain("damaged");
    expect(reason(serialize([fixture("user")]))).toContain("inside a byte[]");
  });
});
