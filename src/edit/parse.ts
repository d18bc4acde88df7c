import type { Bytes } from "../io/arguments.js";
import { JavaserError } from "../io/errors.js";
import { BlockNode, type ParsedStream } from "../protocol/graph/graph.js";
import { GraphNode, type NodeValue } from "../protocol/graph/node.js";
import { GraphBuilder } from "../protocol/read/graph-builder.js";
import type { StreamOptions } from "../protocol/read/options.js";
import { encode } from "../protocol/write/encode.js";
import { BlockData } from "../values/block-data.js";
import { deserialize } from "../values/read/deserialize.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { withReader } from "../values/read/with-reader.js";
import { NodeEditor } from "./views/node-editor.js";

/** A stream as a lossless graph, to edit or to look into. No definitions are needed, and `encode` gives the bytes back. */
export function parse(bytes: Bytes, options: StreamOptions = {}): ParsedStream {
  return withReader(bytes, options, (reader) => {
    const builder = new GraphBuilder(reader, new NodeEditor());
    try {
      return builder.readAll();
    } catch (error) {
      if (error instanceof JavaserError && error.partial) builder.stream.contents.push(error.partial as GraphNode);
      throw error instanceof JavaserError ? error.keep(builder.stream) : error;
    }
  });
}

/** A node as the JavaScript value that `deserialize` would give. The value is a copy. Anything but a node stays as it is. */
export function toValue<T = unknown>(node: NodeValue | undefined, options: ReadOptions = {}): T {
  if (!(node instanceof GraphNode)) return node as T;
  if (node instanceof BlockNode) return new BlockData(node.bytes.slice()) as T;
  return deserialize<T>(encode({ contents: [node], markers: [], header: true }), { ...options, header: true });
}
