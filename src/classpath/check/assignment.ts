import { findStorage } from "../../edit/views/storage.js";
import { ArrayNode, BlockNode, ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import { innermostOf, primitiveOf, signatureOf, sourceNameOf, typeNameOf } from "../../protocol/signatures.js";
import type { ClassLoader } from "../class-loader.js";
import { heldTypes, type PlaceType, placeType } from "../field-types.js";
import { isJdkClass, OBJECT, SERIALIZABLE } from "../jdk/jdk-types.js";
import { guavaClassOf, realClassOf, resolvedClassOf } from "../jdk/stand-ins.js";
import { keysOf, membersOf } from "../nodes.js";

const ABOVE_ARRAYS = [OBJECT, SERIALIZABLE, "java.lang.Cloneable"];

/** The class of the object that Java makes of a node, as in Java source. Of `readResolve`, the JDK's and Guava's are known. */
export function classOfValue(node: GraphNode): string {
  if (node.kind === "class") return "java.lang.Class";
  if (node.kind === "descriptor") return "java.io.ObjectStreamClass";
  const name = sourceNameOf(node.className ?? OBJECT);
  return node instanceof ObjectNode ? (guavaClassOf(name) ?? resolvedClassOf(name, () => tagOf(node))) : name;
}

function tagOf(node: ObjectNode): unknown {
  const first = node.custom?.[0]?.items[0];
  return node.descriptor.externalizable ? first instanceof BlockNode && first.bytes[0] : node.slots[0];
}

/** Whether Java can assign a value to a place with this signature. Undefined if class files do not tell. */
export function isAssignable(node: GraphNode, signature: string, loader: ClassLoader): boolean | undefined {
  const target = typeNameOf(signature);
  const interfaces = node instanceof ObjectNode ? node.descriptor.interfaces : undefined;
  const answers = [classOfValue(node), ...(interfaces ?? [])].map((name) => isSubtype(name, target, loader));
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** Whether a value is stored as a stand-in that does not fit the place before `readResolve` has replaced it. */
export function fitsOnlyResolved(node: GraphNode, signature: string, loader: ClassLoader): boolean {
  const local = node instanceof ObjectNode ? loader.load(node.className) : undefined;
  return local?.isReplacedBy("readResolve") === true && !local.supertypes.has(typeNameOf(signature));
}

/** Whether a value of this type can be of the right class, and yet hold elements of the wrong one. */
export function hasElementTypes({ collection, args }: PlaceType): boolean {
  return collection !== undefined && args.some(({ text }) => text !== OBJECT);
}

/** The elements of a collection or an array, each with the type that it has by the type arguments of its place. */
function typedElementsOf(value: GraphNode, type: PlaceType): [GraphNode, PlaceType][] {
  const { name, dimensions, args, collection } = type;
  if (!hasElementTypes(type)) return [];
  if (dimensions > 0) {
    const inner = placeType(name, dimensions - 1, args, collection);
    return value instanceof ArrayNode && Array.isArray(value.elements)
      ? value.elements.map((each) => [each, inner])
      : [];
  }
  const members = membersOf(value);
  if (!members || (members.kind === "map") !== (collection === "map")) return [];
  const types = heldTypes(type);
  return (members.kind === "map" ? members.nodes : keysOf(members)).map((node, at) => [node, types[at % types.length]]);
}

/** Whether a value is an `EnumSet` or an `EnumMap` in a place whose keys are strings. Even an empty one does not fit. */
export function isForConstantsOnly(value: GraphNode, { args }: PlaceType): boolean {
  return args[0]?.text === "java.lang.String" && !args[0].isLowerBound && findStorage(value)?.enumType !== undefined;
}

/**
 * A value, or an element of it at any depth, that is not of its type. `passed` has the type that each collection was
 * last found to fit, so that a shared one is gone through once.
 */
export function misfitIn(
  value: GraphNode,
  type: PlaceType,
  classes: { fits(node: GraphNode, signature: string): boolean | undefined },
  passed = new Map<GraphNode, PlaceType>(),
): GraphNode | undefined {
  if (classes.fits(value, type.signature) === false) return value;
  if (!hasElementTypes(type) || passed.get(value) === type) return undefined;
  if (isForConstantsOnly(value, type)) return value;
  for (const [element, elementType] of typedElementsOf(value, type)) {
    const misfit = misfitIn(element, elementType, classes, passed);
    if (misfit) return misfit;
  }
  passed.set(value, type);
  return undefined;
}

function isSubtype(type: string, supertype: string, loader: ClassLoader): boolean | undefined {
  let [name, target] = [type, supertype];
  while (name.endsWith("[]") && target.endsWith("[]")) [name, target] = [name.slice(0, -2), target.slice(0, -2)];
  if (name === target) return true;
  if (primitiveOf(signatureOf(name))) return false;
  if (target === OBJECT) return true;
  if (name.endsWith("[]")) return ABOVE_ARRAYS.includes(target);
  const local = loader.load(realClassOf(name));
  // The table may lack a class of the JDK, which cannot be a subtype of the application's.
  if (!local) return isJdkClass(innermostOf(target)) && !target.endsWith("[]") ? undefined : false;
  if (name === type && local.isReplacedBy("readResolve")) return undefined;
  return local.supertypes.has(target) || (local.unknownSupertype || local.missingSupertype ? undefined : false);
}
