import { parse } from "../../edit/parse.js";
import { findHeader } from "../../input/extent.js";
import { streamInValue } from "../../input/nested.js";
import { JavaserError } from "../../io/errors.js";
import { Code } from "../../protocol/codes.js";
import { ArrayNode, BlockNode, type ParsedStream } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { type Limits, limitExceeded, resolveLimits } from "../../protocol/limits.js";
import { blocksMigration, type Finding, finding } from "./findings.js";

/** Each stream inside another takes a call of its own, so their nesting is bounded. */
const DEEPEST = 32;
/** No stream with a class in it is shorter, however it is spelled. */
const SHORTEST = 20;

/** A stream in a `byte[]` or a string. */
export interface NestedStream {
  /** Once any Base64, hex or compression is undone. */
  readonly bytes: Uint8Array;
  readonly stream: ParsedStream;
  /** Opens the streams inside this one. */
  readonly opener: NestedOpener;
}

/** What a string or a `byte[]` holds. Undefined for any other node. */
export function contentOf(node: GraphNode): string | Uint8Array | undefined {
  if (node instanceof StringNode) return node.value;
  return node instanceof ArrayNode && node.className === "[B" ? (node.elements as Uint8Array) : undefined;
}

/** A quick test that spares most strings and blocks a closer look. */
export function mayHoldStream(node: GraphNode): boolean {
  return (node instanceof BlockNode ? node.end - node.start : (contentOf(node)?.length ?? 0)) >= SHORTEST;
}

/** Whether a stream of objects starts somewhere in the bytes, as it does after a length or a version. */
function hasStreamInside(bytes: Uint8Array): boolean {
  for (let at = findHeader(bytes); at >= 0; at = findHeader(bytes, at + 1))
    if (bytes[at + 4] >= Code.Null && bytes[at + 4] <= Code.Enum) return true;
  return false;
}

/** Opens the streams inside the values of one blob. */
export class NestedOpener {
  readonly #limits: Limits | undefined;
  readonly #depth: number;
  /** The bytes opened so far, at all depths. */
  readonly #opened: { size: number };

  constructor(limits: Limits | undefined, depth = 0, opened = { size: 0 }) {
    this.#limits = limits;
    this.#depth = depth;
    this.#opened = opened;
  }

  /** Undefined if the node holds no stream, and a doubt if it holds one that cannot be read. A block is named by `holder`. */
  open(node: GraphNode, holder: GraphNode = node): NestedStream | Finding | undefined {
    if (!mayHoldStream(node)) return undefined;
    const className = (node instanceof BlockNode ? holder : node).className ?? "Block data";
    const content = contentOf(node);
    const limits = this.#limits;
    const unread = (reason: string): Finding =>
      finding("unsure", "unreadable-stream", className, `holds a stream that cannot be read: ${reason}`);
    try {
      const bytes = content ? streamInValue(content, limits) : undefined;
      if (!bytes) {
        const raw = node instanceof BlockNode ? node.bytes : content;
        const predicate = "holds a stream among other bytes, which is neither checked nor changed";
        return raw instanceof Uint8Array && hasStreamInside(raw)
          ? finding("unsure", "unreadable-stream", className, predicate)
          : undefined;
      }
      if (this.#depth === DEEPEST) return unread(`it is inside ${DEEPEST} others`);
      const resolved = resolveLimits(limits);
      this.#opened.size += bytes.length;
      if (this.#opened.size > resolved.decompressed) throw limitExceeded("decompressed", resolved);
      return {
        bytes,
        stream: parse(bytes, { limits }),
        opener: new NestedOpener(limits, this.#depth + 1, this.#opened),
      };
    } catch (error) {
      if (error instanceof JavaserError) return unread(error.name);
      throw error;
    }
  }
}

/** A finding in a nested stream, as it holds for the outer one. Java reads that all the same, until code opens the inner. */
export function asNested(found: Finding): Finding {
  if (found.isNested) return found;
  const fails = found.verdict === "fails";
  return {
    ...found,
    verdict: fails ? "unsure" : found.verdict,
    message: `In a nested stream${fails ? " that Java cannot read" : ""}, ${found.message}`,
    isNested: true,
    // A stream whose classes are not here may be meant for another program.
    isGrave: blocksMigration(found) && found.cause !== "missing-class",
  };
}
