import { type Bytes, type NewBytes, toBytes, unexpected } from "../io/arguments.js";
import type { AsyncByteSource } from "../io/data/chunk-feed.js";
import { CopyFault, CopyWithStreams, withPlace } from "./document-copy.js";
import { DocumentWriter } from "./document-writer.js";
import { isHeaderAt } from "./extent.js";
import { type FindStreamsOptions, type FoundStream, finderFor, foundStream, piecesOf } from "./find-streams.js";
import type { StoredStream } from "./stored-stream.js";
import { unshared } from "./unwrap.js";

/** Options of `replaceStreams`. */
export interface ReplaceStreamsOptions extends FindStreamsOptions {
  /** The alphabet of all Base64 in the document. By default each column keeps its own. */
  alphabet?: "base64" | "base64url";
}

/**
 * The bytes of a document in chunks, with each stream replaced by what `replace` returns, in the encodings and the
 * quoting that it had. `undefined` leaves a stream as it is. A damaged blob comes with `error`, and cannot be replaced.
 * The chunks before a failure are only a part of the document, so write them to a new file.
 */
export async function* replaceStreams(
  input: string | Bytes | AsyncByteSource,
  replace: (found: FoundStream) => Bytes | undefined | Promise<Bytes | undefined>,
  options: ReplaceStreamsOptions = {},
): AsyncGenerator<NewBytes, void, undefined> {
  const { alphabet } = options;
  if (typeof replace !== "function") throw unexpected("a function that gives the new stream", replace);
  if (![undefined, "base64", "base64url"].includes(alphabet)) throw unexpected("base64 or base64url", alphabet);
  const finder = finderFor(input, options, true);
  const chunks: NewBytes[] = [];
  const writer = new DocumentWriter(finder, (chunk) => chunks.push(unshared(chunk)));
  const copy = new CopyWithStreams(writer.write, { isUrlSafe: alphabet && alphabet === "base64url" });
  const contentOf = async (stream: StoredStream): Promise<Uint8Array> => {
    const found = foundStream(stream, options);
    // The function may change what it gets, and the old bytes are needed to tell whether it has.
    const result = await replace({ ...found, bytes: found.bytes.slice() });
    if (found.error && (result !== undefined || stream.isAlone)) throw new CopyFault(stream, found.error);
    if (result === undefined) return stream.bytes;
    const bytes = new Uint8Array(toBytes(result));
    if (!isHeaderAt(bytes, 0))
      throw new CopyFault(stream, unexpected("a stream, which starts with AC ED 00 05", result));
    return bytes;
  };
  try {
    for await (const pieces of piecesOf(input, finder)) {
      for (const piece of pieces) {
        const contents = new Map<StoredStream, Uint8Array>();
        for (const stream of typeof piece === "string" ? [] : piece.streams) {
          const bytes = await contentOf(stream);
          if (!stream.error) contents.set(stream, bytes);
        }
        copy.push(piece, contents);
        if (chunks.length > 0) yield* chunks.splice(0);
      }
    }
    copy.end();
  } catch (error) {
    throw withPlace(error);
  }
  writer.end();
  yield* chunks;
}
