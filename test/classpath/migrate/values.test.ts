import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import type { Classpath } from "../../../src/classpath/classpath.js";
import { Migration } from "../../../src/classpath/migrate/migrate.js";
import { select } from "../../../src/index.js";
import { readClasspath } from "../../../src/node/read-classpath.js";
import { compile, readWith, samplesOf } from "../../support/classes.js";
import { scratchFolder } from "../../support/command.js";
import { jdk } from "../../support/jdk.js";

const READ = "private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException";
const WRITE = "private void writeObject(ObjectOutputStream out) throws IOException";
const inner = (uid, body) =>
  `static class In implements Serializable { static final long serialVersionUID = ${uid}; ${body} }`;
const [OLD, NEW] = [inner(1, "int n = 5;"), inner(2, 'long n = 5; public String toString() { return "In" + n; }')];
const BYTES = `static byte[] bytes(Object o) { try { var b = new ByteArrayOutputStream();
  try (var out = new ObjectOutputStream(b)) { out.writeObject(o); } return b.toByteArray(); } catch (IOException e) { throw new Error(e); } }
  static Object read(byte[] b) throws Exception { return new ObjectInputStream(new ByteArrayInputStream(b)).readObject(); }`;
const GZIP = `static byte[] gzip(byte[] a) { try { var b = new ByteArrayOutputStream();
  try (var out = new java.util.zip.GZIPOutputStream(b)) { out.write(a); } return b.toByteArray(); } catch (IOException e) { throw new Error(e); } }`;
const made = (type, code) => `${type} v; { try { v = ${code}; } catch (Exception e) { throw new Error(e); } }`;
const BY_A =
  "public int hashCode() { return 1; } public boolean equals(Object o) { return Objects.equals(a, ((In) o).a); }";
const BY_NAME = `static class C implements Serializable, Comparator<Object> { static final long serialVersionUID = 1;
  public int compare(Object a, Object b) { return a.toString().compareTo(b.toString()); } }`;
const ranked = (type) =>
  `record K(${type} a, ${type} b) implements Serializable, Comparable<K> { public int compareTo(K k) { return a.compareTo(k.a); } }`;
const KEY = (fields) => `record K(${fields}) implements Serializable {}`;

/**
 * The body of a class before and after, the rules, and what Java then shows of `shows`, which is `v` by default. A pattern
 * in place of that is a refusal. `$` stands for the name of the class.
 */
const CASES = {
  Wider: ["int v = 7;", "long v;", {}, "7"],
  Boxed: ["boolean v;", "Boolean v;", {}, "false"],
  Unboxed: ["Character v = 'é';", "char v;", {}, "é"],
  Exact: ["float v = 0.1f;", "double v;", {}, "0.10000000149011612"],
  NotANumber: ["Double v = Double.NaN;", "float v;", {}, "NaN"],
  Big: ["long v = Long.MIN_VALUE;", "java.math.BigDecimal v;", {}, "-9223372036854775808"],
  TooLarge: ["long v = 1L << 31;", "int v;", {}, /convert a\.TooLarge#v: int cannot hold 2147483648 inside \[0\]\.v\./],
  Rounded: ["long v = Long.MAX_VALUE;", "double v;", {}, /double cannot hold 9223372036854775807/],
  Signed: ["double v = -0.0;", "long v;", {}, /long cannot hold -0\.0/],
  Null: ["Integer v;", "int v;", {}, /int cannot hold null/],
  Replaced: ["Integer v;", "int v;", { drop: ["$#v"], defaults: { "$#v": 4 } }, "4"],
  Constant: ['String v = "FRIDAY";', "java.time.DayOfWeek v;", {}, "FRIDAY"],
  NoConstant: ['String v = "b";', "enum E { B } E v;", {}, /no constant "b".*\n.*--rename a\.NoConstant\$E#b=NAME/],
  NamedConstant: ['String v = "b";', "enum E { B } E v;", { rename: ["$$E#b=B"] }, "B"],
  GoneEnum: ["enum E { A } Set<E> v = EnumSet.noneOf(E.class);", "Set<String> v;", {}, "true", 'v.add("x")'],
  ToSet: ['List<String> v = List.of("b", "a");', "Set<String> v;", {}, "[b, a]"],
  Twice: ['List<String> v = List.of("a", "a");', "Set<String> v;", {}, /it has "a" twice.* inside \[0\]\.v/],
  NullInTree: ["List<String> v = Arrays.asList((String) null);", "TreeSet<String> v;", {}, /cannot hold null/],
  ToChars: ["List<Character> v = List.of('a');", "char[] v;", {}, "a", "new String(v)"],
  ToBooleans: ["List<Boolean> v = List.of(true, false);", "boolean[] v;", {}, "[true, false]", "Arrays.toString(v)"],
  FromBytes: ["byte[] v = { -1 };", "int[] v;", {}, "[-1]", "Arrays.toString(v)"],
  Shared: [
    "List<Integer> v = new ArrayList<>(List.of(1)), w = v;",
    "List<Long> v; List<Integer> w;",
    {},
    "2",
    "v.get(0) + w.get(0)",
  ],
  StillShared: ["List<Integer> v = new ArrayList<>(), w = v;", "Set<Long> v, w;", {}, "true", "v == w"],
  Inherited: [
    "static class B<T> implements Serializable { static final long serialVersionUID = 1; T id; } static class S extends B<Integer> { static final long serialVersionUID = 1; { id = 3; } } S v = new S();",
    "static class B<T> implements Serializable { static final long serialVersionUID = 1; T id; } static class S extends B<Long> { static final long serialVersionUID = 1; } S v;",
    ...[{}, "3", "(long) v.id"],
  ],
  ByHand: [
    'String v = "1";',
    `Integer v; ${READ} { v = Integer.valueOf((String) in.readFields().get("v", null)); }`,
    {},
    "1",
  ],
  Defaults: [
    "",
    `enum E { A } ${KEY("E e")} List<K> v; String s, t; Date d;`,
    { defaults: { "$#v": [{ e: "A" }], "$#s": "null", "$#t": null, "$#d": new Date(5) } },
    ...["[K[e=A]]4null5", '"" + v + s.length() + t + d.getTime()'],
  ],
  KeptOverDefault: ['String v = "own";', "String v;", { defaults: { "$#v": "other" } }, "own"],
  BadDefault: ["", "int v;", { defaults: { "$#v": "x" } }, /the default for a\.BadDefault#v/],
  BadConstant: ["", "enum E { A } E v;", { defaults: { "$#v": "B" } }, /the default for a\.BadConstant#v/],
  Misspelt: ['String phone = "1";', "int v;", { drop: ["$#phnoe"] }, /names no field/],
  DropsFirstUse: [`${OLD} Object a = new In(), v = List.of(a);`, `${NEW} Object v;`, { drop: ["$#a"] }, "[In5]"],
  DropsLoss: [
    `${inner(1, "long n = 1L << 40;")} In a = new In();`,
    `${inner(1, "int n;")} int v;`,
    { drop: ["$#a"] },
    "0",
  ],
  DropsBeforeData: [
    `String a = "x"; ${WRITE} { out.defaultWriteObject(); out.writeInt(9); }`,
    `transient int v; ${READ} { in.defaultReadObject(); v = in.readInt(); }`,
    ...[{ drop: ["$#a"] }, "9"],
  ],
  OwnLayout: [
    `String a = "x", v = "y"; ${WRITE} { out.writeObject(v); out.writeObject(a); }`,
    `String v; ${READ} { v = (String) in.readObject(); }`,
    ...[{ drop: ["$#a"] }, /layout of its own/],
  ],
  DropMerges: [
    `${KEY("int a, int b")} Set<K> v = Set.of(new K(1, 1), new K(1, 2));`,
    `${KEY("int a")} Set<K> v;`,
    { drop: ["$$K#b"] },
    /twice/,
  ],
  ErasesKey: [
    `${inner(1, `String a, b; In(String s) { a = b = s; } ${BY_A}`)} Set<In> v = Set.of(new In("x"), new In("y"));`,
    ...[`${inner(1, `String a, b; ${BY_A}`)} Set<In> v;`, { drop: ["$$In#a"] }, /twice/],
  ],
  DropsByNewName: ['String a = "x";', "Integer v;", { rename: ["$#a=v"], drop: ["$#v"] }, "null"],
  NoSuchConversion: ["int v;", "String v;", {}, /cannot hold 0 .*\nGive the field its old type again, or replace/],
  HugeNumber: [
    "Number v = java.math.BigInteger.TWO.pow(70);",
    "long v;",
    {},
    /long cannot hold 1180591620717411303424/,
  ],
  LowerBound: ["List<Number> v = List.of(1);", "List<? super Long> v;", {}, "true", "v.get(0) instanceof Integer"],
  Compared: [
    `${BY_NAME} enum E { A, B } Set<E> v = new TreeSet<>(new C()); { v.addAll(Set.of(E.values())); }`,
    ...[`${BY_NAME} enum E { Z, B } Set<E> v;`, { rename: ["$$E#A=Z"] }, "[Z, B]"],
  ],
  Merges: [
    "enum E { A, B } Map<E, E> v = new EnumMap<>(Map.of(E.A, E.A, E.B, E.B));",
    "enum E { A } Map<E, E> v;",
    { rename: ["$$E#B=A"] },
    /would have A twice.* inside \[0\]\.v/,
  ],
  MergesValues: [
    "enum E { A, B } Object v = new TreeMap<>(Map.of(1, E.A, 2, E.B));",
    "enum E { A } Object v;",
    { rename: ["$$E#B=A"] },
    "{1=A, 2=A}",
  ],
  MergesInOwn: [
    `enum E { A, B } ${WRITE} { out.writeObject(E.A); out.writeObject(E.B); }`,
    `enum E { A } transient Object v; ${READ} { var all = new HashSet<>(); for (int i = 0; i < 2; i++) all.add(in.readObject()); v = all; }`,
    ...[{ rename: ["$$E#B=A"] }, /would have A twice/],
  ],
  MergesInFields: [
    `enum E { A, B } ${WRITE} { out.writeObject(E.A); out.writeObject(E.B); }`,
    ...[
      `enum E { A } transient String v; ${READ} { v = "" + in.readObject() + in.readObject(); }`,
      { rename: ["$$E#B=A"] },
      "AA",
    ],
  ],
  Resorted: [
    "enum E { A, B, C } Set<E> v = new TreeSet<>(Set.of(E.values()));",
    "enum E { C, A, B } Set<E> v;",
    {},
    "[C, A, B]",
  ],
  Nested: [
    `${OLD} ${BYTES} byte[] v = bytes(bytes(new In()));`,
    `${NEW} ${BYTES} byte[] v;`,
    {},
    "In5",
    "read((byte[]) read(v))",
  ],
  Encoded: [
    `${OLD} ${BYTES} ${GZIP} String v = Base64.getEncoder().encodeToString(gzip(bytes(new In())));`,
    `${NEW} ${BYTES} String v;`,
    ...[
      {},
      "In5",
      "read(new java.util.zip.GZIPInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(v))).readAllBytes())",
    ],
  ],
  WithLength: [
    `${OLD} ${BYTES} byte[] v = bytes(new In()); int n = v.length;`,
    `${NEW} byte[] v; int n;`,
    {},
    /may be the stream's length/,
  ],
  Marshalled: [
    `${OLD} ${made("Object", "new java.rmi.MarshalledObject<>(new In())")}`,
    `${NEW} Object v;`,
    ...[
      {},
      "true",
      "v.equals(new java.rmi.MarshalledObject<>(new In())) && v.hashCode() == new java.rmi.MarshalledObject<>(new In()).hashCode()",
    ],
  ],
  MarshalledWider: [
    `${OLD} ${made("java.rmi.MarshalledObject<?>", "new java.rmi.MarshalledObject<>(new In())")}`,
    `${inner(1, 'Long n; public String toString() { return "In" + n; }')} java.rmi.MarshalledObject<?> v;`,
    ...[{}, "In5", "v.get()"],
  ],
  Sealed: [
    `${OLD} ${made("Object", 'new java.security.SignedObject(new In(), java.security.KeyPairGenerator.getInstance("EC").generateKeyPair().getPrivate(), java.security.Signature.getInstance("SHA256withECDSA"))')}`,
    ...[`${NEW} Object v;`, {}, /signature would no longer match/],
  ],
  Copied: ['String a = "555-1234", v = "Call " + a;', "String v;", { drop: ["$#a"] }, "Call 555-1234"],
  CopiedToChars: [
    'String a = "555-1234"; Object v = new StringBuilder(a);',
    "Object v;",
    { drop: ["$#a"] },
    "555-1234",
  ],
  CopiedFromChars: ['String v = "secret"; char[] a = v.toCharArray();', "String v;", { drop: ["$#a"] }, "secret"],
  OnlyByHand: [
    `${WRITE} { out.writeUTF("x"); }`,
    `transient String v; ${READ} { v = in.readUTF(); }`,
    { drop: ["$#v"] },
    "x",
  ],
  AfterLength: [
    `${OLD} ${BYTES} byte[] v = java.nio.ByteBuffer.allocate(200).putInt(7).put(bytes(new In())).array();`,
    ...[`${NEW} byte[] v;`, { drop: ["$$In#n"] }, "200", "v.length"],
  ],
  InBlockData: [`${OLD} ${BYTES} ${WRITE} { out.write(bytes(new In())); }`, `${NEW} int v;`, { drop: ["$$In#n"] }, "0"],
  ShortStream: [`${BYTES} byte[] v = bytes("x");`, `${BYTES} byte[] v;`, {}, "x", "read(v)"],
  TakesOver: ['String v = "old", a = "new";', "String v;", { drop: ["$#v"], rename: ["$#a=v"] }, "new"],
  TakenOver: ['String v = "new";', "String v;", { drop: ["$#v"], rename: ["$#a=v"] }, "new"],
  Numbered: ['String v = "x", line1;', "String v;", { drop: ["$#line2"] }, "x"],
  NullElement: ["Integer[][] v = { {}, { 1, 2, null } };", "int[][] v;", {}, /hold null inside \[0\]\.v\[1\]\[2\]\./],
  EqualByCode: [
    'List<Object> v = List.of(java.net.URI.create("HTTP://a"), java.net.URI.create("http://a"));',
    ...["Set<Object> v;", {}, "1", "v.size()"],
  ],
  Caseless: [
    'Set<String> v = new TreeSet<>(String.CASE_INSENSITIVE_ORDER); { v.add("A"); }',
    ...["enum E { A } Set<E> v;", {}, /its comparator takes only strings/],
  ],
  MergesEnums: [
    "enum E { A } enum F { A } Object v = new HashSet<>(Set.of(E.A, F.A));",
    "enum E { A } Object v;",
    { rename: ["$$F=a.MergesEnums$E"] },
    /would have A twice/,
  ],
  Range: [
    "enum E { A, B, C } Object v = new TreeMap<>(Map.of(E.A, 1, E.C, 3)).headMap(E.B);",
    ...["enum E { C, B, A } Object v;", {}, /would show other entries inside \[0\]\.v/],
  ],
  SkipListRange: [
    "enum E { A, B, C } Object v = new java.util.concurrent.ConcurrentSkipListMap<>(Map.of(E.A, 1, E.C, 3)).tailMap(E.B);",
    ...["enum E { C, B, A } Object v;", {}, /would show other entries/],
  ],
  Descending: [
    "enum E { A, B, C } Object v = new TreeMap<>(Map.of(E.A, 1, E.C, 3)).descendingMap();",
    ...["enum E { C, B, A } Object v;", {}, "{A=1, C=3}"],
  ],
  NaturalOrder: [
    "enum E { A, B, C } Set<E> v = new TreeSet<>(Comparator.naturalOrder()); { v.addAll(Set.of(E.values())); }",
    ...["enum E { C, A, B } Set<E> v;", {}, "true", "v.containsAll(Set.of(E.values()))"],
  ],
  ConversionMerges: [
    `${inner(1, `Number a; In(Number n) { a = n; } ${BY_A}`)} Object v = new HashSet<>(Set.of(new In(1), new In(1L)));`,
    ...[`${inner(1, `Long a; ${BY_A}`)} Object v;`, {}, /would have a .*In twice/],
  ],
  ConversionReorders: [
    `${ranked("String")} Set<K> v = new TreeSet<>(Set.of(new K("A", null), new K("B", null)));`,
    ...[`enum E { B, A } ${ranked("E")} Set<K> v;`, {}, "false", "v.containsAll(List.copyOf(v))"],
  ],
  RenameKeepsOrder: [
    `enum E { A, B, C } ${ranked("E")} Set<K> v = new TreeSet<>(Set.of(new K(E.A, E.C), new K(E.B, E.C)));`,
    ...[`enum E { A, B } ${ranked("E")} Set<K> v;`, { rename: ["$$E#C=A"] }, "true", "v.containsAll(List.copyOf(v))"],
  ],
  Fraction: ["double v = 0.5;", "java.math.BigDecimal v;", {}, /expected a whole number for a BigDecimal, found 0\.5/],
  Left: ['String a = "secret";', "int v;", {}, "0"],
};

describe.skipIf(!jdk)("migrate", () => {
  const folder = scratchFolder();
  const after = join(folder, "after");
  const names = Object.keys(CASES);
  const results = {};
  let classes: Classpath;

  beforeAll(() => {
    const sourceOf = (
      name,
      version,
    ) => `public class ${name} implements Serializable { static final long serialVersionUID = 1;
      public static Object sample() { return List.of(new ${name}()); } ${CASES[name][version]}
      public String toString() { try { return "" + (${version ? (CASES[name][4] ?? "v") : 0}); } catch (Exception e) { return "" + e; } } }`;
    const sources = (version) => Object.fromEntries(names.map((name) => [`a.${name}`, sourceOf(name, version)]));
    const streams = samplesOf(compile(join(folder, "before"), sources(0)), Object.keys(sources(0)));
    classes = readClasspath(compile(after, sources(1)));
    for (const [index, name] of names.entries()) {
      const rules = JSON.parse(JSON.stringify(CASES[name][2]).replaceAll('"$', `"a.${name}`));
      const result = { stored: streams[index], warnings: [] };
      results[name] = result;
      try {
        result.bytes = classes.migrate(result.stored, {
          ...rules,
          onWarning: (warning) => result.warnings.push(warning),
        });
      } catch (error) {
        result.refusal = error.message;
      }
    }
    const written = Object.values(results).filter(({ bytes }) => bytes);
    for (const [index, { text, error }] of readWith(
      after,
      written.map(({ bytes }) => bytes),
    ).entries())
      written[index].text = text ?? error;
  });

  test.each(names)("%s", (name) => {
    const expected = CASES[name][3];
    const { text, refusal } = results[name];
    if (expected instanceof RegExp) expect(refusal).toMatch(expected);
    else expect(text ?? refusal).toBe(`[${expected}]`);
  });

  test("changes nothing the second time", () => {
    for (const { bytes } of Object.values(results)) if (bytes) expect(classes.migrate(bytes)).toEqual(bytes);
  });

  test("says what stays in the bytes, and how to take it out", () => {
    const said = (name) => results[name].warnings.map(({ message }) => message).join("\n");
    expect(said("Left")).toContain("stays in the bytes. --drop a.Left#a takes it out");
    expect(Buffer.from(classes.migrate(results.Left.stored, { drop: ["a.Left#a"] })).includes("secret")).toBe(false);
    expect(said("Copied")).toContain("a.Copied#a is taken out, but its value is also elsewhere");
    expect(said("DropsFirstUse")).toContain("also elsewhere");
    expect(said("DropsBeforeData")).toContain("wrote custom data, which stays");
    expect(said("OnlyByHand")).toContain("a.OnlyByHand wrote custom data, which stays");
    for (const name of ["CopiedToChars", "CopiedFromChars"]) expect(said(name)).toContain("also elsewhere");
    for (const name of ["AfterLength", "InBlockData"]) expect(said(name)).toContain("neither checked nor changed");
    expect(said("ConversionReorders")).toContain("a sorted collection, which may want it in another place");
    expect(said("RenameKeepsOrder")).toBe("");
    expect(said("ShortStream")).toBe("");
    expect(said("EqualByCode")).toContain("java.net.URI has its own equals, by which a new set may drop an element");
    expect(said("TakenOver")).toContain("a.TakenOver#v stays in the bytes");
    expect(said("Compared")).toContain("whose comparator may want it in another place");
    expect(said("Shared")).toContain("now have a copy");
    expect(said("StillShared")).toBe("");
  });

  test("without the classes, says where it takes a layout on trust, and still refuses to merge keys", () => {
    const apply = (name, rules) => new Migration(rules).apply(results[name].stored, {});
    expect(apply("OwnLayout", { drop: ["a.OwnLayout#a"] }).findings).toMatchObject([
      { verdict: "unsure", cause: "custom-data" },
    ]);
    expect(() => apply("Merges", { rename: ["a.Merges$E#B=A"] })).toThrow("would have A twice");
    expect(() => apply("DropMerges", { drop: ["a.DropMerges$K#b"] })).toThrow("Give --classpath");
  });

  test("check finds what fails in a nested stream, at the value that holds it", () => {
    for (const name of ["Nested", "Encoded", "Marshalled"]) {
      const { stored, bytes } = results[name];
      const { verdict, causes } = classes.check(stored);
      const { message, example } = causes.find(({ cause }) => cause === "serial-version-uid");
      expect([verdict, classes.check(bytes).verdict]).toEqual(["unsure", "reads"]);
      expect(message).toMatch(/^In a nested stream that Java cannot read, a\.\w+\$In is stored with/);
      expect([example.path, [...select(stored, example.path)].length]).toEqual([expect.stringMatching(/^\[0\]\.v/), 1]);
    }
  });
});
