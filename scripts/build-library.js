// Builds the library: for Node, for bundlers, and its types.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { FOR_NODE } from "./settings.js";
import { buildSplit, importGraph, relativeImport } from "./split.js";

const require = createRequire(import.meta.url);

/** The source of each entry point, by its name in `dist`. */
const ENTRY_POINTS = { index: "index", node: "node/index", libraries: "libraries/index" };
const LONG_CLASS = "src/values/long-class.ts";
const sourceOf = (entry) => `src/${entry}.ts`;

/** Most input is not compressed, so pako is loaded when one of its functions or classes is first used. */
const lazyPako = {
  name: "lazy-pako",
  setup(builder) {
    builder.onResolve({ filter: /^pako$/ }, ({ path, namespace }) =>
      namespace === "lazy" ? { path, external: true } : { path, namespace: "lazy" },
    );
    const stand = ([name, value]) =>
      typeof value === "function"
        ? `export function ${name}(...args) { const real = require("pako").${name}; return new.target ? new real(...args) : real(...args); }`
        : `export const ${name} = ${JSON.stringify(value)};`;
    builder.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: Object.entries(require("pako")).map(stand).join("\n"),
    }));
  },
};

/**
 * Node gets one CommonJS copy of each module, behind every entry point and behind `import` and `require` alike, so that
 * `instanceof` holds whichever is used. A module is in the file of the first entry point that needs it.
 */
export async function buildForNode() {
  const files = new Map();
  for (const [name, entry] of Object.entries(ENTRY_POINTS)) {
    for (const module of Object.keys(await importGraph([sourceOf(entry)], FOR_NODE)))
      if (!files.has(module)) files.set(module, `dist/cjs/${name}-code.js`);
  }
  const places = await buildSplit({
    entryPoints: [...Object.values(ENTRY_POINTS).map(sourceOf), LONG_CLASS],
    fileOf: (module) => files.get(module) ?? files.get(sourceOf(ENTRY_POINTS.index)),
    options: { ...FOR_NODE, plugins: [lazyPako] },
  });
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  const [[, longKey]] = places.get(LONG_CLASS).keys;
  for (const [name, entry] of Object.entries(ENTRY_POINTS))
    writeEntryPoint(name, entry, places.get(sourceOf(entry)), name === "index" && `code.${longKey}`);
}

/** A program that uses both `require` and `import` gets the `Long` of `require`, whichever comes first. */
function writeEntryPoint(name, entry, { file, keys }, longClass) {
  const write = (path, lines) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${lines.filter(Boolean).join("\n")}\n`);
  };
  const [required, imported] = [`dist/cjs/${entry}.js`, `dist/${name}.js`];
  write(required, [
    `const code = require("${relativeImport(required, file)}");`,
    longClass && `Reflect.defineProperty(${longClass}, "current", { value: require("long"), writable: false });`,
    'Object.defineProperty(exports, "__esModule", { value: true });',
    ...keys.map(([exported, key]) => `exports.${exported} = code.${key};`),
  ]);
  write(imported, [
    `import code from "${relativeImport(imported, file)}";`,
    longClass && `import Long from "long";\nReflect.set(${longClass}, "current", Long);`,
    ...keys.map(([exported, key]) => `export const ${exported} = code.${key};`),
  ]);
  write(`dist/${name}.d.ts`, [`export * from "./cjs/${entry}.js";`]);
}

/** Bundlers get a module for each source file, so that they can leave out what a program does not use. */
export async function buildForBundlers() {
  const entryPoints = Object.keys(
    await importGraph([ENTRY_POINTS.index, ENTRY_POINTS.libraries].map(sourceOf), FOR_NODE),
  );
  await build({ entryPoints, outdir: "dist/esm", format: "esm", target: "es2022" });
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
