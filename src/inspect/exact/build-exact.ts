import { NodeEditor } from "../../edit/views/node-editor.js";
import { measure } from "../../input/extent.js";
import { DataOutput } from "../../io/data/data-output.js";
import { JavaserError } from "../../io/errors.js";
import { copyElements } from "../../io/primitive-arrays.js";
import { JsonError } from "../../json/reader/json-error.js";
import { type Json, type JsonInput, JsonSource } from "../../json/reader/json-source.js";
import { Token } from "../../json/reader/json-tape.js";
import {
  choiceOf,
  elementsOf,
  expected,
  flagOf,
  integerOf,
  lengthOf,
  membersOf,
  objectOf,
  required,
  textOf,
} from "../../json/reader/json-values.js";
import { Code, isPadding } from "../../protocol/codes.js";
import { NO_CLASS } from "../../protocol/descriptor.js";
import { LimitExceededError } from "../../protocol/errors.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import {
  ArrayNode,
  BlockNode,
  ClassNode,
  type CustomData,
  EnumNode,
  ExceptionNode,
  type Marker,
  NULL_NODE,
  ObjectNode,
  type ParsedStream,
} from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import type { ResolvedLimits } from "../../protocol/limits.js";
import { quote } from "../../protocol/path.js";
import { elementSignature } from "../../protocol/signatures.js";
import { encode } from "../../protocol/write/encode.js";
import { ExactClasses } from "./exact-classes.js";
import { hexOf, slotOf, spellingOf, writeExactPrimitive } from "./exact-values.js";
import { FORMAT, VERSION } from "./format.js";
import { NodeAgenda, placing, type Receive, type Task } from "./node-agenda.js";

/** The keys of each kind of node. The first names the kind. */
const KEYS = [
  ["object", "id", "unchecked", "fields", "data"],
  ["array", "id", "unchecked", "length", "elements", "hex"],
  ["string", "id", "raw", "long"],
  ["enum", "id", "name"],
  ["class", "id"],
  ["exception", "id"],
  ["block", "long"],
  ["descriptor"],
  ["ref"],
];

const MARKERS: Marker["kind"][] = ["reset", "header", "padding", "restart"];

class ExactBuilder {
  private readonly editor = new NodeEditor();
  private readonly members: Map<string, Json>;
  private readonly agenda: NodeAgenda;
  private readonly classes: ExactClasses;
  private readonly byId = new Map<number, GraphNode>();
  /** The references that came before their node. */
  private readonly early: Task[] = [];

  constructor(root: Json, limits: ResolvedLimits) {
    this.members = membersOf(root, ["format", "version", "header", "contents", "classes", "nodes"]);
    this.agenda = new NodeAgenda(limits);
    this.classes = new ExactClasses(this.members.get("classes"), this.agenda, limits.hierarchy);
  }

  build(contents: Json): ParsedStream {
    const { agenda, members } = this;
    const stream: ParsedStream = { contents: [], markers: [], header: flagOf(members.get("header"), true) };
    agenda.addAll(this.contents(contents, stream));
    agenda.list(members.get("nodes"));
    for (let task = agenda.next(); task; task = agenda.next()) this.node(...task);
    for (const [json, receive] of this.early) {
      const node = this.byId.get(integerOf(json));
      if (!node) throw json.error("found a reference to an id that no node has");
      receive(node);
    }
    return stream;
  }

  private *contents(list: Json, { contents, markers }: ParsedStream): Generator<Task> {
    for (const json of elementsOf(list)) {
      if (objectOf(json)?.has("marker")) markers.push(this.marker(json, contents.length));
      else yield placing(json, contents, contents.push(NULL_NODE) - 1);
    }
  }

  private marker(json: Json, before: number): Marker {
    membersOf(json, ["marker", "hex"]);
    this.agenda.spend(1);
    const kind = choiceOf(required(json, "marker"), MARKERS);
    const bytes = kind === "padding" ? hexOf(required(json, "hex")) : undefined;
    if (bytes && !bytes.every(isPadding)) throw json.error("found padding other than 00, 0a and 0d");
    return { kind, before, bytes };
  }

  private node(json: Json, receive: Receive): void {
    const value = json.token === Token.Array ? undefined : json.value;
    this.agenda.spend(1);
    if (value === null || typeof value === "string") {
      receive(value === null ? NULL_NODE : new StringNode(value));
      return;
    }
    const keys = value instanceof Map ? KEYS.find(([kind]) => value.has(kind)) : undefined;
    if (!keys)
      throw expected(
        `null, a string, or an object with one of the keys ${KEYS.map(([kind]) => kind).join(", ")}`,
        json,
      );
    const members = membersOf(json, keys);
    const head = required(json, keys[0]);
    const node = keys[0] === "ref" ? this.byId.get(integerOf(head)) : this.create(keys[0], head, json, members);
    const id = members.get("id");
    if (!node) this.early.push([head, receive]);
    else if (id && this.byId.size === this.byId.set(integerOf(id), node).size)
      throw id.error("found an id that another node has");
    else receive(node);
  }

  private create(kind: string, head: Json, json: Json, members: Map<string, Json>): GraphNode {
    const { classes, agenda } = this;
    if (kind === "object") return this.object(classes.named(head, Code.Object), json, members);
    if (kind === "array") return this.array(classes.named(head, Code.Array), json, members);
    if (kind === "block") return new BlockNode(hexOf(head), flagOf(members.get("long")));
    if (kind === "class") return new ClassNode(classes.named(head));
    if (kind === "descriptor") return classes.named(head);
    if (kind === "string") {
      const node = new StringNode(textOf(head));
      if (members.has("raw")) node.raw = spellingOf(required(json, "raw"), node.value);
      if (flagOf(members.get("long"))) node.long = true;
      return node;
    }
    if (kind === "exception") {
      const node = new ExceptionNode(NULL_NODE);
      agenda.add(head, (exception) => Object.assign(node, { exception }));
      return node;
    }
    const node = new EnumNode(classes.named(head, Code.Enum), new StringNode(""));
    const nameJson = required(json, "name");
    agenda.add(nameJson, (name) => {
      if (!(name instanceof StringNode)) throw expected("a string", nameJson);
      Object.assign(node, { name });
    });
    return node;
  }

  private array(described: DescriptorNode, json: Json, members: Map<string, Json>): ArrayNode {
    const { descriptor } = described;
    const type = descriptor.elementType;
    if (type?.letter === "B" && !members.has("elements"))
      return new ArrayNode(described, hexOf(required(json, "hex")), this.editor);
    membersOf(json, ["array", "id", "elements", ...(type ? [] : ["unchecked", "length"])]);
    const elements = required(json, "elements");
    if (type) {
      const out = new DataOutput();
      for (const element of elementsOf(elements)) writeExactPrimitive(type, element, out);
      return new ArrayNode(described, new type.Elements(copyElements(out.bytes, 0, out.pos, type.width)), this.editor);
    }
    const signature = flagOf(members.get("unchecked")) ? "" : elementSignature(descriptor.name);
    const node = new ArrayNode(described, this.agenda.list(elements, signature), this.editor);
    const length = members.get("length");
    if (length) node.declaredLength = integerOf(length, lengthOf(elements), 0x7fffffff);
    return node;
  }

  private object(described: DescriptorNode, json: Json, members: Map<string, Json>): ObjectNode {
    const { levels, fieldKeys } = described.descriptor;
    const node = new ObjectNode(described, new Array(fieldKeys.length), this.editor);
    const unchecked = flagOf(members.get("unchecked"));
    if (members.has("data")) node.custom = this.customData(described, required(json, "data"));
    const written = levels.filter((_, index) => node.custom?.[index]?.fieldsAt !== -1);
    const given = membersOf(
      members.get("fields"),
      written.length === levels.length
        ? fieldKeys
        : written.flatMap(({ firstSlot, fields }) => fieldKeys.slice(firstSlot, firstSlot + fields.length)),
    );
    const tasks: Task[] = [];
    for (const { firstSlot, fields } of written) {
      for (const { index, primitive, signature } of fields) {
        const key = fieldKeys[firstSlot + index];
        const value = given.get(key);
        if (!value && !unchecked) throw json.error(`the field ${quote(key)} is missing from the object`);
        if (value && primitive) node.slots[firstSlot + index] = slotOf(primitive, value);
        else if (value) tasks.push(placing(value, node.slots, firstSlot + index, unchecked ? "" : signature));
      }
    }
    this.agenda.spend(fieldKeys.length - tasks.length);
    this.agenda.addAll(tasks.values());
    return node;
  }

  private customData({ descriptor: { levels } }: DescriptorNode, json: Json): CustomData[] {
    const custom = new Array<CustomData>(levels.length);
    for (const [key, data] of membersOf(json)) {
      const index = levels.indexOf(this.classes.find(key)?.descriptor ?? NO_CLASS);
      const parts = membersOf(data, ["fieldsAt", "items"]);
      const place = parts.get("fieldsAt");
      const fieldsAt = place ? integerOf(place, -1, lengthOf(parts.get("items"))) : 0;
      // Without a write method, only an abort can stand where the fields are due.
      if (index < 0 || (!levels[index].custom && fieldsAt >= 0))
        throw data.error("found data for a class that writes none here");
      custom[index] = { items: this.agenda.list(parts.get("items")), fieldsAt };
    }
    return custom;
  }
}

function graphOf(input: JsonInput, limits: ResolvedLimits): ParsedStream {
  const [root, second] = new JsonSource(input, limits).eachDocument();
  if (objectOf(root)?.get("format")?.value !== FORMAT)
    throw root.error(
      `expected exact JSON, with "format": "${FORMAT}",`,
      "For what json prints, take the Java types from --like FILE or --classpath JAR. For maps and lists alone, add --plain.",
    );
  if (second) throw second.error("found more after the document");
  const version = required(root, "version");
  if (integerOf(version, 1, Infinity) > VERSION) throw version.error("found a version from a newer javaser");
  return new ExactBuilder(root, limits).build(required(root, "contents"));
}

/** The stream that exact JSON describes. */
export function buildFromExactJson(input: JsonInput, limits: ResolvedLimits): Uint8Array {
  const stream = graphOf(input, limits);
  try {
    const built = encode(stream);
    const { fault } = measure(built, {
      limits,
      header: stream.header,
      appended: stream.markers.some(({ kind }) => kind === "restart"),
    });
    if (fault) throw fault;
    return built;
  } catch (cause) {
    if (!(cause instanceof JavaserError) || cause instanceof LimitExceededError) throw cause;
    throw new JsonError("the document describes a stream that cannot be read", {
      cause,
      advice: `${cause.name}: ${cause.message}`,
    });
  }
}
