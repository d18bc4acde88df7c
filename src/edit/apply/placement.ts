import { unexpected } from "../../io/arguments.js";
import { JavaserError } from "../../io/errors.js";
import { Flag } from "../../protocol/codes.js";
import type { Field } from "../../protocol/descriptor.js";
import { ArrayNode, NULL_NODE } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { printable, quote } from "../../protocol/path.js";
import { sourceNameOf } from "../../protocol/signatures.js";
import type { Item } from "../../values/content.js";
import { isContainer } from "../../values/content.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import { findDefinition } from "../../values/definitions/java-class.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { jdkClass } from "../../values/jdk/table.js";
import { Ambiguous, attempt, firstThatFits } from "../../values/model/ambiguous.js";
import { printed } from "../../values/model/equality.js";
import { partsOf } from "../../values/model/parts.js";
import { nameOf } from "../../values/origin.js";
import { Typed } from "../../values/typed.js";
import { mismatch } from "../../values/write/value-writer.js";
import type { ClassChoice } from "../match/class-choice.js";
import { isJdkType, isOpen } from "../match/class-choice.js";
import type { Counterparts } from "../match/counterparts.js";
import type { Neighbours } from "../match/neighbours.js";
import type { Target } from "../match/pairs.js";
import type { Snapshot, Stored } from "../snapshot.js";
import { classOf } from "../snapshot.js";
import { Containers } from "./containers.js";
import { blockOf, Leaves } from "./leaves.js";
import { Writable } from "./writable.js";

/** Makes the node of a value, of the class that was chosen for it. */
export class Placement {
  readonly leaves: Leaves;
  readonly containers: Containers;
  private readonly snapshot: Snapshot;
  private readonly counterparts: Counterparts;
  private readonly classes: ClassChoice;
  private readonly writable: Writable;
  /** The node of each new object, so that one in two places stays one. */
  private readonly made = new Map<unknown, GraphNode>();

  constructor(counterparts: Counterparts, classes: ClassChoice) {
    const { snapshot } = counterparts;
    const find = (name: string): JavaClass | undefined => findDefinition(snapshot.classes, name);
    this.snapshot = snapshot;
    this.counterparts = counterparts;
    this.classes = classes;
    this.containers = new Containers(snapshot);
    this.leaves = new Leaves(counterparts);
    this.writable = new Writable(
      { find, get: (name) => find(name) ?? jdkClass(name) },
      snapshot.options.longs === "string",
    );
  }

  itemFor(value: unknown, target: Target): Item {
    const { field, isBlock, holders = [] } = target;
    if (field.primitive) return this.leaves.primitive(field.primitive, value);
    if (value === undefined) throw unexpected("a value or null", value);
    if (isBlock) return blockOf(value);
    return holders.reduceRight((node, holder) => holder.revised(node), this.nodeFor(value, target));
  }

  private nodeFor(value: unknown, target: Target): GraphNode {
    if (value === null) return NULL_NODE;
    const { field, like, example, neighbours } = target;
    const existing = this.existing(value, field, like ?? example, like !== undefined);
    if (existing) return existing;
    let node = this.asChosen(value, target);
    if (!node && neighbours && classNamedBy(value) === undefined) node = this.filledLike(neighbours, value, field);
    node ??= this.ofStreamClass(value, field) ?? this.written(value, field);
    if (typeof value === "object" && !(value instanceof Ambiguous)) watchHeap(this.made.set(value, node));
    return node;
  }

  /** Undefined if no class was chosen, if the value names another, or if it does not fit a mere example. */
  private asChosen(value: unknown, { field, like, example, neighbours }: Target): GraphNode | undefined {
    const [stored, className] = [like ?? example, classNamedBy(value)];
    if (!stored || (className !== undefined && (className !== classOf(stored) || value instanceof Typed)))
      return undefined;
    return like ? this.strictlyLike(like, value, field) : attempt(() => this.like(stored, value, neighbours));
  }

  /** The node that an object has already, if that can stand in the place. */
  private existing(value: unknown, field: Field, example?: Stored, isStrict = false): GraphNode | undefined {
    if (typeof value !== "object") return undefined;
    const original = this.counterparts.originalOf(value);
    const fits = (node: GraphNode): boolean => {
      if (!(example?.item instanceof GraphNode)) return this.snapshot.editor.accepts(field, node);
      if (node.className === example.item.className)
        return classOf({ item: node, value }) === classOf(example) || !isStrict;
      return this.snapshot.editor.accepts(field, node) && (!isStrict || this.canReplace(example, node, value));
    };
    if (value instanceof GraphNode && !fits(value)) throw mismatch(JavaType.of(field), value.className ?? value.kind);
    const node = original
      ? this.snapshot.nodeOf(original, fits)
      : value instanceof GraphNode
        ? value
        : this.made.get(value);
    return node && fits(node) ? node : undefined;
  }

  /** An object keeps its class in a place that held another. A date does not, nor does a list in the place of a set. */
  private canReplace(example: Stored, node: GraphNode, value: unknown): boolean {
    if (value instanceof GraphNode || value instanceof Typed) return true;
    const parts = partsOf(value);
    if (parts?.className !== undefined) return true;
    const kind = this.snapshot.partsOf(example.value)?.kind;
    if (!parts || kind === undefined || node instanceof ArrayNode !== example.item instanceof ArrayNode) return false;
    const content = this.snapshot.contents.of(node);
    return kind === (isContainer(content) ? content.kind : parts.kind);
  }

  private like(example: Stored, value: unknown, neighbours?: Neighbours): GraphNode {
    return this.containers.like(example, value, neighbours) ?? this.leaves.like(example, value);
  }

  private strictlyLike(previous: Stored, value: unknown, field: Field): GraphNode {
    try {
      return this.like(previous, value);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      // A field of the type `ZoneId` may hold a `ZoneOffset`, and is to take a region as well.
      const { javaClass, name } = JavaType.of(field);
      const held = sourceNameOf(classOf(previous) ?? "");
      const isOther = javaClass?.name === name && name !== held && !this.snapshot.partsOf(previous.value);
      // What was read, and cannot become what the place held, stays as it is where any object can stand.
      const own = isOpen(field) && this.counterparts.originalOf(value) ? this.existing(value, field) : undefined;
      const node = own ?? (isOther ? attempt(() => this.written(value, field)) : undefined);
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
    const parts = partsOf(value);
    // Among values of any class, a plain object is a map that has nothing to do with the other maps.
    if (!parts || (parts.kind === "object" && !isJdkType(field)) || neighbours.keys().isEmpty) return undefined;
    const blank = parts.suits("map") ? new Map() : parts.kind === "set" ? new Set() : [];
    const empty = attempt(() => this.snapshot.editor.build(blank, field));
    return empty && this.containers.fill(empty, value, neighbours);
  }

  /** A value of a class that only the stream describes, which the value names or the field declares. */
  private ofStreamClass(given: unknown, field: Field): GraphNode | undefined {
    const named = classNamedBy(given);
    const className = named ?? JavaType.of(field).name;
    const type = this.snapshot.editor.described(className);
    const isDefined = given instanceof Typed && typeof given.type !== "string";
    if (!type || isDefined) return undefined;
    const value = given instanceof Typed ? given.value : given;
    const [entry, parts] = [jdkClass(className), partsOf(value)];
    if (value === null || (entry && !(entry.spec.ordinary && parts?.className))) return undefined;
    let node: GraphNode | undefined;
    if (type.descriptor.flags & Flag.Enum)
      node = firstThatFits(parts?.names[0] === "@value" ? parts.values[0] : value, (name) =>
        this.leaves.constant(type, name),
      );
    else {
      const instances = this.classes.instances.all().ofClass(className);
      if (instances.shared) node = this.like(instances.shared, value, instances);
      // A class that only comes up as a superclass may be abstract, so it is taken only if it is asked for.
      else if (named && !findDefinition(this.snapshot.classes, className))
        node = this.containers.firstOf(type, value, instances);
    }
    if (node && !this.snapshot.editor.accepts(field, node)) {
      const declared = JavaType.of(field);
      throw mismatch(declared, className).advise(
        `Java takes only a ${printable(declared.name)} here, or one of its subclasses.`,
      );
    }
    return node;
  }

  /** Has `serialize`'s rules decide, except for what the stream knows of the values inside. */
  private written(value: unknown, field: Field): GraphNode {
    let isTop = true;
    const substitute = (inner: unknown, declared: Field): unknown => {
      const node = isTop || inner === null ? undefined : this.known(inner, declared);
      isTop = false;
      if (node && typeof inner === "object") this.made.set(inner, node);
      return node ?? this.writable.of(inner, declared);
    };
    return this.snapshot.editor.build(value, field, { substitute, built: this.made });
  }

  /** The node of a value inside one that `serialize` writes, if the stream shows its class. */
  private known(value: unknown, field: Field): GraphNode | undefined {
    const chosen = (): GraphNode | undefined =>
      partsOf(value)?.kind === "object"
        ? this.asChosen(value, { field, ...this.classes.choose(value, { field }) })
        : undefined;
    return this.existing(value, field) ?? chosen() ?? this.ofStreamClass(value, field);
  }
}

/** The class that a value asks for itself, with `typed` or `"@class"`, or by having been read. */
function classNamedBy(value: unknown): string | undefined {
  return value instanceof Typed ? nameOf(value.type) : partsOf(value)?.className;
}
