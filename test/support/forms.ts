// One stream in the forms in which people hold it, made as the tools that print them do.
import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";

const byteHex = (byte) => byte.toString(16).padStart(2, "0");
const isPrintable = (byte) => byte > 31 && byte < 127;
const ascii = (row) => Array.from(row, (byte) => (isPrintable(byte) ? String.fromCharCode(byte) : ".")).join("");

function escaped(bytes, special, other) {
  return Array.from(
    bytes,
    (byte) => special[String.fromCharCode(byte)] ?? (isPrintable(byte) ? String.fromCharCode(byte) : other(byte)),
  ).join("");
}

/** With `end`, a line that repeats the one before is a star, and the length comes last. */
function listing(bytes, line, end = undefined) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += 16) {
    const row = bytes.subarray(at, at + 16);
    if (!end || at === 0 || !row.equals(bytes.subarray(at - 16, at))) lines.push(line(at, row));
    else if (lines.at(-1) !== "*") lines.push("*");
  }
  return `${[...lines, ...(end ? [end(bytes.length)] : [])].join("\n")}\n`;
}

const offset = (radix, digits) => (at) => at.toString(radix).padStart(digits, "0");
const spaced = (row) => Array.from(row, byteHex).join(" ");
const words = (row) =>
  Array.from({ length: Math.ceil(row.length / 2) }, (_, index) => row[index * 2] | ((row[index * 2 + 1] ?? 0) << 8));
const octalEscapes = (bytes) => escaped(bytes, { "\\": "\\\\" }, (byte) => `\\${byte.toString(8).padStart(3, "0")}`);
const hexEscapes = (bytes, special) =>
  escaped(bytes, { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t", ...special }, (byte) => `\\x${byteHex(byte)}`);

export const BINARY_FORMS = {
  gzip: gzipSync,
  zlib: deflateSync,
  "raw deflate": deflateRawSync,
  "Latin-1 saved as UTF-8": (bytes) => Buffer.from(bytes.toString("latin1")),
  "a length before it": (bytes) =>
    Buffer.concat([Buffer.from(bytes.length.toString(16).padStart(8, "0"), "hex"), bytes]),
};

export const TEXT_FORMS = {
  Base64: (bytes) => bytes.toString("base64"),
  "URL-safe Base64": (bytes) => bytes.toString("base64url"),
  "MIME Base64": (bytes) => bytes.toString("base64").replace(/.{76}/g, "$&\r\n"),
  "percent-encoded Base64": (bytes) => encodeURIComponent(bytes.toString("base64")),
  "Base64 in JSON": (bytes) => `"${bytes.toString("base64").replaceAll("/", "\\/").replaceAll("=", "\\u003d")}"`,
  hex: (bytes) => bytes.toString("hex").toUpperCase(),
  "spaced hex": spaced,
  MySQL: (bytes) => `+------+\n| data |\n+------+\n| 0x${bytes.toString("hex")} |\n+------+\n1 row in set (0.00 sec)\n`,
  SQLite: (bytes) => `X'${bytes.toString("hex")}'`,
  psql: (bytes) => `   data   \n----------\n \\x${bytes.toString("hex")}\n(1 row)\n\n`,
  "psql, expanded": (bytes) => `-[ RECORD 1 ]----\ndata | \\x${bytes.toString("hex")}\n`,
  "PostgreSQL COPY": (bytes) => `\\\\x${bytes.toString("hex")}\n`,
  "PostgreSQL escapes": octalEscapes,
  "PostgreSQL escapes in CSV": (bytes) => `data\n"${octalEscapes(bytes).replaceAll('"', '""')}"\n`,
  "PostgreSQL escapes in COPY": (bytes) => octalEscapes(bytes).replaceAll("\\", "\\\\"),
  "redis-cli": (bytes) =>
    `127.0.0.1:6379> mget key\n1) "${hexEscapes(bytes, { '"': '\\"', "\x07": "\\a", "\b": "\\b" })}"\n`,
  Python: (bytes) => `b'${hexEscapes(bytes, { "'": "\\'" })}'`,
  "Arrays.toString": (bytes) => `[${Int8Array.from(bytes).join(", ")}]`,
  "a Java literal": (bytes) => `new byte[] {${Array.from(bytes, (byte) => `(byte) 0x${byteHex(byte)}`).join(", ")}};`,
  "a Buffer in JSON": (bytes) => JSON.stringify(bytes, undefined, 2),
  xxd: (bytes) =>
    listing(
      bytes,
      (at, row) => `${offset(16, 8)(at)}: ${row.toString("hex").replace(/.{4}/g, "$& ").padEnd(40)} ${ascii(row)}`,
    ),
  "hexdump -C": (bytes) =>
    listing(
      bytes,
      (at, row) =>
        `${offset(16, 8)(at)}  ${`${spaced(row.subarray(0, 8))}  ${spaced(row.subarray(8))}`.padEnd(49)} |${ascii(row)}|`,
      offset(16, 8),
    ),
  hexdump: (bytes) =>
    listing(bytes, (at, row) => `${offset(16, 7)(at)} ${words(row).map(offset(16, 4)).join(" ")}`, offset(16, 7)),
  "od -A x -t x1z": (bytes) =>
    listing(bytes, (at, row) => `${offset(16, 6)(at)} ${spaced(row).padEnd(48)} >${ascii(row)}<`, offset(16, 6)),
  "od -t x1": (bytes) => listing(bytes, (at, row) => `${offset(8, 7)(at)} ${spaced(row)}`, offset(8, 7)),
  od: (bytes) =>
    listing(bytes, (at, row) => `${offset(8, 7)(at)} ${words(row).map(offset(8, 6)).join(" ")}`, offset(8, 7)),
};
