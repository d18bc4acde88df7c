import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { watchCount, watchHeap } from "../../protocol/heap-watch.js";
import { classNameOf } from "../../values/class-name.js";
import { isObject } from "../../values/fields.js";
import { comparatorOf } from "../../values/jdk/comparators.js";
import { bare } from "../../values/model/ambiguous.js";
import { printed } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import type { Snapshot, Stored } from "../snapshot.js";
import { classOf } from "../snapshot.js";

/** A function that works out its result when it is first called, and keeps it. */
export function lazily<T>(compute: () => T): () => T {
  let known: { result: T } | undefined;
  return () => {
    known ??= { result: compute() };
    return known.result;
  };
}

export function groupBy<T>(members: readonly T[], keyOf: (member: T) => unknown): Map<unknown, T[]> {
  const groups = new Map<unknown, T[]>();
  for (const member of members) {
    const key = keyOf(member);
    if (!groups.get(key)?.push(member)) watchHeap(groups.set(key, [member]));
  }
  return groups;
}

/** A value inside one of some neighbours, with the name of its field or its key. */
interface Named extends Stored {
  readonly name: unknown;
}

/** What the stream holds around a place for a new value: the other elements of a list, or that field in each of them. */
export class Neighbours {
  /** How many steps into containers led here from the first neighbours. */
  readonly depth: number;
  private readonly snapshot: Snapshot;
  private readonly find: () => Iterable<Stored>;
  /** What has been worked out, by the name of the question. */
  private readonly answers = new Map<string, unknown>();

  constructor(snapshot: Snapshot, find: () => Iterable<Stored>, depth = 0) {
    this.snapshot = snapshot;
    this.find = find;
    this.depth = depth;
  }

  /** Without nulls. The commonest questions do without this array, which for a large collection takes much memory. */
  get members(): readonly Stored[] {
    return this.once("members", () => {
      const members: Stored[] = [];
      for (const member of this.each()) watchCount(members.push(member));
      return members;
    });
  }

  get isEmpty(): boolean {
    return this.once("isEmpty", () => Boolean(this.each().next().done));
  }

  /** One of them, if they all have one class. A new value starts as a copy of it, so it is the smallest. */
  get shared(): Stored | undefined {
    // A null shows nothing of what an optional holds.
    const sizeOf = ({ value }: Stored): number =>
      value === null ? Infinity : (this.snapshot.partsOf(value)?.values.length ?? 0);
    return this.once("shared", () => {
      let smallest: Stored | undefined;
      let family: string | undefined;
      for (const member of this.each()) {
        const own = this.familyOf(member);
        family ??= own;
        if (own === undefined || own !== family) return undefined;
        if (!smallest || sizeOf(member) < sizeOf(smallest)) smallest = member;
      }
      return smallest;
    });
  }

  /** The first of each class. */
  get oneOfEachClass(): Stored[] {
    return this.once("oneOfEachClass", () => Array.from(groupBy(this.members, classOf).values(), ([first]) => first));
  }

  /** Whether they are sorted collections whose comparators are not all of one class. */
  get haveSeveralOrders(): boolean {
    const orderOf = ({ value }: Stored): unknown => (isObject(value) ? classNameOf(comparatorOf(value)) : undefined);
    return this.once("orders", () => new Set(this.members.map(orderOf)).size > 1);
  }

  /** The elements of all of them, or their keys. */
  keys(): Neighbours {
    return this.once("keys", () => this.inside(({ kind, stride }, index) => kind !== "object" && index % stride === 0));
  }

  /** Their fields of this name, or their values under this key. Failing that, all their map values. */
  values(name?: unknown): Neighbours {
    const isValue = ({ kind }: Parts, index: number): boolean => kind === "map" && index % 2 === 1;
    if (typeof name === "string") {
      const all = this.once("named", () => this.inside((parts, at) => parts.kind === "object" || isValue(parts, at)));
      const named = all.where("name", (member) => (member as Named).name, name);
      if (!named.isEmpty) return named;
    }
    return this.once("values", () => this.inside(isValue));
  }

  /** What they hold, if they are optionals or references. */
  held(): Neighbours {
    return this.once("held", () => this.subset(this.members.map((member) => this.snapshot.held(member).stored)));
  }

  ofClass(className: string | undefined): Neighbours {
    return this.where("class", classOf, className);
  }

  /** Those that print as the value does. */
  equalTo(value: unknown): Neighbours {
    return this.where("value", (member) => printed(bare(member.value)), printed(bare(value)));
  }

  /** Those that these parts could be a changed copy of. */
  resembling(parts: Parts): Neighbours {
    const shapeOf = (each: Parts | undefined): unknown => (each?.kind === "set" ? "list " : each?.shape);
    const among = (shape: unknown): Neighbours =>
      this.where("shape", ({ value }) => shapeOf(this.snapshot.partsOf(value)), shape);
    const found = among(shapeOf(parts));
    if (parts.className !== undefined) return found.ofClass(parts.className);
    return found.isEmpty && parts.suits("map") ? among("map ") : found;
  }

  private once<T>(question: string, compute: () => T): T {
    if (!this.answers.has(question)) this.answers.set(question, compute());
    return this.answers.get(question) as T;
  }

  /** Those for which `keyOf` gives `key`. All are grouped the first time, so that asking for many keys takes linear time. */
  private where(question: string, keyOf: (member: Stored) => unknown, key: unknown): Neighbours {
    const groups = this.once<Map<unknown, Stored[] | Neighbours>>(question, () => groupBy(this.members, keyOf));
    const group = groups.get(key);
    if (!group) return this.once("none", () => this.subset([]));
    const found = Array.isArray(group) ? this.subset(group) : group;
    groups.set(key, found);
    return found;
  }

  private subset(members: readonly Stored[]): Neighbours {
    return new Neighbours(this.snapshot, () => members, this.depth);
  }

  private *each(): Generator<Stored> {
    for (const member of this.find()) if (member.item !== undefined && member.item !== NULL_NODE) yield member;
  }

  private inside(isWanted: (parts: Parts, index: number) => boolean): Neighbours {
    return new Neighbours(this.snapshot, () => this.partsWhere(isWanted), this.depth + 1);
  }

  private *partsWhere(isWanted: (parts: Parts, index: number) => boolean): Generator<Named> {
    const seen = new Set<unknown>();
    for (const member of this.members) {
      const opened = seen.has(member.value) ? undefined : this.snapshot.open(member);
      if (!opened) continue;
      watchHeap(seen.add(member.value));
      const { parts } = opened;
      for (let index = 0; index < parts.values.length; index++) {
        if (!isWanted(parts, index)) continue;
        const { item, value } = opened.storedAt(index);
        yield { item, value, name: parts.kind === "map" ? parts.values[index - 1] : parts.names[index] };
      }
    }
  }

  /** The class, but present and absent optionals count as one, and `List.of` and `Set.of` as two. */
  private familyOf(member: Stored): string | undefined {
    const { item, value } = member;
    if (item instanceof ObjectNode && this.snapshot.contents.holderOf(item)) return item.descriptor.hierarchy()[0].name;
    const name = classOf(member);
    return name && name + (this.snapshot.partsOf(value)?.kind ?? "");
  }
}

/** Everything that the stream has of each class, for a value that has no neighbours of its own to go by. */
export class Instances {
  private readonly snapshot: Snapshot;
  readonly all = lazily(() =>
    this.among(
      [...this.snapshot.originals.values()].flatMap(({ nodes, value, identity }) =>
        identity === value ? nodes.map((item) => ({ item, value })) : [],
      ),
    ),
  );
  /** The texts that are stored as something other than a `String`, such as an enum constant or a UUID. */
  readonly texts = lazily(
    () => new Set<unknown>(this.snapshot.provenance.values.filter((value) => typeof value === "string")),
  );

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  among(members: readonly Stored[]): Neighbours {
    return new Neighbours(this.snapshot, () => members);
  }
}
