import type { Code } from "../codes.js";
import type { ClassDescriptor } from "../descriptor.js";
import type { Frame } from "./frames.js";

/** Something between two top-level items. A `restart` is where an appending writer began, and has no bytes. */
export type MarkerKind = "header" | "reset" | "padding" | "restart";

/** Turns what the grammar reads into something: JavaScript values, the lossless graph, or nothing. */
export interface Builder {
  /** What stands for null. */
  readonly nothing: unknown;
  /**
   * Must give the text, or a `StringNode`. The bytes are `start` to `end`, after a header of `header` bytes. Without this
   * method, strings are checked but not decoded, and `Workspace.textAt` gives one on demand.
   */
  string?(text: string, start: number, end: number, header: number): unknown;
  /**
   * The stream refers to this handle from the scanner's position, other than as the class of a value.
   * A builder that asks for this builds no objects, and gets no call of `placeholder`.
   */
  reference?(handle: number): void;
  /** A name in the frame's descriptor is not spelled canonically. Place 0 is the class's, and its fields' or interfaces' follow. */
  oddName?(frame: Frame, place: number, start: number, end: number): void;
  /** The string that spells the signature of a field of the frame's descriptor. */
  signature?(frame: Frame, index: number, string: unknown): void;
  /** The frame's descriptor is complete. Its annotation is on the tape from `frame.base` to `end`. */
  described?(frame: Frame, end: number): void;
  /** The descriptor with this handle was written as a value. */
  descriptor(descriptor: ClassDescriptor, handle: number): unknown;
  class(descriptor: ClassDescriptor): unknown;
  enum(descriptor: ClassDescriptor, name: unknown): unknown;
  primitiveArray(descriptor: ClassDescriptor, start: number, length: number): unknown;
  /** What references to an object or array get while it is unfinished. It comes back as `early`. */
  placeholder(descriptor: ClassDescriptor, handle: number): unknown;
  /** Builds from the frame's part of the tape, which is short of something if `unfinished`. */
  array(frame: Frame, early: unknown, unfinished: boolean): unknown;
  object(frame: Frame, early: unknown, unfinished: boolean): unknown;
  /** Reads an Externalizable of protocol 1 from the input itself. Undefined if it does not know the class. */
  external?(frame: Frame): unknown;
  /** Whether a hook reads the class's fields before anything else. Undefined if there is no hook to say. */
  readsFieldsFirst?(level: ClassDescriptor): boolean | undefined;
  /** Whether a hook says where the class's fields are, so that nothing needs to be inferred. */
  hasHook?(level: ClassDescriptor): boolean;
  /** What stands where a write was aborted. */
  exception?(exception: unknown): unknown;
  /** A value that was aborted inside its class descriptor. */
  undescribed?(code: Code, classHandle: number): unknown;
  /** A marker, `itemsBack` items before the next one. */
  marker?(kind: MarkerKind, start: number, end: number, itemsBack: number): void;
  /** A top-level item, or what there is of it, has been built. */
  finish?(item: unknown): unknown;
}

/** Lets a second reading of an item leave out values. */
export interface Shortcut {
  /** Is asked before each object, array, enum constant and `Class`. True if it has moved past it and put something on the tape. */
  passOver(): boolean;
  /** What a reference gets in place of a value that is not built. Undefined leaves that to the builder. */
  unbuilt(handle: number): unknown;
}

/** Is told of every token in order, with its size, and so of every byte exactly once. */
export interface Tracer {
  /** If set, the bytes of `field` may come as further calls of `descriptorHead`, so that known heads need no decoding. */
  readonly ignoresFields?: boolean;
  marker(kind: MarkerKind, size: number): void;
  null(): void;
  reference(handle: number): void;
  string(header: number, size: number, handle: number): void;
  block(header: number, size: number): void;
  /** The type code of an object, array, enum constant, `Class`, descriptor or exception, which `close` ends. */
  open(code: Code): void;
  /** The open value gets its class and its handle. An open descriptor has no fields and no superclass until `described`. */
  assign(descriptor: ClassDescriptor, handle: number): void;
  /** The open descriptor is complete. */
  described(descriptor: ClassDescriptor): void;
  /** A descriptor's name, serialVersionUID, flags and field count, or a proxy's interface count. */
  descriptorHead(size: number, count: number): void;
  /** A field's type code and name. The signature of an object field follows. */
  field(name: string, size: number, isObject: boolean): void;
  interfaceName(name: string, size: number): void;
  arrayLength(length: number): void;
  elements(size: number): void;
  primitives(level: ClassDescriptor): void;
  endMarker(): void;
  /** The data of `level` has ended. Its object fields are its values and blocks from index `fields`, or -1. */
  level(level: ClassDescriptor, fields: number): void;
  close(): void;
}

/** For reading that only checks or traces. */
export const NOTHING: Builder = {
  nothing: null,
  descriptor: () => null,
  class: () => null,
  enum: () => null,
  primitiveArray: () => null,
  placeholder: () => undefined,
  array: () => null,
  object: () => null,
};
