import { describe, isLongObject, tagOf, toBoolean, toText, unexpected } from "../io/arguments.js";
import { BitSet } from "../io/bit-set.js";
import type { DataOutputStream } from "../io/data-output-stream.js";
import type { PrimitiveArray } from "../io/primitive-arrays.js";
import { mayHold } from "../protocol/assignable.js";
import { Code, Wire } from "../protocol/codes.js";
import { type ClassDescriptor, Field } from "../protocol/descriptor.js";
import { writeNode } from "../protocol/encode.js";
import { NotSerializableException } from "../protocol/errors.js";
import { GraphNode } from "../protocol/node.js";
import { printable } from "../protocol/path.js";
import { checkLong, PRIMITIVE_TYPES, type PrimitiveType, typeNameOf, writePrimitive } from "../protocol/signatures.js";
import { type Place, StreamWriter } from "../protocol/writer.js";
import { ClassDataOutput, HandleReference } from "./class-data-output.js";
import { type Fields, JavaValue, type Origin, originOf, Typed } from "./class-name.js";
import type { Definition } from "./definition-types.js";
import { ArraySpec, DeclaredField, findDefinition, JavaClass, toDefinitions } from "./java-class.js";
import { acceptsNode, describeClass, JavaType, TYPED_ARRAYS } from "./java-type.js";
import { date } from "./jdk/dates.js";
import { fieldsOf, isPlainObject } from "./jdk/entry.js";
import { arrayList } from "./jdk/lists.js";
import { linkedHashMap } from "./jdk/maps.js";
import { BOXES } from "./jdk/numbers.js";
import { linkedHashSet } from "./jdk/sets.js";
import { bitSet, jdkClass } from "./jdk/table.js";

/** Options of everything that writes JavaScript values. */
export interface WriteOptions {
  /** Definitions for classes that are given by name: in `typed`, in a field's type, or by objects that were read. */
  classes?: readonly Definition[];
}

const STRING = "java.lang.String";
const CLASS = "java.lang.Class";

/** The boxes that Java caches are shared. Integers, longs and booleans are their own keys, and these are set apart. */
const CACHE_KEYS: Record<string, number> = { B: 1000, S: 2000, C: 3000 };

function naturalClassOf(value: unknown): JavaClass | undefined {
  if (typeof value === "number") return (value | 0) === value && !Object.is(value, -0) ? BOXES.I : BOXES.D;
  if (typeof value === "boolean") return BOXES.Z;
  if (Array.isArray(value)) return arrayList;
  if (typeof value === "bigint" || isLongObject(value)) return BOXES.J;
  if (value instanceof BitSet) return bitSet;
  const tag = tagOf(value);
  if (tag === "Map" || isPlainObject(value)) return linkedHashMap;
  return tag === "Set" ? linkedHashSet : tag === "Date" ? date : undefined;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Writes JavaScript values as Java objects. */
export class ValueWriter extends StreamWriter {
  /** Only the size is wanted, so the elements of primitive arrays are counted here instead of written. */
  skipped: number | undefined = undefined;
  private readonly output: ClassDataOutput;
  /** The option `classes`, and the definitions met so far. */
  private readonly definitions: JavaClass[];
  private readonly types = new Map<string, JavaType>();
  /** What each object was written as, by handle. */
  private writtenAs: (JavaClass | ClassDescriptor | undefined)[] = [];
  /** Keys for what has none of its own: enum constants, and an object that is written as a second class too. */
  private readonly keys = new Map<unknown, Map<unknown, object>>();

  constructor(out: DataOutputStream, options: WriteOptions) {
    super(out);
    this.definitions = [...toDefinitions(options.classes)];
    this.data = this.output = new ClassDataOutput(this);
  }

  override clearHandles(): void {
    super.clearHandles();
    this.writtenAs = [];
    this.keys.clear();
  }

  protected expand(value: unknown, place: Place, unshared: boolean): void {
    const type = place instanceof Field ? JavaType.of(place) : undefined;
    const declared = type?.open ? undefined : type;
    if (typeof value === "string" && (!declared || declared.name === STRING)) this.writeString(value, unshared);
    else if (value === null) this.code(Code.Null);
    else if (!isObject(value)) this.writeUntyped(value, declared, unshared);
    else if (value instanceof Typed) this.writeTyped(value, declared, unshared);
    else if (value instanceof GraphNode) this.writeGraphNode(value, declared);
    else if (value instanceof HandleReference) this.referTo(value.handle);
    else {
      const origin = value instanceof JavaValue ? JavaValue.classNameOf(value) : originOf(value);
      if (origin === CLASS) this.writeTyped(new Typed(CLASS, (value as Fields).name), declared, unshared);
      else if (origin) this.writeChecked(this.classOf(origin, declared), value, value, declared, unshared);
      else if (unshared || !this.referToAccepted(value, declared)) this.writeUntyped(value, declared, unshared);
    }
  }

  protected writeGraphNode(node: GraphNode, declared: JavaType | undefined): void {
    if (declared && !acceptsNode(declared, node, false)) throw mismatch(declared, node.className ?? node.kind);
    writeNode(this, node);
  }

  private writeString(text: string, unshared: boolean): void {
    if (unshared) this.string(text, undefined);
    else if (!this.reference(text)) this.string(text, text);
  }

  /** An object with no type of its own is the one already written, whatever class that was, if it fits the place. */
  private referToAccepted(value: object, declared: JavaType | undefined): boolean {
    const handle = this.handles.get(value);
    if (handle === undefined) return false;
    const as = this.writtenAs[handle - Wire.FirstHandle];
    if (declared && !(as instanceof JavaClass ? declared.accepts(as) : mayHold(declared.signature, as?.name ?? "")))
      return false;
    this.referTo(handle);
    return true;
  }

  /** The place decides the class if it can. Otherwise the JavaScript type does. */
  private writeUntyped(value: unknown, declared: JavaType | undefined, unshared: boolean): void {
    if (declared?.element) this.writeArray(declared, value, unshared);
    else if (declared?.name === CLASS) this.writeTyped(new Typed(CLASS, value), declared, unshared);
    else {
      const placed = declared && (declared.javaClass ?? findDefinition(this.definitions, declared.name));
      if (placed && value !== undefined && (!placed.spec.jdk || placed.inherited("from")))
        this.writeAs(placed, value, value, unshared);
      else this.writeNatural(value, declared, unshared);
    }
  }

  private writeNatural(value: unknown, declared: JavaType | undefined, unshared: boolean): void {
    const javaClass = naturalClassOf(value);
    if (javaClass) {
      this.writeChecked(javaClass, value, value, declared, unshared);
      return;
    }
    const array = TYPED_ARRAYS.get(tagOf(value));
    if (!array && typeof value !== "string") {
      const advice = isObject(value)
        ? "Describe its class with defineClass, or pick a Java type with typed."
        : undefined;
      throw new NotSerializableException(`${describe(value)} has no Java form`, { advice });
    }
    if (declared && !mayHold(declared.signature, array?.descriptor.name ?? STRING))
      throw mismatch(declared, array?.name ?? STRING);
    if (array) this.writeArray(array, value, unshared);
    else this.writeString(value as string, unshared);
  }

  private writeTyped(typed: Typed, declared: JavaType | undefined, unshared: boolean): void {
    const { value } = typed;
    const type = typed.type instanceof JavaClass ? undefined : this.typeOf(typed.type);
    if (value === null && type?.name !== "java.util.concurrent.atomic.AtomicReference") this.code(Code.Null);
    else if (type && (type.element || type.name === STRING || type.name === CLASS)) {
      if (declared && !mayHold(declared.signature, type.element ? type.descriptor.name : type.name))
        throw mismatch(declared, type.name);
      if (type.element) this.writeArray(type, value, unshared);
      else if (type.name === STRING) this.writeString(toText(value), unshared);
      else this.writeClass(value, unshared);
    } else {
      const javaClass = type?.javaClass ?? this.classOf(typed.type, declared);
      this.writeChecked(javaClass, value, isObject(value) ? value : typed, declared, unshared);
    }
  }

  private typeOf(type: Origin): JavaType {
    if (type instanceof ArraySpec) return JavaType.of(type.field);
    let known = this.types.get(type as string);
    if (!known) {
      // A class may be named as Java's getName does, or as its source does.
      const name = (type as string)[0] === "[" ? typeNameOf(type as string) : (type as string);
      const primitive = PRIMITIVE_TYPES.find((each) => each.name === name);
      const owner = findDefinition(this.definitions, name.replace(/(\[\])+$/, ""));
      known = JavaType.of(new DeclaredField("typed", primitive?.box ?? name, owner));
      this.types.set(type as string, known);
    }
    return known;
  }

  private classOf(origin: Origin, declared: JavaType | undefined): JavaClass {
    if (origin instanceof JavaClass) return origin;
    const name = origin as string;
    const found = declared?.javaClass?.classes.get(name) ?? findDefinition(this.definitions, name) ?? jdkClass(name);
    if (found) return found;
    throw new NotSerializableException(`there is no definition of the class ${printable(name)}`, {
      advice:
        "Describe it with defineClass or defineEnum and pass it in the option classes. To change a stream without definitions, use parse.",
    });
  }

  private writeChecked(
    javaClass: JavaClass,
    value: unknown,
    key: unknown,
    declared: JavaType | undefined,
    unshared: boolean,
  ): void {
    if (declared && !declared.accepts(javaClass)) throw mismatch(declared, javaClass.name);
    this.writeAs(javaClass, value, key, unshared);
  }

  /** `key` is what identifies the object, if that is an object. */
  private writeAs(given: JavaClass, value: unknown, key: unknown, unshared: boolean): void {
    const javaClass = given.spec.narrow?.(value) ?? given;
    const { descriptor } = javaClass.spec.replacement ?? javaClass;
    const { primitive } = descriptor.fields[0] ?? {};
    if (primitive && BOXES[primitive.letter] === javaClass) this.writeBox(descriptor, primitive, value, key, unshared);
    else if (javaClass.spec.constants) this.writeEnum(javaClass, value, unshared);
    else if (this.beginOnce(Code.Object, javaClass, descriptor, isObject(key) && !unshared ? key : undefined)) {
      this.writeData(javaClass, descriptor, value);
    }
  }

  /** Begins a new value and returns true, or refers to the one that `key` has as this class. */
  private beginOnce(code: Code, as: JavaClass | ClassDescriptor, descriptor: ClassDescriptor, key: unknown): boolean {
    let own = key;
    let handle = key === undefined ? undefined : this.handles.get(key);
    if (handle !== undefined && this.writtenAs[handle - Wire.FirstHandle]?.name !== as.name) {
      own = this.keyFor(as.name, key);
      handle = this.handles.get(own);
    }
    if (handle !== undefined) {
      this.referTo(handle);
      return false;
    }
    this.begin(code, descriptor, own);
    const { writtenAs } = this;
    const index = this.nextHandle - 1 - Wire.FirstHandle;
    while (writtenAs.length < index) writtenAs.push(undefined);
    writtenAs[index] = as;
    return true;
  }

  private keyFor(group: unknown, member: unknown): object {
    const members = this.keys.get(group) ?? new Map<unknown, object>();
    if (!members.has(member)) this.keys.set(group, members.set(member, {}));
    return members.get(member) as object;
  }

  private writeBox(
    descriptor: ClassDescriptor,
    type: PrimitiveType,
    value: unknown,
    given: unknown,
    unshared: boolean,
  ): void {
    const { letter } = type;
    let key: unknown = given instanceof Typed ? given : undefined;
    if (letter === "Z") key = toBoolean(value);
    else if (letter === "J") {
      const long = checkLong(value);
      if (long >= -128n && long <= 127n) key = long;
    } else if (letter !== "D" && letter !== "F") {
      const code = letter === "C" ? toText(value).length === 1 && (value as string).charCodeAt(0) : value;
      if (Number.isInteger(code) && (code as number) >= -128 && (code as number) <= 127)
        key = (code as number) + (CACHE_KEYS[letter] ?? 0);
    }
    if (unshared) key = undefined;
    if (key !== undefined && this.reference(key)) return;
    this.begin(Code.Object, descriptor, key);
    writePrimitive(type, this.out, value);
  }

  private writeEnum(javaClass: JavaClass, name: unknown, unshared: boolean): void {
    const key = this.keyFor(javaClass.name, name);
    if (this.reference(key)) return;
    const constants = javaClass.spec.constants as string[];
    if (!constants.includes(name as string))
      throw unexpected(`a constant of ${javaClass.name} (${constants.join(", ")})`, name);
    this.begin(Code.Enum, javaClass.descriptor, unshared ? undefined : key);
    // The name is written afresh, and an equal string after it refers to this copy.
    this.string(name as string, name);
  }

  private writeClass(value: unknown, unshared: boolean): void {
    const owner =
      typeof value === "string" ? findDefinition(this.definitions, value.replace(/(\[\])+$/, "")) : undefined;
    const type = JavaType.of(
      new DeclaredField(
        CLASS,
        (typeof value === "string" && value[0] === "[" ? typeNameOf(value) : value) as string,
        owner,
      ),
    );
    const descriptor = describeClass(type);
    if (!descriptor) throw new NotSerializableException(`there is no definition of the class ${printable(type.name)}`);
    const key = this.keyFor(CLASS, descriptor.name);
    if (unshared || !this.reference(key)) this.begin(Code.Class, descriptor, unshared ? undefined : key);
  }

  private writeArray(type: JavaType, value: unknown, unshared: boolean): void {
    const { descriptor } = type;
    const primitive = descriptor.elementType;
    const isTyped = primitive && TYPED_ARRAYS.get(tagOf(value))?.signature === type.signature;
    if (!isTyped && !Array.isArray(value)) throw unexpected(`an array for ${type.name}`, value);
    if (!this.beginOnce(Code.Array, descriptor, descriptor, unshared ? undefined : value)) return;
    const elements = value as unknown[];
    this.out.writeInt(elements.length);
    if (!primitive) for (const element of elements) this.value(element, type.element);
    else if (!isTyped) this.writeElements(primitive, elements);
    else if (this.skipped === undefined) this.out.write(value as PrimitiveArray);
    else this.skipped += (value as PrimitiveArray).byteLength;
  }

  private writeElements(type: PrimitiveType, elements: unknown[]): void {
    for (const [index, element] of elements.entries()) {
      this.field = index;
      // Bytes are commonly given unsigned.
      const unsigned =
        type.letter === "B" && Number.isInteger(element) && (element as number) > 127 && (element as number) < 256;
      writePrimitive(type, this.out, unsigned ? (element as number) - 256 : element);
    }
    this.field = undefined;
  }

  private writeData(javaClass: JavaClass, descriptor: ClassDescriptor, value: unknown): void {
    const { output } = this;
    const { levels, fieldKeys } = descriptor;
    output.handle = this.nextHandle - 1;
    const own = javaClass.spec.jdk ? undefined : this.ownFields(javaClass, value);
    const inherited = descriptor.externalizable && own ? undefined : jdkFields(javaClass, value);
    for (const level of levels) {
      const { spec } = level.plan as JavaClass;
      const self = (spec.jdk ? inherited : own) as Fields;
      output.open(level, spec.jdk && own ? level.fieldKeys : fieldKeys, self);
      if (spec.writeObject) spec.writeObject.call(self, output, self as never);
      else if (level.externalizable)
        throw new NotSerializableException(`the definition of ${level.name} has no writeExternal hook`);
      else output.defaultWriteObject();
      if (level.custom) this.endCustomData();
    }
  }

  private ownFields(definition: JavaClass, value: unknown): Fields {
    if (!isObject(value) || Array.isArray(value))
      throw unexpected(`an object with the fields of ${definition.name}`, value);
    if (!this.definitions.includes(definition)) this.definitions.push(definition);
    const data = (value as Fields)["@data"];
    for (const name of data ? Object.keys(fieldsOf(data)) : []) {
      if (definition.classes.get(name)?.spec.writeObject) continue;
      throw new NotSerializableException(
        `the custom data of ${printable(name)} needs a writeObject hook in its definition`,
      );
    }
    return value as Fields;
  }
}

/** What the JDK class that a class is, or extends, writes for a value. */
function jdkFields(javaClass: JavaClass, value: unknown): object | undefined {
  let base: JavaClass | undefined = javaClass;
  while (base && !base.spec.jdk) base = base.spec.extends;
  const from = base?.inherited("from");
  if (!base || (!from && base !== javaClass && base.descriptor.levels.length === 0)) return undefined;
  if (!from || base.spec.abstract) {
    throw new NotSerializableException(`only Java can build a ${base.name}, so it can be read but not written`, {
      advice: "To keep one while changing the rest of a stream, use parse.",
    });
  }
  if (base === javaClass || base.spec.ordinary) return from(value);
  const inner = (value as Fields)["@value"];
  if (inner === undefined)
    throw new NotSerializableException(`the "@value" for the ${base.name} that this extends is missing`);
  return from(inner);
}

export function mismatch(declared: JavaType, found: string): NotSerializableException {
  const advice =
    declared.javaClass || declared.name.startsWith("java.")
      ? undefined
      : "Describe that class with defineClass or defineEnum.";
  return new NotSerializableException(`expected a ${printable(declared.name)}, found a ${printable(found)}`, {
    advice,
  });
}
