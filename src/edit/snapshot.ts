import type { Bytes } from "../io/arguments.js";
import type { Field } from "../protocol/descriptor.js";
import { DescribedNode } from "../protocol/graph/graph.js";
import { GraphNode } from "../protocol/graph/node.js";
import { requireHeap } from "../protocol/heap.js";
import type { Container, Content, Holder, Item } from "../values/content.js";
import { findDefinition, type JavaClass, toDefinitions } from "../values/definitions/java-class.js";
import { JavaType } from "../values/definitions/java-type.js";
import { isObject } from "../values/fields.js";
import { JavaValue } from "../values/java-value.js";
import { type Parts, refill } from "../values/model/parts.js";
import type { ReadOptions, ValueBuilder } from "../values/read/value-builder.js";
import { Clones } from "./engine/clones.js";
import { Source } from "./engine/source.js";
import { readGraph, readValues, type TwinRead, type ValuesRead } from "./engine/twin-read.js";
import { Contents, unchangeable } from "./views/contents.js";
import { NodeEditor } from "./views/node-editor.js";
import { isContent } from "./views/object-content.js";

/** Something that the stream holds, as the graph has it and as it was read. */
export interface Model {
  /** Undefined for what a hook or a JDK entry worked out, such as the defaults that show in `Properties`. */
  readonly item: Item;
  readonly value: unknown;
}

export function isContainer(content: Content | undefined): content is Container {
  return content !== undefined && content.kind !== "optional" && content.kind !== "value";
}

/** The class that a model's value has in Java. All of `java.time` shares one class in a stream. */
export function classOf({ item, value }: Model): string | undefined {
  if (item instanceof DescribedNode && item.kind === "class") return "java.lang.Class";
  const name = item instanceof GraphNode ? item.className : undefined;
  return name === "java.time.Ser" && value instanceof JavaValue ? JavaValue.classNameOf(value) : name;
}

type Graph = TwinRead & { readonly editor: NodeEditor; readonly contents: Contents };

/** A stream before an edit: its values, its graph, and what each value was read from. */
export class Original {
  readonly options: ReadOptions;
  readonly classes: readonly JavaClass[];
  readonly values: ValuesRead;
  /** The top-level objects. */
  readonly roots: unknown[];
  /** The source of `roots`. */
  readonly top: Source;
  /** Each object that can be reached from the roots, the nearest first. */
  readonly sources = new Map<unknown, Source>();
  private readonly bytes: Bytes;
  private knownGraph: Graph | undefined = undefined;
  private knownClones: Clones | undefined = undefined;

  constructor(bytes: Bytes, options: ReadOptions, everyItem = false, Builder?: typeof ValueBuilder) {
    this.bytes = bytes;
    this.options = options;
    this.classes = toDefinitions(options.classes);
    this.values = readValues(bytes, options, everyItem, Builder);
    this.roots = this.values.roots.map(({ value }) => value);
    this.top = new Source(this, this.roots);
    this.sources.set(this.roots, this.top);
    for (const source of this.sources.values()) if (source.parts) this.addChildren(source, source.parts);
  }

  /** It is read when it is first needed. */
  get graph(): Graph {
    if (!this.knownGraph) {
      const editor = new NodeEditor(this.options);
      const contents = new Contents(
        this.classes,
        editor,
        (value) => this.sources.get(value)?.nodes ?? [],
        () => [...this.sources.values()].flatMap((source) => source.nodes),
      );
      this.knownGraph = Object.assign(readGraph(this.bytes, this.options, editor, this.values), { editor, contents });
    }
    return this.knownGraph;
  }

  get editor(): NodeEditor {
    return this.graph.editor;
  }

  get contents(): Contents {
    return this.graph.contents;
  }

  private addChildren(parent: Source, parts: Parts): void {
    const { values } = parts;
    let isRefilled = false;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!isObject(value)) continue;
      const known = this.sources.get(value);
      if (this.sources.size % 4096 === 0 && !known) requireHeap(0);
      if (!known) this.sources.set(value, new Source(this, value, parent));
      else if (this.isEmptyAndFixed(known)) {
        // Every `Collections.emptyList()` is one object, and adding to it in one place must leave the others empty.
        const own = value instanceof Map ? new Map() : value instanceof Set ? new Set() : [];
        values[index] = own;
        this.sources.set(own, new Source(this, own, parent, value));
        isRefilled = true;
      }
    }
    if (isRefilled) refill(parent.value, parts);
  }

  get clones(): Clones {
    this.knownClones ??= new Clones(
      [...this.sources.values()].flatMap((source) => (source.isImmutable ? source.value : [])),
    );
    return this.knownClones;
  }

  isEmptyAndFixed(source: Source): boolean {
    const { parts } = source;
    if (!parts || parts.kind === "object" || parts.values.length > 0 || source.nodes.length === 0) return false;
    const content = this.contentOf(source);
    return isContainer(content) && content.fixed === true;
  }

  /** The outermost node of a source that is no mere holder of it, and that `accepts` agrees to. */
  nodeOf(source: Source, accepts: (node: GraphNode) => boolean = () => true): GraphNode | undefined {
    const { nodes } = source;
    const isOwn = (node: GraphNode): boolean => {
      if (node === nodes[0]) return true;
      const content = this.contents.of(node, source.parts);
      return content !== undefined && content.kind !== "optional";
    };
    return nodes.findLast((node) => isOwn(node) && accepts(node));
  }

  /** The way to change a source that has parts and a node. */
  contentOf(source: Source): Content {
    if (source === this.top) return this.topContent();
    const node = this.nodeOf(source);
    return (node && this.contents.of(node, source.parts)) ?? unchangeable(source.parts?.kind ?? "object", node);
  }

  private topContent(): Container {
    const { roots, stream } = this.graph;
    const store = (items: Item[]): void => {
      for (const [index, item] of items.entries())
        if (item instanceof GraphNode) stream.contents[roots[index].at] = item;
    };
    return {
      kind: "list",
      items: roots.map(({ at }) => stream.contents[at]),
      signatureAt: () => "Ljava/lang/Object;",
      store,
    };
  }

  /** The field of an object, if the option `classes` defines its class. */
  declaredField({ className }: Parts, name: string): Field | undefined {
    const definition = className === undefined ? undefined : findDefinition(this.classes, className);
    return definition?.descriptor.levels.flatMap(({ fields }) => fields)[definition.descriptor.fieldKeys.indexOf(name)];
  }

  /** The places of a collection's elements, or of its keys and values, if `listOf` or its kin declare the field that has it. */
  declaredContents({ parent, value }: Source): readonly Field[] | undefined {
    const parts = parent?.parts;
    const field = parts?.className && this.declaredField(parts, parts.names[parts.values.indexOf(value)]);
    return field ? JavaType.of(field).contents : undefined;
  }

  contentOfModel({ item, value }: Model): Content | undefined {
    if (isContent(item)) return item;
    return item instanceof GraphNode ? this.contents.of(item, this.sources.get(value)?.parts) : undefined;
  }

  /** A model for each of the parts that `content` was read as. */
  modelsIn(content: Container, parts: Parts): Model[] {
    const { items, names = [] } = content;
    if (parts.kind !== "object") return parts.values.map((value, index) => ({ item: items[index], value }));
    const byName = new Map(names.map((name, index) => [name, items[index]]));
    return parts.values.map((value, index) => ({ item: byName.get(parts.names[index]), value }));
  }

  /** The models for what is inside a model, through any holders around it. */
  inside(model: Model): { parts: Parts; models: Model[] } | undefined {
    const parts = this.sources.get(model.value)?.parts;
    if (!parts) return undefined;
    const content = this.contentOfModel(this.held(model).model);
    return { parts, models: this.modelsIn(isContainer(content) ? content : unchangeable(parts.kind), parts) };
  }

  /** What is inside the optionals and references that a model starts with, and those, the outermost first. */
  held(outer: Model): { model: Model; holders: Holder[] } {
    const holders = [];
    let model = outer;
    for (let content = this.contents.holderOf(model.item); content; content = this.contents.holderOf(model.item)) {
      holders.push(content);
      model = { item: content.items[0], value: outer.value };
    }
    return { model, holders };
  }
}
