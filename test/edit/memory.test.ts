import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { serialize, typed } from "../../src/index.js";
import { scratchFolder } from "../support/command.js";
import { classWith } from "../support/edits.js";
import { isThorough, offlineEnv, root } from "../support/tools.js";

const folder = scratchFolder();
const command = join(root, "dist/cli/javaser.cjs");
const nodes = [process.execPath, join(root, "build/node/bin/node")].filter(existsSync);

function fileOf(name, value) {
  const file = join(folder, name);
  if (!existsSync(file)) writeFileSync(file, serialize(value()));
  return file;
}

const many = (length, make) => Array.from({ length }, (_, index) => make(index));
const tree = () =>
  fileOf("tree.ser", () => typed("java.util.TreeMap", new Map(many(500_000, (n) => [`key${n}`, `value${n}`]))));
const texts = (name, odd) => fileOf(name, () => many(500_000, (n) => (n === odd ? "odd" : `text ${n}`)));

describe.skipIf(!isThorough).each(nodes)("with %s", (node) => {
  const run = (heap, ...args) =>
    spawnSync(node, [`--max-old-space-size=${heap}`, ...args], { encoding: "utf8", env: offlineEnv });

  test("a heap of 256 MB is enough to copy 50,000 objects, to add to a TreeMap of 500,000, and to compare two such lists", () => {
    const Item = classWith("t.Item", { id: "long", name: "java.lang.String", tags: "java.util.List" });
    const items = fileOf("items.ser", () =>
      many(50_000, (n) => typed(Item, { id: n, name: `item ${n}`, tags: ["a"] })),
    );
    const script = `require(process.argv[1]).edit(require("node:fs").readFileSync(process.argv[2]), (list) => {
      for (const [index, item] of list.entries()) list[index] = { ...item, id: 1n };
    })`;
    expect(run(256, "-e", script, join(root, "dist/cjs/index.js"), items)).toMatchObject({ status: 0, stderr: "" });
    expect(run(256, command, "set", tree(), "new", "x", "-o", join(folder, "out.ser"))).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(run(256, command, "diff", texts("a.ser", -1), texts("b.ser", 7)).stdout).toBe('~ [7]: "text 7" → "odd"\n');
  });

  test("a heap that is too small gives an error, and no crash", () => {
    const { status, stderr } = run(160, command, "set", tree(), "--delete", "key1", "-o", join(folder, "out.ser"));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^LimitExceededError: .*heap/)]);
  });
});
