import { readTwice, type TwinRead } from "../../edit/engine/twin-read.js";
import { NodeEditor } from "../../edit/views/node-editor.js";
import { JavaserError } from "../../io/errors.js";
import { EnumNode, ObjectNode, type ParsedStream } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { childrenOf } from "../../values/model/places.js";
import { formatPath, type PathStep } from "../../values/path.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import type { Trail } from "../nodes.js";

/** A value, and the last step of the shortest way to it. */
interface Way {
  readonly value: unknown;
  readonly last?: { readonly from: Way; readonly step: PathStep };
}

/**
 * A path that `get` takes for each trail that `find` gives, where there is one. An aborted write has none. The stream is
 * read twice more for this, and `find` gets that graph.
 */
export function pathsIn<Key>(
  bytes: Uint8Array,
  options: ReadOptions,
  find: (stream: ParsedStream) => [Key, Trail][],
): Map<Key, string | undefined> {
  try {
    const twin = readTwice(bytes, { ...options, onWarning: undefined }, new NodeEditor(), true);
    const ways = waysToNodes(twin);
    return new Map(find(twin.stream).map(([key, trail]) => [key, pathOf(trail, ways)]));
  } catch (error) {
    // The graph of a stream can be within the limits while its values are not. The findings then go without paths.
    if (error instanceof JavaserError) return new Map();
    throw error;
  }
}

function waysToNodes({ roots, nodes }: TwinRead): Map<GraphNode, Way> {
  const ways = new Map<unknown, Way>(roots.map(({ value }) => [value, { value }]));
  for (const from of ways.values()) {
    if (ArrayBuffer.isView(from.value)) continue;
    for (const [step, value] of childrenOf(from.value))
      if (typeof value === "object" && !ways.has(value)) watchHeap(ways.set(value, { value, last: { from, step } }));
  }
  const byNode = new Map<GraphNode, Way>();
  for (const [value, sources] of nodes) {
    const way = ways.get(value);
    if (way) for (const node of sources) watchHeap(byNode.set(node, way));
  }
  return byNode;
}

/** A node that reads as no object of its own, such as an enum constant, is looked for in the nearest one that does. */
function pathOf(trail: Trail, ways: ReadonlyMap<GraphNode, Way>): string | undefined {
  let inner: GraphNode | undefined;
  let outer: Trail | undefined = trail;
  for (; outer && !ways.has(outer.node); outer = outer.parent) inner = outer.node;
  const way = outer && ways.get(outer.node);
  if (!outer || !way) return trail.parent || trail.node.kind !== "enum" ? undefined : formatPath([]);
  const steps = inner ? stepInto(outer.node, way.value, inner, trail.node) : [];
  for (let last = way.last; last; last = last.from.last) steps.push(last.step);
  return formatPath(steps.reverse());
}

/** The step from an object to its field `child`, or from a collection to the element that `target` reads as. */
function stepInto(holder: GraphNode, value: unknown, child: GraphNode, target: GraphNode): PathStep[] {
  const field = holder instanceof ObjectNode ? holder.descriptor.fieldKeys[holder.slots.indexOf(child)] : undefined;
  const text = target instanceof EnumNode ? target.name.value : target instanceof StringNode ? target.value : undefined;
  const children = childrenOf(value);
  const found =
    children.find(([step]) => step.kind === "name" && step.text === field && !(value instanceof Map)) ??
    children.find(([, element]) => text !== undefined && element === text);
  return found ? [found[0]] : [];
}
