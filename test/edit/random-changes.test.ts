import { beforeAll, describe, expect, test } from "vitest";
import { deserialize, edit, serializeLike, typed } from "../../src/index.js";
import { jsonLines } from "../support/expected.js";
import { jdk, runJava } from "../support/jdk.js";

const SEED = process.env.SEED ?? 14;
const GRAPHS = process.env.GRAPHS ?? 400;
const LONGS = ["bigint", "Long", "string", "number"];

/** A long is a key in whatever form the option `longs` gives it, and `structuredClone` leaves of a `Long` its halves. */
const keyIn = (keys, key) => (key?.long ? [...keys.keys()].find((each) => Number(each.low ?? each) === key.long) : key);

const child = (holder, step) => (holder instanceof Map ? holder.get(keyIn(holder, step)) : holder[step]);

function toValue(script, root) {
  if (script === null || typeof script !== "object") return script;
  if (script.object)
    return Object.fromEntries(Object.entries(script.object).map(([name, each]) => [name, toValue(each, root)]));
  if (script.typed) return typed(...script.typed);
  return script.list ?? (script.at ? script.at.reduce(child, root) : new Date(script.date));
}

function apply(root, [path, [operation, first, second]]) {
  const holder = path.slice(0, -1).reduce(child, root);
  const outer = path.reduce(child, root);
  const target = outer["@value"] ?? outer;
  const set = (value) =>
    holder instanceof Map ? holder.set(keyIn(holder, path.at(-1)), value) : Reflect.set(holder, path.at(-1), value);
  const operations = {
    set: () => set(toValue(first, root)),
    extend: () => set([...target, first.extra]),
    assign: () => Object.assign(target, first),
    delete: () => target.delete(keyIn(target, first)),
    add: () => target.add(first),
    put: () => target.set(first, toValue(second, root)),
    reverse: () => target.reverse(),
    filter: () => target.splice(first, 1),
    insert: () => target.splice(first, 0, toValue(second, root)),
  };
  operations[operation]();
}

function changed(root, changes) {
  for (const change of changes) apply(root, change);
  return root;
}

describe.skipIf(!jdk)("random changes to random graphs", () => {
  let cases = [];
  beforeAll(() => {
    cases = jsonLines(runJava("RandomBlobEdits", [SEED, GRAPHS]));
    expect(cases.flatMap(([, changes]) => changes).length).toBeGreaterThan(1000);
  });

  test.each([
    ["edit", (bytes, changes, options) => edit(bytes, (root) => changed(root, changes), options)],
    [
      "serializeLike",
      (bytes, changes, options) => serializeLike(bytes, changed(deserialize(bytes, options), changes), options),
    ],
    [
      "serializeLike after structuredClone",
      (bytes, changes, options) =>
        serializeLike(bytes, changed(structuredClone(deserialize(bytes, options)), changes), options),
    ],
  ])("made with %s, Java sees the classes and values that it gets by making them itself", (_, change) => {
    const streams = cases.map(([stream, changes], index) =>
      change(Buffer.from(stream, "base64"), changes, { longs: LONGS[index % LONGS.length] }),
    );
    const input = streams.map((bytes) => `${Buffer.from(bytes).toString("base64")}\n`).join("");
    const seen = jsonLines(runJava("RandomBlobEdits", [], { input }));
    for (const [index, [, changes, expected]] of cases.entries()) {
      expect(expected).toMatch(/^RandomBlobEdits\$Node\[/);
      expect(seen[index], JSON.stringify(changes)).toBe(expected);
    }
  });
});
