import { unexpected } from "../../io/arguments.js";
import { IndexOutOfBoundsException } from "../../io/errors.js";
import { EnumNode, plain } from "../../protocol/graph/graph.js";
import { type GraphNode, type NodeValue, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { signatureOf } from "../../protocol/signatures.js";
import { JavaClass } from "../../values/definitions/java-class.js";
import type { Layout } from "../../values/definitions/layout.js";
import { OBJECT } from "../../values/jdk/entry.js";
import { Typed } from "../../values/typed.js";
import { checkComparable, type Position, positionOf } from "./key-order.js";
import { KeyIndex } from "./keys.js";
import { type Storage, storageOf } from "./storage.js";

/** What the three views share. They hold no copy, so all views of a collection agree. */
abstract class CollectionView {
  readonly #storage: Storage;

  /** @internal */
  constructor(node: NodeValue | undefined, kind: Layout["kind"]) {
    this.#storage = storageOf(node);
    if (this.#storage.kind !== kind) throw unexpected(`a ${kind}`, printable((node as GraphNode).className ?? ""));
  }

  /** @internal */
  protected get storage(): Storage {
    return this.#storage;
  }

  /** The number of elements or entries. */
  get size(): number {
    return this.storage.length() / this.storage.stride;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): unknown {
    const { kind } = this.storage;
    const items = [...this.every(0)];
    if (kind !== "map") return kind === "set" ? new Set(items) : items;
    return new Map(Array.from(this.every(1), (value, index) => [items[index], value]));
  }

  /** Removes everything. */
  clear(): void {
    this.storage.splice(0, this.storage.length(), []);
  }

  /** @internal */
  protected toNode(value: unknown, label: string | number, signature = this.storage.signature): GraphNode {
    return this.storage.owner.editor.convert(value, signature, undefined, label) as GraphNode;
  }

  /** @internal Every `stride`th node from `first`. */
  protected *every(first: number): IterableIterator<NodeValue> {
    const { storage } = this;
    for (let index = first; index < storage.length(); index += storage.stride) yield plain(storage.at(index));
  }
}

/** A list, queue or deque in a graph. Values go in as for `GraphNode.set`, and come out as from `GraphNode.get`. */
export class ListView extends CollectionView implements Iterable<NodeValue> {
  /** The number of elements. */
  get length(): number {
    return this.size;
  }

  /** The element at an index. */
  get(index: number): NodeValue {
    return plain(this.storage.at(this.#check(index, this.size - 1)));
  }

  /** Replaces the element at an index. */
  set(index: number, value: unknown): void {
    this.splice(this.#check(index, this.size - 1), 1, value);
  }

  /** Adds elements at the end, and returns the new length. */
  push(...values: unknown[]): number {
    this.splice(this.size, 0, ...values);
    return this.size;
  }

  /** Removes `count` elements from `start` (default: all the rest), inserts `values` there, and returns those removed. */
  splice(start: number, count: number = this.size - start, ...values: unknown[]): NodeValue[] {
    this.#check(start, this.size);
    const removed = Math.min(this.#check(count, Infinity), this.size - start);
    const { storage } = this;
    const nodes = values.map((value, index) => this.toNode(value, start + index));
    if (removed === this.size) checkComparable(storage, nodes);
    else checkComparable(storage, [storage.at(start > 0 ? 0 : removed), ...nodes]);
    return storage.splice(start, removed, nodes).map(plain);
  }

  /** The elements. */
  [Symbol.iterator](): IterableIterator<NodeValue> {
    return this.every(0);
  }

  #check(index: number, most: number): number {
    if (Number.isInteger(index) && index >= 0 && index <= most) return index;
    throw new IndexOutOfBoundsException(`${index} is out of range for a list of ${this.size} elements`);
  }
}

/**
 * What the views of sets and maps share. `5n` finds the `Long` 5. `"ADMIN"` finds that string, or else the enum constant.
 * A sorted collection also asks its comparator, so `"host"` finds `"Host"` in a case-insensitive one.
 */
abstract class KeyedView extends CollectionView {
  /** Whether the key is there. */
  has(key: unknown): boolean {
    return this.find(key) >= 0;
  }

  /** Removes a key, and says whether it was there. */
  delete(key: unknown): boolean {
    const index = this.find(key);
    if (index >= 0) KeyIndex.of(this.storage).splice(index, true, []);
    return index >= 0;
  }

  /** The keys, in stream order. */
  keys(): IterableIterator<NodeValue> {
    return this.every(0);
  }

  /** @internal */
  protected find(key: unknown): number {
    const position = this.#positionOf(this.#keyNode(key), key);
    return "index" in position && position.isThere ? position.index : -1;
  }

  /** @internal Adds a key with its values, or gives them to the key that is there, as Java's `put` does. */
  protected put(key: unknown, values: GraphNode[]): void {
    const { storage } = this;
    const node = this.#keyNode(key);
    const position = this.#positionOf(node, key);
    if ("refusal" in position) throw position.refusal;
    const { index, isThere } = position;
    KeyIndex.of(storage).splice(index, isThere, [isThere ? storage.at(index) : node, ...values]);
  }

  #positionOf(node: GraphNode, given: unknown): Position {
    const { storage } = this;
    const index = KeyIndex.of(storage).find(node, given);
    if (index >= 0) return { index, isThere: true };
    if (!storage.isSorted) return { index: storage.length(), isThere: false };
    return positionOf(storage, node, given instanceof Typed && given.type instanceof JavaClass ? [given.type] : []);
  }

  #keyNode(key: unknown): GraphNode {
    const { enumType } = this.storage;
    if (enumType && typeof key === "string") return new EnumNode(enumType, new StringNode(key));
    return this.toNode(key, "key", this.storage.keySignature);
  }
}

/** A set in a graph. */
export class SetView extends KeyedView implements Iterable<NodeValue> {
  /** Adds a member, unless it is there. */
  add(value: unknown): this {
    if (!this.has(value))
      this.put(
        value,
        this.storage.stride === 2 ? [this.toNode(this.storage.present, "value", signatureOf(OBJECT))] : [],
      );
    return this;
  }

  /** The members. */
  [Symbol.iterator](): IterableIterator<NodeValue> {
    return this.keys();
  }
}

/** A map in a graph. Values go in as for `GraphNode.set`, and come out as from `GraphNode.get`. */
export class MapView extends KeyedView implements Iterable<[NodeValue, NodeValue]> {
  /** The value of a key, or undefined. */
  get(key: unknown): NodeValue | undefined {
    const index = this.find(key);
    return index < 0 ? undefined : plain(this.storage.at(index + 1));
  }

  /** `get` for a value that is an object or an array, so that calls can be chained. Throws for any other. */
  node(key: unknown): GraphNode {
    const value = this.get(key);
    if (typeof value === "object" && value !== null) return value;
    throw unexpected("a key whose value is an object or an array", key);
  }

  /** Replaces the value of a key, or adds an entry. */
  set(key: unknown, value: unknown): this {
    this.put(key, [this.toNode(value, typeof key === "string" ? key : "value")]);
    return this;
  }

  /** The values, in stream order. */
  values(): IterableIterator<NodeValue> {
    return this.every(1);
  }

  /** The keys with their values. */
  *entries(): IterableIterator<[NodeValue, NodeValue]> {
    const values = this.values();
    for (const key of this.keys()) yield [key, values.next().value];
  }

  /** The keys with their values. */
  [Symbol.iterator](): IterableIterator<[NodeValue, NodeValue]> {
    return this.entries();
  }
}

/** A view that edits a JDK list, queue or deque of a graph in place, also inside a wrapper or a subclass. */
export function asList(node: NodeValue | undefined): ListView {
  return new ListView(node, "list");
}

/** A view that edits a JDK set of a graph in place, also inside a wrapper or a subclass. */
export function asSet(node: NodeValue | undefined): SetView {
  return new SetView(node, "set");
}

/** A view that edits a JDK map of a graph in place, also inside a wrapper or a subclass. */
export function asMap(node: NodeValue | undefined): MapView {
  return new MapView(node, "map");
}
