import { modifiedUtf8Length } from "../../io/modified-utf8.js";
import type { Json } from "../../json/reader/json-source.js";
import { elementsOf, expected, integerOf, membersOf, required, textOf } from "../../json/reader/json-values.js";
import { Code } from "../../protocol/codes.js";
import {
  ClassDescriptor,
  type ClassHead,
  contradictionIn,
  Field,
  NO_CLASS,
  proxyHead,
} from "../../protocol/descriptor.js";
import { DescriptorNode, namesIn } from "../../protocol/graph/descriptor-node.js";
import { StringNode } from "../../protocol/graph/node.js";
import { quote } from "../../protocol/path.js";
import { signatureOf } from "../../protocol/signatures.js";
import { longOf, spellingOf } from "./exact-values.js";
import { RAW_SIGNATURE } from "./format.js";
import type { NodeAgenda } from "./node-agenda.js";

const CLASS_KEYS = ["name", "serialVersionUID", "flags", "fields", "annotation", "extends", "spellings"];
const PROXY_KEYS = ["interfaces", "annotation", "extends", "spellings"];

function nameOf(json: Json, text = textOf(json)): string {
  if (modifiedUtf8Length(text) > 0xffff) throw expected("a name of at most 65,535 bytes", json);
  return text;
}

/** The descriptors that the `classes` of exact JSON describe. The nodes inside them are left to the agenda. */
export class ExactClasses {
  private readonly agenda: NodeAgenda;
  private readonly byKey = new Map<string, DescriptorNode>();
  /** The one string that a JDK writes for each signature. */
  private readonly signatures = new Map<string, StringNode>();

  constructor(classes: Json | undefined, agenda: NodeAgenda, mostDepth: number) {
    this.agenda = agenda;
    const links = new Map<DescriptorNode, Json>();
    for (const [key, json] of membersOf(classes)) {
      const node = this.readClass(key, json);
      const link = membersOf(json).get("extends");
      this.byKey.set(key, node);
      if (link) links.set(node, link);
    }
    this.link(links, Math.min(mostDepth, this.byKey.size));
  }

  find(key: string): DescriptorNode | undefined {
    return this.byKey.get(key);
  }

  /** The class that a string names, which a value with this type code must be able to have. */
  named(json: Json, code: Code = Code.Class): DescriptorNode {
    const node = this.find(textOf(json));
    if (!node) throw expected('a key of "classes"', json);
    const fault = node.descriptor.refuses(code);
    if (fault) throw json.error(`found a class that ${fault}`);
    return node;
  }

  /** Gives each class its superclass, from the top down. `links` has the `extends` of those that still lack theirs. */
  private link(links: Map<DescriptorNode, Json>, mostDepth: number): void {
    for (const [start, first] of links) {
      const chain: DescriptorNode[] = [];
      let top = start;
      for (let link = links.get(top); link; link = links.get(top)) {
        if (chain.push(top) >= mostDepth) throw first.error("found a class that extends itself, or too many others,");
        top = this.named(link);
      }
      for (const node of chain.reverse()) {
        node.superclass = top;
        node.descriptor = new ClassDescriptor(node.descriptor, top.descriptor);
        links.delete(node);
        top = node;
      }
    }
  }

  private readClass(key: string, json: Json): DescriptorNode {
    const isProxy = membersOf(json).has("interfaces");
    const members = membersOf(json, isProxy ? PROXY_KEYS : CLASS_KEYS);
    const name = members.get("name");
    const fields: Field[] = [];
    const head: ClassHead = isProxy
      ? proxyHead(Array.from(elementsOf(members.get("interfaces")), (each) => nameOf(each)))
      : {
          name: name ? nameOf(name) : nameOf(json, key),
          serialVersionUID: longOf(required(json, "serialVersionUID")),
          flags: integerOf(required(json, "flags"), 0, 0xff),
          fields,
        };
    const node = new DescriptorNode(NO_CLASS);
    for (const each of elementsOf(members.get("fields"))) {
      if (fields.push(this.readField(each, node, fields.at(-1))) > 0xffff)
        throw json.error("found a class that has too many fields");
    }
    const fault = contradictionIn(head);
    if (fault) throw json.error(`found a class that ${fault}`);
    this.agenda.spend(8 + fields.length * 2);
    node.descriptor = new ClassDescriptor(head);
    node.annotation = this.agenda.list(members.get("annotation"));
    const names = namesIn(head);
    for (const [place, bytes] of membersOf(members.get("spellings"))) {
      node.spellings ??= new Map();
      node.spellings.set(Number(place), spellingOf(bytes, names[Number(place)]));
    }
    return node;
  }

  private readField(json: Json, { signatures }: DescriptorNode, previous: Field | undefined): Field {
    const [name, type, own, extra] = elementsOf(json);
    if (!type || extra) throw expected('a field such as ["id", "long"]', json);
    const text = textOf(type);
    const signature = text.startsWith(RAW_SIGNATURE) ? text.slice(1) : signatureOf(text);
    const field = new Field(nameOf(name), signature, previous);
    if (field.primitive) return field;
    if (!/^[[L]/.test(signature)) throw expected("a type", type);
    const shared = this.signatures.get(signature) ?? new StringNode(signature);
    this.signatures.set(signature, shared);
    signatures[field.index] = shared;
    if (!own) return field;
    this.agenda.add(own, (node) => {
      if (!(node instanceof StringNode) || node.value !== signature)
        throw expected(`the string ${quote(signature)}`, own);
      signatures[field.index] = node;
    });
    return field;
  }
}
