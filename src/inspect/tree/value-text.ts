import { BitSet } from "../../io/bits/bit-set.js";
import type { PrimitiveArray } from "../../io/primitive-arrays.js";
import { toHex } from "../../io/text-codes.js";
import { printable, quote } from "../../protocol/path.js";
import { PRIMITIVE_TYPES } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import { classNameOf } from "../../values/class-name.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { isPrimitiveArray, numberText, shortestFloat, TextCache } from "../../values/model/printing.js";
import { Typed } from "../../values/typed.js";
import { counted, grouped, type Role } from "../output.js";
import { readableText } from "../readable-text.js";
import { EnumClass, Label } from "./labelling-builder.js";

/** A stretch of a line, and what it is, for colour. The text is printable. */
export type Piece = readonly [text: string, role?: Role];

const MOST_NUMBERS = 32;
const MOST_CHARS = 500;
/** So much of a block is searched for text. */
const MOST_SEARCHED = 4096;
const HEX_PIECE = 4096;

/** Boxes go by their short names, since a collection may have little else. */
const BOX_NAMES = new Map(PRIMITIVE_TYPES.map(({ box }) => [box, box.replace("java.lang.", "")]));

export function more(hidden: number, before = ""): Piece {
  return [`${before}… ${grouped(hidden)} more`, "faint"];
}

export function classPiece(name: string): Piece {
  return [printable(BOX_NAMES.get(name) ?? name), "class"];
}

/** A value that a library's entry has made, such as a date from a long, has no class of its own. */
function classBefore(name: string | undefined): Piece[] {
  return name ? [classPiece(name), [" "]] : [];
}

/** Says what values are, in words. */
export class ValueText {
  /** Cuts nothing. */
  private readonly all: boolean;
  readonly cache = new TextCache();

  constructor(all: boolean) {
    this.all = all;
  }

  /** The text of a value that takes one line and has no identity worth showing. */
  scalar(value: unknown): Piece[] | undefined {
    if (typeof value === "string") return this.string(value);
    if (typeof value === "number") return [[numberText(value), "number"]];
    if (typeof value === "bigint") return [[this.cache.of(value), "number"]];
    if (!isObject(value)) return [[String(value), "keyword"]];
    const name = classNameOf(value) ?? "";
    if (value instanceof Date) return [...classBefore(Label.classOf(value)), [value.toISOString(), "number"]];
    if (value instanceof JavaValue) return [...classBefore(name), [printable(this.cache.of(value)), "number"]];
    if (!(value instanceof Typed)) return undefined;
    if (value.type instanceof EnumClass) return [classPiece(name), ["."], [printable(String(value.value)), "keyword"]];
    const inner = this.scalar(value.value);
    return inner === undefined || value.value instanceof Typed ? inner : [...classBefore(name), ...inner];
  }

  private string(text: string): Piece[] {
    const hidden = this.all ? 0 : text.length - MOST_CHARS;
    return hidden > 0 ? [[quote(text.slice(0, MOST_CHARS)), "string"], more(hidden, " ")] : [[quote(text), "string"]];
  }

  /** The class and size of any other value. */
  heading(value: object): Piece[] {
    if (value instanceof BlockData) return sized(["block data", "keyword"], counted(value.bytes.length, "byte"));
    if (isPrimitiveArray(value)) {
      const type = PRIMITIVE_TYPES.find(({ Elements }) => value instanceof Elements);
      return [[`${type?.name}[${value.length}]`, "class"]];
    }
    const name: Piece = [printable(classNameOf(value) ?? Label.classOf(value) ?? ""), "class"];
    if (value instanceof Map) return sized(name, counted(value.size, "entry", "entries"));
    if (value instanceof Set) return sized(name, counted(value.size, "element"));
    if (Array.isArray(value)) return sized(name, counted(value.length, "element"));
    const message = Label.isThrowable(value) && "detailMessage" in value ? value.detailMessage : undefined;
    return typeof message === "string" ? [name, [`: ${printable(message)}`]] : [name];
  }

  /** The content of block data, a `BitSet` or an array of numbers, which follows the heading on its line. */
  *content(value: object): Generator<Piece> {
    if (value instanceof BlockData) {
      yield* this.hex(value.bytes);
      yield* this.readable(value.bytes);
    } else if (value instanceof Uint8Array) yield* this.hex(value);
    else if (value instanceof BitSet) yield* this.numbers(value, value.cardinality(), "{}");
    else if (isPrimitiveArray(value)) yield* this.numbers(value, value.length, "[]");
  }

  private *hex(bytes: Uint8Array): Generator<Piece> {
    const shown = this.all ? bytes : bytes.subarray(0, MOST_NUMBERS);
    for (let at = 0; at < shown.length; at += HEX_PIECE)
      yield [toHex(shown.subarray(at, at + HEX_PIECE)).replace(/../g, " $&"), "number"];
    if (shown.length < bytes.length) yield more(bytes.length - shown.length, " ");
  }

  private *readable(bytes: Uint8Array): Generator<Piece> {
    let before = "  text: ";
    let chars = 0;
    for (const { text } of readableText(this.all ? bytes : bytes.subarray(0, MOST_SEARCHED))) {
      yield [before, "faint"];
      if (chars > MOST_CHARS && !this.all) return yield ["…", "faint"];
      yield* this.string(text);
      before = " ";
      chars += text.length;
    }
  }

  private *numbers(numbers: PrimitiveArray | BitSet, total: number, brackets: string): Generator<Piece> {
    const shown = this.all ? total : Math.min(total, MOST_NUMBERS);
    let count = 0;
    if (total === 0 && !(numbers instanceof BitSet)) return;
    yield [` ${brackets[0]}`];
    for (const number of numbers) {
      if (count === shown) break;
      if (count++ > 0) yield [", "];
      if (numbers instanceof Uint16Array) yield* this.string(String.fromCharCode(Number(number)));
      else yield* this.scalar(numbers instanceof Float32Array ? shortestFloat(Number(number)) : number) ?? [];
    }
    if (shown < total) yield more(total - shown, " ");
    yield [brackets[1]];
  }
}

function sized(name: Piece, size: string): Piece[] {
  return [name, [`${name[0] && " "}(${size})`, "faint"]];
}
