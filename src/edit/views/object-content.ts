import { UnsupportedOperationException } from "../../io/errors.js";
import { concatBytes } from "../../io/text-codes.js";
import { Wire } from "../../protocol/codes.js";
import { BlockNode, type CustomData, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Container, Content, Item } from "../../values/content.js";
import { jdkClass } from "../../values/jdk/table.js";
import type { Parts } from "../../values/model/parts.js";
import { toNodes } from "./collection-content.js";

/** In place of a signature: the place is in custom data, where block data may stand as well as any object. */
export const CUSTOM_DATA = "custom data";

const OBJECT = "Ljava/lang/Object;";

/** What `objectContent` must be told. */
interface Context {
  /** The content of the collection that the object's class extends. */
  inherited(): Content | undefined;
  /** Whether a property has what the field of its name has. */
  isStored(slot: Slot, value: unknown): boolean;
}

/** One property of an object. */
interface Property {
  name: string;
  item: Item;
  signature: string;
  store?(item: Item): void;
}

export function isContent(item: Item): item is Content {
  return typeof item === "object" && ("store" in item || "revised" in item);
}

/** The content of an object that reads as its fields, `"@value"` and `"@data"`. It leaves out what a hook has made. */
export function objectContent(node: ObjectNode, parts: Parts, context: Context): Container {
  const { descriptor, slots } = node;
  const { fieldKeys, levels } = descriptor;
  const values = new Map(parts.names.map((name, index) => [name, parts.values[index]]));
  const properties: Property[] = [];
  for (const { fields, firstSlot } of levels) {
    for (const { index, signature } of fields) {
      const at = firstSlot + index;
      const name = fieldKeys[at];
      if (slots[at] === undefined || !values.has(name) || !context.isStored(slots[at], values.get(name))) continue;
      const store = (item: Item): void => {
        if (!isContent(item)) node.slots[at] = item;
      };
      properties.push({ name, item: slots[at], signature, store });
    }
  }
  if (values.has("@value")) properties.push(...valueProperty(node, context.inherited()));
  if (values.has("@data")) properties.push({ name: "@data", item: dataContent(node), signature: OBJECT });
  return propertiesContent(properties);
}

function propertiesContent(properties: Property[]): Container {
  return {
    kind: "object",
    names: properties.map(({ name }) => name),
    items: properties.map(({ item }) => item),
    signatureAt: (index) => properties[index].signature,
    store(items) {
      for (const [index, { item, store }] of properties.entries()) if (items[index] !== item) store?.(items[index]);
    },
  };
}

/** The part that a JDK superclass or a library's wrote. A collection is changed where it is. */
function valueProperty(node: ObjectNode, inherited: Content | undefined): Property[] {
  if (inherited && "store" in inherited) return [{ name: "@value", item: inherited, signature: OBJECT }];
  const base = node.descriptor.hierarchy().findLast(({ name }) => jdkClass(name)?.inherited("read"));
  if (!base) return [];
  // A superclass's data comes first, so the start of the object is an instance of the superclass.
  const part = new ObjectNode(node.descriptorNode.at(base), node.slots.slice(0, base.fieldKeys.length), node.editor);
  part.custom = node.custom?.slice(0, base.levels.length);
  const store = (item: Item): void => {
    if (!(item instanceof ObjectNode && item.descriptor.sameAs(base)))
      throw new UnsupportedOperationException(`the "@value" of this object must be a ${printable(base.name)}`);
    node.slots = [...item.slots, ...node.slots.slice(item.slots.length)];
    node.custom = node.descriptor.levels.map((_, index) => (index < base.levels.length ? item : node).custom?.[index]);
  };
  return [{ name: "@value", item: part, signature: OBJECT, store }];
}

function dataContent(node: ObjectNode): Container {
  return propertiesContent(
    node.descriptor.levels.flatMap(({ name }, index) => {
      const data = node.custom?.[index];
      return data?.items.length ? { name, item: levelContent(node, index, data), signature: OBJECT } : [];
    }),
  );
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
