import { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException } from "../../io/errors.js";
import { type Member, readAttributes, readList, readSized } from "./class-file.js";
import type { Constant, ConstantPool } from "./constant-pool.js";

/** The instructions that are told apart, by their names in chapter 6 of the JVM specification. */
export enum Op {
  AconstNull = 0x01,
  Iconst0 = 0x03,
  Iconst5 = 0x08,
  Lconst0 = 0x09,
  Lconst1 = 0x0a,
  Bipush = 0x10,
  Sipush = 0x11,
  Ldc = 0x12,
  Ldc2W = 0x14,
  Iload = 0x15,
  Aload = 0x19,
  Aload0 = 0x2a,
  Aload1 = 0x2b,
  Aload3 = 0x2d,
  Aaload = 0x32,
  Astore = 0x3a,
  Astore0 = 0x4b,
  Astore3 = 0x4e,
  Aastore = 0x53,
  Dup = 0x59,
  Dup2X2 = 0x5e,
  Swap = 0x5f,
  Iinc = 0x84,
  I2l = 0x85,
  Ifeq = 0x99,
  Goto = 0xa7,
  Jsr = 0xa8,
  Tableswitch = 0xaa,
  Lookupswitch = 0xab,
  Ireturn = 0xac,
  Areturn = 0xb0,
  Return = 0xb1,
  Getstatic = 0xb2,
  Putstatic = 0xb3,
  Getfield = 0xb4,
  Putfield = 0xb5,
  Invokevirtual = 0xb6,
  Invokespecial = 0xb7,
  Invokestatic = 0xb8,
  Invokeinterface = 0xb9,
  Invokedynamic = 0xba,
  New = 0xbb,
  Anewarray = 0xbd,
  Athrow = 0xbf,
  Checkcast = 0xc0,
  Instanceof = 0xc1,
  Wide = 0xc4,
  Multianewarray = 0xc5,
  Ifnull = 0xc6,
  GotoW = 0xc8,
}

/** The bytes of operands of each instruction, sixteen opcodes to a row. Switches and `wide` vary. */
const OPERAND_BYTES = [
  "0000000000000000",
  "1212211111000000",
  "0000000000000000",
  "0000001111100000",
  "0000000000000000",
  "0000000000000000",
  "0000000000000000",
  "0000000000000000",
  "0000200000000000",
  "0000000002222222",
  "2222222221000000",
  "0022222224421200",
  "2200032244",
].join("");

export interface Instruction {
  /** Its offset in the method's code. */
  readonly at: number;
  /** For a `wide` one, the instruction that is widened. */
  readonly op: number;
  /** The first operand, unsigned: an index in the constant pool, a local variable or a number. */
  readonly operand: number;
  /** The number of dimensions that a `multianewarray` makes. */
  readonly dimensions: number;
  /** The offsets that it may jump to. */
  readonly jumps: readonly number[];
  /** Whether a jump leads here, so that the instruction before it need not be the one that ran before it. */
  readonly isJumpTarget: boolean;
}

/** A `catch` or a `finally`, for the instructions from `start` up to `end`. */
export interface Handler {
  readonly start: number;
  readonly end: number;
  readonly target: number;
  /** The class of the exceptions. Undefined for a `finally`. */
  readonly caught: string | undefined;
}

/** The body of a method. */
export interface MethodCode {
  readonly instructions: readonly Instruction[];
  /** Whether the instructions run once each, in order. */
  readonly isStraight: boolean;
  readonly handlers: readonly Handler[];
  /** The undecoded `StackMapTable`, which has the types at each jump's target. */
  readonly frames?: Uint8Array;
}

/** The code of a method. An abstract or native one has no instructions. */
export function codeOf(method: Member | undefined, pool: ConstantPool): MethodCode {
  const attribute = method?.attributes.get("Code");
  if (!attribute) return { instructions: [], isStraight: true, handlers: [] };
  const input = new DataInputStream(attribute);
  input.skipNBytes(4);
  const code = new DataInputStream(readSized(input));
  const handlers = readList(input, (): Handler => {
    const [start, end, target, type] = [0, 1, 2, 3].map(() => input.readUnsignedShort());
    return { start, end, target, caught: type === 0 ? undefined : pool.className(type) };
  });
  const decoded: Omit<Instruction, "isJumpTarget">[] = [];
  while (code.has(1)) {
    const at = code.position;
    const first = code.readUnsignedByte();
    const op = first === Op.Wide ? code.readUnsignedByte() : first;
    const jumps = readJumps(op, code)?.map((distance) => at + distance);
    const operand = jumps ? 0 : readOperand(op, first === Op.Wide, code);
    const dimensions = op === Op.Multianewarray ? code.bytes[code.pos - 1] : 0;
    decoded.push({ at, op, operand, dimensions, jumps: jumps ?? [] });
  }
  const targets = new Set([...handlers.map(({ target }) => target), ...decoded.flatMap(({ jumps }) => jumps)]);
  return {
    instructions: decoded.map((each) => ({ ...each, isJumpTarget: targets.has(each.at) })),
    isStraight: targets.size === 0,
    handlers,
    frames: readAttributes(input, pool).get("StackMapTable"),
  };
}

/** If the instruction jumps, reads its operands and gives each distance that it may go. */
function readJumps(op: number, code: DataInputStream): number[] | undefined {
  if (op === Op.Tableswitch || op === Op.Lookupswitch) {
    code.skipNBytes(-code.position & 3);
    const jumps = [code.readInt()];
    const count = op === Op.Tableswitch ? 1 - code.readInt() + code.readInt() : code.readInt();
    for (let index = 0; index < count; index++) {
      if (op === Op.Lookupswitch) code.readInt();
      jumps.push(code.readInt());
    }
    return jumps;
  }
  const isJump = (op >= Op.Ifeq && op <= Op.Jsr) || (op >= Op.Ifnull && op < OPERAND_BYTES.length);
  return isJump ? [op >= Op.GotoW ? code.readInt() : code.readShort()] : undefined;
}

function readOperand(op: number, isWide: boolean, code: DataInputStream): number {
  if (op >= OPERAND_BYTES.length) throw new IOException(`found the unknown instruction ${op}`);
  const size = Number(OPERAND_BYTES[op]) * (isWide ? 2 : 1);
  if (size < 2) return size === 0 ? 0 : code.readUnsignedByte();
  const operand = code.readUnsignedShort();
  code.skipNBytes(size - 2);
  return operand;
}

/** The constant that an instruction pushes, if it pushes one. */
export function constantOf({ op, operand }: Instruction, pool: ConstantPool): Constant | undefined {
  if (op > Op.AconstNull && op <= Op.Iconst5) return op - Op.Iconst0;
  if (op === Op.Lconst0 || op === Op.Lconst1) return BigInt(op - Op.Lconst0);
  if (op === Op.Bipush) return (operand << 24) >> 24;
  if (op === Op.Sipush) return (operand << 16) >> 16;
  return op >= Op.Ldc && op <= Op.Ldc2W ? pool.constant(operand) : undefined;
}

export function isCall({ op }: Instruction): boolean {
  return op >= Op.Invokevirtual && op <= Op.Invokeinterface;
}
