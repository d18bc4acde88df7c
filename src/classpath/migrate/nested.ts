import { parse } from "../../edit/parse.js";
import { nodesIn } from "../../edit/views/nodes.js";
import { streamsIn } from "../../input/held-streams.js";
import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  BlockNode,
  DescribedNode,
  NULL_NODE,
  type ObjectNode,
  type ParsedStream,
} from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import type { Limits } from "../../protocol/limits.js";
import { encode } from "../../protocol/write/encode.js";
import { contentOf, type NestedStream } from "../check/nested.js";
import { membersOf, readInOrder } from "../nodes.js";
import { Refusal } from "./refusal.js";
import type { Renames } from "./renames.js";

/** A `byte[]` or a string like `node`, with `changed` in place of its stream and in the same encodings. */
export function withStream(node: GraphNode, { bytes }: NestedStream, changed: Uint8Array, limits?: Limits): GraphNode {
  const content = contentOf(node) ?? bytes;
  const encoded = typeof content === "string" ? fromLatin1(content) : content;
  const result = content === bytes ? changed : streamsIn(encoded, { limits })[0].replace(changed);
  return node instanceof ArrayNode ? withBytes(node, result) : new StringNode(toLatin1(result));
}

function withBytes(array: ArrayNode, bytes: Uint8Array): ArrayNode {
  array.elements = bytes;
  return array;
}

/** Brings an object in line with a stream of its own that has changed. `changed` has the stream that each such value had. */
export function mendHolder(
  holder: ObjectNode,
  changed: ReadonlyMap<GraphNode, Uint8Array>,
  renames: Renames,
  limits?: Limits,
): void {
  const field = (name: string) => holder.slots[holder.descriptor.fieldKeys.indexOf(name)];
  const changedIn = (name: string) => [field(name)].find((slot) => slot instanceof ArrayNode && changed.has(slot));
  const refuse = (reason: string): Refusal => {
    const advice = "Have Java write it again, or take it out with --drop CLASS#FIELD for the field that holds it.";
    return new Refusal(`cannot change the stream in a ${holder.className}: ${reason}`, advice, holder);
  };
  if (holder.className === "java.security.SignedObject" && changedIn("content"))
    throw refuse("its signature would no longer match");
  for (const inner of membersOf(holder) ? [] : nodesIn(holder)) {
    const before = changed.get(inner)?.length;
    if (
      inner instanceof ArrayNode &&
      before !== undefined &&
      before !== inner.elements.length &&
      hasNumber(holder, before)
    )
      throw refuse(`it also has the number ${before}, which may be the stream's length`);
  }
  const stream = holder.className === "java.rmi.MarshalledObject" ? changedIn("objBytes") : undefined;
  if (!(stream instanceof ArrayNode)) return;
  const [before, locations] = [changed.get(stream), field("locBytes")];
  if (before && locations instanceof ArrayNode) {
    const [stored, now] = [before, stream.elements as Uint8Array].map((bytes) => classesIn(parse(bytes, { limits })));
    const codebases = parse(locations.elements as Uint8Array, { limits });
    const byClass = new Map(stored.map((name, index) => [renames.className(name), codebases.contents[index]]));
    // It has a codebase for each class descriptor of the stream, in their order.
    withBytes(locations, encode({ ...codebases, contents: now.map((name) => byClass.get(name) ?? NULL_NODE) }));
  }
  // Two instances are equal only if their hashes are. It is `Arrays.hashCode` of the bytes, but starts from 0.
  let hash = 0;
  for (const byte of stream.elements as Uint8Array) hash = (Math.imul(hash, 31) + ((byte << 24) >> 24)) | 0;
  holder.set("hash", hash);
}

/** Whether a number is in a field of an object, or is one of its blocks of custom data. */
function hasNumber(holder: ObjectNode, number: number): boolean {
  const isNumber = (node: GraphNode): boolean =>
    node instanceof BlockNode && node.bytes.reduce((sum, byte) => sum * 256 + byte, 0) === number;
  return holder.slots.includes(number) || holder.slots.includes(BigInt(number)) || nodesIn(holder).some(isNumber);
}

/** The name in each class descriptor, in the order of the stream. */
function classesIn({ contents }: ParsedStream): string[] {
  const described = new Set<DescriptorNode>();
  readInOrder(contents, {
    begin(node) {
      const lowest = node instanceof DescribedNode ? node.descriptorNode : node;
      for (let each: GraphNode | undefined = lowest; each instanceof DescriptorNode; each = each.superclass)
        described.add(each);
    },
  });
  return Array.from(described, ({ className }) => className);
}
