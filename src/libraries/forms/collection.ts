import { NULL_NODE } from "../../protocol/graph/graph.js";
import { requireTable } from "../../protocol/heap.js";
import type { Container, Item } from "../../values/content.js";
import { isObject } from "../../values/fields.js";
import { OBJECT } from "../../values/jdk/entry.js";
import { fit, MISFIT } from "../../values/misfit.js";
import { Typed } from "../../values/typed.js";
import type { Check } from "./checks.js";
import { distinctValues } from "./checks.js";
import { ANY, type Instance } from "./instance.js";
import type { Form } from "./library.js";
import type { NodeInstance } from "./node-instance.js";
import { replaceItems } from "./replacing.js";
import type { ValueInstance } from "./value-instance.js";

export type Kind = "list" | "set" | "map";
export type Items = readonly unknown[];

/** What all descriptions of collections may say. */
export interface Traits {
  fields?: Form["fields"];
  /** Java cannot change it. */
  fixed?: boolean;
  /** Java does not place the keys again when it reads the collection, so they must stay as they are. */
  keysArePlaced?: boolean;
  /** What new content must pass, in this order. */
  checks?: readonly Check[];
  /** Brings the rest of the instance in line with new items. */
  changed?(instance: NodeInstance, items: Items): void;
}

export interface CollectionSpec extends Traits {
  /** For a map whose values are collections without an object of their own. Each is an array among the items. */
  nested?: Kind;
  /** The elements, or the keys and values in turn. */
  items(instance: Instance): Items;
  copiedKeys?(instance: NodeInstance): ReadonlySet<unknown>;
  signatureAt?(index: number, instance: NodeInstance): string;
  /** Writes new items. Without it they cannot be changed, though objects among them can. */
  store?(instance: NodeInstance, items: Items): void;
}

const ONLY_IN_JAVA = "The objects inside it can be changed. To add or remove one, use the library in Java.";

function cannotRebuild(instance: NodeInstance): Error {
  return instance.refusal("only its library can rebuild it", ONLY_IN_JAVA);
}

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

function create(kind: Kind): Collection {
  return kind === "list" ? [] : kind === "set" ? new Set() : new Map();
}

/** How items become the content of a collection. */
interface Filling {
  /** What an item turned out to be, if it stood in for an object in a cycle. */
  final(item: unknown): unknown;
  /** The same items with their Java classes, which are needed only for keys that JavaScript would confuse. */
  withClasses(): Items;
}

/** A key that JavaScript would confuse with another, or as -0 would change, keeps its Java type, as in the JDK's maps. */
function keyAt(keys: Set<unknown> | Map<unknown, unknown>, items: Items, at: number, filling: Filling): unknown {
  const key = filling.final(items[at]);
  if (!Object.is(key, -0) && !keys.has(key)) return key;
  const classed = filling.withClasses()[at];
  return new Typed(classed instanceof Typed && typeof classed.type === "string" ? classed.type : OBJECT, key);
}

function fill(target: Collection, items: Items, nested: Kind | undefined, filling: Filling): Collection {
  const { final } = filling;
  if (Array.isArray(target)) {
    target.length = 0;
    for (const item of items) target.push(final(item));
    return target;
  }
  target.clear();
  const width = target instanceof Set ? 1 : 2;
  requireTable(items.length / width, width);
  if (target instanceof Set) for (const at of items.keys()) target.add(keyAt(target, items, at, filling));
  else {
    fit(items.length % 2 === 0);
    for (let at = 0; at < items.length; at += 2) {
      const withClasses = (): Items => filling.withClasses()[at + 1] as Items;
      const value = nested
        ? fill(create(nested), items[at + 1] as Items, undefined, { final, withClasses })
        : final(items[at + 1]);
      target.set(keyAt(target, items, at, filling), value);
    }
  }
  return target;
}

function fillingOf(instance: ValueInstance, spec: CollectionSpec, final: Filling["final"] = (item) => item): Filling {
  let classed: Items | undefined;
  return { final, withClasses: () => (classed ??= instance.withClasses(spec.items)) };
}

function read(kind: Kind, spec: CollectionSpec, instance: ValueInstance, early: unknown): Collection {
  const items = spec.items(instance);
  fit(instance.atEnd());
  instance.spend(items.length + 2);
  const target =
    kind === "list" && !early
      ? items.slice()
      : fill((early as Collection | undefined) ?? create(kind), items, spec.nested, fillingOf(instance, spec));
  const hasObjects = (item: unknown): boolean => (Array.isArray(item) ? item.some(isObject) : isObject(item));
  if (!instance.sawEmpty && !(spec.nested && items.some(hasObjects))) return target;
  // In a cycle, the collection that we copied from may have been unfinished, and a nested one may hold a stand-in.
  instance.context.later((final) => {
    try {
      const finished = instance.sawEmpty ? spec.items(instance.rewind()) : items;
      instance.spend(Math.max(0, finished.length - items.length));
      fill(target, finished, spec.nested, fillingOf(instance, spec, final));
    } catch (signal) {
      if (signal !== MISFIT) throw signal;
      throw instance.changedInCycle();
    }
  });
  return target;
}

function toItems(items: Items): Item[] {
  return items.map((item) => item ?? NULL_NODE) as Item[];
}

/** A collection inside a map that has no node. Its owner writes the items that it was last given. */
class Nested implements Container {
  readonly kind: Kind;
  readonly items: readonly Item[];
  stored: Items;

  constructor(kind: Kind, items: Items) {
    this.kind = kind;
    this.items = this.stored = toItems(items);
  }

  signatureAt(): string {
    return ANY;
  }

  store(items: Item[]): void {
    this.stored = items;
  }
}

function open(kind: Kind, spec: CollectionSpec, instance: NodeInstance): Container {
  const { nested, store } = spec;
  const old = spec.items(instance);
  fit(kind !== "map" || old.length % 2 === 0);
  return {
    kind,
    items: toItems(nested ? old.map((item, at) => (at % 2 ? new Nested(nested, item as Items) : item)) : old),
    fixed: spec.fixed,
    sorted: spec.keysArePlaced,
    hasDistinctValues: spec.checks?.includes(distinctValues) || instance.className.includes("BiMap"),
    copiedKeys: spec.copiedKeys?.(instance),
    signatureAt: (index) => spec.signatureAt?.(index, instance) ?? ANY,
    blank: nested && (() => new Nested(nested, [])),
    store(given) {
      if (!store) throw cannotRebuild(instance);
      let items: Items = given.map((item) => (item instanceof Nested ? item.stored : item));
      if (nested && !items.every((item, at) => at % 2 === 0 || Array.isArray(item)))
        throw instance.refusal(`each of its values must be ${nested === "map" ? "a Map" : "an array"}`);
      for (const check of spec.checks ?? []) items = check(items, { instance, old, stride: kind === "map" ? 2 : 1 });
      store(instance, items);
      spec.changed?.(instance, items);
    },
  };
}

/** A class that reads as an `Array`, a `Set` or a `Map` of its items. */
export function collection(kind: Kind, spec: CollectionSpec): Form {
  return {
    fields: spec.fields,
    needsElementClasses: kind !== "list",
    create: () => create(kind),
    read: (instance, early) => read(kind, spec, instance, early),
    open: (instance) => open(kind, spec, instance),
  };
}

/**
 * A list or a map that is a trie or a tree, which only its library can reshape. An element or a value can be replaced,
 * so each must be in the structure once.
 */
export function structure(kind: "list" | "map", fields: Form["fields"], itemsOf: CollectionSpec["items"]): Form {
  return collection(kind, {
    fields,
    keysArePlaced: kind === "map",
    items: itemsOf,
    store(instance, items) {
      const old = itemsOf(instance.rewind());
      const keepsKeys = kind === "list" || keysOf(items).every((key, at) => key === (old[at * 2] ?? NULL_NODE));
      if (items.length !== old.length || !keepsKeys || !replaceItems(instance, itemsOf, old, items))
        throw cannotRebuild(instance);
    },
  });
}

/** A collection whose items are the array in a field. */
export function inArray(kind: Kind, field: string, traits: Traits = {}): Form {
  return collection(kind, {
    fields: field,
    ...traits,
    items: (instance) => instance.elementsIn(field),
    signatureAt: (_, instance) => instance.elementSignature(field),
    store: (instance, items) => instance.setArray(field, items),
  });
}

/** A collection or a tuple with a field for each item. */
export function inFields(kind: Kind, names: readonly string[], traits: Traits = {}): Form {
  return collection(kind, {
    fields: names.join(" "),
    fixed: true,
    ...traits,
    items: (instance) => names.map((name) => instance.field(name)),
    signatureAt: (index, instance) => (index < names.length ? instance.signatureOf(names[index]) : ANY),
    store(instance, items) {
      if (items.length !== names.length)
        throw instance.refusal(
          `its class holds exactly ${kind === "map" ? names.length / 2 : names.length}`,
          ONLY_IN_JAVA,
        );
      instance.set(Object.fromEntries(names.map((name, index) => [name, items[index]])));
    },
  });
}

/** `prefix` followed by 1, 2 and so on up to `count`. */
export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => prefix + (index + 1));
}

/** Keys and values in turn. */
export function zip(keys: Items, values: Items): unknown[] {
  fit(keys.length === values.length);
  const pairs: unknown[] = [];
  for (const [index, key] of keys.entries()) pairs.push(key, values[index]);
  return pairs;
}

export function keysOf(pairs: Items): unknown[] {
  return pairs.filter((_, at) => at % 2 === 0);
}

export function valuesOf(pairs: Items): unknown[] {
  return pairs.filter((_, at) => at % 2 === 1);
}

/** The elements from `start` up to `end`, all of which must be there. */
export function between(elements: Items, start: number, end: number): Items {
  fit(start >= 0 && start <= end && end <= elements.length);
  return elements.slice(start, end);
}
