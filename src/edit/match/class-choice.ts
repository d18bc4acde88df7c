import type { Field } from "../../protocol/descriptor.js";
import { EnumNode, ObjectNode } from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { BigDecimal } from "../../values/jdk/big-decimal.js";
import { STRING } from "../../values/jdk/entry.js";
import { Ambiguous, attempt, bare, firstThatFits } from "../../values/model/ambiguous.js";
import { elementsIn, printed } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import type { Snapshot, Stored } from "../snapshot.js";
import { classOf } from "../snapshot.js";
import { ANYTHING } from "../views/build-node.js";
import type { Counterparts } from "./counterparts.js";
import type { Neighbours } from "./neighbours.js";
import { Instances } from "./neighbours.js";

/** What the stream shows of the class of a new value. */
export interface Evidence {
  /** The declared type of its place. */
  readonly field: Field;
  /** What the place held, unless that was null. */
  readonly previous?: Stored | undefined;
  /** The place is there already, and held null. */
  readonly wasNull?: boolean;
  /** The other members of its collection, or the same field in other objects. */
  readonly neighbours?: (() => Neighbours) | undefined;
  /** Whether those are the members of its collection. */
  readonly isMember?: boolean;
  /** Whether its container is new too, and so may be a copy of one among the neighbours' containers. */
  readonly isInNew?: boolean;
  /** The values that have left their places in the same container. */
  readonly departed?: (() => Neighbours) | undefined;
  /** The one of those that had its index in a list. */
  readonly replaced?: Stored | undefined;
  /** The doubt, if there is one, that `previous` is the member that the value stands for. */
  readonly mistaken?: Choice["doubt"];
}

/** Which class a new value is to get. With none of the first three, it is the class that `serialize` gives it. */
export interface Choice {
  /** It must fit this one's class, and each of its parts the class of that part. */
  readonly like?: Stored | undefined;
  /** It takes this one's class if it fits. */
  readonly example?: Stored | undefined;
  /** Its parts go by the parts of these. */
  readonly neighbours?: Neighbours | undefined;
  /** Given the class that it got, why that may be wrong, as a clause for the warning. */
  readonly doubt?: ((className: string) => string | undefined) | undefined;
}

const NO_ELEMENTS = "since its collection had no elements to go by";
const NO_EXAMPLE = "and nothing in the stream shows the classes of the values in it";

/** These take nearly any text, so that a new text fits one says nothing. */
const ANY_TEXT = /StringBu|File|URI|Locale|Character/;
/** How far into a value a difference between its rivals is looked for, and in how many of its parts. */
const RIVAL_DEPTH = 3;
const RIVAL_PARTS = 32;

/**
 * Makes every guess about the class of a value. A stream has no generics, so it goes by what the stream holds. Where that
 * leaves two classes, it takes the one that the place or `serialize` gives, and has a doubt.
 */
export class ClassChoice {
  readonly instances: Instances;
  private readonly counterparts: Counterparts;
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
      return { like: previous, example: around?.shared, neighbours: around };
    }
    const parts = partsOf(value);
    return parts ? this.forContainer(value, parts, evidence) : this.forLeaf(value, evidence);
  }

  /** Why the class of a value, or of something in it, depends on which of its rivals it is. */
  doubtAmong(value: unknown, rivals: Neighbours | undefined, className?: string): string | undefined {
    const others = rivals && this.classesAmong(value, rivals, RIVAL_DEPTH, className);
    return others && `although ${others}`;
  }

  private classesAmong(value: unknown, rivals: Neighbours, depth: number, className?: string): string | undefined {
    if (rivals.isEmpty || this.hasOwnClass(value) || this.counterparts.spreadFrom(value)) return undefined;
    const parts = partsOf(value);
    const like = parts && rivals.resembling(parts);
    const classes = new Set(
      like ? (like.shared ? [] : like.oneOfEachClass.map(classOf)) : this.classesFor(value, rivals),
    );
    if (className && !like) classes.add(className);
    if (classes.size > 1)
      return `${depth === RIVAL_DEPTH ? "it" : "a value in it"} could be a ${[...classes].slice(0, 2).join(" or a ")}`;
    if (!parts || !like || like.members.length < 2 || depth === 0) return undefined;
    for (const [index, part] of parts.values.slice(0, RIVAL_PARTS).entries()) {
      const name = parts.kind === "map" ? parts.values[index - 1] : parts.names[index];
      const isKey = parts.kind !== "object" && index % parts.stride === 0;
      const found = this.classesAmong(part, isKey ? like.keys() : like.values(name), depth - 1);
      if (found) return found;
    }
    return undefined;
  }

  /** The classes among some neighbours that a leaf could well be of. */
  private classesFor(value: unknown, neighbours: Neighbours): (string | undefined)[] {
    const { shared } = neighbours;
    if (shared)
      return isSameSortOfLeaf(value, shared) && !ANY_TEXT.test(classOf(shared) ?? "") ? [classOf(shared)] : [];
    const fitting = neighbours.oneOfEachClass.filter(
      (each) => this.fits(value, each) && !ANY_TEXT.test(classOf(each) ?? ""),
    );
    return [...neighbours.equalTo(value).oneOfEachClass, ...fitting].map(classOf).filter(Boolean);
  }

  /** Whether a leaf looks like a value of the class of a stored one, as "ADMIN" looks like an enum constant. */
  private fits(value: unknown, stored: Stored): boolean {
    if (!isSameSortOfLeaf(value, stored)) return false;
    if (stored.item instanceof EnumNode) return /^[A-Z][A-Z\d_]*$/.test(String(bare(value)));
    const className = classOf(stored) ?? "";
    const build = (reading: unknown): GraphNode => this.snapshot.editor.build(new Typed(className, reading));
    return stored.item instanceof GraphNode && attempt(() => firstThatFits(value, build)) !== undefined;
  }

  /** Whether a value needs no guess: it was read, or says its class, or JavaScript's type leaves only one. */
  private hasOwnClass(value: unknown): boolean {
    if (value instanceof Ambiguous) return typeof value.natural === "boolean";
    if (!isObject(value)) return value === null || value === undefined || typeof value === "boolean";
    if (value instanceof Typed || value instanceof JavaValue || value instanceof GraphNode) return true;
    return elementsIn(value) !== undefined || this.counterparts.originalOf(value) !== undefined;
  }

  private forLeaf(value: unknown, evidence: Evidence): Choice {
    const { field, previous, wasNull, departed, replaced, mistaken } = evidence;
    if (!isOpen(field) && (previous || wasNull)) return { like: previous };
    if (previous) {
      // The place keeps its class, but the value may have come from another place with another class.
      const doubt = (className: string): string | undefined =>
        mistaken?.(className) ?? this.doubtAmong(value, departed?.().equalTo(value), className);
      return { like: previous, doubt };
    }
    const moved = wasNull ? departed?.().equalTo(value).shared : undefined;
    if (moved && this.accepts(field, moved)) return { example: moved };
    if (replaced && this.fits(value, replaced))
      return { example: replaced, doubt: (className) => this.doubtAmong(value, departed?.(), className) };
    const neighbours = evidence.neighbours?.();
    const { shared } = neighbours ?? {};
    const copied = evidence.isInNew && !shared ? neighbours?.equalTo(value).shared : undefined;
    // An equal text is hardly there by chance, but an equal number may be.
    if (copied && typeof printed(bare(value)) === "string") return { example: copied };
    const doubt = (className: string): string | undefined => {
      if (!isOpen(field)) return undefined;
      if (hasNoElements(evidence, neighbours)) return NO_ELEMENTS;
      if (neighbours?.isEmpty && typeof bare(value) === "number")
        return "since nothing shows which number its place takes";
      if (className === STRING && !shared && this.instances.texts().has(String(bare(value))))
        return "although the stream has that text as another class";
      return this.doubtAmong(value, neighbours, className);
    };
    return {
      example: copied ?? (shared && (!wasNull || this.fits(value, shared)) ? shared : undefined),
      neighbours,
      doubt,
    };
  }

  private forContainer(value: unknown, parts: Parts, evidence: Evidence): Choice {
    const { field, previous, wasNull, mistaken } = evidence;
    const spread = this.forSpread(value, evidence);
    if (spread) return spread;
    const asLookalike = (className: string): string | undefined => this.lookalikeDoubt(parts, field, className);
    if (previous) return { like: previous, doubt: (className) => mistaken?.(className) ?? asLookalike(className) };
    // A definition knows the classes of elements better than other objects do.
    const neighbours = wasNull && JavaType.of(field).contents ? undefined : evidence.neighbours?.();
    const example = wasNull ? undefined : neighbours?.shared;
    const exampleKind = this.snapshot.partsOf(example?.value)?.kind;
    if (parts.className !== undefined || (exampleKind && parts.suits(exampleKind)))
      return { example, neighbours, doubt: asLookalike };
    const recognised =
      parts.kind === "object" && (this.forClone(value, field) ?? this.byFields(parts, field, neighbours));
    if (recognised) return recognised;
    const doubt = (className: string): string | undefined => {
      if (example && className === classOf(example)) return undefined;
      return hasNoElements(evidence, neighbours) ? NO_ELEMENTS : this.contentDoubt(parts, field, neighbours);
    };
    return { example, neighbours, doubt };
  }

  /** For a plain object that takes the class of its place, and has a text that only a class with the same fields has. */
  private lookalikeDoubt(parts: Parts, field: Field, className: string): string | undefined {
    if (parts.kind !== "object" || parts.className !== undefined) return undefined;
    const alike = this.instances.all().resembling(parts);
    const hasText = (among: Neighbours, index: number): boolean =>
      typeof parts.values[index] === "string" && !among.values(parts.names[index]).equalTo(parts.values[index]).isEmpty;
    const other = alike.oneOfEachClass.find((each) => {
      if (classOf(each) === className || !this.accepts(field, each)) return false;
      return parts.names.some(
        (_, at) => hasText(alike.ofClass(classOf(each)), at) && !hasText(alike.ofClass(className), at),
      );
    });
    return other && `although it looks like a copy of a ${classOf(other)}`;
  }

  /** For a new collection that `serialize` writes, whose members have nothing to go by. */
  private contentDoubt(parts: Parts, field: Field, neighbours: Neighbours | undefined): string | undefined {
    const { contents, element, javaClass } = JavaType.of(field);
    const isCollection = parts.kind !== "object" || javaClass?.spec.jdk;
    const isKnown = contents || (element && !isOpen(element)) || neighbours?.keys().isEmpty === false;
    return isCollection && !isKnown && parts.values.some((part) => this.isGuessedIn(field, part))
      ? NO_EXAMPLE
      : undefined;
  }

  /** `structuredClone` leaves a plain object of a decimal or a `java.time` value. */
  private forClone(value: unknown, field: Field): Choice | undefined {
    const { snapshot } = this;
    const originals = this.counterparts.clones.originalsOf(value).slice(0, RIVAL_PARTS);
    const stored = originals.map((each) => ({ item: snapshot.originals.get(each)?.nodes[0], value: each }));
    const [example, other] = this.instances.among(stored.filter((each) => this.accepts(field, each))).oneOfEachClass;
    return example && { example, doubt: () => other && `although it could also be a ${classOf(other)}` };
  }

  /** For a member of a collection that nothing is known of. One in a place for any object is taken as it is written. */
  private isGuessedIn(field: Field, member: unknown): boolean {
    if (this.hasOwnClass(member) || partsOf(member)?.className) return false;
    if (partsOf(member)) {
      const { like, example } = this.choose(member, { field: ANYTHING });
      if (like || example) return false;
    }
    const value = bare(member);
    return field !== ANYTHING || typeof value === "number" || this.instances.texts().has(value);
  }

  /** A spread keeps the class of what it was made from, wherever that can stand. */
  private forSpread(value: unknown, { field, previous, neighbours, isMember }: Evidence): Choice | undefined {
    const original = this.counterparts.spreadFrom(value);
    const like = original && { item: this.snapshot.nodeOf(original), value: original.value };
    if (
      !like ||
      !(like.item instanceof ObjectNode) ||
      (JavaType.of(field).javaClass?.spec.jdk === true && !isOpen(field))
    )
      return undefined;
    if (!this.accepts(field, like) || this.snapshot.partsOf(previous?.value)?.kind === "map") return undefined;
    // Among objects that are all of an unrelated class with the same fields, it may be meant as one of them.
    const around = isMember ? neighbours?.() : undefined;
    const other = around?.shared;
    const otherParts = this.snapshot.partsOf(other?.value);
    if (!(other?.item instanceof ObjectNode) || !otherParts || !partsOf(value)?.resembles(otherParts)) return { like };
    if (other.item.descriptor.extends(like.item.descriptor.hierarchy()[0].name)) return { like };
    const doubt = (): string => `like its neighbours, although it is a copy of a ${classOf(like)}`;
    return { like: previous, example: other, neighbours: around, doubt };
  }

  /** A plain object that has just the fields of some class is likely one of that class, and no map. */
  private byFields(parts: Parts, field: Field, neighbours: Neighbours | undefined): Choice | undefined {
    if (!isOpen(field)) return undefined;
    const instancesAmong = (all: Neighbours | undefined): Neighbours | undefined => {
      const found = all?.resembling(parts);
      return this.snapshot.partsOf(found?.members[0]?.value)?.className ? found : undefined;
    };
    const near = instancesAmong(neighbours);
    const found = parts.names.length > 0 ? (near ?? instancesAmong(this.instances.all())) : near;
    const classes = found?.oneOfEachClass.filter((each) => this.accepts(field, each)).map(classOf) ?? [];
    if (!found || classes.length === 0) return undefined;
    const isCopiedFrom = (name: string, index: number): boolean =>
      typeof parts.values[index] !== "boolean" && !found.values(name).equalTo(parts.values[index]).isEmpty;
    const isAmongInstances =
      near && neighbours?.oneOfEachClass.every(({ value }) => this.snapshot.partsOf(value)?.className);
    if (field === ANYTHING && !isAmongInstances && !parts.names.some(isCopiedFrom))
      return { doubt: () => `although it has the fields of a ${classes[0]}` };
    const { name } = JavaType.of(field);
    const chosen = found.ofClass(classes.includes(name) ? name : classes[0]);
    const others = classes.filter((each) => each !== classOf(chosen.members[0]));
    const doubt = (): string | undefined => others[0] && `although it could also be a ${others[0]}`;
    return { example: chosen.shared, neighbours: chosen, doubt };
  }

  private accepts(field: Field, { item }: Stored): boolean {
    return item instanceof GraphNode && this.snapshot.editor.accepts(field, item);
  }
}

/** Whether a declared type leaves the class open, as `Object`, `Number` and an interface of the application do. */
function isOpen(field: Field): boolean {
  const { javaClass, isString, element } = JavaType.of(field);
  return !isString && !element && (!javaClass || javaClass.spec.abstract === true);
}

/** Whether both are text, or both numbers. A decimal prints as text, and is given as either. */
function isSameSortOfLeaf(value: unknown, stored: Stored): boolean {
  const sort = typeof printed(bare(value));
  return sort !== "object" && (sort === typeof printed(bare(stored.value)) || stored.value instanceof BigDecimal);
}

/** Whether a value is new in a collection that had no members, and whose type does not say what they are. */
function hasNoElements({ field, isMember, wasNull }: Evidence, neighbours: Neighbours | undefined): boolean {
  return field === ANYTHING && isMember === true && !wasNull && neighbours?.isEmpty === true;
}
