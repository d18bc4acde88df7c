// Blobs that are a list of numbers: spaced hex, arrays of bytes, and the listings of xxd and hexdump.

import { EOFException } from "../../../io/errors.js";
import { resolveLimits } from "../../../protocol/limits.js";
import { contentOf, type EncodedStream } from "../../content.js";
import { byteList } from "../../encodings/byte-list.js";
import type { Decoded, Layer } from "../../encodings/encoding.js";
import { hex, spacedHexBytes } from "../../encodings/hex.js";
import { listing } from "../../encodings/listing.js";
import { type BlobReader, CONTEXT, type TextWindow } from "../window.js";

const HEX_CELL = /(?:\(byte\) ?)?(?:0x)?(?:(?:[\da-f]{2}){1,4}|[\da-f])(?![\w.])/iy;
const HEX_SEPARATOR = /, ?| {1,2}|[:-]/y;
const HEX_LINE_BREAK = /[,:]? *\r?\n[ \t]*/y;
const NUMBER = /(?:\(byte\) ?)?(?:-(?:12[0-8]|1[01]\d|\d\d?)|25[0-5]|2[0-4]\d|[01]?\d\d?)(?![\w.])/y;
const NUMBER_SEPARATOR = /,\s{0,99}/y;

/** What Node prints in place of the rest of a long array. */
const ELIDED = /,?\s{0,99}\.\.\. (\d+) more (?:byte|item)s?/y;

/** So many of the last cells of a list may be words or numbers of the text after it. */
const MOST_STRAYS = 4;

/** Where the last few cells of a list end, the last one first. */
function endsOfCells(window: TextWindow, at: number, isHex: boolean): number[] {
  const { text } = window;
  const ends: number[] = [];
  let onLine = 0;
  for (let start = at; ; ) {
    const end = window.pass(isHex ? HEX_CELL : NUMBER, start);
    if (end === start) return ends;
    if (ends.unshift(end) > MOST_STRAYS + 1) ends.pop();
    onLine += (end - start - text.slice(start, end).lastIndexOf("x")) >> 1;
    // Hex goes on in the next line after a comma or a full line, unless the next blob starts there.
    const nextLine = isHex && (text[end] === "," || onLine % 8 === 0) ? window.pass(HEX_LINE_BREAK, end) : end;
    if (nextLine > end && /^(ac.?ed|1f.?8b)/i.test(text.slice(nextLine, nextLine + 5))) return ends;
    if (nextLine > end) onLine = 0;
    start = nextLine > end ? nextLine : window.pass(isHex ? HEX_SEPARATOR : NUMBER_SEPARATOR, end);
    if (start === end) return ends;
  }
}

function listAt(window: TextWindow, start: number, end: number, isHex: boolean): EncodedStream | undefined {
  const text = window.text.slice(start, end);
  const bytes = isHex ? spacedHexBytes(text) : undefined;
  const decoded: Decoded | undefined = isHex
    ? bytes && { bytes, spelling: { separator: " ", ...hex.spellingOf(text) } }
    : byteList.decode(text, resolveLimits(window.options.limits));
  const content = decoded && contentOf(decoded.bytes, window.options);
  const isArray = !isHex || /^(\(byte\) ?)?0x\w+,/i.test(text);
  const layers: Layer[] = [{ form: isArray ? "byte-list" : "hex", spelling: decoded?.spelling ?? {} }];
  return content && { start, end, layers, content };
}

function readList(window: TextWindow, start: number, isHex: boolean): EncodedStream | undefined {
  const [end, ...earlier] = endsOfCells(window, start, isHex);
  if (end === undefined) return undefined;
  // The last cell may be half a byte.
  const found =
    listAt(window, start, end, isHex) ?? (isHex && earlier[0] ? listAt(window, start, earlier[0], true) : undefined);
  if (!found) return undefined;
  const { bytes, items, used, error } = found.content;
  const elidedEnd = window.pass(ELIDED, end);
  if (elidedEnd > end) {
    const total = bytes.length + Number(/\d+/.exec(window.text.slice(end, elidedEnd))?.[0]);
    found.content.error = new EOFException(`Node printed only the first ${bytes.length} of ${total} bytes`, {
      advice: "Print the bytes with toString('base64').",
    });
  } else if (isHex && items > 0 && error?.offset === used && bytes.length - used <= MOST_STRAYS) {
    // The stream is whole, and a number or a word such as "a" follows it.
    for (const shorter of earlier) {
      const whole = listAt(window, start, shorter, true);
      if (whole?.content.bytes.length === used) return whole;
    }
  }
  return found;
}

const LISTING_LINE = /\r?\n[ \t]*(?:\*|(?!0+\b)[\da-f]{4,}:?(?:[ \t][^\r\n]*)?)(?=[\r\n]|$)/iy;

function readListing(window: TextWindow, start: number): EncodedStream | undefined {
  let end = window.pass(/[^\r\n]*/y, start);
  for (let next = end; ; end = next) {
    window.reach(end + 2);
    next = window.pass(LISTING_LINE, end);
    if (next === end) break;
  }
  const bytes = listing.decode(window.text.slice(start, end), resolveLimits(window.options.limits))?.bytes;
  const content = bytes && contentOf(bytes, window.options);
  return content && { start, end, layers: [{ form: "listing", spelling: {} }], content };
}

/** `ac ed 00 05`, with or without leading zeros, `AC-ED`, `0xac, 0xed`, or the first line of a listing. */
export const readSpacedHex: BlobReader = (window, at) => {
  const before = window.before(at);
  const offset = /\b0{4,}:?\s{1,2}$/.exec(before)?.[0].length ?? 0;
  const cast = /\(byte\) ?$/.exec(before)?.[0].length ?? 0;
  if (at - offset - cast < window.floor) return undefined;
  return (offset > 0 && readListing(window, at - offset)) || readList(window, at - cast, true);
};

/** `[-84, -19, 0, 5`, signed or not. A cell's own brackets may be outside of its value. */
export const readByteList: BlobReader = (window, at) => {
  let opening = at - 1;
  while (opening > at - CONTEXT && /\s/.test(window.text[opening] ?? "")) opening--;
  const isOpened = opening < 0 ? window.isInCell : /[[{]/.test(window.text[opening]);
  return isOpened ? readList(window, at, false) : undefined;
};
