import { LimitExceededError } from "./errors.js";

// What is used of Node. It is looked up at run time, so that browsers and bundlers need not know of it.
interface V8 {
  getHeapStatistics(): { used_heap_size: number; heap_size_limit: number };
  getHeapSpaceStatistics(): {
    space_name: string;
    space_size: number;
    space_used_size: number;
  }[];
  setFlagsFromString(flags: string): void;
}

interface NodeProcess {
  execArgv: string[];
  env: Record<string, string | undefined>;
  versions: { node: string; bun?: string };
  getBuiltinModule?(name: "v8"): V8;
  getBuiltinModule?(name: "vm"): { runInNewContext(code: string): (() => void) | undefined };
  getBuiltinModule?(name: "worker_threads"): { resourceLimits: { maxYoungGenerationSizeMb?: number } };
}

const node: NodeProcess | undefined = Reflect.get(Object(globalThis), "process");

const MB = 2 ** 20;
/** Beyond this share of the heap, V8 soon gives up and ends the process. */
const USABLE = 0.9;
/** Node itself needs about this much. */
const ALWAYS_FITS = 8 * MB;

const flagsOf = ({ env, execArgv }: NodeProcess): string =>
  `${env.NODE_OPTIONS} ${execArgv.join(" ")}`.replaceAll("_", "-");

/**
 * The size of the old generation, where values stay. V8 tells only its `limit`, which includes the young generation.
 * That can be the larger part: a Worker with 64 MB has 192 MB more of it on Node 24.
 */
function oldGenerationOf(limit: number, node: NodeProcess): number {
  const flags = flagsOf(node);
  const flag = (name: string): number =>
    Number([...flags.matchAll(RegExp(`--max-${name}[= ](\\d+)`, "g"))].at(-1)?.[1]);
  const isPercentage = flag("old-space-size-percentage") > 0;
  const given = flag("old-space-size") * MB;
  if (given < limit && !isPercentage) return given;
  // The young generation is three semi-spaces, whose size V8 rounds up to a power of two.
  const workers = node.getBuiltinModule?.("worker_threads").resourceLimits.maxYoungGenerationSizeMb;
  const young = 3 * MB * 2 ** Math.ceil(Math.log2(flag("semi-space-size") || Number(workers) / 3));
  if (young < limit) return limit - young;
  // By default it has at most this size, and where V8 divides a small heap itself, at most a quarter.
  const most = (Number.parseInt(node.versions.node, 10) > 22 ? 192 : 48) * MB;
  return limit - Math.min(most, limit * (isPercentage ? 0.75 : 0.25));
}

let gc: (() => void) | undefined;

/** Garbage counts as used until it is collected, and input that fits must not be refused for it. */
function collectGarbage(v8: V8): void {
  gc ??= Reflect.get(Object(globalThis), "gc");
  // All threads share the flag, so another may clear it in between.
  for (let tries = 0; !gc && tries < 5; tries++) {
    v8.setFlagsFromString("--expose-gc");
    gc = node?.getBuiltinModule?.("vm").runInNewContext("globalThis.gc");
    v8.setFlagsFromString("--no-expose-gc");
  }
  gc?.();
}

let isPatient = false;

/**
 * V8 also ends the process after four slow collections in a row that leave the heap 80% full, which can come before the
 * watch has anything to refuse. This suspends that rule until the running call has returned.
 */
function makePatient(v8: V8, node: NodeProcess): void {
  const rule = "detect-ineffective-gcs-near-heap-limit";
  if (flagsOf(node).includes(rule)) return;
  // It is set each time, since another thread may have restored it.
  v8.setFlagsFromString(`--no-${rule}`);
  if (isPatient) return;
  isPatient = true;
  queueMicrotask(() => {
    isPatient = false;
    v8.setFlagsFromString(`--${rule}`);
  });
}

/** What the values on the heap take of it. `gapsAreLost` is as in `requireHeap`. */
function taken(v8: V8, gapsAreLost: boolean): number {
  let sum = 0;
  for (const { space_name: name, space_size: size, space_used_size: used } of v8.getHeapSpaceStatistics()) {
    // Young values have yet to move to old pages, and a collection that finds no room for them there is fatal.
    const most = used * (name === "new_space" || name === "old_space" ? 1.5 : 1);
    sum += gapsAreLost ? Math.min(size, most) : used;
  }
  return sum;
}

/** What the heap held after the last collection that was asked for here. */
let survived = 0;
let heap = { limit: 0, size: 0 };

/**
 * Throws unless the heap has room for `bytes` more. V8 ends the whole process when it runs out, with no error that a
 * program could catch. This does nothing outside Node.
 *
 * Set `gapsAreLost` for values of tens of kilobytes, which leave up to a third of each page empty.
 */
export function requireHeap(bytes: number, gapsAreLost = false): void {
  const v8 = node?.versions?.bun ? undefined : node?.getBuiltinModule?.("v8");
  if (!node || !v8) return;
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used + bytes < ALWAYS_FITS) return;
  if (heap.limit !== limit) heap = { limit, size: oldGenerationOf(limit, node) };
  const { size } = heap;
  if (used + bytes < size / 3) return;
  if (used > size * 0.75) makePatient(v8, node);
  const usable = size * USABLE;
  // A collection takes long, so each waits for some growth.
  if (taken(v8, gapsAreLost) + bytes <= Math.max(usable, survived + size / 30)) return;
  collectGarbage(v8);
  survived = taken(v8, gapsAreLost);
  if (survived + bytes <= usable) return;
  survived = 0;
  throw new LimitExceededError("heap", `the input needs more memory than Node's heap of ${Math.round(size / MB)} MB`, {
    advice:
      `Give Node more, as with NODE_OPTIONS=--max-old-space-size=${Math.round((size * 4) / MB)}, or take only the part ` +
      "that you need with select or javaser get.",
  });
}

/** Smaller allocations are covered by the reader's regular look at the heap. */
const LARGE = 1 << 16;

/** For an array of `length` elements that is about to be made. */
export function requireArray(length: number): void {
  if (length > LARGE) requireHeap(length * 8);
}

/** For a `Map` or `Set` that is about to be filled. Its table doubles, and the last two exist at the same time. */
export function requireTable(size: number, wordsPerEntry: 1 | 2): void {
  if (size > LARGE) requireHeap(2 ** Math.ceil(Math.log2(size)) * (wordsPerEntry + 1.5) * 12);
}
