import { innermostOf, signatureOf, typeNameOf } from "../protocol/signatures.js";
import type { GenericType } from "./class-file/generic-type.js";
import type { SerialField } from "./class-info.js";
import type { ClassLoader } from "./class-loader.js";
import { isJdkClass, OBJECT } from "./jdk/jdk-types.js";
import type { SerialClass } from "./serial-class.js";

export type CollectionKind = "list" | "set" | "map";

export const INTERFACES: Record<CollectionKind, string> = {
  list: "java.util.List",
  set: "java.util.Set",
  map: "java.util.Map",
};

/** The type of a field or an element, with no type variables left in it. */
export interface PlaceType {
  /** A binary name, or a primitive type's name. */
  readonly name: string;
  readonly dimensions: number;
  readonly args: readonly PlaceType[];
  /** Set if the place holds a collection of the JDK, whose elements, or keys and values, are of the types in `args`. */
  readonly collection?: CollectionKind;
  /** Set for the argument `? super T`, which takes a `T` and may hold anything. */
  readonly isLowerBound?: true;
  /** As Java source has it. */
  readonly text: string;
  /** Without its arguments, as a field has it. */
  readonly signature: string;
}

/** What each type variable of a class stands for. */
export type Bindings = ReadonlyMap<string, PlaceType>;

/** A longer type loses its arguments. That ends types that grow, as in `class Node<T> { Node<List<T>> next; }`. */
const LONGEST_TYPE = 1000;

export function placeType(
  name: string,
  dimensions = 0,
  args: readonly PlaceType[] = [],
  collection?: CollectionKind,
): PlaceType {
  const brackets = args.length > 0 ? `<${args.map(({ text }) => text).join(", ")}>` : "";
  if (brackets.length > LONGEST_TYPE) return placeType(name, dimensions);
  const array = "[]".repeat(dimensions);
  return { name, dimensions, args, collection, text: name + brackets + array, signature: signatureOf(name + array) };
}

export const ANYTHING = placeType(OBJECT);

/** The types that the elements, or the keys and values, of a collection of this type are sure to have. */
export function heldTypes({ args }: PlaceType): PlaceType[] {
  return args.map((arg) => (arg.isLowerBound ? ANYTHING : arg));
}

/** The type that a signature such as `[Ljava/util/List;` spells. */
export function erasedType(signature: string): PlaceType {
  const text = typeNameOf(signature);
  const name = innermostOf(text);
  return placeType(name, (text.length - name.length) / 2);
}

function collectionKind(name: string, argumentCount: number, loader: ClassLoader): CollectionKind | undefined {
  const supertypes = isJdkClass(name) ? loader.load(name)?.supertypes : undefined;
  if (supertypes?.has("java.util.Map")) return argumentCount === 2 ? "map" : undefined;
  if (argumentCount !== 1 || !(supertypes?.has("java.util.Collection") || name === "java.lang.Iterable"))
    return undefined;
  return supertypes?.has("java.util.Set") ? "set" : "list";
}

/** Undefined for a type variable that is not among the bindings, such as one of an enclosing class. */
function resolve(type: GenericType, bindings: Bindings, loader: ClassLoader): PlaceType | undefined {
  if (type.isVariable) {
    const bound = bindings.get(type.name);
    return bound && placeType(bound.name, bound.dimensions + type.dimensions, bound.args, bound.collection);
  }
  const args = type.args.map((each) => {
    const arg = resolve(each, bindings, loader) ?? ANYTHING;
    return each.isLowerBound ? { ...arg, isLowerBound: each.isLowerBound } : arg;
  });
  return placeType(type.name, type.dimensions, args, collectionKind(type.name, args.length, loader));
}

/** Gives the type parameters of a class these arguments. One that has none, or a wildcard, stands for its bound. */
export function bindingsOf(local: SerialClass, args: readonly PlaceType[], loader: ClassLoader): Bindings {
  const bindings = new Map<string, PlaceType>();
  for (const [index, [name, bound]] of [...(local.info.generic?.parameters ?? [])].entries()) {
    const given = args[index]?.text === OBJECT ? undefined : args[index];
    bindings.set(name, given ?? resolve(bound, bindings, loader) ?? ANYTHING);
  }
  return bindings;
}

/** The type of what a field holds. For a type variable, that may be narrower than the field's signature. */
export function fieldType({ signature, generic }: SerialField, bindings: Bindings, loader: ClassLoader): PlaceType {
  const erased = erasedType(signature);
  const type = generic && resolve(generic, bindings, loader);
  // A tool that renames classes may leave the generic signatures behind. Java goes by the plain one.
  const agrees = generic?.isVariable || (type?.name === erased.name && type.dimensions === erased.dimensions);
  return type && agrees ? type : erased;
}

/** The superclass with its arguments, as `Entity<Long>` in `class User extends Entity<Long>`. */
export function superclassType(local: SerialClass, bindings: Bindings, loader: ClassLoader): PlaceType {
  const { generic, superclass = OBJECT } = local.info;
  const type = generic && resolve(generic.superclass, bindings, loader);
  return type?.name === superclass ? type : placeType(superclass);
}

/** What the type variables of a class and of each superclass stand for, in an instance of that class. */
export function inheritedBindings(local: SerialClass, loader: ClassLoader): Map<SerialClass, Bindings> {
  const all = new Map<SerialClass, Bindings>();
  let args: readonly PlaceType[] = [];
  for (const level of local.levels) {
    const bindings = bindingsOf(level, args, loader);
    all.set(level, bindings);
    args = superclassType(level, bindings, loader).args;
  }
  return all;
}
