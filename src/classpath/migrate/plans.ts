// What a migration does to each class. It is worked out once for a descriptor, and holds for every stream that has it.
import { IllegalArgumentException } from "../../io/errors.js";
import { arraySerialVersionUID } from "../../protocol/array-class.js";
import { Flag } from "../../protocol/codes.js";
import { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { printable, quote } from "../../protocol/path.js";
import { innermostOf, primitiveOf, sourceNameOf, typeNameOf } from "../../protocol/signatures.js";
import { hasElementTypes } from "../check/assignment.js";
import { type Finding, finding } from "../check/findings.js";
import { uidOfJdkClass } from "../check/jdk-releases.js";
import type { ClassLoader } from "../class-loader.js";
import { fieldType, inheritedBindings, type PlaceType } from "../field-types.js";
import { inDescriptorOrder, type SerialClass } from "../serial-class.js";
import type { Default, Rules } from "./rules.js";

/** What becomes of one class's own part of a descriptor. */
export interface ClassPlan {
  readonly stored: ClassDescriptor;
  /** The same object as `stored` if nothing changes. */
  readonly descriptor: ClassDescriptor;
  readonly superclass: ClassPlan | undefined;
  /** For each of the new descriptor's own fields, where its values come from. */
  readonly sources: readonly (Field | Default)[];
  readonly dropped: readonly Field[];
  /** Whether a rule is to drop a field of the class, be it stored or not. */
  readonly hasDropRule: boolean;
  /** One for each field that a rule is to drop, and that stays. */
  readonly notes: readonly Finding[];
  /** Whether fields come, go, or change between a primitive type and another, so that instances get other slots. */
  readonly isReshaped: boolean;
  /** A sentence for each change. */
  readonly changes: readonly string[];
  /** A rule that names no stored field, although the class has one that would be left behind. */
  readonly misspelt: string | undefined;
  /** The class on the classpath, unless it is the JDK's. */
  readonly local: SerialClass | undefined;
}

/** A field whose values may need converting. */
export interface Conversion {
  readonly level: ClassPlan;
  /** Its index in the new descriptor's fields. */
  readonly index: number;
  readonly stored: Field;
  readonly type: PlaceType;
}

/** What becomes of any instance that has a certain descriptor. */
export interface InstancePlan {
  /** The classes that may have data in it, the topmost first. */
  readonly levels: readonly ClassPlan[];
  readonly isReshaped: boolean;
  readonly droppedSlots: readonly number[];
  readonly conversions: readonly Conversion[];
  /** A field with a default, in a superclass that the stream does not have. */
  readonly unreachable: string | undefined;
}

export class Plans {
  readonly #rules: Rules;
  readonly #loader: ClassLoader | undefined;
  readonly #classes = new DescriptorMap((stored: ClassDescriptor) => this.#planClass(stored));
  readonly #instances = new DescriptorMap((stored: ClassDescriptor) => this.#planInstance(stored));

  constructor(rules: Rules, loader: ClassLoader | undefined) {
    this.#rules = rules;
    this.#loader = loader;
  }

  ofClass(stored: ClassDescriptor): ClassPlan {
    // A plan holds its superclass's. Making the topmost first keeps the calls from nesting.
    if (stored.depth > 2) for (const each of stored.hierarchy()) this.#classes.get(each);
    return this.#classes.get(stored);
  }

  ofInstance(stored: ClassDescriptor): InstancePlan {
    return this.#instances.get(stored);
  }

  #planClass(stored: ClassDescriptor): ClassPlan {
    const { renames } = this.#rules;
    const changes: string[] = [];
    const rename = (before: string): string => {
      const now = renames.className(before);
      noteRename(sourceNameOf(before), sourceNameOf(now), changes);
      return now;
    };
    const name = rename(stored.name);
    const interfaces = stored.interfaces?.map(rename);
    const local = this.#loader?.isJdk(name) ? undefined : this.#loader?.load(name);
    const { fields, ...shape } = this.#planFields(stored, name, local, changes);
    const serialVersionUID = this.#uid(stored, name, local);
    if (serialVersionUID !== stored.serialVersionUID && name[0] !== "[")
      changes.push(`${name} gets the serialVersionUID ${serialVersionUID} in place of ${stored.serialVersionUID}.`);
    const superclass = stored.superclass && this.#classes.get(stored.superclass);
    const isSame = changes.length === 0 && superclass?.descriptor === stored.superclass;
    const head = { name, serialVersionUID, interfaces, flags: stored.flags, fields };
    const descriptor = isSame ? stored : new ClassDescriptor(head, superclass?.descriptor);
    const leftBehind = local?.fields ? fields.map((field) => field.name).filter((each) => !local.field(each)) : [];
    const misspelt = this.#rules.meantFor(leftBehind, stored);
    const hasDropRule = this.#rules.hasDropFor(stored);
    return { stored, descriptor, superclass, misspelt, hasDropRule, ...shape, changes: changes.map(printable), local };
  }

  #planFields(
    stored: ClassDescriptor,
    className: string,
    local: SerialClass | undefined,
    changes: string[],
  ): Pick<ClassPlan, "sources" | "dropped" | "notes" | "isReshaped"> & { fields: Field[] } {
    const rules = this.#rules;
    const { renames } = rules;
    renames.noteFields(
      stored.name,
      stored.fields.map(({ name }) => name),
    );
    const { dropped, spared } = rules.dropsIn(stored);
    const predicate =
      "stays in the bytes, since it may be the renamed field already. Without the rename, it is dropped";
    const notes = spared.map(({ name }) => finding("reads", "field-dropped", className, predicate, name));
    for (const { name } of dropped) changes.push(`${className}#${name} is taken out, with its values.`);
    let isReshaped = dropped.length > 0;
    const planned: { name: string; signature: string; source: Field | Default }[] = [];
    const storedNames = new Map<string, string>();
    for (const source of stored.fields) {
      if (dropped.includes(source)) continue;
      const name = renames.member(stored.name, source.name);
      if (name !== source.name) changes.push(`${className}#${source.name} is renamed to ${name}.`);
      if ((storedNames.get(name) ?? source.name) !== source.name) {
        const finding = `the renames give ${printable(stored.name)} two fields named ${printable(name)}`;
        throw new IllegalArgumentException(finding, { advice: "Rename or drop the one that has the name now." });
      }
      storedNames.set(name, source.name);
      let signature = renames.signature(source.signature);
      noteRename(typeNameOf(source.signature), typeNameOf(signature), changes);
      const now = local?.field(name)?.signature ?? signature;
      // Java refuses this even in a stream with no instance. Other types change only with a value that needs it.
      if (now !== signature && (source.primitive || primitiveOf(now))) {
        changes.push(conversionOf(className, name, source.signature, typeNameOf(now)));
        signature = now;
        isReshaped = true;
      }
      planned.push({ name, signature, source });
    }
    for (const source of stored.flags & Flag.Serializable ? rules.defaultsOf(className) : []) {
      const { name, signature } = source.field;
      if (storedNames.has(name)) continue;
      rules.noteUse(source);
      changes.push(
        `${className}#${name} is added, with the value ${source.text === null ? null : quote(source.text)}.`,
      );
      planned.push({ name, signature, source });
      isReshaped = true;
    }
    if (isReshaped) planned.sort(inDescriptorOrder);
    return { fields: fieldsFrom(planned), sources: planned.map(({ source }) => source), dropped, notes, isReshaped };
  }

  #uid(
    { name: storedName, serialVersionUID: stored, flags }: ClassDescriptor,
    name: string,
    local?: SerialClass,
  ): bigint {
    // That of an array class is a hash of its name, and of whether its element class is public.
    if (name[0] === "[")
      return name === storedName
        ? stored
        : arraySerialVersionUID(name, stored !== arraySerialVersionUID(storedName, false));
    if (!(flags & (Flag.Serializable | Flag.Externalizable)) || flags & Flag.Enum) return stored;
    if (local) return (local.isSerializable && local.kind !== "enum" ? local.uid : undefined) ?? stored;
    return (this.#loader?.isJdk(name) ? uidOfJdkClass(name, this.#loader.release) : undefined) ?? stored;
  }

  #planInstance(stored: ClassDescriptor): InstancePlan {
    const own = this.ofClass(stored);
    const levels = stored.externalizable ? [own] : stored.hierarchy().map((each) => this.#classes.get(each));
    const absent = own.local?.levels.filter((level) => !levels.some(({ local }) => local === level)) ?? [];
    const [unreachable] = absent.flatMap(({ name }) =>
      this.#rules.defaultsOf(name).map(({ field }) => `${name}#${field.name}`),
    );
    return {
      levels,
      isReshaped: levels.some(({ isReshaped }) => isReshaped),
      droppedSlots: levels.flatMap(({ stored, dropped }) => dropped.map(({ index }) => stored.firstSlot + index)),
      conversions: levels.flatMap((level) => this.#conversionsOf(level, own.local)),
      unreachable,
    };
  }

  #conversionsOf(level: ClassPlan, subclass: SerialClass | undefined): Conversion[] {
    const { local, descriptor, sources } = level;
    const loader = this.#loader;
    if (!local || !loader) return [];
    const variables = inheritedBindings(subclass?.levels.includes(local) ? subclass : local, loader).get(local);
    // A `readObject` that takes the fields one by one may be there to convert them.
    const takesAnyType = local.info.readObject?.callsDefault === false;
    return descriptor.fields.flatMap(({ name, signature, index }) => {
      const [stored, field] = [sources[index], local.field(name)];
      if (!(stored instanceof Field) || !field) return [];
      const type = fieldType(field, variables ?? new Map(), loader);
      const mustConvert = (stored.primitive || primitiveOf(signature)) && stored.signature !== signature;
      const mayConvert = !takesAnyType && (type.signature !== signature || hasElementTypes(type));
      return mustConvert || mayConvert ? { level, index, stored, type } : [];
    });
  }
}

export function fieldsFrom(list: readonly { name: string; signature: string }[]): Field[] {
  const fields: Field[] = [];
  for (const { name, signature } of list) fields.push(new Field(name, signature, fields.at(-1)));
  return fields;
}

export function conversionOf(className: string, field: string, stored: string, now: string): string {
  return printable(`${className}#${field} is converted from ${typeNameOf(stored)} to ${now}.`);
}

function noteRename(stored: string, now: string, changes: string[]): void {
  if (now !== stored) changes.push(`${innermostOf(stored)} is renamed to ${innermostOf(now)}.`);
}
