import { Code } from "../../protocol/codes.js";
import { type ClassDescriptor, type Field, NO_CLASS } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { PRIMITIVE_TYPES, type PrimitiveType } from "../../protocol/signatures.js";
import type { Layout } from "../../values/definitions/layout.js";
import { planFor } from "../../values/read/read-plan.js";
import { Role } from "./value-table.js";

/** What the instances of a class read as. */
export enum Reading {
  /** An object with fields. It may extend a collection. */
  Object,
  /** One value without parts, such as a box, a `BigDecimal` or a date. */
  Value,
  Collection,
}

/** The class of `List.of`, `Set.of` and `Map.of`, and the `tag` that an instance has for the last. */
export const IMMUTABLE = { name: "java.util.CollSer", mapTag: 3 };

/** The roles of the fields in the JDK's containers that have no `Layout`. `@data` is the custom data. */
const CONTAINERS = new Map<string, Partial<Record<string, Role>>>([
  [IMMUTABLE.name, { "@data": Role.Element }],
  ["java.util.Collections$EmptyList", {}],
  ["java.util.Collections$EmptySet", {}],
  ["java.util.Collections$EmptyMap", {}],
  ["java.util.Collections$SingletonList", { element: Role.Element }],
  ["java.util.Collections$SingletonSet", { element: Role.Element }],
  ["java.util.Collections$SingletonMap", { k: Role.Key, v: Role.Value }],
  ["java.util.Collections$CopiesList", { element: Role.Element }],
  ["java.util.concurrent.atomic.AtomicReference", { value: Role.Content }],
]);

/** How the values inside the instances of one class are reached by a path, and which of its bytes are data. */
export class ClassShape {
  readonly reading: Reading;
  /** Of the JDK's collection that the class is or extends. */
  readonly layout: Layout | undefined;
  readonly box: PrimitiveType | undefined;
  /** The bytes of the primitive fields that are data, which a collection's size and load factor are not. */
  readonly primitiveBytes: number;
  /** Whether the class is or extends a collection that has its elements itself, and not in an array or another one. */
  readonly hasCount: boolean;
  /** Of a collection's custom data: the objects before the elements, and whether nulls follow them. */
  readonly leading: number;
  readonly hasTerminator: boolean;
  readonly isMap: boolean;
  readonly isImmutable: boolean;
  /** Whether the class is or extends a JDK class that only holds what it is given, as a collection does. */
  readonly isContainer: boolean;
  /** The plain size of every instance without its children, or -1 where that depends on them. */
  readonly fixedPlain: number;
  /** How many of the descriptor's levels, from the top, are of classes that a team cannot change. */
  readonly platformLevels: number;
  private readonly descriptor: ClassDescriptor;
  /** How many of the descriptor's levels belong to the known JDK class. */
  private readonly knownLevels: number;
  private readonly container: Partial<Record<string, Role>> | undefined;
  private readonly roles: Role[][] = [];

  constructor(descriptor: ClassDescriptor) {
    const { entry, natural, entryLevels } = planFor(descriptor, []);
    this.descriptor = descriptor;
    this.knownLevels = entryLevels;
    this.platformLevels = descriptor.levels.findLastIndex(({ name }) => isPlatformClass(name)) + 1;
    const layout = entry?.inherited("layout");
    this.layout = layout;
    this.container = entry && !layout ? CONTAINERS.get(entry.name) : undefined;
    if (layout) {
      this.container = { "@data": Role.Element, defaults: Role.Content };
      const holder = layout.via ?? layout.array;
      if (holder) this.container = { [holder]: layout.present ? Role.Members : Role.Content };
    }
    const { container } = this;
    this.reading = !natural ? Reading.Object : container ? Reading.Collection : Reading.Value;
    this.box = natural ? PRIMITIVE_TYPES.find(({ box }) => box === descriptor.name) : undefined;
    this.hasCount = container !== undefined && !layout?.via && !layout?.array && !container.value;
    this.leading = layout?.before ?? 0;
    this.hasTerminator = layout?.after !== undefined;
    this.isMap = layout?.kind === "map";
    this.isContainer = container !== undefined;
    this.isImmutable = entry?.name === IMMUTABLE.name;
    // Of a BigInteger's five ints, four are constants and one is a sign.
    const skipped = container || entry?.name === "java.math.BigInteger" ? entryLevels : 0;
    this.primitiveBytes = descriptor.levels.slice(skipped).reduce((bytes, { width }) => bytes + width, 0);
    const isFixed = this.reading === Reading.Value ? descriptor.isFlat : !container;
    this.fixedPlain = isFixed && descriptor.instanceCode === Code.Object ? this.primitiveBytes : -1;
  }

  /** The role of each object field in one of the descriptor's levels, and then that of its custom data. */
  rolesAt(index: number): readonly Role[] {
    this.roles[index] ??= this.findRoles(index);
    return this.roles[index];
  }

  private findRoles(index: number): Role[] {
    const { descriptor, container } = this;
    const level = descriptor.levels[index];
    const fields: (Field | undefined)[] = [...level.fields.slice(level.primitiveCount), undefined];
    return fields.map((field) => {
      const name = field?.name ?? "@data";
      if (index < this.knownLevels) {
        if (!container) return Role.Part;
        return (Object.hasOwn(container, name) && container[name]) || Role.Bookkeeping;
      }
      if (!field) return Role.Custom;
      const isShadowed = descriptor.fieldKeys[level.firstSlot + field.index].startsWith(`${level.name}.`);
      return isShadowed ? Role.ShadowedField : Role.Field;
    });
  }
}

export const NO_SHAPE = /* @__PURE__ */ new ClassShape(NO_CLASS);

const shapes = new DescriptorMap((descriptor) => new ClassShape(descriptor));

export function shapeOf(descriptor: ClassDescriptor): ClassShape {
  return shapes.get(descriptor);
}

/** A team can change its own classes and their fields, and not those of the JDK or of another language's runtime. */
export function isPlatformClass(name: string): boolean {
  return /^(javax?|jdk|sun|scala|kotlin|clojure|groovy)\./.test(name);
}
