// Backslash escapes, in the dialects of redis-cli, Python, Ruby, Go, Java, JSON, PostgreSQL and MySQL.

import type { JavaserError } from "../../io/errors.js";
import { allocate } from "../../io/native.js";
import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { StreamCorruptedException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import { replaceEach } from "../long-text.js";
import type { Spelling, TextEncoding } from "./encoding.js";

/** `\e` is Ruby's and the shell's, `\s` is Java's, and `\Z` is MySQL's. */
const LETTERS: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
  Z: "\x1a",
};

/** What stands for itself after a backslash, in any dialect that escapes it. */
const ITSELF = "\\'\"/?#$`=:!,;|^~ \t\n";

const BACKSLASH = 0x5c;
/** The value of each hex digit, and 16 for any other character. */
const DIGITS = Uint8Array.from({ length: 256 }, (_, code) =>
  /[\da-f]/i.test(String.fromCharCode(code)) ? Number.parseInt(String.fromCharCode(code), 16) : 16,
);

const UNICODE = String.raw`u[dD][89abAB]\w\w\\u\w{4}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8}`;
const SPECIAL = String.raw`|[^]?)|''|""|[\xc2-\xf4][\x80-\xbf]+`;
const WITH_OCTAL = new RegExp(String.raw`\\(?:x[\da-fA-F]{2}|${UNICODE}|[0-3][0-7]{2}|[0-7]{1,2}${SPECIAL}`, "y");
const WITHOUT_OCTAL = new RegExp(String.raw`\\(?:x[\da-fA-F]{2}|${UNICODE}${SPECIAL}`, "y");

/** In MySQL, JavaScript and Rust, `\012` is a NUL and two digits. They alone write a NUL as `\0` and use no octal. */
function hasOctal(text: string): boolean {
  return (
    /^[^\\\x80-\xff]*\\[1-3]\d|\\x00|\\u0000|\\0(00)?\\(00)?5/.test(text.slice(0, 80)) || /^[^\\]*\\0\d\d\\/.test(text)
  );
}

/**
 * What a character above 127 stands for shows in how the first such byte is written. Ruby and Go write `\xAC`, and
 * leave as characters the bytes that happen to be UTF-8. JSON has `\u00ac` or `¬`, and one character for each byte.
 */
function widthOf(text: string): "utf-8" | "latin-1" | "raw" {
  const first = /(\\x[89a-f]|\\[23][0-7]{2})|(\\u00[89a-f]|[\xc2\xc3][\x80-\xbf])|[\x80-\xff]/i.exec(text);
  return !first || first[1] ? "utf-8" : first[2] ? "latin-1" : "raw";
}

function charactersOf(sequence: string): string | undefined {
  const codes = sequence.split(/\\u\{?/i).slice(1);
  const points = codes.map((code) => Number.parseInt(code, 16));
  return points.every((point) => point <= 0x10ffff) ? String.fromCodePoint(...points) : undefined;
}

/** What `undoEscapes` gives. */
export interface Unescaped {
  text: string;
  /** How much of the input it stands for. */
  end: number;
  /** Set if it stopped at something that is no byte. */
  error?: JavaserError;
}

/** Undoes escapes, and the doubling of `quote`. It stops after `most` bytes. */
export function undoEscapes(input: string, quote = "", most = Number.POSITIVE_INFINITY): Unescaped {
  const width = widthOf(input);
  const bytesOf = (token: string): string | undefined => {
    if (token[0] === "'" || token[0] === '"') return token[0] === quote ? quote : token;
    if (token[0] !== "\\") return width === "latin-1" ? narrow(token) : token;
    const letter = token[1];
    if (letter >= "0" && letter <= "7" && (letter === "0" || pattern === WITH_OCTAL))
      return String.fromCharCode(Number.parseInt(token.slice(1), 8));
    if (token.length <= 2) return ITSELF.includes(letter) ? letter : LETTERS[letter];
    if (letter === "x") return String.fromCharCode(Number.parseInt(token.slice(2), 16));
    const characters = charactersOf(token);
    if (characters === undefined || /\p{Cs}/u.test(characters)) return undefined;
    if (width === "utf-8") return toLatin1(new TextEncoder().encode(characters));
    return characters <= "\xff" ? characters : undefined;
  };
  const pattern = width !== "raw" && hasOctal(input) ? WITH_OCTAL : WITHOUT_OCTAL;
  // No escape stands for more bytes than it has characters.
  const out = allocate(input.length);
  let size = 0;
  let end = 0;
  while (end < input.length && size < most) {
    const code = input.charCodeAt(end);
    const numbered = code === BACKSLASH ? numberedByte(input, end, pattern === WITH_OCTAL) : -1;
    pattern.lastIndex = end;
    const isSpecial = numbered < 0 && (code === BACKSLASH || code >= 0xc2 || input[end] === quote);
    const token = isSpecial ? pattern.exec(input)?.[0] : undefined;
    if (token === undefined) {
      out[size++] = numbered < 0 ? code : numbered;
      end += numbered < 0 ? 1 : 4;
      continue;
    }
    const bytes = bytesOf(token);
    if (bytes === undefined) return { text: toLatin1(out.subarray(0, size)), end, error: unknownEscape(token, size) };
    for (let index = 0; index < bytes.length; index++) out[size++] = bytes.charCodeAt(index);
    end += token.length;
  }
  return { text: toLatin1(out.subarray(0, size)), end };
}

/** The byte of `\xac` or `\254`, which most escapes are, or -1. */
function numberedByte(input: string, at: number, mayBeOctal: boolean): number {
  const first = input.charCodeAt(at + 1);
  const high = DIGITS[input.charCodeAt(at + 2)] ?? 16;
  const low = DIGITS[input.charCodeAt(at + 3)] ?? 16;
  if (first === 0x78) return (high | low) < 16 ? high * 16 + low : -1;
  return mayBeOctal && DIGITS[first] < 4 && (high | low) < 8 ? DIGITS[first] * 64 + high * 8 + low : -1;
}

/** The byte that two bytes of UTF-8 stand for. */
function narrow(utf8: string): string | undefined {
  const code = ((utf8.charCodeAt(0) & 0x3f) << 6) | (utf8.charCodeAt(1) & 0x3f);
  return utf8.length === 2 && code <= 0xff ? String.fromCharCode(code) : undefined;
}

function unknownEscape(token: string, offset: number): JavaserError {
  const found = token[0] === "\\" ? `the escape ${printable(token)}` : "a character above U+00FF";
  const advice = "No known dialect writes a byte so. Export the value as hex or Base64.";
  return new StreamCorruptedException(`found ${found} in escaped text`, { offset, advice });
}

const MYSQL: Record<string, string> = { "\0": "0", "\n": "n", "\r": "r", "\t": "t", "\x1a": "Z" };

/** The dialect shows in how the first bytes are written. What comes later is data, which may look like any dialect. */
export function escapesOf(text: string): Spelling {
  const start = text.slice(0, 24);
  const width = widthOf(start);
  const isUpperCase = /\\(x|u00)[\dA-F]?[A-F]/.test(start);
  if (width === "utf-8") return { escapes: /^[^\\]*\\+\d/.test(start) ? "octal" : "hex", isUpperCase };
  return { escapes: width === "raw" && !/^[^\\]*\\+u00/.test(start) ? "mysql" : "unicode", isUpperCase };
}

export const escaped: TextEncoding = {
  /** An escape that no dialect has is an error, with the bytes before it as `partial`. */
  decode(input) {
    const { text, error } = undoEscapes(input);
    if (error) throw error.keep(fromLatin1(text));
    return { bytes: fromLatin1(text), spelling: escapesOf(input) };
  },

  /** Quotes, separators and markup are escaped by number, so that the text can stand anywhere. */
  encode(bytes, { escapes = "hex", isUpperCase }) {
    if (escapes === "mysql")
      // biome-ignore lint/suspicious/noControlCharactersInRegex: MySQL escapes these bytes and leaves all others raw
      return replaceEach(toLatin1(bytes), /[\0\n\r\t\x1a\\'"]/g, (char) => `\\${MYSQL[char] ?? char}`);
    const [mark, radix, width] = escapes === "octal" ? ["\\", 8, 3] : [escapes === "hex" ? "\\x" : "\\u00", 16, 2];
    return replaceEach(toLatin1(bytes), /[^\w.$/[()*+-]/g, (char) => {
      const digits = char.charCodeAt(0).toString(radix).padStart(width, "0");
      return mark + (isUpperCase ? digits.toUpperCase() : digits);
    });
  },
};
