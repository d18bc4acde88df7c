// Ways through the graph of a stream, for `check` and `migrate`.
import { hasParts, nodesIn } from "../edit/views/nodes.js";
import { findStorage, type Storage } from "../edit/views/storage.js";
import { DescriptorNode } from "../protocol/graph/descriptor-node.js";
import { ArrayNode, BlockNode, ObjectNode } from "../protocol/graph/graph.js";
import { GraphNode } from "../protocol/graph/node.js";
import { watchHeap } from "../protocol/heap-watch.js";
import type { CollectionKind } from "./field-types.js";
import { guavaClassOf } from "./jdk/stand-ins.js";

/** Puts in each place of a node what `replace` gives for the node that is there. */
export function replaceNodesIn(node: GraphNode, replace: (inner: GraphNode) => GraphNode): void {
  if (node instanceof ObjectNode) {
    node.slots = node.slots.map((slot) => (slot instanceof GraphNode ? replace(slot) : slot));
    node.custom = node.custom?.map((data) => data && { ...data, items: data.items.map(replace) });
  } else if (node instanceof ArrayNode && Array.isArray(node.elements)) node.elements = node.elements.map(replace);
  else if (node instanceof DescriptorNode) node.annotation = node.annotation.map(replace);
}

/** What a collection holds. */
export interface Members {
  readonly kind: CollectionKind;
  /** The elements, or the keys and values in turn. */
  readonly nodes: readonly GraphNode[];
  /** 2 for a map, and for a set over a map. */
  readonly stride: number;
  /** From the outermost wrapper to the object that has the members. */
  readonly chain: readonly ObjectNode[];
  /** Missing for `List.of`, `singletonList` and the like. */
  readonly storage?: Storage;
  /** Set for Guava's collections. A new one of the JDK's has to take the place of one that changes. */
  readonly isGuava?: true;
}

/** By the tag of a `java.util.CollSer`. */
const IMMUTABLE_KINDS: readonly (CollectionKind | undefined)[] = [undefined, "list", "set", "map", "list"];
const FIXED = /^java\.util\.Collections\$(?:Empty|Singleton)(List|Set|Map)$/;
const WRAPPER = /^java\.util\.Collections\$(?:Unmodifiable|Synchronized)(?:RandomAccess)?(Collection|List|Set|Map)$/;
const UNSORTED_GUAVA = /Immutable(?:Bi)?(List|Set|Map)$/;

/** Undefined for anything but a collection of the JDK, a subclass of one, or an unsorted immutable one of Guava. */
export function membersOf(node: GraphNode): Members | undefined {
  if (!(node instanceof ObjectNode)) return undefined;
  const storage = findStorage(node);
  if (storage)
    return { kind: storage.kind, nodes: storage.nodes(), stride: storage.stride, chain: storage.chain, storage };
  const chain = [node];
  for (let [inner] = node.slots; inner instanceof ObjectNode && !chain.includes(inner); [inner] = inner.slots) {
    if (!WRAPPER.test(chain[chain.length - 1].className)) break;
    chain.push(inner);
  }
  return fixedMembersOf(chain[chain.length - 1], chain) ?? guavaMembersOf(chain[chain.length - 1], chain);
}

/** The only fields of these are an array of elements, or one of keys and one of values. */
function guavaMembersOf(node: ObjectNode, chain: ObjectNode[]): Members | undefined {
  const kind = UNSORTED_GUAVA.exec(guavaClassOf(node.className) ?? "")?.[1].toLowerCase() as CollectionKind | undefined;
  if (!kind) return undefined;
  const stride = kind === "map" ? 2 : 1;
  const arrays = node.slots.filter((slot) => slot instanceof ArrayNode).map(nodesIn);
  if (arrays.length !== stride || arrays[0].length !== arrays[stride - 1].length) return undefined;
  const nodes = arrays[0].flatMap((_, index) => arrays.map((array) => array[index]));
  return { kind, nodes, stride, chain, isGuava: true };
}

function fixedMembersOf(node: ObjectNode, chain: ObjectNode[]): Members | undefined {
  const kind =
    node.className === "java.util.CollSer"
      ? IMMUTABLE_KINDS[Number(node.slots[0]) & 0xff]
      : (FIXED.exec(node.className)?.[1].toLowerCase() as CollectionKind | undefined);
  const nodes = kind && nodesIn(node).filter((each) => !(each instanceof BlockNode));
  return kind && nodes && { kind, nodes, stride: kind === "map" ? 2 : 1, chain };
}

/** The elements of a list or a set, or the keys of a map. */
export function keysOf({ nodes, stride }: Members): readonly GraphNode[] {
  return stride === 1 ? nodes : nodes.filter((_, index) => index % stride === 0);
}

/** Is told what happens as Java reads. */
export interface ReadingOrder {
  begin?(node: GraphNode): void;
  /** `holder` refers to an object that it is itself a part of. */
  refersBack?(holder: GraphNode, target: GraphNode): void;
  /** All parts of a node have been read. `unfinished` has it and the nodes around it. */
  finish?(node: GraphNode, unfinished: ReadonlySet<GraphNode>): void;
}

/** Goes through the nodes in the order of the stream. */
export function readInOrder(items: readonly GraphNode[], order: ReadingOrder): void {
  const seen = new Set<GraphNode>();
  const unfinished = new Set<GraphNode>();
  const stack: { holder?: GraphNode; parts: readonly GraphNode[]; done: number }[] = [{ parts: items, done: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { holder } = top;
    const node = top.parts[top.done++];
    if (!node) {
      stack.pop();
      if (!holder) continue;
      order.finish?.(holder, unfinished);
      unfinished.delete(holder);
    } else if (holder && unfinished.has(node)) order.refersBack?.(holder, node);
    else if (hasParts(node) && !seen.has(node)) {
      watchHeap(seen.add(node));
      unfinished.add(node);
      order.begin?.(node);
      stack.push({ holder: node, parts: nodesIn(node), done: 0 });
    }
  }
}
