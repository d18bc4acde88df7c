import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { deserialize, deserializeAll, serialize, unwrap } from "../../src/index.js";
import { concat, hex, thrown } from "../support/bytes.js";
import { fixture } from "../support/fixtures.js";
import { BINARY_FORMS, TEXT_FORMS } from "../support/forms.js";

// It has every byte, lines that repeat, an odd length, and ends in a space.
const original = Buffer.from(
  concat(
    serialize([Uint8Array.from({ length: 256 }, (_, byte) => byte), new Int32Array(40), "a'' \"\"\r\n"]),
    serialize("ends "),
  ),
);
const unwrapped = async (input, options = undefined) => hex((await unwrap(input, options)).bytes);

const SAVED_AS = {
  "as it is": (text) => text,
  "with a byte-order mark and CRLF": (text) => `\ufeff${text.replace(/\r?\n/g, "\r\n")}\r\n`,
  "as UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "as big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "under a title, among blank lines": (text) => `\nVALUE\n\n${text}\n\n`,
};

test.each(Object.keys(TEXT_FORMS))("%s gives the stream, however it is saved, and also compressed", async (name) => {
  for (const [how, save] of Object.entries(SAVED_AS)) {
    expect(await unwrapped(save(TEXT_FORMS[name](original))), how).toBe(hex(original));
  }
  for (const [how, wrap] of Object.entries(BINARY_FORMS))
    expect(await unwrapped(TEXT_FORMS[name](wrap(original))), how).toBe(hex(original));
});

test.each(Object.keys(BINARY_FORMS))("%s gives the stream, also around text", async (name) => {
  expect(await unwrapped(BINARY_FORMS[name](original))).toBe(hex(original));
  expect(await unwrapped(gzipSync(TEXT_FORMS.Base64(BINARY_FORMS[name](original))))).toBe(hex(original));
});

test("says which steps it took, and takes those that it is told", async () => {
  const text = Buffer.from(fixture("session-gzip.bin")).toString("base64");
  expect(await unwrap(text)).toEqual({ bytes: fixture("session"), steps: ["base64", "gzip"] });
  expect(await unwrap(fixture("session"))).toEqual({ bytes: fixture("session"), steps: [] });
  expect(await unwrapped(text, { from: ["base64", "gzip"] })).toBe(hex(fixture("session")));
  await expect(unwrap(text, { from: ["base64"] })).rejects.toThrow("1F8B0800 after undoing base64");
  await expect(unwrap(text, { from: ["hex"] })).rejects.toThrow("The input is not hex");
});

test("a newline or zeros after compressed data are harmless, and members follow each other", async () => {
  for (const padding of [[10], [13, 10], Array(100).fill(0)])
    expect(await unwrapped(concat(gzipSync(original), padding))).toBe(hex(original));
  expect(await unwrapped(concat(gzipSync(original), gzipSync(original)))).toBe(hex(original).repeat(2));
});

test("compressed data that is too large to be kept as it comes is whole too", async () => {
  const large = serialize(new Int32Array(17e6).fill(7).fill(9, -1));
  expect(Buffer.compare((await unwrap(gzipSync(large, { level: 1 }))).bytes, large)).toBe(0);
});

test("rows of a column are streams one after the other", async () => {
  for (const form of ["Base64", "SQLite", "PostgreSQL COPY", "Python", "Arrays.toString"]) {
    const rows = ["a", "bc", "def"].map((text) => TEXT_FORMS[form](Buffer.from(serialize(text)))).join("\n");
    expect(deserializeAll((await unwrap(`data\n${rows}`)).bytes), form).toEqual(["a", "bc", "def"]);
  }
});

test("a listing with a line missing is not read as if it were whole", async () => {
  await expect(unwrap(TEXT_FORMS.xxd(original).replace(/^00000020.*\n/m, ""))).rejects.toThrow("hex listing");
});

test.each([
  [gzipSync(original), "gzip data"],
  [TEXT_FORMS.Base64(original), "Base64"],
  [Buffer.from(TEXT_FORMS.psql(original)), "hex"],
  [Buffer.from(TEXT_FORMS.xxd(original)), "a hex listing"],
  [TEXT_FORMS.Python(original), "escaped text"],
  [Buffer.from(TEXT_FORMS["Arrays.toString"](original)), "a list of bytes"],
])("deserialize says that case %# needs unwrap", (input, form) => {
  expect(() => deserialize(input)).toThrow(`This looks like ${form}. Pass it through unwrap first.`);
});

describe("damage", () => {
  const latin1 = (change) => Buffer.from(change(original.toString("latin1")), "latin1");

  test.each([
    ["decoded as UTF-8", Buffer.from(original.toString()), /EFBFBDEF.*decoded as UTF-8.*Base64/s],
    ["with question marks", latin1((text) => text.replace(/[\x80-\xff]/g, "?")), "question marks"],
    ["without its NULs", latin1((text) => text.replaceAll("\0", "")), "NUL"],
    ["without its header", original.subarray(4), "--no-header"],
    ["inside another file", concat(Array(20).fill(1), original), "--offset 20"],
    ["as byte[].toString()", Buffer.from("[B@1b6d3586\n"), "byte[].toString()"],
    ["as an LFS pointer", Buffer.from("version https://git-lfs.github.com/spec/v1\n"), "Git LFS pointer"],
    ["as JSON", Buffer.from('{"a": 1}'), "This is JSON"],
    ["as nothing", new Uint8Array(), "empty"],
    ["from a DataOutputStream", Uint8Array.of(0, 0, 0, 42, 0, 1, 97), "DataInputStream"],
  ])("a stream %s gets an error that says so", async (_, input, message) => {
    await expect(unwrap(input)).rejects.toThrow(message);
    expect(() => deserialize(input)).toThrow(message);
  });

  test("damage inside a wrapping is named too", async () => {
    await expect(unwrap(Buffer.from(original.toString()).toString("base64"))).rejects.toThrow(
      /after undoing base64.*decoded as UTF-8/s,
    );
  });

  test("changed line endings are named only when undoing them helps", () => {
    const bytes = Buffer.from(serialize(["one\ntwo", "three"])).toString("latin1");
    expect(() => deserialize(Buffer.from(bytes.replaceAll("\n", "\r\n"), "latin1"))).toThrow("from LF to CRLF");
    expect(thrown(() => deserialize(serialize(["one\r\ntwo", "three"]).subarray(0, -3))).message).not.toContain("CRLF");
  });

  test("gzip that was not closed ends early, with what came out of it", async () => {
    const error = await unwrap(gzipSync(original).subarray(0, -8)).catch((caught) => caught);
    expect([error.name, hex(error.partial)]).toEqual(["EOFException", hex(original)]);
    expect(error.message).toContain("not closed");
  });

  test("gzip with a wrong checksum is damaged", async () => {
    const bytes = gzipSync(original);
    bytes[bytes.length - 6] ^= 1;
    await expect(unwrap(bytes)).rejects.toThrow("the gzip data is damaged");
  });
});
