import { type Part, PartKind } from "../inspect/anatomy.js";
import { itemsBuiltBy, type LabelledItem } from "../inspect/labelled-items.js";
import { LabellingBuilder } from "../inspect/tree/labelling-builder.js";
import { DataInputStream } from "../io/data/data-input-stream.js";
import { JavaserError } from "../io/errors.js";
import type { ClassDescriptor } from "../protocol/descriptor.js";
import type { Frame } from "../protocol/read/frames.js";
import { isObject } from "../values/fields.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { Typed } from "../values/typed.js";

/** Builds what `show` does, and notes where in the stream each value starts. */
class NotingBuilder extends LabellingBuilder {
  readonly values = new Map<number, unknown>();
  readonly starts = new Map<unknown, number>();

  override enum(descriptor: ClassDescriptor, name: unknown): unknown {
    return this.note(super.enum(descriptor, name), this.reader.frame);
  }

  override class(descriptor: ClassDescriptor): unknown {
    return this.note(super.class(descriptor), this.reader.frame);
  }

  override primitiveArray(descriptor: ClassDescriptor, start: number, length: number): unknown {
    return this.note(super.primitiveArray(descriptor, start, length), this.reader.frame);
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): unknown {
    return this.note(super.array(frame, early, unfinished), frame, early);
  }

  override object(frame: Frame, early: unknown, unfinished: boolean): unknown {
    return this.note(super.object(frame, early, unfinished), frame, early);
  }

  private note(value: unknown, { start }: Frame, early?: unknown): unknown {
    this.values.set(start, value);
    const hasIdentity = isObject(value) && !(value instanceof Typed);
    // A wrapper ends after what it wraps, unless it is inside that object, which then was handed out `early`.
    if (hasIdentity && (value === early || !this.starts.has(value))) this.starts.set(value, start);
    return value;
  }
}

/** A stream read as values, with the way from a part of the wire to its value and back. */
export class ValueReading {
  readonly items: LabelledItem[] = [];
  /** Where the first item starts. Each of the others follows the one before it. */
  start = 0;
  readonly fault: JavaserError | undefined;
  private builder: NotingBuilder | undefined = undefined;

  constructor(bytes: Uint8Array, options: ReadOptions) {
    const input = new DataInputStream(bytes);

    const items = itemsBuiltBy(input, options, (reader) => {
      this.start = input.position;
      this.builder = new NotingBuilder(reader, options);
      return this.builder;
    });
    try {
      for (const item of items) this.items.push(item);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      this.fault = error;
    }
  }

  /** What a part, or the part that it refers to, was read as. Undefined for one that is no value. */
  valueOf({ kind, start, number, text }: Part): unknown {
    if (kind === PartKind.Null) return null;
    if (kind === PartKind.Reference) return text ?? this.builder?.values.get(number);
    return kind === PartKind.String ? text : this.builder?.values.get(start);
  }

  /**
   * Where an object was written, inside any wrappers that read as it too. Undefined for one that only reading made, such
   * as `"@data"` or the list for each key of a multimap.
   */
  startOf(object: object | undefined): number | undefined {
    return this.builder?.starts.get(object);
  }
}
