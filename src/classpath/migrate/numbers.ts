import { ObjectNode, RawPrimitive, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { PRIMITIVE_TYPES, type Primitive, type PrimitiveType } from "../../protocol/signatures.js";

/** A primitive, whether it stands in a field or in a box. */
export interface Scalar {
  readonly type: PrimitiveType;
  readonly value: Primitive;
}

/** The primitive type that a name such as `int` or `java.lang.Integer` stands for. */
export function primitiveNamed(name: string | undefined): PrimitiveType | undefined {
  return PRIMITIVE_TYPES.find((type) => type.name === name || type.box === name);
}

/** Undefined for anything but a primitive or a box. `declared` is the type of a slot that holds a primitive. */
export function scalarOf(slot: Slot, declared?: PrimitiveType): Scalar | undefined {
  if (slot instanceof ObjectNode) {
    const type = primitiveNamed(slot.className);
    return type && !(slot.slots[0] instanceof GraphNode) ? scalarOf(slot.slots[0], type) : undefined;
  }
  if (!declared || slot === undefined || slot instanceof GraphNode) return undefined;
  return { type: declared, value: slot instanceof RawPrimitive ? declared.letter === "Z" || Number.NaN : slot };
}

/** The whole number that a scalar is, if it is one. A `char` counts as its code, as in Java. */
export function integerOf({ value }: Scalar): bigint | undefined {
  if (typeof value === "string") return BigInt(value.charCodeAt(0));
  if (typeof value === "number") return Number.isInteger(value) && !Object.is(value, -0) ? BigInt(value) : undefined;
  return typeof value === "bigint" ? value : undefined;
}

/** The same value in another primitive type. Undefined if that type does not have it. */
export function exactly(scalar: Scalar, to: PrimitiveType): Primitive | undefined {
  const { type, value } = scalar;
  if (type === to && typeof value !== "bigint") return value;
  if (to.letter === "Z" || to.letter === "C" || typeof value === "boolean") return undefined;
  const integer = integerOf(scalar);
  if (to.letter === "F" || to.letter === "D") {
    const near = (to.letter === "F" ? Math.fround : Number)(Number(integer ?? value));
    return (integer === undefined ? Object.is(near, value) : Number.isFinite(near) && BigInt(near) === integer)
      ? near
      : undefined;
  }
  if (integer === undefined || BigInt.asIntN(to.width * 8, integer) !== integer) return undefined;
  return to.letter === "J" ? integer : Number(integer);
}
