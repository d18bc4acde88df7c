import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { concatBytes, toHex, toLatin1 } from "../../io/text-codes.js";
import { limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { TextBuilder } from "../long-text.js";
import type { TextEncoding } from "./encoding.js";
import { hexBytes } from "./hex.js";

/** The bytes of a line without its offset. Undefined if it has anything else before the column of text. */
type RowReader = (line: string) => Uint8Array | undefined;

function xxdRow(line: string): Uint8Array | undefined {
  const cells = line.trimStart().split(/\s\s/)[0].split(/\s/);
  return cells.some((cell) => cell.length % 2) ? undefined : cells[0] ? hexBytes(cells.join("")) : new Uint8Array();
}

/** od without `-t x1` prints octal. It and plain hexdump print words with the low byte first. */
function wordRows(width: number): RowReader {
  const isOctal = width === 3 || width === 6;
  const digitsOf = (cell: string): string =>
    /^[0-7]+$/.test(cell)
      ? Number.parseInt(cell, 8)
          .toString(16)
          .padStart((width / 3) * 2, "0")
      : "";
  return (line) => {
    const cells = line.split(/[|>]/)[0].split(/\s/).filter(Boolean);
    const words = cells.map((cell) => hexBytes(isOctal ? digitsOf(cell) : cell)?.reverse());
    return words.includes(undefined) ? undefined : concatBytes(words as Uint8Array[]);
  };
}

/** The offsets are checked, so a missing line is noticed. A star stands for lines that repeat the one before. */
function readRows(text: string, radix: number, rowOf: RowReader, limits: ResolvedLimits): Uint8Array | undefined {
  const out = new DataOutputStream();
  let last: Uint8Array = new Uint8Array();
  let repeats = false;
  for (const [line] of text.matchAll(/\S[^\n]*/g)) {
    if (line.trim() === "*") {
      repeats = true;
      continue;
    }
    const [start, digits = ""] = /^([\da-f]+):?/i.exec(line) ?? [];
    const row = start && rowOf(line.slice(start.length).trimEnd());
    if (!row) return undefined;
    const offset = Number.parseInt(digits, radix);
    const span = offset - out.size();
    // The last line may have only the length, which is one less if the last word was filled up.
    const fits = repeats
      ? span > last.length && (span % last.length === 0 || row.length === 0)
      : span === last.length || (row.length === 0 && span === last.length - 1);
    if (!fits || (span > 0 && last.length === 0)) return undefined;
    if (offset > limits.decompressed) throw limitExceeded("decompressed", limits);
    out.write(repeated(last, span));
    [last, repeats] = [row, false];
  }
  out.write(last);
  return repeats ? undefined : out.toByteArray();
}

function repeated(row: Uint8Array, length: number): Uint8Array {
  if (length <= row.length) return row.subarray(0, length);
  const bytes = new Uint8Array(length);
  bytes.set(row);
  for (let done = row.length; done < length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

/** What `xxd`, `hexdump` and `od` print. It is written as `xxd` does. */
export const listing: TextEncoding = {
  decode(text, limits) {
    const first = /^0{4,}(:?)[^\S\n]+([\da-f]+)/i.exec(text);
    if (!first) return undefined;
    const rowOf = first[1] ? xxdRow : wordRows(first[2].length);
    for (const radix of [16, 8, 10]) {
      const bytes = readRows(text, radix, rowOf, limits);
      if (bytes) return { bytes };
    }
    return undefined;
  },

  encode(bytes) {
    const text = new TextBuilder();
    for (let at = 0; at < bytes.length; at += 16) {
      const row = bytes.subarray(at, at + 16);
      const cells = toHex(row).replace(/.{4}/g, "$& ").padEnd(40);
      text.add(
        `${at > 0 ? "\n" : ""}${at.toString(16).padStart(8, "0")}: ${cells} ${toLatin1(row).replace(/[^ -~]/g, ".")}`,
      );
    }
    return text.toString();
  },
};
