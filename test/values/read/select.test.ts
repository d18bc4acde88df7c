import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { classNameOf, defineClass, deserialize, JavaserError, select, serialize, typed } from "../../../src/index.js";
import { libraries } from "../../../src/libraries/index.js";
import { childrenOf, placesAt } from "../../../src/values/model/places.js";
import { formatPath } from "../../../src/values/path.js";
import { mutate } from "../../fuzz/targets.js";
import { fromBase64, thrown } from "../../support/bytes.js";
import { jsonLines } from "../../support/expected.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";
import { jdk, runJava } from "../../support/jdk.js";
import { rounds } from "../../support/tools.js";

/** The first `most` paths into a value, nearest first, and for each also the one with `*` as its last step. */
function pathsIn(root, most) {
  const found = [[[], root]];
  for (const [steps, value] of found) {
    if (found.length >= most) break;
    const children = ArrayBuffer.isView(value) ? [] : childrenOf(value);
    for (const [step, child] of [...children.slice(0, 6), ...children.slice(6).slice(-2)])
      found.push([[...steps, step], child]);
  }
  const every = { kind: "every" };
  return found.flatMap(([steps]) => [steps, [...steps, every], [every, ...steps.slice(1)]]);
}

/** Deep equality passes over private fields, which hold the class and the content of dates and decimals. */
const outline = (values) => values.map((value) => [classNameOf(value), inspect(value, { depth: 3 })]).join();

function expectLikeDeserialize(bytes, most, options = {}) {
  let root = null;
  try {
    root = deserialize(bytes, options);
  } catch (error) {
    expect(error).toBeInstanceOf(JavaserError);
    expect(thrown(() => [...select(bytes, ".", options)]).name).toBe(error.name);
    return;
  }
  for (const steps of pathsIn(root, most)) {
    const expected = Array.from(placesAt(root, steps), ({ value }) => value);
    const found = [...select(bytes, formatPath(steps), options)];
    if (outline(found) === outline(expected) && isDeepStrictEqual(found, expected)) continue;
    throw new Error(
      `${formatPath(steps)} gives ${inspect(found)}, not ${inspect(expected)}, in ${Buffer.from(bytes).toString("base64").slice(0, 9000)}`,
    );
  }
}

const small = fixtureNames.filter((name) => fixture(name).length < 20_000);

describe("select gives what the path leads to in the result of deserialize", () => {
  test.each(small)("in %s", (name) => expectLikeDeserialize(fixture(name), 30));

  test.skipIf(!jdk)("in 300 random graphs", () => {
    for (const [text] of jsonLines(runJava("RandomGraphs", [process.env.SEED ?? 5, 300])))
      expectLikeDeserialize(fromBase64(text), 12);
  });

  test("in damaged streams, where it also fails alike", () => {
    const streams = small.map(fixture).filter((bytes) => bytes.length < 3000);
    const property = fc.property(fc.noBias(fc.noShrink(fc.infiniteStream(fc.nat()))), (numbers) => {
      const below = (bound) => numbers.next().value % bound;
      expectLikeDeserialize(mutate(streams[below(streams.length)], streams[below(streams.length)], below), 5);
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: rounds(1500) });
  });

  test.skipIf(!existsSync(process.env.CORPUS ?? ""))("in the corpus, with and without libraries", () => {
    const files = readdirSync(process.env.CORPUS, { recursive: true, withFileTypes: true }).filter((each) =>
      each.isFile(),
    );
    for (const [index, { parentPath, name }] of files.entries()) {
      const bytes = readFileSync(join(parentPath, name));
      if (bytes[0] === 0xac && bytes.length < 5000)
        expectLikeDeserialize(bytes, 8, index % 2 ? { classes: libraries } : {});
    }
  });
});

describe("what select builds", () => {
  const built = [];
  const Item = defineClass({
    name: "Item",
    serialVersionUID: 1n,
    fields: { id: "int", other: "java.lang.Object" },
    readResolve: (self) => void built.push(self.id),
  });
  const item = (id, other = null) => typed(Item, { id, other });
  const idsBuilt = (value, path) => {
    built.length = 0;
    Array.from(select(serialize(value), path, { classes: [Item] }));
    return [...built];
  };

  test("only the match, and what it refers to", () => {
    const shared = item(1);
    expect(idsBuilt({ list: [shared, item(2), item(3, shared), item(4)], rest: item(5) }, "list[2]")).toEqual([1, 3]);
  });

  test("also through wrappers, arrays and keys that are no strings", () => {
    const inner = new Map([[7n, typed("java.lang.Object[]", [item(1), item(2)])]]);
    expect(idsBuilt(typed("java.util.Vector", [item(0), inner]), "[1][7][1]")).toEqual([2]);
  });

  test("one match at a time", () => {
    built.length = 0;
    const matches = select(serialize([item(1), item(2)]), "[*]", { classes: [Item] });
    expect([matches.next().value.id, built]).toEqual([1, [1]]);
  });

  test("a shared object once, for all matches", () => {
    const shared = [1];
    const [first, second] = select(serialize([{ shared }, { shared }]), "[*].shared");
    expect(first).toEqual([1]);
    expect(second).toBe(first);
  });

  test("a cycle through the match's parent", () => {
    const parent = [[], "x"];
    parent[0].push(parent);
    const [child] = select(serialize(parent), "[0]");
    expect(child[0][0]).toBe(child);
    expect(child[0][1]).toBe("x");
  });

  test("a long chain of references, without recursion", () => {
    const links = [[]];
    for (let index = 1; index < 50_000; index++) links.push([links[index - 1]]);
    let depth = 0;
    for (let [link] = select(serialize(links), "[49999]"); link.length > 0; link = link[0]) depth++;
    expect(depth).toBe(49_999);
  });
});

test("two selections can run side by side", () => {
  const [one, other] = [select(serialize([["a"], ["b"]]), "[*]"), select(serialize([[1], [2]]), "[*]")];
  expect([one, other, one, other].map((each) => each.next().value)).toEqual([["a"], [1], ["b"], [2]]);
});

test("a malformed path is refused at once", () => expect(() => select(serialize(1), "[")).toThrow("path"));

test("the filter and the warnings apply to what is passed over", () => {
  const bytes = serialize(["a", new Date(0)]);
  expect(() => [...select(bytes, "[0]", { filter: "!java.util.Date" })]).toThrow("refused by the filter");
  for (const name of small) {
    const [expected, found] = [[], []];
    try {
      deserialize(fixture(name), { onWarning: (warning) => expected.push(warning) });
    } catch {
      continue;
    }
    Array.from(select(fixture(name), "[*]", { onWarning: (warning) => found.push(warning) }));
    expect(found, name).toEqual(expected);
  }
});
