import { mayHold } from "./assignable.js";
import type { ClassDescriptor } from "./descriptor.js";
import { Tag } from "./tape.js";

export enum HandleKind {
  String,
  Descriptor,
  /** An object, array or enum constant. */
  Instance,
  Class,
  /** Read with `readUnshared`, so nothing may refer to it. */
  Unshared,
}

/** What each handle stands for. Handles are indexes here, from 0. */
export class HandleTable {
  /** What the builder made, or undefined while that is unfinished. For a descriptor, the `ClassDescriptor`. */
  values: unknown[] = [];
  /** The `HandleKind` in the low three bits, and above them the handle of the class descriptor. */
  types: Int32Array = new Int32Array(16);

  kindOf(handle: number): HandleKind {
    return this.types[handle] & 7;
  }

  /** The class of an instance, or the class that a `Class` stands for. */
  classOf(handle: number): ClassDescriptor {
    return this.values[this.types[handle] >> 3] as ClassDescriptor;
  }

  classNameOf(handle: number): string {
    const kind = this.kindOf(handle);
    if (kind === HandleKind.Instance) return this.classOf(handle).name;
    if (kind === HandleKind.Class) return "java.lang.Class";
    return kind === HandleKind.String ? "java.lang.String" : "java.io.ObjectStreamClass";
  }

  /** Whether a field could hold what a tape entry's tag stands for. */
  fits(signature: string, tag: number): boolean {
    return tag < 0 ? tag === Tag.Null : mayHold(signature, this.classNameOf(tag));
  }
}
