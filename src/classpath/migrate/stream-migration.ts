import { NodeEditor } from "../../edit/views/node-editor.js";
import { nodesIn, type Trail, trailsFrom } from "../../edit/views/nodes.js";
import { type ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { DescriptorNode, namesIn } from "../../protocol/graph/descriptor-node.js";
import { ArrayNode, EnumNode, ObjectNode, type ParsedStream } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { encode } from "../../protocol/write/encode.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { type Finding, finding } from "../check/findings.js";
import { contentOf, mayHoldStream, type NestedOpener } from "../check/nested.js";
import type { ClassFileDefinitions } from "../definitions.js";
import { membersOf, replaceNodesIn } from "../nodes.js";
import { Converter } from "./convert.js";
import { type DroppedValue, leftoversOf, textsOf } from "./leftovers.js";
import { KeyWatch } from "./merged-keys.js";
import { mendHolder, withStream } from "./nested.js";
import { convertFields } from "./new-types.js";
import type { ClassPlan, InstancePlan, Plans } from "./plans.js";
import { Refusal } from "./refusal.js";
import type { Rules } from "./rules.js";
import { OrderWatch, sortConstants } from "./sorted-keys.js";

/** What all streams of a migration have in common. */
export interface Setting {
  readonly rules: Rules;
  readonly plans: Plans;
  readonly definitions: ClassFileDefinitions | undefined;
}

/** What there is to say about one blob, with the streams inside it. */
export class Account {
  /** A sentence for each change. */
  readonly changes = new Set<string>();
  readonly notes: Finding[] = [];
  /** The first class with a field that is left behind, and a rule that seems to be meant for that field. */
  suspect: ClassPlan | undefined;
  /** The texts in the values that were taken out. */
  readonly droppedTexts = new Map<string, DroppedValue>();
}

/** The nodes that a migration keeps, in an order that depends only on the stored stream. `meet` is told of each reference. */
export function keptTrails(
  { contents }: ParsedStream,
  plans: Plans,
  meet?: (inner: GraphNode, outer: GraphNode) => void,
): Map<GraphNode, Trail> {
  return trailsFrom(contents, (node) => {
    const parts = keptNodesIn(node, plans);
    for (const inner of meet ? parts : []) meet?.(inner, node);
    return parts;
  });
}

function keptNodesIn(node: GraphNode, plans: Plans): readonly GraphNode[] {
  const dropped = node instanceof ObjectNode ? plans.ofInstance(node.descriptor).droppedSlots : [];
  if (dropped.length === 0 || !(node instanceof ObjectNode)) return nodesIn(node);
  const fields = node.slots.filter((_, slot) => !dropped.includes(slot)).filter((slot) => slot instanceof GraphNode);
  return fields.concat((node.custom ?? []).flatMap((data) => data?.items ?? []));
}

/** Migrates the graph of one stream, in place. */
export class StreamMigration {
  /** Whether anything changed, and whether that was more than names and serialVersionUIDs. */
  isChanged = false;
  isReshaped = false;
  /** The nodes of the stored stream that stay, in the order of `keptTrails`. */
  readonly nodes: readonly GraphNode[];
  readonly #stream: ParsedStream;
  readonly #setting: Setting;
  readonly #account: Account;
  readonly #options: ReadOptions;
  /** The instances whose slots may change. Their plans go by the descriptors that they were stored with. */
  readonly #instances = new Map<ObjectNode, InstancePlan>();
  /** The constants and strings that another node takes the place of. */
  readonly #replaced = new Map<GraphNode, GraphNode>();
  /** The values that may hold a stream, each with the nearest node that has a path. */
  readonly #holders = new Map<GraphNode, GraphNode>();
  readonly #dropped: DroppedValue[] = [];
  readonly #editor = new NodeEditor();

  constructor(stream: ParsedStream, setting: Setting, account: Account, options: ReadOptions) {
    this.#stream = stream;
    this.#setting = setting;
    this.#account = account;
    this.#options = options;
    for (const item of stream.contents) this.#noteHolder(item, item);
    const trails = keptTrails(stream, setting.plans, (inner, outer) => this.#noteHolder(inner, outer));
    this.nodes = [...trails.keys()];
  }

  /** Throws a `Refusal`. */
  run(opener: NestedOpener): void {
    const { nodes } = this;
    const { rules, plans, definitions } = this.#setting;
    for (const node of nodes) {
      if (node instanceof EnumNode) this.#renameConstant(node);
      const plan = node instanceof ObjectNode ? plans.ofInstance(node.descriptor) : undefined;
      if (!plan || !(node instanceof ObjectNode)) continue;
      if (plan.unreachable) throw noPlaceFor(plan.unreachable, node);
      if (plan.isReshaped || plan.conversions.length > 0) this.#instances.set(node, plan);
      if (node.custom) this.#noteCustomData(node, plan);
    }
    const mayChangeKeys = this.#instances.size > 0 || this.#replaced.size > 0 || this.#mergesClasses();
    const watch = mayChangeKeys ? new KeyWatch(nodes, definitions?.loader) : undefined;
    const order = mayChangeKeys ? new OrderWatch(nodes) : undefined;
    this.#migrateNested(opener);
    if (this.#replaced.size > 0) {
      const replace = (node: GraphNode): GraphNode => this.#replaced.get(node) ?? node;
      this.#stream.contents = this.#stream.contents.map(replace);
      for (const node of nodes) replaceNodesIn(node, replace);
    }
    for (const [node, plan] of this.#instances) if (plan.isReshaped) this.#reshape(node, plan);
    this.#describeAnew();
    if (this.isChanged) watch?.refuseMerged(this.#options);
    for (const change of definitions ? sortConstants(nodes, definitions) : []) this.#change(change);
    const converter = definitions && this.#instances.size > 0 ? new Converter(definitions, rules.renames) : undefined;
    for (const change of converter ? convertFields(this.#instances, nodes, converter) : []) {
      this.#change(change);
      this.isReshaped = true;
    }
    // A conversion can make keys equal too, as when the lists `[1, 2]` and `[2, 1]` in them become sets.
    if (converter && this.isReshaped) watch?.refuseMerged(this.#options);
    for (const doubt of order?.doubts(this.#replaced, definitions?.loader) ?? []) this.#account.notes.push(doubt);
    for (const className of converter?.guesses ?? [])
      this.#account.notes.push(
        finding("unsure", "key", className, "has its own equals, by which a new set may drop an element"),
      );
    if (this.#dropped.length > 0 || converter?.copies.size) this.#noteWhatStays(converter);
  }

  /** Whether two classes of the stream get one name. */
  #mergesClasses(): boolean {
    const stored = this.nodes.filter((node) => node instanceof DescriptorNode).map(({ descriptor }) => descriptor);
    const renamed = stored.map((each) => this.#setting.plans.ofClass(each).descriptor);
    const countNames = (all: ClassDescriptor[]): number => new Set(all.map(({ name }) => name)).size;
    return countNames(renamed) < countNames(stored);
  }

  /** A class may write a value by hand as well as in a field, or in place of one, as an `Externalizable` does. */
  #noteCustomData({ custom, descriptor }: ObjectNode, { levels }: InstancePlan): void {
    for (const level of levels)
      if (level.hasDropRule && custom?.[descriptor.levels.indexOf(level.stored)]?.items.length)
        this.#account.notes.push(
          finding("reads", "custom-data", level.descriptor.name, "wrote custom data, which stays in the bytes"),
        );
  }

  #noteHolder(node: GraphNode, outer: GraphNode): void {
    if (mayHoldStream(node) && !this.#holders.has(node))
      this.#holders.set(node, node instanceof ArrayNode ? node : outer);
  }

  #change(sentence: string): void {
    this.isChanged = true;
    this.#account.changes.add(sentence);
  }

  #renameConstant(node: EnumNode): void {
    const { rules, plans } = this.#setting;
    const stored = node.name.value;
    const name = rules.renames.member(node.className, stored);
    if (name === stored) return;
    this.#change(printable(`${plans.ofClass(node.descriptor).descriptor.name}#${stored} is renamed to ${name}.`));
    this.#replaced.set(node, new EnumNode(node.descriptorNode, new StringNode(name)));
  }

  #migrateNested(opener: NestedOpener): void {
    const changed = new Map<GraphNode, Uint8Array>();
    for (const [node, place] of this.#holders) {
      const nested = opener.open(node, place);
      if (!nested) continue;
      if ("verdict" in nested) {
        this.#account.notes.push(nested);
        continue;
      }
      const inner = new StreamMigration(nested.stream, this.#setting, this.#account, this.#options);
      try {
        inner.run(nested.opener);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new Refusal(
          error.message.replace(/(, in a nested stream)?$/, ", in a nested stream"),
          error.advice,
          place,
        );
      }
      if (!inner.isChanged) continue;
      this.isChanged = true;
      this.isReshaped ||= inner.isReshaped;
      const content = contentOf(node);
      if (content instanceof Uint8Array) changed.set(node, content);
      const now = withStream(node, nested, encode(nested.stream), this.#options.limits);
      if (now !== node) this.#replaced.set(node, now);
    }
    for (const node of changed.size > 0 ? this.nodes : [])
      if (node instanceof ObjectNode) mendHolder(node, changed, this.#setting.rules.renames, this.#options.limits);
  }

  /** Gives an instance the slots of its new descriptor. A slot whose type changes keeps its value until `convertFields`. */
  #reshape(node: ObjectNode, { levels }: InstancePlan): void {
    const { slots, custom, descriptor } = node;
    const dataOf = ({ stored }: ClassPlan) => custom?.[descriptor.levels.indexOf(stored)];
    this.isReshaped = true;
    node.slots = levels.flatMap((level) => {
      const { firstSlot } = level.stored;
      if (level.isReshaped && level.stored.custom) this.#checkOwnLayout(node, level);
      for (const { name, index } of level.dropped) {
        const value = slots[firstSlot + index];
        if (value instanceof GraphNode) this.#dropped.push({ className: level.descriptor.name, field: name, value });
      }
      return level.sources.map((source) =>
        source instanceof Field ? slots[firstSlot + source.index] : source.make(this.#editor),
      );
    });
    node.custom = custom && levels.filter(({ descriptor }) => descriptor.hasData).map(dataOf);
  }

  /** A `writeObject` may write its values in any order. In the bytes that can look just like the fields. */
  #checkOwnLayout(node: ObjectNode, { stored, descriptor, local }: ClassPlan): void {
    const { fieldsAt = 0 } = node.custom?.[node.descriptor.levels.indexOf(stored)] ?? {};
    const method = local?.info.readObject;
    const fieldCall = method?.calls?.findIndex((call) => call === "defaultReadObject" || call === "readFields");
    const isKnown = local !== undefined && (!method || (method.calls ? fieldCall !== -1 : method.callsDefault));
    if (fieldsAt < 0 || fieldCall === -1 || (fieldCall !== undefined && fieldCall > 0 !== fieldsAt > 0)) {
      const advice = "Its own readObject must deal with the change, or Java must write the blob again.";
      throw new Refusal(
        `cannot change the fields of ${descriptor.name}, which is stored in a layout of its own`,
        advice,
        node,
      );
    }
    if (isKnown || stored.primitiveCount > 0) return;
    const predicate = "has its own writeObject, which is taken to have written the fields with defaultWriteObject";
    this.#account.notes.push({ ...finding("unsure", "custom-data", descriptor.name, predicate), isGrave: false });
  }

  #describeAnew(): void {
    /** Fields that share a signature go on sharing it, while a string value that shared it too keeps the old text. */
    const signatures = new Map<string, StringNode>();
    const descriptors = this.nodes.filter((node) => node instanceof DescriptorNode);
    for (const node of descriptors) {
      const plan = this.#setting.plans.ofClass(node.descriptor);
      const { stored, descriptor, sources, changes, isReshaped } = plan;
      this.#account.notes.push(...plan.notes);
      if (plan.misspelt) this.#account.suspect ??= plan;
      if (descriptor === stored) continue;
      for (const change of changes) this.#change(change);
      this.isReshaped ||= isReshaped;
      const spelled = node.signatures.splice(0);
      for (const [index, source] of sources.entries()) {
        const { signature, primitive } = descriptor.fields[index];
        const before = source instanceof Field && !primitive ? spelled[source.index] : undefined;
        if (before && before.value !== signature && !signatures.has(signature))
          signatures.set(signature, new StringNode(signature));
        node.signatures[index] = before && (before.value === signature ? before : signatures.get(signature));
      }
      // A spelling holds the bytes of the old name.
      const [before, after] = node.spellings ? [namesIn(stored), namesIn(descriptor)] : [];
      for (const place of node.spellings?.keys() ?? [])
        if (before?.[place] !== after?.[place]) node.spellings?.delete(place);
      node.descriptor = descriptor;
    }
  }

  #noteWhatStays(converter: Converter | undefined): void {
    const { notes, droppedTexts } = this.#account;
    const kept = trailsFrom(this.#stream.contents);
    const gone = trailsFrom(
      this.#dropped.map(({ value }) => value),
      (node) => (kept.has(node) ? [] : nodesIn(node)),
    );
    // Without the mark of the abort, the unfinished objects around it would pass for whole ones.
    if ([...gone.keys()].some(({ kind }) => kind === "exception"))
      throw new Refusal(
        "cannot drop the value in which the write of this stream was aborted",
        "Have Java write the blob again.",
        this.nodes[0],
      );
    const texts = textsOf(this.#dropped, kept);
    for (const [text, owner] of texts) droppedTexts.set(text, owner);
    for (const found of leftoversOf(this.#dropped, texts, kept)) notes.push(found);
    for (const [node, copies] of converter?.copies ?? []) {
      const members = membersOf(node);
      const isFixed = members && !members.storage;
      if (!isFixed && (kept.has(node) || copies.size > 1))
        notes.push(
          finding(
            "reads",
            "field-type",
            node.className ?? "",
            "was held in several places, and those that were converted now have a copy",
          ),
        );
    }
  }
}

function noPlaceFor(field: string, node: GraphNode): Refusal {
  const finding = `cannot give ${field} a default, since ${node.className} was stored without that superclass`;
  return new Refusal(finding, "Leave the default out, and set the field in the superclass's readObjectNoData.", node);
}
