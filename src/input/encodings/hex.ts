import { fromHex, toHex } from "../../io/text-codes.js";
import { replaceEach, TextBuilder } from "../long-text.js";
import type { DigitEncoding, Spelling } from "./encoding.js";
import { inLines, linesOf } from "./lines.js";

const BLOCK = 1 << 16;

/** Undefined unless these are two digits for each byte, and nothing else. */
export function hexBytes(digits: string): Uint8Array | undefined {
  return digits.length % 2 === 0 && digits !== "" && !/[^\da-f]/i.test(digits) ? fromHex(digits) : undefined;
}

/** Hex with anything that tools put between bytes and before them. A byte that stands apart may lack its leading zero. */
export function spacedHexBytes(text: string): Uint8Array | undefined {
  const lacksZeros = /[ :,x-][\da-f][ :,-]/i.test(text);
  const parts = lacksZeros
    ? /\\{1,2}x|\b0x|\(byte\)|[\s:,-]+|(?<![\da-wyz])[\da-f]\b/gi
    : /\\{1,2}x|\b0x|\(byte\)|[\s:,-]+/gi;
  return hexBytes(replaceEach(text, parts, (part) => (/^[\da-f]$/i.test(part) ? `0${part}` : "")));
}

function spellingOf(text: string): Spelling {
  const [, mark, separator] = /^(\(byte\) ?0x|0x|)[\da-f]{2}(, ?|[ :-])(?=\1[\da-f])/i.exec(text.slice(0, 40)) ?? [];
  const isUpperCase = /^(\(byte\) ?)?(\\*x|0x)?\d*[A-F]/.test(text.slice(0, 40));
  return separator ? { isUpperCase, mark, separator } : { isUpperCase, ...linesOf(text) };
}

/** Plain or spaced, as MySQL, SQLite and PostgreSQL print it, and as Node prints a `Buffer`. */
export const hex: DigitEncoding = {
  form: "hex",
  digits: /[\da-fA-F]*/y,
  group: [2, 1],
  spellingOf,

  decode(given) {
    const text = /^<Buffer ([^>]*)>\s*$/.exec(given)?.[1] ?? given;
    // With commas, it is a list of bytes.
    const bytes = hexBytes(text) ?? (/[^\s\da-fx:\\-]/i.test(text) ? undefined : spacedHexBytes(text));
    return bytes && { bytes, spelling: spellingOf(text) };
  },

  decodeDigits: (digits) => ({ bytes: fromHex(digits), isCut: digits.length % 2 === 1 }),

  encode(bytes, spelling) {
    const { isUpperCase, mark = "", separator } = spelling;
    const text = new TextBuilder();
    for (let at = 0; at < bytes.length; at += BLOCK) {
      const lower = toHex(bytes.subarray(at, at + BLOCK));
      const digits = isUpperCase ? lower.toUpperCase() : lower;
      text.add(separator ? digits.replace(/../g, `${separator}${mark}$&`) : digits);
    }
    return separator ? text.toString().slice(separator.length) : inLines(text.toString(), spelling);
  },
};
