import { CHUNK, STARVED } from "../../io/data/buffered-input.js";
import type { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { Code, hexOf, isBlockCode, isPadding, startsItem, Wire } from "../codes.js";
import { blamesBytes, LimitExceededError } from "../errors.js";
import { requireHeap } from "../heap.js";
import { type ResolvedLimits, resolveLimits } from "../limits.js";
import { APPENDED } from "./appending.js";
import type { Builder, MarkerKind, Tracer } from "./builder.js";
import { StreamFaults } from "./faults.js";
import { compileFilter, limitsUnder } from "./filter.js";
import { FilterGuard } from "./filter-guard.js";
import { pathOf } from "./frame-path.js";
import type { Frame } from "./frames.js";
import { HandleKind, type HandleTable } from "./handles.js";
import { type Abort, ItemReader } from "./item-reader.js";
import type { StreamOptions } from "./options.js";
import { blockHeaderSize, type Scanner } from "./scanner.js";
import type { Tape } from "./tape.js";
import { readBlock } from "./tokens.js";
import { Warnings } from "./warnings.js";
import { ReaderMemory, Workspace } from "./workspace.js";

/** What comes next at the top level. */
export enum Next {
  End,
  Block,
  Value,
}

/** How engines say that a collection, string or number cannot be that large. */
const ENGINE_LIMIT =
  /maximum size|invalid (string|(typed )?array) length|too (big|large)|allocation|string longer|out of memory/i;

/**
 * Reads a stream: the header, then item after item, with resets and further headers between them.
 *
 * Over input that is appended to by hand, a call throws `STARVED` when bytes run out, and the same call continues later.
 */
export class StreamReader {
  readonly input: DataInputStream;
  readonly options: StreamOptions;
  readonly limits: ResolvedLimits;
  readonly space: Workspace;
  // The parts of `space` that builders read from.
  readonly scanner: Scanner;
  readonly handles: HandleTable;
  readonly tape: Tape;
  readonly item: ItemReader;
  /** Set by a caller that keeps every item, so that the `totalValues` limit applies. */
  keepsAll = false;
  /** The number of headers met. */
  headers = 0;
  private readonly faults: StreamFaults;
  private readonly warnings: Warnings;
  /** Checks the bounds of a filter that has some. */
  private readonly guard: FilterGuard | undefined;
  private started = false;
  private inItem = false;
  private checkedRestart = false;
  /** The bytes of padding since the last item or header. */
  private padded = 0;
  /** The values that the current item could have at its start, and those that earlier items have had. */
  private itemBudget = 0;
  private spent = 0;
  private kept = 0;
  private failure: { error: unknown } | undefined = undefined;

  constructor(input: DataInputStream, options: StreamOptions, memory = new ReaderMemory()) {
    const filter = options.filter === undefined ? undefined : compileFilter(options.filter);
    this.input = input;
    this.options = options;
    this.limits = filter ? limitsUnder(filter, options.limits) : resolveLimits(options.limits);
    this.faults = new StreamFaults(input, this.limits);
    this.space = new Workspace(input, this.limits, this.faults, memory);
    ({ scanner: this.scanner, handles: this.handles, tape: this.tape } = this.space);
    this.warnings = new Warnings(this.space, options.onWarning);
    this.item = new ItemReader(this.space, filter, this.warnings);
    this.guard = filter?.bounds ? new FilterGuard(this.space, filter) : undefined;
    this.space.trace = this.guard;
  }

  /** What makes values of what is read. By default nothing is built. */
  set builder(builder: Builder) {
    this.space.builder = builder;
  }

  set trace(tracer: Tracer) {
    if (this.guard) this.guard.next = tracer;
    else this.space.trace = tracer;
  }

  /** The innermost value that is being read. */
  get frame(): Frame {
    return this.space.frames.current;
  }

  /** Set when the item just read was aborted. */
  get abort(): Abort | undefined {
    return this.item.abort;
  }

  /** Counts values that a builder makes against the limit. */
  spend(count: number): void {
    this.space.spend(count);
  }

  /** Whether the stream is broken for good. */
  get failed(): boolean {
    return this.failure !== undefined;
  }

  /** Reads the first header and no more. `next` does it if nothing else has. */
  readHeader(): void {
    while (!this.started) {
      try {
        this.sync();
        this.readFirstHeader();
      } catch (signal) {
        this.recover(signal);
      }
    }
  }

  /** Passes over what stands between items, and says what comes next. */
  next(): Next {
    if (this.inItem) return Next.Value;
    for (;;) {
      try {
        return this.skipMarkers();
      } catch (signal) {
        this.recover(signal);
      }
    }
  }

  /** Reads the value that `next` announced. If `abort` is set afterwards, this is what there is of it. */
  readTopValue(): unknown {
    for (;;) {
      try {
        if (this.inItem) this.scanner.load();
        else this.beginItem();
        if (!this.checkedRestart) this.item.followRestart();
        this.checkedRestart = true;
        this.item.read();
        return this.endItem();
      } catch (signal) {
        this.recover(signal);
      }
    }
  }

  /** Reads the block that `next` announced. The result is a view of the input. */
  readTopBlock(): { bytes: Uint8Array; long: boolean } {
    for (;;) {
      try {
        const code = this.sync();
        const start = this.scanner.pos + blockHeaderSize(code);
        readBlock(this.space, code);
        this.tape.top = 0;
        this.input.pos = this.scanner.pos;
        this.count(4);
        return { bytes: this.scanner.bytes.subarray(start, this.scanner.pos), long: code === Code.BlockDataLong };
      } catch (signal) {
        this.recover(signal);
      }
    }
  }

  /** Reads whichever `next` announced, for a caller that wants only what the builder or the tracer sees. */
  pass(next: Next): void {
    if (next === Next.Block) this.readTopBlock();
    else this.readTopValue();
  }

  /** Consumes the header of the block that `next` announced, and returns the length. The caller takes the bytes. */
  openTopBlock(): number {
    for (;;) {
      try {
        const code = this.sync();
        const length = this.scanner.blockLength(code);
        this.count(4);
        this.input.pos += blockHeaderSize(code);
        return length;
      } catch (signal) {
        this.recover(signal);
      }
    }
  }

  /** Reads the value at `start` of the last item again. `firstHandle` is the first that was given out for it. */
  readAgain(start: number, firstHandle: number): unknown {
    const { item, space } = this;
    this.scanner.pos = start;
    this.handles.count = firstHandle;
    space.allow(this.limits.values);
    // The filter has had its say.
    space.trace = undefined;
    item.isRepeating = true;
    item.begin();
    try {
      item.read();
      return this.takeItem();
    } catch (thrown) {
      const error = this.explain(thrown);
      // The frames start at this value, so they cannot give its path.
      throw error instanceof JavaserError ? error.locate(undefined, "") : error;
    }
  }

  /** Bars references to the value just read, which was new. */
  unshare(): void {
    const handle = this.tape.tags[0];
    if (handle < 0 || this.handles.kindOf(handle) === HandleKind.Descriptor) return;
    this.handles.values[handle] = undefined;
    this.handles.tags[handle] = HandleKind.Unshared;
  }

  /** Takes up the input's position between items, and returns the byte there. */
  private sync(): number {
    if (this.failure) throw this.failure.error;
    this.scanner.pos = this.scanner.itemStart = this.input.pos;
    this.scanner.load();
    return this.scanner.bytes[this.scanner.pos];
  }

  private skipMarkers(): Next {
    const { input } = this;
    for (;;) {
      const more = input.has(1);
      const code = this.sync();
      if (!this.started) this.readFirstHeader();
      else if (!more) return Next.End;
      else if (isPadding(code)) this.readPadding();
      else if (code === 0xac && this.atHeader()) this.readSecondHeader();
      else if (this.padded > 0 || code === Code.EndBlockData || (code !== Code.Reset && !startsItem(code))) {
        const at = this.scanner.pos - this.padded;
        throw this.faults.corrupt("found trailing bytes that are no item", at);
      } else if (code === Code.Reset) this.mark("reset", 1);
      else return isBlockCode(code) ? Next.Block : Next.Value;
    }
  }

  /** Whether a header starts here. If only the start of one does, the input is cut short. */
  private atHeader(): boolean {
    for (let index = 0; index < 4; index++) {
      this.scanner.need(this.scanner.pos + index + 1);
      if (this.scanner.bytes[this.scanner.pos + index] !== ((Wire.Header >>> (24 - index * 8)) & 0xff)) return false;
    }
    return true;
  }

  private readFirstHeader(): void {
    if (this.options.header !== false) {
      if (!this.atHeader()) {
        const found = Array.from(
          this.scanner.bytes.subarray(this.scanner.pos, Math.min(this.scanner.pos + 4, this.scanner.end)),
          (byte) => hexOf(byte),
        );
        throw this.faults.corrupt(`invalid stream header: ${found.join("")}`, this.scanner.pos);
      }
      this.space.trace?.marker("header", 4);
      this.input.pos += 4;
      this.headers++;
    }
    this.started = true;
  }

  private readSecondHeader(): void {
    const offset = this.input.position;
    this.warnings.give("", { code: "second-header", message: `A second stream starts at offset ${offset}.`, offset });
    this.headers++;
    this.padded = 0;
    this.mark("header", 4);
  }

  private readPadding(): void {
    let end = this.scanner.pos + 1;
    while (end < this.scanner.end && isPadding(this.scanner.bytes[end])) end++;
    this.padded += end - this.scanner.pos;
    if (this.padded > this.limits.bytes) throw this.faults.exceeded("bytes");
    this.mark("padding", end - this.scanner.pos);
  }

  private mark(kind: MarkerKind, size: number): void {
    if (this.space.builder.marker) this.count(2);
    this.space.builder.marker?.(kind, this.scanner.pos, this.scanner.pos + size, 0);
    this.space.trace?.marker(kind, size);
    this.input.pos += size;
    this.item.forgetHandles();
  }

  private beginItem(): void {
    const { input, limits } = this;
    if (!input.ended && input.pos > CHUNK && input.pos >= input.available()) input.compact(input.pos);
    this.sync();
    input.pinned = this.inItem = true;
    this.itemBudget = this.keepsAll ? Math.min(limits.values, limits.totalValues - this.spent) : limits.values;
    this.space.allow(this.itemBudget);
    this.faults.totalBinds = this.itemBudget < limits.values;
    this.checkedRestart = !this.options.appended;
    this.item.begin();
  }

  private endItem(): unknown {
    if (!this.abort) {
      this.spend(1);
      this.spent += this.itemBudget - this.space.budget;
    }
    this.keep();
    const item = this.takeItem();
    this.input.pos = this.scanner.pos;
    this.input.pinned = this.inItem = false;
    if (this.abort) this.item.forgetHandles();
    return item;
  }

  private takeItem(): unknown {
    const { tape, builder } = this.space;
    const item = tape.top > 0 ? tape.values[0] : undefined;
    // Whatever stayed on the tape would keep a finished item alive.
    tape.clear();
    return builder.finish ? builder.finish(item) : item;
  }

  /** A caller that keeps every item has them in an array, which grows by half at a time. */
  private keep(): void {
    if (this.keepsAll && ++this.kept % (1 << 16) === 0) requireHeap(this.kept * 12);
  }

  private count(values: number): void {
    this.keep();
    this.spent += values;
    if (this.keepsAll && this.spent > this.limits.totalValues) throw this.faults.exceeded("totalValues");
  }

  /** Gets more input after `STARVED`. After anything else the stream is broken for good. */
  private recover(signal: unknown): void {
    if (signal === STARVED) {
      this.input.refill(this.input.available() + 1);
      return;
    }
    this.failure ??= { error: this.explain(signal) };
    throw this.failure.error;
  }

  /** What there is of the item. If that is too much as well, the first fault is still the one to report. */
  private salvage(): unknown {
    try {
      this.item.salvage();
      return this.takeItem();
    } catch {
      return undefined;
    }
  }

  /** With handles that have restarted, a reference leads to the wrong kind of thing, and from there to any fault. */
  private mayBeAppended(error: JavaserError): boolean {
    if (!this.inItem || this.options.appended || !this.item.followsOthers) return false;
    return this.item.sawRepeat ? blamesBytes(error) : this.faults.wasMisdirected;
  }

  private explain(thrown: unknown): unknown {
    let error = thrown;
    if (thrown instanceof Error && !(thrown instanceof JavaserError) && ENGINE_LIMIT.test(thrown.message)) {
      const advice = "This is a bound of the JavaScript engine, which no option lifts.";
      error = new LimitExceededError("values", "a value is too large for JavaScript", { cause: thrown, advice });
    }
    if (error instanceof JavaserError) {
      error.locate(error.offset ?? this.input.base + this.scanner.pos, pathOf(this.space));
      if (this.mayBeAppended(error)) error.advise(APPENDED);
      // Building the rest of an item that is too large would only cost more.
      if (this.inItem && !(error instanceof LimitExceededError)) error.keep(this.salvage());
    }
    this.inItem = false;
    return error;
  }
}
