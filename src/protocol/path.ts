import type { ClassDescriptor } from "./descriptor.js";

/** The JDK's maps write keys and values in turn. */
const MAP = /^java\.util\.(?!.*\$).*(Map|Hashtable)$/;

export function isMapLevel(level: ClassDescriptor): boolean {
  return MAP.test(level.name);
}

export function memberStep(name: string): string {
  return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name) ? `.${name}` : `[${quote(name.slice(0, 80))}]`;
}

/** The step to the `index`th object in a class's custom data. `previous` is the object before it, if that is a string. */
export function customStep(level: ClassDescriptor | undefined, index: number, previous: string | undefined): string {
  if (!level || !isMapLevel(level)) return `[${index}]`;
  if (index % 2 === 0) return `[${index / 2}].key`;
  return previous === undefined ? `[${(index - 1) / 2}].value` : memberStep(previous);
}

/** Joins steps, outermost first, into a path such as `orders[3].customer`. */
export function joinPath(steps: string[]): string {
  return steps.join("").replace(/^\./, "");
}

/** Text from a stream with nothing left in it that a terminal would obey, or that would hide or reorder other text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu, escapeUnit);
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A string literal that is valid in JSON and in JavaScript, and printable. */
export function quote(text: string): string {
  return /[^ !#-[\]-~]/.test(text) ? printable(JSON.stringify(text)) : `"${text}"`;
}
