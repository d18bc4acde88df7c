import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { defineClass, deserialize, listOf, serialize, typed } from "../../src/index.js";
import { readClasspath } from "../../src/node/read-classpath.js";
import { APP, APP_JAR, NEXT_JAR, readWith, writeFiles } from "../support/classes.js";
import { javaser, scratchFolder } from "../support/command.js";
import { fixture, fixturePath } from "../support/fixtures.js";
import { jdk } from "../support/jdk.js";

const folder = scratchFolder();
const saved = (name, content) => join(writeFiles(folder, { [name]: content }), name);
const base64 = (bytes) => Buffer.from(bytes).toString("base64");
const next = serialize(
  typed(readClasspath(NEXT_JAR).get("com.acme.User"), {
    id: 1,
    fullName: "Bo",
    role: "USER",
    tags: [],
    verified: true,
  }),
);
const table = (...streams) => `id,data\n${streams.map((bytes, id) => `${id},${base64(bytes)}\n`).join("")}`;
const csv = saved("export.csv", table(fixture("session"), fixture("user"), next));
const namesIn = (listing) => listing.match(/(?<=^(class|enum) )\S+/gm);

describe("check", () => {
  test("leaves the status 0 for a blob that Java reads", () => {
    expect(javaser(["check", fixturePath("session"), "--classpath", APP_JAR])).toMatchObject({
      status: 0,
      out: "Java reads this blob.\n",
    });
  });

  test("groups many blobs by cause, with a path that get takes", () => {
    const { status, out } = javaser(["check", csv, "--classpath", NEXT_JAR]);
    expect(status).toBe(1);
    const [, path] =
      /^fails {3}com\.acme\.User is stored with the serialVersionUID 1, and now has 2\.\n +2 blobs, first in line 2, key \w+ at (.+)\n/.exec(
        out,
      );
    expect(out).toMatch(
      /Of 3 blobs, Java cannot read 2, and reads 1\.\njavaser migrate gives blobs the new serialVersionUIDs\.\n$/,
    );
    expect(JSON.parse(javaser(["get", fixturePath("session"), path]).out)).toHaveProperty("role");
  });

  test("gives each blob's verdict as JSON, and goes on after a damaged one", () => {
    const input = table(fixture("user"), fixture("user").subarray(0, 99), next);
    const { status, out, err } = javaser(["check", "--json", "--classpath", NEXT_JAR], input);
    const { blobs, causes, counts, ok } = JSON.parse(out);
    expect(blobs.map(({ line, verdict }) => `${line} ${verdict}`)).toEqual(["2 fails", "3 unreadable", "4 reads"]);
    expect(causes[blobs[0].causes[0]]).toMatchObject({
      cause: "serial-version-uid",
      class: "com.acme.User",
      example: { line: 2, path: "." },
    });
    expect([status, ok, counts]).toEqual([1, false, { fails: 1, unsure: 0, reads: 1 }]);
    expect(err).toContain("line 3");
  });

  test("reports a damaged jar once, and not as a fault of the blobs", () => {
    const jar = saved(
      "damaged.jar",
      zipSync({ ...APP, "com/acme/User.class": APP["com/acme/User.class"].subarray(0, 50) }),
    );
    const { status, out, err } = javaser(["check", csv, "--classpath", jar]);
    expect([status, out]).toEqual([1, ""]);
    expect(err).toMatch(/^IOException: cannot read .*damaged\.jar!\/com\/acme\/User\.class: .*\n$/);
  });

  test("gives the causes that the library gives", () => {
    const { causes } = JSON.parse(javaser(["check", "--json", "--classpath", NEXT_JAR], fixture("session")).out);
    expect(readClasspath(NEXT_JAR).check(fixture("session"))).toEqual({ verdict: "fails", causes });
  });

  test("does not end by saying that Java reads what is unsure, and fails on that with --strict", () => {
    const input = serialize([fixture("declared")]);
    const run = (...flags) => javaser(["check", "--classpath", APP_JAR, ...flags], input);
    expect(run()).toMatchObject({
      status: 0,
      out: expect.stringMatching(/\nIt is unsure whether Java reads this blob\.\n$/),
    });
    expect([run("--strict").status, JSON.parse(run("--strict", "--json").out).ok]).toEqual([1, false]);
    expect(javaser(["check", "--strict", "--classpath", APP_JAR], fixture("user")).status).toBe(0);
    expect(javaser(["check", "--classpath", APP_JAR], table(input, fixture("user"))).out).toContain(
      "Of 2 blobs, Java reads 1; 1 is unsure.",
    );
  });

  test("needs a classpath", () => expect(javaser(["check", csv]).status).toBe(2));
});

describe("migrate", () => {
  const rename = ["--rename", "com.acme.User#name=fullName"];

  test.skipIf(!jdk)("rewrites each blob of a document in place, so that Java reads it", () => {
    const copy = saved("copy.csv", readFileSync(csv));
    const { status, out, err } = javaser(["migrate", copy, "--classpath", NEXT_JAR, ...rename, "-o", copy]);
    expect([status, out]).toEqual([0, ""]);
    expect(err).toContain("com.acme.User gets the serialVersionUID 2 in place of 1. (2 blobs)");
    expect(err).toContain("com.acme.User#verified is new, and gets false.");
    expect(err).toContain("Changed 2 of 3 blobs.");
    const streams = readFileSync(copy, "utf8")
      .match(/rO0.*/g)
      .map((cell) => Buffer.from(cell, "base64"));
    expect(readFileSync(copy, "utf8")).toBe(table(streams[0], streams[1], next));
    expect(readWith(NEXT_JAR, streams).map(({ text }) => text)).toEqual([
      expect.stringContaining("Ada Lovelace"),
      expect.stringMatching(/^User 7 Ada ADMIN .* false$/),
      "User 1 Bo USER [] true",
    ]);
  });

  test("renames without a classpath, in the form that came in, and says what matched nothing", () => {
    const { status, out, err } = javaser(["migrate", ...rename, "--rename", "a.*=b.*"], base64(fixture("user")));
    expect([status, deserialize(Buffer.from(out, "base64")).fullName]).toEqual([0, "Ada"]);
    expect(err).toBe("note: --rename a.*=b.* matched nothing.\nchange  com.acme.User#name is renamed to fullName.\n");
  });

  test("writes nothing if one blob would still fail, or is damaged", () => {
    const output = join(folder, "never.csv");
    for (const [bad, complaint] of [
      [fixture("declared"), /Shapes\$Declared is not on the classpath.*would still not read 1 of 2 blobs/s],
      [fixture("user").subarray(0, 99), /line 3.*nothing was written/s],
    ]) {
      for (const target of [output, "-"]) {
        const { status, out, err } = javaser(
          ["migrate", "--classpath", NEXT_JAR, "-o", target],
          table(fixture("user"), bad),
        );
        expect([status, out, existsSync(output)]).toEqual([1, "", false]);
        expect(err).toMatch(complaint);
      }
    }
  });

  test("refuses a misspelt field, and not one that has its new name already", () => {
    const { status, out, err } = javaser(["migrate", csv, "--rename", "com.acme.User#nam=nick"]);
    expect([status, out, err]).toEqual([1, "", expect.stringContaining("Its own stored fields are: id, name, role")]);
    expect(javaser(["migrate", ...rename], base64(next)).status).toBe(0);
  });

  test.skipIf(!jdk)("drops a field and gives another a default, and can do so again", () => {
    const flags = [
      "migrate",
      "--classpath",
      NEXT_JAR,
      "--drop",
      "com.acme.User#name",
      "--default",
      "com.acme.User#fullName=a=b",
    ];
    const { bytes, err } = javaser(flags, fixture("user"));
    expect(err).toContain("change  com.acme.User#name is taken out, with its values.");
    expect([bytes.includes("Ada"), readWith(NEXT_JAR, [bytes])[0].text]).toEqual([
      false,
      expect.stringMatching(/^User 7 a=b ADMIN/),
    ]);
    expect(javaser(flags, bytes)).toMatchObject({
      status: 0,
      bytes,
      err: expect.stringContaining("--drop com.acme.User#name matched nothing"),
    });
  });

  test("drops without a classpath, and refuses a slip in the field's name", () => {
    expect(deserialize(javaser(["migrate", "--drop", "com.acme.User#tags"], fixture("user")).bytes)).not.toHaveProperty(
      "tags",
    );
    expect(javaser(["migrate", csv, "--drop", "com.acme.User#tag"])).toMatchObject({ status: 1, out: "" });
    for (const flags of [
      ["--drop", "tags"],
      ["--drop", "java.util.ArrayList#size"],
      ["--default", "com.acme.User#verified=true"],
    ])
      expect(javaser(["migrate", csv, ...flags]).status).toBe(2);
  });

  test.skipIf(!jdk)("repairs the streams in a binary file where they stand, if their lengths stay", () => {
    const container = (stream) => Buffer.concat([0, 1].flatMap(() => [Uint8Array.of(1, 0, 0, stream.length), stream]));
    const stored = fixture("user");
    const flags = ["migrate", "--scan", "--classpath", NEXT_JAR];
    const { bytes } = javaser(flags, container(stored));
    const stream = bytes.subarray(4, 4 + stored.length);
    expect([bytes, readWith(NEXT_JAR, [stream])[0].text]).toEqual([
      container(stream),
      expect.stringMatching(/^User 7/),
    ]);
    expect(javaser([...flags, ...rename], container(stored))).toMatchObject({ status: 1, out: "" });
  });

  test("refuses a value that would be lost, with its key and its path", () => {
    const Old = defineClass({ name: "com.acme.User", serialVersionUID: 1n, fields: { id: "double" } });
    const input = table(...[1, 1.5].map((id) => serialize([typed(Old, { id })])));
    const { status, out, err } = javaser(["migrate", "--classpath", APP_JAR], input);
    expect([status, out]).toEqual([1, ""]);
    expect(err).toMatch(/^InvalidClassException: line 3, key 1: .*#id: long cannot hold 1\.5 inside \[0\]\.id\./);
  });

  test("needs something to do, and a well-formed rename", () => {
    expect([javaser(["migrate", csv]).status, javaser(["migrate", csv, "--rename", "a.*=b"]).status]).toEqual([2, 2]);
  });
});

describe("classes", () => {
  const ALL = ["com.acme.Order", "com.acme.Order$Line", "com.acme.Role", "com.acme.User"];

  test("lists a jar by any name, a folder, a folder of jars and a classpath", () => {
    const lib = writeFiles(join(folder, "lib"), { "a.jar": zipSync(APP) });
    for (const argument of [
      saved("app.bin", zipSync(APP)),
      writeFiles(join(folder, "out"), APP),
      lib,
      [APP_JAR, join(lib, "*")].join(delimiter),
    ])
      expect(namesIn(javaser(["classes", argument]).out)).toEqual(ALL);
    expect(javaser(["classes", APP_JAR, csv]).status).toBe(2);
    expect(javaser(["classes", saved("blobs.zip", zipSync({ "a.ser": next }))]).err).toContain("found no class file");
  });

  test("with --only keeps what the classes need, of a jar and of streams", () => {
    for (const input of [APP_JAR, fixturePath("session")])
      expect(namesIn(javaser(["classes", input, "--only", "com.acme.U*"]).out)).toEqual([
        "com.acme.User",
        "com.acme.Role",
      ]);
    expect(javaser(["classes", APP_JAR, "--only", "com.*"]).err).toContain("matches no serializable class");
  });

  test("sums over streams, and names the classes with more than one serialVersionUID", () => {
    const { out } = javaser(["classes", csv]);
    expect(out.match(/^enum com\.acme\.Role/gm)).toHaveLength(1);
    expect(out).toContain("// flags 0x12: SC_SERIALIZABLE | SC_ENUM; in 3 streams\nenum com.acme.Role");
    expect(out).toMatch(
      /com\.acme\.User has 2 serialVersionUIDs:\n\/\/ {3}1L in 2 streams, first in line 2, key \w+\n\/\/ {3}2L in 1 stream, first in line 4, key \w+\n$/,
    );
    expect(javaser(["classes", "--ts", csv]).out.match(/name: "com\.acme\.User",\n.*/g)).toEqual([
      'name: "com.acme.User",\n  serialVersionUID: 1n,',
    ]);
  });

  test("keeps nothing of the values of a large stream", () => {
    const User = readClasspath(APP_JAR).get("com.acme.User");
    const users = Array.from({ length: 150_000 }, (_, id) => ({
      id,
      name: `user ${id}`,
      role: "USER",
      tags: [`${id}`],
    }));
    const file = saved("large.ser", serialize(typed(listOf(User), users)));
    const { status, out } = javaser(["classes", "--ts", file], undefined, ["--max-old-space-size=32"]);
    expect([status, out]).toEqual([0, expect.stringContaining('root = listOf(User, "java.util.ArrayList")')]);
  });

  test("keeps a name from a class file as text in generated code", () => {
    const evil = "a\u2028process.exit(9)*/`\"'\n";
    const text = Buffer.from(APP["com/acme/User.class"]).toString("latin1");
    const utf = (name) => String.fromCharCode(0, Buffer.byteLength(name)) + Buffer.from(name).toString("latin1");
    const changed = text.replace(utf("com/acme/User"), utf(evil)).replace(utf("tags"), utf(evil));
    for (const content of [changed, changed.replace(utf("java/lang/Object"), utf(`${evil}2`))]) {
      const { out } = javaser(["classes", "--ts", saved("Evil.class", Buffer.from(content, "latin1"))]);
      expect(out).toContain("a\\u2028process.exit(9)");
      expect(out.replace(/^ *\/\/.*|"(\\.|[^"\\\n])*"|Classaprocessexit9/gm, "")).not.toContain("exit");
    }
  });
});
