import { codeOf, type Instruction, isCall, Op } from "./bytecode.js";
import type { Member } from "./class-file.js";
import type { ConstantPool } from "./constant-pool.js";

/** What the code of a `readObject`, `readExternal` or `writeObject` method shows without being run. */
export interface StreamUse {
  /** The methods that it calls on the stream. Undefined if it hands the stream to other code. */
  readonly calls: readonly string[] | undefined;
  /** Whether it makes all of those calls, whatever the data. */
  readonly isStraight: boolean;
  /** Whether it calls `defaultReadObject` or `defaultWriteObject`, and does nothing else at all. */
  readonly isDefault: boolean;
  /** Whether it calls one of those two anywhere. */
  readonly callsDefault: boolean;
  /** Whether it could catch a `ClassNotFoundException` or an `IOException`. */
  readonly catches: boolean;
}

const STREAM = /^java\.io\.(Object|Data)?(In|Out)put(Stream)?$/;
const DEFAULT_CALL = /^default(Read|Write)Object$/;
const STREAM_FAULT =
  /^java\.(lang\.(Throwable|Exception|ReflectiveOperationException|ClassNotFoundException)|io\.\w+Exception)$/;

export function streamUseOf(method: Member, pool: ConstantPool): StreamUse {
  const code = codeOf(method, pool);
  const instructions = withoutNullCheck(code.instructions, pool);
  const calls = instructions
    .filter(isCall)
    .map(({ operand }) => pool.member(operand))
    .filter(({ owner }) => STREAM.test(owner))
    .map(({ name }) => name);
  // The stream is the method's one parameter. Each call on it loads it once, so any further load takes it elsewhere.
  const loads = instructions.filter(({ op, operand }) => op === Op.Aload1 || (op === Op.Aload && operand === 1));
  const callsDefault = calls.some((name) => DEFAULT_CALL.test(name));
  return {
    calls: loads.length === calls.length && instructions.length > 0 ? calls : undefined,
    isStraight: code.isStraight,
    isDefault: callsDefault && instructions.length === 3,
    callsDefault,
    catches: code.handlers.some(({ caught }) => STREAM_FAULT.test(caught ?? "")),
  };
}

/** Kotlin starts a method with three instructions that check its parameter for null. */
function withoutNullCheck(instructions: readonly Instruction[], pool: ConstantPool): readonly Instruction[] {
  const call = instructions[2];
  const isCheck = call?.op === Op.Invokestatic && pool.member(call.operand).owner === "kotlin.jvm.internal.Intrinsics";
  return isCheck ? instructions.slice(3) : instructions;
}

/** Whether a `writeReplace` or `readResolve` method is just `return this`. */
export function returnsThis(method: Member, pool: ConstantPool): boolean {
  const [first, second] = codeOf(method, pool).instructions;
  return first?.op === Op.Aload0 && second?.op === Op.Areturn;
}

/** Whether a constructor only calls its superclass's and stores its parameters, as a record's does by default. */
export function onlyStores(method: Member, pool: ConstantPool): boolean {
  const rest = codeOf(method, pool).instructions.filter(
    ({ op }) => !(op >= Op.Iload && op <= Op.Aload3) && op !== Op.Putfield,
  );
  return rest.length === 2 && rest[0].op === Op.Invokespecial && rest[1].op === Op.Return;
}
