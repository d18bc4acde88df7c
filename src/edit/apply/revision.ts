import { UnsupportedOperationException } from "../../io/errors.js";
import type { Container } from "../../values/content.js";
import { Containers } from "../engine/containers.js";
import { Filler } from "../engine/filler.js";
import { Locator } from "../engine/locator.js";
import type { Source } from "../engine/source.js";
import type { Counterparts } from "../match/counterparts.js";
import { isContainer, type Model, type Original } from "../snapshot.js";
import { become } from "../views/copy.js";
import { Placement } from "./placement.js";

/** Brings the graph of a stream in line with a new value, and touches only what differs. */
export class Revision {
  private readonly original: Original;
  private readonly counterparts: Counterparts;
  private readonly containers: Containers;
  private readonly placement: Placement;
  private readonly locator: Locator;
  private readonly filler: Filler;

  constructor(original: Original, counterparts: Counterparts) {
    this.original = original;
    this.counterparts = counterparts;
    this.containers = new Containers(original, counterparts);
    this.placement = new Placement(original, counterparts, this.containers);
    this.locator = new Locator(counterparts, counterparts.valueOf(original.top));
    this.filler = new Filler(original, counterparts, this.placement, this.locator);
  }

  /** `changed` are the sources that differ. Returns whether the graph changed. */
  apply(changed: readonly Source[]): boolean {
    const { locator, filler } = this;
    const { stores } = filler;
    const affected = new Set<Source>();
    for (const source of new Set(changed.map((each) => this.ownerOf(each)))) {
      const count = stores.length;
      locator.guard(this.counterparts.valueOf(source), () => this.revise(source));
      if (stores.length > count) affected.add(source);
    }
    for (const task of this.containers.tasks) locator.guard(task.value, () => filler.fill(task));
    for (const { parent } of affected) if (parent) affected.add(parent);
    const doubtful = this.counterparts.findDoubtful(affected);
    if (doubtful) throw doubtful.error("leads to an element that has both moved and changed, or else is gone");
    this.protectOrder(affected);
    for (const { value, perform } of stores) locator.guard(value, perform);
    for (const { nodes, parts } of affected) {
      for (const content of nodes.map((node) => this.original.contents.of(node, parts)))
        if (isContainer(content)) content.refresh?.();
    }
    return stores.length > 0;
  }

  /** The source whose node takes a change. `"@data"` has no node, and `emptyList()` may be shared by accident. */
  private ownerOf(changed: Source): Source {
    let source = changed;
    while (source.parent && (source.nodes.length === 0 || this.original.isEmptyAndFixed(source))) {
      this.counterparts.release(source);
      source = source.parent;
    }
    return source;
  }

  private revise(source: Source): void {
    const value = this.counterparts.valueOf(source);
    const content = source.parts && this.original.contentOf(source);
    if (source.parts && isContainer(content)) {
      this.filler.fill({ content, value, old: source.parts, source });
      return;
    }
    const node = this.original.nodeOf(source) ?? source.nodes[0];
    const revised = this.placement.leaves.like({ item: node, value: source.value }, value);
    this.filler.stores.push({ value, perform: () => become(node, revised) });
  }

  /** Java trusts the order of a sorted collection, and a key that changes inside may no longer be in its place. */
  private protectOrder(affected: ReadonlySet<Source | undefined>): void {
    const { counterparts, original } = this;
    const isAffected = (key: unknown): boolean => typeof key === "object" && affected.has(counterparts.sourceOf(key));
    for (const source of original.sources.values()) {
      const { parts } = source;
      if (!parts || !source.hasKeyThat(isAffected)) continue;
      const value = counterparts.valueOf(source);
      const keys = counterparts.contentFor(value, parts.kind, source)?.keys() ?? [];
      const changedKeys = keys.filter(isAffected);
      const content = changedKeys.length > 0 ? this.containerOf(source) : undefined;
      const isCopied = (key: unknown): boolean =>
        counterparts.sourceOf(key)?.nodes.some((node) => content?.copiedKeys?.has(node)) ?? false;
      this.locator.guard(value, () => {
        if (changedKeys.some(isCopied)) {
          throw new UnsupportedOperationException("cannot change a key of which the stream has several equal copies", {
            advice: "Remove the key and add a new one.",
          });
        }
        if (keys.length < 2 || !content?.sorted) return;
        throw new UnsupportedOperationException(
          "cannot change a key of a sorted collection, whose order may depend on it",
          {
            advice: "Remove the key and add a new one. If the change does not affect the order, make it through parse.",
          },
        );
      });
    }
  }

  private containerOf(source: Source): Container | undefined {
    const { original } = this;
    const modelOf = (each: Source): Model => ({ item: original.nodeOf(each), value: each.value });
    const { parent, nodes, value } = source;
    const model =
      nodes.length === 0 && parent
        ? original.inside(modelOf(parent))?.models.find((each) => each.value === value)
        : modelOf(source);
    const content = model && original.contentOfModel(model);
    return isContainer(content) ? content : undefined;
  }
}
