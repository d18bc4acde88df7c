import { UnsupportedOperationException } from "../../io/errors.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { ArrayNode, ClassNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Container, Content, Holder, Item } from "../../values/content.js";
import { isContainer } from "../../values/content.js";
import { findDefinition, type JavaClass } from "../../values/definitions/java-class.js";
import { CLASS, fieldsOf } from "../../values/jdk/entry.js";
import { jdkClass } from "../../values/jdk/table.js";
import { LibraryContents } from "../../values/library-entries.js";
import { isSameLeaf } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import { toValue } from "../parse.js";
import { arrayContent, fixedContent, storageContent } from "./collection-content.js";
import { simpleValueOf } from "./key-order.js";
import type { NodeEditor } from "./node-editor.js";
import { ObjectContent } from "./object-content.js";
import { findStorage } from "./storage.js";

const REFERENCE = "java.util.concurrent.atomic.AtomicReference";

const SORTED = new DescriptorMap((descriptor: ClassDescriptor) =>
  descriptor.hierarchy().some(({ name }) => jdkClass(name)?.spec.layout?.order === "sorted"),
);

export function cannotChange(what: string): UnsupportedOperationException {
  return new UnsupportedOperationException(`cannot change ${what}`, {
    advice:
      "It is worked out when the stream is read. Without its class in the option classes, you get the stored data.",
  });
}

/** For something of which we know how it reads, but not how to change it. */
export function unchangeable(kind: Container["kind"], node?: GraphNode): Container {
  const store = (): never => {
    throw cannotChange(node ? `this ${printable(node.className ?? node.kind)}` : "this value");
  };
  return { kind, items: [], names: [], signatureAt: () => "Ljava/lang/Object;", store };
}

/** Finds out what a node holds and how to change that, whatever its class. */
export class Contents {
  private readonly classes: readonly JavaClass[];
  private readonly libraries: LibraryContents;
  private readonly editor: NodeEditor;
  /** The nodes that each value was read from. */
  private readonly nodes: ReadonlyMap<unknown, readonly GraphNode[]>;
  /** The collections that have been given new content. */
  private readonly stored = new Set<GraphNode>();
  private declaredTypes: Map<unknown, string[]> | undefined = undefined;

  constructor(classes: readonly JavaClass[], editor: NodeEditor, nodes: ReadonlyMap<unknown, readonly GraphNode[]>) {
    this.classes = classes;
    this.nodes = nodes;
    this.libraries = new LibraryContents(classes, {
      contentOf: (node) => this.inherited(node),
      valueOf: (node) => toValue(node, { classes }),
      declaredTypesOf: (node) => this.declaredTypesOf(node),
    });
    this.editor = editor;
  }

  /**
   * `parts` is what the node was read as, or the node that it is a copy of. Undefined for a string, a box and the like,
   * and for what cannot be changed.
   */
  of(node: GraphNode, parts?: Parts): Content | undefined {
    if (node instanceof ClassNode) return { kind: "value", revised: (value) => this.classNamed(nameIn(value)) };
    if (!(node instanceof ObjectNode) || parts?.kind !== "object" || parts.className !== node.className)
      return this.inherited(node);
    const ofLibrary = parts.names.includes("@value") ? undefined : this.libraries.of(node);
    if (ofLibrary) return ofLibrary;
    // A `Pattern` reads as an object whose properties are not its fields.
    if (jdkClass(node.className)?.read && parts.names.some((name) => isWorkedOut(node, name)))
      return { kind: "value", revised: (value) => this.editor.build(new Typed(node.className, value)) };
    return new ObjectContent(node, parts, this);
  }

  /** The signatures of the fields that hold a node. */
  declaredTypesOf(node: GraphNode): readonly string[] {
    this.declaredTypes ??= declaredTypesIn([...this.nodes.values()].flat());
    return this.declaredTypes.get(node) ?? [];
  }

  /** False for a class whose instances are surely no sorted collections. */
  mayBeSorted(descriptor: ClassDescriptor): boolean {
    return SORTED.get(descriptor) || this.libraries.entryOf(descriptor) !== undefined;
  }

  /** Lets a library's class drop what it has cached. */
  refresh(node: GraphNode): void {
    const content = this.libraries.of(node);
    if (isContainer(content)) content.refresh?.();
  }

  holderOf(item: Item): Holder | undefined {
    if (!(item instanceof ObjectNode)) return undefined;
    const content = item.className === REFERENCE ? referenceContent(item) : this.libraries.of(item);
    return content?.kind === "optional" ? content : undefined;
  }

  /** The content that a node has from the JDK's or a library's class that it is or extends. */
  inherited(outer: GraphNode): Content | undefined {
    const wrappers = new Set<GraphNode>();
    for (let node: unknown = outer; ; ) {
      if (node instanceof ArrayNode) return arrayContent(node);
      if (!(node instanceof ObjectNode) || wrappers.has(node)) return undefined;
      if (node.className === REFERENCE) return referenceContent(node);
      const storage = findStorage(node);
      const layout = jdkClass(node.className)?.inherited("layout");
      const content =
        this.libraries.of(node) ??
        (storage && !layout?.isView ? storageContent(storage, this.classes, this.stored) : undefined) ??
        fixedContent(node, this.editor, (inner) => this.inherited(inner));
      const inside = layout?.isView ? layout.array : layout?.present ? undefined : layout?.via;
      if (content || !inside) return content;
      wrappers.add(node);
      node = node.slots[node.descriptor.fieldKeys.indexOf(inside)];
    }
  }

  private classNamed(name: unknown): GraphNode {
    const described = typeof name === "string" ? this.editor.described(name) : undefined;
    return described ? new ClassNode(described) : this.editor.build(new Typed(CLASS, name));
  }

  /** Whether a property has what the field of that name has. A `readObject` hook may have put something else there. */
  isStored(node: ObjectNode, slot: Item, value: unknown): boolean {
    const isHooked = ({ name }: { name: string }): boolean => {
      const spec = findDefinition(this.classes, name)?.spec;
      return Boolean(spec?.readObject ?? spec?.readResolve ?? spec?.read);
    };
    if (this.classes.length === 0 || !node.descriptor.hierarchy().some(isHooked)) return true;
    if (!(slot instanceof GraphNode)) return isSameLeaf(value, slot) || value === String(slot);
    return this.nodes.get(value)?.includes(slot) || isSameLeaf(value, simpleValueOf(slot));
  }
}

/** For each node in a field of these, the signatures of the fields that hold it. */
function declaredTypesIn(holders: readonly GraphNode[]): Map<unknown, string[]> {
  const types = new Map<unknown, string[]>();
  for (const holder of holders) {
    if (!(holder instanceof ObjectNode)) continue;
    for (const [at, { signature }] of holder.descriptor.levels.flatMap(({ fields }) => fields).entries()) {
      const slot = holder.slots[at];
      if (slot instanceof ObjectNode && !types.get(slot)?.push(signature)) types.set(slot, [signature]);
    }
  }
  return types;
}

function nameIn(value: unknown): unknown {
  return typeof value === "string" ? value : fieldsOf(value).name;
}

function isWorkedOut(node: ObjectNode, name: string): boolean {
  return name[0] !== "@" && !node.descriptor.fieldKeys.includes(name);
}

function referenceContent(node: ObjectNode): Holder {
  const revised = (item: GraphNode): GraphNode => new ObjectNode(node.descriptorNode, [item], node.editor);
  return { kind: "optional", items: [node.slots[0]], revised };
}
