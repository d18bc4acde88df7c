import type { Definition } from "../values/definitions/definition-types.js";
import type { Check } from "./forms/checks.js";
import type { Instance } from "./forms/instance.js";
import { byInstance, type Form, library } from "./forms/library.js";
import { named } from "./forms/value.js";
import { wrapper } from "./forms/wrapper.js";

const BOOKKEEPING =
  "initialized dirty role key owner storedSnapshot cachedSize elementRemoved isTempSession sessionFactoryUuid " +
  "allowLoadOutsideTransaction temporalIdentifier providedCollection providedValues comparator identifiers";

/** For each class, the fields that may hold the collection. The first that the version has is the one. */
const STORAGE: Readonly<Record<string, string>> = {
  Bag: "collection bag",
  IdentifierBag: "collection values",
  List: "list",
  Set: "set",
  SortedSet: "set",
  Map: "map",
  SortedMap: "map",
};

const keepsIdentifiers: Check = (_, { instance }) => {
  throw instance.refusal("the identifiers of its rows go by position", "The objects inside it can be changed.");
};

function persistent(kind: string): Form {
  const fields = `${BOOKKEEPING} ${STORAGE[kind]}`;
  const storageOf = (instance: Instance): unknown =>
    instance.field(STORAGE[kind].split(" ").find((name) => instance.hasField(name)) ?? "");
  const loaded = wrapper(storageOf, {
    checks: kind === "IdentifierBag" ? [keepsIdentifiers] : [],
    // Hibernate flushes a collection only if it is marked as dirty.
    changed: (instance) => instance.set({ dirty: true }),
  });
  // Its elements are in the database alone, and an empty collection would say that there are none.
  const neverLoaded = named({
    read: (instance) => ({ initialized: false, role: instance.field("role"), key: instance.field("key") }),
    signatures: { initialized: "Z" },
  });
  return byInstance((instance) => (instance.field("initialized") ? loaded : neverLoaded), fields);
}

/** The classes were in `collection` up to version 3, in `collection.internal` up to 5, and are in `collection.spi`. */
function family(name: string): Form | undefined {
  const kind = /^(?:internal\.|spi\.)?Persistent(\w+)$/.exec(name)?.[1];
  return kind && Object.hasOwn(STORAGE, kind) ? persistent(kind) : undefined;
}

/** Hibernate's persistent bags, lists, sets and maps. */
export const hibernate: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("org.hibernate.collection.", () => ({}), family),
]);
