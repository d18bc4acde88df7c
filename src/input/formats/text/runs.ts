// Blobs that are a run of digits, on one line or wrapped over several.

import { EOFException } from "../../../io/errors.js";
import { toLatin1 } from "../../../io/text-codes.js";
import { StreamCorruptedException } from "../../../protocol/errors.js";
import { type Content, contentOf, type EncodedStream, startsLikeBlob } from "../../content.js";
import { mentionsStream } from "../../diagnose.js";
import { base64 } from "../../encodings/base64.js";
import type { DigitEncoding, Layer } from "../../encodings/encoding.js";
import { prefixLike } from "../../encodings/length-prefix.js";
import { USUAL_WIDTHS } from "../../encodings/lines.js";
import { TextBuilder } from "../../long-text.js";
import { type BlobReader, CONTEXT, TextWindow } from "../window.js";
import { ESCAPED_DIGIT, isInForm, PADDING, plainDigits, type RunLayout, withLayout } from "./run-layout.js";

/** A line break as it is, or as a string, a URL, XML or a properties file has it, and the indentation after it. */
const NEWLINE = String.raw`(?:[ \t]*(?:\\?(?:\r\n?|\n)|\\+[rn]|&#(?:1[03]|x0?[ad]);|%(?:25)?0[ad]|<br ?/?>)){1,4}[ \t]*`;
/** Pieces of a string in source code. */
const CONCATENATION = String.raw`(?:\\r)?(?:\\n)?"\s{0,99}\+\s{0,99}"`;
/** psql ends each line of a cell but the last with a plus sign. The cells to the right of it are on the first line. */
const PSQL = String.raw`\+(?:\|[^\r\n]*)?\r?\n[ |]*`;
const BREAK = new RegExp(`${CONCATENATION}|${NEWLINE}|${PSQL}`, "iy");
const PSQL_BREAK = new RegExp(PSQL, "y");

const WIDEST = 200;
/** A blob may have this many lines that start with a stream of their own, inside a `byte[]`. */
const MOST_NESTED_STARTS = 4;
/** Enough digits to see whether compressed data holds a stream. */
const PROBE = 1200;

/** One line of a run. */
interface Line {
  start: number;
  end: number;
  /** Without escapes and padding. */
  digits: string;
  isPadded: boolean;
  /** Set if a space stands before it or other text after it, so that it may well be a word. */
  isDoubtful?: boolean;
}

/** A run of digits, which takes in one line after another. */
class Run {
  readonly lines: Line[];
  private readonly window: TextWindow;
  private readonly alphabet: DigitEncoding;
  /** The number of bytes before the stream. */
  private readonly skipped: number;
  private count = 0;

  constructor(window: TextWindow, alphabet: DigitEncoding, start: number, skipped: number) {
    this.window = window;
    this.alphabet = alphabet;
    this.skipped = skipped;
    this.lines = [];
    this.add(this.lineAt(start));
  }

  add(line: Line): void {
    this.lines.push(line);
    this.count += line.digits.length;
  }

  get last(): Line {
    return this.lines[this.lines.length - 1];
  }

  /** Takes in `first` and the lines after it, up to one that starts as a blob does. Returns that one. */
  addLinesFrom(first: Line | undefined): Line | undefined {
    let line = first;
    for (; line && !this.startsBlob(line); line = this.next()) this.add(line);
    return line;
  }

  private lineAt(start: number): Line {
    const { window } = this;
    const { digits: plain, group } = this.alphabet;
    const isBase64 = this.alphabet === base64;
    const plainEnd = window.pass(plain, start);
    let end = plainEnd;
    while (isBase64 && window.pass(ESCAPED_DIGIT, end) > end) end = window.pass(plain, window.pass(ESCAPED_DIGIT, end));
    // psql's plus sign after a full line is a digit of Base64 too.
    if (end - start === 77 && window.pass(PSQL_BREAK, end - 1) >= end) end--;
    const text = window.text.slice(start, end);
    const digits = end > plainEnd ? plainDigits(text) : text;
    const digitsEnd = end;
    for (let count = this.count + digits.length; isBase64 && count % group[0] > 0; count++)
      end = window.pass(PADDING, end);
    return { start, end, digits, isPadded: end > digitsEnd };
  }

  /** The line after the last, if it is laid out as the rest of the run would be. */
  next(): Line | undefined {
    const { window, lines, last } = this;
    const width = last.digits.length;
    if (last.isPadded || width > WIDEST) return undefined;
    const isUsual = USUAL_WIDTHS.includes(width);
    // In source code, the next piece of the string may be on a line that has not come yet.
    if (/^(\\[rn])*"\s*\+?\s*$/.test(window.after(last.end))) window.need(last.end + CONTEXT);
    // XML attributes and YAML turn line breaks into spaces.
    const start = Math.max(window.pass(BREAK, last.end), isUsual && window.text[last.end] === " " ? last.end + 1 : 0);
    if (start === last.end || mentionsStream(window.text.slice(last.end, start))) return undefined;
    const line = this.lineAt(start);
    const { length } = line.digits;
    // The first line may share its width with a label.
    const fullWidth = lines.length === 1 ? width + window.before(last.start).length : lines[1].digits.length;
    if (length === 0 || length > fullWidth || (lines.length > 1 && width < Math.max(fullWidth, lines[0].digits.length)))
      return undefined;
    const after = window.after(line.end);
    const endsCleanly = /^(\s*$|["'<&)\]\\%+])/.test(after);
    if (!endsCleanly && (/^[\w:=.]/.test(after) || !(isUsual || line.isPadded))) return undefined;
    const isWrapped =
      isUsual || lines.length > 1 || line.isPadded || length >= width || USUAL_WIDTHS.includes(fullWidth);
    const isDoubtful = !line.isPadded && (!endsCleanly || (start === last.end + 1 && window.text[last.end] === " "));
    return isWrapped ? { ...line, isDoubtful } : undefined;
  }

  private startsBlob({ digits }: Line): boolean {
    if (/^(rO0AB|H4sI|aced0005|1f8b08|kmonaaaf|bpilai)/i.test(digits)) return true;
    return /^(e[AFJN]|78|hi)/.test(digits) && startsLikeBlob(this.alphabet.decodeDigits(digits).bytes);
  }

  /** Whether a last line looks so much like one more item that it cannot be taken for the text after the run. */
  startsItem({ digits }: Line): boolean {
    const [code] = this.alphabet.decodeDigits(digits).bytes;
    return USUAL_WIDTHS.includes(this.lines[0].digits.length) && digits.length >= 8 && code >> 4 === 7;
  }

  digitsOf(count: number): string {
    if (count === 1) return this.lines[0].digits;
    const digits = new TextBuilder();
    for (let index = 0; index < count; index++) digits.add(this.lines[index].digits);
    return digits.toString();
  }

  /** The first `count` lines as a blob. */
  read(count: number): EncodedStream | undefined {
    const digits = this.digitsOf(count);
    const { end, isPadded } = this.lines[count - 1];
    const whole = this.readDigits(digits, end, isPadded);
    if (!whole?.content.error || count > 1 || whole.content.layers.length > 0) return whole;
    // In a path or a name, the next part can follow after a sign that is a digit too.
    const [groupDigits, groupBytes] = this.alphabet.group;
    const length = Math.ceil(((this.skipped + whole.content.used) * groupDigits) / groupBytes);
    const isGlued =
      whole.content.items > 0 && /^[/_-]/.test(digits.slice(length)) && end - whole.start === digits.length;
    return isGlued ? this.readDigits(digits.slice(0, length), whole.start + length, false) : whole;
  }

  private readDigits(digits: string, end: number, isPadded: boolean): EncodedStream | undefined {
    const { window, alphabet, skipped, lines } = this;
    const { bytes, isCut } = alphabet.decodeDigits(digits);
    const content = contentOf(bytes.subarray(skipped), window.options);
    if (!content) return undefined;
    const details = { offset: bytes.length - skipped };
    if (isCut && !isPadded) content.error ??= new EOFException(`the ${alphabet.form} text ends inside a byte`, details);
    if (alphabet !== base64 && /[a-z\d]/i.test(window.text[end] ?? ""))
      content.error ??= new StreamCorruptedException(`found "${window.text[end]}" in ${alphabet.form} text`, details);
    if (skipped > 0) content.notes.unshift(`Skipped ${skipped} leading bytes, a prefix before the stream.`);
    const { start } = lines[0];
    const text = window.text.slice(start, end);
    const prefix = skipped > 0 ? prefixLike(bytes.slice(0, skipped), bytes.length - skipped) : undefined;
    // Only in a cell are line breaks a spelling that other blobs may share. In a text they belong to the place.
    const spelling = alphabet.spellingOf(digits);
    spelling.lineLength = 0;
    if (isPadded) spelling.isPadded = true;
    const layout: RunLayout = { text };
    if (end > lines[0].end) {
      const [first, second] = lines;
      const lineBreak = window.text.slice(first.end, second.start);
      layout.lines = {
        first: first.digits.length,
        width: Math.max(first.digits.length, second.digits.length),
        lineBreak,
      };
      if (window.isInCell && layout.lines.width === layout.lines.first && lineBreak.trim() === "") {
        Object.assign(spelling, { lineLength: layout.lines.width, lineBreak });
        layout.lines = undefined;
      }
    }
    const dress = (changed: string): string =>
      withLayout(changed, layout, isInForm(window.before(start), window.after(end)));
    const layers: Layer[] = [{ form: alphabet.form, spelling, prefix }];
    return { start, end, layers, steps: text.includes("%") ? ["percent"] : undefined, content, dress };
  }
}

function isWhole(reading: EncodedStream | undefined): boolean {
  return reading !== undefined && !reading.content.error;
}

/** The layout says which lines may belong to the run, and where it leaves a doubt the stream decides. */
function readLines(window: TextWindow, run: Run): EncodedStream | undefined {
  const { lines } = run;
  const { length } = lines[0].digits;
  const isUsual = USUAL_WIDTHS.includes(length);
  const isUnwrapped = length < 32 || (!isUsual && /[,;\t|]$/.test(window.before(lines[0].start)));
  const first = isUnwrapped ? run.read(1) : undefined;
  if (isWhole(first)) return first;
  let next = run.addLinesFrom(run.next());
  const best = readWithOrWithoutLast(run);
  if (!best?.content.error) return best;
  // The line that stopped the run may start a stream that is inside this one. Rows that were all cut at one width
  // must not complete each other so, and they have no short last line.
  for (let nested = 0; next && isUsual && nested < MOST_NESTED_STARTS; nested++) {
    run.add(next);
    next = run.addLinesFrom(run.next());
    const longer = run.last.digits.length < length ? run.read(lines.length) : undefined;
    if (isWhole(longer)) return longer;
  }
  // The lines below an unwrapped blob may be other data of the same length.
  const alone = lines.length > 2 && !isUsual ? run.read(1) : undefined;
  return isWhole(alone) ? alone : best;
}

/** The last line of a run may be a word or a number of the text after it. */
function readWithOrWithoutLast(run: Run): EncodedStream | undefined {
  const { lines, last } = run;
  if (lines.length === 1) return run.read(1);
  // Compressed data may be followed by anything, so its being whole says nothing of the last line.
  const mayBeCompressed = !/^(rO0|aced|kmon)/i.test(lines[0].digits);
  const shorter = last.isDoubtful || mayBeCompressed ? run.read(lines.length - 1) : undefined;
  if (isWhole(shorter) && (last.isDoubtful || shorter?.content.layers.length)) return shorter;
  const all = run.read(lines.length);
  const error = all?.content.error;
  if (!error || (error.name === "EOFException" && run.startsItem(last))) return all;
  const withoutLast = shorter ?? run.read(lines.length - 1);
  return isWhole(withoutLast) ? withoutLast : all;
}

/** A hyphen or an underscore before a blob is more likely to be one than a digit of URL-safe Base64. */
function isPrefixDigit(alphabet: DigitEncoding, char = "-"): boolean {
  return char !== "-" && char !== "_" && digitCount(alphabet, char) === 1;
}

function digitCount({ digits }: DigitEncoding, text: string): number {
  digits.lastIndex = 0;
  return digits.exec(text)?.[0].length ?? 0;
}

/** Where the digits before `at` start, if they are whole groups that can be a prefix of the stream. */
function prefixStart(window: TextWindow, alphabet: DigitEncoding, at: number): number {
  const limit = Math.max(window.floor, at - CONTEXT);
  let start = at;
  while (start > limit && isPrefixDigit(alphabet, window.text[start - 1])) start--;
  // An escape, a path or a word stands before the blob, and is no part of it.
  const isText = /[\\%]/.test(window.text[start - 1] ?? "") || window.text[at - 1] === "/" || at - start === CONTEXT;
  return isText || (at - start) % alphabet.group[0] > 0 ? at : start;
}

/** With no delimiter before it, only this much tells a damaged stream from chance in other data. */
function startsWithClass({ bytes }: Content): boolean {
  return /^.{4}[su~]r\0.[\w[]{2}/s.test(toLatin1(bytes.subarray(0, 10)));
}

/**
 * The reader of runs whose stream starts `shift` bytes into a group of digits. `isSure` says that the signature is that
 * of a stream, and not of compressed data that may hold anything.
 */
export function runReader(alphabet: DigitEncoding, shift: number, isSure: boolean): BlobReader {
  const [groupDigits, groupBytes] = alphabet.group;
  return (window, at) => {
    if (at < window.floor || (shift > 0 && digitCount(alphabet, window.text.slice(at, at + 4)) < groupDigits))
      return undefined;
    if (!isSure && !mayHoldStream(window, alphabet, at, shift)) return undefined;
    const start = prefixStart(window, alphabet, at);
    const skipped = ((at - start) / groupDigits) * groupBytes + shift;
    const reading = readLines(window, new Run(window, alphabet, start, skipped));
    const isInside = skipped > 0 || isPrefixDigit(alphabet, window.text[at - 1]);
    if (!reading || !isInside) return reading;
    const { content } = reading;
    return (content.error ? startsWithClass(content) : content.items > 0) ? reading : undefined;
  };
}

/** Looks at the start of a run only, since most compressed data is something else, and may be long. */
function mayHoldStream(window: TextWindow, alphabet: DigitEncoding, at: number, shift: number): boolean {
  const start = new TextWindow(
    window.text.slice(at, at + PROBE),
    window.ended || at + PROBE <= window.text.length,
    window.options,
  );
  const run = new Run(start, alphabet, 0, shift);
  for (let next = run.next(); next; next = run.next()) run.add(next);
  const bytes = alphabet.decodeDigits(run.digitsOf(run.lines.length)).bytes.subarray(shift);
  return startsLikeBlob(bytes) || toLatin1(bytes.subarray(0, 4)) === "H4sI";
}
