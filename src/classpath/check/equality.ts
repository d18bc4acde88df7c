// What the `equals`, `hashCode` and `compareTo` of a key go by, as far as class files show.

import { nodesIn } from "../../edit/views/nodes.js";
import { toLatin1 } from "../../io/text-codes.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import {
  ArrayNode,
  BlockNode,
  ClassNode,
  EnumNode,
  ObjectNode,
  RawPrimitive,
  type Slot,
} from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { watchHeap } from "../../protocol/heap-watch.js";
import { primitiveOf } from "../../protocol/signatures.js";
import { Op } from "../class-file/bytecode.js";
import type { ClassLoader } from "../class-loader.js";
import { isJdkClass } from "../jdk/jdk-types.js";
import { membersOf } from "../nodes.js";
import type { SerialClass } from "../serial-class.js";
import type { Finding } from "./findings.js";
import { checkCall } from "./loading.js";

const SIGNATURES = { equals: "(Ljava/lang/Object;)Z", hashCode: "()I", compareTo: "(Ljava/lang/Object;)I" };

export type KeyMethod = keyof typeof SIGNATURES;

/** What a method of a class looks at in an instance. */
export interface MethodReads {
  /** The slots of the stored fields that it reads. */
  readonly slots: readonly number[];
  /** A field that it reads, which is null since the stream does not have it. */
  readonly unset?: string;
  /** By their slots, the fields that it uses with no test for null. */
  readonly needed: ReadonlyMap<number, string>;
  /** The classes that its code needs, and that Java cannot load. */
  readonly faults: readonly Finding[];
  /** Whether the compiler wrote it, for a record. */
  readonly isGenerated: boolean;
}

/** The classes of the JDK whose instances are equal if their serial forms are. */
const VALUE_CLASS =
  /^java\.(lang\.(Boolean|Byte|Character|Short|Integer|Long|Float|Double)|math\.|time\.|util\.(UUID|Date)$)|List$|Set$|Map$|CollSer$/;

/** Keys are compared this deep. Below that, any two objects are taken to differ. */
const DEEPEST = 32;

/** Works out once for each class what its methods read. */
export class KeyMethods {
  readonly #reads: DescriptorMap<Map<KeyMethod, MethodReads | undefined>> = new DescriptorMap(() => new Map());
  readonly #loader: ClassLoader;

  constructor(loader: ClassLoader) {
    this.#loader = loader;
  }

  /** False if a `readResolve` may put another object in the place of an instance, with an `equals` of its own. */
  isKeptAsRead({ name }: ClassDescriptor): boolean {
    return !this.#loader.load(name)?.isReplacedBy("readResolve");
  }

  /** Undefined if the class is missing, or has the method from the JDK. */
  readsOf(descriptor: ClassDescriptor, method: KeyMethod): MethodReads | undefined {
    const known = this.#reads.get(descriptor);
    if (!known.has(method)) {
      const local = this.#loader.load(descriptor.name);
      known.set(method, local && findReads(descriptor, local, method + SIGNATURES[method], this.#loader));
    }
    return known.get(method);
  }
}

/** Follows the method through the other methods of its class, such as getters. */
function findReads(
  descriptor: ClassDescriptor,
  local: SerialClass,
  method: string,
  loader: ClassLoader,
): MethodReads | undefined {
  const { lineage } = local;
  const declaring = (classes: SerialClass[], wanted: string) => classes.find(({ info }) => info.code?.usesIn(wanted));
  const first = declaring(lineage, method);
  if (!first) return undefined;
  const calls = new Map([[`${first.name};${method}`, first.info.code?.usesIn(method) ?? []]]);
  const isGenerated = local.kind === "record" && first.info.code?.usesIn(method)?.[0]?.op === Op.Invokedynamic;
  const fields = new Map<string, string>();
  const called = new Set<string | undefined>();
  for (const uses of calls.values()) {
    // The field whose value the latest instruction gave, directly or through a getter.
    let latest: string | undefined;
    for (const { op, owner, member = "", signature = "", isCertain, isChained } of uses) {
      const isOwn = local.supertypes.has(owner);
      const isOnValue = (op === Op.Invokevirtual || op === Op.Invokeinterface) && (!isOwn || member === method);
      if ((isOnValue || (isChained && op === Op.Getfield)) && isCertain) called.add(latest);
      latest = isOwn && op === Op.Getfield ? member : undefined;
      if (!isOwn) continue;
      if (latest) fields.set(latest, signature);
      const from =
        op === Op.Invokespecial || op === Op.Invokestatic
          ? lineage.slice(lineage.findIndex(({ name }) => name === owner))
          : lineage;
      const target = op > Op.Putfield ? declaring(from, member) : undefined;
      const inner = target?.info.code?.usesIn(member) ?? [];
      if (target) calls.set(`${target.name};${member}`, inner);
      if (inner.length === 1 && inner[0].op === Op.Getfield) latest = inner[0].member;
    }
  }
  const stored = descriptor.levels.flatMap(({ name, fields, firstSlot }) => {
    const level = lineage.find((each) => each.name === name);
    return fields
      .filter((field) => level?.field(field.name))
      .map((field) => ({ ...field, slot: firstSlot + field.index }));
  });
  const isUnset = ([name, signature]: [string, string]): boolean =>
    !primitiveOf(signature) && !stored.some((field) => field.name === name);
  // An `equals` that names no field goes by reflection. A `hashCode` that names none is a constant.
  const readsAll = isGenerated || (fields.size === 0 && !method.startsWith("hashCode"));
  const slots = stored.filter(({ name }) => readsAll || fields.has(name)).map(({ slot }) => slot);
  const needed = new Map(stored.filter(({ name }) => called.has(name)).map(({ slot, name }) => [slot, name]));
  return {
    slots,
    needed,
    faults: checkCall(local, first, method, loader),
    isGenerated,
    unset: [...fields].find(isUnset)?.[0],
  };
}

/** A number that equal keys share. */
interface Identity {
  readonly id: number;
  /** Whether Java is sure to take keys with this number for equal. Otherwise a class's own code decides. */
  readonly isExact: boolean;
}

/** Two keys of one collection that Java takes, or may take, for one. */
export interface Duplicate {
  readonly key: GraphNode;
  readonly isExact: boolean;
}

/** Tells which keys of one stream are equal. Without `methods`, an object is taken to go by all that is stored of it. */
export class KeyIdentities {
  readonly #methods: KeyMethods | undefined;
  readonly #method: KeyMethod;
  readonly #byNode = new Map<GraphNode, Identity>();
  readonly #ids = new Map<string, number>();

  constructor(methods?: KeyMethods, method: KeyMethod = "equals") {
    this.#methods = methods;
    this.#method = method;
  }

  /** Each key that equals an earlier one. */
  duplicatesIn(keys: readonly GraphNode[]): Duplicate[] {
    const seen = new Set<number>();
    return keys.flatMap((key) => {
      const { id, isExact } = this.#identify(key, 0);
      return seen.size === seen.add(id).size ? { key, isExact } : [];
    });
  }

  /** Whether it is known what a key equals. If not, code decides, and may find it equal to a key that is stored otherwise. */
  isKnown(key: GraphNode): boolean {
    return this.#identify(key, 0).isExact;
  }

  #identify(node: GraphNode, depth: number): Identity {
    const known = this.#byNode.get(node);
    if (known) return known;
    // This stands for the node inside itself, and stays if it equals only itself.
    const own = { id: -1 - this.#byNode.size, isExact: true };
    watchHeap(this.#byNode.set(node, own));
    let isExact = true;
    const textOf = (slot: Slot): string => {
      if (!(slot instanceof GraphNode))
        return slot instanceof RawPrimitive ? "raw" : Object.is(slot, -0) ? "-0" : `${slot}`;
      const inner = this.#identify(slot, depth + 1);
      isExact &&= inner.isExact;
      return `#${inner.id}`;
    };
    const content = depth < DEEPEST ? this.#contentOf(node, textOf) : undefined;
    if (!content) return own;
    const id = this.#ids.get(content.text) ?? this.#ids.size;
    this.#ids.set(content.text, id);
    const identity = { id, isExact: isExact && content.isExact };
    this.#byNode.set(node, identity);
    return identity;
  }

  /** Undefined for a node that equals only itself. */
  #contentOf(node: GraphNode, textOf: (slot: Slot) => string): { text: string; isExact: boolean } | undefined {
    const content = (parts: unknown, isExact = true, kind = node.className) => ({
      text: `${node.kind} ${kind};${parts}`,
      isExact,
    });
    if (node instanceof StringNode) return content(node.value);
    if (node instanceof EnumNode) return content(node.name.value);
    if (node instanceof BlockNode) return content(toLatin1(node.bytes));
    if (node instanceof ClassNode) return content("");
    if (node instanceof ArrayNode) {
      const { elements } = node;
      const parts = Array.isArray(elements)
        ? elements.map(textOf)
        : toLatin1(new Uint8Array(elements.buffer, elements.byteOffset, elements.byteLength));
      return content(parts, false);
    }
    if (!(node instanceof ObjectNode)) return undefined;
    const isJdk = isJdkClass(node.className);
    const reads = isJdk ? undefined : this.#methods?.readsOf(node.descriptor, this.#method);
    if (reads)
      return content(
        reads.slots.map((slot) => textOf(node.slots[slot])),
        reads.isGenerated,
      );
    const isExact = isJdk && VALUE_CLASS.test(node.className);
    const members = isJdk || this.#methods ? membersOf(node) : undefined;
    if (members) {
      const { kind, nodes, stride } = members;
      const entries = nodes.flatMap((key, at) =>
        at % stride ? [] : textOf(key) + (kind === "map" ? textOf(nodes[at + 1]) : ""),
      );
      return content(kind === "list" ? entries : entries.sort(), isExact, kind);
    }
    if (!isJdk && this.#methods?.isKeptAsRead(node.descriptor)) return undefined;
    const primitives = node.slots.filter((slot) => !(slot instanceof GraphNode));
    return content([...primitives, ...nodesIn(node)].map(textOf), isExact);
  }
}
