import { viewOf } from "../../io/arguments.js";
import { toLatin1 } from "../../io/text-codes.js";
import { type Entries, inMemory, type RandomAccess, unreadable } from "./entries.js";
import type { Expander } from "./expander.js";

enum Magic {
  LocalHeader = 0x04034b50,
  DirectoryEntry = 0x02014b50,
  End = 0x06054b50,
  End64 = 0x06064b50,
  End64Locator = 0x07064b50,
}

/** The sizes of the records, without their names and other parts that vary. */
enum Size {
  LocalHeader = 30,
  DirectoryEntry = 46,
  End = 22,
  End64 = 56,
  End64Locator = 20,
  LongestComment = 0xffff,
}

const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
/** A size or an offset of this value is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
const NOT_ASCII = /[\x80-\xff]/;

/**
 * A zip archive, of which only the directory and the entries that are asked for are read. A library such as fflate
 * needs the whole archive in memory, goes through the directory again for each entry that is asked for, and checks no CRC.
 */
export class Zip implements Entries {
  readonly #source: RandomAccess;
  readonly #label: string;
  readonly #expander: Expander;
  readonly #directory: DataView;
  /** The directory with a character for each byte. */
  readonly #text: string;
  /** The bytes before the archive, such as the launch script of a Spring Boot jar, which its offsets do not count. */
  readonly #prefix: number;
  /** Where the record of each entry is in the directory. */
  readonly #records = new Map<string, number>();

  constructor(source: RandomAccess, label: string, expander: Expander) {
    this.#source = source;
    this.#label = label;
    this.#expander = expander;
    const { end, size, offset } = this.#findDirectory();
    const bytes = this.#read(end - size, size, label);
    const directory = viewOf(bytes);
    this.#directory = directory;
    this.#prefix = end - size - offset;
    this.#text = toLatin1(bytes);
    for (let at = 0; at < size; ) {
      const name = at + Size.DirectoryEntry;
      if (name > size || directory.getUint32(at, true) !== Magic.DirectoryEntry) throw this.#damagedDirectory();
      const nameEnd = name + directory.getUint16(at + 28, true);
      // Decoding each name would take longer than all the rest, and nearly all are ASCII.
      const path = this.#text.slice(name, nameEnd);
      this.#records.set(NOT_ASCII.test(path) ? new TextDecoder().decode(bytes.subarray(name, nameEnd)) : path, at);
      at = nameEnd + directory.getUint16(at + 30, true) + directory.getUint16(at + 32, true);
      if (at > size) throw this.#damagedDirectory();
    }
  }

  names(prefix: string): string[] {
    if (!this.#text.includes(prefix)) return [];
    return [...this.#records.keys()].filter((name) => name.startsWith(prefix) && !name.endsWith("/"));
  }

  has(name: string): boolean {
    return this.#records.has(name);
  }

  label(name: string): string {
    return `${this.#label}!/${name}`;
  }

  open(name: string): RandomAccess | undefined {
    const record = this.#records.get(name);
    if (record === undefined) return undefined;
    const label = this.label(name);
    const method = this.#directory.getUint16(record + 10, true);
    if (this.#directory.getUint16(record + 8, true) & ENCRYPTED) throw unreadable(label, "it is encrypted");
    if (method !== STORED && method !== DEFLATED)
      throw unreadable(label, `it is compressed by method ${method}, which Java does not read either`);
    const [size, compressedSize, offset] = this.#extent(record);
    const header = viewOf(this.#read(this.#prefix + offset, Size.LocalHeader, label));
    if (header.getUint32(0, true) !== Magic.LocalHeader) throw unreadable(label, "its header is damaged");
    const start = this.#prefix + offset + Size.LocalHeader + header.getUint16(26, true) + header.getUint16(28, true);
    const isJar = name.endsWith(".jar");
    if (method === STORED && isJar)
      return { size: compressedSize, read: (from, length) => this.#read(start + from, length, label) };

    this.#expander.reserve(Math.max(size, compressedSize), label);
    const stored = this.#read(start, compressedSize, label);
    const content = method === STORED ? stored : this.#expander.inflate(stored, size, label);
    // The entries of a jar have checksums of their own, which are checked for the few that are read.
    if (content.length !== size || (!isJar && crc32(content) !== this.#directory.getInt32(record + 16, true)))
      throw unreadable(label, "it is damaged: its size or checksum is not the one that the archive lists");
    return inMemory(content);
  }

  #read(start: number, length: number, label: string): Uint8Array {
    if (start < 0 || start + length > this.#source.size) throw unreadable(label, "the archive is cut short or damaged");
    return this.#source.read(start, length);
  }

  #damagedDirectory(): Error {
    return unreadable(this.#label, "its directory of entries is damaged");
  }

  /** Where the directory ends, its size, and where the archive says that it starts. */
  #findDirectory(): { end: number; size: number; offset: number } {
    const length = Math.min(this.#source.size, Size.End64 + Size.End64Locator + Size.End + Size.LongestComment);
    const base = this.#source.size - length;
    const tail = viewOf(this.#source.read(base, length));
    const isAt = (at: number, magic: Magic): boolean => at >= 0 && tail.getUint32(at, true) === magic;
    for (let at = length - Size.End; at >= 0; at--) {
      if (!isAt(at, Magic.End) || at + Size.End + tail.getUint16(at + 20, true) > length) continue;
      const wide = at - Size.End64Locator - Size.End64;
      if (isAt(wide, Magic.End64) && isAt(wide + Size.End64, Magic.End64Locator))
        return { end: base + wide, size: longAt(tail, wide + 40), offset: longAt(tail, wide + 48) };
      return { end: base + at, size: tail.getUint32(at + 12, true), offset: tail.getUint32(at + 16, true) };
    }
    throw unreadable(this.#label, "it is not a jar, or its end is missing");
  }

  /** An entry's size, its compressed size and the offset of its header. */
  #extent(record: number): number[] {
    const directory = this.#directory;
    const values = [24, 20, 42].map((at) => directory.getUint32(record + at, true));
    if (!values.includes(IN_ZIP64)) return values;
    let at = record + Size.DirectoryEntry + directory.getUint16(record + 28, true);
    const end = at + directory.getUint16(record + 30, true);
    // The extra fields each have an id and a length. Zip64's id is 1.
    while (at + 4 <= end && directory.getUint16(at, true) !== 1) at += 4 + directory.getUint16(at + 2, true);
    at += 4;
    return values.map((value) => {
      if (value !== IN_ZIP64) return value;
      at += 8;
      if (at > end) throw this.#damagedDirectory();
      return longAt(directory, at - 8);
    });
  }
}

function longAt(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = CRC_TABLE[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}
