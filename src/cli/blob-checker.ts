import { checkStream } from "../classpath/check/check.js";
import { examplePaths } from "../classpath/check/example-paths.js";
import type { Finding } from "../classpath/check/findings.js";
import { type CountedFinding, type Source, Tally } from "../classpath/check/tally.js";
import type { ClassLoader } from "../classpath/class-loader.js";
import { parse } from "../edit/parse.js";
import { JavaserError } from "../io/errors.js";
import { openClassLoader } from "../node/class-files.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { type ClasspathFlags, classpathOptionsOf } from "./classpath-option.js";

/** Carries an error past the input, which would report it for one blob and go on to the next. */
class ClasspathFault extends Error {}

/** Holds the blobs of a command against the classes of `--classpath`. */
export class BlobChecker {
  readonly tally = new Tally();
  readonly #loader: ClassLoader;
  readonly #classes: ReadOptions["classes"];

  /** `classes` are those that `get` reads with, which the paths of examples depend on. */
  constructor(classpath: string, flags: ClasspathFlags, classes: ReadOptions["classes"]) {
    this.#loader = openClassLoader(classpath, classpathOptionsOf(flags));
    this.#classes = classes;
  }

  /** Checks a blob and counts it. `adjust` may change what a finding comes to. */
  check(bytes: Uint8Array, options: ReadOptions, source: Source, adjust = (found: Finding) => found): CountedFinding[] {
    const stream = parse(bytes, options);
    return this.withClasses((loader) =>
      this.tally.add(checkStream(stream, loader).map(adjust), source, () =>
        examplePaths(bytes, loader, { ...options, classes: this.#classes }),
      ),
    );
  }

  /** Does something that reads class files. A damaged one ends `eachBlob`, since it is no fault of one blob. */
  withClasses<Result>(use: (loader: ClassLoader) => Result): Result {
    try {
      return use(this.#loader);
    } catch (cause) {
      throw cause instanceof JavaserError ? new ClasspathFault(cause.message, { cause }) : cause;
    }
  }
}

/** Waits for a pass over the input in which a `BlobChecker` is used. */
export function eachBlob(pass: Promise<boolean>): Promise<boolean> {
  return pass.catch((error) => Promise.reject(error instanceof ClasspathFault ? error.cause : error));
}
