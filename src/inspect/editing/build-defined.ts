import { JsonForms } from "../../edit/engine/json-forms.js";
import { partsOf } from "../../edit/engine/parts.js";
import { Writable } from "../../edit/engine/writable.js";
import { NodeEditor } from "../../edit/node-editor.js";
import type { NewBytes } from "../../io/arguments.js";
import { IllegalArgumentException } from "../../io/errors.js";
import { encode } from "../../protocol/write/encode.js";
import type { JavaClass } from "../../values/definitions/java-class.js";
import { Typed } from "../../values/typed.js";
import type { WriteOptions } from "../../values/write/value-writer.js";
import { partsWithin } from "./json-input.js";

/** Gives the definition of a class, or throws. */
interface Definitions {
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
