import { IllegalArgumentException } from "../../io/errors.js";
import { arraySerialVersionUID } from "../../protocol/array-class.js";
import { Flag } from "../../protocol/codes.js";
import { ClassDescriptor, Field } from "../../protocol/descriptor.js";
import { DescriptorNode, namesIn } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  DescribedNode,
  EnumNode,
  ExceptionNode,
  ObjectNode,
  type ParsedStream,
  type Slot,
} from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { innermostOf, sourceNameOf, typeNameOf } from "../../protocol/signatures.js";
import type { Cause, Finding } from "../check/findings.js";
import type { ClassLoader } from "../class-loader.js";
import { watchGrowth } from "../growth.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import type { Renames } from "./renames.js";

/**
 * Applies renames to a stream, in place, and gives its classes the serialVersionUIDs that the classpath has. Returns a
 * sentence for each change. No value, no custom data and no order of fields is touched.
 */
export function migrateStream(stream: ParsedStream, renames: Renames, loader: ClassLoader | undefined): string[] {
  return new Migration(renames, loader).run(stream);
}

/**
 * The doubts that are a reason to refuse a migrated stream. A serialVersionUID that is not known was not adopted, so the
 * stream would only seem mended, and Java seldom gets over a missing class or custom data that nothing reads.
 */
const GRAVE_DOUBTS: readonly Cause[] = ["unknown-uid", "missing-class", "custom-data"];

export function blocksMigration({ verdict, cause }: Finding): boolean {
  return verdict === "fails" || (verdict === "unsure" && GRAVE_DOUBTS.includes(cause));
}

class Migration {
  readonly #renames: Renames;
  readonly #loader: ClassLoader | undefined;
  readonly #changes = new Set<string>();
  /** Each node met, with what takes its place. Only a renamed enum constant becomes another node. */
  readonly #nodes = new Map<GraphNode, GraphNode>();
  /** Fields that share a signature go on sharing it, while a string value that shared it too keeps the old text. */
  readonly #signatures = new Map<StringNode, StringNode>();
  readonly #described = new Set<DescriptorNode>();

  constructor(renames: Renames, loader: ClassLoader | undefined) {
    this.#renames = renames;
    this.#loader = loader;
  }

  run(stream: ParsedStream): string[] {
    stream.contents = stream.contents.map((node) => this.#meet(node));
    // Descriptors change last, since a rule finds an enum constant by the name that its class is stored with.
    for (const node of this.#nodes.values()) this.#meetParts(node);
    const descriptors = [...this.#nodes.keys()].filter((node) => node instanceof DescriptorNode);
    for (const node of descriptors) this.#describeAnew(node);
    return [...this.#changes];
  }

  #meet(node: GraphNode): GraphNode {
    if (node instanceof StringNode) return node;
    const known = this.#nodes.get(node) ?? (node instanceof EnumNode ? this.#renameConstant(node) : node);
    if (!this.#nodes.has(node)) watchGrowth(this.#nodes.set(node, known));
    return known;
  }

  #meetParts(node: GraphNode): void {
    const meetAll = (nodes: readonly GraphNode[]): GraphNode[] => nodes.map((each) => this.#meet(each));
    if (node instanceof DescribedNode) this.#meet(node.descriptorNode);
    if (node instanceof ObjectNode) {
      node.slots = node.slots.map((slot): Slot => (slot instanceof GraphNode ? this.#meet(slot) : slot));
      for (const data of node.custom ?? []) if (data) data.items = meetAll(data.items);
    } else if (node instanceof ArrayNode && Array.isArray(node.elements)) node.elements = meetAll(node.elements);
    else if (node instanceof ExceptionNode) this.#meet(node.exception);
    else if (node instanceof DescriptorNode) {
      node.annotation = meetAll(node.annotation);
      if (node.superclass) this.#meet(node.superclass);
    }
  }

  #renameConstant(node: EnumNode): EnumNode {
    const name = this.#member(node.className, node.name.value);
    return name === node.name.value ? node : new EnumNode(node.descriptorNode, new StringNode(name));
  }

  #member(className: string, stored: string): string {
    const name = this.#renames.member(className, stored);
    if (name !== stored)
      this.#changes.add(printable(`${this.#renames.className(className)}#${stored} is renamed to ${name}.`));
    return name;
  }

  #class(stored: string): string {
    const name = this.#renames.className(stored);
    this.#noteRename(sourceNameOf(stored), sourceNameOf(name));
    return name;
  }

  #noteRename(stored: string, now: string): void {
    if (now !== stored) this.#changes.add(printable(`${innermostOf(stored)} is renamed to ${innermostOf(now)}.`));
  }

  /** A descriptor holds its superclass's, so the topmost is made first. */
  #describeAnew(lowest: DescriptorNode): void {
    const waiting: DescriptorNode[] = [];
    for (let node: DescriptorNode | undefined = lowest; node && !this.#described.has(node); node = node.superclass)
      waiting.push(node);
    for (const node of waiting.reverse()) {
      this.#described.add(node);
      const stored = node.descriptor;
      const name = this.#class(stored.name);
      const interfaces = stored.interfaces?.map((each) => this.#class(each));
      const head = { name, interfaces, flags: stored.flags, fields: this.#fieldsOf(node) };
      node.descriptor = new ClassDescriptor(
        { ...head, serialVersionUID: this.#uid(stored, name) },
        node.superclass?.descriptor,
      );
      // A spelling holds the bytes of the old name.
      const [before, after] = [namesIn(stored), namesIn(node.descriptor)];
      for (const place of node.spellings?.keys() ?? [])
        if (before[place] !== after[place]) node.spellings?.delete(place);
    }
  }

  #fieldsOf({ descriptor, signatures }: DescriptorNode): Field[] {
    const fields: Field[] = [];
    const storedNames = new Map<string, string>();
    this.#renames.noteFields(
      descriptor.name,
      descriptor.fields.map(({ name }) => name),
    );
    for (const [index, stored] of descriptor.fields.entries()) {
      const name = this.#member(descriptor.name, stored.name);
      if ((storedNames.get(name) ?? stored.name) !== stored.name) {
        const finding = `the renames give ${printable(descriptor.name)} two fields named ${printable(name)}`;
        throw new IllegalArgumentException(finding, { advice: "Rename the one that has the name now, too." });
      }
      storedNames.set(name, stored.name);
      const signature = this.#renames.signature(stored.signature);
      const spelled = signatures[index];
      if (spelled && signature !== stored.signature) {
        this.#noteRename(typeNameOf(stored.signature), typeNameOf(signature));
        signatures[index] = this.#signatures.get(spelled) ?? new StringNode(signature);
        this.#signatures.set(spelled, signatures[index]);
      }
      fields.push(new Field(name, signature, fields.at(-1)));
    }
    return fields;
  }

  #uid({ name: storedName, serialVersionUID: stored, flags }: ClassDescriptor, name: string): bigint {
    // That of an array class is a hash of its name, and of whether its element class is public.
    if (name[0] === "[")
      return name === storedName
        ? stored
        : arraySerialVersionUID(name, stored !== arraySerialVersionUID(storedName, false));
    const hasUID = flags & (Flag.Serializable | Flag.Externalizable) && !(flags & Flag.Enum) && !isJdkClass(name);
    const local = hasUID ? this.#loader?.load(name) : undefined;
    const uid = (local?.isSerializable && local.kind !== "enum" ? local.uid : undefined) ?? stored;
    if (uid !== stored) this.#changes.add(printable(`${name} gets the serialVersionUID ${uid} in place of ${stored}.`));
    return uid;
  }
}
