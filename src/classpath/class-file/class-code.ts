import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { innermostOf, sourceNameOf } from "../../protocol/signatures.js";
import { unreadable } from "../jars/entries.js";
import { codeOf, constantOf, type Instruction, Op } from "./bytecode.js";
import { type ClassFile, type Member, Modifier, readList } from "./class-file.js";
import { type Assignment, assignmentsIn } from "./verification.js";

/** The members that reflection lists together. Asking for one of them loads the types of all. */
export type MemberGroup = "fields" | "constructors" | "methods" | "public methods";

/** An instruction that needs a class. */
export interface ClassUse {
  readonly op: number;
  /** The class. For an array, that of its elements. */
  readonly owner: string;
  /** A field's name, or a method's name and signature. */
  readonly member?: string;
  readonly signature?: string;
  /** Whether the method cannot end well without it. */
  readonly isCertain: boolean;
  /** Whether it comes right after the use before it, and so works on what that gave. */
  readonly isChained: boolean;
  /** Whether the method catches the error that a missing class would give. */
  readonly isGuarded: boolean;
}

const LINKAGE_FAULT = /^java\.lang\.(Throwable|(Linkage|NoClassDefFound)?Error)$/;
const NAMES_CLASS: readonly number[] = [Op.New, Op.Anewarray, Op.Multianewarray, Op.Checkcast, Op.Instanceof];

/** Reads a part of a class file, and names the file if that is damaged. */
export function naming<Result>(label: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof JavaserError ? unreadable(label, error.message.replace(/\.$/, ""), error) : error;
  }
}

/** What the members of a class need of other classes. Each part is decoded when it is asked for. */
export class ClassCode {
  /** What an error calls the class file. */
  readonly label: string;
  readonly #file: ClassFile;
  readonly #uses = new Map<string, readonly ClassUse[] | undefined>();
  #assignments: readonly Assignment[] | undefined;

  constructor(file: ClassFile, label: string) {
    this.#file = file;
    this.label = label;
  }

  /** The Java release that it was compiled for. */
  get release(): number {
    return this.#file.release;
  }

  /** Whether it is an interface that is initialized with the classes that implement it. */
  get hasDefaultMethods(): boolean {
    return this.#file.methods.some(({ modifiers }) => !(modifiers & (Modifier.Abstract | Modifier.Static)));
  }

  get isSealed(): boolean {
    return this.#file.attributes.has("PermittedSubclasses");
  }

  /** What the JVM compares when it verifies the class. */
  get assignments(): readonly Assignment[] {
    this.#assignments ??= naming(this.label, () => assignmentsIn(this.#file));
    return this.#assignments;
  }

  isSameAs(other: ClassCode): boolean {
    const [mine, theirs] = [this.#file.bytes, other.#file.bytes];
    return mine.length === theirs.length && mine.every((byte, index) => byte === theirs[index]);
  }

  /** The classes in the signatures and `throws` clauses of some members. */
  typesOf(group: MemberGroup): Set<string> {
    const { fields, methods, pool } = this.#file;
    const isListed = ({ name, modifiers }: Member): boolean =>
      (name === "<init>") === (group === "constructors") &&
      (group !== "public methods" || !!(modifiers & Modifier.Public));
    const types = (group === "fields" ? fields : methods.filter(isListed)).flatMap(({ signature, attributes }) => {
      const named = Array.from(signature.matchAll(/L([^;]+)/g), ([, path]) => path.replaceAll("/", "."));
      const clause = attributes.get("Exceptions");
      if (!clause) return named;
      const input = new DataInputStream(clause);
      return named.concat(naming(this.label, () => readList(input, () => pool.className(input.readUnsignedShort()))));
    });
    return new Set(types);
  }

  /** For a method by its name and signature, such as `hashCode()I`. Undefined if the class does not declare it. */
  usesIn(wanted: string): readonly ClassUse[] | undefined {
    if (!this.#uses.has(wanted)) {
      const method = this.#file.methods.find(({ name, signature }) => name + signature === wanted);
      this.#uses.set(wanted, method && naming(this.label, () => this.#findUses(method)));
    }
    return this.#uses.get(wanted);
  }

  #findUses(method: Member): ClassUse[] {
    const { instructions, handlers } = codeOf(method, this.#file.pool);
    const guards = handlers.filter(({ caught }) => LINKAGE_FAULT.test(caught ?? ""));
    const uses: ClassUse[] = [];
    // The code before this offset may be jumped over.
    let certainFrom = 0;
    let isChained = false;
    for (const instruction of instructions) {
      const { at, op, jumps } = instruction;
      const target = this.#targetOf(instruction);
      // A cast or a test of null loads nothing.
      const isCertain = at >= certainFrom && op !== Op.Checkcast && op !== Op.Instanceof;
      const isGuarded = guards.some(({ start, end }) => at >= start && at < end);
      if (target)
        uses.push({ op, ...target, owner: innermostOf(sourceNameOf(target.owner)), isCertain, isChained, isGuarded });
      isChained = target !== undefined;
      for (const jump of jumps) certainFrom = Math.max(certainFrom, jump);
      if (op >= Op.Ireturn && op <= Op.Return) certainFrom = Infinity;
    }
    return uses;
  }

  #targetOf(instruction: Instruction): Pick<ClassUse, "owner" | "member" | "signature"> | undefined {
    const { pool, name: self } = this.#file;
    const { op, operand } = instruction;
    if (op === Op.Invokedynamic) return { owner: self };
    if (NAMES_CLASS.includes(op)) return { owner: pool.className(operand) };
    if (op >= Op.Getstatic && op <= Op.Invokeinterface) {
      const { owner, name, signature } = pool.member(operand);
      return { owner, signature, member: op > Op.Putfield ? name + signature : name };
    }
    const constant = constantOf(instruction, pool);
    return typeof constant === "object" ? { owner: constant.className } : undefined;
  }
}
