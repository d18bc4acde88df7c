import { describe, expect, test } from "vitest";
import {
  BitSet,
  BlockData,
  classNameOf,
  defineClass,
  defineEnum,
  deserialize,
  deserializeAll,
  edit,
  listOf,
  ObjectOutputStream,
  parse,
  serialize,
  typed,
} from "../../src/index.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { jdk } from "../support/jdk.js";
import { judge } from "../support/judge.js";
import { treeOf } from "../support/views.js";

const STRING = "java.lang.String";
const short = (value) => typed("short", value);
const hashMap = (entries) => typed("java.util.HashMap", entries);
const Size = defineEnum("t.Size", ["S", "L"]);
const Line = defineClass({
  name: "t.Line",
  serialVersionUID: 1n,
  fields: { sku: STRING, count: "short", note: "java.lang.Object" },
});
const Gift = defineClass({ name: "t.Gift", serialVersionUID: 1n, fields: { to: STRING } });
const Cart = defineClass({
  name: "t.Cart",
  serialVersionUID: 1n,
  fields: { lines: listOf(Line), first: Line, size: Size, other: Size, total: "java.lang.Long" },
});
const line = (sku, note = null) => typed(Line, { sku, count: 1, note });
const cart = (fields) => typed(Cart, { lines: [], first: null, size: "S", other: null, total: null, ...fields });

/** The tree shows every class, and what is shared. */
function expectChange(before, change, after, options = {}) {
  expect(treeOf(edit(serialize(before), change, options))).toBe(treeOf(serialize(after)));
}

function faultOf(bytes, change, options = {}) {
  try {
    edit(bytes, change, options);
  } catch (error) {
    return { path: error.path, message: error.message };
  }
}

const readable = fixtureNames.filter(
  (name) => !["aborted-root", "aborted", "empty", "long-blocks", "one-byte"].includes(name),
);

describe("what was not touched", () => {
  test("with no change, every fixture gives its own bytes, in a new array", () => {
    for (const name of readable) {
      const bytes = fixture(name);
      const result = edit(bytes, () => {});
      expect([Buffer.compare(result, bytes), result.buffer === bytes.buffer], name).toEqual([0, false]);
    }
  });

  test("one changed primitive changes only its own byte", () => {
    const bytes = fixture("session");
    const result = edit(bytes, (session) => session.get("orders")[1].number++);
    expect(result.filter((byte, at) => byte !== bytes[at])).toHaveLength(1);
    expect(result).toHaveLength(bytes.length);
  });

  test("block data and later items stay, and see the change in what they share", () => {
    const [out, shared] = [new ObjectOutputStream(), ["a"]];
    out.writeInt(7);
    out.writeObject([shared]);
    out.writeObject(shared);
    const result = edit(out.toByteArray(), ([list]) => list.push("b"));
    expect(deserializeAll(result)).toEqual([new BlockData(Uint8Array.of(0, 0, 0, 7)), [["a", "b"]], ["a", "b"]]);
  });

  test("a change is refused if what follows the object cannot be read", () => {
    const bytes = Buffer.concat([serialize(["a"]), Buffer.from([0x73, 1])]);
    expect(
      Buffer.compare(
        edit(bytes, () => {}),
        bytes,
      ),
    ).toBe(0);
    expect(() => edit(bytes, (list) => list.pop())).toThrow("offset");
  });

  test("the result of the function is ignored, but a promise is refused", () => {
    expect(deserialize(edit(serialize([1]), () => [2]))).toEqual([1]);
    expect(() => edit(serialize([1]), async () => Promise.reject(new Error("late")))).toThrow("promise");
  });
});

describe("a field or an entry keeps its class", () => {
  test.each([
    ["java.lang.Long", 12, 13],
    ["java.lang.Short", 12, 13],
    ["java.lang.Float", 1.5, 2],
    ["java.lang.Character", "a", "b"],
    ["java.math.BigDecimal", "1.0", "11.00"],
    ["java.util.UUID", "00000000-0000-0000-0000-000000000001", "00000000-0000-0000-0000-000000000002"],
    ["java.time.Instant", "2026-01-02T03:04:05Z", new Date(5000)],
    ["java.sql.Date", 0, new Date(5000)],
    ["java.util.concurrent.atomic.AtomicLong", 1, 2],
    ["java.util.TreeSet", ["b"], ["z", "a"]],
    ["java.util.Hashtable", { a: "b" }, { c: "d" }],
    ["java.lang.String[]", ["a"], ["b", "c"]],
    ["long[]", [1], [2, 3]],
    ["boolean[]", [true], [false, true]],
    [Size, "S", "L"],
  ])("%s", (type, old, now) => {
    expectChange(hashMap({ key: typed(type, old) }), (map) => map.set("key", now), hashMap({ key: typed(type, now) }));
  });

  test("a reference keeps the class of what it holds, and stays when it is emptied", () => {
    const reference = (value) => hashMap({ key: typed("java.util.concurrent.atomic.AtomicReference", value) });
    for (const [now, held] of [
      [2, short(2)],
      [null, null],
    ])
      expect(edit(serialize(reference(short(1))), (map) => map.set("key", now))).toEqual(serialize(reference(held)));
  });

  test("a field that held null goes by its declared type", () => {
    const fields = { first: { sku: "B", count: 1, note: null }, other: "L", total: 5 };
    const lines = [line("A")];
    expectChange(cart({ lines }), (value) => Object.assign(value, fields), cart({ lines, ...fields }));
  });

  test.each(["bigint", "Long", "string", "number"])("with longs as %s", (longs) => {
    const change = (map) => map.set("b", map.get("a")).set("c", map.get("a"));
    expectChange({ a: 5n, b: 6n }, change, { a: 5n, b: 5n, c: 5n }, { longs });
  });

  test("a calendar keeps its zone", () => {
    const bytes = serialize({ at: parse(fixture("GregorianCalendar")).contents[0] });
    const result = edit(bytes, (map) => map.set("at", new Date(1000)));
    expect(String(deserialize(result).get("at"))).toBe("1970-01-01T00:00:01Z[Asia/Tokyo]");
  });

  test("a date, a typed array, a BitSet and a pattern can be changed in place", () => {
    const value = (number, source) => [
      typed("java.sql.Date", number),
      Uint8Array.of(number),
      BitSet.valueOf(Uint8Array.of(number)),
      typed("java.util.regex.Pattern", source),
    ];
    const change = ([date, bytes, bits, pattern]) => {
      date.setTime(9);
      bytes[0] = 9;
      bits.set(3);
      pattern.source = "b";
    };
    expectChange(value(1, "a"), change, value(9, "b"));
  });
});

describe("elements", () => {
  const mixed = [short(3), 1n, typed("float", 2), line("A")];

  test("keep their classes through sort, filter and spread", () => {
    const change = (map) =>
      map.set(
        "list",
        [...map.get("list").filter((each) => !each.sku)].sort((a, b) => Number(a) - Number(b)),
      );
    const list = (elements) => ({ list: typed("java.util.LinkedList", elements) });
    expectChange(list(mixed), change, list([mixed[1], mixed[2], mixed[0]]));
  });

  test("a new one takes the class that its neighbours share, if it fits", () => {
    expectChange([short(1)], (list) => list.push(2, 40000, "x", typed("long", 3)), [
      short(1),
      short(2),
      40000,
      "x",
      3n,
    ]);
    expectChange(mixed, (list) => list.push(4), [...mixed, 4]);
    expectChange(
      new Map([[1n, short(1)]]),
      (map) => map.set(2, 2),
      new Map([
        [1n, short(1)],
        [2n, short(2)],
      ]),
    );
  });

  test("the neighbours count even if all of them are removed", () => {
    expectChange([short(1)], (list) => list.splice(0, 1, 2), [short(2)]);
  });

  test("a plain object among instances is one, and its fields go by theirs", () => {
    const change = (list) => list.push({ sku: "B", count: 1, note: 6 });
    expectChange([line("A", short(5))], change, [line("A", short(5)), line("B", short(6))]);
  });

  test("a new map among maps goes by their values under each key", () => {
    const row = (id) => hashMap({ id: BigInt(id), size: short(id) });
    expectChange([row(1)], (rows) => rows.push({ size: 2, id: 2 }), [row(1), row(2)]);
  });

  test("an empty list among the neighbours' lists does not hide the others' elements", () => {
    const before = [line("A", typed("java.util.Collections$EmptyList", [])), line("B", [short(1)])];
    expectChange(before, (list) => list.push({ sku: "C", count: 1, note: [2] }), [...before, line("C", [short(2)])]);
  });

  test("a definition says what goes in an empty list", () => {
    const change = ({ lines }) => lines.push({ sku: "A", count: 1, note: null });
    expectChange(cart({}), change, cart({ lines: [line("A")] }), { classes: [Cart] });
  });

  test('"@class" and typed pick any class that the stream describes', () => {
    const before = [line("A"), typed(Gift, { to: "x" }), typed(Size, "S")];
    const change = (list) =>
      list.push({ "@class": "t.Gift", to: "y" }, [typed("t.Gift", { to: "z" })], typed("t.Size", "L"));
    expectChange(before, change, [...before, typed(Gift, { to: "y" }), [typed(Gift, { to: "z" })], typed(Size, "L")]);
  });

  test("5 is not added to a set that has 5n", () => expectChange(new Set([5n]), (set) => set.add(5), new Set([5n])));

  test("keys that only Java tells apart stay apart", () => {
    const result = edit(fixture("colliding-keys"), (map) => map.set("new", "entry"));
    expect([...deserialize(result)]).toEqual([...deserialize(fixture("colliding-keys")), ["new", "entry"]]);
  });
});

describe("sharing", () => {
  test("a shared object stays shared, and a copy of it is another object", () => {
    const result = edit(fixture("session"), (session) => {
      session.get("user").name = "Grace";
      session.get("orders")[1].customer = { ...session.get("user"), id: 8 };
    });
    const { user, orders } = Object.fromEntries(deserialize(result));
    expect([orders[0].customer === user, user.name, user.id]).toEqual([true, "Grace", 7n]);
    expect([classNameOf(orders[1].customer), orders[1].customer.id]).toEqual(["com.acme.User", 8n]);
    expect(orders[1].customer.tags).toBe(user.tags);
  });

  test("a string or a box changes only where it was set", () => {
    const change = (map) => map.set("a", "y").set("c", 2);
    expectChange({ a: "x", b: "x", c: 1, d: 1 }, change, { a: "y", b: "x", c: 2, d: 1 });
  });

  test.each(["java.util.Collections$EmptyList", "java.util.List.of", "java.lang.String[]"])(
    "adding to an empty %s in one place leaves it empty in the others",
    (type) => {
      const empty = typed(type, []);
      const result = edit(serialize({ a: empty, b: empty, c: empty }), (map) => map.get("b").push("x"));
      expect(Object.fromEntries(deserialize(result))).toEqual({ a: [], b: ["x"], c: [] });
    },
  );

  test("new objects can be shared and form cycles, among themselves and with old ones", () => {
    const result = edit(fixture("links"), (first) => {
      const [link, list] = [{ number: 5, next: null, value: null }, [first]];
      list.push(list, { inner: list });
      link.next = link;
      first.next = link;
      first.value = link.value = list;
    });
    const first = deserialize(result);
    const { next, value } = first;
    expect(classNameOf(next)).toBe("Shapes$Link");
    expect([next.next === next, next.value === value, value[0] === first, value[1] === value]).not.toContain(false);
    expect(value[2].get("inner")).toBe(value);
  });

  test("a chain of 50,000 new objects needs no deep stack", () => {
    const result = edit(fixture("links"), (first) => {
      for (let number = 0; number < 50_000; number++) first.next = { number, next: first.next, value: null };
    });
    expect(deserialize(result).next.number).toBe(49_999);
  });

  test("a long chain can be continued at its end, which looks at each old link only a few times", () => {
    const Link = defineClass({ name: "t.Link", serialVersionUID: 1n, fields: { next: "java.lang.Object" } });
    let chain = null;
    for (let count = 0; count < 20_000; count++) chain = typed(Link, { next: chain });
    const lastOf = (first) => {
      let link = first;
      while (link.next) link = link.next;
      return link;
    };
    const result = edit(serialize(chain), (first) => {
      for (let [link, count] = [lastOf(first), 0]; count < 20_000; count++) link = link.next = { next: null };
    });
    expect(classNameOf(lastOf(deserialize(result)))).toBe("t.Link");
  });

  test("a fault in an object that was taken out is none", () => {
    expectChange([line("A")], (list) => Object.assign(list.pop(), { count: "many" }), []);
  });
});

test("there is a warning where the stream cannot tell whether Java takes a value", () => {
  const warnings = [];
  const change = (value) => {
    value.size = "XL";
    value.other = "S";
    value.lines.push({ sku: "A" }, { sku: "B" });
  };
  edit(serialize(cart({})), change, {
    onWarning: ({ code, path, className }) => warnings.push([code, path, className]),
  });
  expect(warnings).toEqual([
    ["unchecked-constant", "size", "t.Size"],
    ["guessed-class", "lines[0]", "java.util.LinkedHashMap"],
  ]);
});

describe("refusals", () => {
  const bytes = serialize(
    hashMap({ cart: cart({ lines: [line("A")] }), visits: 1n, ratio: typed("float", 1), ids: new Map([[1n, "a"]]) }),
  );
  const lines = (map) => map.get("cart").lines;

  test.each([
    [(map) => Object.assign(lines(map)[0], { count: 40000 }), "cart.lines[0].count", "-32768 to 32767"],
    [(map) => map.set("visits", "many"), "visits", "This place holds a java.lang.Long. For another class, use typed"],
    [(map) => Object.assign(map.get("cart"), { total: undefined }), "cart.total", "found undefined"],
    [(map) => map.set("ratio", 1e39), "ratio", "3.4028235e38"],
    [(map) => map.set("cart", [1]), "cart", "expected an object, found an Array"],
    [(map) => Object.assign(map.get("cart"), { size: "not one" }), "cart.size", "a constant of t.Size"],
    [(map) => Object.assign(map.get("cart"), { other: ["S"] }), "cart.other", "a constant of t.Size"],
    [(map) => Object.assign(map.get("cart"), { first: { "@class": "t.Cart" } }), "cart.first", "expected a t.Line"],
    [(map) => Object.assign(lines(map)[0], { cuont: 1 }), "cart.lines[0]", "Its fields are: count, note, sku."],
    [(map) => lines(map).push({ sku: "B", note: null }), "cart.lines[1]", 'the field "count" of t.Line is missing'],
    [(map) => lines(map).push(undefined), "cart.lines[1]", "found undefined"],
    [(map) => lines(map).push({ "@class": "t.Nope" }), "cart.lines[1]", "no definition of the class t.Nope"],
    [(map) => map.set("new", [[Symbol.iterator]]), "new[0][0]", "has no Java form"],
    [(map) => map.get("ids").set(1, "b"), "ids", "each key once"],
    [(map) => Object.assign(map, { visits: 2 }), "", 'use set("visits", value)'],
  ])("%s", (change, path, text) => {
    expect(faultOf(bytes, change)).toEqual({ path, message: expect.stringContaining(text) });
  });

  test("a key cannot be added in an order that only Java knows, nor changed, but can be removed", () => {
    const sorted = serialize(typed("java.util.TreeSet", [line("A"), line("B")]));
    expect(faultOf(sorted, (set) => set.add({ sku: "C", count: 1, note: null })).message).toContain("only Java knows");
    expect(faultOf(sorted, ([first]) => first.count++).message).toContain("a key of a sorted collection");
    expect(deserialize(edit(sorted, (set) => set.delete([...set][0]))).size).toBe(1);
  });

  test("what a hook made cannot be changed, but a field beside it can", () => {
    const Extra = defineClass({
      name: "Shapes$Extra",
      serialVersionUID: 8n,
      fields: { stamp: "long", name: STRING },
      readObject(input, self) {
        input.defaultReadObject();
        self.version = input.readInt();
      },
    });
    const options = { classes: [Extra] };
    expect(faultOf(fixture("custom-data"), (extra) => extra.version++, options)).toMatchObject({ path: "version" });
    const result = edit(fixture("custom-data"), (extra) => Object.assign(extra, { name: "new" }), options);
    expect(deserialize(result)).toEqual({ ...deserialize(fixture("custom-data")), name: "new" });
  });

  test("a default of Properties can be overridden, but not removed", () => {
    const properties = fixture("Properties-defaults");
    expect(deserialize(edit(properties, (map) => map.set("b", "new"))).get("b")).toBe("new");
    expect(() => edit(properties, (map) => map.delete("b"))).toThrow("cannot change");
  });
});

describe.skipIf(!jdk)("Java reads", () => {
  const valueOfFixture = (name) => deserialize(fixture(name));
  const isCollection = (value) => Array.isArray(value) || value instanceof Set || value instanceof Map;
  const collections = readable.filter((name) => /^[A-Z]|^asList/.test(name) && isCollection(valueOfFixture(name)));
  const NEAREST = {
    CopiesList: "UnmodifiableRandomAccessList",
    EmptyList: "SingletonList",
    EmptySet: "SingletonSet",
    EmptyMap: "SingletonMap",
    SingletonList: "UnmodifiableRandomAccessList",
    SingletonSet: "UnmodifiableSet",
    SingletonMap: "UnmodifiableMap",
    EmptyNavigableSet: "UnmodifiableNavigableSet",
    EmptyNavigableMap: "UnmodifiableNavigableMap",
  };
  const familyOf = (className) => className.replace(/(ImmutableCollections\$(List|Set|Map)).*/, "$1");

  function grow(collection) {
    if (collection instanceof Map) collection.set("USER", [...collection.values()][0] ?? "new");
    else if (collection instanceof Set) collection.add("USER");
    else collection.push("USER");
  }

  test("every JDK collection with one more element, as the same class or the nearest that holds it", () => {
    const names = collections.filter((name) => !name.startsWith("ArrayBlockingQueue"));
    expect(names.length).toBeGreaterThan(60);
    const verdicts = judge(names.flatMap((name) => [fixture(name), edit(fixture(name), grow)]));
    for (const [index, name] of names.entries()) {
      const [before, after] = verdicts.slice(index * 2);
      const expected = NEAREST[name] ? `java.util.Collections$${NEAREST[name]}` : familyOf(before.class);
      expect([familyOf(after.class), after.sound], name).toEqual([expected, true]);
      expect(JSON.stringify(after.value), name).toContain("USER");
    }
  });

  test("custom data, shadowed fields, subclasses of collections and exceptions", () => {
    const changes = {
      "custom-data": (extra) => extra["@data"].Shapes$Extra.splice(1, 1, "changed"),
      leads: (leads) => Object.assign(leads, { child: ["changed"] }),
      "externalizable-subclass": (parcel) => parcel["@data"].Shapes$Parcel.splice(1, 1, "changed"),
      shadowed: (derived) => Object.assign(derived, { "Shapes$Base.x": 5, inherited: "changed" }),
      "collection-subclass": (basket) => basket["@value"].unshift("changed"),
      Throwable: (error) =>
        error.suppressedExceptions.push({ ...error.cause, "@class": "java.io.IOException", detailMessage: "changed" }),
      "exception-subclass": (error) => Object.assign(error, { cause: new Error("changed") }),
    };
    const streams = Object.entries(changes).map(([name, change]) => edit(fixture(name), change));
    for (const verdict of judge(streams)) expect(JSON.stringify(verdict.value ?? verdict)).toContain("changed");
    expect(deserialize(streams[5]).cause.suppressedExceptions).toEqual([]);
  });
});

test("a property on an array that was read is refused, with or without other changes", () => {
  const bytes = serialize(cart({ lines: [line("A")] }));
  for (const other of [
    () => {},
    (lines) => lines.push({ sku: "B", count: 1, note: null }),
    (lines) => lines[0].count++,
  ]) {
    const change = ({ lines }) => {
      other(lines);
      lines[-1] = lines[0];
    };
    expect(() => edit(bytes, change)).toThrow(/the property "-1" on an Array.* lines/);
  }
  expect(deserialize(edit(serialize([null]), (list) => list.fill("ab".match(/a(b)/))))).toEqual([["ab", "b"]]);
});
