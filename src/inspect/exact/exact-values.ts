// Takes the small values out of exact JSON. Each function throws, with the place, for one that is not as it must be.

import type { DataOutput } from "../../io/data/data-output.js";
import { JavaserError } from "../../io/errors.js";
import { decodeModifiedUtf8 } from "../../io/modified-utf8.js";
import { fromHex, toLatin1 } from "../../io/text-codes.js";
import { doubleOf } from "../../json/convert.js";
import { type Json, JsonNumber } from "../../json/reader/json-source.js";
import { expected, objectOf, required, textOf } from "../../json/reader/json-values.js";
import { RawPrimitive, type Slot } from "../../protocol/graph/graph.js";
import type { Primitive } from "../../protocol/signatures.js";
import { type PrimitiveType, primitiveOf, writePrimitive } from "../../protocol/signatures.js";
import { toPrimitive } from "../../values/model/primitives.js";

/** Hex is decoded in pieces, since that of a large `byte[]` is longer than the longest string. */
const HEX_PIECE = 1 << 20;

const LONG = primitiveOf("J") as PrimitiveType;

export function hexOf(json: Json): Uint8Array {
  const text = json.ascii ?? new TextEncoder().encode(textOf(json));
  const digits = text.includes(0x20) ? text.filter((byte) => byte !== 0x20) : text;
  const bytes = new Uint8Array(digits.length >> 1);
  for (let at = 0; at < digits.length; at += HEX_PIECE) {
    const piece = toLatin1(digits.subarray(at, at + HEX_PIECE));
    if (piece.length % 2 === 1 || /[^\da-f]/i.test(piece)) throw expected("hex digits, two for each byte", json);
    bytes.set(fromHex(piece), at / 2);
  }
  return bytes;
}

/** Odd bytes for a text, which must still spell it. */
export function spellingOf(json: Json, text: string | undefined): Uint8Array {
  const bytes = hexOf(json);
  try {
    if (decodeModifiedUtf8(bytes) === text) return bytes;
  } catch {
    // Bytes that are no text do not spell it either.
  }
  throw json.error("found bytes that do not spell their text", "After changing the text, remove the bytes.");
}

function rawBytesOf(type: PrimitiveType, json: Json): Uint8Array {
  const bytes = hexOf(required(json, "raw"));
  if (bytes.length !== type.width) throw json.error(`expected ${type.width} raw bytes for a ${type.name}`);
  return bytes;
}

/** Writes a primitive as the stream has it. */
export function writeExactPrimitive(type: PrimitiveType, json: Json, out: DataOutput): void {
  if (objectOf(json)) out.write(rawBytesOf(type, json));
  else writePrimitive(type, out, primitiveIn(type, json));
}

export function slotOf(type: PrimitiveType, json: Json): Slot {
  return objectOf(json) ? new RawPrimitive(rawBytesOf(type, json)) : primitiveIn(type, json);
}

export function longOf(json: Json): bigint {
  return BigInt(primitiveIn(LONG, json));
}

function primitiveIn(type: PrimitiveType, json: Json): Primitive {
  const { value } = json;
  try {
    if (!(value instanceof JsonNumber)) return toPrimitive(type, value, true);
    return toPrimitive(type, type === LONG ? value.text : doubleOf(json, value.text), true);
  } catch (error) {
    throw error instanceof JavaserError ? expected(`a value of type ${type.name}`, json) : error;
  }
}
