// Takes the small values out of exact JSON. Each function throws, with the place, for one that is not as it must be.
import { DataOutput } from "../../io/data/data-output.js";
import { JavaserError } from "../../io/errors.js";
import { decodeModifiedUtf8 } from "../../io/modified-utf8.js";
import { fromHex, toLatin1 } from "../../io/text-codes.js";
import { type Json, JsonNumber } from "../../json/reader/json-source.js";
import { expected, objectOf, required, textOf } from "../../json/reader/json-values.js";
import { RawPrimitive, type Slot } from "../../protocol/graph/graph.js";
import { type PrimitiveType, readPrimitive, writePrimitive } from "../../protocol/signatures.js";

/** Hex is decoded in pieces, since that of a large `byte[]` is longer than the longest string. */
const HEX_PIECE = 1 << 20;

/** Nothing in it outlives a call. */
const scratch = new DataOutput();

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

/** Writes a primitive as the stream has it. */
export function writeExactPrimitive(type: PrimitiveType, json: Json, out: DataOutput): void {
  if (objectOf(json)) {
    const bytes = hexOf(required(json, "raw"));
    if (bytes.length !== type.width) throw json.error(`expected ${type.width} raw bytes for a ${type.name}`);
    out.write(bytes);
    return;
  }
  try {
    writePrimitive(type, out, plainValue(type, json.value));
  } catch (error) {
    throw error instanceof JavaserError ? expected(`a value of type ${type.name}`, json) : error;
  }
}

export function slotOf(type: PrimitiveType, json: Json): Slot {
  scratch.pos = 0;
  writeExactPrimitive(type, json, scratch);
  return objectOf(json) ? new RawPrimitive(scratch.bytes.slice(0, type.width)) : readPrimitive(type, scratch.view, 0);
}

export function longOf(json: Json): bigint {
  const long = toLong(json.value);
  if (long === undefined || BigInt.asIntN(64, long) !== long) throw expected("a value of type long", json);
  return long;
}

function toLong(value: Json["value"]): bigint | undefined {
  const text = value instanceof JsonNumber ? value.text : value;
  return typeof text === "string" && /^-?\d{1,19}$/.test(text) ? BigInt(text) : undefined;
}

function plainValue({ letter }: PrimitiveType, value: Json["value"]): unknown {
  if (letter === "J") return toLong(value);
  if (!(value instanceof JsonNumber))
    return "FD".includes(letter) && typeof value === "string" && /^(NaN|-?Infinity)$/.test(value)
      ? Number(value)
      : value;
  const number = Number(value.text);
  // A number too large for its type must not turn into an infinity unnoticed.
  return Number.isFinite(letter === "F" ? Math.fround(number) : number) ? number : undefined;
}
