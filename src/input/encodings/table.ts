import { IllegalArgumentException } from "../../io/errors.js";
import { concatBytes, fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { joinText } from "../long-text.js";
import { base64 } from "./base64.js";
import { byteList } from "./byte-list.js";
import { compression } from "./compression.js";
import type { ByteEncoding, InputForm, Layer, TextEncoding } from "./encoding.js";
import { escaped } from "./escaped.js";
import { hex } from "./hex.js";
import { latin1AsUtf8 } from "./latin1-as-utf8.js";
import { lengthPrefix } from "./length-prefix.js";
import { letters } from "./letters.js";
import { listing } from "./listing.js";
import { percent } from "./percent.js";

/** In the order in which `unwrap` tries them. Raw deflate has no signature, so it comes last. */
export const ENCODINGS: Record<InputForm, { text: TextEncoding } | { bytes: ByteEncoding }> = {
  gzip: { bytes: compression("gzip") },
  zlib: { bytes: compression("zlib") },
  "latin1-as-utf8": { bytes: latin1AsUtf8 },
  "length-prefix": { bytes: lengthPrefix },
  listing: { text: listing },
  hex: { text: hex },
  base64: { text: base64 },
  letters: { text: letters },
  "byte-list": { text: byteList },
  escaped: { text: escaped },
  percent: { text: percent },
  deflate: { bytes: compression("deflate") },
};

export const INPUT_FORMS = Object.keys(ENCODINGS) as InputForm[];

/** What stands around some encodings when they are a whole value, and not a part of a document. */
const ALONE: Partial<Record<InputForm, [string, string]>> = {
  listing: ["", "\n"],
  escaped: ['"', '"'],
  "byte-list": ["[", "]"],
};

export function asWholeValue(text: string, form: InputForm | undefined): string {
  const [opening, closing] = (form && ALONE[form]) ?? ["", ""];
  return joinText(opening, text, closing);
}

export function isTextForm(form: InputForm | undefined): boolean {
  return form !== undefined && "text" in ENCODINGS[form];
}

function encodeIn({ form, spelling, prefix, lost }: Layer, content: Uint8Array): Uint8Array | string {
  if (lost)
    throw new IllegalArgumentException(`cannot write the stream back without losing ${lost}`, {
      advice:
        "They may be a signature, or belong to the old stream in another way. Write the stream by itself, with --to.",
    });
  const bytes = prefix ? concatBytes([prefix(content.length), content]) : content;
  const encoding = ENCODINGS[form];
  return "text" in encoding ? encoding.text.encode(bytes, spelling) : encoding.bytes.encode(bytes, spelling);
}

/** The reverse of `unwrap`: puts a stream in these layers, which are given outermost first. */
export function wrap(stream: Uint8Array, layers: readonly Layer[]): Uint8Array {
  return layers.reduceRight((bytes, layer) => {
    const encoded = encodeIn(layer, bytes);
    return typeof encoded === "string" ? fromLatin1(asWholeValue(encoded, layer.form)) : encoded;
  }, stream);
}

/** As `wrap`, for a place in a document, which has its own quotes or brackets. `onText` sees each layer that is text. */
export function encodeText(
  stream: Uint8Array,
  layers: readonly Layer[],
  onText?: (text: string, index: number) => void,
): string {
  const encoded = layers.reduceRight<Uint8Array | string>((content, layer, index) => {
    const result = encodeIn(layer, typeof content === "string" ? fromLatin1(content) : content);
    if (typeof result === "string") onText?.(result, index);
    return result;
  }, stream);
  return typeof encoded === "string" ? encoded : toLatin1(encoded);
}
