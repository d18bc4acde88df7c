// Java trusts a sorted collection to be stored in order, and no longer finds the keys of one that is not.
import { sortedNodes } from "../../edit/views/key-order.js";
import { EnumNode, NULL_NODE, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { type Finding, finding } from "../check/findings.js";
import { constantRanks, isReversed, keyMethodOf } from "../check/keys.js";
import { Matches } from "../check/matches.js";
import type { ClassLoader } from "../class-loader.js";
import type { ClassFileDefinitions } from "../definitions.js";
import { keysOf, membersOf } from "../nodes.js";
import { scalarOf } from "./numbers.js";
import { Refusal } from "./refusal.js";

const SUB_MAP = /^java\.util\..*SubMap$/;

/**
 * Gives each `TreeSet` or `TreeMap` of constants the order of their enum. Returns a sentence for each change. Throws a
 * `Refusal`.
 */
export function sortConstants(nodes: readonly GraphNode[], definitions: ClassFileDefinitions): string[] {
  if (!nodes.some((node) => node instanceof EnumNode)) return [];
  const { bindings } = Matches.of(definitions.loader);
  const changes: string[] = [];
  const ranges = rangeViewsIn(nodes);
  for (const node of nodes) {
    const members =
      node instanceof ObjectNode && bindings.get(node.descriptor).mayHaveKeys ? membersOf(node) : undefined;
    const ranks = members && constantRanks(members, definitions.loader);
    if (!members?.storage || !ranks?.some((rank, index) => rank < ranks[index - 1])) continue;
    const { storage, stride } = members;
    const className = keysOf(members)[0].className ?? "";
    const view = ranges.get(storage.owner);
    if (view)
      throw new Refusal(
        `the constants of ${className} have another order, so a view such as subMap would show other entries`,
        "Keep the order of the constants, or take the view out with --drop CLASS#FIELD for the field that holds it.",
        view,
      );
    const comparator = isReversed(storage.comparator) ? storage.comparator : null;
    storage.replace(sortedNodes(members.nodes, stride, comparator ?? null, [definitions.get(className)]));
    changes.push(printable(`Sorted collections of ${className} get the new order of its constants.`));
  }
  return changes;
}

/** The views of a range of keys, by the map that they are views of. Each is stored as that map and its bounds. */
function rangeViewsIn(nodes: readonly GraphNode[]): Map<Slot, ObjectNode> {
  const isBounded = (view: ObjectNode): boolean => view.slots.some((slot) => slot instanceof EnumNode);
  const views = nodes.filter((node) => node instanceof ObjectNode).filter(({ className }) => SUB_MAP.test(className));
  return new Map(views.filter(isBounded).flatMap((view) => view.slots.map((slot) => [slot, view])));
}

/** Remembers the keys whose order only Java's code knows, to see afterwards whether they have changed. */
export class OrderWatch {
  /** The keys that are objects, each with its values as they were stored. */
  readonly #objects = new Map<ObjectNode, { slots: readonly Slot[]; hasComparator: boolean }>();
  /** The constants that a comparator orders. It may go by their names. */
  readonly #constants = new Set<EnumNode>();

  constructor(nodes: readonly GraphNode[]) {
    for (const node of nodes) {
      const members = membersOf(node);
      if (!members?.storage?.isSorted || members.nodes.length === members.stride) continue;
      const hasComparator = !keyMethodOf(members);
      for (const key of keysOf(members)) {
        if (key instanceof ObjectNode) this.#objects.set(key, { slots: [...key.slots], hasComparator });
        else if (key instanceof EnumNode && hasComparator) this.#constants.add(key);
      }
    }
  }

  /** `renamed` has the constants that others took the place of. */
  doubts(renamed: ReadonlyMap<GraphNode, GraphNode>, loader: ClassLoader | undefined): Finding[] {
    const ofConstants = [...this.#constants]
      .filter((key) => renamed.has(key))
      .map(({ className, name }) => {
        const predicate = "is renamed in a sorted collection, whose comparator may want it in another place now";
        return finding("unsure", "key", className, predicate, name.value);
      });
    const ofObjects = [...this.#objects].flatMap(([key, { slots, hasComparator }]) => {
      const reads =
        loader && !hasComparator ? Matches.of(loader).keyMethods.readsOf(key.descriptor, "compareTo") : undefined;
      // Numbers keep their order in any type.
      const isNew = (slot: Slot): boolean =>
        slot instanceof GraphNode && slot !== NULL_NODE && !scalarOf(slot) && !slots.includes(slot);
      const compared = reads?.slots.map((slot) => key.slots[slot]) ?? key.slots;
      const predicate =
        "gets new values while it is a key of a sorted collection, which may want it in another place now";
      return compared.some(isNew) ? finding("unsure", "key", key.className, predicate) : [];
    });
    return [...ofConstants, ...ofObjects];
  }
}
