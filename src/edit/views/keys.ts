import { toHex } from "../../io/text-codes.js";
import { ArrayNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { encode } from "../../protocol/write/encode.js";
import { keyText, scalarText } from "../../values/model/equality.js";
import { type Derived, dependOn } from "./changes.js";
import { simpleValueOf } from "./key-order.js";
import { hasParts, trailsFrom } from "./nodes.js";
import type { Storage } from "./storage.js";

/**
 * `keyText` for a node: the same text for keys of the same class and content. For anything but a string, a date or the
 * like, the content is the bytes that it is written as.
 */
function keyIdentity(node: GraphNode, value = simpleValueOf(node)): string {
  const text = value === undefined ? undefined : keyText(value, node.className);
  return text ?? toHex(encode({ contents: [node], markers: [], header: false }));
}

/** The same text for items that Java is likely to find equal. */
function identityOf(item: unknown): string {
  return item instanceof GraphNode ? keyIdentity(item) : String(scalarText(item));
}

/**
 * The distinct ones among items, and for each item its index there. A new item counts as an old one that it
 * equals. Java has told the old ones apart, however alike they look.
 */
export function distinctOf(
  items: readonly unknown[],
  old: readonly unknown[],
): { distinct: readonly unknown[]; indexes: number[] } {
  const known = new Set(old);
  const hasNew = items.some((item) => !known.has(item));
  const first = new Map(hasNew ? Array.from(known, (item) => [identityOf(item), item]) : []);
  const places = new Map<unknown, number>();
  const indexes = items.map((item) => {
    const identity = known.has(item) ? undefined : identityOf(item);
    if (identity !== undefined && !first.has(identity)) first.set(identity, item);
    const key = identity === undefined ? item : first.get(identity);
    const index = places.get(key) ?? places.size;
    places.set(key, index);
    return index;
  });
  return { distinct: [...places.keys()], indexes };
}

/** The indexes of the new items that equal one of `olds`, or a new one before them. */
export function repeatsAmong(news: readonly unknown[], olds: readonly unknown[]): number[] {
  const classOfItem = (item: unknown): unknown => (item instanceof GraphNode ? item.className : undefined);
  const classes = new Set(news.map(classOfItem));
  const identities = news.map(identityOf);
  // Only the few new ones are remembered, since a collection may have very many old ones.
  const isTaken = new Map(identities.map((identity) => [identity, false]));
  for (const old of olds) {
    const identity = classes.has(classOfItem(old)) ? identityOf(old) : "";
    if (isTaken.has(identity)) isTaken.set(identity, true);
  }
  return identities.flatMap((identity, index) => {
    const isRepeat = isTaken.get(identity);
    isTaken.set(identity, true);
    return isRepeat ? index : [];
  });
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
      if (table !== this.identities || !hasParts(key)) return;
      for (const node of trailsFrom([key]).keys())
        if (node instanceof ObjectNode || node instanceof ArrayNode) dependOn(node, this);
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
