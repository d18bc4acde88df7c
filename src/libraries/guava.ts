import { distinctOf } from "../edit/views/keys.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { fit } from "../values/misfit.js";
import { bag, counting, repeated } from "./forms/bag.js";
import {
  areDistinct,
  atMost,
  type Check,
  distinctKeys,
  distinctPerKey,
  distinctValues,
  noNull,
  notEmpty,
  sortedBy,
  valuesAre,
  withoutEmptyValues,
} from "./forms/checks.js";
import { between, collection, type Items, inArray, keysOf, valuesOf, zip } from "./forms/collection.js";
import { type Instance, intOf } from "./forms/instance.js";
import { type Form, type Forms, library } from "./forms/library.js";
import { linkedMultimap, multimap } from "./forms/multimap.js";
import { sequence } from "./forms/sequence.js";
import { named } from "./forms/value.js";
import { optional, wrapper } from "./forms/wrapper.js";

const byComparatorField = /* @__PURE__ */ sortedBy((instance) => instance.field("comparator"));
const byFirstObject = /* @__PURE__ */ sortedBy((instance) => instance.readObject());

/** Serial form: an array of keys and one of values. */
function immutableMap(...checks: Check[]): Form {
  return collection("map", {
    fields: "keys values comparator",
    fixed: true,
    checks: [noNull, distinctKeys, ...checks],
    items: (instance) => zip(instance.elementsIn("keys"), instance.elementsIn("values")),
    store: (instance, items) => instance.setArray("keys", keysOf(items)).setArray("values", valuesOf(items)),
  });
}

/** The signatures of fields that are meant for any map. */
const ANY_MAP = ["Ljava/util/Map;", "Lcom/google/common/collect/ImmutableMap;"];

/**
 * Guava writes every `ImmutableMap` of one entry as a bimap. With equal values it becomes a plain one again, if fields
 * hold it and none of them asks for a bimap.
 */
const plainIfNeeded: Check = (items, change) => {
  const { instance, old } = change;
  if (old.length !== 2 || areDistinct(valuesOf(items), valuesOf(old))) return distinctValues(items, change);
  const types = instance.stream.declaredTypesOf(instance.node);
  if (!types.some((type) => ANY_MAP.includes(type)) || types.some((type) => type.endsWith("BiMap;"))) {
    throw instance.refusal(
      "it may be a bimap, and two of its values would be equal",
      'Guava writes every map of one entry as a bimap. If any Map will do here, give typed("java.util.LinkedHashMap", map).',
    );
  }
  instance.becomeSuperclass();
  return items;
};

/** Serial form: an array of the distinct elements and one of their counts. */
function immutableMultiset(...checks: Check[]): Form {
  return collection("list", {
    fields: "elements counts comparator",
    fixed: true,
    checks: counting([noNull, ...checks]),
    items: (instance) => repeated(instance, zip(instance.elementsIn("elements"), instance.elementsIn("counts"))),
    store: (instance, items) => instance.setArray("elements", keysOf(items)).setArray("counts", valuesOf(items)),
  });
}

function inverseOf(field: string): Form {
  return collection("map", {
    fields: field,
    items(instance) {
      const pairs = instance.pairsOf(instance.field(field));
      return zip(valuesOf(pairs), keysOf(pairs));
    },
  });
}

/** Serial form: the keys of the rows and of the columns, and for each cell its value and the indexes of its keys. */
const immutableTable = (): Form =>
  collection("map", {
    fields: "rowKeys columnKeys cellValues cellRowIndices cellColumnIndices",
    nested: "map",
    fixed: true,
    checks: [noNull, distinctKeys, withoutEmptyValues],
    items(instance) {
      const [rowKeys, columnKeys, values] = ["rowKeys", "columnKeys", "cellValues"].map((name) =>
        instance.elementsIn(name),
      );
      const rows = rowKeys.map((): unknown[] => []);
      const [rowAt, columnAt] = [instance.intsIn("cellRowIndices"), instance.intsIn("cellColumnIndices")];
      fit(rowAt.length === values.length && columnAt.length === values.length);
      for (const [cell, value] of values.entries()) {
        const [row, column] = [rows[rowAt[cell]], columnKeys[columnAt[cell]]];
        fit(row !== undefined && column !== undefined);
        row.push(column, value);
      }
      return withoutEmptyValues(zip(rowKeys, rows));
    },
    store(instance, items) {
      const rows = valuesOf(items) as Items[];
      const columns = distinctOf(rows.flatMap(keysOf), instance.elementsIn("columnKeys"));
      const rowIndexes = rows.flatMap((row, index) => keysOf(row).map(() => index));
      const cells = rows
        .flatMap(valuesOf)
        .map((value, at) => ({ value, row: rowIndexes[at], column: columns.indexes[at] }));
      // If most places have a cell, Guava keeps a grid, and gives the cells of a row in the order of the columns.
      if (cells.length * 2 > rows.length * columns.distinct.length)
        cells.sort((a, b) => a.row - b.row || a.column - b.column);
      instance
        .setArray("rowKeys", keysOf(items))
        .setArray("columnKeys", columns.distinct)
        .setArray(
          "cellValues",
          cells.map(({ value }) => value),
        )
        .setArray(
          "cellRowIndices",
          cells.map(({ row }) => row),
        )
        .setArray(
          "cellColumnIndices",
          cells.map(({ column }) => column),
        );
    },
  });

const arrayTable = (): Form =>
  collection("map", {
    fields: "array rowList columnList rowKeyToIndex columnKeyToIndex",
    nested: "map",
    items(instance) {
      const columns = instance.elementsIn("columnList");
      const rows = instance.elementsIn("array").map((row) => zip(columns, instance.elementsOf(row)));
      instance.spend(rows.length * columns.length);
      return zip(instance.elementsIn("rowList"), rows);
    },
  });

/** Serial form: the factory of the collections, then a map of them. */
const customMultimap = (): Form =>
  collection("map", {
    nested: "list",
    items(instance) {
      instance.readObject();
      return instance.pairsOf(instance.readObject()).map((item, at) => (at % 2 ? instance.elementsOf(item) : item));
    },
  });

/** The rows of a `TreeBasedTable` are cast to sorted maps. */
const sortedRows: Check = (items, { instance }) => {
  if (valuesOf(items).every((row) => instance.partOf(row)?.className === "java.util.TreeMap")) return items;
  throw instance.refusal("each row must be a TreeMap", 'Give a new row as typed("java.util.TreeMap", row).');
};

/** A bound is a cut below or above its endpoint, or below or above all values. */
function bound(instance: Instance, side: "lower" | "upper"): Record<string, unknown> {
  const cut = instance.part(instance.field(`${side}Bound`));
  const [, place, value] = /\.Cut\$(Below|Above)(Value|All)$/.exec(cut.className) ?? [];
  const isClosed = (place === "Below") === (side === "lower");
  fit(value === "Value" || (value === "All" && isClosed));
  return {
    [`${side}Endpoint`]: value === "All" ? null : cut.field("endpoint"),
    [`${side}BoundType`]: value === "All" ? null : instance.stringItem(isClosed ? "CLOSED" : "OPEN"),
  };
}

const collect = (): Forms => ({
  ImmutableList$SerializedForm: inArray("list", "elements", { fixed: true, checks: [noNull] }),
  ImmutableSet$SerializedForm: inArray("set", "elements", { fixed: true, checks: [noNull, distinctKeys] }),
  ImmutableSortedSet$SerializedForm: inArray("set", "elements", {
    fields: "elements comparator",
    fixed: true,
    checks: [noNull, distinctKeys, byComparatorField],
  }),
  ImmutableAsList$SerializedForm: collection("list", {
    fields: "collection",
    items: (instance) => instance.elementsIn("collection"),
  }),
  ImmutableMap$SerializedForm: immutableMap(),
  ImmutableBiMap$SerializedForm: immutableMap(plainIfNeeded),
  ImmutableSortedMap$SerializedForm: immutableMap(byComparatorField),
  "ImmutableEnumSet$EnumSerializedForm ImmutableEnumMap$EnumSerializedForm": wrapper("delegate", {
    checks: [noNull, notEmpty],
  }),

  HashBiMap: sequence("map", { checks: [distinctValues] }),
  EnumBiMap: sequence("map", { head: "object object size", readOnly: true }),
  EnumHashBiMap: sequence("map", { head: "object size", readOnly: true }),
  HashBiMap$InverseSerializedForm: inverseOf("bimap"),
  RegularImmutableBiMap$InverseSerializedForm: inverseOf("forward"),

  ArrayListMultimap: multimap(),
  HashMultimap: multimap({ checks: [distinctPerKey] }),
  TreeMultimap: multimap({ head: "object object size", checks: [noNull, distinctPerKey, byFirstObject] }),
  "ImmutableListMultimap EmptyImmutableListMultimap": multimap({ fixed: true, checks: [noNull] }),
  "ImmutableSetMultimap EmptyImmutableSetMultimap": multimap({
    head: "object size",
    fixed: true,
    checks: [noNull, distinctPerKey],
  }),
  LinkedListMultimap: linkedMultimap({ listsKeys: false }),
  LinkedHashMultimap: linkedMultimap({ listsKeys: true, checks: [distinctPerKey] }),
  "Multimaps$CustomListMultimap Multimaps$CustomSetMultimap": customMultimap(),

  "HashMultiset LinkedHashMultiset": bag(),
  TreeMultiset: bag({ head: "object size", checks: [byFirstObject] }),
  EnumMultiset: bag({ head: "object size", readOnly: true }),
  ImmutableMultiset$SerializedForm: immutableMultiset(),
  ImmutableSortedMultiset$SerializedForm: immutableMultiset(byComparatorField),
  ConcurrentHashMultiset: collection("list", {
    items: (instance) => repeated(instance, instance.pairsOf(instance.readObject())),
  }),

  HashBasedTable: wrapper("backingMap", { fields: "backingMap factory", checks: [valuesAre("map")] }),
  TreeBasedTable: wrapper("backingMap", { fields: "backingMap factory columnComparator", checks: [sortedRows] }),
  ImmutableTable$SerializedForm: immutableTable(),
  ArrayTable: arrayTable(),

  Range: named({
    fields: "lowerBound upperBound",
    read: (instance) => ({ ...bound(instance, "lower"), ...bound(instance, "upper") }),
  }),
  ImmutableRangeSet$SerializedForm: collection("list", {
    fields: "ranges",
    items: (instance) => instance.elementsIn("ranges"),
  }),
  EvictingQueue: wrapper("delegate", { fields: "delegate maxSize", checks: [atMost("maxSize")] }),
});

const VIEWS = /^(Synchronized\$Synchronized|(Maps|Multimaps|Multisets|Tables)\$Unmodifiable)\w*(BiMap|Multi\w+|Table)$/;

function viewOf(name: string): Form | undefined {
  return VIEWS.test(name) ? wrapper("delegate", { fields: "delegate mutex inverse unmodifiableMap" }) : undefined;
}

/** What `Ints.asList` and its kin give. */
function primitiveList(name: string): Form | undefined {
  if (!/^primitives\.(\w+)s\$\1ArrayAsList$/.test(name)) return undefined;
  return collection("list", {
    fields: "array start end",
    items: (instance) => between(instance.elementsIn("array"), intOf(instance, "start"), intOf(instance, "end")),
  });
}

function optionals(): Forms {
  const { present, absent } = optional("reference", "com.google.common.base.Present", "com.google.common.base.Absent");
  return { "base.Present": present, "base.Absent": absent };
}

/** Guava's immutable collections, multimaps, multisets, bimaps, tables, `Optional` and `Range`. */
export const guava: readonly Definition[] = /* @__PURE__ */ Object.freeze([
  /* @__PURE__ */ library("com.google.common.collect.", collect, viewOf),
  /* @__PURE__ */ library("com.google.common.", optionals, primitiveList),
]);
