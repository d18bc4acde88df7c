import { describe, unexpected } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { ClassNode, NULL_NODE, ObjectNode, plain } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { signatureOf, sourceNameOf } from "../../protocol/signatures.js";
import { findDefinition, type JavaClass } from "../../values/definitions/java-class.js";
import type { Layout } from "../../values/definitions/layout.js";
import { jdkClass } from "../../values/jdk/table.js";
import { changing } from "./changes.js";
import { ClassPart, type Sequence, sequenceOf } from "./sequences.js";

function refuse(node: unknown, reason: string, advice?: string): IllegalArgumentException {
  const what = node instanceof GraphNode ? `this ${printable(node.className ?? node.kind)}` : describe(node);
  return new IllegalArgumentException(`${what} ${reason}`, { advice });
}

/** What the wrappers around a collection make of it. */
interface Outside {
  chain: ObjectNode[];
  isSet?: boolean;
  present?: unknown;
  /** The signatures that a checked wrapper asks of elements, or of keys and values. */
  checked?: (string | undefined)[];
}

function classIn(part: ClassPart, field: string | undefined): DescriptorNode | undefined {
  const type = field && part.get(field);
  return type instanceof ClassNode ? type.descriptorNode : undefined;
}

function signatureFor(type: DescriptorNode | undefined): string | undefined {
  return type && signatureOf(sourceNameOf(type.className));
}

/**
 * The storage of a collection, also inside a wrapper or a subclass. Undefined for anything else, and for a fixed
 * collection such as `List.of`. Layouts come from `classes`, and then from the JDK's table.
 */
export function findStorage(node: unknown, classes: readonly JavaClass[] = []): Storage | undefined {
  const layoutOf = ({ name }: ClassDescriptor): Layout | undefined =>
    findDefinition(classes, name)?.spec.layout ?? jdkClass(name)?.spec.layout;
  const passed = new Set<unknown>();
  const outside: Outside = { chain: [] };
  for (let current = node; current instanceof ObjectNode && !passed.has(current); ) {
    passed.add(current);
    const level = current.descriptor.hierarchy().findLast(layoutOf);
    const layout = level && layoutOf(level);
    if (!level || !layout || layout.isFixed) break;
    const part: ClassPart = new ClassPart(current, level);
    outside.chain.push(current);
    outside.checked ??= layout.checks?.map((field) => signatureFor(classIn(part, field)));
    if (layout.kind === "set") outside.isSet = true;
    if (layout.present) {
      const present = layout.present === true || part.get(layout.present);
      outside.present = present instanceof GraphNode ? plain(present) : present;
    }
    if (!layout.via) {
      const sequence = sequenceOf(part, layout);
      return sequence && new Storage(part, layout, sequence, outside);
    }
    current = part.get(layout.via);
  }
  return undefined;
}

/** `findStorage` for the views, which throw where there is none. */
export function storageOf(node: unknown): Storage {
  const storage = findStorage(node);
  if (storage) return storage;
  const advice = "To change a fixed collection, such as List.of or emptySortedSet, set a new one in its place.";
  throw refuse(node, "is not a JDK collection that can be edited in place", advice);
}

/** The nodes of a collection as one sequence, wherever its serial form keeps them. A map has keys and values in turn. */
export class Storage {
  readonly kind: Layout["kind"];
  /** The node that has the elements, which for a wrapper is the one inside. */
  readonly owner: ObjectNode;
  /** From the outermost wrapper to the owner. */
  readonly chain: readonly ObjectNode[];
  /** 2 for a map, and for a set over a map. */
  readonly stride: number;
  /** For a set over a map, the value of every key. */
  readonly present: unknown;
  /** Whether Java trusts the keys to be in the comparator's order. */
  readonly isSorted: boolean;
  /** The class of the keys of an `EnumSet` or `EnumMap`. */
  readonly enumType: DescriptorNode | undefined;
  /** The signature that elements, or the values of a map, must fit. */
  readonly signature: string;
  readonly keySignature: string;
  readonly allowsNull: boolean;
  private readonly part: ClassPart;
  private readonly layout: Layout;
  private readonly sequence: Sequence;

  constructor(part: ClassPart, layout: Layout, sequence: Sequence, outside: Outside) {
    this.part = part;
    this.layout = layout;
    this.sequence = sequence;
    this.kind = outside.isSet ? "set" : layout.kind;
    this.owner = part.owner;
    this.stride = layout.kind === "map" ? 2 : 1;
    this.present = outside.present;
    this.isSorted = layout.order === "sorted";
    this.chain = outside.chain;
    this.enumType = classIn(part, layout.enumType);
    this.keySignature = signatureFor(this.enumType) ?? outside.checked?.[0] ?? sequence.signature;
    this.signature = this.kind === "map" ? (outside.checked?.[1] ?? sequence.signature) : this.keySignature;
    this.allowsNull = !layout.after && !layout.ring && !layout.nonNull;
  }

  /** Undefined unless Java compares the elements. Null is the natural order. */
  get comparator(): GraphNode | null | undefined {
    const { layout, part } = this;
    if (!layout.order) return undefined;
    const comparator = layout.before ? part.customData()?.[0] : part.get("comparator");
    return comparator instanceof GraphNode && comparator !== NULL_NODE ? comparator : null;
  }

  /** The node that holds the elements directly: the owner, or an array of its. */
  holder(): GraphNode {
    return this.sequence.holder();
  }

  /** The number of nodes. */
  length(): number {
    return this.sequence.length();
  }

  at(index: number): GraphNode {
    return this.sequence.at(index);
  }

  /** A copy. */
  nodes(): GraphNode[] {
    return this.sequence.nodes();
  }

  /** Changes no node and no array but the owner. For a sorted collection, the nodes must be `inJavaOrder`. */
  replace(nodes: readonly GraphNode[]): void {
    changing(this.owner);
    this.sequence.detach();
    // With as many nodes as before, a stored capacity stays.
    if (nodes.length === this.length()) this.spliceNodes(0, nodes.length, nodes);
    else this.splice(0, this.length(), nodes);
  }

  /** Returns the nodes that were removed. Throws, before any change, for what the collection cannot hold. */
  splice(start: number, count: number, nodes: readonly GraphNode[]): GraphNode[] {
    const removed = this.spliceNodes(start, count, nodes);
    this.sequence.writeSize?.(this.length() / this.stride);
    return removed;
  }

  private spliceNodes(start: number, count: number, nodes: readonly GraphNode[]): GraphNode[] {
    const { layout, part, sequence, stride } = this;
    if (
      nodes.some((node, index) => node === NULL_NODE && (!this.allowsNull || (this.enumType && index % stride === 0)))
    )
      throw unexpected("no null in this kind of collection", null);
    const size = (this.length() - count + nodes.length) / stride;
    const capacity = layout.capacity ? part.int(layout.capacity) : sequence.capacity;
    if (size > capacity) throw refuse(this.owner, `has room for only ${capacity} elements`);
    changing(this.owner);
    changing(sequence.holder());
    const removed = sequence.splice(start, count, nodes, size);
    if (layout.sizeField) part.set(layout.sizeField, size);
    return removed;
  }
}
