import { type Part, PartKind } from "../inspect/anatomy.js";
import { classText, clipped, excerpt, labelOf, primitiveText, spansOf } from "../inspect/meaning.js";
import { counted, grouped } from "../inspect/output.js";
import type { Piece } from "../inspect/tree/value-text.js";
import type { Field } from "../protocol/descriptor.js";
import { isMapLevel } from "../protocol/path.js";
import { JavaValue } from "../values/java-value.js";
import { unwrap } from "../values/jdk/entry.js";
import { numberText } from "../values/model/printing.js";
import { contains, type Model, primitivesOf, type Selection, selectionOf } from "./model.js";
import { blockContent, type Outline, type Row, walkRows } from "./row.js";
import type { ValueReading } from "./value-reading.js";

/** Whether a part has a row. What is only punctuation of the grammar is left to the hex pane. */
function hasRow({ kind, role }: Part): boolean {
  if (kind === PartKind.Descriptor || kind === PartKind.FieldName || kind === PartKind.InterfaceName) return true;
  return (
    kind <= PartKind.Marker &&
    role !== "class" &&
    role !== "signature" &&
    role !== "name" &&
    !(role === "superclass" && kind === PartKind.Null)
  );
}

/** The text of a value that reads as a number, a date or a string. */
function scalarText(value: unknown): string | undefined {
  if (typeof value === "string") return excerpt(value);
  if (typeof value === "number") return numberText(value);
  if (value instanceof Date) return value.toISOString();
  if (value === undefined) return undefined;
  return typeof value !== "object" || value instanceof JavaValue ? clipped(String(value)) : undefined;
}

function sizeOf(value: unknown): string {
  if (value instanceof Map) return counted(value.size, "entry", "entries");
  if (value instanceof Set) return counted(value.size, "element");
  return Array.isArray(value) ? counted(value.length, "element") : "";
}

/** A value, a primitive field, a block or a class descriptor, as it was written. */
class WireRow implements Row {
  readonly parent: WireRow | undefined;
  readonly depth: number;
  readonly selection: Selection;
  readonly hasOwnBytes = true;
  readonly isWrittenElsewhere = false;
  isOpen = false;
  private readonly tree: WireTree;
  private readonly label: string;
  /** For a primitive field. */
  private readonly field: Field | undefined;
  private rows: WireRow[] | undefined = undefined;

  private constructor(tree: WireTree, parent: WireRow | undefined, selection: Selection, label: string, field?: Field) {
    this.tree = tree;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.selection = selection;
    this.label = label;
    this.field = field;
  }

  /** The rows directly inside a part. */
  static inside(tree: WireTree, outer: Part, parent: WireRow | undefined): WireRow[] {
    const rows: WireRow[] = [];
    let index = 0;
    let key: Part | undefined;
    for (const part of outer.children ?? []) {
      const { role, level } = part;
      for (const [field, selection] of primitivesOf(part))
        rows.push(new WireRow(tree, parent, selection, clipped(field.name), field));
      if (!hasRow(part)) continue;
      const isItem = role === "element" || (role === "custom" && part.kind !== PartKind.Block);
      let label = isItem ? `[${index++}]` : labelOf(part, 0).replace(/: $/, "");
      if (isItem && level && isMapLevel(level)) {
        label = key ? (key.text === undefined ? "value" : excerpt(key.text)) : "key";
        key = key ? undefined : part;
      }
      rows.push(new WireRow(tree, parent, selectionOf(part), label));
    }
    return rows;
  }

  get isExpandable(): boolean {
    return this.selection.part.children?.some((child) => hasRow(child) || child.kind === PartKind.Primitives) ?? false;
  }

  /** A value that reads as one line needs no opening, and a descriptor is rarely what one came for. */
  get isWorthOpening(): boolean {
    return this.selection.part.kind !== PartKind.Descriptor && scalarText(this.value) === undefined;
  }

  get target(): Selection | undefined {
    const { kind, number } = this.selection.part;
    const part = kind === PartKind.Reference ? this.tree.model.partAt(number) : undefined;
    return part && selectionOf(part);
  }

  private get value(): unknown {
    return unwrap(this.tree.reading.valueOf(this.selection.part));
  }

  children(): WireRow[] {
    this.rows ??= WireRow.inside(this.tree, this.selection.part, this);
    return this.rows;
  }

  holds(selection: Selection): boolean {
    return contains(this.selection, selection);
  }

  caption(): Piece[] {
    return this.label ? [[this.label, "key"], ...this.description()] : this.description();
  }

  texts(): string[] {
    const { text } = this.selection.part;
    // A key has a row of its own, besides being the label of its value.
    const names = this.label.startsWith('"') ? [] : [this.label];
    return [...names, text ?? "", ...this.description().map(([piece]) => piece)];
  }

  private description(): Piece[] {
    const { part, start, end } = this.selection;
    const { kind, descriptor, children = [], text } = part;
    const { bytesAt } = this.tree.model;
    const typed = (type: string, value: string): Piece[] => [
      [type, "class"],
      [value, "number"],
    ];
    const { primitive } = this.field ?? {};
    if (primitive) return typed(primitive.name, primitiveText(primitive, bytesAt(start, end)));
    switch (kind) {
      case PartKind.String:
        return [[excerpt(text ?? ""), "string"]];
      case PartKind.Reference:
        return [[`↗ ${text === undefined ? classText(descriptor) : excerpt(text)}`, "references"]];
      case PartKind.Block: {
        const bytes = bytesAt(start + part.number, end);
        return [[`block data, ${counted(bytes.length, "byte")}`, "faint"], ...blockContent(bytes)];
      }
      case PartKind.Descriptor:
        return [[`descriptor of ${classText(descriptor)}`, "faint"]];
      case PartKind.Enum:
        return typed(classText(descriptor), clipped(children[1]?.text ?? ""));
      case PartKind.Class:
        return typed("Class", classText(descriptor));
      case PartKind.Array: {
        const last = children.at(-1);
        const values = last?.kind === PartKind.Elements ? spansOf(last, false, bytesAt)[0].meaning : "";
        return typed(classText(descriptor).replace("[]", `[${grouped(part.number)}]`), values);
      }
      case PartKind.Object:
        return typed(classText(descriptor), scalarText(this.value) ?? sizeOf(this.value));
      default:
        return [[spansOf(part, false, bytesAt)[0].meaning, "faint"]];
    }
  }
}

/** The stream as it was written, with its descriptors, its blocks and the private fields of collections. */
export class WireTree implements Outline {
  readonly model: Model;
  readonly reading: ValueReading;
  readonly roots: readonly WireRow[];

  constructor(model: Model, reading: ValueReading) {
    this.model = model;
    this.reading = reading;
    this.roots = WireRow.inside(this, model.root, undefined);
  }

  searched(): Iterable<Row> {
    return walkRows(this.roots, ({ selection: { part } }) => !!part.children && part.kind !== PartKind.Descriptor);
  }
}
