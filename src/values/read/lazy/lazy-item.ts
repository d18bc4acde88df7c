import { JavaserError } from "../../../io/errors.js";
import { Code } from "../../../protocol/codes.js";
import { DescriptorMap } from "../../../protocol/descriptor-map.js";
import type { Shortcut } from "../../../protocol/read/builder.js";
import { HandleKind } from "../../../protocol/read/handles.js";
import { type IndexMemory, ItemIndex, NEEDS_HOOK } from "../../../protocol/read/item-index.js";
import type { StreamReader } from "../../../protocol/read/reader.js";
import { jdkClass } from "../../jdk/table.js";
import type { ReadPlan } from "../read-plan.js";
import type { ValueBuilder } from "../value-builder.js";

/** Stands for an object or array of a `LazyItem` that has not been built. */
export class Unread {
  readonly handle: number;

  constructor(handle: number) {
    this.handle = handle;
  }
}

/**
 * The first object of a stream in memory, checked in one pass that builds nothing. Its parts are built on demand, by the
 * same reader and builder as in `deserialize`, which goes back to where they stand.
 *
 * Of what has been built, only the values that the stream refers to are kept, so that they stay shared.
 */
export class LazyItem implements Shortcut {
  /** The item: `Unread`, unless it is a string or null. */
  readonly root: unknown;
  private readonly reader: StreamReader;
  private readonly builder: ValueBuilder;
  private readonly index: ItemIndex;
  private readonly openings = new DescriptorMap((descriptor) => openingOf(this.builder.planOf(descriptor)));
  /** The value that is being read again, and whether the objects inside it are left unread. */
  private current = -1;
  private isShallow = false;
  /** The handles that this reading has given out, as the first and the end of each run. */
  private readonly runs: number[] = [];

  private constructor(reader: StreamReader, builder: ValueBuilder, index: ItemIndex, root: unknown) {
    this.reader = reader;
    this.builder = builder;
    this.index = index;
    this.root = root;
    reader.builder = builder;
    reader.space.shortcut = this;
  }

  /**
   * Checks the value that the reader has announced, which must be the first since a header or a reset. The reader must
   * have been made with `memory`. Undefined if the item can only be read whole: an aborted write, an Externalizable of
   * protocol 1, or a class descriptor by itself. The reader is then used up.
   */
  static index(reader: StreamReader, memory: IndexMemory, builder: ValueBuilder): LazyItem | undefined {
    const index = new ItemIndex(reader.space, memory, builder);
    reader.builder = index;
    reader.item.layouts.record();
    try {
      reader.readTopValue();
    } catch (signal) {
      if (signal === NEEDS_HOOK) return undefined;
      throw signal instanceof JavaserError ? signal.keep(undefined) : signal;
    }
    const handle = reader.tape.tags[0];
    const kind = handle < 0 ? undefined : reader.handles.kindOf(handle);
    if (reader.abort || kind === HandleKind.Descriptor) return undefined;
    const root =
      kind === undefined ? null : kind === HandleKind.String ? reader.space.textAt(handle) : new Unread(handle);
    return new LazyItem(reader, builder, index, root);
  }

  /** The whole value, as `deserialize` would have it. Anything but an `Unread` stays as it is. */
  build(value: unknown): unknown {
    if (!(value instanceof Unread)) return value;
    const { index } = this;
    let built = this.reader.handles.values[value.handle];
    // When all that is needed is read in the order of the stream, a reference finds its target just as in one reading.
    let end = 0;
    for (const handle of this.neededFor(value.handle)) {
      if (index.startOf(handle) < end) continue;
      end = index.endOf(handle);
      this.readAgain(handle, false);
      if (built === undefined) built = this.reader.handles.values[value.handle];
      // A shared value is kept, and keeps alive all that is inside it anyway.
      if (!index.isShared(handle)) this.forgetUnshared();
    }
    return built;
  }

  /** Whether the stream refers to the value from elsewhere. */
  isShared({ handle }: Unread): boolean {
    return this.index.isShared(handle);
  }

  /** The value and all that it refers to, as far as that is not built yet, in the order of the stream. */
  private neededFor(first: number): number[] {
    const { index } = this;
    const { values } = this.reader.handles;
    const needed = [first];
    for (const handle of needed) if (values[handle] === undefined) index.takeReferences(handle, needed);
    return needed.filter((handle) => values[handle] === undefined).sort((a, b) => index.startOf(a) - index.startOf(b));
  }

  /**
   * The value as a container to look into: an object, array, set or map whose values may be `Unread`. Where the value's
   * content decides what it reads as, it is built whole. Anything but an `Unread` stays as it is.
   */
  open(value: unknown): unknown {
    if (!(value instanceof Unread)) return value;
    const { handle } = value;
    if (this.reader.handles.values[handle] !== undefined || this.openingAt(handle) === Opening.Never)
      return this.build(value);
    const opened = this.readAgain(handle, true);
    this.forgetUnshared();
    const plan = this.reader.handles.classOf(handle).name[0] === "[" ? undefined : this.planAt(handle);
    const content = plan?.entry && !plan.natural ? Reflect.get(Object(opened), "@value") : opened;
    return !plan?.entry || this.isAsWhole(content) ? opened : this.build(value);
  }

  /** Whether a collection that was read with `Unread` values has the shape that it would have whole. */
  private isAsWhole(collection: unknown): boolean {
    if (collection instanceof Map) return this.buildKeys(collection);
    if (!(collection instanceof Set)) return Array.isArray(collection);
    // Members that may read as equal values must be compared. Ordinary objects never are equal.
    const handles = [...collection].flatMap((member) => (member instanceof Unread ? [member.handle] : []));
    const isOrdinary = (handle: number): boolean =>
      this.openingAt(handle) === Opening.Direct && !this.planAt(handle).entry;
    return new Set(handles).size === handles.length && handles.every(isOrdinary);
  }

  /** False if some keys are alike to JavaScript, which only reading the whole map deals with. */
  private buildKeys(map: Map<unknown, unknown>): boolean {
    const entries = [...map];
    if (!entries.some(([key]) => key instanceof Unread)) return true;
    map.clear();
    for (const [key, value] of entries) {
      const built = this.build(key);
      if (Object.is(built, -0)) return false;
      map.set(built, value);
    }
    return map.size === entries.length;
  }

  private planAt(handle: number): ReturnType<ValueBuilder["planOf"]> {
    return this.builder.planOf(this.reader.handles.classOf(handle));
  }

  private openingAt(handle: number): Opening {
    const { handles, scanner } = this.reader;
    const code = scanner.bytes[this.index.startOf(handle)];
    if (code === Code.Object) return this.openings.get(handles.classOf(handle));
    return code === Code.Array && !handles.classOf(handle).elementType ? Opening.Direct : Opening.Never;
  }

  private readAgain(handle: number, isShallow: boolean): unknown {
    const { index, runs, reader } = this;
    const first = index.firstHandleOf(handle);
    this.current = handle;
    this.isShallow = isShallow;
    runs.length = 0;
    runs.push(first);
    const value = reader.readAgain(index.startOf(handle), first);
    runs.push(reader.handles.count);
    return value;
  }

  /** Takes what the last reading made out of the handle table. A shallow reading's objects are never kept. */
  private forgetUnshared(): void {
    const { runs, index } = this;
    const { handles } = this.reader;
    for (let run = 0; run < runs.length; run += 2) {
      for (let handle = runs[run]; handle < runs[run + 1]; handle++) {
        const kind = handles.kindOf(handle);
        const isKept = index.isShared(handle) && (kind === HandleKind.String || !this.isShallow);
        if (!isKept && kind !== HandleKind.Descriptor) handles.values[handle] = undefined;
      }
    }
  }

  passOver(): boolean {
    const { index, runs } = this;
    const { handles, scanner, space } = this.reader;
    const handle = index.handleHere();
    let value = handles.values[handle];
    if (handle === this.current || (value === undefined && !this.staysUnread(handle))) return false;
    if (value === undefined) value = new Unread(handle);
    if (runs[runs.length - 1] === handles.count) runs.pop();
    else runs.push(handles.count);
    scanner.pos = index.endOf(handle);
    handles.count = index.nextHandleAfter(handle);
    runs.push(handles.count);
    space.push(value, handle);
    return true;
  }

  /** In a shallow reading, only the collection or array inside a wrapper is read along with it. */
  private staysUnread(handle: number): boolean {
    if (!this.isShallow) return false;
    const { frame } = this.reader;
    const isInWrapper =
      frame.code === Code.Object && frame.handle >= 0 && this.openings.get(frame.descriptor) === Opening.Wrapper;
    return !isInWrapper || this.openingAt(handle) === Opening.Never;
  }

  unbuilt(handle: number): unknown {
    return this.isShallow ? new Unread(handle) : undefined;
  }
}

/** Whether an object reads the same with stand-ins for the objects inside it. */
export enum Opening {
  /** What is inside decides what it reads as, or a hook may look there. */
  Never,
  /** It only holds them. */
  Direct,
  /** It reads as the collection or the array in one of its fields. */
  Wrapper,
}

export function openingOf(plan: ReadPlan): Opening {
  const hasHook =
    plan.readResolve || plan.dataless.length > 0 || plan.levels.some(({ known }) => known?.spec.readObject);
  if (hasHook || plan.causeKey) return Opening.Never;
  const { entry } = plan;
  if (!entry) return Opening.Direct;
  // A library's entry may look inside any of its parts.
  const layout = entry === jdkClass(entry.name) ? entry.inherited("layout") : undefined;
  if (!layout) return Opening.Never;
  if (!layout.via && !layout.array) return Opening.Direct;
  return plan.natural ? Opening.Wrapper : Opening.Never;
}
