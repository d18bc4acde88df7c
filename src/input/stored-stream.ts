import { NO_BYTES } from "../io/arguments.js";
import type { DataInputStream } from "../io/data/data-input-stream.js";
import type { JavaserError } from "../io/errors.js";
import { printable } from "../protocol/path.js";
import type { InputForm, Layer } from "./encodings/encoding.js";

const LONGEST_LABEL = 100;

/** A stream and its place in the input. */
export interface StoredStream {
  /** If `error` is set, as much as could be decoded. */
  bytes: Uint8Array;
  /** The forms that were undone, outermost first. They include the gzip and the escapes of the document. */
  steps: InputForm[];
  /** The encodings of the stream itself, outermost first. */
  layers: Layer[];
  /** Whose it is, such as the id of its row. Undefined where the format does not say. */
  key?: string;
  /** Where it starts in a document. The first line is 1. */
  line: number;
  offset: number;
  /** Streams of one column are spelled alike. */
  column: string;
  /** Whether the input is this one value, and no document. */
  isAlone: boolean;
  /** Whether it stands in a command that a client echoed, and not in a result. */
  isInPrompt?: boolean;
  /** The length that its raw bytes must keep, since that may be stored in a place that we do not know. */
  fixedLength?: number;
  /** Set if it is damaged or cut. */
  error?: JavaserError;
  /** What was passed over, as sentences. */
  notes: string[];
  /** In place of `bytes`, for a stream that is read as it comes or whose offsets are those of a larger file. */
  data?: DataInputStream;
  /** The command sets these: the path of its file, where it is among other streams, and that with its key. */
  file?: string;
  place?: string;
  label?: string;
}

/** What takes a stream's place: another stream in the same encodings, or JSON. */
export interface Replacement {
  text: string;
  isJson?: boolean;
}

/** Undefined leaves a stream as it is. */
export type Replacer = (stream: StoredStream) => Replacement | undefined;

/** A part of a document that has streams in it, such as a cell. Its texts have one character for each byte. */
export interface Passage {
  /** Empty if the text has not been kept, so that only `rewrite` can give it. */
  text: string;
  streams: StoredStream[];
  /** What `text` becomes with other content, quoted as its place needs. It throws if that cannot be known. */
  rewrite(replacer: Replacer): string;
}

/** A document is its pieces in order: passages, and the text between them. */
export type Piece = string | Passage;

/** A stream that is all of the input. */
export function loneStream(known: Partial<StoredStream>): StoredStream {
  return { bytes: NO_BYTES, steps: [], layers: [], line: 1, offset: 0, column: "", isAlone: true, notes: [], ...known };
}

/** For a stream that has no text to be replaced. */
export function passageFor(stream: StoredStream): Passage {
  return { text: "", streams: [stream], rewrite: () => "" };
}

export function streamsOf(pieces: Piece[]): StoredStream[] {
  return pieces.flatMap((piece) => (typeof piece === "string" ? [] : piece.streams));
}

/** For people, such as `a.csv, line 3, key 7`. */
export function withKey(place: string, key: string | undefined): string {
  if (key === undefined) return place;
  return `${place}, key ${printable(key.length > LONGEST_LABEL ? `${key.slice(0, LONGEST_LABEL)}…` : key)}`;
}

/** A stream's key, or its line where the format has none. */
export function keyOf({ key, line }: StoredStream): string {
  return key ?? `line ${line}`;
}

/** The same for the command, where the file's name stands for a stream that is all of it, and among several files before a key. */
export function ownerOf(stream: StoredStream): string {
  const { isAlone, line, place, file = "-" } = stream;
  if (isAlone || !place) return file;
  return place === `line ${line}` ? keyOf(stream) : `${file}:${keyOf(stream)}`;
}
