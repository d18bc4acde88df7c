import { requireHeap } from "./heap.js";

const INTERVAL = 1 << 13;
/** A full `Map` or `Set` doubles its table, which then takes so many bytes for each entry that it has. */
const DOUBLING_BYTES = 56;

/** Looks at the heap now and then while a view remembers things, so that running out is an error and no crash. */
export function watchHeap({ size }: { size: number }): void {
  if (size % INTERVAL === 0) requireHeap((size & (size - 1)) === 0 ? size * DOUBLING_BYTES : 0);
}

/** The same for things that are counted and kept in no table. */
export function watchCount(count: number): void {
  if (count % (INTERVAL / 8) === 0) requireHeap(0);
}
