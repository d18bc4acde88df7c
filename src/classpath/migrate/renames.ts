import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { printable } from "../../protocol/path.js";
import { isJdkClass } from "../jdk/jdk-types.js";

/** One `old=new`. */
interface Rule {
  /** As it was given. */
  readonly text: string;
  readonly to: string;
  isUsed: boolean;
}

const NAME = "[^\\s.;/[\\]#=*]+";
const CLASS = `${NAME}(?:\\.${NAME})*`;
/** The pattern of `a.User#name`. */
export const MEMBER = `${CLASS}#${NAME}`;
const FORMS = [`${CLASS}=${CLASS}`, `(?:${CLASS}\\.)?\\*=(?:${CLASS}\\.)?\\*`, `${MEMBER}=${NAME}`];
const RULE = new RegExp(`^(?:${FORMS.join("|")})$`);

export function noSuchField(rule: string, className: string, fields: readonly string[]): IllegalArgumentException {
  return new IllegalArgumentException(printable(`${rule} names no field that ${className} declares`), {
    advice: printable(`Its own stored fields are: ${fields.join(", ")}.`),
  });
}

/**
 * New names for classes (`a.User=b.Member`, with its nested classes), packages (`old.*=new.*`, with those below it), and
 * fields or enum constants (`a.User#name=fullName`). Of the rules that match a name, only the most specific applies.
 */
export class Renames {
  /** By what stands before the `=`. */
  readonly #rules = new Map<string, Rule>();
  /** For each class that a rule about a member names, the fields that streams have had in it. */
  readonly #fields = new Map<string, Set<string>>();

  constructor(rules: readonly string[]) {
    for (const text of rules) {
      if (!RULE.test(text)) throw unexpected("a.User=b.User, old.*=new.* or a.User#name=fullName", text);
      const [from, to] = text.split("=");
      if ((this.#rules.get(from)?.to ?? to) !== to) throw unexpected(`one new name for ${from}`, text);
      this.#rules.set(from, { text, to: to.replace(/\*$/, ""), isUsed: false });
      if (from.includes("#")) this.#fields.set(from.split("#")[0], new Set());
    }
  }

  /** The rules that no name has matched so far. */
  get unused(): string[] {
    return [...this.#rules.values()].filter(({ isUsed }) => !isUsed).map(({ text }) => text);
  }

  /** Grows with each thing that the streams show of the rules. */
  get learned(): number {
    let count = 0;
    for (const { isUsed } of this.#rules.values()) count += Number(isUsed);
    for (const { size } of this.#fields.values()) count += size;
    return count;
  }

  /** Is told the fields of each class in the streams. */
  noteFields(storedClass: string, names: readonly string[]): void {
    for (const className of [storedClass, this.className(storedClass)])
      for (const name of names) this.#fields.get(className)?.add(name);
  }

  /** Throws for a rule whose class has been seen with fields, and never with one of either name. */
  refuseMisspelt(): void {
    for (const [from, { text, to, isUsed }] of this.#rules) {
      const [className, member] = from.split("#");
      const fields = this.#fields.get(className);
      if (isUsed || member === undefined || !fields?.size || fields.has(to)) continue;
      throw noSuchField(`the rename ${text}`, className, [...fields]);
    }
  }

  /** For a name as a descriptor has it, which may be that of an array class. */
  className(name: string): string {
    return name[0] === "[" ? name.replace(/(?<=^\[+L).+(?=;$)/s, (element) => this.#plain(element)) : this.#plain(name);
  }

  signature(signature: string): string {
    return signature.replace(/(?<=^\[*L).+(?=;$)/s, (path) => {
      const name = path.replaceAll("/", ".");
      const renamed = this.#plain(name);
      return renamed === name ? path : renamed.replaceAll(".", "/");
    });
  }

  /** For a field or an enum constant. A rule may give the class by its stored name or by its new one. */
  member(storedClass: string, name: string): string {
    if (this.#fields.size === 0) return name;
    return this.#apply(`${storedClass}#${name}`) ?? this.#apply(`${this.className(storedClass)}#${name}`) ?? name;
  }

  #plain(name: string): string {
    for (let end = name.length; end > 0; end = name.lastIndexOf("$", end - 1)) {
      const outer = this.#apply(name.slice(0, end));
      if (outer !== undefined) return outer + name.slice(end);
    }
    // So `javax.*=jakarta.*` leaves `javax.naming` alone.
    if (isJdkClass(name)) return name;
    for (let end = name.length; end > 0; ) {
      end = end > 1 ? name.lastIndexOf(".", end - 2) + 1 : 0;
      const home = this.#apply(`${name.slice(0, end)}*`);
      if (home !== undefined) return home + name.slice(end);
    }
    return name;
  }

  #apply(from: string): string | undefined {
    const rule = this.#rules.get(from);
    if (rule) rule.isUsed = true;
    return rule?.to;
  }
}
