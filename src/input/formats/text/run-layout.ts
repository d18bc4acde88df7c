// How a text escapes and wraps a run of digits, so that other digits can be laid out in the same way.

import { foldText, joinText, replaceEach } from "../../long-text.js";

const PLUS = String.raw`\\+u002b|%(?:25)?2b|&(?:#43|#x2b|plus);`;
const SLASH = String.raw`\\+(?:/|u002f)|%(?:25)?2f|&(?:#47|#x2f|sol);`;

/** One digit of Base64, or one character of its padding, as JSON, a URL or XML escapes it. */
export const ESCAPED_DIGIT = new RegExp(`${PLUS}|${SLASH}`, "iy");
export const PADDING = /\\*=|\\+u003d|%(?:25)?3d|&(?:#61|#x3d|equals);/iy;

const ESCAPED_DIGITS = new RegExp(ESCAPED_DIGIT, "gi");
const ESCAPES = { "+": new RegExp(PLUS, "i"), "/": new RegExp(SLASH, "i"), "=": new RegExp(PADDING, "i") };

export function plainDigits(text: string): string {
  return replaceEach(text, ESCAPED_DIGITS, (sequence) => (ESCAPES["+"].test(sequence) ? "+" : "/"));
}

export interface RunLayout {
  text: string;
  /** The number of digits on its first line and on the others, and what is between the first two. */
  lines?: { first: number; width: number; lineBreak: string };
}

/** Whether a value stands in a URL or a form body. */
export function isInForm(before: string, after: string): boolean {
  return /[?&][^\s=&;]+=$/.test(before) || (before.endsWith("=") && /^&[^\s=&;]+=/.test(after));
}

/** The other cells of psql's row that stand in the middle of a wrapped blob. */
export function cellsInside(text: string): string {
  return /^[^|\n]*\+(\|[^\r\n]*)/.exec(text)?.[1] ?? "";
}

export function withLayout(digits: string, { text, lines }: RunLayout, isForm: boolean): string {
  const cells = cellsInside(lines?.lineBreak ?? "");
  const sample = cells ? text.replace(cells, "") : text;
  const percent = /%(25)?/.exec(sample)?.[0] ?? (isForm ? "%" : "");
  const escapes: Record<string, string> = {};
  for (const [char, pattern] of Object.entries(ESCAPES)) {
    const code = char.charCodeAt(0).toString(16).toUpperCase();
    escapes[char] = pattern.exec(sample)?.[0] ?? (percent ? percent + code : char);
  }
  const escaped = (part: string): string => replaceEach(part, /[+/=\0]/g, (char) => escapes[char]);
  if (!lines || digits.length <= lines.first) return joinText(escaped(digits), cells);
  // The cells beside the first line leave only their borders on the others.
  escapes["\0"] = lines.lineBreak.replace(cells, cells.replace(/[^|]/g, " "));
  const rest = foldText(digits.slice(lines.first), lines.width, "\0");
  return joinText(escaped(digits.slice(0, lines.first)), lines.lineBreak, escaped(rest));
}
