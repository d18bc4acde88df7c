import { MAX_UTF_LENGTH } from "../io/data-output.js";
import type { DataOutputStream } from "../io/data-output-stream.js";
import { encodeInto, encodeModifiedUtf8, modifiedUtf8Length } from "../io/modified-utf8.js";
import { Code, Wire } from "./codes.js";
import type { ClassDescriptor } from "./descriptor.js";
import type { StringNode } from "./node.js";

/** Writes the tokens that have no parts, and keeps the handles. */
export class TokenWriter {
  readonly out: DataOutputStream;
  /** By identity, and for strings and small boxes by value. */
  handles = new Map<unknown, number>();
  protected nextHandle: number = Wire.FirstHandle;
  /** The descriptor last written under each name. */
  private readonly described = new Map<string, ClassDescriptor>();

  constructor(out: DataOutputStream) {
    this.out = out;
  }

  code(code: Code): void {
    const at = this.out.reserve(1);
    this.out.bytes[at] = code;
  }

  header(): void {
    this.out.writeInt(Wire.Header);
    this.clearHandles();
  }

  reset(): void {
    this.code(Code.Reset);
    this.clearHandles();
  }

  clearHandles(): void {
    this.handles.clear();
    this.described.clear();
    this.nextHandle = Wire.FirstHandle;
  }

  /** Takes back the handles from `first` on. */
  protected forgetHandles(first: number): void {
    if (this.nextHandle === first) return;
    for (const [key, handle] of this.handles) if (handle >= first) this.handles.delete(key);
    this.nextHandle = first;
  }

  /** Gives out the next handle. A value without a key still uses one up. */
  protected assign(key: unknown): void {
    if (key !== undefined) this.handles.set(key, this.nextHandle);
    this.nextHandle++;
  }

  /** Writes a reference and returns true if `key` has a handle. */
  reference(key: unknown): boolean {
    const handle = this.handles.get(key);
    if (handle !== undefined) this.referTo(handle);
    return handle !== undefined;
  }

  protected referTo(handle: number): void {
    const { out } = this;
    const at = out.reserve(5);
    out.bytes[at] = Code.Reference;
    out.view.setInt32(at + 1, handle);
  }

  /** Writes a new string, which later references find under `key`. */
  string(text: string, key: unknown): void {
    const { out } = this;
    const length = text.length * 3 > MAX_UTF_LENGTH ? modifiedUtf8Length(text) : 0;
    if (length > MAX_UTF_LENGTH) {
      this.stringHeader(length, true);
      const at = out.reserve(length);
      encodeInto(text, out.bytes, at);
    } else {
      this.code(Code.String);
      out.writeUTF(text);
    }
    this.assign(key);
  }

  /** Writes a string node as it was spelled, or a reference to it. */
  stringNode(node: StringNode): void {
    if (this.reference(node)) return;
    if (!node.raw && !node.long) {
      this.string(node.value, node);
      return;
    }
    const bytes = node.raw ?? encodeModifiedUtf8(node.value);
    this.stringHeader(bytes.length, node.long ?? bytes.length > MAX_UTF_LENGTH);
    this.out.write(bytes);
    this.assign(node);
  }

  private stringHeader(length: number, long: boolean): void {
    this.code(long ? Code.LongString : Code.String);
    if (long) this.out.writeLong(length);
    else this.out.writeShort(length);
  }

  /** Writes one block. */
  block(bytes: Uint8Array, start: number, end: number, long: boolean): void {
    const { out } = this;
    if (long || end - start > Wire.MaxShortBlock) {
      this.code(Code.BlockDataLong);
      out.writeInt(end - start);
    } else out.writeShort((Code.BlockData << 8) | (end - start));
    out.copy(bytes, start, end);
  }

  /** Writes a run of block data, cut where JDK 17's buffer would be full. */
  blocks(bytes: Uint8Array, start: number, end: number): void {
    for (let at = start; at < end; at += Wire.MaxBlock) this.block(bytes, at, Math.min(at + Wire.MaxBlock, end), false);
  }

  /** Writes a reference and returns true if the descriptor, or one that may stand in for it, has a handle. */
  protected referToDescriptor(descriptor: ClassDescriptor): boolean {
    if (this.reference(descriptor)) return true;
    const earlier = this.described.get(descriptor.name);
    const handle = this.handles.get(earlier);
    if (!earlier || handle === undefined || !(descriptor.interchangeable || earlier.interchangeable)) return false;
    if (!earlier.sameAs(descriptor)) return false;
    this.handles.set(descriptor, handle);
    return this.reference(descriptor);
  }

  /** Writes a new descriptor up to its annotation. */
  protected descriptorHead(descriptor: ClassDescriptor): void {
    const { out } = this;
    this.assign(descriptor);
    this.described.set(descriptor.name, descriptor);
    if (descriptor.interfaces) {
      this.code(Code.ProxyClassDesc);
      out.writeInt(descriptor.interfaces.length);
      for (const [index, name] of descriptor.interfaces.entries()) this.name(name, descriptor.spelling(index + 1));
      return;
    }
    this.code(Code.ClassDesc);
    this.name(descriptor.name, descriptor.spelling(0));
    out.writeLong(descriptor.serialVersionUID);
    out.writeByte(descriptor.flags);
    out.writeShort(descriptor.fields.length);
    let place = 0;
    for (const { name, signature, signatureNode, primitive } of descriptor.fields) {
      out.writeByte(signature.charCodeAt(0));
      this.name(name, descriptor.spelling(++place));
      if (signatureNode) this.stringNode(signatureNode);
      else if (!primitive && !this.reference(signature)) this.string(signature, signature);
    }
  }

  private name(text: string, spelling: Uint8Array | undefined): void {
    if (!spelling) {
      this.out.writeUTF(text);
      return;
    }
    this.out.writeShort(spelling.length);
    this.out.write(spelling);
  }
}
