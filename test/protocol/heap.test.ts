// Each case runs in a process with a small heap, against the built package.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { serialize, typed } from "../../src/index.js";
import { command, javaser, scratchFolder } from "../support/command.js";
import { isThorough, root, runtimes } from "../support/tools.js";

const folder = scratchFolder();
const HEAP = "--max-old-space-size=64";

/** What `call` gives for the bytes, or the limit that it meets. */
function outcome(bytes, call, { node = process.execPath, flags = [HEAP], resourceLimits = undefined } = {}) {
  const file = join(folder, "input.ser");
  writeFileSync(file, bytes);
  const script = `const javaser = require("javaser"), bytes = require("fs").readFileSync(${JSON.stringify(file)});
    try { console.log(${call}); } catch (error) { console.log(error.name, error.limit); }`;
  const inWorker = `new (require("worker_threads").Worker)(${JSON.stringify(script)}, ${JSON.stringify({ eval: true, resourceLimits })})`;
  const args = [...flags, "-e", resourceLimits ? inWorker : script];
  const { status, stdout } = spawnSync(node, args, { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : "crash";
}

/** An `Object[]` of `count` copies of an element, after one that describes its class. */
function repeated(element, count) {
  const [one, two] = [1, 2].map((length) => serialize(typed("java.lang.Object[]", Array.from({ length }, element))));
  const further = two.subarray(one.length);
  const bytes = Buffer.concat([one, Buffer.alloc(further.length * (count - 1), further)]);
  bytes.writeInt32BE(count, 40);
  return bytes;
}

function longString(text) {
  const header = Buffer.from("aced00057c0000000000000000", "hex");
  header.writeUInt32BE(text.length, 9);
  return Buffer.concat([header, text]);
}

function booleans(count) {
  const bytes = Buffer.concat([serialize(typed("boolean[]", [])), Buffer.alloc(count, 1)]);
  bytes.writeInt32BE(count, bytes.length - count - 4);
  return bytes;
}

const numbered = (count, each) => Array.from({ length: count }, (_, index) => each(index));

describe("input that the heap cannot hold ends in an error", () => {
  test.runIf(isThorough).each([
    ["nulls in an array", () => repeated(() => null, 15e6)],
    ["empty maps", () => repeated(() => new Map(), 1e6)],
    ["dates", () => repeated(() => new Date(1e12), 2e6)],
    ["strings that fill pages badly", () => serialize(numbered(800, (index) => `${index}`.padEnd(90_000)))],
    ["strings", () => serialize(numbered(2000, (index) => `${index}`.padEnd(40_000)))],
    ["one long string", () => longString(Buffer.alloc(105e6, "語"))],
    ["booleans", () => booleans(10e6)],
    ["a large map", () => serialize(new Map(numbered(1.05e6, (index) => [index + 1000, null])))],
  ])("%s", (name, make) => {
    const bytes = make();
    expect(outcome(bytes, "typeof javaser.deserialize(bytes)")).toBe("LimitExceededError heap");
    if (name !== "booleans") expect(outcome(bytes, "typeof javaser.parse(bytes)")).toBe("LimitExceededError heap");
  });

  test("nulls as items", () => {
    const bytes = Buffer.concat([serialize(null), Buffer.alloc(15e6, 0x70)]);
    expect(outcome(bytes, "javaser.deserializeAll(bytes).length")).toBe("LimitExceededError heap");
  });

  test("the command names the remedy", () => {
    const { status, err } = javaser(["json"], gzipSync(repeated(() => null, 18e6)), [HEAP]);
    expect([status, err]).toEqual([1, expect.stringMatching(/heap of 64 MB.*--max-old-space-size=256/s)]);
  });
});

/** A stream with one instance of each of `count` classes, which have three fields. */
function manyClasses(count) {
  const utf = (text) => `\0${String.fromCharCode(text.length)}${text}`;
  const fields = ["a", "b", "c"].map((name) => `L${utf(name)}t${utf("Ljava/lang/String;")}`).join("");
  const instance = (index) => `sr${utf(`com.acme.generated.Class${index}`)}${"\0".repeat(8)}\x02\0\x03${fields}xpppp`;
  return Buffer.from(`\xac\xed\0\x05${numbered(count, instance).join("")}`, "latin1");
}

describe.each(runtimes.filter((path) => !basename(path).startsWith("bun")))("on %s", (node) => {
  const dates = (count) => repeated(() => new Date(1e12), count);

  test.each([
    ["an old generation of a given size", { flags: [HEAP] }],
    ["a whole heap of a given size", { flags: ["--max-heap-size=80"] }],
    ["a large young generation", { flags: ["--max-heap-size=256", "--max-semi-space-size=64"] }],
    ["a Worker", { flags: [], resourceLimits: { maxOldGenerationSizeMb: 64 } }],
    [
      "a Worker with a large young generation",
      { flags: [], resourceLimits: { maxOldGenerationSizeMb: 64, maxYoungGenerationSizeMb: 192 } },
    ],
    ["a Worker whose limit a flag overrides", { flags: [HEAP], resourceLimits: { maxOldGenerationSizeMb: 16 } }],
  ])("with %s, what fits is read and the rest is refused", (_, heap) => {
    const read = (count) => outcome(dates(count), "javaser.deserialize(bytes).length", { node, ...heap });
    expect([read(250_000), read(3e6)]).toEqual(["250000", "LimitExceededError heap"]);
  });

  const listed = (count, megabytes) =>
    spawnSync(node, [`--max-old-space-size=${megabytes}`, command, "classes", "--ts"], {
      input: manyClasses(count),
      encoding: "utf8",
      maxBuffer: 1 << 30,
    });

  // The first runs out of room while it lists the classes, and the second while it reads them.
  test.each([22_000, 50_000])("classes --ts refuses %i classes under a heap of 64 MB", (count) => {
    expect(listed(count, 64)).toMatchObject({ status: 1, stderr: expect.stringMatching(/^LimitExceededError.*heap/) });
  });

  test.runIf(isThorough)("classes --ts lists 70,000 classes under a heap of 256 MB", () => {
    const { status, stdout } = listed(70_000, 256);
    expect([status, stdout.split("defineClass({").length - 1]).toEqual([0, 70_000]);
  });
});

describe("what fits is read", () => {
  test("values that fill most of the heap, again and again", () => {
    const call = "[1, 2, 3, 4].map(() => javaser.deserialize(bytes).length).join()";
    expect(
      outcome(
        repeated(() => new Date(1e12), 300_000),
        call,
      ),
    ).toBe("300000,300000,300000,300000");
  });

  test("a typed array larger than the heap", () => {
    expect(outcome(serialize(new Uint8Array(100e6)), "javaser.deserialize(bytes).length")).toBe("100000000");
  });
});
