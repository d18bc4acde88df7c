import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../support/command.js";
import { root } from "../support/tools.js";

/** Runs the command and then `script` in one process, and gives the files and Node's modules that were loaded. */
function loadedBy(args, script = "") {
  const program = `process.argv = ${JSON.stringify(["node", command, ...args])};
    const required = new Set(), { prototype } = require("node:module"), load = prototype.require;
    prototype.require = function (path) { required.add(path); return load.call(this, path); };
    require(${JSON.stringify(command)});
    process.on("exit", () => { ${script}; console.error(JSON.stringify([...required])); });`;
  const { stderr, status } = spawnSync(process.execPath, ["-e", program], { cwd: root, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return [...new Set(JSON.parse(stderr).map((path) => basename(path, ".cjs")))];
}

test.each([
  ["json", ["json"]],
  ["show", ["show", "tree"]],
])("%s loads only what a plain stream needs", (name, files) => {
  const loaded = loadedBy([name, "fixtures/user.ser"]).filter((each) => !/^node:(fs|path|events)$/.test(each));
  expect(loaded.sort()).toEqual(["javaser", ...files].sort());
});

test("no two files of the command need each other while they load", () => {
  const files = readdirSync(dirname(command)).filter((name) => name.endsWith(".cjs"));
  const script = files.map((name) => `require(${JSON.stringify(join(dirname(command), name))})`).join(";");
  expect(loadedBy(["--version"], script)).toEqual(expect.arrayContaining(files.map((name) => basename(name, ".cjs"))));
  expect(files).toContain("write.cjs");
});
