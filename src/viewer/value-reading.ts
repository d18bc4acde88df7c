import { type Part, PartKind } from "../inspect/anatomy.js";
import { itemsBuiltBy, type LabelledItem } from "../inspect/labelled-items.js";
import { LabellingBuilder } from "../inspect/tree/labelling-builder.js";
import { DataInputStream } from "../io/data/data-input-stream.js";
import { JavaserError } from "../io/errors.js";
import { isObject } from "../values/fields.js";
import { Provenance } from "../values/model/provenance.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { Typed } from "../values/typed.js";

/** A stream read as values, with the way from a part of the wire to its value and back. */
export class ValueReading {
  readonly items: LabelledItem[] = [];
  /** Where the first item starts. Each of the others follows the one before it. */
  start = 0;
  readonly fault: JavaserError | undefined;
  /** By the offset at which each was written, and the other way round. */
  private readonly values = new Map<number, unknown>();
  private readonly starts = new Map<unknown, number>();

  constructor(bytes: Uint8Array, options: ReadOptions) {
    const input = new DataInputStream(bytes);
    let provenance: Provenance | undefined;
    const items = itemsBuiltBy(
      input,
      options,
      (reader) => new LabellingBuilder(reader, options),
      (reader, builder) => {
        this.start = input.position;
        provenance = new Provenance(reader, builder);
        return provenance;
      },
    );
    try {
      for (const item of items) this.items.push(item);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      this.fault = error;
    }
    if (provenance) this.index(provenance);
  }

  private index({ values, starts, reentered }: Provenance): void {
    for (const [at, value] of values.entries()) {
      this.values.set(starts[at], value);
      // A wrapper ends after what it wraps, unless it is inside that object.
      if (isObject(value) && !(value instanceof Typed) && (reentered.has(at) || !this.starts.has(value)))
        this.starts.set(value, starts[at]);
    }
  }

  /** What a part, or the part that it refers to, was read as. Undefined for one that is no value. */
  valueOf({ kind, start, number, text }: Part): unknown {
    if (kind === PartKind.Null) return null;
    if (kind === PartKind.Reference) return text ?? this.values.get(number);
    return kind === PartKind.String ? text : this.values.get(start);
  }

  /**
   * Where an object was written, inside any wrappers that read as it too. Undefined for one that only reading made, such
   * as `"@data"` or the list for each key of a multimap.
   */
  startOf(object: object | undefined): number | undefined {
    return this.starts.get(object);
  }
}
