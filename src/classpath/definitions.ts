import { toText, unexpected } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { NotSerializableException } from "../protocol/errors.js";
import { printable } from "../protocol/path.js";
import type { ClassSpec, TypeSpec } from "../values/definitions/class-spec.js";
import { DeclaredField, JavaClass } from "../values/definitions/java-class.js";
import { NarrowedType } from "../values/definitions/narrowed-type.js";
import { isObject } from "../values/fields.js";
import { jdkClass } from "../values/jdk/table.js";
import { Placed, withPlaces } from "../values/write/elements.js";
import type { SerialField } from "./class-info.js";
import type { ClassLoader } from "./class-loader.js";
import {
  type Bindings,
  bindingsOf,
  erasedType,
  fieldType,
  INTERFACES,
  inheritedBindings,
  type PlaceType,
  placeType,
  superclassType,
} from "./field-types.js";
import type { SerialClass } from "./serial-class.js";
import { whyUndescribed, whyUnwritable } from "./writability.js";

const REFERENCE = "java.util.concurrent.atomic.AtomicReference";

/** Makes definitions from class files, each when it is first needed. */
export class ClassFileDefinitions {
  readonly loader: ClassLoader;
  /** By the text of the type, since `Box<Long>` and `Box<Line>` write their content differently. */
  readonly #made = new Map<string, JavaClass>();

  constructor(loader: ClassLoader) {
    this.loader = loader;
  }

  get(name: string): JavaClass {
    const known = jdkClass(toText(name));
    if (known) return known;
    const local = this.loader.load(name);
    if (!local) throw this.#notFound(name);
    const reason = whyUndescribed(local);
    if (reason) throw cannotWrite(name, reason);
    return this.#define(local, placeType(name));
  }

  /** A serializable field of a class with its types, and the class that declares it, which may be a superclass. */
  fieldOf(className: string, name: string): { local: SerialClass; field: DeclaredField } {
    const subclass = this.loader.load(className);
    if (!subclass) throw this.#notFound(className);
    for (const [local, bindings] of inheritedBindings(subclass, this.loader)) {
      const field = local.field(name);
      if (field) return { local, field: new DeclaredField(name, this.#fieldSpec(field, bindings)) };
    }
    const names = subclass.fields?.map((each) => each.name).join(", ");
    throw new IllegalArgumentException(printable(`${className} has no serializable field ${name}`), {
      advice: printable(`Its own fields are: ${names || "none"}.`),
    });
  }

  /** Undefined where `get` would throw, and for a type that the writer knows by its name. */
  find(name: string): JavaClass | undefined {
    return this.#definitionOf(placeType(name));
  }

  #notFound(name: string): IllegalArgumentException {
    const simple = name.replace(/.*[.$]/s, "");
    const alike = this.loader.names().find((each) => each.replace(/.*[.$]/s, "") === simple);
    const advice = alike && `Did you mean ${printable(alike)}?`;
    return new IllegalArgumentException(`the class ${printable(name)} is not on the classpath`, { advice });
  }

  #define(local: SerialClass, type: PlaceType): JavaClass {
    const made = this.#made.get(type.text) ?? new JavaClass(this.#specOf(local, type));
    this.#made.set(type.text, made);
    return made;
  }

  #specOf(local: SerialClass, type: PlaceType): ClassSpec {
    const { name, flags, isPublic, serialSuperclass, supertypes, uid = 0n } = local;
    const bindings = bindingsOf(local, type.args, this.loader);
    const fields = (local.fields ?? []).map((field) => [field.name, () => this.#fieldSpec(field, bindings)] as const);
    const refusal = whyUnwritable(local);
    const above = superclassType(local, bindings, this.loader);
    const base = serialSuperclass && (this.#entryFor(above) ?? this.#define(serialSuperclass, above));
    const common = { name, serialVersionUID: uid, flags, isPublic, extends: base, implements: [...supertypes] };
    if (local.kind === "enum") return { ...common, constants: local.info.constants };
    return {
      ...common,
      fields: Object.fromEntries(fields),
      narrow: (value) => {
        const chosen = this.#chosenBy(value, local);
        if (chosen) return chosen.narrow?.(value) ?? chosen;
        if (local.isAbstract) throw needsSubclass(local);
        if (refusal) throw cannotWrite(name, refusal);
        refuseStrayKeys(value, this.#define(local, type));
        return undefined;
      },
    };
  }

  /** The subclass that an object names as its `"@class"`, if it does. */
  #chosenBy(value: unknown, declared: SerialClass): JavaClass | undefined {
    const name = isObject(value) && "@class" in value ? value["@class"] : declared.name;
    if (name === declared.name) return undefined;
    const chosen = this.get(toText(name));
    if (this.loader.load(chosen.name)?.supertypes.has(declared.name)) return chosen;
    throw unexpected(`a subtype of ${printable(declared.name)} as "@class"`, name);
  }

  #fieldSpec(field: SerialField, bindings: Bindings): TypeSpec {
    const erased = erasedType(field.signature);
    const type = fieldType(field, bindings, this.loader);
    const spec = this.#typeSpec(type);
    return type.name === erased.name && type.dimensions === erased.dimensions
      ? spec
      : new NarrowedType(erased.text, spec);
  }

  #typeSpec({ name, dimensions, args, collection }: PlaceType): TypeSpec {
    let spec: TypeSpec = collection
      ? new NarrowedType(
          name,
          INTERFACES[collection],
          args.map((each) => this.#typeSpec(each)),
        )
      : (this.#definitionOf(placeType(name, 0, args)) ?? name);
    for (let left = dimensions; left > 0; left--) spec = [spec];
    return spec;
  }

  /** The JDK table's class. For `extends ArrayList<Line>` or `AtomicReference<Long>`, one that knows what it holds. */
  #entryFor({ name, args, collection }: PlaceType): JavaClass | undefined {
    const entry = jdkClass(name);
    const from = entry?.from;
    if (!entry || !from || args.length === 0 || !(collection || name === REFERENCE)) return entry;
    let places: DeclaredField[] | undefined;
    return new JavaClass({
      ...entry.spec,
      from: (value) => {
        places ??= args.map((each) => new DeclaredField("", this.#typeSpec(each)));
        return from(
          collection ? withPlaces(value, entry, places) : value === null ? null : new Placed(value, places[0]),
        );
      },
    });
  }

  /** Undefined for a type that the writer knows by its name, or of which the classpath does not tell enough. */
  #definitionOf(type: PlaceType): JavaClass | undefined {
    if (type.name === REFERENCE) return this.#entryFor(type);
    const local = jdkClass(type.name) ? undefined : this.loader.load(type.name);
    if (!local || whyUndescribed(local) || (local.info.isJdk && (local.isAbstract || !local.isSerializable)))
      return undefined;
    return this.#define(local, type);
  }
}

function cannotWrite(name: string, reason: string): NotSerializableException {
  return new NotSerializableException(printable(`class files do not tell how to write a ${name}: ${reason}`), {
    advice: "Describe it with defineClass, or change a stream that Java wrote, with edit or build --like.",
  });
}

function needsSubclass({ name, isInterface }: SerialClass): NotSerializableException {
  return new NotSerializableException(`${printable(name)} is ${isInterface ? "an interface" : "abstract"}`, {
    advice: 'Name the class of the value with "@class", or with typed.',
  });
}

/** A key that is no field is a misspelling, or a transient field, whose value would be lost without a word. */
function refuseStrayKeys(value: unknown, { name, descriptor, jdkBase }: JavaClass): void {
  // An exception is also written from an Error, with properties of its own.
  if (!isObject(value) || Array.isArray(value) || jdkBase?.spec.ordinary) return;
  const keys = descriptor.fieldKeys;
  const stray = Object.keys(value).find((key) => key[0] !== "@" && !keys.includes(key));
  if (stray === undefined) return;
  throw new NotSerializableException(printable(`${name} has no serializable field ${stray}`), {
    advice: printable(`Its fields are: ${keys.join(", ") || "none"}.`),
  });
}
