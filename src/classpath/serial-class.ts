import { Flag } from "../protocol/codes.js";
import { primitiveOf } from "../protocol/signatures.js";
import { hasAll, Modifier } from "./class-file/class-file.js";
import { compareText } from "./class-file/default-uid.js";
import type { ClassInfo, SerialField } from "./class-info.js";
import { packageOf, SERIALIZABLE } from "./jdk/jdk-types.js";

const EXTERNALIZABLE = "java.io.Externalizable";

/** How a class is serialized. */
export type SerialKind = "serializable" | "externalizable" | "record" | "enum" | "not serializable";

/** A class or an interface with all that it inherits: what Java's `ObjectStreamClass.lookupAny` knows of it. */
export class SerialClass {
  readonly name: string;
  readonly info: ClassInfo;
  /** Undefined for `Object`, and if the superclass is not known. */
  readonly superclass: SerialClass | undefined;
  /** The class itself and every class and interface above it. */
  readonly supertypes: ReadonlySet<string>;
  /** A supertype that the classpath lacks. Java cannot load the class, and what it inherits is not known. */
  readonly missingSupertype: string | undefined;
  /** A supertype in the JDK that the table lacks, so that what it inherits is not known. */
  readonly unknownSupertype: string | undefined;
  readonly kind: SerialKind;
  /** In the order of a descriptor: primitives first, and then by name. Undefined if only running code would tell. */
  readonly fields: readonly SerialField[] | undefined;
  #uid: { value: bigint | undefined } | undefined;
  #fieldsByName: ReadonlyMap<string, SerialField> | undefined;

  /** `above` has what became of the superclass and of each interface. */
  constructor(info: ClassInfo, above: ReadonlyMap<string, SerialClass | "missing" | "unknown">) {
    this.name = info.name;
    this.info = info;
    const supertypes = new Set([info.name]);
    for (const [name, found] of above) {
      if (found === "missing") this.missingSupertype ??= name;
      else if (found === "unknown") this.unknownSupertype ??= name;
      else {
        if (name === info.superclass) this.superclass = found;
        this.missingSupertype ??= found.missingSupertype;
        this.unknownSupertype ??= found.unknownSupertype;
        for (const each of found.supertypes) supertypes.add(each);
      }
      supertypes.add(name);
    }
    this.supertypes = supertypes;
    this.kind = kindOf(info, supertypes);
    const hasFields = !this.isInterface && (this.kind === "serializable" || this.kind === "record");
    this.fields = hasFields ? info.fields?.toSorted(inDescriptorOrder) : [];
  }

  get isSerializable(): boolean {
    return this.kind !== "not serializable";
  }

  /** Java marks a record that implements the interface in this way too, although it never calls its methods. */
  get isExternalizable(): boolean {
    return this.kind !== "enum" && this.supertypes.has(EXTERNALIZABLE);
  }

  get isInterface(): boolean {
    return hasAll(this.info.modifiers, Modifier.Interface);
  }

  /** Whether there can be no instances of this very class. */
  get isAbstract(): boolean {
    return this.kind !== "enum" && (this.info.modifiers & (Modifier.Interface | Modifier.Abstract)) !== 0;
  }

  get isPublic(): boolean {
    return hasAll(this.info.modifiers, Modifier.Public);
  }

  /** Undefined if only running code would tell. */
  get uid(): bigint | undefined {
    this.#uid ??= { value: this.kind === "enum" || !this.isSerializable ? 0n : this.info.uid() };
    return this.#uid.value;
  }

  /** The flags of its descriptor. */
  get flags(): number {
    if (this.kind === "enum") return Flag.Serializable | Flag.Enum;
    if (this.isExternalizable) return Flag.Externalizable | Flag.BlockData;
    return this.isSerializable ? Flag.Serializable | (this.info.writeObject ? Flag.WriteMethod : 0) : 0;
  }

  field(name: string): SerialField | undefined {
    this.#fieldsByName ??= new Map(this.fields?.map((field) => [field.name, field]));
    return this.#fieldsByName.get(name);
  }

  /** This class and all its superclasses, serializable or not, this one first. */
  get lineage(): SerialClass[] {
    const lineage: SerialClass[] = [this];
    for (let each = this.superclass; each; each = each.superclass) lineage.push(each);
    return lineage;
  }

  /** The superclass that a descriptor of this class names. */
  get serialSuperclass(): SerialClass | undefined {
    return this.superclass?.isSerializable ? this.superclass : undefined;
  }

  /** This class and its serializable superclasses, this one first. */
  get levels(): SerialClass[] {
    const levels: SerialClass[] = [this];
    for (let each = this.serialSuperclass; each; each = each.serialSuperclass) levels.push(each);
    return levels;
  }

  /** Whether a `writeReplace` or `readResolve` method, its own or inherited, may put another object in its place. */
  isReplacedBy(name: "writeReplace" | "readResolve"): boolean {
    if (this.kind === "enum") return false;
    let owner: SerialClass | undefined = this;
    while (owner && !owner.info[name]) owner = owner.superclass;
    const method = owner?.info[name];
    if (!owner || !method || method.returnsThis || method.modifiers & (Modifier.Static | Modifier.Abstract))
      return false;
    return owner === this || this.#mayUse(method.modifiers, owner);
  }

  /** The class that lacks the constructor which Java needs to make an instance, if one does. */
  get lacksConstructor(): SerialClass | undefined {
    if (this.kind === "externalizable")
      return hasAll(this.info.noArgConstructor ?? 0, Modifier.Public) ? undefined : this;
    const base = this.kind === "serializable" ? this.levels.at(-1)?.superclass : undefined;
    const modifiers = base?.info.noArgConstructor;
    return base && (modifiers === undefined || !this.#mayUse(modifiers, base)) ? base : undefined;
  }

  /** Whether this class has access to a member of a superclass. */
  #mayUse(modifiers: number, owner: SerialClass): boolean {
    if (modifiers & (Modifier.Public | Modifier.Protected)) return true;
    return !(modifiers & Modifier.Private) && packageOf(owner.name) === packageOf(this.name);
  }
}

function kindOf(info: ClassInfo, supertypes: ReadonlySet<string>): SerialKind {
  if (supertypes.has("java.lang.Enum")) return "enum";
  if (!supertypes.has(SERIALIZABLE)) return "not serializable";
  if (info.checksFields !== undefined) return "record";
  return supertypes.has(EXTERNALIZABLE) ? "externalizable" : "serializable";
}

export function inDescriptorOrder(a: SerialField, b: SerialField): number {
  return Number(!primitiveOf(a.signature)) - Number(!primitiveOf(b.signature)) || compareText(a.name, b.name);
}
