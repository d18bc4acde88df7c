import type { DataInputStream } from "../io/data/data-input-stream.js";
import { JavaserError } from "../io/errors.js";
import { WriteAbortedException } from "../protocol/errors.js";
import type { Builder } from "../protocol/read/builder.js";
import type { StreamReader } from "../protocol/read/reader.js";
import type { GroupMember } from "../values/definitions/class-spec.js";
import { toDefinitions } from "../values/definitions/java-class.js";
import { groupItems, ItemGroup } from "../values/read/item-groups.js";
import { ObjectInputStream } from "../values/read/object-input-stream.js";
import { PrintBuilder } from "../values/read/print-builder.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { LabellingBuilder } from "./tree/labelling-builder.js";

/** The parts of a large item, which stand in for their values until they are opened. */
export interface LazyParts {
  /** The value that a part stands for. Anything else stays as it is. */
  open(part: unknown): unknown;
  mayBeShared(part: unknown): boolean;
}

/** A top-level item, ready to print. */
export interface LabelledItem {
  /** Undefined if an abort came before anything of it. */
  value: unknown;
  labels: PrintBuilder;
  /** The bytes that it took. */
  size: number;
  aborted?: WriteAbortedException;
  /** Set if the value stands for several items. */
  members?: readonly GroupMember[];
  /** Set if the value has parts that are built only on demand. */
  lazy?: LazyParts;
}

/** The items of a stream, built whole: for JSON or, `withClasses`, with the labels of the tree. */
export function labelledItems(
  input: DataInputStream,
  options: ReadOptions,
  withClasses: boolean,
): Generator<LabelledItem> {
  return itemsBuiltBy(input, options, (reader) => new (withClasses ? LabellingBuilder : PrintBuilder)(reader, options));
}

/**
 * At a fault, what there is of the item comes first and the error after it. Items that a library in `classes` knows
 * as one value, such as a Tomcat session, come as one. `around` may put something between the reader and the builder.
 */
export function* itemsBuiltBy(
  input: DataInputStream,
  options: ReadOptions,
  makeBuilder: (reader: StreamReader) => PrintBuilder,
  around: (reader: StreamReader, builder: PrintBuilder) => Builder = (_, builder) => builder,
): Generator<LabelledItem> {
  const stream = new ObjectInputStream(input, options);
  const labels = makeBuilder(stream.reader);
  stream.reader.builder = around(stream.reader, labels);
  // An aborted item is no part of a group.
  const valueOfItem = ({ value, aborted }: LabelledItem): unknown => (aborted ? undefined : value);
  for (const item of groupItems(itemsIn(stream, labels), valueOfItem, toDefinitions(options.classes))) {
    yield item instanceof ItemGroup
      ? { value: item.value, labels, members: item.members, size: item.items.reduce((sum, { size }) => sum + size, 0) }
      : item;
  }
}

function* itemsIn(stream: ObjectInputStream, labels: PrintBuilder): Generator<LabelledItem> {
  for (;;) {
    const start = stream.position;
    let next: IteratorResult<unknown>;
    try {
      next = stream.nextItem();
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      const item = { value: error.partial, labels, size: (error.offset ?? start) - start };
      if (error instanceof WriteAbortedException) {
        yield { ...item, aborted: error };
        continue;
      }
      if (error.partial !== undefined) {
        labels.markUnfinished(error.partial);
        yield item;
      }
      throw error;
    }
    if (next.done) return;
    yield { value: next.value, labels, size: stream.position - start };
  }
}
