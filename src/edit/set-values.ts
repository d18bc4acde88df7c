import { type Bytes, type NewBytes, tagOf, unexpected } from "../io/arguments.js";
import { IllegalArgumentException, JavaserError } from "../io/errors.js";
import { readText } from "../json/convert.js";
import { requireTable } from "../protocol/heap.js";
import { TYPED_ARRAYS } from "../values/definitions/java-type.js";
import type { Fields } from "../values/fields.js";
import { Ambiguous, keyFor } from "../values/model/ambiguous.js";
import { type Parts, partsOf, refill } from "../values/model/parts.js";
import { indexOf, noMatch, type Place, placesAt } from "../values/model/places.js";
import { toElement } from "../values/model/primitives.js";
import { formatPath, type PathStep } from "../values/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { Spots } from "./apply/overwrite.js";
import { Draft } from "./edit.js";

export interface SetOptions extends ReadOptions {
  /** The text is JSON, whatever its place holds. That is the way to set a string to null. */
  json?: boolean;
  /** Which top-level object the path starts from, counted from 0. */
  item?: number;
  /** Whether the last step may be a new key or index. Default true. */
  adds?: boolean;
}

function refusal(finding: string, steps: readonly PathStep[], advice: string): IllegalArgumentException {
  return new IllegalArgumentException(finding, { advice, path: steps.length > 0 ? formatPath(steps) : "" });
}

/** The content of the containers that are being changed. Each is taken apart once, and put together again at the end. */
class Holders {
  private readonly held = new Map<object, { parts: Parts; indexes: Map<unknown, number> }>();

  /** The parts of a place's holder, and the index of the place among them. Undefined if the holder cannot be changed. */
  find({ holder, key, isKey }: Place): [parts: Parts, index: number] | undefined {
    let known = holder && this.held.get(holder);
    const parts = known?.parts ?? partsOf(holder);
    if (!holder || !parts || Object.isFrozen(holder)) return undefined;
    if (!known) {
      const keys = parts.kind === "map" ? parts.keys() : parts.names;
      requireTable(keys.length, 2);
      known = { parts, indexes: new Map() };
      for (const [index, each] of keys.entries()) known.indexes.set(each, index);
      this.held.set(holder, known);
    }
    const index = known.indexes.get(key) ?? Number(key);
    return [parts, parts.kind === "map" ? index * 2 + Number(!isKey) : index];
  }

  /** `gone` marks the parts that were removed. */
  finish(gone?: symbol): void {
    for (const [holder, { parts, indexes }] of this.held) {
      indexes.clear();
      requireTable(parts.values.length / parts.stride, 2);
      refill(holder, { names: parts.names, values: parts.values.filter((value) => value !== gone) });
    }
  }
}

/** Adds an entry to a map, or an element at the end of a list or set. False if the step cannot be that. */
function add(outer: unknown, step: PathStep, value: unknown): boolean {
  const holder = partsOf(outer)?.kind === "object" ? (outer as Fields)["@value"] : outer;
  if (holder instanceof Map && "text" in step) {
    const key = step.kind === "name" ? keyFor(step.text) : literalKey(step.text);
    holder.set(key, value);
  } else if (holder instanceof Set && indexOf(step) === holder.size) holder.add(value);
  else if (Array.isArray(holder) && indexOf(step) === holder.length) holder.push(value);
  else return false;
  return true;
}

/** `[42]` is a number, unless the map's keys are strings. */
function literalKey(text: string): Ambiguous {
  const { readings, natural } = readText(text, {});
  return new Ambiguous(natural === null ? [null] : readings, natural);
}

function setElement({ holder, key }: Place, value: unknown, steps: readonly PathStep[]): void {
  const type = TYPED_ARRAYS.get(tagOf(holder))?.descriptor.elementType;
  if (!holder || !type || !(value instanceof Ambiguous))
    throw refusal("cannot change a part of this value", steps, "Set the whole value, from its text.");
  try {
    const isChar = type.letter === "C" && typeof value.natural === "string";
    const element = toElement(type, isChar || typeof value.natural !== "number" ? value : value.natural, false);
    Reflect.set(holder, Number(key), typeof element === "string" ? element.charCodeAt(0) : element);
  } catch (error) {
    throw error instanceof JavaserError ? error.locate(undefined, formatPath(steps)) : error;
  }
}

/** A top-level object, counted from 0, and a path in it. */
export interface Target {
  item: number;
  steps: readonly PathStep[];
}

/** Knowing where each value is saves time in a small stream, and takes too much memory in a large one. */
const MOST_FOR_SPOTS = 1 << 20;

function draftFor(bytes: Bytes, targets: readonly Target[], options: ReadOptions): Draft {
  const everyItem = targets.some(({ item }) => item > 0);
  const hasSpots = !everyItem && bytes.byteLength <= MOST_FOR_SPOTS;
  const draft = new Draft(bytes, options, hasSpots ? { Record: Spots } : { everyItem });
  for (const { item } of targets)
    if (item >= draft.roots.length) throw unexpected(`an item below ${draft.roots.length}`, item);
  return draft;
}

/** Gives each place of the targets what `valueFor` makes for it, or for a new place. Undefined if there is no place. */
export function setValuesAt<T extends Target>(
  bytes: Bytes,
  targets: readonly T[],
  valueFor: (target: T, place: Place | undefined) => unknown,
  options: SetOptions,
): NewBytes | undefined {
  const draft = draftFor(bytes, targets, options);
  const { roots } = draft;
  const holders = new Holders();
  let isMatched = false;
  for (const target of targets) {
    const { item, steps } = target;
    const last = steps.at(-1);
    for (const parent of last ? [...placesAt(roots[item], steps.slice(0, -1))] : [{ value: roots }]) {
      const places = last ? [...placesAt(parent.value, [last])] : [{ value: roots[item], holder: roots, key: item }];
      const adds = places.length === 0 && last && options.adds !== false;
      if (places.length > 0 || (adds && add(parent.value, last, valueFor(target, undefined)))) isMatched = true;
      for (const place of places) {
        const [parts, index = 0] = holders.find(place) ?? [];
        if (parts) parts.values[index] = valueFor(target, place);
        else setElement(place, valueFor(target, place), steps);
      }
    }
  }
  holders.finish();
  return isMatched ? draft.write() : undefined;
}

/**
 * Sets every place that a path leads to from text. The place's Java type decides how that is read, so `007` is a number
 * in a `Long` and text in a `String`. The last step may be a new key of a map, or the index after a list's last element.
 */
export function setValue(bytes: Bytes, steps: readonly PathStep[], text: string, options: SetOptions = {}): NewBytes {
  const targets = [{ item: options.item ?? 0, steps }];
  const changed = setValuesAt(bytes, targets, (_, place) => readText(text, options, place?.value), options);
  if (!changed) throw noMatch(draftFor(bytes, targets, options).roots[targets[0].item], steps);
  return changed;
}

/**
 * Removes the elements and map entries that the targets of each path lead to, and says which paths had any. All are
 * followed before anything is removed.
 */
export function deleteValuesAt(
  bytes: Bytes,
  paths: readonly (readonly Target[])[],
  options: ReadOptions,
): { bytes: NewBytes; isFound: boolean[] } {
  const draft = draftFor(bytes, paths.flat(), options);
  const holders = new Holders();
  const gone = Symbol("gone");
  const remove = ({ item, steps }: Target): boolean => {
    const places = [...placesAt(draft.roots[item], steps)];
    for (const place of places) {
      const [parts, index = 0] = holders.find(place) ?? [];
      if (!parts || parts.kind === "object")
        throw refusal(
          `cannot delete ${steps.length === 0 ? "an item of the stream" : "a field or an element of a primitive array"}`,
          steps,
          steps.length === 0
            ? "Set it to another value, such as null."
            : "Set the field to another value, such as null, or set the whole array.",
        );
      const first = index - (index % parts.stride);
      parts.values.fill(gone, first, first + parts.stride);
    }
    return places.length > 0;
  };
  const isFound = paths.map((targets) => targets.map(remove).includes(true));
  holders.finish(gone);
  return { bytes: draft.write(), isFound };
}
