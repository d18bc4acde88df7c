import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { readClasspath } from "../../../src/node/read-classpath.js";
import { compile, readWith, samplesOf } from "../../support/classes.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { jdk } from "../../support/jdk.js";
import { isThorough } from "../../support/tools.js";

const GUAVA = "/usr/share/java/guava.jar";
const JARS = [GUAVA, "/usr/share/java/commons-collections4.jar"];
const hasJars = isThorough || JARS.every((jar) => existsSync(jar));

/** Compiles classes that may use the libraries, and gives the classpath for them. */
function compileWithJars(folder, sources) {
  const withImport = ([name, source]) => [name, `import com.google.common.collect.*; ${source}`];
  vi.stubEnv("CLASSPATH", JARS.join(delimiter));
  compile(folder, Object.fromEntries(Object.entries(sources).map(withImport)));
  vi.unstubAllEnvs();
  return [folder, ...JARS].join(delimiter);
}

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
  ["new org.apache.commons.collections4.bidimap.DualHashBidiMap<>(Map.of(1, E.A, 2, E.B))"],
];

describe.skipIf(!jdk || !hasJars)("a constant that is renamed to another", () => {
  const folder = scratchFolder();
  let classpath = "";
  let streams = [];

  beforeAll(() => {
    const sourceOf = (code, index) => `public class S${index} { public static Object sample() { return ${code}; } }`;
    const sources = Object.fromEntries(CASES.map(([code], index) => [`a.S${index}`, sourceOf(code, index)]));
    classpath = compileWithJars(join(folder, "classes"), { ...sources, "a.E": "enum E { A, B }" });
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

/** A field before and after, code that uses it, and what that gives after the migration. A pattern is a refusal. */
const RETYPED = [
  ['List<String> v = ImmutableList.of("b", "a")', "Set<String> v", "v", "[b, a]"],
  ["Set<Integer> v = ImmutableSet.of(2, 1)", "long[] v", "Arrays.toString(v)", "[2, 1]"],
  ["List<Integer> v = ImmutableList.of(1, 2)", "List<Long> v", "v.get(0) + v.get(1)", "3"],
  ['Map<String, Integer> v = ImmutableMap.of("a", 1, "b", 2)', "Map<String, Long> v", 'v.get("b") + 1', "3"],
  ['Map<String, Integer> v = ImmutableMap.of("a", 1)', "Map<String, Long> v", 'v.get("a") + 1', "2"],
  ["List<Integer> v = ImmutableList.of(1, 2)", "ImmutableList<Integer> v", "v", "[1, 2]"],
  ["List<Integer> v = ImmutableList.of(1, 1)", "Set<Integer> v", "v", /has 1 twice/],
  ["List<Object> v = List.of(List.of(1), ImmutableList.of(1))", "Set<Object> v", "v", /ImmutableList twice/],
  ["Object v = ImmutableSortedSet.of(1, 2)", "ImmutableList<Integer> v", "v", /cannot hold the stored .*SortedSet/],
];

describe.skipIf(!jdk || !hasJars)("a field that holds an immutable collection of Guava", () => {
  const folder = scratchFolder();
  let classpath = "";
  let streams = [];

  beforeAll(() => {
    const sourceOf = (fields, index, version) => `public class S${index} implements Serializable {
      static final long serialVersionUID = 1; ${fields[version]}; public static Object sample() { return new S${index}(); }
      public String toString() { try { return "" + (${version ? fields[2] : 0}); } catch (Exception e) { return "throws"; } } }`;
    const sources = (version) =>
      Object.fromEntries(RETYPED.map((each, at) => [`a.S${at}`, sourceOf(each, at, version)]));
    streams = samplesOf(compileWithJars(join(folder, "before"), sources(0)), Object.keys(sources(0)));
    classpath = compileWithJars(join(folder, "after"), sources(1));
  });

  test("fails the check just where Java throws", () => {
    const classes = readClasspath(classpath);
    const throws = readWith(classpath, streams).map(({ error }) => Boolean(error));
    expect(streams.map((bytes) => classes.check(bytes).verdict === "fails")).toEqual(throws);
  });

  test.each(RETYPED.map((each, index) => [...each, index]))("%s becomes %s", (_, __, ___, shown, index) => {
    const migrate = () => readClasspath(classpath).migrate(streams[index]);
    if (shown instanceof RegExp) expect(migrate).toThrow(shown);
    else expect(readWith(classpath, [migrate()])[0].text).toBe(shown);
  });
});
