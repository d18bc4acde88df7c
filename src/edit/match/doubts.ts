import type { Field } from "../../protocol/descriptor.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { JavaType } from "../../values/definitions/java-type.js";
import { STRING } from "../../values/jdk/entry.js";
import { keyClassOf } from "../../values/jdk/natural-order.js";
import { Ambiguous, bare } from "../../values/model/ambiguous.js";
import { Parts, partsOf } from "../../values/model/parts.js";
import type { Original, Stored } from "../snapshot.js";
import { classOf } from "../snapshot.js";
import { ANYTHING } from "../views/build-node.js";
import type { Choice, ClassChoice, Evidence } from "./class-choice.js";
import { isJdkType, isOpen, isSameSortOfLeaf } from "./class-choice.js";
import { partsAs } from "./counterparts.js";
import { Members } from "./members.js";
import type { Neighbours } from "./neighbours.js";
import { lazily } from "./neighbours.js";
import type { Pair, Target } from "./pairs.js";

const NO_ELEMENTS = "since its collection had no elements to go by";
const OTHER_TEXT = "although the stream has that text as another class";

/** These take nearly any text, so that a new text fits one says nothing. */
const ANY_TEXT = /StringBu|File|URI|Locale|Character/;
/** How far into a value a difference between its rivals is looked for, and in how many of its parts. */
const MOST_LEVELS = 3;
const MOST_PARTS = 32;

/**
 * Says why the class that a value got may be wrong, as a clause that follows "… is written as a java.lang.Integer,". It is
 * asked only if someone listens to warnings, and changes nothing that is written.
 */
export class Doubts {
  private readonly classes: ClassChoice;
  private readonly firstPlaces = new Map<unknown, Stored>();
  private readonly departed = lazily(() => this.findDeparted());

  constructor(classes: ClassChoice) {
    this.classes = classes;
  }

  of({ value, index, rivals, target }: Pair, className: string): string | undefined {
    if (target?.doubt || target?.isSure) return target.doubt ?? this.ofConverted(value, target, className);
    const mistaken = rivals?.doubtAt(index, (others) => this.among(value, others, className));
    if (mistaken || !target?.evidence) return mistaken;
    const parts = partsOf(value);
    if (parts) return this.inTwoPlaces(value, target) ?? this.ofContainer(parts, target, target.evidence, className);
    return isOpen(target.field) ? this.ofLeaf(value, target, target.evidence, className) : undefined;
  }

  /** The doubt if the class of a value, or of something in it, depends on which of its rivals it is. */
  among(value: unknown, rivals: Neighbours | undefined, className?: string, level = 0): string | undefined {
    const { classes } = this;
    if (!rivals || rivals.isEmpty || classes.hasOwnClass(value) || classes.counterparts.spreadFrom(value))
      return undefined;
    const parts = partsOf(value);
    const alike = parts && rivals.resembling(parts);
    const found = alike
      ? alike.shared
        ? []
        : alike.oneOfEachClass.map(classOf)
      : [className, ...this.classesFor(value, rivals)];
    const [one, other] = new Set(found.filter(Boolean));
    if (other && level > 0) return `although a value in it could be a ${one} or a ${other}`;
    if (other) return `although it could also be a ${one === className ? other : one}`;
    if (!parts || !alike || alike.members.length < 2 || level === MOST_LEVELS) return undefined;
    for (const [index, part] of parts.values.slice(0, MOST_PARTS).entries()) {
      const isKey = parts.kind !== "object" && index % parts.stride === 0;
      const name = parts.kind === "map" ? parts.values[index - 1] : parts.names[index];
      const doubt = this.among(part, isKey ? alike.keys() : alike.values(name), undefined, level + 1);
      if (doubt) return doubt;
    }
    return undefined;
  }

  /** The classes among some neighbours that a leaf could well be of. */
  private classesFor(value: unknown, neighbours: Neighbours): (string | undefined)[] {
    const { shared } = neighbours;
    const isTelling = (each: Stored): boolean => !ANY_TEXT.test(classOf(each) ?? "");
    if (shared) return isSameSortOfLeaf(value, shared) && isTelling(shared) ? [classOf(shared)] : [];
    const fitting = neighbours.oneOfEachClass.filter((each) => isTelling(each) && this.classes.fits(value, each));
    return [...neighbours.equalTo(value).oneOfEachClass, ...fitting].map(classOf);
  }

  private ofLeaf(
    value: unknown,
    { example, neighbours }: Choice,
    evidence: Evidence,
    className: string,
  ): string | undefined {
    // A place keeps its class, but the value may have come from another place with another class.
    const isOtherText = className === STRING && this.classes.instances.texts().has(bare(value));
    if (evidence.previous) {
      const doubt = this.among(value, evidence.departed?.().equalTo(value), className);
      // Text from a shell has come from nowhere in the stream.
      if (doubt || !isOtherText || value instanceof Ambiguous) return doubt;
      return evidence.isMember ? this.among(value, this.departed().equalTo(value), className) : OTHER_TEXT;
    }
    if (hasNoElements(evidence, neighbours)) return NO_ELEMENTS;
    if (neighbours?.isEmpty && typeof bare(value) === "number")
      return "since nothing shows which number its place takes";
    if (isOtherText && !(example?.item instanceof StringNode)) return OTHER_TEXT;
    // It may also be a copy of that field in a further object, or of another element than the one at its index.
    const equals = (evidence.replaced ? evidence.neighbours : evidence.inClass)?.().equalTo(value);
    const doubt = this.among(value, neighbours, className) ?? this.among(value, equals, className);
    if (doubt || value instanceof Ambiguous || (className !== STRING && example && className === classOf(example)))
      return doubt;
    return this.among(value, this.departed().equalTo(value), className);
  }

  /** The leaves that have left their places anywhere in the stream. */
  private findDeparted(): Neighbours {
    const { counterparts, instances } = this.classes;
    const departedFrom = (original: Original): Stored[] => {
      const old = original.parts;
      const parts = old && partsAs(old.kind, counterparts.valueOf(original));
      const indexes = old && parts ? [...new Members(counterparts, parts, old, "content").departed] : [];
      const opened = indexes.length > 0 ? counterparts.snapshot.openOriginal(original) : undefined;
      return indexes.flatMap((at) => opened?.storedAt(at) ?? []).filter(({ item }) => item instanceof GraphNode);
    };
    return instances.among(counterparts.changed().flatMap(departedFrom));
  }

  /** A list that is moved to the place of a set becomes a set. That may be needless where any object can stand. */
  private ofConverted(value: unknown, { field, holders }: Target, className: string): string | undefined {
    const classes = this.classes.counterparts.originalOf(value)?.nodes.map((item) => classOf({ item, value })) ?? [];
    const isConverted = classes.length > 0 && !classes.includes(className) && !holders?.length && isOpen(field);
    return isConverted ? `as its place suggests, although it was read as a ${classes.at(-1)}` : undefined;
  }

  /** For a new map that `serialize` writes, and that has an entry of one in the stream, whose value is of another class. */
  private ofCopiedEntries(parts: Parts): string | undefined {
    const maps = this.classes.instances.all().resembling(new Parts("map", []));
    const entries = parts.asMap().values.slice(0, MOST_PARTS);
    for (let at = 0; at < entries.length; at += 2) {
      const value = entries[at + 1];
      const doubt = partsOf(value)
        ? undefined
        : this.among(value, maps.values(entries[at]).equalTo(value), keyClassOf(bare(value)), 1);
      if (doubt) return doubt;
    }
    return undefined;
  }

  /** A new object in two places stays one object, with the classes of the first. */
  private inTwoPlaces(value: unknown, { like }: Choice): string | undefined {
    const first = like && this.firstPlaces.get(value);
    if (like && !first) watchHeap(this.firstPlaces.set(value, like));
    return like && first && first.value !== like.value
      ? this.among(value, this.classes.instances.among([first, like]))
      : undefined;
  }

  private ofContainer(parts: Parts, choice: Choice, evidence: Evidence, className: string): string | undefined {
    const { like, example, neighbours } = choice;
    const { field } = evidence;
    if (parts.className !== undefined) return undefined;
    const isLikeExample = example && className === classOf(example);
    if (isLikeExample && parts.kind !== "object" && neighbours?.haveSeveralOrders)
      return "although its neighbours differ in their comparators";
    if (like || isLikeExample) return this.asLookalike(parts, field, className);
    if (hasNoElements(evidence, neighbours)) return NO_ELEMENTS;
    const gone = evidence
      .departed?.()
      .resembling(parts)
      .oneOfEachClass.find((each) => classOf(each) !== className);
    if (gone && !evidence.wasNull) return `although it may stand for the ${classOf(gone)} that is gone`;
    // A collection that has a member of one beside it may be a copy of that one.
    const alike = parts.kind === "object" ? undefined : neighbours?.resembling(parts);
    const other = alike?.oneOfEachClass.find((each) => classOf(each) !== className);
    const isInOther = (member: unknown): boolean =>
      !alike
        ?.ofClass(other && classOf(other))
        .keys()
        .equalTo(member).isEmpty;
    if (other && !evidence.wasNull && parts.values.slice(0, MOST_PARTS).some(isInOther))
      return `although it looks like a copy of a ${classOf(other)}`;
    const { contents, element } = JavaType.of(field);
    const areMembersKnown = contents || (element && !isOpen(element)) || neighbours?.keys().isEmpty === false;
    if (parts.kind === "object" && !isJdkType(field)) return this.ofCopiedEntries(parts);
    if (areMembersKnown) return undefined;
    const hasGuess = parts.values.some((member) => this.isGuessIn(field, member));
    return hasGuess ? "and nothing in the stream shows the classes of the values in it" : undefined;
  }

  /** For a plain object that takes the class of its place, and has a text that only a class with the same fields has. */
  private asLookalike(parts: Parts, field: Field, className: string): string | undefined {
    if (parts.kind !== "object") return undefined;
    const alike = this.classes.instances.all().resembling(parts);
    const hasText = (owner: string | undefined, at: number): boolean =>
      typeof parts.values[at] === "string" &&
      !alike.ofClass(owner).values(parts.names[at]).equalTo(parts.values[at]).isEmpty;
    const other = alike.oneOfEachClass
      .filter((each) => classOf(each) !== className && this.classes.accepts(field, each))
      .find((each) => parts.names.some((_, at) => hasText(classOf(each), at) && !hasText(className, at)));
    return other && `although it looks like a copy of a ${classOf(other)}`;
  }

  /** For a member of a new collection with nothing to go by. In a place for any object, text is taken to be a `String`. */
  private isGuessIn(field: Field, member: unknown): boolean {
    const { classes } = this;
    if (partsOf(member)?.className || classes.choose(member, { field: ANYTHING }).isSure) return false;
    const value = bare(member);
    return Boolean(JavaType.of(field).constraint) || typeof value === "number" || classes.instances.texts().has(value);
  }
}

/** Whether a value is new in a collection that had no members, and that no definition gives a type. */
function hasNoElements({ field, isMember, wasNull }: Evidence, neighbours: Neighbours | undefined): boolean {
  return field === ANYTHING && isMember === true && !wasNull && neighbours?.isEmpty === true;
}
