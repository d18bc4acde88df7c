import { type Part, PartKind } from "../inspect/anatomy.js";
import { grouped } from "../inspect/output.js";
import { ValueNode } from "../inspect/tree/value-node.js";
import type { Piece } from "../inspect/tree/value-text.js";
import { BlockData } from "../values/block-data.js";
import { unwrap } from "../values/jdk/entry.js";
import { placesAt } from "../values/model/places.js";
import { formatPath, type PathStep } from "../values/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { findParts, type Wanted } from "./find-parts.js";
import { childIndexAt, contains, type Model, type Selection, selectionOf } from "./model.js";
import { blockContent, type Outline, type Row, rowAt, walkRows } from "./row.js";
import { ValueReading } from "./value-reading.js";

/** A few bytes can stand for millions of elements, as in `nCopies`, and each row takes memory. */
const MOST_ROWS = 1_000_000;
const MOST_PATH = 300;

function spanning(first: Selection, last: Selection): Selection {
  const part = first.part.parent ?? first.part;
  return { part, start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
}

/** A line of `show`. Its bytes are looked for when they are first asked for, along with those of its siblings. */
export class ValueRow implements Row {
  readonly parent: ValueRow | undefined;
  readonly depth: number;
  readonly node: ValueNode;
  /** The row of the `byte[]` whose content is the stream that this row is in. */
  readonly nestedIn: ValueRow | undefined;
  isOpen = false;
  private readonly tree: ValueTree;
  /** The nearest row around it that has parts, among which its own are. */
  private readonly owner: ValueRow | undefined;
  private rows: ValueRow[] | undefined = undefined;
  private own: Selection | undefined;
  /** In a map, the bytes of its key. */
  private key: Selection | undefined = undefined;
  private hasSearched = false;
  private isKnownAsMadeUp: boolean | undefined = undefined;

  constructor(tree: ValueTree, parent: ValueRow | undefined, node: ValueNode, own?: Selection) {
    this.tree = tree;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    this.node = node;
    this.own = own;
    this.nestedIn = parent?.nestedIn ?? (parent?.node.object instanceof Uint8Array ? parent : undefined);
    this.owner = this.nestedIn?.owner ?? (parent?.isMadeUp ? parent.owner : parent);
  }

  /** Whether reading made the object, so that it has no part of its own. */
  private get isMadeUp(): boolean {
    const { object } = this.node;
    if (!object || !this.parent || this.nestedIn) return false;
    this.isKnownAsMadeUp ??= this.tree.reading.startOf(object) === undefined && this.isExpandable;
    return this.isKnownAsMadeUp;
  }

  /** The value as it was built. Undefined for a line that is only text. */
  get value(): unknown {
    const { built, steps } = this.node;
    // A frame of a stack trace is shown as text.
    return built === undefined && steps.length > 0 ? placesAt(this.parent?.value, steps).next().value?.value : built;
  }

  /** Whether it stands for a key and a value, which are its children. */
  get isEntry(): boolean {
    return this.parent?.node.object instanceof Map && this.node.steps.length === 0;
  }

  /** Whether it is just one top-level item of the stream. */
  get isTopLevel(): boolean {
    const { bytes } = this;
    return !!bytes && !bytes.part.parent && bytes.end === bytes.part.end && !this.isMadeUp;
  }

  get isExpandable(): boolean {
    const { object } = this.node;
    if (this.rows) return this.rows.length > 0;
    return !!object && ((object instanceof Map && object.size > 0) || !this.node.children().next().done);
  }

  get isWorthOpening(): boolean {
    return !this.isWrittenElsewhere;
  }

  private get bytes(): Selection | undefined {
    this.owner?.findBytesInside();
    return this.own;
  }

  get hasOwnBytes(): boolean {
    return this.bytes !== undefined;
  }

  get selection(): Selection {
    let row: ValueRow = this;
    while (!row.bytes && row.parent) row = row.parent;
    return row.bytes ?? selectionOf(this.tree.model.root);
  }

  get target(): Selection | undefined {
    return this.sharedWith()?.selection;
  }

  /** The part that the object was written as, which for a shared one is elsewhere. */
  private get home(): Part | undefined {
    const start = this.tree.reading.startOf(this.node.object);
    return start === undefined ? undefined : this.tree.model.partAt(start, this.own?.part);
  }

  get isWrittenElsewhere(): boolean {
    const { bytes } = this;
    const start = this.tree.reading.startOf(this.node.object);
    return !!bytes && start !== undefined && (start < bytes.start || start >= bytes.end);
  }

  /** For a shared object, the row at which it was written. There is none if that was in a field that no row shows. */
  private sharedWith(): ValueRow | undefined {
    if (!this.isWrittenElsewhere) return undefined;
    const { object } = this.node;
    const { originals, roots } = this.tree;
    if (!originals.has(object)) {
      const { home } = this;
      const row = home && rowAt(roots, selectionOf(home));
      originals.set(object, row?.node.object === object ? row : undefined);
    }
    return originals.get(object);
  }

  /** Its path for people, which loses its start if it is very long. */
  get shortPath(): string {
    const path = formatPath(this.steps());
    return path.length > MOST_PATH ? `… ${path.slice(-MOST_PATH)}` : path;
  }

  /** The steps from `outer`, or else from the top-level item. They end at a `byte[]` that holds a stream. */
  steps(outer?: ValueRow): PathStep[] {
    const steps: (readonly PathStep[])[] = [];
    const last = this.nestedIn ?? (this.isEntry ? this.children()[1] : this);
    for (let row: ValueRow | undefined = last; row && row !== outer; row = row.parent) steps.push(row.node.steps);
    return steps.reverse().flat();
  }

  get root(): ValueRow {
    let row: ValueRow = this;
    while (row.parent) row = row.parent;
    return row;
  }

  children(): ValueRow[] {
    if (this.rows) return this.rows;
    const rows: ValueRow[] = [];
    for (const node of this.node.children()) if (rows.push(new ValueRow(this.tree, this, node)) === MOST_ROWS) break;
    this.rows = rows;
    return rows;
  }

  holds(selection: Selection): boolean {
    const { bytes, key } = this;
    return (!!bytes && contains(bytes, selection)) || (!!key && contains(key, selection));
  }

  caption(): Piece[] {
    const { label, text, object, isIncomplete } = this.node;
    const original = this.sharedWith();
    const pieces = [...label, ...text, ...this.content()];
    if (original) pieces.push([` ↑ same as ${original.parent ? original.shortPath : "the top"}`, "references"]);
    if (object && isIncomplete) pieces.push([" (incomplete)", "alert"]);
    if (this.rows?.length === MOST_ROWS) pieces.push([` (the first ${grouped(MOST_ROWS)} are shown)`, "alert"]);
    return pieces;
  }

  private content(): Iterable<Piece> {
    const { object } = this.node;
    return object instanceof BlockData ? blockContent(object.bytes) : this.node.content();
  }

  texts(): string[] {
    const { label, text, built } = this.node;
    const value = unwrap(built);
    const line = [...label, ...text, ...this.content()].map(([piece]) => piece).join("");
    return typeof value === "string" ? [line, value] : [line];
  }

  /** Finds the bytes of the children, and of the rows inside those that are made up. */
  private findBytesInside(): void {
    if (this.hasSearched || this.node.object instanceof Uint8Array) return;
    this.hasSearched = true;
    const madeUp = new Set<ValueRow>();
    const seen = new Set<unknown>();
    const enters = (row: ValueRow): boolean =>
      row.isMadeUp && seen.size < seen.add(row.node.object).size && !!madeUp.add(row);
    const keys = new Map<ValueRow | undefined, Iterator<unknown>>();
    const wanted: (Wanted & { row: ValueRow })[] = [];
    for (const row of walkRows(this.children(), enters)) {
      const holder = row.parent?.node.object;
      if (holder instanceof Map && !row.isComparator) {
        const iterator = keys.get(row.parent) ?? holder.keys();
        keys.set(row.parent, iterator);
        const key = iterator.next().value;
        if (!row.isEntry) wanted.push({ row, value: key, isKey: true });
      }
      if (!row.isMadeUp)
        wanted.push({ row, value: row.value, name: row.nameIn(this), isKey: row.node.steps[0]?.kind === "key" });
    }
    const { home } = this;
    findParts(wanted, home, home ? (home.children ?? []) : this.tree.partsIn(this.selection), this.tree.reading);
    for (const { row, found, isKey } of wanted) {
      if (isKey && !row.parent?.isEntry) row.key = found;
      else row.own = found;
    }
    for (const row of [...madeUp].reverse()) {
      const inner = row.children().flatMap(({ key, own }) => [key ?? [], own ?? []].flat());
      if (inner.length > 0) row.own = inner.reduce(spanning);
    }
  }

  /** The one child of a map that is labelled as a field, and has no key. */
  private get isComparator(): boolean {
    return this.node.label[0]?.[1] === "key";
  }

  /** The name by which `findParts` knows a field of `owner`, or block data in it. */
  private nameIn(owner: ValueRow): string | undefined {
    const isBlock = this.node.object instanceof BlockData;
    const isField = this.parent === owner && !(owner.node.object instanceof Map) && this.node.steps.length === 1;
    const step = isBlock ? this.parent?.node.steps.at(-1) : isField ? this.node.steps[0] : undefined;
    return step?.kind === "name" ? step.text : undefined;
  }
}

/** The values of a stream, as `show` has them. */
export class ValueTree implements Outline {
  readonly model: Model;
  readonly reading: ValueReading;
  readonly roots: ValueRow[] = [];
  /** For each of `roots`, the index of its item. */
  readonly itemIndexes: number[] = [];
  /** The top-level objects that were not aborted, which an edit counts. */
  readonly objects: Part[] = [];
  /** The row at which each shared object was written, as far as that has been asked. */
  readonly originals = new Map<object | undefined, ValueRow | undefined>();

  constructor(model: Model, options: ReadOptions) {
    this.model = model;
    this.reading = new ValueReading(model.bytes, options);
    const { filter, limits, classes } = options;
    let { start } = this.reading;
    for (const [index, item] of this.reading.items.entries()) {
      // The size of an aborted item leaves out the exception.
      const end = start + item.size + (item.aborted ? 1 : 0);
      const parts = this.partsIn({ start, end }).filter(({ kind }) => kind !== PartKind.Marker);
      const own = parts.length > 0 ? spanning(selectionOf(parts[0]), selectionOf(parts[parts.length - 1])) : undefined;
      for (const node of ValueNode.rootsOf(item, { allChildren: true, nested: { filter, limits, classes } })) {
        const causeAt = node.built === item.aborted?.cause ? this.reading.startOf(node.object) : undefined;
        const cause = causeAt === undefined ? undefined : model.partAt(causeAt);
        this.roots.push(new ValueRow(this, undefined, node, cause ? selectionOf(cause) : own));
        this.itemIndexes.push(index);
      }
      for (const part of item.aborted ? [] : parts) if (part.kind !== PartKind.Block) this.objects.push(part);
      start = own?.end ?? end;
    }
  }

  /** The top-level parts that have bytes in a range. */
  partsIn({ start, end }: { start: number; end: number }): Part[] {
    const { children = [] } = this.model.root;
    return children.slice(childIndexAt(children, start), childIndexAt(children, end - 1) + 1);
  }

  /** A shared object is entered once. */
  searched(): Iterable<Row> {
    const seen = new Set<object>();
    return walkRows(this.roots, ({ node: { object } }) => !!object && seen.size < seen.add(object).size);
  }
}
