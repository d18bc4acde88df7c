import { concatBytes } from "../../io/text-codes.js";
import { BlockNode } from "../../protocol/graph/graph.js";
import type { Original } from "../snapshot.js";
import { blocksOf } from "../views/object-content.js";

/** A top-level item, with the range of the graph's `contents` that it takes. */
export type TopItem = { start: number; end: number } & (
  | { kind: "object"; root: number }
  | { kind: "block"; bytes: Uint8Array }
  | { kind: "aborted" }
);

/** The items of a stream that was read in full, as `json` counts them: a run of blocks is one, up to a new header. */
export function topItemsOf({ graph }: Original): TopItem[] {
  const { contents, markers } = graph.stream;
  const roots = new Map(graph.roots.map(({ at }, root) => [at, root]));
  const headers = new Set(markers.filter(({ kind }) => kind === "header").map(({ before }) => before));
  const items: TopItem[] = [];
  for (let start = 0, end = 1; start < contents.length; start = end++) {
    const root = roots.get(start);
    if (root !== undefined) items.push({ kind: "object", root, start, end });
    else if (!(contents[start] instanceof BlockNode)) items.push({ kind: "aborted", start, end });
    else {
      while (contents[end] instanceof BlockNode && !headers.has(end)) end++;
      const bytes = concatBytes(
        contents.slice(start, end).flatMap((node) => (node instanceof BlockNode ? [node.bytes] : [])),
      );
      if (bytes.length > 0) items.push({ kind: "block", bytes, start, end });
    }
  }
  return items;
}

/** Gives runs of top-level blocks new bytes. */
export function replaceBlocks({ graph: { stream } }: Original, runs: readonly [TopItem, Uint8Array][]): void {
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
