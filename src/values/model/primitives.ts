import { isLongObject, unexpected } from "../../io/arguments.js";
import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { printable } from "../../protocol/path.js";
import type { Primitive, PrimitiveType } from "../../protocol/signatures.js";
import { readPrimitive, writePrimitive } from "../../protocol/signatures.js";
import { isPlainObject } from "../jdk/entry.js";
import { nameOf } from "../origin.js";
import { Typed } from "../typed.js";
import { firstThatFits } from "./ambiguous.js";

const scratch = /* @__PURE__ */ new DataOutputStream();

/** Undoes what JSON, `structuredClone` or the option `longs` made of a number. */
function numberFrom({ letter }: PrimitiveType, value: unknown, longsAreText: boolean): unknown {
  if (letter === "F" || letter === "D")
    return ["NaN", "Infinity", "-Infinity"].includes(value as string) ? Number(value) : value;
  if (letter !== "J") return value;
  if (typeof value === "string" && /^-?\d{1,19}$/.test(value))
    return longsAreText || !Number.isSafeInteger(Number(value)) ? BigInt(value) : value;
  const isClone = isPlainObject(value) && !isLongObject(value) && Object.keys(value).join() === "low,high,unsigned";
  return isClone ? { ...value, __isLong__: true } : value;
}

/** A value as a primitive of this type. Throws if it is none, or out of range. */
export function toPrimitive(type: PrimitiveType, given: unknown, longsAreText = false): Primitive {
  if (given instanceof Typed && ![type.name, type.box].includes(nameOf(given.type))) {
    throw new IllegalArgumentException(`cannot put a ${printable(nameOf(given.type))} where the type is ${type.name}`, {
      advice: "The class declares that type. Give the value alone, or use javaser migrate if the class has changed.",
    });
  }
  return firstThatFits(given instanceof Typed ? given.value : given, (reading) => {
    const value = numberFrom(type, reading, longsAreText);
    if (type.letter === "J" && typeof value !== "bigint" && !isLongObject(value) && !Number.isSafeInteger(value))
      throw unexpected(
        "a whole number for a long",
        value,
        typeof value === "number" && Number.isInteger(value)
          ? "A number this large has lost digits. Give a bigint or text."
          : undefined,
      );
    scratch.pos = 0;
    writePrimitive(type, scratch, value);
    const primitive = readPrimitive(type, scratch.view, 0);
    if (type.letter === "F" && Number.isFinite(value) && !Number.isFinite(primitive))
      throw unexpected("a float (up to 3.4028235e38)", value);
    return primitive;
  });
}

/** A value as an element of a primitive array. Bytes are commonly given unsigned, and a `char[]` reads as numbers. */
export function toElement(type: PrimitiveType, value: unknown, longsAreText: boolean): Primitive {
  const isUnsigned = typeof value === "number" && "BC".includes(type.letter) && value >>> 0 === value;
  if (!isUnsigned || value >= 256 ** type.width) return toPrimitive(type, value, longsAreText);
  return type.letter === "C" ? String.fromCharCode(value) : value;
}
