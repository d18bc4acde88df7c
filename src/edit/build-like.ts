import type { NewBytes } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { partsWithin } from "../json/convert.js";
import { JsonForms } from "../json/decode.js";
import { encode } from "../protocol/write/encode.js";
import { libraryEntryOf } from "../values/library-entries.js";
import { isSameLeaf } from "../values/model/equality.js";
import { type Parts, partsOf } from "../values/model/parts.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { blockOf } from "./apply/leaves.js";
import { Draft } from "./edit.js";
import { replaceBlocks, type TopItem, topItemsOf } from "./engine/top-items.js";

/** How many objects there are of each shape. An entry of a library gives its class another shape, or none. */
function countShapes(all: Iterable<Parts | undefined>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const parts of all) {
    const shape = parts?.className && `${parts.className} ${parts.names.toSorted()}`;
    if (shape) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  return counts;
}

function shapesIn({ original }: Draft): Map<string, number> {
  return countShapes(Array.from(original.sources.values(), ({ parts }) => parts));
}

/** The stream read as the JSON shows it: with `options.classes`, unless the JSON has objects that they would hide. */
function draftFor(bytes: Uint8Array, documents: unknown[], options: ReadOptions, everyItem: boolean): Draft {
  const draft = new Draft(bytes, options, everyItem);
  const { editor, classes } = draft.original;
  if (![...editor.describedClasses()].some(({ descriptor }) => libraryEntryOf(descriptor, classes))) return draft;
  const plain = new Draft(bytes, { ...options, classes: undefined }, everyItem);
  const [given, shown] = [countShapes(partsWithin(documents)), shapesIn(draft)];
  const isPlain = [...shapesIn(plain)].some(
    ([shape, count]) => Math.min(count, given.get(shape) ?? 0) > (shown.get(shape) ?? 0),
  );
  return isPlain ? plain : draft;
}

function bytesIn(document: unknown): Uint8Array {
  const forms = new JsonForms();
  forms.scan(document);
  return blockOf(forms.resolve(document)).bytes;
}

/**
 * A stream like `bytes` with the content of JSON documents, which are what `json` printed, with or without the classes of
 * the options. There must be one for each top-level item, or a single one for the first object.
 */
export function buildLike(
  bytes: Uint8Array,
  documents: unknown[],
  options: ReadOptions,
  note: (text: string) => void,
): NewBytes {
  const [first] = partsOf(documents[0])?.names ?? [];
  const everyItem = documents.length > 1 || first === "@block" || first === "@aborted";
  const draft = draftFor(bytes, documents, options, everyItem);
  if (!everyItem) {
    draft.adopt(documents);
    return draft.write();
  }
  const { original } = draft;
  if (original.graph.fault) throw original.graph.fault;
  const items = topItemsOf(original);
  if (items.length !== documents.length) {
    throw new IllegalArgumentException(
      `found ${documents.length} JSON document${documents.length === 1 ? "" : "s"} for a stream of ${items.length} item${items.length === 1 ? "" : "s"}`,
      {
        advice:
          "Give one for each item, as json prints them without --libraries, or a single one for the first object.",
      },
    );
  }
  const runs: [TopItem, Uint8Array][] = [];
  for (const [index, item] of items.entries()) {
    if (item.kind === "aborted")
      note(`Item ${index + 1} is a write that Java aborted. It stays as it is, whatever its JSON says.`);
    if (item.kind !== "block") continue;
    const given = bytesIn(documents[index]);
    if (!isSameLeaf(given, item.bytes)) runs.push([item, given]);
  }
  draft.adopt(documents.filter((_, index) => items[index].kind === "object"));
  if (!draft.revise() && runs.length === 0) return bytes.slice();
  replaceBlocks(original, runs);
  return encode(original.graph.stream);
}
