import { describe, expect, test } from "vitest";
import {
  asMap,
  classNameOf,
  defineClass,
  deserialize,
  deserializeAll,
  edit,
  encode,
  JavaserError,
  LimitExceededError,
  ObjectOutputStream,
  parse,
  serialize,
  typed,
} from "../../src/index.js";
import { guava, libraries, shiro, tomcat } from "../../src/libraries/index.js";
import { BlockNode } from "../../src/protocol/graph/graph.js";
import {
  described,
  libraryExpected,
  libraryFixture,
  libraryNames,
  normalized,
  sampleStreams,
} from "../support/libraries.js";

const options = { classes: libraries };
const sample = (library, name) => sampleStreams(library).get(name);
const read = (library, name, more = {}) => deserialize(sample(library, name), { ...options, ...more }).get("it");

/** A sample after a change to its node. */
function damaged(library, name, change) {
  const stream = parse(sample(library, name));
  change(asMap(stream.contents[0]).node("it"));
  return encode(stream);
}

describe("the option classes", () => {
  test("is needed: without it, a library's class is an ordinary object", () => {
    expect(deserialize(sample("guava", "ImmutableList")).get("it")).toEqual({ elements: [1, 2, 3] });
    expect(deserialize(sample("guava", "ImmutableList"), { classes: shiro }).get("it")).toEqual({
      elements: [1, 2, 3],
    });
  });

  test("takes libraries beside definitions, spread or not", () => {
    const fields = { name: "java.lang.String", content: "java.lang.Object" };
    const Box = defineClass({ name: "Box", serialVersionUID: 1, fields, readResolve: ({ name }) => name });
    const expected = new Map([["sets", [new Set(["inner"])]]]);
    for (const classes of [
      [...guava, Box],
      [guava, Box],
      [Box, libraries],
    ])
      expect(read("guava", "ImmutableMap nested", { classes })).toEqual(expected);
  });

  test("lets a definition take the place of a library's entry", () => {
    const name = "com.google.common.base.Present";
    const Present = defineClass({ name, serialVersionUID: 0, fields: { reference: "java.lang.Object" } });
    expect(read("guava", "Optional", { classes: [...libraries, Present] })).toEqual({ reference: "here" });
  });

  test("changes nothing for writing, and what only a library can write is refused", () => {
    expect(serialize(new Map([["a", [1]]]), options)).toEqual(serialize(new Map([["a", [1]]])));
    expect(() => serialize(read("joda", "LocalDate"), options)).toThrow("org.joda.time.LocalDate");
    expect(() => serialize(read("shiro", "SimpleSession"), options)).toThrow("SimpleSession");
  });
});

describe("an instance that does not fit is an ordinary object", () => {
  test.each([
    ["guava", "ImmutableMap", "keys", ["only one"]],
    ["clojure", "hash-map", "count", 4],
    ["clojure", "vector", "cnt", 40],
    ["fastutil", "IntArrayList", "size", 2],
    ["fastutil", "IntArrayList", "size", 2 ** 31 - 1],
    ["scala-2.11", "immutable.Vector", "endIndex", 2 ** 31 - 1],
    ["scala-2.11", "mutable.ArrayBuffer", "size0", -1],
    ["scala-2.13", "Range", "scala$collection$immutable$Range$$numRangeElements", 0],
    ["joda", "Period", "iValues", new Int32Array(2)],
    ["spring", "LinkedMultiValueMap", "targetMap", null],
  ])("%s's %s with another %s", (library, name, field, value) => {
    const bytes = damaged(library, name, (node) => node.set(field, value));
    const found = deserialize(bytes, options).get("it");
    expect(classNameOf(found)).toBe(classNameOf(deserialize(bytes).get("it")));
    expect(Object.keys(found)).toEqual(Object.keys(deserialize(bytes).get("it")));
  });

  test("a class with a field that no known version has", () => {
    const name = "com.google.common.collect.ImmutableList$SerializedForm";
    const Newer = defineClass({ name, serialVersionUID: 0, fields: { elements: "java.lang.Object[]", from: "int" } });
    const fields = { elements: [1, 2], from: 1 };
    expect(deserialize(serialize(typed(Newer, fields)), options)).toEqual(fields);
  });

  test.each(["clojure", "clojure-1.12"])("a lazy sequence of %s whose rest is not realised", (library) => {
    const bytes = damaged(library, "lazy seq", (node) => node.node("s").node("_more").set("sv", "pending"));
    expect(deserialize(bytes, options).get("it").s._more.sv).toBe("pending");
  });

  test("a trie that contains itself", () => {
    const bytes = damaged("scala-2.11", "immutable.TreeSet", (node) =>
      node.node("tree").set("left", node.node("tree")),
    );
    expect(classNameOf(deserialize(bytes, options).get("it"))).toBe("scala.collection.immutable.TreeSet");
  });

  test("a value that the stream ends inside", () => {
    const bytes = sample("guava", "ArrayListMultimap");
    const partial = () => {
      try {
        deserialize(bytes.subarray(0, -10), options);
      } catch (error) {
        return error.partial;
      }
    };
    expect(classNameOf(partial().get("it"))).toBe("com.google.common.collect.ArrayListMultimap");
  });
});

test("counts that would fill the memory come under the limit on values", () => {
  const bag = damaged("guava", "ImmutableMultiset", (node) => node.node("counts").set(0, 2 ** 31 - 1));
  const range = damaged("scala-2.11", "Range", (node) => node.set("numRangeElements", 2 ** 31 - 1));
  for (const bytes of [bag, range]) expect(() => deserialize(bytes, options)).toThrow(LimitExceededError);
});

test("a changed byte gives a value or one of our errors", () => {
  let seed = 1;
  const random = (bound) => {
    seed = (seed * 48271) % 2147483647;
    return seed % bound;
  };
  for (const library of libraryNames) {
    const streams = [...sampleStreams(library).values()].filter(({ length }) => length < 2000);
    for (let round = 0; round < 100; round++) {
      const bytes = streams[random(streams.length)].slice();
      bytes[bytes.length - 1 - random(Math.min(bytes.length, 200))] = [0, 1, 0x70, 0xff, random(256)][random(5)];
      try {
        deserialize(bytes, { ...options, limits: { values: 100_000 } });
      } catch (error) {
        if (!(error instanceof JavaserError)) throw error;
      }
    }
  }
});

test("longs in primitive collections and in named fields follow the option longs", () => {
  expect(read("fastutil", "LongArrayList", { longs: "string" })[0]).toBe("-18014398509481984");
  expect(read("vavr", "Vector of longs", { longs: "number" }).slice(0, 2)).toEqual([0, 1]);
  expect(read("shiro", "SimpleSession", { longs: "number" }).timeout).toBe(1_800_000);
  for (const longs of ["number", "string", "Long"])
    expect(String(read("joda", "DateTime", { longs }))).toBe("2023-11-14T23:13:20.123+01:00");
});

test("a Joda value has its parts, and one with an instant gives a Date", () => {
  const dateTime = read("joda", "DateTime");
  expect([classNameOf(dateTime), dateTime.zone, dateTime.toDate()]).toEqual([
    "org.joda.time.DateTime",
    "Europe/Paris",
    new Date(1_700_000_000_123),
  ]);
  expect({ ...read("joda", "LocalDate") }).toEqual({ year: 2024, month: 2, day: 29 });
});

test("a view that is read while its collection is unfinished gets the whole content", () => {
  const stream = parse(sample("guava", "HashBiMap inverse"));
  const inverse = asMap(stream.contents[0]).node("it");
  const bimap = inverse.node("bimap");
  bimap.custom[0].items.splice(-1, 1, inverse);
  const found = deserialize(serialize(bimap), options);
  expect([...found.get("k2")]).toEqual([
    [1, "k1"],
    [found.get("k2"), "k2"],
  ]);
});

describe.each([
  ["collection.internal", { sessionFactoryUuid: "java.lang.String", allowLoadOutsideTransaction: "boolean" }, {}],
  [
    "collection.spi",
    { elementRemoved: "boolean", isTempSession: "boolean" },
    { providedCollection: "java.util.Collection" },
  ],
  ["collection.spi", {}, { collection: "java.util.Collection" }],
])("Hibernate's later package %s", (folder, inherited, own) => {
  const common = { initialized: "boolean", dirty: "boolean", role: "java.lang.String", key: "java.lang.Object" };
  const define = (name, more) => defineClass({ name: `org.hibernate.${folder}.${name}`, serialVersionUID: 1, ...more });
  const Base = define("AbstractPersistentCollection", { fields: { ...common, ...inherited } });
  const Bag = define("PersistentBag", { extends: Base, fields: { bag: "java.util.List", ...own } });
  const flags = { dirty: false, elementRemoved: false, isTempSession: false, allowLoadOutsideTransaction: false };
  const write = (bag) => {
    const all = { ...flags, initialized: bag !== null, role: "lines", key: 7, bag, collection: bag };
    const names = Object.keys({ ...common, ...inherited, bag, ...own });
    return serialize(typed(Bag, Object.fromEntries(names.map((name) => [name, all[name] ?? null]))));
  };

  test("reads and changes like the old one", () => {
    expect(
      deserialize(
        edit(write([1]), (bag) => bag.push(2), options),
        options,
      ),
    ).toEqual([1, 2]);
    expect(deserialize(write(null), options)).toEqual({ initialized: false, role: "lines", key: 7 });
  });
});

describe("Tomcat's sessions", () => {
  const bytes = libraryFixture("SESSIONS");
  const items = (...values) => {
    const out = new ObjectOutputStream();
    for (const value of values) out.writeObject(value);
    return out.toByteArray();
  };
  const head = [1n, 2n, 1800, false, true, 3n, "A1"];

  test.each(["bigint", "number", "string", "Long"])("read as Tomcat says, with longs as %s", (longs) => {
    const sessions = deserializeAll(bytes, { ...options, longs });
    const expected = normalized(libraryExpected("SESSIONS"));
    sessions[1].attributes.set("visits", BigInt(String(sessions[1].attributes.get("visits"))));
    expect(described(sessions, expected)).toEqual(expected);
    expect(classNameOf(sessions[0])).toBe("org.apache.catalina.session.StandardSession");
  });

  test("read without a count and without authentication, as an older store has one", () => {
    const [session, ...more] = deserializeAll(items(...head, 1, "a", 5), { classes: tomcat });
    expect([session.id, session.attributes, more]).toEqual(["A1", new Map([["a", 5]]), []]);
  });

  test.each([
    ["a wrong count", [2, ...head, 0]],
    ["an item too many", [1, ...head, 0, "more"]],
    ["an attribute too few", [1, ...head, 2, "a", 5]],
    ["other items", [1, 2n, "three"]],
  ])("stay loose items with %s", (_, values) => {
    expect(deserializeAll(items(...values), options)).toEqual(values);
  });
});

describe("a JsonNode", () => {
  const node = (text) =>
    damaged("jackson", "text", (each) => {
      const json = Buffer.from(text, "latin1");
      const data = Buffer.concat([new Uint8Array(4), json]);
      data.writeInt32BE(json.length);
      each.custom[0].items = [new BlockNode(data, false)];
    });
  const readJson = (text) => deserialize(node(text), options).get("it");

  test("keeps every digit of its numbers, and leaves digits in strings alone", () => {
    const [text, large, tiny, plain] = readJson('["\\"9007199254740993", -9007199254740993, 1e-400, 1.50e300]');
    expect([text, large, String(tiny), plain]).toEqual(['"9007199254740993', -9007199254740993n, "1E-400", 1.5e300]);
  });

  test.each(["{", "[01]", '"\xff"', "1e99999999999", ""])("stays an ordinary object if it holds %j", (text) => {
    expect(classNameOf(readJson(text))).toBe("com.fasterxml.jackson.databind.node.NodeSerialization");
  });
});
