// Bundles code for Node as CommonJS files that are each loaded on first use, since compiling is most of a short run.
// Rolldown cuts the code into chunks, and SWC's option `lazy` moves each `require` to where its exports are used.
import { basename, posix, relative, sep } from "node:path";
import { transform as swc } from "@swc/core";
import { transform as esbuild } from "esbuild";
import { build } from "rolldown";

/** A module of this many bytes is a table of data, and gets a chunk of its own. */
const LARGE = 100_000;

export const filesIn = (folder, names) => names.split(" ").map((name) => `${folder}/${name}.ts`);

/** What the folders for reading have that few streams need, by chunk. */
export const RARELY_NEEDED = {
  "rare-reading": filesIn("protocol/read", "appending filter filter-checks filter-guard layout/search layout/trial"),
  "rare-classes": filesIn(
    "values/jdk",
    "calendars dates identifiers natural-order text throwables time time-text time-zones uri wrappers",
  ),
};

const underSrc = (id) => relative("src", id).replaceAll(sep, "/");

function lazyCommonJs(shortNames) {
  const module = { type: "commonjs", lazy: { patterns: ["."] }, importInterop: "none", strict: true };
  const minifying = {
    format: "cjs",
    minifyWhitespace: true,
    minifySyntax: true,
    minifyIdentifiers: shortNames,
    // Node prints the whole line of an error that nothing catches.
    lineLimit: 200,
    // In a template literal, the TypeScript that `classes --ts` prints makes publint take the file for a module.
    supported: { "template-literal": false },
  };
  return {
    name: "lazy-commonjs",
    async renderChunk(chunk) {
      const { code } = await swc(chunk, { swcrc: false, jsc: { target: "es2022" }, module });
      return (await esbuild(code, minifying)).code;
    },
  };
}

/** Puts an empty module in the place of one that takes time to load and is never used. */
export function leaveOut(name, importedBy = "") {
  const empty = `\0${name}`;
  return {
    name: `leave-out-${name}`,
    resolveId: (path, importer) => (path === name && importer.includes(importedBy) ? empty : null),
    load: (id) => (id === empty ? "export default undefined;" : null),
  };
}

function noStaleNames(names) {
  return {
    name: "no-stale-names",
    buildEnd(error) {
      const known = new Set([...this.getModuleIds()].map(underSrc).flatMap((path) => [path, posix.dirname(path)]));
      const stale = names.filter((name) => !known.has(name)).map((name) => `src/${name}`);
      if (!error && stale.length > 0)
        this.error(`A list of chunks in scripts/ names ${stale.join(" and ")}, from which nothing is imported.`);
    },
  };
}

/**
 * Runs Rolldown with `options`. The modules of a folder make a chunk, such as `inspect-tree`, and bundled packages go
 * into `core`. These change that:
 *
 * - `chunks` gives a chunk a list of folders and files under `src`. A folder stands for its own files only.
 * - `packages` gives a bundled package another chunk.
 * - `place(module, chunk, graph)` has the last word on a module that would go into `chunk`.
 *
 * `shortNames` saves start-up time, at the price of stack traces that name no function.
 * Any cut gives the same results, unless two chunks need each other while they load. A test checks that none do.
 */
export function buildChunks({
  chunks = {},
  packages = {},
  place,
  shortNames = false,
  plugins,
  transform,
  output,
  ...options
}) {
  const listed = new Map(Object.entries(chunks).flatMap(([chunk, names]) => names.map((name) => [name, chunk])));
  function chunkOf(id, graph) {
    const [module, path] = [graph.getModuleInfo(id), underSrc(id)];
    if (module?.isEntry) return null;
    if (!id.endsWith(".ts")) return packages[/node_modules[\\/]([^\\/]+)/.exec(id)?.[1]] ?? "core";
    if (module.code.length >= LARGE) return basename(id, ".ts");
    return place(module, listed.get(path) ?? listed.get(posix.dirname(path)) ?? folderChunk(id), graph);
  }
  return build({
    platform: "node",
    preserveEntrySignatures: "allow-extension",
    checks: { pluginTimings: false },
    plugins: [...plugins, noStaleNames([...listed.keys()]), lazyCommonJs(shortNames)],
    transform: { target: "node20", ...transform },
    ...options,
    output: {
      format: "esm",
      minify: false,
      // V8 checks at each use of a `const` or a `class` that it has been set.
      topLevelVar: true,
      polyfillRequire: false,
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf }] },
      ...output,
    },
  });
}

export const folderChunk = (id) => posix.dirname(underSrc(id)).replaceAll("/", "-");
