import { resembles } from "../../values/model/align.js";
import { isSameLeaf, isSameSort } from "../../values/model/equality.js";
import { type Parts, partsOf, Spelled } from "../../values/model/parts.js";
import type { Source } from "../engine/source.js";
import type { Original } from "../snapshot.js";
import type { Counterparts } from "./counterparts.js";

/** Takes `values` for copies of the top-level objects, and finds the counterpart of each object in them. */
export function pairCopies(original: Original, counterparts: Counterparts, values: unknown[]): void {
  const { top, sources } = original;
  const { aligner, bound, forms } = counterparts;
  const pending: Source[] = [];
  const twins: [unknown, Source][] = [];
  const doubtful: [unknown, Source][] = [];

  const claim = (value: unknown, source: Source): void => {
    if (counterparts.boundTo(value)) return;
    if (bound.has(source)) twins.push([value, source]);
    else {
      counterparts.bind(value, source);
      pending.push(source);
    }
  };

  const offer = (value: unknown, old: unknown): void => {
    const source = typeof value === "object" ? sources.get(old) : undefined;
    if (!source || counterparts.boundTo(value) || !couldBe(value, source)) return;
    // After `cart.last = cart.lines[0]`, the line is in two places, and the one that it came from may come up later.
    if (forms.repeated.has(value) && !aligner.isSimilar(value, old, 3 / 4)) doubtful.push([value, source]);
    else claim(value, source);
  };

  const originsOf = (parts: Parts, old: Parts): Iterable<number> => {
    if (old === top.parts) return values.keys();
    if (old.kind !== "object") return aligner.align(parts.keys(), old.keys()).from;
    const indexes = new Map(old.names.map((name, index) => [name, index]));
    return parts.names.map((name) => indexes.get(name) ?? -1);
  };

  const pairParts = (source: Source): void => {
    const old = source.parts;
    const parts = old && counterparts.contentFor(bound.get(source), old.kind, source);
    if (!old || !parts?.values.some((part) => typeof part === "object")) return;
    const { stride } = old;
    for (const [index, at] of [...originsOf(parts, old)].entries()) {
      for (let part = 0; part < stride && at >= 0; part++)
        offer(parts.values[index * stride + part], old.values[at * stride + part]);
    }
  };

  doubtful.push([values, top]);
  for (const [value, source] of doubtful) {
    claim(value, source);
    for (const each of pending) pairParts(each);
    pending.length = 0;
  }
  for (const [value, source] of twins)
    if (!counterparts.boundTo(value)) pairTwins(counterparts, value, bound.get(source));
}

function couldBe(value: unknown, source: Source): boolean {
  if (source.isImmutable) return false;
  if (!source.parts)
    return isSameSort(value, source.value) || (Array.isArray(value) && ArrayBuffer.isView(source.value));
  const parts = partsOf(value);
  return parts !== undefined && resembles(parts, source.parts);
}

/** JSON can have a shared object twice, in two documents or after `--expand`. If the two are equal, it stays one. */
function pairTwins(counterparts: Counterparts, second: unknown, first: unknown): void {
  const pairs = new Map([[second, first]]);
  for (const [value, other] of pairs) {
    const [parts, others] = [value, other].map((each) => counterparts.followedParts(each, ({ now }) => now));
    if (!parts || !others) {
      if (parts || others || !isSameLeaf(value, other instanceof Spelled ? other.natural : other)) return;
      continue;
    }
    if (parts.values.length !== others.values.length || parts.className !== others.className) return;
    if (parts.kind !== others.kind || parts.names.some((name, index) => name !== others.names[index])) return;
    for (const [index, mine] of parts.values.entries()) {
      const theirs = others.values[index];
      const source = counterparts.boundTo(mine);
      if (Object.is(mine, theirs) || (source && source === counterparts.boundTo(theirs))) continue;
      if (source || typeof mine !== "object" || (pairs.get(mine) ?? theirs) !== theirs) return;
      pairs.set(mine, theirs);
    }
  }
  for (const [value, other] of pairs) {
    const source = counterparts.boundTo(other);
    if (source) counterparts.bind(value, source);
  }
}
