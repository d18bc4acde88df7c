import { type Bytes, type NewBytes, NO_BYTES, tagOf, toBytes, unexpected } from "../io/arguments.js";
import { type AsyncByteSource, ChunkFeed } from "../io/data/chunk-feed.js";
import type { JavaserError } from "../io/errors.js";
import type { Limits } from "../protocol/limits.js";
import type { StreamOptions } from "../protocol/read/options.js";
import type { InputForm } from "./encodings/encoding.js";
import { measure } from "./extent.js";
import { type DocumentFormat, FORMAT_NAMES } from "./formats/names.js";
import { keyOf, type Piece, type StoredStream } from "./stored-stream.js";
import { StreamFinder } from "./stream-finder.js";
import { unshared } from "./unwrap.js";

/** Options of `findStreams`. */
export interface FindStreamsOptions {
  /** As for `deserialize`. They apply to each stream by itself. */
  limits?: Limits;
  /** The format of the document. By default its start decides. */
  format?: DocumentFormat;
}

/** What `findStreams` gives for each stream. */
export interface FoundStream {
  /** The stream, for `deserialize`. If `error` is set, as much of it as could be decoded, which may be nothing. */
  bytes: NewBytes;
  /** The forms that were undone, outermost first. */
  steps: InputForm[];
  /** Whose it is: the id of its row, its key in Redis, the name of its property. Where there is none, `line 3`. */
  key: string;
  /** The line on which it starts. The first is 1. */
  line: number;
  /** Where its text starts: an index if the input is a string, else in bytes, counted after gzip has been undone. */
  offset: number;
  /** Set if the blob is damaged or cut short. */
  error?: JavaserError;
}

/** `unwrap` does not read what it finds, so a lone value is checked here. */
export function faultOf({ error, isAlone, bytes }: StoredStream, options: StreamOptions): JavaserError | undefined {
  return error ?? (isAlone ? measure(bytes, options).fault : undefined);
}

export function foundStream(stream: StoredStream, options: FindStreamsOptions): FoundStream {
  const { steps, line, offset } = stream;
  const found = { bytes: unshared(stream.bytes), steps, key: keyOf(stream), line, offset };
  const error = faultOf(stream, options);
  return error ? { ...found, error } : found;
}

async function* chunksOf(source: AsyncByteSource): AsyncGenerator<Uint8Array> {
  const feed = new ChunkFeed(source, {});
  const { input } = feed;
  try {
    while (await feed.attempt(() => input.has(1))) yield input.readNBytes(input.available());
  } finally {
    await feed.close();
  }
}

/**
 * Finds every stream in a document, such as a CSV export, an SQL dump, JSON, XML, a log or a reply of redis-cli, in
 * order. A damaged blob comes with `error`, and the rest go on. Text without streams gives none. Binary input without
 * streams is an error that says what it is. A source is read as it comes, in little memory, and is closed at the end.
 */
export async function* findStreams(
  input: string | Bytes | AsyncByteSource,
  options: FindStreamsOptions = {},
): AsyncGenerator<FoundStream, void, undefined> {
  for await (const pieces of piecesOf(input, finderFor(input, options))) {
    for (const piece of pieces)
      if (typeof piece !== "string") for (const stream of piece.streams) yield foundStream(stream, options);
  }
}

export function finderFor(input: unknown, { limits, format }: FindStreamsOptions, isCopied = false): StreamFinder {
  if (format !== undefined && !FORMAT_NAMES.includes(format))
    throw unexpected(`${FORMAT_NAMES.join(", ")} as the format`, format);
  return new StreamFinder({ limits, format, isCopied, countsCharacters: typeof input === "string" });
}

/** The pieces of each chunk of the input. */
export async function* piecesOf(
  input: string | Bytes | AsyncByteSource,
  finder: StreamFinder,
): AsyncGenerator<Iterable<Piece>> {
  if (typeof input === "string") yield finder.push(new TextEncoder().encode(input), true);
  else if (isBytes(input)) yield finder.push(toBytes(input), true);
  else {
    for await (const chunk of chunksOf(input)) yield finder.push(chunk);
    yield finder.push(NO_BYTES, true);
  }
  if (finder.whyNone && !finder.isText) throw finder.whyNone;
}

function isBytes(input: unknown): input is Bytes {
  return ArrayBuffer.isView(input) || tagOf(input).endsWith("ArrayBuffer");
}
