// Random streams in random documents, written as the tools that make such documents write them.
import { deflateSync, gzipSync } from "node:zlib";
import { ObjectOutputStream, serialize } from "../../src/index.js";
import { TEXT_FORMS } from "./forms.js";

/** `below(n)` gives a number from 0 to n - 1, the same for the same seed. */
export function randomness(seed) {
  let state = seed;
  const below = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  return { below, times, pick: (choices) => choices[below(choices.length)] };
}

/** Pieces of text that end a cell, a literal or an element somewhere, or start a formula or a stream. */
export const AWKWARD = [
  ..."\"'\\,;|\t\n\r<>&%+=@ \0é😀",
  ...["''", '""', "\\'", '\\"', " | ", "]]>", "</b>", "=1+1", "-2+3", "'); --", "012", "\x1a", "\x1b", "rO0ABXQAAWE="],
];

export function randomText({ below, pick, times }) {
  return times(below(8), () => (below(2) ? pick(AWKWARD) : pick(["alpha", "p", "42", "x"]))).join("");
}

function randomValue(random, depth = 0) {
  const { below, times } = random;
  const makers = [
    () => randomText(random),
    () => below(2 ** 31) - 2 ** 30,
    () => null,
    () => Uint8Array.from(times(below(150), () => below(256))),
    () => serialize(randomText(random)),
    () => times(below(4), () => randomValue(random, depth + 1)),
    () => Object.fromEntries(times(below(4), (index) => [`key${index}`, randomValue(random, depth + 1)])),
  ];
  return makers[below(depth > 1 ? 5 : 7)]();
}

/** Mostly one item, and sometimes several. */
export function randomStream(random) {
  const out = new ObjectOutputStream();
  for (let count = random.below(5) ? 1 : 3; count > 0; count--) out.writeObject(randomValue(random));
  return Buffer.from(out.toByteArray());
}

const base64 = (bytes) => bytes.toString("base64");
const hex = (bytes) => bytes.toString("hex");
const wrapped = (text, width, lineBreak) => text.match(new RegExp(`.{1,${width}}`, "g")).join(lineBreak);
const letters = (bytes) => hex(bytes).replace(/./g, (digit) => "abcdefghijklmnop"[Number.parseInt(digit, 16)]);
const redis = (bytes) => TEXT_FORMS["redis-cli"](bytes).split("\n")[1].slice(3);
const octal = TEXT_FORMS["PostgreSQL escapes"];
const utf8 = (text) => Buffer.from(text).toString("latin1");
const MYSQL = { "\0": "0", "\n": "n", "\r": "r", "\x1a": "Z" };
// biome-ignore lint/suspicious/noControlCharactersInRegex: what mysqldump escapes
const mysql = (bytes) => bytes.toString("latin1").replace(/[\0\n\r\x1a\\'"]/g, (char) => `\\${MYSQL[char] ?? char}`);
const csv = (text) => (/[",;|\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const sql = (text) => `'${text.replaceAll("'", "''")}'`;

/** Encodings that need no escaping anywhere. */
const PLAIN = [base64, (bytes) => bytes.toString("base64url"), hex, (bytes) => hex(bytes).toUpperCase()];

/** Text that stands next to blobs. Some of it looks like a header, and some could be read as more items. */
const NEIGHBOURS = ["p", "70", "path", "cA", "rO0AB", "aced0005", "H4sI", "0xACED0005", "eJyes", "t", "deadbeef", "12"];

const separated = (separator) => ({
  head: ["id", "data", "note", "more\n"].join(separator),
  row: ({ pick }, id, blob, word) => {
    const encode = () => pick([...PLAIN, (bytes) => `\\x${hex(bytes)}`, (bytes) => `0x${hex(bytes)}`, octal, letters]);
    const cell = (bytes) => csv(encode()(bytes));
    return [id, separator, blob(cell), separator, word, separator, blob(cell), "\n"];
  },
});

/**
 * The kinds of document. `row` gives the parts of one record, where `blob(encode)` stands for a stream, and a second argument counts the lines before it in that text. All text has one
 * character for each byte.
 */
export const DOCUMENTS = {
  CSV: separated(","),
  "CSV with semicolons": separated(";"),
  "CSV with bars": separated("|"),
  "CSV with wrapped cells": {
    head: '"id","data"\r\n',
    row: (_, id, blob) => [`"${id}","`, blob((bytes) => wrapped(base64(bytes), 76, "\r\n")), '"\r\n'],
  },
  TSV: { head: "id\tdata\tnote\n", row: ({ pick }, id, blob, word) => [id, "\t", blob(pick(PLAIN)), "\t", word, "\n"] },
  "a column": { head: "data\n", row: ({ pick }, _, blob) => [blob(pick(PLAIN)), "\n"] },
  "PostgreSQL's COPY": {
    head: "COPY public.t (id, data, note) FROM stdin;\n",
    row: ({ pick }, id, blob, word) => [
      `${id}\t`,
      blob(pick([(bytes) => `\\\\x${hex(bytes)}`, TEXT_FORMS["PostgreSQL escapes in COPY"]])),
      `\t${word}\n`,
    ],
    foot: "\\.\n",
  },
  SQL: {
    row: ({ pick }, id, blob, word) => [
      `INSERT INTO t VALUES (${id}, ${sql(`it's ${word}`)}, `,
      blob(
        pick([
          (bytes) => `X'${hex(bytes)}'`,
          (bytes) => `0x${hex(bytes).toUpperCase()}`,
          (bytes) => `'\\x${hex(bytes)}'::bytea`,
          (bytes) => `HEXTORAW('${hex(bytes)}')`,
          (bytes) => `decode('${base64(bytes)}', 'base64')`,
          (bytes) => sql(octal(bytes)),
        ]),
      ),
      ");\n",
    ],
  },
  mysqldump: {
    head: "-- MySQL dump 10.13\nINSERT INTO `t` VALUES ",
    row: (_, id, blob, word) => [`(${id},'it\\'s ${word}',_binary '`, blob(mysql), "'),"],
    foot: "(0,'',NULL);\n",
    isBinary: true,
  },
  "MySQL's OUTFILE": {
    row: (_, id, blob, word) => [
      `${id},it\\,s ${word},`,
      blob((bytes) => mysql(bytes).replaceAll(",", "\\,")),
      ",\\N\n",
    ],
    isBinary: true,
  },
  RESP: {
    row: (_, id, blob) => [
      `*3\r\n$3\r\nSET\r\n$1\r\n${id % 10}\r\n`,
      blob((bytes) => `$${bytes.length}\r\n${bytes.toString("latin1")}\r\n`, 1),
    ],
    isBinary: true,
  },
  "a table": {
    head: " id | a | note | b \n----+---+------+---\n",
    row: ({ pick }, id, blob, word) => [
      ` ${id} | `,
      blob(pick([(bytes) => `\\x${hex(bytes)}`, octal])),
      `   | ${word} | `,
      blob(pick(PLAIN)),
      "\n",
    ],
    foot: "(9 rows)\n",
  },
  "psql's Base64": {
    head: " id | encode \n----+---\n",
    row: (_, id, blob) => [` ${id} | `, blob((bytes) => wrapped(base64(bytes), 76, "+\n    | ")), "\n"],
  },
  JSON: {
    head: "[\n",
    row: ({ pick }, id, blob, word) => [
      `  {\n    "id": ${id},\n    "note": "${word}",\n    "data": `,
      blob(
        pick([
          ...PLAIN.map((encode) => (bytes) => `"${encode(bytes)}"`),
          TEXT_FORMS["Base64 in JSON"],
          (bytes) => JSON.stringify(`${wrapped(base64(bytes), 76, "\r\n")}\r\n`),
          (bytes) => utf8(JSON.stringify(bytes.toString("latin1"))),
          (bytes) => JSON.stringify(redis(bytes).slice(1, -1)),
          (bytes) => JSON.stringify(bytes),
          (bytes) => JSON.stringify([...Int8Array.from(bytes)]),
          (bytes) => `{"$binary":{"base64":"${base64(bytes)}","subType":"00"}}`,
          (bytes) => `{ "$binary" : "${base64(bytes)}",\n "$type" : "00" }`,
        ]),
      ),
      "\n  },\n",
    ],
    foot: "  {}\n]\n",
  },
  XML: {
    head: '<?xml version="1.0" encoding="UTF-8"?>\n<map>\n',
    row: ({ pick }, id, blob, word) => [
      `  <entry id="${id}" note='${word}' a="`,
      blob(pick([base64, (bytes) => base64(bytes).replace(/[+/=]/g, (char) => `&#${char.charCodeAt(0)};`)])),
      '">',
      blob((bytes) => wrapped(base64(bytes), pick([64, 76]), pick(["&#10;", "&#13;\n", "\n    "]))),
      "</entry>\n",
    ],
    foot: "</map>\n",
  },
  YAML: {
    row: (_, id, blob, word) => [
      `- id: ${id}\n  data: !!binary |\n    `,
      blob((bytes) => wrapped(base64(bytes), 76, "\n    ")),
      `\n  ${word}: 1\n`,
    ],
  },
  properties: {
    head: "#Mon Jan 05\n",
    row: ({ pick }, id, blob, word) => [
      `key${id}=`,
      blob((bytes) => wrapped(base64(bytes), pick([60, 9999]), "\\\n  ").replaceAll("=", "\\=")),
      `\n${word}=1\n`,
    ],
  },
  "a form body": {
    head: "start=1",
    row: ({ pick }, id, blob, word) => [
      `&n${id}=${word}&state${id}=`,
      blob(pick([TEXT_FORMS["percent-encoded Base64"], (bytes) => hex(bytes).toUpperCase().replace(/../g, "%$&")])),
    ],
  },
  "a log": {
    row: ({ pick }, id, blob, word) => [
      `2026-01-05 10:00:${id},123 WARN can't read "${word}" from `,
      blob(
        pick([
          ...PLAIN,
          (bytes) => redis(bytes).slice(1, -1),
          TEXT_FORMS.Python,
          TEXT_FORMS["Arrays.toString"],
          (bytes) => `<Buffer ${TEXT_FORMS["spaced hex"](bytes)}>`,
          (bytes) => `[${Array.from(bytes, (byte) => byte.toString(16)).join(" ")}]`,
        ]),
      ),
      ` ${word} again\n\tat com.acme.Store.load(Store.java:10)\n`,
    ],
  },
  "redis-cli": {
    row: ({ pick }, id, blob, word) => [
      `${id}) 1) "${word}"\n   2) `,
      blob(pick([redis, (bytes) => `"cache::${redis(bytes).slice(1)}`])),
      "\n   3) (nil)\n",
    ],
  },
  "redis-cli --csv": { row: (_, __, blob, word) => [`"${word}",`, blob(redis), ",NULL,"], foot: '"end"\n' },
  "redis-cli --raw": {
    row: (_, __, blob, word) => [`${word}\n`, blob((bytes) => bytes.toString("latin1")), "\n"],
    isBinary: true,
  },
};

/**
 * A document of this kind, and the streams in it with their lines. `spoil` may change the bytes of a stream before they
 * are encoded, and `makeStream` replaces the random ones.
 */
export function plant(kind, random, { rows = 1 + random.below(6), makeStream = randomStream, spoil = undefined } = {}) {
  const { head = "", row, foot = "" } = DOCUMENTS[kind];
  const planted = [];
  let text = head;
  for (let id = 1; id <= rows; id++) {
    for (const part of row(
      random,
      id,
      (encode, linesBefore = 0) => ({ encode, linesBefore }),
      random.pick(NEIGHBOURS),
    )) {
      if (!part.encode) {
        text += part;
        continue;
      }
      const bytes = makeStream(random);
      const compress = kind === "redis-cli --raw" || random.below(6) ? undefined : random.pick([gzipSync, deflateSync]);
      const stored = compress && !/form|log|JSON/.test(kind) ? compress(bytes) : bytes;
      const spoiled = stored === bytes ? spoil?.(bytes) : undefined;
      planted.push({ bytes, line: text.split("\n").length + part.linesBefore, isSpoiled: spoiled !== undefined });
      text += part.encode(spoiled ?? stored);
    }
  }
  return { document: Buffer.from(text + foot, "latin1"), planted };
}
