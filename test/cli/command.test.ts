import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { serialize } from "../../src/index.js";
import { concat } from "../support/bytes.js";
import { command, javaser, scratchFolder } from "../support/command.js";
import { fixture, fixturePath } from "../support/fixtures.js";
import { findProgram, root } from "../support/tools.js";
import { treeOf } from "../support/views.js";

const folder = scratchFolder();
const base64 = (bytes) => Buffer.from(bytes).toString("base64");

test("a file, - and nothing all show the tree", () => {
  for (const args of [[fixturePath("user")], ["show", "-"], []]) {
    expect(javaser(args, fixture("user"))).toMatchObject({ status: 0, out: treeOf(fixture("user")), err: "" });
  }
});

test("--help and --version go to standard output", () => {
  expect(javaser(["--help"])).toMatchObject({
    status: 0,
    out: expect.stringMatching(/show.*json.*build.*dump.*size.*classes.*view/s),
  });
  expect(javaser(["--version"]).out.trim()).toBe(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version);
});

test.each([
  ["--nonsense"],
  ["--depth x"],
  ["--limit deep=1"],
  ["--from rot13"],
  ["--filter a*b"],
  ["json --exact --compact"],
  ["dump a b"],
])("%s is bad usage", (args) => {
  expect(javaser(args.split(" "), fixture("user"))).toMatchObject({
    status: 2,
    out: "",
    err: expect.stringContaining("error"),
  });
});

test("a missing file and a folder are bad input, without a stack trace", () => {
  for (const path of [join(folder, "missing"), folder])
    expect(javaser([path])).toMatchObject({ status: 1, err: expect.stringMatching(/^IOException: .*\n$/) });
});

test.each(["show", "json", "json --exact", "dump", "size", "classes"])("%s unwraps with no flag", (name) => {
  const args = name.split(" ");
  expect(javaser(args, base64(gzipSync(fixture("user"))))).toEqual(javaser(args, fixture("user")));
});

test("what was read before a fault is shown, marked incomplete, with exit status 1", () => {
  const cut = serialize({ whole: 1, list: ["a", "b"] }).subarray(0, -4);
  for (const input of [cut, gzipSync(cut).subarray(0, -8)]) {
    expect(javaser(["json", "--compact"], input)).toMatchObject({
      status: 1,
      out: '{"whole":1,"list":["a",{"@incomplete":true}],"@incomplete":true}\n',
      err: expect.stringMatching(
        /^EOFException: the (input ends early at offset \d+, inside list\[1\]|gzip data ends early)/,
      ),
    });
  }
  for (const name of ["show", "size", "classes"])
    expect(javaser([name], cut)).toMatchObject({ status: 1, out: expect.stringContaining("(incomplete)") });
});

test("notes go to standard error", () => {
  expect(javaser(["json"], concat(serialize(1), serialize(null)))).toMatchObject({
    status: 0,
    out: "1\nnull\n",
    err: "note: A second stream starts at offset 81.\n",
  });
  expect(javaser(["json"], concat([0, 0, 0, 81], serialize(1)))).toMatchObject({
    status: 0,
    out: "1\n",
    err: "note: Skipped 4 leading bytes, a length prefix.\n",
  });
});

test("--no-header, --appended, --filter and --limit reach the reader", () => {
  expect(javaser(["--no-header"], fixture("user").subarray(4)).out).toBe(treeOf(fixture("user")));
  expect(javaser(["json", "--compact", "--appended"], fixture("appended")).out).toContain('["third","third"]');
  expect(javaser(["--filter", "!com.**"], fixture("user")).err).toContain("refused");
  expect(javaser(["--limit", "depth=1", "--limit", "bytes=Infinity"], fixture("user")).err).toContain("--limit depth=");
});

describe("streams inside another file", () => {
  const container = concat("container", serialize("one"), [1, 2], [0xac, 0xed, 0, 5, 9], serialize(["two"]), "tail");

  test("--offset reads one, with the offsets of the file", () => {
    expect(javaser(["json", "--offset", "9"], container)).toMatchObject({
      status: 0,
      out: '"one"\n',
      err: expect.stringContaining("ends at offset 19"),
    });
    expect(javaser(["dump", "--offset", "0x9"], container).out).toMatch(/^00000009 {2}ac ed 00 05/);
    expect(javaser(["--offset", "8"], container)).toMatchObject({
      status: 1,
      err: expect.stringContaining("invalid stream header"),
    });
  });

  test("--scan finds all, also in a compressed file", () => {
    for (const input of [container, gzipSync(container)]) {
      expect(javaser(["json", "--compact", "--scan"], input)).toMatchObject({
        status: 0,
        out: '"one"\n["two"]\n',
        err: expect.stringMatching(/offset 9 .*\n.*offset 26 /),
      });
    }
    expect(javaser(["--scan"], "nothing here")).toMatchObject({ status: 1, err: expect.stringContaining("no stream") });
  });
});

test("show says where each of several streams is from, and json prints them in order", () => {
  const file = join(folder, "rows.csv");
  writeFileSync(file, `id,data\n1,${base64(serialize("a"))}\n2,${base64(serialize("b"))}\n`);
  expect(javaser(["show", file]).out).toBe('line 2, key 1:\n"a"\n\nline 3, key 2:\n"b"\n');
  expect(javaser(["show", "-", file], serialize("c")).out).toContain(
    `standard input:\n"c"\n\n${file}, line 2, key 1:\n"a"`,
  );
  expect(javaser(["json", "-", file], serialize("c")).out).toBe('"c"\n"a"\n"b"\n');
});

test("show reads the classes of libraries unless told not to, and json only if told to", () => {
  const outputOf = (...args) => javaser([...args, fixturePath("libraries/guava")]).out;
  expect(outputOf("show")).toMatch(/com.google.common.collect.ImmutableMap \(\d+ entries\)/);
  for (const args of [["show", "--no-libraries"], ["json"]]) expect(outputOf(...args)).toContain("$SerializedForm");
  for (const args of [["show"], ["json", "--libraries"]]) expect(outputOf(...args)).not.toContain("$SerializedForm");
  expect(javaser([fixturePath("libraries/SESSIONS")]).out).toMatch(/^[\w.]+StandardSession\n├─ id: "A1"/);
});

test("--lines gives a line for each blob, and a bad one does not stop the rest", () => {
  const text = [
    base64(serialize([1])),
    "bad",
    "",
    `\\x${Buffer.from(gzipSync(serialize("a"))).toString("hex")}`,
    base64(fixture("second-header")),
  ].join("\r\n");
  for (const input of [text, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    const { status, out } = javaser(["json", "--lines"], input);
    const records = out
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect([status, records]).toMatchObject([
      1,
      [[1], { "@error": expect.stringContaining("not a Java"), "@line": 2 }, "a", { "@items": [{ id: 7 }, { id: 7 }] }],
    ]);
  }
});

test("an item is printed as soon as it has come, while the input stays open", async () => {
  const child = spawn(process.execPath, [command, "json"]);
  child.stdin.write(serialize("early"));
  expect(String((await once(child.stdout, "data"))[0])).toBe('"early"\n');
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a closed pipe ends quietly", () => {
  writeFileSync(join(folder, "long.ser"), serialize(Array(200_000).fill("line")));
  const script = `set -o pipefail; "${process.execPath}" "${command}" json "${join(folder, "long.ser")}" | head -1`;
  expect(spawnSync("bash", ["-c", script], { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "[\n",
    stderr: "",
  });
});

test("build replaces a file only with a complete one, and keeps its mode", () => {
  const target = join(folder, "out.ser");
  writeFileSync(target, "old");
  chmodSync(target, 0o600);
  expect([javaser(["build", "-o", target], "{").status, readFileSync(target, "utf8")]).toEqual([1, "old"]);
  expect(javaser(["build", "-o", target], javaser(["json", "--exact"], fixture("user")).out).status).toBe(0);
  expect([readFileSync(target).equals(fixture("user")), statSync(target).mode & 0o777]).toEqual([true, 0o600]);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

// util-linux's script runs a command on a terminal of its own.
describe.skipIf(process.platform !== "linux" || !findProgram(["script"]))("on a terminal", () => {
  const onTerminal = (line, env = {}) =>
    execFileSync("script", ["-qc", `${line}; echo "status $?"`, "/dev/null"], {
      encoding: "utf8",
      env: { ...process.env, NO_COLOR: "", TERM: "xterm", ...env },
    });
  const run = `"${process.execPath}" "${command}"`;

  test("there is colour, unless NO_COLOR is set", () => {
    expect(onTerminal(`${run} "${fixturePath("user")}"`)).toContain("\x1b[36mcom.acme.User\x1b[0m");
    expect(onTerminal(`${run} "${fixturePath("user")}"`, { NO_COLOR: "1" })).not.toContain("\x1b");
  });

  test("json notes when --libraries would have helped", () => {
    const notes = (flags, name) =>
      onTerminal(`${run} json --compact ${flags} "${fixturePath(name)}" | cat`).includes("note:");
    const tail = (flags, name) => onTerminal(`${run} json --compact ${flags} "${fixturePath(name)}"`).slice(-300);
    expect(tail("", "libraries/quartz")).toContain("With --libraries, org.quartz");
    expect(tail("--libraries", "libraries/quartz") + tail("", "user")).not.toContain("note:");
    expect(notes("", "libraries/quartz")).toBe(false);
  });

  test("dump fits the width", () => {
    const lines = onTerminal(`stty cols 70; ${run} dump "${fixturePath("user")}"`, { NO_COLOR: "1" }).split("\r\n");
    expect(Math.max(...lines.map((line) => line.length))).toBeGreaterThan(60);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(70);
  });

  test("binary is never written, and no input is bad usage", () => {
    expect(onTerminal(`echo 1 | ${run} build --plain`)).toMatch(/binary.*status 2/s);
    expect(onTerminal(run)).toContain("status 2");
  });

  test("a long input shows progress", () => {
    const file = `"${fixturePath("user")}"`;
    expect(onTerminal(`(cat ${file}; sleep 3; cat ${file}) | ${run} json > /dev/null`)).toContain("MB read");
  });
});
