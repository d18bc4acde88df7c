import { NO_BYTES } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { concatBytes, toLatin1 } from "../../io/text-codes.js";
import { isPadding } from "../../protocol/codes.js";
import { isText } from "../diagnose.js";
import { isHeaderAt } from "../extent.js";
import type { ByteEncoding, Spelling } from "./encoding.js";

const SPELLINGS = [
  { lengthSize: 4, isLittleEndian: false },
  { lengthSize: 4, isLittleEndian: true },
  { lengthSize: 2, isLittleEndian: false },
  { lengthSize: 8, isLittleEndian: false },
];

function lengthBytes(length: number, { lengthSize = 4, isLittleEndian }: Spelling): Uint8Array {
  if (length >= 256 ** lengthSize)
    throw new IllegalArgumentException(`a length prefix of ${lengthSize} bytes cannot hold ${length}`);
  const bytes = Uint8Array.from({ length: lengthSize }, (_, index) => Math.floor(length / 256 ** index));
  return isLittleEndian ? bytes : bytes.reverse();
}

/** Whether text ends in this number, as a header does that gives the length of what follows. */
export function statesLength(text: string, length: number): boolean {
  return /(\d+)\W{0,3}$/.exec(text.slice(-20))?.[1] === String(length);
}

/**
 * For bytes that stand before a stream of `oldLength`: what they must be before a stream of another length. Text stays,
 * and a length is brought up to date.
 */
export function prefixLike(prefix: Uint8Array, oldLength: number): (length: number) => Uint8Array {
  return (length) => {
    const text = toLatin1(prefix);
    const spelling = SPELLINGS.find(
      (each) => oldLength < 256 ** each.lengthSize && toLatin1(lengthBytes(oldLength, each)) === text,
    );
    if (spelling) return lengthBytes(length, spelling);
    if (!isText(text) || statesLength(text, oldLength)) unknownPrefix(oldLength)(length);
    return prefix;
  };
}

/** For bytes before a stream that stay where they are, and whose meaning we do not know. */
export function unknownPrefix(oldLength: number): (length: number) => Uint8Array {
  return (length) => {
    if (length === oldLength) return NO_BYTES;
    throw new IllegalArgumentException("cannot change the length of a stream after a prefix of unknown bytes", {
      advice: "The prefix may hold that length. Write the stream by itself, with --to.",
    });
  };
}

/** One or more frames, each after its length in two, four or eight bytes. The last may be cut short. */
export const lengthPrefix: ByteEncoding = {
  *decode(bytes) {
    for (const spelling of SPELLINGS) {
      const size = spelling.lengthSize;
      const frames: Uint8Array[] = [];
      let at = 0;
      while (isHeaderAt(bytes, at + size) || (bytes[at + size] === 0x1f && bytes[at + size + 1] === 0x8b)) {
        const prefix = Array.from(bytes.subarray(at, at + size));
        const length = (spelling.isLittleEndian ? prefix.reverse() : prefix).reduce((sum, byte) => sum * 256 + byte);
        if (length < 4) break;
        frames.push(bytes.subarray(at + size, at + size + length));
        at += size + length;
      }
      // Text before a stream, such as "1,", can be taken for a length that is too large.
      const mostEnd = isText(toLatin1(bytes.subarray(0, size))) ? bytes.length : bytes.length * 2 + 0xffff;
      if (frames.length === 0 || at > mostEnd || !bytes.subarray(at).every(isPadding)) continue;
      const lost = frames.length > 1 ? `the lengths of its ${frames.length} frames` : undefined;
      yield { bytes: concatBytes(frames), spelling, lost, notes: [`Skipped ${size} leading bytes, a length prefix.`] };
    }
  },

  encode: (bytes, spelling) => concatBytes([lengthBytes(bytes.length, spelling), bytes]),
};
