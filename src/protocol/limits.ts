import { unexpected } from "../io/arguments.js";
import { LimitExceededError } from "./errors.js";

/** Bounds on what an input may cost. `Infinity` lifts one. */
export interface Limits {
  /** How deep objects and arrays may nest. Default 100,000. */
  depth?: number;
  /** Bytes in one top-level item. Default 1 GiB. */
  bytes?: number;
  /** Values in one top-level item: objects, references, fields, and elements outside typed arrays. Default 20 million. */
  values?: number;
  /** Values in a stream that is held whole, as `deserializeAll` and `parse` hold it. Default 20 million. */
  totalValues?: number;
  /** Objects, strings and class descriptors between two resets. Default 10 million. */
  handles?: number;
  /** Elements in one array. No default beyond what `bytes` and `values` allow. */
  arrayLength?: number;
  /** Classes in the hierarchy of one class. Default 1,000. */
  hierarchy?: number;
  /** Work on layouts that turn out wrong, for one top-level item, beyond a share that grows with it. Default 200,000. */
  retries?: number;
  /** Bytes of decompressed data held at once. Default 1 GiB. */
  decompressed?: number;
  /** Characters that one top-level item may print as. Default 2 GiB. */
  output?: number;
}

export type ResolvedLimits = Readonly<Required<Limits>>;

export const DEFAULT_LIMITS: ResolvedLimits = {
  depth: 100_000,
  bytes: 2 ** 30,
  values: 20_000_000,
  totalValues: 20_000_000,
  handles: 10_000_000,
  arrayLength: Number.POSITIVE_INFINITY,
  hierarchy: 1000,
  retries: 200_000,
  decompressed: 2 ** 30,
  output: 2 ** 31,
};

export function resolveLimits(limits: Limits | undefined): ResolvedLimits {
  if (limits === undefined) return DEFAULT_LIMITS;
  const resolved = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(limits)) {
    if (!Object.hasOwn(resolved, name)) throw unexpected(`one of the limits ${Object.keys(resolved).join(", ")}`, name);
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= 0)) throw unexpected(`a number from 0 up for limits.${name}`, value);
    resolved[name as keyof Limits] = value;
  }
  return resolved;
}

export function limitExceeded(name: keyof Limits, limits: ResolvedLimits): LimitExceededError {
  return new LimitExceededError(name, `the input goes past the "${name}" limit of ${limits[name]}`);
}
