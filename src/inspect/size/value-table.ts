import { grown } from "../../protocol/tagged-values.js";

/** What the size report must tell apart among the rows of a `ValueTable`. */
export enum RowKind {
  /** A new string, object, enum constant or `Class`. */
  Value,
  Null,
  Reference,
  Block,
  Array,
  /** An object with so many parts that, if it is a map, its keys are data rather than names. */
  WideObject,
}

/** What a value is to the one that it is written in. That decides its step in a path, as `get` has it. */
export enum Role {
  /** Says nothing about the data, as the locks of a `ConcurrentHashMap` or the null that ends a queue. It has no path. */
  Bookkeeping,
  /** Is inside something that reads as one value, as the `byte[]` of a `BigInteger`. It has no path. */
  Part,
  /** Has the path of the value around it, as the list inside `Collections.unmodifiableList`. */
  Content,
  /** Likewise, for the map whose keys are the members of a set. */
  Members,
  Field,
  /** A field that a subclass hides with one of the same name. */
  ShadowedField,
  /** What a class that is no known collection wrote by hand. */
  Custom,
  Element,
  Key,
  Value,
}

/** A row is in no field. The places of fields are the numbers of their `FieldTally`. */
export const NO_PLACE = 0;

/** Stands for the row of what has none, such as a class descriptor, and of a value that has left the table. */
export const NO_ROW = -1;

enum Column {
  /** The place, then four bits of role and three of kind. */
  Tags,
  Size,
  Next,
  /** The id of a string, the complemented id of a class, or 0. A reference has that of its target. */
  Detail,
  Plain,
  /** The length of an array, or the row that a reference leads to. */
  Link,
  Count,
}

/** A place and a role in one number. */
export function slotOf(place: number, role: Role): number {
  return (place << 7) | (role << 3);
}

/** In place of a `ValueTable.type`: there has been no value yet, or there have been nulls or several types. */
export const NO_TYPE = 2;
export const MIXED_TYPES = 3;

/** The type of some values, after one more. */
export function joinedType(before: number, type: number): number {
  return type !== 0 && (before === NO_TYPE || before === type) ? type : MIXED_TYPES;
}

enum HandleColumn {
  Detail,
  Plain,
  Row,
  Count,
}

/**
 * The values and blocks of the latest top-level items in stream order, in 24 bytes each outside the JavaScript heap.
 * Which field a value is in can turn out only after it has been read, so fields and paths are added up from here.
 *
 * A row is named by its offset. Its children start at `firstChild(row)` and end at `next(row)`.
 */
export class ValueTable {
  /** The row that will be added next. */
  end = 0;
  private cells: Int32Array = new Int32Array(384);
  /** By handle, what a reference to it needs. Handles outlast the rows. */
  private handles: Int32Array = new Int32Array(192);
  /** The rows of the handles below this one have left the table. */
  private firstHandle = Infinity;

  clear(): void {
    this.end = 0;
    this.firstHandle = Infinity;
  }

  assign(handle: number, row: number, detail: number, plain: number): void {
    const at = handle * HandleColumn.Count;
    if (at + HandleColumn.Count > this.handles.length) this.handles = grown(this.handles, at + HandleColumn.Count);
    const { handles } = this;
    handles[at + HandleColumn.Detail] = detail;
    handles[at + HandleColumn.Plain] = plain;
    handles[at + HandleColumn.Row] = row;
    if (handle < this.firstHandle) this.firstHandle = handle;
  }

  /** Sets the `plain` of the references to a handle. */
  setSharedPlain(handle: number, plain: number): void {
    this.handles[handle * HandleColumn.Count + HandleColumn.Plain] = plain;
  }

  add(role: Role, kind: RowKind, size: number, detail: number, plain: number): number {
    const row = this.end;
    this.end = row + Column.Count;
    if (this.end > this.cells.length) this.cells = grown(this.cells, this.end);
    const { cells } = this;
    cells[row + Column.Tags] = (role << 3) | kind;
    cells[row + Column.Size] = size;
    cells[row + Column.Next] = this.end;
    cells[row + Column.Detail] = detail;
    cells[row + Column.Plain] = plain;
    return row;
  }

  addReference(role: Role, size: number, handle: number): void {
    const { handles } = this;
    const at = handle * HandleColumn.Count;
    const row = this.add(role, RowKind.Reference, size, handles[at], handles[at + HandleColumn.Plain]);
    this.cells[row + Column.Link] = handle < this.firstHandle ? NO_ROW : handles[at + HandleColumn.Row];
  }

  /** Makes the rows since `row` its content. */
  close(row: number, kind: RowKind, size: number, detail: number, length: number): void {
    const { cells } = this;
    cells[row + Column.Tags] |= kind;
    cells[row + Column.Size] = size;
    cells[row + Column.Next] = this.end;
    cells[row + Column.Detail] = detail;
    cells[row + Column.Link] = length;
  }

  /** `slot` is from `slotOf`. */
  settle(row: number, slot: number): void {
    this.cells[row + Column.Tags] = slot | this.kind(row);
  }

  setRole(row: number, role: Role): void {
    this.settle(row, slotOf(this.place(row), role));
  }

  place(row: number): number {
    return this.cells[row + Column.Tags] >>> 7;
  }

  role(row: number): Role {
    return (this.cells[row + Column.Tags] >> 3) & 15;
  }

  kind(row: number): RowKind {
    return this.cells[row + Column.Tags] & 7;
  }

  /** Its bytes, with all that was first written inside it. */
  size(row: number): number {
    return this.cells[row + Column.Size];
  }

  /** The bytes that it would take, without its children, if it were written by hand with `DataOutputStream`. */
  plain(row: number): number {
    return this.cells[row + Column.Plain];
  }

  setPlain(row: number, plain: number): void {
    this.cells[row + Column.Plain] = plain;
  }

  /** The row after this one and its content. */
  next(row: number): number {
    return this.cells[row + Column.Next];
  }

  firstChild(row: number): number {
    return row + Column.Count;
  }

  /** The length of an array, or -1 if the input ends before it. */
  length(row: number): number {
    return this.cells[row + Column.Link];
  }

  /** Where a value is written: for a reference the row of its target or `NO_ROW`, and else its own. */
  target(row: number): number {
    return this.kind(row) === RowKind.Reference ? this.cells[row + Column.Link] : row;
  }

  /** For a string or a reference to one, its id in the `StringPool`. Otherwise 0. */
  stringId(row: number): number {
    return Math.max(this.cells[row + Column.Detail], 0);
  }

  /** For an object, array or enum constant, or a reference to one, the id of its `ClassTally`. Otherwise negative. */
  classId(row: number): number {
    return ~this.cells[row + Column.Detail];
  }

  /** A number that is the same for values of one class: 1 for strings, 0 for null, and else `~classId`. */
  type(row: number): number {
    return Math.min(this.cells[row + Column.Detail], 1);
  }
}
