export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));
export const fromBase64 = (text) => new Uint8Array(Buffer.from(text, "base64"));
export const concat = (...parts) => new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part))));

export function* chunksOf(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export async function* arriving(bytes, size) {
  yield* chunksOf(bytes, size);
}

/** A synchronous source that gives at most `size` bytes a call. */
export const trickle = (bytes, size) => inPieces(chunksOf(bytes, size));

export function inPieces(pieces) {
  const chunks = pieces[Symbol.iterator]();
  return {
    read(buffer) {
      const { value = [] } = chunks.next();
      buffer.set(value);
      return value.length;
    },
  };
}

/** What a call throws. */
export function thrown(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
