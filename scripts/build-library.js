// Builds the library: for Node, for bundlers, and its types.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix, resolve } from "node:path";
import { build } from "rolldown";
import { buildChunks, leaveOut, RARELY_NEEDED } from "./chunks.js";

const require = createRequire(import.meta.url);

/** The source of each entry point, by its name in `dist`. */
const ENTRY_POINTS = { index: "index", node: "node/index", libraries: "libraries/index" };
const sourceOf = (entry) => `src/${entry}.ts`;
const DEPENDENCIES = Object.keys(require("../package.json").dependencies);
const CODE = "dist/cjs/code";

/** Each layer is a chunk. Those that read and write share `core`, so that nothing comes between their functions. */
function byLayer(_, chunk) {
  if (chunk in RARELY_NEEDED) return chunk;
  const [layer] = chunk.split("-");
  return ["io", "protocol", "values"].includes(layer) ? "core" : layer;
}

/**
 * Node gets one CommonJS copy of each module, behind every entry point and behind `import` and `require` alike, so that
 * `instanceof` holds whichever is used.
 */
export async function buildForNode() {
  const { output } = await buildChunks({
    input: Object.fromEntries(
      Object.entries(ENTRY_POINTS).map(([name, entry]) => [`${name}-exports`, sourceOf(entry)]),
    ),
    chunks: RARELY_NEEDED,
    place: byLayer,
    external: DEPENDENCIES.filter((name) => name !== "long"),
    plugins: [leaveOut("long"), exportLongClass],
    output: { dir: CODE, chunkFileNames: "[name].js" },
  });
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  for (const [name, entry] of Object.entries(ENTRY_POINTS))
    writeEntryPoint(
      name,
      entry,
      output.find((chunk) => chunk.name === `${name}-exports`),
    );
}

/** Each entry point of `javaser` puts its own kind of `Long` there. */
const exportLongClass = {
  name: "export-long-class",
  transform: (code, id) =>
    id === resolve(sourceOf(ENTRY_POINTS.index))
      ? `${code}\nexport { longClass } from "./values/long-class.js";`
      : null,
};

/** How an entry point gives an export. A function outside `core`, such as `edit`, loads its chunk when it is first called. */
function sourceOfExport(name, fileName) {
  const [code, core] = [fileName, "core.js"].map((file) => require(resolve(CODE, file)));
  const canWait = /^[a-z]/.test(name) && typeof code[name] === "function" && !Object.values(core).includes(code[name]);
  return canWait ? `function ${name}(...args) { return code.${name}(...args); }` : `code.${name}`;
}

/**
 * Node searches a CommonJS file for its exports when it is imported, which for `core` would take longer than loading
 * it. So both files take the code through a small one. A program that uses both `require` and `import` gets the `Long`
 * of `require`, whichever comes first.
 */
function writeEntryPoint(name, entry, { fileName, exports }) {
  const write = (path, lines) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${lines.filter(Boolean).join("\n")}\n`);
  };
  const codeFrom = (path) => `./${posix.relative(posix.dirname(path), `${CODE}/${fileName}`)}`.replace("./../", "../");
  const [required, imported] = [`dist/cjs/${entry}.js`, `dist/${name}.js`];
  const hasLong = exports.includes("longClass");
  const values = exports.filter((each) => each !== "longClass").map((each) => [each, sourceOfExport(each, fileName)]);
  write(required, [
    `const code = require("${codeFrom(required)}");`,
    hasLong && 'Reflect.defineProperty(code.longClass, "current", { value: require("long"), writable: false });',
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...values.map(([each, value]) => `exports.${each} = ${value};`),
  ]);
  write(imported, [
    `import code from "${codeFrom(imported)}";`,
    hasLong && 'import Long from "long";\nReflect.set(code.longClass, "current", Long);',
    ...values.map(([each, value]) => `export const ${each} = ${value};`),
  ]);
  write(`dist/${name}.d.ts`, [`export * from "./cjs/${entry}.js";`]);
}

/** Bundlers get a module for each source file, so that they can leave out what a program does not use. */
export async function buildForBundlers() {
  await build({
    input: [ENTRY_POINTS.index, ENTRY_POINTS.libraries].map(sourceOf),
    external: DEPENDENCIES,
    transform: { target: "es2022" },
    // It would leave an import without names behind, of which bundlers warn in a package without side effects.
    optimization: { inlineConst: false },
    output: { dir: "dist/esm", preserveModules: true, preserveModulesRoot: "src" },
  });
}

/** Only the declarations that the entry points reach are kept. */
export function buildTypes() {
  const tsc = join(dirname(require.resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [tsc, "--declaration", "--emitDeclarationOnly", "--outDir", "dist/cjs"], {
    stdio: "inherit",
  });
  const reached = new Set(Object.values(ENTRY_POINTS).map((entry) => join("dist/cjs", `${entry}.d.ts`)));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g))
      reached.add(join(dirname(file), `${path}.d.ts`));
  }
  for (const name of readdirSync("dist/cjs", { recursive: true })) {
    if (name.endsWith(".d.ts") && !reached.has(join("dist/cjs", name))) rmSync(join("dist/cjs", name));
  }
}
