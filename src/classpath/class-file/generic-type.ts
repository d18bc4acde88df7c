import { primitiveOf } from "../../protocol/signatures.js";

/** A type with its arguments, such as `Map<String, List<Line>>[]`. A wildcard stands for its bound. */
export interface GenericType {
  /** A binary name, a primitive type's name, or the name of a type variable. */
  readonly name: string;
  readonly isVariable?: true;
  /** Set for `? super T`, which takes a `T` and may hold anything. */
  readonly isLowerBound?: true;
  readonly args: readonly GenericType[];
  readonly dimensions: number;
}

/** What the `Signature` attribute of a class says. */
export interface GenericClass {
  /** The first bound of each type parameter, by its name and in order. */
  readonly parameters: ReadonlyMap<string, GenericType>;
  readonly superclass: GenericType;
}

export const ANY_OBJECT: GenericType = { name: "java.lang.Object", args: [], dimensions: 0 };

/** Types are followed this deep into their arguments. Whatever walks a `GenericType` relies on the bound. */
export const DEEPEST_ARGUMENT = 16;

/** Reads the grammar of section 4.7.9.1 of the JVM specification. A method gives undefined where the text leaves it. */
class SignatureParser {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  genericClass(): GenericClass | undefined {
    const parameters = new Map<string, GenericType>();
    for (let more = this.#take(/</y); more && !this.#take(/>/y); ) {
      const name = this.#take(/[^:;<>]+(?=:)/y);
      let bound: GenericType | undefined;
      while (this.#take(/:+/y)) {
        const next = this.type(0);
        bound ??= next;
      }
      if (!name || !bound) return undefined;
      parameters.set(name, bound);
    }
    const superclass = this.type(0);
    return superclass && { parameters, superclass };
  }

  type(depth: number): GenericType | undefined {
    if (depth > DEEPEST_ARGUMENT) return undefined;
    if (this.#take(/\*/y)) return ANY_OBJECT;
    const isLowerBound = this.#take(/[+-]/y) === "-";
    const type = this.#bound(depth);
    return type && isLowerBound ? { ...type, isLowerBound } : type;
  }

  #bound(depth: number): GenericType | undefined {
    const dimensions = this.#take(/\[+/y)?.length ?? 0;
    const variable = this.#take(/T[^;]+;/y);
    if (variable) return { name: variable.slice(1, -1), isVariable: true, args: [], dimensions };
    const primitive = primitiveOf(this.#take(/[BCDFIJSZ]/y) ?? "");
    if (primitive) return { name: primitive.name, args: [], dimensions };

    // `Outer<A>.Inner<B>` is the class `Outer$Inner`, whose own arguments are the last.
    const names: string[] = [];
    let args: GenericType[] = [];
    for (let part = this.#take(/L[^.;<]+/y); part; part = this.#take(/\.[^.;<]+/y)) {
      names.push(part.slice(1).replaceAll("/", "."));
      args = [];
      for (let more = this.#take(/</y); more && !this.#take(/>/y); ) {
        const argument = this.type(depth + 1);
        if (!argument) return undefined;
        args.push(argument);
      }
    }
    return names.length > 0 && this.#take(/;/y) ? { name: names.join("$"), args, dimensions } : undefined;
  }

  #take(sticky: RegExp): string | undefined {
    sticky.lastIndex = this.#at;
    const token = sticky.exec(this.#text)?.[0];
    this.#at += token?.length ?? 0;
    return token;
  }
}

/** Undefined if the text is malformed. The JVM loads such a class all the same, and obfuscators leave them behind. */
export function parseGenericType(text: string): GenericType | undefined {
  return new SignatureParser(text).type(0);
}

export function parseGenericClass(text: string): GenericClass | undefined {
  return new SignatureParser(text).genericClass();
}
