import { GraphNode } from "../../protocol/graph/node.js";
import type { Item } from "../../values/content.js";
import { isObject } from "../../values/fields.js";
import { snapshotOf } from "../../values/model/equality.js";
import { type Parts, partsOf } from "../../values/model/parts.js";
import type { TwinRead } from "./twin-read.js";

const NO_NODES: readonly GraphNode[] = [];

const FEW = 16;
const nodeSets = new WeakMap<readonly GraphNode[], Set<GraphNode>>();

interface Graphed {
  readonly graph: TwinRead;
}

/** An object among the values that were read, as it was before any change. */
export class Source {
  readonly value: object;
  /** What holds it, on the shortest way from the top. */
  readonly parent: Source | undefined;
  readonly parts: Parts | undefined;
  /** For a value without parts, a copy of it. */
  readonly snapshot: object;
  /** The value itself, unless it is one of the several that an empty fixed collection was split into. */
  readonly identity: object;
  private readonly owner: Graphed;

  constructor(owner: Graphed, value: object, parent?: Source, identity = value) {
    this.value = value;
    this.identity = identity;
    this.owner = owner;
    this.parent = parent;
    this.parts = partsOf(value);
    this.snapshot = this.parts ? value : snapshotOf(value);
  }

  /** What it was read from, the outermost wrapper last. None for a part of another object, such as `"@data"`. */
  get nodes(): readonly GraphNode[] {
    return this.owner.graph.nodes.get(this.identity) ?? NO_NODES;
  }

  /** Whether it is a set or a map with such an object as a key. */
  hasKeyThat(test: (key: object) => boolean): boolean {
    const { parts } = this;
    if (parts?.kind !== "set" && parts?.kind !== "map") return false;
    return parts.values.some((part, index) => index % parts.stride === 0 && isObject(part) && test(part));
  }

  hasNode(item: Item): boolean {
    const { nodes } = this;
    if (!(item instanceof GraphNode)) return false;
    if (nodes.length <= FEW) return nodes.includes(item);
    // Each of a million objects may have a wrapper of its own around the one empty list.
    const all = nodeSets.get(nodes) ?? new Set(nodes);
    nodeSets.set(nodes, all);
    return all.has(item);
  }

  /** As a decimal is. Such a value is known by its content, as a string is. */
  get isImmutable(): boolean {
    return !this.parts && this.snapshot === this.value;
  }
}
