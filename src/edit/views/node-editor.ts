import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { JavaserError } from "../../io/errors.js";
import { Flag } from "../../protocol/codes.js";
import { Field } from "../../protocol/descriptor.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { type Editor, EnumNode, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { readPrimitive, writePrimitive } from "../../protocol/signatures.js";
import { acceptsNode, JavaType } from "../../values/definitions/java-type.js";
import { formatPath, indexStep, joinPaths, nameStep } from "../../values/path.js";
import { mismatch, type WriteOptions } from "../../values/write/value-writer.js";
import { ANYTHING, type BuildHooks, buildNode } from "./build-node.js";
import { calendarAt, isCalendar } from "./calendar.js";
import { changing } from "./changes.js";

/** Turns JavaScript values into what the nodes of one stream hold, with what that stream says about its classes. */
export class NodeEditor implements Editor {
  /** The classes that the stream describes, which are thereby known not to be interfaces. */
  private readonly classes = new Map<string, DescriptorNode>();
  private readonly options: WriteOptions;
  readonly changing = changing;

  constructor(options: WriteOptions = {}) {
    this.options = options;
  }

  learn(node: DescriptorNode): void {
    const { name, flags } = node.descriptor;
    if (flags & (Flag.Serializable | Flag.Externalizable) && !this.classes.has(name)) this.classes.set(name, node);
  }

  /** The stream's descriptor of a class. */
  described(className: string): DescriptorNode | undefined {
    return this.classes.get(className);
  }

  describedClasses(): Iterable<DescriptorNode> {
    return this.classes.values();
  }

  /** Whether the field's declared type lets it hold the node. */
  accepts(field: Field, node: GraphNode): boolean {
    const type = JavaType.of(field);
    return acceptsNode(type, node, this.classes.has(type.name) && !type.javaClass);
  }

  convert(value: unknown, signature: string, previous: Slot, label: string | number): Slot {
    const field = new Field("", signature);
    try {
      if (!field.primitive) return this.toNode(value, field, previous);
      const out = new DataOutputStream();
      writePrimitive(field.primitive, out, value);
      return readPrimitive(field.primitive, out.view, 0);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      const step = typeof label === "number" ? indexStep(label) : nameStep(label);
      throw error.locate(undefined, joinPaths(formatPath([step]), error.path));
    }
  }

  private toNode(value: unknown, field: Field, previous: Slot): GraphNode {
    const type = JavaType.of(field);
    const known = this.classes.get(type.name);
    // The stream has told us this enum, so its constants need no definition.
    if (typeof value === "string" && known && known.descriptor.flags & Flag.Enum)
      return new EnumNode(known, new StringNode(value));
    const isTime = ["string", "number", "bigint"].includes(typeof value) || value instanceof Date;
    if (isTime && isCalendar(previous)) return calendarAt(previous, value);
    const node = value instanceof GraphNode ? value : this.build(value, field);
    // With writeReplace, a field holds another class than it declares. What it holds now shows which.
    const isLikePrevious =
      previous instanceof GraphNode && previous.kind === node.kind && previous.className === node.className;
    if (node !== value && !known) return node;
    if (isLikePrevious || this.accepts(field, node)) return node;
    throw mismatch(type, node.className ?? node.kind);
  }

  /** The node of a value as `serialize` would write it in that field. */
  build(value: unknown, field = ANYTHING, hooks?: BuildHooks): GraphNode {
    return buildNode(value, field, this, this.options, hooks);
  }
}
