import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { InvalidClassException } from "../../protocol/errors.js";
import { requireArray } from "../../protocol/heap.js";
import { printable } from "../../protocol/path.js";
import { type Primitive, primitiveOf } from "../../protocol/signatures.js";
import { type Fields, isObject } from "../../values/fields.js";
import { pairsOf, unwrap } from "../../values/jdk/entry.js";
import { fit } from "../../values/misfit.js";
import { keyText } from "../../values/model/equality.js";
import { nameOf, originOf } from "../../values/origin.js";
import type { ClassDataInput, ValueContext } from "../../values/read/class-data-input.js";
import { Typed } from "../../values/typed.js";
import { Instance, type Part, sourceName } from "./instance.js";

/** An instance that is being read. Its items are JavaScript values. */
export class ValueInstance extends Instance {
  readonly context: ValueContext;
  /** A collection inside was empty. In a cycle, that may be because it is still being read. */
  sawEmpty = false;
  private readonly input: ClassDataInput;
  /** The Java class of the object in each field, and of each item of the custom data. */
  private readonly fieldClasses = new Map<string, string | undefined>();
  private readonly dataClasses: (string | undefined)[] = [];
  private keepsClasses = false;

  /** Takes the data of `descriptor` and its superclasses from the object that `input` is at. */
  constructor(input: ClassDataInput, descriptor: ClassDescriptor) {
    super(descriptor);
    this.input = input;
    this.context = input.context;
    for (let index = 0; input.openLevel(index, descriptor.depth); index++) {
      if (input.wroteFields()) {
        for (const [at, field] of input.level.fields.entries()) {
          this.fields.set(sourceName(field), { field, value: input.fieldAt(at) });
          if (!field.primitive) this.fieldClasses.set(sourceName(field), input.classOfField(at));
        }
      }
      if (input.level.custom) for (const item of input.customData(this.dataClasses)) this.data.push(item);
    }
  }

  /**
   * Reads the items again. This time a string or a number, which does not show its Java class, comes as a `Typed`,
   * unless it is deep inside a structure.
   */
  withClasses(itemsOf: (instance: Instance) => readonly unknown[]): readonly unknown[] {
    this.keepsClasses = true;
    try {
      return itemsOf(this.rewind());
    } finally {
      this.keepsClasses = false;
    }
  }

  private classed(item: unknown, className: string | undefined): unknown {
    return this.keepsClasses && className && typeof item !== "object" ? new Typed(className, item) : item;
  }

  override field(name: string): unknown {
    return this.classed(super.field(name), this.fieldClasses.get(name));
  }

  override readObject(): unknown {
    return this.classed(super.readObject(), this.dataClasses[this.next - 1]);
  }

  readKey(): [item: unknown, text: string | undefined] {
    const item = this.readObject();
    return [item, keyText(item, this.dataClasses[this.next - 1])];
  }

  elementsOf(item: unknown): readonly unknown[] {
    const elements = item instanceof Set ? [...item] : ArrayBuffer.isView(item) ? this.primitivesOf(item) : item;
    fit(Array.isArray(elements));
    const classes = this.keepsClasses ? this.input.elementClassesOf(elements) : undefined;
    return this.looked(classes ? elements.map((each, at) => this.classed(each, classes[at])) : elements);
  }

  /** Many instances may share one large collection, and then not fit. So looking at it counts too, for less. */
  private looked(items: readonly unknown[]): readonly unknown[] {
    this.sawEmpty ||= items.length === 0;
    this.spend(items.length >> 3);
    return items;
  }

  private primitivesOf(array: ArrayBufferView): unknown[] {
    if (array instanceof Uint8Array) return [...new Int8Array(array)];
    if (array instanceof Uint16Array) return Array.from(array, (code) => String.fromCharCode(code));
    if (array instanceof BigInt64Array) return Array.from(array, (long) => this.primitiveItem(long, "J"));
    if (array instanceof Float32Array) return Array.from(array, (float) => this.primitiveItem(float, "F"));
    fit(array instanceof Int16Array || array instanceof Int32Array || array instanceof Float64Array);
    return [...array];
  }

  pairsOf(item: unknown): readonly unknown[] {
    fit(item instanceof Map);
    return this.looked(pairsOf(item));
  }

  classesOf(array: unknown): readonly (string | undefined)[] {
    const classes = Array.isArray(array) ? this.input.elementClassesOf(array) : undefined;
    fit(classes !== undefined);
    return classes;
  }

  bytesOf(item: unknown): Uint8Array | undefined {
    return item instanceof Uint8Array ? item : undefined;
  }

  partOf(item: unknown): Part | undefined {
    const origin = isObject(item) ? originOf(item) : undefined;
    if (!origin) return undefined;
    const fields = item as Fields;
    const hasField = (name: string): boolean => fields[name] !== undefined;
    const field = (name: string): unknown => {
      fit(hasField(name));
      return fields[name];
    };
    return { className: nameOf(origin), field, hasField };
  }

  scalarOf(item: unknown): unknown {
    return unwrap(item);
  }

  inheritedOf(item: unknown): unknown {
    return this.partOf(item)?.field("@value") ?? item;
  }

  stringItem(text: string): string {
    return text;
  }

  primitiveItem(value: Primitive, signature: string, name = "value"): unknown {
    const item = this.context.present(value, signature, name);
    // Primitive keys are all of one type, so only -0 can be mistaken.
    return this.keepsClasses && Object.is(item, -0) ? this.classed(item, primitiveOf(signature)?.box) : item;
  }

  spend(count: number): void {
    this.context.spend(count);
    requireArray(count);
  }

  /** For an instance that fitted while a part of it was unfinished, and does not now. */
  changedInCycle(): InvalidClassException {
    const finding = `the class ${printable(this.className)} has a cycle through its own storage`;
    return new InvalidClassException(finding, { advice: "Read the stream without this library's classes." });
  }
}
