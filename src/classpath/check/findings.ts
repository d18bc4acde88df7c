import { printable } from "../../protocol/path.js";
import { sourceNameOf } from "../../protocol/signatures.js";

/**
 * What Java does with a stream or a part of one. `unsure` says that nothing stands in the way as far as class files show,
 * and that only running the classes would settle it.
 */
export type Verdict = "fails" | "unsure" | "reads";

/** What was found. These are the names in the JSON of `check`. */
export type Cause =
  | "missing-class"
  | "newer-class"
  | "duplicate-class"
  | "serial-version-uid"
  | "jdk-serial-version-uid"
  | "primitive-type"
  | "field-value"
  | "element-type"
  | "cycle"
  | "key"
  | "enum-constant"
  | "enum-changed"
  | "not-serializable"
  | "no-constructor"
  | "externalizable-changed"
  | "custom-data"
  | "aborted-write"
  | "unreadable-stream"
  | "own-code"
  | "unknown-uid"
  | "unknown-fields"
  | "unknown-jdk-class"
  | "field-dropped"
  | "data-dropped"
  | "field-added"
  | "field-type"
  | "superclass-dropped"
  | "superclass-added";

/** One way in which a stream and the classes differ. With the verdict `reads` it is only a note. */
export interface Finding {
  readonly verdict: Verdict;
  readonly cause: Cause;
  readonly className: string;
  /** The field or the enum constant, if it is about one. */
  readonly member?: string;
  /** A sentence that has nothing of one particular stream in it, so that equal findings can be counted together. */
  readonly message: string;
  /** Whether it is about a class that the stored classes need, so that no change to a blob would help. */
  readonly isDependency?: boolean;
  /** Whether it holds for a stream inside a value. */
  readonly isNested?: boolean;
  /** For a doubt, whether `migrate` refuses to write with it, where the cause alone does not say. */
  readonly isGrave?: boolean;
}

/** `predicate` completes a sentence whose subject is the class, or its member. */
export function finding(
  verdict: Verdict,
  cause: Cause,
  className: string,
  predicate: string,
  member?: string,
): Finding {
  const subject = sourceNameOf(className) + (member === undefined ? "" : `#${member}`);
  return { verdict, cause, className, member, message: printable(`${subject} ${predicate}.`) };
}

/** The verdicts, the worst first. */
export const VERDICTS: readonly Verdict[] = ["fails", "unsure", "reads"];

export function worstOf(findings: readonly Finding[]): Verdict {
  return VERDICTS.find((verdict) => findings.some((each) => each.verdict === verdict)) ?? "reads";
}

/**
 * The doubts that are a reason to refuse a migrated stream. A serialVersionUID that is not known was not adopted, so the
 * stream would only seem mended, and Java seldom gets over a missing class or custom data that nothing reads.
 */
const GRAVE_DOUBTS: readonly Cause[] = ["unknown-uid", "missing-class", "custom-data"];

export function blocksMigration({ verdict, cause, isGrave, isDependency }: Finding): boolean {
  if (verdict !== "unsure") return verdict === "fails";
  return isGrave ?? (GRAVE_DOUBTS.includes(cause) && !isDependency);
}
