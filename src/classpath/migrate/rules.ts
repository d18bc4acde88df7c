import { slotFromText } from "../../edit/build-defined.js";
import type { NodeEditor } from "../../edit/views/node-editor.js";
import { toText, unexpected } from "../../io/arguments.js";
import { IllegalArgumentException, JavaserError } from "../../io/errors.js";
import type { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { NULL_NODE, type Slot } from "../../protocol/graph/graph.js";
import { printable } from "../../protocol/path.js";
import { isPlainObject } from "../../values/jdk/entry.js";
import type { ClassFileDefinitions } from "../definitions.js";
import { isOfClasspath } from "../jars/entries.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import { MEMBER, noSuchField, Renames } from "./renames.js";

/** What a migration does besides following the classpath. A field is named by the class that declares it. */
export interface MigrationRules {
  /** New names, such as `a.User=b.Member`, `old.*=new.*`, `a.User#name=fullName` and `a.Role#ADMIN=OWNER`. */
  rename?: readonly string[];
  /** Fields to take out of the bytes with their values, such as `a.User#phone`. */
  drop?: readonly string[];
  /**
   * Values for fields that a stream lacks, such as `{ "a.User#tenant": "acme" }`. Text is read as `javaser set` reads
   * it, so the field's type decides what `"7"` is. Any other value stands for its JSON.
   */
  defaults?: Readonly<Record<string, unknown>>;
}

/** A value for a field that a stream lacks. */
export interface Default {
  readonly field: Field;
  /** As it was given, or null. */
  readonly text: string | null;
  /** Each call makes a new object, so that no two instances share one. */
  make(editor?: NodeEditor): Slot;
}

const FIELD = new RegExp(`^${MEMBER}$`);

/** The class and the field of `a.User#phone`. */
export function splitField(text: string): [className: string, field: string] {
  if (!FIELD.test(toText(text))) throw unexpected("a field such as a.User#phone", text);
  const [className, field] = text.split("#");
  if (!isJdkClass(className)) return [className, field];
  throw new IllegalArgumentException(printable(`${className} belongs to the JDK, whose code relies on its fields`));
}

/** A default as `set` would be given it. */
export function textOfDefault(value: unknown): string | null {
  if (value === null) return null;
  if (typeof value !== "object" && value !== undefined) return String(value);
  if (value instanceof Date) return value.toISOString();
  const plain = (_: string, each: unknown): unknown => {
    if (each instanceof Set) return [...each];
    if (each instanceof Map) return Object.fromEntries(each);
    if (typeof each === "bigint" && Number.isSafeInteger(Number(each))) return Number(each);
    if (/string|number|boolean/.test(typeof each) || each === null || Array.isArray(each) || isPlainObject(each))
      return each;
    throw unexpected("text, or a value that JSON can hold, as a default", each);
  };
  return JSON.stringify(value, plain);
}

/** Whether a name could be a slip for another: one letter more, fewer or other, two swapped, or another case. */
function isSlipFor(typed: string, name: string): boolean {
  const [a, b] = [typed.toLowerCase(), name.toLowerCase()];
  // `x` and `y` are different fields, and so are `line1` and `line2`.
  if (a !== b && (a.length + b.length === 2 || a.replace(/\d/g, "") === b.replace(/\d/g, ""))) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const restsMatch = (mine: number, theirs: number): boolean => a.slice(same + mine) === b.slice(same + theirs);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same] && restsMatch(2, 2);
  return isSwap || restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1);
}

/** The rules of a migration, and what the streams so far have shown of them. */
export class Rules {
  readonly renames: Renames;
  readonly #renameTexts: readonly string[];
  /** For each field to drop, the fields that its class has been stored with. */
  readonly #drops = new Map<string, Set<string>>();
  /** By the new name of the class. */
  readonly #defaults = new Map<string, Default[]>();
  readonly #unusedDefaults = new Map<Default, string>();

  constructor({ rename = [], drop = [], defaults = {} }: MigrationRules, definitions?: ClassFileDefinitions) {
    for (const list of [rename, drop]) if (!Array.isArray(list)) throw unexpected("an array of rules", list);
    if (!isPlainObject(defaults)) throw unexpected('defaults such as { "a.User#tenant": "acme" }', defaults);
    this.renames = new Renames(rename);
    this.#renameTexts = [...rename];
    for (const text of drop) this.#drops.set(splitField(text).join("#"), new Set());
    for (const [name, value] of Object.entries(defaults)) {
      if (!definitions) throw new IllegalArgumentException("a default needs the classpath, which has the field's type");
      const [given, field] = splitField(name);
      const className = definitions.loader.load(given) ? given : new Renames(rename).className(given);
      const made = defaultFor(definitions, className, field, textOfDefault(value));
      if (this.defaultsOf(className).some((each) => each.field.name === field))
        throw unexpected("one default for a field", name);
      this.#defaults.set(className, [...this.defaultsOf(className), made]);
      this.#unusedDefaults.set(made, name);
    }
  }

  /** The rules that have matched nothing so far, each after its flag. */
  get unused(): string[] {
    const drops = [...this.#drops].filter(([text, seen]) => !seen.has(text.split("#")[1]));
    return [
      ...this.renames.unused.map((text) => `--rename ${text}`),
      ...drops.map(([text]) => `--drop ${text}`),
      ...Array.from(this.#unusedDefaults.values(), (name) => `--default ${name}`),
    ];
  }

  /** Grows with each thing that the streams show of the rules. */
  get learned(): number {
    let count = this.renames.learned - this.#unusedDefaults.size;
    for (const { size } of this.#drops.values()) count += size;
    return count;
  }

  /** A rule may give a class by its stored name or by its new one. */
  #namesOf({ name }: ClassDescriptor): string[] {
    return [name, this.renames.className(name)];
  }

  hasDropFor(stored: ClassDescriptor): boolean {
    return [...this.#drops.keys()].some((text) => this.#namesOf(stored).includes(text.split("#")[0]));
  }

  /**
   * The fields to drop from a class. With `--drop a.User#mail --rename a.User#newMail=mail`, a stream that has no
   * `newMail` may have been migrated already, so its `mail` is `spared`.
   */
  dropsIn(stored: ClassDescriptor): { dropped: Field[]; spared: Field[] } {
    const classNames = this.#namesOf(stored);
    const named = new Set<Field>();
    for (const [text, seen] of this.#drops) {
      const [className, name] = text.split("#");
      if (!classNames.includes(className)) continue;
      // A field goes by its new name too, unless another is stored under that.
      const isStored = stored.fields.some((field) => field.name === name);
      for (const field of stored.fields) {
        const matches = (isStored ? field.name : this.renames.member(stored.name, field.name)) === name;
        seen.add(matches ? name : field.name);
        if (matches) named.add(field);
      }
      const declaring = stored.hierarchy().findLast(({ fields }) => fields.some((field) => field.name === name));
      const above = declaring && declaring !== stored ? this.#namesOf(declaring) : [];
      if (above.length > 0 && !above.some((each) => this.#drops.has(`${each}#${name}`)))
        throw inherited(className, name, above[0]);
    }
    const isRenamedAlready = ({ name }: Field): boolean => {
      const renames = this.#renameTexts.map((text) => text.split(/[#=]/));
      const sources = renames.filter(([owner, from, to]) => classNames.includes(owner) && to === name && from !== to);
      return sources.length > 0 && !sources.some(([, from]) => stored.fields.some((field) => field.name === from));
    };
    const spared = [...named].filter(isRenamedAlready);
    return { dropped: [...named].filter((field) => !spared.includes(field)), spared };
  }

  /** A rule that matches no field of a class, and may be meant for one of `fields`. */
  meantFor(fields: readonly string[], stored: ClassDescriptor): string | undefined {
    if (fields.length === 0) return undefined;
    const classNames = this.#namesOf(stored);
    const rules = [...this.#renameTexts, ...this.#drops.keys()];
    return rules.find((text) => {
      const [className, name, to] = text.split(/[#=]/);
      const isIdle =
        classNames.includes(className) && !stored.fields.some((field) => field.name === name || field.name === to);
      return isIdle && text.includes("#") && fields.some((field) => isSlipFor(name, field));
    });
  }

  defaultsOf(className: string): readonly Default[] {
    return this.#defaults.get(className) ?? [];
  }

  noteUse(used: Default): void {
    this.#unusedDefaults.delete(used);
  }

  /**
   * Throws for a field that no stream has had, although its class was there. A field to drop may be gone already, so
   * that one is refused only if a stored field has nearly its name.
   */
  refuseMisspelt(): void {
    this.renames.refuseMisspelt();
    for (const [text, seen] of this.#drops) {
      const [className, name] = text.split("#");
      if (seen.has(name) || ![...seen].some((each) => isSlipFor(name, each))) continue;
      throw noSuchField(`the drop ${text}`, className, [...seen]).remark("If it is gone already, leave the rule out.");
    }
  }
}

function inherited(className: string, field: string, declaring: string): IllegalArgumentException {
  return new IllegalArgumentException(printable(`${className} inherits the field ${field}`), {
    advice: printable(`Name it ${declaring}#${field}, which holds for every subclass of ${declaring}.`),
  });
}

function defaultFor(definitions: ClassFileDefinitions, className: string, name: string, text: string | null): Default {
  const { local, field } = definitions.fieldOf(className, name);
  if (local.name !== className) throw inherited(className, name, local.name);
  const make = (editor?: NodeEditor): Slot =>
    text === null && !field.primitive ? NULL_NODE : slotFromText(text ?? "null", field, definitions, editor);
  try {
    const slot = make();
    const isValue = typeof slot !== "object" || !("kind" in slot) || /null|string|enum/.test(slot.kind);
    return { field, text, make: isValue ? () => slot : make };
  } catch (error) {
    const isOfText = error instanceof JavaserError && !isOfClasspath(error);
    throw isOfText ? error.remark(printable(`That is the default for ${className}#${name}.`)) : error;
  }
}
