import { JavaserError, UnsupportedOperationException } from "../io/errors.js";
import { classNameOf } from "../values/class-name.js";
import { toDefinitions } from "../values/definitions/java-class.js";
import { deserialize } from "../values/read/deserialize.js";
import { groupItems, ItemGroup } from "../values/read/item-groups.js";
import { ObjectInputStream } from "../values/read/object-input-stream.js";
import { PrintBuilder } from "../values/read/print-builder.js";
import type { ReadOptions } from "../values/read/value-builder.js";

/** Loose items start with a boxed number, which is within this many bytes. That spares reading any other stream. */
const HEAD = 256;

/** The values that a library gathers from a stream's loose items, such as Tomcat's sessions. Empty for any other stream. */
export function groupsIn(bytes: Uint8Array, options: ReadOptions): object[] {
  const groups: object[] = [];
  try {
    if (typeof deserialize(bytes.subarray(0, HEAD), { header: options.header }) === "object") return [];
    const stream = new ObjectInputStream(bytes, { ...options, onWarning: undefined });
    stream.reader.builder = new PrintBuilder(stream.reader, options);
    for (const item of groupItems(stream, (each) => each, toDefinitions(options.classes))) {
      if (!(item instanceof ItemGroup)) break;
      groups.push(item.value);
    }
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
  }
  return groups;
}

/** A path that `show` prints for a group leads nowhere in the first object, which is all that `set` changes. */
export function refuseGroups(bytes: Uint8Array, options: ReadOptions): void {
  const [first] = groupsIn(bytes, options);
  if (!first) return;
  throw new UnsupportedOperationException(
    `cannot set a path in a ${classNameOf(first)}, which this stream has only as loose items`,
    { advice: "Print the items with json, change that text, and write it with build --like FILE --no-libraries." },
  );
}
