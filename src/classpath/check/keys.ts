// Java builds a set or a map anew as it reads it, with the new classes' `hashCode`, `equals` and `compareTo`.
import { EnumNode, NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { ClassLoader } from "../class-loader.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import { keysOf, type Members, membersOf } from "../nodes.js";
import { KeyIdentities, type KeyMethod, type KeyMethods } from "./equality.js";
import { type Finding, finding } from "./findings.js";

type OrderMethod = Exclude<KeyMethod, "equals">;

/** `Comparator.naturalOrder()`, and Guava's `Ordering.natural()`. */
const NATURAL_ORDERS = ["java.util.Comparators$NaturalOrderComparator", "com.google.common.collect.NaturalOrdering"];

/** Whether a comparator is `Comparator.reverseOrder()`. */
export function isReversed(comparator: GraphNode | null | undefined): boolean {
  return comparator?.className === "java.util.Collections$ReverseComparator";
}

/** What Java asks of each key as it reads a collection. Undefined for a list, and where a comparator decides. */
export function keyMethodOf({ kind, storage }: Members): OrderMethod | undefined {
  const comparator = storage?.comparator;
  if (comparator === null || isReversed(comparator) || NATURAL_ORDERS.includes(comparator?.className ?? ""))
    return "compareTo";
  if (comparator) return undefined;
  return kind === "list" || storage?.owner.className === "java.util.IdentityHashMap" ? undefined : "hashCode";
}

/**
 * For a sorted collection of enum constants, the place of each in the order that it needs. Undefined for any other
 * collection, and if the enum or its order is not known.
 */
export function constantRanks(members: Members, loader: ClassLoader): number[] | undefined {
  if (!members.storage?.isSorted || keyMethodOf(members) !== "compareTo") return undefined;
  const sign = isReversed(members.storage.comparator) ? -1 : 1;
  const ordinals = keysOf(members).map((key) =>
    key instanceof EnumNode ? (loader.load(key.className)?.info.constants?.indexOf(key.name.value) ?? -1) : -1,
  );
  return ordinals.includes(-1) ? undefined : ordinals.map((ordinal) => sign * ordinal);
}

/** Checks the sets and maps of one stream. */
export class KeyCheck {
  readonly #loader: ClassLoader;
  readonly #methods: KeyMethods;
  readonly #identities: Record<OrderMethod, KeyIdentities>;
  /** For each method, the nodes that it has been followed through to the end. */
  readonly #sound = { hashCode: new Set<GraphNode>(), compareTo: new Set<GraphNode>() };

  constructor(loader: ClassLoader, methods: KeyMethods) {
    this.#loader = loader;
    this.#methods = methods;
    this.#identities = { hashCode: new KeyIdentities(methods), compareTo: new KeyIdentities(methods, "compareTo") };
  }

  /** `unfinished` has the objects that Java is still reading once it has the keys. */
  check(collection: ObjectNode, unfinished: ReadonlySet<GraphNode>): Finding[] {
    const members = membersOf(collection);
    const method = members && keyMethodOf(members);
    if (!members || !method) return [];
    const keys = keysOf(members);
    const ranks = constantRanks(members, this.#loader);
    if (ranks?.some((rank, index) => rank < ranks[index - 1])) {
      const predicate = "has its constants in another order, so a sorted collection no longer finds them";
      return [finding("fails", "key", keys[0].className ?? "", predicate)];
    }
    const doubts = keys.flatMap((key) => this.#doubtAbout(key, method, unfinished) ?? []);
    const mayRepeat = members.kind === "list" ? [] : this.#identities[method].duplicatesIn(keys);
    return [
      ...doubts,
      ...mayRepeat.map(({ key, isExact }) => {
        const predicate = `has instances that ${isExact ? "are" : "may be"} equal in one set or map, which then loses an entry`;
        return finding(isExact ? "fails" : "unsure", "key", key.className ?? "null", predicate);
      }),
    ];
  }

  /** Follows the method from a key through the fields that it reads, and the objects in those. */
  #doubtAbout(key: GraphNode, method: OrderMethod, unfinished: ReadonlySet<GraphNode>): Finding | undefined {
    if (!(key instanceof ObjectNode)) return undefined;
    const doubt = (className: string, predicate: string): Finding =>
      finding("unsure", "key", className, `is in a key of a set or a map, and ${predicate}`);
    const local = isJdkClass(key.className) ? undefined : this.#loader.load(key.className);
    if (method === "compareTo" && local && !local.supertypes.has("java.lang.Comparable"))
      return doubt(key.className, "is not Comparable");
    const sound = this.#sound[method];
    const open = new Set<GraphNode>();
    const stack: GraphNode[] = [key];
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      if (open.delete(node) || sound.has(node) || !(node instanceof ObjectNode)) {
        sound.add(node);
        stack.pop();
        continue;
      }
      const { className, descriptor, slots } = node;
      const reads = isJdkClass(className) ? undefined : this.#methods.readsOf(descriptor, method);
      const inner = reads ? reads.slots.map((slot) => slots[slot]) : (membersOf(node)?.nodes ?? []);
      if (reads?.faults.length) return { ...reads.faults[0], verdict: "unsure" };
      const unset = reads && (reads.unset ?? [...reads.needed].find(([slot]) => slots[slot] === NULL_NODE)?.[1]);
      if (unset) return doubt(className, `its ${method} reads ${unset}, which is null`);
      if (inner.length > 0 && unfinished.has(node))
        return doubt(className, `Java calls its ${method} before it has its values, because of a cycle`);
      open.add(node);
      for (const each of inner) {
        if (!(each instanceof ObjectNode)) continue;
        if (open.has(each)) return doubt(className, `its ${method} may never end, because of a cycle`);
        stack.push(each);
      }
    }
    return undefined;
  }
}
