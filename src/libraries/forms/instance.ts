import { viewOf } from "../../io/arguments.js";
import { DataInput } from "../../io/data/data-input.js";
import type { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { NULL_NODE } from "../../protocol/graph/graph.js";
import { type Primitive, type PrimitiveType, primitiveOf, readPrimitive } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import { fit } from "../../values/misfit.js";

/** The signature of a place that holds any object. */
export const ANY = "Ljava/lang/Object;";

export function isNull(item: unknown): boolean {
  return item === null || item === NULL_NODE;
}

/** A field's name as its source has it. Scala's compiler may put the class and `$$` in front. */
export function sourceName({ name }: Field): string {
  return name.includes("$$") ? name.slice(name.lastIndexOf("$$") + 2) : name;
}

/** An object whose fields can be looked at: an instance, or an ordinary object inside it. */
export interface Part {
  readonly className: string;
  /** An instance that lacks the field does not fit. */
  field(name: string): unknown;
  hasField(name: string): boolean;
}

export function intOf(part: Part, name: string): number {
  const value = part.field(name);
  fit(typeof value === "number");
  return value;
}

/**
 * The fields and custom data of an object, its superclasses' included. The objects in it are items: JavaScript values
 * when a stream is read, and nodes when it is edited. An entry only passes them on, so one description serves both.
 */
export abstract class Instance extends DataInput implements Part {
  readonly className: string;
  /** The fields that were written. A subclass's field hides its superclass's. */
  protected readonly fields = new Map<string, { field: Field; value: unknown }>();
  /** The custom data, with each run of blocks as one `BlockData`. */
  protected readonly data: unknown[] = [];
  /** The index of the first unread item of `data`. */
  protected next = 0;

  constructor(descriptor: ClassDescriptor) {
    super();
    this.className = descriptor.name;
  }

  /** The elements of an array or a collection. */
  abstract elementsOf(item: unknown): readonly unknown[];
  /** The keys and values of a map, in turn. */
  abstract pairsOf(item: unknown): readonly unknown[];
  /** The class of each element of an array that is in a field. Null has none. */
  abstract classesOf(array: unknown): readonly (string | undefined)[];
  /** The content of a `byte[]`, or undefined for any other item. */
  abstract bytesOf(item: unknown): Uint8Array | undefined;
  /** An ordinary object, or undefined for any other item. */
  abstract partOf(item: unknown): Part | undefined;
  /** What a string, a number, a date or the like reads as. */
  abstract scalarOf(item: unknown): unknown;
  /** Reads an object, and gives with it a text that equal keys share, if it has one: see `keyText`. */
  abstract readKey(): [item: unknown, text: string | undefined];
  /** Of an instance of a subclass of a collection, the collection. */
  abstract inheritedOf(item: unknown): unknown;
  /** The item for a string that the stream does not have as an object. */
  abstract stringItem(text: string): unknown;
  /** The item for a primitive, such as a long by the option `longs`. */
  abstract primitiveItem(value: Primitive, signature: string, name?: string): unknown;
  /** Counts items that are not in the stream one by one against the limit. */
  abstract spend(count: number): void;

  fieldNames(): string[] {
    return [...this.fields.keys()];
  }

  hasField(name: string): boolean {
    return this.fields.has(name);
  }

  private written(name: string): { field: Field; value: unknown } {
    const written = this.fields.get(name);
    fit(written !== undefined);
    return written;
  }

  field(name: string): unknown {
    const { field, value } = this.written(name);
    return field.primitive ? this.primitiveItem(value as Primitive, field.signature, name) : value;
  }

  /** A field that must be a `long`, to compute with. */
  long(name: string): bigint {
    const { value } = this.written(name);
    fit(typeof value === "bigint");
    return value;
  }

  signatureOf(name: string): string {
    return this.written(name).field.signature;
  }

  /** The elements of the array or collection in a field of this instance, or of a part of it. */
  elementsIn(name: string, part: Part = this): readonly unknown[] {
    return this.elementsOf(part.field(name));
  }

  /** The elements of the `int[]` in a field. */
  intsIn(name: string, part: Part = this): readonly number[] {
    const elements = this.elementsIn(name, part);
    fit(elements.every((each): each is number => Number.isInteger(each)));
    return elements;
  }

  /** An ordinary object that must be there. */
  part(item: unknown): Part {
    const part = this.partOf(item);
    fit(part !== undefined);
    return part;
  }

  /** Goes back to the start of the custom data. */
  rewind(): this {
    this.next = this.pos = this.end = 0;
    return this;
  }

  refill(count: number): boolean {
    const block = this.data[this.next];
    if (this.pos === this.end && block instanceof BlockData) {
      this.bytes = block.bytes;
      this.view = viewOf(block.bytes);
      this.pos = 0;
      this.end = block.bytes.length;
      this.next++;
    }
    return this.end - this.pos >= count;
  }

  atEnd(): boolean {
    return !this.has(1) && this.next === this.data.length;
  }

  /** The next object of the custom data, which stays unread. */
  peekObject(): unknown {
    fit(!this.has(1) && this.next < this.data.length);
    return this.data[this.next];
  }

  readObject(): unknown {
    const item = this.peekObject();
    this.next++;
    return item;
  }

  /** Reads a primitive as it is, or an object. */
  readSlot(signature: string): unknown {
    const type = primitiveOf(signature);
    if (!type) return this.readObject();
    const at = this.take(type.width);
    return readPrimitive(type, this.view, at);
  }

  /** Reads a primitive as an item, or without a type an object. */
  readItem(type: PrimitiveType | undefined): unknown {
    if (!type) return this.readObject();
    const at = this.take(type.width);
    return this.primitiveItem(readPrimitive(type, this.view, at), type.letter);
  }

  /** Reads an int that counts something. */
  readCount(): number {
    const count = this.readInt();
    fit(count >= 0);
    return count;
  }

  /** Passes over the rest of the custom data. */
  skipData(): void {
    this.pos = this.end;
    this.next = this.data.length;
  }
}
