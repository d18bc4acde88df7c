import type { DataInput } from "../../io/data/data-input.js";
import { DataOutput } from "../../io/data/data-output.js";
import { decodeRange, encodeInto } from "../../io/modified-utf8.js";
import { LimitExceededError } from "../../protocol/errors.js";
import { grown } from "../../protocol/tagged-values.js";
import { hashOf } from "../../protocol/write/string-table.js";

enum Column {
  /** Where its bytes end. They start where those of the string before it end. */
  End,
  Hash,
  /** What `watch` was given, or -1. */
  Weight,
  Count,
}

/** The hash looks at up to so many bytes past a string. */
const HASH_SLACK = 3;
/** Offsets in the store are 32-bit integers. */
const MOST_BYTES = 2 ** 31 - 64;

function tooMuchText(): LimitExceededError {
  const advice = "This is a bound of the JavaScript engine, which no option lifts.";
  return new LimitExceededError("bytes", "the stream has more than 2 GiB of strings between two resets", { advice });
}

/**
 * The strings since the last reset, by ids from 1 up. It keeps their bytes outside the JavaScript heap and makes no
 * strings, which for the millions in a large stream takes a fraction of a `Set`'s time and memory.
 */
export class StringPool {
  private readonly store = new DataOutput();
  private entries: Int32Array = new Int32Array(64);
  private slots: Int32Array = new Int32Array(64);
  private count = 0;

  clear(): void {
    this.count = this.store.pos = 0;
  }

  /** Keeps the modified UTF-8 in a range of the input, and returns its id. */
  add({ bytes, view }: DataInput, start: number, end: number): number {
    const { store } = this;
    if (store.pos + (end - start) * 2 > MOST_BYTES) throw tooMuchText();
    const from = store.reserve(end - start + HASH_SLACK);
    const { bytes: toBytes, view: toView } = store;
    // Subtracting 1 from each byte sets the high bit for a NUL, as anything beyond ASCII has it.
    let bits = 0;
    let at = start;
    let to = from;
    for (; at + 4 <= end; at += 4, to += 4) {
      const word = view.getInt32(at, true);
      toView.setInt32(to, word, true);
      bits |= word | (word - 0x01010101);
    }
    for (; at < end; at++, to++) {
      toBytes[to] = bytes[at];
      bits |= bytes[at] | (bytes[at] - 1);
    }
    store.pos = to;
    return (bits & 0x80808080) === 0 ? this.keep(from) : this.respell(from);
  }

  /** Beyond ASCII, and for NUL, one text has several spellings. This takes the canonical one. */
  private respell(from: number): number {
    const { store } = this;
    const text = decodeRange(store.bytes, from, store.pos, 0);
    store.reserve(text.length + HASH_SLACK);
    store.pos = encodeInto(text, store.bytes, from);
    return this.keep(from);
  }

  /** Makes a string of the bytes from `from` to the end of the store. */
  private keep(from: number): number {
    const { store } = this;
    const id = ++this.count;
    const entry = id * Column.Count;
    if (entry + Column.Count > this.entries.length) this.entries = grown(this.entries, entry + Column.Count);
    const { entries } = this;
    entries[entry + Column.End] = store.pos;
    entries[entry + Column.Hash] = hashOf(store.view, from, store.pos);
    entries[entry + Column.Weight] = -1;
    return id;
  }

  /** Has a string take part in `findRepeats`. */
  watch(id: number, weight: number): void {
    this.entries[id * Column.Count + Column.Weight] = weight;
  }

  /** The id of the string that will be added next. */
  get nextId(): number {
    return this.count + 1;
  }

  /**
   * Among the watched strings from the id `first` on, gives the weight of each that equals an earlier one, and stops
   * watching them. Done at once, the look-ups overlap in time.
   */
  findRepeats(first: number, found: (weight: number) => void): void {
    const before = first - 1;
    const mask = 2 ** (33 - Math.clz32(this.count - before)) - 1;
    this.slots = grown(this.slots, mask + 1);
    const { entries, slots } = this;
    slots.fill(0, 0, mask + 1);
    for (let id = first; id <= this.count; id++) {
      const weight = entries[id * Column.Count + Column.Weight];
      if (weight < 0) continue;
      this.watch(id, -1);
      // Open addressing. A slot is 0, or has `id - before` in the bits of `mask` and the rest of its hash above them.
      const hash = entries[id * Column.Count + Column.Hash];
      let slot = hash & mask;
      while (
        slots[slot] !== 0 &&
        (((slots[slot] ^ hash) & ~mask) !== 0 || !this.equal(before + (slots[slot] & mask), id))
      )
        slot = (slot + 1) & mask;
      if (slots[slot] === 0) slots[slot] = (hash & ~mask) | (id - before);
      else found(weight);
    }
  }

  private equal(first: number, second: number): boolean {
    const { bytes } = this.store;
    const end = this.endOf(first);
    let at = this.endOf(first - 1);
    let other = this.endOf(second - 1);
    if (end - at !== this.endOf(second) - other) return false;
    while (at < end) if (bytes[at++] !== bytes[other++]) return false;
    return true;
  }

  private endOf(id: number): number {
    return this.entries[id * Column.Count + Column.End];
  }

  text(id: number): string {
    return decodeRange(this.store.bytes, this.endOf(id - 1), this.endOf(id), 0);
  }
}
