import { isObject } from "../../values/fields.js";

/** A nested value, such as a calendar's zone, counts by its `id`. */
function keyOf(value: object): string {
  return Object.values(value)
    .map((each) => (typeof each === "object" ? String(each?.id) : `${typeof each} ${String(each)}`))
    .join();
}

/** `structuredClone` leaves of a decimal, a `java.time` value or a `Long` only its properties. This finds the value again. */
export class Clones {
  /** By the names of the properties, and then by their values. */
  private readonly originals = new Map<string, Map<string, object[]>>();

  constructor(immutables: Iterable<object>) {
    for (const value of immutables) {
      const [names, key] = [Object.keys(value).join(), keyOf(value)];
      const byKey = this.originals.get(names) ?? new Map<string, object[]>();
      if (!byKey.get(key)?.push(value)) byKey.set(key, [value]);
      if (names) this.originals.set(names, byKey);
    }
  }

  /** The values of the stream that `value` could be a clone of. An `Instant` and a `Timestamp` have the same properties. */
  originalsOf(value: unknown): readonly object[] {
    if (this.originals.size === 0 || !isObject(value) || Array.isArray(value)) return [];
    return this.originals.get(Object.keys(value).join())?.get(keyOf(value)) ?? [];
  }
}
