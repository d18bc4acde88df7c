import { isCanonical } from "../../io/modified-utf8.js";
import { Code, hexOf, Wire } from "../codes.js";
import { contradictionIn, Field, proxyHead } from "../descriptor.js";
import { primitiveOf } from "../signatures.js";
import { DescriptorHead } from "./descriptor-head.js";
import { type Frame, Step } from "./frames.js";
import { HandleKind, StreamClass } from "./handles.js";
import { type KnownHead, recognise, remember } from "./known-heads.js";
import { Tag } from "./tape.js";
import { peekHandle, readNull, takeString } from "./tokens.js";
import type { Workspace } from "./workspace.js";

/** No head that is small enough to be known counts as more values than this. */
const MOST_KNOWN_WEIGHT = 1 << 16;

/** Is told of each class and each interface of a proxy that the stream names, and throws to refuse it. */
export interface Doorkeeper {
  admit(name: string, isInterface: boolean, at: number): void;
}

/** The part of the grammar that reads class descriptors. Annotations hold values, so `Grammar` reads those. */
export class DescriptorReader {
  private readonly space: Workspace;
  private readonly doorkeeper: Doorkeeper;
  /** An object field whose signature comes next. */
  private awaited: { name: string; letter: string } | undefined = undefined;

  constructor(space: Workspace, doorkeeper: Doorkeeper) {
    this.space = space;
    this.doorkeeper = doorkeeper;
  }

  /** Reads a reference to a complete descriptor, and returns the handle. */
  takeReference(): number {
    const { space } = this;
    const { scanner, handles } = space;
    const handle = peekHandle(space);
    if (handles.kindOf(handle) !== HandleKind.Descriptor) {
      throw space.faults.misdirected("expected a class descriptor, found a reference to something else", scanner.pos);
    }
    const { isComplete, descriptor } = handles.streamClassAt(handle);
    if (!isComplete) throw space.faults.invalid(descriptor.name, "is used inside its own descriptor", scanner.pos);
    scanner.pos += 5;
    space.trace?.reference(handle);
    return handle;
  }

  /**
   * Puts a descriptor's handle on the tape, as a tag, and returns true. Or starts a frame that will. `subclasses` is the
   * number of descriptors that wait for this one as their superclass.
   */
  read(subclasses: number): boolean {
    const { space } = this;
    const code = space.scanner.peek();
    if (code === Code.ClassDesc || code === Code.ProxyClassDesc) {
      if (subclasses >= space.limits.hierarchy) throw space.faults.exceeded("hierarchy");
      const frame = this.begin(code);
      frame.level = subclasses;
      return this.endAtOnce(frame);
    }
    if (code === Code.Null && subclasses > 0) readNull(space);
    else if (code === Code.Reference) space.push(undefined, this.takeReference());
    else throw space.scanner.unexpected("a class descriptor");
    return true;
  }

  /** Most descriptors have no annotation and no superclass. One whose head was known then needs no further steps. */
  private endAtOnce(frame: Frame): boolean {
    const { scanner, tape, trace } = this.space;
    const { pos, bytes } = scanner;
    const isBare = pos + 2 <= scanner.end && bytes[pos] === Code.EndBlockData && bytes[pos + 1] === Code.Null;
    if (frame.step !== Step.Annotation || !isBare) return false;
    scanner.pos += 2;
    trace?.endMarker();
    trace?.null();
    // The null that stands for the superclass counts as a value.
    this.space.budget--;
    this.end(frame, tape.top, undefined);
    return true;
  }

  /** Starts the frame of a new descriptor. */
  begin(code: number): Frame {
    const { space } = this;
    const { scanner } = space;
    const at = scanner.pos;
    this.awaited = undefined;
    if (code === Code.ProxyClassDesc) {
      const count = scanner.lengthAt(at + 1, "a list of interfaces");
      if (count > 0xffff) throw space.faults.corrupt(`found a proxy with ${count} interfaces`, at + 1);
      return this.open(code, new DescriptorHead(proxyHead([]), true), count, at + 5);
    }
    const nameEnd = scanner.utfEnd(at + 1);
    scanner.need(nameEnd + 11);
    const known = space.trace && !space.trace.ignoresFields ? undefined : recognise(space);
    if (known && this.isFarFromLimits(known)) return this.beginKnown(known);
    const { bytes, view } = scanner;
    const name = scanner.decode(at + 3, nameEnd);
    const head = new DescriptorHead(
      { name, serialVersionUID: view.getBigInt64(nameEnd), flags: bytes[nameEnd + 8] },
      false,
    );
    this.doorkeeper.admit(name, false, at);
    const frame = this.open(code, head, view.getUint16(nameEnd + 9), nameEnd + 11);
    this.noteSpelling(frame, 0, name, at + 3, nameEnd);
    return frame;
  }

  /** Near a limit, a known head is read like any other, so that the limit is met at the same place. */
  private isFarFromLimits({ head }: KnownHead): boolean {
    const { budget, tape, handles, limits } = this.space;
    return budget - tape.top > MOST_KNOWN_WEIGHT && handles.count + head.fields.length < limits.handles;
  }

  /** Takes a whole head whose bytes have been recognised. */
  private beginKnown({ head, start, objectFields }: KnownHead): Frame {
    const { space } = this;
    const { scanner, handles, builder, trace } = space;
    const { bytes, view } = scanner;
    this.doorkeeper.admit(head.name, false, scanner.pos);
    let at = scanner.pos + start.length;
    const frame = this.open(Code.ClassDesc, head, head.fields.length, at);
    for (let index = 0; index < objectFields.length; index++) {
      const { field, signature, after } = objectFields[index];
      const isReference = bytes[at] === Code.Reference;
      const end = at + (isReference ? 5 : signature.length);
      const handle = isReference
        ? view.getInt32(at + 1) - Wire.FirstHandle + handles.base
        : handles.add(builder.string?.(field.signature, at + 3, end, 3) ?? field.signature, HandleKind.String);
      if (isReference) {
        builder.reference?.(handle);
        trace?.reference(handle);
      } else trace?.string(3, signature.length - 3, handle);
      trace?.descriptorHead(after.length, 0);
      space.budget -= field.signature.length >> 4;
      builder.signature?.(frame, field.index, handles.values[handle]);
      at = end + after.length;
    }
    scanner.pos = at;
    frame.step = Step.Annotation;
    return frame;
  }

  /** `count` fields or interfaces follow from `end` on. */
  private open(code: number, head: DescriptorHead, count: number, end: number): Frame {
    const { space } = this;
    // A descriptor weighs as much as several values, and its name is repeated for each field in keys and reports.
    space.spend(8 + count * (2 + (head.name.length >> 6)));
    const frame = space.enter(Step.FieldTypes, code);
    frame.descriptor = head.unfinished;
    frame.until = count;
    // The descriptor takes its handle before its field types do.
    frame.classHandle = frame.handle = space.assign(new StreamClass(head), HandleKind.Descriptor);
    space.scanner.pos = end;
    space.trace?.open(code);
    space.trace?.assign(frame.descriptor, frame.handle);
    space.trace?.descriptorHead(end - frame.start - 1, count);
    return frame;
  }

  private noteSpelling(frame: Frame, place: number, name: string, start: number, end: number): void {
    const { builder, scanner } = this.space;
    if (!isCanonical(name, scanner.bytes, start, end)) builder.oddName?.(frame, place, start, end);
  }

  readFieldTypes(frame: Frame): void {
    const own = this.space.handles.streamClassAt(frame.handle);
    const { head } = own;
    const { fields, interfaces } = head;
    if (interfaces) while (interfaces.length < frame.until) this.readInterface(frame, interfaces);
    else while (fields.length < frame.until) fields.push(this.readField(frame, fields));
    const fault = contradictionIn(head);
    if (fault) throw this.space.faults.invalid(head.name, fault, frame.start);
    own.head = remember(head, this.space.scanner.view, frame.start);
    frame.step = Step.Annotation;
  }

  private readInterface(frame: Frame, interfaces: string[]): void {
    const { scanner, trace } = this.space;
    const at = scanner.pos;
    const end = scanner.utfEnd(at);
    const name = scanner.decode(at + 2, end);
    this.doorkeeper.admit(name, true, at);
    interfaces.push(name);
    this.noteSpelling(frame, interfaces.length, name, at + 2, end);
    scanner.pos = end;
    trace?.interfaceName(name, end - at);
  }

  private readField(frame: Frame, earlier: readonly Field[]): Field {
    const { space } = this;
    const { name, letter } = this.awaited ?? this.readFieldName(frame, earlier.length);
    if (primitiveOf(letter)) return new Field(name, letter, earlier.at(-1));
    this.awaited = { name, letter };
    const at = space.scanner.pos;
    const handle = takeString(space, "the signature of a field");
    this.awaited = undefined;
    const signature = space.textAt(handle);
    if (signature?.[0] !== letter)
      throw space.faults.invalid(frame.descriptor.name, "has a malformed field signature", at);
    // One long signature can be shared by any number of fields.
    space.spend(signature.length >> 4);
    space.builder.signature?.(frame, earlier.length, space.handles.values[handle]);
    return new Field(name, signature, earlier.at(-1));
  }

  private readFieldName(frame: Frame, index: number): { name: string; letter: string } {
    const { scanner, trace, faults } = this.space;
    const at = scanner.pos;
    const letter = String.fromCharCode(scanner.peek());
    const isObject = letter === "L" || letter === "[";
    if (!isObject && !primitiveOf(letter)) {
      throw faults.corrupt(`expected the type of a field, found the byte ${hexOf(scanner.bytes[at])}`, at);
    }
    const end = scanner.utfEnd(at + 1);
    const name = scanner.decode(at + 3, end);
    this.noteSpelling(frame, index + 1, name, at + 3, end);
    scanner.pos = end;
    trace?.field(name, end - at, isObject);
    return { name, letter };
  }

  /** The annotation has ended at `frame.until` on the tape. */
  readSuperclass(frame: Frame): void {
    const { tape, limits, faults } = this.space;
    if (tape.top === frame.until && !this.read(frame.level + 1)) return;
    const superclass = this.superclassOf(frame);
    if (superclass && superclass.descriptor.depth >= limits.hierarchy) throw faults.exceeded("hierarchy");
    this.end(frame, frame.until, superclass);
  }

  /** The superclass that stands on the tape after the annotation, if one does. */
  superclassOf(frame: Frame): StreamClass | undefined {
    const { tape, handles } = this.space;
    const handle = tape.top > frame.until ? tape.tags[frame.until] : Tag.Null;
    return handle < 0 ? undefined : handles.streamClassAt(handle);
  }

  end(frame: Frame, annotationEnd: number, superclass: StreamClass | undefined): void {
    const { space } = this;
    const own = space.handles.streamClassAt(frame.handle);
    const descriptor = own.head.extending(superclass?.descriptor, superclass?.head);
    frame.descriptor = descriptor;
    space.builder.described?.(frame, annotationEnd);
    own.descriptor = descriptor;
    own.superclass = superclass;
    own.isComplete = true;
    space.budget -= descriptor.depth;
    space.trace?.described(descriptor);
    const step = frame.parent?.step;
    const isValue = step !== Step.Descriptor && step !== Step.Superclass;
    space.leave(frame, isValue ? space.builder.descriptor(descriptor, frame.handle) : undefined);
  }
}
