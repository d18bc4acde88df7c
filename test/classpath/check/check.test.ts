import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { checkStream } from "../../../src/classpath/check/check.js";
import { examplePaths } from "../../../src/classpath/check/check-blob.js";
import { worstOf } from "../../../src/classpath/check/findings.js";
import { deserialize, parse } from "../../../src/index.js";
import { openClassLoader } from "../../../src/node/class-files.js";
import { placesAt } from "../../../src/values/model/places.js";
import { parsePath } from "../../../src/values/path.js";
import { APP_JAR, compile, readWith, samplesOf } from "../../support/classes.js";
import { scratchFolder } from "../../support/command.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";
import { jdk } from "../../support/jdk.js";

const READ = "private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException";
const WRITE = "private void writeObject(ObjectOutputStream out) throws IOException";
const GONE = "static class Gone implements Serializable {}";
const WRITES_GONE = `${GONE} ${WRITE} { out.defaultWriteObject(); out.writeInt(1); out.writeObject(new Gone()); }`;
const nested = (name, body) =>
  `static class ${name} implements Serializable { static final long serialVersionUID = 1; ${body} }`;
const PROXY = `Object o = java.lang.reflect.Proxy.newProxyInstance(Face.class.getClassLoader(), new Class<?>[] { Face.class }, new Handler());`;
const HANDLER = `static class Handler implements java.lang.reflect.InvocationHandler, Serializable {
  public Object invoke(Object p, java.lang.reflect.Method m, Object[] a) { return null; } }`;

/** The body of a class before and after, our verdict, whether Java reads it, a part of a message, and its path. */
const CASES = {
  MissingInDroppedField: [
    `${GONE} Object o = List.of(new Gone());`,
    "",
    "reads",
    true,
    "only in data that Java drops",
    "o[0]",
  ],
  MissingInStandIn: [
    `${GONE} ${nested("Holder", "List<?> list = List.of(new Gone());")} Object o = new Holder();`,
    nested("Holder", "List<?> list;"),
    ...["fails", jdk?.version > 17 ? expect.any(Boolean) : false, "Java 17 fails", "o.list[0]"],
  ],
  MissingAlsoInKeptField: [
    `${GONE} Object a = List.of(new Gone()), b = a;`,
    "Object b;",
    "fails",
    false,
    "not on the classpath.",
    "a[0]",
  ],
  MissingInSkippedData: [
    WRITES_GONE,
    "",
    "reads",
    true,
    "only in data that Java drops",
    '["@data"]["a.MissingInSkippedData"][1]',
  ],
  MissingInUnreadData: [
    WRITES_GONE,
    `${READ} { in.defaultReadObject(); in.readInt(); }`,
    "unsure",
    true,
    "own readObject",
  ],
  MissingAndCaught: [
    WRITES_GONE,
    `${READ} { in.defaultReadObject(); in.readInt(); try { in.readObject(); } catch (ClassNotFoundException e) {} }`,
    ...["unsure", false, "own code may do without it"],
  ],
  ReadsFieldsByHand: [
    "Object o = 1L;",
    `String o; ${READ} { o = "" + in.readFields().get("o", null); }`,
    "unsure",
    true,
    "own readObject",
  ],
  Validates: [
    "int n = -1;",
    `int n; ${READ} { in.defaultReadObject(); if (n < 0) throw new IOException(); }`,
    "unsure",
    false,
    "own readObject",
  ],
  LostItsLayout: [`long n = 1; ${WRITE} { out.writeByte(1); }`, "long n;", "fails", false, "layout of its own"],
  Resolves: [
    `${nested("Form", 'Object readResolve() { return "text"; }')} Object o = new Form();`,
    `${nested("Form", 'Object readResolve() { return "text"; }')} String o;`,
    ...["unsure", true, "may not hold the stored", "o"],
  ],
  ConstantInMap: [
    'enum E { A, B } Object o = new TreeMap<>(Map.of("a.b", List.of(E.A, E.B)));',
    "enum E { A } Object o;",
    ...["fails", false, "#B is no longer a constant", 'o["a.b"][1]'],
  ],
  UnusedConstant: ["enum E { A, B } E e = E.A; int n;", "enum E { A } E e;", "reads", true, "#n is gone"],
  Narrowed: ['Object[] o = { "x" };', "String[] o;", "fails", false, "cannot hold the stored java.lang.Object[]", "o"],
  Comparing: [
    `static class C implements Serializable, Comparator<Object> { static final long serialVersionUID = 1;
      public int compare(Object a, Object b) { return 0; } } Object o = new TreeMap<>(new C());`,
    `${nested("C", "")} Object o;`,
    ...["fails", false, "java.util.TreeMap#comparator is of type java.util.Comparator", "o"],
  ],
  Proxied: [`interface Face {} ${HANDLER} ${PROXY}`, `interface Face {} ${HANDLER} Face o;`, "reads", true, "is now"],
  ProxyLost: [
    `interface Face {} ${HANDLER} ${PROXY}`,
    `${HANDLER} Object o;`,
    "fails",
    false,
    "$Face is not on the classpath",
    "o",
  ],
  Lambda: ["Runnable r = (Runnable & Serializable) () -> {};", "Runnable r;", "unsure", false, "is a lambda", "r"],
  Unshared: [
    'String a = "x", b = a;',
    `String a, b; private static final ObjectStreamField[] serialPersistentFields =
      { new ObjectStreamField("a", String.class), new ObjectStreamField("b", String.class, true) };`,
    ...["unsure", false, "#b is unshared"],
  ],
  ComparingSet: [
    `static class C implements Serializable, Comparator<Object> { static final long serialVersionUID = 1;
      public int compare(Object a, Object b) { return 0; } } Object o = new TreeSet<>(new C());`,
    ...[`${nested("C", "")} Object o;`, "fails", false, "needs a java.util.Comparator", "o"],
  ],
  Suppressed: [
    "static class X extends Exception { static final long serialVersionUID = 1; } Exception o = new Exception(); { o.addSuppressed(new X()); }",
    ...[`${nested("X", "")} Exception o;`, "fails", false, "needs a java.lang.Throwable"],
  ],
  Annotated: [
    "@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface F {} @F class X {} Object o = X.class.getAnnotation(F.class);",
    ...["interface F {} Object o;", "fails", false, "no longer an annotation"],
  ],
  Sealed: [
    `interface Face {} ${HANDLER} ${PROXY}`,
    `sealed interface Face {} final class X implements Face {} ${HANDLER} Object o;`,
    "fails",
    false,
    "is sealed",
  ],
  BecameSet: [
    `${nested("X", "")} Object o = new X();`,
    "static class X extends HashSet<X> { static final long serialVersionUID = 1; } Object o;",
    "unsure",
    true,
    "does not construct it",
  ],
  HashesNull: [
    `${nested("K", "K up;")} Object o = Set.of(new K(), new K(), new K());`,
    ...[
      `${nested("K", "K up; int n; public int hashCode() { return up.n; }")} Object o;`,
      "unsure",
      false,
      "reads up, which is null",
    ],
  ],
  HashesWithLogger: [
    `${nested("K", "")} Object o = new HashSet<>(Set.of(new K()));`,
    ...[
      `${nested("K", "public int hashCode() { new Logger(); return 1; }")} Object o;`,
      "unsure",
      false,
      "runs code that needs it",
    ],
  ],
  LostOwnOrder: [
    `Object a = "a"; Integer b = 1; ${WRITE} { out.writeObject(b); out.writeObject(a); }`,
    "Object a; Integer b;",
    ...["fails", false, "no longer has its writeObject"],
  ],
  ConstructsLogger: [
    `${nested("X", "")} Object o = new X();`,
    "static class B { B() { set(); } void set() {} } static class X extends B implements Serializable { static final long serialVersionUID = 1; void set() { new Logger(); } } Object o;",
    ...["fails", false, "runs code that needs it"],
  ],
  NeedsLogger: [
    "",
    "static Logger log;",
    "fails",
    false,
    "a.Logger is not on the classpath, and a.NeedsLogger has a member",
  ],
};

describe.skipIf(!jdk)("a change between two versions of a class", () => {
  const folder = scratchFolder();
  const after = join(folder, "after");
  const names = Object.keys(CASES);
  const cases = {};

  beforeAll(() => {
    const sources = (version) =>
      Object.fromEntries(
        names.map((name) => [
          `a.${name}`,
          `public class ${name} implements Serializable { static final long serialVersionUID = 1;
            public static Object sample() { return new ${name}(); } ${CASES[name][version]} }`,
        ]),
      );
    const before = compile(join(folder, "before"), sources(0));
    const streams = samplesOf(before, Object.keys(sources(0)));
    rmSync(join(compile(after, { ...sources(1), "a.Logger": "class Logger {}" }), "a/Logger.class"));
    for (const [index, { error }] of readWith(after, streams).entries())
      cases[names[index]] = { bytes: streams[index], error };
  });

  test.each(names)("%s", (name) => {
    const [, , verdict, javaReads, text, path] = CASES[name];
    const { bytes, error } = cases[name];
    const loader = openClassLoader(after);
    const findings = checkStream(parse(bytes), loader);
    const { message } = findings.find((each) => each.message.includes(text)) ?? {};
    expect([worstOf(findings), !error, message]).toEqual([verdict, javaReads, expect.any(String)]);
    const found = examplePaths(bytes, loader, {}).get(message);
    if (path) expect(found).toBe(path);
    expect([...placesAt(deserialize(bytes), parsePath(found))]).toHaveLength(1);
  });
});

test("streams of the JDK's classes and of unchanged ones have no findings", () => {
  const loader = openClassLoader(APP_JAR);
  const ordinary = fixtureNames.filter(
    (name) => !/Shapes|Samples|Fixtures/.test(Buffer.from(fixture(name)).toString("latin1")),
  );
  const findings = ordinary.flatMap((name) =>
    checkStream(parse(fixture(name)), loader).map(({ message }) => [name, message]),
  );
  expect(findings).toEqual([]);
  expect(ordinary).toEqual(expect.arrayContaining(["session", "EnumSet", "TreeMap-caseless", "Inet4Address"]));
});

test("a write that was aborted fails", () => {
  const causes = checkStream(parse(fixture("aborted")), openClassLoader(APP_JAR)).map(({ cause }) => cause);
  expect(causes).toContain("aborted-write");
});
