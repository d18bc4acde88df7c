// Says of each row in an object which field it is in and what it is to the object, as soon as that is known.
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { Code } from "../../protocol/codes.js";
import { IMMUTABLE, Reading } from "./class-shape.js";
import type { ClassTally } from "./class-tally.js";
import type { OpenValue } from "./open-value.js";
import type { SizeTally } from "./size-tally.js";
import { joinedType, Role, RowKind, type ValueTable } from "./value-table.js";

/** The data of one of an object's classes has ended. Its object fields start at the part `firstField`, or -1. */
export function settleLevel(totals: SizeTally, object: OpenValue, firstField: number, input: DataInputStream): void {
  const { table } = totals;
  const tally = object.tally as ClassTally;
  const { shape } = tally;
  const slots = tally.slotsAt(object.level);
  const custom = slots.length - 1;
  const isMap = shape.isMap || (shape.isImmutable && input.bytes[object.dataStart + 3] === IMMUTABLE.mapTag);
  let field = firstField < 0 ? custom : 0 - firstField;
  let element = 0 - shape.leading;
  for (let row = object.levelRow; row < table.end; row = table.next(row), field++) {
    table.settle(row, slots[field >= 0 && field < custom ? field : custom]);
    if (!shape.isContainer) continue;
    let role = table.role(row);
    if (role === Role.Element) {
      // Not all that a collection writes is an element, and the keys and values of a map come in turn.
      const kind = table.kind(row);
      const isTerminator = shape.hasTerminator && kind === RowKind.Null;
      if (kind === RowKind.Block || element++ < 0 || isTerminator) role = Role.Bookkeeping;
      else if (isMap) role = element & 1 ? Role.Key : Role.Value;
    } else if (role === Role.Content || role === Role.Members) role = roleOfContent(totals, tally, row, role);
    table.setRole(row, role);
    if (role === Role.Key) object.keyType = joinedType(object.keyType, table.type(row));
    else if (role >= Role.Element) addElement(table, object, row);
  }
}

function addElement(table: ValueTable, collection: OpenValue, row: number): void {
  collection.elements++;
  collection.elementType = joinedType(collection.elementType, table.type(row));
}

/** A wrapper reads as what it wraps only if that is a known collection. Around any other, it is an object with a field. */
function roleOfContent(totals: SizeTally, { shape: { layout } }: ClassTally, row: number, role: Role): Role {
  if (layout?.via) return totals.classAt(row)?.shape.reading === Reading.Collection ? role : Role.Field;
  return layout && totals.table.kind(row) === RowKind.Null ? Role.Bookkeeping : role;
}

/** Whether an open object is at the fields of a collection such as `Vector`, so that an array in it has the elements. */
function keepsElementsInArray({ code, tally, level }: OpenValue): boolean {
  if (code !== Code.Object || !tally?.shape.layout?.array || level >= tally.descriptor.levels.length) return false;
  return tally.shape.rolesAt(level).includes(Role.Content);
}

/** An array of objects has ended. If it is a `Vector`'s, the nulls at its end are no elements. */
export function settleArray(table: ValueTable, array: OpenValue, parent: OpenValue): void {
  const isOfParent = keepsElementsInArray(parent);
  const layout = isOfParent ? parent.tally?.shape.layout : undefined;
  const first = table.firstChild(array.row);
  let end = layout?.sizeField ? first : table.end;
  // A ring holds no nulls, and has its spare slots anywhere.
  for (let row = end; row < table.end && !layout?.ring; row = table.next(row))
    if (table.kind(row) !== RowKind.Null) end = table.next(row);
  for (let row = first; row < table.end; row = table.next(row)) {
    if (row >= end && table.kind(row) === RowKind.Null) table.setRole(row, Role.Bookkeeping);
    else addElement(table, isOfParent ? parent : array, row);
  }
}
