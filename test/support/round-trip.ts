// A table with a column of blobs in each encoding, and the check that it survives `migrate` and `decode`.
import { deflateSync, gunzipSync, gzipSync, inflateSync } from "node:zlib";
import { expect } from "vitest";
import { findStreams } from "../../src/index.js";
import { javaser } from "./command.js";
import { AWKWARD, randomness } from "./documents.js";
import { runJava } from "./jdk.js";

const base64 = (bytes) => bytes.toString("base64");
const wrapped = (bytes, lineBreak) =>
  base64(bytes)
    .match(/.{1,76}/g)
    .join(lineBreak);
const inJson = (value) => JSON.stringify({ note: 'a "b" \\ c', state: value });
const inXml = (text) => `<state kind="a&amp;b">${text}</state>`;
const text = (write, more = {}) => ({ write: (bytes) => Buffer.from(write(bytes)), isText: true, ...more });

/**
 * How an application may store a blob. `read` is for those whose bytes depend on the compressor, and `json` gets the value
 * out of a cell that has more than the blob.
 */
export const STORED = {
  raw: { write: (bytes) => bytes },
  gzip: { write: gzipSync, read: gunzipSync },
  zlib: { write: deflateSync, read: inflateSync },
  framed: { write: (bytes) => Buffer.concat([Buffer.from(bytes.length.toString(16).padStart(8, "0"), "hex"), bytes]) },
  base64: text(base64),
  base64url: text((bytes) => bytes.toString("base64url")),
  mime: text((bytes) => wrapped(bytes, "\r\n")),
  android: text((bytes) => `${wrapped(bytes, "\n")}\n`),
  gzip64: text((bytes) => base64(gzipSync(bytes)), { read: (cell) => gunzipSync(Buffer.from(`${cell}`, "base64")) }),
  hex: text((bytes) => bytes.toString("hex")),
  upperhex: text((bytes) => bytes.toString("hex").toUpperCase()),
  letters: text((bytes) =>
    bytes.toString("hex").replace(/./g, (digit) => "abcdefghijklmnop"[Number.parseInt(digit, 16)]),
  ),
  urlcoded: text((bytes) => `a=1&state=${encodeURIComponent(base64(bytes))}`, {
    json: (cell) => JSON.parse(new URLSearchParams(cell).get("state")),
  }),
  numbers: text((bytes) => `[${Int8Array.from(bytes).join(", ")}]`),
  injson: text((bytes) => inJson(wrapped(bytes, "\n")), { json: (cell) => JSON.parse(cell).state }),
  inxml: text((bytes) => inXml(base64(bytes)), {
    json: (cell) => JSON.parse(/^<[^>]*>([^<]*)<\/state>$/.exec(cell)[1]),
  }),
  intext: text((bytes) => `see ${base64(bytes)} here`, { json: (cell) => JSON.parse(/^see (.*) here$/.exec(cell)[1]) }),
};

const PIECES = [
  ...AWKWARD.filter((piece) => !piece.startsWith("rO0")),
  ...["\\u", "CORP\\ulrich", "\\N", "\\n", "`", "\r\n", "$$", "*/", "alpha"],
];

/**
 * Rows with an id, two awkward texts and a blob in each encoding that `accepts`, or for an even seed in one of them. The
 * columns are in the order of the seed, so each comes first in some table. `without` matches the characters that the store cannot have in a text.
 */
export function randomTable(seed, { accepts = (_) => true, without = /\0/, count = 12 } = {}) {
  const { below, pick, times } = randomness(seed);
  const someText = (pieces) => times(below(6), () => pick(pieces)).join("");
  const neighbour = () => Buffer.from(someText(PIECES.filter((piece) => !without.test(piece))));
  const encodings = Object.keys(STORED).filter((name) => accepts(STORED[name]));
  const names = ["id", "before", "after", ...(seed % 2 ? encodings : [pick(encodings)])];
  const columns = names
    .map((name) => [below(1000), name])
    .sort(([a], [b]) => a - b)
    .map(([, name]) => name);
  // Few bytes leave the spelling open, and many have every byte and pair that means something.
  const notes = times(count, (index) => ({
    text: someText(PIECES),
    data: Buffer.from(
      index === 3 ? times(4000, () => below(256)) : times(below(40), () => pick([0x5c, 0x75, 0x27, below(256)])),
    ),
  }));
  const input = notes
    .map((note) => `${Buffer.from(note.text).toString("hex")} ${note.data.toString("hex")}\n`)
    .join("");
  const streams = `${runJava("StoredRows", ["blobs"], { input })}`
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map((hex) => Buffer.from(hex, "hex")));
  const rows = streams.map(([stream], index) =>
    columns.map((name) => (name === "id" ? Buffer.from(`${index + 1}`) : (STORED[name]?.write(stream) ?? neighbour()))),
  );
  return { columns, rows, notes, streams };
}

/** `format` is given only where the command asks for it. */
function written(args, document, format) {
  const first = javaser(args, document);
  const { status, bytes, err } = first.err.includes("with --format")
    ? javaser([...args, "--format", format], document)
    : first;
  expect(status, `${args.join(" ")}: ${err}`).toBe(0);
  return bytes;
}

/** Compares the cells as `show` gives them, which gets the entry of `STORED`, the cell and the index of its row. */
function expectCells({ columns, rows }, loaded, show, expected) {
  const cells = (table, showBlob) =>
    table.map((row, index) =>
      Object.fromEntries(
        row.map((cell, at) => [
          columns[at],
          STORED[columns[at]] ? showBlob(STORED[columns[at]], cell, index) : cell.toString("latin1"),
        ]),
      ),
    );
  expect(cells(loaded, show)).toEqual(cells(rows, expected));
}

/**
 * `document` is an export of `table`. `load` has the real tool read a document, and returns its rows as Buffers in the
 * order of the ids. It is told whether the blobs have become text. `keyOf` gives the key of a cell, if the format has one.
 */
export async function expectRoundTrip(table, document, load, { format = "", keyOf = (id, _) => id } = {}) {
  const { columns, rows, notes, streams } = table;
  const found = [];
  for await (const { key, bytes, error } of findStreams(document))
    found.push(`${keyOf ? key : ""} ${error?.message ?? Buffer.from(bytes).toString("hex")}`);
  const blobs = columns.filter((name) => STORED[name]);
  const planted = rows.flatMap((_, index) =>
    blobs.map((name) => `${keyOf ? keyOf(`${index + 1}`, name) : ""} ${streams[index][0].toString("hex")}`),
  );
  expect(found.sort()).toEqual(planted.sort());

  const migrated = written(["migrate", "--rename", "StoredRows$Note=StoredRows$RenamedNote"], document, format);
  expectCells(
    table,
    load(migrated, false),
    ({ read }, cell) => (read?.(cell) ?? cell).toString("latin1"),
    ({ read, write }, _, index) => (read ? streams[index][1] : write(streams[index][1])).toString("latin1"),
  );
  expectCells(
    table,
    load(written(["decode"], document, format), true),
    ({ json = JSON.parse }, cell) => json(`${cell}`),
    (_, __, index) => ({
      "@class": "StoredRows$Note",
      data: { "@bytes": base64(notes[index].data) },
      text: notes[index].text,
    }),
  );
}

/** Rows from lines that have their cells in hex, with spaces between. */
export function rowsOfHex(output) {
  return `${output}`
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split(" ").map((hex) => Buffer.from(hex, "hex")));
}
