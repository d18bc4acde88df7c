import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { JavaserError } from "../../io/errors.js";
import { Spare } from "../../io/spare.js";
import { Wire } from "../../protocol/codes.js";
import { Field } from "../../protocol/descriptor.js";
import type { Editor } from "../../protocol/graph/graph.js";
import { GraphNode, type StringNode } from "../../protocol/graph/node.js";
import type { Frame } from "../../protocol/read/frames.js";
import { GraphBuilder } from "../../protocol/read/graph-builder.js";
import type { StreamReader } from "../../protocol/read/reader.js";
import { Sharing } from "../../protocol/write/token-writer.js";
import type { Place } from "../../protocol/write/writer.js";
import { isObject } from "../../values/fields.js";
import { unwrap } from "../../values/jdk/entry.js";
import { joinPaths } from "../../values/path.js";
import { withReader } from "../../values/read/with-reader.js";
import { HandleReference } from "../../values/write/class-data-output.js";
import { Placed } from "../../values/write/elements.js";
import { ValueWriter, type WriteOptions } from "../../values/write/value-writer.js";

const READ_BACK = {
  header: false,
  limits: { depth: Infinity, bytes: Infinity, values: Infinity, totalValues: Infinity, handles: Infinity },
};

/** A place that takes any object. */
export const ANYTHING = new Field("", "Ljava/lang/Object;");

/** A way into the building of a node. */
export interface BuildHooks {
  /** Gives what to write in place of a value, for the value itself and for each one inside it. */
  substitute(value: unknown, field: Field): unknown;
  /** Gets the node that each object became. */
  built?: Map<unknown, GraphNode>;
}

/** Writes a value for a place. A node inside it must keep its identity, so only a string that stands for it is written. */
class PlaceWriter extends ValueWriter {
  /** By the handle of the string. */
  readonly nodes = new Map<number, GraphNode>();
  /** What was written for each object that `hooks` were asked about. */
  readonly substitutes = new Map<object, unknown>();
  hooks: BuildHooks | undefined = undefined;

  override expand(given: unknown, place: Place, unshared: boolean): void {
    const isInternal = given instanceof Placed || given instanceof HandleReference;
    super.expand(isInternal ? given : this.substitute(given, place), place, unshared);
  }

  override release(): void {
    super.release();
    this.hooks = undefined;
    if (this.nodes.size > 0) this.nodes.clear();
    if (this.substitutes.size > 0) this.substitutes.clear();
  }

  private substitute(given: unknown, place: Place): unknown {
    if (!this.hooks) return given;
    try {
      const value = this.hooks.substitute(given, place instanceof Field ? place : ANYTHING);
      if (isObject(given)) this.substitutes.set(given, value);
      return value;
    } catch (error) {
      throw error instanceof JavaserError && error.path
        ? error.locate(undefined, joinPaths(this.stream.path(), error.path))
        : error;
    }
  }

  protected override writeGraphNode(node: GraphNode): void {
    this.nodes.set(this.stream.tokens.nextHandle - Wire.FirstHandle, node);
    this.stream.tokens.string("", Sharing.Unshared);
  }
}

/** Reads back what a `PlaceWriter` wrote. */
class PlaceBuilder extends GraphBuilder {
  private readonly nodes: ReadonlyMap<number, GraphNode>;

  constructor(reader: StreamReader, editor: Editor, nodes: ReadonlyMap<number, GraphNode>) {
    super(reader, editor);
    this.nodes = nodes;
  }

  override string(text: string, start: number, end: number, header: number): StringNode {
    return (
      (this.nodes.get(this.reader.handles.count) as StringNode | undefined) ?? super.string(text, start, end, header)
    );
  }

  override described(frame: Frame, end: number): void {
    super.described(frame, end);
    this.descriptorNode(frame.handle).interchangeable = true;
  }
}

const spare = new Spare(() => new PlaceWriter(new DataOutputStream(), {}));

/** Makes the node of a value by writing it and reading it back, so that it is what `serialize` would write in that field. */
export function buildNode(
  value: unknown,
  field: Field,
  editor: Editor,
  options: WriteOptions,
  hooks?: BuildHooks,
): GraphNode {
  return spare.lend((writer) => {
    const { stream, instances } = writer;
    try {
      writer.configure(options);
      writer.hooks = hooks;
      stream.out.truncate(0);
      stream.write(value, false, field);
      return withReader(stream.out.toByteArray(), READ_BACK, (reader) => {
        const [node] = new PlaceBuilder(reader, editor, writer.nodes).readAll().contents;
        for (const [given, written] of writer.substitutes) {
          const index = instances.objects.indexOf(Object(unwrap(written)));
          const built =
            index === undefined
              ? undefined
              : reader.handles.values[instances.objects.handleAt(index) - Wire.FirstHandle];
          if (built instanceof GraphNode) hooks?.built?.set(given, built);
        }
        return node;
      });
    } finally {
      writer.release();
    }
  });
}
