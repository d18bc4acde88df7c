// Builds the command. Compiling is most of a short run, so its code is cut into files that are loaded on first use.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FOR_NODE, withoutLong } from "./settings.js";
import { buildSplit } from "./split.js";

/**
 * The files of the command, and how the paths of their modules start under `src`. The longest match counts. Each command
 * also has a file, and `javaser` has what printing any stream takes. Every cut gives the same results, as long as no two
 * files need each other while they load.
 */
const FILES = {
  javaser: [
    ...["input/extent", "input/text", "inspect/readable-text", "protocol/write/string-table"],
    ...under("values/definitions/", "java-class narrowed-type"),
  ],
  diagnose: ["input/diagnose"],
  forms: ["input/", "cli/embedded-streams"],
  documents: ["input/documents/", "input/find-streams", "input/held-streams", "input/nested", "cli/lines"],
  filter: ["protocol/read/filter"],
  layouts: ["protocol/read/appending", ...under("protocol/read/layout/", "search signs trial")],
  times: under("values/jdk/", "dates time.ts time-text time-value"),
  wrappers: ["values/jdk/wrappers"],
  "other-classes": under("values/jdk/", "calendars identifiers text throwables time-zones uri"),
  libraries: ["libraries/"],
  select: ["protocol/read/item-index", "values/read/lazy/", "cli/grouped-items"],
  write: [
    "edit/",
    ...under("protocol/", "write/ graph/graph read/graph-builder array-class"),
    ...under("values/", "write/ definitions/ jdk/hash-order jdk/natural-order jdk/sorting jdk/tree-bin"),
  ],
  edit: ["edit/engine/", "inspect/editing/"],
  output: ["io/data/chunk-feed", "node/whole-items", ...under("cli/", "replace-file stream-guard write-stream")],
  classpath: [
    "classpath/",
    ...under("node/", "class disk read"),
    ...under("cli/", "blob-checker build-from classpath"),
  ],
  "jdk-types": ["classpath/jdk/generated-table"],
  tree: [
    ...["inspect/tree/", "values/places", "values/path"],
    ...under("libraries/", "on-demand time-zones tomcat forms/library"),
  ],
  anatomy: ["inspect/anatomy", "inspect/meaning"],
  exact: ["inspect/exact/", "json/reader/", "cli/print-exact-json"],
  classes: ["inspect/classes/"],
  diff: ["inspect/diff/"],
  dump: ["inspect/dump/"],
  size: ["inspect/size/", "cli/gzip-meter"],
  view: ["viewer/"],
};
const MAIN = "dist/cli/javaser.cjs";

function under(folder, names) {
  return names.split(" ").map((name) => folder + name);
}

const STARTS = Object.entries(FILES)
  .flatMap(([name, starts]) => starts.map((start) => ({ name, start: `src/${start}` })))
  .sort((a, b) => b.start.length - a.start.length);

function fileOf(module) {
  const name =
    /^src\/cli\/commands\/(\w+)/.exec(module)?.[1] ?? STARTS.find(({ start }) => module.startsWith(start))?.name;
  return name ? `dist/cli/${name}.cjs` : MAIN;
}

/**
 * Takes the place of `require` in each file. It gives an empty object, which gets the exports when the first is asked
 * for. `process` is given as it is, since commander sets its properties.
 */
function lazily(load) {
  const known = new Map([["node:process", process]]);
  return (path) => {
    const get = (_, key) => {
      const exports = load(path);
      if (path[0] === "." && !(key in exports)) throw new Error(`${path} was needed while it was loading`);
      return Object.setPrototypeOf(known.get(path), exports)[key];
    };
    if (!known.has(path)) known.set(path, Object.create(new Proxy({}, { get })));
    return known.get(path);
  };
}

export async function buildCommand() {
  const { version, dependencies } = createRequire(import.meta.url)("../package.json");
  const prologue = `"use strict"; require = (${lazily})(require);`;
  const notice = `/* This file contains commander.\n\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`;
  await buildSplit({
    entryPoints: ["src/cli/main.ts"],
    fileOf,
    options: {
      ...FOR_NODE,
      packages: "bundle",
      external: Object.keys(dependencies),
      plugins: [withoutLong],
      define: { VERSION: JSON.stringify(version) },
      minify: true,
      lineLimit: 200,
      // In a template literal, the TypeScript that `classes --ts` prints makes publint take the file for a module.
      supported: { "template-literal": false },
    },
    prologueOf: (file) => (file === MAIN ? `#!/usr/bin/env node\n${notice}\n${prologue}` : prologue),
  });
}
