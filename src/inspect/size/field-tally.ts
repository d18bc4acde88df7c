import type { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import type { FieldSize } from "./report-types.js";
import { NO_PLACE, type ValueTable } from "./value-table.js";

export interface FieldTally extends FieldSize {
  /** Its number in a `ValueTable`. */
  readonly place: number;
  /** The step to it in a path, where it is no shadowed field. */
  step: string | undefined;
  /** The row that it first occurred at, counted over all items. It orders fields of equal size. */
  firstRow: number;
  /** The end of its last value, counted likewise. A value inside that one is not added again. */
  countedTo: number;
}

/** Adds up the bytes of each field, by the names of class and field. */
export class FieldTallies {
  /** By the name of the class, and then that of the field. */
  private readonly byName = new Map<string, Map<string | undefined, FieldTally>>();
  private readonly byPlace: FieldTally[] = [];
  /** The rows that have left the table. */
  private rowsBefore = 0;

  /** The tally of a class's field, or without one of its custom data. */
  of(level: ClassDescriptor, field: Field | undefined): FieldTally {
    const name = field?.name ?? "@data";
    let ofClass = this.byName.get(level.name);
    if (!ofClass) {
      ofClass = new Map();
      this.byName.set(level.name, ofClass);
    }
    let tally = ofClass.get(field?.name);
    if (tally) return tally;
    const place = this.byPlace.length + 1;
    tally = { className: level.name, name, bytes: 0, place, step: undefined, firstRow: Infinity, countedTo: 0 };
    ofClass.set(field?.name, tally);
    this.byPlace.push(tally);
    return tally;
  }

  /** The tally of a place other than `NO_PLACE`. */
  at(place: number): FieldTally {
    return this.byPlace[place - 1];
  }

  /** Primitive fields have no rows. This notes that one occurs just before the table's next row. */
  occursBefore(tally: FieldTally, row: number): void {
    tally.firstRow = Math.min(tally.firstRow, this.rowsBefore + row - 1);
  }

  /** Is given each row in turn. */
  add(table: ValueTable, row: number): void {
    const place = table.place(row);
    if (place === NO_PLACE) return;
    const { rowsBefore } = this;
    const tally = this.at(place);
    if (rowsBefore + row < tally.countedTo) return;
    if (rowsBefore + row < tally.firstRow) tally.firstRow = rowsBefore + row;
    tally.bytes += table.size(row);
    tally.countedTo = rowsBefore + table.next(row);
  }

  /** The table is about to be emptied. */
  endRows(table: ValueTable): void {
    this.rowsBefore += table.end;
  }

  /** The heaviest first. */
  sizes(): FieldSize[] {
    return this.byPlace
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes || a.firstRow - b.firstRow)
      .map(({ className, name, bytes }) => ({ className, name, bytes }));
  }
}
