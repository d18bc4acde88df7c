import { tagOf, unexpected } from "../../io/arguments.js";
import { IllegalArgumentException, UnsupportedOperationException } from "../../io/errors.js";
import { DescribedNode, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { requireArray } from "../../protocol/heap.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import type { Container, Item } from "../../values/content.js";
import { isContainer } from "../../values/content.js";
import { jdkClass } from "../../values/jdk/table.js";
import { bare } from "../../values/model/ambiguous.js";
import { Fingerprints } from "../../values/model/fingerprints.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf, partsWithin } from "../../values/model/parts.js";
import type { Counterparts } from "../match/counterparts.js";
import { partsAs } from "../match/counterparts.js";
import { groupBy } from "../match/neighbours.js";
import type { Pair } from "../match/pairs.js";
import type { EditReport, PartOf } from "../report.js";
import type { Original, Snapshot } from "../snapshot.js";
import { repeatsAmong } from "../views/keys.js";
import type { Trail } from "../views/nodes.js";
import { hasParts, nodesIn, trailsFrom } from "../views/nodes.js";
import { findStorage } from "../views/storage.js";

/** The JDK's classes that have content, and no `equals` that looks at it. */
const BY_IDENTITY = /StringBu|Atomic|Queue|Deque|Pattern/;

/** Sees to it that Java finds every key of a set or a map after an edit, and drops none without a word. */
export class KeyChecks {
  private readonly counterparts: Counterparts;
  private readonly snapshot: Snapshot;
  private readonly report: EditReport;
  private readonly prints = new Fingerprints(partsOf);
  /** The sets and maps that got a new object as a key, each with the nodes of its keys. */
  private readonly withNewObjects = new Map<unknown, { parts: Parts; nodes: Map<unknown, Item> }>();

  constructor(counterparts: Counterparts, report: EditReport) {
    this.counterparts = counterparts;
    this.snapshot = counterparts.snapshot;
    this.report = report;
  }

  /** 5 and `5n` are two keys in JavaScript, and one `Long` in Java. As `add` would, a set leaves out the second. */
  withoutRepeats({ kind }: Container, items: Item[], newKeys: readonly Pair[]): Item[] {
    const stride = kind === "map" ? 2 : 1;
    // An object has no content yet. `checkDistinct` looks at it later.
    const isLeaf = ({ value }: Pair): boolean => !partsOf(bare(value));
    const [{ container, parts }] = newKeys;
    const objects = newKeys.filter((pair) => !isLeaf(pair));
    if (objects.length > 0)
      this.withNewObjects.set(container, {
        parts,
        nodes: new Map(objects.map(({ value, at }) => [bare(value), items[at]])),
      });
    const leaves = newKeys.filter(isLeaf);
    requireArray(items.length * 2);
    const isNew = new Set(newKeys.map(({ at }) => at));
    const olds = items.filter((_, at) => at % stride === 0 && !isNew.has(at));
    const repeats = new Set(
      repeatsAmong(
        leaves.map(({ at }) => items[at]),
        olds,
      ).map((index) => leaves[index]),
    );
    for (const pair of repeats) {
      if (kind === "map") {
        const advice = "In Java it equals another key of this map. Write it as the map has it, such as 5n for a Long.";
        throw unexpected("each key once", bare(pair.value), advice);
      }
      if (pair.previous) throw this.report.locate(equalMembers(), pair);
      this.report.warn("equal-keys", pair, "", (path) => `${path} is left out, since its set has that member already.`);
    }
    const leftOut = new Set(Array.from(repeats, ({ at }) => at));
    return items.filter((_, at) => !leftOut.has(at));
  }

  /** Looks for a new or changed key that has become equal to another. Whether Java's `equals` agrees is known only for its own classes. */
  checkDistinct(affected: ReadonlySet<Original>): void {
    const { counterparts, snapshot, withNewObjects } = this;
    const isAffected = (key: unknown): boolean => {
      const original = counterparts.originalOf(key);
      return original !== undefined && affected.has(original);
    };
    for (const [container, { parts, nodes }] of withNewObjects)
      this.compareKeys({ container, parts, index: 0 }, (key) => nodes.has(key) || isAffected(key), nodes);
    for (const original of affected) {
      const [container, kind] = [counterparts.valueOf(original), original.parts?.kind];
      const parts = kind === "set" || kind === "map" ? partsAs(kind, container) : undefined;
      if (!parts?.values.some(isAffected)) continue;
      if (!withNewObjects.has(container) && parts.keys().some(isAffected))
        this.compareKeys({ container, parts, index: 0 }, isAffected);
      if (snapshot.classes.length > 0 && snapshot.openOriginal(original)?.content.hasDistinctValues)
        this.compareKeys({ container, parts, index: 1 }, isAffected);
    }
  }

  /** Compares the keys from `first` on, which for the values of a bimap is its first value. `newNodes` has those of new keys. */
  private compareKeys(
    first: PartOf,
    isTouched: (key: unknown) => boolean,
    newNodes?: ReadonlyMap<unknown, Item>,
  ): void {
    const { container, parts } = first;
    const keys = parts.values.flatMap((part, index) => {
      const key = index % parts.stride === first.index ? bare(part) : undefined;
      const original = this.counterparts.originalOf(key);
      const node = newNodes?.get(key) ?? (original && this.snapshot.nodeOf(original));
      return node instanceof ObjectNode ? { key, index, node } : [];
    });
    for (const alike of groupBy(keys, ({ key, node }) => `${familyOf(key, node)} ${this.prints.of(key)}`).values()) {
      const touched = alike.length > 1 ? alike.find(({ key }) => isTouched(key)) : undefined;
      if (!touched || !this.report.has(container) || this.isByIdentity(container)) continue;
      // Java's `add` would leave out a new member that is there already, and reading the stream does the same.
      const isAdded = parts.kind !== "map" && newNodes?.has(touched.key) === true;
      this.reportEqual(
        isAdded,
        { container, parts, index: touched.index },
        alike.map(({ node }) => node),
      );
    }
  }

  /** `nodes` are keys of one family with one fingerprint, among them the one that `at` points to. */
  private reportEqual(isAdded: boolean, at: PartOf, nodes: readonly ObjectNode[]): void {
    const [{ className }] = nodes;
    let isEqualityKnown = jdkClass(className) !== undefined && !BY_IDENTITY.test(className);
    for (const parts of partsWithin(bare(at.parts.values[at.index]))) {
      isEqualityKnown &&= parts.className === undefined;
      if (!isEqualityKnown) break;
    }
    const areEqual = isEqualityKnown && repeatsAmong(nodes, []).length > 0;
    if (areEqual && !isAdded) throw this.report.locate(equalMembers(), at);
    // Lists of one class whose bytes differ have their elements in another order, or of other classes.
    const areOfOneClass = nodes.every((node) => node.className === className);
    if (isEqualityKnown && !areEqual && areOfOneClass && Array.isArray(at.parts.values[at.index])) return;
    const text = (path: string): string =>
      `${path} looks the same as another key of its collection. If equals says so too, Java will keep only one of them.`;
    this.report.warn("equal-keys", at, className, text);
  }

  private isByIdentity(container: unknown): boolean {
    const nodes = this.counterparts.originalOf(container)?.nodes ?? [];
    return nodes.some((node) => findStorage(node)?.owner.descriptor.extends("java.util.IdentityHashMap"));
  }

  /** A multimap may have an equal key for each of its values, and a change inside one would not reach the others. */
  checkCopiedKeys(affected: ReadonlySet<Original>): void {
    const { counterparts, snapshot } = this;
    for (const original of snapshot.classes.length > 0 ? affected : []) {
      const container = counterparts.valueOf(original);
      const copied = original.parts?.kind === "map" ? snapshot.openOriginal(original)?.content.copiedKeys : undefined;
      const isChangedCopy = (key: Original | undefined): boolean =>
        key !== undefined && affected.has(key) && key.nodes.some((node) => copied?.has(node));
      const keys = copied?.size ? partsAs("map", container)?.keys() : undefined;
      if (!keys?.some((key) => isChangedCopy(counterparts.originalOf(key))) || !this.report.has(container)) continue;
      const finding = "cannot change a key of which the stream has several equal copies";
      throw this.report.locate(
        new UnsupportedOperationException(finding, { advice: "Remove the key and add a new one." }),
        { container },
      );
    }
  }

  /**
   * Java trusts the order of a sorted collection, and a key that changes inside may no longer be in its place. This goes
   * by the graph, which also has the collections of later items and those that a definition hides.
   */
  checkOrder(differing: readonly Original[], affected: ReadonlySet<Original>): void {
    const { editor, classes, contents, graph, roots } = this.snapshot;
    const areLibraries = classes.every(({ spec }) => spec.entryFor ?? spec.sortKeyFor);
    const showsAll = areLibraries && graph.rootIndexes.length === roots.length;
    if (showsAll && !this.snapshot.hasKeyAmong(affected)) return;
    if (![...editor.describedClasses()].some(({ descriptor }) => contents.mayBeSorted(descriptor))) return;
    const changed = new Set(differing.flatMap(({ nodes }) => nodes));
    const unchanged = new Set<GraphNode>();
    for (const trail of trailsFrom(graph.stream.contents).values()) {
      const { node } = trail;
      const content = node instanceof ObjectNode && contents.mayBeSorted(node.descriptor) && contents.inherited(node);
      if (!content || !isContainer(content) || !content.sorted) continue;
      const stride = content.kind === "map" ? 2 : 1;
      const keys = content.items.filter(
        (item, at): item is GraphNode => at % stride === 0 && item instanceof DescribedNode,
      );
      const reach = content.items.length > stride && reaches(keys, changed, trail, unchanged);
      try {
        if (reach) this.sortAgain(content, trail, reach);
      } catch (error) {
        throw this.report.locate(error, { container: this.valueAt(trail) });
      }
    }
  }

  private sortAgain({ sortAgain }: Container, trail: Trail, reach: Reach): void {
    let reason = "";
    try {
      sortAgain?.();
      if (sortAgain) return;
    } catch (error) {
      if (!(error instanceof UnsupportedOperationException)) throw error;
      reason = error.message.replace(/^[^:]*|\.$/g, "");
    }
    if (reach === "inside") {
      const advice = reason.includes("org.springframework.security.")
        ? "Pass the option { classes: libraries }, which knows that order."
        : "If the change does not affect the order, make it through parse.";
      throw new UnsupportedOperationException(
        `cannot change a key of a sorted collection, whose order may depend on it${reason}`,
        { advice },
      );
    }
    const text = (path: string): string =>
      `The keys of ${path} refer to an object around it that has changed. They keep their order, which is wrong if it depends on that change.`;
    if (this.report.wantsWarning())
      this.report.warn("unknown-order", { container: this.valueAt(trail) }, trail.node.className ?? "", text);
  }

  /** The value of a collection, or of the nearest thing around it that reads as one, as a set over a map does. */
  private valueAt(trail: Trail): unknown {
    const originals = [...this.snapshot.originals.values()];
    for (const each of [trail, trail.parent]) {
      const original = originals.find((candidate) => candidate.hasNode(each?.node));
      if (original) return this.counterparts.valueOf(original);
    }
    return undefined;
  }
}

/** Keys can be equal only within a family. All lists are one, as are all sets, all maps and all dates. */
function familyOf(key: unknown, node: ObjectNode): string {
  return key instanceof Date || key instanceof Set || key instanceof Map || Array.isArray(key)
    ? tagOf(key)
    : node.className;
}

function equalMembers(): IllegalArgumentException {
  return new IllegalArgumentException("this key would equal another of its collection, and Java would keep only one", {
    advice: "Delete one of the two, or give it another value.",
  });
}

/** A change is `inside` a key, or is in an object `around` the collection that a key refers back to, such as its owner. */
type Reach = "inside" | "around";

/** `unchanged` has nodes that lead to no change, and gets more, so that no part of the graph is searched twice. */
function reaches(
  keys: readonly GraphNode[],
  changed: ReadonlySet<GraphNode>,
  collection: Trail,
  unchanged: Set<GraphNode>,
): Reach | undefined {
  if (keys.length === 0) return undefined;
  const around = new Set<GraphNode>();
  for (let trail: Trail | undefined = collection; trail; trail = trail.parent) around.add(trail.node);
  let reach: Reach | undefined;
  const found = new Set(keys);
  const passed: GraphNode[] = [];
  for (const node of found) {
    const isKey = passed.length < keys.length;
    passed.push(node);
    if (changed.has(node) && (isKey || !around.has(node))) return "inside";
    if (changed.has(node) && node !== collection.node) reach = "around";
    if (around.has(node) && !isKey) continue;
    for (const inner of nodesIn(node)) if (hasParts(inner) && !unchanged.has(inner)) watchHeap(found.add(inner));
  }
  if (!reach) for (const node of found) if (!around.has(node)) unchanged.add(node);
  return reach;
}
