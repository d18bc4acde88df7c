import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { defineClass, deserialize, edit, serialize, typed } from "../../src/index.js";
import { spring } from "../../src/libraries/index.js";
import { javaser } from "../support/command.js";
import { jsonLines } from "../support/expected.js";
import { jdk, runJava } from "../support/jdk.js";
import { rounds } from "../support/tools.js";

const options = { classes: spring };

describe.skipIf(!jdk)("the roles of a Spring Security user", () => {
  const java = (action, lines) => jsonLines(runJava("Logins", [action], { input: lines.join("\n") }));
  const logins = (roles) =>
    java(
      "write",
      roles.map((each) => each.join(" ")),
    ).map((text) => Buffer.from(text, "base64"));
  const rolesInJava = (streams) =>
    java(
      "read",
      streams.map((bytes) => Buffer.from(bytes).toString("base64")),
    );
  const allFound = (roles) => roles.toSorted().map((role) => [role, true]);
  const fieldOf = (authority) => ("role" in authority ? "role" : "authority");
  const rename = (authority, role) => Object.assign(authority, { [fieldOf(authority)]: role });

  /** Each takes a login, the index of a role and a new one. It makes a change, and gives the roles that should be left. */
  const CHANGES = {
    "in place": ({ principal }, at, role, roles) =>
      rename([...principal.authorities][at], role) && roles.with(at, role),
    "through the token's list": (login, at, role, roles) => rename(login.authorities[at], role) && roles.with(at, role),
    "by a changed copy": ({ principal }, at, role, roles) => {
      const old = [...principal.authorities][at];
      principal.authorities.delete(old);
      principal.authorities.add(rename({ ...old }, role));
      return roles.with(at, role);
    },
    "by adding one": ({ principal }, at, role, roles) =>
      principal.authorities.add(rename({ ...[...principal.authorities][at] }, role)) && [...roles, role],
  };

  test.each(Object.keys(CHANGES))("stay in Java's order when they are changed %s", (name) => {
    const text = fc.string({ unit: fc.constantFrom(..."ABab_1é\uffee😀"), minLength: 1, maxLength: 3 });
    const role = fc.tuple(fc.constantFrom("ROLE_", "ROLE_", "OAUTH", ""), text).map((parts) => parts.join(""));
    const cases = fc
      .sample(fc.tuple(fc.uniqueArray(role, { minLength: 3, maxLength: 8 }), fc.nat()), {
        seed: 24,
        numRuns: rounds(100),
      })
      .map(([[fresh, ...roles], at]) => ({ fresh, roles: roles.sort(), at: at % roles.length }));
    const expected = [];
    const changed = logins(cases.map(({ roles }) => roles)).map((bytes, index) => {
      const { fresh, roles, at } = cases[index];
      return edit(bytes, (login) => void expected.push(allFound(CHANGES[name](login, at, fresh, roles))), options);
    });
    expect(rolesInJava(changed)).toEqual(expected);
  });

  describe("of one login", () => {
    let [plain, custom] = [];
    beforeAll(() => {
      [plain, custom] = logins([
        ["ROLE_ADMIN", "ROLE_STAFF", "ROLE_USER"],
        ["ROLE_USER", "custom"],
      ]);
    });
    const renamed = (bytes, role, given = options) =>
      edit(bytes, ({ principal }) => void rename([...principal.authorities][0], role), given);

    test("can be changed with set", () => {
      const { bytes, err } = javaser(["set", "-", "principal.authorities[0].role", "ROLE_VISITOR"], plain);
      expect(err).toBe("");
      expect(rolesInJava([bytes])).toEqual([allFound(["ROLE_STAFF", "ROLE_USER", "ROLE_VISITOR"])]);
    });

    test("read as they do without the library", () => {
      expect(deserialize(plain, options)).toStrictEqual(deserialize(plain));
    });

    test("cannot be made equal, or null", () => {
      expect(() => renamed(plain, "ROLE_USER")).toThrow(/ROLE_USER/);
      expect(() => renamed(plain, null)).toThrow(/null/);
    });

    test("are refused without the library, and beside an authority whose text only Java knows", () => {
      expect(() => renamed(plain, "ROLE_VISITOR", {})).toThrow(/AuthorityComparator/);
      expect(() => renamed(custom, "customer")).toThrow(/Logins\$Custom/);
    });
  });
});

describe("ReadOnlyHttpHeaders", () => {
  const define = (name, more) => defineClass({ name: `org.springframework.${name}`, serialVersionUID: 1, ...more });
  const Adapter = define("util.MultiValueMapAdapter", { fields: { targetMap: "java.util.Map" } });
  const Headers = define("http.HttpHeaders", { fields: { headers: "java.lang.Object" } });
  const fields = { cachedContentType: "java.lang.Object", cachedAccept: "java.util.List" };
  const ReadOnly = define("http.ReadOnlyHttpHeaders", { extends: Headers, fields });
  const headers = typed(Adapter, { targetMap: new Map([["Content-Type", ["text/html"]]]) });
  const cached = { cachedContentType: "text/html", cachedAccept: ["*/*"] };
  const bytes = serialize([typed(ReadOnly, { headers, ...cached }), "other"]);

  test.each([
    ["a value is replaced in its list", (map) => map.get("Content-Type").fill("text/json")],
    ["a value is added to its list", (map) => map.get("Content-Type").unshift("text/json")],
    ["a header is set", (map) => map.set("Content-Type", ["text/json"])],
  ])("forgets what it has cached when %s", (_, change) => {
    const [stored] = deserialize(edit(bytes, ([map]) => void change(map), options));
    expect(stored.headers.targetMap.get("Content-Type")[0]).toBe("text/json");
    expect(stored).toMatchObject({ cachedContentType: null, cachedAccept: null });
  });

  test("forgets it after set too", () => {
    const [stored] = deserialize(javaser(["set", "-", '[0]["Content-Type"][0]', "text/json"], bytes).bytes);
    expect([stored.headers.targetMap.get("Content-Type"), stored.cachedContentType]).toEqual([["text/json"], null]);
  });

  test("keeps it when something else changes", () => {
    expect(deserialize(edit(bytes, (list) => void list.push("more"), options))[0]).toMatchObject(cached);
  });
});
