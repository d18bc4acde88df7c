import { diffArrays } from "diff";
import type { Snapshot } from "../../edit/snapshot.js";
import { requireArray } from "../../protocol/heap.js";
import { unwrap } from "../../values/jdk/entry.js";
import type { Alignment } from "../../values/model/align.js";
import { Aligner } from "../../values/model/align.js";
import { isSameLeaf } from "../../values/model/equality.js";
import { Fingerprints } from "../../values/model/fingerprints.js";
import type { Parts } from "../../values/model/parts.js";

/** A field, element or entry of the first stream and the one that it is in the second. -1 where one of them has none. */
export interface Match {
  from: number;
  to: number;
}

export interface Matches {
  /** Made one at a time, since a list may have very many. */
  matches: Iterable<Match>;
  /** Those of them that have moved within a list. */
  moved: Match[];
}

/** The search for the fewest insertions and removals takes time quadratic in their number, so it gives up here. */
const MOST_EDITS = 1000;

/** The elements that are left before a run of equal ones, and that run. Either may be empty. */
interface Gap {
  olds: number[];
  news: number[];
  run?: Match & { count: number };
}

function range(start: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => start + index);
}

/** Says which part of a collection or object in one stream is which in the other. */
export class Matcher {
  private readonly partsOf: (value: unknown) => Parts | undefined;
  private readonly aligner: Aligner;
  private readonly prints: Fingerprints;

  constructor(first: Snapshot, second: Snapshot) {
    const partsOf = (value: unknown): Parts | undefined => first.partsOf(value) ?? second.partsOf(value);
    this.partsOf = partsOf;
    this.prints = new Fingerprints(partsOf);
    this.aligner = new Aligner({
      oldParts: partsOf,
      newParts: partsOf,
      identify: () => undefined,
      isAlike: (value, old) => isSameLeaf(unwrap(value), unwrap(old)),
    });
  }

  match(old: Parts, now: Parts): Matches {
    requireArray((old.values.length + now.values.length) * 5);
    if (old.kind === "list" && now.kind === "list") return this.matchInOrder(old.values, now.values);
    const keysOf = (parts: Parts): readonly unknown[] => (parts.kind === "object" ? parts.names : parts.keys());
    return { matches: matchesOf(this.aligner.align(keysOf(now), keysOf(old), false)), moved: [] };
  }

  /** Keeps the longest sequence of equal elements. Of the rest, similar ones are the same, and then those in one place. */
  private matchInOrder(olds: readonly unknown[], news: readonly unknown[]): Matches {
    const gaps = this.split(olds, news);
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
    const moved = gaps.flatMap((gap) => movedIn(gap, origins));
    return { matches: matchesIn(gaps, origins, taken), moved };
  }

  private split(olds: readonly unknown[], news: readonly unknown[]): Gap[] {
    const [before, after] = [olds, news].map((values) => values.map((value) => this.prints.of(value)));
    const whole = [
      { removed: true, added: false, count: olds.length },
      { removed: false, added: true, count: news.length },
    ];
    const gaps: Gap[] = [{ olds: [], news: [] }];
    let [from, to] = [0, 0];
    for (const { removed, added, count } of diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? whole) {
      const gap = gaps[gaps.length - 1];
      if (removed) gap.olds = gap.olds.concat(range(from, count));
      else if (added) gap.news = gap.news.concat(range(to, count));
      else {
        gap.run = { from, to, count };
        gaps.push({ olds: [], news: [] });
      }
      if (!added) from += count;
      if (!removed) to += count;
    }
    return gaps;
  }
}

function* matchesOf(alignment: Alignment): Generator<Match> {
  for (const from of alignment.free()) yield { from, to: -1 };
  for (const [to, from] of alignment.from.entries()) yield { from, to };
}

/** `origins` has the old index of each new element that was recognised, and `taken` has those indexes. */
function* matchesIn(gaps: readonly Gap[], origins: Map<number, number>, taken: Set<number>): Generator<Match> {
  for (const { olds, news, run } of gaps) {
    const free = olds.filter((index) => !taken.has(index));
    // What is left on the two sides counts as changed only if it is as much. Otherwise nothing says which is which.
    const isReplaced = free.length === news.filter((index) => !origins.has(index)).length;
    if (!isReplaced) for (const from of free) yield { from, to: -1 };
    let next = 0;
    for (const to of news) yield { from: origins.get(to) ?? (isReplaced ? free[next++] : -1), to };
    for (let offset = 0; run && offset < run.count; offset++) yield { from: run.from + offset, to: run.to + offset };
  }
}

/** An element has moved if it comes from outside its gap, or from before one that stayed. */
function movedIn({ olds, news }: Gap, origins: Map<number, number>): Match[] {
  let last = olds[0] ?? Infinity;
  return news.flatMap((to) => {
    const from = origins.get(to);
    if (from !== undefined && (from < last || from > olds[olds.length - 1])) return { from, to };
    last = from ?? last;
    return [];
  });
}
