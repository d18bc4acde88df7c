import { watchHeap } from "../../protocol/heap-watch.js";
import { isObject } from "../fields.js";
import { bare } from "./ambiguous.js";
import { elementsIn, printed } from "./equality.js";
import type { Parts } from "./parts.js";

/** How many levels of an element count. The bound keeps cycles out of it, and the time linear. */
const DEPTH = 4;

/** How many parts of a part count as traits. Many elements may share one large part. */
const SAMPLE = 8;

const NO_TRAITS: ReadonlySet<number> = new Set();

/** Unknown to whoever chooses the values, so that they cannot be made to collide. */
const SEED = (Math.random() * 2 ** 32) | 1;

/** Two numbers in a safe integer: with 32 bits, some two of a large list's elements would be taken for each other. */
function hashOfText(text: string): number {
  let [high, low] = [SEED, text.length];
  for (let index = 0; index < text.length; index++) {
    high = Math.imul(high ^ text.charCodeAt(index), 0x9e3779b1);
    high ^= high >>> 15;
    low = Math.imul(low ^ high, 0x85ebca6b) + index;
  }
  return (high >>> 0) * 2 ** 20 + (low >>> 12);
}

function paired(first: number, second: number): number {
  const high = Math.imul(Math.imul(first / 2 ** 20, SEED) ^ (second / 2 ** 20) ^ second, 0x9e3779b1);
  const low = Math.imul(Math.imul(second, 0x85ebca6b) ^ first ^ (high >>> 13), 0xc2b2ae35);
  return ((high ^ (high >>> 15) ^ low) >>> 0) * 2 ** 20 + (low >>> 12);
}

function sum(hashes: readonly number[]): number {
  return hashes.reduce((total, hash) => (total + hash) % 2 ** 52, hashes.length);
}

function scalarHash(given: unknown): number {
  const value = printed(bare(given));
  // JSON has the shortest digits of a float, and `deserialize` all of them.
  const isFraction = typeof value === "number" && !Number.isSafeInteger(value);
  return hashOfText(typeof value === "object" ? "" : String(isFraction ? Math.fround(value) : value));
}

/**
 * Hashes values by content, so that a copy gets the hash of its original. That holds for a copy in JSON too: a set and
 * an array hash alike, as do a map and an object, and order does not count.
 */
export class Fingerprints {
  private readonly partsOf: (value: unknown) => Parts | undefined;
  private readonly unclone: ((value: object) => object | undefined) | undefined;
  private readonly traits = new Map<unknown, ReadonlySet<number>>();
  private readonly samples = new Map<unknown, number[]>();
  /** By the depth. */
  private readonly known: Map<object, number>[] = [];

  /** `unclone` gives the decimal or the like that an object is a clone of. */
  constructor(partsOf: (value: unknown) => Parts | undefined, unclone?: (value: object) => object | undefined) {
    this.unclone = unclone;
    this.partsOf = partsOf;
  }

  of(value: unknown, depth = DEPTH): number {
    if (!isObject(value)) return scalarHash(value);
    this.known[depth] ??= new Map();
    const known = this.known[depth];
    let hash = known.get(value);
    if (hash === undefined) {
      const parts = this.partsOf(value);
      const elements = parts ? undefined : elementsIn(value);
      const whole = parts?.kind === "object" ? this.unclone?.(value) : parts || elements ? undefined : value;
      if (whole) hash = scalarHash(whole);
      else if (depth === 0) hash = 0;
      else hash = sum(parts ? this.features(parts, depth) : Array.from(elements ?? [], elementHash));
      watchHeap(known.set(value, hash));
    }
    return hash;
  }

  /** What a value may still have after it was changed: its parts, their names or keys, and some of their own parts. */
  traitsOf(value: unknown): ReadonlySet<number> {
    let traits = this.traits.get(value);
    const parts = traits ? undefined : this.partsOf(value);
    if (!parts) return traits ?? NO_TRAITS;
    const keys = parts.kind === "map" ? parts.keys() : parts.names;
    const inner = parts.values.flatMap((part) => (typeof part === "object" ? this.sampleOf(part) : []));
    traits = new Set([...this.features(parts, DEPTH), ...keys.map((key) => this.of(key)), ...inner]);
    // Those of a small value are worked out again, since a set for each element of a long list takes much memory.
    if (parts.values.length > SAMPLE * 4) this.traits.set(value, traits);
    return traits;
  }

  private sampleOf(value: unknown): number[] {
    let sample = this.samples.get(value);
    if (!sample) {
      const parts = this.partsOf(value);
      const isWhole = !parts || this.unclone?.(Object(value));
      sample = isWhole ? [] : this.features(parts, DEPTH - 1).slice(0, SAMPLE);
      if (parts && parts.values.length > SAMPLE) this.samples.set(value, sample);
    }
    return sample;
  }

  /** A hash for each field with its name, for each entry, or for each element. */
  private features(parts: Parts, depth: number): number[] {
    const hashes = parts.values.map((value) => this.of(value, depth - 1));
    if (parts.kind === "object") return hashes.map((hash, index) => paired(hashOfText(parts.names[index]), hash));
    if (parts.kind !== "map") return hashes.map((hash) => paired(0, hash));
    return hashes.flatMap((hash, index) => (index % 2 === 0 ? paired(hash, hashes[index + 1]) : []));
  }
}

function elementHash(element: unknown): number {
  return paired(0, scalarHash(element));
}
