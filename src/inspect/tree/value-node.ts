import { isHeaderAt } from "../../input/extent.js";
import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import { printable } from "../../protocol/path.js";
import { type Fields, isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { comparatorOf } from "../../values/jdk/comparators.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf } from "../../values/model/parts.js";
import { keySteps } from "../../values/model/places.js";
import { indexStep, nameStep, type PathStep } from "../../values/path.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { Typed } from "../../values/typed.js";
import { type LabelledItem, labelledItems } from "../labelled-items.js";
import { Label } from "./labelling-builder.js";
import { frameText, stackTraceOf } from "./stack-trace.js";
import { classPiece, more, type Piece, ValueText } from "./value-text.js";

export interface NodeOptions {
  /** Cuts nothing. */
  all?: boolean;
  /** Cuts no collection and no stack trace, but still long strings and arrays of numbers. */
  allChildren?: boolean;
  /** For streams inside byte arrays. */
  nested?: ReadOptions;
}

/** How a line hangs on its parent: by a branch, indented as the frames of a stack trace are, or flush as its cause is. */
export type Attachment = "branch" | "trace" | "cause";

const MOST_CHILDREN = 100;
const MOST_NESTED_STREAMS = 8;
/** A path goes by an entry's position if the text of its key is longer than this. */
const MOST_KEY_CHARS = 500;

/** What the nodes of one item share. */
interface Tree {
  readonly item: LabelledItem;
  readonly text: ValueText;
  readonly options: NodeOptions;
  /** The number of streams around it. */
  readonly nesting: number;
}

/** An entry of a map whose key needs lines of its own. */
class Entry {
  readonly key: unknown;
  readonly value: unknown;
  readonly index: number;

  constructor(key: unknown, value: unknown, index: number) {
    this.key = key;
    this.value = value;
    this.index = index;
  }
}

/** One line of `show`: a value with its label, text and children, apart from how a terminal or a page draws them. */
export class ValueNode {
  readonly parent: ValueNode | undefined;
  /** What stands before the value, such as `name: ` or `[3] `. */
  readonly label: readonly Piece[];
  /** The steps from the parent's value, which a path takes. */
  readonly steps: readonly PathStep[];
  attachment: Attachment = "branch";
  /** The value as it was built, which may be wrapped in `Typed` for its class. Undefined for a line that is only text. */
  readonly built: unknown;
  /** False where it is known that no other place has the same object. */
  readonly mayBeShared: boolean;
  private readonly tree: Tree;
  private readonly scalar: Piece[] | undefined;

  private constructor(tree: Tree, parent: ValueNode | undefined, label: Piece[], steps: PathStep[], value: unknown) {
    this.tree = tree;
    this.parent = parent;
    this.label = label;
    this.steps = steps;
    this.built = tree.item.lazy ? tree.item.lazy.open(value) : value;
    this.mayBeShared = tree.item.lazy?.mayBeShared(value) ?? true;
    this.scalar = this.built === undefined ? [] : tree.text.scalar(this.built);
  }

  /** The lines of a top-level item: its value, and the exception that aborted it, if one did. */
  static rootsOf(item: LabelledItem, options: NodeOptions): ValueNode[] {
    return ValueNode.ofItem({ item, text: new ValueText(options.all ?? false), options, nesting: 0 }, undefined, []);
  }

  private static ofItem(tree: Tree, parent: ValueNode | undefined, label: Piece[]): ValueNode[] {
    const { value, aborted } = tree.item;
    const nodes = value === undefined ? [] : [new ValueNode(tree, parent, label, [], value)];
    if (aborted) nodes.push(new ValueNode(tree, parent, [["aborted by ", "alert"]], [], aborted.cause));
    return nodes;
  }

  /** The value, for one that has parts or that other places can share. Undefined for a string, number, date and the like. */
  get object(): object | undefined {
    const value = this.built instanceof Typed ? this.built.value : this.built;
    return this.scalar || !isObject(value) ? undefined : value;
  }

  /** A scalar's text, or the class and size of anything else. */
  get text(): Piece[] {
    const { object } = this;
    if (object instanceof Entry) return [["entry", "faint"]];
    return object ? this.tree.text.heading(object) : (this.scalar ?? []);
  }

  /** What follows the text of a value without children: the numbers of an array, or the hex and text of block data. */
  content(): Iterable<Piece> {
    return this.object ? this.tree.text.content(this.object) : [];
  }

  /** Whether the input ended inside the value. */
  get isIncomplete(): boolean {
    return this.tree.item.labels.isUnfinished(this.object);
  }

  /** The lines inside the value. A shared value has them at each of its places, so a cycle goes on without end. */
  *children(): Generator<ValueNode> {
    const { object } = this;
    if (object instanceof Uint8Array) yield* this.nestedItems(object);
    else if (object instanceof Entry) {
      yield this.field("key", object.key, { kind: "key", index: object.index });
      yield this.field("value", object.value, { kind: "value", index: object.index });
    } else if (isObject(object) && Label.isThrowable(object)) yield* this.stackTrace(object);
    else {
      const parts = partsOf(object);
      if (parts) yield* parts.kind === "object" ? this.fields(object) : this.members(parts, comparatorOf(object));
    }
  }

  private get mostChildren(): number {
    const { all, allChildren } = this.tree.options;
    return all || allChildren ? Infinity : MOST_CHILDREN;
  }

  private child(label: Piece[], steps: PathStep[], value: unknown, attachment: Attachment = "branch"): ValueNode {
    const node = new ValueNode(this.tree, this, label, steps, value);
    node.attachment = attachment;
    return node;
  }

  private field(name: string, value: unknown, step = nameStep(name)): ValueNode {
    return this.child([[printable(name), "key"], [": "]], [step], value);
  }

  private *fields(object: unknown, except: readonly string[] = []): Generator<ValueNode> {
    const { names = [], values = [] } = partsOf(object) ?? {};
    for (const [index, key] of names.entries()) {
      const data = key === "@data" ? partsOf(values[index]) : undefined;
      for (const [at, name] of data?.names.entries() ?? []) {
        const label: Piece[] = [[key, "key"], [" of "], classPiece(name), [": "]];
        yield this.child(label, [nameStep(key), nameStep(name)], data?.values[at]);
      }
      if (!data && !except.includes(key)) yield this.field(key, values[index]);
    }
  }

  private *members({ kind, values, stride }: Parts, comparator: unknown): Generator<ValueNode> {
    if (comparator) yield this.field("@comparator", comparator);
    const size = values.length / stride;
    const shown = Math.min(size, this.mostChildren);
    if (kind === "map") yield* this.entries(values, shown);
    else {
      for (let index = 0; index < shown; index++)
        yield this.child([[`[${index}] `, "faint"]], [indexStep(index)], values[index]);
    }
    if (shown < size) yield this.child([more(size - shown)], [], undefined);
  }

  /** `pairs` has keys and values in turn. */
  private *entries(pairs: readonly unknown[], count: number): Generator<ValueNode> {
    const keys = Array.from({ length: count }, (_, index) => pairs[index * 2]);
    const steps = keySteps(keys.map((key) => (this.isLongKey(key) ? {} : key)));
    for (const [index, key] of keys.entries()) {
      const [keyText, value] = [this.tree.text.scalar(key), pairs[index * 2 + 1]];
      yield keyText
        ? this.child([...keyText, [" → ", "faint"]], [steps[index]], value)
        : this.child([[`[${index}] `, "faint"]], [], new Entry(key, value, index));
    }
  }

  private isLongKey(key: unknown): boolean {
    const value = key instanceof Typed ? key.value : key;
    const isHuge = typeof value === "bigint" || value instanceof JavaValue;
    const text = isHuge ? this.tree.text.cache.of(value) : value;
    return typeof text === "string" && text.length > MOST_KEY_CHARS;
  }

  private *stackTrace(throwable: Fields): Generator<ValueNode> {
    const { frames, suppressed, cause, shown } = stackTraceOf(throwable);
    const visible = frames.slice(0, this.mostChildren);
    for (const [index, frame] of visible.entries()) {
      const steps = [nameStep("stackTrace"), indexStep(index)];
      yield this.child([[`at ${printable(frameText(frame))}`]], steps, undefined, "trace");
    }
    if (visible.length < frames.length)
      yield this.child([more(frames.length - visible.length)], [], undefined, "trace");
    yield* this.fields(throwable, shown);
    for (const [index, value] of suppressed.entries())
      yield this.child([["Suppressed: "]], [nameStep("suppressedExceptions"), indexStep(index)], value, "trace");
    if (cause !== null) yield this.child([["Caused by: "]], [nameStep("cause")], cause, "cause");
  }

  private *nestedItems(bytes: Uint8Array): Generator<ValueNode> {
    const { tree } = this;
    if (!isHeaderAt(bytes, 0) || tree.nesting === MOST_NESTED_STREAMS) return;
    const label: Piece = ["nested stream: ", "faint"];
    try {
      for (const item of labelledItems(new DataInputStream(bytes), tree.options.nested ?? {}, true))
        yield* ValueNode.ofItem({ ...tree, item, nesting: tree.nesting + 1 }, this, [label]);
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      yield this.child([label, [printable(error.message.split("\n")[0]), "alert"]], [], undefined);
    }
  }
}
