import { type Part, PartKind } from "../inspect/anatomy.js";
import { classText, clipped, excerpt, labelOf, primitiveText, spansOf } from "../inspect/meaning.js";
import { counted, grouped } from "../inspect/output.js";
import { type ClassDescriptor, Field } from "../protocol/descriptor.js";
import { customStep, isMapLevel, joinPath } from "../protocol/path.js";
import type { Model, Selection } from "./model.js";

/** What a row of the tree says. */
export interface Caption {
  label: string;
  type: string;
  value: string;
  /** The CSS class of the value. */
  tone: "text" | "number" | "note" | "link";
}

/** A row of the tree: a value, a primitive field, a block or a class descriptor. */
export interface Entry extends Selection {
  label: string;
  /** For a primitive field. */
  field?: Field;
}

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

export function isExpandable({ part, field }: Entry): boolean {
  return !field && (part.children?.some((child) => hasRow(child) || child.kind === PartKind.Primitives) ?? false);
}

/** The rows directly inside a part. */
export function entriesOf(parent: Part): Entry[] {
  const entries: Entry[] = [];
  let index = 0;
  let key: Part | undefined;
  for (const part of parent.children ?? []) {
    const { start, end, role, level } = part;
    if (part.kind === PartKind.Primitives) {
      for (const field of (part.descriptor as ClassDescriptor).fields) {
        const at = start + field.offset;
        if (field.primitive)
          entries.push({ part, start: at, end: at + field.primitive.width, label: clipped(field.name), field });
      }
    } else if (hasRow(part)) {
      const isItem = role === "element" || (role === "custom" && part.kind !== PartKind.Block);
      let label = isItem ? `[${index++}]` : labelOf(part, 0).replace(/: $/, "");
      if (isItem && level && isMapLevel(level)) {
        label = key ? (key.text === undefined ? "value" : excerpt(key.text)) : "key";
        key = key ? undefined : part;
      }
      entries.push({ part, start, end, label });
    }
  }
  return entries;
}

export function captionOf({ part, start, end, label, field }: Entry, model: Model): Caption {
  const caption = (type: string, value: string, tone: Caption["tone"]): Caption => ({ label, type, value, tone });
  const { kind, descriptor, children = [], text } = part;
  if (field?.primitive)
    return caption(field.primitive.name, primitiveText(field.primitive, model.bytesAt(start, end)), "number");
  if (kind === PartKind.String) return caption("", excerpt(text as string), "text");
  if (kind === PartKind.Reference)
    return caption("", `↗ ${text === undefined ? classText(descriptor) : excerpt(text)}`, "link");
  if (kind === PartKind.Block) return caption("", `block data, ${counted(part.size - part.number, "byte")}`, "note");
  if (kind === PartKind.Descriptor) return caption("", `descriptor of ${classText(descriptor)}`, "note");
  if (kind === PartKind.Enum) return caption(classText(descriptor), clipped(children[1]?.text ?? ""), "number");
  if (kind === PartKind.Class) return caption("Class", classText(descriptor), "note");
  const last = children.at(-1);
  if (kind === PartKind.Array) {
    const values = last?.kind === PartKind.Elements ? spansOf(last, false, model.bytesAt)[0].meaning : "";
    return caption(classText(descriptor).replace("[]", `[${grouped(part.number)}]`), values, "number");
  }
  if (kind !== PartKind.Object) return caption("", spansOf(part, false, model.bytesAt)[0].meaning, "note");
  return caption(classText(descriptor), model.naturalTexts.get(start) ?? "", "number");
}

/** The names on the way to a part, for the status line. */
export function pathText(parts: readonly Part[]): string {
  const steps = parts.slice(-12).map((part) => {
    if (part.role instanceof Field) return `.${clipped(part.role.name)}`;
    if (!part.parent || (part.role !== "element" && part.role !== "custom") || part.kind === PartKind.Block) return "";
    const items = (part.parent.children as Part[]).filter(
      (each) => each.role === part.role && each.level === part.level && each.kind !== PartKind.Block,
    );
    const index = items.indexOf(part);
    return customStep(part.level, index, items[index - 1]?.text);
  });
  return (parts.length > 12 ? "… " : "") + joinPath(steps);
}
