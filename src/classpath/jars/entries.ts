import { IOException } from "../../io/errors.js";
import { printable } from "../../protocol/path.js";

/** Bytes that can be read at any place: a file, or an entry of an archive. */
export interface RandomAccess {
  readonly size: number;
  /** The range lies within `size`. */
  read(start: number, length: number): Uint8Array;
}

/** The files of an archive or a folder, by their paths with `/`. */
export interface Entries {
  /** The path of each file that starts with `prefix`, which is ASCII, and is empty or ends in `/`. */
  names(prefix: string): string[];
  /** Undefined if there is no such file. */
  open(name: string): RandomAccess | undefined;
  has(name: string): boolean;
  /** What an error calls a file, such as `app.jar!/com/acme/User.class`. */
  label(name: string): string;
}

export function inMemory(bytes: Uint8Array): RandomAccess {
  return { size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}

export function readAll(source: RandomAccess): Uint8Array {
  return source.read(0, source.size);
}

export function unreadable(label: string, reason: string, cause?: unknown): IOException {
  return ofClasspath(new IOException(`cannot read ${printable(label)}: ${printable(reason)}`, cause ? { cause } : {}));
}

const faults = new WeakSet<object>();

/** Marks an error as one about the classpath, which would come again for every blob. */
export function ofClasspath<Fault>(error: Fault): Fault {
  if (error instanceof Error) faults.add(error);
  return error;
}

export function isOfClasspath(error: unknown): boolean {
  return error instanceof Error && faults.has(error);
}
