import { toLatin1 } from "../../io/text-codes.js";
import { replaceEach } from "../long-text.js";
import type { DigitEncoding } from "./encoding.js";
import { inLines, linesOf } from "./lines.js";

const A = "a".charCodeAt(0);

/** Each half of a byte as a letter from a to p, as the `ObjectSerializer` of many Android apps writes it. */
export const letters: DigitEncoding = {
  form: "letters",
  digits: /[a-p]*/y,
  group: [2, 1],
  spellingOf: linesOf,

  decode(text) {
    if (/[^a-p\s]/.test(text)) return undefined;
    const { bytes, isCut } = letters.decodeDigits(replaceEach(text, /\s+/g, () => ""));
    return isCut || bytes.length === 0 ? undefined : { bytes, spelling: linesOf(text) };
  },

  decodeDigits(digits) {
    const bytes = new Uint8Array(digits.length >> 1);
    for (let at = 0; at < bytes.length; at++)
      bytes[at] = ((digits.charCodeAt(at * 2) - A) << 4) | (digits.charCodeAt(at * 2 + 1) - A);
    return { bytes, isCut: digits.length % 2 === 1 };
  },

  encode(bytes, spelling) {
    const digits = new Uint8Array(bytes.length * 2);
    for (let at = 0; at < digits.length; at++) digits[at] = A + (at % 2 ? bytes[at >> 1] & 15 : bytes[at >> 1] >> 4);
    return inLines(toLatin1(digits), spelling);
  },
};
