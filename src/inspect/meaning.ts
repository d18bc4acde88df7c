import { viewOf } from "../io/arguments.js";
import { Flag, hexOf } from "../protocol/codes.js";
import { type ClassDescriptor, Field, NO_CLASS } from "../protocol/descriptor.js";
import { printable, quote } from "../protocol/path.js";
import { type PrimitiveType, primitiveOf, readPrimitive, sourceNameOf } from "../protocol/signatures.js";
import { numberText, shortestFloat } from "../values/model/printing.js";
import { type Part, PartKind } from "./anatomy.js";
import { type ByteKind, counted, grouped } from "./output.js";

/** Bytes with one meaning. */
export interface Span {
  start: number;
  end: number;
  kind: ByteKind;
  meaning: string;
}

/** Gives a stretch of the stream's bytes. */
export type BytesAt = (start: number, end: number) => Uint8Array;

const FLAG_NAMES: [Flag, string][] = [
  [Flag.WriteMethod, "SC_WRITE_METHOD"],
  [Flag.Serializable, "SC_SERIALIZABLE"],
  [Flag.Externalizable, "SC_EXTERNALIZABLE"],
  [Flag.BlockData, "SC_BLOCK_DATA"],
  [Flag.Enum, "SC_ENUM"],
];

export function flagsText(flags: number): string {
  const names = FLAG_NAMES.filter(([flag]) => flags & flag).map(([, name]) => name);
  return `flags 0x${hexOf(flags)}${names.length > 0 ? ": " : ""}${names.join(" | ")}`;
}

/** A class as Java source names it, printable and of bounded length. */
export function classText(descriptor: ClassDescriptor | undefined): string {
  if (!descriptor) return "?";
  const { name, interfaces } = descriptor;
  return clipped(interfaces ? `proxy of ${interfaces.slice(0, 8).join(", ")}` : sourceNameOf(name));
}

export function clipped(text: string): string {
  return printable(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

export function excerpt(text: string): string {
  return text.length > 60 ? `${quote(text.slice(0, 60))}…` : quote(text);
}

export function primitiveText(type: PrimitiveType, bytes: Uint8Array): string {
  const value = readPrimitive(type, viewOf(bytes), 0);
  if (typeof value === "number") return numberText(type.letter === "F" ? shortestFloat(value) : value);
  return typeof value === "string" ? quote(value) : String(value);
}

function handleText(handle: number): string {
  return `#${hexOf(handle).toLowerCase()}`;
}

export function offsetText(offset: number): string {
  return offset.toString(16).padStart(8, "0");
}

export function isInDescriptor(part: Part): boolean {
  for (let each: Part | undefined = part; each; each = each.parent) if (each.kind === PartKind.Descriptor) return true;
  return false;
}

function referenceText(part: Part): string {
  const isDescriptor = part.role === "class" || part.role === "superclass";
  const target =
    part.text === undefined ? (isDescriptor ? "descriptor of " : "") + classText(part.descriptor) : excerpt(part.text);
  return `reference to ${handleText(part.handle)}, ${target} at ${offsetText(part.number)}`;
}

const MARKERS: Record<string, string> = {
  header: "stream header: magic ACED, version 5",
  reset: "reset: all handles are forgotten",
  padding: "padding",
};

const OPENINGS: Partial<Record<PartKind, string>> = {
  [PartKind.Object]: "object",
  [PartKind.Array]: "array",
  [PartKind.Enum]: "enum constant of",
  [PartKind.Class]: "Class",
  [PartKind.Descriptor]: "class descriptor",
};

/** The bytes of a part that are not its children's, with what each stretch means. */
export function spansOf(part: Part, inDescriptor: boolean, bytesAt: BytesAt): Span[] {
  const spans: Span[] = [];
  let at = part.start;
  const add = (size: number, kind: ByteKind, meaning: string): void => {
    if (size > 0) spans.push({ start: at, end: at + size, kind: inDescriptor ? "descriptors" : kind, meaning });
    at += size;
  };
  const { size, number, text = "" } = part;
  switch (part.kind) {
    case PartKind.Marker:
      add(size, text === "header" ? "header" : "structure", MARKERS[text]);
      break;
    case PartKind.Null:
      add(1, "structure", "null");
      break;
    case PartKind.Reference:
      add(5, "references", referenceText(part));
      break;
    case PartKind.String:
      add(number, "structure", `string of ${counted(size - number, "byte")}, ${handleText(part.handle)}`);
      add(size - number, "payload", excerpt(text));
      break;
    case PartKind.Block:
      add(number, "structure", `block of ${counted(size - number, "byte")}`);
      add(size - number, "payload", "block data");
      break;
    case PartKind.Exception:
      add(1, "structure", "aborted write: the exception follows, and handles are forgotten");
      break;
    case PartKind.DescriptorHead: {
      const { interfaces, name, serialVersionUID, flags } = part.parent?.descriptor ?? NO_CLASS;
      if (!interfaces) {
        add(size - 11, "descriptors", `name ${quote(name.slice(0, 200))}`);
        add(8, "descriptors", `serialVersionUID ${serialVersionUID}`);
        add(1, "descriptors", flagsText(flags));
      }
      add(part.end - at, "descriptors", counted(number, interfaces ? "interface" : "field"));
      break;
    }
    case PartKind.FieldName: {
      const letter = String.fromCharCode(bytesAt(at, at + 1)[0]);
      add(
        size,
        "descriptors",
        `field ${clipped(text)}: ${primitiveOf(letter)?.name ?? (letter === "[" ? "array" : "object")}`,
      );
      break;
    }
    case PartKind.InterfaceName:
      add(size, "descriptors", `interface ${clipped(text)}`);
      break;
    case PartKind.Length:
      add(4, "structure", `length ${grouped(number)}`);
      break;
    case PartKind.Elements: {
      const type = part.parent?.descriptor?.elementType;
      if (!type) break;
      const count = size / type.width;
      const first = Array.from({ length: Math.min(count, 8) }, (_, index) =>
        primitiveText(type, bytesAt(at + index * type.width, part.end)),
      );
      add(size, "payload", first.join(", ") + (count > first.length ? ", …" : ""));
      break;
    }
    case PartKind.Primitives:
      for (const { name, primitive } of part.descriptor?.fields ?? []) {
        if (primitive)
          add(
            primitive.width,
            "payload",
            `${clipped(name)}: ${primitive.name} ${primitiveText(primitive, bytesAt(at, part.end))}`,
          );
      }
      break;
    case PartKind.EndMarker:
      add(1, "structure", part.level ? `end of the custom data of ${classText(part.level)}` : "end of the annotation");
      break;
    default:
      add(
        1,
        "structure",
        `${OPENINGS[part.kind]} ${classText(part.descriptor)}${part.handle < 0 ? "" : `, ${handleText(part.handle)}`}`,
      );
  }
  return spans;
}

/** What to put before a part to say what it is to its parent. `index` is its place among elements. */
export function labelOf(part: Part, index: number): string {
  if (part.role instanceof Field) return `${clipped(part.role.name)}: `;
  if (part.role === "element") return `[${index}] `;
  return part.kind < PartKind.Marker &&
    (part.role === "superclass" || part.role === "signature" || part.role === "name")
    ? `${part.role}: `
    : "";
}
