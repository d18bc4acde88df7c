import { BitSet } from "../io/bits/bit-set.js";
import { GraphNode } from "../protocol/graph/node.js";
import { isObject } from "./fields.js";
import { JavaValue } from "./java-value.js";
import { nameOf, originOf } from "./origin.js";
import { Typed } from "./typed.js";

/**
 * The Java class of an object that was read, of a `typed` value, or of a node. Undefined for strings, numbers, arrays,
 * sets, maps and dates, which are JavaScript's own.
 */
export function classNameOf(value: unknown): string | undefined {
  if (!isObject(value)) return undefined;
  if (value instanceof JavaValue) return JavaValue.classNameOf(value);
  if (value instanceof GraphNode) return value.className;
  if (value instanceof BitSet) return "java.util.BitSet";
  const origin = value instanceof Typed ? value.type : originOf(value);
  return origin && nameOf(origin);
}
