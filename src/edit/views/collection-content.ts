import { unexpected } from "../../io/arguments.js";
import { UnsupportedOperationException } from "../../io/errors.js";
import type { ObjectNode } from "../../protocol/graph/graph.js";
import { type ArrayNode, BlockNode, NULL_NODE } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { requireArray } from "../../protocol/heap.js";
import { elementSignature } from "../../protocol/signatures.js";
import type { Container, Content, Item } from "../../values/content.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import type { Layout } from "../../values/definitions/layout.js";
import { jdkClass } from "../../values/jdk/table.js";
import { Typed } from "../../values/typed.js";
import { inJavaOrder, sortedNodes } from "./key-order.js";
import type { NodeEditor } from "./node-editor.js";
import { become } from "./nodes.js";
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
  requireArray(storage.length());
  const nodes = storage.nodes();
  const isOverMap = kind === "set" && stride === 2;
  return {
    kind,
    items: isOverMap ? nodes.filter((_, index) => index % 2 === 0) : nodes,
    sorted: storage.isSorted,
    sortAgain: () => storage.replace(sortedNodes(storage.nodes(), stride, storage.comparator ?? null, classes)),
    signatureAt: (index) => (kind === "map" && index % 2 === 1 ? storage.signature : storage.keySignature),
    store(items) {
      if (stored.has(owner)) {
        throw new UnsupportedOperationException("cannot change both a map and the set of its keys", {
          advice: "Change one of them, and Java shows the change in the other.",
        });
      }
      stored.add(owner);
      requireArray(items.length * 5);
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

type Kind = Layout["kind"];

const IN = "java.util.Collections$";
const NAMES = { list: "List", set: "Set", map: "Map" } as const;
const KINDS: Record<string, Kind> = { List: "list", Set: "set", Map: "map" };

/** By the tag of a `CollSer`, the kind and the class that `typed` knows it by. */
const IMMUTABLES: [Kind, string][] = [
  ["list", "java.util.List.of"],
  ["set", "java.util.Set.of"],
  ["map", "java.util.Map.of"],
  ["list", "java.util.stream.Stream.toList"],
];

/** A fixed collection of the JDK. `classFor` gives the class of its own family that can hold some nodes, if one can. */
interface Fixed {
  kind: Kind;
  items: Item[];
  classFor(nodes: GraphNode[]): string | undefined;
}

function describeFixed(node: ObjectNode): Fixed | undefined {
  const { className, slots } = node;
  if (className === "java.util.CollSer") {
    const [kind, own] = IMMUTABLES[(Number(slots[0]) & 0xff) - 1] ?? [];
    const items = node.custom?.[0]?.items.filter((item) => !(item instanceof BlockNode)) ?? [];
    const withNulls = kind === "list" ? IMMUTABLES[3][1] : undefined;
    return kind && { kind, items, classFor: (nodes) => (nodes.includes(NULL_NODE) ? withNulls : own) };
  }
  if (className === `${IN}CopiesList`) {
    const items = new Array<Item>(Math.max(Number(slots[0]), 0)).fill(slots[1]);
    return { kind: "list", items, classFor: (nodes) => (new Set(nodes).size <= 1 ? className : undefined) };
  }
  const [, name] = /^java\.util\.Collections\$(?:Empty|Singleton)(List|Set|Map)$/.exec(className) ?? [];
  if (!name) return undefined;
  const classFor = ({ length }: GraphNode[]): string | undefined =>
    length === 0 ? `${IN}Empty${name}` : length === (name === "Map" ? 2 : 1) ? `${IN}Singleton${name}` : undefined;
  return { kind: KINDS[name], items: [...slots], classFor };
}

/**
 * The content of `List.of`, `emptyMap` and their kin. With new content, such a collection stays in its family if it
 * can, and else becomes an unmodifiable view, which every JDK has. `contentOf` is for the tree in an empty sorted one.
 */
export function fixedContent(
  node: ObjectNode,
  editor: NodeEditor,
  contentOf: (node: GraphNode) => Content | undefined,
): Content | undefined {
  if (jdkClass(node.className)?.spec.layout?.isFixed) return emptySortedContent(node, contentOf);
  const fixed = describeFixed(node);
  if (!fixed) return undefined;
  const { kind, items, classFor } = fixed;
  const store = (given: Item[]): void => {
    const nodes = toNodes(given);
    const value =
      kind === "map" ? new Map(nodes.flatMap((key, at) => (at % 2 === 0 ? [[key, nodes[at + 1]]] : []))) : nodes;
    become(node, editor.build(new Typed(classFor(nodes) ?? `${IN}Unmodifiable${NAMES[kind]}`, value)));
  };
  return { kind, items, fixed: true, signatureAt: () => "Ljava/lang/Object;", store };
}

/** `emptySortedSet` is an unmodifiable view of a tree, as a subclass that makes Java ignore the tree. */
function emptySortedContent(
  node: ObjectNode,
  contentOf: (node: GraphNode) => Content | undefined,
): Container | undefined {
  const [tree] = node.slots;
  const content = tree instanceof GraphNode ? contentOf(tree) : undefined;
  if (content?.kind !== "set" && content?.kind !== "map") return undefined;
  const store = (items: Item[]): void => {
    content.store(items);
    node.descriptorNode = node.descriptorNode.superclass ?? node.descriptorNode;
  };
  return { ...content, fixed: true, store };
}
