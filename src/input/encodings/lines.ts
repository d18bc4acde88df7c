// Digits that are wrapped over several lines, as MIME and PEM have them.

import { foldText } from "../long-text.js";
import type { Spelling } from "./encoding.js";

/** The widths at which PEM, MIME, xxd and editors wrap. */
export const USUAL_WIDTHS = [60, 64, 72, 76, 80];

/** A text that fits on one line of a usual width does not show whether a longer one would be wrapped. */
export function linesOf(text: string): Pick<Spelling, "lineLength" | "lineBreak"> {
  const start = text.slice(0, 400);
  const wrapped = start.includes("\n") ? /^([^\r\n]{16,200})([\r\n]+[ \t]*)\S/.exec(start) : null;
  if (wrapped) return { lineLength: wrapped[1].length, lineBreak: wrapped[2] };
  return text.length > USUAL_WIDTHS[USUAL_WIDTHS.length - 1] ? { lineLength: 0 } : {};
}

export function inLines(digits: string, { lineLength, lineBreak = "\n" }: Spelling): string {
  return lineLength ? foldText(digits, lineLength, lineBreak) : digits;
}
