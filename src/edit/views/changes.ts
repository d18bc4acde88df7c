import type { GraphNode } from "../../protocol/graph/node.js";
import { CALENDAR } from "../../values/jdk/calendars.js";
import { Adopter } from "../../values/origin.js";
import { forgetDerivedFields, isCalendar } from "./calendar.js";

/** Something that was worked out from nodes, and holds until one of them changes. */
export interface Derived {
  isStale: boolean;
}

/** A node with what depends on it. That is not in a `WeakMap`, which in V8 stalls at about two million keys. */
class Watched extends Adopter {
  #dependents: Derived[] = [];

  static dependentsOf(node: GraphNode): Derived[] {
    return #dependents in node ? node.#dependents : [];
  }

  static add(node: GraphNode, derived: Derived): void {
    const watched = #dependents in node ? node : new Watched(node);
    watched.#dependents = [...watched.#dependents.filter((each) => !each.isStale && each !== derived), derived];
  }
}

export const dependOn = Watched.add;

/** Is called before every change to a node. `key` is the field or element, if just one is set. */
export function changing(node: GraphNode, key?: string | number): void {
  if ((key === "time" || key === `${CALENDAR}.time`) && isCalendar(node)) forgetDerivedFields(node);
  for (const derived of Watched.dependentsOf(node)) derived.isStale = true;
}
