import { encodingOf } from "../../input/text.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import type { Json } from "../../json/reader/json-source.js";
import { choiceOf, elementsOf, flagOf, integerOf, membersOf, required, textOf } from "../../json/reader/json-values.js";
import { ADVICE_KINDS } from "./advice/wording.js";
import type { ClassSize } from "./report-types.js";
import type { SumPart } from "./size-summary.js";

/** Enough for the keys that a report starts with, however they are indented. */
const START = 160;

/** Whether the input starts as what `size --json` prints does. Nothing is consumed. */
export function startsReport(input: DataInputStream): boolean {
  input.has(START);
  const start = input.bytes.subarray(input.pos, Math.min(input.pos + START, input.end));
  const text = new TextDecoder(encodingOf(start)).decode(start).replace(/\s/g, "");
  return /^\{("incomplete":true,)?("streams":\d+,)?"total":\d+,"kinds":\{"header":/.test(text);
}

const count = (json: Json, key: string): number => integerOf(required(json, key));
const text = (json: Json, key: string): string => textOf(required(json, key));
const textOrNull = (json: Json, key: string): string | null =>
  required(json, key).value === null ? null : text(json, key);

function classOf(row: Json): ClassSize {
  return {
    name: text(row, "name"),
    instances: count(row, "instances"),
    descriptorBytes: count(row, "descriptorBytes"),
    ownBytes: count(row, "ownBytes"),
  };
}

/** Takes what `size --json` printed, for one stream or for many. `source` names a report of one stream. */
export function readReport(json: Json, source: string): SumPart & { incomplete: boolean } {
  const rows = <Row>(key: string, rowOf: (row: Json) => Row): Row[] =>
    Array.from(elementsOf(required(json, key)), rowOf);
  const kinds = required(json, "kinds");
  const strings = required(json, "strings");
  const report = {
    incomplete: flagOf(membersOf(json).get("incomplete")),
    total: count(json, "total"),
    kinds: {
      header: count(kinds, "header"),
      descriptors: count(kinds, "descriptors"),
      references: count(kinds, "references"),
      structure: count(kinds, "structure"),
      payload: count(kinds, "payload"),
    },
    classes: rows("classes", classOf),
    proxies: rows("proxies", classOf),
    strings: { instances: count(strings, "instances"), ownBytes: count(strings, "ownBytes") },
    fields: rows("fields", (row) => ({
      className: text(row, "className"),
      name: text(row, "name"),
      bytes: count(row, "bytes"),
    })),
    paths: rows("paths", (row) => ({
      path: text(row, "path"),
      count: count(row, "count"),
      bytes: count(row, "bytes"),
      atLeast: flagOf(membersOf(row).get("atLeast")) || undefined,
    })),
    morePaths: membersOf(json).has("morePaths") ? flagOf(required(json, "morePaths")) : undefined,
    advice: rows("advice", (row) => ({
      kind: choiceOf(required(row, "kind"), ADVICE_KINDS),
      message: text(row, "message"),
      saving: count(row, "saving"),
      estimate: flagOf(required(row, "estimate")),
      className: membersOf(row).has("className") ? text(row, "className") : undefined,
      fields: Array.from(elementsOf(membersOf(row).get("fields")), textOf),
    })),
  };
  if (!membersOf(json).has("streams")) {
    const descriptors = report.classes.map(({ name, descriptorBytes: bytes }) => ({
      name,
      serialVersionUID: null,
      streams: 1,
      bytes,
      firstIn: source,
    }));
    return { ...report, streams: 1, largest: [{ source, className: null, bytes: report.total }], descriptors };
  }
  return {
    ...report,
    streams: count(json, "streams"),
    largest: rows("largest", (row) => ({
      source: text(row, "source"),
      key: membersOf(row).has("key") ? text(row, "key") : undefined,
      className: textOrNull(row, "className"),
      bytes: count(row, "bytes"),
    })),
    descriptors: rows("descriptors", (row) => ({
      name: text(row, "name"),
      serialVersionUID: textOrNull(row, "serialVersionUID"),
      streams: count(row, "streams"),
      bytes: count(row, "bytes"),
      firstIn: text(row, "firstIn"),
    })),
  };
}
