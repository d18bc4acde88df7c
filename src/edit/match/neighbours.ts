import { NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { classOf, type Model, type Original } from "../snapshot.js";

/** What the stream holds around a place for a new value: the other elements of a list, or that field in each of them. */
export class Neighbours {
  private readonly original: Original;
  private readonly models: readonly Model[];
  private knownShared: { model: Model | undefined } | undefined = undefined;
  private knownInside: Inside | undefined = undefined;
  private knownHeld: Neighbours | undefined = undefined;

  constructor(original: Original, models: readonly Model[]) {
    this.original = original;
    this.models = models.filter(({ item }) => item !== undefined && item !== NULL_NODE);
  }

  /** One of them, if they all have one class. */
  get shared(): Model | undefined {
    this.knownShared ??= { model: this.findShared() };
    return this.knownShared.model;
  }

  get isEmpty(): boolean {
    return this.models.length === 0;
  }

  /** Whether there are collections among them, whose elements can be neighbours to those of a new one. */
  get haveElements(): boolean {
    return !this.keys().isEmpty;
  }

  /** The elements of all of them, or their keys. */
  keys(): Neighbours {
    return this.inside().keys;
  }

  /** Their fields of this name, or their values under this key. Failing that, all their map values. */
  values(name?: unknown): Neighbours {
    const { named, values } = this.inside();
    let found = named.get(name);
    if (Array.isArray(found)) {
      found = new Neighbours(this.original, found);
      named.set(name, found);
    }
    return found ?? values;
  }

  /** What they hold, if they are optionals or references. */
  held(): Neighbours {
    this.knownHeld ??= new Neighbours(
      this.original,
      this.models.map((model) => this.original.held(model).model),
    );
    return this.knownHeld;
  }

  private findShared(): Model | undefined {
    const { models } = this;
    const family = models.length > 0 ? this.familyOf(models[0]) : undefined;
    if (family === undefined || models.some((model) => this.familyOf(model) !== family)) return undefined;
    // A new value starts as a copy of this one. A null shows nothing of what a holder holds.
    const sizeOf = ({ value }: Model): number =>
      value === null ? Infinity : (this.original.sources.get(value)?.parts?.values.length ?? 0);
    return models.reduce((smallest, model) => (sizeOf(model) < sizeOf(smallest) ? model : smallest));
  }

  /** The class, but present and absent optionals count as one, and `List.of` and `Set.of` as two. */
  private familyOf(model: Model): string | undefined {
    const { item, value } = model;
    if (item instanceof ObjectNode && this.original.contents.holderOf(item)) return item.descriptor.hierarchy()[0].name;
    const name = classOf(model);
    return name && name + (this.original.sources.get(value)?.parts?.kind ?? "");
  }

  private inside(): Inside {
    if (this.knownInside) return this.knownInside;
    const [keys, values]: Model[][] = [[], []];
    const named = new Map<unknown, Model[]>();
    for (const model of new Map(this.models.map((each) => [each.value, each])).values()) {
      const { parts, models = [] } = this.original.inside(model) ?? {};
      for (const [index, inner] of models.entries()) {
        const isValue = parts?.kind === "map" && index % 2 === 1;
        if (parts?.kind !== "object") (isValue ? values : keys).push(inner);
        const name = isValue ? models[index - 1].value : parts?.names[index];
        if (typeof name === "string" && !named.get(name)?.push(inner)) named.set(name, [inner]);
      }
    }
    this.knownInside = {
      keys: new Neighbours(this.original, keys),
      values: new Neighbours(this.original, values),
      named,
    };
    return this.knownInside;
  }
}

interface Inside {
  keys: Neighbours;
  values: Neighbours;
  named: Map<unknown, Model[] | Neighbours>;
}
