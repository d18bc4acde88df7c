// A document again, with other streams or with JSON in the places of its streams.

import { IllegalArgumentException, JavaserError } from "../io/errors.js";
import { ColumnSpellings } from "./column-spellings.js";
import { isSameStream } from "./extent.js";
import { escapeInStrings, NOT_ASCII } from "./formats/quoting.js";
import { type Passage, type Piece, type Replacement, type StoredStream, withKey } from "./stored-stream.js";
import { toUtf8 } from "./text.js";

/** Takes the pieces of a document in order. */
export interface DocumentCopy<Content> {
  /** `contents` has what takes the place of the piece's streams. A stream that it lacks stays. */
  push(piece: Piece, contents: Map<StoredStream, Content>): void;
  end(): void;
}

/** Carries the stream that could not be written, so that the error can say which it is. */
export class CopyFault extends Error {
  readonly stream: StoredStream;

  constructor(stream: StoredStream, cause: unknown) {
    super("a stream could not be written", { cause });
    this.stream = stream;
  }
}

/** For a `CopyFault` its cause, with the line and the key in the message. Any other error stays as it is. */
export function withPlace(error: unknown): unknown {
  if (!(error instanceof CopyFault && error.cause instanceof JavaserError)) return error;
  const { isAlone, line, key } = error.stream;
  if (!isAlone) error.cause.message = `${withKey(`line ${line}`, key)}: ${error.cause.message}`;
  return error.cause;
}

function rewritten(passage: Passage, replace: (stream: StoredStream) => Replacement | undefined): string {
  let [current] = passage.streams;
  try {
    return passage.rewrite((stream) => {
      current = stream;
      return replace(stream);
    });
  } catch (cause) {
    throw cause instanceof IllegalArgumentException ? new CopyFault(current, cause) : cause;
  }
}

/** So much text may wait for a later row that shows how its column is spelled. */
const MOST_HELD = 1 << 22;

export interface CopyOptions {
  /** Has all Base64 written in this alphabet. */
  isUrlSafe?: boolean;
  /** Gets a sentence if the alphabet had to be guessed. */
  onGuess?(text: string): void;
}

export class CopyWithStreams implements DocumentCopy<Uint8Array> {
  private readonly spellings: ColumnSpellings;
  private readonly onGuess: CopyOptions["onGuess"];
  private readonly write: (text: string) => void;
  private readonly isUrlSafe: boolean | undefined;
  private readonly held: { piece: Piece; changed: Map<StoredStream, Uint8Array> }[] = [];
  private heldSize = 0;

  constructor(write: (text: string) => void, { isUrlSafe, onGuess }: CopyOptions) {
    this.onGuess = onGuess;
    this.write = write;
    this.isUrlSafe = isUrlSafe;
    this.spellings = new ColumnSpellings(isUrlSafe);
  }

  push(piece: Piece, contents: Map<StoredStream, Uint8Array>): void {
    const changed = new Map<StoredStream, Uint8Array>();
    for (const stream of typeof piece === "string" ? [] : piece.streams) {
      try {
        this.spellings.learn(stream);
      } catch (cause) {
        throw new CopyFault(stream, cause);
      }
      const bytes = contents.get(stream);
      const isRespelled =
        stream.layers.some(({ spelling }) => spelling.isUrlSafe === !this.isUrlSafe) && this.isUrlSafe !== undefined;
      if (bytes && (isRespelled || textOf(piece) === "" || !isSameStream(bytes, stream.bytes)))
        changed.set(stream, bytes);
    }
    this.held.push({ piece, changed });
    this.heldSize += textOf(piece).length;
    this.release(MOST_HELD);
  }

  end(): void {
    this.release(-1);
    if (this.spellings.hasGuessedAlphabet)
      this.onGuess?.(
        "The input does not show which Base64 alphabet it has, so that was a guess. Give --to base64url for the one of URLs, or --to base64 with --format for the other.",
      );
  }

  /** Writes the pieces whose spelling is known, and then more until no more than `most` is held. */
  private release(most: number): void {
    let count = 0;
    for (const { piece, changed } of this.held) {
      if (this.heldSize <= most && ![...changed.keys()].every((stream) => this.spellings.isKnownFor(stream))) break;
      const replace = (stream: StoredStream): Replacement | undefined => {
        const bytes = changed.get(stream);
        return bytes && { text: this.spell(stream, bytes) };
      };
      this.write(typeof piece === "string" || changed.size === 0 ? textOf(piece) : rewritten(piece, replace));
      this.heldSize -= textOf(piece).length;
      count++;
    }
    this.held.splice(0, count);
  }

  private spell(stream: StoredStream, bytes: Uint8Array): string {
    const text = this.spellings.spell(stream, bytes);
    if (stream.fixedLength === undefined || text.length === stream.fixedLength) return text;
    throw new IllegalArgumentException(
      `cannot replace a raw stream of ${stream.fixedLength} bytes with one of ${text.length}`,
      {
        advice: `Its length may be stored elsewhere. Export the blobs as hex or Base64, or write one by itself with --offset ${stream.offset} --to raw.`,
      },
    );
  }
}

export class CopyWithJson implements DocumentCopy<string> {
  private readonly write: (text: string) => void;
  /** Whether the text has had bytes that UTF-8 cannot have, so that JSON must keep to ASCII. */
  private isLegacy = false;
  private lacksLineEnd = false;

  constructor(write: (text: string) => void) {
    this.write = write;
  }

  push(piece: Piece, contents: Map<StoredStream, string>): void {
    if (typeof piece === "string") {
      this.isLegacy ||= /[\x80-\xff]/.test(piece) && /[\0-\x7f][\x80-\xff][\0-\x7f]/.test(piece);
      this.lacksLineEnd &&= piece === "";
      this.write(piece);
      return;
    }
    const replace = (stream: StoredStream): Replacement | undefined => {
      const json = contents.get(stream);
      if (json === undefined) return undefined;
      return { text: this.isLegacy ? escapeInStrings(toUtf8(json), NOT_ASCII) : toUtf8(json), isJson: true };
    };
    this.lacksLineEnd = contents.size > 0 && piece.streams[0].isAlone;
    this.write(contents.size === 0 ? piece.text : rewritten(piece, replace));
  }

  end(): void {
    if (this.lacksLineEnd) this.write("\n");
  }
}

function textOf(piece: Piece): string {
  return typeof piece === "string" ? piece : piece.text;
}
