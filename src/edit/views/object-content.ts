import { UnsupportedOperationException } from "../../io/errors.js";
import { concatBytes } from "../../io/text-codes.js";
import { Wire } from "../../protocol/codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { BlockNode, type CustomData, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Container, Content, Item } from "../../values/content.js";
import { isContainer, isContent } from "../../values/content.js";
import { jdkClass } from "../../values/jdk/table.js";
import type { Parts } from "../../values/model/parts.js";
import { indexOfName } from "../../values/model/parts.js";
import { toNodes } from "./collection-content.js";

/** In place of a signature: the place is in custom data, where block data may stand as well as any object. */
export const CUSTOM_DATA = "custom data";

const OBJECT = "Ljava/lang/Object;";

/** What `ObjectContent` must be told. */
interface Context {
  /** The content of the collection that a node's class extends. */
  inherited(node: ObjectNode): Content | undefined;
  /** Whether a property has what the field of its name has. */
  isStored(node: ObjectNode, slot: Slot, value: unknown): boolean;
}

const SIGNATURES = new DescriptorMap(({ levels }: ClassDescriptor) =>
  levels.flatMap(({ fields }) => fields.map(({ signature }) => signature)),
);

/** The content of an object that reads as its fields, `"@value"` and `"@data"`. It leaves out what a hook has made. */
export class ObjectContent implements Container {
  readonly kind = "object";
  readonly names: string[];
  readonly items: Item[];
  private readonly node: ObjectNode;
  /** For each field among the items, its index in the node's slots. */
  private readonly slots: number[];

  /** `parts` is what the node was read as, or the node that it is a copy of. */
  constructor(node: ObjectNode, parts: Parts, context: Context) {
    const { fieldKeys } = node.descriptor;
    const valueOfField = (at: number): unknown => parts.values[indexOfName(parts.names, fieldKeys[at], at)];
    this.node = node;
    this.slots = [...fieldKeys.keys()].filter(
      (at) =>
        node.slots[at] !== undefined &&
        indexOfName(parts.names, fieldKeys[at], at) >= 0 &&
        context.isStored(node, node.slots[at], valueOfField(at)),
    );
    this.names = this.slots.map((at) => fieldKeys[at]);
    this.items = this.slots.map((at) => node.slots[at]);
    if (parts.names.includes("@value")) this.add("@value", inheritedItem(node, context.inherited(node)));
    if (parts.names.includes("@data")) this.add("@data", dataContent(node));
  }

  private add(name: string, item: Item): void {
    if (item === undefined) return;
    this.names.push(name);
    this.items.push(item);
  }

  signatureAt(index: number): string {
    return SIGNATURES.get(this.node.descriptor)[this.slots[index]] ?? OBJECT;
  }

  store(items: Item[]): void {
    for (const [index, item] of items.entries()) {
      if (item === this.items[index] || isContent(item)) continue;
      if (index < this.slots.length) this.node.slots[this.slots[index]] = item;
      else storeInherited(this.node, item);
    }
  }
}

/** The JDK superclass whose part of an object reads as its `"@value"`. */
function baseOf(node: ObjectNode): ClassDescriptor | undefined {
  return node.descriptor.hierarchy().findLast(({ name }) => jdkClass(name)?.inherited("read"));
}

/** The item for `"@value"`. A collection is changed where it is. */
function inheritedItem(node: ObjectNode, inherited: Content | undefined): Item {
  if (isContainer(inherited)) return inherited;
  const base = baseOf(node);
  if (!base) return undefined;
  // A superclass's data comes first, so the start of the object is an instance of the superclass.
  const part = new ObjectNode(node.descriptorNode.at(base), node.slots.slice(0, base.fieldKeys.length), node.editor);
  part.custom = node.custom?.slice(0, base.levels.length);
  return part;
}

function storeInherited(node: ObjectNode, item: Item): void {
  const base = baseOf(node) ?? node.descriptor;
  if (!(item instanceof ObjectNode && item.descriptor.sameAs(base)))
    throw new UnsupportedOperationException(`the "@value" of this object must be a ${printable(base.name)}`);
  node.slots = [...item.slots, ...node.slots.slice(item.slots.length)];
  node.custom = node.descriptor.levels.map((_, index) => (index < base.levels.length ? item : node).custom?.[index]);
}

/** `"@data"` has a list for each class that wrote something, and each list stores itself. */
function dataContent(node: ObjectNode): Container {
  const lists = node.descriptor.levels.flatMap(({ name }, index) => {
    const data = node.custom?.[index];
    return data?.items.length ? { name, item: levelContent(node, index, data) } : [];
  });
  const [names, items] = [lists.map(({ name }) => name), lists.map(({ item }) => item)];
  return { kind: "object", names, items, signatureAt: () => OBJECT, store() {} };
}

/** Block data, cut where Java would cut it. */
export function blocksOf(bytes: Uint8Array): BlockNode[] {
  const count = Math.ceil(bytes.length / Wire.MaxBlock);
  return Array.from(
    { length: count },
    (_, at) => new BlockNode(bytes.subarray(at * Wire.MaxBlock, (at + 1) * Wire.MaxBlock), false),
  );
}

/** What one class wrote besides its fields. A run of blocks is one item, as it is one `BlockData`. */
function levelContent(node: ObjectNode, level: number, { items: nodes, fieldsAt }: CustomData): Container {
  const groups: GraphNode[][] = [];
  let groupsBeforeFields = 0;
  for (const [index, each] of nodes.entries()) {
    const continuesRun = each instanceof BlockNode && nodes[index - 1] instanceof BlockNode && index !== fieldsAt;
    if (continuesRun) groups[groups.length - 1].push(each);
    else groups.push([each]);
    if (index < fieldsAt) groupsBeforeFields = groups.length;
  }
  const items = groups.map((group) =>
    group.length === 1
      ? group[0]
      : new BlockNode(concatBytes(group.flatMap((each) => (each instanceof BlockNode ? [each.bytes] : []))), false),
  );
  const asWritten = new Map(items.map((item, index) => [item, groups[index]]));
  const expand = (item: GraphNode): GraphNode[] =>
    asWritten.get(item) ?? (item instanceof BlockNode ? blocksOf(item.bytes) : [item]);
  return {
    kind: "list",
    items,
    signatureAt: () => CUSTOM_DATA,
    store(given) {
      if (fieldsAt > 0 && given.length !== items.length) {
        throw new UnsupportedOperationException("cannot tell where the fields go in custom data of another length", {
          advice: "This class writes data before its fields. Replace items, but keep their number.",
        });
      }
      const revised = toNodes(given).map(expand);
      const before = fieldsAt > 0 ? revised.slice(0, groupsBeforeFields).flat().length : fieldsAt;
      node.custom = node.custom?.with(level, { items: revised.flat(), fieldsAt: before });
    },
  };
}
