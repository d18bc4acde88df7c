import { unexpected } from "../../io/arguments.js";
import { UnsupportedOperationException } from "../../io/errors.js";
import { type ArrayNode, NULL_NODE } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { elementSignature } from "../../protocol/signatures.js";
import type { Container, Item } from "../../values/content.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import { inJavaOrder } from "./key-order.js";
import type { Storage } from "./storage.js";

/** The items of a container whose places all hold objects. */
export function toNodes(items: readonly Item[]): GraphNode[] {
  return items.map((item) => {
    if (item instanceof GraphNode) return item;
    throw unexpected("an object", item);
  });
}

/** Undefined for an array that reads as a typed array. */
export function arrayContent(node: ArrayNode): Container | undefined {
  const { elements, descriptor } = node;
  const signature = elementSignature(descriptor.name);
  if (!Array.isArray(elements) && signature !== "Z") return undefined;
  return {
    kind: "list",
    items: Array.isArray(elements) ? elements : Array.from<unknown, boolean>(elements, Boolean),
    // Java cannot add to an array, and its code often shares one that is empty.
    fixed: true,
    signatureAt: () => signature,
    store(items) {
      node.elements = signature === "Z" ? Uint8Array.from(items, Number) : toNodes(items);
    },
  };
}

/** `stored` has the collections that were given new content before. */
export function storageContent(storage: Storage, classes: readonly JavaClass[], stored: Set<GraphNode>): Container {
  const { kind, stride, owner } = storage;
  const nodes = storage.nodes();
  const isOverMap = kind === "set" && stride === 2;
  return {
    kind,
    items: isOverMap ? nodes.filter((_, index) => index % 2 === 0) : nodes,
    sorted: storage.isSorted,
    signatureAt: (index) => (kind === "map" && index % 2 === 1 ? storage.signature : storage.keySignature),
    store(items) {
      if (stored.has(owner)) {
        throw new UnsupportedOperationException("cannot change both a map and the set of its keys", {
          advice: "Change one of them, and Java shows the change in the other.",
        });
      }
      stored.add(owner);
      const given = isOverMap ? entriesFor(toNodes(items), nodes, storage) : toNodes(items);
      storage.replace(inJavaOrder(storage, given, classes));
    },
  };
}

/** The entries of the map behind a set. */
function entriesFor(keys: GraphNode[], entries: GraphNode[], { present, owner }: Storage): GraphNode[] {
  const values = new Map<GraphNode, GraphNode>();
  for (let index = 0; index < entries.length; index += 2) values.set(entries[index], entries[index + 1]);
  const [filler] = toNodes([owner.editor.convert(present, "Ljava/lang/Object;", undefined, "value")]);
  return keys.flatMap((key) => {
    if (filler === NULL_NODE && !values.has(key))
      throw new UnsupportedOperationException("cannot add to the keys of a map, which would need a value");
    return [key, values.get(key) ?? filler];
  });
}
