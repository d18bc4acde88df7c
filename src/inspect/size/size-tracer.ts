import { Code } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { type MarkerKind, NOTHING, type Tracer } from "../../protocol/read/builder.js";
import { Next, type StreamReader } from "../../protocol/read/reader.js";
import type { ClassTally } from "./class-tally.js";
import { NO_ROW, OpenValue } from "./open-value.js";
import type { SizeAdvice, SizeReport } from "./report-types.js";
import { Adviser, Remedy } from "./size-advice.js";
import { SizeTally } from "./size-tally.js";
import { Place, RowKind, type ValueTable } from "./value-table.js";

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

  constructor(reader: StreamReader, totals = new SizeTally()) {
    this.reader = reader;
    this.totals = totals;
    this.table = totals.table;
    this.adviser = new Adviser(reader.input, totals.table, totals.fields);
    this.start = this.position = reader.input.position;
    reader.builder = NOTHING;
    reader.trace = this;
    totals.pool.clear();
  }

  /** The bytes so far. */
  get size(): number {
    return this.position - this.start;
  }

  /** Reads to the end. At a fault, what there is has been added. `onBytes` is shown each byte once, in order. */
  read(onBytes?: (bytes: Uint8Array) => void): void {
    const { reader } = this;
    this.onBytes = onBytes;
    for (let next = reader.next(); next !== Next.End; next = reader.next()) {
      const { position, payload } = this;
      const { kinds } = this.totals;
      const counted = kinds.descriptors + kinds.references;
      try {
        reader.pass(next);
      } finally {
        while (this.current.parent) this.close();
        kinds.payload += this.payload - payload;
        // Whatever is of no other kind is structure.
        kinds.structure += this.position - position - (this.payload - payload);
        kinds.structure -= kinds.descriptors + kinds.references - counted;
        this.endItem(position);
      }
    }
  }

  /** `gzipped` is the stream's size under gzip, if that is known. */
  advice(gzipped: number | undefined): SizeAdvice[] {
    this.endStrings();
    return this.adviser.advice(this.size, this.payload, gzipped);
  }

  /** The report of a stream that has the totals to itself. */
  report(gzipped: number | undefined): SizeReport {
    return { ...this.totals.sizes(), advice: this.advice(gzipped) };
  }

  private endItem(start: number): void {
    const { table, totals } = this;
    if (table.end === 0) return;
    this.adviser.item(table.kind(0) === RowKind.Block);
    totals.fields.addItem(table);
    totals.paths.addItem(table, totals.pool);
    table.end = 0;
    this.showBytes(start);
  }

  private endStrings(): void {
    const { pool } = this.totals;
    pool.findRepeats((size) => this.adviser.repeatedString(size));
    pool.clear();
  }

  private showBytes(start: number): void {
    const { bytes, base } = this.reader.input;
    this.onBytes?.(bytes.subarray(start - base, this.position - base));
  }

  /** Passes a part of the open value, and says whether it counts, which inside a descriptor it does not. */
  private pass(size: number): boolean {
    this.position += size;
    this.current.parts++;
    return this.descriptors.length === 0;
  }

  private addRow(kind: RowKind, size: number, detail: number): number {
    const { inside } = this.current;
    return inside === undefined ? NO_ROW : this.table.add(inside, kind, size, detail);
  }

  marker(kind: MarkerKind, size: number): void {
    this.position += size;
    this.totals.kinds[kind === "header" ? kind : "structure"] += size;
    this.showBytes(this.position - size);
    if (kind === "padding") return;
    this.adviser.restart(size);
    this.endStrings();
  }

  null(): void {
    if (this.pass(1)) this.addRow(RowKind.Value, 1, 0);
  }

  reference(handle: number): void {
    if (!this.pass(5)) return;
    this.totals.kinds.references += 5;
    const { inside } = this.current;
    if (inside === undefined) return;
    const detail = this.table.detailOf(handle);
    if (detail > 0) this.adviser.framing += 2 + this.totals.pool.length(detail);
    this.table.add(inside, RowKind.Value, 5, detail);
  }

  string(header: number, size: number, handle: number): void {
    const { pool, strings } = this.totals;
    const { input } = this.reader;
    const start = this.position + header - input.base;
    const id = pool.add(input, start, start + size);
    this.table.setDetailOf(handle, id);
    if (!this.pass(header + size)) return;
    this.payload += size;
    this.current.nested += header + size;
    this.adviser.framing += header === 3 ? 2 : 4;
    strings.instances++;
    strings.ownBytes += header + size;
    // Java writes the name of an enum constant afresh, whatever one does.
    const isName = this.addRow(RowKind.Value, header + size, id) === NO_ROW;
    pool.watch(id, isName ? 0 : header + size);
  }

  block(header: number, size: number): void {
    if (!this.pass(header + size)) return;
    this.payload += size;
    this.addRow(RowKind.Block, header + size, 0);
  }

  open(code: Code): void {
    if (this.isUnlisted) this.listDescriptor();
    const parent = this.current;
    parent.child ??= new OpenValue(parent);
    const value = parent.child;
    value.start = this.position;
    value.row = this.pass(1) ? this.addRow(RowKind.Value, 0, 0) : NO_ROW;
    value.code = code;
    value.tally = undefined;
    value.inside = code === Code.Exception ? Place.None : undefined;
    value.nested = value.parts = value.level = 0;
    value.detail = code === Code.Array ? -1 : 0;
    if (code === Code.ClassDesc || code === Code.ProxyClassDesc) this.descriptors.push(value);
    this.current = value;
  }

  assign(descriptor: ClassDescriptor, handle: number): void {
    const value = this.current;
    if (value.code !== Code.Object) this.table.setDetailOf(handle, 0);
    if (value.code === Code.ClassDesc || value.code === Code.ProxyClassDesc) {
      value.described = descriptor;
      this.isUnlisted = true;
      return;
    }
    const tally = this.totals.of(descriptor);
    value.tally = tally;
    if (value.code === Code.Object) {
      value.inside = Place.Unsettled;
      value.dataStart = this.position;
      value.levelRow = this.table.end;
      value.detail = ~tally.boxIndex;
      this.table.setDetailOf(handle, value.detail);
    } else if (value.code === Code.Array) value.inside = Place.Element;
  }

  /** Gives the open descriptor's class its row. Rows of equal size stay in this order. */
  private listDescriptor(): void {
    const { current } = this;
    this.isUnlisted = false;
    this.totals.rowOf(current.described);
    if (!this.repeated && this.adviser.describes(current.described)) this.repeated = current;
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
    this.current.detail = length;
  }

  elements(size: number): void {
    if (this.pass(size)) this.payload += size;
  }

  primitives(level: ClassDescriptor): void {
    if (level.width === 0 || !this.pass(level.width)) return;
    this.payload += level.width;
    this.tallyOf(level).addPrimitives(this.table.end);
  }

  endMarker(): void {
    this.pass(1);
  }

  private tallyOf(level: ClassDescriptor): ClassTally {
    const { tally } = this.current;
    return tally?.descriptor === level ? tally : this.totals.of(level);
  }

  level(level: ClassDescriptor, firstField: number): void {
    const { table, current } = this;
    current.level++;
    if (current.levelRow === table.end || current.row === NO_ROW) return;
    const { places } = this.tallyOf(level);
    const custom = level.objectCount;
    let field = firstField < 0 ? custom : 0 - firstField;
    for (let row = current.levelRow; row < table.end; row = table.next(row), field++)
      table.settle(row, places[field >= 0 && field < custom ? field : custom]);
    current.levelRow = table.end;
  }

  close(): void {
    if (this.isUnlisted) this.listDescriptor();
    const value = this.current;
    const { parent, tally, code, row } = value;
    if (!parent) return;
    this.current = parent;
    const size = this.position - value.start;
    if (this.descriptors.length > 0) {
      if (value !== this.descriptors.at(-1)) return;
      this.closeDescriptor(value, size);
      if (this.descriptors.length > 0) return;
    } else if (tally) {
      if (code !== Code.Class) tally.size.instances++;
      tally.size.ownBytes += size - value.nested;
      if (row === 0 && code !== Code.Class) this.rootClass ??= tally.size.name;
    }
    parent.nested += size;
    if (row === NO_ROW) return;
    const isWide = value.parts > MOST_NAMED_PARTS && code === Code.Object;
    const kind = code === Code.Array ? RowKind.Array : isWide ? RowKind.WideObject : RowKind.Value;
    this.table.close(row, kind, size, value.detail);
    if (code === Code.Array) {
      this.adviser.framing += 4;
      if (!isInVector(parent)) this.adviser.array(row);
    } else if (code === Code.Object && tally && tally.remedy !== Remedy.None)
      this.adviser.object(row, tally.remedy, value.dataStart, this.position);
  }

  /** Descriptors inside another, be they of superclasses or of an annotation's objects, have their own rows. */
  private closeDescriptor(value: OpenValue, size: number): void {
    this.descriptors.pop();
    const outer = this.descriptors.at(-1);
    if (outer) outer.nested += size;
    else this.totals.kinds.descriptors += size;
    this.totals.of(value.described).size.descriptorBytes += size - value.nested;
    this.totals.versions?.add(value.described, size - value.nested);
    if (this.repeated !== value) return;
    this.repeated = undefined;
    this.adviser.repeatedDescriptor(size);
  }
}

/** Whether the array that has just ended inside a value holds a `Vector`'s elements, and cannot be replaced alone. */
function isInVector({ code, tally, level }: OpenValue): boolean {
  return code === Code.Object && tally?.descriptor.levels[level]?.name === "java.util.Vector";
}
