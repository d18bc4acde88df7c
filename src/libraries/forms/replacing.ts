import { copyOf } from "../../edit/views/nodes.js";
import { ArrayNode, NULL_NODE, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { MISFIT } from "../../values/misfit.js";
import type { Items } from "./collection.js";
import type { Instance } from "./instance.js";
import type { NodeInstance } from "./node-instance.js";

/** Stands in a place of a structure for the item that is there. */
class Marker extends StringNode {
  readonly slots: Slot[];
  readonly index: number;
  item: Slot;

  constructor(slots: Slot[], index: number) {
    super("");
    this.slots = slots;
    this.index = index;
    this.item = slots[index];
  }
}

/** The fields in which Clojure keeps a hash that it has worked out. */
const CACHED_HASH = /^_hash(eq)?$/;

/** Puts a marker in each place of a structure that has one of the items. */
function mark(root: ObjectNode, items: ReadonlySet<unknown>, isOwn: (node: Slot) => boolean): Marker[] {
  const markers: Marker[] = [];
  const nodes = new Set<Slot>([root]);
  for (const node of nodes) {
    const slots = node instanceof ObjectNode ? node.slots : node instanceof ArrayNode ? node.elements : [];
    if (!Array.isArray(slots)) continue;
    for (const [index, slot] of slots.entries()) {
      if (node instanceof ObjectNode && CACHED_HASH.test(node.descriptor.fieldKeys[index])) node.slots[index] = 0;
      else if (items.has(slot)) markers.push(new Marker(slots, index));
      else if (isOwn(slot)) nodes.add(slot);
    }
  }
  for (const marker of markers) marker.slots[marker.index] = marker;
  return markers;
}

/**
 * Replaces items of a trie or a tree and keeps its shape. False if it cannot, as for a null. `itemsOf` is run on a copy
 * that has markers for items, which tells the place of each. Other collections may share the original's nodes.
 */
export function replaceItems(
  instance: NodeInstance,
  itemsOf: (instance: Instance) => Items,
  old: Items,
  items: Items,
): boolean {
  const { node } = instance;
  const marked = new Set(old.filter((item) => item instanceof GraphNode && item !== NULL_NODE));
  const home = instance.className.slice(0, instance.className.indexOf(".") + 1);
  const isOwn = (each: Slot): boolean =>
    !marked.has(each) && (each instanceof ArrayNode || (each instanceof ObjectNode && each.className.startsWith(home)));
  const copy = instance.partOf(copyOf(node, node.editor, (each) => !isOwn(each)));
  if (!copy || marked.has(node)) return false;
  const markers = mark(copy.node, marked, isOwn);
  try {
    const places = itemsOf(copy.copy());
    const isSound =
      places.length === old.length &&
      new Set(places.filter((each) => each instanceof Marker)).size === old.filter((item) => marked.has(item)).length;
    if (!isSound || items.some((item, at) => item !== (old[at] ?? NULL_NODE) && !(places[at] instanceof Marker)))
      return false;
    for (const [at, place] of places.entries()) if (place instanceof Marker) place.item = items[at] as Slot;
  } catch (signal) {
    if (signal === MISFIT) return false;
    throw signal;
  }
  for (const { slots, index, item } of markers) slots[index] = item;
  node.slots = copy.node.slots;
  return true;
}
