import type { Bytes, NewBytes } from "../io/arguments.js";
import { toBytes } from "../io/arguments.js";
import { concatBytes } from "../io/text-codes.js";
import type { Field } from "../protocol/descriptor.js";
import { BlockNode, ClassNode } from "../protocol/graph/graph.js";
import { GraphNode } from "../protocol/graph/node.js";
import { requireArray, requireTable } from "../protocol/heap.js";
import { watchHeap } from "../protocol/heap-watch.js";
import { encode } from "../protocol/write/encode.js";
import type { Container, Content, Holder, Item } from "../values/content.js";
import { isContainer, isContent } from "../values/content.js";
import type { JavaClass } from "../values/definitions/java-class.js";
import { findDefinition, toDefinitions } from "../values/definitions/java-class.js";
import { JavaType } from "../values/definitions/java-type.js";
import { isObject } from "../values/fields.js";
import { JavaValue } from "../values/java-value.js";
import { CLASS } from "../values/jdk/entry.js";
import { copyOfLeaf } from "../values/model/equality.js";
import type { Parts } from "../values/model/parts.js";
import { indexOfName, partsOf, refill } from "../values/model/parts.js";
import type { Provenance, Reading } from "../values/model/provenance.js";
import { readValues, TracedGraph } from "../values/model/provenance.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { ANYTHING } from "./views/build-node.js";
import { Contents, unchangeable } from "./views/contents.js";
import { NodeEditor } from "./views/node-editor.js";

/** A value of the stream, both as the graph stores it and as it was read. */
export interface Stored {
  /** Undefined for what a hook or a JDK entry worked out, such as the defaults that show in `Properties`. */
  readonly item: Item;
  readonly value: unknown;
}

/** The class that a value has in Java. All of `java.time` shares one class in a stream. */
export function classOf({ item, value }: Stored): string | undefined {
  if (item instanceof ClassNode) return CLASS;
  const name = item instanceof GraphNode ? item.className : undefined;
  return name === "java.time.Ser" && value instanceof JavaValue ? JavaValue.classNameOf(value) : name;
}

const FEW_NODES = 16;
const nodeSets = new WeakMap<readonly GraphNode[], Set<GraphNode>>();

/** An object among the values that were read, as it was before any change. */
export class Original {
  readonly value: object;
  /** What holds it, on the shortest way from the top. */
  readonly parent: Original | undefined;
  /** What holds it in each of its further places. */
  otherHolders: Original[] | undefined = undefined;
  readonly parts: Parts | undefined;
  /** For a leaf that can be changed, such as a date, a copy of it. Else the value itself. */
  readonly leaf: object;
  /** The value itself, except that each place of a shared `emptyList()` gets an array of its own. Then it is the shared one. */
  readonly identity: object;
  private readonly snapshot: Snapshot;

  constructor(snapshot: Snapshot, value: object, parent?: Original, identity = value) {
    this.value = value;
    this.identity = identity;
    this.snapshot = snapshot;
    this.parent = parent;
    requireArray(
      value instanceof Map || value instanceof Set ? value.size * 2 : Array.isArray(value) ? value.length : 0,
    );
    this.parts = partsOf(Array.isArray(value) ? value.slice() : value);
    this.leaf = this.parts ? value : copyOfLeaf(value);
  }

  /** What it was read from, the outermost wrapper last. None for a part of another object, such as `"@data"`. */
  get nodes(): readonly GraphNode[] {
    return this.snapshot.graph.nodes.get(this.identity) ?? [];
  }

  hasNode(item: Item): boolean {
    const { nodes } = this;
    if (!(item instanceof GraphNode)) return false;
    if (nodes.length <= FEW_NODES) return nodes.includes(item);
    // Each of a million objects may have a wrapper of its own around the one empty list.
    const all = nodeSets.get(nodes) ?? new Set(nodes);
    nodeSets.set(nodes, all);
    return all.has(item);
  }

  /** As a decimal is. Such a value is known by its content, as a string is. */
  get isImmutable(): boolean {
    return !this.parts && this.leaf === this.value;
  }
}

/** These objects, and all that hold one of them at any depth and by any way. */
export function withHolders(originals: Iterable<Original>): Set<Original> {
  const found = new Set(originals);
  for (const { parent, otherHolders } of found) {
    if (parent) found.add(parent);
    if (otherHolders) for (const holder of otherHolders) found.add(holder);
  }
  return found;
}

/** A top-level item, with the range of the graph's `contents` that it takes. */
export type TopItem = { start: number; end: number } & (
  | { kind: "object"; root: number }
  | { kind: "block"; bytes: Uint8Array }
  | { kind: "aborted" }
);

/** A stream as it was read: its values, its graph, and which value is which node. `diff` compares two, and `edit` changes one. */
export class Snapshot {
  readonly options: ReadOptions;
  readonly classes: readonly JavaClass[];
  readonly provenance: Provenance;
  /** The top-level objects. */
  readonly roots: unknown[];
  /** The original of `roots`. */
  readonly top: Original;
  /** Each object that can be reached from the roots, the nearest first. */
  readonly originals = new Map<unknown, Original>();
  readonly bytes: Uint8Array;
  private known: { graph: TracedGraph; editor: NodeEditor; contents: Contents } | undefined = undefined;

  constructor(bytes: Bytes, options: ReadOptions, reading: Reading = {}) {
    this.bytes = toBytes(bytes);
    this.options = options;
    this.classes = toDefinitions(options.classes);
    ({ roots: this.roots, provenance: this.provenance } = readValues(this.bytes, options, reading));
    this.top = new Original(this, this.roots);
    this.originals.set(this.roots, this.top);
    for (const original of this.originals.values()) if (original.parts) this.addChildren(original, original.parts);
  }

  private addChildren(parent: Original, parts: Parts): void {
    const { values } = parts;
    let isRefilled = false;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!isObject(value)) continue;
      const known = this.originals.get(value);
      if (!known) watchHeap(this.originals.set(value, new Original(this, value, parent)));
      else if (this.isEmptyAndFixed(known)) {
        // Every `Collections.emptyList()` is one object, and adding to it in one place must leave the others empty.
        const own = value instanceof Map ? new Map() : value instanceof Set ? new Set() : [];
        values[index] = own;
        watchHeap(this.originals.set(own, new Original(this, own, parent, value)));
        isRefilled = true;
      } else if (!known.otherHolders?.push(parent)) known.otherHolders = [parent];
    }
    if (isRefilled) refill(parent.value, parts);
  }

  /** The graph is read when it is first needed, which for many edits is never. */
  private get loaded(): NonNullable<Snapshot["known"]> {
    if (!this.known) {
      const editor = new NodeEditor(this.options);
      const graph = TracedGraph.read(this.bytes, this.options, editor, this.provenance);
      this.known = { graph, editor, contents: new Contents(this.classes, editor, graph.nodes) };
    }
    return this.known;
  }

  get graph(): TracedGraph {
    return this.loaded.graph;
  }

  get editor(): NodeEditor {
    return this.loaded.editor;
  }

  get contents(): Contents {
    return this.loaded.contents;
  }

  /** The bytes of the graph as it is now. */
  encode(): NewBytes {
    const { stream, handleCount } = this.graph;
    // The writer has a table of all handles, and does not look at the heap itself.
    requireTable(handleCount, 2);
    return encode(stream);
  }

  /** The parts that a value had when it was read. */
  partsOf(value: unknown): Parts | undefined {
    return isObject(value) ? this.originals.get(value)?.parts : undefined;
  }

  /** The items of a stream that was read in full, as `json` counts them: a run of blocks is one, up to a new header. */
  topItems(): TopItem[] {
    const { stream, rootIndexes, fault } = this.graph;
    if (fault) throw fault;
    const { contents, markers } = stream;
    const roots = new Map(rootIndexes.map((at, root) => [at, root]));
    const headers = new Set(markers.filter(({ kind }) => kind === "header").map(({ before }) => before));
    const items: TopItem[] = [];
    for (let start = 0, end = 1; start < contents.length; start = end++) {
      const root = roots.get(start);
      if (root !== undefined) items.push({ kind: "object", root, start, end });
      else if (!(contents[start] instanceof BlockNode)) items.push({ kind: "aborted", start, end });
      else {
        while (contents[end] instanceof BlockNode && !headers.has(end)) end++;
        const bytes = concatBytes(
          contents.slice(start, end).flatMap((node) => (node instanceof BlockNode ? [node.bytes] : [])),
        );
        if (bytes.length > 0) items.push({ kind: "block", bytes, start, end });
      }
    }
    return items;
  }

  /** Whether one of these, as `withHolders` gives them, was a member of a set or a key of a map. */
  hasKeyAmong(affected: ReadonlySet<Original>): boolean {
    for (const { parts } of affected) {
      if (parts?.kind !== "set" && parts?.kind !== "map") continue;
      for (let index = 0; index < parts.values.length; index += parts.stride) {
        const key = isObject(parts.values[index]) && this.originals.get(parts.values[index]);
        if (key && affected.has(key)) return true;
      }
    }
    return false;
  }

  isEmptyAndFixed(original: Original): boolean {
    const { parts } = original;
    if (!parts || parts.kind === "object" || parts.values.length > 0 || original.nodes.length === 0) return false;
    const content = this.contentOf(original);
    return isContainer(content) && content.fixed === true;
  }

  /** The outermost node of an original that `accepts` agrees to. An optional around it does not count. */
  nodeOf(original: Original, accepts: (node: GraphNode) => boolean = () => true): GraphNode | undefined {
    const { nodes } = original;
    const isOwn = (node: GraphNode): boolean => {
      if (node === nodes[0]) return true;
      const content = this.contents.of(node, original.parts);
      return content !== undefined && content.kind !== "optional";
    };
    return nodes.findLast((node) => isOwn(node) && accepts(node));
  }

  /** The way to change an original that has parts and a node. */
  contentOf(original: Original): Content {
    if (original === this.top) return this.topContent();
    const node = this.nodeOf(original);
    return (node && this.contents.of(node, original.parts)) ?? unchangeable(original.parts?.kind ?? "object", node);
  }

  private topContent(): Container {
    const { rootIndexes, stream } = this.graph;
    const store = (items: Item[]): void => {
      for (const [root, item] of items.entries())
        if (item instanceof GraphNode) stream.contents[rootIndexes[root]] = item;
    };
    const items = rootIndexes.slice(0, this.top.parts?.values.length).map((at) => stream.contents[at]);
    return { kind: "list", items, signatureAt: () => ANYTHING.signature, store };
  }

  /** The field of an object, if the option `classes` defines its class. */
  declaredField({ className }: Parts, name: string): Field | undefined {
    const definition = className === undefined ? undefined : findDefinition(this.classes, className);
    return definition?.descriptor.levels.flatMap(({ fields }) => fields)[definition.descriptor.fieldKeys.indexOf(name)];
  }

  /** The types of a collection's elements, or of its keys and values, if `listOf` or its kin declare the field that has it. */
  declaredContents({ parent, value }: Original): readonly Field[] | undefined {
    const parts = parent?.parts;
    const field = parts?.className && this.declaredField(parts, parts.names[parts.values.indexOf(value)]);
    return field ? JavaType.of(field).contents : undefined;
  }

  contentOfStored({ item, value }: Stored): Content | undefined {
    if (isContent(item)) return item;
    return item instanceof GraphNode ? this.contents.of(item, this.partsOf(value)) : undefined;
  }

  /** The container of a stored value, through any optionals around it. Undefined for a leaf. */
  open(stored: Stored): Opened | undefined {
    const parts = this.partsOf(stored.value);
    if (!parts) return undefined;
    const content = this.contentOfStored(this.held(stored).stored);
    return new Opened(isContainer(content) ? content : unchangeable(parts.kind), parts);
  }

  /** `open` for an original, which may be a part of another, as `"@value"` is. */
  openOriginal(original: Original): Opened | undefined {
    const { nodes, parent, value } = original;
    if (nodes.length > 0 || !parent) return this.open({ item: this.contentOf(original), value });
    const outer = this.openOriginal(parent);
    return outer && this.open(outer.storedAt(outer.parts.values.indexOf(value)));
  }

  /** What is inside the optionals and references that a value is stored in, and those, the outermost first. */
  held(outer: Stored): { stored: Stored; holders: Holder[] } {
    const holders = [];
    let stored = outer;
    for (let holder = this.contents.holderOf(stored.item); holder; holder = this.contents.holderOf(stored.item)) {
      holders.push(holder);
      stored = { item: holder.items[0], value: outer.value };
    }
    return { stored, holders };
  }
}

/** A container of the graph beside the parts that it was read as. */
export class Opened {
  readonly content: Container;
  readonly parts: Parts;

  constructor(content: Container, parts: Parts) {
    this.content = content;
    this.parts = parts;
  }

  /** The index among the container's items of one of the parts. For a property that a hook made, it is -1. */
  itemIndexOf(index: number): number {
    const { content, parts } = this;
    return parts.kind === "object" ? indexOfName(content.names ?? [], parts.names[index], index) : index;
  }

  storedAt(index: number): Stored {
    return { item: this.content.items[this.itemIndexOf(index)], value: this.parts.values[index] };
  }
}
