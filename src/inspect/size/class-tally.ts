import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { Remedy, remedyFor } from "./advice/remedies.js";
import { NO_SHAPE, shapeOf } from "./class-shape.js";
import type { FieldTallies, FieldTally } from "./field-tally.js";
import type { ClassSize } from "./report-types.js";
import { slotOf } from "./value-table.js";

/** The rows that the instances of one class descriptor add to, looked up once. */
export class ClassTally {
  readonly descriptor: ClassDescriptor;
  readonly size: ClassSize;
  /** Its number in a `ValueTable`, which holds until the next reset. */
  id = 0;
  /** These two are set along with `id`. */
  shape = NO_SHAPE;
  remedy = Remedy.None;
  private readonly tallies: FieldTallies;
  // The rest is worked out at the first instance, since a class that has none must cost no more than its descriptor.
  private primitives: { tally: FieldTally; width: number }[] | undefined = undefined;
  private readonly slots: number[][] = [];

  constructor(descriptor: ClassDescriptor, size: ClassSize, tallies: FieldTallies) {
    this.descriptor = descriptor;
    this.size = size;
    this.tallies = tallies;
  }

  /** The class has an instance, and rows are to name it by this id. */
  number(id: number): void {
    this.id = id;
    this.shape = shapeOf(this.descriptor);
    this.remedy = remedyFor(this.descriptor);
  }

  /** For each object field in one of the descriptor's levels, and then for its custom data, the `slotOf` its rows. */
  slotsAt(index: number): number[] {
    return this.slots[index] ?? this.findSlots(index);
  }

  private findSlots(index: number): number[] {
    const level = this.descriptor.levels[index];
    const fields = [...level.fields.slice(level.primitiveCount), undefined];
    const roles = this.shape.rolesAt(index);
    this.slots[index] = fields.map((field, at) => slotOf(this.tallies.of(level, field).place, roles[at]));
    return this.slots[index];
  }

  /** Adds the primitive fields of one instance. `row` is the next row of the `ValueTable`. */
  addPrimitives(row: number): void {
    this.primitives ??= this.findPrimitives(row);
    const { primitives } = this;
    for (let index = 0; index < primitives.length; index++) primitives[index].tally.bytes += primitives[index].width;
  }

  private findPrimitives(row: number): { tally: FieldTally; width: number }[] {
    const { descriptor, tallies } = this;
    return descriptor.fields.slice(0, descriptor.primitiveCount).map((field) => {
      const tally = tallies.of(descriptor, field);
      tallies.occursBefore(tally, row);
      return { tally, width: field.primitive?.width ?? 0 };
    });
  }
}

export function heaviestClasses(rows: Iterable<ClassSize>): ClassSize[] {
  return [...rows].sort((a, b) => b.descriptorBytes + b.ownBytes - a.descriptorBytes - a.ownBytes);
}
