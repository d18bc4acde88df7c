import { requireArray } from "../../protocol/heap.js";
import { watchCount, watchHeap } from "../../protocol/heap-watch.js";
import { Fingerprints } from "./fingerprints.js";
import type { Parts } from "./parts.js";

/** How the aligner sees the values on its two sides. */
export interface Sides {
  newParts(value: unknown): Parts | undefined;
  oldParts(value: unknown): Parts | undefined;
  /** The value that a plain object is a clone of, if it is one. */
  unclone?(value: object): object | undefined;
  /** The old value that a new one is known to be. Undefined if only its content can tell. */
  identify(value: unknown): unknown;
  /** Whether a value is an old one that has no parts, or may be once it has that one's class. */
  isAlike(value: unknown, old: unknown): boolean;
}

/** The old elements that are still free, by a key. Each key gives them out in order. */
class Pool<Key> {
  /** Each key has a linked list of entries. An array for each would take several times the memory. */
  private readonly firsts = new Map<Key, number>();
  private readonly olds: number[] = [];
  private readonly nexts: number[] = [];

  /** `free` has the indexes in ascending order. */
  constructor(free: readonly number[], keysOf: (index: number) => Iterable<Key>) {
    requireArray(free.length * 6);
    for (const index of free.toReversed()) {
      for (const key of keysOf(index)) {
        const next = this.firsts.get(key) ?? -1;
        this.firsts.set(key, this.olds.push(index) - 1);
        this.nexts.push(next);
        if (next < 0) watchHeap(this.firsts);
      }
    }
  }

  /** The only element with this key, or -1. */
  only(key: Key): number {
    const entry = this.firsts.get(key) ?? -1;
    return entry >= 0 && this.nexts[entry] < 0 ? this.olds[entry] : -1;
  }

  /** The first few elements with this key that are not taken. Looking at more could take quadratic time. */
  first(key: Key, taken: Uint8Array): number[] {
    let entry = this.firsts.get(key) ?? -1;
    if (entry < 0) return [];
    while (entry >= 0 && taken[this.olds[entry]]) entry = this.nexts[entry];
    this.firsts.set(key, entry);
    const found: number[] = [];
    for (; entry >= 0 && found.length < 4; entry = this.nexts[entry]) found.push(this.olds[entry]);
    return found;
  }
}

/** Why a new element is taken for an old one, from the best reason down. */
export enum Reason {
  /** It is that object, or that very string or number. */
  Identical,
  Equal,
  /** It is much like that one, or has its place or its shape. */
  Guessed,
}

/** Which old element each new element is. */
export class Alignment {
  /** For each new element, the index of the old one, or -1. */
  readonly from: Int32Array;
  /** For each old element, 1 if some new one is it. */
  readonly taken: Uint8Array;
  /** For each new element that is an old one, a `Reason`. */
  readonly reasons: Uint8Array;

  constructor(newCount: number, oldCount: number) {
    this.reasons = new Uint8Array(newCount);
    this.from = new Int32Array(newCount).fill(-1);
    this.taken = new Uint8Array(oldCount);
  }

  /** The indexes of the old elements that no new one is. */
  free(): number[] {
    const free: number[] = [];
    for (const [index, isTaken] of this.taken.entries()) if (!isTaken) watchCount(free.push(index));
    return free;
  }

  /** Offers each unmatched new element, in order, the first free old one that `candidatesOf` gives. */
  match(reason: Reason, candidatesOf: (index: number) => readonly number[]): void {
    const { from, taken } = this;
    for (let index = 0; index < from.length; index++) {
      if (from[index] >= 0) continue;
      const old = candidatesOf(index).find((each) => taken[each] === 0);
      if (old !== undefined) this.pair(index, old, reason);
    }
  }

  pair(index: number, old: number, reason: Reason): void {
    this.reasons[index] = reason;
    this.from[index] = old;
    this.taken[old] = 1;
  }

  get isDone(): boolean {
    return !this.from.includes(-1) || !this.taken.includes(0);
  }
}

/** So many of the new traits of a changed element are looked up among the other elements. */
const MOST_COMPARED = 16;

/** A `Map` takes -0 for 0. */
const MINUS_ZERO = Symbol("-0");

function exactKey(value: unknown): unknown {
  return Object.is(value, -0) ? MINUS_ZERO : value;
}

/** Finds the elements of a list, or the keys of a map, again after they were moved, copied or changed. It takes linear time. */
export class Aligner {
  private readonly sides: Sides;
  private readonly newPrints: Fingerprints;
  readonly oldPrints: Fingerprints;

  constructor(sides: Sides) {
    this.sides = sides;
    this.newPrints = new Fingerprints(sides.newParts, sides.unclone);
    this.oldPrints = new Fingerprints(sides.oldParts, sides.unclone);
  }

  /** Matches what is the very same, then what is equal, then what is mostly equal, and `byPlace` what stands in the same place. */
  align(values: readonly unknown[], olds: readonly unknown[], byPlace = true): Alignment {
    const alignment = new Alignment(values.length, olds.length);
    this.matchIdentical(alignment, values, olds);
    if (!alignment.isDone) this.matchEqual(alignment, values, olds);
    if (!alignment.isDone) this.matchSimilar(alignment, values, olds);
    if (!alignment.isDone && byPlace) this.matchInPlace(alignment, values, olds);
    return alignment;
  }

  /**
   * Matches what is left by its shape: an object to one with the same fields, and a collection to one of its kind. That
   * tells their classes, but not who they are.
   */
  matchByShape(alignment: Alignment, values: readonly unknown[], olds: readonly unknown[]): void {
    if (alignment.isDone) return;
    const pool = new Pool(alignment.free(), (old) => [this.sides.oldParts(olds[old])?.shape]);
    alignment.match(Reason.Guessed, (index) => {
      const shape = this.unknownParts(values[index])?.shape;
      return shape ? pool.first(shape, alignment.taken).filter((old) => this.couldBe(values[index], olds[old])) : [];
    });
  }

  private matchIdentical(alignment: Alignment, values: readonly unknown[], olds: readonly unknown[]): void {
    const keyOf = (value: unknown): unknown => exactKey(this.sides.identify(value) ?? value);
    alignment.match(Reason.Identical, (index) =>
      index < olds.length && Object.is(keyOf(values[index]), keyOf(olds[index])) ? [index] : [],
    );
    if (alignment.isDone) return;
    const pool = new Pool(alignment.free(), (old) => [keyOf(olds[old])]);
    alignment.match(Reason.Identical, (index) => pool.first(keyOf(values[index]), alignment.taken));
  }

  private matchEqual(alignment: Alignment, values: readonly unknown[], olds: readonly unknown[]): void {
    const isEqualTo = (value: unknown, old: unknown): boolean =>
      this.sides.identify(value) === undefined && this.isEqual(value, old) && this.couldBe(value, old);
    // One that has stayed in its place comes first, unless others before it were added or removed.
    if (values.length === olds.length)
      alignment.match(Reason.Equal, (index) => (isEqualTo(values[index], olds[index]) ? [index] : []));
    const pool = new Pool(alignment.free(), (old) => [this.oldPrints.of(olds[old])]);
    alignment.match(Reason.Equal, (index) => {
      const value = values[index];
      if (this.sides.identify(value) !== undefined) return [];
      return pool.first(this.newPrints.of(value), alignment.taken).filter((old) => this.couldBe(value, olds[old]));
    });
  }

  /** An element is an old one if it is similar, and has a trait that only that one had. */
  private matchSimilar(alignment: Alignment, values: readonly unknown[], olds: readonly unknown[]): void {
    const pool = new Pool(alignment.free(), (old) => this.oldPrints.traitsOf(olds[old]));
    const bids = values.flatMap((value, index) => {
      if (alignment.from[index] >= 0 || !this.unknownParts(value)) return [];
      const votes = new Map<number, number>();
      for (const trait of this.newPrints.traitsOf(value)) {
        const old = pool.only(trait);
        if (old >= 0) votes.set(old, (votes.get(old) ?? 0) + 1);
      }
      const candidates = [...votes].filter(
        ([old]) => this.couldBe(value, olds[old]) && !this.isForeignTo(value, olds[old]),
      );
      // Of two that it is equally like, it is the one in its own place.
      candidates.sort((a, b) => b[1] - a[1] || Number(b[0] === index) - Number(a[0] === index));
      const [[old, count] = [-1, 0]] = candidates;
      return old >= 0 && this.isSimilar(value, olds[old], 1 / 4) ? { index, old, count } : [];
    });
    // Of several that are like one old element, the likest is it.
    for (const { index, old } of bids.sort((a, b) => b.count - a.count))
      if (!alignment.taken[old]) alignment.pair(index, old, Reason.Guessed);
  }

  /** A plain object with none of the keys or values of a map is no copy of it, though it may be one of an object inside. */
  private isForeignTo(value: unknown, old: unknown): boolean {
    const [parts, oldParts] = [this.sides.newParts(value), this.sides.oldParts(old)];
    if (parts?.kind !== "object" || oldParts?.kind !== "map") return false;
    const traits = this.oldPrints.traitsOf(old);
    if (parts.names.some((name) => traits.has(this.newPrints.of(name)))) return false;
    const values = new Set(oldParts.values.slice(0, MOST_COMPARED).map((part) => this.oldPrints.of(part)));
    return !parts.values.some((part) => values.has(this.newPrints.of(part)));
  }

  /** Whether the two have at least this share of their traits in common. */
  isSimilar(value: unknown, old: unknown, share: number): boolean {
    const [own, theirs] = [this.newPrints.traitsOf(value), this.oldPrints.traitsOf(old)];
    const [fewer, more] = own.size < theirs.size ? [own, theirs] : [theirs, own];
    // Instances of one class agree in the names of their fields, which says nothing.
    const given = this.sides.oldParts(old)?.names.length ?? 0;
    return [...fewer].filter((trait) => more.has(trait)).length - given >= (fewer.size - given) * share;
  }

  /** Gives a test of whether a value has more in common with the old element at an index than with any other. */
  likestAmong(olds: readonly unknown[]): (value: unknown, old: number) => boolean {
    const pool = new Pool([...olds.keys()], (old) => this.oldPrints.traitsOf(olds[old]));
    const noneTaken = new Uint8Array(olds.length);
    return (value, old) => {
      const traits = [...this.newPrints.traitsOf(value)];
      const sharedWith = (other: number): number[] => {
        const theirs = this.oldPrints.traitsOf(olds[other]);
        return traits.filter((trait) => theirs.has(trait));
      };
      const own = new Set(sharedWith(old));
      // Another can be as like it only by a trait that this one lacks.
      const others = traits
        .filter((trait) => !own.has(trait))
        .slice(0, MOST_COMPARED)
        .flatMap((trait) => pool.first(trait, noneTaken));
      return others.every((other) => sharedWith(other).length < own.size);
    };
  }

  /** Whether a value has the content of an old one, as far as a fingerprint tells. */
  isEqual(value: unknown, old: unknown): boolean {
    return this.newPrints.of(value) === this.oldPrints.of(old);
  }

  /** An element stands in the place of the old one that followed its predecessor. */
  private matchInPlace(alignment: Alignment, values: readonly unknown[], olds: readonly unknown[]): void {
    let next = 0;
    let last = -1;
    alignment.match(Reason.Guessed, (index) => {
      const before = index > 0 ? alignment.from[index - 1] : -1;
      if (before >= 0) next = before + 1;
      else if (last >= 0) next += index - last;
      last = index;
      const [parts, old] = [this.unknownParts(values[index]), this.sides.oldParts(olds[next])];
      if (!parts || !old) return this.couldBe(values[index], olds[next]) && next < olds.length ? [next] : [];
      return parts.resembles(old) ? [next] : [];
    });
  }

  private unknownParts(value: unknown): Parts | undefined {
    return this.sides.identify(value) === undefined ? this.sides.newParts(value) : undefined;
  }

  private couldBe(value: unknown, old: unknown): boolean {
    const oldParts = this.sides.oldParts(old);
    if (!oldParts) return this.sides.isAlike(value, old);
    const parts = this.unknownParts(value);
    return parts?.resembles(oldParts) ?? false;
  }
}
