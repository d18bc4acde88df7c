import type { Field } from "../../protocol/descriptor.js";
import { EnumNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { BigDecimal } from "../../values/jdk/big-decimal.js";
import { Ambiguous, attempt, bare, firstThatFits } from "../../values/model/ambiguous.js";
import { elementsIn, printed } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import type { Snapshot, Stored } from "../snapshot.js";
import { classOf } from "../snapshot.js";
import type { Counterparts } from "./counterparts.js";
import type { Neighbours } from "./neighbours.js";
import { Instances } from "./neighbours.js";

/** What the stream shows of the class of a new value. */
export interface Evidence {
  /** The declared type of its place. */
  field: Field;
  /** What the place held, unless that was null. */
  previous?: Stored | undefined;
  /** The place is there already, and held null. */
  wasNull?: boolean;
  /** The other members of its collection, or the same field in other objects. */
  neighbours?: (() => Neighbours) | undefined;
  /** Whether those are the members of its collection. */
  readonly isMember?: boolean;
  /** Whether the place is in custom data. */
  readonly isCustom?: boolean;
  /** Whether its container is new too, and so may be a copy of one among the neighbours' containers. */
  readonly isInNew?: boolean;
  /** For a field of a new object, that field in all objects of its class, of which it may be a copy. */
  readonly inClass?: () => Neighbours;
  /** The values that have left their places in the same container. */
  readonly departed?: (() => Neighbours) | undefined;
  /** The one of those that had its index in a list. */
  readonly replaced?: Stored | undefined;
}

/** Which class a new value is to get. With none of the first three, it is the class that `serialize` gives it. */
export interface Choice {
  /** It must fit this one's class, and each of its parts the class of that part. */
  readonly like?: Stored | undefined;
  /** It takes this one's class if it fits. */
  readonly example?: Stored | undefined;
  /** Its parts go by the parts of these. */
  readonly neighbours?: Neighbours | undefined;
  /** More than its place speaks for the class, so that no other value in the stream is a reason for doubt. */
  readonly isSure?: true;
  /** Why it may be wrong all the same, as a clause for a warning. */
  readonly doubt?: string | undefined;
}

/** A clone may have thousands of equal originals, and a few show their classes. */
const MOST_CLONES = 32;

/**
 * Makes every choice of a class for a new value. A stream has no generics, so it goes by what the stream holds. Where that
 * leaves two classes, it takes the one that the place or `serialize` gives, and `Doubts` finds the other.
 */
export class ClassChoice {
  readonly counterparts: Counterparts;
  readonly instances: Instances;
  private readonly snapshot: Snapshot;

  constructor(counterparts: Counterparts) {
    this.counterparts = counterparts;
    this.snapshot = counterparts.snapshot;
    this.instances = new Instances(this.snapshot);
  }

  choose(value: unknown, evidence: Evidence): Choice {
    const { previous, wasNull, neighbours } = evidence;
    if (this.hasOwnClass(value)) {
      const around = previous || wasNull ? undefined : neighbours?.();
      return { like: previous, example: around?.shared, neighbours: around, isSure: true };
    }
    const parts = partsOf(value);
    if (!parts) return previous ? { like: previous } : this.forLeaf(value, evidence);
    const spread = this.forSpread(value, evidence);
    if (spread) return spread;
    // A plain object takes the class of its place, unless it has other fields that tell another class.
    const isOther = this.hasOtherFields(parts, previous ?? (wasNull ? undefined : neighbours?.().shared));
    const other = isOther ? this.byFields(parts, evidence.field, undefined) : undefined;
    if (other?.example) return other;
    return previous ? { like: previous } : this.forContainer(value, parts, evidence);
  }

  /** Whether a value needs no choice: it was read, or says its class, or JavaScript's type leaves only one. */
  hasOwnClass(value: unknown): boolean {
    if (value instanceof Ambiguous) return typeof value.natural === "boolean";
    if (!isObject(value)) return value === null || value === undefined || typeof value === "boolean";
    if (value instanceof Typed || value instanceof JavaValue || value instanceof GraphNode) return true;
    return elementsIn(value) !== undefined || this.counterparts.originalOf(value) !== undefined;
  }

  /** Whether a leaf looks like a value of the class of a stored one, as "ADMIN" looks like an enum constant. */
  fits(value: unknown, stored: Stored): boolean {
    if (!isSameSortOfLeaf(value, stored)) return false;
    if (stored.item instanceof EnumNode) return /^[A-Z][A-Z\d_]*$/.test(String(bare(value)));
    const className = classOf(stored) ?? "";
    const build = (reading: unknown): GraphNode => this.snapshot.editor.build(new Typed(className, reading));
    return stored.item instanceof GraphNode && attempt(() => firstThatFits(value, build)) !== undefined;
  }

  accepts(field: Field, { item }: Stored): boolean {
    return item instanceof GraphNode && this.snapshot.editor.accepts(field, item);
  }

  private forLeaf(value: unknown, evidence: Evidence): Choice {
    const { field, wasNull, departed, replaced } = evidence;
    if (wasNull && !isOpen(field)) return {};
    const moved = wasNull ? departed?.().equalTo(value).shared : undefined;
    if (moved && this.accepts(field, moved)) return { example: moved, isSure: true };
    if (replaced && this.fits(value, replaced)) return { example: replaced, neighbours: departed?.() };
    const neighbours = evidence.neighbours?.();
    const shared = neighbours?.shared;
    const copied = evidence.isInNew && !shared ? neighbours?.equalTo(value).shared : undefined;
    // An equal text is hardly there by chance, but an equal number may be.
    const isUnique = copied && (!evidence.inClass || evidence.inClass().equalTo(value).shared);
    if (isUnique && typeof printed(bare(value)) === "string") return { example: copied, isSure: true };
    return { example: copied ?? (shared && wasNull && !this.fits(value, shared) ? undefined : shared), neighbours };
  }

  /** Whether a plain object has a field that an instance lacks. With fewer fields, it has more likely lost one by mistake. */
  private hasOtherFields(parts: Parts, stored: Stored | undefined): boolean {
    const old = this.snapshot.partsOf(stored?.value);
    return old?.className !== undefined && !parts.className && parts.names.some((name) => !old.names.includes(name));
  }

  private forContainer(value: unknown, parts: Parts, evidence: Evidence): Choice {
    const { field, wasNull, replaced } = evidence;
    // In JSON, an `int[]` is an array like any other.
    if (parts.kind === "list" && ArrayBuffer.isView(replaced?.value)) return { example: replaced };
    // A definition knows the classes of elements better than other objects do.
    const neighbours = wasNull && JavaType.of(field).contents ? undefined : evidence.neighbours?.();
    const example = wasNull ? undefined : neighbours?.shared;
    const exampleKind = this.snapshot.partsOf(example?.value)?.kind;
    const isUnexplained = parts.suits("map") && parts.kind === "object" && !(exampleKind && parts.suits(exampleKind));
    const recognised = isUnexplained && (this.forClone(value, field) ?? this.byFields(parts, field, neighbours));
    return recognised || { example, neighbours };
  }

  /** A spread keeps the class of what it was made from, wherever that can stand. */
  private forSpread(value: unknown, { field, previous, neighbours, isMember }: Evidence): Choice | undefined {
    const { snapshot } = this;
    const original = this.counterparts.spreadFrom(value);
    const like = original && { item: snapshot.nodeOf(original), value: original.value };
    if (!like || !(like.item instanceof ObjectNode) || !this.accepts(field, like)) return undefined;
    const isForMap = isJdkType(field) || snapshot.partsOf(previous?.value)?.kind === "map";
    if (isForMap) return undefined;
    // Where Java may not take its class, it may be meant as one of an unrelated class with the same fields.
    const around = isMember ? neighbours?.() : undefined;
    const other = isMember ? around?.shared : this.isShownToFit(field, like.item) ? undefined : previous;
    const isRelated =
      other?.item instanceof ObjectNode && other.item.descriptor.extends(like.item.descriptor.hierarchy()[0].name);
    if (isRelated || snapshot.partsOf(other?.value)?.shape !== original?.parts?.shape) return { like, isSure: true };
    const doubt = `as its place suggests, although it is a copy of a ${classOf(like)}`;
    return { like: previous, example: other, neighbours: around, doubt };
  }

  /** A stream does not list the interfaces of a class, but it may have the object in another field of that type. */
  private isShownToFit(field: Field, node: ObjectNode): boolean {
    const { constraint, name } = JavaType.of(field);
    return (
      !constraint ||
      node.descriptor.extends(name) ||
      this.snapshot.contents.declaredTypesOf(node).includes(field.signature)
    );
  }

  /** `structuredClone` leaves a plain object of a decimal or a `java.time` value. */
  private forClone(value: unknown, field: Field): Choice | undefined {
    const originals = this.counterparts.clones.originalsOf(value).slice(0, MOST_CLONES);
    const stored = originals.map((each) => ({ item: this.snapshot.originals.get(each)?.nodes[0], value: each }));
    const [example, other] = this.instances.among(stored.filter((each) => this.accepts(field, each))).oneOfEachClass;
    return example && { example, isSure: true, doubt: other && `although it could also be a ${classOf(other)}` };
  }

  /** A plain object that has just the fields of some class is likely one of that class, and no map. */
  private byFields(parts: Parts, field: Field, neighbours: Neighbours | undefined): Choice | undefined {
    if (!isOpen(field)) return undefined;
    const isInstance = (stored: Stored | undefined): boolean =>
      Boolean(this.snapshot.partsOf(stored?.value)?.className);
    const near = neighbours?.resembling(parts);
    const isNear = isInstance(near?.members[0]);
    const found = parts.names.length === 0 ? near : this.instances.all().resembling(parts);
    const classes = (found?.oneOfEachClass ?? [])
      .filter((each) => isInstance(each) && this.accepts(field, each))
      .map(classOf);
    if (!found || classes.length === 0) return undefined;
    const likenessTo = (instances: Neighbours): number =>
      parts.values.filter(
        (part, at) => typeof part !== "boolean" && !instances.values(parts.names[at]).equalTo(part).isEmpty,
      ).length;
    const { constraint, name } = JavaType.of(field);
    const isLikely = constraint || (isNear && neighbours?.oneOfEachClass.every(isInstance)) || likenessTo(found) > 0;
    if (!isLikely) return { doubt: `although it has the fields of a ${classes[0]}` };
    const nearOf = (each: string | undefined): Neighbours | undefined =>
      near?.ofClass(each).isEmpty ? undefined : near?.ofClass(each);
    // The declared class comes first, then the one with most of the object's values, then one among its neighbours.
    const rankOf = (each: string | undefined): number =>
      each === name ? parts.values.length + 1 : likenessTo(found.ofClass(each)) + (nearOf(each) ? 0.5 : 0);
    const [className, other] = classes.toSorted((a, b) => rankOf(b) - rankOf(a));
    const chosen = nearOf(className) ?? found.ofClass(className);
    return {
      example: chosen.shared,
      neighbours: chosen,
      isSure: true,
      doubt: other && `although it could also be a ${other}`,
    };
  }
}

/** Whether a declared type leaves the class open, as `Object`, `Number` and an interface of the application do. */
export function isOpen(field: Field): boolean {
  const { javaClass, isString, element } = JavaType.of(field);
  const isAbstract =
    javaClass?.spec.jdk && (javaClass.spec.abstract || !(javaClass.from ?? javaClass.inherited("read")));
  return !isString && !element && (!javaClass || Boolean(isAbstract));
}

/** Whether a declared type is one such as `Map`, for which a plain object is a map. */
export function isJdkType(field: Field): boolean {
  return JavaType.of(field).javaClass?.spec.jdk === true && !isOpen(field);
}

/** Whether both are text, or both numbers. A decimal prints as text, and is given as either. */
export function isSameSortOfLeaf(value: unknown, stored: Stored): boolean {
  const sort = typeof printed(bare(value));
  return sort !== "object" && (sort === typeof printed(bare(stored.value)) || stored.value instanceof BigDecimal);
}
