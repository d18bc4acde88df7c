import { NodeEditor } from "../../edit/views/node-editor.js";
import type { Trail } from "../../edit/views/nodes.js";
import { JavaserError } from "../../io/errors.js";
import { EnumNode, ObjectNode, type ParsedStream } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import type { Way } from "../../values/model/places.js";
import { childrenOf, stepsOf, waysFrom } from "../../values/model/places.js";
import { readValues, TracedGraph } from "../../values/model/provenance.js";
import { formatPath, type PathStep } from "../../values/path.js";
import type { ReadOptions } from "../../values/read/value-builder.js";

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
    const { roots, provenance } = readValues(bytes, { ...options, onWarning: undefined }, { everyItem: true });
    const graph = TracedGraph.read(bytes, options, new NodeEditor(), provenance);
    const ways = waysToNodes(roots, graph);
    return new Map(find(graph.stream).map(([key, trail]) => [key, pathOf(trail, ways)]));
  } catch (error) {
    // The graph of a stream can be within the limits while its values are not. The findings then go without paths.
    if (error instanceof JavaserError) return new Map();
    throw error;
  }
}

/** What a node was read as, and the shortest way to that. */
interface Reached {
  readonly value: unknown;
  readonly way: Way | undefined;
}

function waysToNodes(roots: readonly unknown[], { nodes }: TracedGraph): Map<GraphNode, Reached> {
  const byNode = new Map<GraphNode, Reached>();
  for (const [value, way] of waysFrom(roots))
    for (const node of nodes.get(value) ?? []) watchHeap(byNode.set(node, { value, way }));
  return byNode;
}

/** A node that reads as no object of its own, such as an enum constant, is looked for in the nearest one that does. */
function pathOf(trail: Trail, ways: ReadonlyMap<GraphNode, Reached>): string | undefined {
  let inner: GraphNode | undefined;
  let outer: Trail | undefined = trail;
  for (; outer && !ways.has(outer.node); outer = outer.parent) inner = outer.node;
  const reached = outer && ways.get(outer.node);
  if (!outer || !reached) return trail.parent || trail.node.kind !== "enum" ? undefined : formatPath([]);
  const last = inner ? stepInto(outer.node, reached.value, inner, trail.node) : [];
  return formatPath([...stepsOf(reached.way), ...last]);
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
