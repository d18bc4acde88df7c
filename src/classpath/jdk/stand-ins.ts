import { jdkClass } from "../../values/jdk/table.js";

/** What a `java.util.CollSer` stands for, in the order of its tags: by the name that `typed` takes, and as a class. */
const IMMUTABLE = new Map([
  ["java.util.List.of", "java.util.ImmutableCollections$ListN"],
  ["java.util.Set.of", "java.util.ImmutableCollections$SetN"],
  ["java.util.Map.of", "java.util.ImmutableCollections$MapN"],
  ["java.util.stream.Stream.toList", "java.util.ImmutableCollections$ListN"],
]);

/** The JDK's classes that stand in a stream for others, and say for which in a tag: their first field or byte. */
const STAND_INS = new Map<string, (tag: number) => string | undefined>([
  ["java.util.CollSer", (tag) => [...IMMUTABLE.keys()][(tag & 0xff) - 1]],
  // The entry lists the classes that it stands for in the order of their tags.
  ["java.time.Ser", (tag) => jdkClass("java.time.Ser")?.spec.implements?.[tag - 1]],
  ["java.util.EnumSet$SerializationProxy", () => "java.util.EnumSet"],
]);

/** What Guava stores an immutable collection as. It is nested in the class that it stands for. */
const GUAVA_FORM =
  /^(com\.google\.common\.collect\.Immutable(?:List|(?:Sorted)?Set|(?:Bi|Sorted)?Map))\$SerializedForm$/;

/** Whether the instances of a class may differ in the class that Java makes of them. */
export function isStandIn(className: string): boolean {
  return STAND_INS.has(className);
}

/** What an instance is once Java has read it, by the name that `typed` takes. `tagOf` is called only for a stand-in. */
export function resolvedClassOf(className: string, tagOf: () => unknown): string {
  return STAND_INS.get(className)?.(Number(tagOf())) ?? className;
}

/** The class of Guava that a stored class stands for, if it is one of those. */
export function guavaClassOf(className: string): string | undefined {
  return GUAVA_FORM.exec(className)?.[1];
}

/** The class in the JDK for a name from `resolvedClassOf`. */
export function realClassOf(name: string): string {
  return IMMUTABLE.get(name) ?? name;
}
