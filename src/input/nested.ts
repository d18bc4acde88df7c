import { fromLatin1, toLatin1 } from "../io/text-codes.js";
import { DEFAULT_LIMITS, type Limits } from "../protocol/limits.js";
import { contentOf } from "./content.js";
import { isHeaderAt } from "./extent.js";
import { digitsOf, RAW_START } from "./whole-value.js";

function decoded(value: Uint8Array | string): Uint8Array | undefined {
  const start = typeof value === "string" ? value : toLatin1(value.subarray(0, 8));
  if (!RAW_START.test(start)) {
    const encoding = digitsOf(start);
    const text = encoding && (typeof value === "string" ? value : toLatin1(value));
    // Padding ends the digits, so what follows it is other text.
    return text && !/=\s*[^\s=]/.test(text) ? encoding.decode(text, DEFAULT_LIMITS)?.bytes : undefined;
  }
  if (typeof value !== "string") return value;
  return /[^\0-\xff]/.test(value) ? undefined : fromLatin1(value);
}

/**
 * The stream that a `byte[]` or a string of another stream holds, and nothing but it. Most values are refused by their
 * first characters. Compressed data that is damaged after the start of a stream is an error.
 */
export function streamInValue(value: Uint8Array | string, limits?: Limits): Uint8Array | undefined {
  const bytes = decoded(value);
  if (!bytes || isHeaderAt(bytes, 0)) return bytes;
  const content = contentOf(bytes, { limits });
  if (!content || content.bytes.length === 0) return undefined;
  if (content.error && content.used === 0) throw content.error;
  return content.bytes;
}
