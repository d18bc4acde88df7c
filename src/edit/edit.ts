import { type Bytes, type NewBytes, toBytes, unexpected } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { encode } from "../protocol/write/encode.js";
import type { ReadOptions, ValueBuilder } from "../values/read/value-builder.js";
import { overwrite } from "./apply/overwrite.js";
import { Revision } from "./apply/revision.js";
import { LocatingBuilder } from "./engine/locating-builder.js";
import type { Source } from "./engine/source.js";
import { Counterparts } from "./match/counterparts.js";
import { pairCopies } from "./match/pairing.js";
import { Original } from "./snapshot.js";

/** A stream that is being changed. Change `roots` and what is in them, or `adopt` copies, and then `write`. */
export class Draft {
  readonly original: Original;
  readonly counterparts: Counterparts;
  private readonly bytes: Uint8Array;

  /** `roots` has the first object, or with `everyItem` all of them. */
  constructor(bytes: Bytes, options: ReadOptions, everyItem = false, Builder?: typeof ValueBuilder) {
    this.bytes = toBytes(bytes);
    this.original = new Original(this.bytes, options, everyItem, Builder);
    this.counterparts = new Counterparts(this.original);
  }

  get roots(): unknown[] {
    return this.original.roots;
  }

  /** Takes values that were made elsewhere, one for each root, in place of the roots. */
  adopt(values: unknown[]): void {
    for (const [index, value] of values.entries()) this.counterparts.expectJson(value, this.roots[index]);
    pairCopies(this.original, this.counterparts, values);
  }

  private changedSources(): Source[] {
    const changed: Source[] = [];
    for (const source of this.original.sources.values()) if (this.counterparts.hasChanged(source)) changed.push(source);
    return changed;
  }

  /** Changes the graph, and says whether there was anything to change. */
  revise(changed = this.changedSources()): boolean {
    const { original, counterparts } = this;
    if (changed.length === 0) return false;
    if (original.graph.fault) throw original.graph.fault;
    return new Revision(original, counterparts).apply(changed);
  }

  write(): NewBytes {
    const changed = this.changedSources();
    return (
      overwrite(this.bytes, this.original, changed) ??
      (this.revise(changed) ? encode(this.original.graph.stream) : this.bytes.slice())
    );
  }
}

/**
 * Changes the first object of a stream as plain JavaScript, and keeps its Java types. `change` gets what `deserialize`
 * gives, and changes it in place. What it does not touch stays as Java wrote it. No class needs a definition.
 */
export function edit<T = unknown>(bytes: Bytes, change: (value: T) => void, options: ReadOptions = {}): NewBytes {
  if (typeof change !== "function") throw unexpected("a function that changes the value", change);
  const draft = new Draft(bytes, options, false, options.classes ? undefined : LocatingBuilder);
  const result: unknown = change(draft.roots[0] as T);
  if (typeof Object(result).then === "function") {
    // Its failure would end the process, and this error says more.
    Promise.resolve(result).catch(() => {});
    throw new IllegalArgumentException("the function that changes the value returned a promise", {
      advice: "Await what it needs before calling edit, or use deserialize and then serializeLike.",
    });
  }
  return draft.write();
}

/**
 * A stream like `bytes`, with `value` as its first object. Each part of `value` is written with the Java type that its
 * place has in `bytes`. It may be a copy of what `deserialize` gave, or the parsed text of `toJson`.
 */
export function serializeLike(bytes: Bytes, value: unknown, options: ReadOptions = {}): NewBytes {
  const draft = new Draft(bytes, options);
  draft.adopt([value]);
  return draft.write();
}
