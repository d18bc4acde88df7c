import { isHeaderAt } from "../../input/extent.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { Code } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { type MarkerKind, NOTHING, type Tracer } from "../../protocol/read/builder.js";
import { Next, type StreamReader } from "../../protocol/read/reader.js";
import { Adviser } from "./advice/adviser.js";
import { sharedPlain } from "./advice/plain-size.js";
import { Remedy } from "./advice/remedies.js";
import { type OnUnopened, openNested } from "./nested-stream.js";
import { OpenValue } from "./open-value.js";
import type { SizeAdvice, SizeReport } from "./report-types.js";
import { settleArray, settleLevel } from "./roles.js";
import { SizeTally } from "./size-tally.js";
import { NO_ROW, NO_TYPE, Role, RowKind, type ValueTable } from "./value-table.js";

/** In a map of more parts, a key and a value each, the keys are data rather than names. */
const MOST_NAMED_PARTS = 200;

/** Follows the reader through one stream, and adds what it meets to a `SizeTally`. It makes no object for a value. */
export class SizeTracer implements Tracer {
  readonly ignoresFields = true;
  /** The class of the first top-level object, array or enum constant. */
  rootClass: string | undefined = undefined;
  private readonly reader: StreamReader;
  private readonly totals: SizeTally;
  private readonly table: ValueTable;
  private readonly adviser: Adviser;
  private readonly onUnopened: OnUnopened | undefined;
  private readonly start: number;
  private position: number;
  private payload = 0;
  private current = new OpenValue(undefined);
  /** The open descriptors. Inside one, only the bytes of descriptors are counted. */
  private readonly descriptors: OpenValue[] = [];
  /** The open descriptor that an earlier one makes needless, with all inside it. */
  private repeated: OpenValue | undefined = undefined;
  /** Set when a descriptor has just begun. A proxy goes by its interfaces, so its row must wait for those. */
  private isUnlisted = false;
  private onBytes: ((bytes: Uint8Array) => void) | undefined = undefined;
  // A nested stream has its own input, which starts at the position `origin`, and handles after those around it.
  private input: DataInputStream;
  private origin = 0;
  private handleBase = 0;
  private nesting = 0;

  /** With `onUnopened`, a stream inside a `byte[]` is measured too, and the callback hears of those that cannot be. */
  constructor(reader: StreamReader, totals = new SizeTally(), onUnopened?: OnUnopened) {
    this.reader = reader;
    this.input = reader.input;
    this.totals = totals;
    this.table = totals.table;
    this.onUnopened = onUnopened;
    this.start = this.position = reader.input.position;
    reader.builder = NOTHING;
    reader.trace = this;
    totals.restart();
    totals.paths.beginStream();
    this.adviser = new Adviser(totals);
  }

  /** The bytes so far. */
  get size(): number {
    return this.position - this.start;
  }

  /** The position as an index of the input's bytes. */
  private get index(): number {
    return this.position - this.origin - this.input.base;
  }

  /** Reads to the end. At a fault, what there is has been added. `onBytes` is shown each byte once, in order. */
  read(onBytes?: (bytes: Uint8Array) => void): void {
    const { reader } = this;
    this.onBytes = onBytes;
    try {
      for (let next = reader.next(); next !== Next.End; next = reader.next()) this.readItem(next);
    } finally {
      this.emptyTable();
      this.adviser.endStrings();
    }
  }

  private readItem(next: Next): void {
    const { position, payload, table } = this;
    const { kinds } = this.totals;
    const counted = kinds.header + kinds.descriptors + kinds.references;
    const row = table.end;
    try {
      this.reader.pass(next);
    } finally {
      while (this.current.parent) this.close();
      kinds.payload += this.payload - payload;
      // Whatever is of no other kind is structure.
      kinds.structure += this.position - position - (this.payload - payload);
      kinds.structure -= kinds.header + kinds.descriptors + kinds.references - counted;
      if (table.end > row) this.adviser.item(row);
      if (!this.adviser.needsRows()) this.emptyTable();
      this.showBytes(position);
    }
  }

  /** `gzipped` is the stream's size under gzip, if that is known. */
  advice(gzipped: number | undefined): SizeAdvice[] {
    return this.adviser.advice(this.size, gzipped);
  }

  /** The report of a stream that has the totals to itself. */
  report(gzipped: number | undefined): SizeReport {
    return this.totals.report(this.advice(gzipped));
  }

  private emptyTable(): void {
    const { table, totals } = this;
    if (table.end === 0) return;
    const { fields, paths, pool } = totals;
    const { plain } = this.adviser;
    // One pass serves all three, since its time goes to fetching the rows.
    for (let row = 0; row < table.end; row = table.firstChild(row)) {
      fields.add(table, row);
      paths.add(table, pool, row);
      plain.add(row);
    }
    fields.endRows(table);
    paths.endRows();
    this.adviser.endRows();
    table.clear();
  }

  private showBytes(start: number): void {
    const { bytes, base } = this.input;
    this.onBytes?.(bytes.subarray(start - base, this.position - base));
  }

  /** Passes a part of the open value, and says whether it counts, which inside a descriptor it does not. */
  private pass(size: number): boolean {
    this.position += size;
    this.current.parts++;
    return this.descriptors.length === 0;
  }

  private addRow(kind: RowKind, size: number, detail: number, plain: number): number {
    const { inside } = this.current;
    return inside === undefined ? NO_ROW : this.table.add(inside, kind, size, detail, plain);
  }

  marker(kind: MarkerKind, size: number): void {
    const isOutermost = this.nesting === 0;
    this.position += size;
    if (kind === "header") this.totals.kinds.header += size;
    else if (isOutermost) this.totals.kinds.structure += size;
    if (isOutermost) this.showBytes(this.position - size);
    if (kind === "padding") return;
    this.adviser.endStrings();
    if (isOutermost) {
      this.emptyTable();
      this.totals.restart();
    }
    this.adviser.restart(size);
  }

  null(): void {
    if (this.pass(1)) this.addRow(RowKind.Null, 1, 0, 0);
  }

  reference(handle: number): void {
    if (!this.pass(5)) return;
    this.totals.kinds.references += 5;
    const { inside } = this.current;
    if (inside !== undefined) this.table.addReference(inside, 5, this.handleBase + handle);
  }

  string(header: number, size: number, handle: number): void {
    const { pool, strings } = this.totals;
    const { current } = this;
    const start = this.index + header;
    const id = pool.add(this.input, start, start + size);
    // As writeUTF writes it, or if it is too long for that, after an int.
    const plain = size + (header === 3 ? 2 : 4);
    const isCounted = this.pass(header + size);
    const row = isCounted ? this.addRow(RowKind.Value, header + size, id, plain) : NO_ROW;
    this.table.assign(this.handleBase + handle, row, id, plain);
    if (!isCounted) return;
    this.payload += size;
    current.nested += header + size;
    strings.instances++;
    strings.ownBytes += header + size;
    if (current.code === Code.Enum) current.length = size;
    // Java writes the name of an enum constant afresh, whatever one does, and the JDK's own strings are out of reach.
    pool.watch(id, row === NO_ROW || current.isInHeavy ? 0 : header + size);
  }

  block(header: number, size: number): void {
    if (!this.pass(header + size)) return;
    this.payload += size;
    this.addRow(RowKind.Block, header + size, 0, size);
  }

  open(code: Code): void {
    if (this.isUnlisted) this.listDescriptor();
    const parent = this.current;
    parent.child ??= new OpenValue(parent);
    const value = parent.child;
    value.start = this.position;
    value.row = this.pass(1) ? this.addRow(RowKind.Value, 0, 0, 0) : NO_ROW;
    value.code = code;
    value.tally = undefined;
    value.inside = code === Code.Exception ? Role.Bookkeeping : undefined;
    value.nested = value.parts = value.level = value.elements = 0;
    value.elementType = value.keyType = NO_TYPE;
    value.length = -1;
    value.isInHeavy = parent.isInHeavy;
    if (code === Code.ClassDesc || code === Code.ProxyClassDesc) this.descriptors.push(value);
    this.current = value;
  }

  assign(descriptor: ClassDescriptor, handle: number): void {
    const value = this.current;
    const { code } = value;
    value.handle = this.handleBase + handle;
    if (code === Code.ClassDesc || code === Code.ProxyClassDesc) {
      this.table.assign(value.handle, NO_ROW, 0, 0);
      value.described = descriptor;
      this.isUnlisted = true;
      return;
    }
    const tally = this.totals.numberedOf(descriptor);
    value.tally = tally;
    this.table.assign(value.handle, value.row, code === Code.Class ? 0 : ~tally.id, sharedPlain(tally.shape));
    if (code === Code.Enum || code === Code.Class) return;
    // The parts of an object count as elements if the input ends before its class has said what they are.
    value.inside = Role.Element;
    value.dataStart = this.index;
    value.levelRow = this.table.end;
    if (tally.remedy === Remedy.Heavy) value.isInHeavy = true;
  }

  /** Gives the open descriptor's class its row. Rows of equal size stay in this order. */
  private listDescriptor(): void {
    const { current } = this;
    this.isUnlisted = false;
    this.totals.rowOf(current.described);
    if (this.adviser.describes(current.described)) this.repeated ??= current;
  }

  described(descriptor: ClassDescriptor): void {
    this.current.described = descriptor;
  }

  descriptorHead(size: number): void {
    this.position += size;
  }

  field(_name: string, size: number): void {
    this.position += size;
  }

  interfaceName(_name: string, size: number): void {
    this.position += size;
  }

  arrayLength(length: number): void {
    this.position += 4;
    this.current.length = length;
  }

  elements(size: number): void {
    if (!this.readNested(size) && this.pass(size)) this.payload += size;
  }

  /** If the open array is a `byte[]` that holds a stream, takes that stream's items as the array's content. */
  private readNested(size: number): boolean {
    const { current, input, origin, handleBase, onUnopened, index } = this;
    if (current.row === NO_ROW || current.tally?.descriptor.name !== "[B") return false;
    if (size < 4 || !isHeaderAt(input.bytes, index)) return false;
    this.totals.hasNested = true;
    if (!onUnopened) return false;
    const reader = openNested(input.bytes.subarray(index, index + size), this.reader.options, this.nesting, onUnopened);
    if (!reader) return false;
    reader.trace = this;
    current.inside = Role.Content;
    this.input = reader.input;
    this.origin = this.position;
    this.handleBase = current.handle + 1;
    this.nesting++;
    this.adviser.enterStream();
    for (let next = reader.next(); next !== Next.End; next = reader.next()) reader.pass(next);
    this.adviser.leaveStream();
    this.nesting--;
    this.handleBase = handleBase;
    this.origin = origin;
    this.input = input;
    return true;
  }

  primitives(level: ClassDescriptor): void {
    if (level.width === 0 || !this.pass(level.width)) return;
    this.payload += level.width;
    const { tally } = this.current;
    (tally?.descriptor === level ? tally : this.totals.of(level)).addPrimitives(this.table.end);
  }

  endMarker(): void {
    this.pass(1);
  }

  level(_level: ClassDescriptor, firstField: number): void {
    const { table, current } = this;
    if (current.levelRow < table.end && current.row !== NO_ROW) {
      settleLevel(this.totals, current, firstField, this.input);
      current.levelRow = table.end;
    }
    current.level++;
  }

  close(): void {
    if (this.isUnlisted) this.listDescriptor();
    const value = this.current;
    const { parent, tally, code, row } = value;
    if (!parent) return;
    this.current = parent;
    const size = this.position - value.start;
    const isInstance = tally !== undefined && code !== Code.Class;
    if (this.descriptors.length > 0) {
      if (value !== this.descriptors.at(-1)) return;
      this.closeDescriptor(value, size);
      if (this.descriptors.length > 0) return;
    } else if (tally) {
      if (isInstance) tally.size.instances++;
      tally.size.ownBytes += size - value.nested;
      if (isInstance && !parent.parent) this.rootClass ??= tally.size.name;
    }
    parent.nested += size;
    if (row === NO_ROW) return;
    const isWide = value.parts > MOST_NAMED_PARTS && code === Code.Object;
    const kind = code === Code.Array ? RowKind.Array : isWide ? RowKind.WideObject : RowKind.Value;
    this.table.close(row, kind, size, isInstance ? ~tally.id : 0, value.length);
    if (!tally) return;
    // Most values are objects of which there is no more to say.
    if (code === Code.Object && tally.shape.fixedPlain >= 0 && tally.remedy === Remedy.None) {
      this.table.setPlain(row, tally.shape.fixedPlain);
      return;
    }
    if (code === Code.Array && !tally.descriptor.elementType) settleArray(this.table, value, parent);
    this.adviser.value(value, tally, this.input, this.index);
  }

  /** Descriptors inside another, be they of superclasses or of an annotation's objects, have their own rows. */
  private closeDescriptor(value: OpenValue, size: number): void {
    this.descriptors.pop();
    const outer = this.descriptors.at(-1);
    if (outer) outer.nested += size;
    else this.totals.kinds.descriptors += size;
    this.totals.of(value.described).size.descriptorBytes += size - value.nested;
    this.totals.versions?.add(value.described, size - value.nested);
    this.adviser.descriptor(value.described, size - value.nested);
    if (this.repeated !== value) return;
    this.repeated = undefined;
    this.adviser.repeatedDescriptor(size);
  }
}
