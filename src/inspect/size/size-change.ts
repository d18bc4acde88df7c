import { type Measure, MOST_CANDIDATES, MOST_PATHS } from "./paths/heavy-paths.js";
import { pathOf, withoutWaypoints } from "./paths/path-steps.js";
import { distinctPaths, type PathSum } from "./paths/path-sum.js";
import type { ClassSize } from "./report-types.js";
import type { SizeSum } from "./size-summary.js";

/** The bytes in the baseline and now. `bytes` is their difference, which is negative for what shrank. */
export interface Growth {
  bytes: number;
  before: number;
  after: number;
}

export interface ClassChange extends Growth {
  name: string;
  instances: number;
}

export interface FieldChange extends Growth {
  className: string;
  name: string;
}

export interface PathChange {
  path: string;
  bytes: number;
  /** Null where a report does not list the path. `bytes` is then an estimate. */
  before: number | null;
  after: number | null;
}

/** What differs from a baseline. Each list has the largest change first, up or down, and nothing of unchanged size. */
export interface SizeChange {
  /** Set if some of the baseline was damaged. */
  incomplete?: true;
  /** The differences in bytes and in the number of streams. */
  total: number;
  streams: number;
  classes: ClassChange[];
  proxies: ClassChange[];
  strings: Omit<ClassChange, "name">;
  fields: FieldChange[];
  paths: PathChange[];
}

export function sizeChange(baseline: SizeSum, sum: SizeSum): SizeChange {
  const [old, now] = [baseline.summary(), sum.summary()];
  const total = now.total - old.total;
  const fields = paired(old.fields, now.fields, ({ className, name }) => `${className}\0${name}`).map(
    ([{ className, name }, before, after]) => ({ className, name, ...growth(before?.bytes, after?.bytes) }),
  );
  return {
    total,
    streams: now.streams - old.streams,
    classes: classChanges(old.classes, now.classes),
    proxies: classChanges(old.proxies, now.proxies),
    strings: {
      instances: now.strings.instances - old.strings.instances,
      ...growth(old.strings.ownBytes, now.strings.ownBytes),
    },
    fields: largestFirst(fields),
    paths: pathChanges(baseline.paths, sum.paths, total),
  };
}

function growth(before = 0, after = 0): Growth {
  return { bytes: after - before, before, after };
}

export function largestFirst<Row extends { bytes: number }>(rows: Row[]): Row[] {
  return rows.filter(({ bytes }) => bytes !== 0).sort((a, b) => Math.abs(b.bytes) - Math.abs(a.bytes));
}

/** For each key, one of its rows, and then its row on either side. */
function paired<Row>(old: Row[], now: Row[], keyOf: (row: Row) => string): [Row, Row | undefined, Row | undefined][] {
  const [before, after] = [old, now].map((rows) => new Map(rows.map((row) => [keyOf(row), row])));
  return Array.from(new Map([...after, ...before]), ([key, row]) => [row, before.get(key), after.get(key)]);
}

function classChanges(old: ClassSize[], now: ClassSize[]): ClassChange[] {
  const bytesOf = (row: ClassSize | undefined): number | undefined => row && row.descriptorBytes + row.ownBytes;
  return largestFirst(
    paired(old, now, ({ name }) => name).map(([{ name }, before, after]) => ({
      name,
      instances: (after?.instances ?? 0) - (before?.instances ?? 0),
      ...growth(bytesOf(before), bytesOf(after)),
    })),
  );
}

function pathChanges(old: PathSum, now: PathSum, total: number): PathChange[] {
  const measure = (steps: readonly string[]): Measure[] => {
    const [before, after] = [old.measure(steps, true), now.measure(steps, true)];
    // What an early report lists and the other side lacks may only be spelled in another way.
    if (old.hasEarlyReport && after.count === 0) after.unseen = Infinity;
    if (now.hasEarlyReport && before.count === 0) before.unseen = Infinity;
    return [before, after];
  };
  /** The change in the nearest value around a path whose size is known on both sides. */
  const around = (steps: readonly string[]): number => {
    for (let length = steps.length - 1; length > 0; length--) {
      const [before, after] = measure(steps.slice(0, length));
      if (before.unseen + after.unseen === 0) return after.bytes - before.bytes;
    }
    return total;
  };
  const changes = distinctPaths([...now.candidates(), ...old.candidates()]).map((steps): PathChange => {
    const [before, after] = measure(steps);
    let bytes = after.bytes - before.bytes;
    const doubt = bytes > 0 ? before.unseen : after.unseen;
    // An unlisted path may have been just as large. It has changed only if the value around it bears that out.
    if (doubt > Math.abs(bytes) / 2) {
      const share = around(steps) / bytes;
      bytes = share >= 0.5 && share <= 4 ? Math.round(bytes * Math.min(share, 1)) : 0;
    }
    const known = ({ bytes, unseen }: Measure): number | null => (unseen > 0 ? null : bytes);
    const path = pathOf(steps.join(""), before.isInFirstObject || after.isInFirstObject);
    return { path, bytes, before: known(before), after: known(after) };
  });
  return withoutWaypoints(largestFirst(changes).slice(0, MOST_CANDIDATES)).slice(0, MOST_PATHS);
}
