import { Flag } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { InvalidClassException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import { type PrimitiveType, typeNameOf } from "../../protocol/signatures.js";
import type { ClassSpec } from "../definitions/class-spec.js";
import { findDefinition, type JavaClass } from "../definitions/java-class.js";
import { THROWABLE } from "../jdk/entry.js";
import { jdkClass } from "../jdk/table.js";
import { libraryEntryOf } from "../library-entries.js";
import type { Origin } from "../origin.js";

/** How one class's part of an object is read. */
export interface LevelPlan {
  readonly level: ClassDescriptor;
  /** The user's definition, or the JDK entry. */
  readonly known: JavaClass | undefined;
  /** For each field in the stream, its property, or undefined if the definition has dropped it. */
  readonly keys: (string | undefined)[];
}

/** How the objects of one class descriptor become values, worked out once. */
export interface ReadPlan {
  readonly origin: Origin;
  readonly levels: LevelPlan[];
  /** The entry of the JDK's or a library's class that the object is, or extends, and how many of `levels` are its. */
  readonly entry: JavaClass | undefined;
  readonly entryLevels: number;
  /** The same for the JDK alone, whose entries read a level each. A library's entry reads all its levels at once. */
  readonly jdk: JavaClass | undefined;
  readonly jdkLevels: number;
  /** The object is that class, not a subclass. */
  readonly natural: boolean;
  /** It is a box of this type. */
  readonly box: PrimitiveType | undefined;
  /** Only fields: no hook, no custom data and no key that needs care. */
  readonly simple: boolean;
  /** Classes with a hook and no data. */
  readonly dataless: { level: ClassDescriptor; known: JavaClass }[];
  /** For a `Throwable`, the property with its cause. */
  readonly causeKey: string | undefined;
  readonly readResolve: ClassSpec["readResolve"];
  /** For an enum that has a definition. */
  readonly constants: ClassSpec["constants"];
  /** The defined fields that the stream may not set, with their initial values. */
  readonly defaults: [key: string, type: PrimitiveType | undefined][];
}

export function invalid(descriptor: ClassDescriptor, fault: string): InvalidClassException {
  return new InvalidClassException(`the class ${printable(descriptor.name)} ${fault}`);
}

/** The user's definition of a class in the stream, once it is clear that they are the same class. */
function definitionOf(descriptor: ClassDescriptor, definitions: readonly JavaClass[]): JavaClass | undefined {
  const definition = descriptor.interfaces ? undefined : findDefinition(definitions, descriptor.name);
  if (!definition) return undefined;
  const differs = descriptor.flags ^ definition.descriptor.flags;
  for (const [flag, kind] of [
    [Flag.Enum, "an enum"],
    [Flag.Externalizable, "Externalizable"],
  ] as const) {
    if (differs & flag)
      throw invalid(descriptor, `is ${kind} only in ${descriptor.flags & flag ? "the stream" : "its definition"}`);
  }
  if (definition.serialVersionUID === descriptor.serialVersionUID) return definition;
  const uids = `${descriptor.serialVersionUID} in the stream and ${definition.serialVersionUID} in its definition`;
  throw invalid(descriptor, `has the serialVersionUID ${uids}`).withUIDs(
    descriptor.serialVersionUID,
    definition.serialVersionUID,
  );
}

/** The entry of a JDK class, if the stream describes the class as some JDK does and no definition overrides it. */
function entryOf(descriptor: ClassDescriptor, parent: JavaClass | undefined): JavaClass | undefined {
  const entry = jdkClass(descriptor.name);
  if (!entry || entry.serialVersionUID !== descriptor.serialVersionUID || entry.spec.extends !== parent)
    return undefined;
  const { fields, externalizable } = entry.descriptor;
  // A class without data has no level, so its entry would not be asked.
  if (entry.read && entry.descriptor.hasData && !descriptor.hasData) return undefined;
  const fits = descriptor.fields.every(({ name, primitive }) => {
    const field = fields.find((each) => each.name === name);
    return field ? field.primitive === primitive : entry.spec.otherFields?.includes(name);
  });
  return fits && externalizable === descriptor.externalizable && !entry.spec.ordinary ? entry : undefined;
}

/** The entry that reads an object, if it is or extends a class that has one. */
interface Base {
  readonly entry: JavaClass;
  /** The depth of the entry's class. */
  readonly depth: number;
  /** The entry of that class and of each superclass, the topmost first. A library's entry needs no others. */
  readonly chain: readonly JavaClass[];
}

function jdkBase(descriptor: ClassDescriptor, defined: readonly unknown[]): Base | undefined {
  const chain: JavaClass[] = [];
  for (const level of descriptor.hierarchy()) {
    const entry = defined[chain.length] ? undefined : entryOf(level, chain.at(-1));
    if (!entry) break;
    chain.push(entry);
  }
  const entry = chain.at(-1);
  if (!entry?.inherited("read") || entry.spec.abstract) return undefined;
  return chain.length < descriptor.depth && descriptor.externalizable
    ? undefined
    : { entry, depth: chain.length, chain };
}

export function planFor(descriptor: ClassDescriptor, definitions: readonly JavaClass[]): ReadPlan {
  const hierarchy = descriptor.hierarchy();
  const defined = definitions.length > 0 ? hierarchy.map((level) => definitionOf(level, definitions)) : [];
  const library = libraryEntryOf(descriptor, definitions);
  const base = library ? { ...library, chain: [] } : jdkBase(descriptor, defined);
  const entry = base?.entry;
  const natural = base?.depth === descriptor.depth;
  const definition = defined.at(-1);
  const levels = descriptor.levels.map((level): LevelPlan => {
    const index = level.depth - 1;
    const own = defined.length > 0 ? defined[index] : undefined;
    const known = own ?? base?.chain[index];
    return { level, known, keys: natural ? [] : keysOf(descriptor, level, own, definition) };
  });
  const box = natural && entry?.name === descriptor.fields[0]?.primitive?.box && descriptor.fields.length === 1;
  const plain = levels.every(
    ({ level, known, keys }) => !level.custom && !known?.spec.readObject && !keys.includes("__proto__"),
  );
  const defaults = definition ? defaultsOf(definition, levels) : [];
  const dataless =
    defined.length === 0
      ? []
      : defined.flatMap((known, index) =>
          known?.spec.readObject && !descriptor.externalizable && !descriptor.levels.includes(hierarchy[index])
            ? [{ level: hierarchy[index], known }]
            : [],
        );
  const causeKey =
    hierarchy[0].name === THROWABLE
      ? (descriptor.fieldKeys.find((key) => key === `${THROWABLE}.cause`) ?? "cause")
      : undefined;
  const entryLevels = base ? levels.filter(({ level }) => level.depth <= base.depth).length : 0;
  const special = entry || causeKey || descriptor.interfaces || defaults.length + dataless.length > 0;
  return {
    origin: definition ?? descriptor.name,
    levels,
    entry,
    jdk: library ? undefined : entry,
    entryLevels,
    jdkLevels: library ? 0 : entryLevels,
    natural,
    box: box && plain ? descriptor.fields[0].primitive : undefined,
    simple: plain && !special && levels.every(matchesDefinition),
    dataless,
    causeKey,
    readResolve: definition?.inherited("readResolve"),
    constants: definition?.spec.constants,
    defaults,
  };
}

function matchesDefinition({ level, known }: LevelPlan): boolean {
  if (!known) return true;
  const { fields } = known.descriptor;
  return level.fields.every(
    ({ name, signature }, index) => name === fields[index]?.name && signature === fields[index].signature,
  );
}

function keysOf(
  descriptor: ClassDescriptor,
  level: ClassDescriptor,
  known: JavaClass | undefined,
  definition: JavaClass | undefined,
): (string | undefined)[] {
  const streamKeys = descriptor.fieldKeys.slice(level.firstSlot, level.firstSlot + level.fields.length);
  if (!known) return streamKeys;
  const { fields, firstSlot } = known.descriptor;
  const owner = definition?.descriptor.levels.includes(known.descriptor) ? definition.descriptor : undefined;
  return level.fields.map(({ name, signature, primitive }, place) => {
    const index = fields.findIndex((field) => field.name === name);
    if (index < 0) return undefined;
    if (fields[index].primitive === primitive) return owner?.fieldKeys[firstSlot + index] ?? streamKeys[place];
    const types = `${typeNameOf(signature)} in the stream and ${typeNameOf(fields[index].signature)} in its definition`;
    throw invalid(level, `has the field ${name} as ${printable(types)}`);
  });
}

function defaultsOf(definition: JavaClass, levels: LevelPlan[]): ReadPlan["defaults"] {
  const { descriptor } = definition;
  const certain = new Set(
    levels.flatMap(({ level, known, keys }) => (level.custom || known?.spec.readObject ? [] : keys)),
  );
  const defaults: ReadPlan["defaults"] = [];
  for (const known of definition.levels) {
    if (known.spec.jdk) continue;
    const { fields, firstSlot } = known.descriptor;
    for (const [index, { primitive }] of fields.entries()) {
      const key = descriptor.fieldKeys[firstSlot + index];
      if (!certain.has(key)) defaults.push([key, primitive]);
    }
  }
  return defaults;
}
