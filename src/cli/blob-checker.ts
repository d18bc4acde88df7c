import { checkBlob, examplePaths } from "../classpath/check/check-blob.js";
import type { Finding } from "../classpath/check/findings.js";
import { type CountedFinding, type Source, Tally } from "../classpath/check/tally.js";
import type { ClassLoader } from "../classpath/class-loader.js";
import { isOfClasspath } from "../classpath/jars/entries.js";
import { openClassLoader } from "../node/class-files.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { type ClasspathFlags, classpathOptionsOf } from "./classpath-option.js";
import type { Work } from "./store/work.js";

/** Carries an error past the input, which would report it for one blob and go on to the next. */
class ClasspathFault extends Error {}

/** Holds the blobs of a command against the classes of `--classpath`. */
export class BlobChecker implements Work<Finding[]> {
  readonly tally = new Tally();
  readonly #loader: ClassLoader;
  readonly #classes: ReadOptions["classes"];

  /** `classes` are those that `get` reads with, which the paths of examples depend on. */
  constructor(classpath: string, flags: ClasspathFlags, classes: ReadOptions["classes"]) {
    this.#loader = openClassLoader(classpath, classpathOptionsOf(flags));
    this.#classes = classes;
  }

  resultOf(bytes: Uint8Array, options: ReadOptions): Finding[] {
    return withClasses(() => checkBlob(bytes, this.#loader, options));
  }

  /** Checks a blob, unless its findings are known, and counts it. */
  check(
    bytes: Uint8Array,
    options: ReadOptions,
    source: Source,
    findings = this.resultOf(bytes, options),
  ): CountedFinding[] {
    return withClasses(() =>
      this.tally.add(findings, source, () => examplePaths(bytes, this.#loader, { ...options, classes: this.#classes })),
    );
  }
}

/** Does something that reads class files. A damaged one ends `eachBlob`, since it is no fault of one blob. */
export function withClasses<Result>(use: () => Result): Result {
  try {
    return use();
  } catch (cause) {
    throw isOfClasspath(cause) ? new ClasspathFault("the classpath cannot be read", { cause }) : cause;
  }
}

/** Waits for a pass over the input in which `withClasses` is used. */
export function eachBlob<Result>(pass: Promise<Result>): Promise<Result> {
  return pass.catch((error) => Promise.reject(error instanceof ClasspathFault ? error.cause : error));
}
