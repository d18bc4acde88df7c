import type { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { isMapLevel } from "../../protocol/path.js";
import type { FieldSize } from "./report-types.js";
import { Place, type ValueTable } from "./value-table.js";

/** What a class has in a place: one of its fields, or its custom data, which for a map is keys and values in turn. */
export type Content = "field" | "custom" | "entries";

export interface FieldTally extends FieldSize {
  /** Its number in a `ValueTable`. */
  readonly place: number;
  readonly content: Content;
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
  /** The rows of the items before the current one. */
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
    const content = field ? "field" : isMapLevel(level) ? "entries" : "custom";
    const place = Place.FirstField + this.byPlace.length;
    tally = { className: level.name, name, bytes: 0, place, content, firstRow: Infinity, countedTo: 0 };
    ofClass.set(field?.name, tally);
    this.byPlace.push(tally);
    return tally;
  }

  /** The tally of a place from `Place.FirstField` on. */
  at(place: number): FieldTally {
    return this.byPlace[place - Place.FirstField];
  }

  /** Whether a place is in an object, and no field of it. */
  isCustom(place: number): boolean {
    return place < Place.FirstField ? place === Place.Unsettled : this.at(place).content !== "field";
  }

  /** Primitive fields have no rows. This notes that one occurs just before the table's next row. */
  occursBefore(tally: FieldTally, row: number): void {
    tally.firstRow = Math.min(tally.firstRow, this.rowsBefore + row - 1);
  }

  addItem(table: ValueTable): void {
    const { rowsBefore } = this;
    for (let row = 0; row < table.end; row = table.firstChild(row)) {
      const place = table.place(row);
      if (place < Place.FirstField) continue;
      const tally = this.at(place);
      if (rowsBefore + row < tally.countedTo) continue;
      if (rowsBefore + row < tally.firstRow) tally.firstRow = rowsBefore + row;
      tally.bytes += table.size(row);
      tally.countedTo = rowsBefore + table.next(row);
    }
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
