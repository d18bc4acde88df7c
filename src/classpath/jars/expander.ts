import { LimitExceededError } from "../../protocol/errors.js";
import { printable } from "../../protocol/path.js";
import { unreadable } from "./entries.js";

/** Inflates raw deflate data, and throws as soon as more than `size` bytes come out. */
export type NativeInflate = (compressed: Uint8Array, size: number) => Uint8Array;

/** Expands the entries of all archives of one classpath, under one limit. */
export class Expander {
  readonly #limit: number;
  readonly #inflate: NativeInflate;
  #used = 0;

  constructor(limit: number, inflate: NativeInflate) {
    this.#limit = limit;
    this.#inflate = inflate;
  }

  /** Counts bytes that are about to be held in memory. */
  reserve(size: number, label: string): void {
    this.#used += size;
    if (this.#used <= this.#limit) return;
    const finding = `expanding ${printable(label)} goes past the "decompressed" limit of ${this.#limit}`;
    throw new LimitExceededError("decompressed", finding);
  }

  /** The result has another length than `size` if the entry is not as it claims. */
  inflate(compressed: Uint8Array, size: number, label: string): Uint8Array {
    try {
      return this.#inflate(compressed, size);
    } catch (cause) {
      throw unreadable(label, "it is damaged: its compressed data does not expand as the archive says", cause);
    }
  }
}
