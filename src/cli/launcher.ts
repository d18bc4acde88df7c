// Starts the command's bundle with the bytecode that the build saved for it, since compiling it takes longer than most runs.
// Another version of the engine refuses the bytecode and compiles as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** True in the one run that the build makes. */
declare const SAVES_BYTECODE: boolean;

const filename = join(__dirname, "main.cjs");
const bytecode = join(__dirname, "main.bytecode");
const cachedData = existsSync(bytecode) && !process.versions.bun ? readFileSync(bytecode) : undefined;
const script = new Script(readFileSync(filename, "utf8"), {
  filename,
  cachedData,
});
if (SAVES_BYTECODE) process.on("exit", () => writeFileSync(bytecode, script.createCachedData()));
script.runInThisContext()(require, __dirname);
