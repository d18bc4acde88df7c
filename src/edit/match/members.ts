import { requireArray } from "../../protocol/heap.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { isObject } from "../../values/fields.js";
import { Reason } from "../../values/model/align.js";
import type { Parts } from "../../values/model/parts.js";
import { indexOfName } from "../../values/model/parts.js";
import type { Counterparts } from "./counterparts.js";

/**
 * What tells the members of a collection: their `position` alone, their `content`, or failing that their `shape`, which
 * tells a member's class but not who it is. In `custom data` the position counts as well, as the name does for a field.
 */
export type Clue = "position" | "content" | "shape" | "custom data";

/** The index of each element or key. */
function indexesOf({ values, stride }: Parts): number[] {
  return Array.from({ length: values.length / stride }, (_, index) => index * stride);
}

/** Which old part each part of a new object or collection is. */
export class Members {
  /** For each new part, the index of the old one, or -1. */
  readonly from: Int32Array;
  /** For each new part, the `Reason` for which it was found by its content or place. 0 too where no search was needed. */
  readonly reasons: Uint8Array;
  /** False if each member was taken for the one at its index, without a search. */
  wasSearched = false;
  readonly counterparts: Counterparts;
  readonly parts: Parts;
  readonly old: Parts;
  private knownDeparted: Set<number> | undefined = undefined;

  constructor(counterparts: Counterparts, parts: Parts, old: Parts, clue: Clue) {
    this.counterparts = counterparts;
    this.parts = parts;
    this.old = old;
    const from = new Int32Array(parts.values.length).fill(-1);
    this.from = from;
    this.reasons = new Uint8Array(from.length);
    if (old.kind === "object")
      for (const [at, name] of parts.names.entries()) from[at] = indexOfName(old.names, name, at);
    else if (clue === "position" || this.hasOldKeys()) for (let at = 0; at < from.length; at++) from[at] = at;
    else if (old.values.length > 0) {
      requireArray(((from.length + old.values.length) / old.stride) * 3);
      this.align(indexesOf(parts), indexesOf(old), clue);
      if (old.kind === "map") this.followValues();
    }
  }

  /** The indexes of the old parts that are gone from their places. A container counts only if nothing took its place. */
  get departed(): ReadonlySet<number> {
    if (this.knownDeparted) return this.knownDeparted;
    const { parts, old, counterparts } = this;
    const stays = new Uint8Array(old.values.length);
    for (const [index, at] of this.from.entries()) {
      if (at >= 0 && (isObject(old.values[at]) || counterparts.isSame(parts.values[index], old.values[at])))
        stays[at] = 1;
    }
    this.knownDeparted = new Set();
    for (let at = old.stride - 1; at < stays.length; at += old.stride)
      if (!stays[at]) watchHeap(this.knownDeparted.add(at));
    return this.knownDeparted;
  }

  private hasOldKeys(): boolean {
    const { parts, old } = this;
    return (
      parts.values.length === old.values.length &&
      parts.values.every((part, at) => at % old.stride > 0 || Object.is(part, old.values[at]))
    );
  }

  /** A value stays with its key. Under a new key, it may be one that has left another. */
  private followValues(): void {
    const { from } = this;
    const news: number[] = [];
    for (let key = 0; key < from.length; key += 2) {
      if (from[key] >= 0) from[key + 1] = from[key] + 1;
      else news.push(key + 1);
    }
    if (news.length > 0 && this.departed.size > 0) this.align(news, [...this.departed], undefined);
  }

  /** Without a clue, only content counts, and not even the place of a changed member among the others. */
  private align(news: readonly number[], olds: readonly number[], clue: Clue | undefined): void {
    const { aligner } = this.counterparts;
    this.wasSearched = true;
    const [values, oldValues] = [news.map((at) => this.parts.values[at]), olds.map((at) => this.old.values[at])];
    const alignment = aligner.align(values, oldValues, clue !== undefined);
    if (clue === "custom data" && news.length === olds.length) alignment.match(Reason.Guessed, (index) => [index]);
    if (clue === "custom data" || clue === "shape") aligner.matchByShape(alignment, values, oldValues);
    for (const [index, old] of alignment.from.entries()) {
      if (old < 0) continue;
      this.from[news[index]] = olds[old];
      this.reasons[news[index]] = alignment.reasons[index];
    }
  }
}
