import type { NewBytes } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { readText } from "../json/convert.js";
import { decodeAlone } from "../json/decode.js";
import type { Field } from "../protocol/descriptor.js";
import type { Slot } from "../protocol/graph/graph.js";
import type { GraphNode } from "../protocol/graph/node.js";
import { encode } from "../protocol/write/encode.js";
import { partsOf, partsWithin } from "../values/model/parts.js";
import { toPrimitive } from "../values/model/primitives.js";
import { Typed } from "../values/typed.js";
import type { WriteOptions } from "../values/write/value-writer.js";
import type { Definitions } from "./apply/writable.js";
import { Writable } from "./apply/writable.js";
import { ANYTHING } from "./views/build-node.js";
import { NodeEditor } from "./views/node-editor.js";

/** The node of a JSON value in a field, with the types that definitions give. */
function nodeOf(value: unknown, field: Field, definitions: Definitions, editor: NodeEditor): GraphNode {
  const writable = new Writable(definitions);
  return editor.build(value, field, { substitute: (each, place) => writable.of(each, place) });
}

/**
 * A stream with an item for each JSON document. Each `"@class"` is looked up in `definitions`, and the fields of that
 * class type what is inside. `rootClass` is for a document that has no `"@class"`.
 */
export function buildDefined(
  documents: unknown[],
  definitions: Definitions,
  rootClass: string | undefined,
  options: WriteOptions,
): NewBytes {
  const editor = new NodeEditor(options);
  const contents = documents.map((document) => {
    if (rootClass === undefined && ![...partsWithin(document)].some(({ className }) => className)) {
      throw new IllegalArgumentException("the JSON names no class", {
        advice: 'Give --class NAME, or put "@class" in the object. For maps and lists alone, use --plain.',
      });
    }
    const value = decodeAlone(document);
    const isNamed = rootClass === undefined || partsOf(document)?.className !== undefined;
    return nodeOf(
      isNamed ? value : new Typed(definitions.get(rootClass) ?? rootClass, value),
      ANYTHING,
      definitions,
      editor,
    );
  });
  return encode({ contents, markers: [], header: true });
}

/**
 * What a field holds once it is set from text, which is read as `set` reads it: `007` is 7 in an `int` and text in a
 * `String`, and an object or a list is given as JSON. Throws if the text does not fit. `editor` is that of the stream.
 */
export function slotFromText(text: string, field: Field, definitions: Definitions, editor = new NodeEditor()): Slot {
  const value = readText(text, {}).settled(field.holdsString);
  return field.primitive ? toPrimitive(field.primitive, value) : nodeOf(value, field, definitions, editor);
}
