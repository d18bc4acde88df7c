// Builds the command, in chunks that are loaded on first use: `core`, one for each command, and one for each other folder.
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { buildChunks, filesIn, folderChunk, leaveOut, RARELY_NEEDED } from "./chunks.js";

/** The programs, by their names in `dist/cli`. They share the chunks. */
const ENTRY_POINTS = { javaser: "src/cli/main.ts", worker: "src/cli/store/worker.ts" };
const COMMONEST = [ENTRY_POINTS.javaser, ...["show", "json"].map((name) => `src/cli/commands/${name}.ts`)];

const CHUNKS = {
  // What printing any stream takes. Loading a file costs as much as compiling 15 kB, so these share one.
  core: [
    ...["io", "io/bits", "io/data", "protocol", "protocol/graph", "protocol/read", "protocol/read/layout"],
    ...["values", "values/definitions", "values/jdk", "values/model", "values/read", "json", "inspect", "node"],
    ...["cli", "cli/input"],
    ...[
      "input/extent.ts",
      "input/text.ts",
      "input/stored-stream.ts",
      "input/formats/names.ts",
      "libraries/on-demand.ts",
    ],
  ],
  ...RARELY_NEEDED,
  "protocol-write": filesIn("protocol/read", "graph-builder"),
  "values-read-lazy": ["protocol/read/item-index.ts", "input/diagnose.ts"],
  "values-write": filesIn("values/jdk", "hash-order sorting tree-bin"),
  // The rooms of these are always used together.
  libraries: ["libraries", "libraries/forms", "libraries/joda", "libraries/scala"],
  classpath: ["classpath", "classpath/class-file", "classpath/jars", "classpath/jdk"],
  input: ["input", "input/encodings", "input/formats", "input/formats/text"],
  "edit-apply": ["edit/match", "edit/apply"],
  "inspect-size": ["inspect/size", "inspect/size/advice", "inspect/size/paths"],
};

/** The packages that are bundled, with their chunks. `diff` has twenty files, and the command needs one function. */
const PACKAGES = { commander: "core", diff: "inspect-diff" };

/** Gives each command a chunk, and keeps out of `core` what the commonest commands do not import. */
function byCommand() {
  let common;
  return ({ id, dynamicImporters }, chunk, graph) => {
    common ??= importedBy(COMMONEST, graph);
    if (dynamicImporters.length > 0) return `${folderChunk(id)}-${basename(id, ".ts")}`;
    return chunk === "core" && !common.has(id) ? folderChunk(id) : chunk;
  };
}

function importedBy(paths, graph) {
  const found = new Set(paths.map((path) => resolve(path)));
  for (const id of found) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

export async function buildCommand() {
  const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const notices = Object.entries(PACKAGES).map(([name, chunk]) => [
    chunk,
    `/* This file contains ${name}.\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`,
  ]);
  const banners = { javaser: "#!/usr/bin/env node", ...Object.fromEntries(notices) };
  await buildChunks({
    input: ENTRY_POINTS,
    chunks: CHUNKS,
    packages: PACKAGES,
    place: byCommand(),
    shortNames: true,
    external: Object.keys(dependencies).filter((name) => name !== "long"),
    // The command never reads longs as `Long`, and has no subcommand that commander would start as a process.
    plugins: [leaveOut("long"), leaveOut("node:child_process", "commander")],
    transform: { define: { VERSION: JSON.stringify(version) } },
    output: {
      dir: "dist/cli",
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name].cjs",
      postBanner: ({ name }) => banners[name] ?? "",
    },
  });
}
