import { topItemsOf } from "../../edit/engine/top-items.js";
import { Original } from "../../edit/snapshot.js";
import { DescribedNode } from "../../protocol/graph/graph.js";
import { requireHeap } from "../../protocol/heap.js";
import { limitExceeded, type ResolvedLimits, resolveLimits } from "../../protocol/limits.js";
import { encode } from "../../protocol/write/encode.js";
import { BlockData } from "../../values/block-data.js";
import { unwrap } from "../../values/jdk/entry.js";
import { isSameLeaf } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import { keySteps } from "../../values/model/places.js";
import { formatPath, indexStep, nameStep, type PathStep } from "../../values/path.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { classLabel, type Side, typedModelsIn } from "./java-types.js";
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

/** A path, kept as a chain so that a step costs the same at any depth. */
interface Trail {
  readonly before: Trail | undefined;
  readonly step: PathStep;
}

/** A place in one of the streams. */
interface At {
  readonly side: Side;
  readonly trail: Trail | undefined;
}

function pathOf({ trail }: At): string {
  const steps: PathStep[] = [];
  for (let each = trail; each; each = each.before) steps.push(each.step);
  return formatPath(steps.reverse());
}

function itemsOf(original: Original): Side[] {
  const { roots, graph } = original;
  return topItemsOf(original).map((item) => {
    const contents = graph.stream.contents.slice(item.start, item.end);
    if (item.kind === "object") return { item: contents[0], value: roots[item.root] };
    const bytes = item.kind === "block" ? item.bytes : encode({ contents, markers: [], header: false });
    return { item: undefined, value: item.kind === "block" ? new BlockData(bytes) : bytes };
  });
}

/** Compares two streams by their values, classes and serialVersionUIDs. */
class Comparison {
  readonly differences: Difference[] = [];
  private readonly first: Original;
  private readonly second: Original;
  private readonly matcher: Matcher;
  /** An object that several places share is compared once with each of its partners. */
  private readonly compared = new Map<unknown, Set<unknown>>();
  /** Where each class of the second stream comes up first. */
  private readonly classPlaces = new Map<string, [At, item: number | undefined]>();
  private item: number | undefined = undefined;
  private readonly limits: ResolvedLimits;
  private count = 0;

  constructor(first: Original, second: Original) {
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
      const [old, now] = [olds[index], news[index]].map((side) => side && { side, trail: undefined });
      const pending: [At | undefined, At | undefined][] = [[old, now]];
      for (let pair = pending.pop(); pair; pair = pending.pop())
        for (const inner of this.compare(...pair).reverse()) pending.push(inner);
    }
    this.compareVersions();
  }

  private report(change: Difference["change"], at: At, values: Pick<Difference, "old" | "new">): void {
    this.differences.push({ path: pathOf(at), item: this.item, change, ...values });
  }

  /** Reports what differs at one place, and returns the pairs of places inside it. */
  private compare(old: At | undefined, now: At | undefined): [At | undefined, At | undefined][] {
    if (this.count > this.limits.totalValues) throw limitExceeded("totalValues", this.limits);
    if (++this.count % 4096 === 0) requireHeap(0);
    if (now && !old) this.report("added", now, { new: now.side.value });
    if (old && !now) this.report("removed", old, { old: old.side.value });
    if (!old || !now) return [];
    const [was, is] = [unwrap(old.side.value), unwrap(now.side.value)];
    const [oldParts, newParts] = [this.first.sources.get(was)?.parts, this.second.sources.get(is)?.parts];
    const [oldClass, newClass] = [classLabel(this.first, old.side), classLabel(this.second, now.side)];
    this.noteClasses(now);
    if (oldClass && newClass && oldClass !== newClass) this.report("class", now, { old: oldClass, new: newClass });
    if (
      oldParts &&
      newParts?.suits(oldParts.kind) &&
      oldParts.suits(newParts.kind) &&
      (oldParts.kind === "map") === (newParts.kind === "map")
    ) {
      const partners = this.compared.get(was) ?? new Set();
      if (partners.has(is)) return [];
      this.compared.set(was, partners.add(is));
      return this.inside(old, now, oldParts, newParts);
    }
    if (oldParts || newParts || !(isSameLeaf(is, was) || isSameLeaf(was, is)))
      this.report("changed", now, { old: was, new: is });
    return [];
  }

  private inside(old: At, now: At, oldParts: Parts, newParts: Parts): [At | undefined, At | undefined][] {
    const [olds, news] = [placesIn(this.first, old, oldParts), placesIn(this.second, now, newParts)];
    const { stride } = newParts;
    return this.matcher
      .match(oldParts, newParts)
      .flatMap(({ from, to, isMoved }): [At | undefined, At | undefined][] => {
        const [before, after] = [olds[from * stride + stride - 1], news[to * stride + stride - 1]];
        if (isMoved) this.report("moved", after, { old: pathOf(before) });
        const keys: [At, At][] = stride === 2 && before && after ? [[olds[from * 2], news[to * 2]]] : [];
        return [...keys, [before, after]];
      });
  }

  private noteClasses(at: At): void {
    const { item } = at.side;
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
      const path = at && pathOf(at);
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

function placesIn(original: Original, { side, trail }: At, parts: Parts): At[] {
  const keys = parts.kind === "map" ? keySteps(parts.keys()) : [];
  const stepAt = (index: number): PathStep => {
    if (parts.kind !== "map") return parts.kind === "object" ? nameStep(parts.names[index]) : indexStep(index);
    return index % 2 === 0 ? { kind: "key", index: index / 2 } : keys[(index - 1) / 2];
  };
  return typedModelsIn(original, side).map((inner, index) => ({
    side: inner,
    trail: { before: trail, step: stepAt(index) },
  }));
}

function read([bytes, options]: Compared): Original {
  const original = new Original(bytes, options, true, PrintBuilder);
  if (original.graph.fault) throw original.graph.fault;
  return original;
}

/** A stream, and how to read it. */
export type Compared = readonly [bytes: Uint8Array, options: ReadOptions];

/** What differs between two streams. The order of a set or map, capacities and what is shared do not count. */
export function differencesOf(first: Compared, second: Compared): Difference[] {
  const comparison = new Comparison(read(first), read(second));
  comparison.run();
  return comparison.differences;
}
