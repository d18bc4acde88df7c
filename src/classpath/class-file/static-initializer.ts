import { PRIMITIVE_TYPES, signatureOf, sourceNameOf } from "../../protocol/signatures.js";
import { stringHash } from "../../values/jdk/hash-order.js";
import type { SerialField } from "../class-info.js";
import { codeOf, constantOf, type Instruction, Op } from "./bytecode.js";
import { type ClassFile, indexIn, type Member, Modifier } from "./class-file.js";
import type { Constant, ConstantPool } from "./constant-pool.js";

/** An `ObjectStreamField`, which gets its content when its constructor is called. */
class StreamField {
  content: SerialField | undefined;
}

class ArrayValue {
  readonly length: unknown;
  readonly elements = new Map<unknown, Value>();

  constructor(length: unknown) {
    this.length = length;
  }
}

/** Undefined is a value that only running the code would tell. */
type Value = Constant | StreamField | ArrayValue | null | undefined;

const STREAM_FIELD = "java.io.ObjectStreamField";

/**
 * Reads what a class puts in its static fields, where the code does no more than spell it out: a constant, the hash code
 * of a name, an array of `new ObjectStreamField("id", long.class)`. Any other instruction makes its result unknown.
 */
export class StaticInitializer {
  readonly #file: ClassFile;
  readonly #instructions: readonly Instruction[];
  readonly #assigned = new Map<string, Value>();

  constructor(file: ClassFile) {
    const { pool, methods } = file;
    this.#file = file;
    this.#instructions = codeOf(
      methods.find(({ name }) => name === "<clinit>"),
      pool,
    ).instructions;
    const stack: Value[] = [];
    for (const instruction of this.#instructions) {
      if (instruction.isJumpTarget) stack.length = 0;
      const field = this.#ownField(instruction);
      if (field !== undefined && instruction.op === Op.Putstatic) {
        // A field that is assigned in two places gets its value by a condition.
        const value = stack.pop();
        this.#assigned.set(field, this.#assigned.has(field) ? undefined : value);
        continue;
      }
      // Code that takes the array out of its field again may change it.
      if (field === "serialPersistentFields") this.#assigned.set(field, undefined);
      if (!evaluate(instruction, stack, pool)) stack.length = 0;
    }
  }

  /** The value of a static field of an integral type. Undefined if it is computed. */
  integer(field: Member): bigint | undefined {
    const value = this.#valueOf(field, 0);
    return typeof value === "number" || typeof value === "bigint" ? BigInt(value) : undefined;
  }

  /** The content of a static `ObjectStreamField[]`. Undefined if it is computed. */
  streamFields(field: Member): SerialField[] | null | undefined {
    const array = this.#valueOf(field, null);
    if (!(array instanceof ArrayValue)) return array === null ? null : undefined;
    const fields = [...array.elements.values()].flatMap((each) => (each instanceof StreamField && each.content) || []);
    return fields.length === array.length ? fields : undefined;
  }

  /** The names of an enum's constants, in order. They are those of its fields, unless an obfuscator renamed these. */
  enumConstants(): string[] {
    const { pool, fields } = this.#file;
    const constants = fields.filter(({ modifiers }) => modifiers & Modifier.Enum).map(({ name }) => name);
    let ordinal = 0;
    for (const [at, { op }] of this.#instructions.entries()) {
      if (op !== Op.New || this.#instructions[at + 1]?.op !== Op.Dup || ordinal === constants.length) continue;
      const [name, number] = this.#instructions.slice(at + 2, at + 4).map((each) => constantOf(each, pool));
      const made = pool.className(this.#instructions[at].operand);
      const isOwn = made === this.#file.name || made.startsWith(`${this.#file.name}$`);
      if (isOwn && typeof name === "string" && number === ordinal) constants[ordinal++] = name;
    }
    return constants;
  }

  #valueOf({ name, attributes }: Member, unassigned: Value): Value {
    if (this.#assigned.has(name)) return this.#assigned.get(name);
    const constant = attributes.get("ConstantValue");
    if (constant) return this.#file.pool.constant(indexIn(constant));
    // An initializer may leave the assignment to another method, as those of old class files can.
    return this.#instructions.some(({ op }) => op === Op.Invokestatic) ? undefined : unassigned;
  }

  /** The name of the class's own static field that an instruction gets or puts. */
  #ownField({ op, operand }: Instruction): string | undefined {
    if (op !== Op.Getstatic && op !== Op.Putstatic) return undefined;
    const { owner, name } = this.#file.pool.member(operand);
    return owner === this.#file.name ? name : undefined;
  }
}

/** Does to the stack what the instruction does. False if it is not one of those that are followed. */
function evaluate(instruction: Instruction, stack: Value[], pool: ConstantPool): boolean {
  const { op, operand } = instruction;
  const constant = op === Op.AconstNull ? null : constantOf(instruction, pool);
  if (constant !== undefined) stack.push(constant);
  else if (op === Op.Dup) stack.push(stack.at(-1));
  else if (op === Op.Anewarray) stack.push(new ArrayValue(stack.pop()));
  else if (op === Op.New && pool.className(operand) === STREAM_FIELD) stack.push(new StreamField());
  else if (op === Op.Aastore) {
    const [element, index, array] = [stack.pop(), stack.pop(), stack.pop()];
    if (array instanceof ArrayValue) array.elements.set(index, index === undefined ? undefined : element);
  } else if (op === Op.Getstatic) {
    // `int.class` is compiled as `Integer.TYPE`.
    const { owner, name } = pool.member(operand);
    const primitive = name === "TYPE" ? PRIMITIVE_TYPES.find(({ box }) => box === owner) : undefined;
    stack.push(primitive && { className: primitive.name });
  } else if (op === Op.Invokevirtual || op === Op.Invokespecial) return evaluateCall(operand, stack, pool);
  else return op === Op.I2l || op === Op.Checkcast;
  return true;
}

function evaluateCall(method: number, stack: Value[], pool: ConstantPool): boolean {
  const { owner, name, signature } = pool.member(method);
  if (owner === STREAM_FIELD && name === "<init>") {
    const isUnshared = signature.endsWith("Z)V") && stack.pop() !== 0;
    const [type, fieldName, field] = [classNameIn(stack.pop()), stack.pop(), stack.pop()];
    if (!(field instanceof StreamField) || typeof fieldName !== "string" || type === undefined) return false;
    field.content = { name: fieldName, signature: signatureOf(sourceNameOf(type)), isUnshared };
    return true;
  }
  const receiver = stack.pop();
  if (name + signature === "hashCode()I" && typeof receiver === "string") stack.push(stringHash(receiver));
  else if (owner === "java.lang.Class" && name === "getName") stack.push(classNameIn(receiver));
  else return false;
  return true;
}

function classNameIn(value: Value): string | undefined {
  return typeof value === "object" && value !== null && "className" in value ? value.className : undefined;
}
