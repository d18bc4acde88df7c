import { describe, expect, test } from "vitest";
import {
  asList,
  asMap,
  asSet,
  deserialize,
  edit,
  encode,
  parse,
  serialize,
  toValue,
  typed,
} from "../../../src/index.js";
import { hex } from "../../support/bytes.js";
import { ada, Role, User } from "../../support/definitions.js";
import { fixture } from "../../support/fixtures.js";

const graphOf = (value) => parse(serialize(value)).contents[0];

describe("an edit leaves alone what is shared by accident", () => {
  test("two empty EnumSets have one array", () => {
    const empty = () => typed("java.util.EnumSet", { enum: Role, content: [] });
    const [granted, denied] = asList(graphOf([empty(), empty()]));
    denied.set("elements", granted.get("elements"));
    asSet(granted).add("ADMIN");
    expect([toValue(granted), toValue(denied)]).toEqual([new Set(["ADMIN"]), new Set()]);
  });

  test("Arrays.asList writes through to its array, as in Java, but never changes that array's length", () => {
    const array = typed("java.lang.String[]", ["a"]);
    const both = graphOf([typed("java.util.Arrays$ArrayList", array), array]);
    const list = asList(asList(both).get(0));
    list.set(0, "b");
    list.push("c");
    expect(toValue(both)).toEqual([["b", "c"], ["b"]]);
  });
});

test("what Java would not show is refused: an edit of emptySortedSet, and the values of a map as a set", () => {
  const empty = typed("java.util.Collections$UnmodifiableNavigableSet$EmptyNavigableSet", []);
  for (const value of [empty, typed("java.util.Collections$SynchronizedSortedSet", empty)])
    expect(() => asSet(graphOf(value))).toThrow("set a new one in its place");
  const keys = Buffer.from(fixture("KeySetView")).toString("latin1");
  expect(() => asSet(parse(Buffer.from(keys.replace("$KeySetView", "$ValuesView"), "latin1")).contents[0])).toThrow(
    "not a JDK collection",
  );
});

test("a checked wrapper's type decides the class of a new element, and refuses another", () => {
  const node = graphOf(typed("java.util.Collections$CheckedList", []));
  node.set("type", typed("java.lang.Class", "java.lang.Long"));
  asList(node).push(5);
  expect(() => asList(node).push("x")).toThrow("expected a bigint");
  expect(toValue(node)).toEqual([5n]);
});

test("a priority queue refuses what Java could not compare with its elements", () => {
  expect(() => asList(graphOf(typed("java.util.PriorityQueue", [1]))).push(1.5)).toThrow("all java.lang.Integer");
  expect(() => serialize(typed("java.util.PriorityQueue", [1, 1.5]))).toThrow("all java.lang.Integer");
});

describe("keys", () => {
  test("a case-insensitive map finds a key in any case", () => {
    const map = asMap(parse(fixture("TreeMap-caseless")).contents[0]);
    expect([toValue(map.get("c")), map.has(5), map.has(null), map.delete("A"), map.size]).toEqual([
      3,
      false,
      false,
      true,
      1,
    ]);
  });

  test("a key that is changed in place is found by its new content", () => {
    const set = asSet(graphOf(new Set([typed(User, ada()), 1000])));
    expect([set.has(typed(User, ada())), set.has(1000)]).toEqual([true, true]);
    const [user, box] = set;
    asList(user.get("tags")).clear();
    box.set("value", 2000);
    const asked = [typed(User, ada()), typed(User, { ...ada(), tags: [] }), 1000, 2000];
    expect(asked.map((key) => set.has(key))).toEqual([false, true, false, true]);
  });

  test("two views agree with a Map through many changes", () => {
    const stream = parse(serialize(new Map()));
    const views = [asMap(stream.contents[0]), asMap(stream.contents[0])];
    const model = new Map();
    for (let step = 0, state = 1; step < 5000; step++) {
      state = (state * 48271) % 0x7fffffff;
      const key = state % 2 ? `k${state % 201}` : state % 199;
      const view = views[step % 2];
      expect(toValue(view.get(key))).toBe(model.get(key));
      for (const map of [view, model]) state % 3 ? map.set(key, step) : map.delete(key);
    }
    expect([...deserialize(encode(stream))]).toEqual([...model]);
  });
});

test("setting a calendar's field time, or a date in its place, gives the same calendar", () => {
  const when = new Date("2026-07-01T10:00:00Z");
  const [first, second] = [0, 1].map(() =>
    graphOf(typed("java.lang.Object[]", [deserialize(fixture("GregorianCalendar"))])),
  );
  first.node(0).set("time", when.getTime());
  second.set(0, when);
  expect(toValue(first.node(0).get("isSet"))).not.toContain(true);
  expect(encode({ contents: [first] })).toEqual(encode({ contents: [second] }));
});

test("a view writes a list's size in place of its stored capacity, where edit keeps it", () => {
  // Java 6 wrote the capacity, 10, in the block data after the field size.
  const old = (text) => Buffer.from(hex(serialize([text])).replace("770400000001", "77040000000a"), "hex");
  const graph = parse(old("a"));
  asList(graph.contents[0]).set(0, "b");
  expect(hex(encode(graph))).toBe(hex(serialize(["b"])));
  expect(hex(edit(old("a"), (list) => list.fill("b"), { classes: [] }))).toBe(hex(old("b")));
});
