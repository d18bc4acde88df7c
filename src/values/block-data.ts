import { type Bytes, toBytes } from "../io/arguments.js";

/** Primitive data between objects, as `writeInt` and its kin wrote it. Read it with `new DataInputStream(block.bytes)`. */
export class BlockData {
  /** The content, without block headers. */
  readonly bytes: Uint8Array;

  constructor(bytes: Bytes) {
    this.bytes = toBytes(bytes);
  }
}
