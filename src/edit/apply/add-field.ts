import { UnsupportedOperationException } from "../../io/errors.js";
import { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import type { ParsedStream } from "../../protocol/graph/graph.js";
import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { printable } from "../../protocol/path.js";
import { trailsFrom } from "../views/nodes.js";

/** Java writes primitive fields first, and each group by name. */
function comesBefore(one: Field, other: Field): boolean {
  return Boolean(one.primitive) === Boolean(other.primitive) ? one.name < other.name : Boolean(one.primitive);
}

/**
 * Gives a class one more field throughout a stream. Each instance gets zero or null there, which is what Java gives it
 * when the stream lacks the field.
 */
export function addField(stream: ParsedStream, className: string, field: Field): void {
  const nodes = [...trailsFrom(stream.contents).keys()];
  const lacksField = ({ name, fields }: ClassDescriptor): boolean =>
    name === className && !fields.some((each) => each.name === field.name);
  const placeIn = ({ fields }: ClassDescriptor): number => fields.filter((each) => comesBefore(each, field)).length;
  for (const node of nodes) {
    const level =
      node instanceof ObjectNode && !node.descriptor.externalizable && node.descriptor.hierarchy().find(lacksField);
    if (!level) continue;
    const index = node.descriptor.levels.filter(({ depth }) => depth < level.depth).length;
    const isUnfinished = node.slots.slice(0, level.firstSlot + level.fields.length).includes(undefined);
    if (isUnfinished || (level.custom && level.fields.length === 0)) {
      throw new UnsupportedOperationException(
        `cannot add the field ${printable(field.name)} to ${printable(className)}, which may not write its fields`,
        { advice: "Its writeObject method decides what Java reads. Read and write the object once in Java." },
      );
    }
    node.slots = node.slots.toSpliced(level.firstSlot + placeIn(level), 0, field.primitive?.zero ?? NULL_NODE);
    if (!level.hasData) node.custom = node.custom?.toSpliced(index, 0, undefined);
  }
  // A descriptor has its superclass's inside it, so each is made again after that one.
  const descriptors = nodes.filter((node) => node instanceof DescriptorNode);
  const signature = descriptors.flatMap(({ signatures }) => signatures).find((each) => each?.value === field.signature);
  for (const node of descriptors.sort((a, b) => a.descriptor.depth - b.descriptor.depth)) {
    const { descriptor } = node;
    if (!descriptor.extends(className)) continue;
    const fields: Field[] = [];
    const at = lacksField(descriptor) ? placeIn(descriptor) : -1;
    for (const each of at < 0 ? descriptor.fields : descriptor.fields.toSpliced(at, 0, field))
      fields.push(new Field(each.name, each.signature, fields.at(-1)));
    if (at >= 0) {
      node.signatures.splice(at, 0, signature);
      node.spellings = undefined;
    }
    const { name, serialVersionUID, flags, interfaces } = descriptor;
    node.descriptor = new ClassDescriptor(
      { name, serialVersionUID, flags, fields, interfaces },
      node.superclass?.descriptor,
    );
  }
}
