import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException, UnsupportedOperationException } from "../../io/errors.js";
import { Field } from "../../protocol/descriptor.js";
import { BlockNode } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable, quote } from "../../protocol/path.js";
import { BlockData } from "../../values/block-data.js";
import type { Container, Holder } from "../../values/content.js";
import { isContainer } from "../../values/content.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import { findDefinition } from "../../values/definitions/java-class.js";
import { Ambiguous, bare, keyFor } from "../../values/model/ambiguous.js";
import { Parts, partsOf, strayProperty } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import type { EditReport, PartOf } from "../report.js";
import type { Original, Snapshot, Stored } from "../snapshot.js";
import { Opened } from "../snapshot.js";
import { ANYTHING } from "../views/build-node.js";
import { cannotChange } from "../views/contents.js";
import { CUSTOM_DATA } from "../views/object-content.js";
import type { Choice, Evidence } from "./class-choice.js";
import { ClassChoice } from "./class-choice.js";
import type { Counterparts } from "./counterparts.js";
import { Members } from "./members.js";
import type { Neighbours } from "./neighbours.js";
import { lazily } from "./neighbours.js";
import { Rivals } from "./rivals.js";

/** A container of the graph that is to get the content of a value. */
export interface Task {
  readonly content: Container;
  readonly value: unknown;
  /** What the container holds now. */
  readonly old: Parts;
  /** Set if the value takes the place of that content, so that its parts keep their classes. */
  readonly original?: Original | undefined;
  /** Set if the value is new. Its parts go by the parts of these. */
  readonly neighbours?: Neighbours | undefined;
}

/** One part of a task's value, with all that was decided about it. With neither `inner` nor `target`, it keeps its item. */
export interface Pair extends PartOf {
  /** Its index among the container's items. */
  readonly at: number;
  value: unknown;
  /** What its place held. */
  readonly previous: Stored | undefined;
  /** What else it could be than `previous`, if someone listens to warnings. */
  readonly rivals?: Rivals | undefined;
  /** The place has a container without a node, such as `"@data"`, which takes the value's content. */
  inner?: Task;
  target?: Target;
}

/** What a new item is to be. */
export interface Target extends Choice {
  readonly field: Field;
  /** What the choice was made from. */
  readonly evidence?: Evidence;
  /** The place is in custom data, and the value stands for block data. */
  readonly isBlock?: boolean;
  /** The optionals or references to put it in, the outermost first. */
  readonly holders?: readonly Holder[];
}

/** Is thrown for a changed field that a definition has, and that the stream's version of the class lacks. */
export class MissingField {
  readonly owner: JavaClass;
  readonly field: Field;

  constructor(owner: JavaClass, field: Field) {
    this.owner = owner;
    this.field = field;
  }
}

/** What an empty container of the kind holds, or for an object what `parts` has. */
export function emptied(kind: Parts["kind"], parts: Parts): Parts {
  return kind === "object" ? parts : new Parts(kind, []);
}

/** Neighbours this deep are those of a chain. Following it further would look at the whole chain for each new link. */
const MOST_STEPS = 16;

/** Pairs each part of a changed or new container with what was in the stream, and decides its class. */
export class Pairs {
  readonly classes: ClassChoice;
  private readonly counterparts: Counterparts;
  private readonly snapshot: Snapshot;
  private readonly report: EditReport;
  private readonly fields = new Map([CUSTOM_DATA, ANYTHING.signature].map((signature) => [signature, ANYTHING]));

  constructor(counterparts: Counterparts, report: EditReport) {
    this.counterparts = counterparts;
    this.snapshot = counterparts.snapshot;
    this.report = report;
    this.classes = new ClassChoice(counterparts);
  }

  /** Throws for a value that the container cannot take. */
  of(task: Task): Iterable<Pair> {
    const { content, value, original } = task;
    const parts = partsOf(value);
    if (!parts?.suits(content.kind))
      throw unexpected(content.kind === "object" ? "an object" : `a ${content.kind}`, bare(value));
    const stray = strayProperty(value, original?.value);
    if (stray !== undefined) throw strayError(stray, value);
    if (content.kind === "object") return this.ofFields(task, parts);
    return this.ofMembers(task, content.kind === "map" ? asEntries(task, parts) : parts);
  }

  private *ofFields(task: Task, parts: Parts): Generator<Pair> {
    const { content, old, value: container } = task;
    checkFields(parts, old, this.counterparts.boundTo(container) === task.original && task.original !== undefined);
    const opened = new Opened(content, old);
    const members = new Members(this.counterparts, parts, old, "content");
    const departed = this.departedIn(members, opened);
    const isInNew = task.neighbours !== undefined;
    const rivals = isInNew ? undefined : this.rivalsIn(container, members, opened);
    const evidenceFor = ({ index, at }: Pair): Evidence => {
      const name = parts.names[index];
      const field = this.fieldFor(content.signatureAt(at), this.snapshot.declaredField(old, name));
      const inClass = (): Neighbours => this.classes.instances.all().ofClass(old.className).values(name);
      if (!task.neighbours || field.primitive) return { field, neighbours: inClass, departed };
      const near = task.neighbours.depth < MOST_STEPS ? task.neighbours.values(name) : inClass();
      // Where all its neighbours have null, a new object's field is like one that held null.
      return { field, neighbours: near.isEmpty ? inClass : () => near, wasNull: near.isEmpty, isInNew, inClass };
    };
    for (const [index, from] of members.from.entries()) {
      if (from < 0) continue;
      const [stored, at] = [opened.storedAt(from), opened.itemIndexOf(from)];
      const previous = isInNew && parts.names[index] !== "@data" ? undefined : stored;
      const pair = { container, parts, index, at, value: parts.values[index], previous, rivals };
      if (at < 0) this.checkUnstored(pair, stored.value, old);
      else yield this.decide(pair, stored, evidenceFor);
    }
  }

  private *ofMembers(task: Task, parts: Parts): Generator<Pair> {
    const { content, old, original, value: container } = task;
    const { instances } = this.classes;
    const { stride } = parts;
    const isCustom = content.signatureAt(0) === CUSTOM_DATA;
    const clue = original === this.snapshot.top ? "position" : isCustom ? "custom data" : "shape";
    const opened = new Opened(content, old);
    const members = new Members(this.counterparts, parts, old, clue);
    const { from } = members;
    const rivals = this.rivalsIn(container, members, opened);
    const departed = this.departedIn(members, opened);
    const declared = original && this.snapshot.declaredContents(original);
    const around = lazily(() => task.neighbours ?? instances.among([{ item: content, value: original?.value }]));
    const isInNew = task.neighbours !== undefined;
    const keepsLength = parts.kind === "list" && parts.values.length === old.values.length;
    const storedAt = (at: number): Stored | undefined =>
      at >= 0 && at < content.items.length ? opened.storedAt(at) : undefined;
    const evidenceFor = ({ index, at, previous }: Pair): Evidence => {
      const isValue = index % stride === 1;
      const neighbours = (): Neighbours =>
        isValue ? around().values(isInNew ? bare(parts.values[index - 1]) : undefined) : around().keys();
      return {
        field: this.fieldFor(content.signatureAt(at), declared?.[index % stride]),
        neighbours: clue === "shape" ? neighbours : undefined,
        departed: isValue || stride === 1 ? departed : undefined,
        replaced: keepsLength && !previous && members.departed.has(index) ? storedAt(index) : undefined,
        isMember: true,
        isInNew,
        isCustom,
      };
    };
    // The members that have no items come last, as the defaults in `Properties` do. They can be overridden but not removed.
    let unstored = old.values.length - content.items.length;
    let at = 0;
    for (let first = 0; first < parts.values.length; first += stride) {
      const hadNoItem = from[first] >= content.items.length;
      if (hadNoItem) unstored -= stride;
      if (hadNoItem && this.isUnchangedEntry(parts, first, old, from[first])) continue;
      for (let index = first; index < first + stride; index++, at++) {
        const previous = storedAt(from[index]);
        const present = previous ?? (index > first ? { item: content.blank?.(), value: undefined } : undefined);
        yield this.decide(
          { container, parts, index, at, value: parts.values[index], previous, rivals },
          present,
          evidenceFor,
        );
      }
    }
    if (unstored > 0) throw cannotChange("this collection");
  }

  private rivalsIn(container: unknown, members: Members, opened: Opened): Rivals | undefined {
    return this.report.wantsWarning(container) ? new Rivals(members, this.classes.instances, () => opened) : undefined;
  }

  private departedIn(members: Members, opened: Opened): () => Neighbours {
    return lazily(() => this.classes.instances.among(Array.from(members.departed, (at) => opened.storedAt(at))));
  }

  /** `present` is what the container has in the place now, which in a new object comes from the one that it is copied from. */
  private decide(pair: Pair, present: Stored | undefined, evidenceFor: (pair: Pair) => Evidence): Pair {
    const { previous } = pair;
    if (pair.value instanceof Ambiguous) {
      const { field, neighbours } = evidenceFor(pair);
      try {
        pair.value = pair.value.settled(this.holdsText(field, previous ?? neighbours?.().shared));
      } catch (error) {
        throw this.report.locate(error, pair);
      }
    }
    const { value } = pair;
    if (isContainer(present?.item)) {
      const [content, original] = [present.item, this.snapshot.originals.get(present.value)];
      const old = original?.parts ?? new Parts(content.kind, []);
      pair.inner = previous
        ? { content, value, old, original }
        : { content, value, old: emptied(content.kind, old), neighbours: evidenceFor(pair).neighbours?.() };
    } else if (!previous || !this.canKeep(previous, value)) pair.target = this.targetFor(pair, evidenceFor(pair));
    return pair;
  }

  private targetFor({ value, previous }: Pair, evidence: Evidence): Target {
    const { field, neighbours, isCustom } = evidence;
    if (field.primitive) return { field };
    if (isCustom && (value instanceof BlockData || previous?.item instanceof BlockNode))
      return { field, isBlock: true };
    const outer = previous ?? neighbours?.().shared;
    const held = outer && !(value instanceof Typed) ? this.snapshot.held(outer) : { stored: outer, holders: [] };
    evidence.wasNull ||=
      previous !== undefined && (!(held.stored?.item instanceof GraphNode) || previous.value === null);
    if (previous && !evidence.wasNull) evidence.previous = held.stored;
    if (held.holders.length > 0) {
      evidence.field = ANYTHING;
      evidence.neighbours = neighbours && (() => neighbours().held());
    }
    const { like, example, neighbours: around, isSure, doubt } = this.classes.choose(value, evidence);
    return { field: evidence.field, evidence, holders: held.holders, like, example, neighbours: around, isSure, doubt };
  }

  private holdsText({ holdsString }: Field, stored: Stored | undefined): boolean {
    return holdsString || (stored !== undefined && this.snapshot.held(stored).stored.item instanceof StringNode);
  }

  private canKeep({ item, value: old }: Stored, value: unknown): boolean {
    const original = this.counterparts.originalOf(value);
    // The place must have the object's own node. In a copy of an object with `this.self = this`, it has the copy's.
    if (original?.nodes.length) return original.hasNode(item);
    return this.counterparts.isSame(value, old);
  }

  private fieldFor(signature: string, declared: Field | undefined): Field {
    const field = this.fields.get(signature) ?? new Field("", signature);
    this.fields.set(signature, field);
    return field.primitive ? field : (declared ?? field);
  }

  /** Throws unless a property that has no place in the graph is as it was read. */
  private checkUnstored(position: PartOf, old: unknown, { className = "" }: Parts): void {
    const { parts, index } = position;
    if (this.isUnchanged(parts.values[index], old)) return;
    const definition = findDefinition(this.snapshot.classes, className);
    const slot = definition?.descriptor.fieldKeys.indexOf(parts.names[index]) ?? -1;
    const owner = slot < 0 ? undefined : definition?.levels.findLast(({ descriptor }) => descriptor.firstSlot <= slot);
    const field = owner?.descriptor.fields[slot - owner.descriptor.firstSlot];
    const levels = this.snapshot.editor.described(className)?.descriptor.hierarchy() ?? [];
    const level = levels.find(({ name }) => name === owner?.name);
    if (!owner || !field || level?.fields.some(({ name }) => name === field.name))
      throw this.report.locate(cannotChange("this property"), position);
    if (level) throw new MissingField(owner, field);
    const finding = `cannot add a field of ${printable(owner.name)}, which the stream's ${printable(className)} does not extend`;
    const advice =
      "Put typed(definition, { ...object }) in the object's place, which writes it as the definition has it.";
    throw this.report.locate(new UnsupportedOperationException(finding, { advice }), position);
  }

  private isUnchanged(value: unknown, old: unknown): boolean {
    if (this.counterparts.isSame(value, old)) return true;
    // A copy of a proxy has a copy of its "@interfaces".
    const [parts, olds] = [partsOf(value)?.values, this.snapshot.partsOf(old)?.values];
    return (
      parts !== undefined &&
      parts.length === olds?.length &&
      parts.every((part, at) => typeof part === "string" && part === olds[at])
    );
  }

  private isUnchangedEntry(parts: Parts, first: number, old: Parts, at: number): boolean {
    if (parts.kind === "list" && first !== at) return false;
    const entry = parts.values.slice(first, first + parts.stride);
    return entry.every((part, offset) => this.isUnchanged(part, old.values[at + offset]));
  }
}

function checkFields(parts: Parts, old: Parts, isInPlace: boolean): void {
  const [given, known] = [new Set(parts.names), new Set(old.names)];
  const owner = old.className === undefined ? "this object" : printable(old.className);
  const unknown = parts.names.find((name, index) => !known.has(name) && parts.values[index] !== undefined);
  if (unknown !== undefined) {
    throw new IllegalArgumentException(`${owner} has no field ${quote(unknown)}`, {
      advice: `Its fields are: ${printable(old.names.join(", ")) || "none"}.`,
    });
  }
  if (parts.className !== undefined && parts.className !== old.className) {
    const [from, to] = isInPlace ? [owner, printable(parts.className)] : [printable(parts.className), owner];
    throw new IllegalArgumentException(`cannot turn a ${from} into a ${to}`, {
      advice: 'Put a new object with that class in its place, as in { ...object, "@class": name }.',
    });
  }
  const missing = old.names.find((name) => !given.has(name) && name !== "@interfaces");
  if (missing === undefined) return;
  throw new IllegalArgumentException(`the field ${quote(missing)} of ${owner} is missing`, {
    advice:
      missing[0] === "@"
        ? "Copy it from another instance, as in { ...other, id: 7 }."
        : "Give every field a value, which for an object may be null.",
  });
}

/** The keys of an object are all text, and JavaScript sorts those that look like indexes. */
function asEntries({ value, old }: Task, given: Parts): Parts {
  const parts = given.asMap();
  if (given.kind === "map" || !given.names.some((name) => /^-?\d+$/.test(name))) return parts;
  const places = new Map(old.keys().map((key, index) => [String(typeof key === "object" ? "" : key), index]));
  const entries = parts.keys().map((key, index): [string, unknown] => [String(key), parts.values[index * 2 + 1]]);
  if (!(value instanceof Parts))
    entries.sort(([a], [b]) => (places.get(a) ?? places.size) - (places.get(b) ?? places.size));
  const keyOf = (text: string): unknown => old.values[(places.get(text) ?? -1) * 2] ?? keyFor(text);
  return new Parts(
    "map",
    entries.flatMap(([text, each]) => [keyOf(text), each]),
  );
}

function strayError(name: string, collection: unknown): IllegalArgumentException {
  const [what, advice] =
    collection instanceof Map
      ? ["a Map", `For an entry, use set(${quote(name)}, value).`]
      : collection instanceof Set
        ? ["a Set", "For a member, use add(value)."]
        : ["an Array", "For an element, use an index from 0, or push(value)."];
  return new IllegalArgumentException(`found the property ${quote(name)} on ${what}, where Java has no place for it`, {
    advice,
  });
}
