// Renaming a constant or a class to another, and dropping or converting a field, can make two keys of a set or a map equal.
import { toValue } from "../../edit/parse.js";
import { hasParts, nodesIn } from "../../edit/views/nodes.js";
import { JavaserError } from "../../io/errors.js";
import { ArrayNode, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { isObject } from "../../values/fields.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { type Duplicate, KeyIdentities, type KeyMethods } from "../check/equality.js";
import { Matches } from "../check/matches.js";
import type { ClassLoader } from "../class-loader.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import { keysOf, membersOf } from "../nodes.js";
import { describeSlot } from "./convert.js";
import { Refusal } from "./refusal.js";

/** The maps of libraries whose values are keys too. */
const TWO_WAY = /Bi(di)?Map/;

/**
 * The nodes that may be keys of a collection. A class that is not the JDK's does not say which those are, so for it they
 * are all that it has in its custom data and its arrays.
 */
function keysIn(node: GraphNode): readonly GraphNode[] {
  const members = membersOf(node);
  const isTwoWay = TWO_WAY.test(node.className ?? "");
  if (members) return members.kind === "list" ? [] : isTwoWay ? members.nodes : keysOf(members);
  if (!(node instanceof ObjectNode) || isJdkClass(node.className)) return [];
  const inArrays = node.slots.flatMap((slot) => (slot instanceof ArrayNode ? nodesIn(slot) : []));
  const held = inArrays
    .concat((node.custom ?? []).flatMap((data) => data?.items ?? []))
    .filter(({ kind }) => kind !== "block");
  // Some store one direction as a map of the JDK, and build the other from it.
  return isTwoWay ? held.flatMap((each) => membersOf(each)?.nodes ?? each) : held;
}

/** Remembers how many keys of each set and map are alike, to see afterwards whether there are more. */
export class KeyWatch {
  readonly #loader: ClassLoader | undefined;
  readonly #methods: KeyMethods | undefined;
  /** The keys that repeat another in all that is stored of them, and in what their `equals` reads. */
  readonly #before = new Map<GraphNode, { stored: number; compared: number }>();
  readonly #readings = new Map<string | undefined, unknown>();

  constructor(nodes: Iterable<GraphNode>, loader: ClassLoader | undefined) {
    this.#loader = loader;
    this.#methods = loader && Matches.of(loader).keyMethods;
    const find = this.#finder();
    for (const node of nodes) {
      const keys = keysIn(node);
      if (keys.length < 2 || !keys.some(hasParts)) continue;
      const { stored, compared } = find(keys);
      this.#before.set(node, { stored: stored.length, compared: compared.length });
    }
  }

  /** Keys that are stored alike pass if their class is known to tell its instances apart all the same. */
  refuseMerged(options: ReadOptions): void {
    const find = this.#finder();
    for (const [node, before] of this.#before) {
      const keys = keysIn(node);
      const { stored, compared } = find(keys);
      const duplicate = compared.findLast(({ key }) => hasParts(key));
      if (!duplicate || (stored.length <= before.stored && compared.length <= before.compared)) continue;
      if (!membersOf(node) && this.#takesDuplicates(node, keys.length, options)) continue;
      const start =
        this.#methods || duplicate.isExact
          ? "Remove"
          : "Give --classpath, so that the class's equals is known, or remove";
      throw new Refusal(
        `a set or a map would have ${describeSlot(duplicate.key)} twice, and lose an entry`,
        `${start} one of the two first, with javaser set --delete.`,
        node,
      );
    }
  }

  #finder(): (keys: readonly GraphNode[]) => Record<"stored" | "compared", Duplicate[]> {
    const [asStored, asCompared] = [new KeyIdentities(), new KeyIdentities(this.#methods)];
    return (keys) => {
      const stored = asStored.duplicatesIn(keys);
      return { stored, compared: this.#methods ? asCompared.duplicatesIn(keys) : stored };
    };
  }

  /** Whether an object that is not the JDK's is known to be a list, a map with distinct keys, or no collection at all. */
  #takesDuplicates(node: GraphNode, held: number, options: ReadOptions): boolean {
    // Reading a node takes as long as all that it refers to, so one instance answers for its class where it can.
    const value = this.#readings.get(node.className) ?? readAs(node, options);
    if (!(value instanceof Map)) this.#readings.set(node.className, value);
    if (Array.isArray(value)) return true;
    if (value instanceof Map)
      return value.size * 2 === held && ![...value.keys()].some(isObject) && !TWO_WAY.test(node.className ?? "");
    const local = this.#loader?.load(node.className ?? "");
    const isKeyed =
      value instanceof Set || local?.supertypes.has("java.util.Set") || local?.supertypes.has("java.util.Map");
    if (isKeyed || local?.isReplacedBy("readResolve")) return false;
    // A method with no loop reads a fixed number of values.
    const hooks = local?.levels.flatMap(({ info }) => info.readExternal ?? info.readObject ?? []);
    return hooks
      ? hooks.every(({ calls, isStraight }) => calls && isStraight)
      : !(node instanceof ObjectNode && node.custom);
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
