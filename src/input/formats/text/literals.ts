// Blobs in which printable bytes stand for themselves: escaped text, URL encoding, and raw bytes.

import { fromLatin1 } from "../../../io/text-codes.js";
import { StreamCorruptedException } from "../../../protocol/errors.js";
import { type Content, contentOf, type EncodedStream } from "../../content.js";
import { isText } from "../../diagnose.js";
import type { Layer } from "../../encodings/encoding.js";
import { escapesOf, type Unescaped, undoEscapes } from "../../encodings/escaped.js";
import { undoPercent } from "../../encodings/percent.js";
import { replaceEach } from "../../long-text.js";
import type { BlobReader, TextWindow } from "../window.js";

/** What may follow a blob that has no quotes. None of these but the bar can start an item. */
const DELIMITER = /^($|[\s,;|:)\]}<>"'\\])/;

/** The quote that is open at the end of this part of a line. One inside a word is an apostrophe. */
function openQuote(before: string): string {
  // A row that has tabs or bars has no quotes, and any before the cell are part of another value.
  if (/(\t|\| *)$/.test(before)) return "";
  const last = /(?:^|[^\\])(["'])$/.exec(before);
  if (last) return last[1];
  const rest = before.replace(/\\.|\w'(?=\w)/g, "").replace(/"[^"]*"|'[^']*'/g, "");
  return /["']/.exec(rest)?.[0] ?? "";
}

/** Where escaped text ends: at the closing quote, or else at one of `stops`. A doubled quote is part of it. */
function endOfLiteral(window: TextWindow, from: number, quote: string, stops: RegExp): number {
  const { text } = window;
  for (let at = from; ; ) {
    at = window.pass(stops, at);
    if (text[at] === "\\" || (quote && text[at] === quote && text[at + 1] === quote)) at += 2;
    else return Math.min(at, text.length);
  }
}

/** Text up to a backslash or to one of these characters. */
function upTo(characters: string): RegExp {
  return new RegExp(`[^\\\\\\n${characters}]*`, "y");
}

const STOPS: Record<string, RegExp> = {
  '"': upTo('\\r"'),
  "'": upTo("\\r'"),
  ",": upTo("\\r\\t,"),
  ";": upTo("\\r\\t;"),
  // The mysql client escapes tabs and line feeds, and leaves a carriage return as it is.
  raw: upTo("\\t"),
  bare: upTo("\\r\\t"),
};

/** Undoes the escapes `depth` times. The quote belongs to the outermost layer. */
function undoLayers(text: string, quote: string, depth: number): Unescaped[] {
  const layers = [undoEscapes(text, quote)];
  while (layers.length < depth) layers.push(undoEscapes(layers[layers.length - 1].text));
  return layers;
}

/** How much of `text` stands for the first `count` bytes. */
function lengthOf(text: string, quote: string, layers: Unescaped[], count: number): number {
  const inputs = [text, ...layers.slice(0, -1).map((layer) => layer.text)];
  return inputs.reduceRight((most, input, index) => undoEscapes(input, index === 0 ? quote : "", most).end, count);
}

function readLiteral(
  window: TextWindow,
  start: number,
  end: number,
  quote: string,
  isOpenEnded: boolean,
): EncodedStream | undefined {
  const text = window.text.slice(start, end);
  // Each layer of escaping doubles the backslashes of the one inside it.
  const depth = 1 + Math.floor(Math.log2(/\\+/.exec(text)?.[0].length ?? 1));
  const layers = undoLayers(text, quote, depth);
  const bytes = fromLatin1(layers[depth - 1].text);
  const content = contentOf(bytes, window.options, isOpenEnded);
  if (!content) return undefined;
  if (isOpenEnded && content.items > 0 && content.used < bytes.length) {
    const shorter = start + lengthOf(text, quote, layers, content.used);
    if (DELIMITER.test(window.after(shorter))) return readLiteral(window, start, shorter, quote, false);
    if (!content.error) return readLiteral(window, start, end, quote, false);
  }
  content.error = layers.find((layer) => layer.error)?.error ?? content.error;
  const backslashes = "\\".repeat(2 ** (depth - 1));
  return {
    start,
    end,
    layers: [{ form: "escaped", spelling: escapesOf(text) }],
    steps: layers.slice(1).map(() => "escaped"),
    content,
    dress: depth > 1 ? (changed) => replaceEach(changed, /\\/g, () => backslashes) : undefined,
  };
}

/** Python's pprint writes a long value as several literals, on indented lines. */
const NEXT_PYTHON_LITERAL = /["']\r?\n {1,99}b["'](?!\\xac\\xed)/y;

/** `"\xac\xed…"` and its kin, in quotes, in a cell, or in the middle of a line. */
export const readEscaped: BlobReader = (window, at) => {
  const before = window.before(at);
  const quote = openQuote(before);
  const isRaw = /^.?[\x80-\xff]/s.test(window.text.slice(at, at + 2));
  const stops = STOPS[quote] ?? (isRaw ? STOPS.raw : (STOPS[before.slice(-1)] ?? STOPS.bare));
  const end = endOfLiteral(window, at, quote, stops);
  const fillsQuotes = quote !== "" && before.endsWith(quote) && window.text[end] === quote;
  if (fillsQuotes) {
    const reading = readLiteral(window, at, end, quote, false);
    if (reading && /\bb.$/.test(before) && window.pass(NEXT_PYTHON_LITERAL, end) > end)
      reading.content.error ??= new StreamCorruptedException("the value goes on in another literal", {
        advice: "Print it with print(repr(value)), which keeps it in one.",
      });
    return reading;
  }
  // The border of a table ends the cell, unless the stream needs more.
  const text = window.text.slice(at, end);
  const border = text.search(before.endsWith("|") ? /\|/ : / \|( |$)/);
  const inCell = border < 0 ? undefined : readLiteral(window, at, at + border, quote, true);
  if (inCell && !inCell.content.error) return inCell;
  const reading = readLiteral(window, at, end, quote, true);
  if (!reading?.content.error || inCell) return reading?.content.error ? inCell : reading;
  // In the middle of a line, nothing shows where a damaged blob ends, so only its first word is taken for it.
  const space = quote || /(^|[,;\t])\s*$/.test(before) ? -1 : text.indexOf(" ");
  const word = space < 0 ? undefined : readLiteral(window, at, at + space, quote, false);
  return word ? { ...word, content: { ...word.content, error: reading.content.error } } : reading;
};

const PERCENT_TEXT = /[\w%.~*+!'()-]*/y;

/** `%AC%ED%00%05`. */
export const readPercent: BlobReader = (window, start) => {
  const before = window.before(start);
  const whole = window.text.slice(start, window.pass(PERCENT_TEXT, start));
  const text = before.endsWith("'") && whole.includes("'") ? whole.slice(0, whole.lastIndexOf("'")) : whole;
  const content = contentOf(undoPercent(text, before.endsWith("=")), window.options);
  return content && { start, end: start + text.length, layers: [{ form: "percent", spelling: {} }], content };
};

/** Reads more and more of the text, until the stream ends inside it. */
function rawContent(window: TextWindow, start: number): Content | undefined {
  for (let size = 1024; ; size *= 4) {
    const bytes = window.bytes.slice(start, start + size);
    window.need(start + bytes.length);
    const content = contentOf(bytes, window.options, true);
    const isOpen = content && (content.error ? content.error.name === "EOFException" : content.used === bytes.length);
    const endsLine = content && content.items > 0 && window.text[start + content.used] === "\n";
    if (!isOpen || endsLine || (window.ended && bytes.length < size)) return content;
    window.need(start + bytes.length + 1);
  }
}

/** The bytes themselves, as redis-cli and sqlite3 print them into a pipe. Only the stream shows where it ends. */
export const readRaw: BlobReader = (window, start) => {
  const first = rawContent(window, start);
  if (!first) return undefined;
  const end = start + first.used;
  if (first.items > 0 && (window.isInCell || isText(window.before(start))) && DELIMITER.test(window.after(end))) {
    const content = contentOf(window.bytes.slice(start, end), window.options);
    return content && { start, end, layers: [], content };
  }
  const advice = "If this is binary data with streams in it, find them with --scan.";
  const error =
    first.items > 0 ? new StreamCorruptedException("found a stream among other bytes", { advice }) : first.error;
  // What follows the header may be the document's own text, so none of it is given as content.
  return {
    start,
    end: Math.max(end, start + 4),
    layers: [],
    content: { ...first, bytes: first.bytes.slice(0, error ? 0 : 4), error },
  };
};

const WIDENED = /[\xc2\xc3][\x80-\xbf]/g;

/** In a string of JSON, a stream may have a character for each byte. Its escapes have been undone, so this is UTF-8. */
export const readWidened: BlobReader = (window, start) => {
  if (!window.isInCell) return undefined;
  const text = window.text.slice(start, window.skip(/[^\xc4-\xff]*/y, start));
  const narrow = (pair: string): string =>
    String.fromCharCode(((pair.charCodeAt(0) & 3) << 6) | (pair.charCodeAt(1) & 0x3f));
  const bytes = fromLatin1(replaceEach(text, WIDENED, narrow));
  const first = contentOf(bytes, window.options, true);
  const layers: Layer[] = [{ form: "latin1-as-utf8", spelling: {} }];
  const stream = bytes.subarray(0, first?.used);
  const end = stream.reduce((at, byte) => at + 1 + (byte >> 7), start);
  const content = first?.items && DELIMITER.test(window.after(end)) ? contentOf(stream, window.options) : undefined;
  return content
    ? { start, end, layers, content }
    : first && { start, end: start + text.length, layers, content: first };
};
