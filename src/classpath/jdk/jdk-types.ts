// The generated table has a line `@java.util` for each package of the JDK, and under it a line for each type:
//
//   SimpleName letters supertypes form
//
// letters     i interface, x class whose first supertype is its superclass, c class that extends Object;
//             h not public, a abstract, s Serializable, n has an open constructor without parameters,
//             r stands in the stream for an object of another class
// supertypes  A name without dots is in the same package, and `.Number` is in java.lang.
// form        An enum's constants, or a serialVersionUID and each `field:signature`. Missing if it is not known.
import { PRIMITIVE_TYPES } from "../../protocol/signatures.js";
import { Modifier } from "../class-file/class-file.js";
import type { ClassInfo } from "../class-info.js";
import { JDK_TABLE } from "./generated-table.js";

export const OBJECT = "java.lang.Object";
export const SERIALIZABLE = "java.io.Serializable";

const PRIMITIVE_NAMES = new Set(["void", ...PRIMITIVE_TYPES.map(({ name }) => name)]);

export function packageOf(className: string): string {
  return className.slice(0, Math.max(className.lastIndexOf("."), 0));
}

/** Gives the lines of a package in a generated table, which is loaded and split on first use. */
export function linesByPackage(table: () => string): (packageName: string) => string | undefined {
  let packages: Map<string, string> | undefined;
  return (packageName) => {
    packages ??= new Map(
      table()
        .split("@")
        .slice(1)
        .map((lines) => [lines.slice(0, lines.search(/\s/)), lines]),
    );
    return packages.get(packageName);
  };
}

const linesOf = linesByPackage(() => JDK_TABLE);

/** Whether a class belongs to the JDK, be it in the table or not. The class `int` does. */
export function isJdkClass(name: string): boolean {
  return name.startsWith("java.") || PRIMITIVE_NAMES.has(name) || linesOf(packageOf(name)) !== undefined;
}

/** What the table has on a class or an interface of the JDK. */
export function jdkType(name: string): ClassInfo | undefined {
  const home = packageOf(name);
  const lines = linesOf(home) ?? "";
  const start = /\s/.test(name) ? 0 : lines.indexOf(`\n${name.slice(home.length + 1)} `) + 1;
  if (start === 0) return undefined;
  const [, letters, supertypes, form] = lines.slice(start, lines.indexOf("\n", start)).split(" ");
  const has = (letter: string): boolean => letters.includes(letter);
  const interfaces = (supertypes ? supertypes.split(",") : []).map((each) =>
    each[0] === "." ? `java.lang${each}` : each.includes(".") ? each : `${home}.${each}`,
  );
  const superclass = has("x") ? interfaces.shift() : name === OBJECT ? undefined : OBJECT;
  const isEnum = superclass === "java.lang.Enum";
  const [uid, ...fields] = form && !isEnum ? form.split(",") : [];
  return {
    name,
    superclass,
    isJdk: true,
    interfaces: has("s") ? [...interfaces, SERIALIZABLE] : interfaces,
    modifiers:
      (has("h") ? 0 : Modifier.Public) | (has("a") ? Modifier.Abstract : 0) | (has("i") ? Modifier.Interface : 0),
    noArgConstructor: has("n") ? Modifier.Public : undefined,
    uid: () => (uid ? BigInt(uid) : undefined),
    fields: uid ? fields.map((field) => field.split(":")).map(([name, signature]) => ({ name, signature })) : undefined,
    constants: isEnum ? form?.split(",") : undefined,
    readResolve: has("r") ? { modifiers: Modifier.Private, returnsThis: false } : undefined,
  };
}
