import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ClassFileDefinitions } from "../../../src/classpath/definitions.js";
import { Migration } from "../../../src/classpath/migrate/migrate.js";
import { Renames } from "../../../src/classpath/migrate/renames.js";
import { asList, deserialize, encode, parse, serialize, typed } from "../../../src/index.js";
import { openClassLoader } from "../../../src/node/class-files.js";
import { ExceptionNode } from "../../../src/protocol/graph/graph.js";
import { compile, readWith, samplesOf } from "../../support/classes.js";
import { scratchFolder } from "../../support/command.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";
import { jdk } from "../../support/jdk.js";

function migrated(bytes, rename, loader = undefined) {
  return new Migration({ rename }, loader && new ClassFileDefinitions(loader)).apply(bytes, {});
}

describe.skipIf(!jdk)("with a JDK", () => {
  const folder = scratchFolder();
  const source = (type, field, constant) => `public class ${type} extends Base {
    interface Face {} enum Level { LOW, ${constant} } static class Hidden implements Serializable {}
    static class Handler implements java.lang.reflect.InvocationHandler, Serializable {
      public Object invoke(Object p, java.lang.reflect.Method m, Object[] a) { return null; } }
    String ${field} = "old.app.User"; ${type} self = this; ${type}[][] grid = { { this } }; Hidden[] hidden = { new Hidden() };
    Level level = Level.${constant}; Object set = EnumSet.allOf(Level.class), type = Hidden[].class;
    Object proxy = java.lang.reflect.Proxy.newProxyInstance(Face.class.getClassLoader(), new Class<?>[] { Face.class }, new Handler());
    public static Object sample() { return new ArrayList<>(List.of(new ${type}())); } }`;
  const base = "class Base implements Serializable { int count = 3; }";

  test("a migrated stream has the very bytes that the new classes write", () => {
    const classpath = compile(join(folder, "classes"), {
      ...{ "old.app.User": source("User", "name", "HIGH"), "old.app.Base": base },
      ...{ "fresh.app.Member": source("Member", "nick", "TOP"), "fresh.app.Base": base },
    });
    const [before, after] = samplesOf(classpath, ["old.app.User", "fresh.app.Member"]);
    const rules = [
      "old.*=fresh.*",
      "old.app.User=fresh.app.Member",
      "old.app.User#name=nick",
      "fresh.app.Member$Level#HIGH=TOP",
    ];
    const { bytes, changes } = migrated(before, rules, openClassLoader(classpath));
    expect(bytes).toEqual(after);
    expect(readWith(classpath, [bytes])[0].error).toBeUndefined();
    expect(changes).toEqual(
      expect.arrayContaining([
        "old.app.User$Hidden is renamed to fresh.app.Member$Hidden.",
        "fresh.app.Member#name is renamed to nick.",
        expect.stringMatching(/^fresh\.app\.Base gets the serialVersionUID -?\d+ in place of -?\d+\.$/),
      ]),
    );
  });
});

test("renaming there and back leaves every stream as it was", () => {
  const renamed = fixtureNames.filter((name) => {
    const there = migrated(fixture(name), ["*=moved.*"]);
    expect(Buffer.compare(migrated(there.bytes, ["moved.*=*"]).bytes, fixture(name)), name).toBe(0);
    return there.changes.length > 0;
  });
  expect(renamed.length).toBeGreaterThan(20);
});

test("a string value that shares a signature or a constant's name keeps its text", () => {
  const stream = parse(fixture("user"));
  const [user] = stream.contents;
  const role = user.descriptor.fields.find(({ name }) => name === "role");
  const shared = [user.descriptorNode.signatures[role.index], user.node("role").name];
  asList(user.node("tags")).push(...shared);
  const before = deserialize(encode(stream));
  const after = deserialize(migrated(encode(stream), ["com.acme.*=x.*", `com.acme.Role#${before.role}=NEW`]).bytes);
  expect(after).toEqual({ ...before, role: "NEW", tags: before.tags });
  expect(after.tags.slice(1)).toEqual(["Lcom/acme/Role;", "ADMIN"]);
});

test("two fields may swap names, and may not get the same", () => {
  const { name, tags } = deserialize(fixture("user"));
  const swapped = migrated(fixture("user"), ["com.acme.User#name=tags", "com.acme.User#tags=name"]);
  expect(deserialize(swapped.bytes)).toMatchObject({ name: tags, tags: name });
  expect(() => migrated(fixture("user"), ["com.acme.User#name=tags"])).toThrow("two fields named tags");
});

test("the most specific rule applies, and a package's rule spares the JDK", () => {
  const renames = new Renames(["a.*=x.*", "a.b.*=y.*", "a.b.C=z.D", "javax.*=jakarta.*", "q.*=r.*"]);
  const names = [
    "a.C",
    "a.b.c.D",
    "a.b.C$1",
    "a.b.Cs",
    "ab.C",
    "[[La.b.C;",
    "[I",
    "javax.mail.Address",
    "javax.naming.Name",
  ];
  expect(names.map((name) => renames.className(name))).toEqual([
    ...["x.C", "y.c.D", "z.D$1", "y.Cs", "ab.C", "[[Lz.D;", "[I", "jakarta.mail.Address", "javax.naming.Name"],
  ]);
  expect(renames.unused).toEqual(["q.*=r.*"]);
});

test("a rule that is malformed, or contradicts another, is refused", () => {
  for (const rule of ["a", "a.*=b", "a=b.*", "a#x=b#y", "a/b=c", "a=", "a=b=c", "a.**=b.**"])
    expect(() => new Renames([rule])).toThrow("old.*=new.*");
  expect(() => new Renames(["a=b", "a=c"])).toThrow("one new name for a");
});

test("the value in which a write was aborted cannot be dropped", () => {
  const stream = parse(fixture("user"));
  const [user] = stream.contents;
  const [thrown] = parse(serialize(typed("java.io.IOException", new Error("failed")))).contents;
  user.slots[user.slots.length - 1] = new ExceptionNode(thrown);
  const migration = new Migration({ drop: ["com.acme.User#tags"] });
  expect(() => migration.apply(encode(stream), {})).toThrow("was aborted");
});
