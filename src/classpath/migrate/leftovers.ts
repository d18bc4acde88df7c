// Someone who drops a field may be erasing personal data, and must hear of any copy that stays.

import { nodesIn, type Trail } from "../../edit/views/nodes.js";
import { encodeModifiedUtf8 } from "../../io/modified-utf8.js";
import { toLatin1 } from "../../io/text-codes.js";
import { ArrayNode, ObjectNode } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { type Finding, finding } from "../check/findings.js";
import { membersOf } from "../nodes.js";
import { scalarOf } from "./numbers.js";

/** A value that was taken out, and its field. */
export interface DroppedValue {
  readonly className: string;
  readonly field: string;
  readonly value: GraphNode;
}

/** A shorter text is too likely to be part of something else by chance. */
const SHORTEST_PART = 5;
/** Searching for texts inside the bytes stops when it has gone through this many in all. */
const MOST_SEARCHED = 1 << 28;

/** A text or an object that a dropped value has, and that the migrated stream has too. */
export function leftoversOf(
  dropped: readonly DroppedValue[],
  texts: ReadonlyMap<string, DroppedValue>,
  kept: ReadonlyMap<GraphNode, Trail>,
): Finding[] {
  const keptTexts = new Set<string>();
  for (const node of kept.keys())
    for (const inner of nodesIn(node)) if (inner instanceof StringNode) keptTexts.add(inner.value);
  // Java shares boxes and empty collections, which say nothing.
  const isShared = ({ value }: DroppedValue): boolean =>
    kept.has(value) &&
    !scalarOf(value) &&
    (value instanceof ObjectNode || value instanceof ArrayNode) &&
    membersOf(value)?.nodes.length !== 0;
  return [
    ...dropped.filter(isShared),
    ...[...texts].flatMap(([text, owner]) => (keptTexts.has(text) ? owner : [])),
  ].map(stays);
}

/** The same for a text that is a part of another, or is in a `char[]`, in block data or in a nested stream. */
export function leftoversIn(bytes: Uint8Array, texts: ReadonlyMap<string, DroppedValue>): Finding[] {
  const searched = [...texts]
    .filter(([text]) => text.length >= SHORTEST_PART)
    .slice(0, MOST_SEARCHED / bytes.length / 2);
  const all = searched.length > 0 ? toLatin1(bytes) : "";
  const isThere = (text: string): boolean =>
    all.includes(toLatin1(encodeModifiedUtf8(text))) || all.includes(asChars(text));
  return searched.flatMap(([text, owner]) => (isThere(text) ? stays(owner) : []));
}

/** The bytes of a text in a `char[]`, as Latin-1. */
function asChars(text: string): string {
  return text.replace(/[\s\S]/g, (char) => String.fromCharCode(char.charCodeAt(0) >> 8, char.charCodeAt(0) & 0xff));
}

/** The text of a string or a `char[]`. That of a `StringBuilder` has zeros after it. */
function textOf(node: GraphNode): string | undefined {
  if (node instanceof StringNode) return node.value;
  if (!(node instanceof ArrayNode && node.elements instanceof Uint16Array)) return undefined;
  const end = node.elements.findLastIndex((code) => code !== 0) + 1;
  return Array.from(node.elements.subarray(0, end), (code) => String.fromCharCode(code)).join("");
}

/** The texts that went with the dropped values. What a kept object holds has not gone. */
export function textsOf(
  dropped: readonly DroppedValue[],
  kept: ReadonlyMap<GraphNode, Trail>,
): Map<string, DroppedValue> {
  const texts = new Map<string, DroppedValue>();
  const owners = new Map(dropped.map((owner) => [owner.value, owner]));
  for (const [node, owner] of owners) {
    const text = textOf(node);
    if (text) texts.set(text, owner);
    if (!kept.has(node)) for (const inner of nodesIn(node)) if (!owners.has(inner)) owners.set(inner, owner);
  }
  return texts;
}

function stays({ className, field }: DroppedValue): Finding {
  return finding(
    "reads",
    "field-dropped",
    className,
    "is taken out, but its value is also elsewhere in the blob, and stays there",
    field,
  );
}
