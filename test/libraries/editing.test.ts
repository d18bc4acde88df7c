import { beforeAll, describe, expect, test } from "vitest";
import { asMap, deserialize, edit, parse, serialize, serializeLike } from "../../src/index.js";
import { libraries } from "../../src/libraries/index.js";
import { ObjectNode } from "../../src/protocol/graph/graph.js";
import { described, normalized, sampleStreams } from "../support/libraries.js";
import { hasLibraries, readInJava } from "../support/library-jars.js";

const options = { classes: libraries };
const sample = (library, name) => sampleStreams(library).get(name);
const read = (library, name) => deserialize(sample(library, name), options).get("it");

/** The stream after `change`, which gets the sample and may return something to put in its place. */
function changed(library, name, change) {
  const apply = (map) => {
    const result = change(map.get("it"));
    if (result !== undefined) map.set("it", result);
  };
  return edit(sample(library, name), apply, options);
}

const set = (key, value) => (map) => void map.set(key, value);
const assign = (fields) => (object) => void Object.assign(object, fields);
const to = (value) => () => value;

/** A sample, a change, and what the library must then hold: `[tag, …]` as Described.java has it, or else as we read it. */
const CHANGES = [
  ["guava", "ImmutableMap", set("k9", 9)],
  ["guava", "ImmutableSortedSet reversed", (members) => void members.add("b"), ["set", true, ["c", "b", "a"]]],
  ["guava", "ImmutableMap nested", (map) => void Object.assign([...map.get("sets")[0]][0], { content: 5 })],
  ["guava", "ArrayListMultimap", (map) => void map.get("odd").push(5)],
  [
    "guava",
    "ImmutableListMultimap",
    (map) => void map.get("even").pop(),
    ["map", true, [["odd", ["list", true, [1, 3]]]]],
  ],
  ["guava", "ImmutableMultiset", (bag) => void bag.push(1), ["list", true, [1, 1, 1, 2, 2, 2, 3]]],
  ["guava", "ImmutableTable", (table) => void table.get("even").set(2, 7)],
  ["guava", "HashBasedTable", set("new", new Map([[1, 2]]))],
  ["guava", "Optional", to("other"), "other"],
  ["guava", "Optional", to(null), null],
  ["guava", "Optional absent", to("now"), "now"],
  ["guava", "unmodifiable wrapper", (list) => void list.push("c")],
  ["vavr", "None", to(5), 5],
  ["vavr", "Some", to(null), null],
  ["spring", "LinkedCaseInsensitiveMap", set("Content-Type", 7)],
  ["spring", "HttpHeaders", set("X-Trace", ["abc"])],
  ["spring", "HttpHeaders", (headers) => void headers.delete("Host")],
  ["spring", "MessageHeaders", set("priority", 6)],
  ["quartz", "JobDataMap", set("k1", 7)],
  ["quartz", "CronTrigger", (trigger) => void trigger.jobDataMap.set("retries", 4)],
  ["shiro", "SimpleSession", (session) => void session.attributes.set("visits", 13)],
  ["shiro", "SimpleSession", assign({ host: "é", timeout: 5n, expired: true, stopTimestamp: new Date(5) })],
  ["shiro", "SimpleSession", assign({ id: null, host: null, timeout: 0n, attributes: null })],
  ["shiro", "SimpleSession empty", assign({ id: "new", host: "h", attributes: new Map([["a", 1]]) })],
  ["shiro", "SimpleSession subclass", (session) => void Object.assign(session["@value"], { host: "h" })],
  ["shiro", "SimplePrincipalCollection", assign({ realmPrincipals: new Map([["other", new Set(["bob"])]]) })],
  ["hibernate", "PersistentBag", (bag) => void bag.push(4)],
  ["hibernate", "PersistentBag cyclic", (order) => void order.content.push({ name: "second", content: order })],
  ["joda", "DateTime", to("2024-07-01T10:00:00Z"), ["text", "2024-07-01T12:00:00.000+02:00"]],
  ["joda", "DateTime", to(new Date(0)), ["text", "1970-01-01T01:00:00.000+01:00"]],
  ["joda", "DateTime", () => read("joda", "DateTime at an offset"), ["text", "2023-11-14T18:43:20.123-03:30"]],
  ["joda", "Instant", to("-0001-01-01T00:00:00.5+01:00"), ["text", "-0002-12-31T23:00:00.500Z"]],
  ["joda", "LocalDate", to("2000-02-29"), ["text", "2000-02-29"]],
  ["joda", "LocalTime", to("23:59"), ["text", "23:59:00.000"]],
  ["joda", "LocalDateTime", to("1969-12-31T23:59:59.999"), ["text", "1969-12-31T23:59:59.999"]],
  ["joda", "Duration", to("PT-0.25S"), ["text", "PT-0.250S"]],
  ["joda", "Period", to("P-1Y2WT3M4.5S"), ["text", "P-1Y2WT3M4.500S"]],
  ["joda", "Days", to("P14D"), ["text", "P14D"]],
  [
    "joda",
    "MutableInterval",
    to("2024-01-01T00:00Z/2024-01-02T00:00Z"),
    ["text", "2024-01-01T00:00:00.000Z/2024-01-02T00:00:00.000Z"],
  ],
  ["joda", "nested", (box) => void box.content.splice(0, 1, "2025-01-01")],
  ["clojure", "array-map", set(":name", "Bob")],
  ["clojure", "hash-map large", set("k77", 1)],
  ["clojure", "sorted-map large", set("k7", 1)],
  ["clojure", "vector large", (list) => void list.fill(7, 1000, 1090)],
  ["vavr", "HashMap large", set("k77", 1)],
  ["vavr", "TreeMap", set("k1", 3)],
  ["scala-2.11", "immutable.Vector updated", (list) => void list.splice(41, 1, "again")],
  ["clojure", "keyword", to(":other/id"), ":other/id"],
  ["clojure", "hash-map cyclic", assign({ name: "changed" })],
  ["scala-2.11", "Tuple2 specialised", (pair) => void pair.splice(1, 1, 6)],
  ["scala-2.11", "BigDecimal", to("1.10"), ["text", "1.10"]],
  ["scala-2.13", "BigInt", to(7n), ["long", "7"]],
  ["scala-2.13", "BigInt small", to(2n ** 70n), ["long", "1180591620717411303424"]],
  ["scala-2.13", "mutable.LinkedHashMap", set("k2", 7)],
  ["kotlin", "emptyList", (list) => void list.push("first")],
  ["groovy", "GString", to("plain"), "plain"],
  ["groovy-5", "GString that was printed", to("plain"), "plain"],
  ["log4j", "1 event", assign({ ndc: "other" })],
  ["jackson", "nested", (box) => void Object.assign(box.content, { id: [2n ** 70n, "é"] })],
  ["jackson", "array one", (array) => void array.push({ a: null })],
];

describe.skipIf(!hasLibraries)("the library reads back", () => {
  const results = [];

  beforeAll(() => {
    const streams = CHANGES.map(([library, name, change]) => ({ library, bytes: changed(library, name, change) }));
    results.push(...readInJava(streams));
  });

  test.each(CHANGES.map((each, index) => [...each.slice(0, 2), index]))(
    "a changed %s %s (%i)",
    (library, name, index) => {
      const stated = CHANGES[index].slice(3);
      const { bytes, java } = results[index];
      expect(java.error).toBeUndefined();
      const [[, found]] = normalized(java.value)[2];
      expect(described(deserialize(bytes, options).get("it"), found)).toEqual(found);
      expect(found).not.toEqual(described(read(library, name), found));
      if (stated.length > 0) expect(found).toEqual(stated[0]);
    },
  );
});

test("a value keeps its Java class inside a library's class", () => {
  const session = changed("shiro", "SimpleSession", (each) => void each.attributes.set("visits", 13));
  expect(deserialize(session, options).get("it").attributes.get("visits")).toBe(13n);
  const absent = changed("guava", "Optional", to(null));
  expect(asMap(parse(absent).contents[0]).get("it").className).toBe("com.google.common.base.Absent");
});

test("a change marks a Hibernate collection and a JobDataMap as dirty, so that it is saved", () => {
  const isDirty = (bytes) => deserialize(bytes).get("it").dirty;
  expect(isDirty(sample("hibernate", "PersistentSet"))).toBe(false);
  expect(isDirty(changed("hibernate", "PersistentSet", (members) => void members.add(4)))).toBe(true);
  expect(isDirty(sample("quartz", "JobDataMap"))).toBe(false);
  expect(isDirty(changed("quartz", "JobDataMap", set("k1", 7)))).toBe(true);
});

test("a linked multimap keeps the order of its other entries", () => {
  const bytes = changed("guava", "LinkedListMultimap", (map) => void map.get("even").push(4));
  const [data] = Object.values(deserialize(bytes).get("it")["@data"]);
  expect(data.slice(1)).toEqual(["odd", 1, "even", 2, "odd", 3, "even", 4]);
});

test("adding to one empty immutable list leaves the others empty", () => {
  const empty = asMap(parse(sample("guava", "ImmutableList empty")).contents[0]).get("it");
  const bytes = edit(serialize([empty, empty]), (lists) => void lists[0].push("a"), options);
  expect(deserialize(bytes, options)).toEqual([["a"], []]);
});

test("replacing a value in a trie changes that place alone, also where nodes are shared", () => {
  const vector = asMap(parse(sample("clojure", "vector large")).contents[0]).node("it");
  const twin = new ObjectNode(vector.descriptorNode, [...vector.slots], vector.editor);
  const bytes = edit(serialize([vector, twin]), ([first]) => first.fill(first[0], 5, 6), options);
  const [first, second] = deserialize(bytes, options);
  expect([first.slice(4, 7), second.slice(4, 7)]).toEqual([
    [5, 1, 7],
    [5, 6, 7],
  ]);
});

test("serializeLike writes a copy with the library's classes", () => {
  const bytes = sample("guava", "ImmutableListMultimap");
  const copy = structuredClone(deserialize(bytes, options));
  copy.get("it").set("new", [7]);
  const written = serializeLike(bytes, copy, options);
  expect(deserialize(written, options)).toEqual(copy);
  expect(deserialize(written).get("it")).toHaveProperty(["@data", "com.google.common.collect.ImmutableListMultimap"]);
});

test.each([
  ["clojure", "hash-map", set("new", 1), "only its library can rebuild it"],
  ["scala-2.11", "immutable.Vector", (list) => void list.push(1), "only its library can rebuild it"],
  ["scala-2.11", "Some", to(null), "cannot change between holding a value and holding none"],
  ["guava", "ImmutableList", (list) => void list.push(null), "cannot hold null"],
  ["guava", "HashBiMap", set("other", 1), "two of its values would be equal"],
  ["guava", "ImmutableSortedSet", (members) => void members.add("text"), "java.lang.Integer"],
  ["guava", "Range", assign({ upperEndpoint: 0 }), "only its library can rebuild it"],
  ["spring", "HttpHeaders", set("host", ["other"]), "differ only in case"],
  ["spring", "HttpHeaders", set("X-Trace", "abc"), "must be an array"],
  ["hibernate", "PersistentBag never loaded", assign({ initialized: true }), "only its library can rebuild it"],
  ["hibernate", "PersistentBag never loaded", to([1]), "expected"],
  ["shiro", "SimpleSession", assign({ timeout: "soon" }), "it.timeout"],
  ["shiro", "SimpleSession", assign({ host: 5 }), "it.host"],
  ["shiro", "SimpleSession", assign({ hots: "a" }), "hots"],
  ["joda", "LocalDate", to("2023-02-29"), 'text such as "2024-02-29"'],
  ["joda", "DateTime", to("2024-01-01T10:00"), "text such as"],
  ["joda", "Instant", to("2024-01-01T10:00:00.0001Z"), "text such as"],
  ["joda", "Days", to("P1M"), "a period without months"],
  ["joda", "Interval", to("2024-02-01T00:00Z/2024-01-01T00:00Z"), "text such as"],
  ["fastutil", "ByteArrayList", (list) => void list.push(200), "a byte (-128 to 127)"],
  ["jackson", "nested", (box) => void Object.assign(box.content, { id: Number.NaN }), "JSON"],
])("a change that %s's %s cannot take is refused", (library, name, change, message) => {
  expect(() => changed(library, name, change)).toThrow(message);
});
