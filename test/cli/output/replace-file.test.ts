import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  chownSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { writeOutput } from "../../../src/cli/output/replace-file.js";
import { Terminal } from "../../../src/cli/terminal.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixture } from "../../support/fixtures.js";
import { root } from "../../support/tools.js";

const scratch = scratchFolder();
const user = Buffer.from(fixture("user"));

/** A file in a folder of its own. */
function fileWith(content) {
  const folder = mkdtempSync(join(scratch, "case-"));
  writeFileSync(join(folder, "file"), content);
  return { folder, path: join(folder, "file") };
}

const write = (path, content, isStream = true) => writeOutput({ path, terminal: new Terminal(), isStream }, content);

describe("what is no stream", () => {
  const large = Buffer.concat([
    user,
    Buffer.from(Array.from({ length: 400_000 }, (_, index) => Math.sin(index)).join("")),
  ]);

  test.each([
    ["a stream", () => user],
    ["Base64", () => `${user.toString("base64")}\n`],
    ["hex", () => user.toString("hex")],
    ["gzip", () => gzipSync(user)],
    ["large gzip", () => gzipSync(large, { level: 1 })],
    ["large wrapped Base64", () => large.toString("base64").replace(/.{76}/g, "$&\n")],
    ["a table with a blob far down", () => `${"1,none\n".repeat(200_000)}2,${user.toString("base64")}\n`],
    ["a stream inside another file", () => Buffer.concat([Buffer.from("prefix"), user])],
  ])("does not replace %s", async (_, make) => {
    const { path } = fileWith(make());
    await expect(write(path, "text", false)).rejects.toThrow("holds a Java stream");
    expect(readFileSync(path).equals(Buffer.from(make()))).toBe(true);
  });

  test("is refused by view with the input given twice or forgotten", () => {
    const { path } = fileWith(user);
    for (const args of [[path], []]) expect(javaser(["view", ...args, "-o", path]).status).toBe(2);
    expect(readFileSync(path).equals(user)).toBe(true);
  });

  test("does not replace an input that has no header to know it by", () => {
    const { path } = fileWith(user.subarray(4));
    expect(javaser(["view", "--no-header", path, "-o", path]).err).toContain("is the input");
  });

  test("replaces an earlier page, and view takes its stream from standard input", () => {
    const { path } = fileWith("");
    for (const name of ["session", "user"]) expect(javaser(["view", "-o", path], fixture(name)).status).toBe(0);
    expect(readFileSync(path, "utf8")).toContain(user.toString("base64"));
  });
});

test("pieces are joined, and a failure among them leaves the file and the folder as they were", async () => {
  const { folder, path } = fileWith("old");
  const failing = (put) => {
    put("half");
    throw new Error("no more");
  };
  await expect(write(path, failing)).rejects.toThrow("no more");
  expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["file"], "old"]);
  const pieces = ["é", Buffer.alloc(1 << 20, "a"), Buffer.alloc(1 << 20, "b")];
  await write(path, (put) => pieces.forEach(put));
  expect(readFileSync(path, "utf8") === pieces.join("")).toBe(true);
});

test("a file keeps its mode, and a link stays a link even if it leads nowhere yet", async () => {
  const { folder, path } = fileWith("old");
  chmodSync(path, 0o640);
  for (const name of ["file", "missing"]) {
    const link = join(folder, `to-${name}`);
    symlinkSync(name, link);
    await write(link, "new");
    expect([lstatSync(link).isSymbolicLink(), readFileSync(join(folder, name), "utf8")]).toEqual([true, "new"]);
  }
  expect(statSync(path).mode & 0o777).toBe(0o640);
});

test.skipIf(process.getuid?.() !== 0)("a file keeps its owner and group", async () => {
  const { path } = fileWith("old");
  chownSync(path, 1234, 5678);
  await write(path, "new");
  expect(statSync(path)).toMatchObject({ uid: 1234, gid: 5678, size: 3 });
});

describe.skipIf(process.platform === "win32")("a terminated command leaves only the old file", () => {
  async function terminated(body) {
    const { folder, path } = fileWith("old");
    const contents = `import * as fs from "node:fs"; import { writeOutput } from "./src/cli/output/replace-file.ts";
      const to = { path: process.argv[2], isStream: true }; ${body}`;
    const outfile = `${folder}.cjs`;
    buildSync({ stdin: { contents, resolveDir: root }, bundle: true, platform: "node", outfile, logLevel: "error" });
    const [, signal] = await once(spawn(process.execPath, [outfile, path], { cwd: folder }), "exit");
    return [signal, readdirSync(folder), readFileSync(path, "utf8").slice(0, 9)];
  }

  test("while it makes the pieces", async () => {
    const body = `writeOutput(to, (put) => { put("half"); process.kill(process.pid, "SIGINT"); fs.readSync(0, Buffer.alloc(1)); });`;
    expect(await terminated(body)).toEqual(["SIGINT", ["file"], "old"]);
  });

  test("while it writes the temporary file", async () => {
    const body = `writeOutput(to, Buffer.alloc(1 << 22)); if (fs.readdirSync(".").length === 2) process.kill(process.pid, "SIGTERM");`;
    expect(await terminated(body)).toEqual(["SIGTERM", ["file"], "old"]);
  });
});
