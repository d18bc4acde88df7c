import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { decodeText } from "../text.js";
import type { ByteEncoding } from "./encoding.js";

/** What Windows-1252 has where Latin-1 has the controls from 0x80. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Bytes that were taken for Latin-1 text, which was then saved as UTF-8. */
export const latin1AsUtf8: ByteEncoding = {
  *decode(input) {
    // The start of a stream, or the second byte of gzip or zlib data.
    const start = decodeText(input.subarray(0, 12), false) ?? "";
    if (!/^(\xac\xed|.[\x8b\u2039\x9c\u0153\xda])/s.test(start)) return;
    const text = decodeText(input, true);
    if (text === undefined) return;
    const bytes = fromLatin1(text);
    let isWindows1252 = false;
    for (const { 0: char, index } of text.matchAll(/[^\0-\xff]/g)) {
      if (!WINDOWS_1252.includes(char)) return;
      bytes[index] = 0x80 + WINDOWS_1252.indexOf(char);
      isWindows1252 = true;
    }
    yield { bytes, spelling: { isWindows1252 } };
  },

  encode(bytes, { isWindows1252 }) {
    const text = toLatin1(bytes);
    return new TextEncoder().encode(
      isWindows1252 ? text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]) : text,
    );
  },
};
