import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Item } from "../../values/content.js";
import { isContainer, isContent } from "../../values/content.js";
import { attempt } from "../../values/model/ambiguous.js";
import { Parts, partsOf } from "../../values/model/parts.js";
import type { Neighbours } from "../match/neighbours.js";
import { lazily } from "../match/neighbours.js";
import type { Task } from "../match/pairs.js";
import { emptied } from "../match/pairs.js";
import type { Original, Snapshot, Stored } from "../snapshot.js";
import { unchangeable } from "../views/contents.js";
import { copyOf } from "../views/nodes.js";
import { findStorage } from "../views/storage.js";

/** A collection with more parts than this is emptied once, and not copied in full for each new one like it. */
const MOST_COPIED = 16;

/** Makes the nodes of new collections and objects, as copies of ones in the stream. Their content comes later, as tasks. */
export class Containers {
  private readonly snapshot: Snapshot;
  /** The tasks that the latest one has added, and those from before, the next one last. */
  private readonly added: Task[] = [];
  private readonly earlier: Task[] = [];
  private readonly emptyCopies = new Map<GraphNode, GraphNode>();
  /** The nodes of the objects that the values show. */
  private readonly visible = lazily(
    () =>
      new Set(
        [...this.snapshot.originals.values()].flatMap(({ nodes, identity, value }) =>
          identity === value ? nodes : [],
        ),
      ),
  );

  constructor(snapshot: Snapshot) {
    this.snapshot = snapshot;
  }

  /** Gives out the tasks depth first, so that few wait at a time. Whoever does one may add more. */
  nextTask(): Task | undefined {
    for (let task = this.added.pop(); task; task = this.added.pop()) this.earlier.push(task);
    return this.earlier.pop();
  }

  /**
   * A node of the example's class for a value. With `neighbours` it is a new one among them, and else it takes the example's
   * place. Undefined if either of the two is no container, or if they are of different kinds.
   */
  like({ item, value: old }: Stored, value: unknown, neighbours?: Neighbours): GraphNode | undefined {
    const original = this.snapshot.originals.get(old);
    const parts = original?.parts;
    if (!original || !parts || !(item instanceof GraphNode) || !partsOf(value)?.suits(parts.kind)) return undefined;
    const isLarge = neighbours && parts.kind !== "object" && parts.values.length > MOST_COPIED;
    const node = this.copy(isLarge ? this.emptyCopy(item, original) : item, original);
    const content = this.snapshot.contents.of(node, parts) ?? unchangeable(parts.kind, item);
    if (!isContainer(content)) return undefined;
    this.added.push(
      neighbours
        ? { content, value, old: emptied(parts.kind, parts), neighbours }
        : { content, value, old: parts, original },
    );
    return node;
  }

  /** Has an empty collection filled with a value. */
  fill(node: GraphNode, value: unknown, neighbours: Neighbours): GraphNode | undefined {
    const content = this.snapshot.contents.of(node);
    if (!isContainer(content) || content.kind === "object") return undefined;
    this.added.push({ content, value, old: new Parts(content.kind, []), neighbours });
    return node;
  }

  /** An instance of a class that the stream describes and has no instance of. */
  firstOf(type: DescriptorNode, value: unknown, neighbours: Neighbours): GraphNode {
    const { name, levels, fieldKeys } = type.descriptor;
    if (levels.some((level) => level.custom)) {
      throw new IllegalArgumentException(
        `the stream has no ${printable(name)} to show what that class writes besides its fields`,
        {
          advice: "Describe it with defineClass, and pass that in the option classes.",
        },
      );
    }
    const slots = levels.flatMap(({ fields }) => fields.map(({ primitive }) => primitive?.zero ?? NULL_NODE));
    const node = new ObjectNode(type, slots, this.snapshot.editor);
    const old = new Parts(
      "object",
      slots.map(() => null),
      fieldKeys,
      name,
    );
    const content = this.snapshot.contents.of(node, old);
    if (!isContainer(content) || partsOf(value)?.kind !== "object") throw unexpected("an object", value);
    this.added.push({ content, value, old, neighbours });
    return node;
  }

  private emptyCopy(node: GraphNode, original: Original): GraphNode {
    let empty = this.emptyCopies.get(node);
    if (!empty) {
      empty = this.copy(node, original);
      const content = this.snapshot.contents.of(empty, original.parts);
      if (isContainer(content)) attempt(() => content.store([]));
      this.emptyCopies.set(node, empty);
    }
    return empty;
  }

  /** The copy shares with the node what that holds, and every other object that the value shows. */
  private copy(node: GraphNode, original: Original): GraphNode {
    const { contents, classes, editor } = this.snapshot;
    const visible = this.visible();
    const chain = new Set<GraphNode>(findStorage(node, classes)?.chain);
    const held = new Set<Item>([contents.of(node, original.parts)]);
    for (const item of held)
      if (isContent(item) && item.kind !== "value") for (const inner of item.items) held.add(inner);
    return copyOf(
      node,
      editor,
      (each) => held.has(each) || (visible.has(each) && !original.hasNode(each) && !chain.has(each)),
    );
  }
}
