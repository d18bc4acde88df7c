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
import { JavaType } from "../../values/definitions/java-type.js";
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

/** One part of a task's value, with all that was decided about it. It is `kept`, or `inner`, or needs a new item. */
export interface Pair extends PartOf {
  /** Its index among the container's items. */
  readonly at: number;
  readonly value: unknown;
  /** What its place held. */
  readonly previous: Stored | undefined;
  /** The place keeps its item. */
  readonly kept?: true;
  /** The place has a container without a node, such as `"@data"`, which takes the value's content. */
  readonly inner?: Task;
  readonly target?: Target;
}

/** What a new item is to be. */
export interface Target extends Choice {
  readonly field: Field;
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
    const { instances } = this.classes;
    checkFields(parts, old);
    const opened = new Opened(content, old);
    const members = new Members(this.counterparts, parts, old, "content");
    const departed = this.departedIn(members, opened);
    const ofClass = (): Neighbours => instances.all().ofClass(old.className);
    const isInNew = task.neighbours !== undefined;
    const others = (): Neighbours =>
      task.neighbours && task.neighbours.depth < MOST_STEPS ? task.neighbours : ofClass();
    for (const [index, name] of parts.names.entries()) {
      const from = members.from[index];
      if (from < 0) continue;
      const [position, stored, at] = [{ container, parts, index }, opened.storedAt(from), opened.itemIndexOf(from)];
      if (at < 0) {
        this.checkUnstored(position, stored.value, old);
        continue;
      }
      const previous = isInNew && name !== "@data" ? undefined : stored;
      const neighbours = (): Neighbours => others().values(name);
      const field = this.fieldFor(content.signatureAt(at), this.snapshot.declaredField(old, name));
      yield this.pair(position, at, previous, stored, { field, neighbours, departed, isInNew });
    }
  }

  private *ofMembers(task: Task, parts: Parts): Generator<Pair> {
    const { content, old, original, value: container } = task;
    const { stride } = parts;
    const isCustom = content.signatureAt(0) === CUSTOM_DATA;
    const clue = original === this.snapshot.top ? "position" : isCustom ? "custom data" : "shape";
    const opened = new Opened(content, old);
    const members = new Members(this.counterparts, parts, old, clue);
    const { from } = members;
    const rivals = new Rivals(members, this.classes.instances, () => opened);
    const departed = this.departedIn(members, opened);
    const declared = original && this.snapshot.declaredContents(original);
    const around = lazily(
      () => task.neighbours ?? this.classes.instances.among([{ item: content, value: original?.value }]),
    );
    const isInNew = task.neighbours !== undefined;
    const keepsLength = parts.kind === "list" && parts.values.length === old.values.length;
    const storedAt = (at: number): Stored | undefined =>
      content.items[at] === undefined ? undefined : opened.storedAt(at);
    let at = 0;
    for (let first = 0; first < parts.values.length; first += stride) {
      if (from[first] >= content.items.length && this.isUnchangedEntry(parts, first, old, from[first])) continue;
      for (let index = first; index < first + stride; index++, at++) {
        const previous = storedAt(from[index]);
        const neighbours = (): Neighbours =>
          index === first ? around().keys() : around().values(isInNew ? bare(parts.values[first]) : undefined);
        const blank = previous || index === first ? undefined : { item: content.blank?.(), value: undefined };
        yield this.pair({ container, parts, index }, at, previous, previous ?? blank, {
          field: this.fieldFor(content.signatureAt(at), declared?.[index - first]),
          neighbours: clue === "shape" ? neighbours : undefined,
          mistaken: (className) =>
            rivals.doubtAt(index, (others) => this.classes.doubtAmong(parts.values[index], others, className)),
          departed: index === first + stride - 1 ? departed : undefined,
          replaced: keepsLength && !previous && members.departed.has(index) ? storedAt(index) : undefined,
          isMember: true,
          isInNew,
          isCustom,
        });
      }
    }
    // The members that have no items come last, as the defaults in `Properties` do.
    const unstored = from.filter((index) => index % stride === 0 && index >= content.items.length);
    if (unstored.length * stride < old.values.length - content.items.length) throw cannotChange("this collection");
  }

  private departedIn(members: Members, opened: Opened): () => Neighbours {
    return lazily(() => this.classes.instances.among(Array.from(members.departed, (at) => opened.storedAt(at))));
  }

  /** `present` is what the container has in the place now, which in a new object comes from the one that it is copied from. */
  private pair(
    { container, parts, index }: PartOf,
    at: number,
    previous: Stored | undefined,
    present: Stored | undefined,
    evidence: Evidence & { isCustom?: boolean },
  ): Pair {
    const { field, neighbours } = evidence;
    let value = parts.values[index];
    try {
      if (value instanceof Ambiguous) value = value.settled(this.holdsText(field, previous ?? neighbours?.().shared));
    } catch (error) {
      throw this.report.locate(error, { container, parts, index });
    }
    if (isContainer(present?.item)) {
      const [content, original] = [present.item, this.snapshot.originals.get(present.value)];
      const old = original?.parts ?? new Parts(content.kind, []);
      const inner = previous
        ? { content, value, old, original }
        : { content, value, old: emptied(content.kind, old), neighbours: neighbours?.() };
      return { container, parts, index, at, value, previous, inner };
    }
    if (previous && this.canKeep(previous, value))
      return { container, parts, index, at, value, previous, kept: true, target: { field, doubt: evidence.mistaken } };
    return { container, parts, index, at, value, previous, target: this.targetFor(value, previous, evidence) };
  }

  private targetFor(value: unknown, previous: Stored | undefined, evidence: Evidence & { isCustom?: boolean }): Target {
    const { field, neighbours } = evidence;
    if (field.primitive) return { field };
    if (evidence.isCustom && (value instanceof BlockData || previous?.item instanceof BlockNode))
      return { field, isBlock: true };
    const outer = previous ?? neighbours?.().shared;
    const { stored, holders } =
      outer && !(value instanceof Typed) ? this.snapshot.held(outer) : { stored: outer, holders: [] };
    const wasNull = previous !== undefined && (!(stored?.item instanceof GraphNode) || stored.value === null);
    const inside =
      holders.length === 0 ? {} : { field: ANYTHING, neighbours: neighbours && (() => neighbours().held()) };
    const known = { ...evidence, ...inside, previous: previous && !wasNull ? stored : undefined, wasNull };
    return { field: known.field, holders, ...this.classes.choose(value, known) };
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
    return field.primitive || !declared || !JavaType.of(declared).constraint ? field : declared;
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

function checkFields(parts: Parts, old: Parts): void {
  const [given, known] = [new Set(parts.names), new Set(old.names)];
  const owner = old.className === undefined ? "this object" : printable(old.className);
  const unknown = parts.names.find((name, index) => !known.has(name) && parts.values[index] !== undefined);
  if (unknown !== undefined) {
    throw new IllegalArgumentException(`${owner} has no field ${quote(unknown)}`, {
      advice: `Its fields are: ${printable(old.names.join(", ")) || "none"}.`,
    });
  }
  if (parts.className !== undefined && parts.className !== old.className) {
    throw new IllegalArgumentException(`cannot turn a ${owner} into a ${printable(parts.className)}`, {
      advice: 'Put a new object with that "@class" in its place.',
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
