// An encoding turns bytes into other bytes or into text, and back. It knows nothing of documents. Here and in the
// formats, text has one character for each byte of the input.

import type { ResolvedLimits } from "../../protocol/limits.js";

/** A way in which a stream can be wrapped. */
export type InputForm =
  | "gzip"
  | "zlib"
  | "deflate"
  | "base64"
  | "hex"
  | "letters"
  | "listing"
  | "escaped"
  | "percent"
  | "byte-list"
  | "latin1-as-utf8"
  | "length-prefix";

/** The choices that an encoding leaves to whoever writes it. Those that a text does not show are undefined. */
export interface Spelling {
  /** Whether Base64 has `-` and `_` in place of `+` and `/`. */
  isUrlSafe?: boolean;
  isPadded?: boolean;
  /** The number of digits on a line, which is 0 for text that is not wrapped. */
  lineLength?: number;
  lineBreak?: string;
  isUpperCase?: boolean;
  /** In a list of bytes: what stands before each, such as `(byte) 0x`, and what stands between two. */
  mark?: string;
  separator?: string;
  isSigned?: boolean;
  /** How escaped text writes a byte: `\xac`, `\254`, `\u00ac`, or as MySQL does, which leaves most bytes as they are. */
  escapes?: "hex" | "octal" | "unicode" | "mysql";
  /** Whether the bytes from 0x80 to 0x9F were taken for the characters of Windows-1252. */
  isWindows1252?: boolean;
  /** The number of bytes of a length prefix. */
  lengthSize?: number;
  isLittleEndian?: boolean;
}

/** What undoing one encoding gave. */
export interface Decoded {
  bytes: Uint8Array;
  spelling?: Spelling;
  /** What was passed over, as sentences. */
  notes?: string[];
  /** How much of the input it took, if the encoding marks its own end. */
  used?: number;
  /** What encoding `bytes` again would not bring back, such as "the bytes after the gzip data". */
  lost?: string;
}

/** One encoding around a stream, with all that it takes to write it again. */
export interface Layer extends Pick<Decoded, "lost"> {
  form: InputForm;
  spelling: Spelling;
  /** Gives the bytes that were encoded before the stream, for a stream of this length. */
  prefix?(length: number): Uint8Array;
}

export interface TextEncoding {
  /** Undefined if the text is not all of this encoding. */
  decode(text: string, limits: ResolvedLimits): Decoded | undefined;
  encode(bytes: Uint8Array, spelling: Spelling): string;
}

/** A text encoding that spells bytes with an alphabet of digits. */
export interface DigitEncoding extends TextEncoding {
  form: InputForm;
  /** Matches any number of digits. It is sticky. */
  digits: RegExp;
  /** How many digits make a whole number of bytes, and how many bytes that is. */
  group: [digits: number, bytes: number];
  /** Decodes digits and nothing else. `isCut` says that the last of them belongs to a byte that is not there. */
  decodeDigits(digits: string): { bytes: Uint8Array; isCut: boolean };
  spellingOf(text: string): Spelling;
}

export interface ByteEncoding {
  /** Each way in which the bytes could be this encoding, decoded. */
  decode(bytes: Uint8Array, limits: ResolvedLimits): Iterable<Decoded>;
  encode(bytes: Uint8Array, spelling: Spelling): Uint8Array;
}
