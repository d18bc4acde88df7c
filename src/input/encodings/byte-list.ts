import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { TextBuilder } from "../long-text.js";
import type { TextEncoding } from "./encoding.js";
import { hex } from "./hex.js";

const OPENING = /^(\{[^[]{1,40}Buffer[^[]{1,40}|new byte ?\[\]|Uint8Array\(\d+\)|)/;
const FIRST_TWO = /(\(byte\) ?|)(-?)(0x|)\w+(\W+?)(?=[\w(]|-\d)/i;

/** Numbers as Java's `Arrays.toString`, a Java or Python literal, or Node's JSON of a `Buffer` has them, without brackets. */
export const byteList: TextEncoding = {
  decode(given) {
    const text = given.slice(OPENING.exec(given.slice(0, 200))?.[0].length);
    const out = new DataOutputStream();
    let isSigned = false;
    for (const [part] of text.matchAll(/\(byte\)|[^\s,;[\]{}]{1,20}/g)) {
      if (part === "(byte)") continue;
      // A word processor has made a minus sign of the hyphen.
      const value = /[^\da-fx−-]/i.test(part) ? Number.NaN : Number(part.replace("−", "-"));
      if (!Number.isInteger(value) || value < -128 || value > 255) return undefined;
      isSigned ||= value < 0;
      out.writeByte(value);
    }
    const [first, cast, , radix, separator] = FIRST_TWO.exec(text.slice(0, 200)) ?? ["", "", "", "", ", "];
    const spelling = { ...hex.spellingOf(first), mark: cast + radix, separator, isSigned };
    return out.size() > 0 ? { bytes: out.toByteArray(), spelling } : undefined;
  },

  encode(bytes, { mark = "", separator = ", ", isSigned = true, isUpperCase }) {
    if (/x$/i.test(mark)) return hex.encode(bytes, { mark, separator, isUpperCase });
    const text = new TextBuilder();
    for (const byte of bytes)
      text.add(`${text.length > 0 ? separator : ""}${mark}${isSigned ? (byte << 24) >> 24 : byte}`);
    return text.toString();
  },
};
