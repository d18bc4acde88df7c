import { diffArrays } from "diff";
import type { Original } from "../../edit/snapshot.js";
import { unwrap } from "../../values/jdk/entry.js";
import { Aligner } from "../../values/model/align.js";
import { isSameLeaf } from "../../values/model/equality.js";
import { Fingerprints } from "../../values/model/fingerprints.js";
import type { Parts } from "../../values/model/parts.js";

/** A field, element or entry of the first stream and the one that it is in the second. -1 where one of them has none. */
export interface Match {
  from: number;
  to: number;
  isMoved?: boolean;
}

/** The search for the fewest insertions and removals takes time quadratic in their number, so it gives up here. */
const MOST_EDITS = 1000;

/** The elements that are left between two runs of equal ones. */
interface Gap {
  olds: number[];
  news: number[];
}

function range(start: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => start + index);
}

/** Says which part of a collection or object in one stream is which in the other. */
export class Matcher {
  private readonly partsOf: (value: unknown) => Parts | undefined;
  private readonly aligner: Aligner;
  private readonly prints: Fingerprints;

  constructor(first: Original, second: Original) {
    const partsOf = (value: unknown): Parts | undefined =>
      (first.sources.get(value) ?? second.sources.get(value))?.parts;
    this.partsOf = partsOf;
    this.prints = new Fingerprints(partsOf);
    this.aligner = new Aligner({
      oldParts: partsOf,
      newParts: partsOf,
      identify: () => undefined,
      isAlike: (value, old) => isSameLeaf(unwrap(value), unwrap(old)),
    });
  }

  match(old: Parts, now: Parts): Match[] {
    if (old.kind === "list" && now.kind === "list") return this.matchInOrder(old.values, now.values);
    const keysOf = (parts: Parts): readonly unknown[] => (parts.kind === "object" ? parts.names : parts.keys());
    const { from, taken } = this.aligner.align(keysOf(now), keysOf(old), false);
    const removed = [...taken.keys()].filter((index) => !taken[index]).map((index) => ({ from: index, to: -1 }));
    return [...removed, ...Array.from(from, (index, to) => ({ from: index, to }))];
  }

  /** Keeps the longest sequence of equal elements. Of the rest, similar ones are the same, and then those in one place. */
  private matchInOrder(olds: readonly unknown[], news: readonly unknown[]): Match[] {
    const { gaps, runs } = this.split(olds, news);
    const [oldRest, newRest] = [gaps.flatMap((gap) => gap.olds), gaps.flatMap((gap) => gap.news)];
    // A number or a string that is gone here and new there has not moved, as far as a reader cares.
    const objectsOf = (values: readonly unknown[], rest: number[]): number[] =>
      rest.filter((at) => this.partsOf(values[at]));
    const [oldObjects, newObjects] = [objectsOf(olds, oldRest), objectsOf(news, newRest)];
    const { from } = this.aligner.align(
      newObjects.map((at) => news[at]),
      oldObjects.map((at) => olds[at]),
      false,
    );
    const origins = new Map(
      newObjects.flatMap((to, index) => (from[index] < 0 ? [] : [[to, oldObjects[from[index]]]])),
    );
    const taken = new Set(origins.values());
    return gaps.flatMap((gap, index) => [...matchesIn(gap, origins, taken), ...runs[index]]);
  }

  /** Each gap is followed by a run of equal elements. Either may be empty. */
  private split(olds: readonly unknown[], news: readonly unknown[]): { gaps: Gap[]; runs: Match[][] } {
    const [before, after] = [olds, news].map((values) => values.map((value) => this.prints.of(value)));
    const whole = [
      { removed: true, added: false, count: olds.length },
      { removed: false, added: true, count: news.length },
    ];
    const gaps: Gap[] = [{ olds: [], news: [] }];
    const runs: Match[][] = [];
    let [from, to] = [0, 0];
    for (const { removed, added, count } of diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? whole) {
      const gap = gaps[gaps.length - 1];
      if (removed) gap.olds = gap.olds.concat(range(from, count));
      else if (added) gap.news = gap.news.concat(range(to, count));
      else {
        runs.push(range(0, count).map((offset) => ({ from: from + offset, to: to + offset })));
        gaps.push({ olds: [], news: [] });
      }
      if (!added) from += count;
      if (!removed) to += count;
    }
    return { gaps, runs: [...runs, []] };
  }
}

/** `origins` has the old index of each new element that was recognised, and `taken` has those indexes. */
function matchesIn({ olds, news }: Gap, origins: Map<number, number>, taken: Set<number>): Match[] {
  const free = olds.filter((index) => !taken.has(index));
  // What is left on the two sides counts as changed only if it is as much. Otherwise nothing says which is which.
  const isReplaced = free.length === news.filter((index) => !origins.has(index)).length;
  const matches: Match[] = isReplaced ? [] : free.map((from) => ({ from, to: -1 }));
  let [next, last] = [0, olds[0] ?? Infinity];
  for (const to of news) {
    const from = origins.get(to);
    const isMoved = from !== undefined && (from < last || from > olds[olds.length - 1]);
    if (from !== undefined && !isMoved) last = from;
    matches.push({ from: from ?? (isReplaced ? free[next++] : -1), to, isMoved });
  }
  return matches;
}
