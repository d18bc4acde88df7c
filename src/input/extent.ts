import { DataInputStream } from "../io/data/data-input-stream.js";
import { JavaserError } from "../io/errors.js";
import { isPadding } from "../protocol/codes.js";
import { NOTHING } from "../protocol/read/builder.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { Next, StreamReader } from "../protocol/read/reader.js";

/** How much of some bytes is a stream. */
export interface Extent {
  items: number;
  /** The end of the last whole item. */
  end: number;
  /** What stopped the reading before the end of the bytes. */
  fault?: JavaserError;
}

/** Reads a stream without building anything. With `firstOnly`, it stops at a second header. `onItem` gets each item's end. */
export function measure(
  bytes: Uint8Array,
  options: StreamOptions,
  firstOnly = false,
  onItem?: (end: number) => void,
): Extent {
  const { limits, header, appended } = options;
  const reader = new StreamReader(new DataInputStream(bytes), { limits, header, appended });
  reader.builder = NOTHING;
  const extent: Extent = { items: 0, end: 0 };
  try {
    for (let next = reader.next(); next !== Next.End && !(firstOnly && reader.headers > 1); next = reader.next()) {
      reader.pass(next);
      extent.items++;
      extent.end = reader.input.position;
      onItem?.(extent.end);
    }
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
    extent.fault = error;
  }
  return extent;
}

/** So much of the start of an input decides whether it is a raw reply. */
const REPLY_HEAD = 1 << 16;

/** Whether a raw stream is followed by a line break and more, as in what redis-cli writes into a pipe. */
export function isRawReply(head: Uint8Array, options: StreamOptions): boolean {
  if (head.length < REPLY_HEAD && head.at(-1) !== 0x0a) return false;
  const { end } = measure(head.subarray(0, REPLY_HEAD), options, true);
  return end > 0 && head[end] === 0x0a && !head.subarray(end).every(isPadding);
}

/** The offset of the first stream header from `from` on, or -1. */
export function findHeader(bytes: Uint8Array, from = 0): number {
  let at = bytes.indexOf(0xac, from);
  while (at >= 0 && !isHeaderAt(bytes, at)) at = bytes.indexOf(0xac, at + 1);
  return at;
}

export function isHeaderAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xac && bytes[at + 1] === 0xed && bytes[at + 2] === 0 && bytes[at + 3] === 5;
}

export function isSameStream(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = a === b ? a.length : 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
