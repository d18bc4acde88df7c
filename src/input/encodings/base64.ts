import { NO_BYTES } from "../../io/arguments.js";
import { concatBytes, fromBase64, toBase64 } from "../../io/text-codes.js";
import { replaceEach } from "../long-text.js";
import type { DigitEncoding, Spelling } from "./encoding.js";
import { inLines, linesOf } from "./lines.js";

const OTHER_ALPHABET: Record<string, string> = { "+": "-", "/": "_", "-": "+", _: "/" };

/** What the last digit can be, by the number of digits in the last group. An encoder fills it up with zero bits. */
const LAST_DIGITS = ["", "", "AQgw", "AEIMQUYcgkosw048"];

function isUrlSafe(text: string): boolean {
  return text.includes("-") || text.includes("_");
}

function inStandardAlphabet(text: string): string {
  return isUrlSafe(text) ? replaceEach(text, /[-_]/g, (digit) => OTHER_ALPHABET[digit]) : text;
}

function withoutSpaces(text: string): string {
  return replaceEach(text, /\s+/g, () => "");
}

function spellingOf(text: string, digits = text.includes("\n") ? withoutSpaces(text) : text): Spelling {
  const spelling: Spelling = linesOf(text);
  if (text.includes("+") || text.includes("/")) spelling.isUrlSafe = false;
  else if (isUrlSafe(text)) spelling.isUrlSafe = true;
  if (digits.endsWith("=")) spelling.isPadded = true;
  else if (digits.length % 4 !== 0) spelling.isPadded = false;
  return spelling;
}

/** Standard, URL-safe or MIME. */
export const base64: DigitEncoding = {
  form: "base64",
  digits: /[\w+/-]*/y,
  group: [4, 3],
  spellingOf,

  decode(given) {
    const text = given.startsWith("data:") ? given.slice(/^data:[\w/.+-]*;base64,|/.exec(given)?.[0].length) : given;
    const plain = fromBase64(text);
    if (plain) return { bytes: plain, spelling: spellingOf(text) };
    if (/[^\w\s+/=-]/.test(text)) return undefined;
    const digits = withoutSpaces(text);
    // Each padded piece is decoded by itself.
    const pieces = inStandardAlphabet(digits).split(/=+/).map(fromBase64);
    if (pieces.includes(undefined)) return undefined;
    return { bytes: concatBytes(pieces as Uint8Array[]), spelling: spellingOf(text.trim(), digits) };
  },

  decodeDigits(digits) {
    const rest = digits.length % 4;
    const bytes = fromBase64(inStandardAlphabet(rest === 1 ? digits.slice(0, -1) : digits)) ?? NO_BYTES;
    return { bytes, isCut: rest > 0 && !LAST_DIGITS[rest].includes(digits[digits.length - 1]) };
  },

  encode(bytes, spelling) {
    // The encoders that leave the padding out are mostly those for URLs, and the other way round.
    const { isUrlSafe = spelling.isPadded === false, isPadded = !isUrlSafe } = spelling;
    const padded = toBase64(bytes);
    const text = isPadded ? padded : padded.slice(0, Math.ceil((bytes.length * 4) / 3));
    return inLines(isUrlSafe ? replaceEach(text, /[+/]/g, (digit) => OTHER_ALPHABET[digit]) : text, spelling);
  },
};
