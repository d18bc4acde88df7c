import type { Opened, Stored } from "../../edit/snapshot.js";
import { classOf, Snapshot } from "../../edit/snapshot.js";
import { DescribedNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { watchCount, watchHeap } from "../../protocol/heap-watch.js";
import { limitExceeded, type ResolvedLimits, resolveLimits } from "../../protocol/limits.js";
import { primitiveOf, sourceNameOf } from "../../protocol/signatures.js";
import { encode } from "../../protocol/write/encode.js";
import { BlockData } from "../../values/block-data.js";
import { classNameOf } from "../../values/class-name.js";
import { comparatorOf } from "../../values/jdk/comparators.js";
import { unwrap } from "../../values/jdk/entry.js";
import { isSameLeaf } from "../../values/model/equality.js";
import type { Way } from "../../values/model/places.js";
import { stepsOf } from "../../values/model/places.js";
import { formatPath } from "../../values/path.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import type { Match } from "./matcher.js";
import { Matcher } from "./matcher.js";

/** One way in which two streams differ. */
export interface Difference {
  /** For `removed` it leads into the first stream, and otherwise into the second. A class that no value shows has none. */
  path: string | undefined;
  /** The number of the top-level item, from 1, if a stream has several. */
  item: number | undefined;
  change: "changed" | "added" | "removed" | "moved" | "class" | "serialVersionUID";
  /** For `serialVersionUID`. */
  class?: string;
  /** The values, class names or serialVersionUIDs. For `moved`, `old` is the path in the first stream. */
  old?: unknown;
  new?: unknown;
}

/** A place in one of the streams. */
interface At extends Stored {
  readonly way: Way | undefined;
  /** For a primitive, its type. */
  readonly primitive?: string | undefined;
}

/** What the two streams have at one place. A value that was added or removed has only one side. */
type Sides = [old: At | undefined, now: At | undefined];

function pathTo({ way }: At): string {
  return formatPath(stepsOf(way));
}

function itemsOf(snapshot: Snapshot): At[] {
  return snapshot.topItems().map((item) => {
    const contents = snapshot.graph.stream.contents.slice(item.start, item.end);
    if (item.kind === "object") return { item: contents[0], value: snapshot.roots[item.root], way: undefined };
    const value = item.kind === "block" ? new BlockData(item.bytes) : encode({ contents, markers: [], header: false });
    return { item: undefined, value, way: undefined };
  });
}

/** One of the parts of a container that is at the end of `outer`. Undefined for a negative index. */
function partAt(opened: Opened, index: number, outer: Way | undefined): At | undefined {
  if (index < 0) return undefined;
  const { item, value } = opened.storedAt(index);
  const isPrimitive = item !== undefined && !(item instanceof GraphNode);
  const primitive = isPrimitive ? primitiveOf(opened.content.signatureAt(opened.itemIndexOf(index)))?.name : undefined;
  return { item, value, primitive, way: { outer, parts: opened.parts, index } };
}

/** All that Java's types say of a value, such as `java.util.Collections$UnmodifiableList of java.util.ArrayList`. */
function classLabel(snapshot: Snapshot, at: At): string | undefined {
  const { item, value, primitive } = at;
  if (!(item instanceof GraphNode)) return primitive;
  const original = snapshot.originals.get(value);
  // The first of a collection's nodes is the one inside all its wrappers.
  const innermost = original?.hasNode(item) ? original.nodes[0] : snapshot.held(at).stored.item;
  const names = [...new Set([item, innermost])].flatMap((each) => classOf({ item: each, value }) ?? []);
  const comparator = value instanceof Object ? comparatorOf(value) : null;
  const order = comparator === null ? "" : ` by ${classNameOf(comparator) ?? comparator}`;
  return names.length > 0 ? names.map(sourceNameOf).join(" of ") + order : undefined;
}

/** Compares two streams by their values, classes and serialVersionUIDs. */
class Comparison {
  readonly differences: Difference[] = [];
  private readonly first: Snapshot;
  private readonly second: Snapshot;
  private readonly matcher: Matcher;
  /** An object that several places share is compared once with each of its partners. */
  private readonly compared = new Map<unknown, Set<unknown>>();
  /** Where each class of the second stream comes up first. */
  private readonly classPlaces = new Map<string, [At, item: number | undefined]>();
  private item: number | undefined = undefined;
  private readonly limits: ResolvedLimits;
  private count = 0;

  constructor(first: Snapshot, second: Snapshot) {
    this.first = first;
    this.second = second;
    this.matcher = new Matcher(first, second);
    this.limits = resolveLimits(first.options.limits);
  }

  run(): void {
    const [olds, news] = [itemsOf(this.first), itemsOf(this.second)];
    const count = Math.max(olds.length, news.length);
    for (let index = 0; index < count; index++) {
      this.item = count > 1 ? index + 1 : undefined;
      const pending: Iterator<Sides>[] = [[[olds[index], news[index]] satisfies Sides].values()];
      while (pending.length > 0) {
        const next = pending[pending.length - 1].next();
        const inner = next.done ? undefined : this.compare(...next.value);
        if (next.done) pending.pop();
        else if (inner) pending.push(inner);
      }
    }
    this.compareVersions();
  }

  private report(change: Difference["change"], at: At, values: Pick<Difference, "old" | "new">): void {
    this.differences.push({ path: pathTo(at), item: this.item, change, old: values.old, new: values.new });
  }

  /** Reports what differs at one place, and returns the places inside it. */
  private compare(old: At | undefined, now: At | undefined): Iterator<Sides> | undefined {
    const { first, second } = this;
    if (this.count > this.limits.totalValues) throw limitExceeded("totalValues", this.limits);
    watchCount(++this.count);
    if (now && !old) this.report("added", now, { new: now.value });
    if (old && !now) this.report("removed", old, { old: old.value });
    if (!old || !now) return undefined;
    const [was, is] = [unwrap(old.value), unwrap(now.value)];
    const [oldParts, newParts] = [first.partsOf(was), second.partsOf(is)];
    const [oldClass, newClass] = [classLabel(first, old), classLabel(second, now)];
    this.noteClasses(now);
    if (oldClass && newClass && oldClass !== newClass) this.report("class", now, { old: oldClass, new: newClass });
    if (oldParts && newParts?.suits(oldParts.kind) && oldParts.suits(newParts.kind))
      return this.isNewPair(was, is) ? this.inside(old, now) : undefined;
    if (oldParts || newParts || !(isSameLeaf(is, was) || isSameLeaf(was, is)))
      this.report("changed", now, { old: was, new: is });
    return undefined;
  }

  private isNewPair(was: unknown, is: unknown): boolean {
    if (!this.first.originals.get(was)?.otherHolders && !this.second.originals.get(is)?.otherHolders) return true;
    const partners = this.compared.get(was) ?? new Set();
    watchHeap(this.compared.set(was, partners));
    return partners.size < partners.add(is).size;
  }

  private *inside(old: At, now: At): Generator<Sides> {
    const [olds, news] = [this.first.open(old), this.second.open(now)];
    if (!olds || !news) return;
    const { stride } = news.parts;
    const { matches, moved } = this.matcher.match(olds.parts, news.parts);
    const sidesAt = ({ from, to }: Match, part: number): Sides => [
      partAt(olds, from * stride + part, old.way),
      partAt(news, to * stride + part, now.way),
    ];
    for (const [before, after] of moved.map((match) => sidesAt(match, 0)))
      if (before && after) this.report("moved", after, { old: pathTo(before) });
    for (const match of matches) {
      if (stride === 2 && match.from >= 0 && match.to >= 0) yield sidesAt(match, 0);
      yield sidesAt(match, stride - 1);
    }
  }

  private noteClasses(at: At): void {
    const { item } = at;
    if (!(item instanceof DescribedNode) || this.classPlaces.has(item.className)) return;
    for (const { name } of item.descriptor.hierarchy())
      if (!this.classPlaces.has(name)) this.classPlaces.set(name, [at, this.item]);
  }

  private compareVersions(): void {
    for (const { descriptor } of this.second.editor.describedClasses()) {
      const { name, serialVersionUID } = descriptor;
      const old = this.first.editor.described(name)?.descriptor.serialVersionUID;
      if (old === undefined || old === serialVersionUID) continue;
      const [at, item] = this.classPlaces.get(name) ?? [];
      const path = at && pathTo(at);
      this.differences.push({
        path,
        item,
        change: "serialVersionUID",
        class: name,
        old: String(old),
        new: String(serialVersionUID),
      });
    }
  }
}

function read([bytes, options]: Compared): Snapshot {
  return new Snapshot(bytes, options, { everyItem: true, Builder: PrintBuilder });
}

/** A stream, and how to read it. */
export type Compared = readonly [bytes: Uint8Array, options: ReadOptions];

/** What differs between two streams. The order of a set or map, capacities and what is shared do not count. */
export function differencesOf(first: Compared, second: Compared): Difference[] {
  const comparison = new Comparison(read(first), read(second));
  comparison.run();
  return comparison.differences;
}
