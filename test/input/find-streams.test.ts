import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { deserializeAll, findStreams, serialize } from "../../src/index.js";
import { checkFindStreams } from "../fuzz/targets.js";
import { concat } from "../support/bytes.js";
import { randomness } from "../support/documents.js";
import { fixture } from "../support/fixtures.js";
import { BINARY_FORMS, TEXT_FORMS } from "../support/forms.js";

const bytesOf = (value) => Buffer.from(serialize(value));
const base64 = (value) => bytesOf(value).toString("base64");
const hex = (value) => bytesOf(value).toString("hex");

async function all(input, options = undefined) {
  const streams = [];
  for await (const stream of findStreams(input, options)) streams.push(stream);
  return streams;
}

const valuesIn = async (input) => (await all(input)).map(({ bytes, error }) => error?.message ?? deserializeAll(bytes));

test("gives the steps, the line and the offset of each stream", async () => {
  const text = `né,data\n1,${base64("a")}\n2,0x${gzipSync(bytesOf("b")).toString("hex")}\n`;
  const [first, second] = [text.indexOf("rO0"), text.indexOf("1f8b")];
  expect(await all(text)).toEqual([
    { bytes: serialize("a"), steps: ["base64"], key: "1", line: 2, offset: first },
    { bytes: serialize("b"), steps: ["hex", "gzip"], key: "2", line: 3, offset: second },
  ]);
  const offsetsIn = async (input) => (await all(input)).map(({ offset }) => offset);
  expect(await offsetsIn(Buffer.from(text))).toEqual([first + 1, second + 1]);
  expect(await offsetsIn(Buffer.from(`\ufeff${text}`, "utf16le"))).toEqual([2 * first + 2, 2 * second + 2]);
  expect((await all(gzipSync(text))).map(({ steps }) => steps[0])).toEqual(["gzip", "gzip"]);
  expect((await all(text.replaceAll("\n", "\r"))).map(({ line }) => line)).toEqual([2, 3]);
});

test("takes a Node stream and a web stream, gives a stream as soon as it has come, and closes the source", async () => {
  const source = new Readable({ read() {} });
  source.push(`1,${base64("a")},x\n`);
  for await (const { bytes } of findStreams(source)) {
    expect(bytes).toEqual(serialize("a"));
    break;
  }
  expect(source.destroyed).toBe(true);
  expect(await valuesIn(new Response(`1,${base64("a")}`).body)).toEqual([["a"]]);
});

test.each(Object.entries({ raw: (bytes) => bytes, ...TEXT_FORMS, ...BINARY_FORMS }))(
  "%s by itself is one stream",
  async (_, wrap) => {
    const value = ["it's", new Uint8Array(40), base64("inner")];
    expect(await valuesIn(wrap(bytesOf(value)))).toEqual([[value]]);
  },
);

test.each([
  "Streams start with rO0AB, rO0ABX, rO0ABXNy or aced0005, and gzip with H4sI or 1f8b0800.",
  '{"magic":"rO0AB","hex":"aced0005","commit":"aced0005deadbeef00112233445566778899aabb"}',
  "int MAGIC = 0xACED0005; // ac ed 00 05, or \\xac\\xed\\x00\\x05 in a shell",
  "id,name\n1,rO0ABXYZ\n2,rO0ABBA\n31,-117\n172,237\n",
  `picture,${gzipSync("a picture, and no stream").toString("base64")}\n`,
  "",
])("text that only looks like a header is left alone: %s", async (text) => {
  expect(await all(text)).toEqual([]);
});

test.each([
  ["a field name that is a type code", `1) "\\xac\\xed\\x00\\x05t\\x00\\x01a"\n2) "p"\n`],
  ["a score in the next line", `${hex("a")}\n70\n`],
  ["a word in the next line", `${base64("a").replace("=", "")}\nhello\n`],
  ["the rest of a path", `GET /sessions/${base64("a").replace("=", "")}/edit`],
  ["a line of raw text", concat(bytesOf("a"), "\npath\n")],
])("%s is not read as more of the stream", async (_, input) => {
  expect(await valuesIn(input)).toEqual([["a"]]);
});

test("Base64 may have a prefix of any length before the stream", async () => {
  for (const prefix of ["a", "ab", "abc", "This is the prefix for a list.", "\x01\x02\x03\x04\x05"])
    for (const stored of [bytesOf(["a"]), gzipSync(bytesOf(["a"]))])
      expect(await valuesIn(`<v>${Buffer.from(concat(prefix, stored)).toString("base64")}</v>`), prefix).toEqual([
        [["a"]],
      ]);
});

test("a stream that was encoded twice is found", async () => {
  const twice = Buffer.from(base64("a"));
  expect(await valuesIn(`secret: ${twice.toString("base64")}\ncolumn: \\x${twice.toString("hex")}\n`)).toEqual([
    ["a"],
    ["a"],
  ]);
});

test("a stream in a byte[] is part of its blob, wherever the lines are wrapped", async () => {
  for (let padding = 0; padding < 57; padding++) {
    const value = ["x".repeat(padding), serialize("inner"), "y".repeat(70)];
    expect(await valuesIn(`a: |\n  ${base64(value).replace(/.{76}/g, "$&\n  ")}\nb: 1\n`)).toEqual([[value]]);
  }
});

test("a listing in a log is one stream", async () => {
  const value = "x".repeat(70);
  for (const tool of ["xxd", "hexdump -C"])
    expect(await valuesIn(`one\ntwo\nthree\nReceived:\n${TEXT_FORMS[tool](bytesOf(value))}Done.\n`)).toEqual([[value]]);
});

test.each([
  [JSON.stringify({ v: bytesOf(["a"]).toString() }), "decoded as UTF-8"],
  [String.raw`VALUES (U&'\fffd\fffd\0000\0005t\0000\0001a')`, "decoded as UTF-8"],
  [`1,${Buffer.from(bytesOf(["a"]).toString()).toString("hex")}`, "decoded as UTF-8"],
  [`1,${Array.from(bytesOf(["a"]), (byte) => byte.toString(16)).join("")}`, "without leading zeros"],
  [Buffer.from(`1,\xbb${hex(["a"]).slice(2)}`, "latin1"), "old PostgreSQL driver"],
  [
    `got <Buffer ${TEXT_FORMS["spaced hex"](bytesOf(["a"]).subarray(0, 50))} ... 12 more bytes>`,
    "first 50 of 62 bytes",
  ],
  [String.raw`1) "\xac\xed\x00\x05t\x00\x01\q"`, String.raw`the escape \q`],
  [Buffer.from("| 1 | \xac\xed \x05t \x01a |", "latin1"), "NUL bytes"],
  [`1,${hex("ab").slice(0, -1)}`, "ends early"],
  [
    `1,${gzipSync(bytesOf(["a"]))
      .toString("base64")
      .slice(0, 40)}`,
    "gzip data ends early",
  ],
])("damage in a document is named: case %#", async (input, cause) => {
  expect(await valuesIn(input)).toEqual([expect.stringContaining(cause)]);
});

test("binary input without a stream is an error, and a limit applies to each blob", async () => {
  await expect(all(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0))).rejects.toThrow("zstd");
  const found = await all(`1,${base64([[["deep"]]])}\n2,${base64("flat")}\n`, { limits: { depth: 1 } });
  expect(found.map(({ error }) => error?.name)).toEqual(["LimitExceededError", undefined]);
});

const { below } = randomness(1);
const noise = new Uint8Array(1.2e6).map(() => below(256));

test.each(Object.entries(BINARY_FORMS))(
  "a large value as %s is one stream, whatever shows inside it",
  async (_, wrap) => {
    const stream = bytesOf([noise, base64("inner")]);
    expect((await all(wrap(stream))).map(({ bytes }) => stream.equals(bytes))).toEqual([true]);
  },
);

test("a blob of several megabytes is found among others", async () => {
  const large = "x".repeat(3e6);
  const text = `${base64(large)}\n1,${base64("a")}\n"${base64(large).replace(/.{76}/g, "$&\n")}"\n`;
  const found = await all(Readable.from(text.match(/.{1,50000}/gs).map((chunk) => Buffer.from(chunk))));
  expect(found.map(({ bytes }) => deserializeAll(bytes)[0].length)).toEqual([3e6, 1, 3e6]);
});

test("a raw header with no items is given as that stream", async () => {
  expect(await valuesIn(concat("title\n", bytesOf("a").subarray(0, 4), "\n", bytesOf("a"), "\n"))).toEqual([[], ["a"]]);
});

// What shows that this row was a stream stands just past the part that is looked at.
const damagedRow = `${"00".repeat(135)}${bytesOf([1]).subarray(4).toString("hex")}`.padEnd(1500, "0");
const damagedGzip = (at) => gzipSync(fixture("user")).map((byte, index) => (index === at ? ~byte : byte));

test.each([
  ["a long row that has lost its start", [`${bytesOf("a").toString("hex")}\n${damagedRow}\n`]],
  ["gzip data that is damaged before its content", [12, 14, 16, 18, 20].map((at) => concat("s", damagedGzip(at)))],
])("what is found in %s does not depend on the chunks", async (_, inputs) => {
  for (const input of inputs)
    for (let size = 1; size < 200; size += 7) await checkFindStreams(Buffer.from(input), size);
});
