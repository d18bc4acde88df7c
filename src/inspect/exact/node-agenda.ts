import type { Json } from "../../json/reader/json-source.js";
import { elementsOf } from "../../json/reader/json-values.js";
import { BlockNode, NULL_NODE } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { limitExceeded, type ResolvedLimits } from "../../protocol/limits.js";
import { printable } from "../../protocol/path.js";
import { typeNameOf } from "../../protocol/signatures.js";
import { cannotHold } from "./format.js";

/** Takes a node once it exists, which for a reference to a later node is at the very end. */
export type Receive = (node: GraphNode) => void;

/** A node to build, and what waits for it. */
export type Task = [json: Json, receive: Receive];

/**
 * The nodes of exact JSON that are still to be built, in place of the call stack. They come depth first and a list gives
 * one element at a time, so only the JSON around the current node is on the heap.
 */
export class NodeAgenda {
  private readonly limits: ResolvedLimits;
  private readonly stack: Iterator<Task>[] = [];
  /** What the current node has added, which goes on the stack in reverse. */
  private readonly added: Iterator<Task>[] = [];
  private spent = 0;

  constructor(limits: ResolvedLimits) {
    this.limits = limits;
  }

  /**
   * Counts values against `totalValues`. What the reader counts as one can be two nodes here, as an enum constant and its
   * name are. With room for that, whatever `json --exact` wrote is within the limit.
   */
  spend(count: number): void {
    this.spent += count;
    if (this.spent > this.limits.totalValues * 2) throw limitExceeded("totalValues", this.limits);
  }

  add(json: Json, receive: Receive): void {
    const task: Task = [json, receive];
    this.addAll([task].values());
  }

  addAll(tasks: Iterator<Task>): void {
    this.added.push(tasks);
  }

  /** An array that will have the nodes of a list. For `signature`, see `placing`. */
  list(list: Json | undefined, signature?: string): GraphNode[] {
    const nodes: GraphNode[] = [];
    this.addAll(tasksOf(elementsOf(list), nodes, signature));
    return nodes;
  }

  next(): Task | undefined {
    const { stack, added } = this;
    for (let tasks = added.pop(); tasks; tasks = added.pop()) stack.push(tasks);
    for (; stack.length > 0; stack.pop()) {
      const { done, value } = stack[stack.length - 1].next();
      if (!done) return value;
    }
    return undefined;
  }
}

function* tasksOf(elements: Iterable<Json>, nodes: GraphNode[], signature: string | undefined): Generator<Task> {
  for (const json of elements) yield placing(json, nodes, nodes.push(NULL_NODE) - 1, signature);
}

/** The task of putting a node at an index. With a `signature`, it must be a value, and unless that is empty, of that type. */
export function placing(json: Json, target: unknown[], index: number, signature?: string): Task {
  const receive: Receive = (node) => {
    if (signature !== undefined && node instanceof BlockNode) throw json.error("expected a value, found block data");
    if (signature && cannotHold(signature, node))
      throw json.error(`expected a ${printable(typeNameOf(signature))}, found a ${printable(node.className ?? "")}`);
    target[index] = node;
  };
  return [json, receive];
}
