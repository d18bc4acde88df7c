import { UnsupportedOperationException } from "../../io/errors.js";
import { ArrayNode, DescribedNode, type Editor, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";

/**
 * A copy of an object or array with all that is its own, such as a queue's locks or the list inside a wrapper. It shares
 * the nodes for which `isShared` holds.
 */
export function copyOf(root: GraphNode, editor: Editor, isShared: (node: GraphNode) => boolean): GraphNode {
  const copies = new Map<Slot, ObjectNode | ArrayNode>();
  const copy = <T extends Slot>(node: T): T | GraphNode => {
    if (!(node instanceof ObjectNode || node instanceof ArrayNode)) return node;
    const known = copies.get(node);
    if (known || (node !== root && isShared(node))) return known ?? node;
    const made =
      node instanceof ArrayNode
        ? new ArrayNode(node.descriptorNode, node.elements, editor)
        : Object.assign(new ObjectNode(node.descriptorNode, node.slots, editor), { custom: node.custom });
    copies.set(node, made);
    return made;
  };
  const result = copy(root);
  for (const node of copies.values()) {
    if (node instanceof ObjectNode) {
      node.slots = node.slots.map(copy);
      node.custom = node.custom?.map((data) => data && { ...data, items: data.items.map(copy) });
    } else if (Array.isArray(node.elements)) node.elements = node.elements.map(copy);
  }
  return result;
}

/** Gives a node the class and the data of another, so that all that refers to it sees the change. */
export function become(node: GraphNode, other: GraphNode): void {
  if (!(node instanceof DescribedNode && other instanceof DescribedNode) || node.kind !== other.kind)
    throw new UnsupportedOperationException(`cannot change this ${printable(node.className ?? node.kind)} in place`);
  node.descriptorNode = other.descriptorNode;
  if (node instanceof ArrayNode && other instanceof ArrayNode) node.elements = other.elements;
  if (node instanceof ObjectNode && other instanceof ObjectNode) {
    node.slots = other.slots;
    node.custom = other.custom;
  }
}
