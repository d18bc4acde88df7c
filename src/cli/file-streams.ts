// The streams of one file, each as it is best read: a plain or gzipped stream as it comes, and anything else by blob.

import type { DocumentBlob, Piece } from "../input/documents/blob.js";
import type { StreamFinder } from "../input/documents/stream-finder.js";
import { isHeaderAt, isRawReply } from "../input/extent.js";
import { compressionOf, Inflater, startOfContent } from "../input/forms/compression.js";
import type { InputForm } from "../input/unwrap.js";
import { NO_BYTES } from "../io/arguments.js";
import { DataInputStream } from "../io/data/data-input-stream.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { buffered, type InputFile, restOf } from "./input-file.js";
import type { InputFlags } from "./options.js";

/** A stream up to this size is read whole. Knowing its end tells a false length from a large one. */
const WHOLE = 1 << 24;

/** A stream to be read, and what is known of it. The error and the notes of gzip data are known once it has been read. */
export interface Source extends Pick<DocumentBlob, "steps" | "isAlone" | "error" | "notes"> {
  stream: DataInputStream;
  line?: number;
}

export function sourceOf({ bytes, steps, isAlone, error, notes, line }: DocumentBlob): Source {
  return { stream: new DataInputStream(bytes), steps, isAlone, error, notes, line: isAlone ? undefined : line };
}

export function loneSource(stream: DataInputStream, steps: InputForm[] = []): Source {
  return { stream, steps, isAlone: true, notes: [] };
}

function* chunksOf(raw: DataInputStream): Generator<Uint8Array> {
  while (raw.has(1)) {
    const chunk = buffered(raw);
    raw.pos = raw.end;
    yield chunk;
  }
}

/** The pieces of a file. `onWait` is called before each wait for more of it. */
export function* piecesOf({ raw }: InputFile, finder: StreamFinder, onWait?: () => void): Generator<Piece> {
  for (const chunk of chunksOf(raw)) {
    yield* finder.push(chunk);
    onWait?.();
  }
  yield* finder.push(NO_BYTES, true);
}

function gunzipped(raw: DataInputStream): Source {
  const inflater = new Inflater("gzip");
  const pieces = inflate();
  function* inflate(): Generator<Uint8Array, undefined> {
    for (const chunk of chunksOf(raw)) yield* inflater.push(chunk);
    source.error = inflater.failure;
    source.notes = inflater.notes;
  }
  const stream = new DataInputStream({
    read(buffer) {
      const piece = pieces.next().value ?? NO_BYTES;
      buffer.set(piece);
      return piece.length;
    },
  });
  const source = loneSource(stream, ["gzip"]);
  if (!stream.has(WHOLE + 1)) source.stream = new DataInputStream(buffered(stream));
  return source;
}

/** The file as one stream that need not be held whole, if it is one. */
export function streamedSource(
  { raw, size }: InputFile,
  { from, limit }: InputFlags,
  options: StreamOptions,
): Source | undefined {
  const head = raw.has(4) ? buffered(raw) : NO_BYTES;
  const isStream = (start: Uint8Array): boolean => isHeaderAt(start, 0) && !isRawReply(start, options);
  if (from ? from.length === 0 : isStream(head))
    return loneSource((size ?? Infinity) > WHOLE ? raw : new DataInputStream(restOf(raw, limit, size)));
  // A limit that the user gave is on all of the content, which only holding it can check before anything is printed.
  const mayStream = !from && limit?.decompressed === undefined && compressionOf(head) === "gzip";
  return mayStream && isStream(startOfContent(head, "gzip")) ? gunzipped(raw) : undefined;
}
