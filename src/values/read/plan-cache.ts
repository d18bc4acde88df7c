import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { type JavaClass, toDefinitions } from "../definitions/java-class.js";
import { planFor, type ReadPlan } from "./read-plan.js";

/** The definitions in an option `classes`, and how each class is read with them. */
export interface Plans {
  readonly definitions: readonly JavaClass[];
  readonly byDescriptor: DescriptorMap<ReadPlan>;
  /** The option itself, if it cannot change. Recognising it then takes no look at its hundreds of entries. */
  readonly frozen: unknown;
}

const MOST_LISTS = 8;

function newPlans(definitions: readonly JavaClass[], frozen?: unknown): Plans {
  return { definitions, byDescriptor: new DescriptorMap((each) => planFor(each, definitions)), frozen };
}

const WITHOUT_DEFINITIONS = newPlans([]);

/** The latest first. They are held weakly, since a definition's hooks can hold anything. */
let recent: WeakRef<Plans>[] = [];

/** Programs often write the array for `classes` anew in each call, so it is recognised by its content. */
export function plansFor(classes: readonly unknown[] | undefined): Plans {
  if (classes === undefined) return WITHOUT_DEFINITIONS;
  const kept = recent.map((reference) => reference.deref());
  const same = kept.find((plans) => plans?.frozen === classes);
  if (same) return same;
  const given = toDefinitions(classes);
  const equal = kept.find((plans) => plans && isSameList(plans.definitions, given));
  if (equal) return equal;
  const plans = newPlans(given.slice(), given === classes && Object.isFrozen(classes) ? classes : undefined);
  recent = [new WeakRef(plans), ...recent.slice(0, MOST_LISTS - 1)];
  return plans;
}

function isSameList(one: readonly JavaClass[], other: readonly JavaClass[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}
