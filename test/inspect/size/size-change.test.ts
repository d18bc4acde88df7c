import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { serialize, sizeReport, typed } from "../../../src/index.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixturePath } from "../../support/fixtures.js";
import { page } from "../../support/size.js";
import { root } from "../../support/tools.js";

const folder = scratchFolder();
let files = 0;
function saved(content) {
  const file = join(folder, `${files++}`);
  writeFileSync(file, content);
  return file;
}
const csv = (blobs) => blobs.map((bytes, id) => `${id},${Buffer.from(bytes).toString("base64")}\n`).join("");
const reportOf = (input) => javaser(["size", "--json"], input).out;
const changeOf = (now, old) => JSON.parse(javaser(["size", "--json", "--baseline", saved(old)], now).out).change;
const text = (length) => "x".repeat(length);

describe("--baseline", () => {
  const [old, now] = [page(6, 5), page(6, 60)];
  const grown = now.length - old.length;

  test("shows what grew by class, field and path, and nothing that stayed", () => {
    const { total, classes, strings, fields, paths } = changeOf(now, old);
    // A Tick is a type code and a reference to its class.
    expect([total, classes, strings]).toMatchObject([
      grown,
      [{ name: "Tick", instances: 55, bytes: 55 * 6 }],
      { bytes: 55 * 133 },
    ]);
    expect(fields).toContainEqual({
      className: "Tick",
      name: "script",
      before: 5 * 133,
      after: 60 * 133,
      bytes: 55 * 133,
    });
    expect(paths.map(({ path, bytes }) => [path, bytes])).toEqual([
      ...["children", "children[*]", "..behaviors", "..behaviors[*]"].map((path) => [path, grown]),
      ["..behaviors[*].script", 55 * 133],
    ]);
    expect(javaser(["size", saved(old), "--baseline", saved(now)]).out).toMatch(
      /^[\d,]+ bytes, down from .*\nTick +-55 .*\n\.\.behaviors +[\d,]+ +[\d,]+ +-7,645 /s,
    );
  });

  test("may be a report, and either side gives the same change as its streams", () => {
    expect(changeOf(now, reportOf(old))).toEqual(changeOf(now, old));
    expect(changeOf(reportOf(now), old)).toEqual(changeOf(now, old));
    expect(changeOf(now, reportOf(now))).toMatchObject({ total: 0, classes: [], fields: [], paths: [] });
  });

  test("compares a tree that has grown deep with what it was at the same path", () => {
    const before = sizeReport(page(1, 5)).fields.find(({ name }) => name === "behaviors").bytes;
    for (const baseline of [page(1, 5), reportOf(page(1, 5))]) {
      const { paths } = changeOf(now, baseline);
      expect(paths).toContainEqual(expect.objectContaining({ path: "..behaviors", before }));
      expect(paths.filter(({ bytes }) => bytes < 0)).toEqual([]);
    }
  });

  test("shows an entry that came and one that went", () => {
    expect(
      changeOf(serialize({ same: 1, came: text(100) }), reportOf(serialize({ same: 1, went: text(300) }))).paths,
    ).toEqual([
      { path: "went", before: 303, after: 0, bytes: -303 },
      { path: "came", before: 0, after: 103, bytes: 103 },
    ]);
  });

  test("does not take a path for new because a report left it out", () => {
    const entries = Array.from({ length: 40 }, (_, index) => [`key${index}`, text(100 + index)]);
    const [few, more] = [entries, [...entries, ["cart", text(900)]]].map((each) => serialize(new Map(each)));
    expect(changeOf(more, reportOf(few)).paths).toMatchObject([
      { path: "cart", before: null, after: 903, bytes: 903 },
      { path: "[key#*]", bytes: 7 },
    ]);
  });

  test("tells more streams from larger ones", () => {
    const session = (length) => serialize({ user: "ada", note: text(length) });
    const { out } = javaser(
      ["size", "--baseline", saved(csv([session(10), session(10)]))],
      csv(Array(4).fill(session(50))),
    );
    expect(out).toMatch(
      /\n4 streams, and 2 in the baseline\nper stream: .* \(\+40, .*\nnote +26 +212 +\+186 +\+40 .*\nuser +12 +24 +\+12 +0 /s,
    );
  });

  test("that cannot be read is an error, and one with a damaged blob is compared with a note", () => {
    const cut = old.subarray(0, 500);
    for (const baseline of [saved(cut), saved(""), join(folder, "none")])
      expect(javaser(["size", "--baseline", baseline], now)).toMatchObject({
        status: 1,
        out: "",
        err: expect.stringContaining("baseline"),
      });
    const { status, out, err } = javaser(["size", "--json", "--baseline", saved(csv([old, cut]))], now);
    expect([status, JSON.parse(out).change.incomplete, err]).toEqual([
      1,
      true,
      expect.stringContaining("The baseline is incomplete"),
    ]);
    expect(javaser(["size", "--baseline", "-"], now).status).toBe(2);
  });
});

describe("a report of the first releases", () => {
  const early = (name) => join(root, "fixtures/size-reports", `${name}.json`);
  const streams = ["session", "declared", "ConcurrentHashMap", "Vector"].map(fixturePath);

  test("shows no change against its own streams, although it spells some paths in another way", () => {
    for (const [name, now] of [
      ["session", streams.slice(0, 1)],
      ["Vector", streams.slice(3)],
      ["sum", streams],
    ]) {
      const { change } = JSON.parse(javaser(["size", "--json", ...now, "--baseline", early(name)]).out);
      expect(change, name).toMatchObject({ total: 0, streams: 0, classes: [], fields: [], paths: [] });
    }
  });

  test("shows what grew", () => {
    const now = serialize(typed("java.util.Vector", [text(1000)]));
    const { change } = JSON.parse(javaser(["size", "--json", "--baseline", early("Vector")], now).out);
    expect(change.paths).toMatchObject([{ path: "[*]", before: null, after: 1003, bytes: change.total }]);
  });

  test("is summed with streams, and the paths that it may hold under other names are lower bounds", () => {
    const sum = JSON.parse(javaser(["size", "--json", early("Vector"), streams[3]]).out);
    const { paths, advice, largest, descriptors, morePaths, ...sizes } = JSON.parse(
      javaser(["size", "--json", streams[3], streams[3]]).out,
    );
    expect(sum).toMatchObject(sizes);
    expect(sum.paths).toContainEqual({
      path: "[*]",
      count: paths[0].count / 2,
      bytes: paths[0].bytes / 2,
      atLeast: true,
    });
  });
});

describe("--max", () => {
  const blobs = [100, 1994, 50, 1993].map((length) => serialize(text(length)));

  test("passes a stream of that size, and fails one that is larger", () => {
    const file = saved(blobs[1]);
    expect(javaser(["size", file, "--max", "2001"])).toMatchObject({ status: 0, err: "" });
    expect(javaser(["size", file, "--max", "2kB"])).toMatchObject({
      status: 1,
      out: javaser(["size", file]).out,
      err: expect.stringContaining(`${file} has 2,001 bytes, 1 more than --max`),
    });
  });

  test("holds for each stream of a store or a report, not for their sum or for the baseline", () => {
    const { source, key } = JSON.parse(reportOf(csv(blobs))).largest[0];
    for (const input of [csv(blobs), reportOf(csv(blobs))]) {
      const { status, out, err } = javaser(["size", "--json", "--max", "2000"], input);
      expect([status, JSON.parse(out).incomplete]).toEqual([1, undefined]);
      expect(err).toBe(
        `Too large: ${source}, key ${key} has 2,001 bytes, 1 more than --max\nFailed: found 1 stream of more than 2,000 bytes\n`,
      );
    }
    expect(javaser(["size", "--max", "2KiB"], csv(blobs)).status).toBe(0);
    expect(javaser(["size", "--max", "200", "--baseline", saved(blobs[1])], blobs[0]).status).toBe(0);
  });

  test.each(["", "-1", "1.5", "2k", "ten"])("refuses %j", (max) => {
    expect(javaser(["size", `--max=${max}`], blobs[0])).toMatchObject({ status: 2, out: "" });
  });
});
