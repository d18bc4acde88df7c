// What stands around a blob only to say that it is one, and goes away with it.

import type { InputForm } from "../../encodings/encoding.js";
import { DIGITS_MARK } from "../../whole-value.js";

/** What is taken off each side of a blob. */
export interface Wrapper {
  before: number;
  after: number;
  /** The quote that was around it, or `sql` for a binary literal, `python` for `b'…'`, and `value` for an object. */
  kind: "" | '"' | "'" | "sql" | "python" | "value";
}

export const NO_WRAPPER: Wrapper = { before: 0, after: 0, kind: "" };

/** Patterns for the end of the text before, and the start of the text after. */
type Pair = [before: RegExp, after: RegExp, kind: Wrapper["kind"]];

const TYPE = String.raw`"(?:subType|\$type)"\s*:\s*"\w+"`;

/** In the order in which they are tried. */
const LITERALS: Pair[] = [
  [
    new RegExp(String.raw`\{\s*"\$binary"\s*:\s*\{\s*(${TYPE}\s*,\s*)?"base64"\s*:\s*"$`),
    new RegExp(String.raw`^"\s*(,\s*${TYPE}\s*)?\}\s*\}`),
    "value",
  ],
  [
    new RegExp(String.raw`\{\s*(${TYPE}\s*,\s*)?"\$binary"\s*:\s*"$`),
    new RegExp(String.raw`^"\s*(,\s*${TYPE}\s*)?\}`),
    "value",
  ],
  [/\b(BinData\(\d+, ?|Binary\.createFromBase64\()["']$/, /^["'](, ?\d+)?\)/, "value"],
  [/!!binary\s+["']$/, /^["']/, "value"],
  [/\b(decode|unhex|hextoraw|from_base64|from_hex)\(\s*'$/i, /^'(\s*,\s*'\w+')?\s*\)/i, "sql"],
  [/(\b_binary ?|\b[xXEe])'$/, /^'(::bytea)?/, "sql"],
  [/'$/, /^'::bytea/, "sql"],
  [/\bb'$/, /^'/, "python"],
  [/\bb"$/, /^"/, '"'],
  // The quotes of JSON that is itself inside a string, a cell or an attribute.
  [/\\"$/, /^\\"/, "value"],
  [/""$/, /^""/, "value"],
  [/&quot;$/, /^&quot;/, "value"],
  [/"$/, /^"(?!")/, '"'],
  [/'$/, /^'(?!')/, "'"],
];

const LISTS: Pair[] = [
  [/\{\s*"type"\s*:\s*"Buffer"\s*,\s*"data"\s*:\s*\[\s*$/, /^\s*\]\s*\}/, "value"],
  [/<Buffer $/, /^>/, ""],
  [/(\bUint8Array\(\d+\) |\bnew byte ?\[\] ?)?[[{]\s*$/, /^,?\s*[\]}]/, ""],
];

const YAML_TAG = /!!binary\s+([|>][+-]?\s+)?$/;
const MARK = new RegExp(`${DIGITS_MARK.source}$`, "i");

/** Android ends Base64 with a line break, which goes with it. */
const TRAILING_BREAK = /^(\\+[rn]|&#1[03];|%0[AD])*/;

/** No wrapper is longer than this. */
export const LONGEST_WRAPPER = 200;

/** The mark of an encoding at the end of a text, such as `0x`. */
export function markAtEnd(text: string): string {
  return /[xX,]$/.test(text) ? (MARK.exec(text.slice(-80))?.[0] ?? "") : "";
}

/** `form` is the outermost encoding of the blob that stands between `tail` and `following`. */
export function wrapperOf(form: InputForm | undefined, tail: string, following: string): Wrapper {
  const mark = markAtEnd(tail);
  const lineBreak = form === "base64" ? (TRAILING_BREAK.exec(following)?.[0].length ?? 0) : 0;
  const [before, after] = [tail.slice(0, tail.length - mark.length), following.slice(lineBreak)];
  const isList = form === "byte-list" || (form === "hex" && after[0] === ">");
  for (const [opening, closing, kind] of isList ? LISTS : /^["'\\&]/.test(after) ? LITERALS : []) {
    const end = closing.exec(after);
    const start = end && opening.exec(before);
    if (start) return { before: mark.length + start[0].length, after: lineBreak + end[0].length, kind };
  }
  const tag = /\s$/.test(before) ? (YAML_TAG.exec(before)?.[0] ?? "") : "";
  return {
    before: mark.length + tag.length,
    after: following[0] === "\\" ? 0 : lineBreak,
    kind: tag ? "value" : "",
  };
}
