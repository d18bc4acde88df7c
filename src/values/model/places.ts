import { describe, isLongObject, toBigInt } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { printable } from "../../protocol/path.js";
import { BlockData } from "../block-data.js";
import { classNameOf } from "../class-name.js";
import { type Fields, isObject } from "../fields.js";
import { JavaValue } from "../java-value.js";
import { formatPath, formatStep, indexStep, nameStep, type PathStep } from "../path.js";
import { bare } from "./ambiguous.js";
import type { Parts } from "./parts.js";
import { partsOf } from "./parts.js";

/** Where a value stands in the object, array, set or map that holds it. */
export interface Place {
  readonly value: unknown;
  /** Undefined for the whole value. */
  readonly holder?: object;
  /** The name of the field, the key in the map, or the index in the array or set. */
  readonly key?: unknown;
  /** The value is itself the key of a map. */
  readonly isKey?: boolean;
}

/** The items of a stream, which only `[@1]` and `[@*]` lead into. */
export class StreamItems {
  readonly values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

const MOST_LISTED = 20;

function isIndexed(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function hasFields(value: unknown): value is Fields {
  if (!isObject(value) || isLongObject(value)) return false;
  return !(isIndexed(value) || [Map, Set, BitSet, BlockData].some((type) => value instanceof type));
}

/** The step that names a map's key by its content. Undefined for a key such as an object or a list. */
function contentStep(key: unknown): PathStep | undefined {
  if (typeof key === "string") return nameStep(key);
  if (key instanceof JavaValue) return nameStep(String(key));
  if (key instanceof Date) return nameStep(key.toJSON());
  if (isLongObject(key)) return { kind: "literal", text: String(toBigInt(key)) };
  return isObject(key) ? undefined : { kind: "literal", text: String(key) };
}

/**
 * How well a step names a map's key: 2 in the key's own notation, 1 in the other (`["42"]` for the number 42, `[42]` for
 * the string), and otherwise 0. A step leads to the first of the keys that it names best.
 */
function keyMatch(step: PathStep, key: unknown): 0 | 1 | 2 {
  const own = contentStep(bare(key));
  if (!own || !("text" in own && "text" in step)) return 0;
  const isSame = own.text === step.text || (step.kind === "literal" && Number(step.text) === bare(key));
  if (isSame) return own.kind === step.kind ? 2 : 1;
  // A float prints as its shortest digits, and reads as all of them.
  return step.kind === "literal" && !Number.isInteger(bare(key)) && Math.fround(Number(step.text)) === bare(key)
    ? 1
    : 0;
}

function* inMap(holder: Map<unknown, unknown>, step: PathStep): Generator<Place> {
  let best: Place | undefined;
  let index = 0;
  for (const [key, value] of holder) {
    if (step.kind === "every") yield step.keys ? { value: key, holder, key, isKey: true } : { value, holder, key };
    else if ("index" in step) {
      if (index++ !== step.index) continue;
      best = step.kind === "key" ? { value: key, holder, key, isKey: true } : { value, holder, key };
      break;
    } else {
      const match = keyMatch(step, key);
      if (match > (best ? 1 : 0)) best = { value, holder, key };
      if (match === 2) break;
    }
  }
  if (best) yield best;
}

/** The index that a step stands for in a list, array or set, or -1. */
export function indexOf(step: PathStep): number {
  return "text" in step && /^\d+$/.test(step.text) ? Number(step.text) : -1;
}

/** Every field or map entry of a name in a value, in the order in which they print. `seen` has what needs no second look. */
function* anywhereIn(
  root: unknown,
  { name, holds }: PathStep & { kind: "deep" },
  seen: Set<unknown>,
): Generator<Place> {
  const pending: [place: Place, isMatch: boolean][] = [[{ value: root }, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [place, isMatch] = next;
    if (isMatch) yield place;
    const holder = bare(place.value);
    const parts = isObject(holder) && !seen.has(holder) ? partsOf(holder) : undefined;
    if (!parts || !isObject(holder)) continue;
    watchHeap(seen.add(holder));
    for (let index = parts.values.length - 1; index >= 0; index--) {
      const value = parts.values[index];
      const isEntry = parts.kind === "map" && index % 2 === 1;
      const key = isEntry ? parts.values[index - 1] : parts.names[index];
      // A field that a subclass hides has its class before its name.
      const hasName = isEntry ? keyMatch(nameStep(name), key) === 2 : key === name || String(key).endsWith(`.${name}`);
      const isWanted = holds ? holds(value) : hasName;
      const isKey = parts.kind === "map" && !isEntry;
      const place = { value, holder, key: isKey ? value : parts.kind === "object" || isEntry ? key : index, isKey };
      if (isWanted || isObject(value)) pending.push([place, isWanted]);
    }
  }
}

function* itemsAt(items: unknown, index: number | undefined): Generator<Place> {
  if (!(items instanceof StreamItems)) return;
  for (const [key, value] of items.values.entries()) if (key === (index ?? key)) yield { value, holder: items, key };
}

/** The places that one step leads to. What an object lacks is looked for in its `"@value"`. */
function* inside(value: unknown, step: PathStep): Generator<Place> {
  let holder = bare(value);
  if (hasFields(holder)) {
    if (step.kind === "name" && Object.hasOwn(holder, step.text)) {
      yield { value: holder[step.text], holder, key: step.text };
      return;
    }
    holder = bare(holder["@value"]);
  }
  if (holder instanceof Map) yield* inMap(holder, step);
  else if ((holder instanceof Set || isIndexed(holder)) && !("keys" in step)) {
    const elements = holder instanceof Set ? [...holder] : holder;
    const first = step.kind === "every" ? 0 : indexOf(step);
    const end = step.kind === "every" ? elements.length : Math.min(first + 1, elements.length);
    for (let key = first; key >= 0 && key < end; key++) yield { value: elements[key], holder, key };
  }
}

/**
 * Every place that a path leads to, in order. Where a step leads nowhere, there is no match and no error. `open` gives the
 * value to take a step in, for a caller whose values are built on demand.
 */
export function* placesAt(
  root: unknown,
  steps: readonly PathStep[],
  open: (value: unknown, step: PathStep) => unknown = (value) => value,
): Generator<Place> {
  const pending: Iterator<Place>[] = [[{ value: root }].values()];
  const seen: Set<unknown>[] = [];
  const take = (step: PathStep, value: unknown): Iterator<Place> => {
    if (step.kind === "item") return itemsAt(value, step.item);
    if (step.kind !== "deep") return inside(value, step);
    seen[pending.length] ??= new Set();
    return anywhereIn(value, step, seen[pending.length]);
  };
  while (pending.length > 0) {
    const next = pending[pending.length - 1].next();
    const step = steps[pending.length - 1];
    if (next.done) pending.pop();
    else if (step) pending.push(take(step, open(next.value.value, step)));
    else yield next.value;
  }
}

/** The step to the value of each of these keys, which are all the keys of one map, in order. */
export function keySteps(keys: Iterable<unknown>): PathStep[] {
  const taken = new Set<string>();
  return Array.from(keys, (key, index) => {
    const step = contentStep(bare(key));
    const isNew = step && taken.size < taken.add(formatStep(step)).size;
    return isNew && !Object.is(bare(key), -0) ? step : { kind: "value", index };
  });
}

/** The steps of the keys of a map. Undefined if its keys are all strings or all numbers, so that no two have one step. */
const knownKeySteps = new WeakMap<Parts, PathStep[] | undefined>();

/** The step to one of the parts. */
export function stepTo(parts: Parts, index: number): PathStep {
  if (parts.kind === "object") return nameStep(parts.names[index]);
  if (parts.kind !== "map") return indexStep(index);
  if (index % 2 === 0) return { kind: "key", index: index / 2 };
  if (!knownKeySteps.has(parts)) {
    const keys = parts.keys();
    const areAlike = keys.every((key) => typeof key === typeof keys[0] && typeof key !== "object");
    knownKeySteps.set(parts, areAlike ? undefined : keySteps(keys));
  }
  return knownKeySteps.get(parts)?.[(index - 1) / 2] ?? keySteps([parts.values[index - 1]])[0];
}

/** The way to a value, as a chain from its last step back, so that a step costs the same at any depth. */
export interface Way {
  /** The way to the container. Undefined if that is a top-level value. */
  readonly outer: Way | undefined;
  readonly parts: Parts;
  readonly index: number;
}

export function stepsOf(way: Way | undefined): PathStep[] {
  const steps: PathStep[] = [];
  for (let each = way; each; each = each.outer) steps.push(stepTo(each.parts, each.index));
  return steps.reverse();
}

/** The path for an error or a warning, which is empty for a top-level value. */
export function pathOf(way: Way | undefined): string {
  return way ? formatPath(stepsOf(way)) : "";
}

/** The shortest way to each object that can be reached from the roots. */
export function waysFrom(roots: readonly unknown[]): Map<unknown, Way | undefined> {
  const ways = new Map<unknown, Way | undefined>(roots.map((root) => [bare(root), undefined]));
  for (const [holder, outer] of ways) {
    const parts = partsOf(holder);
    parts?.values.forEach((part, index) => {
      if (isObject(bare(part)) && !ways.has(bare(part))) watchHeap(ways.set(bare(part), { outer, parts, index }));
    });
  }
  return ways;
}

/** What is directly inside a value, each with the step that leads to it. A key that is an object is a child too. */
export function childrenOf(value: unknown): [step: PathStep, child: unknown][] {
  const holder = bare(value);
  if (isIndexed(holder)) return Array.from(holder, (child, index) => [indexStep(index), child]);
  const parts = partsOf(hasFields(holder) ? { ...holder } : holder);
  return (parts?.values ?? []).flatMap((child, index): [PathStep, unknown][] =>
    !parts || (parts.kind === "map" && index % 2 === 0 && contentStep(bare(child)))
      ? []
      : [[stepTo(parts, index), child]],
  );
}

/** A path leads nowhere. Among many blobs, that is counted and not reported for each. */
export class NoMatch extends IllegalArgumentException {}

/** The error for a path that has no match. It says where the path ends, and what is there. */
export function noMatch(root: unknown, steps: readonly PathStep[]): NoMatch {
  let found = root;
  let length = 0;
  for (; length < steps.length - 1; length++) {
    const [place] = placesAt(root, steps.slice(0, length + 1));
    if (!place) break;
    found = place.value;
  }
  if (found instanceof StreamItems)
    return new NoMatch(`found nothing at ${formatPath(steps)}`, {
      advice: `The last item is [@${found.values.length - 1}].`,
    });
  const where = length === 0 ? "The value" : formatPath(steps.slice(0, length));
  return new NoMatch(`found nothing at ${formatPath(steps)}`, {
    advice: `${where} ${contentText(bare(found))}.`,
  });
}

function contentText(value: unknown): string {
  if (value instanceof Set || isIndexed(value)) {
    const size = value instanceof Set ? value.size : value.length;
    return size === 0 ? "is empty" : `has the ${size === 1 ? "element [0]" : `elements [0] to [${size - 1}]`}`;
  }
  const names = childrenOf(value).map(([step]) => formatPath([step]));
  if (names.length === 0)
    return value instanceof Map ? "is empty" : `is ${printable(classNameOf(value) ?? describe(value))}`;
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return `has the ${value instanceof Map ? "keys" : "fields"} ${names.slice(0, MOST_LISTED).join(", ")}${more}`;
}
