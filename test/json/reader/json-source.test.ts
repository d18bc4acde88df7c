import { expect, test } from "vitest";
import { DataInputStream } from "../../../src/index.js";
import { JsonNumber, JsonSource } from "../../../src/json/reader/json-source.js";
import { resolveLimits } from "../../../src/protocol/limits.js";
import { thrown, trickle } from "../../support/bytes.js";

function plain({ value }) {
  if (value instanceof JsonNumber) return Number(value.text);
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, member]) => [key, plain(member)]));
  return Array.isArray(value) ? value.map(plain) : value;
}

const documentsIn = (input, limits = undefined) => new JsonSource(input, resolveLimits(limits)).documents();
const parse = (text, limits = undefined) => documentsIn(Buffer.from(text), limits).map(plain);

const SAMPLE = String.raw`{"key": [1, -2.5e+3, true, false, null, [], {}], "é\n": "\"\\ \ud800 日本 😀 ${"\ufffd\ufeff"}", "": ""}`;

test("reads what JSON.parse does, in any encoding and in pieces of any size", () => {
  const utf16 = Buffer.from(`\ufeff${SAMPLE}`, "utf16le");
  for (const bytes of [Buffer.from(SAMPLE), Buffer.from(`\ufeff${SAMPLE}`), utf16, Buffer.from(utf16).swap16()]) {
    for (const size of [1, 2, 3, 7, 1000])
      expect(documentsIn(new DataInputStream(trickle(bytes, size))).map(plain)).toEqual([JSON.parse(SAMPLE)]);
  }
});

test("accepts and refuses what JSON.parse does, whichever character is changed", () => {
  const attempt = (read) => {
    try {
      return read();
    } catch (error) {
      expect(error.name).toMatch(/^(Json|Syntax)Error$/);
      return "refused";
    }
  };
  const chars = [...SAMPLE];
  for (let at = 0; at < chars.length; at++) {
    for (const char of ["", ...'"\\,:[]{}0-.e u\t\x01']) {
      const text = `[${chars.with(at, char).join("")}]`;
      // Several documents are no JSON to JSON.parse.
      const ours = attempt(() => parse(text));
      expect(ours.length === 1 ? ours[0] : "refused", text).toEqual(attempt(() => JSON.parse(text)));
    }
  }
});

test("counts columns in characters", () => {
  expect(thrown(() => parse('\r\n["日本😀", nul]')).message).toContain('found "nul]" at line 2, column 10');
  const [{ value }] = documentsIn(Buffer.from('[\n\t"é", {"k": 1}]'));
  expect(value[1].value.get("k").error("found it").message).toContain("at line 2, column 13 inside [1].k");
});

test.each([
  ['{\n  "name": "Zo\xeb"}', "EB", "line 2, column 14"],
  ['{"\xc3\xa9\xe9": 1}', "E9", "line 1, column 4"],
  ["[\x93quoted\x94]", "93", "line 1, column 2"],
  ['["\xef\xbf"]', "EF", "line 1, column 3"],
])("%j in Windows-1252 is refused with its place and the remedy", (text, byte, place) => {
  expect(thrown(() => parse(Buffer.from(text, "latin1"))).message).toMatch(
    new RegExp(`byte ${byte}, which is not UTF-8, at ${place}.*iconv`, "s"),
  );
});

test("refuses a lone surrogate in UTF-16, and text past a limit", () => {
  expect(thrown(() => parse(Buffer.from('["\ud800"]', "utf16le"))).message).toContain("not UTF-16");
  expect(thrown(() => parse("[1, 2, 3]", { totalValues: 3 }))).toMatchObject({ limit: "totalValues" });
  expect(thrown(() => parse("[1, 2, 3]", { output: 3 }))).toMatchObject({ limit: "output" });
  expect(parse("[1, 2, 3]", { totalValues: 4, output: 9 })).toEqual([[1, 2, 3]]);
});
