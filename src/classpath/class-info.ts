import type { ClassCode } from "./class-file/class-code.js";
import type { GenericClass, GenericType } from "./class-file/generic-type.js";
import type { StreamUse } from "./class-file/serial-methods.js";

/** A field that is part of a class's serial form. */
export interface SerialField {
  readonly name: string;
  readonly signature: string;
  /** The type with its arguments, if it has any or is a type variable. */
  readonly generic?: GenericType;
  /** Set if `serialPersistentFields` lists it and the class has no such field, so only `readFields` can get it. */
  readonly isUnbound?: boolean;
  /** Set if `serialPersistentFields` has Java read it with `readUnshared`. */
  readonly isUnshared?: boolean;
}

/** A `writeReplace` or `readResolve` method. */
export interface ReplacingMethod {
  readonly modifiers: number;
  readonly returnsThis: boolean;
}

/** What one class or interface says about itself, apart from what it inherits: from its class file, or the JDK table. */
export interface ClassInfo {
  readonly name: string;
  readonly isJdk: boolean;
  readonly modifiers: number;
  readonly superclass: string | undefined;
  readonly interfaces: readonly string[];
  readonly generic?: GenericClass;
  /** The modifiers of its constructor without parameters, if it has one. */
  readonly noArgConstructor: number | undefined;
  /** The serialVersionUID that it declares, or else its default. Undefined if only running code would tell. */
  uid(): bigint | undefined;
  /** Whether it declares none. */
  readonly hasDefaultUID?: boolean;
  /** In the order of their declaration. Undefined if only running code would tell. */
  readonly fields: readonly SerialField[] | undefined;
  /** For an enum. */
  readonly constants?: readonly string[];
  /** For a record: whether its constructor does more than store the fields. */
  readonly checksFields?: boolean;
  readonly writeObject?: StreamUse;
  readonly readObject?: StreamUse;
  readonly readExternal?: StreamUse;
  readonly hasReadObjectNoData?: boolean;
  readonly writeReplace?: ReplacingMethod;
  readonly readResolve?: ReplacingMethod;
  /** Missing for a class of the JDK. */
  readonly code?: ClassCode;
}
