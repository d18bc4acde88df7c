import { DataOutputStream } from "../io/data-output-stream.js";
import { BlockData } from "./block-data.js";
import { ValueWriter, type WriteOptions } from "./value-writer.js";

function writeStream(writer: ValueWriter, value: unknown): void {
  writer.header();
  if (value instanceof BlockData) writer.blocks(value.bytes, 0, value.bytes.length);
  else writer.write(value);
}

/**
 * A stream with one value in it, as Java's `ObjectOutputStream` writes it. An array becomes an `ArrayList`, a `Map` or a
 * plain object a `LinkedHashMap`, and a number an `Integer` or a `Double`. `typed` picks another type.
 */
export function serialize(value: unknown, options: WriteOptions = {}): Uint8Array {
  const out = new DataOutputStream();
  writeStream(new ValueWriter(out, options), value);
  return out.toByteArray();
}

/** Reuses one small buffer, and only counts what was in it. */
class CountingStream extends DataOutputStream {
  dropped = 0;

  override overflow(count: number): void {
    this.dropped += this.pos;
    this.pos = 0;
    super.overflow(count);
  }
}

/** Exactly `serialize(value).length`, without building the bytes. */
export function serializedSize(value: unknown, options: WriteOptions = {}): number {
  const out = new CountingStream();
  const writer = new ValueWriter(out, options);
  writer.skipped = 0;
  writeStream(writer, value);
  return out.dropped + out.pos + writer.skipped;
}
