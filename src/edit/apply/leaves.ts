import { tagOf, toBytes, toText, unexpected } from "../../io/arguments.js";
import { BitSet } from "../../io/bits/bit-set.js";
import { JavaserError } from "../../io/errors.js";
import type { DescriptorNode } from "../../protocol/graph/descriptor-node.js";
import { ArrayNode, BlockNode, EnumNode, NULL_NODE, ObjectNode } from "../../protocol/graph/graph.js";
import { type GraphNode, StringNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { Primitive, PrimitiveType } from "../../protocol/signatures.js";
import { BlockData } from "../../values/block-data.js";
import { classNameOf } from "../../values/class-name.js";
import { findDefinition } from "../../values/definitions/java-class.js";
import { TYPED_ARRAYS } from "../../values/definitions/java-type.js";
import { isObject } from "../../values/fields.js";
import { JavaValue } from "../../values/java-value.js";
import { BigDecimal } from "../../values/jdk/big-decimal.js";
import { isPlainObject } from "../../values/jdk/entry.js";
import { jdkClass } from "../../values/jdk/table.js";
import { Ambiguous, bare, firstThatFits } from "../../values/model/ambiguous.js";
import type { Parts } from "../../values/model/parts.js";
import { partsOf, refill } from "../../values/model/parts.js";
import { toElement, toPrimitive } from "../../values/model/primitives.js";
import { originOf } from "../../values/origin.js";
import { Typed } from "../../values/typed.js";
import type { Counterparts } from "../match/counterparts.js";
import type { Snapshot } from "../snapshot.js";
import { classOf, type Stored } from "../snapshot.js";
import { calendarAt, isCalendar } from "../views/calendar.js";

/** Makes the nodes of leaves: strings, boxes, enum constants, dates, typed arrays. */
export class Leaves {
  private readonly snapshot: Snapshot;
  private readonly counterparts: Counterparts;
  /** New constants of enums without a definition, which Java may not have. */
  readonly unchecked: EnumNode[] = [];
  private constants: Map<string, EnumNode> | undefined = undefined;

  constructor(counterparts: Counterparts) {
    this.counterparts = counterparts;
    this.snapshot = counterparts.snapshot;
  }

  primitive(type: PrimitiveType, value: unknown): Primitive {
    return toPrimitive(type, value, this.snapshot.options.longs === "string");
  }

  /** A node of the example's class. Throws if the value does not fit that. */
  like(example: Stored, given: unknown): GraphNode {
    return firstThatFits(given, (value) => this.convert(example, this.revived(value, example)));
  }

  constant(type: DescriptorNode, name: unknown): EnumNode {
    const { className } = type;
    const names = findDefinition(this.snapshot.classes, className)?.spec.constants;
    if (typeof name !== "string" || !(names?.includes(name) ?? /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name)))
      throw unexpected(`a constant of ${printable(className)}${names ? ` (${names.join(", ")})` : ""}`, name);
    this.constants ??= new Map(
      this.snapshot.graph.constants.map((node) => [`${node.className};${node.name.value}`, node]),
    );
    let node = this.constants.get(`${className};${name}`);
    if (!node) {
      node = new EnumNode(type, new StringNode(name));
      this.constants.set(`${className};${name}`, node);
      if (!names) this.unchecked.push(node);
    }
    return node;
  }

  private convert(example: Stored, value: unknown): GraphNode {
    const { item } = example;
    if (value === null) return NULL_NODE;
    if (item instanceof StringNode) return new StringNode(toText(value));
    if (item instanceof EnumNode) return this.constant(item.descriptorNode, value);
    if (item instanceof BlockNode) return blockOf(value);
    if (item instanceof ArrayNode && item.descriptor.elementType)
      return this.array(item, item.descriptor.elementType, value);
    const className = classOf(example) ?? "";
    const entry = jdkClass(className);
    if (item instanceof ObjectNode && entry?.box) {
      const primitive = this.primitive(entry.box, value);
      return Object.is(primitive, item.slots[0]) ? item : new ObjectNode(item.descriptorNode, [primitive], item.editor);
    }
    const content = this.snapshot.contentOfStored(example);
    if (content?.kind === "value") return content.revised(plain(value));
    const isCalendarValue = value instanceof JavaValue && JavaValue.classNameOf(value) === className;
    if (isCalendar(item) && example.value instanceof JavaValue && !isCalendarValue) return calendarAt(item, value);
    const parts = this.snapshot.partsOf(example.value);
    if (parts && !entry?.spec.ordinary) throw unexpected(EXPECTED[parts.kind], value);
    return this.snapshot.editor.build(new Typed(className, value));
  }

  private array(example: ArrayNode, type: PrimitiveType, value: unknown): ArrayNode {
    const isTyped = TYPED_ARRAYS.get(tagOf(value))?.signature === example.className;
    const given = isTyped ? undefined : partsOf(value);
    if (!isTyped && given?.kind !== "list") throw unexpected(`an Array or ${type.Elements.name}`, value);
    const elements = new type.Elements(new ArrayBuffer((given?.values ?? (value as Uint8Array)).length * type.width));
    if (!given) (elements as Uint8Array).set(value as Uint8Array);
    for (const [index, element] of given?.values.entries() ?? []) {
      try {
        const primitive = toElement(type, element, this.snapshot.options.longs === "string");
        Reflect.set(elements, index, typeof primitive === "string" ? primitive.charCodeAt(0) : primitive);
      } catch (error) {
        throw error instanceof JavaserError ? error.locate(undefined, `[${index}]`) : error;
      }
    }
    return new ArrayNode(example.descriptorNode, elements, this.snapshot.editor);
  }

  /** Undoes `structuredClone`, which leaves of a decimal or a `java.time` value only its properties. */
  private revived(value: unknown, { value: old }: Stored): unknown {
    if (!isPlainObject(value)) return value;
    if (old instanceof BitSet && ArrayBuffer.isView(value.bytes)) return BitSet.valueOf(toBytes(value.bytes));
    if (old instanceof BigDecimal && typeof value.unscaledValue === "bigint" && Number.isInteger(value.scale))
      return `${value.unscaledValue}e${-Number(value.scale)}`;
    if (!(old instanceof JavaValue)) return value;
    const className = JavaValue.classNameOf(old);
    return this.counterparts.clones.originalsOf(value).find((each) => classNameOf(each) === className) ?? value;
  }
}

const EXPECTED = { list: "an Array", set: "a Set or an Array", map: "a Map or a plain object", object: "an object" };

/** Takes a `BlockData`, or what `structuredClone` made of one. */
export function blockOf(value: unknown): BlockNode {
  if (value instanceof BlockData || (isPlainObject(value) && ArrayBuffer.isView(value.bytes)))
    return new BlockNode(toBytes(value.bytes), false);
  throw unexpected("a BlockData", value);
}

/** A value without what only the command's JSON has, for a class that takes it whole, as a JSON tree does. */
function plain(root: unknown): unknown {
  const copies = new Map<object, [copy: object, parts: Parts]>();
  const copy = (given: unknown): unknown => {
    const value = given instanceof Ambiguous ? bare(given) : given;
    const parts = partsOf(value);
    if (!parts || !isObject(value) || (originOf(value) && value !== root)) return value;
    const empty = { list: [], set: new Set(), map: new Map(), object: {} }[parts.kind];
    if (!copies.has(value)) copies.set(value, [empty, parts]);
    return copies.get(value)?.[0];
  };
  const result = copy(root);
  for (const [container, { names, values }] of copies.values()) refill(container, { names, values: values.map(copy) });
  return result;
}
