import {
  deflate,
  deflateRaw,
  gzip,
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
} from "pako";
import { NO_BYTES } from "../../io/arguments.js";
import { EOFException, IOException, type JavaserError } from "../../io/errors.js";
import { concatBytes } from "../../io/text-codes.js";
import { isPadding } from "../../protocol/codes.js";
import { DEFAULT_LIMITS, limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import type { ByteEncoding } from "./encoding.js";

export type Compression = "gzip" | "zlib" | "deflate";

/** How zlib's interface names each format. */
const WINDOW_BITS = { gzip: 31, zlib: 15, deflate: -15 };

const LARGEST_PIECE = 1 << 16;

/** Content that is not held may be larger than the `decompressed` limit, unless it has grown by this factor. */
const BOMB_RATIO = 500;

/** Up to this much is kept as it comes. More is only counted, so that a bomb takes no memory, and then read again. */
const KEPT = 1 << 26;

/** The format whose signature the bytes start with. Raw deflate has none. */
export function compressionOf([first, second]: Uint8Array): "gzip" | "zlib" | undefined {
  if (first === 0x1f && second === 0x8b) return "gzip";
  return (first & 0x8f) === 8 && !(second & 0x20) && (first * 256 + second) % 31 === 0 ? "zlib" : undefined;
}

/**
 * Decompresses data as it comes. The platform's `DecompressionStream` would not do: it cannot feed the synchronous
 * reader, and it does not say where the compressed data ends.
 */
export class Inflater {
  /** The length of the compressed data so far, without what follows it. */
  used = 0;
  private readonly format: Compression;
  private readonly zlib = new ZStream();
  private state: "inside" | "between" | "after" | "damaged" = "inside";
  private received = 0;
  private size = 0;
  private readonly limits: ResolvedLimits;
  /** A last byte that may be the start of another gzip member. */
  private carried = NO_BYTES;

  constructor(format: Compression, limits = DEFAULT_LIMITS) {
    this.limits = limits;
    this.format = format;
    zlibInflateInit2(this.zlib, WINDOW_BITS[format]);
  }

  /** The content, in pieces that the caller may keep. */
  *push(chunk: Uint8Array): Generator<Uint8Array> {
    const { zlib } = this;
    this.received += chunk.length;
    zlib.input = this.carried.length > 0 ? concatBytes([this.carried, chunk]) : chunk;
    zlib.next_in = 0;
    zlib.avail_in = zlib.input.length;
    // The first piece is small, since a caller may want only the start.
    for (let size = 1024; this.state === "inside" || this.findMember(); size = Math.min(size * 8, LARGEST_PIECE)) {
      zlib.output = new Uint8Array(size);
      zlib.next_out = 0;
      zlib.avail_out = size;
      const status = zlibInflate(zlib, Z_NO_FLUSH);
      this.used = this.received - zlib.avail_in;
      if (status === Z_STREAM_END) this.state = "between";
      else if (status !== Z_OK && status !== Z_BUF_ERROR) this.state = "damaged";
      this.size += zlib.next_out;
      if (this.size > this.limits.decompressed && this.size > this.used * BOMB_RATIO)
        throw limitExceeded("decompressed", this.limits);
      if (zlib.next_out > 0) yield zlib.output.subarray(0, zlib.next_out);
      if (this.state === "inside" && zlib.avail_out > 0) return;
    }
  }

  /** Passes over padding, and starts on the next gzip member if there is one. */
  private findMember(): boolean {
    const { zlib } = this;
    if (this.state !== "between") return false;
    for (; zlib.avail_in > 0 && isPadding(zlib.input[zlib.next_in]); zlib.avail_in--) zlib.next_in++;
    const rest = zlib.input.subarray(zlib.next_in);
    this.carried = rest.length === 1 ? rest.slice() : NO_BYTES;
    if (rest.length < 2) return false;
    const isMember = this.format === "gzip" && compressionOf(rest) === "gzip";
    this.state = isMember ? "inside" : "after";
    if (isMember) zlibInflateReset(zlib);
    return isMember;
  }

  /** Once all input has been pushed: the error if the data is cut short or damaged. */
  get failure(): JavaserError | undefined {
    if (this.state === "damaged")
      return new IOException(`the ${this.format} data is damaged`, { cause: this.zlib.msg });
    if (this.state !== "inside") return undefined;
    const advice =
      "The writer was probably not closed. Closing a GZIPOutputStream or DeflaterOutputStream writes its last bytes.";
    return new EOFException(`the ${this.format} data ends early`, { advice });
  }

  /** Once all input has been pushed: a note if more than padding follows the data. Java ignores such bytes too. */
  get notes(): string[] {
    if (this.state !== "after" && this.carried.length === 0) return [];
    const rest = this.received - this.used;
    return [
      `The ${this.format} data ends at offset ${this.used}. Passed over the ${rest === 1 ? "byte" : `${rest} bytes`} after it.`,
    ];
  }
}

/** The first bytes of the content, or none if the data is damaged before them. */
export function startOfContent(bytes: Uint8Array, format: Compression): Uint8Array {
  const [first = NO_BYTES] = new Inflater(format).push(bytes);
  return first;
}

/** All of the content. An error has what came out before it as `partial`. */
export function decompress(
  compressed: Uint8Array,
  format: Compression,
  limits: ResolvedLimits,
): { bytes: Uint8Array; used: number; notes: string[] } {
  const inflater = new Inflater(format, limits);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const piece of inflater.push(compressed)) {
    size += piece.length;
    if (size > limits.decompressed) throw limitExceeded("decompressed", limits);
    if (size <= KEPT) pieces.push(piece);
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const piece of size <= KEPT ? pieces : new Inflater(format, limits).push(compressed)) {
    bytes.set(piece, at);
    at += piece.length;
  }
  const { failure, used, notes } = inflater;
  if (failure) throw failure.keep(bytes);
  return { bytes, used, notes };
}

export function compression(format: Compression): ByteEncoding {
  return {
    *decode(bytes, limits) {
      const fits = format === "deflate" ? (bytes[0] & 6) !== 6 : compressionOf(bytes) === format;
      if (!fits) return;
      const content = decompress(bytes, format, limits);
      yield { ...content, lost: content.notes.length > 0 ? `the bytes after the ${format} data` : undefined };
    },
    encode: (bytes) => (format === "gzip" ? gzip(bytes) : format === "zlib" ? deflate(bytes) : deflateRaw(bytes)),
  };
}
