import type { NewBytes } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { decodeAlone } from "../json/decode.js";
import type { ParsedStream } from "../protocol/graph/graph.js";
import { libraryEntryOf } from "../values/library-entries.js";
import { isSameLeaf } from "../values/model/equality.js";
import { type Parts, partsOf, partsWithin } from "../values/model/parts.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { blockOf } from "./apply/leaves.js";
import { Draft } from "./edit.js";
import type { TopItem } from "./snapshot.js";
import { blocksOf } from "./views/object-content.js";

/** How many objects there are of each shape. An entry of a library gives its class another shape, or none. */
function countShapes(all: Iterable<Parts | undefined>): Map<string, number> {
  const counts = new Map<string, number>();
  for (const parts of all) {
    const shape = parts?.className && `${parts.className} ${parts.shape}`;
    if (shape) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  }
  return counts;
}

function shapesIn({ snapshot }: Draft): Map<string, number> {
  return countShapes(Array.from(snapshot.originals.values(), ({ parts }) => parts));
}

/** The stream read as the JSON shows it: with `options.classes`, unless the JSON has objects that they would hide. */
function draftFor(bytes: Uint8Array, documents: unknown[], options: ReadOptions, everyItem: boolean): Draft {
  const draft = new Draft(bytes, options, { everyItem });
  const { editor, classes } = draft.snapshot;
  if (![...editor.describedClasses()].some(({ descriptor }) => libraryEntryOf(descriptor, classes))) return draft;
  const plain = new Draft(bytes, { ...options, classes: undefined }, { everyItem });
  const [given, shown] = [countShapes(partsWithin(documents)), shapesIn(draft)];
  const isPlain = [...shapesIn(plain)].some(
    ([shape, count]) => Math.min(count, given.get(shape) ?? 0) > (shown.get(shape) ?? 0),
  );
  return isPlain ? plain : draft;
}

/** Gives runs of top-level blocks new bytes. */
function replaceBlocks(stream: ParsedStream, runs: readonly [TopItem, Uint8Array][]): void {
  const replacements = new Map(runs.map(([item, bytes]) => [item.start, { end: item.end, blocks: blocksOf(bytes) }]));
  const { contents } = stream;
  const moved: number[] = [];
  stream.contents = [];
  let skipTo = 0;
  for (const [at, node] of contents.entries()) {
    moved.push(stream.contents.length);
    const { end = skipTo, blocks = at < skipTo ? [] : [node] } = replacements.get(at) ?? {};
    skipTo = end;
    for (const each of blocks) stream.contents.push(each);
  }
  for (const marker of stream.markers) marker.before = moved[marker.before] ?? stream.contents.length;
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
  const { snapshot } = draft;
  const items = snapshot.topItems();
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
    const given = blockOf(decodeAlone(documents[index])).bytes;
    if (!isSameLeaf(given, item.bytes)) runs.push([item, given]);
  }
  draft.adopt(documents.filter((_, index) => items[index].kind === "object"));
  if (!draft.revise() && runs.length === 0) return bytes.slice();
  replaceBlocks(snapshot.graph.stream, runs);
  return snapshot.encode();
}
