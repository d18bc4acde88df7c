import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DataOutputStream, deserialize, encode, ObjectOutputStream, parse, serialize, typed } from "../../src/index.js";
import { fromBase64, hex } from "../support/bytes.js";
import { Link } from "../support/definitions.js";
import { assertMatches, jsonLines, literal } from "../support/expected.js";
import { allJdks, jdk, runJava } from "../support/jdk.js";
import { judge } from "../support/judge.js";
import { equalSamples, exactSamples } from "../support/samples.js";
import { root } from "../support/tools.js";
import { throughExactJson } from "../support/views.js";

const jdk17 = allJdks().find(({ version }) => version === 17);
if (!jdk17 && process.env.REQUIRE_TOOLS) throw new Error("JDK 17 is required");

describe.skipIf(!jdk).each(jdk ? allJdks() : [{ version: "none" }])("JDK $version", (using) => {
  test("2,000 random graphs read as it says they should, and come back identical", () => {
    const graphs = jsonLines(runJava("RandomGraphs", [process.env.SEED ?? 1, 2000], { using }));
    expect(graphs).toHaveLength(2000);
    for (const [index, [text, expected]] of graphs.entries()) {
      const bytes = fromBase64(text);
      try {
        assertMatches([deserialize(bytes)], [expected]);
        expect(hex(index % 4 ? encode(parse(bytes)) : throughExactJson(bytes))).toBe(hex(bytes));
      } catch (cause) {
        throw new Error(`graph ${index}: ${text}`, { cause });
      }
    }
  });

  test("reads every sample that we write as equal to its own, with the same class", () => {
    const samples = { ...exactSamples, ...equalSamples };
    const names = Object.keys(samples).filter((name) => name !== "List.of-cycle");
    const verdicts = judge(
      names.map((name) => serialize(samples[name])),
      using,
    );
    const own = jsonLines(runJava("Judge", names, { using }));
    for (const [index, name] of names.entries()) expect(verdicts[index], name).toEqual(own[index]);
  });
});

/** Builds the object of a recipe from Scripts.java. */
function build([tag, first, second], made) {
  if (tag === "null") return null;
  if (tag === "again") return made[first];
  if (tag === "unused") return void build(first, made);
  // A box has an identity in Java, which shows when its collection is written unshared again. So has a typed value.
  if (tag === "scalar") return /String|Boolean/.test(first) ? literal(second) : typed(first, literal(second));
  const parts = [];
  for (const part of second) parts.push(build(part, made));
  const items = parts.filter((part) => part !== undefined);
  let value = first.endsWith("Set") ? new Set(items) : items;
  if (first.endsWith("Map"))
    value = new Map(items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1]]])));
  made.push(first === "Shapes$Link" ? typed(Link, { number: 0, next: null, value: items[0] }) : typed(first, value));
  return made.at(-1);
}

describe.skipIf(!jdk17)("JDK 17", () => {
  test("900 random scripts of calls give its bytes, in memory and through a sink", () => {
    const scripts = jsonLines(runJava("Scripts", [process.env.SEED ?? 1, 900], { using: jdk17 }));
    expect(scripts).toHaveLength(900);
    for (const [index, [kind, calls, expected]] of scripts.entries()) {
      const chunks = [];
      const sink = index % 2 ? { write: (bytes) => chunks.push(bytes) } : undefined;
      const out = kind === "data" ? new DataOutputStream(sink) : new ObjectOutputStream(sink);
      const made = [];
      for (const [method, argument] of calls)
        out[method](argument?.[0] === "build" ? build(argument[1], made) : literal(argument));
      out.close();
      expect(
        Buffer.concat(sink ? chunks : [out.toByteArray()]).toString("base64") === expected,
        `script ${index}`,
      ).toBe(true);
    }
  });

  test("writes the committed fixtures", () => {
    const folder = mkdtempSync(join(tmpdir(), "javaser-"));
    runJava("Fixtures", [folder], { using: jdk17 });
    // The time zone database changes between updates of one JDK, and so does what zlib makes of the same input.
    const stable = readdirSync(folder, { recursive: true }).filter(
      (name) =>
        statSync(join(folder, name)).isFile() && !/^samples.(TimeZone|GregorianCalendar|session-gzip)\./.test(name),
    );
    const differing = stable.filter(
      (name) => !readFileSync(join(folder, name)).equals(readFileSync(join(root, "fixtures", name))),
    );
    rmSync(folder, { recursive: true });
    expect(stable.length).toBeGreaterThan(100);
    expect(differing).toEqual([]);
  });
});
