import { unexpected } from "../io/arguments.js";
import { BitSet } from "../io/bits/bit-set.js";
import { IllegalArgumentException } from "../io/errors.js";
import { fromBase64 } from "../io/text-codes.js";
import { quote } from "../protocol/path.js";
import { BlockData } from "../values/block-data.js";
import { isObject } from "../values/fields.js";
import { STRING } from "../values/jdk/entry.js";
import { jdkClass } from "../values/jdk/table.js";
import { Parts, partsOf, Undecided } from "../values/model/parts.js";
import { Typed } from "../values/typed.js";

/** `{ "@ref": "/orders/0" }`, which `json` prints where an object comes up again. */
export class Reference extends Undecided {
  readonly pointer: string;
  /** What the pointer leads to in the JSON, and in the value that was read. Undefined if it leads nowhere. */
  readonly now: unknown;
  readonly before: unknown;

  constructor(pointer: string, now: unknown, before: unknown) {
    super();
    this.pointer = pointer;
    this.now = now;
    this.before = before;
  }

  error(fault: string): IllegalArgumentException {
    return new IllegalArgumentException(`the "@ref" ${quote(this.pointer)} ${fault}`, {
      advice: "Put the value itself in its place. `javaser json --expand` prints shared values in full.",
    });
  }
}

/** A form that is malformed. The error waits until its path is known. */
class Malformed extends Undecided {
  readonly error: Error;

  constructor(error: Error) {
    super();
    this.error = error;
  }
}

function bytesFrom(text: unknown): Uint8Array | undefined {
  return typeof text === "string" ? fromBase64(text) : undefined;
}

function blockFrom(text: unknown): BlockData | undefined {
  const bytes = bytesFrom(text);
  return bytes && new BlockData(bytes);
}

function entriesFrom(pairs: unknown): Parts | undefined {
  const arePairs = Array.isArray(pairs) && pairs.every((pair) => Array.isArray(pair) && pair.length === 2);
  return arePairs ? new Parts("map", pairs.flat()) : undefined;
}

function bitsFrom(indexes: unknown): BitSet | undefined {
  if (!Array.isArray(indexes) || !indexes.every((index) => (index | 0) === index && index >= 0)) return undefined;
  const bits = new BitSet();
  for (const index of indexes) bits.set(index);
  return bits;
}

/** What stands for values that JSON has no syntax for: what its content must be, and its value, if it is that. */
const FORMS = new Map<string, [expected: string, read: (content: unknown) => unknown]>([
  ["@bytes", ["Base64", bytesFrom]],
  ["@block", ["Base64", blockFrom]],
  ["@bits", ["an array of bit indexes", bitsFrom]],
  ["@entries", ["an array of [key, value] pairs", entriesFrom]],
]);

/** `{ "@class": "java.lang.Long", "@value": 5 }` is JSON's way to say `typed("java.lang.Long", 5)`. */
function isNamedValue({ className, names }: Parts): boolean {
  if (className === undefined || names.length !== 1 || names[0] !== "@value") return false;
  return className === STRING || className.endsWith("[]") || jdkClass(className) !== undefined;
}

/** Follows JSON pointers through a value. */
class Pointers {
  private readonly root: unknown;
  private readonly partsOf: (value: unknown) => Parts | undefined;
  private readonly members = new Map<unknown, Map<string, unknown>>();

  constructor(root: unknown, view: (value: unknown) => Parts | undefined) {
    this.root = root;
    this.partsOf = (value) => view(value) ?? partsOf(value);
  }

  follow(pointer: string): unknown {
    const [start, ...steps] = pointer.split("/");
    let value = start === "" ? this.root : undefined;
    for (const step of steps) value = this.membersOf(value).get(step.replaceAll("~1", "/").replaceAll("~0", "~"));
    return isObject(value) ? value : undefined;
  }

  /** By the names that they have in JSON. */
  private membersOf(value: unknown): Map<string, unknown> {
    let members = this.members.get(value);
    if (members) return members;
    members = new Map();
    const parts = this.partsOf(value);
    const { values = [], names = [] } = parts ?? {};
    if (parts?.kind !== "map")
      for (const [index, each] of values.entries()) members.set(names[index] ?? String(index), each);
    else {
      const pairs = parts.keys().map((key, index) => [key, values[index * 2 + 1]]);
      members.set("@entries", pairs);
      for (const [key, each] of pairs) if (typeof key === "string") members.set(key.replace(/^@/, "@@"), each);
    }
    this.members.set(value, members);
    return members;
  }
}

/** What stands for something else in JSON: `"@ref"`, `"@entries"`, `"@bytes"`, `"@block"` and `"@bits"`. */
export class JsonForms {
  private readonly forms = new Map<unknown, unknown>();

  /** The objects that the scanned values have in more than one place. */
  readonly repeated = new Set<unknown>();

  get isEmpty(): boolean {
    return this.forms.size === 0;
  }

  /** Finds the forms in a document. `oldRoot` is the value that it was printed from, and `oldPartsOf` gives its parts. */
  scan(root: unknown, oldRoot?: unknown, oldPartsOf: (value: unknown) => Parts | undefined = () => undefined): void {
    const { forms } = this;
    const [now, before] = [new Pointers(root, () => undefined), new Pointers(oldRoot, oldPartsOf)];
    const found = new Set([root]);
    for (const value of found) {
      const parts = partsOf(value);
      if (!parts) continue;
      const [name, content] = parts.names.length === 1 && !parts.className ? [parts.names[0], parts.values[0]] : [""];
      const [expected, read] = FORMS.get(name) ?? [];
      if (isNamedValue(parts)) forms.set(value, new Typed(parts.className ?? "", parts.values[0]));
      else if (read) forms.set(value, read(content) ?? new Malformed(unexpected(`${expected} in "${name}"`, content)));
      else if (name === "@ref" && typeof content === "string")
        forms.set(value, new Reference(content, now.follow(content), before.follow(content)));
      else if (name === "@ref") forms.set(value, new Malformed(unexpected('a JSON pointer in "@ref"', content)));
      for (const part of parts.values) if (isObject(part)) (found.has(part) ? this.repeated : found).add(part);
    }
  }

  /** The value of a form, or a `Reference`. Any other value stays as it is. */
  read(value: unknown): unknown {
    return typeof value === "object" ? (this.forms.get(value) ?? value) : value;
  }

  /** As `read`, but it follows a reference, and throws for a form that is at fault. */
  resolve(value: unknown): unknown {
    const form = this.read(value);
    const target = form instanceof Reference ? this.read(form.now) : form;
    if (target instanceof Malformed) throw target.error;
    if (form instanceof Reference && (target === undefined || target instanceof Reference))
      throw form.error("leads to no object or array");
    return target;
  }
}
