import { DataOutput } from "../../io/data/data-output.js";
import { isCanonical } from "../../io/modified-utf8.js";
import { copyElements } from "../../io/primitive-arrays.js";
import { Code } from "../codes.js";
import type { ClassDescriptor } from "../descriptor.js";
import { DescriptorNode } from "../graph/descriptor-node.js";
import {
  ArrayNode,
  BlockNode,
  ClassNode,
  type Editor,
  EnumNode,
  ExceptionNode,
  NULL_NODE,
  ObjectNode,
  type ParsedStream,
  RawPrimitive,
  type Slot,
} from "../graph/graph.js";
import { type GraphNode, StringNode } from "../graph/node.js";
import { type PrimitiveType, readPrimitive } from "../signatures.js";
import type { Builder, MarkerKind } from "./builder.js";
import type { Frame } from "./frames.js";
import type { StreamClass } from "./handles.js";
import { Next, type StreamReader } from "./reader.js";
import { blockStart, Level, Tag } from "./tape.js";

const NO_SLOTS: Slot[] = [];
const MOST_SHARED = 1 << 16;

/** Builds the lossless graph. */
export class GraphBuilder implements Builder {
  readonly nothing = NULL_NODE;
  readonly stream: ParsedStream = { contents: [], markers: [], header: true };
  protected readonly reader: StreamReader;
  private readonly editor: Editor;
  private readonly descriptorNodes = new Map<StreamClass, DescriptorNode>();
  /** Neighbours are mostly of one class. */
  private latest: { streamClass: StreamClass; node: DescriptorNode } | undefined = undefined;
  /** The memory that the latest blocks share. */
  private readonly blocks = new DataOutput();

  constructor(reader: StreamReader, editor: Editor) {
    this.reader = reader;
    this.editor = editor;
    reader.builder = this;
    reader.keepsAll = true;
    this.stream.header = reader.options.header ?? true;
  }

  /** Reads the whole stream into `stream`. */
  readAll(): ParsedStream {
    const { reader, stream } = this;
    for (let next = reader.next(); next !== Next.End; next = reader.next()) {
      if (next === Next.Value) stream.contents.push(toNode(reader.readTopValue()));
      else {
        const { bytes, long } = reader.readTopBlock();
        stream.contents.push(this.block(bytes, 0, bytes.length, long));
      }
    }
    return stream;
  }

  marker(kind: MarkerKind, start: number, end: number, itemsBack: number): void {
    const { contents, markers } = this.stream;
    let before = contents.length;
    for (let back = itemsBack; back > 0; ) if (!(contents[--before] instanceof BlockNode)) back--;
    markers.push(
      kind === "padding" ? { kind, before, bytes: this.reader.scanner.bytes.slice(start, end) } : { kind, before },
    );
  }

  string(text: string, start: number, end: number, header: number): StringNode {
    const node = new StringNode(text);
    if (!isCanonical(text, this.reader.scanner.bytes, start, end))
      node.raw = this.reader.scanner.bytes.slice(start, end);
    if (header > 3 && end - start <= 0xffff) node.long = true;
    return node;
  }

  /** The node of the descriptor with this handle. */
  protected descriptorNode(handle: number): DescriptorNode {
    const streamClass = this.reader.handles.streamClassAt(handle);
    let node = this.descriptorNodes.get(streamClass);
    if (!node) {
      node = new DescriptorNode(streamClass.descriptor);
      this.descriptorNodes.set(streamClass, node);
    }
    return node;
  }

  /** The node of the class of the value being read. */
  private get currentClass(): DescriptorNode {
    const { handles, frame } = this.reader;
    const streamClass = handles.streamClassAt(frame.classHandle);
    if (streamClass !== this.latest?.streamClass)
      this.latest = { streamClass, node: this.descriptorNode(frame.classHandle) };
    return this.latest.node;
  }

  oddName(frame: Frame, place: number, start: number, end: number): void {
    const node = this.descriptorNode(frame.handle);
    node.spellings ??= new Map();
    node.spellings.set(place, this.reader.scanner.bytes.slice(start, end));
  }

  signature(frame: Frame, index: number, string: unknown): void {
    if (string instanceof StringNode) this.descriptorNode(frame.handle).signatures[index] = string;
  }

  described(frame: Frame, end: number): void {
    const node = this.descriptorNode(frame.handle);
    node.descriptor = frame.descriptor;
    if (frame.descriptor.superclass) node.superclass = this.descriptorNode(this.reader.tape.tags[end]);
    if (end > frame.base) node.annotation = this.items(frame.base, end);
    this.editor.learn(node);
  }

  descriptor(_: ClassDescriptor, handle: number): GraphNode {
    return this.descriptorNode(handle);
  }

  class(): GraphNode {
    return new ClassNode(this.currentClass);
  }

  enum(_: ClassDescriptor, name: unknown): GraphNode {
    return new EnumNode(this.currentClass, name as StringNode);
  }

  primitiveArray(descriptor: ClassDescriptor, start: number, length: number): GraphNode {
    const { Elements, width } = descriptor.elementType as PrimitiveType;
    return new ArrayNode(
      this.currentClass,
      new Elements(copyElements(this.reader.scanner.bytes, start, length * width, width)),
      this.editor,
    );
  }

  placeholder({ name }: ClassDescriptor, handle: number): GraphNode {
    const node = this.descriptorNode(this.reader.handles.classHandleOf(handle));
    return name[0] === "[" ? new ArrayNode(node, [], this.editor) : new ObjectNode(node, NO_SLOTS, this.editor);
  }

  array(frame: Frame, early: unknown, unfinished: boolean): GraphNode {
    const { values, top } = this.reader.tape;
    const node = early instanceof ArrayNode ? early : new ArrayNode(this.currentClass, [], this.editor);
    node.elements = values.slice(frame.base, top) as GraphNode[];
    if (unfinished && this.reader.abort) node.declaredLength = frame.until - frame.base;
    return node;
  }

  object(frame: Frame, early: unknown): GraphNode {
    const { descriptor } = frame;
    const { levels, values } = this.reader.tape;
    const node = early instanceof ObjectNode ? early : new ObjectNode(this.currentClass, NO_SLOTS, this.editor);
    node.slots = new Array(descriptor.firstSlot + descriptor.fields.length);
    for (let index = 0, record = frame.levelBase; index < frame.level; index++, record += Level.Size) {
      const level = descriptor.levels[index];
      const start = levels[record + Level.Start];
      const end = levels[record + Level.End];
      const fields = levels[record + Level.Fields];
      const fieldsEnd = fields < 0 ? start : Math.min(fields + level.objectCount, end);
      if (fields >= 0) {
        let slot = this.readPrimitives(level, levels[record + Level.Primitives], node.slots);
        for (let at = fields; at < fieldsEnd; at++) node.slots[slot++] = toNode(values[at]);
      }
      if (!level.custom && fields >= 0) continue;
      const after = this.items(fieldsEnd, end);
      const items = fields > start ? this.items(start, fields).concat(after) : after;
      node.custom ??= new Array(descriptor.levels.length);
      node.custom[index] = { items, fieldsAt: fields >= 0 ? fields - start : level.fields.length > 0 ? -1 : 0 };
    }
    return node;
  }

  /** Returns the index of the next slot. */
  private readPrimitives(level: ClassDescriptor, start: number, slots: Slot[]): number {
    const { bytes, view } = this.reader.scanner;
    let at = start;
    for (let index = 0; index < level.primitiveCount; index++) {
      const type = level.primitiveFields[index].primitive;
      slots[level.firstSlot + index] = readSlot(type, bytes, view, at);
      at += type.width;
    }
    return level.firstSlot + level.primitiveCount;
  }

  private items(from: number, to: number): GraphNode[] {
    const { tags, values } = this.reader.tape;
    const items = values.slice(from, to);
    for (let index = from; index < to; index++) {
      if (tags[index] > Tag.Block) continue;
      const start = blockStart(values[index]);
      items[index - from] = this.block(
        this.reader.scanner.bytes,
        start,
        start + Tag.Block - tags[index],
        start !== values[index],
      );
    }
    return items as GraphNode[];
  }

  private block(bytes: Uint8Array, start: number, end: number, long: boolean): BlockNode {
    const { blocks } = this;
    if (blocks.pos + end - start > blocks.bytes.length) {
      blocks.bytes = new Uint8Array(Math.max(end - start, Math.min(blocks.bytes.length * 4, MOST_SHARED), 64));
      blocks.pos = 0;
    }
    blocks.copy(bytes, start, end);
    return new BlockNode(blocks.bytes, long, blocks.pos - (end - start), blocks.pos);
  }

  exception(exception: unknown): GraphNode {
    return new ExceptionNode(toNode(exception));
  }

  undescribed(code: Code, classHandle: number): GraphNode {
    const node = this.descriptorNode(classHandle);
    if (code === Code.Enum) return new EnumNode(node, new StringNode(""));
    if (code === Code.Class) return new ClassNode(node);
    return code === Code.Array ? new ArrayNode(node, [], this.editor) : new ObjectNode(node, [], this.editor);
  }
}

/** Whatever is on the tape, this builder has made. */
function toNode(value: unknown): GraphNode {
  return value as GraphNode;
}

/** A primitive as the graph holds it. */
export function readSlot(type: PrimitiveType, bytes: Uint8Array, view: DataView, at: number): Slot {
  const value = readPrimitive(type, view, at);
  const isOdd = value === true ? bytes[at] > 1 : Number.isNaN(value) && !isCanonicalNaN(view, at, type.width);
  return isOdd ? new RawPrimitive(bytes.slice(at, at + type.width)) : value;
}

function isCanonicalNaN(view: DataView, at: number, width: number): boolean {
  return width === 4 ? view.getUint32(at) === 0x7fc00000 : view.getBigUint64(at) === 0x7ff8000000000000n;
}
