import { tagOf, unexpected } from "./arguments.js";
import { copyOf, native } from "./native.js";

/** The typed arrays that stand for Java's arrays of numbers. `Uint16Array` is `char[]`. */
export type PrimitiveArray =
  Uint8Array | Int8Array | Int16Array | Uint16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export const HOST_IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** The memory of a typed array. */
export function bytesOf(array: PrimitiveArray): Uint8Array {
  if (!ArrayBuffer.isView(array) || !array.BYTES_PER_ELEMENT) throw unexpected("a typed array", array);
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Converts elements of `width` bytes, in place, between this machine's byte order and the given one. */
export function reorder(bytes: Uint8Array, width: number, littleEndian: boolean): void {
  if (width === 1 || littleEndian === HOST_IS_LITTLE_ENDIAN) return;
  if (native) {
    (width === 2 ? native.swap16 : width === 4 ? native.swap32 : native.swap64).call(bytes);
    return;
  }
  for (let start = 0; start < bytes.length; start += width) {
    for (let low = start, high = start + width - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** A copy of big-endian elements in this machine's byte order, for a typed array to own. */
export function copyElements(bytes: Uint8Array, start: number, length: number, width: number): ArrayBuffer {
  const copy = copyOf(bytes, start, start + length);
  reorder(copy, width, false);
  return copy.buffer;
}

/** The positions of NaNs in a float array, whose bits Java makes canonical when it writes them. */
export function findNaNs(array: PrimitiveArray): number[] {
  const found: number[] = [];
  if (array.BYTES_PER_ELEMENT < 4 || !tagOf(array).startsWith("Float") || !mayHaveNaN(array as Float64Array))
    return found;
  for (let index = 0; index < array.length; index++) if (Number.isNaN(array[index])) found.push(index);
  return found;
}

/** One NaN makes the sum NaN, and adding is three times as fast as testing each element. */
function mayHaveNaN(floats: Float32Array | Float64Array): boolean {
  let sum = 0;
  let at = floats.length;
  for (; at >= 4; at -= 4) sum += floats[at - 1] + floats[at - 2] + (floats[at - 3] + floats[at - 4]);
  while (at > 0) sum += floats[--at];
  return Number.isNaN(sum);
}
