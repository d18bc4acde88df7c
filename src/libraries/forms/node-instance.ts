import { simpleValueOf } from "../../edit/views/key-order.js";
import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { UnsupportedOperationException } from "../../io/errors.js";
import { concatBytes } from "../../io/text-codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { ArrayNode, BlockNode, NULL_NODE, ObjectNode, RawPrimitive, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { checkLong, elementSignature, type Primitive, primitiveOf, writePrimitive } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import type { Container } from "../../values/content.js";
import type { EditedStream } from "../../values/definitions/class-spec.js";
import { fit } from "../../values/misfit.js";
import { keyText } from "../../values/model/equality.js";
import { ANY, Instance, sourceName } from "./instance.js";

/** Collects the custom data of a class. */
export class CustomOutput {
  private readonly items: GraphNode[] = [];
  readonly block = new DataOutputStream();
  private taken = 0;

  /** Writes a primitive or a node. */
  write(signature: string, slot: unknown): void {
    const type = primitiveOf(signature);
    if (type) writePrimitive(type, this.block, slot);
    else this.finish().push(slot as GraphNode);
  }

  finish(): GraphNode[] {
    const { bytes, pos } = this.block;
    if (pos > this.taken) this.items.push(new BlockNode(bytes.slice(this.taken, pos), false));
    this.taken = pos;
    return this.items;
  }
}

/** An instance that is being edited. Its items are nodes and primitives. */
export class NodeInstance extends Instance {
  readonly node: ObjectNode;
  readonly stream: EditedStream;
  private readonly descriptor: ClassDescriptor;
  /** For each field, its index in the node's slots. */
  private readonly slots = new Map<string, number>();
  /** The index in the node's levels of the last class that writes custom data. */
  private customLevel = -1;
  private readonly keyTexts = new Map<GraphNode, string | undefined>();

  /** Takes the data of `descriptor` and its superclasses from the node. */
  constructor(node: ObjectNode, descriptor: ClassDescriptor, stream: EditedStream) {
    super(descriptor);
    this.node = node;
    this.descriptor = descriptor;
    this.stream = stream;
    for (const [index, level] of node.descriptor.levels.entries()) {
      if (level.depth > descriptor.depth) break;
      for (const [at, field] of level.fields.entries()) {
        const slot = node.slots[level.firstSlot + at];
        if (slot === undefined) continue;
        const value = slot instanceof RawPrimitive ? node.get(`${level.name}.${field.name}`) : slot;
        this.fields.set(sourceName(field), { field, value });
        this.slots.set(sourceName(field), level.firstSlot + at);
      }
      if (level.custom) this.customLevel = index;
      this.addData(node.custom?.[index]?.items ?? []);
    }
  }

  private addData(items: readonly GraphNode[]): void {
    let blocks: Uint8Array[] = [];
    for (const [index, item] of items.entries()) {
      if (!(item instanceof BlockNode)) this.data.push(item);
      else if (blocks.push(item.bytes) && !(items[index + 1] instanceof BlockNode)) {
        this.data.push(new BlockData(concatBytes(blocks)));
        blocks = [];
      }
    }
  }

  /** The content of a collection. */
  containerOf(item: unknown): Container {
    const content = item instanceof GraphNode ? this.stream.contentOf(item) : undefined;
    fit(content?.kind === "list" || content?.kind === "set" || content?.kind === "map");
    return content;
  }

  elementsOf(item: unknown): readonly unknown[] {
    if (item instanceof ArrayNode)
      return Array.isArray(item.elements) ? item.elements : item.keys().map((index) => item.get(index));
    const { kind, items } = this.containerOf(item);
    fit(kind !== "map");
    return items;
  }

  pairsOf(item: unknown): readonly unknown[] {
    const { kind, items } = this.containerOf(item);
    fit(kind === "map");
    return items;
  }

  classesOf(array: unknown): readonly (string | undefined)[] {
    return this.elementsOf(array).map((element) => (element instanceof GraphNode ? element.className : undefined));
  }

  bytesOf(item: unknown): Uint8Array | undefined {
    const elements = item instanceof ArrayNode && item.className === "[B" ? item.elements : undefined;
    return elements instanceof Uint8Array ? elements : undefined;
  }

  partOf(item: unknown): NodeInstance | undefined {
    return item instanceof ObjectNode ? new NodeInstance(item, item.descriptor, this.stream) : undefined;
  }

  scalarOf(item: unknown): unknown {
    if (!(item instanceof GraphNode)) return item;
    const simple = simpleValueOf(item);
    const content = simple === undefined ? this.stream.contentOf(item) : undefined;
    return content && "value" in content ? content.value : simple;
  }

  readKey(): [item: unknown, text: string | undefined] {
    const item = this.readObject();
    return [item, this.textOfKey(item)];
  }

  /** See `keyText`. */
  textOfKey(item: unknown): string | undefined {
    fit(item instanceof GraphNode);
    if (!this.keyTexts.has(item))
      this.keyTexts.set(item, keyText(simpleValueOf(item) ?? this.stream.valueOf(item), item.className));
    return this.keyTexts.get(item);
  }

  inheritedOf(item: unknown): unknown {
    return item;
  }

  stringItem(text: string): StringNode {
    return new StringNode(text);
  }

  primitiveItem(value: Primitive): Primitive {
    return value;
  }

  /** The stream has been read within the limits already. */
  spend(): void {}

  /** The signature of the elements of the array in a field. */
  elementSignature(name: string): string {
    return elementSignature(this.array(name).descriptor.name);
  }

  private array(name: string): ArrayNode {
    const array = this.field(name);
    fit(array instanceof ArrayNode);
    return array;
  }

  /** An instance of a new node that has the same content. What is set in it leaves this one as it is. */
  copy(): NodeInstance {
    const { node } = this;
    const copy = new ObjectNode(node.descriptorNode, [...node.slots], node.editor);
    copy.custom = node.custom;
    return new NodeInstance(copy, this.descriptor, this.stream);
  }

  /** A `copy` of an object inside this one. */
  copyOf(item: unknown): NodeInstance {
    const part = this.partOf(item);
    fit(part !== undefined);
    return part.copy();
  }

  /** Sets those of these fields that this version of the class has. */
  set(values: Record<string, unknown>): this {
    for (const [name, value] of Object.entries(values)) {
      const index = this.slots.get(name);
      if (index !== undefined) this.node.slots[index] = (value ?? NULL_NODE) as Slot;
    }
    return this;
  }

  /** `set` for values that must fit a `long`. */
  setLongs(values: Record<string, unknown>): this {
    return this.set(Object.fromEntries(Object.entries(values).map(([name, value]) => [name, checkLong(value)])));
  }

  /** Puts a new array of the same class into a field, since the old one may be shared. */
  setArray(name: string, elements: readonly unknown[]): this {
    const { descriptorNode } = this.array(name);
    const type = descriptorNode.descriptor.elementType;
    const memory = type ? new type.Elements(new ArrayBuffer(elements.length * type.width)) : [];
    const array = new ArrayNode(
      descriptorNode,
      type ? memory : (elements.map((each) => each ?? NULL_NODE) as GraphNode[]),
      this.node.editor,
    );
    if (type) for (const [index, element] of elements.entries()) array.set(index, element);
    return this.set({ [name]: array });
  }

  /** Replaces the custom data. */
  setData(write: (output: CustomOutput) => void): this {
    const { node, customLevel } = this;
    const fieldsAt = node.custom?.[customLevel]?.fieldsAt ?? 0;
    if (fieldsAt > 0) throw this.refusal("it is not in the form that its library writes");
    const output = new CustomOutput();
    write(output);
    node.custom = [...(node.custom ?? [])];
    node.custom[customLevel] = { items: output.finish(), fieldsAt };
    return this;
  }

  /** Turns the node into what `serialize` writes for a value. */
  become(value: unknown): void {
    const { node } = this;
    const other = node.editor.convert(value, ANY, undefined, "value");
    fit(other instanceof ObjectNode);
    ({ descriptorNode: node.descriptorNode, slots: node.slots, custom: node.custom } = other);
  }

  /** Makes the node an instance of its superclass. Its own class must have no data. */
  becomeSuperclass(): void {
    const { node } = this;
    node.descriptorNode = node.descriptorNode.superclass ?? node.descriptorNode;
  }

  refusal(reason: string, advice?: string): UnsupportedOperationException {
    const name = printable(this.className.replace(/\$(SerializedForm|SerializationProxy)$/, ""));
    return new UnsupportedOperationException(`cannot change this ${name} (${reason})`, { advice });
  }
}
