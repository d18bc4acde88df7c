import type { Frame } from "../../protocol/read/frames.js";
import { HandleKind } from "../../protocol/read/handles.js";
import type { Primitive } from "../../protocol/signatures.js";
import { isObject } from "../fields.js";
import { shortestFloat } from "../model/printing.js";
import { originOf } from "../origin.js";
import { ValueBuilder } from "./value-builder.js";

/** Builds values for printing: a float is in its shortest form, a long is a bigint, and what is cut short is noted. */
export class PrintBuilder extends ValueBuilder {
  private unfinished: WeakSet<object> | undefined = undefined;
  private knownMisfits: Set<string> | undefined = undefined;

  /** The JDK collections of which an instance did not fit its entry. */
  get misfits(): Iterable<string> {
    return this.knownMisfits ?? [];
  }

  /** Whether the input ended inside a value. */
  isUnfinished(value: object | undefined): boolean {
    return this.unfinished?.has(Object(value)) ?? false;
  }

  markUnfinished(value: unknown): void {
    this.unfinished ??= new WeakSet();
    if (isObject(value)) this.unfinished.add(value);
  }

  /** The classes that the item just read has described. */
  *classNames(): Generator<string> {
    const { handles, item } = this.reader;
    for (let handle = item.firstHandle; handle < handles.count; handle++)
      if (handles.kindOf(handle) === HandleKind.Descriptor) yield handles.streamClassAt(handle).descriptor.name;
  }

  override present(value: Primitive, letter: string): unknown {
    return letter === "F" ? shortestFloat(Number(value)) : value;
  }

  override array(frame: Frame, early: unknown, unfinished: boolean): unknown {
    const array = super.array(frame, early, unfinished);
    if (unfinished) this.markUnfinished(array);
    return array;
  }

  override object(frame: Frame, early: unknown, unfinished: boolean): unknown {
    const value = super.object(frame, early, unfinished);
    if (unfinished) this.markUnfinished(value);
    const plan = this.planOf(frame.descriptor);
    const isOrdinary = plan.natural && isObject(value) && originOf(value) === plan.origin;
    if (isOrdinary && plan.jdk?.inherited("layout")) {
      this.knownMisfits ??= new Set();
      this.knownMisfits.add(frame.descriptor.name);
    }
    return value;
  }
}
