import { Reference } from "../../json/decode.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { Aligner } from "../../values/model/align.js";
import { Ambiguous } from "../../values/model/ambiguous.js";
import { Clones, isSameLeaf } from "../../values/model/equality.js";
import { Parts, partsOf, strayProperty } from "../../values/model/parts.js";
import type { Original, Snapshot } from "../snapshot.js";
import { markedObjectOf } from "./marks.js";

/**
 * Knows which object of the stream each object of the new value is. One that was read is itself. For a copy of the whole
 * value, `bindCopies` works that out from the places and the content.
 */
export class Counterparts {
  readonly snapshot: Snapshot;
  /** The original that each object of such a copy is, and the other way round. */
  private readonly originals = new Map<unknown, Original>();
  private readonly values = new Map<Original, unknown>();
  /** Originals that changed and cannot be changed in place, so that their values count as new. */
  private readonly released = new Set<Original>();
  private knownAligner: Aligner | undefined = undefined;
  private knownClones: Clones | undefined = undefined;

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  get aligner(): Aligner {
    const { snapshot } = this;
    this.knownAligner ??= new Aligner({
      newParts: withMeantObjects,
      oldParts: (value) => snapshot.partsOf(value),
      unclone: (value) => this.clones.originalsOf(value)[0],
      identify: (value) => {
        if (value instanceof Ambiguous) return this.boundTo(value.replaces)?.identity ?? value.replaces;
        const original = this.boundTo(value) ?? this.spreadFrom(value);
        return original?.isImmutable ? undefined : original?.identity;
      },
      isAlike: (value, old) => {
        if (typeof value !== "number") return isSameLeaf(value, old);
        const asLong = snapshot.options.longs === "string" ? String(value) : value;
        return isSameLeaf(value, old) || Object.is(Math.fround(value), old) || Object.is(asLong, old);
      },
    });
    return this.knownAligner;
  }

  get clones(): Clones {
    this.knownClones ??= new Clones(
      [...this.snapshot.originals.values()].flatMap((original) => (original.isImmutable ? original.value : [])),
    );
    return this.knownClones;
  }

  /** Says that a value is an original. Several equal values may be the same one. */
  bind(value: unknown, original: Original): void {
    watchHeap(this.originals.set(value, original));
    if (!this.values.has(original)) this.values.set(original, value);
  }

  isBound(original: Original): boolean {
    return this.values.has(original);
  }

  /** The original that a value is, whether or not it keeps its node. */
  boundTo(value: unknown): Original | undefined {
    if (typeof value !== "object") return undefined;
    return this.snapshot.originals.get(value) ?? this.originals.get(value);
  }

  /** The original whose node a value keeps. */
  originalOf(value: unknown): Original | undefined {
    const original = this.boundTo(value);
    return original && this.released.has(original) ? undefined : original;
  }

  /** The original that a value is a spread of, going by its mark, unless it was given other fields or another `"@class"`. */
  spreadFrom(value: unknown): Original | undefined {
    const original = this.snapshot.originals.get(markedObjectOf(value));
    return original?.parts && partsOf(value)?.resembles(original.parts) ? original : undefined;
  }

  /** What an original is in the new value. */
  valueOf(original: Original): unknown {
    return this.values.get(original) ?? original.value;
  }

  /** The originals that differ in the new value in what is directly inside them. */
  changed(): Original[] {
    const changed: Original[] = [];
    for (const original of this.snapshot.originals.values()) if (this.hasChanged(original)) changed.push(original);
    return changed;
  }

  /** The original whose node takes a change. `"@data"` has no node, and `emptyList()` may be shared by accident. */
  ownerOf(changed: Original): Original {
    let original = changed;
    while (original.parent && (original.nodes.length === 0 || this.snapshot.isEmptyAndFixed(original))) {
      this.released.add(original);
      original = original.parent;
    }
    return original;
  }

  /** Whether a value stands for `old`, which was read. What is inside it may have changed. */
  isSame(value: unknown, old: unknown): boolean {
    const original = typeof old === "object" ? this.snapshot.originals.get(old) : undefined;
    if (!original || original.isImmutable) return isSameLeaf(value, old);
    const own = this.boundTo(value);
    if (own || original.parts) return own === original && !this.released.has(original);
    return isSameLeaf(value, original.leaf) && isSameLeaf(this.valueOf(original), original.leaf);
  }

  private hasChanged(original: Original): boolean {
    const value = this.valueOf(original);
    const old = original.parts;
    if (!old) return !isSameLeaf(value, original.leaf);
    if (strayProperty(value, original.value) !== undefined) return true;
    const parts = partsAs(old.kind, value);
    if (parts?.values.length !== old.values.length) return true;
    if (parts.className !== undefined && parts.className !== old.className) return true;
    for (let index = 0; index < old.values.length; index++) {
      const part = parts.values[index];
      if (old.kind === "object" && parts.names[index] !== old.names[index]) return true;
      if (!Object.is(part, old.values[index]) && !this.isSame(part, old.values[index])) return true;
    }
    return false;
  }
}

/** The parts of a value as the content of a container of this kind. Undefined if they cannot be that. */
export function partsAs(kind: Parts["kind"], value: unknown): Parts | undefined {
  const parts = partsOf(value);
  if (!parts?.suits(kind)) return undefined;
  return kind === "map" ? parts.asMap() : parts;
}

/** The parts of a value, with what `pick` gives in place of each `"@ref"` that is not resolved yet. */
export function partsThrough(value: unknown, pick: (reference: Reference) => unknown): Parts | undefined {
  const parts = partsOf(value);
  if (!parts?.values.some((part) => part instanceof Reference)) return parts;
  const values = parts.values.map((part) => (part instanceof Reference ? pick(part) : part));
  return new Parts(parts.kind, values, parts.names, parts.className);
}

function withMeantObjects(value: unknown): Parts | undefined {
  return partsThrough(value, ({ meant, target }) => meant ?? target);
}
