import { Code } from "../../../protocol/codes.js";
import { type ClassShape, Reading } from "../class-shape.js";
import type { ClassTally } from "../class-tally.js";
import type { OpenValue } from "../open-value.js";
import { joinedType, MIXED_TYPES, NO_TYPE, Role, RowKind, type ValueTable } from "../value-table.js";

/** The count before the elements of a collection, or the index that stands for an object which was written before. */
const INT = 4;
/** The length before the text of `writeUTF`. */
const SHORT = 2;

/** The plain size of a reference to an object that has just begun. */
export function sharedPlain({ reading, fixedPlain }: ClassShape): number {
  return reading === Reading.Value ? Math.max(fixedPlain, 0) : INT;
}

/**
 * Works out what the data of one stream would take if it were written by hand with `DataOutputStream`.
 *
 * Each primitive, box, string and enum constant counts wherever it is used, and a collection is a count and its elements.
 * Where a field or a collection has nulls or several classes, each of its values starts with a byte that says which.
 */
export class PlainSize {
  total = 0;
  private readonly table: ValueTable;
  /** By place, the one type that the field has held, and the values that have not got their first byte. */
  private readonly types: number[] = [];
  private readonly counts: number[] = [];
  /** The end of the bookkeeping that `add` is passing over. */
  private skippedTo = 0;

  constructor(table: ValueTable) {
    this.table = table;
  }

  /** Gives a value that has ended its plain size, and the references to it theirs. */
  close(
    { code, row, length, handle, elements, elementType, keyType }: OpenValue,
    { descriptor, shape }: ClassTally,
  ): void {
    const { table } = this;
    let plain = (elementType === MIXED_TYPES ? elements : 0) + (keyType === MIXED_TYPES ? elements : 0);
    let shared = INT;
    if (code === Code.Object) {
      plain += shape.primitiveBytes + (shape.hasCount ? INT : 0);
      if (shape.reading === Reading.Value) shared = plain + this.inside(row);
    } else if (code === Code.Array) {
      const hasRows = table.firstChild(row) < table.end;
      plain += INT + (hasRows ? 0 : length * (descriptor.elementType?.width ?? 0));
    } else plain = shared = SHORT + (code === Code.Enum ? length : descriptor.name.length);
    table.setPlain(row, plain);
    table.setSharedPlain(handle, shared);
  }

  /** Has a value that has ended take `plain` bytes, with all inside it. */
  override({ row, handle }: OpenValue, plain: number): void {
    this.table.setPlain(row, plain - this.inside(row));
    this.table.setSharedPlain(handle, plain);
  }

  private inside(parent: number): number {
    const { table } = this;
    let bytes = 0;
    for (let row = table.firstChild(parent), end = table.next(parent); row < end; ) {
      const isData = table.role(row) !== Role.Bookkeeping;
      if (isData) bytes += table.plain(row);
      row = isData ? table.firstChild(row) : table.next(row);
    }
    return bytes;
  }

  /** Is given each row in turn. */
  add(row: number): void {
    const { table } = this;
    if (row < this.skippedTo) return;
    const role = table.role(row);
    if (role === Role.Bookkeeping) {
      this.skippedTo = table.next(row);
      return;
    }
    this.total += table.plain(row);
    if (role === Role.Field || role === Role.ShadowedField)
      this.total += this.fieldBytes(table.place(row), table.type(row));
    else if (role <= Role.Content && table.kind(row) === RowKind.Null) this.total++;
  }

  /** The table is about to be emptied. */
  endRows(): void {
    this.skippedTo = 0;
  }

  /** The bytes that say what the values of a field are, as far as they have not been added. */
  private fieldBytes(place: number, type: number): number {
    const { types, counts } = this;
    while (types.length <= place) {
      types.push(NO_TYPE);
      counts.push(0);
    }
    const count = ++counts[place];
    if (types[place] === type) return 0;
    types[place] = joinedType(types[place], type);
    if (types[place] !== MIXED_TYPES) return 0;
    counts[place] = 0;
    return count;
  }
}
