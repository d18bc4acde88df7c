import { PRIMITIVE_TYPES, typeNameOf } from "./signatures.js";

const ANYTHING = /^Ljava\/(lang\/Object|io\/Serializable);$/;
const ABOVE_ARRAYS = /^Ljava\/lang\/Cloneable;$/;
const ABOVE_FINAL_CLASSES = /^Ljava\/lang\/(Comparable|constant\/Constable|constant\/ConstantDesc);$/;
const BOXES = new Set(PRIMITIVE_TYPES.map((type) => type.box));

function isClosed(className: string): boolean {
  return className === "java.lang.String" || BOXES.has(className);
}

/**
 * Whether a field with this signature could hold an instance of the named class. A stream lists no interfaces and
 * `writeReplace` hides classes, so this says no only where that is certain: for strings, boxes and arrays.
 */
export function mayHold(signature: string, className: string): boolean {
  if (ANYTHING.test(signature)) return true;
  if (className[0] === "[") {
    let depth = 0;
    while (signature[depth] === "[" && className[depth] === "[") depth++;
    if (depth === 0) return ABOVE_ARRAYS.test(signature);
    const declared = signature.slice(depth);
    const element = className.slice(depth);
    if (declared.length === 1 || element.length === 1) return declared === element;
    return mayHold(declared, element[0] === "[" ? element : element.slice(1, -1));
  }
  if (signature[0] === "[") return false;
  const declared = signature.slice(1, -1).replaceAll("/", ".");
  if (declared === className) return true;
  if (!isClosed(className)) return !isClosed(declared);
  if (className === "java.lang.String")
    return declared === "java.lang.CharSequence" || ABOVE_FINAL_CLASSES.test(signature);
  if (declared === "java.lang.Number") return className !== "java.lang.Boolean" && className !== "java.lang.Character";
  return ABOVE_FINAL_CLASSES.test(signature);
}

/** Whether a stream shows for certain if a value is of this type. */
export function isClosedType(signature: string): boolean {
  return signature[0] === "[" || isClosed(typeNameOf(signature));
}
