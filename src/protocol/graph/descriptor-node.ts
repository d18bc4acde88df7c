import type { ClassDescriptor, ClassHead } from "../descriptor.js";
import { GraphNode, type StringNode } from "./node.js";

const NONE: readonly GraphNode[] = [];

/** A class descriptor as one stream has it: what it says about the class, and how exactly it was written. */
export class DescriptorNode extends GraphNode {
  descriptor: ClassDescriptor;
  /** The node of `descriptor.superclass`. */
  superclass: DescriptorNode | undefined = undefined;
  annotation: readonly GraphNode[] = NONE;
  /** By a field's index, the string that spelled its signature. The stream may share it with other fields and values. */
  readonly signatures: (StringNode | undefined)[] = [];
  /** The bytes of names that are not spelled canonically. Key 0 is the class's, and then come its fields' or interfaces'. */
  spellings: Map<number, Uint8Array> | undefined = undefined;
  /** Made by us rather than read, so the writer may refer to an equal descriptor instead. */
  interchangeable = false;

  constructor(descriptor: ClassDescriptor) {
    super();
    this.descriptor = descriptor;
  }

  /** A node for a class that no stream has described, such as a definition's. */
  static standingFor(descriptor: ClassDescriptor, superclass?: DescriptorNode): DescriptorNode {
    const node = new DescriptorNode(descriptor);
    node.superclass = superclass;
    node.interchangeable = true;
    return node;
  }

  /** This node or the superclass's that describes `level`. */
  at(level: ClassDescriptor): DescriptorNode {
    let found: DescriptorNode = this;
    while (found.descriptor !== level && found.superclass) found = found.superclass;
    return found;
  }

  get kind(): "descriptor" {
    return "descriptor";
  }

  override get className(): string {
    return this.descriptor.name;
  }
}

/** The names in a class descriptor, in the order of `DescriptorNode.spellings`. */
export function namesIn({ name, interfaces, fields }: Pick<ClassHead, "name" | "interfaces" | "fields">): string[] {
  return [name, ...(interfaces ?? fields.map((field) => field.name))];
}
