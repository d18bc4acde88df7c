import { toBigInt } from "../../io/arguments.js";
import { classNameOf } from "../../values/class-name.js";
import type { Definition } from "../../values/definitions/definition-types.js";
import { BigDecimal, toBigDecimal } from "../../values/jdk/big-decimal.js";
import { fit } from "../../values/misfit.js";
import { distinctKeys } from "../forms/checks.js";
import { between, collection, type Items, inFields, type Kind, numbered, structure } from "../forms/collection.js";
import { type Instance, intOf, type Part } from "../forms/instance.js";
import { byInstance, type Form, type Forms, library } from "../forms/library.js";
import { sequence } from "../forms/sequence.js";
import { flatten, link, progression, trieElements } from "../forms/structure.js";
import { value } from "../forms/value.js";
import { holder, nothing } from "../forms/wrapper.js";
import { collectionProxy, objectProxy } from "./proxies.js";

const endsList = (item: unknown): boolean => classNameOf(item) === "scala.collection.immutable.ListSerializeEnd$";

/** `display0` is the leaf that has the index `focus`, and each further display the node above the one before. */
function vectorElements(instance: Instance): Items {
  const focus = intOf(instance, "focus");
  return trieElements(instance, [intOf(instance, "startIndex"), intOf(instance, "endIndex")], (index) => {
    const level = Math.max(0, Math.floor((31 - Math.clz32(index ^ focus)) / 5));
    return [instance.field(`display${level}`), level * 5];
  });
}

/** In the newest versions the count means nothing in an empty range, and is 0 in the range of all 2³² ints. */
function rangeElements(instance: Instance): Items {
  if (instance.field("isEmpty") === true) return [];
  const [start, step, count] = ["start", "step", "numRangeElements"].map((name) => intOf(instance, name));
  fit(count > 0);
  return progression(instance, BigInt(start), BigInt(step), count, "I");
}

/** The fields of each node of a red-black tree, in the order of the keys. */
function treeItems(instance: Instance, fields: readonly string[]): Items {
  return flatten(instance, [link(instance.field("tree"))], (node) => [
    link(node.field("left")),
    ...fields.map((name) => node.field(name)),
    link(node.field("right")),
  ]);
}

/** A node of a `ListSet` or `ListMap` has one element or entry, and the earlier ones in `$outer`. */
function chain(kind: Kind, fields: string, piecesOf: (node: Part, earlier: unknown) => Items): Form {
  return collection(kind, {
    fields: `$outer ${fields}`,
    items: (instance) =>
      flatten(instance, [link(instance)], (node) =>
        node.className === instance.className ? piecesOf(node, link(node.field("$outer"), kind)) : undefined,
      ),
  });
}

/** The last node of the chain holds nothing, and is its own next. */
function linkedElements(instance: Instance): Items {
  const elements: unknown[] = [];
  let node = instance.part(instance.field("first0"));
  instance.spend(intOf(instance, "len"));
  while (elements.length < intOf(instance, "len")) {
    elements.push(node.field("elem"));
    node = instance.part(node.field("next"));
  }
  return elements;
}

const HASH_TABLE = { head: "int size int boolean" };

const collections = (): Forms => ({
  "immutable.List$SerializationProxy": sequence("list", { endsAt: endsList, tail: "object", fixed: true }),
  "immutable.Vector": structure("list", /^(display\d|depth|dirty|focus|(start|end)Index)$/, vectorElements),
  "immutable.Queue": collection("list", {
    fields: "in out",
    items: (instance) => [...instance.elementsIn("out"), ...instance.elementsIn("in").toReversed()],
  }),
  "generic.DefaultSerializationProxy": collectionProxy(),
  "immutable.Range immutable.Range$Inclusive immutable.Range$Exclusive": collection("list", {
    fields: "start end step isEmpty lastElement numRangeElements terminalElement",
    items: rangeElements,
  }),
  "immutable.Set$EmptySet$ immutable.ListSet$EmptyListSet$": inFields("set", []),
  "immutable.Map$EmptyMap$ immutable.ListMap$EmptyListMap$": inFields("map", []),
  "immutable.HashSet$SerializationProxy": sequence("set", { fixed: true }),
  "immutable.HashMap$SerializationProxy": sequence("map", { fixed: true }),
  "immutable.TreeSet": collection("set", {
    fields: "tree ordering",
    keysArePlaced: true,
    items: (instance) => treeItems(instance, ["key"]),
  }),
  "immutable.TreeMap": structure("map", "tree ordering", (instance) => treeItems(instance, ["key", "value"])),
  // Only the set of Scala 2.11, whose element is `head`, goes from the latest to the earliest.
  "immutable.ListSet$Node": chain("set", "head elem", (node, earlier) =>
    node.hasField("head") ? [node.field("head"), earlier] : [earlier, node.field("elem")],
  ),
  "immutable.ListMap$Node": chain("map", "key value", (node, earlier) => [
    earlier,
    node.field("key"),
    node.field("value"),
  ]),

  "mutable.ArrayBuffer": collection("list", {
    fields: "array size0 initialSize",
    items: (instance) => between(instance.elementsIn("array"), 0, intOf(instance, "size0")),
    // Its array grows by doubling, so it must not be empty.
    store: (instance, items) => instance.setArray("array", [...items, null]).set({ size0: items.length }),
  }),
  "mutable.ListBuffer": sequence("list", {
    fields: "exported len last0 start",
    endsAt: endsList,
    tail: "object boolean size",
  }),
  "mutable.Queue": collection("list", { fields: "first0 last0 len", items: linkedElements }),
  "mutable.HashSet mutable.LinkedHashSet": sequence("set", HASH_TABLE),
  "mutable.HashMap mutable.LinkedHashMap": sequence("map", HASH_TABLE),
});

function collectionFamily(name: string): Form | undefined {
  if (/^\w+\.(WrappedArray|ArraySeq)\$of/.test(name)) {
    const field = name.startsWith("mutable.") ? "array" : "unsafeArray";
    return collection("list", { fields: `${field} elemTag bitmap$0`, items: (instance) => instance.elementsIn(field) });
  }
  const [, kind, size] = /^immutable\.(Set|Map)\$\1([1-4])$/.exec(name) ?? [];
  if (!kind) return undefined;
  const names = numbered("", Number(size)).flatMap((n) => (kind === "Set" ? [`elem${n}`] : [`key${n}`, `value${n}`]));
  return inFields(kind === "Set" ? "set" : "map", names, { checks: [distinctKeys] });
}

/** A specialised tuple, such as `Tuple2$mcID$sp`, has its primitives in fields of its own, and null in `_1` and `_2`. */
function tuple(name: string): Form | undefined {
  const [, size, letters = ""] = /^Tuple(\d\d?)(?:\$mc([A-Z]+)\$sp)?$/.exec(name) ?? [];
  if (!size || (letters && letters.length !== Number(size))) return undefined;
  const plain = numbered("_", Number(size));
  const names = letters ? plain.map((field, index) => `${field}$mc${letters[index]}$sp`) : plain;
  return inFields("list", names, { fields: [...plain, ...names].join(" ") });
}

/** What a decimal has in `computedHashCode` until its hash is asked for. */
const NO_HASH = 1565550863;

const bigDecimal = (): Form =>
  value({
    fields: "bigDecimal mc computedHashCode",
    read(instance) {
      const inner = instance.scalarOf(instance.field("bigDecimal"));
      fit(inner instanceof BigDecimal);
      return inner;
    },
    write(copy, given) {
      copy.set({ computedHashCode: NO_HASH }).node.set("bigDecimal", toBigDecimal(given));
    },
  });

/** Since 2.13 the value is in `_long` if it fits. Otherwise `_long` has this mark. */
const NO_LONG = -(2n ** 63n);

const bigInt = (): Form =>
  value({
    fields: "bigInteger _bigInteger _long",
    read(instance) {
      const isLong = instance.hasField("_long") && instance.long("_long") !== NO_LONG;
      const inner = isLong ? instance.long("_long") : instance.scalarOf(instance.field(bigField(instance)));
      fit(typeof inner === "bigint");
      return inner;
    },
    write(copy, given) {
      const number = toBigInt(given);
      copy.set({ _long: BigInt.asIntN(64, number) === number ? number : NO_LONG }).node.set(bigField(copy), number);
    },
  });

const bigField = (instance: Instance): string => (instance.hasField("_long") ? "_bigInteger" : "bigInteger");

const basics = (): Forms => ({
  Some: byInstance((instance) => holder(instance.hasField("x") ? "x" : "value"), "x value"),
  None$: nothing(),
  "runtime.ModuleSerializationProxy": objectProxy(),
  "math.BigInt": bigInt(),
  "math.BigDecimal": bigDecimal(),
});

/** Scala's collections, options, tuples and big numbers. */
export const scala: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("scala.collection.", collections, collectionFamily),
  /* @__PURE__ */ library("scala.", basics, tuple),
]);
