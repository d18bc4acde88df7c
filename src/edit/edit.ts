import { type Bytes, type NewBytes, unexpected } from "../io/arguments.js";
import { IllegalArgumentException } from "../io/errors.js";
import { Decoded } from "../json/decode.js";
import type { Reading } from "../values/model/provenance.js";
import { Provenance } from "../values/model/provenance.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { addField } from "./apply/add-field.js";
import { overwrite, Spots } from "./apply/overwrite.js";
import { Revision } from "./apply/revision.js";
import { Copies } from "./match/copies.js";
import { Counterparts } from "./match/counterparts.js";
import { withMarks } from "./match/marks.js";
import { MissingField } from "./match/pairs.js";
import { EditReport } from "./report.js";
import type { Original } from "./snapshot.js";
import { Snapshot, withHolders } from "./snapshot.js";

/**
 * A stream that is being changed. Change `roots` and what is in them, or `adopt` copies, and then `write`.
 *
 * An edit has three steps. `json/decode.ts` undoes JSON's notations. `match` decides which old value each new one is,
 * and so its class. `apply` makes the nodes for those pairs.
 */
export class Draft {
  readonly snapshot: Snapshot;
  private readonly counterparts: Counterparts;
  private report: EditReport;
  private copies: Copies | undefined = undefined;

  constructor(bytes: Bytes, options: ReadOptions, reading?: Reading) {
    this.snapshot = new Snapshot(bytes, options, reading);
    this.counterparts = new Counterparts(this.snapshot);
    this.report = new EditReport(this.roots, options.onWarning !== undefined);
  }

  get roots(): unknown[] {
    return this.snapshot.roots;
  }

  /** Takes values that were made elsewhere, one for each root, in place of the roots. */
  adopt(values: readonly unknown[]): void {
    const { counterparts, snapshot } = this;
    const documents = values.map((value, index) => new Decoded(value, this.roots[index]));
    const top = documents.map(({ value }) => value);
    this.report = new EditReport(top, snapshot.options.onWarning !== undefined);
    this.copies = new Copies(counterparts, this.report);
    this.copies.bind(
      top,
      documents.flatMap(({ references }) => references),
    );
  }

  /** Changes the graph, and says whether there was anything to change. */
  revise(changed = this.counterparts.changed()): boolean {
    const isChanged = changed.length > 0 && this.apply(changed);
    for (const warning of this.report.warnings) this.snapshot.options.onWarning?.(warning);
    return isChanged;
  }

  private apply(changed: readonly Original[]): boolean {
    const { graph } = this.snapshot;
    if (graph.fault) throw graph.fault;
    const revision = new Revision(this.counterparts, this.report);
    let differing: Original[];
    try {
      differing = revision.prepare(changed);
    } catch (signal) {
      if (!(signal instanceof MissingField)) throw signal;
      addField(graph.stream, signal.owner.name, signal.field);
      return this.apply(changed);
    }
    const affected = withHolders(differing);
    this.copies?.checkReferences(affected);
    revision.apply(differing, affected);
    return differing.length > 0;
  }

  write(): NewBytes {
    const { snapshot } = this;
    const changed = this.counterparts.changed();
    return overwrite(snapshot, changed) ?? (this.revise(changed) ? snapshot.encode() : snapshot.bytes.slice());
  }
}

/**
 * Changes the first object of a stream as plain JavaScript, and keeps its Java types. `change` gets what `deserialize`
 * gives, and changes it in place. What it does not touch stays as Java wrote it. No class needs a definition.
 */
export function edit<T = unknown>(bytes: Bytes, change: (value: T) => void, options: ReadOptions = {}): NewBytes {
  if (typeof change !== "function") throw unexpected("a function that changes the value", change);
  const draft = new Draft(bytes, options, { Record: options.classes ? Provenance : Spots });
  return withMarks(draft.snapshot, () => {
    const result: unknown = change(draft.roots[0] as T);
    if (typeof Object(result).then !== "function") return draft.write();
    // Its failure would end the process, and this error says more.
    Promise.resolve(result).catch(() => {});
    throw new IllegalArgumentException("the function that changes the value returned a promise", {
      advice: "Await what it needs before calling edit, or use deserialize and then serializeLike.",
    });
  });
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
