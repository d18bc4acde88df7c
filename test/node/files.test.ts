import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  DataInputStream,
  DataOutputStream,
  deserializeAll,
  IOException,
  ObjectInputStream,
  ObjectOutputStream,
} from "../../src/index.js";
import { FileSink, FileSource } from "../../src/node/index.js";
import { concat } from "../support/bytes.js";
import { scratchFolder } from "../support/command.js";
import { fixture } from "../support/fixtures.js";
import { root } from "../support/tools.js";

const folder = scratchFolder();

test("many items go through a file, and using closes it", () => {
  const path = join(folder, "items.ser");
  {
    using out = new ObjectOutputStream(new FileSink(path));
    for (let index = 0; index < 30_000; index++) {
      out.writeObject([index, `item ${index}`]);
      if (index % 1000 === 0) out.reset();
    }
  }
  using input = new ObjectInputStream(new FileSource(path));
  expect([...input]).toEqual(Array.from({ length: 30_000 }, (_, index) => [index, `item ${index}`]));
});

test("appending starts a new file with a header and continues an old one with a reset", () => {
  const path = join(folder, "log.ser");
  for (const text of ["first", "second"]) {
    using out = new ObjectOutputStream(new FileSink(path, { append: true }));
    out.writeObject([text, text]);
  }
  const warnings = [];
  expect(deserializeAll(readFileSync(path), { onWarning: (warning) => warnings.push(warning) })).toEqual([
    ["first", "first"],
    ["second", "second"],
  ]);
  expect(warnings).toEqual([]);
});

test("a stream inside a file is read from an offset, or between reads of a data stream", () => {
  const path = join(folder, "container.bin");
  writeFileSync(path, concat([0, 9], fixture("user"), [0, 7]));
  using objects = new ObjectInputStream(new FileSource(path, { offset: 2 }));
  expect(objects.readObject().name).toBe("Ada");
  using data = new DataInputStream(new FileSource(path));
  expect([data.readShort(), new ObjectInputStream(data).readObject().name, data.readShort()]).toEqual([9, "Ada", 7]);
});

test("short writes to a pipe that is not ready lose nothing", () => {
  const script = `process.stdout; new (require("./dist/cjs/node").FileSink)(1).write(Buffer.alloc(5e6, 7));`;
  expect(
    execFileSync(process.execPath, ["-e", script], { cwd: root, maxBuffer: 1e7 }).equals(Buffer.alloc(5e6, 7)),
  ).toBe(true);
});

test("a missing file is an IOException", () => {
  expect(() => new FileSource(join(folder, "missing"))).toThrow(IOException);
});

test.skipIf(!existsSync("/dev/full"))("close reports what the last write ran into", () => {
  const out = new DataOutputStream(new FileSink("/dev/full"));
  out.writeInt(1);
  expect(() => out.close()).toThrow("ENOSPC");
});
