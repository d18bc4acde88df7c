import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { asList, asMap, asSet, deserialize, encode, parse, serialize, toValue, typed } from "../../../src/index.js";
import { hex, thrown } from "../../support/bytes.js";
import { ada, Role, User } from "../../support/definitions.js";
import { assertMatches } from "../../support/expected.js";
import { fixture } from "../../support/fixtures.js";
import { jdk } from "../../support/jdk.js";
import { judge } from "../../support/judge.js";

function edited(input, edit) {
  const stream = parse(typeof input === "string" ? fixture(input) : input);
  edit(stream.contents[0]);
  return encode(stream);
}

describe("fields and elements", () => {
  test("an edit gives the bytes of the changed object", () => {
    const bytes = edited("user", (user) => {
      expect([user.keys(), user.get("id"), user.get("name"), toValue(user.get("role"))]).toEqual([
        ["id", "name", "role", "tags"],
        7n,
        "Ada",
        "ADMIN",
      ]);
      user.set("id", 8);
      user.set("name", "Bo");
      user.set("role", "GUEST");
      asList(user.get("tags")).push("y");
    });
    expect(hex(bytes)).toBe(hex(serialize(typed(User, { id: 8n, name: "Bo", role: "GUEST", tags: ["x", "y"] }))));
  });

  test.each([
    ["id", "8", "expected a bigint"],
    ["name", 8, "expected a java.lang.String"],
    ["role", 1, "expected a com.acme.Role"],
    ["role", typed(User, ada()), "expected a com.acme.Role"],
    ["tags", "x", "an Array"],
    ["tags", parse(fixture("HashMap")).contents[0], "expected a java.util.List"],
    ["age", 1, "Its fields are: id, name, role, tags"],
  ])("%s refuses case %#, and stays as it was", (key, value, message) => {
    expect(hex(edited("user", (user) => expect(() => user.set(key, value)).toThrow(message)))).toBe(
      hex(fixture("user")),
    );
  });

  test("the declared type decides the class, and a shadowed field is named with its class", () => {
    const bytes = edited("declared", (node) => {
      node.set("ratio", 3);
      node.node("base").set("Shapes$Base.x", 5);
      node.node("roles").set(1, typed(Role, "ADMIN"));
      expect(thrown(() => node.node("roles").set(1, 5)).path).toBe("[1]");
      expect(node.node("ratio").className).toBe("java.lang.Double");
    });
    expect(deserialize(bytes)).toMatchObject({
      ratio: 3,
      base: { x: 2, "Shapes$Base.x": 5 },
      roles: ["USER", "ADMIN"],
    });
  });

  test("primitive arrays change in place", () => {
    const values = deserialize(
      edited("arrays", (list) => {
        for (const [index, value] of [
          [0, -5],
          [2, "x"],
          [4, 9],
          [7, false],
        ])
          asList(list).get(index).set(0, value);
      }),
    );
    expect([values[0][0], values[2][0], values[4][0], values[7][0]]).toEqual([251, 120, 9n, false]);
  });

  test("a node prints as its class and fields, also in a cycle", () => {
    const printed = inspect(parse(fixture("links")).contents[0], { depth: null, breakLength: Infinity, compact: true });
    expect(printed).toMatch(/^<object Shapes\$Link> \{ number: 0, next: <object Shapes\$Link> \{ number: 1,/);
  });

  test("a node keeps its identity, also inside a new value", () => {
    const session = deserialize(
      edited("session", (node) => asMap(node).set("all", [{ owner: asMap(node).get("user") }])),
    );
    expect(session.get("all")[0].get("owner")).toBe(session.get("user"));
  });

  test("a new value uses the descriptors that the stream has", () => {
    expect(hex(edited(serialize([1n]), (list) => asList(list).splice(0, 0, 1000n)))).toBe(hex(serialize([1000n, 1n])));
  });
});

describe("keys", () => {
  test("are found by class and content first, and then by what they read as", () => {
    const map = asMap(parse(fixture("colliding-keys")).contents[0]);
    expect([1, typed("double", 1), "A", typed("char", "A"), -0, 2].map((key) => map.get(key))).toEqual([
      "int",
      "double",
      "string",
      "char",
      "minus",
      undefined,
    ]);
    expect(
      asSet(parse(serialize(new Set([typed(Role, "USER"), new Date(5)]))).contents[0])
        .add("USER")
        .add(new Date(5)).size,
    ).toBe(2);
  });

  test("a sorted collection refuses a key that it cannot place", () => {
    expect(() => edited("TreeSet", (set) => asSet(set).add(1))).toThrow("another class");
  });

  test("a key that the comparator takes for one that is there sets that one's value, as Java's put does", () => {
    expect([...deserialize(edited("TreeMap-caseless", (map) => asMap(map).set("A", 9)))]).toEqual([
      ["a", 9],
      ["C", 3],
    ]);
  });

  test("a view is refused for the wrong kind, and so is what the collection cannot hold", () => {
    expect(() => edited("HashMap", asList)).toThrow("expected a list");
    expect(() => edited("user", asMap)).toThrow("not a JDK collection");
    expect(() => edited("ConcurrentHashMap", (map) => asMap(map).set("a", null))).toThrow("no null");
    expect(() => edited("ArrayBlockingQueue", (queue) => asList(queue).push("d"))).toThrow("room for only 3");
  });
});

const LISTS =
  `ArrayList LinkedList Vector Stack ArrayDeque PriorityQueue CopyOnWriteArrayList ConcurrentLinkedQueue ConcurrentLinkedDeque
  LinkedBlockingQueue asList UnmodifiableRandomAccessList SynchronizedCollection CheckedQueue`.split(/\s+/);
const SETS =
  "HashSet LinkedHashSet TreeSet ConcurrentSkipListSet CopyOnWriteArraySet KeySetView SetFromMap UnmodifiableNavigableSet".split(
    " ",
  );
const MAPS =
  "HashMap LinkedHashMap TreeMap Hashtable ConcurrentHashMap ConcurrentSkipListMap SynchronizedSortedMap CheckedMap".split(
    " ",
  );

/** Each fixture with an edit, and the content after it. Each removes the first use of something that the rest needs. */
const EDITS = [
  ...LISTS.map((name) => [
    name,
    (node) => asList(node).splice(0, 1) && asList(node).push("d", "e"),
    ["b", "c", "d", "e"],
  ]),
  ...SETS.map((name) => [
    name,
    (node) => asSet(node).add("bb").add("c").add("0").delete("a"),
    new Set(["0", "b", "bb", "c"]),
  ]),
  ...MAPS.map((name) => [
    name,
    (node) => asMap(node).set("ab", 5n).set("0", 1).delete("a"),
    new Map(Object.entries({ 0: 1, ab: 5n, b: 2 })),
  ]),
  ["Vector", (node) => asList(node).push(...Array(20).fill(null)), ["a", "b", "c", ...Array(20).fill(null)]],
  ["ArrayBlockingQueue-wrapped", (node) => asList(node).push("c"), ["z", "a", "b", "c"]],
  ["TreeSet-reversed", (node) => asSet(node).add("bb"), new Set(["c", "bb", "b", "a"])],
  ["TreeMap-caseless", (node) => asMap(node).set("B", 2), new Map(Object.entries({ a: 1, B: 2, C: 3 }))],
  ["EnumSet", (node) => asSet(node).add("USER").delete("ADMIN"), new Set(["USER", "GUEST"])],
  ["EnumMap", (node) => asMap(node).set("ADMIN", 2).delete("USER"), new Map([["ADMIN", 2]])],
  ["IdentityHashMap", (node) => asMap(node).set("b", 2).delete("a"), new Map([["b", 2]])],
  ["Properties", (node) => asMap(node).set("a", "2"), new Map([["a", "2"]])],
  ["collection-subclass", (node) => asList(node).clear(), { size: "large", "@value": [] }],
  ["enums", (node) => asList(node).splice(0, 2), ["ADMIN", "GUEST", "ADMIN"]],
  ["session", (node) => asMap(node).delete("user"), new Map([...deserialize(fixture("session"))].slice(1))],
];

test.each(EDITS)("an edit of %s reads back with just that change", (name, edit, expected) => {
  expect(deserialize(edited(name, edit))).toEqual(expected);
});

test.skipIf(!jdk)("Java reads each edit with just that change, as the same class, and finds every key", () => {
  const before = judge(EDITS.map(([name]) => fixture(name)));
  for (const [index, verdict] of judge(EDITS.map(([name, edit]) => edited(name, edit))).entries()) {
    const [name, , expected] = EDITS[index];
    expect(verdict, name).toMatchObject({ class: before[index].class, sound: true });
    const [tag, id, , content] = verdict.value;
    // Java puts the keys of a hash table in an order of its own.
    const keys = tag === "set" ? content : tag === "map" && content.filter((_, place) => place % 2 === 0);
    const inJavaOrder =
      tag === "set"
        ? new Set(keys.filter((key) => expected.has(key)))
        : keys && new Map(keys.map((key) => [key, expected.get(key)]));
    if (keys) expect(inJavaOrder.size, name).toBe(expected.size);
    assertMatches(
      [keys ? inJavaOrder : tag === "list" ? expected : deserialize(edited(name, EDITS[index][1]))],
      [keys ? [tag, id, true, content] : verdict.value],
    );
  }
});
