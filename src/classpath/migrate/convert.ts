// Values as values of another type, where nothing is lost.
import { simpleValueOf, sortedNodes } from "../../edit/views/key-order.js";
import { NodeEditor } from "../../edit/views/node-editor.js";
import { copyOf } from "../../edit/views/nodes.js";
import { JavaserError } from "../../io/errors.js";
import { arrayDescriptor } from "../../protocol/array-class.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { ArrayNode, BlockNode, EnumNode, NULL_NODE, ObjectNode, type Slot } from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { quote } from "../../protocol/path.js";
import { type PrimitiveType, primitiveOf } from "../../protocol/signatures.js";
import { STRING } from "../../values/jdk/entry.js";
import { jdkClass } from "../../values/jdk/table.js";
import { indexStep, type PathStep } from "../../values/path.js";
import { Typed } from "../../values/typed.js";
import { classOfValue, isForConstantsOnly, misfitIn } from "../check/assignment.js";
import { KeyIdentities } from "../check/equality.js";
import { Matches } from "../check/matches.js";
import type { ClassFileDefinitions } from "../definitions.js";
import { ANYTHING, type CollectionKind, heldTypes, type PlaceType, placeType } from "../field-types.js";
import { isOfClasspath } from "../jars/entries.js";
import { keysOf, type Members, membersOf, replaceNodesIn } from "../nodes.js";
import { exactly, integerOf, primitiveNamed, type Scalar, scalarOf } from "./numbers.js";
import type { Renames } from "./renames.js";

/** Says why a value cannot be converted, as a clause. */
export class Loss extends Error {
  /** What the user can do to the value, if anything helps, as the start of a sentence. */
  readonly remedy: string | undefined;
  /** The way to the value from the one that was to be converted. It ends at a map, whose keys may have no text. */
  steps: readonly PathStep[] = [];

  constructor(reason: string, remedy?: string) {
    super(reason);
    this.remedy = remedy;
  }
}

/** The classes that a new collection may get. The first that fits its place is taken, and they keep the order if they can. */
const COLLECTIONS = [
  ..."ArrayList LinkedHashSet LinkedHashMap LinkedList TreeSet TreeMap".split(" "),
  "concurrent.ConcurrentHashMap",
].map((name) => `java.util.${name}`);
const SET_FIRST = "Change that value first, with javaser set";
const [BIG_INTEGER, BIG_DECIMAL] = ["java.math.BigInteger", "java.math.BigDecimal"];
const BIG_NUMBERS = [BIG_INTEGER, BIG_DECIMAL];

/** A value as a message shows it. */
export function describeSlot(slot: Slot, declared?: PrimitiveType): string {
  const value = scalarOf(slot, declared)?.value ?? (slot instanceof StringNode ? slot.value : undefined);
  if (typeof value === "string") return quote(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value !== undefined) return Object.is(value, -0) ? "-0.0" : String(value);
  if (slot instanceof EnumNode) return slot.name.value;
  if (!(slot instanceof GraphNode) || slot === NULL_NODE) return "null";
  return BIG_NUMBERS.includes(slot.className ?? "") ? String(simpleValueOf(slot)) : `a ${classOfValue(slot)}`;
}

/** Converts the values of one stream, whose classes have their new names. It changes no node, and makes new ones. */
export class Converter {
  /** The collections and arrays that were converted, each with what it became for each type. */
  readonly copies = new Map<GraphNode, Map<string, GraphNode>>();
  /** The classes whose own `equals` decides whether a new set keeps all of its elements. */
  readonly guesses = new Set<string>();
  readonly #definitions: ClassFileDefinitions;
  readonly #renames: Renames;
  readonly #matches: Matches;
  readonly #editor = new NodeEditor();
  /** Boxes and constants, by their class and value. Java shares them too. Also a model for each class of new collection. */
  readonly #made = new Map<string, GraphNode>();
  readonly #passed = new Map<GraphNode, PlaceType>();

  constructor(definitions: ClassFileDefinitions, renames: Renames) {
    this.#definitions = definitions;
    this.#renames = renames;
    this.#matches = Matches.of(definitions.loader);
  }

  /**
   * Gives the slot itself if it fits, and also if it is no kind of value that converts to the type, which `check` then
   * reports. `declared` is the type of a slot that holds a primitive. Throws a `Loss`.
   */
  convert(slot: Slot, type: PlaceType, declared?: PrimitiveType): Slot {
    const scalar = scalarOf(slot, declared);
    const mustChange = !(slot instanceof GraphNode) || primitiveOf(type.signature) !== undefined;
    if (!mustChange && !misfitIn(slot, type, this.#matches, this.#passed)) return slot;
    const converted = scalar
      ? this.#fromScalar(scalar, type)
      : slot instanceof GraphNode
        ? this.#fromNode(slot, type)
        : undefined;
    if (converted !== undefined) return converted;
    const isNumber = type.dimensions === 0 && (primitiveNamed(type.name) || BIG_NUMBERS.includes(type.name));
    if (!mustChange && !(scalar && isNumber)) return slot;
    const hasOtherValues =
      slot === NULL_NODE || (scalar && this.#fromScalar({ ...scalar, value: scalar.type.zero }, type) !== undefined);
    const value = describeSlot(slot, declared);
    if (scalar && type.text === BIG_DECIMAL)
      throw new Loss(`expected a whole number for a BigDecimal, found ${value}`, SET_FIRST);
    if (slot instanceof GraphNode && slot.className === BIG_DECIMAL)
      throw new Loss(`no ${type.text} is made of the BigDecimal ${value}`);
    throw new Loss(`${type.text} cannot hold ${value}`, hasOtherValues ? SET_FIRST : undefined);
  }

  #fromScalar(scalar: Scalar, type: PlaceType): Slot {
    if (type.dimensions > 0) return undefined;
    const integer = integerOf(scalar);
    if (BIG_NUMBERS.includes(type.name))
      return integer === undefined
        ? undefined
        : this.#make(type.name, type.name === BIG_INTEGER ? integer : `${integer}`);
    const holdsOwnBox = this.#definitions.loader.load(scalar.type.box)?.supertypes.has(type.name);
    const to = primitiveNamed(type.name) ?? (holdsOwnBox ? scalar.type : undefined);
    const value = to && exactly(scalar, to);
    return !to || value === undefined || to.name === type.name ? value : this.#make(to.box, value);
  }

  #fromNode(node: GraphNode, type: PlaceType): Slot {
    if (node instanceof StringNode) return this.#constant(node, type);
    if (node instanceof EnumNode) return type.text === STRING ? new StringNode(node.name.value) : undefined;
    const big = node.className === BIG_INTEGER ? simpleValueOf(node) : undefined;
    const long = primitiveOf("J");
    if (typeof big === "bigint" && long) return this.#fromScalar({ type: long, value: big }, type);
    const known = this.copies.get(node)?.get(type.text);
    const made = known ?? this.#fromCollection(node, type);
    if (made && made !== node) this.copies.set(node, (this.copies.get(node) ?? new Map()).set(type.text, made));
    return made;
  }

  #constant(text: StringNode, { name, dimensions }: PlaceType): GraphNode | undefined {
    const constants = dimensions === 0 ? this.#definitions.loader.load(name)?.info.constants : undefined;
    if (!constants) return undefined;
    const constant = this.#renames.member(name, text.value);
    if (constants.includes(constant)) return this.#make(name, constant);
    const remedy = /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(text.value)
      ? `Name its constant with --rename ${name}#${text.value}=NAME`
      : SET_FIRST;
    throw new Loss(`${name} has no constant ${describeSlot(text)}`, remedy);
  }

  #make(className: string, value: unknown): GraphNode {
    const key = `${className} ${Object.is(value, -0) ? "-0" : value}`;
    const node = this.#made.get(key) ?? this.#editor.build(new Typed(this.#definitions.get(className), value));
    this.#made.set(key, node);
    return node;
  }

  #fromCollection(node: GraphNode, type: PlaceType): GraphNode | undefined {
    const { loader } = this.#definitions;
    const members = membersOf(node);
    const isArray = node instanceof ArrayNode;
    const keepsClass =
      !isArray && this.#matches.fits(node, type.signature) !== false && !isForConstantsOnly(node, type);
    // A subclass has data of its own, which a new collection would lose, and `Properties` has its defaults.
    const isPlain =
      members?.isGuava || (loader.isJdk(node.className ?? "") && node.className !== "java.util.Properties");
    if (!isArray && !(members && (keepsClass || isPlain))) return undefined;
    const className = type.dimensions === 0 ? this.#collectionFor(type, members?.kind) : undefined;
    if (type.dimensions > 0 ? members?.kind === "map" : !className && !keepsClass) return undefined;

    const inner =
      type.dimensions > 0 ? [placeType(type.name, type.dimensions - 1, type.args, type.collection)] : heldTypes(type);
    const width = members?.kind === "map" ? 2 : 1;
    const typeAt = (index: number): PlaceType => inner[index % width] ?? ANYTHING;
    const stored: Slot[] = members ? [...(width === 1 ? keysOf(members) : members.nodes)] : elementsOf(node);
    const declared = isArray ? node.descriptor.elementType : undefined;
    const slots = stored.map((slot, index) => {
      try {
        return this.convert(slot, typeAt(index), declared);
      } catch (error) {
        if (error instanceof Loss) error.steps = width === 1 ? [indexStep(index), ...error.steps] : [];
        throw error;
      }
    });
    if (keepsClass && slots.every((slot, index) => slot === stored[index])) return node;
    const nodes = slots.filter((slot) => slot instanceof GraphNode);
    const misfit = nodes.findIndex((each, index) => misfitIn(each, typeAt(index), this.#matches, this.#passed));
    if (misfit >= 0) throw new Loss(`${typeAt(misfit).text} cannot hold ${describeSlot(nodes[misfit])}`);
    if (type.dimensions > 0) return this.#array(type, slots);
    const hasNewKeys = !keepsClass || slots.some((slot, index) => index % width === 0 && slot !== stored[index]);
    try {
      const copy =
        keepsClass && members && this.#canHold(members, nodes, width) ? copyOfCollection(members) : undefined;
      const collection = copy ?? (className && this.#emptyCollection(className, typeAt(0)));
      if (collection) this.#fill(collection, nodes, hasNewKeys, typeAt(0));
      return collection || undefined;
    } catch (error) {
      if (!(error instanceof JavaserError) || isOfClasspath(error)) throw error;
      if (nodes.includes(NULL_NODE)) throw new Loss(`${type.text} cannot hold null`, SET_FIRST);
      throw new Loss(error.message.replace(/\.(\n.*)?$/s, ""));
    }
  }

  /** The class for a new collection of this type. Undefined if the type is none, or a map for a list, or the reverse. */
  #collectionFor({ name }: PlaceType, kind: CollectionKind | undefined): string | undefined {
    const supertypesOf = (className: string) => this.#definitions.loader.load(className)?.supertypes;
    const isCollection = (className: string): boolean | undefined =>
      supertypesOf(className)?.has(kind === "map" ? "java.util.Map" : "java.util.Collection");
    const own = jdkClass(name)?.inherited("layout") || name === "java.util.EnumSet" ? [name] : [];
    const ordered = kind === "set" ? ["java.util.LinkedHashSet", ...COLLECTIONS] : COLLECTIONS;
    return [...ordered, ...own].find((each) => isCollection(each) && supertypesOf(each)?.has(name));
  }

  /** A checked collection holds only its type, and the list of `Arrays.asList` only what its array does. */
  #canHold({ storage, isGuava }: Members, nodes: readonly GraphNode[], width: number): boolean {
    if (isGuava) return false;
    const signatureAt = (index: number) => (index % width === 0 ? storage?.keySignature : storage?.signature);
    return nodes.every((node, index) => this.#matches.fits(node, signatureAt(index) ?? ANYTHING.signature) !== false);
  }

  #emptyCollection(className: string, keyType: PlaceType): GraphNode {
    const isMap = this.#definitions.loader.load(className)?.supertypes.has("java.util.Map");
    // These are made with a constant, which names their enum.
    const constant =
      /\.Enum(Set|Map)$/.test(className) && this.#definitions.loader.load(keyType.name)?.info.constants?.[0];
    const keys = constant ? [new Typed(this.#definitions.get(keyType.name), constant)] : [];
    const name = `${className} ${keyType.name}`;
    const model =
      this.#made.get(name) ??
      this.#editor.build(new Typed(className, isMap ? new Map(keys.map((key) => [key, null])) : keys));
    this.#made.set(name, model);
    const members = membersOf(model);
    return members ? copyOfCollection(members) : model;
  }

  /** `nodes` are the elements, or the keys and values of a map. */
  #fill(collection: GraphNode, nodes: readonly GraphNode[], hasNewKeys: boolean, keyType: PlaceType): void {
    const members = membersOf(collection);
    if (!members) throw new Loss(`javaser cannot make ${describeSlot(collection)}`);
    const { kind, stride, storage, chain } = members;
    // A set over a map keeps the value that all of its keys have.
    let content =
      kind === "map" || stride === 1
        ? nodes
        : nodes.flatMap((key) => [key, members.nodes[1] ?? this.#make("java.lang.Boolean", true)]);
    if (hasNewKeys && kind !== "list") this.#refuseDuplicates(content.filter((_, index) => index % stride === 0));
    const comparator = storage?.comparator;
    if (hasNewKeys && comparator?.className === "java.lang.String$CaseInsensitiveComparator" && keyType.text !== STRING)
      throw new Loss("its comparator takes only strings");
    if (hasNewKeys && comparator !== undefined) {
      const order = this.#definitions.find(keyType.name);
      content = sortedNodes(content, stride, comparator, order ? [order] : []);
    }
    let next = 0;
    if (storage) storage.replace(content);
    else replaceNodesIn(chain[chain.length - 1], (each) => (each instanceof BlockNode ? each : content[next++]));
  }

  #refuseDuplicates(keys: readonly GraphNode[]): void {
    const identities = new KeyIdentities(this.#matches.keyMethods);
    const [duplicate] = identities.duplicatesIn(keys);
    if (duplicate)
      throw new Loss(
        `it has ${describeSlot(duplicate.key)} twice, and a set or a map would keep one`,
        "Remove one of the two first, with javaser set --delete",
      );
    for (const key of keys.length > 1 ? keys : [])
      if (key instanceof ObjectNode && !identities.isKnown(key)) this.guesses.add(classOfValue(key));
  }

  #array(type: PlaceType, slots: readonly Slot[]): GraphNode {
    const descriptor = arrayDescriptor(type.signature, this.#definitions.loader.load(type.name)?.isPublic ?? true);
    const primitive = descriptor.elementType;
    const elements = primitive ? new primitive.Elements(new ArrayBuffer(slots.length * primitive.width)) : [];
    for (const [index, slot] of slots.entries())
      Reflect.set(elements, index, typeof slot === "string" ? slot.charCodeAt(0) : slot);
    return new ArrayNode(DescriptorNode.standingFor(descriptor), elements, this.#editor);
  }
}

function elementsOf(array: GraphNode): Slot[] {
  if (!(array instanceof ArrayNode)) return [];
  return Array.isArray(array.elements) ? array.elements : array.keys().map((index) => array.get(index) ?? undefined);
}

/** A collection of the same class with the same members, and with wrappers of its own. */
function copyOfCollection({ chain }: Members): GraphNode {
  return copyOf(chain[0], chain[0].editor, (node) => !chain.some((own) => own === node));
}
