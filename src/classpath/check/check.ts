import { nodesIn, type Trail } from "../../edit/views/nodes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  BlockNode,
  ClassNode,
  type CustomData,
  DescribedNode,
  EnumNode,
  ExceptionNode,
  ObjectNode,
  type ParsedStream,
} from "../../protocol/graph/graph.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import type { Limits } from "../../protocol/limits.js";
import { elementSignature, typeNameOf } from "../../protocol/signatures.js";
import type { ClassLoader } from "../class-loader.js";
import type { PlaceType } from "../field-types.js";
import { readInOrder } from "../nodes.js";
import { classOfValue, fitsOnlyResolved, misfitIn } from "./assignment.js";
import { checkBackReference } from "./cycles.js";
import { type Finding, finding, type Verdict } from "./findings.js";
import { Fate, type FieldBinding, type InstanceBinding, type LevelBinding } from "./instances.js";
import { JDK_CASTS } from "./jdk-casts.js";
import { KeyCheck } from "./keys.js";
import { Matches } from "./matches.js";
import { asNested, mayHoldStream, NestedOpener } from "./nested.js";

/** A trail, with what Java does with the value at its end. */
interface Visit extends Trail {
  readonly fate: Fate;
}

/** A finding, and the first place in a stream where it holds. */
export type Sighting = readonly [Finding, Trail];

/** What a missing class comes to, by the fate of the value: a verdict unless it stays, and the end of the sentence. */
const MISSING: Record<Fate, [Verdict | undefined, string]> = {
  [Fate.Kept]: [undefined, "."],
  [Fate.Resolved]: [undefined, ", which Java 17 fails on even in data that it drops."],
  [Fate.Doubtful]: ["unsure", ", and a class's own code may do without it."],
  [Fate.Dropped]: ["reads", ", and is only in data that Java drops."],
};

const ENUM_COLLECTIONS = ["java.util.EnumSet$SerializationProxy", "java.util.EnumMap"];

/** All the ways in which a stream and the classes differ, each once. `limits` are for the streams inside its values. */
export function checkStream(stream: ParsedStream, loader: ClassLoader, limits?: Limits): Finding[] {
  return sightingsIn(stream, loader, limits).map(([found]) => found);
}

/** `checkStream`, with the place of each finding. */
export function sightingsIn(stream: ParsedStream, loader: ClassLoader, limits?: Limits): Sighting[] {
  return new StreamCheck(Matches.of(loader), new NestedOpener(limits)).run(stream.contents);
}

class StreamCheck {
  readonly #matches: Matches;
  readonly #opener: NestedOpener;
  readonly #sightings = new Map<string, Sighting>();
  /** The nodes to visit, by their fate. A node that is reached in several ways is visited with the best of them. */
  readonly #queues: Visit[][] = [[], [], [], []];
  readonly #visits = new Map<GraphNode, Visit>();
  readonly #checked = new Set<DescriptorNode | InstanceBinding>();
  /** The sets and maps whose keys depend on the classes. */
  readonly #keyed = new Set<GraphNode>();
  /** The type that each value's elements were last held against. */
  readonly #typed = new Map<GraphNode, PlaceType>();
  /** Whether there is a second reference to an object that Java makes late. */
  #mayReferEarly = false;

  constructor(matches: Matches, opener: NestedOpener) {
    this.#matches = matches;
    this.#opener = opener;
  }

  run(items: readonly GraphNode[]): Sighting[] {
    for (const item of items) this.#reach(item, undefined, Fate.Kept);
    const done = this.#queues.map(() => 0);
    for (let fate = 0; fate >= 0; fate = this.#queues.findIndex((queue, each) => done[each] < queue.length)) {
      const visit = this.#queues[fate][done[fate]++];
      if (visit && this.#visits.get(visit.node) === visit) this.#visit(visit);
    }
    if (this.#mayReferEarly || this.#keyed.size > 0) this.#followOrder(items);
    return [...this.#sightings.values()];
  }

  /** `signature` is the type of the place that the node is assigned to, if it is. */
  #reach(node: GraphNode, parent: Visit | undefined, own: Fate, signature?: string): void {
    if (node.kind === "null" || ((node.kind === "block" || node.kind === "string") && !mayHoldStream(node))) return;
    let fate: Fate = Math.max(own, parent?.fate ?? own);
    if (fate === Fate.Dropped && signature && fitsOnlyResolved(node, signature, this.#matches.loader))
      fate = Fate.Resolved;
    const earlier = this.#visits.get(node);
    if (earlier && node instanceof ObjectNode)
      this.#mayReferEarly ||= this.#matches.bindings.get(node.descriptor).madeLate !== undefined;
    if (earlier && earlier.fate <= fate) return;
    const visit = { node, parent, fate };
    watchHeap(this.#visits.set(node, visit));
    this.#queues[fate].push(visit);
  }

  #report(found: Finding, trail: Trail): void {
    if (!this.#sightings.has(found.message)) this.#sightings.set(found.message, [found, trail]);
  }

  #visit(visit: Visit): void {
    const { node, fate } = visit;
    if (node instanceof ExceptionNode) {
      const thrown = node.exception.className ?? "An exception";
      this.#report(finding("fails", "aborted-write", thrown, "ended the write of this stream"), visit);
    }
    // A descriptor that was written as a value is read whether or not its class is there.
    if (node instanceof DescriptorNode) this.#visitDescriptor(node, visit);
    if (fate <= Fate.Doubtful && !(node instanceof ObjectNode)) this.#visitNested(visit);
    if (!(node instanceof DescribedNode)) return;
    this.#visitDescriptor(node.descriptorNode, visit);
    for (const found of this.#matches.missing.get(node.descriptor)) {
      const [verdict = found.verdict, ending] = MISSING[fate];
      this.#report({ ...found, verdict, message: found.message.slice(0, -1) + ending }, visit);
    }
    if (node instanceof ObjectNode) this.#visitObject(node, visit);
    else if (node instanceof ArrayNode) this.#visitArray(node, visit);
    else if (node instanceof EnumNode) {
      this.#instantiate(node.descriptor, visit);
      for (const found of this.#matches.checkConstant(node)) this.#report(found, visit);
    }
  }

  #visitDescriptor(lowest: DescriptorNode, visit: Visit): void {
    let level: DescriptorNode | undefined = lowest;
    for (; level && !this.#checked.has(level); level = level.superclass) {
      this.#checked.add(level);
      for (const found of this.#matches.findings.get(level.descriptor)) this.#report(found, visit);
      for (const item of level.annotation) this.#reach(item, visit, Fate.Dropped);
    }
  }

  #visitNested(visit: Visit): void {
    const nested = this.#opener.open(visit.node, visit.parent?.node);
    if (!nested) return;
    if ("verdict" in nested) this.#report(nested, visit);
    else
      for (const [found] of new StreamCheck(this.#matches, nested.opener).run(nested.stream.contents))
        this.#report(asNested(found), visit);
  }

  #visitArray({ descriptor, elements }: ArrayNode, visit: Visit): void {
    if (!Array.isArray(elements)) return;
    const signature = this.#matches.missing.get(descriptor).length > 0 ? undefined : elementSignature(descriptor.name);
    for (const element of elements) {
      if (signature) this.#assign(element, signature, signature, visit, descriptor.name);
      this.#reach(element, visit, Fate.Kept, signature);
    }
  }

  #instantiate(descriptor: ClassDescriptor, visit: Visit): InstanceBinding {
    const binding = this.#matches.bindings.get(descriptor);
    if (!this.#checked.has(binding)) {
      this.#checked.add(binding);
      for (const found of binding.findings) this.#report(found, visit);
    }
    return binding;
  }

  #visitObject(node: ObjectNode, visit: Visit): void {
    const { descriptor, slots, custom } = node;
    const binding = this.#instantiate(descriptor, visit);
    for (const [index, level] of descriptor.levels.entries()) {
      const bound = binding.levels[index];
      for (let at = level.primitiveCount; at < level.fields.length; at++) {
        const value = slots[level.firstSlot + at];
        if (!(value instanceof GraphNode)) continue;
        const { fate, signature, type } = bound.fields[at];
        const stored = level.fields[at];
        const fits = signature && this.#assign(value, stored.signature, signature, visit, level.name, stored.name);
        if (fits && type && visit.fate === Fate.Kept) this.#visitElements(value, type, visit, level.name, stored.name);
        // These ask for all constants of the enum, even if they hold none.
        if (value instanceof ClassNode && ENUM_COLLECTIONS.includes(level.name))
          this.#instantiate(value.descriptor, visit);
        this.#reach(value, visit, fate, signature);
      }
      if (bound.isJdk)
        for (const found of JDK_CASTS.get(level.name)?.(node, this.#matches) ?? []) this.#report(found, visit);
      if (level.custom || bound.needsCustomData) this.#visitCustomData(custom?.[index], level, bound, visit);
    }
    if (binding.mayHaveKeys && this.#matches.hasOwnKeys(node)) this.#keyed.add(node);
  }

  #visitCustomData(data: CustomData | undefined, level: ClassDescriptor, bound: LevelBinding, visit: Visit): void {
    const { items = [], fieldsAt = 0 } = data ?? {};
    const report = (predicate: string, verdict: Verdict = "fails"): void =>
      this.#report(
        finding(verdict, verdict === "reads" ? "data-dropped" : "custom-data", level.name, predicate),
        visit,
      );
    const lastLevel = visit.node instanceof ObjectNode && visit.node.descriptor.levels.at(-1);
    if (bound.missesEnd && level.custom)
      report(
        `was stored with custom data and ${bound.missesEnd}, so Java misreads what follows it`,
        level === lastLevel && isLast(visit) ? "unsure" : "fails",
      );
    else if (bound.readsFieldsFirst && fieldsAt !== 0)
      report("is stored in a layout of its own, and has no readObject for it any more");
    else if (bound.skipsCustomData && items.length > 0)
      report("was stored with custom data and has no readObject for it, so that data is dropped", "reads");
    if (bound.needsCustomData && items.length === 0) report("has a readObject that reads more than was stored");
    let objects = 0;
    for (const item of items) {
      const isRead = item instanceof BlockNode ? !bound.readsFieldsFirst : objects++ < bound.objectsRead;
      this.#reach(item, visit, isRead ? bound.customFate : Fate.Dropped);
    }
  }

  /** Checks a value that was stored in a place of the type `stored`, and goes into one of the type `now`. */
  #assign(value: GraphNode, stored: string, now: string, holder: Trail, className: string, field?: string): boolean {
    if (value instanceof ExceptionNode || now.length === 1) return false;
    if (value instanceof DescribedNode && this.#matches.missing.get(value.descriptor).length > 0) return false;
    const fits = this.#matches.fits(value, now);
    // Where class files do not tell, a value that fitted the same type before is no cause for doubt of its own.
    if (fits ?? stored === now) return true;
    const place = field === undefined ? "" : `is of type ${typeNameOf(now)}, and `;
    const predicate = `${place}${fits === false ? "cannot" : "may not"} hold the stored ${classOfValue(value)}`;
    const found = finding(fits === false ? "fails" : "unsure", "field-value", className, predicate, field);
    this.#report(found, { node: value, parent: holder });
    return false;
  }

  /** Java does not look at type arguments as it reads. The program fails later, where it takes the element out. */
  #visitElements(value: GraphNode, type: PlaceType, holder: Trail, className: string, field: string): void {
    const misfit = misfitIn(value, type, this.#matches, this.#typed);
    if (!misfit) return;
    const predicate = `is of type ${type.text}, and Java puts the stored ${classOfValue(misfit)} in it, which fails when it is used`;
    this.#report(finding("unsure", "element-type", className, predicate, field), { node: value, parent: holder });
  }

  /** Checks what depends on the order in which Java reads. */
  #followOrder(items: readonly GraphNode[]): void {
    const keys = new KeyCheck(this.#matches.loader, this.#matches.keyMethods);
    readInOrder(items, {
      refersBack: (holder, target) => {
        const visit = this.#visits.get(holder);
        const local = target instanceof ObjectNode && this.#matches.bindings.get(target.descriptor).madeLate;
        if (!visit || !local) return;
        for (const place of this.#placesOf(target, holder)) {
          const found = checkBackReference(holder, visit.fate, place, target, local);
          if (found) this.#report(found, visit);
        }
      },
      finish: (node, unfinished) => {
        const visit = this.#keyed.has(node) ? this.#visits.get(node) : undefined;
        if (!visit || !(node instanceof ObjectNode)) return;
        // In data that is dropped, a lost entry is no matter, but an exception still is.
        for (const found of keys.check(node, unfinished))
          this.#report(visit.fate === Fate.Kept ? found : { ...found, verdict: "unsure" }, visit);
      },
    });
  }

  /** What Java does with each place of `holder` that has `value` in it. */
  #placesOf(value: GraphNode, holder: GraphNode): (FieldBinding & { name?: string })[] {
    if (holder instanceof ArrayNode) return [{ fate: Fate.Kept, signature: elementSignature(holder.className) }];
    if (!(holder instanceof ObjectNode)) return [];
    const { levels } = this.#matches.bindings.get(holder.descriptor);
    return holder.descriptor.levels.flatMap(({ fields, firstSlot }, level) => [
      ...fields.flatMap(({ name, index }) =>
        holder.slots[firstSlot + index] === value ? { ...levels[level].fields[index], name } : [],
      ),
      ...(holder.custom?.[level]?.items.includes(value) ? [{ fate: levels[level].customFate }] : []),
    ]);
  }
}

/** Whether no value follows this one in its top-level item. */
function isLast(trail: Trail): boolean {
  for (let { node, parent } = trail; parent; { node, parent } = parent)
    if (nodesIn(parent.node).at(-1) !== node) return false;
  return true;
}
