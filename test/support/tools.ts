import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Finds a program. Its tests skip without it, except under `REQUIRE_TOOLS`, which CI sets. */
export function findProgram(names, firstDirectories = []) {
  const directories = [...firstDirectories, ...(process.env.PATH ?? "").split(delimiter)];
  const found = directories.flatMap((directory) => names.map((name) => join(directory, name))).find(existsSync);
  if (!found && process.env.REQUIRE_TOOLS) throw new Error(`${names[0]} is required and was not found`);
  return found;
}
