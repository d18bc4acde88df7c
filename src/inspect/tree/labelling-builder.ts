import type { ClassDescriptor } from "../../protocol/descriptor.js";
import type { Frame } from "../../protocol/read/frames.js";
import { Level } from "../../protocol/read/tape.js";
import { signatureOf, sourceNameOf } from "../../protocol/signatures.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { Adopter } from "../../values/origin.js";
import { PrintBuilder } from "../../values/read/print-builder.js";
import type { ReadPlan } from "../../values/read/read-plan.js";
import { Typed } from "../../values/typed.js";

/** What the tree says of an object. It is not in a `WeakMap`, which in V8 stalls at about two million keys. */
export class Label extends Adopter {
  #className: string | undefined = undefined;
  /** Of the object that `#className` comes from. */
  #handle = Infinity;
  #isThrowable = false;

  private static on(value: object): Label {
    return #handle in value ? value : new Label(value);
  }

  /** A wrapper reads as what it wraps, and names it unless that was in the stream before. */
  static setClass(value: object, className: string, handle: number): void {
    const label = Label.on(value);
    if (label.#handle <= handle) return;
    label.#className = className;
    label.#handle = handle;
  }

  static markThrowable(value: object): void {
    Label.on(value).#isThrowable = true;
  }

  static classOf(value: object): string | undefined {
    return #handle in value ? value.#className : undefined;
  }

  static isThrowable(value: object): boolean {
    return #handle in value && value.#isThrowable;
  }
}

/** The type of a `Typed` that is an enum constant. */
export class EnumClass {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** Classes that are written in place of the one that the user knows. */
const STAND_FOR: Record<string, (value: unknown) => string> = {
  "java.util.CollSer": (value) =>
    `java.util.${value instanceof Map ? "Map" : value instanceof Set ? "Set" : "List"}.of`,
  "java.util.EnumSet$SerializationProxy": () => "java.util.EnumSet",
};

/** The end of the name of a library's class that is written in place of the class around it. */
const STAND_IN = /\$((Enum|Inverse)?SerializedForm|SerializationProxy|Stub)$/;

/** The one class of number that is shown without its name. */
const INTEGER = "java.lang.Integer";

/**
 * Builds values for the tree, with the classes that JavaScript's types forget. A collection or date gets a `Label`. An
 * enum constant, a string that was no `String` and a number that was no `Integer` are wrapped in `Typed`.
 */
export class LabellingBuilder extends PrintBuilder {
  override enum(descriptor: ClassDescriptor, name: unknown): unknown {
    return new Typed(new EnumClass(descriptor.name), name);
  }

  override primitiveArray(descriptor: ClassDescriptor, start: number, length: number): unknown {
    const array = super.primitiveArray(descriptor, start, length);
    return Array.isArray(array) ? labelled(array, this.reader.frame) : array;
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): unknown {
    return labelled(super.array(frame, early, unfinished), frame);
  }

  override object(frame: Frame, early: unknown, unfinished: boolean): unknown {
    const plan = this.planOf(frame.descriptor);
    this.unwrapOperands(frame, plan);
    const value = super.object(frame, early, unfinished);
    if (plan.causeKey) Label.markThrowable(Object(value));
    return plan.natural || unfinished ? labelled(value, frame) : value;
  }

  /** An entry computes with a number in a field of just that class, as `BigDecimal`'s does with its `BigInteger`. */
  private unwrapOperands(frame: Frame, { levels, jdkLevels }: ReadPlan): void {
    const { tape } = this.reader;
    for (let index = 0; index < jdkLevels && index < frame.level; index++) {
      const { fields, primitiveCount, objectCount } = levels[index].level;
      const first = tape.levels[frame.levelBase + index * Level.Size + Level.Fields];
      for (let field = 0; first >= 0 && field < objectCount && first + field < tape.top; field++) {
        const value = tape.values[first + field];
        if (!(value instanceof Typed) || typeof value.type !== "string" || !isNumber(value.value)) continue;
        if (fields[primitiveCount + field].signature === signatureOf(value.type))
          tape.values[first + field] = value.value;
      }
    }
  }
}

function isNumber(value: unknown): boolean {
  return typeof value === "number" || typeof value === "bigint";
}

function labelled(value: unknown, { descriptor: { name }, handle }: Frame): unknown {
  if (typeof value === "string" || (isNumber(value) && name !== INTEGER)) return new Typed(name, value);
  if (isObject(value) && !(value instanceof JavaValue))
    Label.setClass(
      value,
      Object.hasOwn(STAND_FOR, name) ? STAND_FOR[name](value) : sourceNameOf(name).replace(STAND_IN, ""),
      handle,
    );
  return value;
}
