// The escapes with which a format writes a value, and those that JSON needs so that it stays inside its place.

import { replaceEach } from "../long-text.js";
import { toUtf8 } from "../text.js";

export interface Quoting {
  /** Matches each escape. It is global, as is `special`. */
  escape: RegExp;
  undo(sequence: string): string;
  /** Matches each character that cannot stand as it is. */
  special: RegExp;
  redo(char: string): string;
  /** Set if this quote is all that is special, and its escape is the quote twice. */
  doubles?: string;
  /** Quotes JSON, if that takes fewer escapes than `special` would give it. */
  quoteJson?(json: string): string;
  /** The variant that writes as this text was written. */
  like?(text: string): Quoting;
  /** Breaks quoted text into lines as `old` is, where that does not change the value. */
  fold?(text: string, old: string): string;
  /** Whether it writes bytes with backslashes, which `findStreams` reports as the step `escaped`. */
  hasBackslashes?: boolean;
}

export function unquoted(text: string, quoting: Quoting): string {
  return text.search(quoting.escape) < 0 ? text : replaceEach(text, quoting.escape, quoting.doubles ?? quoting.undo);
}

export function quoted(value: string, { special, redo, doubles }: Quoting): string {
  return replaceEach(value, special, doubles ? doubles + doubles : redo);
}

/** The characters of wrapped Base64 that some writers escape and others do not, as in `\/` or `&#10;`. */
const OPTIONAL = /[+/=\r\n]/g;
const SAMPLE = 4096;

/** Quotes `value` with the escapes that `old` has, where there is a choice. */
export function quotedLike(old: string, value: string, general: Quoting): string {
  const sample = old.length > 2 * SAMPLE ? old.slice(0, SAMPLE) + old.slice(-SAMPLE) : old;
  const quoting = general.like?.(sample) ?? general;
  const chosen = new Map<string, string>();
  // In raw bytes, which are most of the work, there is no choice to follow.
  for (const [sequence] of value.includes("\0") ? [] : sample.matchAll(quoting.escape)) {
    const char = quoting.undo(sequence);
    if (char.length === 1 && char.search(OPTIONAL) === 0 && !chosen.has(char)) chosen.set(char, sequence);
  }
  const pattern = chosen.size > 0 ? new RegExp(`${quoting.special.source}|${OPTIONAL.source}`, "g") : undefined;
  const text = pattern
    ? replaceEach(value, pattern, (char) => chosen.get(char) ?? quoted(char, quoting))
    : quoted(value, quoting);
  return quoting.fold?.(text, sample) ?? text;
}

/** Gives, for rising positions in a value, the positions in its quoted text. */
export function positionsIn(text: string, quoting: Quoting | undefined): (position: number) => number {
  if (!quoting) return (position) => position;
  const escapes = text.matchAll(quoting.escape);
  let next: RegExpExecArray | undefined | null = null;
  let shift = 0;
  return (position) => {
    if (position === 0) return 0;
    if (next === null) next = escapes.next().value;
    for (; next && next.index < position + shift; next = escapes.next().value)
      shift += next[0].length - quoting.undo(next[0]).length;
    return position + shift;
  };
}

export function doubled(quote: string): Quoting {
  return {
    escape: new RegExp(quote + quote, "g"),
    undo: () => quote,
    special: new RegExp(quote, "g"),
    redo: () => quote + quote,
    doubles: quote,
  };
}

/** `\u00e9`, or two of them for a character beyond the first plane. */
export const UNICODE_ESCAPE = String.raw`\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u[\da-fA-F]{4}`;

export function undoUnicode(sequence: string): string {
  const first = Number.parseInt(sequence.slice(2, 6), 16);
  if (first < 0x80) return String.fromCharCode(first);
  if (first < 0x800) return String.fromCharCode(0xc0 | (first >> 6), 0x80 | (first & 0x3f));
  return toUtf8(
    sequence.length > 6
      ? String.fromCharCode(first, Number.parseInt(sequence.slice(8), 16))
      : String.fromCharCode(first),
  );
}

function unicodeEscape(code: number): string {
  return `\\u${code.toString(16).padStart(4, "0")}`;
}

/** For a string that has a character for each byte of a stream, such as `"\u00ac\u00ed\u0000"`: a quoting that keeps it ASCII. */
export function forWidenedBytes(quoting: Quoting, text: string): Quoting | undefined {
  if (!/\\u00(ac\\u00ed|1f\\u008b|9c|da)|\xc2\xac\xc3\xad\\u0000|\\u001f\xc2\x8b/i.test(text)) return undefined;
  const isUpperCase = /\\u00[\dA-F]?[A-F]/.test(text.slice(0, 24));
  const redo = (char: string): string => {
    const code = char.length === 1 ? char.charCodeAt(0) : ((char.charCodeAt(0) & 3) << 6) | (char.charCodeAt(1) & 0x3f);
    return isUpperCase ? unicodeEscape(code).replace(/[a-f]/g, (digit) => digit.toUpperCase()) : unicodeEscape(code);
  };
  return { ...quoting, special: /[\xc2\xc3][\x80-\xbf]|[^\w.$/[()*+\x80-\xff-]/g, redo };
}

/** Writes these characters of UTF-8 text as `\uXXXX`. JSON must have them only inside strings, where that is the same. */
export function escapeInStrings(json: string, characters: RegExp): string {
  return replaceEach(json, characters, (match) => {
    const char =
      match.length === 1
        ? match
        : new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(match, (byte) => byte.charCodeAt(0)));
    return char.replace(/./gs, (unit) => unicodeEscape(unit.charCodeAt(0)));
  });
}

export const NOT_ASCII = /[\x80-\xff]+/g;

/** Markup, and the two characters that XML cannot have. */
export const MARKUP = /[<>&']|\xef\xbf[\xbe\xbf]/g;

/** A sign that would start a formula if a spreadsheet cut the text at its commas. A number and a key such as "@data" are none. */
const FORMULA = /(?<=^"|[,;]"?)(?:[=+]|-(?![\d.e+-]+[,\]}])|@(?!\w+":))/g;

export const withoutFormulas = (json: string): string => escapeInStrings(json, FORMULA);
export const withBackslashes = (json: string): string => replaceEach(json, /\\/g, () => "\\\\");
export const inString = (json: string): string => replaceEach(json, /["\\]/g, (char) => `\\${char}`);
