import { classNameOf } from "../../values/class-name.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { unwrap } from "../../values/jdk/entry.js";

/** A key with more parts than this, or with a cycle, is not compared by its content. */
const MOST_PARTS = 1000;

function partsOf(value: object): readonly unknown[] {
  if (value instanceof Map) return [...value].flat();
  if (value instanceof Set || Array.isArray(value)) return [...value];
  return Object.entries(value).flat();
}

function sizeOf(value: object): number {
  return Reflect.get(value, value instanceof Map || value instanceof Set ? "size" : "length");
}

function leafText(value: unknown): string | undefined {
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (value instanceof JavaValue) return `${JavaValue.classNameOf(value)} ${value}`;
  if (isObject(value)) return undefined;
  return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
}

/** The same text for values with the same content. Undefined for one that is large, cyclic or still being read. */
function contentText(root: unknown): string | undefined {
  const texts: string[] = [];
  const values = [root];
  for (const each of values) {
    const value = unwrap(each);
    const leaf = leafText(value);
    if (leaf !== undefined) texts.push(leaf);
    else {
      const object: object = Object(value);
      const className = classNameOf(object);
      const parts = !className && sizeOf(object) > MOST_PARTS ? undefined : partsOf(object);
      if (!parts || values.length + parts.length > MOST_PARTS || (className && parts.length === 0)) return undefined;
      texts.push(`${className ?? object.constructor?.name} ${parts.length}`);
      values.push(...parts);
    }
  }
  return JSON.stringify(texts);
}

/**
 * The same text for keys that Java most likely holds equal: those of one class with the same content, where all the
 * JDK's lists count as one class, as do its sets and its maps. Undefined for an array, which equals only itself.
 */
export function keyText(value: unknown, className = ""): string | undefined {
  const key = unwrap(value);
  if (className.startsWith("[")) return undefined;
  const content = contentText(key);
  const isCollection = Array.isArray(key) || key instanceof Set || key instanceof Map;
  return content && (isCollection && className.startsWith("java.util.") ? content : className + content);
}
