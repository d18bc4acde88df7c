import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException } from "../../io/errors.js";
import { decodeRange } from "../../io/modified-utf8.js";

enum Tag {
  Utf8 = 1,
  Integer = 3,
  Long = 5,
  Double = 6,
  Class = 7,
  String = 8,
  Field = 9,
  Method = 10,
  InterfaceMethod = 11,
  NameAndType = 12,
  CallSite = 18,
}

/** The bytes after the tag, for each kind of constant but text. */
const SIZES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** A field or a method that an instruction names. */
export interface MemberReference {
  readonly owner: string;
  readonly name: string;
  readonly signature: string;
}

/** A class literal, such as `String.class`, by its binary name. */
export interface ClassLiteral {
  readonly className: string;
}

/** An `int` is a number and a `long` a bigint. */
export type Constant = number | bigint | string | ClassLiteral;

/** The constants of a class file. Each is decoded only when it is asked for. */
export class ConstantPool {
  readonly #input: DataInputStream;
  /** Where each constant's tag is. Zero for the places that hold none. */
  readonly #starts: Int32Array;

  /** Reads past the pool. `input` holds the whole class file. */
  constructor(input: DataInputStream) {
    this.#input = input;
    this.#starts = new Int32Array(input.readUnsignedShort());
    for (let index = 1; index < this.#starts.length; index++) {
      const offset = input.position;
      const tag = input.readUnsignedByte();
      if (tag !== Tag.Utf8 && !SIZES[tag]) throw new IOException(`found a constant of unknown kind ${tag}`, { offset });
      input.take(tag === Tag.Utf8 ? input.readUnsignedShort() : SIZES[tag]);
      this.#starts[index] = offset;
      // A long or a double takes two places.
      if (tag === Tag.Long || tag === Tag.Double) index++;
    }
  }

  text(index: number): string {
    const start = this.#content(index, Tag.Utf8);
    return decodeRange(this.#input.bytes, start + 2, start + 2 + this.#shortAt(start), 0);
  }

  /** A binary name, such as `java.util.Map$Entry`. */
  className(index: number): string {
    return this.text(this.#shortAt(this.#content(index, Tag.Class))).replaceAll("/", ".");
  }

  member(index: number): MemberReference {
    const start = this.#content(index, Tag.Field, Tag.InterfaceMethod);
    const nameAndType = this.#content(this.#shortAt(start + 2), Tag.NameAndType);
    return {
      owner: this.className(this.#shortAt(start)),
      name: this.text(this.#shortAt(nameAndType)),
      signature: this.text(this.#shortAt(nameAndType + 2)),
    };
  }

  /** The signature of what an `invokedynamic` calls. */
  callSite(index: number): string {
    const nameAndType = this.#content(this.#shortAt(this.#content(index, Tag.CallSite) + 2), Tag.NameAndType);
    return this.text(this.#shortAt(nameAndType + 2));
  }

  /** Undefined for the kinds of constant that serialization has no use for. */
  constant(index: number): Constant | undefined {
    const { bytes, view } = this.#input;
    const start = this.#content(index, Tag.Utf8, SIZES.length);
    const tag = bytes[start - 1];
    if (tag === Tag.Integer) return view.getInt32(start);
    if (tag === Tag.Long) return view.getBigInt64(start);
    if (tag === Tag.String) return this.text(this.#shortAt(start));
    return tag === Tag.Class ? { className: this.className(index) } : undefined;
  }

  /** Where the content of a constant starts. Its tag must be from `first` to `last`. */
  #content(index: number, first: number, last = first): number {
    const start = this.#starts[index];
    const tag = start ? this.#input.bytes[start] : 0;
    if (tag >= first && tag <= last) return start + 1;
    throw new IOException(`the constant ${index} is ${tag ? "of the wrong kind" : "missing"}`);
  }

  #shortAt(offset: number): number {
    return this.#input.view.getUint16(offset);
  }
}
