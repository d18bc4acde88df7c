import { JavaserError } from "../io/errors.js";
import { printable } from "../protocol/path.js";
import type { StreamWarning } from "../protocol/read/options.js";
import type { Parts } from "../values/model/parts.js";
import type { Way } from "../values/model/places.js";
import { pathOf, waysFrom } from "../values/model/places.js";
import { joinPaths } from "../values/path.js";

/** One of the parts of a container in the new value. */
export interface PartOf {
  readonly container: unknown;
  readonly parts: Parts;
  readonly index: number;
}

/** After this many, more warnings would only hide the first. */
const MOST_WARNINGS = 20;

/** Gives the errors and warnings of an edit their paths. It looks for those only once there is one, so most edits pay nothing. */
export class EditReport {
  readonly warnings: StreamWarning[] = [];
  /** The array of the new top-level values. */
  private readonly top: readonly unknown[];
  private readonly isHeard: boolean;
  private readonly located = new Set<unknown>();
  private readonly guessedIn = new Set<unknown>();
  private knownWays: Map<unknown, Way | undefined> | undefined = undefined;

  constructor(top: readonly unknown[], isHeard: boolean) {
    this.top = top;
    this.isHeard = isHeard;
  }

  /** Whether a further warning would reach anyone. For a container, it is one about a guess, of which one is enough. */
  wantsWarning(container?: unknown): boolean {
    return this.isHeard && this.warnings.length < MOST_WARNINGS && !this.guessedIn.has(container);
  }

  warn(
    code: StreamWarning["code"],
    at: PartOf | { container: unknown },
    className: string,
    text: (path: string) => string,
  ): void {
    // What was taken out of the value is not written.
    if (!this.wantsWarning() || (at.container !== undefined && !this.has(at.container))) return;
    const path = this.pathOf(at);
    const message = printable(text(path || "the value"));
    if (!this.warnings.some((warning) => warning.message === message))
      this.warnings.push({ code, message, offset: 0, path, ...(className && { className }) });
  }

  /** `doubt` is a clause that says why the class may be wrong. */
  warnOfGuess(at: PartOf, className: string, doubt: string): void {
    this.guessedIn.add(at.container);
    const remedy = 'If Java expects another class, name it with typed or "@class".';
    this.warn("guessed-class", at, className, (path) => `${path} is written as a ${className}, ${doubt}. ${remedy}`);
  }

  /** Whether an object can still be reached from the top. */
  has(value: unknown): boolean {
    return value === this.top || this.ways.has(value);
  }

  /** Puts the path of a container, or of one of its parts, before the path that the error has. */
  locate(error: unknown, at: PartOf | { container: unknown }): unknown {
    if (!(error instanceof JavaserError) || this.located.has(error)) return error;
    this.located.add(error);
    return error.locate(undefined, joinPaths(this.pathOf(at), error.path));
  }

  private get ways(): Map<unknown, Way | undefined> {
    this.knownWays ??= waysFrom(this.top);
    return this.knownWays;
  }

  private pathOf(at: PartOf | { container: unknown }): string {
    if (at.container === this.top) return "";
    const outer = this.ways.get(at.container);
    return pathOf("parts" in at ? { outer, parts: at.parts, index: at.index } : outer);
  }
}
