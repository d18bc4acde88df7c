// Walking and copying the nodes of a graph.

import { UnsupportedOperationException } from "../../io/errors.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import type { Editor, Slot } from "../../protocol/graph/graph.js";
import { ArrayNode, DescribedNode, ExceptionNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { printable } from "../../protocol/path.js";

/** A node, and the way by which a walk came to it. */
export interface Trail {
  readonly node: GraphNode;
  readonly parent: Trail | undefined;
}

const NONE: readonly GraphNode[] = [];

/** The nodes that a node refers to, in the order of the stream. A value's class descriptor is not among them. */
export function nodesIn(node: GraphNode): readonly GraphNode[] {
  if (node instanceof ArrayNode) return Array.isArray(node.elements) ? node.elements : [];
  if (node instanceof ExceptionNode) return [node.exception];
  if (node instanceof DescriptorNode) return node.superclass ? [...node.annotation, node.superclass] : node.annotation;
  if (!(node instanceof ObjectNode)) return [];
  const { descriptor, slots, custom } = node;
  const nodes: GraphNode[] = [];
  // Every walk comes through here, and `flatMap` would be much slower.
  for (const [index, { firstSlot, primitiveCount, fields }] of descriptor.levels.entries()) {
    const { items = NONE, fieldsAt = 0 } = custom?.[index] ?? {};
    for (let at = 0; at < fieldsAt; at++) nodes.push(items[at]);
    for (let at = primitiveCount; at < fields.length; at++) {
      const slot = slots[firstSlot + at];
      if (slot instanceof GraphNode) nodes.push(slot);
    }
    for (let at = Math.max(fieldsAt, 0); at < items.length; at++) nodes.push(items[at]);
  }
  return nodes;
}

/** The trail to each node of some items, descriptors included, by the shortest way. Strings have none. */
export function trailsFrom(items: readonly GraphNode[], inside = nodesIn): Map<GraphNode, Trail> {
  const trails = new Map<GraphNode, Trail>();
  const reach = (node: GraphNode, parent: Trail | undefined): void => {
    if (hasParts(node) && !trails.has(node)) watchHeap(trails.set(node, { node, parent }));
  };
  for (const item of items) reach(item, undefined);
  for (const trail of trails.values()) {
    if (trail.node instanceof DescribedNode) reach(trail.node.descriptorNode, trail);
    for (const inner of inside(trail.node)) reach(inner, trail);
  }
  return trails;
}

/** False for null, a string and block data. */
export function hasParts({ kind }: GraphNode): boolean {
  return kind !== "null" && kind !== "string" && kind !== "block";
}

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
