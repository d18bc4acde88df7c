import { expect, test } from "vitest";
import { findStreams, serialize } from "../../../src/index.js";

const stream = Buffer.from(serialize(["a"]));
const B = stream.toString("base64");
const H = stream.toString("hex");
const RAW = stream.toString("latin1");
/** It has a carriage return, and a NUL before a digit, which COPY would read otherwise. */
const MYSQL = Buffer.from(serialize(Uint8Array.of(13, 0, 0x31)))
  .toString("latin1")
  .replaceAll("\0", "\\0");
const quoted = (bytes) => `"${Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;
const R = quoted(stream);
const DAMAGED = quoted(stream.with(1, 0xee));
const numbered = (...values) => values.map((value, index) => `${index + 1}) ${value}\n`).join("");
const resp = (...args) => `*${args.length}\r\n${args.map((arg) => `$${arg.length}\r\n${arg}\r\n`).join("")}`;

async function keysIn(text, format = undefined) {
  const keys = [];
  for await (const { key, error } of findStreams(Buffer.from(text, "latin1"), { format }))
    keys.push(error ? `${key}, damaged` : key);
  return keys;
}

test.each([
  ["the id column of CSV", `data,name,ID\n${B},x,7\n${B},y,8\n`, ["7", "8"]],
  ["its key column", `name;key;data\nx;"a;b";${B}\n`, ["a;b"]],
  ["its first cell without a stream", `${B},${B},7\n${B},${B},Zo\xc3\xab\n`, ["7", "7", "Zoë", "Zoë"]],
  ["a header below a title", `Sessions\n\nname,id,data\nx,7,${B}\n`, ["7"]],
  ["a row with a NUL in a cell", `7,a\0b,${B}\n`, ["7"]],
  ["a row that has lost its header", `id,data\n7,${B}\n8,${B.slice(12)}\n9,plain\n`, ["7", "8, damaged"]],
  ["no NULL of COPY", `\\N\t\\\\x${H}\n`, ["line 1"]],
  ["MySQL's rows after a NULL", `1\t\\N\n2\t${MYSQL}\n3\t${MYSQL}\n`, ["2", "3"]],
  ["MySQL's rows with any separator", `1#${MYSQL}\n2#${MYSQL}\n`, ["1", "2"]],
  ["no cell in a column of MySQL's", `\\N\n${MYSQL}\n`, ["line 2"]],
  ["a first cell of bytes", `\x1f\x8b\x08\\0\t${MYSQL}\n`, ["0x1f8b0800"]],
  ["a first cell of JSON", `{"a": 1}\t\\N\n{"a": 2}\t\\\\x${H}\n`, ['{"a": 2}']],
  ["the cell after a quoted blob that ends in a line break", `"${B}\n",7\n`, ["7"]],
  ["a row with JSON between semicolons", `7;x;{"a":"b","c":"${B}"}\n`, ["7"]],
  ["a first cell of markup", `<b><b>\t\\\\x${H}\n`, ["<b><b>"]],
  ["a row of COPY with an array of blobs", `7\t{NULL,"\\\\\\\\x${H}",NULL}\n`, ["7"]],
  ["a property after one with a colon", `a:1\nk=${B}\n`, ["k"]],
  ["a row with Oracle's quotes", `INSERT INTO t (n, id, d) VALUES (q'[it's]', 7, HEXTORAW('${H}'));`, ["7"]],
  [
    "a table with names in brackets",
    `PRAGMA foreign_keys=OFF;\nCREATE TABLE t([a'b] text, id int, d blob);\nINSERT INTO t VALUES('x',7,X'${H}');`,
    ["7"],
  ],
  ["RESP after an inline command", `SELECT 0\r\n${resp("SET", "a", B)}`, ["a"]],
  ["the columns of COPY", `COPY t (data, name, id) FROM stdin;\n\\\\x${H}\tx\t7\n\\.\n`, ["7"]],
  [
    "the columns of INSERT",
    `INSERT INTO t (a, data, "id") VALUES (f(1, 2), X'${H}', 'it''s'), (2, X'${H}', 8);`,
    ["it's", "8"],
  ],
  [
    "the columns of CREATE TABLE",
    `CREATE TABLE t (a decimal(4,2), b blob, -- it's bytes\nid int);\nINSERT INTO t VALUES (1, X'${H}', 7);`,
    ["7"],
  ],
  [
    "an INSERT after a function that mentions COPY",
    `CREATE FUNCTION f() AS $_$ $$\nCOPY t (a) FROM stdin;\n$$ $_$;\nINSERT INTO t VALUES (7, '\\x${H}');`,
    ["7"],
  ],
  [
    "each mode of MySQL",
    `-- MySQL dump\nSET sql_mode = 'NO_BACKSLASH_ESCAPES';\nINSERT INTO t VALUES ('a\\',0x${H});\nSET sql_mode = @saved;\nINSERT INTO t VALUES ('b\\'',0x${H});`,
    ["a\\", "b'"],
  ],
  [
    "a key of bytes",
    `-- MySQL dump\nINSERT INTO t VALUES (_binary '\\0\xff',0x${H}),(0x00FE,0x${H});`,
    ["0x00ff", "0x00FE"],
  ],
  [
    "the condition of UPDATE",
    `UPDATE t SET data = X'${H}' WHERE name = 'a';\nUPDATE t SET data = X'${H}';`,
    ["a", "line 2"],
  ],
  [
    "an id that comes after the blob in JSON",
    `{"in":{"data":"${B}"},"id":7}\n{"_id":{"$oid":"ab"},"v":["${B}"]}\n`,
    ["7", "ab"],
  ],
  ["JSON with a byte that JavaScript takes for a space", `{"id":7,\xc3\xa0"data":"${B}"}`, ["7"]],
  ["the pointer", `{"a/b":[1,{"data":"${B}"}],"c":"${B}"}`, ["/a~1b/1/data", "/c"]],
  [
    "the name in XML",
    `<map><string name="a&amp;b">${B}</string><br><x id="7"><y v="${B}"/></x><z>${B}</z></map>`,
    ["a&b", "7", "line 1"],
  ],
  ["the id of a row in XML", `<row><field name="id">7</field><field name="data">${B}</field></row>`, ["7"]],
  ["the name of a property", `#Mon Jan 05 10:00:00 UTC 2026\na\\ b\\u00e9 : ${B}\n`, ["a bé"]],
  ["the fields of HGETALL", numbered('"1"', R, '"2"', '"plain"', '"3"', R), ["1", "3"]],
  ["a field with a damaged header", numbered('"a"', DAMAGED, '"b"', R), ["a, damaged", "b"]],
  ["the fields of a raw reply", `1\n${RAW}\n2\n${RAW.replace("\xed", "\xee")}\n3\n${RAW}\n`, ["1", "2, damaged", "3"]],
  ["the fields of --csv", `"1",${R},"b",${R}\n`, ["1", "b"]],
  ["the fields of RESP3", `1# "a" => ${R}\n2# "b" => ${R}\n`, ["a", "b"]],
  ["no score", numbered(R, '"1.5"', R, '"2"'), ["line 1", "line 3"]],
  ["no other value of a list", numbered(R, '"x"', '"y"', R), ["line 1", "line 4"]],
  ["the command in the prompt", `127.0.0.1:6379> mget a b c\n${numbered(R, "(nil)", R)}`, ["a", "c"]],
  ["a serialized field", `127.0.0.1:6379> hgetall h\n${numbered(quoted(serialize("é")), R)}`, ["line 2", "é"]],
  [
    "the commands of RESP",
    resp("SET", "a", RAW) + resp("MSET", "b", RAW, "c", RAW) + resp("HSET", "h", "f", RAW),
    ["a", "b", "c", "h f"],
  ],
  ["the line of a log", `one\nWARN got ${B} twice\n`, ["line 2"]],
])("the key comes from %s", async (_, document, keys) => {
  expect(await keysIn(document)).toEqual(keys);
});

test("the option format overrides what the start shows", async () => {
  expect(await keysIn(`7\n${B}\n8\n${B}\n`)).toEqual(["line 2", "line 4"]);
  expect(await keysIn(`7\n${B}\n8\n${B}\n`, "redis")).toEqual(["7", "8"]);
  expect(await keysIn(`7,${B}\n`, "text")).toEqual(["line 1"]);
  await expect(keysIn("", "yaml")).rejects.toThrow("mysql-outfile");
});
