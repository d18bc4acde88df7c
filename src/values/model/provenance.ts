import type { Bytes } from "../../io/arguments.js";
import { JavaserError } from "../../io/errors.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import type { Editor } from "../../protocol/graph/graph.js";
import { EnumNode } from "../../protocol/graph/graph.js";
import type { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import type { Builder } from "../../protocol/read/builder.js";
import type { Frame } from "../../protocol/read/frames.js";
import { GraphBuilder } from "../../protocol/read/graph-builder.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { Next } from "../../protocol/read/reader.js";
import { isObject } from "../fields.js";
import { readFirstObject } from "../read/deserialize.js";
import type { ReadPlan } from "../read/read-plan.js";
import type { ReadOptions } from "../read/value-builder.js";
import { ValueBuilder } from "../read/value-builder.js";
import { withReader } from "../read/with-reader.js";

/** The same text for classes with the same fields. An `Externalizable` has none, and its data is under its name. */
const SHAPES = new DescriptorMap(({ externalizable, name, fieldKeys }: ClassDescriptor) =>
  externalizable ? name : `{${fieldKeys.toSorted()}}`,
);

/**
 * The record of where in a stream each value came from. It stands between the reader and any builder of values, and
 * notes each object, array, enum constant and `Class` as it is finished.
 */
export class Provenance implements Builder {
  readonly nothing = null;
  /** What each was read as. A wrapper reads as what it wraps, and comes after it. */
  readonly values: unknown[] = [];
  /** The offset of each. */
  readonly starts: number[] = [];
  /** The indexes of those that something inside them refers to. */
  readonly reentered = new Set<number>();
  /** The stream's strings, in order. The graph shares them, which for a stream of text saves a quarter of the memory. */
  readonly strings: string[] = [];
  /**
   * The classes whose instances their values do not tell apart. Another class has the same fields, or a field has a
   * `Short` in one instance and an `Integer` in another, or a definition leaves something out.
   */
  readonly confusableClasses = new Set<string | undefined>();
  protected readonly reader: StreamReader;
  protected readonly builder: ValueBuilder;
  /** By `SHAPES`, the first class that had it, and the class that was first seen in each of its object fields. */
  private readonly firstOfShape = new Map<string, { name: string; fieldClasses: string[] }>();
  /** The index in `values` at which the current top-level item began. */
  private itemStart = 0;
  private hasStandIns = false;

  constructor(reader: StreamReader, builder: ValueBuilder) {
    this.reader = reader;
    this.builder = builder;
  }

  string(text: string, _start: number, _end: number, _header: number): string {
    this.strings.push(text);
    return text;
  }

  descriptor(descriptor: ClassDescriptor): unknown {
    return this.builder.descriptor(descriptor);
  }

  placeholder(descriptor: ClassDescriptor): unknown {
    return this.builder.placeholder(descriptor);
  }

  external(frame: Frame): unknown {
    return this.builder.external(frame);
  }

  hasHook(level: ClassDescriptor): boolean {
    return this.builder.hasHook(level);
  }

  readsFieldsFirst(level: ClassDescriptor): boolean | undefined {
    return this.builder.readsFieldsFirst(level);
  }

  class(descriptor: ClassDescriptor): unknown {
    return this.note(this.builder.class(descriptor), this.reader.frame);
  }

  enum(descriptor: ClassDescriptor, name: unknown): unknown {
    return this.note(this.builder.enum(descriptor, name), this.reader.frame);
  }

  primitiveArray(descriptor: ClassDescriptor, start: number, length: number): unknown {
    return this.note(this.builder.primitiveArray(descriptor, start, length), this.reader.frame);
  }

  array(frame: Frame, early: unknown, unfinished: boolean): unknown {
    return this.note(this.builder.array(frame, early, unfinished), frame, early);
  }

  object(frame: Frame, early: unknown, unfinished: boolean): unknown {
    const plan = this.builder.planOf(frame.descriptor);
    if (!plan.natural) this.compareWithOthers(frame, plan);
    return this.note(this.builder.object(frame, early, unfinished), frame, early);
  }

  finish(item: unknown): unknown {
    const { values, itemStart } = this;
    // In a cycle, a wrapper may have been read as the stand-in for what it wraps.
    if (this.hasStandIns) {
      this.builder.later((final) => {
        for (let at = itemStart; at < values.length; at++) values[at] = final(values[at]);
      });
    }
    this.hasStandIns = false;
    this.itemStart = values.length;
    return this.builder.finish(item);
  }

  private note(value: unknown, { start }: Frame, early?: unknown): unknown {
    if (early !== undefined && value === early) this.reentered.add(this.values.length);
    else if (early !== undefined) this.hasStandIns = true;
    this.values.push(value);
    this.starts.push(start);
    return value;
  }

  private compareWithOthers({ descriptor, base }: Frame, plan: ReadPlan): void {
    const { tape, handles } = this.reader;
    const [{ name }, shape] = [descriptor, SHAPES.get(descriptor)];
    let first = this.firstOfShape.get(shape);
    if (!first) {
      first = { name, fieldClasses: [] };
      this.firstOfShape.set(shape, first);
    }
    let differs = first.name !== name || (typeof plan.origin !== "string" && !plan.simple);
    for (let at = base; at < tape.top && !differs; at++) {
      if (tape.tags[at] < 0) continue;
      const className = handles.classNameOf(tape.tags[at]);
      first.fieldClasses[at - base] ??= className;
      differs = first.fieldClasses[at - base] !== className;
    }
    if (differs) this.confusableClasses.add(name).add(first.name);
  }
}

/** How to read the values of a stream. */
export interface Reading {
  /** Reads every top-level object, and not only the first. */
  everyItem?: boolean;
  Builder?: typeof ValueBuilder;
  Record?: typeof Provenance;
}

/** The top-level objects that were not aborted, and where all that is in them came from. */
export function readValues(
  bytes: Bytes,
  options: ReadOptions,
  { everyItem, Builder = ValueBuilder, Record = Provenance }: Reading,
): { roots: unknown[]; provenance: Provenance } {
  return withReader(bytes, options, (reader) => {
    const provenance = new Record(reader, new Builder(reader, options));
    reader.builder = provenance;
    if (!everyItem) return { roots: [readFirstObject(reader)], provenance };
    const roots: unknown[] = [];
    reader.keepsAll = true;
    for (let next = reader.next(); next !== Next.End; next = reader.next()) {
      const item = next === Next.Block ? reader.readTopBlock() : reader.readTopValue();
      if (next !== Next.Block && !reader.abort) roots.push(item);
    }
    return { roots, provenance };
  });
}

/** The graph of a stream that was read as values before, with the node of each value. */
export class TracedGraph extends GraphBuilder {
  /** The nodes that each object was read from, the outermost wrapper last. */
  readonly nodes = new Map<unknown, GraphNode[]>();
  readonly constants: EnumNode[] = [];
  /** The index in the stream's `contents` of each top-level object that was not aborted. */
  readonly rootIndexes: number[] = [];
  /** The most handles that the stream has at one time. */
  handleCount = 0;
  /** Why the graph is incomplete. `deserialize` passes over what follows the first object, whatever that is. */
  fault: JavaserError | undefined = undefined;
  private readonly provenance: Provenance;
  /** Both readings finish the same things in the same order, so this index in the provenance is enough. */
  private next = 0;
  private nextString = 0;

  private constructor(reader: StreamReader, editor: Editor, provenance: Provenance) {
    super(reader, editor);
    this.provenance = provenance;
  }

  /** The values may have been changed since they were read. */
  static read(bytes: Bytes, options: ReadOptions, editor: Editor, provenance: Provenance): TracedGraph {
    return withReader(bytes, options.onWarning ? { ...options, onWarning: undefined } : options, (reader) => {
      const graph = new TracedGraph(reader, editor, provenance);
      try {
        graph.readAll();
      } catch (error) {
        if (!(error instanceof JavaserError)) throw error;
        graph.fault = error;
      }
      return graph;
    });
  }

  // Hooks say where a class's fields are, and both readings must agree on that.
  hasHook(level: ClassDescriptor): boolean {
    return this.provenance.hasHook(level);
  }

  readsFieldsFirst(level: ClassDescriptor): boolean | undefined {
    return this.provenance.readsFieldsFirst(level);
  }

  override string(text: string, start: number, end: number, header: number): StringNode {
    const known = this.provenance.strings[this.nextString++];
    return super.string(known === text ? known : text, start, end, header);
  }

  override object(frame: Frame, early: unknown): GraphNode {
    return this.note(super.object(frame, early), frame);
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): GraphNode {
    return this.note(super.array(frame, early, unfinished), frame);
  }

  override primitiveArray(descriptor: ClassDescriptor, start: number, length: number): GraphNode {
    return this.note(super.primitiveArray(descriptor, start, length), this.reader.frame);
  }

  override enum(descriptor: ClassDescriptor, name: unknown): GraphNode {
    const node = super.enum(descriptor, name);
    if (node instanceof EnumNode) this.constants.push(node);
    return this.note(node, this.reader.frame);
  }

  override class(): GraphNode {
    return this.note(super.class(), this.reader.frame);
  }

  finish(node: unknown): unknown {
    this.handleCount = Math.max(this.handleCount, this.reader.handles.count);
    if (!this.reader.abort) this.rootIndexes.push(this.stream.contents.length);
    return node;
  }

  private note(node: GraphNode, { start }: Frame): GraphNode {
    const { values, starts } = this.provenance;
    const value = starts[this.next] === start ? values[this.next++] : undefined;
    if (isObject(value) && !this.nodes.get(value)?.push(node)) watchHeap(this.nodes.set(value, [node]));
    return node;
  }
}
