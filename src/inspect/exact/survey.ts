import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  DescribedNode,
  EnumNode,
  ExceptionNode,
  ObjectNode,
  type ParsedStream,
} from "../../protocol/graph/graph.js";
import { GraphNode, type StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";

function* nodesIn(node: GraphNode): Generator<unknown> {
  if (node instanceof DescribedNode) yield node.descriptorNode;
  if (node instanceof ObjectNode) {
    yield* node.slots;
    for (const custom of node.custom ?? []) yield* custom?.items ?? [];
  } else if (node instanceof ArrayNode && Array.isArray(node.elements)) yield* node.elements;
  else if (node instanceof EnumNode) yield node.name;
  else if (node instanceof ExceptionNode) yield node.exception;
  else if (node instanceof DescriptorNode) yield* [node.superclass, ...node.annotation];
}

/** What must be known of a whole graph before any of it is printed: which nodes are shared, and what classes are called. */
export class Survey {
  /** The nodes that are used more than once. */
  readonly shared = new Set<GraphNode>();
  private readonly classIds = new Map<DescriptorNode, string>();
  /** The first descriptor of each entry. */
  readonly entries = new Map<string, DescriptorNode>();
  private readonly seen = new Set<GraphNode>();
  /** The signatures that are as a JDK writes them: canonical, once between resets, and used by fields alone. */
  private readonly plainSignatures = new Set<StringNode>();
  private readonly idsByShape = new Map<string, string[]>();
  private readonly namesUsed = new Map<string, number>();

  constructor({ contents, markers }: ParsedStream) {
    const restarts = new Set(markers.map(({ before }) => before));
    const epochs: DescriptorNode[][] = [[]];
    for (const [index, node] of contents.entries()) {
      if (restarts.has(index)) epochs.push([]);
      this.visit(node, epochs[epochs.length - 1]);
    }
    for (const descriptors of epochs) this.name(descriptors);
  }

  /** The key in `classes` that a descriptor is written as. */
  keyOf(descriptor: DescriptorNode): string {
    return this.classIds.get(descriptor) ?? descriptor.className;
  }

  isPlain(signatureNode: StringNode | undefined): boolean {
    return !signatureNode || this.plainSignatures.has(signatureNode);
  }

  private visit(root: GraphNode, descriptors: DescriptorNode[]): void {
    const stack: Iterator<unknown>[] = [[root].values()];
    while (stack.length > 0) {
      const { done, value: node } = stack[stack.length - 1].next();
      if (done) stack.pop();
      else if (!(node instanceof GraphNode) || node.kind === "null" || node.kind === "block") continue;
      else if (this.seen.has(node)) this.shared.add(node);
      else {
        watchHeap(this.seen.add(node));
        if (node instanceof DescriptorNode) descriptors.push(node);
        if (node.kind !== "string") stack.push(nodesIn(node));
      }
    }
  }

  /** Names the descriptors between two resets. One that a reset has made the stream repeat shares the earlier entry. */
  private name(descriptors: DescriptorNode[]): void {
    const texts = new Map<string, StringNode>();
    for (const node of descriptors.flatMap(({ signatures }) => signatures)) {
      if (!node || this.plainSignatures.has(node)) continue;
      const signature = node.value;
      if (this.seen.has(node) || node.raw || node.long || texts.has(signature)) this.shared.add(node);
      else this.plainSignatures.add(node);
      texts.set(signature, node);
    }
    const taken = new Map<string, number>();
    for (const descriptor of descriptors.sort((a, b) => a.descriptor.depth - b.descriptor.depth)) {
      const isUnique =
        descriptor.annotation.length > 0 ||
        descriptor.spellings ||
        !descriptor.signatures.every((node) => this.isPlain(node));
      const shape =
        descriptor.descriptor.outline() + (descriptor.superclass ? this.classIds.get(descriptor.superclass) : "");
      const ids = isUnique ? [] : (this.idsByShape.get(shape) ?? []);
      const index = isUnique ? 0 : (taken.get(shape) ?? 0);
      ids[index] ??= this.newEntry(descriptor);
      this.classIds.set(descriptor, ids[index]);
      if (isUnique) continue;
      this.idsByShape.set(shape, ids);
      taken.set(shape, index + 1);
    }
  }

  private newEntry(descriptor: DescriptorNode): string {
    const name = descriptor.descriptor.interfaces ? "proxy" : descriptor.className;
    let id = name;
    while (this.entries.has(id)) {
      this.namesUsed.set(name, (this.namesUsed.get(name) ?? 1) + 1);
      id = `${name}#${this.namesUsed.get(name)}`;
    }
    this.entries.set(id, descriptor);
    return id;
  }
}
