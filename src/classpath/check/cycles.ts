// Java makes a record only when it has read all of its fields, and replaces a stand-in, such as what `List.of` is stored
// as, only when it has read all of it. A reference from inside such an object to the object itself comes too early.
import { ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { typeNameOf } from "../../protocol/signatures.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import type { SerialClass } from "../serial-class.js";
import { classOfValue } from "./assignment.js";
import { type Finding, finding } from "./findings.js";
import { Fate, type FieldBinding } from "./instances.js";

/** What comes of a reference to an unfinished `target`. `place` is where in `holder` it is, and `fate` is the holder's. */
export function checkBackReference(
  holder: GraphNode,
  fate: Fate,
  place: FieldBinding & { readonly name?: string },
  target: GraphNode,
  local: SerialClass,
): Finding | undefined {
  if (place.fate === Fate.Dropped) return undefined;
  const isKept = Math.max(fate, place.fate) === Fate.Kept;
  const report = (isSure: boolean, outcome: string): Finding => {
    const what = local.kind === "record" ? `the record ${local.name}` : `the ${classOfValue(target)}`;
    const predicate = `refers back to ${what} that it is inside of, and ${outcome}`;
    return finding(isSure ? "fails" : "unsure", "cycle", holder.className ?? "", predicate, place.name);
  };
  if (local.kind === "record") {
    // Many of the JDK's collections refuse null, even in data that is then dropped.
    const mayRefuse = holder instanceof ObjectNode && isJdkClass(holder.className);
    return isKept || mayRefuse || place.fate === Fate.Doubtful
      ? report(isKept, "Java reads null in its place")
      : undefined;
  }
  if (place.signature && !local.supertypes.has(typeNameOf(place.signature)))
    return report(true, `cannot hold the ${local.name} that stands in for it`);
  return isKept ? report(local.info.isJdk, `gets the ${local.name} that readResolve has not replaced yet`) : undefined;
}
