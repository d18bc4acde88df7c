import { ANYTHING, erasedType, INTERFACES, type PlaceType } from "../../classpath/field-types.js";
import { Flag } from "../../protocol/codes.js";
import { printable, quote } from "../../protocol/path.js";
import { jdkClass } from "../../values/jdk/table.js";
import type { Write } from "../output.js";
import { versionConflicts } from "./java-listing.js";
import { byName, type ListedClass, type ListedField, needsOf, watchClass } from "./listed-class.js";

/** Names that the generated code, or code next to it, needs for itself. */
const TAKEN = "Array Boolean Date Definition Error Map Number Object Promise Set String Symbol".split(" ");

/**
 * Text from a stream or a class file appears only in string literals, through `quote`, in identifiers, reduced to
 * letters, and in line comments, through `printable`, which leaves no line break in it.
 */
class Generator {
  private readonly byName = new Map<string, ListedClass>();
  private readonly identifiers = new Map<string, string>();
  private readonly done = new Set<string>();
  private readonly imports = new Set<string>();
  private readonly blocks: string[] = [];

  constructor(classes: readonly ListedClass[]) {
    const used = new Map(TAKEN.map((name) => [name, 1]));
    for (const [name, variants] of byName(classes.filter(needsDefinition))) {
      const listed = variants.reduce((most, each) => (streamsOf(each) > streamsOf(most) ? each : most));
      watchClass(listed);
      if (listed.undescribed) {
        this.blocks.push(comment(`${name} is left out: ${listed.undescribed}.`));
        continue;
      }
      const simple = name.replace(/.*\./s, "").replace(/[^A-Za-z\d]/g, "");
      const stem = /^[A-Z]/.test(simple) ? simple : `Class${simple}`;
      used.set(stem, (used.get(stem) ?? 0) + 1);
      this.identifiers.set(name, used.get(stem) === 1 ? stem : `${stem}_${used.get(stem)}`);
      this.byName.set(name, listed);
    }
    const conflicts = versionConflicts(classes).filter(Boolean);
    if (conflicts.length > 0)
      this.blocks.push([...conflicts, "The definitions below are those of the most streams."].map(comment).join("\n"));
  }

  print(rootType: PlaceType, write: Write): void {
    for (const name of this.byName.keys()) this.defineWithNeeds(name);
    if (hasElementTypes(rootType))
      this.blocks.push(
        `/** The top-level value, for \`typed(root, value)\`. */\nexport const root = ${this.typeText(rootType)};`,
      );
    if (this.imports.size > 0) write(`import { ${[...this.imports].sort().join(", ")} } from "javaser";\n`);
    else if (this.blocks.length === 0) write("// This stream has only classes that javaser knows.\n");
    for (const block of this.blocks) write(`\n${block}\n`);
    write(
      `\n/** For the option \`classes\`. */\nexport const classes = [${[...this.identifiers.values()].join(", ")}];\n`,
    );
  }

  /** The defined classes from the topmost superclass down to this one. */
  private hierarchyOf(name: string): ListedClass[] {
    const levels = new Set<ListedClass>();
    // The variants of a class that several streams describe could name each other as superclasses.
    for (let each = this.byName.get(name); each && !levels.has(each); each = this.byName.get(each.superclass ?? ""))
      levels.add(each);
    return [...levels].reverse();
  }

  /** Defines a class after those that it mentions, as far as cycles allow. A superclass always comes first. */
  private defineWithNeeds(first: string): void {
    const stack = [first];
    const begun = new Set<string>();
    for (let name = stack.at(-1); name !== undefined; name = stack.at(-1)) {
      const hierarchy = this.done.has(name) ? [] : this.hierarchyOf(name);
      if (begun.has(name) || hierarchy.length === 0) {
        stack.pop();
        for (const level of hierarchy) this.define(level);
        continue;
      }
      begun.add(name);
      for (const needed of hierarchy.flatMap(needsOf)) if (!begun.has(needed)) stack.push(needed);
    }
  }

  private define(listed: ListedClass): void {
    const { name } = listed;
    if (this.done.has(name)) return;
    watchClass(listed);
    const start = `export const ${this.identifiers.get(name)} =`;
    if (listed.flags & Flag.Enum) {
      this.imports.add("defineEnum");
      const options = listed.isPublic ? "" : ", { isPublic: false }";
      const note = "// A stream shows only the constants that it uses. Add the others, in Java's order.\n";
      const call = `defineEnum(${quote(name)}, [${listed.constants.map(quote).join(", ")}]${options})`;
      this.blocks.push(`${listed.source === "streams" ? note : ""}${start} ${call};`);
    } else {
      this.imports.add("defineClass");
      const lines = [...this.options(listed), ...hookLines(listed)];
      this.blocks.push(`${start} defineClass({\n${lines.map((line) => `  ${line}\n`).join("")}});`);
    }
    this.done.add(name);
  }

  private options({ name, serialVersionUID, superclass = "", fields, isPublic }: ListedClass): string[] {
    const lines = [`name: ${quote(name)},`, `serialVersionUID: ${serialVersionUID}n,`];
    if (this.done.has(superclass)) lines.push(`extends: ${this.identifiers.get(superclass)},`);
    else if (jdkClass(superclass)) lines.push(`extends: ${quote(superclass)},`);
    if (!isPublic) lines.push("isPublic: false,");
    const distinct = [...new Map(fields.map((field) => [field.name, field])).values()];
    if (fields.length > 0) lines.push("fields: {", ...distinct.map((field) => this.fieldLine(field, name)), "},");
    return lines;
  }

  private fieldLine({ name, signature, type }: ListedField, owner: string): string {
    // The signature is what goes in the stream, even where a type variable is known to stand for more.
    const erased = erasedType(signature);
    const isSame = erased.name === type.name && erased.dimensions === type.dimensions;
    return `  ${keyText(name)}: ${this.typeText(isSame ? type : erased, owner)},`;
  }

  private typeText(type: PlaceType, owner?: string): string {
    const { name, dimensions, args, collection } = type;
    const inArrays = (text: string): string => "[".repeat(dimensions) + text + "]".repeat(dimensions);
    if (collection && hasElementTypes(type)) {
      this.imports.add(`${collection}Of`);
      const declared = name === INTERFACES[collection] ? [] : [quote(name)];
      return inArrays(
        `${collection}Of(${[...args.map((each) => this.typeText(each, owner)), ...declared].join(", ")})`,
      );
    }
    const identifier = this.identifiers.get(name);
    if (!identifier || name === owner) return quote(name + "[]".repeat(dimensions));
    if (this.done.has(name)) return inArrays(identifier);
    this.imports.add("type Definition");
    return inArrays(`(): Definition => ${identifier}`);
  }
}

function needsDefinition({ name, flags, interfaces }: ListedClass): boolean {
  const isSerializable = (flags & (Flag.Serializable | Flag.Externalizable)) !== 0;
  return isSerializable && !interfaces && name[0] !== "[" && name !== "java.lang.String" && !jdkClass(name);
}

function streamsOf({ usage }: ListedClass): number {
  return usage?.streams ?? 0;
}

function hasElementTypes({ collection, args }: PlaceType): boolean {
  return collection !== undefined && args.some(({ text }) => text !== ANYTHING.text);
}

function comment(text: string): string {
  return `// ${printable(text)}`;
}

function keyText(name: string): string {
  if (name === "__proto__") return `[${quote(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

function hookLines({ name, flags, custom, isReplaced }: ListedClass): string[] {
  const method = flags & Flag.Externalizable ? "writeExternal" : "writeObject";
  const refusing = (message: string): string[] => [`${method}() {`, `  throw new Error(${quote(message)});`, "},"];
  if (isReplaced) {
    const note = "// Java's writeReplace puts another object in the stream. Write that one instead.";
    return [note, ...refusing(`${name} is written as what its writeReplace returns`)];
  }
  if (!custom) return [];
  if (!custom.needsHook) {
    return [
      `// Java has a writeObject method here. ${custom.seen ? "In this stream it wrote" : "It writes"} only the fields.`,
      "writeObject(output) {",
      "  output.defaultWriteObject();",
      "},",
    ];
  }
  return [
    `// A hook is needed: port Java's ${method}.${custom.seen ? ` In this stream it wrote ${custom.seen}.` : ""}`,
    `// Until there is a ${method.replace("write", "read")} hook too, custom data is read into "@data".`,
    ...refusing(`${name} needs a ${method} hook`),
  ];
}

/** Writes `defineClass` and `defineEnum` calls for the classes that the JDK table lacks. */
export function printTypeScriptListing(classes: readonly ListedClass[], write: Write, rootType = ANYTHING): void {
  new Generator(classes).print(rootType, write);
}
