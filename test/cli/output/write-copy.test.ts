// What `migrate`, `set` and `decode` refuse to guess, and how they treat files and folders.
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { defineClass, serialize, typed } from "../../../src/index.js";
import { concat } from "../../support/bytes.js";
import { command, javaser, scratchFolder } from "../../support/command.js";

const scratch = scratchFolder();
const blobOf = (name, text = "") =>
  Buffer.from(
    serialize(typed(defineClass({ name, serialVersionUID: 1n, fields: { text: "java.lang.String" } }), { text })),
  );
const migrate = (document, ...flags) => javaser(["migrate", "--rename", "a.Old=a.Newer", ...flags], document);
const rows = (blobs, encode) => `id,data\n${blobs.map((blob, id) => `${id},${encode(blob)}\n`).join("")}`;
const base64 = (bytes) => bytes.toString("base64");
/** As Java writes it, with padding. */
const base64url = (bytes) => base64(bytes).replaceAll("+", "-").replaceAll("/", "_");

/** A text with which neither alphabet shows before the class is renamed, and one does afterwards. */
const HIDING = ["?", "x?", "xx?"].find(
  (text) => !/[+/]/.test(base64(blobOf("a.Old", text))) && /[+/]/.test(base64(blobOf("a.Newer", text))),
);
const SHOWING = "???";
const [before, after] = ["a.Old", "a.Newer"].map((name) => (texts) => texts.map((text) => blobOf(name, text)));

describe("the spelling", () => {
  test("is the column's, also where only a later row shows it", () => {
    const texts = [HIDING, SHOWING];
    for (const encode of [base64, base64url])
      expect(migrate(rows(before(texts), encode))).toMatchObject({ status: 0, out: rows(after(texts), encode) });
  });

  test("is not taken from another column", () => {
    const twoColumns = (blob) => `${base64url(blob)},${base64(blob)}`;
    const document = (blobs) => rows(blobs, twoColumns).replace("data", "a,b");
    expect(migrate(document(before([HIDING, SHOWING]))).out).toBe(document(after([HIDING, SHOWING])));
  });

  test("fails and names --to if a row contradicts what has been written", () => {
    const padding = `0,${"x".repeat(5e6)}\n`;
    const document = (blobs) => rows(blobs, base64url).replace("\n1,", `\n${padding}1,`);
    expect(migrate(document(before([HIDING, SHOWING])))).toMatchObject({
      status: 1,
      out: "",
      err: expect.stringContaining("--to base64url"),
    });
    const { status, out } = migrate(document(before([HIDING, SHOWING])), "--to", "base64url");
    expect([status, out === document(after([HIDING, SHOWING]))]).toEqual([0, true]);
  });

  test("gets a note if nothing shows it", () => {
    expect(migrate(rows(before([HIDING, HIDING]), base64)).err).toContain("that was a guess");
  });

  test("may be named for a document of one row, which stays a document", () => {
    expect(migrate(rows(before([HIDING]), base64url), "--to", "base64url").out).toBe(rows(after([HIDING]), base64url));
    expect(migrate(rows(before([HIDING]), base64), "--to", "base64", "--format", "csv").out).toBe(
      rows(after([HIDING]), base64),
    );
  });

  test("of the document's own text is not lost either", () => {
    const document = rows(before([SHOWING]), base64);
    for (const stored of [
      concat(gzipSync(document), "signature"),
      Buffer.from(`\ufeff${document}\ud800,x\n`, "utf16le"),
    ])
      expect(migrate(stored)).toMatchObject({ status: 1, out: "", err: expect.stringContaining("without losing") });
  });

  test("keeps a length prefix, and does not drop what follows gzip data", () => {
    const framed = (blob) => concat([blob.length, 0, 0, 0], blob);
    expect([...migrate(framed(blobOf("a.Old"))).bytes]).toEqual([...framed(blobOf("a.Newer"))]);
    const signed = concat(gzipSync(blobOf("a.Old")), "signature");
    expect(migrate(rows([Buffer.from(signed)], base64))).toMatchObject({
      status: 1,
      err: expect.stringContaining("the bytes after the gzip data"),
    });
  });
});

describe("an unclear format", () => {
  const hex = Buffer.from(serialize('a"b')).toString("hex");
  test.each([
    ["rows with tabs", `1\t${hex}\n`, "postgres-copy", '1\t"a\\\\"b"\n'],
    ["an INSERT", `INSERT INTO t VALUES (X'${hex}');`, "mysql", `INSERT INTO t VALUES ('"a\\\\"b"');`],
  ])("fails and names --format if the quoting of %s depends on it", (_, document, format, expected) => {
    expect(javaser(["decode"], document)).toMatchObject({ status: 1, err: expect.stringContaining("--format") });
    expect(javaser(["decode", "--format", format], document)).toMatchObject({ status: 0, out: expected });
    expect(javaser(["decode"], document.replace(hex, Buffer.from(serialize([1])).toString("hex"))).status).toBe(0);
  });

  test("fails if a late row shows that CSV was not CSV", () => {
    const document = `${`1,${hex},x\n`.repeat(9000)}2,${hex},a\\,b\n3,${hex},c\n`;
    expect(javaser(["decode"], document)).toMatchObject({ status: 1, err: expect.stringContaining("mysql-outfile") });
  });
});

describe("a raw stream whose length may be stored elsewhere", () => {
  const inText = (blob) => concat(`VALUE k 0 ${blob.length}\r\n`, blob, "\r\nEND\r\n");
  const inBinary = (blob) => concat([0, 0, 0, 9, 1], blob, [0, 1], blob);
  const escaped = (blob) =>
    `got "\\x00\\x01${Array.from(blob, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}" twice\n`;

  test.each([
    ["a text", inText, []],
    ["a binary file", inBinary, ["--scan"]],
    ["a log, after other bytes,", escaped, []],
    ["PHP's format, as Base64,", (blob) => `a:1:{i:0;s:${base64(blob).length}:"${base64(blob)}";}\n`, []],
    ["RESP that is cut, as Base64,", (blob) => `*1\r\n$${base64(blob).length}\r\n${base64(blob)}`, []],
  ])("in %s keeps that length", (_, container, flags) => {
    expect(migrate(container(blobOf("a.Old")), ...flags)).toMatchObject({
      status: 1,
      out: "",
      err: expect.stringContaining("length"),
    });
    const { status, bytes } = javaser(["migrate", "--rename", "a.Old=a.New", ...flags], container(blobOf("a.Old")));
    expect([status, javaser(["json", "--compact", ...flags], bytes).out]).toEqual([
      0,
      expect.stringContaining('"a.New"'),
    ]);
  });

  test("is not looked for in an archive of pg_dump", () => {
    expect(migrate(`PGDMP\x01\x0e\0\x04\n\0L\0\0\0 1\t${base64(blobOf("a.Old"))}\n`)).toMatchObject({
      status: 1,
      err: expect.stringContaining("pg_restore"),
    });
  });

  test("is not changed under a checksum", () => {
    const restore = concat(
      "*4\r\n$7\r\nRESTORE\r\n$1\r\nk\r\n$1\r\n0\r\n",
      `$${blobOf("a.Old").length + 4}\r\n`,
      [0, 9],
      blobOf("a.Old"),
      "\n\0\r\n",
    );
    expect(javaser(["migrate", "--rename", "a.Old=a.New"], restore)).toMatchObject({
      status: 1,
      err: expect.stringContaining("checksum"),
    });
  });
});

describe("a folder", () => {
  const contentOf = (name) => ({
    "a.ser": blobOf(name),
    "in/rows.csv": Buffer.from(rows([blobOf(name, SHOWING)], base64)),
    "other.ser": blobOf("a.Other"),
    README: Buffer.from("Sessions.\n"),
  });
  function folderWith(files) {
    const folder = join(mkdtempSync(join(scratch, "case-")), "store");
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return folder;
  }
  const filesOf = (folder) =>
    Object.fromEntries(
      readdirSync(folder, { recursive: true })
        .filter((name) => statSync(join(folder, name)).isFile())
        .map((name) => [name, readFileSync(join(folder, name))]),
    );

  test("gives a folder, file for file", () => {
    const folder = folderWith(contentOf("a.Old"));
    expect(migrate("", folder, "-o", `${folder}-new`).status).toBe(0);
    expect(filesOf(`${folder}-new`)).toEqual(contentOf("a.Newer"));
    expect(javaser(["decode", folder, "-o", `${folder}-json`]).status).toBe(0);
    expect(`${filesOf(`${folder}-json`)["a.ser"]}`).toBe('{"@class":"a.Old","text":""}\n');
    expect(migrate("", folder).status).toBe(2);
  });

  test("is changed in place, where files that need no change are not touched", () => {
    const folder = folderWith(contentOf("a.Old"));
    const { ino } = statSync(join(folder, "other.ser"));
    expect(migrate("", folder, "-o", folder).status).toBe(0);
    expect([filesOf(folder), statSync(join(folder, "other.ser")).ino]).toEqual([contentOf("a.Newer"), ino]);
  });

  test("stays as it was if one file is damaged", () => {
    const files = { ...contentOf("a.Old"), "z.ser": blobOf("a.Old").subarray(0, 30) };
    const folder = folderWith(files);
    for (const target of [folder, `${folder}-new`]) expect(migrate("", folder, "-o", target).status).toBe(1);
    expect([filesOf(folder), existsSync(`${folder}-new`)]).toEqual([files, false]);
  });
});

test("a file that has changed since it was read is not replaced", async () => {
  const path = join(scratch, "live.ser");
  writeFileSync(path, serialize(["a"]));
  // `build` has opened its model by the time that it reads the JSON, which comes only after the change.
  const child = spawn(process.execPath, [command, "build", "--like", path, "-o", path]);
  const isReading = new Promise((resolve) => child.stdin.write(" ".repeat(1 << 20), resolve));
  const errors = [];
  child.stderr.on("data", (chunk) => errors.push(chunk));
  await isReading;
  appendFileSync(path, Buffer.of(0x70));
  child.stdin.end('["b"]');
  expect(await once(child, "close")).toEqual([1, null]);
  expect(`${Buffer.concat(errors)}`).toContain("has changed since it was read");
  expect([...readFileSync(path)]).toEqual([...serialize(["a"]), 0x70]);
});
