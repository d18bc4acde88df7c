import type { GraphNode } from "../../protocol/graph/node.js";
import type { PathStep } from "../../values/path.js";
import type { Finding } from "../check/findings.js";

/** Ends the migration of a stream. It becomes an error with a path once the stream's bytes are at hand. */
export class Refusal extends Error {
  readonly advice: string;
  /** The node that it is about. Nested streams give the value of the outermost stream that holds them. */
  readonly node: GraphNode;
  /** The way from that node to the field or the element, if it is about one. */
  readonly steps: readonly PathStep[];

  constructor(finding: string, advice: string, node: GraphNode, steps: readonly PathStep[] = []) {
    super(finding);
    this.advice = advice;
    this.node = node;
    this.steps = steps;
  }
}

/** What to do about a finding that is left after a migration, as a sentence. */
export function adviceFor({ cause, className, member, isDependency }: Finding): string {
  const field = member === undefined ? "CLASS#FIELD for the field that holds it" : `${className}#${member}`;
  const drop = `take the value out with --drop ${field}`;
  if (cause === "duplicate-class") return "Remove one of the two jars, or name one before the star in the classpath.";
  if (cause === "newer-class")
    return "Give classes that are compiled for that Java, or name a later one with --release.";
  if (isDependency) return "Give the whole classpath, with the jars that the classes need.";
  switch (cause) {
    case "missing-class":
      return `Add the class's jar to the classpath, or give its new name with --rename ${className}=NAME, or take its instances out with --drop ${field}.`;
    case "enum-constant":
      return `Give the constant's new name with --rename ${field}=NAME.`;
    case "jdk-serial-version-uid":
      return "Name the JDK that will read the blobs with --release: 8, 11, 17, 21 or 25.";
    case "aborted-write":
      return "Have Java write the blob again.";
    case "unknown-uid":
      return `Declare the serialVersionUID of ${className} as a constant.`;
    case "field-value":
    case "cycle":
      return `Change the class back, or ${className.startsWith("java.") ? "take the value out with --drop CLASS#FIELD for the field that holds it" : drop}.`;
    default:
      return "Change the class so that it reads what is stored, or take its instances out with --drop CLASS#FIELD for the field that holds them.";
  }
}
