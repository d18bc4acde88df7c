// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these patterns describe binary data

import { toBytes } from "../io/arguments.js";
import { IOException, JavaserError } from "../io/errors.js";
import { toLatin1 } from "../io/text-codes.js";
import { blamesBytes } from "../protocol/errors.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { findHeader, isHeaderAt, measure } from "./extent.js";

const KEEP_BINARY = "That cannot be undone: get the original, and keep it binary or use Base64.";

export const DECODED_AS_UTF8 = `The bytes were decoded as UTF-8 text, which replaced those above 127 with U+FFFD. ${KEEP_BINARY}`;
export const LOST_NULS = `A conversion to text stripped or replaced the NUL bytes. ${KEEP_BINARY}`;
export const UNPADDED_HEX =
  "This is hex without leading zeros, as Integer.toHexString writes it, or hex of bytes whose NULs were stripped. That cannot be undone: pad each byte to two digits.";
export const OLD_DRIVER =
  "An old PostgreSQL driver took bytea's hex output for octal escapes. Update the driver, or set bytea_output = 'escape'.";

// The patterns below look at the first bytes, as Latin-1.

/** Streams that `unwrap` can get out, by how they start. */
const WRAPPED: [RegExp, string][] = [
  [/^\x1f\x8b/, "gzip data"],
  [/^x[\x01^\x9c\xda]/, "zlib data"],
  [/^(\xef\xbb\xbf)?\xc2\xac\xc3\xad/, "a stream that was saved as UTF-8 text"],
  [/^(\xff\xfe|\xfe\xff)/, "UTF-16 text"],
  [/^\[\xf3\x96\x81/, "raw deflate data"],
];

const WRAPPED_IN_TEXT: [RegExp, string][] = [
  [/^\W*0+:?\s+(ac ?ed|edac|1f ?8b)/im, "a hex listing"],
  [/\\xac\\+xed|\\254\\+355|\\x1f\\+x8b/i, "escaped text"],
  [/ac\W?(0x)?ed\W?(0x)?00|1f\W?8b\W?08/i, "hex"],
  [/(-84|172)\W+(-19|237)\b|31\W+(-117|139)\b/, "a list of bytes"],
  [/kmonaaaf/, "the letters a to p"],
  [/rO0AB|H4sI|^\W*e[AFJN][\w+/]{8}/, "Base64"],
];

/** Compressed data that javaser does not read. A header may show in it, but what follows is not the stream. */
const COMPRESSED: [RegExp, string][] = [
  [/^(\x04\x22\x4d|\x02\x21\x4c)\x18/, "This is LZ4 data. Decompress it first, with lz4 -dc FILE."],
  [/^LZ4Block/, "This is LZ4 data in the format of lz4-java. Decompress it first, with LZ4BlockInputStream."],
  [/^\x28\xb5\x2f\xfd/, "This is zstd data. Decompress it first, with zstd -dc FILE."],
  [/^\xfd7zXZ\0/, "This is xz data. Decompress it first, with xz -dc FILE."],
  [/^BZh[1-9](1AY&SY|\x17rE8P)/, "This is bzip2 data. Decompress it first, with bzip2 -dc FILE."],
  [/^\xff\x06\0\0sNaPpY/, "This is framed Snappy data. Decompress it first, with snzip -dc FILE."],
  [/^\x82SNAPPY\0/, "This is Snappy data in the format of snappy-java. Decompress it first, with SnappyInputStream."],
];

const REDIS_DUMP = /^(REDIS\d{4}|VALKEY\d{3})/;
const LOAD_REDIS_DUMP =
  "This is a Redis RDB dump, whose values may be compressed. Load it with redis-server --dbfilename FILE, and fetch the values with redis-cli.";

const SQLITE = /^SQLite format 3\0/;
const DUMP_SQLITE =
  "This is an SQLite database, which splits large values across pages. Run sqlite3 FILE .dump | javaser.";

/** Inputs that hold no stream, or none that can be restored. */
const HOPELESS: [RegExp, string][] = [
  [/^$/, "The input is empty."],
  [/^\r?\n$/, "The input is empty but for a line break, which is what redis-cli prints for a missing key."],
  [/^\s*(\\+x|0x|[xXbE]?(''|""|'\\+x')|<Buffer ?>|\(nil\)|NULL)\s*$/, "The value is empty: it has no bytes at all."],
  ...COMPRESSED,
  [REDIS_DUMP, LOAD_REDIS_DUMP],
  [SQLITE, DUMP_SQLITE],
  [/^PGDMP/, "This is an archive of pg_dump. Run pg_restore -f - FILE | javaser."],
  [/^(\xef\xbb\xbf)?\xef\xbf\xbd/, DECODED_AS_UTF8],
  [/^(U&|[bE])?["']?(\xef\xbf\xbd|\\+u?fffd){2}/i, DECODED_AS_UTF8],
  [/^\W?aced057/i, UNPADDED_HEX],
  [/^\xbbed0005/, OLD_DRIVER],
  [/^<Buffer [\da-f ]+\.\.\. \d+ more/, "Node printed only the start of this Buffer. Print buffer.toString('base64')."],
  [/^[?\xac][?\xed]\0\x05/, `A conversion to text turned bytes above 127 into question marks. ${KEEP_BINARY}`],
  [/^\xac\xed ?\x05/, LOST_NULS],
  [
    /^\W{0,4}\[B@[\da-f]+\W*$/,
    "This is what byte[].toString() gives, not the bytes. Have Java encode them with Base64.",
  ],
  [/^version https:\/\/git-lfs/, "This is a Git LFS pointer, not the file. Run git lfs pull."],
  [/^PK\x03\x04/, "This is a ZIP or JAR archive. Extract the file first. javaser classes lists the classes of a jar."],
  [/^\xca\xfe\xba\xbe/, "This is a compiled Java class."],
  [/^\xac\xed../s, "The magic number is right, but every JDK writes version 5 after it."],
  [
    /^\x01[\0\x01]([a-z]\w*\.)+[\w$]*[\xa4-\xfa]/,
    "This is another serializer's format, probably Kryo. Only that library reads it.",
  ],
  [
    /^([cHr][\x01\x02]\0[CRFmH]|[CO](0.|[\x03-\x1f])([a-z]\w*\.)+[A-Z]|M(t\0.|0.|[\x03-\x1f])([a-z]\w*\.)+[A-Z])/s,
    "This is another serializer's format, probably Hessian. Only that library reads it.",
  ],
];

/** A new object or array with a plausible class name. */
const HEADERLESS = /^[su~]r\0[\x02-\xff][[\w$]/;

export function headOf(bytes: Uint8Array): string {
  return toLatin1(bytes.subarray(0, 400));
}

export function isText(head: string): boolean {
  return !/[\0-\x08\x0e-\x1f]/.test(head);
}

/** Says what bytes without a header are, if that is clear. */
export function recognize(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  const known = HOPELESS.find(([pattern]) => pattern.test(head));
  if (known) return known[1];
  if (HEADERLESS.test(head)) {
    return "This looks like stream content without its AC ED 00 05 header. The flag --no-header, or the option header: false, reads it anyway.";
  }
  const offset = findHeader(bytes);
  return offset > 0 ? (whyNotToSearch(bytes) ?? describeEmbedded(bytes, offset)) : undefined;
}

/** What to do about bytes in which a search for headers would find only pieces of streams. */
export function whyNotToSearch(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  if (REDIS_DUMP.test(head)) {
    // The byte C3 starts an LZF-compressed string, and a few bytes of lengths follow it.
    for (let at = findHeader(bytes); at >= 0; at = findHeader(bytes, at + 1))
      if (bytes.subarray(Math.max(0, at - 32), at).includes(0xc3)) return LOAD_REDIS_DUMP;
  }
  if (SQLITE.test(head) && hasOverflowPages(bytes)) return DUMP_SQLITE;
  return COMPRESSED.find(([pattern]) => pattern.test(head))?.[1];
}

/** Whether a page of an SQLite file is neither a node of a tree, whose first byte gives its type, nor unused. */
function hasOverflowPages(bytes: Uint8Array): boolean {
  const pageSize = Math.max(512, (bytes[16] << 8) | (bytes[17] << 16));
  for (let at = pageSize; at < bytes.length; at += pageSize)
    if (![2, 5, 10, 13].includes(bytes[at]) && bytes.subarray(at, at + pageSize).some(Boolean)) return true;
  return false;
}

/** Advises an offset only if an item can be read there. */
function describeEmbedded(bytes: Uint8Array, offset: number): string {
  if (measure(bytes.subarray(offset), {}, true).items > 0)
    return `A stream starts at offset ${offset}. Read it with --offset ${offset}, or find all with --scan.`;
  return `There is a stream header at offset ${offset}, but what follows is not readable. The data is cut short, or it may be compressed, as a block of Snappy or LZ4 is, and must be decompressed first.`;
}

/** Whether text has the start of a stream, or of gzip data, in one of the usual encodings. */
export function mentionsStream(text: string): boolean {
  return /rO0AB|H4sI|kmonaaaf|ac\W?ed\W?00\W?05|1f8b08|\\xac\\+xed|\\x1f\\+x8b|\\254\\+355|\\037\\+213|%ac%ed|(-84|172), ?(-19|237)/i.test(
    text,
  );
}

/** What bytes most likely are when nothing else fits. */
export function guess(bytes: Uint8Array): string {
  const head = headOf(bytes);
  if (!isText(head))
    return "There is no stream header. If DataOutputStream wrote these bytes, read them with DataInputStream.";
  const kind = /^\W{0,3}\s*[{[]/.test(head) ? "JSON" : /^\W{0,3}\s*</.test(head) ? "XML or HTML" : "text";
  return `This is ${kind}, not a Java serialization stream.`;
}

/** The wrapping that bytes start like. */
export function formOf(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  return [...WRAPPED, ...(isText(head) ? WRAPPED_IN_TEXT : [])].find(([pattern]) => pattern.test(head))?.[1];
}

function describeForm(bytes: Uint8Array): string {
  const form = formOf(bytes);
  if (form) return `This looks like ${form}. Pass it through unwrap first.`;
  // A deflate block with its own code has no fixed start, only these two bits.
  const mayBeDeflate = !isText(headOf(bytes)) && (bytes[0] & 6) === 4;
  return (
    recognize(bytes) ??
    guess(bytes) + (mayBeDeflate ? " If they are raw deflate data, pass them through unwrap first." : "")
  );
}

/** Whether the stream reads, or reads further, with each CRLF taken back to LF. */
function hasAddedReturns(bytes: Uint8Array, options: StreamOptions, faultAt: number): boolean {
  let count = 0;
  for (let at = bytes.indexOf(0x0a); at >= 0; at = bytes.indexOf(0x0a, at + 1), count++) {
    if (bytes[at - 1] !== 0x0d) return false;
  }
  if (count === 0 || bytes.length > 1 << 26) return false;
  const { fault } = measure(
    bytes.filter((_, at) => bytes[at + 1] !== 0x0a),
    options,
  );
  return !fault || (fault.offset ?? 0) > faultAt;
}

/** Adds the likely cause to an error from reading `input`, and returns the error. */
export function diagnose(error: unknown, input: unknown, options: StreamOptions): unknown {
  if (!(error instanceof JavaserError)) return error;
  if (typeof input === "string") return error.advise(describeText(input));
  if (!(error instanceof IOException)) return error;
  const bytes = toBytes(input);
  if (options.header !== false && !isHeaderAt(bytes, 0)) {
    return error.name === "EOFException" && bytes.length > 0 ? error : error.advise(describeForm(bytes));
  }
  if (!blamesBytes(error) || !hasAddedReturns(bytes, options, error.offset ?? 0)) return error;
  return error.advise(`A transfer in text mode probably changed the line endings from LF to CRLF. ${KEEP_BINARY}`);
}

function describeText(text: string): string {
  const form = describeForm(new TextEncoder().encode(text.slice(0, 400)));
  return form.includes("unwrap")
    ? form
    : `${form} For a stream in text form, call unwrap first. For a file, read its bytes.`;
}
