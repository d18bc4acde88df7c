import { EOFException, IOException, type JavaserError } from "../io/errors.js";
import { concatBytes } from "../io/text-codes.js";
import { isPadding } from "../protocol/codes.js";
import { limitExceeded, type ResolvedLimits } from "../protocol/limits.js";

export type Compression = "gzip" | "zlib" | "deflate";

const PLATFORM_NAMES = { gzip: "gzip", zlib: "deflate", deflate: "deflate-raw" } as const;

/** Input is fed in slices, so that a bomb is noticed before it has all gone off. */
const SLICE = 1 << 14;

/** The longest run of padding bytes that can be the true end of compressed data: gzip's checksum and length. */
const TRAILER = 8;

interface Outcome {
  chunks: Uint8Array[];
  /** Set if the platform refused the data. `atEnd` says that it wanted more. */
  failure?: { cause: unknown; atEnd: boolean };
}

async function inflate(bytes: Uint8Array, format: Compression, limits: ResolvedLimits): Promise<Outcome> {
  const { readable, writable } = new DecompressionStream(PLATFORM_NAMES[format]);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const chunks: Uint8Array[] = [];
  const feed = async (): Promise<void> => {
    for (let at = 0; at < bytes.length; at += SLICE) await writer.write(bytes.slice(at, at + SLICE));
    await writer.close();
  };
  // A failure reaches the reader too.
  feed().catch(() => {});
  let size = 0;
  try {
    for (let next = await reader.read(); !next.done && size <= limits.decompressed; next = await reader.read()) {
      size += next.value.length;
      chunks.push(next.value);
    }
  } catch (cause) {
    const { message, cause: inner } = cause as Error;
    const atEnd = /unexpected end|truncated|incomplete/i.test(`${message} ${inner}`);
    return { chunks, failure: { cause, atEnd } };
  }
  if (size <= limits.decompressed) return { chunks };
  await reader.cancel().catch(() => {});
  throw limitExceeded("decompressed", limits);
}

/** The error for compressed data that is cut short or damaged. */
function compressionError(format: Compression, endsEarly: boolean, cause: unknown): JavaserError {
  if (!endsEarly) return new IOException(`the ${format} data is damaged`, { cause });
  const advice =
    "The writer was probably not closed. Closing a GZIPOutputStream or DeflaterOutputStream writes its last bytes.";
  return new EOFException(`the ${format} data ends early`, { cause, advice });
}

/** Decompresses with the platform. An error has what came out before it as `partial`. */
export async function decompress(bytes: Uint8Array, format: Compression, limits: ResolvedLimits): Promise<Uint8Array> {
  const { chunks, failure } = await inflate(bytes, format, limits);
  if (!failure) return concatBytes(chunks);
  // Platforms differ on bytes after the end, so padding is taken off, a byte less each time.
  let end = bytes.length;
  while (end > 0 && isPadding(bytes[end - 1])) end--;
  for (let length = end; length < Math.min(bytes.length, end + TRAILER + 1); length++) {
    const retry = await inflate(bytes.subarray(0, length), format, limits);
    if (!retry.failure) return concatBytes(retry.chunks);
  }
  throw compressionError(format, failure.atEnd, failure.cause).keep(concatBytes(chunks));
}
