import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ObjectOutputStream, serialize } from "../../../src/index.js";
import { concat } from "../../support/bytes.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixture } from "../../support/fixtures.js";

const folder = scratchFolder();
const base64 = (value) => Buffer.from(serialize(value)).toString("base64");
const json = (input, ...args) => javaser(["json", "--compact", ...args], input);

test("a damaged blob in a document is reported with its line, after what there is of it", () => {
  expect(json(`id,v\n1,${base64(["a", "bcdefgh"]).slice(0, -8)}\n2,${base64("z")}\n`)).toMatchObject({
    status: 1,
    out: '["a",{"@incomplete":true}]\n"z"\n',
    err: expect.stringMatching(/^EOFException: line 2, key 1: the input ends early.*\n$/),
  });
});

test.each([
  ["first", `O0ABXQAAWE=\n${base64("b")}\n`, 1],
  ["first, and long,", `${base64("x".repeat(9000)).slice(7)}\n${base64("b")}\n`, 1],
  ["last", `${base64("b")}\n${base64(["a"]).slice(9)}`, 2],
  ["in hex", `ed00057400016161\naced000574000162\n`, 1],
  ["escaped", '"\\xed\\x00\\x05t\\x00\\x01a"\n"\\xac\\xed\\x00\\x05t\\x00\\x01b"\n', 1],
  ["in a cell", `1,${base64("b")}\n2,${base64(["a"]).slice(1)}\n`, 2],
])("a blob that is %s and has lost its start does not pass for a title", (_, input, line) => {
  expect(json(input)).toMatchObject({
    status: 1,
    out: '"b"\n',
    err: expect.stringMatching(
      `^StreamCorruptedException: line ${line}(, key 2)?: found a damaged stream header.\n.*\n$`,
    ),
  });
});

test("a title and a client's command get a note", () => {
  const key = '"\\xac\\xed\\x00\\x05t\\x00\\x01k"';
  expect(json(`SESSION_DATA\n${base64("a")}\n`)).toMatchObject({
    status: 0,
    out: '"a"\n',
    err: 'note: Passed over the line "SESSION_DATA" above the stream.\n',
  });
  expect(json(`127.0.0.1:6379> get ${key}\n${key.replace("k", "v")}\n`)).toMatchObject({
    status: 0,
    out: '"v"\n',
    err: expect.stringContaining("Passed over the line"),
  });
});

test("a header with no items gets a note", () => {
  expect(json(Uint8Array.of(0xac, 0xed, 0, 5))).toMatchObject({
    status: 0,
    out: "",
    err: expect.stringContaining("a header and no items"),
  });
});

test("each --filter counts", () => {
  for (const patterns of [
    ["!com.acme.User", "!org.**"],
    ["!org.**", "!com.acme.User"],
  ])
    expect(json(fixture("user"), ...patterns.flatMap((pattern) => ["--filter", pattern])).err).toContain("refused");
});

test("--lines finds a blob among the other cells of its line", () => {
  expect(json(`1,${base64("a")},x\n`, "--lines")).toMatchObject({ status: 0, out: '"a"\n' });
});

test("a changed blob is written back into its document, or by itself in the forms of --to", () => {
  const document = (value) => `<map>\r\n<string name="é">${base64({ n: value })}</string>\r\n</map>`;
  const set = (input, ...flags) => javaser(["set", "-", "n", "2", "-o", "-", ...flags], input);
  expect(set(document(1)).out).toBe(document(2));
  expect(gunzipSync(set(gzipSync(Buffer.from(document(1), "utf16le"))).bytes).toString("utf16le")).toBe(document(2));
  expect(set(document(1), "--to", "hex").out.trim()).toBe(Buffer.from(serialize({ n: 2 })).toString("hex"));
  expect([...set(concat(serialize({ n: 1 }), "\n"), "--to", "raw").bytes]).toEqual([...serialize({ n: 2 })]);
  expect(set(document(1).repeat(2))).toMatchObject({
    status: 1,
    out: "",
    err: expect.stringContaining("found 2 streams"),
  });
});

describe("gzip", () => {
  test("may be followed by other bytes, as for GZIPInputStream", () => {
    const compressed = gzipSync(serialize("a"));
    expect(json(concat(compressed, "signature"))).toMatchObject({
      status: 0,
      out: '"a"\n',
      err: `note: The gzip data ends at offset ${compressed.length}. Passed over the 9 bytes after it.\n`,
    });
  });

  test("is streamed, so its content may be larger than what may be held", () => {
    const batch = new ObjectOutputStream({ append: true });
    batch.writeObject("x".repeat(60_000));
    const content = concat([0xac, 0xed, 0, 5], ...Array(400).fill(batch.toByteArray()));
    const { status, out, err } = json(gzipSync(content, { level: 1 }).subarray(0, -8));
    expect([status, out.split("\n").length - 1]).toEqual([1, 400]);
    expect(err).toMatch(/^EOFException: the gzip data ends early/);
  });

  test("around a document that is cut gives the blobs before the cut", () => {
    expect(json(gzipSync(`1,${base64("a")}\n2,${base64("b")}\n`).subarray(0, -8))).toMatchObject({
      status: 1,
      out: '"a"\n"b"\n',
      err: expect.stringContaining("the gzip data ends early"),
    });
  });
});

describe("several files", () => {
  const path = (name) => join(folder, name);
  mkdirSync(path("all/inner"), { recursive: true });
  const files = {
    "all/a.ser": serialize("a"),
    "all/inner/b.csv": `1,${base64("b")}\n2,${base64(["c"]).slice(0, 30)}\n`,
    "all/README": "What these are.\n",
    "all/.hidden": serialize("hidden"),
    "all/z.gz": gzipSync(serialize("z")),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);

  test("a folder is read in the order of its names, and faults name the file and the line", () => {
    const { status, out, err } = json("", path("all"));
    expect([status, out]).toEqual([1, '"a"\n"b"\n"z"\n']);
    expect(err.split("\n")).toEqual([
      `note: Found no stream in ${path("all/README")}.`,
      expect.stringContaining(`EOFException: ${path("all/inner/b.csv")}, line 2, key 2: `),
      "",
    ]);
  });

  test("a file that is missing or holds no stream does not stop the rest", () => {
    expect(json(serialize("in"), path("missing"), path("all/README"), "-", path("all/a.ser"))).toMatchObject({
      status: 1,
      out: '"in"\n"a"\n',
      err: expect.stringMatching(/^IOException: .*missing.*\nStreamCorruptedException: .*README: /),
    });
  });

  test("a folder without any stream is bad input", () => {
    mkdirSync(path("none"));
    writeFileSync(path("none/README"), "Nothing.\n");
    expect(json("", path("none"))).toMatchObject({ status: 1, err: expect.stringContaining("found no stream") });
  });
});
