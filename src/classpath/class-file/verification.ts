// The JVM verifies each method of a class before it uses the class, and loads other classes to see that one type fits
// another. This follows the types through the code as section 4.10.1 of the JVM specification does, and checks nothing.
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { codeOf, type Instruction, type MethodCode, Op } from "./bytecode.js";
import { type ClassFile, type Member, Modifier, readList } from "./class-file.js";
import type { ConstantPool } from "./constant-pool.js";

/** The signature of a class or an array. It is empty for null and for a primitive, of which `long` takes two slots. */
type SlotType = string;

interface Frame {
  locals: SlotType[];
  stack: SlotType[];
}

/** A value of the class `from` goes into a place of the class `to`. Both are binary names. */
export interface Assignment {
  readonly from: string;
  readonly to: string;
}

/** The slots that each instruction pops and pushes, sixteen opcodes to a row. `#step` has those that move references. */
const POPS = [
  "0000000000000000",
  "0000000000000000",
  "0000000000000022",
  "2222221212111112",
  "2221111222211113",
  "4343333120000000",
  "2424242424242424",
  "2424121223232324",
  "2424011122211122",
  "2111422441111112",
  "2222222000111212",
  "1000000000001111",
  "1111001100",
].join("");
const PUSHES = [
  "0111111112211122",
  "1111212121111122",
  "2211112222111112",
  "1211110000000000",
  "0000000000000000",
  "0000000000000000",
  "1212121212121212",
  "1212121212121212",
  "1212021211212212",
  "1111111110000000",
  "0000000010000000",
  "0000000000001110",
  "1100000001",
].join("");

const THROWABLE = "Ljava/lang/Throwable;";
const TYPE = /\[*(?:L[^;]*;|[^()])/g;

function slotsOf(signature: string): SlotType[] {
  return signature.length > 1 ? [signature] : signature === "V" ? [] : /[JD]/.test(signature) ? ["", ""] : [""];
}

/** The types of a method's parameters, and last its result's. */
function typesIn(signature: string): string[] {
  return signature.match(TYPE) ?? [];
}

function typeOf(className: string): SlotType {
  return className[0] === "[" ? className : `L${className};`;
}

/** Each assignment between different classes in the methods of a class. */
export function assignmentsIn(file: ClassFile): Assignment[] {
  const found = new Map<string, Assignment>();
  const assign = (value: SlotType = "", place: SlotType = ""): void => {
    let depth = 0;
    while (value[depth] === "[" && place[depth] === "[") depth++;
    if (value[depth] !== "L" || place[depth] !== "L") return;
    const [from, to] = [value, place].map((type) => type.slice(depth + 1, -1).replaceAll("/", "."));
    if (from !== to && to !== "java.lang.Object") found.set(`${from};${to}`, { from, to });
  };
  for (const method of file.methods) new TypeFlow(file, method, assign).run();
  return [...found.values()];
}

class TypeFlow {
  readonly #pool: ConstantPool;
  readonly #code: MethodCode;
  readonly #self: SlotType;
  readonly #result: SlotType | undefined;
  readonly #assign: (value?: SlotType, place?: SlotType) => void;
  /** By the offset that they hold at. */
  readonly #frames: Map<number, Frame>;
  #frame: Frame;

  constructor(file: ClassFile, method: Member, assign: (value?: SlotType, place?: SlotType) => void) {
    this.#pool = file.pool;
    this.#code = codeOf(method, file.pool);
    this.#self = typeOf(file.name);
    this.#assign = assign;
    const parameters = typesIn(method.signature);
    this.#result = parameters.pop();
    if (!(method.modifiers & Modifier.Static)) parameters.unshift(this.#self);
    this.#frame = { locals: parameters.flatMap(slotsOf), stack: [] };
    this.#frames = this.#readFrames(parameters);
  }

  run(): void {
    const { instructions, handlers } = this.#code;
    for (const { caught } of handlers) this.#assign(caught && typeOf(caught), THROWABLE);
    for (const instruction of instructions) {
      const { at, op, jumps } = instruction;
      const declared = this.#frames.get(at);
      if (declared) {
        this.#flowTo(at, this.#frame.stack);
        this.#frame = { locals: [...declared.locals], stack: [...declared.stack] };
      }
      for (const { start, end, target, caught } of handlers)
        if (at >= start && at < end) this.#flowTo(target, [caught ? typeOf(caught) : THROWABLE]);
      this.#step(instruction);
      for (const target of jumps) this.#flowTo(target, this.#frame.stack);
      const ends = op === Op.Goto || op === Op.GotoW || op === Op.Athrow || (op >= Op.Tableswitch && op <= Op.Return);
      // Class files from before Java 6 have no frames, so their locals are kept as the best guess.
      if (ends) this.#frame = { locals: this.#code.frames ? [] : this.#frame.locals, stack: [] };
    }
  }

  #flowTo(target: number, stack: readonly SlotType[]): void {
    const declared = this.#frames.get(target);
    for (const [index, type] of declared?.locals.entries() ?? []) this.#assign(this.#frame.locals[index], type);
    for (const [index, type] of declared?.stack.entries() ?? []) this.#assign(stack[index], type);
  }

  #step({ op, operand, dimensions }: Instruction): void {
    const { locals, stack } = this.#frame;
    const named = (): SlotType => typeOf(this.#pool.className(operand));
    if (op === Op.Aload || (op >= Op.Aload0 && op <= Op.Aload3))
      stack.push(locals[op === Op.Aload ? operand : op - Op.Aload0] ?? "");
    else if (op === Op.Astore || (op >= Op.Astore0 && op <= Op.Astore3))
      locals[op === Op.Astore ? operand : op - Op.Astore0] = stack.pop() ?? "";
    else if (op === Op.Aaload) stack.push(this.#pop(2)[0]?.slice(1) ?? "");
    else if (op >= Op.Dup && op <= Op.Dup2X2) {
      const [count, skipped] = [op - Op.Dup < 3 ? 1 : 2, (op - Op.Dup) % 3];
      stack.splice(-count - skipped, 0, ...stack.slice(-count));
    } else if (op === Op.Swap) stack.push(...this.#pop(2).reverse());
    else if (op === Op.Areturn || op === Op.Athrow)
      this.#assign(stack.pop(), op === Op.Athrow ? THROWABLE : this.#result);
    else if (op >= Op.Getstatic && op <= Op.Invokeinterface) this.#useMember(op, operand);
    else if (op === Op.Invokedynamic) this.#call(typesIn(this.#pool.callSite(operand)));
    else if (op === Op.New || op === Op.Checkcast || op === Op.Anewarray || op === Op.Multianewarray) {
      this.#pop(op === Op.Multianewarray ? dimensions : Number(op !== Op.New));
      stack.push(op === Op.Anewarray ? `[${named()}` : named());
    } else {
      this.#pop(Number(POPS[op]));
      for (let count = Number(PUSHES[op]); count > 0; count--) stack.push("");
    }
  }

  /** Getting or putting a field is like a call of its getter or setter. */
  #useMember(op: number, index: number): void {
    const { owner, signature } = this.#pool.member(index);
    const isStatic = op === Op.Getstatic || op === Op.Putstatic || op === Op.Invokestatic;
    const isPut = op === Op.Putstatic || op === Op.Putfield;
    this.#call([...(isStatic ? [] : [typeOf(owner)]), ...typesIn(signature), ...(isPut ? ["V"] : [])]);
  }

  #call(types: readonly string[]): void {
    const places = types.slice(0, -1).flatMap(slotsOf);
    for (const place of places.reverse()) this.#assign(this.#frame.stack.pop(), place);
    this.#frame.stack.push(...slotsOf(types.at(-1) ?? "V"));
  }

  #pop(count: number): SlotType[] {
    return count > 0 ? this.#frame.stack.splice(-count) : [];
  }

  /** Decodes the `StackMapTable`, where each frame is given by how it differs from the one before it. */
  #readFrames(parameters: readonly string[]): Map<number, Frame> {
    if (!this.#code.frames) return new Map();
    const input = new DataInputStream(this.#code.frames);
    const readType = (): string => this.#readType(input);
    let [at, locals] = [-1, parameters];
    const readFrame = (): [number, Frame] => {
      const kind = input.readUnsignedByte();
      at += 1 + (kind < 128 ? kind % 64 : input.readUnsignedShort());
      if (kind === 255) locals = readList(input, readType);
      else if (kind > 251) locals = [...locals, ...Array.from({ length: kind - 251 }, readType)];
      else if (kind > 247 && kind < 251) locals = locals.slice(0, kind - 251);
      const hasOne = (kind >= 64 && kind < 128) || kind === 247;
      const stack = kind === 255 ? readList(input, readType) : hasOne ? [readType()] : [];
      return [at, { locals: locals.flatMap(slotsOf), stack: stack.flatMap(slotsOf) }];
    };
    return new Map(readList(input, readFrame));
  }

  /** An object whose constructor has not been called yet is given the type that it will have. */
  #readType(input: DataInputStream): string {
    const tag = input.readUnsignedByte();
    if (tag < 7) return tag === 6 ? this.#self : tag === 3 || tag === 4 ? "J" : "I";
    const operand = input.readUnsignedShort();
    const index = tag === 7 ? operand : this.#code.instructions.find(({ at }) => at === operand)?.operand;
    return typeOf(this.#pool.className(index ?? 0));
  }
}
