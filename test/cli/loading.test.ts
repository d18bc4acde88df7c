// What a run loads decides how long it takes to start, so these tests count files and bytes where a clock would be unsteady.
import { statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { expect, test } from "vitest";
import { chunksThatNeedEachOther, loadedBy } from "../support/chunks.js";
import { command } from "../support/command.js";

test.each([
  ["json fixtures/user.ser", 3, 230],
  ["show fixtures/user.ser", 4, 240],
  ["dump fixtures/user.ser", 5, 235],
])("%s loads at most %i files, with %i kB", (call, mostFiles, mostKilobytes) => {
  const { files, builtIns } = loadedBy([command, ...call.split(" ")]);
  const names = files.map((file) => basename(file)).join(" ");
  expect(names).toContain("core.cjs");
  expect(files.length, names).toBeLessThanOrEqual(mostFiles);
  expect(files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000, names).toBeLessThan(mostKilobytes);
  expect(builtIns.filter((name) => !/^node:(fs|path|events|process)$/.test(name))).toEqual([]);
});

test("no two chunks of the command need each other while they load", () => {
  expect(chunksThatNeedEachOther(dirname(command), ["viewer.html", "worker.cjs", basename(command)])).toEqual([]);
});
