import { unexpected } from "../io/arguments.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { fit } from "../values/misfit.js";
import { distinctKeys } from "./forms/checks.js";
import { between, collection, type Items, inArray, inFields, keysOf, structure } from "./forms/collection.js";
import { type Instance, intOf, isNull, type Part } from "./forms/instance.js";
import { type Form, type Forms, library } from "./forms/library.js";
import type { NodeInstance } from "./forms/node-instance.js";
import { flatten, link, ofSize, type Pieces, progression, trieElements } from "./forms/structure.js";
import { value } from "./forms/value.js";

const PACKAGE = "clojure.lang.";

/** Any of these classes may have metadata, and its hash once that has been worked out. */
const own = (fields = ""): string => `_meta _hash _hasheq ${fields}`;
const simpleName = ({ className }: Part): string => className.slice(PACKAGE.length);

/** All but the last few elements are in a trie. */
function vectorElements(instance: Instance): Items {
  const tail = instance.elementsIn("tail");
  const root: [unknown, number] = [instance.field("root"), intOf(instance, "shift")];
  const childrenOf = (node: unknown): Items => instance.elementsIn("array", instance.part(node));
  return [...trieElements(instance, [0, intOf(instance, "cnt") - tail.length], () => root, childrenOf), ...tail];
}

/** A node has keys and values in turn, where a null key stands before a further node. An `ArrayNode` has only nodes. */
const hashNode: Pieces = (node, instance) => {
  const array = instance.elementsIn("array", node);
  if (simpleName(node) === "PersistentHashMap$ArrayNode") return array.map((child) => link(child));
  return keysOf(array).flatMap((key, at) => (isNull(key) ? [link(array[at * 2 + 1])] : [key, array[at * 2 + 1]]));
};

function hashEntries(instance: Instance): Items {
  const nil = instance.field("hasNull") ? [null, instance.field("nullValue")] : [];
  return ofSize(flatten(instance, [...nil, link(instance.field("root"))], hashNode), intOf(instance, "count") * 2);
}

/** The class of a node says whether it has branches and a value. */
const treeNode: Pieces = (node) => {
  const [left, right] = ["left", "right"].map((name) =>
    link(node.className.includes("Branch") ? node.field(name) : null),
  );
  return [left, node.field("key"), node.className.endsWith("Val") ? node.field("val") : null, right];
};

/** The sequences that are a few elements and then another sequence. */
const cell: Pieces = (node, instance) => {
  switch (simpleName(node)) {
    case "PersistentList":
      return [node.field("_first"), link(node.field("_rest"))];
    case "Cons":
      return [node.field("_first"), link(node.field("_more"))];
    case "ChunkedCons": {
      const chunk = instance.part(node.field("chunk"));
      const elements = between(instance.elementsIn("array", chunk), intOf(chunk, "off"), intOf(chunk, "end"));
      return [...elements, link(node.field("_more"))];
    }
    case "LazySeq":
      // What has not been realised is code. Clojure 1.12 realises it as it writes, and has a lock until then.
      fit(isNull(node.field(node.hasField("lock") ? "lock" : "fn")) && isNull(node.field("sv")));
      return [link(node.field("s"))];
    default:
      return undefined;
  }
};

function list(fields: string, items: (instance: Instance) => Items): Form {
  return collection("list", { fields: own(fields), fixed: true, items });
}

function from(elements: Items, start: number): Items {
  return between(elements, start, elements.length);
}

function rangeElements(instance: Instance): Items {
  const [start, end, step] = ["start", "end", "step"].map((name) => instance.long(name));
  fit(step !== 0n);
  return progression(instance, start, step, Number((end - start + step - (step > 0n ? 1n : -1n)) / step), "J");
}

function symbolText(instance: Instance): string {
  const [namespace, name] = ["ns", "name"].map((field) => instance.scalarOf(instance.field(field)));
  fit(typeof name === "string" && (namespace === null || typeof namespace === "string"));
  return namespace === null ? name : `${namespace}/${name}`;
}

/** Clojure works out the hashes again as it reads a symbol or a keyword. */
function setSymbol(copy: NodeInstance, text: unknown): NodeInstance {
  const [, namespace, name] = (typeof text === "string" && /^(?:([^/]+)\/)?(.+)$/s.exec(text)) || [];
  if (!name) throw unexpected('a name such as "user/id"', text);
  return copy.set({ ns: namespace ? copy.stringItem(namespace) : null, name: copy.stringItem(name), _hasheq: 0 });
}

const keyword = (): Form =>
  value({
    fields: "sym hasheq",
    read(instance) {
      const symbol = instance.scalarOf(instance.field("sym"));
      fit(typeof symbol === "string");
      return `:${symbol}`;
    },
    write(copy, given) {
      if (typeof given !== "string" || !given.startsWith(":")) throw unexpected('a keyword such as ":name"', given);
      copy.set({ sym: setSymbol(copy.copyOf(copy.field("sym")), given.slice(1)).node });
    },
  });

const forms = (): Forms => ({
  Keyword: keyword(),
  Symbol: value({ fields: own("ns name"), read: symbolText, write: setSymbol }),
  BigInt: value({
    fields: "lpart bipart",
    read: (instance) => instance.scalarOf(instance.field("bipart")) ?? instance.long("lpart"),
  }),

  PersistentVector: structure("list", own("cnt shift root tail"), vectorElements),
  APersistentVector$SubVector: list("v start end", (instance) =>
    between(instance.elementsIn("v"), intOf(instance, "start"), intOf(instance, "end")),
  ),
  MapEntry: list("_key _val", (instance) => [instance.field("_key"), instance.field("_val")]),
  PersistentList$EmptyList: inFields("list", [], { fields: own() }),
  "PersistentList Cons ChunkedCons LazySeq": list("_first _rest _count _more chunk fn lock sv s", (instance) =>
    flatten(instance, [link(instance)], cell),
  ),
  ArraySeq: list("array i", (instance) => from(instance.elementsIn("array"), intOf(instance, "i"))),
  PersistentVector$ChunkedSeq: list("vec node i offset", (instance) =>
    from(instance.elementsIn("vec"), intOf(instance, "i") + intOf(instance, "offset")),
  ),
  LongRange: list("start end step count boundsCheck _chunk _chunkNext _next", rangeElements),
  PersistentQueue: list("cnt f r", (instance) =>
    ofSize(flatten(instance, [link(instance.field("f")), link(instance.field("r"))], cell), intOf(instance, "cnt")),
  ),

  PersistentArrayMap: inArray("map", "array", {
    fields: own("array"),
    fixed: true,
    checks: [distinctKeys],
    changed: (instance) => instance.set({ _hash: 0, _hasheq: 0 }),
  }),
  PersistentHashMap: structure("map", own("count root hasNull nullValue"), hashEntries),
  PersistentTreeMap: structure("map", own("_count tree comp"), (instance) =>
    ofSize(flatten(instance, [link(instance.field("tree"))], treeNode), intOf(instance, "_count") * 2),
  ),
  "PersistentHashSet PersistentTreeSet": collection("set", {
    fields: own("impl"),
    keysArePlaced: true,
    items: (instance) => keysOf(instance.pairsOf(instance.field("impl"))),
  }),
});

/** Clojure's collections, sequences, keywords and symbols. */
export const clojure: readonly Definition[] = /* @__PURE__ */ Object.freeze([/* @__PURE__ */ library(PACKAGE, forms)]);
