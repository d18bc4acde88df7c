import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { primitiveOf } from "../../protocol/signatures.js";
import type { StreamUse } from "../class-file/serial-methods.js";
import type { SerialField } from "../class-info.js";
import type { ClassLoader } from "../class-loader.js";
import { fieldType, inheritedBindings, type PlaceType } from "../field-types.js";
import { guavaClassOf } from "../jdk/stand-ins.js";
import type { SerialClass } from "../serial-class.js";
import { hasElementTypes } from "./assignment.js";
import { typeChange } from "./descriptors.js";
import { type Finding, finding } from "./findings.js";
import { checkConstruction } from "./loading.js";

/** What becomes of a value once Java has read it. A missing class is a fault only in a value that is kept. */
export enum Fate {
  Kept,
  /** Dropped, but inside a stand-in that must be resolved to fit its field, as what `List.of` is written as must. */
  Resolved,
  /** A class's own code decides. */
  Doubtful,
  Dropped,
}

/** What Java does with a stored field. */
export interface FieldBinding {
  readonly fate: Fate;
  /** The type that its value must have, if it is assigned to a field. */
  readonly signature?: string;
  /** The field's type, if its type arguments say more than the signature does. */
  readonly type?: PlaceType;
}

/** What Java does with the data that one class of an instance wrote. */
export interface LevelBinding {
  /** By the index in the descriptor's fields. */
  readonly fields: readonly FieldBinding[];
  /** The fate of the first `objectsRead` objects of the custom data. Java skips the rest. */
  readonly customFate: Fate;
  readonly objectsRead: number;
  /** Whether Java expects the fields at the start of the data. */
  readonly readsFieldsFirst: boolean;
  /** Whether Java fails unless there is custom data after the fields. */
  readonly needsCustomData?: boolean;
  /** Whether a class of the JDK reads it. */
  readonly isJdk?: boolean;
  /** Whether Java passes over the custom data of a class that is still there. */
  readonly skipsCustomData?: boolean;
  /** Java reads a record's fields and goes on, even where custom data and its end marker follow. A clause that says so. */
  readonly missesEnd?: string;
}

/** What Java does with any instance that has a certain descriptor. */
export interface InstanceBinding {
  readonly findings: readonly Finding[];
  /** By the index in the descriptor's levels. */
  readonly levels: readonly LevelBinding[];
  /** The class, if it is a record or has a `readResolve`, so that the instance is there only once all of it is read. */
  readonly madeLate?: SerialClass;
  /** Whether it may be a set, a map or a priority queue. */
  readonly mayHaveKeys?: boolean;
  /** Whether its equality as a key may depend on the classpath. It does not for a number or a date. */
  readonly isOwnKey: boolean;
}

const READS_OBJECT = /^read(Object|Unshared)$/;
/** The methods that throw at the end of the data. */
const READS_DATA = /^read(Object|Unshared|Boolean|(Unsigned)?(Byte|Short)|Char|Int|Long|Float|Double|UTF)$/;

const DROPPED: FieldBinding = { fate: Fate.Dropped };

/** A class that is as the stream describes it, and keeps all of its data. */
function unchanged({ fields }: ClassDescriptor): LevelBinding {
  return {
    fields: fields.map(({ signature }) => ({ fate: Fate.Kept, signature })),
    customFate: Fate.Kept,
    objectsRead: Infinity,
    readsFieldsFirst: false,
  };
}

function ofJdk(level: ClassDescriptor): LevelBinding {
  return { ...unchanged(level), isJdk: true };
}

function skipped({ fields }: ClassDescriptor): LevelBinding {
  return { fields: fields.map(() => DROPPED), customFate: Fate.Dropped, objectsRead: 0, readsFieldsFirst: true };
}

const KEYED = ["java.util.Set", "java.util.Map", "java.util.PriorityQueue"];

/** Matches the classes that wrote an instance with those that would read it. */
export function bindInstance(descriptor: ClassDescriptor, loader: ClassLoader): InstanceBinding {
  const { name, levels } = descriptor;
  const local = loader.load(name);
  const isJdk = loader.isJdk(name);
  const real = loader.load(guavaClassOf(name) ?? name);
  const is = (type: string): boolean => name === "java.util.CollSer" || real?.supertypes.has(type) === true;
  return {
    ...(isJdk ? { findings: ownCodeOfJdk(name), levels: levels.map(ofJdk) } : bindLevels(descriptor, local, loader)),
    madeLate: local?.kind === "record" || local?.isReplacedBy("readResolve") ? local : undefined,
    mayHaveKeys: KEYED.some(is),
    isOwnKey: !isJdk || is("java.util.Collection") || is("java.util.Map"),
  };
}

function bindLevels(
  descriptor: ClassDescriptor,
  local: SerialClass | undefined,
  loader: ClassLoader,
): Pick<InstanceBinding, "findings" | "levels"> {
  const { name, levels } = descriptor;
  if (local?.kind === "enum") return { findings: checkConstruction(local, loader), levels: levels.map(unchanged) };
  const obstacle = local && obstacleTo(local);
  if (!local || local.missingSupertype || obstacle || descriptor.externalizable !== local.isExternalizable) {
    // The instance is a fault already. What it holds is looked at as well, so that one run shows all there is to mend.
    const unassigned = (level: ClassDescriptor): LevelBinding => ({
      ...unchanged(level),
      fields: level.fields.map(() => ({ fate: Fate.Kept })),
    });
    return { findings: obstacle ? [obstacle] : [], levels: levels.map(unassigned) };
  }

  const findings = [...checkConstruction(local, loader), ...ownCodeOf(local)];
  if (local.kind === "externalizable") {
    const method = local.levels.find(({ info }) => info.readExternal)?.info.readExternal;
    return { findings, levels: [{ ...unchanged(descriptor), ...(method && customDataUse(method)) }] };
  }
  const bindings = new Map<ClassDescriptor, LevelBinding>();
  const unmatched = local.levels;
  const variables = inheritedBindings(local, loader);
  for (const level of descriptor.hierarchy().reverse()) {
    const index = unmatched.findIndex((each) => each.name === level.name);
    if (index < 0) {
      const loss = `is no longer a serializable superclass of ${name}, so its data is dropped`;
      if (level.hasData) findings.push(finding("reads", "superclass-dropped", level.name, loss));
      continue;
    }
    findings.push(...unmatched.splice(0, index).flatMap((added) => addedSuperclass(added, name)));
    const [match] = unmatched.splice(0, 1);
    const typeOf = (field: SerialField): PlaceType => fieldType(field, variables.get(match) ?? new Map(), loader);
    bindings.set(level, match.info.isJdk ? ofJdk(level) : bindLevel(level, match, typeOf, findings));
  }
  findings.push(...unmatched.flatMap((added) => addedSuperclass(added, name)));
  const missesEnd = (level: ClassDescriptor): string | undefined =>
    local.kind !== "record"
      ? undefined
      : level === descriptor
        ? "is now a record"
        : `its subclass ${name} is now a record`;
  const bound = levels.map((level) => ({ ...(bindings.get(level) ?? skipped(level)), missesEnd: missesEnd(level) }));
  return { findings, levels: bound };
}

/** Why Java cannot make an instance of a class, if it cannot. */
function obstacleTo(local: SerialClass): Finding | undefined {
  const { name, lacksConstructor, unknownSupertype } = local;
  if (local.missingSupertype) return undefined;
  if (!local.isSerializable) {
    if (!unknownSupertype) return finding("fails", "not-serializable", name, "is no longer serializable");
    return finding("unsure", "unknown-jdk-class", name, `is serializable only if ${unknownSupertype} is`);
  }
  if (local.isAbstract)
    return finding("fails", "no-constructor", name, local.isInterface ? "is now an interface" : "is now abstract");
  if (!lacksConstructor) return undefined;
  const need =
    lacksConstructor === local
      ? "it is Externalizable, and needs a public one"
      : `its superclass ${lacksConstructor.name} is not serializable, and needs an accessible one`;
  return finding("fails", "no-constructor", name, `has no valid constructor: ${need} without parameters`);
}

function ownCode(className: string, what: string): Finding {
  return finding("unsure", "own-code", className, `has its own ${what}, which may still refuse the data`);
}

function ownCodeOf(local: SerialClass): Finding[] {
  const findings: Finding[] = [];
  if (local.kind === "externalizable") findings.push(ownCode(local.name, "readExternal"));
  if (local.info.checksFields) findings.push(ownCode(local.name, "record constructor"));
  if (local.isReplacedBy("readResolve")) findings.push(ownCode(local.name, "readResolve"));
  return findings;
}

function ownCodeOfJdk(name: string): Finding[] {
  if (name !== "java.lang.invoke.SerializedLambda") return [];
  return [finding("unsure", "own-code", name, "is a lambda, which only the class that made it can find again")];
}

function addedSuperclass(added: SerialClass, subclass: string): Finding[] {
  const { name, info } = added;
  // The table has no fields for a class with a serial form of its own, such as HashSet.
  if (info.isJdk && !added.fields)
    return [
      finding(
        "unsure",
        "superclass-added",
        name,
        `is a new superclass of ${subclass}, and may not work, since Java does not construct it`,
      ),
    ];
  const gain = `is a new serializable superclass of ${subclass}, so its fields get default values`;
  return [
    ...(added.fields?.length === 0 ? [] : [finding("reads", "superclass-added", name, gain)]),
    ...(info.hasReadObjectNoData ? [ownCode(name, "readObjectNoData")] : []),
  ];
}

/** Binds the data of one class, and adds what it finds to `findings`. */
function bindLevel(
  level: ClassDescriptor,
  local: SerialClass,
  typeOf: (field: SerialField) => PlaceType,
  findings: Finding[],
): LevelBinding {
  const { name } = level;
  const method = local.info.readObject?.isDefault ? undefined : local.info.readObject;
  if (method) findings.push(ownCode(name, "readObject"));
  // Objects that a `writeObject` wrote one by one are stored just as fields are. With primitives, the bytes would tell.
  if (
    level.custom &&
    !local.info.writeObject &&
    !local.info.readObject &&
    !level.primitiveCount &&
    level.objectCount > 1
  ) {
    const predicate =
      "no longer has its writeObject. If that did not call defaultWriteObject, Java mixes up the values";
    findings.push({ ...finding("unsure", "custom-data", name, predicate), isGrave: false });
  }
  const custom = method
    ? { ...unchanged(level), ...customDataUse(method) }
    : { ...skipped(level), skipsCustomData: true };
  if (!local.fields) {
    findings.push(finding("unsure", "unknown-fields", name, "computes its serialPersistentFields"));
    return { ...custom, fields: level.fields.map(() => ({ fate: Fate.Doubtful })) };
  }

  // Through `readFields`, a method takes what it likes of the stored fields, as any type.
  const assigns = !method || method.callsDefault;
  const storedNames = new Set(level.fields.map((field) => field.name));
  for (const field of local.fields) {
    if (!storedNames.has(field.name))
      findings.push(
        finding("reads", "field-added", name, `is new, and gets ${defaultOf(field.signature)}`, field.name),
      );
  }
  const fields = level.fields.map((stored): FieldBinding => {
    const now = local.field(stored.name);
    if (!now || (now.isUnbound && !method))
      findings.push(finding("reads", "field-dropped", name, "is gone, so its value is dropped", stored.name));
    else if (now.signature !== stored.signature && !stored.primitive && !primitiveOf(now.signature))
      findings.push(finding("reads", "field-type", name, typeChange(stored.signature, now.signature), stored.name));
    if (now?.isUnshared && !stored.primitive)
      findings.push(
        finding("unsure", "own-code", name, "is unshared, so Java refuses a value that the blob has twice", now.name),
      );
    if (!assigns) return { fate: Fate.Doubtful };
    if (!now || now.isUnbound) return DROPPED;
    const type = typeOf(now);
    const saysMore = hasElementTypes(type) || type.signature !== now.signature;
    return {
      fate: method?.catches ? Fate.Doubtful : Fate.Kept,
      signature: now.signature,
      type: saysMore ? type : undefined,
    };
  });
  return { ...custom, fields };
}

function defaultOf(signature: string): string {
  return signature === "Z" ? "false" : primitiveOf(signature) ? "0" : "null";
}

/** A method that loops, or hands the stream on, is taken to read all the objects that its `writeObject` wrote. */
function customDataUse({ calls, isStraight, callsDefault, catches }: StreamUse): Partial<LevelBinding> {
  const objectReads = calls?.filter((call) => READS_OBJECT.test(call)).length ?? Infinity;
  return {
    customFate: catches ? Fate.Doubtful : Fate.Kept,
    objectsRead: isStraight || objectReads === 0 ? objectReads : Infinity,
    needsCustomData: isStraight && callsDefault && calls?.some((call) => READS_DATA.test(call)) === true,
  };
}
