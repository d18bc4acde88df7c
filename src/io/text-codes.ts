import type { NewBytes } from "./arguments.js";
import { fromCharCodes } from "./modified-utf8.js";
import { allocate, native } from "./native.js";

const HEX_DIGITS = "0123456789abcdef";

/** Lower-case hex, two digits a byte. */
export function toHex(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let index = 0; index < bytes.length; index++) {
    digits[index * 2] = HEX_DIGITS.charCodeAt(bytes[index] >> 4);
    digits[index * 2 + 1] = HEX_DIGITS.charCodeAt(bytes[index] & 15);
  }
  return toLatin1(digits);
}

/** `digits` must be an even number of hex digits. */
export function fromHex(digits: string): NewBytes {
  const bytes = new Uint8Array(digits.length >> 1);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = (digitValue(digits.charCodeAt(index * 2)) << 4) | digitValue(digits.charCodeAt(index * 2 + 1));
  }
  return bytes;
}

function digitValue(code: number): number {
  return (code & 15) + (code > 0x40 ? 9 : 0);
}

/** One char for each byte. */
export function toLatin1(bytes: Uint8Array): string {
  return native ? native.latin1Slice.call(bytes, 0, bytes.length) : fromCharCodes(bytes);
}

/** The low byte of each char. */
export function fromLatin1(text: string): NewBytes {
  const bytes = allocate(text.length);
  if (native && text.length > 64) native.latin1Write.call(bytes, text, 0, text.length);
  else for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export function toBase64(bytes: Uint8Array): string {
  return native ? native.base64Slice.call(bytes, 0, bytes.length) : btoa(toLatin1(bytes));
}

/** Decodes standard Base64, padded or not. Undefined if `text` is anything else. */
export function fromBase64(text: string): NewBytes | undefined {
  const digits = text.endsWith("==") ? text.slice(0, -2) : text.endsWith("=") ? text.slice(0, -1) : text;
  if (digits.length % 4 === 1) return undefined;
  if (!native) return /[^A-Za-z0-9+/]/.test(digits) ? undefined : fromLatin1(atob(digits));
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  const count = native.base64Write.call(bytes, digits, 0, bytes.length);
  // Node passes over what is no digit. Encoding again shows that sooner than a pattern does.
  const whole = count - (count % 3);
  const cut = (whole / 3) * 4;
  const isSame = count === bytes.length && native.base64Slice.call(bytes, 0, whole) === digits.slice(0, cut);
  return isSame && !/[^A-Za-z0-9+/]/.test(digits.slice(cut)) ? bytes : undefined;
}

export function concatBytes(parts: readonly Uint8Array[]): NewBytes {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
