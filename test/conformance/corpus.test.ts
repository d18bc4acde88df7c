// Streams from other projects, which are not ours to include. CORPUS names a folder with an index.tsv of the columns file,
// status, items and classes.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildLike } from "../../src/edit/build-like.js";
import {
  BlockData,
  deserialize,
  deserializeAll,
  edit,
  encode,
  parse,
  serializeLike,
  sizeReport,
  unwrap,
} from "../../src/index.js";
import { readJsonValues } from "../../src/json/convert.js";
import { libraries } from "../../src/libraries/index.js";
import { resolveLimits } from "../../src/protocol/limits.js";
import { javaser } from "../support/command.js";
import { dumpOf, jsonOf, throughExactJson, treeOf, typeScriptOf } from "../support/views.js";

const folder = process.env.CORPUS ?? "";
const index = join(folder, "index.tsv");
const rows =
  folder && existsSync(index)
    ? readFileSync(index, "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => line.split("\t"))
    : [];

/** Each way of changing a stream, with no change. */
function expectUnchanged(bytes, classes) {
  const options = { classes };
  const items = deserializeAll(bytes);
  if (items.length === 0) return;
  const documents = readJsonValues(Buffer.from(jsonOf(bytes, options)), resolveLimits({}));
  const results = [buildLike(bytes, documents, { classes: libraries }, () => {})];
  if (items.some((item) => !(item instanceof BlockData)))
    results.push(
      edit(bytes, () => {}, options),
      serializeLike(bytes, deserialize(bytes, options), options),
    );
  for (const result of results) expect(Buffer.compare(result, bytes)).toBe(0);
}

describe.skipIf(rows.length === 0)("the corpus", () => {
  test.each(rows)("%s (%s)", async (file, status, items, classes) => {
    const path = join(folder, file);
    if (status === "text-corrupted") return expect(unwrap(readFileSync(path))).rejects.toThrow("decoded as UTF-8");
    if (status === "embedded") {
      const { classes: rows } = JSON.parse(javaser(["size", "--json", "--scan", path]).out.split(/\n(?=\{)/)[0]);
      return expect(rows).toHaveLength(Number(classes));
    }
    const { bytes } = await unwrap(readFileSync(path));
    const stream = parse(bytes);
    const report = sizeReport(bytes);
    expect([stream.contents.length, report.classes.length, report.total]).toEqual([
      Number(items),
      Number(classes),
      bytes.length,
    ]);
    expect([Buffer.compare(encode(stream), bytes), Buffer.compare(throughExactJson(bytes), bytes)]).toEqual([0, 0]);
    for (const view of [treeOf, jsonOf, dumpOf, typeScriptOf]) view(bytes);
    if (status === "aborted-write") return expect(() => deserializeAll(bytes)).toThrow("aborted");
    const warnings = [];
    deserializeAll(bytes, { onWarning: ({ code }) => warnings.push(code) });
    expect(warnings).toEqual(status === "skipped-defaultWriteObject" ? ["inferred-layout"] : []);
    for (const classes of [undefined, libraries]) expectUnchanged(bytes, classes);
  });
});
