import { viewOf } from "../../io/arguments.js";
import { UnsupportedOperationException } from "../../io/errors.js";
import { BlockNode, EnumNode, NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { requireArray } from "../../protocol/heap.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import { JavaValue } from "../../values/java-value.js";
import { date } from "../../values/jdk/dates.js";
import { KeyComparison, reordered } from "../../values/jdk/sorting.js";
import { jdkClass } from "../../values/jdk/table.js";
import { DATE_RANGE } from "../../values/jdk/time-value.js";
import { originOf } from "../../values/origin.js";
import { Typed } from "../../values/typed.js";
import { toValue } from "../parse.js";
import type { Storage } from "./storage.js";

/** A `java.util.Date` in its usual form. Dates are common keys, and this is much quicker than `toValue`. */
function plainDateOf(node: GraphNode): Date | undefined {
  if (!(node instanceof ObjectNode) || node.className !== date.name || node.slots.length > 0) return undefined;
  const items = node.custom?.length === 1 ? node.custom[0]?.items : undefined;
  const block = items?.length === 1 ? items[0] : undefined;
  if (!(block instanceof BlockNode) || block.bytes.length !== 8) return undefined;
  const millis = Number(viewOf(block.bytes).getBigInt64(0));
  return Math.abs(millis) <= DATE_RANGE ? new Date(millis) : undefined;
}

/** What a string, an enum constant or a JDK value such as a date reads as. Undefined for collections and all else. */
export function simpleValueOf(node: GraphNode): unknown {
  if (node instanceof StringNode) return node.value;
  if (node instanceof EnumNode) return node.name.value;
  if (node === NULL_NODE) return null;
  const entry = node instanceof ObjectNode ? jdkClass(node.className) : undefined;
  if (!entry || entry.inherited("layout") || !entry.inherited("read")) return undefined;
  if (entry.box && node.keys()[0] === "value") return node.get("value");
  const value = plainDateOf(node) ?? toValue(node);
  return originOf(Object(value)) ? undefined : value;
}

/** A key as `serialize` would take it. It stays a node if we know nothing of its order. */
function keyOf(node: GraphNode): unknown {
  const value = simpleValueOf(node);
  if (value === undefined) return node;
  return value instanceof JavaValue || !node.className ? value : new Typed(node.className, value);
}

function comparisonFor(comparator: GraphNode | null, classes: readonly JavaClass[]): KeyComparison {
  // Someone's own comparator may hold much, and there is no need to read it.
  const isJdk = comparator instanceof ObjectNode && jdkClass(comparator.className);
  return new KeyComparison(isJdk ? toValue(comparator) : comparator, classes);
}

/** As `comparisonFor`, with what it takes of each key. A library in `classes` may know the comparator. */
function orderOf(comparator: GraphNode | null, classes: readonly JavaClass[]): [KeyComparison, typeof keyOf] {
  const name = comparator?.className;
  const sortKey = name && classes.map(({ spec }) => spec.sortKeyFor?.(name)).find(Boolean);
  if (!sortKey) return [comparisonFor(comparator, classes), keyOf];
  const comparedOf = (key: GraphNode): unknown => {
    const part = sortKey(key);
    if (part || key === NULL_NODE) return keyOf(part ?? key);
    // As a node, even a string counts as a key whose order only Java knows.
    return key;
  };
  return [new KeyComparison(null, classes), comparedOf];
}

function cannotPlace(reason: string): UnsupportedOperationException {
  return new UnsupportedOperationException(`cannot place a key in this sorted collection: ${reason}`);
}

/**
 * Keys, each followed by `stride - 1` values, in the order of a comparator, where null is the natural order. `classes`
 * give the order of enums. Throws if only Java knows the order, or if two keys compare equal.
 */
export function sortedNodes(
  nodes: readonly GraphNode[],
  stride: number,
  comparator: GraphNode | null,
  classes: readonly JavaClass[] = [],
): GraphNode[] {
  const [comparison, comparedOf] = orderOf(comparator, classes);
  const order = comparison.sort(nodes.filter((_, index) => index % stride === 0).map(comparedOf));
  if (!order) throw cannotPlace(`only Java knows the order of ${comparison.unknown}`);
  return reordered([...nodes], stride, order);
}

/** New content for a collection, in the order that it needs. Without a new key, a sorted one keeps Java's own order. */
export function inJavaOrder(
  storage: Storage,
  nodes: readonly GraphNode[],
  classes: readonly JavaClass[] = [],
): GraphNode[] {
  const { comparator = null, stride } = storage;
  if (!storage.isSorted) {
    checkComparable(storage, nodes);
    return [...nodes];
  }
  const [olds, keys] = [storage.nodes(), nodes.filter((_, index) => index % stride === 0)];
  let at = 0;
  const areInOldOrder = keys.every((key) => {
    while (at < olds.length && olds[at] !== key) at += stride;
    return at < olds.length;
  });
  if (areInOldOrder) return [...nodes];
  // Sorting takes about ten words for each key.
  requireArray(keys.length * 10);
  const places = new Map(keys.length * stride > olds.length ? [] : keys.map((key, index) => [key, index]));
  const order = olds.flatMap((node, index) => (index % stride === 0 ? (places.get(node) ?? []) : []));
  if (order.length === keys.length) return reordered([...nodes], stride, order);
  return sortedNodes(nodes, stride, comparator, classes);
}

/** Throws for elements that would make Java fail as it builds the heap of a priority queue. */
export function checkComparable({ comparator }: Storage, nodes: readonly GraphNode[]): void {
  if (comparator === undefined) return;
  const comparison = comparisonFor(comparator, []);
  for (const node of nodes) comparison.rank(keyOf(node));
}

/** Where a key is, or would go. */
export type Position = { index: number; isThere: boolean } | { refusal: Error };

/** Finds a key in a sorted collection as Java does, by halving. */
export function positionOf(storage: Storage, node: GraphNode, classes: readonly JavaClass[]): Position {
  const { comparator = null, stride } = storage;
  const comparison = comparisonFor(comparator, classes);
  const key = keyOf(node);
  let [low, high] = [0, storage.length() / stride];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const other = keyOf(storage.at(middle * stride));
    if (!comparison.canCompare(key, other)) return { refusal: cannotPlace("its keys are of another class") };
    const [own, theirs] = [comparison.rank(key), comparison.rank(other)];
    if (own === undefined || theirs === undefined)
      return { refusal: cannotPlace(`only Java knows the order of ${comparison.unknown}`) };
    const order = comparison.compare(own, theirs);
    if (order === 0) return { index: middle * stride, isThere: true };
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  if (!comparison.canCompare(key, key)) return { refusal: cannotPlace("Java cannot compare it") };
  return { index: low * stride, isThere: false };
}
