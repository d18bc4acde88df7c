// The `readObject` methods of the JDK that ask more of a value than the type of its field says.
import { findStorage } from "../../edit/views/storage.js";
import { ClassNode, type ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { signatureOf } from "../../protocol/signatures.js";
import { membersOf } from "../nodes.js";
import { classOfValue } from "./assignment.js";
import { type Finding, finding } from "./findings.js";
import type { Matches } from "./matches.js";

type Cast = (node: ObjectNode, matches: Matches) => Finding[];

function fieldOf(node: ObjectNode, name: string): GraphNode | undefined {
  const slot = node.slots[node.descriptor.fieldKeys.indexOf(name)];
  return slot instanceof GraphNode ? slot : undefined;
}

function castTo(type: string, values: readonly GraphNode[], holder: string, matches: Matches): Finding[] {
  return values
    .filter((value) => matches.fits(value, signatureOf(type)) === false)
    .map((value) =>
      finding("fails", "field-value", holder, `needs a ${type}, and gets the stored ${classOfValue(value)}`),
    );
}

/** By the class that has the method. */
export const JDK_CASTS: ReadonlyMap<string, Cast> = new Map<string, Cast>([
  [
    "java.util.TreeSet",
    (node, matches) => {
      const comparator = findStorage(node)?.comparator;
      return castTo("java.util.Comparator", comparator ? [comparator] : [], "java.util.TreeSet", matches);
    },
  ],
  [
    "java.lang.Throwable",
    (node, matches) => {
      const list = fieldOf(node, "suppressedExceptions");
      return castTo("java.lang.Throwable", (list && membersOf(list)?.nodes) ?? [], "java.lang.Throwable", matches);
    },
  ],
  [
    "sun.reflect.annotation.AnnotationInvocationHandler",
    (node, { loader }) => {
      const type = fieldOf(node, "type");
      const local = type instanceof ClassNode ? loader.load(type.className) : undefined;
      if (!local || local.supertypes.has("java.lang.annotation.Annotation")) return [];
      return [finding("fails", "field-value", local.name, "is no longer an annotation")];
    },
  ],
]);
