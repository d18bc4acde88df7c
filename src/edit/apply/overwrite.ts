import type { NewBytes } from "../../io/arguments.js";
import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { Code } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import type { Frame } from "../../protocol/read/frames.js";
import { Level } from "../../protocol/read/tape.js";
import type { PrimitiveType } from "../../protocol/signatures.js";
import { writePrimitive } from "../../protocol/signatures.js";
import { isObject } from "../../values/fields.js";
import { Ambiguous, attempt } from "../../values/model/ambiguous.js";
import { partsOf, strayProperty } from "../../values/model/parts.js";
import { toPrimitive } from "../../values/model/primitives.js";
import { Provenance } from "../../values/model/provenance.js";
import type { ReadPlan } from "../../values/read/read-plan.js";
import type { Original, Snapshot } from "../snapshot.js";
import { withHolders } from "../snapshot.js";

/** The bytes of a primitive, or of a string with its header. */
interface Spot {
  readonly start: number;
  readonly end: number;
  /** Undefined for a string. */
  readonly type: PrimitiveType | undefined;
  /** What a string or a box was read as. */
  readonly value?: unknown;
}

/** An object that was read. Its parts are the handles in `uses` from `first` up to `end`. */
interface ReadObject {
  readonly value: unknown;
  readonly plan: ReadPlan;
  readonly first: number;
  readonly end: number;
  /** Where the primitive fields of each of its classes are. */
  readonly primitives: readonly number[];
}

/** A provenance that also has where the primitives, strings and boxes are in the bytes. */
export class Spots extends Provenance {
  /** Whether the first object is all that the stream has. */
  isWhole = false;
  /** Whether a definition or a library has read any object. Its code may have to know of a change inside it. */
  hasDefinedClass = false;
  /** The handle in each field, element or other place of the stream. One that comes up twice is shared. */
  private readonly uses: number[] = [];
  private readonly objects: ReadObject[] = [];
  /** By the handle of a string or a box. */
  private readonly spots: (Spot | undefined)[] = [];

  override string(text: string, start: number, end: number, header: number): string {
    // A class descriptor may refer to a string that looks like a signature.
    const maybeSignature = text.startsWith("[") || text.endsWith(";");
    this.noteSpot(
      this.reader.handles.count,
      maybeSignature ? undefined : { start: start - header, end, type: undefined, value: text },
    );
    return super.string(text, start, end, header);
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
    const plan = this.builder.planOf(frame.descriptor);
    const value = super.object(frame, early, unfinished);
    const start = levels[frame.levelBase + Level.Primitives];
    this.hasDefinedClass ||=
      typeof plan.origin !== "string" || (plan.entry ? !plan.jdk : plan.levels.some(({ known }) => known));
    if (plan.box) this.noteSpot(frame.handle, { start, end: start + plan.box.width, type: plan.box, value });
    else {
      const first = this.uses.length;
      this.use(frame.base, top);
      const primitives = plan.simple
        ? plan.levels.map((_, at) => levels[frame.levelBase + at * Level.Size + Level.Primitives])
        : [];
      this.objects.push({ value, plan, first, end: this.uses.length, primitives });
    }
    return value;
  }

  override finish(item: unknown): unknown {
    this.isWhole = this.reader.scanner.pos === this.reader.scanner.end;
    return super.finish(item);
  }

  private noteSpot(handle: number, spot: Spot | undefined): void {
    while (this.spots.length < handle) this.spots.push(undefined);
    this.spots[handle] = spot;
  }

  private use(from: number, to: number): void {
    const { tags } = this.reader.tape;
    for (let at = from; at < to; at++) if (tags[at] >= 0) this.uses.push(tags[at]);
  }

  /** Where a field of an object, or a value of a map, is written. Undefined unless nothing else has those bytes. */
  spotOf({ value, parts }: Original, index: number): Spot | undefined {
    const objects = this.objects.filter((object) => object.value === value);
    if (objects.length !== 1 || !parts) return undefined;
    const [{ plan, first, end, primitives }] = objects;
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

/** Each change is looked for in the whole stream, so more than a few are better left to the graph. */
const MOST_CHANGES = 8;
/** A longer string may need another kind of header. */
const MOST_CHARS = 0xffff / 3;

const out = /* @__PURE__ */ new DataOutputStream();

/**
 * The commonest edit gives a few primitives, strings or boxes another value. That leaves every handle as it is, so their
 * bytes can be replaced without a graph. Undefined if the changes are not all of that kind, or if a value does not fit.
 */
export function overwrite(snapshot: Snapshot, changed: readonly Original[]): NewBytes | undefined {
  const { provenance: spots, bytes, options } = snapshot;
  if (!(spots instanceof Spots) || !spots.isWhole || spots.hasDefinedClass || changed.length === 0) return undefined;
  const pieces: [Spot, Uint8Array][] = [];
  for (const original of changed) {
    const [old, now] = [original.parts, partsOf(original.value)];
    if (!old || now?.values.length !== old.values.length || now.className !== old.className) return undefined;
    if (strayProperty(original.value, original.value) !== undefined) return undefined;
    if (old.names.some((name, at) => name !== now.names[at])) return undefined;
    for (const [index, value] of now.values.entries()) {
      if (Object.is(value, old.values[index])) continue;
      // A box or an enum constant with this value may be where it came from, and only the graph can warn of that.
      if (options.onWarning && spots.values.includes(value)) return undefined;
      const isLeaf = value !== null && (!isObject(value) || value instanceof Ambiguous);
      const spot = pieces.length < MOST_CHANGES && isLeaf && spots.spotOf(original, index);
      const piece = spot && attempt(() => encoded(spot, value, options.longs === "string"));
      if (!spot || !piece) return undefined;
      pieces.push([spot, piece]);
    }
  }
  // Only the graph can tell whether a changed key is out of order now, or equals another.
  return snapshot.hasKeyAmong(withHolders(changed)) ? undefined : spliced(bytes, pieces);
}

function spliced(bytes: Uint8Array, pieces: [Spot, Uint8Array][]): NewBytes {
  pieces.sort(([a], [b]) => a.start - b.start);
  const result = new Uint8Array(
    pieces.reduce((size, [{ start, end }, piece]) => size + piece.length - (end - start), bytes.length),
  );
  let [from, to] = [0, 0];
  for (const [{ start, end }, piece] of pieces) {
    result.set(bytes.subarray(from, start), to);
    to += start - from;
    result.set(piece, to);
    [from, to] = [end, to + piece.length];
  }
  result.set(bytes.subarray(from), to);
  return result;
}

function encoded({ type }: Spot, value: unknown, longsAreText: boolean): Uint8Array | undefined {
  out.truncate(0);
  // The text of a number would be tried first, and its error takes longer than all the rest.
  const isNumber =
    value instanceof Ambiguous &&
    type?.letter !== "C" &&
    /^\d{1,9}$/.test(String(value.readings[0])) &&
    typeof value.natural === "number";
  if (type) writePrimitive(type, out, toPrimitive(type, isNumber ? value.natural : value, longsAreText));
  else if (typeof value !== "string" || value.length > MOST_CHARS) return undefined;
  else {
    out.writeByte(Code.String);
    out.writeUTF(value);
  }
  return out.toByteArray();
}
