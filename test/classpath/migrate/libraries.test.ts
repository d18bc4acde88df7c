import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { compile, readWith, samplesOf } from "../../support/classes.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { jdk } from "../../support/jdk.js";
import { isThorough } from "../../support/tools.js";

const GUAVA = "/usr/share/java/guava.jar";

/** A collection with two constants, and what Java shows once they are one. Without that, it would lose an entry or throw. */
const CASES = [
  ["ImmutableList.of(E.A, E.B)", "[A, A]"],
  ["ImmutableMap.of(1, E.A, 2, E.B)", "{1=A, 2=A}"],
  ["ImmutableSet.of(E.A, E.B)"],
  ["ImmutableSet.of(List.of(E.A), List.of(E.B))"],
  ["ImmutableMap.of(E.A, 1, E.B, 2)"],
  ["ImmutableBiMap.of(1, E.A, 2, E.B)"],
  ["HashBiMap.create(Map.of(1, E.A, 2, E.B))"],
  ["HashMultimap.create(ImmutableMultimap.of(1, E.A, 1, E.B))"],
];

describe.skipIf(!jdk || !(isThorough || existsSync(GUAVA)))("a constant that is renamed to another", () => {
  const classes = join(scratchFolder(), "classes");
  const classpath = [classes, GUAVA].join(delimiter);
  let streams = [];

  beforeAll(() => {
    const sourceOf = (code, index) => `public class S${index} { public static Object sample() { return ${code}; } }`;
    const sources = Object.fromEntries(
      CASES.map(([code], index) => [`a.S${index}`, `import com.google.common.collect.*; ${sourceOf(code, index)}`]),
    );
    vi.stubEnv("CLASSPATH", GUAVA);
    compile(classes, { ...sources, "a.E": "enum E { A, B }" });
    vi.unstubAllEnvs();
    streams = samplesOf(classpath, Object.keys(sources));
  });

  test.each(CASES.map(([code, shown], index) => [code, shown, index]))("in %s", (_, shown, index) => {
    for (const flags of [[], ["--classpath", classpath]]) {
      const { status, bytes, err } = javaser(["migrate", "--rename", "a.E#B=A", ...flags], streams[index]);
      if (shown) expect(readWith(classpath, [bytes])[0].text).toBe(shown);
      else expect([status, err]).toEqual([1, expect.stringContaining("twice, and lose an entry")]);
    }
  });
});
