import type { DataInputStream } from "../../../io/data/data-input-stream.js";
import { Code } from "../../../protocol/codes.js";
import type { ClassDescriptor } from "../../../protocol/descriptor.js";
import { counted, grouped } from "../../output.js";
import type { ClassTally } from "../class-tally.js";
import type { OpenValue } from "../open-value.js";
import type { SizeAdvice } from "../report-types.js";
import type { SizeTally } from "../size-tally.js";
import { RowKind } from "../value-table.js";
import { Findings } from "./findings.js";
import { PlainSize } from "./plain-size.js";
import { Remedy } from "./remedies.js";
import { type Description, REFERENCE, type Replacement } from "./replacement.js";
import { ranked, worded } from "./wording.js";

/** After an item with something to replace, the table keeps so many cells of later items, which may refer into it. */
const MOST_LATER_CELLS = 1 << 22;
/** Each replacement takes a pass over the table, so a stream with more of them has only these weighed. */
const MOST_REPLACEMENTS = 32;
/** Fewer bytes are not worth changing a class for. */
const LEAST_SAVING = 100;

/** What holds for one stream alone, and not for those nested in it or around it. */
class Scope {
  readonly outer: Scope | undefined;
  /** The classes described, each with the number of resets and headers before its first and its latest description. */
  readonly described = new Map<string, { first: number; latest: number }>();
  restarts = 0;
  /** The id of the first string since the latest of those. */
  firstString: number;

  constructor(firstString: number, outer?: Scope) {
    this.firstString = firstString;
    this.outer = outer;
  }
}

/** Works out, value by value, what other ways of writing the data of one stream would save. */
export class Adviser {
  readonly plain: PlainSize;
  private readonly totals: SizeTally;
  private readonly findings: Findings;
  private scope: Scope;
  private items = 0;
  private hasObjects = false;
  /** The descriptors in the table's rows. */
  private readonly descriptions: Description[] = [];
  /** Where the first item with something to replace ends in the table, or 0. */
  private keptFrom = 0;
  /** A replacement is exact only if it is of the whole stream, where no other value shares its descriptors. */
  private wholeStream: Replacement | undefined = undefined;
  private readonly repeatedStrings = { count: 0, saving: 0 };
  private readonly repeatedDescriptors = { count: 0, saving: 0 };

  constructor(totals: SizeTally) {
    this.totals = totals;
    this.plain = new PlainSize(totals.table);
    this.findings = new Findings(totals, this.plain);
    this.scope = new Scope(totals.pool.nextId);
  }

  /** A top-level item has ended. */
  item(row: number): void {
    this.items++;
    this.hasObjects ||= this.totals.table.kind(row) !== RowKind.Block;
    this.wholeStream = this.items === 1 ? this.findings.pending.find(({ lastRow }) => lastRow === row) : undefined;
  }

  /** A value with a class has ended, at the index `end` of the input's bytes. */
  value(value: OpenValue, tally: ClassTally, input: DataInputStream, end: number): void {
    const { code } = value;
    this.plain.close(value, tally);
    if (code === Code.Enum) {
      // After a reset, a constant that has most likely been written before is spelled out again.
      if (this.scope.restarts > 0 && this.isRepeated(tally.descriptor))
        this.repeatedDescriptors.saving += 4 + value.length;
    } else if (code !== Code.Class && tally.remedy !== Remedy.None) this.findings.lookAt(value, tally, input, end);
  }

  /** A reset or a header, after `endStrings`. */
  restart(size: number): void {
    const { scope } = this;
    scope.firstString = this.totals.pool.nextId;
    if (scope.described.size === 0) return;
    scope.restarts++;
    this.repeatedDescriptors.saving += size;
  }

  enterStream(): void {
    this.scope = new Scope(this.totals.pool.nextId, this.scope);
  }

  leaveStream(): void {
    this.endStrings();
    this.scope = this.scope.outer as Scope;
  }

  /** No later string can refer to those that the stream has had. */
  endStrings(): void {
    const { repeatedStrings } = this;
    this.totals.pool.findRepeats(this.scope.firstString, (size) => {
      if (size <= REFERENCE) return;
      repeatedStrings.count++;
      repeatedStrings.saving += size - REFERENCE;
    });
  }

  /** Notes a class, and says whether it was described before the last reset or header too. */
  describes(descriptor: ClassDescriptor): boolean {
    const { described, restarts } = this.scope;
    const known = described.get(keyOf(descriptor));
    if (known) known.latest = restarts;
    else described.set(keyOf(descriptor), { first: restarts, latest: restarts });
    return known !== undefined && known.first !== restarts;
  }

  private isRepeated(descriptor: ClassDescriptor): boolean {
    return this.scope.described.get(keyOf(descriptor))?.first !== this.scope.restarts;
  }

  /** A descriptor has ended, which has `bytes` without those of its superclasses. */
  descriptor(descriptor: ClassDescriptor, bytes: number): void {
    this.descriptions.push({ descriptor, before: this.totals.table.end, bytes });
  }

  repeatedDescriptor(size: number): void {
    this.repeatedDescriptors.count++;
    this.repeatedDescriptors.saving += size - REFERENCE;
  }

  /** Whether the table should keep its rows while the next item is read. */
  needsRows(): boolean {
    if (this.findings.pending.length === 0) return false;
    const { end } = this.totals.table;
    this.keptFrom ||= end;
    return end - this.keptFrom < MOST_LATER_CELLS;
  }

  /** The table is about to be emptied. */
  endRows(): void {
    const { totals, descriptions, scope } = this;
    this.plain.endRows();
    const pending = this.findings.pending.splice(0);
    for (const replacement of pending.slice(0, MOST_REPLACEMENTS)) {
      replacement.settle(totals, descriptions);
      for (const [name, bytes] of replacement.newClasses)
        if (scope.described.get(name)?.latest !== scope.restarts) replacement.saving -= bytes - REFERENCE;
    }
    for (const replacement of pending) replacement.clear();
    descriptions.length = this.keptFrom = 0;
  }

  advice(total: number, gzipped: number | undefined): SizeAdvice[] {
    const { repeatedStrings, repeatedDescriptors, hasObjects } = this;
    const { bitSets, boxes, spare, outerObjects, heavyObjects } = this.findings;
    const advice: SizeAdvice[] = [];
    const add = (
      kind: SizeAdvice["kind"],
      saving: number,
      estimate: boolean,
      sentence: () => string,
      fields?: Set<string>,
    ): void => {
      if (saving > 0) advice.push(worded({ kind, saving, estimate, fields: fields && [...fields] }, sentence()));
    };
    const replace = (kind: SizeAdvice["kind"], replacement: Replacement, sentence: () => string): void =>
      add(kind, replacement.saving, replacement !== this.wholeStream, sentence, replacement.fields);
    // A few bytes off a large stream are not worth giving up the format for.
    const savingAt = (size: number): number => (total - size >= total / 20 && this.items > 0 ? total - size : 0);

    const plain = this.plain.total;
    add("data-output", savingAt(plain), hasObjects, () =>
      hasObjects
        ? `Give up object streams, and write the values by hand with DataOutputStream: about ${counted(plain, "byte")} in all.`
        : `Write the values alone with DataOutputStream: ${counted(plain, "byte")} in all.`,
    );
    if (gzipped)
      add(
        "gzip",
        savingAt(gzipped),
        true,
        () => `Compress the stream with GZIPOutputStream: about ${grouped(gzipped)} bytes in all.`,
      );
    replace("bit-set", bitSets, () => `Write ${counted(bitSets.count, "BitSet")} as toByteArray().`);
    replace(
      "boxed-numbers",
      boxes,
      () => `Use a primitive array for ${counted(boxes.count, "collection")} of boxed values.`,
    );
    add(
      "repeated-strings",
      repeatedStrings.saving,
      false,
      () => `Intern equal strings, so that they are shared: ${counted(repeatedStrings.count, "string")} repeated.`,
    );
    add(
      "repeated-descriptors",
      repeatedDescriptors.count && repeatedDescriptors.saving,
      true,
      () =>
        `Use one stream with fewer resets: ${counted(repeatedDescriptors.count, "class descriptor")} written again.`,
    );
    add(
      "spare-capacity",
      spare.saving,
      false,
      () =>
        `Trim the spare capacity of ${counted(spare.count, "object")}, with trimToSize() or a BitSet made without a size.`,
    );
    for (const [kind, byClass] of [
      ["outer-object", outerObjects],
      ["heavy-object", heavyObjects],
    ] as const) {
      for (const [className, { saving, fields }] of byClass)
        if (saving >= LEAST_SAVING)
          advice.push(worded({ kind, saving, estimate: true, className, fields: [...fields] }));
    }
    return ranked(advice, total);
  }
}

function keyOf({ name, interfaces }: ClassDescriptor): string {
  return interfaces?.join() ?? name;
}
