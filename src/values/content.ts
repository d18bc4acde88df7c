import type { Slot } from "../protocol/graph/graph.js";
import type { GraphNode } from "../protocol/graph/node.js";

/** A node, a primitive, or a container that has no node of its own, such as one of a multimap's arrays. */
export type Item = Slot | Content;

/** What a node holds, item for item as `deserialize` gives it, and the way to change that. */
export type Content = Container | Holder | Immutable;

/** A collection, or an object with named fields. */
export interface Container {
  readonly kind: "list" | "set" | "map" | "object";
  /** A map has keys and values in turn. */
  readonly items: readonly Item[];
  /** For an object, the property that each item reads as. */
  readonly names?: readonly string[];
  /** Java cannot change it, so an empty one may be shared by places that have nothing to do with each other. */
  readonly fixed?: boolean;
  /** Java relies on the order of the keys. */
  readonly sorted?: boolean;
  /** The values of this map are keys too, as in a bimap. */
  readonly hasDistinctValues?: boolean | undefined;
  /** Sorts the keys after one has changed inside. Throws if only Java knows their order. */
  sortAgain?: (() => void) | undefined;
  /** Keys of which the stream has further copies, which a change inside the key would not reach. */
  readonly copiedKeys?: ReadonlySet<unknown> | undefined;
  /** The declared type of a place, also of one past the end. */
  signatureAt(index: number): string;
  /** For a map whose values are containers without a node: an empty one, for a new key. */
  blank?(): Container;
  /** Changes the node in place, or throws if it cannot hold the items. Containers among them have been stored before. */
  store(items: Item[]): void;
  /** Is called once something inside has changed, at any depth, so that the class can drop what it has cached. */
  refresh?(): void;
}

/** An optional or a reference, which reads as what it holds. */
export interface Holder {
  readonly kind: "optional";
  /** One item, or none if it is absent. */
  readonly items: readonly Item[];
  /** A new node like this one that holds `item`, which may be the null node. */
  revised(item: GraphNode): GraphNode;
}

/** A value without places inside it, such as a date. */
export interface Immutable {
  readonly kind: "value";
  /** A new node like this one for a JavaScript value. Throws if the value does not fit. */
  revised(value: unknown): GraphNode;
}

export function isContent(item: Item): item is Content {
  return typeof item === "object" && ("store" in item || "revised" in item);
}

export function isContainer(item: Item): item is Container {
  return typeof item === "object" && "store" in item;
}
