import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Container, Item } from "../../values/content.js";
import { Parts } from "../../values/model/parts.js";
import { attempt } from "../apply/leaves.js";
import type { Counterparts } from "../match/counterparts.js";
import { Neighbours } from "../match/neighbours.js";
import { classOf, isContainer, type Model, type Original } from "../snapshot.js";
import { unchangeable } from "../views/contents.js";
import { copyOf } from "../views/copy.js";
import { isContent } from "../views/object-content.js";
import { findStorage } from "../views/storage.js";
import type { Source } from "./source.js";

/** A container that is to get the content of a value. */
export interface Task {
  readonly content: Container;
  readonly value: unknown;
  /** What the container holds now. */
  readonly old: Parts;
  /** Set if the value takes the place of that content, so that its parts keep their classes. */
  readonly source?: Source | undefined;
  /** Set if the value is new. Its parts go by the parts of these. */
  readonly neighbours?: Neighbours | undefined;
}

const NOTHING = { list: new Parts("list", []), set: new Parts("set", []), map: new Parts("map", []) };

/** What an empty container of the kind holds, or for an object what `parts` has. */
export function emptied(kind: Parts["kind"], parts: Parts): Parts {
  return kind === "object" ? parts : NOTHING[kind];
}

/** A collection with more parts than this is emptied once, and not copied in full for each new one like it. */
const MOST_COPIED = 16;

/** Makes the nodes of new collections and objects, as copies of ones in the stream. Their content comes later, as tasks. */
export class Containers {
  /** Whoever does a task may add more. */
  readonly tasks: Task[] = [];
  private readonly original: Original;
  private readonly counterparts: Counterparts;
  private readonly emptyCopies = new Map<GraphNode, GraphNode>();
  private knownInstances: Map<string | undefined, Model[] | Neighbours> | undefined = undefined;
  private knownVisible: Set<GraphNode> | undefined = undefined;

  constructor(original: Original, counterparts: Counterparts) {
    this.original = original;
    this.counterparts = counterparts;
  }

  /**
   * A node of the model's class for a value. With `neighbours` it is a new one among them, and else it takes the model's
   * place. Undefined if either of the two is no container, or if they are of different kinds.
   */
  like({ item, value: old }: Model, value: unknown, neighbours?: Neighbours): GraphNode | undefined {
    const source = this.original.sources.get(old);
    const parts = source?.parts;
    if (!source || !parts || !(item instanceof GraphNode) || !this.counterparts.partsOf(value)?.suits(parts.kind))
      return undefined;
    const isLarge = neighbours && parts.kind !== "object" && parts.values.length > MOST_COPIED;
    const node = this.copy(isLarge ? this.emptyCopy(item, source) : item, source);
    const content = this.original.contents.of(node, parts) ?? unchangeable(parts.kind, item);
    if (!isContainer(content)) return undefined;
    this.tasks.push(
      neighbours
        ? { content, value, old: emptied(parts.kind, parts), neighbours }
        : { content, value, old: parts, source },
    );
    return node;
  }

  /** Has an empty collection filled with a value. */
  fill(node: GraphNode, value: unknown, neighbours: Neighbours): GraphNode | undefined {
    const content = this.original.contents.of(node);
    if (!isContainer(content) || content.kind === "object") return undefined;
    this.tasks.push({ content, value, old: NOTHING[content.kind], neighbours });
    return node;
  }

  /** An instance of a class that the stream describes and has no instance of. */
  firstOf(type: DescriptorNode, value: unknown): GraphNode {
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
    const node = new ObjectNode(type, slots, this.original.editor);
    const old = new Parts(
      "object",
      slots.map(() => null),
      fieldKeys,
      name,
    );
    const content = this.original.contents.of(node, old);
    if (!isContainer(content) || this.counterparts.partsOf(value)?.kind !== "object")
      throw unexpected("an object", value);
    this.tasks.push({ content, value, old, neighbours: new Neighbours(this.original, []) });
    return node;
  }

  /** All that the value has of a class. */
  instancesOf(className: string): Neighbours {
    if (!this.knownInstances) {
      const byClass = new Map<string | undefined, Model[]>();
      for (const { nodes, value, identity } of this.original.sources.values()) {
        if (identity !== value) continue;
        for (const model of nodes.map((item) => ({ item, value })))
          if (!byClass.get(classOf(model))?.push(model)) byClass.set(classOf(model), [model]);
      }
      this.knownInstances = byClass;
    }
    const found = this.knownInstances.get(className) ?? [];
    const instances = Array.isArray(found) ? new Neighbours(this.original, found) : found;
    this.knownInstances.set(className, instances);
    return instances;
  }

  private emptyCopy(node: GraphNode, source: Source): GraphNode {
    let empty = this.emptyCopies.get(node);
    if (!empty) {
      empty = this.copy(node, source);
      const content = this.original.contents.of(empty, source.parts);
      if (isContainer(content)) attempt(() => content.store([]));
      this.emptyCopies.set(node, empty);
    }
    return empty;
  }

  /** The copy shares with the node what that holds, and every other object that the value shows. */
  private copy(node: GraphNode, source: Source): GraphNode {
    const { contents, sources, classes, editor } = this.original;
    this.knownVisible ??= new Set(
      [...sources.values()].flatMap(({ nodes, identity, value }) => (identity === value ? nodes : [])),
    );
    const visible = this.knownVisible;
    const chain = new Set<GraphNode>(findStorage(node, classes)?.chain);
    const held = new Set<Item>([contents.of(node, source.parts)]);
    for (const item of held)
      if (isContent(item) && item.kind !== "value") for (const inner of item.items) held.add(inner);
    return copyOf(
      node,
      editor,
      (each) => held.has(each) || (visible.has(each) && !source.hasNode(each) && !chain.has(each)),
    );
  }
}
