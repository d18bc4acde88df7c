import { describe, expect, test } from "vitest";
import { deserializeAll, ObjectOutputStream, select, serialize, sizeReport, typed } from "../../../src/index.js";
import { stepsOf } from "../../../src/inspect/size/paths/path-steps.js";
import { javaser } from "../../support/command.js";
import { Link } from "../../support/definitions.js";
import { randomness } from "../../support/documents.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";
import { page } from "../../support/size.js";
import { rounds } from "../../support/tools.js";

const pathsOf = (value, options = undefined) => sizeReport(serialize(value), options).paths;
const names = (paths) => paths.map(({ path }) => path);
const nest = (depth, inner, wrap) =>
  Array.from({ length: depth }).reduce((value, _, level) => wrap(value, level), inner);
const HEAVY = "x".repeat(5000);
const HAVE_A_KEY_TWICE = ["Properties-defaults", "identity-keys"];

describe("a path", () => {
  test("leads to as many values in `select` as it counts, through every JDK class", () => {
    let checked = 0;
    for (const name of fixtureNames.filter((each) => !/abort/.test(each))) {
      const bytes = fixture(name);
      const isOneObject = deserializeAll(bytes).length === 1;
      for (const { path, count } of sizeReport(bytes).paths) {
        const matches = [...select(bytes, path)].length;
        // `select` also goes through references, and meets a shared object again.
        expect(matches, `${name}: ${path}`).toBeGreaterThanOrEqual(
          isOneObject && !HAVE_A_KEY_TWICE.includes(name) ? count : 1,
        );
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(200);
  });

  test.each([
    ["java.util.Vector", ["a", "b"], ["[*]"]],
    ["java.util.TreeSet", ["a", "b"], ["[*]"]],
    ["java.util.concurrent.ConcurrentSkipListSet", ["a", "b"], ["[*]"]],
    ["java.util.Collections$UnmodifiableList", ["a", "b"], ["[*]"]],
    ["java.util.concurrent.ConcurrentHashMap", { key: "long value" }, ["key", "[key#*]"]],
    ["java.util.Map.of", { "a.b": "long value" }, ['["a.b"]', "[key#*]"]],
    ["java.util.HashMap", new Map([[1, HEAVY]]), ["[*]", "[key#*]"]],
    ["java.math.BigDecimal", "1.5", []],
  ])("does not name the insides of a %s", (type, value, expected) => {
    expect(names(pathsOf(typed(type, value)))).toEqual(expected);
  });

  test("through the fields of a library's class works with `get`", () => {
    const paths = names(sizeReport(fixture("libraries/guava")).paths);
    const path = paths.find((each) => /\.elements\[\*\]|@data/.test(each));
    expect(javaser(["get", path], fixture("libraries/guava")), path).toMatchObject({ status: 0, err: "" });
  });

  test("that the first object lacks starts with [@*]", () => {
    const out = new ObjectOutputStream();
    for (const item of [{ both: "a" }, { both: "b", later: HEAVY }]) out.writeObject(item);
    expect(names(sizeReport(out.toByteArray()).paths)).toEqual(["[@*].later", "[key#*]", "both"]);
  });
});

describe("the weight is followed", () => {
  test("through a deep tree, whose steps are folded", () => {
    const { total, paths } = sizeReport(page(6, 60));
    expect(names(paths).slice(0, 5)).toEqual([
      "children",
      "children[*]",
      "..behaviors",
      "..behaviors[*]",
      "..behaviors[*].script",
    ]);
    expect(paths[2].count).toBe(13);
    expect(paths[2].bytes / total).toBeGreaterThan(0.9);
    expect(javaser(["size"], page(6, 60)).out).toMatch(/\n\.\.behaviors +13 /);
  });

  test("through a shallow tree step by step", () => {
    expect(names(sizeReport(page(2, 60)).paths)).toContain("children[*].children[*].behaviors");
  });

  test("along a chain of any length, from where it starts", () => {
    const chain = nest(20_000, null, (next) => typed(Link, { number: 1, next, value: new Uint8Array(100) }));
    expect(pathsOf({ chain }).slice(0, 3)).toMatchObject([
      { path: "chain" },
      { path: "chain.next" },
      // Each array has a type code, a class and a length, and the first has its class described.
      { path: "chain..value", count: 20_000, bytes: 20_000 * 110 + 13 },
    ]);
  });

  test("down a long way on which no step repeats, and the table prints that path whole", () => {
    const value = nest(30, HEAVY, (inner, level) => ({ [`level${29 - level}`]: inner }));
    const path = Array.from({ length: 30 }, (_, level) => `level${level}`).join(".");
    expect(pathsOf(value)).toContainEqual({ path, count: 1, bytes: 5003 });
    expect(javaser(["size"], serialize(value)).out).toContain(`\n${path}\n`);
  });

  test("from the field where it branches off, which the table keeps", () => {
    const others = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`other${index}`, "x".repeat(200)]));
    const { out } = javaser(["size"], serialize({ ...others, format: { a: { b: { c: { d: HEAVY } } } } }));
    expect(out).toMatch(/\npath, .*\nformat .*\nformat\.a\.b\.c\.d .*\nother0 /);
  });

  test("through a tree that branches in more ways than there is room for", () => {
    const { below } = randomness(1);
    const nodes = [new Map([["text", "the root"]])];
    while (nodes.length < 50_000) {
      const [parent, key] = [nodes[below(nodes.length)], `branch${below(12)}`];
      if (!parent.has(key)) parent.set(key, nodes[nodes.push(new Map([["text", `${nodes.length}`.padEnd(30)]])) - 1]);
    }
    expect(pathsOf(nodes[0])).toContainEqual({ path: "..text", count: 50_000, bytes: 49_999 * 33 + 11 });
  });

  test.each([
    ["maps with new keys", (inner, level) => ({ [`k${level}`]: inner })],
    ["lists in lists", (inner) => [inner]],
  ])("to the bottom of thousands of %s", (_, wrap) => {
    const paths = pathsOf(nest(3000, { "the end": HEAVY.repeat(100) }, wrap));
    expect(paths).toContainEqual({
      path: expect.stringMatching(/^.{0,250}\["the end"\]$/),
      count: 1,
      bytes: 500_009,
    });
  });
});

/** What a path leads to in maps and lists, as the manual defines its steps. */
function valuesAt(root, path) {
  const inside = (value) => (typeof value === "string" ? [] : Array.from(value.entries()));
  const below = (value, name) => inside(value).flatMap(([key, child]) => (key === name ? [child] : below(child, name)));
  const follow = (value, step) => {
    if (step.startsWith("..")) return below(value, step.slice(2));
    if (step === "[key#*]") return value instanceof Map ? [...value.keys()] : [];
    if (step === "[*]") return Array.isArray(value) ? value : [];
    return value instanceof Map && value.has(step.slice(1)) ? [value.get(step.slice(1))] : [];
  };
  return stepsOf(path).reduce((values, step) => values.flatMap((value) => follow(value, step)), [root]);
}

test("in random recursive structures, each path has the values and the bytes that it says", () => {
  let folded = 0;
  for (let seed = 1; seed <= rounds(300); seed++) {
    const { below: pick } = randomness(seed);
    let texts = 0;
    let room = 150;
    const keys = [..."abcdef".slice(0, 1 + pick(6))];
    const text = () => `${texts++} `.padEnd(20 + pick(200), "x");
    const make = (depth) => {
      if (room-- <= 0 || depth > 40 || (depth > 3 && pick(4) === 0)) return pick(3) ? text() : [text()];
      if (pick(4) === 0) return Array.from({ length: 1 + pick(2) }, () => make(depth + 1));
      const entries = Array.from({ length: 1 + pick(2) }, () => [keys[pick(keys.length)], make(depth + 1)]);
      return new Map([...entries, [`leaf${pick(3)}`, pick(2) ? text() : new Map([["leaf0", text()]])]]);
    };
    const root = make(0);
    for (const { path, count, bytes, atLeast } of pathsOf(root)) {
      const values = valuesAt(root, path);
      expect([count, atLeast], `seed ${seed}: ${path}`).toEqual([values.length, undefined]);
      if (values.every((value) => typeof value === "string") && !path.endsWith("[key#*]"))
        expect(bytes, `seed ${seed}: ${path}`).toBe(values.reduce((sum, value) => sum + 3 + value.length, 0));
      if (path.includes("..")) folded++;
    }
  }
  expect(folded).toBeGreaterThan(rounds(300));
});

describe("a stream in a byte[]", () => {
  const inner = serialize({ user: "a repeated name", cart: Array.from({ length: 100 }, (_, index) => index) });
  const outer = serialize({ name: "a repeated name", state: inner, after: "a repeated name" });

  test("is payload, unless `nested` has its parts counted", () => {
    const [alone, closed, open] = [sizeReport(inner), sizeReport(outer), sizeReport(outer, { nested: true })];
    expect(open.total).toBe(outer.length);
    for (const [kind, bytes] of Object.entries(open.kinds))
      expect(bytes, kind).toBe(closed.kinds[kind] + alone.kinds[kind] - (kind === "payload" ? inner.length : 0));
    expect(names(closed.paths)).not.toContain("state.cart");
    expect(open.paths).toContainEqual({ ...alone.paths[0], path: "state.cart" });
    expect(open.classes[0]).toEqual(alone.classes[0]);
    // Two streams can share neither strings nor descriptors.
    expect(open.advice.map(({ kind }) => kind)).toEqual(["boxed-numbers", "data-output"]);
    expect(javaser(["size"], outer).out).toContain("Add --nested");
    expect(javaser(["size"], inner).out + javaser(["size", "--nested"], outer).out).not.toContain("--nested");
    expect(JSON.parse(javaser(["size", "--nested", "--json"], outer).out).paths).toEqual(open.paths);
  });

  test("adds up for every sample, at any depth", () => {
    for (const name of fixtureNames) {
      const bytes = serialize([serialize({ twice: fixture(name) }), fixture(name)]);
      const { total, kinds, classes, proxies } = sizeReport(bytes, { nested: true });
      const described = [...classes, ...proxies].reduce((sum, row) => sum + row.descriptorBytes, 0);
      expect([total, described, Math.min(...Object.values(kinds)) >= 0], name).toEqual([
        bytes.length,
        kinds.descriptors,
        true,
      ]);
    }
    const deep = nest(2000, inner, (bytes) => serialize(bytes));
    expect(sizeReport(deep, { nested: true }).total).toBe(deep.length);
  });

  test("that is damaged stays payload, with a note", () => {
    const bytes = serialize({ state: inner.subarray(0, 300) });
    expect(javaser(["size", "--nested"], bytes)).toMatchObject({
      status: 0,
      out: javaser(["size"], bytes).out.replace(/\n.*Add --nested.*\n$/, ""),
      err: expect.stringContaining("A nested stream cannot be read, and counts as payload"),
    });
  });
});
