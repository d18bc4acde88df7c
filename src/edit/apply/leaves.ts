import { isLongObject, tagOf, toBytes, toText, unexpected } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { JavaserError } from "../../io/errors.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { ArrayNode, BlockNode, EnumNode, NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import { type Primitive, type PrimitiveType, readPrimitive, writePrimitive } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import { classNameOf } from "../../values/class-name.js";
import { findDefinition } from "../../values/definitions/java-class.js";
import { TYPED_ARRAYS } from "../../values/definitions/java-type.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { BigDecimal } from "../../values/jdk/big-decimal.js";
import { isPlainObject, unwrap } from "../../values/jdk/entry.js";
import { jdkClass } from "../../values/jdk/table.js";
import { type Parts, partsOf, refill, Spelled } from "../../values/model/parts.js";
import { originOf } from "../../values/origin.js";
import { Typed } from "../../values/typed.js";
import { classOf, type Model, type Original } from "../snapshot.js";
import { calendarAt, isCalendar } from "../views/calendar.js";

const scratch = /* @__PURE__ */ new DataOutputStream();

/** The result for the first reading of a value that fits. If none does, the error is that of the last. */
export function firstThatFits<T>(value: unknown, convert: (reading: unknown) => T): T {
  if (!(value instanceof Spelled)) return convert(value);
  for (const reading of value.readings.slice(0, -1)) {
    const result = attempt(() => convert(reading));
    if (result !== undefined) return result;
  }
  return convert(value.readings.at(-1));
}

/** Undefined if the value does not fit. */
export function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof JavaserError) return undefined;
    throw error;
  }
}

/** Undoes what JSON, `structuredClone` or the option `longs` made of a number. */
function numberFrom({ letter }: PrimitiveType, value: unknown, longsAreText: boolean): unknown {
  if (letter === "F" || letter === "D")
    return ["NaN", "Infinity", "-Infinity"].includes(value as string) ? Number(value) : value;
  if (letter !== "J") return value;
  if (typeof value === "string" && /^-?\d{1,19}$/.test(value))
    return longsAreText || !Number.isSafeInteger(Number(value)) ? BigInt(value) : value;
  const isClone = isPlainObject(value) && !isLongObject(value) && Object.keys(value).join() === "low,high,unsigned";
  return isClone ? { ...value, __isLong__: true } : value;
}

/** A value as a primitive of this type. Throws if it is none, or out of range. */
export function toPrimitive(type: PrimitiveType, given: unknown, longsAreText = false): Primitive {
  return firstThatFits(given instanceof Typed ? given.value : given, (reading) => {
    const value = numberFrom(type, reading, longsAreText);
    if (type.letter === "J" && typeof value !== "bigint" && !isLongObject(value) && !Number.isSafeInteger(value))
      throw unexpected(
        "a whole number for a long",
        value,
        typeof value === "number" && Number.isInteger(value)
          ? "A number this large has lost digits. Give a bigint or text."
          : undefined,
      );
    scratch.pos = 0;
    writePrimitive(type, scratch, value);
    const primitive = readPrimitive(type, scratch.view, 0);
    if (type.letter === "F" && Number.isFinite(value) && !Number.isFinite(primitive))
      throw unexpected("a float (up to 3.4028235e38)", value);
    return primitive;
  });
}

/** A value as an element of a primitive array. Bytes are commonly given unsigned, and a `char[]` reads as numbers. */
export function toElement(type: PrimitiveType, value: unknown, longsAreText: boolean): Primitive {
  const isUnsigned = typeof value === "number" && "BC".includes(type.letter) && value >>> 0 === value;
  if (!isUnsigned || value >= 256 ** type.width) return toPrimitive(type, value, longsAreText);
  return type.letter === "C" ? String.fromCharCode(value) : value;
}

/** Makes the nodes of values that have no places inside them: strings, boxes, enum constants, dates, typed arrays. */
export class Leaves {
  private readonly original: Original;
  private readonly resolve: (value: unknown) => unknown;
  /** New constants of enums without a definition, which Java may not have. */
  readonly unchecked: EnumNode[] = [];
  private constants: Map<string, EnumNode> | undefined = undefined;

  /** `resolve` gives what a JSON form stands for. */
  constructor(original: Original, resolve: (value: unknown) => unknown) {
    this.resolve = resolve;
    this.original = original;
  }

  primitive(type: PrimitiveType, value: unknown): Primitive {
    return toPrimitive(type, value, this.original.options.longs === "string");
  }

  /** A node of the model's class. Throws if the value does not fit that. */
  like(model: Model, given: unknown): GraphNode {
    return firstThatFits(given, (value) => this.convert(model, this.revived(value, model)));
  }

  constant(type: DescriptorNode, name: unknown): EnumNode {
    const { className } = type;
    const names = findDefinition(this.original.classes, className)?.spec.constants;
    if (typeof name !== "string" || !(names?.includes(name) ?? /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)))
      throw unexpected(`a constant of ${printable(className)}${names ? ` (${names.join(", ")})` : ""}`, name);
    this.constants ??= new Map(
      this.original.graph.constants.map((node) => [`${node.className};${node.name.value}`, node]),
    );
    let node = this.constants.get(`${className};${name}`);
    if (!node) {
      node = new EnumNode(type, new StringNode(name));
      this.constants.set(`${className};${name}`, node);
      if (!names) this.unchecked.push(node);
    }
    return node;
  }

  private convert(model: Model, value: unknown): GraphNode {
    const { item } = model;
    if (value === null) return NULL_NODE;
    if (item instanceof StringNode) return new StringNode(toText(value));
    if (item instanceof EnumNode) return this.constant(item.descriptorNode, value);
    if (item instanceof BlockNode) return blockOf(value);
    if (item instanceof ArrayNode && item.descriptor.elementType)
      return this.array(item, item.descriptor.elementType, value);
    const className = classOf(model) ?? "";
    const entry = jdkClass(className);
    if (item instanceof ObjectNode && entry?.box) {
      const primitive = this.primitive(entry.box, value);
      return Object.is(primitive, item.slots[0]) ? item : new ObjectNode(item.descriptorNode, [primitive], item.editor);
    }
    const content = this.original.contentOfModel(model);
    if (content?.kind === "value") return content.revised(this.plain(value));
    const isCalendarValue = value instanceof JavaValue && JavaValue.classNameOf(value) === className;
    if (isCalendar(item) && model.value instanceof JavaValue && !isCalendarValue) return calendarAt(item, value);
    const parts = this.original.sources.get(model.value)?.parts;
    if (parts && !entry?.spec.ordinary) throw unexpected(EXPECTED[parts.kind], value);
    return this.original.editor.build(new Typed(className, value));
  }

  private array(model: ArrayNode, type: PrimitiveType, value: unknown): ArrayNode {
    const isTyped = TYPED_ARRAYS.get(tagOf(value))?.signature === model.className;
    const given = isTyped ? undefined : partsOf(value);
    if (!isTyped && given?.kind !== "list") throw unexpected(`an Array or ${type.Elements.name}`, value);
    const elements = new type.Elements(new ArrayBuffer((given?.values ?? (value as Uint8Array)).length * type.width));
    if (!given) (elements as Uint8Array).set(value as Uint8Array);
    for (const [index, element] of given?.values.entries() ?? []) {
      try {
        const primitive = toElement(type, element, this.original.options.longs === "string");
        Reflect.set(elements, index, typeof primitive === "string" ? primitive.charCodeAt(0) : primitive);
      } catch (error) {
        throw error instanceof JavaserError ? error.locate(undefined, `[${index}]`) : error;
      }
    }
    return new ArrayNode(model.descriptorNode, elements, this.original.editor);
  }

  /** A value without what only the command's JSON has, for a class that takes it whole, as a JSON tree does. */
  private plain(root: unknown): unknown {
    const copies = new Map<object, [copy: object, parts: Parts]>();
    const copy = (given: unknown): unknown => {
      const value = given instanceof Spelled ? unwrap(given.natural) : this.resolve(given);
      const parts = partsOf(value);
      if (!parts || !isObject(value) || (originOf(value) && value !== root)) return value;
      const empty = { list: [], set: new Set(), map: new Map(), object: {} }[parts.kind];
      if (!copies.has(value)) copies.set(value, [empty, parts]);
      return copies.get(value)?.[0];
    };
    const result = copy(root);
    for (const [container, { names, values }] of copies.values())
      refill(container, { names, values: values.map(copy) });
    return result;
  }

  /** Undoes `structuredClone`, which leaves of a decimal or a `java.time` value only its properties. */
  private revived(value: unknown, { value: old }: Model): unknown {
    if (!isPlainObject(value)) return value;
    if (old instanceof BitSet && ArrayBuffer.isView(value.bytes)) return BitSet.valueOf(toBytes(value.bytes));
    if (old instanceof BigDecimal && typeof value.unscaledValue === "bigint" && Number.isInteger(value.scale))
      return `${value.unscaledValue}e${-Number(value.scale)}`;
    if (!(old instanceof JavaValue)) return value;
    const className = JavaValue.classNameOf(old);
    return this.original.clones.originalsOf(value).find((each) => classNameOf(each) === className) ?? value;
  }
}

const EXPECTED = { list: "an Array", set: "a Set or an Array", map: "a Map or a plain object", object: "an object" };

/** Takes a `BlockData`, or what `structuredClone` made of one. */
export function blockOf(value: unknown): BlockNode {
  if (value instanceof BlockData || (isPlainObject(value) && ArrayBuffer.isView(value.bytes)))
    return new BlockNode(toBytes(value.bytes), false);
  throw unexpected("a BlockData", value);
}
