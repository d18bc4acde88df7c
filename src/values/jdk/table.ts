import { unexpected } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import type { JavaClass } from "../definitions/java-class.js";
import { fit } from "../misfit.js";
import { CALENDARS } from "./calendars.js";
import { COMPARATORS, enumBase } from "./comparators.js";
import { DATES } from "./dates.js";
import { entry, WRITE_METHOD } from "./entry.js";
import { IDENTIFIERS } from "./identifiers.js";
import { LISTS } from "./lists.js";
import { MAPS } from "./maps.js";
import { NUMBERS } from "./numbers.js";
import { SETS } from "./sets.js";
import { TEXT } from "./text.js";
import { THROWABLES } from "./throwables.js";
import { JAVA_TIME } from "./time.js";
import { TIME_ZONES } from "./time-zones.js";
import { WRAPPERS } from "./wrappers.js";

export const bitSet = entry("java.util.BitSet", 7997698588986878753n, {
  flags: WRITE_METHOD,
  fields: { bits: "long[]" },
  read(input) {
    const longs = input.field("bits");
    fit(longs instanceof BigInt64Array);
    input.context.spend(4 + (longs.length >> 4));
    return BitSet.fromSerialForm(longs);
  },
  from(value) {
    if (!(value instanceof BitSet)) throw unexpected("a BitSet", value);
    return { bits: value.toSerialForm() };
  },
});

/**
 * Every JDK class that has a natural value, or that can be written. The commonest come first, and a group is not touched
 * until a name is missing from those before it, so that the command need not load its code.
 */
export const JDK_GROUPS: readonly (() => JavaClass[])[] = [
  () => [...NUMBERS, ...LISTS, ...SETS, ...MAPS, ...COMPARATORS, bitSet, enumBase],
  () => [...DATES, ...JAVA_TIME],
  () => WRAPPERS,
  () => [...TEXT, ...IDENTIFIERS, ...THROWABLES, ...TIME_ZONES, ...CALENDARS],
];

const byName = new Map<string, JavaClass>();
let groupsAdded = 0;

export function jdkClass(name: string): JavaClass | undefined {
  while (groupsAdded < JDK_GROUPS.length && !byName.has(name) && /^(java|sun)\./.test(name))
    for (const each of JDK_GROUPS[groupsAdded++]()) byName.set(each.name, each);
  return byName.get(name);
}
