import type { NewBytes } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { partsWithin, readingsOf } from "../json/convert.js";
import { JsonForms } from "../json/decode.js";
import type { Field } from "../protocol/descriptor.js";
import type { Slot } from "../protocol/graph/graph.js";
import { encode } from "../protocol/write/encode.js";
import type { JavaClass } from "../values/definitions/java-class.js";
import { JavaType } from "../values/definitions/java-type.js";
import { partsOf, Spelled } from "../values/model/parts.js";
import { Typed } from "../values/typed.js";
import type { WriteOptions } from "../values/write/value-writer.js";
import { toPrimitive } from "./apply/leaves.js";
import { Writable } from "./apply/writable.js";
import { NodeEditor } from "./views/node-editor.js";

/** Gives the definition of a class, or throws. */
export interface Definitions {
  get(className: string): JavaClass;
  /** Undefined where `get` would throw, and for a type that the writer knows by its name. */
  find(className: string): JavaClass | undefined;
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
  const forms = new JsonForms();
  const editor = new NodeEditor(options);
  const writable = new Writable({
    resolve: (value) => forms.resolve(value),
    definitionOf: (name) => definitions.find(name),
    classNamed: (name) => definitions.get(name),
    longsAreText: false,
  });
  const contents = documents.map((document) => {
    if (rootClass === undefined && ![...partsWithin(document)].some(({ className }) => className)) {
      throw new IllegalArgumentException("the JSON names no class", {
        advice: 'Give --class NAME, or put "@class" in the object. For maps and lists alone, use --plain.',
      });
    }
    forms.scan(document);
    const isNamed = rootClass === undefined || partsOf(document)?.className !== undefined;
    const root = isNamed ? document : new Typed(definitions.get(rootClass), document);
    return editor.build(root, undefined, { substitute: (value, field) => writable.of(forms.resolve(value), field) });
  });
  return encode({ contents, markers: [], header: true });
}

/**
 * What a field holds once it is set from text, which is read as `set` reads it: `007` is 7 in an `int` and text in a
 * `String`, and an object or a list is given as JSON. Throws if the text does not fit. `editor` is that of the stream.
 */
export function slotFromText(text: string, field: Field, definitions: Definitions, editor = new NodeEditor()): Slot {
  const { readings, natural } = readingsOf(text, {});
  if (field.primitive) return toPrimitive(field.primitive, new Spelled(readings, natural));
  const isJson = natural === null || partsOf(natural) !== undefined;
  const value = JavaType.of(field).isString ? text : isJson ? natural : new Spelled(readings, natural);
  const forms = new JsonForms();
  forms.scan(value);
  const writable = new Writable({
    resolve: (each) => forms.resolve(each),
    definitionOf: (name) => definitions.find(name),
    classNamed: (name) => definitions.get(name),
    longsAreText: false,
  });
  return editor.build(value, field, { substitute: (each, place) => writable.of(forms.resolve(each), place) });
}
