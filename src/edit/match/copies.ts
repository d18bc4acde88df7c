import { Reference } from "../../json/decode.js";
import { isObject } from "../../values/fields.js";
import { Ambiguous } from "../../values/model/ambiguous.js";
import { isSameLeaf, isSameSort } from "../../values/model/equality.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf, partsWithin } from "../../values/model/parts.js";
import { originOf } from "../../values/origin.js";
import type { EditReport } from "../report.js";
import type { Original } from "../snapshot.js";
import { ClassChoice } from "./class-choice.js";
import type { Counterparts } from "./counterparts.js";
import { partsAs, partsThrough } from "./counterparts.js";
import { Doubts } from "./doubts.js";
import { Members } from "./members.js";
import { lazily } from "./neighbours.js";
import { Rivals } from "./rivals.js";

/** Finds the original of each object in a copy of the whole value, such as parsed JSON, and resolves its `"@ref"`s. */
export class Copies {
  private readonly counterparts: Counterparts;
  private readonly classes: ClassChoice;
  private readonly report: EditReport;
  /** The objects that the copy has in more than one place. */
  private readonly repeated = new Set<unknown>();
  /** Originals that are bound, and whose parts are not yet. */
  private readonly pending: Original[] = [];
  /** Pairs that wait until all surer ones are bound. */
  private readonly later: [unknown, Original][] = [];
  /** Second copies of an original that the stream shares. */
  private readonly twins: [unknown, Original][] = [];
  /** The references that were taken for what they meant when they were printed, and not for where they lead now. */
  private readonly asMeant = new Set<Reference>();

  constructor(counterparts: Counterparts, report: EditReport) {
    this.counterparts = counterparts;
    this.classes = new ClassChoice(counterparts);
    this.report = report;
  }

  /** `values` has one copy for each top-level object. */
  bind(values: unknown[], references: readonly Reference[]): void {
    const { counterparts, pending, later } = this;
    const seen = new Set<unknown>();
    for (const parts of partsWithin(values)) {
      for (const part of parts.values) if (isObject(part)) (seen.has(part) ? this.repeated : seen).add(part);
    }
    later.push([values, counterparts.snapshot.top]);
    for (const [value, original] of later) {
      this.claim(value, original);
      for (const each of pending) this.bindParts(each);
      pending.length = 0;
    }
    // What `deserialize` gave shows itself what is shared, so two objects in it stay two.
    const showsSharing = [...seen].some((object) => originOf(Object(object)));
    for (const [value, original] of showsSharing ? [] : this.twins)
      if (!counterparts.boundTo(value)) bindTwins(counterparts, value, counterparts.valueOf(original));
    for (const reference of references) if (!this.asMeant.has(reference)) this.resolve(reference);
  }

  /** Throws for a reference that no longer leads to what it meant, if that is among `affected`. */
  checkReferences(affected: ReadonlySet<Original | undefined>): void {
    const { counterparts } = this;
    for (const reference of this.asMeant) {
      const meant = counterparts.snapshot.originals.get(reference.meant);
      if (affected.has(meant) && counterparts.boundTo(reference.target) !== meant)
        throw reference.error("leads to an element that has both moved and changed, or else is gone");
    }
  }

  private claim(value: unknown, original: Original): void {
    if (this.counterparts.boundTo(value)) return;
    if (this.counterparts.isBound(original)) this.twins.push([value, original]);
    else {
      this.counterparts.bind(value, original);
      this.pending.push(original);
    }
  }

  private bindParts(holder: Original): void {
    const { counterparts, report } = this;
    const { snapshot, aligner } = counterparts;
    const [container, old] = [counterparts.valueOf(holder), holder.parts];
    if (!old || !partsOf(container)?.values.some(isObject)) return;
    this.keepHeldReferences(container, old);
    const parts = partsAs(old.kind, container);
    if (!parts) return;
    const members = new Members(counterparts, parts, old, holder === snapshot.top ? "position" : "content");
    const opened = lazily(() => snapshot.openOriginal(holder));
    const rivals = new Rivals(members, this.classes.instances, opened);
    for (const [index, value] of parts.values.entries()) {
      const original = isObject(value) ? snapshot.originals.get(old.values[members.from[index]]) : undefined;
      if (!original || counterparts.boundTo(value) || !couldBe(value, original)) continue;
      const className = (): string => original.nodes.at(-1)?.className ?? "";
      const doubt =
        report.wantsWarning(container) &&
        rivals.doubtAt(index, (others) => new Doubts(this.classes).among(value, others, className()));
      if (doubt) report.warnOfGuess({ container, parts, index }, className(), doubt);
      // After `cart.last = cart.lines[0]`, the line is in two places, and the one that it came from may come up later.
      if (this.repeated.has(value) && !aligner.isSimilar(value, original.value, 3 / 4))
        this.later.push([value, original]);
      else this.claim(value, original);
    }
  }

  /** Removing an element changes where pointers lead, so a `"@ref"` to something that its holder had before still means that. */
  private keepHeldReferences(container: unknown, old: Parts): void {
    const references = partsOf(container)?.values.filter((part) => part instanceof Reference) ?? [];
    const identityOf = (value: unknown): unknown => this.counterparts.snapshot.originals.get(value)?.identity;
    const held = new Map(references.length > 0 ? old.values.map((value) => [identityOf(value), value]) : []);
    for (const reference of references) {
      const identity = identityOf(reference.meant);
      if (!identity || !held.has(identity)) continue;
      reference.resolve(held.get(identity));
      this.asMeant.add(reference);
    }
  }

  private resolve(reference: Reference): void {
    const { counterparts } = this;
    const holder = counterparts.boundTo(reference.holder);
    // Of two equal copies of an object, only the first is looked at.
    if (holder && counterparts.valueOf(holder) !== reference.holder) return;
    const meant = counterparts.snapshot.originals.get(reference.meant);
    if (meant && reference.target === undefined) reference.resolve(meant.value);
    else if (meant && counterparts.isBound(meant) && counterparts.boundTo(reference.target) !== meant)
      throw reference.error("leads to another object than before, since elements have moved");
    else reference.follow();
  }
}

function couldBe(value: unknown, original: Original): boolean {
  if (original.isImmutable) return false;
  if (original.parts) return partsOf(value)?.resembles(original.parts) ?? false;
  return isSameSort(value, original.value) || (Array.isArray(value) && ArrayBuffer.isView(original.value));
}

/** JSON can have a shared object twice, in two documents or after `--expand`. If the two are equal, it stays one. */
function bindTwins(counterparts: Counterparts, second: unknown, first: unknown): void {
  const pairs = new Map([[second, first]]);
  for (const [value, other] of pairs) {
    const [parts, others] = [value, other].map((each) => partsThrough(each, ({ target }) => target));
    if (!parts || !others) {
      if (parts || others || !isSameLeaf(value, other instanceof Ambiguous ? other.natural : other)) return;
      continue;
    }
    if (parts.values.length !== others.values.length || parts.className !== others.className) return;
    if (parts.kind !== others.kind || parts.names.some((name, index) => name !== others.names[index])) return;
    for (const [index, mine] of parts.values.entries()) {
      const theirs = others.values[index];
      const original = counterparts.boundTo(mine);
      if (Object.is(mine, theirs) || (original && original === counterparts.boundTo(theirs))) continue;
      if (original || typeof mine !== "object" || (pairs.get(mine) ?? theirs) !== theirs) return;
      pairs.set(mine, theirs);
    }
  }
  for (const [value, other] of pairs) {
    const original = counterparts.boundTo(other);
    if (original) counterparts.bind(value, original);
  }
}
