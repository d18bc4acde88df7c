import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { serialize } from "../../src/index.js";
import { command, javaser, scratchFolder } from "../support/command.js";
import { AWKWARD, plant, randomness, randomText } from "../support/documents.js";
import { fixture } from "../support/fixtures.js";
import { findProgram } from "../support/tools.js";

const folder = scratchFolder();
const base64 = (value) => Buffer.from(serialize(value)).toString("base64");
const hex = (value) => Buffer.from(serialize(value)).toString("hex");

/** A document of this kind with awkward values in it, and what `decode` makes of it. */
function decoded(kind) {
  const values = [];
  const makeStream = (random) => {
    const text = values.length < AWKWARD.length ? AWKWARD[values.length] : randomText(random);
    values.push(values.length % 3 === 2 ? { list: [text, -1], text } : text);
    return Buffer.from(serialize(values.at(-1)));
  };
  const { document } = plant(kind, randomness(1), { rows: 60, makeStream });
  const { status, out, err } = javaser(["decode"], document);
  expect([status, err]).toEqual([0, ""]);
  return { out, values };
}

test("in JSON, a value takes the place of the string, the array of bytes or Mongo's wrapper", () => {
  const { out, values } = decoded("JSON");
  const rows = JSON.parse(out).slice(0, -1);
  expect(rows.map(({ id, data }) => [id, data])).toEqual(values.map((value, index) => [index + 1, value]));
});

test("in a form body, the JSON is one value", () => {
  const { out, values } = decoded("a form body");
  const form = new URLSearchParams(out);
  expect([form.size, ...values.map((_, index) => JSON.parse(form.get(`state${index + 1}`)))]).toEqual([121, ...values]);
});

test("in TSV, the JSON is one cell whether or not the reader knows quotes", () => {
  const { out, values } = decoded("TSV");
  const rows = out.trimEnd().split("\n").slice(1);
  expect(rows.map((row) => row.split("\t")).map((cells) => [cells.length, JSON.parse(cells[1])])).toEqual(
    values.map((value) => [3, value]),
  );
  expect(rows.filter((row) => /\t"|[\t,;]"?[=+]/.test(row))).toEqual([]);
});

test("with --format csv, cells between tabs have quotes, as PostgreSQL needs them", () => {
  expect(javaser(["decode", "--format", "csv"], `1\t${base64("a")}\n`).out).toBe('1\t"""a"""\n');
});

test("in a table, the JSON has no bar", () => {
  const { out, values } = decoded("a table");
  const rows = out.split("\n").slice(2, -2);
  expect(rows.flatMap((row) => [1, 3].map((cell) => JSON.parse(row.split("|")[cell])))).toEqual(values);
});

const python = findProgram(["python3"]);

describe.skipIf(!python)("read by Python", () => {
  const parsed = (code, input) =>
    JSON.parse(
      execFileSync(python, ["-X", "utf8", "-c", `import csv, json, sys\n${code}`], { input, encoding: "utf8" }),
    );

  test.each([
    ["CSV", ",", [1, 3]],
    ["CSV with semicolons", ";", [1, 3]],
    ["CSV with bars", "|", [1, 3]],
    ["CSV with wrapped cells", ",", [1]],
    ["a column", ",", [0]],
  ])("%s keeps its cells, and none is a formula", (kind, separator, columns) => {
    const { out, values } = decoded(kind);
    const [titles, ...rows] = parsed(
      `print(json.dumps(list(csv.reader(sys.stdin, delimiter="${separator}", strict=True))))`,
      out,
    );
    expect(new Set(rows.map((row) => row.length))).toEqual(new Set([titles.length]));
    expect(rows.flatMap((row) => columns.map((column) => JSON.parse(row[column])))).toEqual(values);
    expect(rows.flat().filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
  });

  test("XML keeps its attributes and elements", () => {
    const { out, values } = decoded("XML");
    const code =
      "import xml.etree.ElementTree as tree\nprint(json.dumps([text for entry in tree.parse(sys.stdin).getroot() for text in (entry.get('a'), entry.text)]))";
    expect(parsed(code, out).map((text) => JSON.parse(text))).toEqual(values);
  });
});

const A = base64(["it's", 'a "b"']);
const JSON_A = String.raw`["it's","a \"b\""]`;
const CELL_A = JSON_A.replaceAll('"', '""');
const STRING_A = JSON.stringify(JSON_A).slice(1, -1);

test.each([
  ["a part of a JSON string", `{"msg":"cannot read ${A} now"}\n`, `{"msg":"cannot read ${STRING_A} now"}\n`],
  ["a JSON key", `{"${A}":1}\n`, `{"${STRING_A}":1}\n`],
  ["JSON in a JSON string", `{"a":"{\\"b\\":\\"${A}\\"}"}\n`, `{"a":"{\\"b\\":${STRING_A}}"}\n`],
  ["JSON in a log line", `10:00 WARN {"a":["x","${A}"]}\n`, `10:00 WARN {"a":["x",${JSON_A}]}\n`],
  ["JSON in a cell", `1,"{""b"":""${A}""}",x\n`, `1,"{""b"":${CELL_A}}",x\n`],
  ["a later line of a cell", `1,"see\n${A}\nabove",x\n`, `1,"see\n${CELL_A}\nabove",x\n`],
  ["parts of a cell without quotes", `id,v,w\n1,a=${A} b=${A}!,x\n`, `id,v,w\n1,"a=${CELL_A} b=${CELL_A}!",x\n`],
  ["CSV without a header", `${A},1\n2, ${A}`, `"${CELL_A}",1\n2,"${CELL_A}"`],
  ["CSV with an unusual separator", `id:v\n1:${A}\n`, `id:v\n1:"${CELL_A}"\n`],
  [
    "a part of an SQL literal",
    `INSERT INTO "t" VALUES ('x ${A}');\n`,
    `INSERT INTO "t" VALUES ('x ${JSON_A.replace("'", "''")}');\n`,
  ],
  ["YAML", `a: !!binary |-\n  ${A}\nb: ${A}\nc: "${A}"\n`, `a: ${JSON_A}\nb: ${JSON_A}\nc: "${STRING_A}"\n`],
  ["a properties file", `a=1\nb=${base64('é"')}\n`, 'a=1\nb="\\\\u00e9\\\\""\n'],
  ["an attribute without quotes", `<a b="c" d=${base64("x y")}>`, '<a b="c" d="&quot;x y&quot;">'],
  ["dollar quotes", `INSERT INTO t VALUES (1,$$${base64("$$")}$$);`, 'INSERT INTO t VALUES (1,$$"\\u0024\\u0024"$$);'],
  ["a column of COPY", `\\N\n${base64('"')}\n`, '\\N\n"\\\\""\n'],
  ["a column of CSV that starts with empty cells", `data\n""\n${base64("a")}\n`, 'data\n""\n"""a"""\n'],
  ["CDATA", `<a><![CDATA[${base64("]]><b>")}]]></a>`, '<a><![CDATA["]]\\u003e\\u003cb\\u003e"]]></a>'],
  ["redis-cli's reply", '1) "f"\n2) "\\xac\\xed\\x00\\x05t\\x00\\x01a"\n', '1) "f"\n2) "\\"a\\""\n'],
  ["lines of their own", `${A}\n${base64("=1+1")}\n${base64(-5)}\n`, `${JSON_A}\n"\\u003d1+1"\n-5\n`],
  [
    "a cell that psql has wrapped",
    ` 1 | ${base64("x".repeat(60)).replace(/^.{76}/, "$&+| right\n   | ")}   | \n`,
    ` 1 | "${"x".repeat(60)}" | right\n`,
  ],
  ["a stream by itself", serialize(["a"]), '["a"]\n'],
])("a blob in %s is quoted as its place needs", (_, document, expected) => {
  expect(javaser(["decode"], document)).toMatchObject({ status: 0, out: expected, err: "" });
});

test("a damaged blob stays as it is and is reported with its line, and the rest go on", () => {
  expect(javaser(["decode"], `id,v\n1,${A.slice(0, 40)}\n2,${base64("b")}\n`)).toMatchObject({
    status: 1,
    out: `id,v\n1,${A.slice(0, 40)}\n2,"""b"""\n`,
    err: expect.stringMatching(/^EOFException: line 2, key 1: the input ends early.*\n$/),
  });
});

test("all else is copied byte for byte, and the JSON follows the document's encoding", () => {
  const [text, expected] = [`\ufeffid;v\r\nZoë;${base64("é")}\r\n`, '\ufeffid;v\r\nZoë;"""é"""\r\n'];
  expect(javaser(["decode"], gzipSync(text)).out).toBe(expected);
  expect(javaser(["decode"], Buffer.from(text, "utf16le")).bytes.toString("utf16le")).toBe(expected);
  expect(javaser(["decode"], Buffer.from(text.slice(1), "latin1")).bytes.toString("latin1")).toBe(
    'id;v\r\nZoë;"""\\u00e9"""\r\n',
  );
  expect(javaser(["decode"], "only text\n")).toMatchObject({
    status: 0,
    out: "only text\n",
    err: "note: Found no stream in standard input.\n",
  });
});

test("several items are one value, and --filter applies to each blob", () => {
  const twice = Buffer.from(fixture("second-header")).toString("hex");
  expect(JSON.parse(javaser(["decode"], `{"a":"${twice}"}`).out)).toMatchObject({
    a: { "@items": [{ id: 7 }, { id: 7 }] },
  });
  expect(javaser(["decode", "--filter", "!com.**"], `1,${twice}\n2,${hex("b")}\n`)).toMatchObject({
    status: 1,
    out: `1,${twice}\n2,"""b"""\n`,
  });
});

test("-o writes a file, but not over the input", () => {
  const [input, output] = ["in.csv", "out.csv"].map((name) => join(folder, name));
  writeFileSync(input, `1,${A}\n`);
  expect(javaser(["decode", input, "-o", output]).status).toBe(0);
  expect(javaser(["decode", input, "-o", input]).status).toBe(2);
  expect([input, output].map((file) => readFileSync(file, "utf8"))).toEqual([`1,${A}\n`, `1,"${CELL_A}"\n`]);
});

test("a line comes out while the input stays open", async () => {
  const child = spawn(process.execPath, [command, "decode"]);
  child.stdin.write(`10:00 WARN got ${base64("early")} twice\n`);
  expect(String((await once(child.stdout, "data"))[0])).toBe('10:00 WARN got "early" twice\n');
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a gzipped document larger than the heap is streamed", () => {
  const rows = Buffer.from(`7,${base64("a")},${"filler ".repeat(5000)}\n`.repeat(100));
  const document = Buffer.concat(Array(20).fill(gzipSync(rows)));
  const { status, bytes } = javaser(["decode"], document, ["--max-old-space-size=40"]);
  const expected = rows.toString().replaceAll(base64("a"), '"""a"""');
  expect([status, bytes.length, bytes.subarray(-expected.length).toString() === expected]).toEqual([
    0,
    20 * expected.length,
    true,
  ]);
});
