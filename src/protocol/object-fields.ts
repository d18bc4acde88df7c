import type { ClassDescriptor } from "./descriptor.js";
import type { Scanner } from "./scanner.js";
import { Tag } from "./tape.js";

/** With more fields than this, trying every place would cost too much for the size of the data. */
const MOST_FIELDS = 256;

/**
 * Finds the fields of a class that has only object fields among its custom data, from `start` to the top of the tape.
 * They are first if they fit there, or else at the one place where they fit. Returns the tape index, or -1.
 */
export function findObjectFields(reader: Scanner, level: ClassDescriptor, start: number, unfinished: boolean): number {
  const { tape, handles } = reader;
  const fitsAt = (first: number): boolean =>
    level.fields.every(({ signature }, index) => {
      if (first + index >= tape.top) return unfinished;
      const tag = tape.tags[first + index];
      return tag === Tag.Exception || handles.fits(signature, tag);
    });
  if (fitsAt(start)) return start;
  const last = tape.top - level.objectCount;
  if (unfinished || level.objectCount > MOST_FIELDS) return -1;
  let found = -1;
  for (let first = start + 1; first <= last; first++) {
    if (!fitsAt(first)) continue;
    if (found >= 0) return -1;
    found = first;
  }
  return found;
}
