import { setValue } from "../edit/set-values.js";
import { EnumClass } from "../inspect/tree/labelling-builder.js";
import { quote } from "../protocol/path.js";
import { unwrap } from "../values/jdk/entry.js";
import { numberText } from "../values/model/printing.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { Typed } from "../values/typed.js";
import type { ValueRow, ValueTree } from "./value-rows.js";

/** What is typed for a value, as `javaser set` takes it. */
export interface Spelling {
  text: string;
  /** As with `--json`. */
  json: boolean;
}

/** How one value can be changed. */
export interface ValueChange {
  readonly spelling: Spelling;
  /** What to know before typing. */
  readonly hint: string;
  /** The stream with the new value. Throws if that does not fit its place. */
  apply(spelling: Spelling): Uint8Array;
}

function spellingOf(value: unknown): Spelling {
  if (typeof value === "number") return { text: numberText(value), json: false };
  if (value instanceof Date) return { text: value.toISOString(), json: false };
  // A text field turns \r into \n, and does not show other control characters or half a surrogate pair.
  const json = typeof value === "string" && /[^\P{Cc}\n\t]|\p{Cs}/u.test(value);
  return { text: json ? quote(String(value)) : String(value), json };
}

function hintFor(built: unknown): string {
  if (built instanceof Typed && built.type instanceof EnumClass)
    return "A stream does not list an enum's constants, and Java refuses a name that it lacks.";
  return built === null ? 'With JSON on, text goes in quotes: "42".' : "The value keeps its Java type.";
}

/** The way to change a row's value, or else why there is none. */
export function changeOf(row: ValueRow, tree: ValueTree, options: ReadOptions): ValueChange | string {
  const { built, object } = row.node;
  if (object || built === undefined) return "Select a string, number, enum or date to change it.";
  if (tree.reading.fault) return "A damaged stream cannot be changed.";
  if (row.nestedIn) return "A stream inside a byte[] cannot be changed here.";
  // The top-level object is not always the root: a Tomcat session is made of many.
  let top: ValueRow | undefined = row;
  while (top && !top.isTopLevel) top = top.parent;
  const item = top ? tree.objects.indexOf(top.selection.part) : -1;
  if (item < 0) return "This value has no place of its own that could be changed.";
  const steps = row.steps(top);
  return {
    spelling: spellingOf(unwrap(built)),
    hint: hintFor(built),
    apply: ({ text, json }) => setValue(tree.model.bytes, steps, text, { ...options, json, item, adds: false }),
  };
}
