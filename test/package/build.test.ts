import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { bundleSize } from "../../bench/bundles.js";
import { buildChunks } from "../../scripts/chunks.js";
import { chunksThatNeedEachOther, loadedBy } from "../support/chunks.js";
import { scratchFolder } from "../support/command.js";
import { root } from "../support/tools.js";

const folder = scratchFolder();
const imported = (script) => loadedBy(["--input-type=module", "-e", script]).files;

test("a bundle of deserialize does not grow", () => {
  expect(bundleSize("deserialize")).toBeLessThanOrEqual(62_649);
});

test("a bundler has nothing to warn of", () => {
  const stdin = { contents: 'export * from "javaser"; export * from "javaser/libraries";', resolveDir: root };
  expect(buildSync({ stdin, bundle: true, write: false, logLevel: "silent" }).warnings).toEqual([]);
});

test("importing javaser loads only the code that reads and writes", () => {
  const files = imported('import { deserialize, serialize } from "javaser"; deserialize(serialize(["text", 1]));');
  expect(files.map((file) => basename(file))).toEqual(["index-exports.js", "core.js"]);
  // Node searches all of the first for exports, at three times the cost of loading it.
  expect(statSync(files[0]).size).toBeLessThan(10_000);
  expect(statSync(files[1]).size).toBeLessThan(300_000);
});

test("a function of another layer loads it when it is called", () => {
  const files = imported('import { serialize, sizeReport } from "javaser"; sizeReport(serialize(1));');
  expect(files.map((file) => basename(file))).toContain("inspect.js");
});

test.each(["javaser", "javaser/node"])("the classes and functions of %s have their names in a stack trace", (entry) => {
  const functions = Object.entries(createRequire(import.meta.url)(entry)).filter(
    ([, each]) => each instanceof Function,
  );
  expect(functions.length).toBeGreaterThan(2);
  // A class that refers to itself gets a number, as in BitSet2.
  expect(functions.filter(([name, each]) => !each.name.startsWith(name))).toEqual([]);
});

test("no two chunks of the library need each other while they load", () => {
  expect(chunksThatNeedEachOther(join(root, "dist/cjs/code"))).toEqual([]);
});

test("two chunks that do are found", () => {
  const chunks = join(folder, "chunks");
  mkdirSync(chunks);
  writeFileSync(join(chunks, "a.cjs"), 'require("./b.cjs");');
  writeFileSync(join(chunks, "b.cjs"), 'require("./a.cjs");');
  expect(chunksThatNeedEachOther(chunks)).toEqual(["b.cjs needs a.cjs", "a.cjs needs b.cjs"]);
});

test("a stale name in a list of chunks fails the build", async () => {
  const built = buildChunks({
    input: "src/io/bits/bit-set.ts",
    chunks: { core: ["io", "io/errors.ts", "io/gone", "io/gone.ts"] },
    place: (_, chunk) => chunk,
    plugins: [],
    output: { dir: join(folder, "built") },
  });
  await expect(built).rejects.toThrow("names src/io/gone and src/io/gone.ts,");
});
