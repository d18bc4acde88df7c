// `{ ...cat }` has lost its class, and a dog may have the same fields. But a spread copies symbol keys, so objects that
// could be confused carry a mark while they are being changed, and their copies say where they came from.

import { isObject } from "../../values/fields.js";
import type { Snapshot } from "../snapshot.js";

/** Classes take turns with these keys, so that `{ ...cat, ...dog }` has two marks, and counts as neither. */
const KEYS = /* @__PURE__ */ Array.from({ length: 32 }, () => Symbol("javaser.original"));

/** All marks look alike, so they do not make two equal objects differ. */
class Mark {
  readonly #object: object;

  constructor(object: object) {
    this.#object = object;
  }

  get object(): object {
    return this.#object;
  }
}

/** Runs `action` while the confusable objects of a snapshot have marks. All other objects stay just as `deserialize` gives them. */
export function withMarks<T>({ originals, provenance }: Snapshot, action: () => T): T {
  const classes = provenance.confusableClasses;
  const marked = classes.size === 0 ? [] : [...originals.values()].filter(({ parts }) => classes.has(parts?.className));
  if (marked.length === 0) return action();
  const keys = new Map(Array.from(classes, (className, index) => [className, KEYS[index % KEYS.length]]));
  for (const { value, parts } of marked) Reflect.set(value, keys.get(parts?.className) ?? KEYS[0], new Mark(value));
  try {
    return action();
  } finally {
    for (const { value } of marked) for (const key of markKeysOf(value)) Reflect.deleteProperty(value, key);
  }
}

function markKeysOf(object: object): symbol[] {
  return Object.getOwnPropertySymbols(object).filter((key) => KEYS.includes(key));
}

/** The object whose mark a value has, if it has just one. */
export function markedObjectOf(value: unknown): object | undefined {
  const keys = isObject(value) ? markKeysOf(value) : [];
  const mark: unknown = keys.length === 1 ? Reflect.get(Object(value), keys[0]) : undefined;
  return mark instanceof Mark ? mark.object : undefined;
}
