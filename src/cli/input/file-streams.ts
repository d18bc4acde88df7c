// The pieces of one file, each stream as it is best read: a plain or gzipped one as it comes, and anything else by blob.

import type { Storage } from "../../input/document-writer.js";
import { compressionOf, Inflater, startOfContent } from "../../input/encodings/compression.js";
import { isHeaderAt, isRawReply } from "../../input/extent.js";
import { loneStream, type Piece, passageFor, type StoredStream } from "../../input/stored-stream.js";
import { type FinderOptions, StreamFinder } from "../../input/stream-finder.js";
import { NO_BYTES } from "../../io/arguments.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import type { JavaserError } from "../../io/errors.js";
import type { InputFlags } from "../options.js";
import { embeddedPieces } from "./embedded-streams.js";
import { buffered, type InputFile, restOf } from "./input-file.js";

/** A stream up to this size is read whole. Knowing its end tells a false length from a large one. */
const WHOLE = 1 << 24;

/** What a command wants of a file. */
export interface Reading extends FinderOptions {
  /** Set if each stream must have its `bytes`, and a passage that can be rewritten. */
  isHeld?: boolean;
  /** Is called before each wait for more of the file. */
  onWait?(): void;
}

/** A file that is being read. All but `pieces` is known once those have ended. */
export interface OpenDocument extends Storage {
  pieces: Iterable<Piece>;
  readonly isText?: boolean;
  readonly whyNone?: JavaserError;
  readonly notes?: string[];
}

const AS_IT_IS: Storage = { charset: "utf-8", isCompressed: false };

/** The one way in which a command gets at streams. */
export function openDocument(
  file: InputFile,
  flags: InputFlags,
  reading: Reading,
  note: (text: string) => void,
): OpenDocument {
  if (flags.scan || flags.offset !== undefined)
    return { ...AS_IT_IS, pieces: embeddedPieces(restOf(file.raw, flags.limit, file.size), flags, reading, note) };
  const streamed = reading.isHeld ? undefined : streamedFile(file, flags, reading);
  if (streamed) return { ...AS_IT_IS, pieces: [passageFor(streamed)] };
  const finder = new StreamFinder({ ...reading, from: flags.from, format: flags.format });
  function* pieces(): Generator<Piece> {
    for (const chunk of chunksOf(file.raw)) {
      yield* finder.push(chunk);
      reading.onWait?.();
    }
    yield* finder.push(NO_BYTES, true);
  }
  return Object.assign(finder, { pieces: pieces() });
}

function* chunksOf(raw: DataInputStream): Generator<Uint8Array> {
  while (raw.has(1)) {
    const chunk = buffered(raw);
    raw.pos = raw.end;
    yield chunk;
  }
}

/** The error and the notes of the result are known once it has been read. */
function gunzipped(raw: DataInputStream): StoredStream {
  const inflater = new Inflater("gzip");
  const stream = loneStream({ steps: ["gzip"] });
  const pieces = inflate();
  function* inflate(): Generator<Uint8Array, undefined> {
    for (const chunk of chunksOf(raw)) yield* inflater.push(chunk);
    stream.error = inflater.failure;
    stream.notes = inflater.notes;
  }
  const data = new DataInputStream({
    read(buffer) {
      const piece = pieces.next().value ?? NO_BYTES;
      buffer.set(piece);
      return piece.length;
    },
  });
  stream.data = data.has(WHOLE + 1) ? data : new DataInputStream(buffered(data));
  return stream;
}

/** The file as one stream that need not be held whole, if it is one. */
function streamedFile(
  { raw, size }: InputFile,
  { from, limit, format }: InputFlags,
  options: Reading,
): StoredStream | undefined {
  if (format && format !== "text") return undefined;
  const head = raw.has(4) ? buffered(raw) : NO_BYTES;
  const isStream = (start: Uint8Array): boolean => isHeaderAt(start, 0) && !isRawReply(start, options);
  if (from ? from.length === 0 : isStream(head))
    return loneStream({ data: (size ?? Infinity) > WHOLE ? raw : new DataInputStream(restOf(raw, limit, size)) });
  // A limit that the user gave is on all of the content, which only holding it can check before anything is printed.
  const mayStream = !from && limit?.decompressed === undefined && compressionOf(head) === "gzip";
  return mayStream && isStream(startOfContent(head, "gzip")) ? gunzipped(raw) : undefined;
}
