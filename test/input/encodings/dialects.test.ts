import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { deserialize, serialize, unwrap } from "../../../src/index.js";
import { INPUT_FORMS, wrap } from "../../../src/input/encodings/table.js";
import { streamInValue } from "../../../src/input/nested.js";
import { concat, hex } from "../../support/bytes.js";
import { findProgram } from "../../support/tools.js";

// It has every byte, text that is valid UTF-8, what Ruby interpolates, and digits after a NUL.
const original = Buffer.from(
  serialize([
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    "é€#{a}#$b",
    new Uint8Array(Buffer.from("\x0012😀")),
  ]),
);
const unwrapped = async (input, options = undefined) => hex((await unwrap(input, options)).bytes);

const ruby = findProgram(["ruby"]);
const python = findProgram(["python3"]);

test.skipIf(!ruby).each(["b.inspect", "force_encoding('UTF-8').inspect", "b.dump", "force_encoding('UTF-8').dump"])(
  "Ruby's %s gives the stream",
  async (call) => {
    const text = execFileSync(ruby, ["-EUTF-8", "-e", `print STDIN.binmode.read.${call}`], { input: original });
    expect(await unwrapped(text)).toBe(hex(original));
  },
);

test
  .skipIf(!python)
  .each([
    "repr(data)",
    "repr(data.decode('latin-1'))",
    "json.dumps(data.decode('latin-1'))",
    "urllib.parse.quote_plus(data)",
  ])("Python's %s gives the stream", async (call) => {
  const code = `import json, sys, urllib.parse\ndata = sys.stdin.buffer.read()\nprint(${call})`;
  expect(await unwrapped(execFileSync(python, ["-X", "utf8", "-c", code], { input: original }))).toBe(hex(original));
});

test.each([
  ["MySQL's \\Z and doubled quote", String.raw`'\xac\xed\0\x05t\0\x04\Z\x31''2'`, "\x1a1'2"],
  [
    "MySQL's NUL before digits",
    String.raw`'\xac\xed\0\x05ur\0\x02[B\xac\xf3\x17\xf8\x06\bT\xe0\x02\0\0xp\0\0\0\x03\012'`,
    Uint8Array.of(0, 49, 50),
  ],
  ["Java's short octal", String.raw`"\254\355\0\5t\0\2\33\s"`, "\x1b "],
  ["Logstash's doubled backslashes", String.raw`"\\xAC\\xED\\u0000\\u0005t\\u0000\\u0001\\e"`, "\x1b"],
  ["Node's Buffer", "<Buffer ac ed 00 05 74 00 01 61>", "a"],
  ["hex without leading zeros", "ac ed 0 5 74 0 1 9", "\t"],
  ["the letters a to p", "kmonaaafheaaabgb", "a"],
])("%s is read", async (_, text, value) => {
  expect(deserialize((await unwrap(text)).bytes)).toEqual(value);
});

test.each(["\\q", "\\8", "\\x4", "\\%", "\\N"])("the escape %s is refused", async (sequence) => {
  await expect(unwrap(`"\\xac\\xed\\x00\\x05t\\x00\\x01${sequence}"`)).rejects.toThrow("found the escape");
});

test("unwrap does not pass over a damaged blob or another stream, and points to findStreams", async () => {
  for (const text of ["O0ABXQAAWE=\nrO0ABXQAAWI=\n", "value: rO0ABXQAAWE=\nrO0ABXQAAWI=\n", "id,v\n1,rO0ABXQAAWE=\n"])
    await expect(unwrap(text)).rejects.toThrow("findStreams");
});

test("gzip may be followed by other bytes", async () => {
  for (const rest of ["x", "\x1f", "other bytes"])
    expect(await unwrapped(concat(gzipSync(original), rest))).toBe(hex(original));
});

test.each(INPUT_FORMS)("a stream that is written as %s is read back", async (form) => {
  expect(await unwrap(wrap(original, [{ form, spelling: {} }]))).toEqual({
    bytes: new Uint8Array(original),
    steps: [form],
  });
});

test("a value of another stream is opened only if all of it is a stream", () => {
  const base64 = gzipSync(original).toString("base64");
  for (const value of [original, gzipSync(original), base64, original.toString("hex"), original.toString("latin1")])
    expect(hex(streamInValue(value))).toBe(hex(original));
  for (const value of ["eJection", "789", `${base64} and more`, gzipSync("text")])
    expect(streamInValue(value)).toBeUndefined();
  expect(() => streamInValue(gzipSync(original).subarray(0, -4))).toThrow("gzip data ends early");
});

const spaced = serialize("a b 1) c | d ---- e   f ".repeat(6));
const tokensOf = (bytes) =>
  Array.from(bytes, (byte) =>
    /[ !#-[\]-~]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\x${hex([byte])}`,
  );
const rowsOf = (items, width) =>
  Array.from({ length: Math.ceil(items.length / width) }, (_, row) =>
    items.slice(row * width, (row + 1) * width).join(""),
  );

test.each([
  ["folded", (tokens, width) => rowsOf([...tokens.join("")], width)],
  ["folded and indented", (tokens, width) => rowsOf([...tokens.join("")], width).map((row) => `  ${row}`)],
  ["in numbered rows", (tokens, width) => rowsOf(tokens, width).map((row, at) => `${at + 1}) "${row}"`)],
  ["in quoted rows", (tokens, width) => rowsOf(tokens, width).map((row) => `"${row}"`)],
])("escaped text that is %s gives the stream, wherever its lines break", async (_, linesOf) => {
  for (const stored of [spaced, gzipSync(spaced)])
    for (let width = 30; width < 60; width++)
      expect(await unwrapped(`${linesOf(tokensOf(stored), width).join("\n")}\n`), `${width}`).toBe(hex(spaced));
});

test("a numbered row after a whole stream is not more of it", async () => {
  for (const stored of [spaced, gzipSync(spaced)]) {
    const rows = [...rowsOf(tokensOf(stored), 40), "p"].map((row, at) => `${at + 1}) "${row}"`);
    await expect(unwrap(rows.join("\n"))).rejects.toThrow("is not one whole value");
  }
});

test("the header of damaged gzip data is not passed over as a title", async () => {
  const octal = (bytes) => Array.from(bytes, (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const stored = gzipSync(spaced);
  stored[stored.length - 6] ^= 1;
  await expect(unwrap(`${octal(stored.subarray(0, 10))}\n${octal(stored.subarray(10))}`)).rejects.toThrow(/gzip/);
});
