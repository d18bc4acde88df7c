import { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { Item } from "../../values/content.js";
import { fit } from "../../values/misfit.js";
import { distinctValues } from "./checks.js";
import type { Items, Traits } from "./collection.js";
import { ANY, type Instance } from "./instance.js";
import type { Form } from "./library.js";
import type { NodeInstance } from "./node-instance.js";

interface WrapperSpec extends Pick<Traits, "fields" | "checks" | "changed"> {
  /** Drops what the instance has cached, after a change to the collection or to anything inside it. */
  refresh?(instance: NodeInstance): void;
}

/** A view of a collection, which reads as that very collection. `inner` is the field that has it, or finds it. */
export function wrapper(inner: string | ((instance: Instance) => unknown), spec: WrapperSpec = {}): Form {
  const innerOf = typeof inner === "string" ? (instance: Instance): unknown => instance.field(inner) : inner;
  return {
    fields: spec.fields ?? (typeof inner === "string" ? inner : ""),
    read(instance) {
      const value = innerOf(instance);
      fit(Array.isArray(value) || value instanceof Set || value instanceof Map || instance.context.isStandIn(value));
      return value;
    },
    open(instance) {
      const content = instance.containerOf(innerOf(instance));
      const { kind, items: old, fixed, sorted, sortAgain, blank } = content;
      return {
        ...{ kind, items: old, fixed, sorted, sortAgain },
        hasDistinctValues: content.hasDistinctValues || spec.checks?.includes(distinctValues),
        signatureAt: (index) => content.signatureAt(index),
        blank: blank?.bind(content),
        refresh: () => spec.refresh?.(instance),
        store(given) {
          let items: Items = given;
          for (const check of spec.checks ?? [])
            items = check(items, { instance, old, stride: kind === "map" ? 2 : 1 });
          content.store(items as Item[]);
          spec.changed?.(instance, items);
        },
      };
    },
  };
}

interface HolderSpec {
  /** The class to use for null. */
  absent?: string;
  /** Null is a value like any other, and needs no other class. */
  holdsNull?: boolean;
}

/** A class that reads as what its one field holds. */
export function holder(field: string, { absent, holdsNull }: HolderSpec = {}): Form {
  return {
    fields: field,
    read: (instance) => instance.field(field),
    open: (instance) => ({
      kind: "optional",
      items: [instance.field(field) as Item],
      revised(item) {
        if (item !== NULL_NODE || holdsNull) return instance.copy().set({ [field]: item }).node;
        return sibling(instance, absent, {});
      },
    }),
  };
}

/** A class without data, which reads as null. `present` is the class that holds something in `field`. */
export function nothing(present?: string, field = ""): Form {
  return {
    read: () => null,
    open: (instance) => ({
      kind: "optional",
      items: [],
      revised: (item) => (item === NULL_NODE ? instance.node : sibling(instance, present, { [field]: item })),
    }),
  };
}

/** The two classes of an optional, which must have the same superclass and serialVersionUID. */
export function optional(field: string, present: string, absent: string): { present: Form; absent: Form } {
  return { present: holder(field, { absent }), absent: nothing(present, field) };
}

/** A node of another class that has the same superclass and serialVersionUID as the instance's. */
function sibling(instance: NodeInstance, name: string | undefined, slots: Record<string, GraphNode>): GraphNode {
  if (!name) throw instance.refusal("it cannot change between holding a value and holding none");
  const { descriptor, descriptorNode, editor } = instance.node;
  const { serialVersionUID, flags, superclass } = descriptor;
  const fields = Object.keys(slots).map((field) => new Field(field, ANY));
  const described = new ClassDescriptor({ name, serialVersionUID, flags, fields }, superclass);
  return new ObjectNode(DescriptorNode.standingFor(described, descriptorNode.superclass), Object.values(slots), editor);
}
