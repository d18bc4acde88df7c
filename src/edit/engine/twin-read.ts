import type { Bytes } from "../../io/arguments.js";
import { JavaserError } from "../../io/errors.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { EnumNode, type ParsedStream } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { Frame } from "../../protocol/read/frames.js";
import { GraphBuilder } from "../../protocol/read/graph-builder.js";
import { Next, type StreamReader } from "../../protocol/read/reader.js";
import { isObject } from "../../values/fields.js";
import { readFirstObject } from "../../values/read/deserialize.js";
import { type ReadOptions, ValueBuilder } from "../../values/read/value-builder.js";
import { withReader } from "../../values/read/with-reader.js";
import type { NodeEditor } from "../views/node-editor.js";

/** A top-level object. */
export interface Root {
  readonly value: unknown;
  /** Its index in the graph's `contents`. */
  at: number;
}

/** A stream that was read twice, as values and as a graph. The handles say which value is which node. */
export interface TwinRead {
  readonly roots: Root[];
  readonly stream: ParsedStream;
  /** The nodes that each object was read from. A wrapper reads as what it wraps, and comes after it. */
  readonly nodes: Map<object, GraphNode[]>;
  readonly constants: EnumNode[];
  /** Why the graph is incomplete. `deserialize` passes over what follows the first object, whatever that is. */
  readonly fault: JavaserError | undefined;
}

/** A top-level object, and the value of each handle from `first` on. Undefined for an aborted write. */
type ItemValues = { root: Root; first: number; values: unknown[] } | undefined;

function valuesOf(reader: StreamReader, value: unknown, first: number): ItemValues {
  const { values, count } = reader.handles;
  return reader.abort ? undefined : { root: { value, at: -1 }, first, values: values.slice(first, count) };
}

function readEveryItem(reader: StreamReader): ItemValues[] {
  const items: ItemValues[] = [];
  reader.keepsAll = true;
  for (let next = reader.next(); next !== Next.End; next = reader.next()) {
    const first = reader.handles.count;
    if (next === Next.Block) reader.readTopBlock();
    else items.push(valuesOf(reader, reader.readTopValue(), first));
  }
  return items;
}

/** Builds the graph, and notes the value of each node. */
class NotingBuilder extends GraphBuilder {
  readonly nodes = new Map<object, GraphNode[]>();
  readonly constants: EnumNode[] = [];
  private readonly values: ValueBuilder;
  private readonly itemValues: ItemValues[];
  private item = 0;

  constructor(reader: StreamReader, editor: NodeEditor, values: ValueBuilder, itemValues: ItemValues[]) {
    super(reader, editor);
    this.values = values;
    this.itemValues = itemValues;
  }

  // Hooks say where a class's fields are, and both readings must agree on that.
  hasHook(level: ClassDescriptor): boolean {
    return this.values.hasHook(level);
  }

  readsFieldsFirst(level: ClassDescriptor): boolean | undefined {
    return this.values.readsFieldsFirst(level);
  }

  override object(frame: Frame, early: unknown): GraphNode {
    return this.note(super.object(frame, early));
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): GraphNode {
    return this.note(super.array(frame, early, unfinished));
  }

  override primitiveArray(descriptor: ClassDescriptor, start: number, length: number): GraphNode {
    return this.note(super.primitiveArray(descriptor, start, length));
  }

  override enum(descriptor: ClassDescriptor, name: unknown): GraphNode {
    const node = super.enum(descriptor, name);
    if (node instanceof EnumNode) this.constants.push(node);
    return node;
  }

  override class(): GraphNode {
    return this.note(super.class());
  }

  finish(node: unknown): unknown {
    const item = this.itemValues[this.item++];
    if (item) item.root.at = this.stream.contents.length;
    return node;
  }

  private note(node: GraphNode): GraphNode {
    const item = this.itemValues[this.item];
    const value = item?.values[this.reader.frame.handle - item.first];
    if (isObject(value) && !this.nodes.get(value)?.push(node)) this.nodes.set(value, [node]);
    return node;
  }
}

/** The first of the two readings. */
export interface ValuesRead {
  readonly builder: ValueBuilder;
  readonly items: ItemValues[];
  readonly roots: Root[];
}

/** Reads the first object as a value, or with `everyItem` all objects. */
export function readValues(bytes: Bytes, options: ReadOptions, everyItem: boolean, Builder = ValueBuilder): ValuesRead {
  return withReader(bytes, options, (reader) => {
    const builder = new Builder(reader, options);
    reader.builder = builder;
    const items = everyItem ? readEveryItem(reader) : [valuesOf(reader, readFirstObject(reader), 0)];
    return { builder, items, roots: items.filter((item) => item !== undefined).map(({ root }) => root) };
  });
}

/** Reads the whole stream again, as a graph. The values may have been changed in the meantime. */
export function readGraph(bytes: Bytes, options: ReadOptions, editor: NodeEditor, values: ValuesRead): TwinRead {
  return withReader(bytes, options.onWarning ? { ...options, onWarning: undefined } : options, (reader) => {
    const builder = new NotingBuilder(reader, editor, values.builder, values.items);
    let fault: JavaserError | undefined;
    try {
      builder.readAll();
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      fault = error;
    }
    const { stream, nodes, constants } = builder;
    return { roots: values.roots, stream, nodes, constants, fault };
  });
}

/** Both readings at once. */
export function readTwice(bytes: Bytes, options: ReadOptions, editor: NodeEditor, everyItem: boolean): TwinRead {
  return readGraph(bytes, options, editor, readValues(bytes, options, everyItem));
}
