import { BitSet } from "../io/bit-set.js";
import { GraphNode } from "../protocol/node.js";

/** A class by name, or the definition that an object was read with. */
export type Origin = string | { readonly name: string };

/** Lets a subclass put its private field on an object that it did not make. */
export class Adopter {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: returning the object is the purpose of this class
    return object;
  }
}

/**
 * Objects that we read are plain: they compare, copy and print like literals. Their class is in a private field, which
 * nothing can see and which costs far less than a `WeakMap` entry.
 */
class Stamped extends Adopter {
  readonly #origin: Origin;

  constructor(object: object, origin: Origin) {
    super(object);
    this.#origin = origin;
  }

  static originOf(object: object): Origin | undefined {
    return #origin in object ? object.#origin : undefined;
  }
}

export type Fields = Record<string, unknown>;

export function stamp(object: Fields, origin: Origin): Fields {
  return new Stamped(object, origin) as unknown as Fields;
}

export const { originOf } = Stamped;

/** Sets an own property, even one named `__proto__`. */
export function put(object: Fields, key: string, value: unknown): void {
  if (key === "__proto__")
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else object[key] = value;
}

/** A small immutable value that stands for an instance of a JDK class. */
export abstract class JavaValue {
  readonly #className: string;

  /** @internal */
  constructor(className: string) {
    this.#className = className;
  }

  /** @internal */
  static classNameOf(value: JavaValue): string {
    return value.#className;
  }

  /** The value as text. */
  abstract toString(): string;

  /** The same as `toString`. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `${this.#className.replace(/.*\./, "")}(${this})`;
  }
}

/** A value together with the Java type to write it as. `typed` makes one. */
export class Typed<Value = unknown> {
  /** A class name, or a definition. */
  readonly type: string | { readonly name: string };
  /** The JavaScript value. */
  readonly value: Value;

  /** @internal */
  constructor(type: Origin, value: Value) {
    this.type = type;
    this.value = value;
  }
}

/** In the fields that a JDK entry gives for writing: a reference to the object itself. */
export const SELF = Symbol("self");

export function nameOf(origin: Origin): string {
  return typeof origin === "string" ? origin : origin.name;
}

/**
 * The Java class of an object that was read, of a `typed` value, or of a node. Undefined for strings, numbers, arrays,
 * sets, maps and dates, which are JavaScript's own.
 */
export function classNameOf(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (value instanceof JavaValue) return JavaValue.classNameOf(value);
  if (value instanceof GraphNode) return value.className;
  if (value instanceof BitSet) return "java.util.BitSet";
  const origin = value instanceof Typed ? value.type : originOf(value);
  return origin && nameOf(origin);
}
