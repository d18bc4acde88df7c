// What the new classes ask of the values in a stream, once its descriptors have their new names and fields.
import { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import type { ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { nameStep } from "../../values/path.js";
import { type Converter, Loss } from "./convert.js";
import { type Conversion, conversionOf, fieldsFrom, type InstancePlan } from "./plans.js";
import { Refusal } from "./refusal.js";

/**
 * Converts the values in the fields of `instances`, which are among `nodes`. Returns a sentence for each change that the
 * plans do not have, which is one from a reference type to another. Throws a `Refusal`.
 */
export function convertFields(
  instances: ReadonlyMap<ObjectNode, InstancePlan>,
  nodes: readonly GraphNode[],
  converter: Converter,
): string[] {
  const retyped = new Map<DescriptorNode, Set<Conversion>>();
  const changes: string[] = [];
  for (const [node, plan] of instances) {
    for (const conversion of plan.conversions) {
      const { level, index, stored, type } = conversion;
      const { name, fields, firstSlot } = level.descriptor;
      const slot = node.slots[firstSlot + index];
      try {
        node.slots[firstSlot + index] = slot === undefined ? slot : converter.convert(slot, type, stored.primitive);
      } catch (error) {
        throw error instanceof Loss ? lossIn(node, conversion, plan, error) : error;
      }
      if (stored.primitive || fields[index].primitive || node.slots[firstSlot + index] === slot) continue;
      const described = node.descriptorNode.at(level.descriptor);
      if (retyped.get(described)?.has(conversion)) continue;
      retyped.set(described, (retyped.get(described) ?? new Set()).add(conversion));
      changes.push(conversionOf(name, fields[index].name, stored.signature, type.text));
    }
  }
  if (retyped.size > 0)
    retype(
      nodes.filter((node) => node instanceof DescriptorNode),
      retyped,
    );
  return changes;
}

/** Gives the converted fields their new signatures. A descriptor holds its superclass's, so the topmost is made first. */
function retype(descriptors: DescriptorNode[], retyped: ReadonlyMap<DescriptorNode, ReadonlySet<Conversion>>): void {
  for (const node of descriptors.sort((a, b) => a.descriptor.depth - b.descriptor.depth)) {
    const { descriptor, superclass } = node;
    const fields: { name: string; signature: string }[] = [...descriptor.fields];
    for (const { level, index } of retyped.get(node) ?? []) {
      const { name, signature } = fields[index];
      fields[index] = level.local?.field(name) ?? fields[index];
      if (fields[index].signature !== signature) node.signatures[index] = undefined;
    }
    if (retyped.has(node) || superclass?.descriptor !== descriptor.superclass)
      node.descriptor = new ClassDescriptor({ ...descriptor, fields: fieldsFrom(fields) }, superclass?.descriptor);
  }
}

function lossIn(node: ObjectNode, { level, index, stored }: Conversion, plan: InstancePlan, loss: Loss): Refusal {
  const { name, fields } = level.descriptor;
  const drop = `replace all of its values with --drop ${name}#${stored.name} --default ${name}#${fields[index].name}=VALUE`;
  const advice = `${loss.remedy ?? "Give the field its old type again"}, or ${drop}.`;
  const key = plan.levels.at(-1)?.stored.fieldKeys[level.stored.firstSlot + stored.index];
  const steps = key === undefined ? [] : [nameStep(key), ...loss.steps];
  return new Refusal(`cannot convert ${name}#${fields[index].name}: ${loss.message}`, advice, node, steps);
}
