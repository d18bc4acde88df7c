// Backslash escapes, in the dialects of redis-cli, Python, Ruby, Go, Java, JSON, PostgreSQL and MySQL.

import type { JavaserError } from "../../io/errors.js";
import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { StreamCorruptedException } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import { replaceEach, TextBuilder } from "../long-text.js";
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

const UNICODE = String.raw`u[dD][89abAB]\w\w\\u\w{4}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U[\da-fA-F]{8}`;
const SPECIAL = String.raw`|[^]?)|''|""|[\xc2-\xf4][\x80-\xbf]+`;
const WITH_OCTAL = new RegExp(String.raw`\\(?:x[\da-fA-F]{2}|${UNICODE}|[0-3][0-7]{2}|[0-7]{1,2}${SPECIAL}`, "g");
const WITHOUT_OCTAL = new RegExp(String.raw`\\(?:x[\da-fA-F]{2}|${UNICODE}${SPECIAL}`, "g");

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
  const text = new TextBuilder();
  let end = 0;
  for (const { 0: token, index } of input.matchAll(pattern)) {
    if (text.length + index - end >= most) break;
    text.add(input.slice(end, index));
    const bytes = bytesOf(token);
    if (bytes === undefined) return { text: text.toString(), end: index, error: unknownEscape(token, text.length) };
    text.add(bytes);
    end = index + token.length;
  }
  const rest = input.slice(end, end + Math.max(0, most - text.length));
  text.add(rest);
  return { text: text.toString(), end: end + rest.length };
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
