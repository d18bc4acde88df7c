// Random upgrades of a small application, each with several random graphs that its old classes wrote. Each upgrade has a
// package of its own, so one run of javac does for all.
import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { compile } from "../support/classes.js";
import { jsonLines } from "../support/expected.js";
import { runJava } from "../support/jdk.js";

const OBJECTS = ["A", "B", "C"];
const LINKS = ["#", "#", "#", "Object", "#[]", "List<#>", "List<#>", "Set<#>", "Map<String, #>", "Map<#, String>"];

/** Types of fields, each with those that it may become. */
const RETYPINGS = {
  int: ["long", "Integer", "Long", "double", "float", "short", "Object", "java.math.BigDecimal", "boolean"],
  long: ["int", "Long", "double", "byte", "Number", "java.math.BigInteger"],
  double: ["float", "Double", "long"],
  boolean: ["Boolean", "int"],
  Integer: ["int", "Long", "long"],
  String: ["Kind", "Object", "Integer"],
  Kind: ["String", "Object"],
  "int[]": ["long[]", "Integer[]", "List<Integer>", "List<Long>"],
  "List<String>": ["Set<String>", "String[]", "List<Kind>", "Set<Kind>", "Kind[]", "TreeSet<String>", "EnumSet<Kind>"],
  "List<Integer>": ["List<Long>", "int[]", "long[]", "Set<Long>", "LinkedList<Integer>"],
  "List<Kind>": ["Set<Kind>", "Kind[]", "List<String>", "SortedSet<Kind>"],
  "Set<Kind>": ["Set<String>", "List<Kind>", "Kind[]"],
  "Set<String>": ["Set<Kind>", "List<String>"],
  "Map<Kind, Integer>": ["Map<String, Integer>", "Map<Kind, Long>"],
  "Map<String, List<Integer>>": ["Map<Kind, List<Integer>>", "Map<String, Set<Long>>", "Map<String, long[]>"],
  "Set<List<Kind>>": ["Set<List<String>>", "Set<Set<Kind>>"],
  "byte[]": ["Object"],
};

/** New fields, each with a default as text and as the judge prints it. */
const DEFAULTS = [
  ["String", "007", "007"],
  ["long", "007", "7"],
  ["boolean", "true", "true"],
  ["Integer", "5", "5"],
  ["Kind", "X", "X"],
  ["List<Long>", "[1, 2]", { ordered: ["1", "2"] }],
  ["Set<Kind>", '["X"]', { unordered: ["X"] }],
];

/** Classes that no stream has. `Gone` is deleted once all is compiled. */
const HELPERS = {
  Gone: "public class Gone extends RuntimeException implements Face { public static int get() { return 1; } }",
  Heir: "public class Heir extends Gone {}",
  Face: "public interface Face {}",
  Client:
    "public class Client { public static int get() { return Gone.get(); } public static int one() { return 1; } }",
};

/** Members that name the class `Gone`. Java needs it for some, depending on the class that they are in. */
const MENTIONS = [
  "static Gone field#;",
  "static Heir field#;",
  "static Gone[][] field#;",
  "static List<Gone> field#;",
  "private void method#(Gone gone) {}",
  "public Heir method#() { return null; }",
  "void method#() throws Gone {}",
  "void method#() { try { toString(); } catch (Gone e) {} }",
  "void method#() { new Gone().toString(); }",
  "void method#() { throw new Heir(); }",
  "Object method#() { return new Gone(); }",
  "Face method#() { return new Gone(); }",
  "Exception method#(long a, boolean b) { Exception e = null; if (b) e = new Gone(); return e; }",
  'void method#(double d) { Object[] all = { 1L, new Gone[1][2] }; new Error(d + "", ((Gone[]) all[1])[0]); }',
  "void method#() { Object o = Gone.class; if (o instanceof Gone) Gone.get(); }",
  "static int field# = Gone.get();",
  "static int field# = Client.get();",
  "static int field# = Client.one();",
  'static int field# = Boolean.getBoolean("unset") ? 0 : Gone.get();',
  "static { try { Gone.get(); } catch (NoClassDefFoundError e) {} }",
  "{ Gone.get(); }",
  "NAME(Gone gone, int unused#) { this(); }",
];

const EXTRA = `transient String NAME_extra;
  private void writeObject(ObjectOutputStream out) throws IOException { out.defaultWriteObject(); out.writeObject(NAME_extra); }`;
const READS_EXTRA = `private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
  in.defaultReadObject(); NAME_extra = (String) in.readObject(); }`;

function application({ below, pick }) {
  const link = () => pick(LINKS).replace("#", pick(OBJECTS));
  const value = () => pick(Object.keys(RETYPINGS));
  const type = (name, types, more) => ({
    ...{ name, uid: below(8) ? 1 : undefined, members: [], ...more },
    fields: types.map((type, index) => ({ name: `${name}_${index}`, type })),
  });
  const object = (name) => {
    const form = below(6)
      ? { base: pick(["Base", "Plain", undefined]), key: pick(["n", undefined]) }
      : { isRecord: true };
    return type(name, [link(), link(), value(), value()], form);
  };
  const hasExtra = below(4) === 0;
  return {
    constants: ["X", "Y", "Z"],
    classes: {
      Plain: type("Plain", [], { isPlain: true }),
      Base: type("Base", [pick([link, value])()], { base: pick(["Plain", undefined]), hasExtra, readsExtra: hasExtra }),
      ...Object.fromEntries(OBJECTS.map((name) => [name, object(name)])),
    },
    enumMembers: [],
    deleted: ["Gone"],
    rules: { rename: [], drop: [], defaults: {} },
    /** What the rules do to the values: new names of fields and constants, and the values of new fields. */
    expected: { names: {}, constants: {}, defaults: {} },
  };
}

const retype = (field, { pick }) => {
  const linked = /^(?:List|Set)<(\w)>$|^(\w)\[\]$/.exec(field.type)?.slice(1).join("");
  const choices =
    RETYPINGS[field.type] ?? (linked ? [`List<${linked}>`, `Set<${linked}>`, `${linked}[]`] : ["Object", "B"]);
  if (!field.isChanged) Object.assign(field, { type: pick(choices), isChanged: true });
};

/** Each change gets the application, one of the classes A, B and C, and a field of it that no change has touched. */
const CHANGES = {
  nothing: () => {},
  "make a record": (_, type) => Object.assign(type, { isRecord: true, base: undefined, key: undefined }),
  "make all records": ({ classes }) => {
    for (const name of OBJECTS) CHANGES["make a record"](undefined, classes[name]);
  },
  "make a record a class": ({ classes }) => {
    for (const name of OBJECTS) classes[name].isRecord = false;
  },
  "change the superclass": (_, type, __, { pick }) => Object.assign(type, { base: pick(["Base", "Plain", undefined]) }),
  "drop readObject": ({ classes }) => Object.assign(classes.Base, { readsExtra: false }),
  "change the UID": (_, type) => Object.assign(type, { uid: 2 }),
  "mention a missing class": (app, type, _, { pick, below }) => {
    const members = pick([type, type, app.classes.Base, app.classes.Plain, undefined])?.members ?? app.enumMembers;
    members.push(pick(MENTIONS).replace("#", String(members.length + below(1000) * 10)));
  },
  "delete a class": (app, _, __, { pick, below }) => {
    const name = pick(["B", "C", "Kind", "Base", "Plain"]);
    app.deleted.push(name);
    for (const type of Object.values(app.classes)) {
      const uses = ({ type, isChanged }) => !isChanged && new RegExp(`\\b${name}\\b`).test(type);
      if (below(2)) type.fields = type.fields.filter((field) => !uses(field));
      if (below(2) && type.base === name) type.base = undefined;
    }
  },
  "drop a field": (app, type, field, { below }) => {
    type.fields = type.fields.filter((each) => each !== field);
    if (below(2)) app.rules.drop.push(`${type.name}#${field.name}`);
  },
  "make a field transient": (_, __, field) => Object.assign(field, { modifier: "transient", isChanged: true }),
  "rename a field": (app, type, field) => {
    app.rules.rename.push(`${type.name}#${field.name}=new${field.name}`);
    app.expected.names[field.name] = `new${field.name}`;
    Object.assign(field, { name: `new${field.name}`, isChanged: true });
  },
  "add a field": (app, type, _, { pick }) => {
    const [declared, text, value] = pick(DEFAULTS);
    const name = `${type.name}_added${Object.keys(app.rules.defaults).length}`;
    type.fields.push({ name, type: declared, isChanged: true });
    app.rules.defaults[`${type.name}#${name}`] = text;
    app.expected.defaults[name] = value;
  },
  "change a type": (_, __, field, random) => retype(field, random),
  "change a value's type": (_, { fields }, __, random) => retype(fields.at(-1), random),
  "replace the enum by strings": (app) => {
    app.deleted.push("Kind");
    for (const field of Object.values(app.classes).flatMap(({ fields }) => fields))
      if (!field.name.includes("added")) field.type = field.type.replace(/EnumSet/, "Set").replace("Kind", "String");
  },
  "compare by a field": (_, type, __, { pick }) => Object.assign(type, { key: pick(type.fields).name }),
  "compare by a new field": (app, type, field, random) => {
    CHANGES["add a field"](app, type, field, random);
    type.key = type.fields.at(-1).name;
  },
  "reorder the constants": (app) => app.constants.reverse(),
  "rename a constant": (app, _, __, { pick }) => {
    if (!app.constants.includes("Z")) return;
    const name = pick(["W", "X"]);
    app.constants = [...new Set([name, ...app.constants.filter((each) => each !== "Z")])];
    app.rules.rename.push(`Kind#Z=${name}`);
    app.expected.constants.Z = name;
  },
};
const WEIGHTS = {
  "mention a missing class": 5,
  "change a value's type": 5,
  "make a record": 2,
  "rename a constant": 2,
};

function sourceOf({ name, isRecord, isPlain, base, uid, fields, key, members, hasExtra, readsExtra }) {
  const all = OBJECTS.includes(name) ? [{ name: "n", type: "int" }, ...fields] : fields;
  const keyType = all.find((field) => field.name === key)?.type;
  const body = [
    uid && `static final long serialVersionUID = ${uid};`,
    hasExtra && EXTRA,
    readsExtra && READS_EXTRA,
    keyType &&
      `public int hashCode() { return ${/^[a-z]+$/.test(keyType) ? `Objects.hashCode(${key})` : `${key}.hashCode()`}; }
      public boolean equals(Object o) { return o instanceof NAME other && Objects.equals(${key}, other.${key}); }`,
    // A record has no initializers for its instances, and no constructor without parameters.
    ...members.filter((member) => !isRecord || !/^(\{|NAME)/.test(member)),
  ].filter(Boolean);
  const text = isRecord
    ? `public record NAME(${all.map((field) => `${field.type} ${field.name}`)}) implements Serializable { ${body.join(" ")} }`
    : `public class NAME ${base ? `extends ${base}` : ""} ${isPlain ? "" : "implements Serializable"} { public NAME() {}
      ${all.map((field) => `${field.modifier ?? ""} ${field.type} ${field.name};`).join(" ")} ${body.join(" ")} }`;
  return text.replaceAll("NAME", name);
}

function sourcesOf(home, { classes, constants, enumMembers }) {
  const sources = {
    Kind: `public enum Kind { ${constants}; Kind() {} ${enumMembers.join(" ").replaceAll("NAME", "Kind")} }`,
    ...Object.fromEntries(Object.values(classes).map((type) => [type.name, sourceOf(type)])),
  };
  const all = Object.values(sources).some((source) => /Gone|Heir|Client/.test(source))
    ? { ...HELPERS, ...sources }
    : sources;
  return Object.fromEntries(Object.entries(all).map(([name, source]) => [`${home}.${name}`, source]));
}

const ask = (question, classpath, lines, using) =>
  jsonLines(runJava("GraphJudge", [question, `${classpath}/`], { input: `${lines.join("\n")}\n`, using }));

/** What Java makes of each stream: an `error`, or the `values` of its objects. */
export const readGraphs = (classpath, streams, using = undefined) =>
  ask(
    "read",
    classpath,
    streams.map((bytes) => Buffer.from(bytes).toString("base64")),
    using,
  );

/** Compiles `count` upgrades under `folder`. Gives the folder of the new classes, and `graphs` cases for each upgrade. */
export function upgrades(folder, seed, count, graphs) {
  const [numbers] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: 1 });
  const below = (bound) => numbers.next().value % bound;
  const random = { below, pick: (choices) => choices[below(choices.length)] };
  const names = Object.keys(CHANGES).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));
  const [before, after, deleted] = [{}, {}, []];
  const cases = Array.from({ length: count }, (_, index) => {
    const home = `app${index}`;
    const app = application(random);
    Object.assign(before, sourcesOf(home, app));
    const changes = [names[index % names.length], random.pick(names), random.pick(names)].slice(0, 1 + below(3));
    for (const change of changes) {
      const type = app.classes[random.pick(["A", ...OBJECTS])];
      const untouched = type.fields.filter(({ isChanged }) => !isChanged);
      if (untouched.length > 0) CHANGES[change](app, type, random.pick(untouched), random);
    }
    Object.assign(after, sourcesOf(home, app));
    deleted.push(...app.deleted.map((name) => `${home}/${name}.class`));
    const { rename, drop, defaults } = app.rules;
    const rules = {
      rename: rename.map((rule) => `${home}.${rule}`),
      drop: drop.map((rule) => `${home}.${rule}`),
      defaults: Object.fromEntries(Object.entries(defaults).map(([field, text]) => [`${home}.${field}`, text])),
    };
    return Array.from({ length: graphs }, () => ({
      home,
      changes,
      rules,
      expected: app.expected,
      seed: below(1 << 30),
    }));
  }).flat();
  const questions = cases.map(({ home, seed }) => `${home}.A ${seed}`);
  const written = ask("write", compile(join(folder, "before"), before), questions);
  const failure = written.find(({ error }) => error);
  if (failure) throw new Error(failure.error);
  const classpath = compile(join(folder, "after"), after);
  for (const path of deleted) rmSync(join(classpath, path), { force: true });
  const withStream = (each, index) => {
    const { stream, values } = written[index];
    return { ...each, values, bytes: new Uint8Array(Buffer.from(stream, "base64")) };
  };
  return { classpath, cases: cases.map(withStream) };
}

/** A value with each text as `rename` gives it. It is sorted if it or `other` has no order. */
function comparable(value, other, rename) {
  if (value === null || typeof value === "string") return value && rename(value);
  if (Array.isArray(value)) return value.map((each, index) => comparable(each, other?.[index], rename));
  const others = other?.ordered ?? other?.unordered ?? [];
  const sample = others.find((each) => JSON.stringify(each).includes("unordered")) ?? others[0];
  const items = (value.ordered ?? value.unordered).map((each) => JSON.stringify(comparable(each, sample, rename)));
  return value.unordered || other?.unordered ? items.sort() : items;
}

/**
 * The fields that lost or changed their value, among the objects that Java can still reach. A constant that was renamed
 * counts as equal under both names, since the judge prints it as it prints a string.
 */
export function differences(before, after, { names = {}, constants = {}, defaults = {} } = {}) {
  if (typeof after === "string") return ["a nested stream"];
  const rename = (text) => constants[text] ?? text;
  const differ = (a, b) => JSON.stringify(comparable(a, b, rename)) !== JSON.stringify(comparable(b, a, rename));
  return Object.entries(after).flatMap(([id, now]) => {
    const expected = [...Object.entries(before[id]), ...Object.entries(defaults).filter(([name]) => name in now)];
    return expected.flatMap(([name, value]) => {
      const actual = now[names[name] ?? name];
      if (value?.stream && actual?.stream)
        return differences(value.stream, actual.stream, { names, constants, defaults });
      return (actual === undefined || value?.stream ? value !== null : differ(value, actual)) ? name : [];
    });
  });
}
