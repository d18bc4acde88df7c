import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { RELEASES } from "../../src/classpath/jdk/generated-releases.js";
import { releaseFacts, uidIn } from "../../src/classpath/jdk/releases.js";
import { JavaserError, serialize, typed } from "../../src/index.js";
import { readClasspath } from "../../src/node/read-classpath.js";
import { APP_JAR } from "../support/classes.js";
import { scratchFolder } from "../support/command.js";
import { jdk } from "../support/jdk.js";
import { isThorough, root } from "../support/tools.js";

const commandOf = (release) =>
  release === jdk?.version ? join(jdk.bin, "java") : join(root, `build/jdks/${release}/bin/java`);
const installed = RELEASES.filter((release) => isThorough || existsSync(commandOf(release)));
const classesOn = (release) => readClasspath(APP_JAR, { release });

describe.skipIf(!jdk || installed.length < RELEASES.length)("with each release of the JDK", () => {
  const folder = scratchFolder();
  const run = (release, args, input = "") =>
    execFileSync(commandOf(release), ["-XX:TieredStopAtLevel=1", "-cp", folder, ...args], {
      input,
      stdio: "pipe",
      maxBuffer: 1 << 26,
    })
      .toString()
      .trim()
      .split("\n");
  const readOn = (release, all) =>
    run(release, ["ReleaseJudge", "read"], all.map((bytes) => `${Buffer.from(bytes).toString("base64")}\n`).join(""));
  let streams = [];

  beforeAll(() => {
    const sources = ["ReleaseJudge", "JdkReleases"].map((name) => join(root, `java-fixtures/${name}.java`));
    execFileSync(join(jdk.bin, "javac"), ["--release", "8", "-nowarn", "-d", folder, ...sources], { stdio: "pipe" });
    streams = RELEASES.flatMap((release) => run(release, ["ReleaseJudge", "write"])).map((line) =>
      Buffer.from(line, "base64"),
    );
  });

  test.each(RELEASES)("check fails where JDK %i does, and it reads what migrate repairs", (release) => {
    const classes = classesOn(release);
    const verdicts = streams.map((bytes) => classes.check(bytes).verdict);
    expect(verdicts).toEqual(readOn(release, streams).map((answer) => (answer === "reads" ? "reads" : "fails")));
    const repaired = streams.flatMap((bytes, index) => {
      try {
        return verdicts[index] === "fails" ? [classes.migrate(bytes)] : [];
      } catch (error) {
        if (error instanceof JavaserError && /is not (in JDK|on the classpath)/.test(error.message)) return [];
        throw error;
      }
    });
    expect(new Set(readOn(release, repaired))).toEqual(new Set(["reads"]));
  });

  test("without a release, a number that only some have is unsure, names them, and stays", () => {
    const [listModel] = streams;
    const classes = classesOn(undefined);
    expect(classes.check(listModel).causes[0]).toMatchObject({
      verdict: "unsure",
      cause: "jdk-serial-version-uid",
      message: expect.stringMatching(
        /DefaultListModel is stored with .* of JDK 8, and has another in JDK 11, 17, 21 and 25\.$/,
      ),
    });
    expect(Buffer.compare(classes.migrate(listModel), listModel)).toBe(0);
    expect([9, 26].map((release) => classesOn(release).check(listModel).verdict)).toEqual(["unsure", "unsure"]);
  });

  test.runIf(isThorough).each(RELEASES)("the table has the serialVersionUIDs of the API of JDK %i", (release) => {
    // Updates of a JDK change its internal and anonymous classes.
    const facts = run(release, ["JdkReleases"])
      .map((line) => line.split(" "))
      .filter(([name, value]) => /^(java|javax\.swing)\.[a-z.]*\w+$/.test(name) && /^-?\w+$/.test(value));
    const ours = (name) => releaseFacts(name)?.find((fact) => fact.release === release);
    const known = facts.filter(([name]) => ours(name)?.value);
    expect(known.map(([name]) => [name, uidIn(ours(name))?.toString(36)])).toEqual(known);
    expect(known.length / facts.length).toBeGreaterThan(0.99);
    expect(known.length).toBeGreaterThan(700);
  });
});

test("a class or a constant that no known JDK has is a doubt", () => {
  const text = Buffer.from(serialize(typed("java.util.UUID", "00000000-0000-0000-0000-000000000000"))).toString(
    "latin1",
  );
  const { verdict, causes } = classesOn(17).check(Buffer.from(text.replace("UUID", "UUIE"), "latin1"));
  expect([verdict, causes[0].cause]).toEqual(["unsure", "unknown-jdk-class"]);
  const day = Buffer.from(serialize(typed(classesOn(17).get("java.time.DayOfWeek"), "MONDAY"))).toString("latin1");
  expect(classesOn(17).check(Buffer.from(day.replace("MONDAY", "FUNDAY"), "latin1")).verdict).toBe("unsure");
});
