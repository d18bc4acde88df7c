import type { ClassDescriptor } from "../../protocol/descriptor.js";
import type { Frame } from "../../protocol/read/frames.js";
import { Level } from "../../protocol/read/tape.js";
import type { PrimitiveType } from "../../protocol/signatures.js";
import type { ReadPlan } from "../../values/read/read-plan.js";
import { ValueBuilder } from "../../values/read/value-builder.js";
import type { Source } from "./source.js";

/** The bytes of a primitive, or of a string with its header. */
export interface Spot {
  readonly start: number;
  readonly end: number;
  /** Undefined for a string. */
  readonly type: PrimitiveType | undefined;
  /** What a string or a box was read as. */
  readonly value?: unknown;
}

/** An object that was read. Its parts are the handles in `uses` from `first` up to `end`. */
interface Holder {
  readonly value: unknown;
  readonly plan: ReadPlan;
  readonly first: number;
  readonly end: number;
  /** Where the primitive fields of each of its classes are. */
  readonly primitives: readonly number[];
}

/** Builds values, and notes where their primitives, strings and boxes are in the bytes. */
export class LocatingBuilder extends ValueBuilder {
  /** Whether the first object is all that the stream has. */
  isWhole = false;
  /** A handle for each time that the stream has one in some place. */
  private readonly uses: number[] = [];
  private readonly holders: Holder[] = [];
  /** By the handle of a string or a box. */
  private readonly spots: (Spot | undefined)[] = [];

  override string(text: string, start = 0, end = 0, header = 0): string {
    // A class descriptor may refer to a string that looks like a signature.
    const maybeSignature = text.startsWith("[") || text.endsWith(";");
    this.note(
      this.reader.handles.count,
      maybeSignature ? undefined : { start: start - header, end, type: undefined, value: text },
    );
    return text;
  }

  described(frame: Frame, end: number): void {
    this.use(frame.base, end);
  }

  override enum(descriptor: ClassDescriptor, name: unknown): unknown {
    this.uses.push(this.reader.handles.count - 1);
    return super.enum(descriptor, name);
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): unknown {
    this.use(frame.base, this.reader.tape.top);
    return super.array(frame, early, unfinished);
  }

  override object(frame: Frame, early: unknown, unfinished: boolean): unknown {
    const { levels, top } = this.reader.tape;
    const plan = this.planOf(frame.descriptor);
    const value = super.object(frame, early, unfinished);
    const start = levels[frame.levelBase + Level.Primitives];
    if (plan.box) this.note(frame.handle, { start, end: start + plan.box.width, type: plan.box, value });
    else {
      const first = this.uses.length;
      this.use(frame.base, top);
      const primitives = plan.simple
        ? plan.levels.map((_, at) => levels[frame.levelBase + at * Level.Size + Level.Primitives])
        : [];
      this.holders.push({ value, plan, first, end: this.uses.length, primitives });
    }
    return value;
  }

  override finish(item: unknown): unknown {
    this.isWhole = this.reader.scanner.pos === this.reader.scanner.end;
    return super.finish(item);
  }

  private note(handle: number, spot: Spot | undefined): void {
    while (this.spots.length < handle) this.spots.push(undefined);
    this.spots[handle] = spot;
  }

  private use(from: number, to: number): void {
    const { tags } = this.reader.tape;
    for (let at = from; at < to; at++) if (tags[at] >= 0) this.uses.push(tags[at]);
  }

  /** Where a field of an object, or a value of a map, is written. Undefined unless nothing else has those bytes. */
  spotOf({ value, parts }: Source, index: number): Spot | undefined {
    const holders = this.holders.filter((holder) => holder.value === value);
    if (holders.length !== 1 || !parts) return undefined;
    const [{ plan, first, end, primitives }] = holders;
    if (parts.kind === "map" ? index % 2 === 0 : !plan.simple) return undefined;
    for (const [at, start] of primitives.entries()) {
      const { level, keys } = plan.levels[at];
      const { primitive, offset = 0 } = level.fields[keys.indexOf(parts.names[index])] ?? {};
      if (primitive) return { start: start + offset, end: start + offset + primitive.width, type: primitive };
    }
    const old = parts.values[index];
    const handles = this.uses.slice(first, end).filter((handle) => Object.is(this.spots[handle]?.value, old));
    const isOnly = <T>(list: readonly T[], member: T): boolean => list.indexOf(member) === list.lastIndexOf(member);
    return handles.length === 1 && isOnly(parts.values, old) && isOnly(this.uses, handles[0])
      ? this.spots[handles[0]]
      : undefined;
  }
}
