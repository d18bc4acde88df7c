import { unexpected } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { printable, quote } from "../../protocol/path.js";
import type { Container, Item } from "../../values/content.js";
import { Parts, strayProperty } from "../../values/model/parts.js";
import type { Place, Placement } from "../apply/placement.js";
import { keyFor } from "../apply/writable.js";
import type { Counterparts } from "../match/counterparts.js";
import { Neighbours } from "../match/neighbours.js";
import { isContainer, type Model, type Original } from "../snapshot.js";
import { cannotChange } from "../views/contents.js";
import { keyIdentity } from "../views/keys.js";
import { CUSTOM_DATA, isContent } from "../views/object-content.js";
import { emptied, type Task } from "./containers.js";
import { Doubts } from "./doubts.js";
import type { Locator } from "./locator.js";

/** A change to the graph. They all wait until the end, since new nodes are copied from the old ones. */
export interface Store {
  /** The part of the new value that it is for. */
  readonly value: unknown;
  perform(): void;
}

/** Works out the items of an object or a collection from a value, and notes those that must be stored. */
export class Filler {
  readonly stores: Store[] = [];
  private readonly original: Original;
  private readonly counterparts: Counterparts;
  private readonly placement: Placement;
  private readonly locator: Locator;
  private readonly doubts: Doubts | undefined;

  constructor(original: Original, counterparts: Counterparts, placement: Placement, locator: Locator) {
    this.original = original;
    this.counterparts = counterparts;
    this.placement = placement;
    this.locator = locator;
    const { onWarning } = original.options;
    this.doubts = onWarning && new Doubts(onWarning, counterparts, placement.leaves, locator);
  }

  fill(task: Task): void {
    const { content, value, source } = task;
    const parts = this.counterparts.partsOf(value, source);
    if (!parts?.suits(content.kind))
      throw unexpected(content.kind === "object" ? "an object" : `a ${content.kind}`, value);
    const stray = strayProperty(value, source?.value);
    if (stray !== undefined) throw strayError(stray, value);
    const count = this.stores.length;
    const items = content.kind === "object" ? this.fields(task, parts) : this.members(task, parts);
    const isSame =
      items.length === content.items.length && items.every((item, at) => Object.is(item, content.items[at]));
    if (!isSame || this.stores.length > count) this.stores.push({ value, perform: () => content.store(items) });
  }

  /** The item for the part of the task's value at `index`. `inner` is a container without a node that is in that place. */
  private item(
    task: Task,
    parts: Parts,
    index: number,
    place: Place,
    inner?: Item,
    held = place.previous?.value,
  ): Item {
    try {
      if (!isContent(inner) || !isContainer(inner)) {
        const item = this.placement.itemFor(parts.values[index], place);
        this.doubts?.check(task, parts, index, place, item);
        return item;
      }
      const value = this.counterparts.resolve(parts.values[index]);
      const source = this.original.sources.get(held);
      const old = source?.parts ?? new Parts(inner.kind, []);
      const { previous, neighbours } = place;
      const nested = previous ? { old, source } : { old: emptied(inner.kind, old), neighbours };
      this.fill({ content: inner, value, ...nested });
      return inner;
    } catch (error) {
      throw this.locator.locate(error, task.value, parts, index);
    }
  }

  private fields(task: Task, parts: Parts): Item[] {
    const { content, old, neighbours } = task;
    const items = [...content.items];
    const places = new Map(content.names?.map((name, index) => [name, index]));
    const olds = new Map(old.names.map((name, index) => [name, old.values[index]]));
    checkFields(parts, old);
    for (const [index, name] of parts.names.entries()) {
      const [at, value] = [places.get(name), parts.values[index]];
      if (value === undefined && !olds.has(name)) continue;
      if (at !== undefined) {
        const signature = content.signatureAt(at);
        const previous = { item: items[at], value: olds.get(name) };
        const declared = this.original.declaredField(old, name);
        const place =
          neighbours && name !== "@data"
            ? { signature, declared, neighbours: neighbours.values(name) }
            : { signature, declared, previous };
        items[at] = this.item(task, parts, index, place, items[at], previous.value);
      } else if (!this.isUnchanged(value, olds.get(name))) {
        throw this.locator.locate(cannotChange("this property"), task.value, parts, index);
      }
    }
    return items;
  }

  /** For a part that has no place in the graph, and so must stay as it is. */
  private isUnchanged(value: unknown, old: unknown): boolean {
    if (this.counterparts.isSame(this.counterparts.resolve(value), old)) return true;
    // A copy of a proxy has a copy of its "@interfaces".
    const [parts, olds] = [this.counterparts.partsOf(value)?.values, this.original.sources.get(old)?.parts?.values];
    return (
      parts !== undefined &&
      parts.length === olds?.length &&
      parts.every((part, at) => typeof part === "string" && part === olds[at])
    );
  }

  private members(task: Task, given: Parts): Item[] {
    const { content, old, source } = task;
    const parts = content.kind === "map" ? asEntries(task, given) : given;
    const { stride } = parts;
    const [keys, oldKeys] = [parts.keys(), old.keys()];
    const models = this.original.modelsIn(content, old);
    const { from, taken } = this.originsOf(task, keys, oldKeys);
    const isCustom = content.signatureAt(0) === CUSTOM_DATA;
    const declared = source && this.original.declaredContents(source);
    let around = task.neighbours;
    const items: Item[] = [];
    const newKeys = new Map<Item, unknown>();
    for (const [index, key] of keys.entries()) {
      const at = from[index] * stride;
      if (at >= 0 && models[at].item === undefined && this.isEntryUnchanged(parts, index, models, at)) continue;
      for (let part = 0; part < stride; part++) {
        const previous = at >= 0 && models[at].item !== undefined ? models[at + part] : undefined;
        const signature = content.signatureAt(items.length);
        if (!previous && !isCustom) around ??= new Neighbours(this.original, [{ item: content, value: source?.value }]);
        const neighbours = previous ? undefined : part === 0 ? around?.keys() : around?.values(task.neighbours && key);
        const inner = previous ? previous.item : part === 1 ? content.blank?.() : undefined;
        items.push(
          this.item(
            task,
            parts,
            index * stride + part,
            { signature, declared: declared?.[part], previous, neighbours },
            inner,
          ),
        );
      }
      if (items[items.length - stride] !== models[at]?.item) newKeys.set(items[items.length - stride], key);
    }
    if (oldKeys.some((_, index) => !taken[index] && models[index * stride].item === undefined))
      throw cannotChange("this collection");
    return content.kind === "list" || newKeys.size === 0 ? items : this.withoutRepeats(content, items, newKeys);
  }

  private originsOf(
    { content, source }: Task,
    keys: unknown[],
    oldKeys: unknown[],
  ): { from: ArrayLike<number>; taken: ArrayLike<number> } {
    const areSame = keys.length === oldKeys.length && keys.every((key, index) => Object.is(key, oldKeys[index]));
    if (areSame || source === this.original.top)
      return { from: keys.map((_, index) => index), taken: keys.map(() => 1) };
    const { aligner } = this.counterparts;
    const alignment = aligner.align(keys, oldKeys);
    // What a class writes by hand has its meaning from its position, as a field has from its name.
    if (content.signatureAt(0) === CUSTOM_DATA && keys.length === oldKeys.length) alignment.match((index) => [index]);
    aligner.matchByShape(alignment, keys, oldKeys);
    return alignment;
  }

  private isEntryUnchanged(parts: Parts, index: number, models: Model[], at: number): boolean {
    if (parts.kind === "list" && index !== at) return false;
    const first = index * parts.stride;
    return parts.values
      .slice(first, first + parts.stride)
      .every((part, offset) => this.isUnchanged(part, models[at + offset].value));
  }

  /** 5 and `5n` are two keys in JavaScript, and one `Long` in Java. `newKeys` has the value of each new key. */
  private withoutRepeats({ kind }: Container, items: Item[], newKeys: Map<Item, unknown>): Item[] {
    const stride = kind === "map" ? 2 : 1;
    const classes = new Set<string | undefined>();
    for (const [item, value] of newKeys)
      if (item instanceof GraphNode && !this.counterparts.partsOf(value)) classes.add(item.className);
    const identityOf = (item: Item): unknown =>
      item instanceof GraphNode && classes.has(item.className) ? keyIdentity(item) : item;
    const seen = new Set<unknown>();
    const keys = items.filter((_, index) => index % stride === 0);
    for (const key of keys) if (!newKeys.has(key)) seen.add(identityOf(key));
    return items.filter((item, index) => {
      if (index % stride !== 0 || !newKeys.has(item) || seen.size < seen.add(identityOf(item)).size) return true;
      if (kind === "set") return false;
      throw unexpected(
        "each key once",
        newKeys.get(item),
        "In Java it equals another key of this map. Write it as the map has it, such as 5n for a Long.",
      );
    });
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
