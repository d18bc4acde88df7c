import { viewOf } from "../../io/arguments.js";
import { concatBytes } from "../../io/text-codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { ArrayNode, BlockNode, NULL_NODE, type ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { elementSignature } from "../../protocol/signatures.js";
import type { Layout } from "../../values/definitions/layout.js";

/** The part of an object that belongs to one class and its superclasses. A subclass may have fields of the same names. */
export class ClassPart {
  readonly owner: ObjectNode;
  readonly level: ClassDescriptor;

  constructor(owner: ObjectNode, level: ClassDescriptor) {
    this.owner = owner;
    this.level = level;
  }

  private slotOf(name: string): number {
    for (let each: ClassDescriptor | undefined = this.level; each; each = each.superclass) {
      const index = each.fields.findIndex((field) => field.name === name);
      if (index >= 0) return each.firstSlot + index;
    }
    return -1;
  }

  get(name: string): Slot {
    return this.owner.slots[this.slotOf(name)];
  }

  /** NaN if there is no such field. */
  int(name: string): number {
    const value = this.get(name);
    return typeof value === "number" ? value : Number.NaN;
  }

  set(name: string, value: Slot): void {
    this.owner.slots[this.slotOf(name)] = value;
  }

  /** What the class wrote after its fields. */
  customData(): GraphNode[] | undefined {
    const custom = this.owner.custom?.[this.owner.descriptor.levels.indexOf(this.level)];
    return custom?.fieldsAt === 0 ? custom.items : undefined;
  }

  setCustomData(items: GraphNode[]): void {
    const { owner } = this;
    owner.custom = owner.custom?.with(owner.descriptor.levels.indexOf(this.level), { items, fieldsAt: 0 });
  }
}

/** The nodes of a collection, in the place where its serial form keeps them. */
export interface Sequence {
  /** The signature that the nodes must fit. */
  readonly signature: string;
  /** The most elements that there is room for. */
  readonly capacity: number;
  /** The node that holds them directly. */
  holder(): GraphNode;
  length(): number;
  at(index: number): GraphNode;
  /** A copy. */
  nodes(): GraphNode[];
  /** Moves the nodes to a holder of their own, so that no copy of the owner sees the next change. */
  detach(): void;
  /** `size` is the number of elements or entries afterwards. */
  splice(start: number, count: number, nodes: readonly GraphNode[], size: number): GraphNode[];
  /** Puts the size in the block data before the elements. An `ArrayList` of Java 6 has its capacity there. */
  writeSize?(size: number): void;
}

/** Undefined if the object is not in the form that the layout describes. */
export function sequenceOf(part: ClassPart, layout: Layout): Sequence | undefined {
  const sequence = layout.array ? new InArray(part, layout, layout.array) : new InCustomData(part, layout);
  return sequence.isAsExpected() ? sequence : undefined;
}

/** `Array.splice`, for any number of nodes. */
function spliceNodes(items: GraphNode[], start: number, count: number, nodes: readonly GraphNode[]): GraphNode[] {
  if (nodes.length < 1000) return items.splice(start, count, ...nodes);
  const tail = items.splice(start);
  for (const node of nodes.concat(tail.slice(count))) items.push(node);
  return tail.slice(0, count);
}

/** Perhaps a comparator, block data with the size, the elements, and perhaps nulls that end them. */
class InCustomData implements Sequence {
  readonly signature = "Ljava/lang/Object;";
  readonly capacity = Infinity;
  private readonly part: ClassPart;
  private readonly layout: Layout;

  constructor(part: ClassPart, layout: Layout) {
    this.part = part;
    this.layout = layout;
  }

  private get items(): GraphNode[] {
    return this.part.customData() ?? [];
  }

  detach(): void {
    this.part.setCustomData([...this.items]);
  }

  isAsExpected(): boolean {
    if (
      !this.part.customData() ||
      (this.items.at(-1 - (this.layout.after ?? 0)) instanceof BlockNode && this.length() > 0)
    )
      return false;
    const { kind, sizeAt, sizeField } = this.layout;
    const size = this.length() / (kind === "map" ? 2 : 1);
    const written = sizeAt === undefined ? size : this.intAt(sizeAt);
    if (size < 0 || !Number.isInteger(size) || written === undefined) return false;
    return (sizeField ? this.part.int(sizeField) : written) === size;
  }

  /** The int at an offset of the block data before the elements. It makes no array, which would take longer than the rest. */
  private intAt(offset: number): number | undefined {
    let [int, passed] = [0, 0];
    for (const block of this.items.slice(0, this.start())) {
      if (!(block instanceof BlockNode)) continue;
      for (let at = block.start; at < block.end; at++) {
        int = (int << 8) | block.memory[at];
        if (++passed === offset + 4) return int;
      }
    }
    return undefined;
  }

  holder(): GraphNode {
    return this.part.owner;
  }

  /** The index in `items` of the first element. */
  private start(): number {
    let start = this.layout.before ?? 0;
    while (this.items[start] instanceof BlockNode) start++;
    return start;
  }

  /** A copy of the block data before the elements. */
  private header(): Uint8Array {
    const blocks = this.items.slice(0, this.start()).filter((item) => item instanceof BlockNode);
    return concatBytes(blocks.map((block) => block.bytes));
  }

  length(): number {
    return this.items.length - this.start() - (this.layout.after ?? 0);
  }

  at(index: number): GraphNode {
    return this.items[this.start() + index];
  }

  nodes(): GraphNode[] {
    const { items } = this;
    return items.slice(this.start(), items.length - (this.layout.after ?? 0));
  }

  splice(start: number, count: number, nodes: readonly GraphNode[]): GraphNode[] {
    return spliceNodes(this.items, this.start() + start, count, nodes);
  }

  writeSize(size: number): void {
    const { before = 0, sizeAt } = this.layout;
    if (sizeAt === undefined) return;
    const header = this.header();
    viewOf(header).setInt32(sizeAt, size);
    this.items.splice(before, this.start() - before, new BlockNode(header, false));
  }
}

/** The arrays that an edit has made for one collection alone. */
const unshared = new WeakSet<ArrayNode>();

/** An array in a field, which may have spare places and may be a ring. */
class InArray implements Sequence {
  private readonly part: ClassPart;
  private readonly layout: Layout;
  private readonly field: string;

  constructor(part: ClassPart, layout: Layout, field: string) {
    this.part = part;
    this.layout = layout;
    this.field = field;
  }

  isAsExpected(): boolean {
    const array = this.part.get(this.field);
    if (!(array instanceof ArrayNode && Array.isArray(array.elements))) return false;
    return this.length() >= 0 && this.length() <= array.elements.length && this.first() >= 0;
  }

  get signature(): string {
    return elementSignature(this.holder().descriptor.name);
  }

  get capacity(): number {
    return this.layout.ring ? this.holder().elements.length : Infinity;
  }

  /** Looked up each time, since another view may have replaced it. */
  holder(): ArrayNode & { elements: GraphNode[] } {
    return this.part.get(this.field) as ArrayNode & { elements: GraphNode[] };
  }

  private first(): number {
    return this.layout.ring ? this.part.int(this.layout.ring[0]) : 0;
  }

  length(): number {
    return this.layout.sizeField ? this.part.int(this.layout.sizeField) : this.holder().elements.length;
  }

  nodes(): GraphNode[] {
    return Array.from({ length: this.length() }, (_, index) => this.at(index));
  }

  at(index: number): GraphNode {
    const { elements } = this.holder();
    return elements[(this.first() + index) % elements.length];
  }

  detach(): void {
    const { part, layout } = this;
    const { descriptorNode, elements } = this.holder();
    const copy = new ArrayNode(
      descriptorNode,
      elements.map((_, index) => this.at(index)),
      part.owner.editor,
    );
    unshared.add(copy);
    part.set(this.field, copy);
    if (layout.ring) part.set(layout.ring[0], 0);
  }

  splice(start: number, count: number, nodes: readonly GraphNode[], size: number): GraphNode[] {
    const { ring, sizeField, isView } = this.layout;
    // Others may hold the array that was read: every empty EnumSet has the same one.
    if (!unshared.has(this.holder()) && !(isView && count === nodes.length)) this.detach();
    const { elements } = this.holder();
    const room = elements.length;
    // Spare places are used up before the array grows, and stay when it shrinks.
    const spare = sizeField && start + count === this.length() ? Math.max(0, nodes.length - count) : 0;
    const removed = spliceNodes(elements, start, count + spare, nodes).slice(0, count);
    if (sizeField) {
      elements.length = Math.min(elements.length, Math.max(room, size));
      while (elements.length < room) elements.push(NULL_NODE);
    }
    if (ring) this.part.set(ring[1], size % room);
    return removed;
  }
}
