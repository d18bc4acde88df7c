// How the start of a stream looks in each encoding, and a fast search for all of those looks at once.

import { fromLatin1, toBase64, toHex } from "../../../io/text-codes.js";
import { damagedBlob, type EncodedStream } from "../../content.js";
import { DECODED_AS_UTF8, isText, LOST_NULS, OLD_DRIVER, UNPADDED_HEX } from "../../diagnose.js";
import { base64 } from "../../encodings/base64.js";
import type { DigitEncoding } from "../../encodings/encoding.js";
import { hex } from "../../encodings/hex.js";
import { letters } from "../../encodings/letters.js";
import { looksLikeDamagedBlob } from "../../pasted.js";
import { type BlobReader, CONTEXT, type TextWindow } from "../window.js";
import { readByteList, readSpacedHex } from "./lists.js";
import { readEscaped, readPercent, readRaw, readWidened } from "./literals.js";
import { runReader } from "./runs.js";

/** A text that may start a blob. It has three characters or more. */
export interface Signature {
  text: string;
  /** Where the blob starts, from the start of `text`. */
  shift: number;
  read: BlobReader;
}

type Hit = [at: number, signature: Signature];

/** No signature is longer than this. */
export const LONGEST_SIGNATURE = 40;

const STREAM = "\xac\xed\0\x05";
const GZIP = "\x1f\x8b\x08";
const ZLIB = ["x\x01", "x^", "x\x9c", "x\xda"];
/** A stream in Base64 or hex, as Latin-1 saved as UTF-8, and after two conversions that destroy it. */
const CONVERTED = ["rO0AB", "H4sI", "aced0005", "\xc2\xac\xc3\xad\0", "\xef\xbf\xbd\xef\xbf\xbd\0\x05", "??\0\x05"];

/** Reports damage whose signature is so short that binary data has it by chance. */
function damagedInText(advice: string, endOf: (window: TextWindow, at: number) => number): BlobReader {
  return (window, at) => {
    const isInBinary = window.isInCell && !isText(window.text.slice(Math.max(0, at - CONTEXT), at));
    return isInBinary ? undefined : damagedBlob(at, endOf(window, at), advice);
  };
}

/** Reports a run of digits in which only the second half of the header is left. */
const readHeadless: BlobReader = (window, at) => {
  const lost = /[\w+/-]*$/.exec(window.before(at).slice(-6))?.[0].length ?? 0;
  const [start, end] = [Math.max(window.floor, at - lost), window.pass(/[\w+/=-]*/y, at)];
  return lost < 6 && looksLikeDamagedBlob(window.text.slice(start, end)) ? damagedBlob(start, end) : undefined;
};

const readUnpadded: BlobReader = (window, at) => {
  const end = window.pass(hex.digits, at);
  // A hash may start so by chance, but has no class name in it.
  const hasName = /(?:[67][\da-f]){4}/i.test(window.text.slice(at, at + 60));
  return hasName && !/\w$/.test(window.before(at).replace(/[0\\]x$/, ""))
    ? damagedBlob(at, end, UNPADDED_HEX)
    : undefined;
};

function signatures(read: BlobReader, texts: string[], shift = 0): Signature[] {
  return [...new Set(texts)].map((text) => ({ text, shift, read }));
}

function inBothCases(texts: string[]): string[] {
  return texts.flatMap((text) => [text, text.replace(/[a-f]/g, (letter) => letter.toUpperCase())]);
}

/** Each text with its backslashes as they are, doubled, and doubled again. */
function atEachDepth(texts: string[]): string[] {
  return texts.flatMap((text) => [1, 2, 4].map((count) => text.replaceAll("\\", "\\".repeat(count))));
}

/** The digits that depend on `head` alone when it starts `shift` bytes into a group. */
function base64Signatures(head: string, shift: number): Signature[] {
  const first = Math.ceil((shift * 4) / 3);
  const end = Math.floor(((shift + head.length) * 4) / 3);
  // zlib's two bytes make only two digits, so the third is listed with each value that the next byte can give it.
  const next = head.length < 3 ? ["\0", "\x40", "\x80", "\xc0"] : [""];
  const texts = next.map((byte) =>
    toBase64(fromLatin1("\0".repeat(shift) + head + byte)).slice(first, Math.max(end, 3)),
  );
  return signatures(runReader(base64, shift, head === STREAM && shift === 0), texts, -first);
}

function digitSignatures(encoding: DigitEncoding, head: string): Signature[] {
  const texts = [false, true].map((isUpperCase) => encoding.encode(fromLatin1(head), { isUpperCase }));
  return signatures(runReader(encoding, 0, head === STREAM), texts);
}

function allSignatures(): Signature[] {
  const heads = [STREAM, GZIP, ...ZLIB, ...CONVERTED];
  const pairs = ["\xac\xed", "\x1f\x8b"].map((pair) => [toHex(fromLatin1(pair[0])), toHex(fromLatin1(pair[1]))]);
  const spaced = pairs.flatMap(([first, second]) => [
    ...[" ", ":", "-"].map((separator) => first + separator + second),
    ...[" ", ",", ", ", ", (byte) ", ", (byte)", ",(byte)"].map((separator) => `0x${first}${separator}0x${second}`),
  ]);
  const afterHead = ["\\0", "\\u0000", "\\x00"];
  const replaced = ["\xef\xbf\xbd\xef\xbf\xbd", "\\ufffd\\ufffd", "\\uFFFD\\uFFFD", "\\fffd\\fffd"];
  return [
    ...heads.flatMap((head) => [...base64Signatures(head, 0), ...digitSignatures(hex, head)]),
    ...[1, 2].flatMap((shift) => [STREAM, `${GZIP}\0`].flatMap((head) => base64Signatures(head, shift))),
    ...[STREAM, GZIP, ...ZLIB].flatMap((head) => digitSignatures(letters, head)),
    ...signatures(readSpacedHex, inBothCases([...spaced, "aced 0005", "1f8b 08", "aced0005 7"])),
    ...signatures(readByteList, ["-84,", "172,", "31,"]),
    ...signatures(
      readEscaped,
      atEachDepth([
        ...inBothCases(["\\xac\\xed", "\\x1f\\x8b", "\\u001f\\x8b", "x\\x9c", "x\\xda", "\\xc2\\xac\\xc3\\xad"]),
        ...inBothCases(["\\u00ac\\u00ed", "\\u001f\\u008b", "\\xef\\xbf\\xbd\\xef\\xbf\\xbd\\x00"]),
        ...["\\254\\355", "\\037\\213", "\\37\\213", "x\\234", "x\\332", `${GZIP}\\0`],
        ...afterHead.flatMap((nul) => [`\xac\xed${nul}`, `\xc2\xac\xc3\xad${nul}`]),
      ]),
    ),
    ...signatures(readEscaped, ["'x\x9c", "'x\xda"], 1),
    ...signatures(readPercent, inBothCases(["%ac%ed", "%1f%8b", "%c2%ac%c3%ad"])),
    ...signatures(readRaw, [STREAM, `${GZIP}\0`]),
    ...signatures(readWidened, ["\xc2\xac\xc3\xad\0\x05"]),
    ...signatures(
      damagedInText(OLD_DRIVER, (window, at) => window.pass(hex.digits, at + 1)),
      ["\xbbed0005"],
    ),
    // The tables of mysql and sqlite3 print a raw value with spaces for its NULs, or only up to the first.
    ...signatures(
      damagedInText(LOST_NULS, (_, at) => at + 2),
      ["\x05", " \x05", "|", "\n", "\r"].map((next) => `\xac\xed${next}`),
    ),
    ...signatures(readUnpadded, inBothCases(["aced057"])),
    ...signatures(readHeadless, ["0ABX", "BXNyA", ...inBothCases(["ed00057"]), "000573720"]),
    ...signatures(
      (_, at) => damagedBlob(at, at + 6, DECODED_AS_UTF8),
      atEachDepth(
        replaced.flatMap((pair) => [`${pair}\0\x05`, `${pair}\\0\x05`, `${pair}\\u0000\\u0005`, `${pair}\\0000\\0005`]),
      ),
    ),
  ];
}

const SLOTS = 1 << 16;

function slotOf(three: number): number {
  return Math.imul(three, 0x9e3779b1) >>> 16;
}

/** Finds signatures by a table of their first three characters, at a few instructions for each character of the text. */
class SignatureTable {
  private readonly isUsed = new Uint8Array(SLOTS);
  private readonly bySlot = new Map<number, Signature[]>();

  constructor() {
    // The longest comes first, as the most exact.
    for (const signature of allSignatures().sort((a, b) => b.text.length - a.text.length)) {
      const { text } = signature;
      const slot = slotOf((text.charCodeAt(0) << 16) | (text.charCodeAt(1) << 8) | text.charCodeAt(2));
      this.isUsed[slot] = 1;
      this.bySlot.set(slot, [...(this.bySlot.get(slot) ?? []), signature]);
    }
  }

  find({ bytes, view, text }: TextWindow, from: number, to: number): Hit | undefined {
    const end = Math.min(to, bytes.length - 2);
    for (let at = this.skipUnused(view, from, end); at < end; at = this.skipUnused(view, at + 1, end)) {
      for (const signature of this.bySlot.get(slotOf((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2])) ?? [])
        if (text.startsWith(signature.text, at)) return [at, signature];
    }
    return undefined;
  }

  /** For a short text, whose bytes would cost more than the search. */
  mayBeIn(text: string): boolean {
    for (let at = 0, three = 0; at < text.length; at++) {
      three = ((three << 8) | text.charCodeAt(at)) & 0xffffff;
      const slot = slotOf(three);
      if (this.isUsed[slot] !== 0 && this.bySlot.get(slot)?.some((each) => text.startsWith(each.text, at - 2)))
        return true;
    }
    return false;
  }

  /** Passes over positions at which no signature starts, two at a time. It leaves the last one unchecked. */
  private skipUnused(view: DataView, from: number, end: number): number {
    const { isUsed } = this;
    let at = from;
    for (; at < end - 1; at += 2) {
      const four = view.getInt32(at);
      if (isUsed[slotOf(four >>> 8)] !== 0) return at;
      if (isUsed[slotOf(four & 0xffffff)] !== 0) return at + 1;
    }
    return at;
  }
}

let table: SignatureTable | undefined;

/** The first signature that starts from `from` up to `to`. The search runs over bytes, which is several times as fast. */
export function findSignature(window: TextWindow, from: number, to: number): Hit | undefined {
  table ??= new SignatureTable();
  return table.find(window, from, to);
}

export function hasSignature(text: string): boolean {
  table ??= new SignatureTable();
  return table.mayBeIn(text);
}

/** What the signatures from `start` on lead to. `end` is asked anew after each. */
export function* blobsBetween(window: TextWindow, start: number, end: () => number): Generator<EncodedStream> {
  let at = start;
  for (let hit = findSignature(window, at, end()); hit; hit = findSignature(window, at, end())) {
    const [position, signature] = hit;
    const blob = signature.read(window, position + signature.shift);
    if (blob && blob.start >= start) yield blob;
    at = Math.max(blob?.end ?? 0, position + signature.text.length);
  }
}
