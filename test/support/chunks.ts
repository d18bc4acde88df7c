// Watches which of the built files Node loads.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.js";

/** Runs Node with these arguments, and gives the CommonJS files that it loaded and the built-in modules that they required. */
export function loadedBy(args) {
  const watcher = `import Module from "node:module";
    const builtIns = new Set(), load = Module.prototype.require;
    Module.prototype.require = function (path) { if (Module.isBuiltin(path)) builtIns.add(path); return load.call(this, path); };
    process.on("exit", () => console.error(JSON.stringify({ files: Object.keys(Module._cache), builtIns: [...builtIns] })));`;
  const flags = ["--import", `data:text/javascript,${encodeURIComponent(watcher)}`];
  const { stderr, status } = spawnSync(process.execPath, [...flags, ...args], { cwd: root, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stderr);
}

/** Loads each chunk of a folder as the first, and lists those that were asked for while they were still loading. */
export function chunksThatNeedEachOther(folder, except = []) {
  const files = readdirSync(folder).filter((name) => !except.includes(name));
  if (files.length < 2) throw new Error(`${folder} has no chunks`);
  const script = `const { prototype } = require("node:module"), { basename, join } = require("node:path");
    const load = prototype.require, found = new Set();
    prototype.require = function (path) {
      if (require.cache[join(this.path, path)]?.loaded === false) found.add(basename(this.id) + " needs " + basename(path));
      return load.call(this, path);
    };
    for (const file of ${JSON.stringify(files.map((name) => join(folder, name)))}) {
      for (const known of Object.keys(require.cache)) delete require.cache[known];
      require(file);
    }
    console.log(JSON.stringify([...found]));`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script], { encoding: "utf8" }));
}
