import { sortedNodes } from "../../edit/views/key-order.js";
import { distinctOf } from "../../edit/views/keys.js";
import { UnsupportedOperationException } from "../../io/errors.js";
import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import type { Container } from "../../values/content.js";
import { intOf } from "./instance.js";
import type { NodeInstance } from "./node-instance.js";

type Items = readonly unknown[];

/** A collection that is about to get new items. `stride` is 2 for a map. */
export interface Change {
  instance: NodeInstance;
  old: Items;
  stride: number;
}

/** Refuses items that Java would fail on, or would read as something else. Gives the items to write. */
export type Check = (items: Items, change: Change) => Items;

function refusing(reason: string, passes: (items: Items, change: Change) => boolean, advice?: string): Check {
  return (items, change) => {
    if (!passes(items, change)) throw change.instance.refusal(reason, advice);
    return items;
  };
}

function column(items: Items, stride: number, first = 0): Items {
  return items.filter((_, at) => at % stride === first);
}

export function areDistinct(items: Items, old: Items): boolean {
  return distinctOf(items, old).distinct.length === items.length;
}

export const noNull = refusing("it cannot hold null", (items) => !items.flat().includes(NULL_NODE));

export const notEmpty = refusing("its class cannot be empty", (items) => items.length > 0);

export const distinctKeys = refusing("two of its keys or members would be equal", (items, { old, stride }) =>
  areDistinct(column(items, stride), column(old, stride)),
);

export const distinctValues = refusing(
  "it is a bimap, and two of its values would be equal",
  (items, { old }) => areDistinct(column(items, 2, 1), column(old, 2, 1)),
  'If any Map will do in its place, give typed("java.util.LinkedHashMap", map).',
);

/** For a map whose values the library casts, such as the lists of a multimap. */
export function valuesAre(...kinds: Container["kind"][]): Check {
  const wanted = kinds.includes("map") ? "a Map" : "an array";
  return refusing(`each of its values must be ${wanted}`, (items, { instance, old }) => {
    const known = new Set(column(old, 2, 1));
    return column(items, 2, 1).every((value) => {
      const content = value instanceof ObjectNode ? instance.stream.contentOf(value) : undefined;
      return known.has(value) || kinds.some((kind) => kind === content?.kind);
    });
  });
}

/** For a multimap that has a set for each key. */
export const distinctPerKey = refusing("a key would have two equal values", (items, { old }) => {
  const before = new Map(column(old, 2).map((key, index) => [key, old[index * 2 + 1] as Items]));
  return items.every((values, at) => at % 2 === 0 || areDistinct(values as Items, before.get(items[at - 1]) ?? []));
});

/** A multimap has no key without a value, and a table no row without a cell. */
export function withoutEmptyValues(items: Items): Items {
  return items.filter((_, at) => (items[at | 1] as Items).length > 0);
}

export const noNewKeys = refusing("only its library can add or move a key", (items, { old, stride }) => {
  const before = column(old, stride);
  let from = 0;
  return column(items, stride).every((key) => {
    from = before.indexOf(key, from) + 1;
    return from > 0;
  });
});

/** For a collection whose capacity is in a field. */
export function atMost(field: string): Check {
  return (items, { instance }) => {
    const capacity = intOf(instance, field);
    if (items.length > capacity) throw instance.refusal(`it has room for only ${capacity} elements`);
    return items;
  };
}

const NATURAL_ORDER = /\.((Reverse)?NaturalOrdering|ComparableComparator)$/;

/**
 * For a collection that sorts its keys as it reads them. Where we know the order they are written in it, so that they
 * also read back here as Java has them, and keys that Java could not compare are refused.
 */
export function sortedBy(comparatorOf: (instance: NodeInstance) => unknown): Check {
  return (items, { instance, stride }) => {
    const given = comparatorOf(instance.rewind());
    const name = given instanceof GraphNode ? given.className : undefined;
    const comparator = given instanceof GraphNode && name && !NATURAL_ORDER.test(name) ? given : null;
    const keys = column(items, stride) as GraphNode[];
    const places = new Map(keys.map((key, index) => [key, index * stride]));
    try {
      const inOrder = sortedNodes(keys, 1, comparator);
      if (name?.endsWith(".ReverseNaturalOrdering")) inOrder.reverse();
      return inOrder.flatMap((key) => items.slice(places.get(key), (places.get(key) ?? 0) + stride));
    } catch (error) {
      // Keys of one JDK class, or of the application's own classes, have an order even if we do not know it.
      const families = new Set(keys.map((key) => key.className?.startsWith("java.") && key.className));
      if (error instanceof UnsupportedOperationException && families.size === 1) return items;
      throw error;
    }
  };
}
