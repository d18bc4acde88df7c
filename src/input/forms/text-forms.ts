import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { concatBytes, fromBase64, fromHex, fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { DEFAULT_LIMITS, limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { unquote } from "../text.js";
import { undoEscapes } from "./escapes.js";

/** Turns lines into bytes. Undefined if they are not of this form. */
export type TextDecoding = (lines: string[], limits: ResolvedLimits) => Uint8Array | undefined;

function joined(lines: string[]): string {
  return unquote(lines.map((line) => unquote(line).text).join("\n")).text;
}

function hexBytes(digits: string): Uint8Array | undefined {
  return digits.length % 2 === 0 && digits !== "" && !/[^\da-f]/i.test(digits) ? fromHex(digits) : undefined;
}

/** Plain or spaced, as MySQL, SQLite and PostgreSQL print it, and as Node prints a `Buffer`. */
export const hex: TextDecoding = (lines) => {
  const text = joined(lines).replace(/^<Buffer ([^>]*)>\s*$/, "$1");
  const lacksZeros = /[ :-][\da-f][ :-]/i.test(text);
  const padded = lacksZeros ? text.replace(/\b[\da-f]\b/gi, "0$&") : text;
  return hexBytes(padded.replace(/\\{1,2}x|\b0x|[\s:-]/gi, ""));
};

export function lettersToHex(text: string): string {
  return text.replace(/./g, (letter) => (letter.charCodeAt(0) - 97).toString(16));
}

/** Each half of a byte as a letter from a to p, as the `ObjectSerializer` of many Android apps writes it. */
export const letters: TextDecoding = (lines) => {
  const text = joined(lines).replace(/\s/g, "");
  return /[^a-p]/.test(text) ? undefined : hexBytes(lettersToHex(text));
};

/** Standard, URL-safe or MIME. Each padded piece is decoded by itself. */
export const base64: TextDecoding = (lines) => {
  const text = joined(lines).replace(/^data:[\w/.+-]*;base64,/, "");
  if (/[^\w\s+/=-]/.test(text)) return undefined;
  const pieces = text.replace(/\s/g, "").replaceAll("-", "+").replaceAll("_", "/").split(/=+/).map(fromBase64);
  return pieces.includes(undefined) ? undefined : concatBytes(pieces as Uint8Array[]);
};

/**
 * Undoes URL encoding. A form body has `+` for a space. Outside one that shows in an escaped plus, slash or semicolon,
 * which the encoders that leave `+` alone do not write.
 */
export function undoPercent(text: string, isForm = false): string {
  const plusIsSpace = /^(%|x%)/.test(text) && !text.includes("%20") && (isForm || /%(2[bf]|3b)/i.test(text));
  return (plusIsSpace ? text.replaceAll("+", " ") : text).replace(/%([\da-f]{2})/gi, (_, digits) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
}

export const percent: TextDecoding = (lines) => {
  const text = joined(lines).trimEnd();
  return /%[\da-f]{2}/i.test(text) && !/[^\n -~]/.test(text) ? fromLatin1(undoPercent(text)) : undefined;
};

/** Numbers as Java's `Arrays.toString`, a Java or Python literal, or Node's JSON of a `Buffer` has them. */
export const byteList: TextDecoding = (lines) => {
  const text = joined(lines)
    .replace(/^\{[^[]{1,40}Buffer[^[]{1,40}|^(new byte ?\[\]|Uint8Array\(\d+\))|\(byte\)/g, " ")
    .replaceAll("−", "-");
  if (/[^\s\da-fx,;[\]{}-]/i.test(text)) return undefined;
  const out = new DataOutputStream();
  for (const [number] of text.matchAll(/[^\s,;[\]{}]+/g)) {
    const value = Number(number);
    if (!Number.isInteger(value) || value < -128 || value > 255) return undefined;
    out.writeByte(value);
  }
  return out.size() > 0 ? out.toByteArray() : undefined;
};

/** The cells of a line of a listing, up to the column of text. */
function cellsOf(line: string, isXxd: boolean): string[] {
  const data = isXxd ? line.trimStart().split(/\s\s/)[0] : line.split(/[|>]/)[0];
  return data.split(/\s/).filter(Boolean);
}

/** `xxd`, `hexdump` and `od`. The offsets are checked, so a missing line is noticed. */
export const listing: TextDecoding = (lines, limits) => {
  const first = /^(0{4,})(:?)\s+([\da-f]+)/i.exec(lines[0]);
  if (!first) return undefined;
  const isXxd = first[2] === ":";
  const width = first[3].length;
  // od without -t x1 prints octal. It and plain hexdump print words with the low byte first.
  const radix = !isXxd && (width === 3 || width === 6) ? 8 : 16;
  const cellBytes = (cell: string): Uint8Array | undefined => {
    if (radix === 16) return isXxd ? hexBytes(cell) : hexBytes(cell)?.reverse();
    return /^[0-7]+$/.test(cell)
      ? hexBytes(
          Number.parseInt(cell, 8)
            .toString(16)
            .padStart((width / 3) * 2, "0"),
        )?.reverse()
      : undefined;
  };
  for (const offsetRadix of [16, 8, 10]) {
    const bytes = readListing(lines, offsetRadix, (line) => cellsOf(line, isXxd).map(cellBytes), limits);
    if (bytes) return bytes;
  }
  return undefined;
};

function readListing(
  lines: string[],
  offsetRadix: number,
  rowOf: (line: string) => (Uint8Array | undefined)[],
  limits: ResolvedLimits,
): Uint8Array | undefined {
  const rows: { offset: number; bytes: Uint8Array; repeats: boolean }[] = [];
  for (const line of lines) {
    const last = rows.at(-1);
    if (line.trim() === "*" && last) {
      last.repeats = true;
      continue;
    }
    const [start, digits] = /^([\da-f]+):?/i.exec(line) ?? [];
    const cells = start ? rowOf(line.slice(start.length)) : [undefined];
    if (cells.includes(undefined)) return undefined;
    rows.push({
      offset: Number.parseInt(digits as string, offsetRadix),
      bytes: concatBytes(cells as Uint8Array[]),
      repeats: false,
    });
  }
  const fits = rows.every(({ offset, bytes, repeats }, index) => {
    const next = rows[index + 1];
    if (!next) return !repeats;
    const span = next.offset - offset;
    if (repeats) return span > bytes.length && (span % bytes.length === 0 || next.bytes.length === 0);
    return span === bytes.length || (next.bytes.length === 0 && span === bytes.length - 1);
  });
  if (!fits) return undefined;
  const last = rows[rows.length - 1];
  if (last.offset > limits.decompressed) throw limitExceeded("decompressed", limits);
  const result = new Uint8Array(last.offset + last.bytes.length);
  for (const [index, { offset, bytes }] of rows.entries()) {
    const end = rows[index + 1]?.offset ?? result.length;
    result.set(bytes.subarray(0, end - offset), offset);
    for (let done = bytes.length; offset + done < end; done *= 2)
      result.copyWithin(offset + done, offset, Math.min(offset + done, end - done));
  }
  return result;
}

/** A class name, a field or a string, after its length. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern describes binary data
const STREAM_CONTENT = /[rtL]\0[\x01-\x7f][ -~]/;

/** No title of a column is as long as this without a space. */
const LONGEST_WORD = 80;

/** Whether a line that is no stream was probably one before its start was lost or changed. */
export function looksLikeDamagedBlob(line: string): boolean {
  const { text } = unquote(line.slice(0, 400).trim());
  const start = text.replace(/^["']?(\\+x|0x)(?=\w{8})/, "");
  if (start.length > LONGEST_WORD && /^[\w+/=-]+$/.test(start) && /\d/.test(start) && /[^\da-f]/i.test(start))
    return true;
  // Lost characters shift the rest, so each alignment is tried.
  const shifted = [0, 1, 2, 3].map((shift) => start.slice(shift));
  return [
    fromLatin1(undoEscapes(text).text),
    byteList([text], DEFAULT_LIMITS),
    ...shifted.flatMap((digits) => [hexBytes(digits.slice(0, digits.length & ~1)), base64([digits], DEFAULT_LIMITS)]),
  ].some((bytes) => bytes && STREAM_CONTENT.test(toLatin1(bytes)));
}
