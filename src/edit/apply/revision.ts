import { JavaserError } from "../../io/errors.js";
import { LimitExceededError } from "../../protocol/errors.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { requireArray } from "../../protocol/heap.js";
import { watchCount } from "../../protocol/heap-watch.js";
import type { Container, Item } from "../../values/content.js";
import { isContainer } from "../../values/content.js";
import { bare } from "../../values/model/ambiguous.js";
import { partsOf } from "../../values/model/parts.js";
import type { Counterparts } from "../match/counterparts.js";
import { Doubts } from "../match/doubts.js";
import type { Pair, Task } from "../match/pairs.js";
import { Pairs } from "../match/pairs.js";
import type { EditReport } from "../report.js";
import type { Original, Snapshot } from "../snapshot.js";
import { classOf } from "../snapshot.js";
import { become } from "../views/nodes.js";
import { KeyChecks } from "./key-checks.js";
import { Placement } from "./placement.js";

/** A change to a node that waits until all new nodes are made, since those are copied from the old ones. */
interface Store {
  /** The part of the new value that it is for. */
  readonly container: unknown;
  perform(): void;
}

/** Brings the graph of a stream in line with the new value, pair by pair, and touches only what differs. */
export class Revision {
  private readonly snapshot: Snapshot;
  private readonly counterparts: Counterparts;
  private readonly pairs: Pairs;
  private readonly report: EditReport;
  private readonly placement: Placement;
  private readonly doubts: Doubts;
  private readonly keys: KeyChecks;
  /** The stores of each task. */
  private readonly waiting: Store[][] = [];
  private made = 0;

  constructor(counterparts: Counterparts, report: EditReport) {
    this.snapshot = counterparts.snapshot;
    this.counterparts = counterparts;
    this.report = report;
    this.pairs = new Pairs(counterparts, report);
    this.placement = new Placement(counterparts, this.pairs.classes);
    this.doubts = new Doubts(this.pairs.classes);
    this.keys = new KeyChecks(counterparts, report);
  }

  /** Makes all new nodes, and changes no old one yet. Returns those of the `changed` originals whose nodes differ. */
  prepare(changed: readonly Original[]): Original[] {
    const { counterparts, placement } = this;
    const owners = new Set(changed.map((each) => counterparts.ownerOf(each)));
    const differing = [...owners].filter((original) =>
      this.collect(counterparts.valueOf(original), (stores) => this.revise(original, stores)),
    );
    for (let task = placement.containers.nextTask(); task; task = placement.containers.nextTask()) {
      this.fillNew(task);
    }
    return differing;
  }

  /** Changes the graph. `differing` is what `prepare` gave, and `affected` has those and all that hold them. */
  apply(differing: readonly Original[], affected: ReadonlySet<Original>): void {
    const { snapshot, keys } = this;
    keys.checkCopiedKeys(affected);
    // What is inside a collection comes before the collection, which may sort or compare it.
    for (let stores = this.waiting.pop(); stores; stores = this.waiting.pop()) this.perform(stores);
    keys.checkOrder(differing, affected);
    keys.checkDistinct(affected);
    if (snapshot.classes.length === 0) return;
    for (const { nodes } of affected) for (const node of nodes) snapshot.contents.refresh(node);
  }

  /** Nothing is copied from a new node, so it need not wait, unless it is a collection that may look inside its members. */
  private fillNew(task: Task): void {
    const hasStores = this.collect(task.value, (stores) => this.fill(task, stores));
    const mayWait = task.content.kind !== "object" && partsOf(task.value)?.values.some((part) => partsOf(bare(part)));
    if (hasStores && !mayWait && this.waiting.at(-1)?.length === 1) this.perform(this.waiting.pop() ?? []);
  }

  /** Keeps the stores that `action` makes, and says whether there are any. */
  private collect(container: unknown, action: (stores: Store[]) => void): boolean {
    const stores: Store[] = [];
    this.guard(container, () => action(stores));
    if (stores.length > 0) watchCount(this.waiting.push(stores));
    return stores.length > 0;
  }

  private perform(stores: readonly Store[]): void {
    for (const { container, perform } of stores) this.guard(container, perform);
  }

  /** Gives an error its path. What is wrong with an object that was taken out of the value is no error. */
  private guard(container: unknown, action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof JavaserError) || error instanceof LimitExceededError) throw error;
      if (!this.counterparts.boundTo(container) || this.report.has(container))
        throw this.report.locate(error, { container });
    }
  }

  private revise(original: Original, stores: Store[]): void {
    const value = this.counterparts.valueOf(original);
    const content = original.parts && this.snapshot.contentOf(original);
    if (original.parts && isContainer(content)) {
      this.fill({ content, value, old: original.parts, original }, stores);
      return;
    }
    const node = this.snapshot.nodeOf(original) ?? original.nodes[0];
    const revised = this.placement.leaves.like({ item: node, value: original.value }, value);
    stores.push({ container: value, perform: () => become(node, revised) });
  }

  /** Works out the items of a container, and adds a store for them if they differ. */
  private fill(task: Task, stores: Store[]): void {
    const { content, value: container } = task;
    const count = stores.length;
    requireArray(content.items.length * 3);
    const given = content.kind === "object" ? [...content.items] : [];
    const newKeys: Pair[] = [];
    for (const pair of this.pairs.of(task)) {
      given[pair.at] = this.itemFor(pair, stores);
      const isKey = content.kind === "set" || (content.kind === "map" && pair.at % 2 === 0);
      if (isKey && pair.target) newKeys.push(pair);
      if (pair.target) watchCount(++this.made);
    }
    const items = newKeys.length > 0 ? this.keys.withoutRepeats(content, given, newKeys) : given;
    const isSame =
      items.length === content.items.length && items.every((item, at) => Object.is(item, content.items[at]));
    if (!isSame || stores.length > count) stores.push(storeOf(container, content, items));
  }

  private itemFor(pair: Pair, stores: Store[]): Item {
    const { inner, previous, value, target } = pair;
    try {
      if (inner) this.fill(inner, stores);
      const item = inner?.content ?? (target ? this.placement.itemFor(value, target) : previous?.item);
      this.warn(pair, item);
      return item;
    } catch (error) {
      throw this.report.locate(error, pair);
    }
  }

  /** A stream has no generics and lists no constants, so it may say too little to be sure that Java takes a value. */
  private warn(pair: Pair, item: Item): void {
    const { report, placement } = this;
    if (pair.target) {
      for (const { className, name } of placement.leaves.unchecked.splice(0)) {
        const text = (path: string): string =>
          `Nothing in the stream shows that ${className} has the constant ${name.value}, in ${path}. If it has not, Java will refuse the stream.`;
        report.warn("unchecked-constant", pair, className, text);
      }
    }
    if (!(item instanceof GraphNode) || !report.wantsWarning(pair.container)) return;
    const className = classOf({ item, value: pair.target ? pair.value : pair.previous?.value });
    const doubt = className && this.doubts.of(pair, className);
    if (className && doubt) report.warnOfGuess(pair, className, doubt);
  }
}

/** A function of its own, so that the store keeps nothing else alive. */
function storeOf(container: unknown, content: Container, items: Item[]): Store {
  return { container, perform: () => content.store(items) };
}
