import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException, JavaserError } from "../../io/errors.js";
import type { Field } from "../../protocol/descriptor.js";
import { printable, quote } from "../../protocol/path.js";
import { ArraySpec, JavaClass } from "../../values/definitions/java-class.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { type Fields, put } from "../../values/fields.js";
import { jdkClass } from "../../values/jdk/table.js";
import { Ambiguous, firstThatFits, keyFor } from "../../values/model/ambiguous.js";
import { type Parts, partsOf, refill } from "../../values/model/parts.js";
import { stepTo } from "../../values/model/places.js";
import { toElement, toPrimitive } from "../../values/model/primitives.js";
import { originOf } from "../../values/origin.js";
import { formatPath } from "../../values/path.js";
import { Typed } from "../../values/typed.js";
import { ANYTHING } from "../views/build-node.js";

/** Finds the definitions of classes by their names. */
export interface Definitions {
  /** For a class that a field declares. Undefined if there is none, and for a type that the writer knows by its name. */
  find(className: string): JavaClass | undefined;
  /** For a class that `"@class"` names. It may throw, or leave the error to the writer. */
  get(className: string): JavaClass | undefined;
}

/**
 * Turns what only an edit takes into what `serialize` takes, by the declared types: `"@class"`, a long as text, an
 * `Ambiguous` number. It goes one level deep, since the writer asks again for each object inside.
 */
export class Writable {
  private readonly definitions: Definitions;
  private readonly longsAreText: boolean;
  /** An object that is in two places must be converted to one. */
  private readonly converted = new Map<unknown, unknown>();

  constructor(definitions: Definitions, longsAreText = false) {
    this.definitions = definitions;
    this.longsAreText = longsAreText;
  }

  of(value: unknown, field: Field): unknown {
    if (!(value instanceof Typed)) return this.convert(value, JavaType.of(field));
    const { type, value: inner } = value;
    const converted =
      type instanceof ArraySpec
        ? this.convert(inner, JavaType.of(type.field))
        : this.convert(
            inner,
            undefined,
            type instanceof JavaClass ? type : (jdkClass(String(type)) ?? this.definitions.find(String(type))),
          );
    return converted === value.value
      ? value
      : new Typed(type, converted instanceof Typed ? converted.value : converted);
  }

  private convert(value: unknown, type: JavaType | undefined, named?: JavaClass): unknown {
    const javaClass = named ?? type?.javaClass ?? (type?.constraint && this.definitions.find(type.name));
    const parts = partsOf(value);
    if (!parts) return this.leaf(value, type, javaClass);
    // An `Error`, an object that was read with a definition, and `{ enum, content }` are the writer's own business.
    if (originOf(Object(value)) instanceof JavaClass || parts.values.some((part) => part instanceof JavaClass))
      return value;
    if (!this.converted.has(value)) this.converted.set(value, this.container(parts, type, javaClass));
    return this.converted.get(value);
  }

  private leaf(given: unknown, type: JavaType | undefined, javaClass: JavaClass | undefined): unknown {
    if (given === null || (given instanceof Typed && !javaClass?.box)) return given;
    // `Number` is a class, and yet says no more than `Object` does.
    const isDecided = type?.isString || javaClass?.from || javaClass?.constantKeys;
    if (given instanceof Ambiguous && (given.natural === null || !isDecided)) return given.natural;
    return firstThatFits(given, (value) => {
      if (javaClass?.box && !(value instanceof Typed)) return toPrimitive(javaClass.box, value, this.longsAreText);
      if (given instanceof Ambiguous && javaClass?.from) javaClass.from(value);
      else if (given instanceof Ambiguous && typeof value !== "string" && (type?.isString || javaClass?.constantKeys))
        throw unexpected("a string", value);
      return value;
    });
  }

  private container(parts: Parts, type: JavaType | undefined, declared: JavaClass | undefined): unknown {
    const { className } = parts;
    if (className === "java.lang.Class") {
      const { name } = this.record(parts, undefined);
      return new Typed(className, this.definitions.find(String(name)) ?? name);
    }
    // The declared class may know more than its name says: what a `Box<Long>` holds.
    const javaClass =
      className === undefined || className === declared?.name ? declared : this.definitions.get(className);
    if (javaClass?.constantKeys && parts.names[0] === "@value") return new Typed(javaClass, parts.values[0]);
    if (parts.kind === "object" && (className !== undefined || (javaClass && hasFields(javaClass)))) {
      const record = this.record(parts, javaClass);
      return className === undefined ? record : new Typed(javaClass ?? className, record);
    }
    const content = parts.kind === "object" ? parts.asMap() : parts;
    const places = type?.element ? [type.element] : (type?.contents ?? []);
    const values = this.each(content, (value, index) => {
      const place = places[index % places.length] ?? ANYTHING;
      if (place.primitive) return toElement(place.primitive, value, this.longsAreText);
      const isNumberKey = parts.kind === "object" && index % 2 === 0 && place !== ANYTHING;
      return this.inner(isNumberKey ? keyFor(String(value)) : value, place);
    });
    if (content.kind === "list") return values;
    const result = content.kind === "map" ? new Map() : new Set();
    refill(result, { values, names: [] });
    if (result.size * content.stride < values.length && content.kind === "map")
      throw unexpected("each key once", result);
    return result;
  }

  private record(parts: Parts, javaClass: JavaClass | undefined): Fields {
    const { levels = [], fieldKeys = [] } = javaClass?.descriptor ?? {};
    const fields = new Map(
      levels.flatMap((level) => level.fields.map((field) => [fieldKeys[level.firstSlot + field.index], field])),
    );
    const unknown = parts.names.find((name) => !fields.has(name) && name[0] !== "@");
    // A hook may write any property, and a JDK class may be given by other names than its fields'.
    if (javaClass && unknown !== undefined && !javaClass.jdkBase && !javaClass.inherited("writeObject")) {
      throw new IllegalArgumentException(`${printable(javaClass.name)} has no field ${quote(unknown)}`, {
        advice: `Its fields are: ${printable(fieldKeys.join(", ")) || "none"}.`,
      });
    }
    const values = this.each(parts, (value, index) => {
      const field = fields.get(parts.names[index]) ?? ANYTHING;
      if (value === undefined) return value;
      if (parts.names[index] === "@value") return this.convert(value, undefined, javaClass?.jdkBase);
      return field.primitive ? toPrimitive(field.primitive, value, this.longsAreText) : this.inner(value, field);
    });
    const record: Fields = {};
    for (const [index, name] of parts.names.entries()) put(record, name, values[index]);
    return record;
  }

  /** Sorting and hashing look at keys before the writer asks for them, so what has no parts is converted now. */
  private inner(value: unknown, field: Field): unknown {
    return value instanceof Typed || partsOf(value) ? value : this.convert(value, JavaType.of(field));
  }

  private each(parts: Parts, convert: (value: unknown, index: number) => unknown): unknown[] {
    return parts.values.map((value, index) => {
      try {
        return convert(value, index);
      } catch (error) {
        throw error instanceof JavaserError ? error.locate(undefined, formatPath([stepTo(parts, index)])) : error;
      }
    });
  }
}

function hasFields(javaClass: JavaClass): boolean {
  return javaClass.jdkBase !== javaClass || !javaClass.inherited("implements")?.includes("java.util.Map");
}
