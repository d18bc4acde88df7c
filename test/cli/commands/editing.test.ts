import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { deserialize } from "../../../src/index.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixture, fixturePath } from "../../support/fixtures.js";
import { root } from "../../support/tools.js";

const folder = scratchFolder();
const [session, user] = [fixturePath("session"), fixturePath("user")];

function copyOf(source, name) {
  copyFileSync(source, join(folder, name));
  return join(folder, name);
}

describe("get", () => {
  test("prints each match, and with --raw strings bare", () => {
    expect(javaser(["get", session, "orders[*].lines[0].price"]).out).toBe('"0.04"\n"12.50"\n');
    expect(javaser(["get", "--raw", "name"], fixture("user")).out).toBe("Ada\n");
  });

  test("no match lists the keys, and the other files go on", () => {
    const { status, out, err } = javaser(["get", session, user, "name"]);
    expect([status, out]).toEqual([1, '"Ada"\n']);
    expect(err).toContain("has the keys user, visits, locale, flags, orders");
  });

  test("a path through the fields of a library's class is followed without the libraries", () => {
    const guava = join(root, "fixtures/libraries/guava.ser");
    expect(javaser(["get", guava, "ImmutableList.elements[0]"]).out).toBe(
      javaser(["get", guava, "ImmutableList[0]"]).out,
    );
    expect(javaser(["get", guava, "ImmutableList.nothing"]).err).toContain("has the elements");
  });

  test("a path that cannot be read, or is forgotten, is bad usage", () => {
    expect([javaser(["get", user, "a["]).status, javaser(["get", user]).status]).toEqual([2, 2]);
  });
});

describe("set", () => {
  test("replaces its input, and diff says how", () => {
    const file = copyOf(session, "set.ser");
    expect(javaser(["set", file, "visits", "-5", "user.name", "007", "--delete", "locale", "-o", file]).status).toBe(0);
    const { status, out } = javaser(["diff", "--exit-code", session, file]);
    expect([status, out]).toEqual([1, '- locale: "en_GB"\n~ user.name: "Ada Lovelace" → "007"\n~ visits: 12 → -5\n']);
  });

  test("writes the form that it read", () => {
    const { out } = javaser(["set", "-", "name", "Grace"], gzipSync(fixture("user")).toString("base64"));
    expect(deserialize(gunzipSync(Buffer.from(out, "base64"))).name).toBe("Grace");
  });

  test("a value that does not fit leaves the output as it was", () => {
    const file = copyOf(session, "kept.ser");
    const { status, err } = javaser(["set", file, "visits", "13", "user.id", "seven", "-o", file]);
    expect([status, Buffer.compare(readFileSync(file), fixture("session"))]).toEqual([1, 0]);
    expect(err).toContain("user.id");
  });
});

describe("diff", () => {
  test("--json gives the differences as data, and the status is 0 without --exit-code", () => {
    const { status, out } = javaser(["diff", "--json", fixturePath("HashMap"), "-"], fixture("TreeMap"));
    expect([status, JSON.parse(out)]).toEqual([
      0,
      [{ path: ".", change: "class", old: "java.util.HashMap", new: "java.util.TreeMap" }],
    ]);
  });
});

describe("build", () => {
  test("--like writes edited JSON with the types and in the form of its file", () => {
    const file = join(folder, "like.txt");
    writeFileSync(file, Buffer.from(fixture("session")).toString("base64"));
    const json = javaser(["json", file]).out.replace('"visits": 12', '"visits": 13');
    expect(javaser(["build", "--like", file, "-o", file], json).status).toBe(0);
    expect(readFileSync(file, "utf8")).toMatch(/^rO0AB/);
    expect(javaser(["diff", session, file]).out).toBe("~ visits: 12 → 13\n");
  });

  test("JSON in Windows-1252 gets an error with its position", () => {
    const { status, err } = javaser(["build", "--like", user], Buffer.from('{\n"name": "Zoë"}', "latin1"));
    expect([status, err]).toEqual([1, expect.stringContaining("line 2")]);
  });

  const classpath = ["build", "--classpath", join(root, "fixtures/app.jar")];

  test("--classpath writes what json printed with the types of a jar, as Java wrote it", () => {
    expect(Buffer.compare(javaser(classpath, javaser(["json", user]).out).bytes, fixture("user"))).toBe(0);
  });

  test("--class names the root, and the fields type what is inside", () => {
    const customer = { id: "9007199254740993", name: "Ada", role: "USER", tags: [] };
    const order = `{"number": 1, "customer": ${JSON.stringify(customer)}, "placed": "2026-01-02T12:00:00Z",
      "lines": [{"quantity": 2, "price": 12.50, "product": "gear"}, {"@ref": "/lines/0"}]}`;
    const {
      customer: read,
      lines,
      placed,
    } = deserialize(javaser([...classpath, "--class", "com.acme.Order"], order).bytes);
    expect([read.id, String(lines[0].price), lines[1] === lines[0], placed.nano]).toEqual([
      9007199254740993n,
      "12.50",
      true,
      0,
    ]);
    const { status, err } = javaser([...classpath, "--class", "com.acme.Order"], order.replace(": 2,", ': "two",'));
    expect([status, err]).toEqual([1, expect.stringContaining("lines[0].quantity")]);
  });
});
