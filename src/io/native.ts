/** Routines of Node's `Buffer` that work on any `Uint8Array` and are much faster than their portable twins. */
interface NativeRoutines {
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  ucs2Slice(this: Uint8Array, start: number, end: number): string;
  latin1Write(this: Uint8Array, text: string, start: number, length: number): number;
  base64Slice(this: Uint8Array, start: number, end: number): string;
  base64Write(this: Uint8Array, text: string, start: number, length: number): number;
  swap16(this: Uint8Array): void;
  swap32(this: Uint8Array): void;
  swap64(this: Uint8Array): void;
}

interface NativeBuffer {
  prototype: NativeRoutines;
  allocUnsafeSlow(length: number): Uint8Array<ArrayBuffer>;
}

const found = (globalThis as unknown as { Buffer?: NativeBuffer }).Buffer;

/** Undefined in browsers, also where a polyfill stands in for `Buffer`. */
export const native: NativeRoutines | undefined = found?.prototype.latin1Slice ? found.prototype : undefined;

/** Memory that need not be zeroed, because the caller overwrites all that it will ever expose. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  return length > 1024 && native && found
    ? new Uint8Array(found.allocUnsafeSlow(length).buffer)
    : new Uint8Array(length);
}

/** `slice`, without zeroing the memory first. */
export function copyOf(bytes: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> {
  const copy = allocate(end - start);
  copy.set(bytes.subarray(start, end));
  return copy;
}
