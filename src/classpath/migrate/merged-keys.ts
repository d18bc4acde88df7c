// Renaming a constant to another, or dropping a field, can make two keys of a set or a map equal.
import { toValue } from "../../edit/parse.js";
import { JavaserError } from "../../io/errors.js";
import { ArrayNode, EnumNode, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { type Duplicate, KeyIdentities, type KeyMethods } from "../check/equality.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import { hasParts, keysOf, membersOf, nodesIn } from "../nodes.js";
import { describeSlot } from "./convert.js";
import { Refusal } from "./refusal.js";

function keysIn(node: GraphNode): readonly GraphNode[] {
  const members = membersOf(node);
  return members && members.kind !== "list" ? keysOf(members) : [];
}

/** Remembers how many keys of each set and map are alike, to see afterwards whether there are more. */
export class KeyWatch {
  readonly #methods: KeyMethods | undefined;
  /** The keys that repeat another in all that is stored of them, and in what their `equals` reads. */
  readonly #before = new Map<GraphNode, { stored: number; compared: number }>();

  constructor(nodes: Iterable<GraphNode>, methods: KeyMethods | undefined) {
    this.#methods = methods;
    const find = this.#finder();
    for (const node of nodes) {
      const keys = keysIn(node);
      if (keys.length < 2 || !keys.some(hasParts)) continue;
      const { stored, compared } = find(keys);
      this.#before.set(node, { stored: stored.length, compared: compared.length });
    }
  }

  /** Keys that are stored alike pass if their class is known to tell its instances apart all the same. */
  refuseMerged(): void {
    const find = this.#finder();
    for (const [node, before] of this.#before) {
      const { stored, compared } = find(keysIn(node));
      const [first] = compared;
      if (first && (stored.length > before.stored || compared.length > before.compared))
        throw merged(first.key, node, !this.#methods && !first.isExact);
    }
  }

  #finder(): (keys: readonly GraphNode[]) => Record<"stored" | "compared", Duplicate[]> {
    const [asStored, asCompared] = [new KeyIdentities(), new KeyIdentities(this.#methods)];
    return (keys) => {
      const stored = asStored.duplicatesIn(keys);
      return { stored, compared: this.#methods ? asCompared.duplicatesIn(keys) : stored };
    };
  }
}

function merged(key: GraphNode, collection: GraphNode, isGuess = false): Refusal {
  const advice = isGuess ? "Give --classpath, so that the class's equals is known, or remove" : "Remove";
  return new Refusal(
    `a set or a map would have ${describeSlot(key)} twice, and lose an entry`,
    `${advice} one of the two first, with javaser set --delete.`,
    collection,
  );
}

/**
 * The same for constants in a collection that is not the JDK's, before they are renamed. It must read as a list, or as a
 * map with at most one of them as a key. An object that only has them in its fields or arrays is no collection.
 */
export function refuseMergedInOwnCollections(
  nodes: Iterable<GraphNode>,
  renamed: ReadonlyMap<GraphNode, GraphNode>,
  readsItself: (node: ObjectNode) => boolean,
  options: ReadOptions,
): void {
  for (const node of nodes) {
    if (!(node instanceof ObjectNode) || isJdkClass(node.className) || membersOf(node)) continue;
    const inArrays = node.slots.flatMap((slot) => (slot instanceof ArrayNode ? nodesIn(slot) : []));
    const held = [...inArrays, ...(node.custom ?? []).flatMap((data) => data?.items ?? [])];
    const byNewName = new Map<string, EnumNode[]>();
    for (const constant of new Set(held)) {
      const now = renamed.get(constant) ?? constant;
      if (!(constant instanceof EnumNode && now instanceof EnumNode)) continue;
      const name = `${now.className}#${now.name.value}`;
      byNewName.set(name, [...(byNewName.get(name) ?? []), constant]);
    }
    const groups = [...byNewName.values()].filter((group) => new Set(group.map(({ name }) => name.value)).size > 1);
    const value = groups.length > 0 ? readAs(node, options) : [];
    if (Array.isArray(value)) continue;
    const isKeyed = value instanceof Set || value instanceof Map;
    const lost = groups.find((group) =>
      isKeyed ? group.filter(({ name }) => value.has(name.value)).length > 1 : node.custom || readsItself(node),
    );
    if (lost) throw merged(renamed.get(lost[0]) ?? lost[0], node);
  }
}

function readAs(node: GraphNode, { classes, limits }: ReadOptions): unknown {
  try {
    return toValue(node, { classes, limits });
  } catch (error) {
    if (error instanceof JavaserError) return undefined;
    throw error;
  }
}
