// `{ ...cat }` has lost its class, and a dog may have the same fields. But a spread copies symbol keys, so objects that
// could be confused carry a mark while they are being changed, and their copies say where they came from.

import { isObject } from "../../values/fields.js";
import type { Snapshot } from "../snapshot.js";

const MARK = Symbol("javaser.original");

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
  for (const { value } of marked) Reflect.set(value, MARK, new Mark(value));
  try {
    return action();
  } finally {
    for (const { value } of marked) Reflect.deleteProperty(value, MARK);
  }
}

/** The object whose mark a value has. */
export function markedObjectOf(value: unknown): object | undefined {
  const mark: unknown = isObject(value) ? Reflect.get(value, MARK) : undefined;
  return mark instanceof Mark ? mark.object : undefined;
}
