import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { beforeAll, describe, expect, test } from "vitest";
import { parseClassFile } from "../../../src/classpath/class-file/class-file.js";
import { parseGenericType } from "../../../src/classpath/class-file/generic-type.js";
import { readClass } from "../../../src/classpath/class-file/read-class.js";
import type { ClassLoader } from "../../../src/classpath/class-loader.js";
import { whyUnwritable } from "../../../src/classpath/writability.js";
import { IOException } from "../../../src/index.js";
import { openClassLoader } from "../../../src/node/class-files.js";
import { APP, compile, describeJars, descriptionOf, readFiles, writeFiles } from "../../support/classes.js";
import { scratchFolder } from "../../support/command.js";
import { allJdks, jdk } from "../../support/jdk.js";

const UID = "serialVersionUID";
const LISTED = "private static final ObjectStreamField[] serialPersistentFields";
const WRITE = "private void writeObject(ObjectOutputStream out) throws IOException";

/** The bodies of classes whose serial form the class file shows. */
const PLAIN = {
  IntUid: `static final int ${UID} = -7;`,
  CharUid: `static final char ${UID} = 'x';`,
  BoxedUid: `static final Long ${UID} = 7L;`,
  VariableUid: `static long ${UID} = 7L;`,
  InstanceUid: `final long ${UID} = 7L;`,
  AssignedUid: `static final long ${UID}; static { System.nanoTime(); ${UID} = 1L << 40; }`,
  HashedUid: `static final long ${UID} = "vé".hashCode();`,
  NameUid: `static final long ${UID} = NameUid.class.getName().hashCode();`,
  Members: `private transient int a; protected transient volatile int b; private static int c; static String d = "" + c;
    public synchronized native void z(); private void y() {} static void x(int... i) {} Runnable r = () -> {};
    protected Members(String s) { assert s != null; } private Members() {} int é, Z; strictfp void w() {}`,
  Nested: `protected static class A implements Serializable {} private class B implements Cloneable, Serializable {}
    interface C extends Serializable {} interface D extends Serializable { void d(); } Object e = new ArrayList<String>() {};
    sealed interface F extends Serializable {} record G(int b, String a) implements F {}
    record H(long x) implements Externalizable { static final long ${UID} = 5;
      public void writeExternal(ObjectOutput o) {} public void readExternal(ObjectInput i) {} }
    enum I { Z { }, A, M(1); I() {} I(int i) {} static final I ALIAS = A; } class J extends java.awt.Point {}`,
  Listed: `int a; transient String b; ${LISTED} = { new ObjectStreamField("b", String.class, true),
    new ObjectStreamField("gone", long.class), new ObjectStreamField("array", int[][].class) };`,
  ListedNone: `int a; ${LISTED} = {};`,
  ListedNull: `int a; ${LISTED} = null;`,
  ListedInPublic: `int a; ${LISTED.replace("private", "public")} = {};`,
  Switches: `static final long ${UID}; static int n; static { switch (n) { case 1: case 2: case 3: n += 300; }
    switch (n) { case 1: n++; case 1000: n--; } for (int i = 0; i < 9; i += 200) n++; ${UID} = 3; }`,
  Default: `${WRITE} { synchronized (this) { out.defaultWriteObject(); } }`,
  PutsFields: `int a; ${WRITE} { out.putFields().put("a", 1); out.writeFields(); }`,
  PublicHook: "public void writeObject(ObjectOutputStream out) throws IOException { out.writeInt(1); }",
  KeepsItself: "Object writeReplace() { return this; }",
};

/** Classes of which only running the code would tell, and what is said of each. */
const COMPUTED = {
  Called: [`static final long ${UID} = Long.parseLong("1");`, "it computes its serialVersionUID"],
  Added: [`static final long ${UID} = "a".hashCode() + 1L;`, "it computes its serialVersionUID"],
  Chosen: [`static final long ${UID} = System.nanoTime() > 0 ? 1L : 2L;`, "it computes its serialVersionUID"],
  Branched: [
    `static final long ${UID}; static { if (System.nanoTime() > 0) ${UID} = 1; else ${UID} = 2; }`,
    "it computes its serialVersionUID",
  ],
  Borrowed: [`${LISTED} = ObjectStreamClass.NO_FIELDS.clone();`, "it computes its serialPersistentFields"],
  Changed: [
    `${LISTED} = { new ObjectStreamField("a", int.class) };
      static { serialPersistentFields[0] = new ObjectStreamField("b", int.class); }`,
    "it computes its serialPersistentFields",
  ],
  Extra: [`${WRITE} { out.defaultWriteObject(); out.writeInt(1); }`, "writes data of its own"],
  HandsOn: [`${WRITE} { out.defaultWriteObject(); more(out); } void more(Object o) {}`, "writes data of its own"],
  Silent: [`int a; ${WRITE} {}`, "writes data of its own"],
  Replaced: ['Object writeReplace() { return ""; }', "its writeReplace puts another object in its place"],
};

describe.skipIf(!jdk)("a class compiled by the newest JDK", () => {
  const folder = scratchFolder();
  const newest = allJdks().findLast(({ version }) => version <= 25);
  const jar = join(folder, "a.jar");
  let loader: ClassLoader;

  beforeAll(() => {
    const bodies = [...Object.entries(PLAIN), ...Object.entries(COMPUTED).map(([name, [body]]) => [name, body])];
    const sources = bodies.map(([name, body]) => [`a.${name}`, `class ${name} implements Serializable { ${body} }`]);
    const classes = compile(join(folder, "classes"), Object.fromEntries(sources), newest);
    writeFiles(folder, { "a.jar": zipSync(readFiles(classes)) });
    loader = openClassLoader(jar);
  });

  test("has the serialVersionUID, fields and constants that the JDK gives it", () => {
    const expected = describeJars(jar, [jar], newest).filter(({ name }) => !(name.slice(2) in COMPUTED));
    expect(expected.map(({ name }) => descriptionOf(loader.load(name)))).toEqual(expected);
    expect(expected.length).toBeGreaterThan(Object.keys(PLAIN).length);
  });

  test.each(Object.keys(PLAIN))("%s can be written", (name) => {
    expect(whyUnwritable(loader.load(`a.${name}`))).toBeUndefined();
  });

  test.each(Object.entries(COMPUTED))("%s is not guessed at", (name, [, reason]) => {
    expect(whyUnwritable(loader.load(`a.${name}`))).toContain(reason);
  });

  test("has the constants that its enum's code names, whatever an obfuscator calls their fields", () => {
    const bytes = readFileSync(join(folder, "classes/a/Nested$I.class"));
    // The first field that is public, static, final and an enum constant gets its own signature as its name.
    const field = bytes.indexOf(Buffer.of(0x40, 0x19, 0));
    bytes.copyWithin(field + 2, field + 4, field + 6);
    expect(parseClassFile(bytes).fields[0].name).toBe("La/Nested$I;");
    expect(readClass(bytes, "I.class").constants).toEqual(["Z", "A", "M"]);
  });
});

describe("a damaged class file", () => {
  const user = APP["com/acme/User.class"];

  test("is an error that names it, wherever it is cut", () => {
    for (let length = 0; length < user.length; length += 7) {
      const read = () => readClass(user.subarray(0, length), "app.jar!/com/acme/User.class");
      expect(read).toThrow(IOException);
      expect(read).toThrow(/^cannot read app\.jar!\/com\/acme\/User\.class: /);
    }
  });

  test("is told from one for a newer Java, which is read", () => {
    const { code, uid } = readClass(user.with(7, 70), "User.class");
    expect([code.release, uid()]).toEqual([26, 1n]);
  });
});

test("a generic signature that is malformed, or nested without end, is passed over", () => {
  expect(parseGenericType("La/Outer<TT;>.Inner<[[I+La/B;*>;")).toMatchObject({
    name: "a.Outer$Inner",
    args: [{ name: "int", dimensions: 2 }, { name: "a.B" }, { name: "java.lang.Object" }],
  });
  for (const text of ["", "La/B", "La/B<", "La/B<TT>;", "La<".repeat(20_000)])
    expect(parseGenericType(text)).toBeUndefined();
});
