import { distinctOf } from "../../edit/views/keys.js";
import { fit } from "../../values/misfit.js";
import type { Check } from "./checks.js";
import { collection, type Items, keysOf, valuesOf, zip } from "./collection.js";
import { ANY, type Instance } from "./instance.js";
import type { Form } from "./library.js";
import { inTurn, Sequence, type SequenceSpec } from "./sequence.js";

/** The elements of a bag, from each distinct one and its count in turn. */
export function repeated(instance: Instance, counted: Items): Items {
  const counts = valuesOf(counted).map((count) => instance.scalarOf(count));
  return keysOf(counted).flatMap((element, index) => {
    const count = counts[index];
    fit(typeof count === "number" && Number.isInteger(count) && count >= 0);
    instance.spend(count);
    return new Array(count).fill(element);
  });
}

/** The reverse of `repeated`. */
function counted(elements: Items, old: Items): Items {
  const { distinct, indexes } = distinctOf(elements, old);
  const counts = distinct.map(() => 0);
  for (const index of indexes) counts[index]++;
  return zip(distinct, counts);
}

/** The checks of a bag. They, and its `store`, get each distinct element and its count in turn. */
export function counting(checks: readonly Check[] = []): Check[] {
  const asMap = checks.map(
    (check): Check =>
      (items, change) =>
        check(items, { ...change, stride: 2 }),
  );
  return [(items, { old }) => counted(items, old), ...asMap];
}

/** A bag whose custom data has each distinct element and its count. */
export function bag(spec: SequenceSpec = {}): Form {
  const form = new Sequence(spec, inTurn([ANY, "I"]));
  return collection("list", {
    ...spec,
    checks: counting(spec.checks),
    items: (instance) => repeated(instance, form.read(instance).items),
    store: spec.readOnly ? undefined : (instance, items) => form.write(instance, items),
  });
}
