import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** CI sets `REQUIRE_TOOLS`, and runs everything in full. Plain `make test` leaves out the slowest cases. */
export const isThorough = Boolean(process.env.REQUIRE_TOOLS);

/** This Node, and the executables that `RUNTIMES` lists as PATH lists folders. CI puts the newest Node and Bun there. */
export const runtimes = [process.execPath, ...(process.env.RUNTIMES?.split(delimiter) ?? [])];

/** How many of `full` seeded rounds to run. */
export const rounds = (full) => (isThorough ? full : Math.ceil(full / 5));

/** For a child process that makes no connection. Where extra certificates are set, Node parses them at every start. */
export const offlineEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Finds a program. Its tests skip without it, except under `REQUIRE_TOOLS`, which CI sets. */
export function findProgram(names, firstDirectories = []) {
  const directories = [...firstDirectories, ...(process.env.PATH ?? "").split(delimiter)];
  const found = directories.flatMap((directory) => names.map((name) => join(directory, name))).find(existsSync);
  if (!found && process.env.REQUIRE_TOOLS) throw new Error(`${names[0]} is required and was not found`);
  return found;
}

/** What the strict compiler says about the TypeScript files in a folder, as a user's project would have it. */
export function typeCheck(folder, compilerOptions = {}) {
  const options = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    typeRoots: [join(root, "node_modules/@types")],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: { ...options, ...compilerOptions } }));
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(root, "node_modules/typescript/bin/tsc"), "-p", folder],
    { encoding: "utf8" },
  );
  return stdout + stderr;
}
