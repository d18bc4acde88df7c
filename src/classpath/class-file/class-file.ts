import { DataInputStream } from "../../io/data/data-input-stream.js";
import { IOException } from "../../io/errors.js";
import { ConstantPool } from "./constant-pool.js";

/** The access flags of classes, fields and methods. */
export enum Modifier {
  Public = 0x0001,
  Private = 0x0002,
  Protected = 0x0004,
  Static = 0x0008,
  Final = 0x0010,
  Transient = 0x0080,
  Interface = 0x0200,
  Abstract = 0x0400,
  Enum = 0x4000,
}

/** The newest Java whose class files are known. Later ones are read as if they were like them. */
export const NEWEST_RELEASE = 25;

/** A class file's major version is its Java release plus this. */
const RELEASE_TO_VERSION = 44;

const MAGIC = 0xcafebabe;

/** The undecoded attributes of a class or a member, by name. */
export type Attributes = ReadonlyMap<string, Uint8Array>;

/** A field, a method or a constructor. */
export interface Member {
  readonly modifiers: number;
  readonly name: string;
  /** As the JVM spells it: `Ljava/util/List;` for a field, `(IJ)V` for a method. */
  readonly signature: string;
  readonly attributes: Attributes;
}

/** A class file, as chapter 4 of the JVM specification lays it out. */
export interface ClassFile {
  readonly bytes: Uint8Array;
  /** The Java release that it was compiled for. */
  readonly release: number;
  readonly pool: ConstantPool;
  readonly name: string;
  /** As `Class.getModifiers` gives them, which for a nested class are those of its declaration. */
  readonly modifiers: number;
  readonly superclass: string | undefined;
  readonly interfaces: readonly string[];
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
  readonly attributes: Attributes;
}

const FIELD_SIGNATURE = /^\[{0,255}([BCDFIJSZ]|L[^.;[]+;)$/;

export function isClassFile(start: Uint8Array): boolean {
  return start.length >= 4 && new DataInputStream(start).readInt() >>> 0 === MAGIC;
}

export function parseClassFile(bytes: Uint8Array): ClassFile {
  if (!isClassFile(bytes)) throw new IOException("it does not start with CA FE BA BE, as a class file does");
  const input = new DataInputStream(bytes);
  input.skipNBytes(6);
  const release = input.readUnsignedShort() - RELEASE_TO_VERSION;
  const pool = new ConstantPool(input);
  const accessFlags = input.readUnsignedShort();
  const name = pool.className(input.readUnsignedShort());
  const superIndex = input.readUnsignedShort();
  const interfaces = readList(input, () => pool.className(input.readUnsignedShort()));
  const fields = readList(input, () => readMember(input, pool));
  const methods = readList(input, () => readMember(input, pool));
  const attributes = readAttributes(input, pool);
  if (input.has(1)) throw new IOException("found more bytes after the class", { offset: input.position });
  const malformed = fields.find(({ signature }) => !FIELD_SIGNATURE.test(signature));
  if (malformed) throw new IOException(`the field ${malformed.name} has a malformed type`);
  const modifiers = nestedModifiers(name, attributes, pool) ?? accessFlags;
  const superclass = superIndex === 0 ? undefined : pool.className(superIndex);
  return { bytes, release, pool, name, modifiers, superclass, interfaces, fields, methods, attributes };
}

/** Reads a count of two bytes, and that many items. */
export function readList<Item>(input: DataInputStream, readItem: () => Item): Item[] {
  const items: Item[] = [];
  for (let count = input.readUnsignedShort(); count > 0; count--) items.push(readItem());
  return items;
}

/** Reads a length of four bytes, and gives a view of that many. */
export function readSized(input: DataInputStream): Uint8Array {
  const start = input.take(input.readInt() >>> 0);
  return input.bytes.subarray(start, input.pos);
}

/** The index in the constant pool that an attribute such as `Signature` consists of. */
export function indexIn(attribute: Uint8Array): number {
  return new DataInputStream(attribute).readUnsignedShort();
}

export function hasAll(modifiers: number, wanted: number): boolean {
  return (modifiers & wanted) === wanted;
}

function readMember(input: DataInputStream, pool: ConstantPool): Member {
  return {
    modifiers: input.readUnsignedShort(),
    name: pool.text(input.readUnsignedShort()),
    signature: pool.text(input.readUnsignedShort()),
    attributes: readAttributes(input, pool),
  };
}

export function readAttributes(input: DataInputStream, pool: ConstantPool): Attributes {
  return new Map(readList(input, () => [pool.text(input.readUnsignedShort()), readSized(input)]));
}

/** The JVM has no private or protected classes, so what the source said of a nested class is in an attribute. */
function nestedModifiers(name: string, attributes: Attributes, pool: ConstantPool): number | undefined {
  const innerClasses = attributes.get("InnerClasses");
  if (!innerClasses) return undefined;
  const input = new DataInputStream(innerClasses);
  for (let count = input.readUnsignedShort(); count > 0; count--) {
    const inner = input.readUnsignedShort();
    input.skipNBytes(4);
    const modifiers = input.readUnsignedShort();
    if (inner !== 0 && pool.className(inner) === name) return modifiers;
  }
  return undefined;
}
