// `{ ...cat }` has lost its class, and a dog may have the same fields. But a spread copies symbol keys, so objects that
// could be confused carry a mark while they are being changed, and their copies say where they came from.

import { isObject } from "../../values/fields.js";
import type { Parts } from "../../values/model/parts.js";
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

/** The classes whose instances their fields do not tell apart: those that have a lookalike, and those that vary. */
function confusableClasses({ originals, provenance }: Snapshot): Set<string | undefined> {
  const confusable = new Set<string | undefined>(provenance.variedClasses);
  const examples = new Map<string, Parts>();
  for (const { parts } of originals.values()) if (parts?.className) examples.set(parts.className, parts);
  if (examples.size < 2) return confusable;
  const classByShape = new Map<string, string>();
  for (const [className, { shape }] of examples) {
    const lookalike = classByShape.get(shape);
    if (lookalike) confusable.add(lookalike).add(className);
    else classByShape.set(shape, className);
  }
  return confusable;
}

/** Runs `action` while the objects of a snapshot have marks. All other objects stay just as `deserialize` gives them. */
export function withMarks<T>(snapshot: Snapshot, action: () => T): T {
  const classes = confusableClasses(snapshot);
  const marked =
    classes.size === 0 ? [] : [...snapshot.originals.values()].filter(({ parts }) => classes.has(parts?.className));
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
