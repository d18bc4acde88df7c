import { parse } from "../../edit/parse.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import type { ClassLoader } from "../class-loader.js";
import { checkStream, sightingsIn } from "./check.js";
import { pathsIn } from "./example-paths.js";
import { type Cause, type Finding, type Verdict, worstOf } from "./findings.js";

/** One way in which a stream and the classes differ, as `javaser check --json` gives it. */
export interface CheckCause {
  /** With `reads` it is only a note. */
  verdict: Verdict;
  /** The kind of difference. Later releases may know more kinds. */
  cause: Cause;
  class: string;
  /** The field or the enum constant, if it is about one. */
  member?: string;
  message: string;
  /** The number of blobs that have it, which for one stream is 1. */
  blobs: number;
  /** Where it was first seen. `select` takes the path. */
  example: { path?: string };
}

/** What `Classpath.check` gives. */
export interface CheckResult {
  /** The worst of the causes' verdicts. `unsure` says that only running the classes would settle it. */
  verdict: Verdict;
  causes: CheckCause[];
}

/** By a finding's message, a path that `get` takes. */
export type ExamplePaths = ReadonlyMap<string, string | undefined>;

/** The findings of one blob, as plain data that a `Tally` sums. */
export function checkBlob(bytes: Uint8Array, loader: ClassLoader, options: ReadOptions): Finding[] {
  return checkStream(parse(bytes, options), loader, options.limits);
}

/**
 * Finds where in its values a blob has each of its findings, which takes several times as long as the check. `reword`
 * gives a finding as it is reported.
 */
export function examplePaths(
  bytes: Uint8Array,
  loader: ClassLoader,
  options: ReadOptions,
  reword = (found: Finding) => found,
): ExamplePaths {
  return pathsIn(bytes, options, (stream) =>
    sightingsIn(stream, loader, options.limits).map(([found, trail]) => [reword(found).message, trail]),
  );
}

export function causeOf(found: Finding, blobs: number, example: CheckCause["example"]): CheckCause {
  const { verdict, cause, className, member, message } = found;
  return { verdict, cause, class: className, ...(member === undefined ? {} : { member }), message, blobs, example };
}

export function checkResultOf(bytes: Uint8Array, loader: ClassLoader, options: ReadOptions): CheckResult {
  const findings = checkBlob(bytes, loader, options);
  const paths = findings.length > 0 ? examplePaths(bytes, loader, options) : undefined;
  return {
    verdict: worstOf(findings),
    causes: findings.map((found) => causeOf(found, 1, { path: paths?.get(found.message) })),
  };
}
