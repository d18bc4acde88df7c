import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { readClasspath } from "../../../src/node/read-classpath.js";
import { APP, NEXT, readWith, writeFiles } from "../../support/classes.js";
import { scratchFolder } from "../../support/command.js";
import { fixture } from "../../support/fixtures.js";
import { jdk } from "../../support/jdk.js";

const folder = scratchFolder();
const USER = "com/acme/User.class";
const user = fixture("user");
const check = (path, release = undefined) => readClasspath(join(folder, path), { release }).check(user);

describe.skipIf(!jdk)("a manifest's Class-Path leads where it does in Java", () => {
  writeFiles(folder, { "a.pom": "<project/>", "app.jar": zipSync(APP), "User.class": NEXT[USER] });
  writeFiles(join(folder, "classes"), APP);
  writeFiles(folder, {
    "boot.jar": zipSync(
      Object.fromEntries(Object.entries(APP).map(([path, bytes]) => [`BOOT-INF/classes/${path}`, bytes])),
    ),
  });

  test.each([
    ["a.pom app.jar", "reads"],
    ["User.class app.jar", "reads"],
    ["classes/", "reads"],
    ["classes", "fails"],
    ["app.jar/", "fails"],
    ["boot.jar", "fails"],
  ])("%s", (links, verdict) => {
    writeFiles(folder, {
      "thin.jar": zipSync({ "META-INF/MANIFEST.MF": Buffer.from(`Manifest-Version: 1.0\nClass-Path: ${links}\n\n`) }),
    });
    const [{ error }] = readWith(join(folder, "thin.jar"), [user]);
    expect([check("thin.jar").verdict, error ? "fails" : "reads"]).toEqual([verdict, verdict]);
  });
});

test("two versions of a class under a star are a doubt, unless one of them is named first", () => {
  writeFiles(join(folder, "lib"), { "a.jar": zipSync(APP), "b.jar": zipSync(APP), "c.jar": zipSync(NEXT) });
  const { verdict, causes } = check("lib/*");
  expect([verdict, causes.length, causes[0].cause]).toEqual(["unsure", 1, "duplicate-class"]);
  expect(causes[0].message).toMatch(/a\.jar!.* and .*c\.jar!/);
  expect(() => readClasspath(join(folder, "lib/*")).migrate(user)).toThrow("name one before the star");
  expect(readClasspath(["lib/a.jar", "lib/*"].map((part) => join(folder, part))).check(user).verdict).toBe("reads");
});

test("a class for a newer Java is a note, and fails on an older release", () => {
  writeFiles(folder, { "newer.jar": zipSync({ ...APP, [USER]: APP[USER].with(7, 70) }) });
  for (const [release, verdict] of [
    [undefined, "reads"],
    [26, "reads"],
    [25, "fails"],
  ])
    expect(check("newer.jar", release)).toMatchObject({
      verdict,
      causes: [{ cause: "newer-class", class: "com.acme.User" }],
    });
  if (jdk?.version < 26)
    expect(readWith(join(folder, "newer.jar"), [user])[0].error).toContain("UnsupportedClassVersionError");
});
