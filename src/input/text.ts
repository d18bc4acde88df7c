import { toLatin1 } from "../io/text-codes.js";

export type Charset = "utf-8" | "utf-16le" | "utf-16be";

/** The encoding that a byte-order mark announces, or that the zeros in ASCII text give away. */
export function encodingOf(bytes: Uint8Array): Charset {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 8 && b === 0 && c > 8 && d === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 8 && c === 0 && d > 8) ? "utf-16be" : "utf-8";
}

/** The text of a file, without its byte-order mark. Undefined if it is not valid in its encoding and `fatal` is set. */
export function decodeText(bytes: Uint8Array, fatal: boolean): string | undefined {
  const charset = encodingOf(bytes);
  // Long text stays off the heap that way.
  const ascii = charset === "utf-8" && bytes.length > 1 << 20 && bytes.length < 1 << 28 ? toLatin1(bytes) : undefined;
  if (ascii && !/[\x80-\xff]/.test(ascii)) return ascii;
  try {
    return new TextDecoder(charset, { fatal }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** The UTF-8 of a string, with one character for each byte. */
export function toUtf8(text: string): string {
  return /[\x80-\uffff]/.test(text) ? toLatin1(new TextEncoder().encode(text)) : text;
}
