import type { DataInputStream } from "../../../io/data/data-input-stream.js";
import { Code } from "../../../protocol/codes.js";
import { PRIMITIVE_TYPES, type PrimitiveType, typeNameOf } from "../../../protocol/signatures.js";
import { isPlatformClass, Reading } from "../class-shape.js";
import type { ClassTally } from "../class-tally.js";
import type { OpenValue } from "../open-value.js";
import type { SizeTally } from "../size-tally.js";
import { NO_PLACE, NO_ROW, NO_TYPE, RowKind, type ValueTable } from "../value-table.js";
import type { PlainSize } from "./plain-size.js";
import { HEAVY_CLASSES, type HeavyClass, holdsOuter, Remedy, STACK_TRACE } from "./remedies.js";
import { REFERENCE, Replacement } from "./replacement.js";

/** A primitive array's type code, reference to its class, and length. */
const ARRAY_OVERHEAD = 1 + REFERENCE + 4;
/** The descriptor of a primitive array's class. */
const ARRAY_DESCRIPTOR = 18;
/** Fewer boxes than this are not worth changing a type for. */
const FEWEST_BOXES = 4;

/** Finds the values of one stream that a program could write in a smaller way, or not at all. */
export class Findings {
  readonly bitSets = new Replacement();
  readonly boxes = new Replacement();
  /** By the name of their class. Two inner classes may hold one outer object, and mending one alone saves nothing. */
  readonly outerObjects = new Map<string, Replacement>();
  readonly heavyObjects = new Map<string, Replacement>();
  readonly spare = { count: 0, saving: 0 };
  /** The replacements that have rows in the table. */
  readonly pending: Replacement[] = [];
  private readonly totals: SizeTally;
  private readonly table: ValueTable;
  private readonly plain: PlainSize;

  constructor(totals: SizeTally, plain: PlainSize) {
    this.plain = plain;
    this.totals = totals;
    this.table = totals.table;
  }

  /** An object or array has ended, at the index `end` of the input's bytes. */
  lookAt(value: OpenValue, tally: ClassTally, input: DataInputStream, end: number): void {
    const { row, dataStart, parent } = value;
    if (!parent || parent.isInHeavy) return;
    // Only the JDK could change what one of its own classes keeps in a field, such as the Vectors of Swing.
    if (tally.remedy < Remedy.Heavy && isInternal(parent)) return;
    switch (tally.remedy) {
      case Remedy.Collection:
        this.boxed(value, tally);
        break;
      case Remedy.BitSet:
        this.bitSet(value, input.bytes);
        break;
      case Remedy.Vector:
        // The count follows capacityIncrement.
        this.capacity(row, 1, countAt(input, end, dataStart + 4));
        if (tally.shape.reading === Reading.Collection) this.boxed(value, tally);
        break;
      case Remedy.StringBuffer:
        this.text(value, countAt(input, end, dataStart));
        break;
      case Remedy.StringBuilder:
        // The count is in a block.
        this.text(value, countAt(input, end, dataStart + (input.bytes[dataStart] === Code.BlockData ? 2 : 5)));
        break;
      case Remedy.Heavy:
        this.plain.override(value, HEAVY_CLASSES.get(tally.descriptor.name)?.plain ?? 0);
        if (isChosen(parent, tally.descriptor.name)) this.heavy(row, tally.descriptor.name);
        break;
      case Remedy.Throwable:
        this.stackTrace(row);
        break;
      case Remedy.Inner:
        this.inner(row);
        break;
      case Remedy.Lambda:
        this.lambda(row);
    }
  }

  private replace(replacement: Replacement, row: number, bytes: number): void {
    if (!replacement.isPending) this.pending.push(replacement);
    replacement.add(row, bytes);
  }

  private replaceByArray(replacement: Replacement, row: number, type: PrimitiveType, length: number): void {
    this.replace(replacement, row, ARRAY_OVERHEAD + length * type.width);
    replacement.newClasses.set(`[${type.letter}`, ARRAY_DESCRIPTOR);
  }

  /** The row of the value in a field, or `NO_ROW`. */
  private field(object: number, name: string): number {
    const { table } = this;
    for (let row = table.firstChild(object); row < table.next(object); row = table.next(row))
      if (table.place(row) !== NO_PLACE && this.totals.fields.at(table.place(row)).name === name) return row;
    return NO_ROW;
  }

  /** The object has one array, of which it uses `count` elements of `width` bytes. */
  private capacity(row: number, width: number, count: number): void {
    const { table } = this;
    let array = table.firstChild(row);
    while (array < table.next(row) && table.kind(array) !== RowKind.Array) array = table.next(array);
    if (array < table.next(row) && count >= 0) this.addSpare((table.length(array) - count) * width, array);
  }

  private text(builder: OpenValue, length: number): void {
    this.capacity(builder.row, 2, length);
    this.plain.override(builder, 2 + Math.max(length, 0));
  }

  private addSpare(bytes: number, array: number): void {
    if (bytes <= 0 || bytes > this.table.size(array)) return;
    this.spare.count++;
    this.spare.saving += bytes;
  }

  /** A `BitSet` has one field, a `long[]`. */
  private bitSet(set: OpenValue, bytes: Uint8Array): void {
    const { row, dataStart } = set;
    const { table } = this;
    const array = table.firstChild(row);
    if (array === table.next(row) || table.kind(array) !== RowKind.Array) return;
    const length = table.length(array);
    if (length < 0 || length * 8 > table.size(array)) return;
    const end = dataStart + table.size(array);
    const longs = bytes.subarray(end - length * 8, end);
    const used = Math.floor(longs.findLastIndex((byte) => byte !== 0) / 8) + 1;
    // The longs are big-endian, so the highest byte of the last one comes first.
    const top = longs.subarray(used * 8 - 8, used * 8).findIndex((byte) => byte !== 0);
    const needed = used > 0 ? used * 8 - top : 0;
    this.replaceByArray(this.bitSets, row, PRIMITIVE_TYPES[0], needed);
    this.addSpare((length - used) * 8, array);
    this.plain.override(set, 4 + needed);
  }

  /** A list, set or array whose elements are boxes of one class. */
  private boxed({ row, elements, elementType, keyType }: OpenValue, { shape }: ClassTally): void {
    if (shape.layout?.via) this.wrapper(row);
    if (elements < FEWEST_BOXES || elementType >= 0 || keyType !== NO_TYPE) return;
    const { box } = this.totals.classWith(~elementType).shape;
    if (box) this.replaceByArray(this.boxes, row, box, elements);
  }

  /** An array would replace a wrapper along with the collection inside it. */
  private wrapper(wrapper: number): void {
    const { table, boxes } = this;
    for (let row = table.firstChild(wrapper); row < table.next(wrapper); row = table.next(row))
      if (row === boxes.lastRow) boxes.widenLast(wrapper);
  }

  private heavy(row: number, className: string): void {
    const { bytes = 0, copies, becomes } = HEAVY_CLASSES.get(className) as HeavyClass;
    const replacement = replacementIn(this.heavyObjects, className, false);
    const copied = copies ? this.field(row, copies) : NO_ROW;
    this.replace(replacement, row, bytes + (copied === NO_ROW ? 0 : this.table.plain(copied)));
    if (becomes) replacement.newClasses.set(...becomes);
  }

  private stackTrace(throwable: number): void {
    const { table } = this;
    const row = this.field(throwable, "stackTrace");
    if (row !== NO_ROW && table.kind(row) === RowKind.Array && table.length(row) > 0) this.heavy(row, STACK_TRACE);
  }

  private inner(object: number): void {
    const { table } = this;
    for (let row = table.firstChild(object); row < table.next(object); row = table.next(row)) {
      const field = table.place(row) === NO_PLACE ? undefined : this.totals.fields.at(table.place(row));
      if (field && holdsOuter(field.className, field.name)) this.outer(row);
    }
  }

  /** A lambda that uses `this`, or a method reference such as `this::save`, captures an instance of the class with its code. */
  private lambda(lambda: number): void {
    const { table, totals } = this;
    const captured = this.field(lambda, "capturedArgs");
    const implClass = this.field(lambda, "implClass");
    if (captured === NO_ROW || implClass === NO_ROW || table.stringId(implClass) === 0) return;
    const first = table.firstChild(captured);
    if (first === table.next(captured)) return;
    const name = totals.pool.text(table.stringId(implClass)).replaceAll("/", ".");
    if (!isPlatformClass(name) && totals.classAt(first)?.descriptor.extends(name)) this.outer(first);
  }

  private outer(row: number): void {
    const name = this.totals.classAt(row)?.descriptor.name;
    if (name !== undefined) this.replace(replacementIn(this.outerObjects, name, true), row, 0);
  }
}

/** The int at an index of the input, or -1 if the object ends before it. */
function countAt(input: DataInputStream, end: number, index: number): number {
  return index + 4 > end ? -1 : input.view.getInt32(index);
}

function replacementIn(byClass: Map<string, Replacement>, className: string, staysShared: boolean): Replacement {
  const replacement = byClass.get(className) ?? new Replacement(staysShared);
  byClass.set(className, replacement);
  return replacement;
}

/** Whether an open value is at the data of a JDK class that is no mere container. */
function isInternal({ code, tally, level }: OpenValue): boolean {
  if (code !== Code.Object || !tally || tally.shape.isContainer) return false;
  return level < tally.shape.platformLevels;
}

/** Whether a program put an object of a class inside a value. The locks of a JDK queue are not its choice. */
function isChosen(parent: OpenValue, className: string): boolean {
  const { tally, level } = parent;
  // Advice to leave out a whole item would be of no use.
  if (!tally || isInternal(parent)) return false;
  const fields = level < tally.shape.platformLevels ? tally.descriptor.levels[level].fields : [];
  return !fields.some(({ signature }) => typeNameOf(signature) === className);
}
