import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { replaceEach } from "../long-text.js";
import type { TextEncoding } from "./encoding.js";

/**
 * Undoes URL encoding. A form body has `+` for a space. Outside one that shows in an escaped plus, slash or semicolon,
 * which the encoders that leave `+` alone do not write.
 */
export function undoPercent(text: string, isForm = false): Uint8Array {
  const plusIsSpace = /^(%|x%)/.test(text) && !text.includes("%20") && (isForm || /%(2[bf]|3b)/i.test(text));
  const undo = (part: string): string => (part === "+" ? " " : String.fromCharCode(Number.parseInt(part.slice(1), 16)));
  return fromLatin1(replaceEach(text, plusIsSpace ? /%[\da-f]{2}|\+/gi : /%[\da-f]{2}/gi, undo));
}

export const percent: TextEncoding = {
  decode: (text) =>
    /%[\da-f]{2}/i.test(text) && !/[^\n -~]/.test(text.trimEnd()) ? { bytes: undoPercent(text.trimEnd()) } : undefined,

  encode: (bytes) =>
    replaceEach(
      toLatin1(bytes),
      /[^\w.~-]/g,
      (char) => `%${char.charCodeAt(0).toString(16).padStart(2, "0").toUpperCase()}`,
    ),
};
