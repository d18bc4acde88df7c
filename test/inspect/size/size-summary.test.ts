import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DataInputStream, serialize, sizeReport } from "../../../src/index.js";
import { SizeSurvey } from "../../../src/inspect/size/size-survey.js";
import { StreamReader } from "../../../src/protocol/read/reader.js";
import { concat } from "../../support/bytes.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixture } from "../../support/fixtures.js";
import { descriptor, stream } from "../../support/grammar.js";
import { page } from "../../support/size.js";

const folder = scratchFolder();
const version = (uid) => stream(`73${descriptor("Cart", 2, [["size", "B"]], { uid: uid.padStart(16, "0") })}01`);
const blobs = [fixture("user"), version("1"), fixture("session"), version("2"), version("1"), fixture("bit-set")];
const csv = (rows) => rows.map((bytes, id) => `${id},${Buffer.from(bytes).toString("base64")}\n`).join("");
const sizeOf = (input) => javaser(["size", "--json"], input).out;
const sum = JSON.parse(sizeOf(csv(blobs)));

test("a sum has what the reports of its streams add up to", () => {
  const reports = blobs.map((bytes) => sizeReport(bytes));
  const total = (pick) => reports.reduce((bytes, report) => bytes + (pick(report) ?? 0), 0);
  expect([sum.streams, sum.total]).toEqual([6, concat(...blobs).length]);
  for (const [kind, bytes] of Object.entries(sum.kinds)) expect(bytes).toBe(total(({ kinds }) => kinds[kind]));
  expect(sum.classes).toHaveLength(new Set(reports.flatMap(({ classes }) => classes.map(({ name }) => name))).size);
  for (const row of sum.classes) {
    for (const key of ["instances", "descriptorBytes", "ownBytes"])
      expect(row[key]).toBe(total(({ classes }) => classes.find(({ name }) => name === row.name)?.[key]));
  }
  for (const { className, name, bytes } of sum.fields)
    expect(bytes).toBe(
      total(({ fields }) => fields.find((row) => row.className === className && row.name === name)?.bytes),
    );
  expect(sum.advice.find(({ kind }) => kind === "bit-set").saving).toBe(
    total(({ advice }) => advice.find(({ kind }) => kind === "bit-set")?.saving),
  );
});

test("it names the largest streams, repeated descriptors and classes of two versions", () => {
  expect(sum.largest.slice(0, 2)).toEqual([
    { source: "line 3", key: "2", className: "java.util.LinkedHashMap", bytes: fixture("session").length },
    { source: "line 1", key: "0", className: "com.acme.User", bytes: fixture("user").length },
  ]);
  // All but the header, the type code and the field's byte.
  const bytes = version("1").length - 6;
  expect(sum.descriptors.filter(({ name }) => name === "Cart")).toEqual([
    { name: "Cart", serialVersionUID: "1", streams: 2, bytes: bytes * 2, firstIn: "line 2" },
    { name: "Cart", serialVersionUID: "2", streams: 1, bytes, firstIn: "line 4" },
  ]);
  expect(sum.mixedVersions).toEqual(["Cart"]);
  expect(javaser(["size"], csv(blobs)).out).toMatch(
    /^6 streams, .*\nline 3, key 2 +java.util.LinkedHashMap.*across streams.*\nCart +2 +54 .*\nCart\n {2}1 in 2 streams, first in line 2\n {2}2 in 1 stream, first in line 4\n/s,
  );
});

test("the reports of parts sum to that of the whole, and so do sums of them", () => {
  const parts = sizeOf(csv(blobs.slice(0, 3))) + sizeOf(csv(blobs.slice(3)));
  const comparable = ({ largest, descriptors, paths, classes, fields, ...rest }) => ({
    ...rest,
    largest: largest.map(({ bytes }) => bytes),
    rows: new Set([...classes, ...fields, ...descriptors.map(({ firstIn, ...row }) => row)]),
    heaviest: paths[0],
  });
  const once = sizeOf(parts);
  expect(comparable(JSON.parse(once))).toEqual(comparable(sum));
  expect(sizeOf(once)).toBe(once);
});

test("surveys that were posted between threads sum to the survey of all, wherever the streams were cut", () => {
  const streams = [page(1, 3), ...blobs, page(9, 20), fixture("declared"), page(3, 7)];
  const surveyOf = (from, to) => {
    const survey = new SizeSurvey({});
    for (let at = from; at < to; at++)
      survey.addStream(new StreamReader(new DataInputStream(streams[at]), {}), `${at}`);
    return survey;
  };
  // Rows of equal size may stand in another order.
  const comparable = ({ classes, fields, descriptors, ...rest }) => ({
    ...rest,
    rows: new Set([...classes, ...fields, ...descriptors]),
  });
  for (let cut = 1; cut < streams.length; cut++) {
    const sum = new SizeSurvey({});
    for (const part of [surveyOf(0, cut), surveyOf(cut, streams.length)]) sum.addPart(structuredClone(part.toPart()));
    expect(comparable(sum.finish())).toEqual(comparable(surveyOf(0, streams.length).finish()));
  }
});

test("a recursion that only some reports fold is summed at the folded path", () => {
  const pages = [page(1, 30), page(9, 20)];
  const { paths } = JSON.parse(sizeOf(pages.map(sizeOf).join("")));
  const direct = JSON.parse(sizeOf(csv(pages))).paths;
  expect(paths.find(({ path }) => path === "..behaviors[*]")).toEqual({
    ...direct.find(({ path }) => path === "..behaviors[*]"),
    count: 50,
  });
  expect(paths.filter(({ path }) => /children.*behaviors/.test(path))).toEqual([]);
});

test("a report of one stream is summed with streams, without a serialVersionUID", () => {
  writeFileSync(join(folder, "a.json"), sizeOf(version("1")));
  writeFileSync(join(folder, "b.ser"), version("2"));
  expect(JSON.parse(javaser(["size", "--json", folder]).out)).toMatchObject({
    streams: 2,
    total: version("1").length * 2,
    descriptors: [{ serialVersionUID: null }, { serialVersionUID: "2" }],
    mixedVersions: [],
  });
});

test("a path that a report left out is marked as a lower bound", () => {
  const map = (shared) => ({ ...Array(20).fill("x".repeat(50)), both: "y".repeat(500), shared });
  const { paths } = JSON.parse(sizeOf(sizeOf(serialize(map("z"))) + sizeOf(serialize(map("z".repeat(900))))));
  expect(paths.slice(0, 2)).toEqual([
    { path: "both", count: 2, bytes: 1006 },
    { path: "shared", count: 1, bytes: 903, atLeast: true },
  ]);
});

test("a damaged blob makes the sum incomplete, and every sum of that", () => {
  const { status, out, err } = javaser(["size", "--json"], csv([blobs[0], blobs[2].subarray(0, 300), blobs[1]]));
  expect([status, JSON.parse(out), err]).toMatchObject([1, { incomplete: true, streams: 3 }, /line 2/]);
  expect(JSON.parse(sizeOf(out)).incomplete).toBe(true);
});

test("a report that was changed is refused with the place", () => {
  expect(javaser(["size"], sizeOf(blobs[0]).replace('"instances": 1', '"instances": "1"'))).toMatchObject({
    status: 1,
    out: "",
    err: expect.stringMatching(/^JsonError: expected an integer.* inside classes\[0\].instances/),
  });
});

test("--scan prints a report for each stream as JSON, and one table of all", () => {
  const file = concat("junk", blobs[0], "junk", blobs[1]);
  const reports = javaser(["size", "--scan", "--json"], file).out.split(/\n(?=\{)/);
  expect(reports.map((text) => JSON.parse(text).total)).toEqual([blobs[0].length, blobs[1].length]);
  expect(javaser(["size", "--scan"], file).out).toMatch(/^2 streams.*offset 4 /s);
});
