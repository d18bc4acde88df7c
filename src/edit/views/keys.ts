import { toHex } from "../../io/text-codes.js";
import { ArrayNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { encode } from "../../protocol/write/encode.js";
import { isObject } from "../../values/fields.js";
import { type Derived, dependOn } from "./changes.js";
import { plainDateOf, simpleValueOf } from "./key-order.js";
import type { Storage } from "./storage.js";

/** Tells apart the values that JavaScript compares by content. Undefined for an object. */
function scalarText(value: unknown): string | undefined {
  if (value === undefined || isObject(value)) return undefined;
  return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
}

/** The same text for keys of the same class and content. */
export function keyIdentity(node: GraphNode, value = simpleValueOf(node)): string {
  const content =
    scalarText(value) ??
    plainDateOf(node)?.getTime() ??
    toHex(encode({ contents: [node], markers: [], header: false }));
  return `${node.className};${content}`;
}

/** A node, and all the objects and arrays that can be reached from it. */
function changeableIn(root: GraphNode): Set<GraphNode> {
  const found = new Set([root]);
  for (const node of found) {
    const inner = node instanceof ObjectNode ? [node.slots, ...(node.custom ?? []).map((data) => data?.items)] : [];
    if (node instanceof ArrayNode && Array.isArray(node.elements)) inner.push(node.elements);
    for (const children of inner)
      for (const child of children ?? [])
        if (child instanceof ObjectNode || child instanceof ArrayNode) found.add(child);
  }
  return found;
}

/** Keys by a text, in the order in which they came. Most texts have one key. */
class KeyTable {
  private readonly keys = new Map<string, GraphNode[]>();

  first(text: string | undefined): GraphNode | undefined {
    return text === undefined ? undefined : this.keys.get(text)?.[0];
  }

  add(text: string, key: GraphNode): void {
    if (!this.keys.get(text)?.push(key)) this.keys.set(text, [key]);
  }

  remove(text: string, key: GraphNode): void {
    const keys = this.keys.get(text) ?? [];
    keys.splice(keys.indexOf(key), 1);
  }
}

/** Looking at this many places costs as much as noting one key's place afresh. */
const RENUMBERING_COST = 16;

const indexes = new WeakMap<GraphNode, KeyIndex>();

/** Finds the keys of a set or map in constant time. All its views share one, and change it only through `splice`. */
export class KeyIndex implements Derived {
  isStale = false;
  private readonly storage: Storage;
  /** Where each key was last seen. Changes before it have moved it since. */
  private readonly places = new Map<GraphNode, number>();
  /** How far we have looked for keys that had moved. */
  private searched = 0;
  /** Strings, numbers and the like, by what they read as. */
  private readonly scalars = new KeyTable();
  /** By `keyIdentity`. Other keys can be large, so they are entered only once one is asked for by content. */
  private readonly identities = new KeyTable();
  private hasObjects = false;

  static of(storage: Storage): KeyIndex {
    const known = indexes.get(storage.owner);
    if (known && !known.isStale) return known;
    const index = new KeyIndex(storage);
    indexes.set(storage.owner, index);
    return index;
  }

  private constructor(storage: Storage) {
    this.storage = storage;
    this.renumber();
    for (const key of this.places.keys()) this.enter(key);
    dependOn(storage.owner, this);
    dependOn(storage.holder(), this);
  }

  /**
   * The index of a key, or -1. `node` is the key as it would be written, and `given` as the user gave it. A key of the same
   * class and content comes first. Failing that, one that reads as `given` will do, so an enum constant is found by name.
   */
  find(node: GraphNode, given: unknown): number {
    if (this.places.has(node)) return this.placeOf(node);
    const value = simpleValueOf(node);
    if (scalarText(value) === undefined) {
      // A node stands for itself, as an object does in a JavaScript Map, unless it is a value such as a date.
      if (given instanceof GraphNode && value === undefined) return -1;
      this.enterObjects();
    }
    const key =
      this.identities.first(keyIdentity(node, value)) ??
      (Object.is(given, value) ? this.scalars.first(scalarText(value)) : undefined);
    return key ? this.placeOf(key) : -1;
  }

  /** Removes the entry at an index if `isThere`, and puts `nodes`, which are an entry or nothing, in its place. */
  splice(index: number, isThere: boolean, nodes: GraphNode[]): void {
    const { storage } = this;
    const [removed] = storage.splice(index, isThere ? storage.stride : 0, nodes);
    this.isStale = false;
    dependOn(storage.holder(), this);
    if (removed === nodes[0]) return;
    if (isThere) {
      this.places.delete(removed);
      this.eachText(removed, (table, text) => table.remove(text, removed));
    }
    if (nodes.length > 0) {
      this.places.set(nodes[0], index);
      this.enter(nodes[0]);
    }
  }

  private eachText(key: GraphNode, use: (table: KeyTable, text: string) => void): void {
    const value = simpleValueOf(key);
    const scalar = scalarText(value);
    if (scalar !== undefined) use(this.scalars, scalar);
    if (scalar !== undefined || this.hasObjects) use(this.identities, keyIdentity(key, value));
  }

  private enter(key: GraphNode): void {
    this.eachText(key, (table, text) => {
      table.add(text, key);
      if (table === this.identities && (key instanceof ObjectNode || key instanceof ArrayNode))
        for (const node of changeableIn(key)) dependOn(node, this);
    });
  }

  private enterObjects(): void {
    if (this.hasObjects) return;
    this.hasObjects = true;
    for (const key of this.places.keys()) if (scalarText(simpleValueOf(key)) === undefined) this.enter(key);
  }

  private renumber(): void {
    const { storage } = this;
    this.searched = 0;
    for (let index = 0, end = storage.length(); index < end; index += storage.stride)
      this.places.set(storage.at(index), index);
  }

  /** Looks outwards from where the key was last seen. */
  private placeOf(key: GraphNode): number {
    const { storage } = this;
    const length = storage.length();
    if (this.searched > length * RENUMBERING_COST) this.renumber();
    const last = Math.min(this.places.get(key) ?? 0, length);
    const isAt = (index: number): boolean => index >= 0 && index < length && storage.at(index) === key;
    for (let distance = 0; distance <= length; distance += storage.stride, this.searched++) {
      if (isAt(last - distance)) return last - distance;
      if (isAt(last + distance)) return last + distance;
    }
    return -1;
  }
}
