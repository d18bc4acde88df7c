import { unexpected } from "../../io/arguments.js";
import { JavaserError } from "../../io/errors.js";
import { Flag } from "../../protocol/codes.js";
import { Field } from "../../protocol/descriptor.js";
import { ArrayNode, BlockNode, NULL_NODE } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable, quote } from "../../protocol/path.js";
import { primitiveOf, sourceNameOf } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import type { Item } from "../../values/content.js";
import { findDefinition } from "../../values/definitions/java-class.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { jdkClass } from "../../values/jdk/table.js";
import { printed } from "../../values/model/equality.js";
import { Spelled } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import { mismatch } from "../../values/write/value-writer.js";
import type { Containers } from "../engine/containers.js";
import type { Counterparts } from "../match/counterparts.js";
import type { Neighbours } from "../match/neighbours.js";
import { classOf, isContainer, type Model, type Original } from "../snapshot.js";
import { ANYTHING } from "../views/build-node.js";
import { CUSTOM_DATA } from "../views/object-content.js";
import { attempt, blockOf, Leaves } from "./leaves.js";
import { Writable } from "./writable.js";

/** Where a value goes. */
export interface Place {
  /** The declared type. */
  readonly signature: string;
  /** The place as a definition declares it, which may say more: that a `List` holds a `Line`. */
  readonly declared?: Field | undefined;
  /** What the place held. A new value must fit its class. */
  readonly previous?: Model | undefined;
  /** For a new place. A value takes their class if they share one and it fits. */
  readonly neighbours?: Neighbours | undefined;
}

/** Decides the Java class of a value from its place, and makes its node. */
export class Placement {
  readonly leaves: Leaves;
  private readonly original: Original;
  private readonly counterparts: Counterparts;
  private readonly containers: Containers;
  private readonly writable: Writable;
  /** The node of each new object, so that one in two places stays one. */
  private readonly made = new Map<unknown, GraphNode>();
  private readonly fields = new Map<string, Field>();

  constructor(original: Original, counterparts: Counterparts, containers: Containers) {
    this.original = original;
    this.counterparts = counterparts;
    this.containers = containers;
    this.leaves = new Leaves(original, (value) => counterparts.resolve(value));
    this.writable = new Writable({
      resolve: (value) => counterparts.resolve(value),
      definitionOf: (name) => findDefinition(original.classes, name),
      classNamed: (name) => findDefinition(original.classes, name) ?? jdkClass(name),
      longsAreText: original.options.longs === "string",
    });
  }

  itemFor(given: unknown, place: Place): Item {
    const value = this.counterparts.resolve(given instanceof Spelled ? this.settled(given, place) : given);
    const { previous, signature } = place;
    if (previous?.item !== undefined && this.canKeep(previous, value)) return previous.item;
    const primitive = primitiveOf(signature);
    if (primitive) return this.leaves.primitive(primitive, value);
    if (value === undefined) throw unexpected("a value or null", value);
    if (signature === CUSTOM_DATA && (value instanceof BlockData || previous?.item instanceof BlockNode))
      return blockOf(value);
    const outer = previous ?? place.neighbours?.shared;
    const { model, holders } =
      outer && !(value instanceof Typed) ? this.original.held(outer) : { model: outer, holders: [] };
    if (holders.length === 0)
      return this.nodeFor(value, place.declared ?? this.fieldFor(signature), previous, place.neighbours);
    const held = this.nodeFor(value, ANYTHING, previous && model, place.neighbours?.held());
    return holders.reduceRight((node, holder) => holder.revised(node), held);
  }

  /** `null`, `[1]` and `{}` are text in the place of a string, and anywhere else what they are in JSON. */
  private settled(spelled: Spelled, { previous, signature, neighbours }: Place): unknown {
    const { natural, readings } = spelled;
    if (natural !== null && !this.counterparts.partsOf(natural)) return spelled;
    const outer = previous ?? neighbours?.shared;
    const holdsText =
      signature === "Ljava/lang/String;" || (outer && this.original.held(outer).model.item instanceof StringNode);
    return holdsText ? readings[0] : natural;
  }

  private canKeep({ item, value: old }: Model, value: unknown): boolean {
    const source = this.counterparts.sourceOf(value);
    // In a copy of an object that refers to itself, the item is the copy and no longer the object.
    if (source?.nodes.length) return source.hasNode(item);
    return this.counterparts.isSame(value, old);
  }

  private fieldFor(signature: string): Field {
    if (signature === CUSTOM_DATA || signature === ANYTHING.signature) return ANYTHING;
    const field = this.fields.get(signature) ?? new Field("", signature);
    this.fields.set(signature, field);
    return field;
  }

  private nodeFor(value: unknown, field: Field, old?: Model, neighbours?: Neighbours): GraphNode {
    if (value === null) return NULL_NODE;
    const previous = old?.item instanceof GraphNode && old.value !== null ? old : undefined;
    const model = previous ?? neighbours?.shared;
    const existing = this.existing(value, field, model, previous !== undefined);
    if (existing) return existing;
    const className = this.classNamedBy(value);
    let node: GraphNode | undefined;
    if (model && (className === undefined || (className === classOf(model) && !(value instanceof Typed))))
      node = previous ? this.strictlyLike(previous, value, field) : attempt(() => this.like(model, value, neighbours));
    if (!node && className === undefined && neighbours?.haveElements) node = this.filledLike(neighbours, value, field);
    node ??= this.ofStreamClass(value, field) ?? this.written(value, field);
    if (typeof value === "object" && !(value instanceof Spelled)) this.made.set(value, node);
    return node;
  }

  /** The node that an object has already, if that can stand in the place. */
  private existing(value: unknown, field: Field, model?: Model, isStrict = false): GraphNode | undefined {
    if (typeof value !== "object") return undefined;
    const source = this.counterparts.sourceOf(value);
    const fits = (node: GraphNode): boolean => {
      if (!(model?.item instanceof GraphNode)) return this.original.editor.accepts(field, node);
      if (node.className === model.item.className)
        return classOf({ item: node, value }) === classOf(model) || !isStrict;
      return this.original.editor.accepts(field, node) && (!isStrict || this.canReplace(model, node, value));
    };
    if (value instanceof GraphNode && !fits(value)) throw mismatch(JavaType.of(field), value.className ?? value.kind);
    const node = source
      ? this.original.nodeOf(source, fits)
      : value instanceof GraphNode
        ? value
        : this.made.get(value);
    return node && fits(node) ? node : undefined;
  }

  /** An object keeps its class in a place that held another. A date does not, nor does a list in the place of a set. */
  private canReplace(model: Model, node: GraphNode, value: unknown): boolean {
    if (value instanceof GraphNode || value instanceof Typed) return true;
    const parts = this.counterparts.partsOf(value);
    if (parts?.className !== undefined) return true;
    const kind = this.original.sources.get(model.value)?.parts?.kind;
    if (!parts || kind === undefined || node instanceof ArrayNode !== model.item instanceof ArrayNode) return false;
    const content = this.original.contents.of(node);
    return kind === (isContainer(content) ? content.kind : parts.kind);
  }

  /** The class that a value asks for itself, with `typed` or `"@class"`, or by having been read. */
  private classNamedBy(value: unknown): string | undefined {
    if (!(value instanceof Typed)) return this.counterparts.partsOf(value)?.className;
    return typeof value.type === "string" ? value.type : value.type.name;
  }

  private like(model: Model, value: unknown, neighbours?: Neighbours): GraphNode {
    return this.containers.like(model, value, neighbours) ?? this.leaves.like(model, value);
  }

  private strictlyLike(previous: Model, value: unknown, field: Field): GraphNode {
    try {
      return this.like(previous, value);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      // A field of the type `ZoneId` may hold a `ZoneOffset`, and is to take a region as well.
      const { javaClass, name } = JavaType.of(field);
      const held = sourceNameOf(classOf(previous) ?? "");
      const isOther = javaClass?.name === name && name !== held && !this.original.sources.get(previous.value)?.parts;
      const node = isOther ? attempt(() => this.written(value, field)) : undefined;
      if (node) return node;
      const remedy =
        name === held
          ? ""
          : ' For another class, use typed(name, value), or in JSON {"@class": name, "@value": value}.';
      const text = previous.item instanceof StringNode ? undefined : printed(previous.value);
      const example = typeof text === "string" && text.length < 60 ? `, now ${quote(text)}` : "";
      throw error.advise(`This place holds a ${printable(held)}${example}.${remedy}`);
    }
  }

  /** Collections of different classes may still agree on their elements, as an `ArrayList` and `emptyList()` do. */
  private filledLike(neighbours: Neighbours, value: unknown, field: Field): GraphNode | undefined {
    const parts = this.counterparts.partsOf(value);
    if (!parts || parts.kind === "object") return undefined;
    const empty = attempt(() =>
      this.original.editor.build(parts.kind === "map" ? new Map() : parts.kind === "set" ? new Set() : [], field),
    );
    return empty && this.containers.fill(empty, value, neighbours);
  }

  /** A value of a class that only the stream describes, which the value names or the field declares. */
  private ofStreamClass(given: unknown, field: Field): GraphNode | undefined {
    const named = this.classNamedBy(given);
    const className = named ?? JavaType.of(field).name;
    const type = this.original.editor.described(className);
    const isDefined = given instanceof Typed && typeof given.type !== "string";
    if (!type || isDefined) return undefined;
    const value = given instanceof Typed ? this.counterparts.resolve(given.value) : given;
    const entry = jdkClass(className);
    if (value === null || (entry && !(entry.spec.ordinary && this.counterparts.partsOf(value)?.className)))
      return undefined;
    let node: GraphNode | undefined;
    if (type.descriptor.flags & Flag.Enum)
      node = this.leaves.constant(type, this.counterparts.partsOf(value)?.values[0] ?? value);
    else {
      const instances = this.containers.instancesOf(className);
      if (instances.shared) node = this.like(instances.shared, value, instances);
      // A class that only comes up as a superclass may be abstract, so it is taken only if it is asked for.
      else if (named && !findDefinition(this.original.classes, className)) node = this.containers.firstOf(type, value);
    }
    if (node && !this.original.editor.accepts(field, node)) throw mismatch(JavaType.of(field), className);
    return node;
  }

  /** Has `serialize`'s rules decide, except for what the stream knows of the values inside. */
  private written(value: unknown, field: Field): GraphNode {
    let isTop = true;
    const substitute = (given: unknown, declared: Field): unknown => {
      const inner = this.counterparts.resolve(given);
      const node =
        isTop || inner === null ? undefined : (this.existing(inner, declared) ?? this.ofStreamClass(inner, declared));
      isTop = false;
      if (node && typeof inner === "object") this.made.set(inner, node);
      return node ?? this.writable.of(inner, declared);
    };
    return this.original.editor.build(value, field, { substitute, built: this.made });
  }
}
