import { join } from "node:path";
import { expect, test } from "vitest";
import { deserialize, edit, serialize, typed } from "../../../src/index.js";
import { readClasspath } from "../../../src/node/index.js";
import { ada, User } from "../../support/definitions.js";
import { classWith } from "../../support/edits.js";
import { jdk } from "../../support/jdk.js";
import { judge } from "../../support/judge.js";
import { root } from "../../support/tools.js";

const STRING = "java.lang.String";

/** A list of an instance of a class and one of its subclass, as the version with these fields writes it. */
function version(fields, first = {}) {
  const Base = classWith("t.Base", fields);
  const Sub = classWith("t.Sub", { own: "int" }, { extends: Base });
  const values = { a: 0, m: "m", z: null, n: 0n };
  const bytes = serialize([typed(Base, { ...values, ...first }), typed(Sub, { ...values, own: 5 })]);
  return { bytes, classes: [Base, Sub] };
}

test.each([
  [{ m: STRING }, { m: STRING, a: "int", z: STRING, n: "long" }, { a: 7, z: "new", n: 8n }],
  [{}, { a: "int" }, { a: 7 }],
])("a stream with the fields %o gets those that are set, as if the new class had written it", (old, now, set) => {
  const { bytes, classes } = version(now, set);
  expect(edit(version(old).bytes, ([first]) => Object.assign(first, set), { classes })).toEqual(bytes);
});

test("a field that is not set is not added, and a new object can bring one", () => {
  const [{ bytes }, { classes }] = [version({ m: STRING }), version({ m: STRING, z: STRING })];
  const changed = (change) => deserialize(edit(bytes, change, { classes }));
  expect(changed(([first]) => Object.assign(first, { m: "x" }))[0]).toEqual({ m: "x" });
  expect(changed((list) => list.push({ m: "x", z: "y" })).map(({ z }) => z)).toEqual([null, null, "y"]);
});

test("a field of a superclass that the stream lacks is refused, with advice that works", () => {
  const New = classWith("t.A", { own: "int" }, { extends: classWith("t.Base", { a: "int" }) });
  const bytes = serialize([typed(classWith("t.A", { own: "int" }), { own: 1 })]);
  expect(() => edit(bytes, ([it]) => it.a++, { classes: [New] })).toThrow("t.A does not extend");
  const advised = edit(bytes, (list) => list.fill(typed(New, { ...list[0], a: 2 })), { classes: [New] });
  expect(deserialize(advised)).toEqual([{ a: 2, own: 1 }]);
});

test.skipIf(!jdk)("Java reads the field", () => {
  const { name: _, ...fields } = User.spec.fields;
  const old = serialize(typed(classWith(User.name, fields, { serialVersionUID: User.serialVersionUID }), ada()));
  const added = edit(old, (user) => Object.assign(user, { name: "Ada" }), { classes: [User] });
  const [before, after, expected] = judge([old, added, serialize(typed(User, { ...ada(), name: "Ada" }))]);
  expect(after.value).toEqual(expected.value);
  expect(before.value).not.toEqual(expected.value);
});

test("the definition may come from a jar", () => {
  const InJar = readClasspath(join(root, "fixtures/app-2.jar")).get(User.name);
  const old = serialize(typed(classWith(User.name, { id: "long" }, { serialVersionUID: 2n }), { id: 7 }));
  const given = { verified: true, role: "USER", tags: ["a"] };
  const options = { classes: [InJar], onWarning: ({ message }) => expect.fail(message) };
  expect(deserialize(edit(old, (user) => Object.assign(user, given), options))).toEqual({ id: 7n, ...given });
});
