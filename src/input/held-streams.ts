// The streams of an input that is all in memory, each of which can be replaced.

import { concatBytes } from "../io/text-codes.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { CopyFault, type CopyOptions, CopyWithStreams } from "./document-copy.js";
import { DocumentWriter, type Storage } from "./document-writer.js";
import { isSameStream } from "./extent.js";
import { faultOf } from "./find-streams.js";
import { type Piece, type StoredStream, streamsOf } from "./stored-stream.js";
import { type FinderOptions, StreamFinder } from "./stream-finder.js";

export interface HeldStream extends StoredStream {
  /** The whole input again, with `bytes` in this stream's place and in its form. */
  replace(bytes: Uint8Array, options?: CopyOptions): Uint8Array;
}

/** `pieces` are all those of `input`. */
export function heldStreams(
  input: Uint8Array,
  pieces: Piece[],
  storage: Storage,
  options: StreamOptions,
): HeldStream[] {
  const replace = (target: StoredStream, bytes: Uint8Array, options: CopyOptions = {}): Uint8Array => {
    if (isSameStream(bytes, target.bytes) && options.isUrlSafe === undefined) return input;
    const chunks: Uint8Array[] = [];
    const writer = new DocumentWriter(storage, (chunk) => chunks.push(chunk));
    const copy = new CopyWithStreams(writer.write, options);
    try {
      for (const piece of pieces) copy.push(piece, new Map([[target, bytes]]));
      copy.end();
    } catch (error) {
      throw error instanceof CopyFault ? error.cause : error;
    }
    writer.end();
    return concatBytes(chunks);
  };
  return streamsOf(pieces).map((stream) => ({
    ...stream,
    error: faultOf(stream, options),
    replace: (bytes, copyOptions) => replace(stream, bytes, copyOptions),
  }));
}

/** Every stream of an input, whether that is one wrapped stream or a document. If there is none, the error says why. */
export function streamsIn(input: Uint8Array, options: FinderOptions = {}): HeldStream[] {
  const finder = new StreamFinder(options);
  const pieces = [...finder.push(input, true)];
  if (finder.whyNone) throw finder.whyNone;
  return heldStreams(input, pieces, finder, options);
}
