import { unexpected } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { quote } from "../protocol/path.js";

/** One step of a path such as `orders[3].customer`. */
export type PathStep =
  /** `.name` or `["name"]`: a field, or a map's key that is text or prints as text, as a UUID or a date does. */
  | { readonly kind: "name"; readonly text: string }
  /** `[3]`, `[-1.5]`, `[true]`, `[null]`: an index, or a map's key. */
  | { readonly kind: "literal"; readonly text: string }
  /** `[#3]` is the value of a map's fourth entry and `[key#3]` its key, for keys that have no text of their own. */
  | { readonly kind: "value" | "key"; readonly index: number }
  /** `[*]` or `.*`: every element or map value. `[key#*]`, with `keys`: every key of a map. */
  | { readonly kind: "every"; readonly keys?: true }
  /** `..name`: every field or map entry of that name, at any depth. With `holds`, every place whose value passes that. */
  | { readonly kind: "deep"; readonly name: string; holds?(value: unknown): boolean }
  /** `[@1]`: an item of the stream, as `deserializeAll` counts them. `[@*]`, without `item`: each of them. */
  | { readonly kind: "item"; readonly item?: number };

const LITERAL = String.raw`-?(?:\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|Infinity)|NaN|true|false|null`;
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const STEP = new RegExp(
  String.raw`\.?\[\s*(?:(?<literal>${LITERAL})|(?<quoted>${QUOTED})|'(?<single>[^']*)'|(?<key>key)?#(?<position>\d+)|(?<keys>key#)?\*|@(?<item>\d+|\*))\s*\]` +
    String.raw`|(?:^|\.)(?:\*|(?<dotted>${QUOTED})|(?<name>[^.[\]"'*\s]+))`,
  "y",
);

/** The steps of a path. `.` has none: it is the whole value. */
export function parsePath(path: string): PathStep[] {
  if (typeof path !== "string" || path === "") throw unexpected('a path such as "orders[3].id", or "." for all', path);
  const steps: PathStep[] = [];
  for (let at = 0; at < path.length && path !== "."; at = STEP.lastIndex) {
    const isDeep = path.startsWith("..", at);
    STEP.lastIndex = isDeep ? at + 1 : at;
    const groups = STEP.exec(path)?.groups;
    const found = groups && stepOf(groups);
    const step: PathStep | undefined = isDeep
      ? found?.kind === "name"
        ? { kind: "deep", name: found.text }
        : undefined
      : found;
    if (!step) {
      throw new IllegalArgumentException(`the path ${quote(path)} cannot be read from character ${at + 1} on`, {
        advice: 'Write it as in orders[3].customer, attributes["a.b"], orders[*].id or ..email.',
      });
    }
    steps.push(step);
  }
  return steps;
}

function stepOf(groups: Partial<Record<string, string>>): PathStep | undefined {
  const { literal, key, position, quoted = groups.dotted, name = groups.single } = groups;
  if (literal !== undefined) return { kind: "literal", text: literal };
  if (position !== undefined) return { kind: key ? "key" : "value", index: Number(position) };
  if (groups.item) return groups.item === "*" ? { kind: "item" } : { kind: "item", item: Number(groups.item) };
  if (groups.keys) return { kind: "every", keys: true };
  if (name !== undefined) return nameStep(name);
  try {
    return quoted === undefined ? { kind: "every" } : nameStep(JSON.parse(quoted));
  } catch {
    return undefined;
  }
}

export function nameStep(text: string): PathStep {
  return { kind: "name", text };
}

export function indexStep(index: number): PathStep {
  return { kind: "literal", text: String(index) };
}

/** A step as it stands after another: `.name`, `["a.b"]`, `[3]`. */
export function formatStep(step: PathStep): string {
  if (step.kind === "name")
    return /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(step.text) ? `.${step.text}` : `[${quote(step.text)}]`;
  if (step.kind === "deep") return formatStep(nameStep(step.name)).replace(/^\.?/, "..");
  if (step.kind === "item") return `[@${step.item ?? "*"}]`;
  if (step.kind === "literal") return `[${step.text}]`;
  if (step.kind === "every") return step.keys ? "[key#*]" : "[*]";
  return `[${step.kind === "key" ? "key" : ""}#${step.index}]`;
}

/** The inverse of `parsePath`. The text is printable. */
export function formatPath(steps: readonly PathStep[]): string {
  return (
    steps
      .map(formatStep)
      .join("")
      .replace(/^\.(?!\.)/, "") || "."
  );
}

/** The path to a place, from the path to a value and the path inside that. Either may be empty. */
export function joinPaths(outer: string, inner = ""): string {
  return outer && inner && !/^(\[|\.\.)/.test(inner) ? `${outer}.${inner}` : outer + inner;
}
