import { viewOf } from "../../io/arguments.js";
import { bytesOf, reorder } from "../../io/primitive-arrays.js";
import { toHex } from "../../io/text-codes.js";
import { jsonNumber } from "../../json/print-json.js";
import type { Field } from "../../protocol/descriptor.js";
import { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  BlockNode,
  ClassNode,
  EnumNode,
  ExceptionNode,
  NULL_NODE,
  ObjectNode,
  type ParsedStream,
  RawPrimitive,
  type Slot,
} from "../../protocol/graph/graph.js";
import { GraphNode, StringNode } from "../../protocol/graph/node.js";
import { quote } from "../../protocol/path.js";
import { readSlot } from "../../protocol/read/graph-builder.js";
import { elementSignature, type PrimitiveType, signatureOf, typeNameOf } from "../../protocol/signatures.js";
import { shortestFloat } from "../../values/model/printing.js";
import type { Write } from "../output.js";
import { cannotHold, FORMAT, RAW_SIGNATURE, VERSION } from "./format.js";
import { Survey } from "./survey.js";

/** Nodes nest this deep at most, so that any JSON tool can read the result. Deeper ones go to `nodes`. */
const MOST_NESTING = 16;

/** JSON text, or a function that writes it. */
type Piece = string | (() => void);
type Members = [key: string, value: Piece | false | undefined][];

function primitiveText(type: PrimitiveType, slot: Slot): string {
  if (slot instanceof RawPrimitive) return `{"raw": "${toHex(slot.bytes)}"}`;
  if (typeof slot === "number") return jsonNumber(type.letter === "F" ? shortestFloat(slot) : slot);
  return typeof slot === "boolean" ? String(slot) : quote(String(slot));
}

class ExactPrinter {
  private readonly survey: Survey;
  private readonly write: Write;
  private readonly ids = new Map<GraphNode, number>();
  private readonly postponed: GraphNode[] = [];
  private indent = "\n";
  private nesting = 0;

  constructor(survey: Survey, write: Write) {
    this.survey = survey;
    this.write = write;
  }

  print({ contents, markers, header }: ParsedStream): void {
    const items: Piece[][] = contents.map((node) => [() => this.node(node)]);
    items.push([]);
    for (const { kind, before, bytes } of markers.toReversed()) {
      items[before].unshift(() =>
        this.object(
          [
            ["marker", quote(kind)],
            ["hex", bytes && this.hex(bytes)],
          ],
          true,
        ),
      );
    }
    const classes: Members = Array.from(this.survey.entries, ([id, descriptor]) => [id, () => this.entry(descriptor)]);
    this.object([
      ["format", quote(FORMAT)],
      ["version", String(VERSION)],
      ["header", !header && "false"],
      ["contents", this.list(items.flat(), (piece) => this.piece(piece))],
      ["classes", () => this.object(classes)],
      ["nodes", this.list(this.postponed, (node) => this.define(node))],
    ]);
    this.write("\n");
  }

  private piece(piece: Piece): void {
    if (typeof piece === "string") this.write(piece);
    else piece();
  }

  private bracketed<T>(brackets: string, items: Iterable<T>, each: (item: T) => void, inline: boolean): void {
    const outer = this.indent;
    let count = 0;
    this.indent += inline ? "" : "  ";
    this.write(brackets[0]);
    for (const item of items) {
      this.write(inline ? (count++ > 0 ? ", " : "") : (count++ > 0 ? "," : "") + this.indent);
      each(item);
    }
    this.indent = outer;
    this.write((count > 0 && !inline ? outer : "") + brackets[1]);
  }

  private object(members: Members, inline = false): void {
    const each = ([key, value]: Members[number]): void => {
      this.write(`${quote(key)}: `);
      if (value) this.piece(value);
    };
    this.bracketed(
      "{}",
      members.filter(([, value]) => value),
      each,
      inline,
    );
  }

  private list<T>(items: Iterable<T>, each: (item: T) => void, inline = false): Piece {
    return () => this.bracketed("[]", items, each, inline);
  }

  private nodes(nodes: readonly GraphNode[]): Piece {
    return this.list(nodes, (node) => this.node(node));
  }

  private hex(bytes: Uint8Array): Piece {
    return () => {
      this.write('"');
      for (let at = 0; at < bytes.length; at += 1 << 20) this.write(toHex(bytes.subarray(at, at + (1 << 20))));
      this.write('"');
    };
  }

  private classId(descriptor: DescriptorNode): string {
    return quote(this.survey.keyOf(descriptor));
  }

  private entry(node: DescriptorNode): void {
    const { descriptor, superclass, annotation, spellings, signatures } = node;
    const { name, interfaces } = descriptor;
    this.object([
      ["name", !interfaces && this.survey.keyOf(node) !== name && quote(name)],
      ["interfaces", interfaces && this.list(interfaces.map(quote), this.write, true)],
      ["serialVersionUID", !interfaces && `"${descriptor.serialVersionUID}"`],
      ["flags", !interfaces && String(descriptor.flags)],
      [
        "fields",
        descriptor.fields.length > 0 &&
          this.list(descriptor.fields, (field) => this.field(field, signatures[field.index])),
      ],
      ["annotation", annotation.length > 0 && this.nodes(annotation)],
      ["extends", superclass && this.classId(superclass)],
      [
        "spellings",
        spellings && (() => this.object(Array.from(spellings, ([place, bytes]) => [String(place), this.hex(bytes)]))),
      ],
    ]);
  }

  private field({ name, signature }: Field, signatureNode: StringNode | undefined): void {
    const type = typeNameOf(signature);
    const isNamed = signatureOf(type) === signature && !type.startsWith(RAW_SIGNATURE);
    const pieces: Piece[] = [quote(name), quote(isNamed ? type : RAW_SIGNATURE + signature)];
    if (signatureNode && !this.survey.isPlain(signatureNode)) pieces.push(() => this.node(signatureNode));
    this.bracketed("[]", pieces, (piece) => this.piece(piece), true);
  }

  private node(node: GraphNode): void {
    const isTooDeep =
      this.nesting >= MOST_NESTING &&
      (node instanceof ObjectNode || node instanceof ArrayNode || node instanceof ExceptionNode);
    if (node === NULL_NODE) this.write("null");
    else if (node instanceof DescriptorNode) this.object([["descriptor", this.classId(node)]], true);
    else if (this.ids.has(node)) this.write(`{"ref": ${this.ids.get(node)}}`);
    else {
      if (isTooDeep || this.survey.shared.has(node)) this.ids.set(node, this.ids.size + 1);
      if (isTooDeep) this.write(`{"ref": ${this.ids.size}}`);
      if (isTooDeep) this.postponed.push(node);
      else this.define(node);
    }
  }

  private define(node: GraphNode): void {
    const id: Members[number] = ["id", this.ids.get(node)?.toString()];
    this.nesting++;
    if (node instanceof StringNode) {
      if (!id[1] && !node.raw && !node.long) this.write(quote(node.value));
      else
        this.object(
          [["string", quote(node.value)], id, ["raw", node.raw && this.hex(node.raw)], ["long", node.long && "true"]],
          true,
        );
    } else if (node instanceof ObjectNode)
      this.object([["object", this.classId(node.descriptorNode)], id, ...this.objectMembers(node)]);
    else if (node instanceof ArrayNode)
      this.object(
        [["array", this.classId(node.descriptorNode)], id, ...this.arrayMembers(node)],
        !Array.isArray(node.elements),
      );
    else if (node instanceof EnumNode)
      this.object([["enum", this.classId(node.descriptorNode)], id, ["name", () => this.node(node.name)]], true);
    else if (node instanceof ClassNode) this.object([["class", this.classId(node.descriptorNode)], id], true);
    else if (node instanceof ExceptionNode) this.object([["exception", () => this.node(node.exception)], id]);
    else if (node instanceof BlockNode)
      this.object(
        [
          ["block", this.hex(node.bytes)],
          ["long", node.long && node.bytes.length <= 0xff && "true"],
        ],
        true,
      );
    this.nesting--;
  }

  private objectMembers({ descriptor, descriptorNode, slots, custom }: ObjectNode): Members {
    const fields: Members = [];
    const data: Members = [];
    let unchecked = false;
    for (const [index, level] of descriptor.levels.entries()) {
      const { items = [], fieldsAt = 0 } = custom?.[index] ?? {};
      for (const { primitive, signature, index: place } of fieldsAt < 0 ? [] : level.fields) {
        const slot = slots[level.firstSlot + place];
        unchecked ||= slot === undefined || (slot instanceof GraphNode && cannotHold(signature, slot));
        if (slot === undefined) continue;
        fields.push([
          descriptor.fieldKeys[level.firstSlot + place],
          slot instanceof GraphNode ? () => this.node(slot) : primitive && primitiveText(primitive, slot),
        ]);
      }
      if (items.length === 0 && fieldsAt === 0) continue;
      const members: Members = [
        ["fieldsAt", fieldsAt !== 0 && String(fieldsAt)],
        ["items", this.nodes(items)],
      ];
      data.push([this.survey.keyOf(descriptorNode.at(level)), () => this.object(members)]);
    }
    return [
      ["unchecked", unchecked && "true"],
      ["fields", fields.length > 0 && (() => this.object(fields))],
      ["data", data.length > 0 && (() => this.object(data))],
    ];
  }

  private arrayMembers({ descriptor, elements, declaredLength }: ArrayNode): Members {
    if (Array.isArray(elements)) {
      const signature = elementSignature(descriptor.name);
      const unchecked = elements.some((element) => cannotHold(signature, element));
      return [
        ["unchecked", unchecked && "true"],
        ["length", declaredLength?.toString()],
        ["elements", this.nodes(elements)],
      ];
    }
    const type = descriptor.elementType;
    if (!type || type.letter === "B") return [["hex", this.hex(bytesOf(elements))]];
    const bytes = bytesOf(elements).slice();
    const view = viewOf(bytes);
    reorder(bytes, type.width, false);
    return [
      [
        "elements",
        this.list(
          elements.keys(),
          (index) => this.write(primitiveText(type, readSlot(type, bytes, view, index * type.width))),
          true,
        ),
      ],
    ];
  }
}

/** Writes a graph as exact JSON, which `buildFromExactJson` turns back into the same bytes. */
export function printExactJson(stream: ParsedStream, write: Write): void {
  new ExactPrinter(new Survey(stream), write).print(stream);
}
