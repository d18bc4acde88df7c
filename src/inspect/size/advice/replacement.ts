import type { ClassDescriptor } from "../../../protocol/descriptor.js";
import { quote } from "../../../protocol/path.js";
import { grown } from "../../../protocol/tagged-values.js";
import { isPlatformClass } from "../class-shape.js";
import type { SizeTally } from "../size-tally.js";
import { NO_ROW, Role, RowKind } from "../value-table.js";
import { MOST_FIELDS } from "./wording.js";

export const REFERENCE = 5;

const NO_PAIRS = /* @__PURE__ */ new Int32Array(0);

/** A class descriptor that stands before the row `before`, in the value of the row that precedes that. */
export interface Description {
  readonly descriptor: ClassDescriptor;
  readonly before: number;
  readonly bytes: number;
}

/** The values that one piece of advice takes out of a stream, and what that saves. */
export class Replacement {
  count = 0;
  saving = 0;
  /** The fields that hold them, such as `com.acme.Order.format`. */
  readonly fields = new Set<string>();
  /** The classes of what replaces them, each with the bytes of its descriptor. */
  readonly newClasses = new Map<string, number>();
  /** The values only leave their places, as outer objects do. Whatever else refers to one still has it written. */
  readonly staysShared: boolean;
  /** What `add` was given, outside the JavaScript heap. */
  private pairs: Int32Array = NO_PAIRS;
  private end = 0;

  constructor(staysShared = false) {
    this.staysShared = staysShared;
  }

  /** Whether it has rows in the table. */
  get isPending(): boolean {
    return this.end > 0;
  }

  /** The row that was added last, or `NO_ROW`. */
  get lastRow(): number {
    return this.end > 0 ? this.pairs[this.end - 2] : NO_ROW;
  }

  /** The value in a row of the table is replaced by so many bytes. */
  add(row: number, bytes: number): void {
    this.pairs = grown(this.pairs, this.end + 2);
    this.pairs[this.end++] = row;
    this.pairs[this.end++] = bytes;
  }

  /** What was added last replaces a value around it instead. */
  widenLast(row: number): void {
    this.pairs[this.end - 2] = row;
  }

  /** Adds what replacing its rows saves, before the table is emptied. */
  settle(totals: SizeTally, descriptions: readonly Description[]): void {
    const pairs = this.pairs.subarray(0, this.end);
    const rows = new Int32Array(this.end / 2).map((_, index) => pairs[index * 2]).sort();
    const rewrite = new Rewrite(totals, this, pairs);
    // An outer object that is in the stream anyway is not dragged along.
    if (this.staysShared && rows.every((row) => rewrite.isWritten(totals.table.target(row)))) return;
    this.count += rows.length;
    this.saving += rewrite.saving - rewrite.keptDescriptors(descriptions);
    this.findFields(totals, rows);
  }

  /** The table has been emptied. */
  clear(): void {
    this.end = 0;
    this.newClasses.clear();
  }

  /** Goes down to each row, and notes the last field on the way that a team can change, with up to two map keys after that. */
  private findFields({ table, fields, pool }: SizeTally, rows: Int32Array): void {
    const open = [{ end: table.end, field: "", isWide: false, keys: 0, key: 0 }];
    for (let row = 0, at = 0; at < rows.length && this.fields.size < MOST_FIELDS; ) {
      while (row >= open[open.length - 1].end) open.pop();
      const parent = open[open.length - 1];
      const role = table.role(row);
      if (role === Role.Key) parent.key = parent.isWide ? 0 : table.stringId(row);
      if (rows[at] >= table.next(row)) {
        row = table.next(row);
        continue;
      }
      let { field, keys } = parent;
      if (role === Role.Field || role === Role.ShadowedField || role === Role.Custom) {
        const { className, name } = fields.at(table.place(row));
        if (!isPlatformClass(className)) [field, keys] = [`${className}.${name}`, 0];
      } else if (role === Role.Value && parent.key && keys < 2)
        [field, keys] = [`${field}[${quote(pool.text(parent.key).slice(0, 80))}]`, keys + 1];
      if (row === rows[at]) {
        at++;
        if (field) this.fields.add(field);
      }
      open.push({ end: table.next(row), field, isWide: table.kind(row) === RowKind.WideObject, keys, key: 0 });
      row = table.firstChild(row);
    }
  }
}

enum Mark {
  Unwritten,
  Replaced,
  Written,
  /** It is replaced in its own place, and written in another. */
  Moved,
}

/**
 * Goes through the table as Java would write it after a replacement. A replaced value takes along all that was first
 * written inside it, except for what the rest refers to: Java then writes that at the reference.
 */
class Rewrite {
  saving = 0;
  private readonly totals: SizeTally;
  private readonly replacement: Replacement;
  private readonly marks: Uint8Array;
  /** By row, the bytes that stand in its place if it is not written there. */
  private readonly replacing: Int32Array;
  private readonly stride: number;
  /** The rows that are referred to and not written yet. */
  private readonly wanted: number[] = [];
  /** By class id, a row of that class which is still written. */
  private readonly instances: (number | undefined)[] = [];

  constructor(totals: SizeTally, replacement: Replacement, pairs: Int32Array) {
    const { table } = totals;
    this.totals = totals;
    this.replacement = replacement;
    this.stride = table.firstChild(0);
    this.marks = new Uint8Array(table.end / this.stride);
    this.replacing = new Int32Array(this.marks.length).fill(REFERENCE);
    for (let at = 0; at < pairs.length; at += 2) {
      this.marks[pairs[at] / this.stride] = Mark.Replaced;
      this.replacing[pairs[at] / this.stride] = pairs[at + 1];
    }
    this.write(0, table.end);
    for (let row = this.wanted.pop(); row !== undefined; row = this.wanted.pop()) {
      if (!this.isWanted(row)) continue;
      this.marks[row / this.stride] |= Mark.Written;
      this.saving -= table.size(row) - REFERENCE;
      this.noteClass(row);
      this.write(table.firstChild(row), table.next(row));
    }
  }

  isWritten(row: number): boolean {
    return row === NO_ROW || this.marks[row / this.stride] >= Mark.Written;
  }

  private isWanted(row: number): boolean {
    return !this.isWritten(row) && (this.replacement.staysShared || this.marks[row / this.stride] !== Mark.Replaced);
  }

  private write(start: number, end: number): void {
    const { marks, replacing, stride } = this;
    const { table } = this.totals;
    for (let row = start; row < end; ) {
      const mark = marks[row / stride];
      if (mark !== Mark.Unwritten) {
        this.saving += table.size(row) - replacing[row / stride];
        row = table.next(row);
        continue;
      }
      marks[row / stride] = Mark.Written;
      const target = table.target(row);
      if (target === row) this.noteClass(row);
      else if (this.isWanted(target)) this.wanted.push(target);
      // Where an object goes with its field, so do the other fields that hold it.
      else if (!this.isWritten(target) && replacing[target / stride] === 0) this.saving += REFERENCE;
      row += stride;
    }
  }

  private noteClass(row: number): void {
    const id = this.totals.table.classId(row);
    if (id >= 0) this.instances[id] = row;
  }

  /** The bytes of the descriptors that stood in values which are gone, and that other values still need. */
  keptDescriptors(descriptions: readonly Description[]): number {
    const used = new Set<string>();
    for (const row of this.instances) {
      let each = row === undefined ? undefined : this.totals.classAt(row)?.descriptor;
      for (; each && !used.has(each.name); each = each.superclass) used.add(each.name);
    }
    const { newClasses } = this.replacement;
    const kept = descriptions.filter(({ descriptor: { name }, before }) => {
      const isGone = before > 0 && !this.isWritten(before - this.stride);
      return isGone && (used.has(name) || newClasses.has(name));
    });
    // Each takes the place of a reference, unless it stays inside the descriptor of its subclass.
    const inner = new Set(kept.map(({ descriptor }) => descriptor.superclass));
    return kept.reduce((sum, { descriptor, bytes }) => sum + bytes - (inner.has(descriptor) ? 0 : REFERENCE), 0);
  }
}
