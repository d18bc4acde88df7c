import type { FieldTallies } from "../field-tally.js";
import type { StringPool } from "../string-pool.js";
import { Role, RowKind, type ValueTable } from "../value-table.js";
import { customStep, EVERY, EVERY_KEY, namedStep } from "./path-steps.js";
import { follow, newTree, type PathNode } from "./path-tree.js";

/** A longer key is data rather than a name. */
const LONGEST_KEY = 200;

/** A value whose children are being added. */
interface Holder {
  end: number;
  node: PathNode;
  /** Its own role, which for `Members` turns the keys inside it into elements. */
  role: Role;
  isWide: boolean;
  /** The string id of the latest key, or 0. */
  key: number;
  /** The nodes of its elements and its keys, once they have been looked up. */
  every: PathNode | undefined;
  everyKey: PathNode | undefined;
}

/** Adds the values in a `ValueTable` to a `PathTree`. */
export class PathTally {
  readonly tree = newTree();
  private readonly fields: FieldTallies;
  /** One for each depth, kept for reuse. */
  private readonly holders: Holder[] = [];
  private depth = -1;
  /** The end of the value without a path that is being passed over. */
  private skippedTo = 0;
  /** The top-level objects of the stream so far. */
  private objects = 0;
  /** By place, the node that a field was last reached from and the one that it led to. Neighbours take the same steps. */
  private readonly lastFrom: (PathNode | undefined)[] = [];
  private readonly lastTo: (PathNode | undefined)[] = [];

  constructor(fields: FieldTallies) {
    this.fields = fields;
  }

  beginStream(): void {
    this.objects = 0;
  }

  /** Is given each row of the table in turn. */
  add(table: ValueTable, strings: StringPool, row: number): void {
    if (row < this.skippedTo) return;
    while (this.depth >= 0 && row >= this.holders[this.depth].end) this.depth--;
    let role = table.role(row);
    let node: PathNode | undefined;
    if (table.kind(row) === RowKind.Block) return;
    if (this.depth < 0) {
      this.objects++;
      node = this.tree.root;
    } else {
      const holder = this.holders[this.depth];
      if (role === Role.Content || role === Role.Members) {
        node = holder.node;
        if (holder.role === Role.Members) role = Role.Members;
      } else {
        node =
          role === Role.Field
            ? this.fieldFrom(holder.node, table.place(row))
            : this.nodeOf(table, strings, row, role, holder);
        if (node) {
          node.count++;
          node.bytes += table.size(row);
          if (this.objects === 1) node.isInFirstObject = true;
        }
      }
    }
    if (!node) this.skippedTo = table.next(row);
    else if (table.firstChild(row) < table.next(row)) this.enter(table, row, node, role);
  }

  /** The table is about to be emptied. */
  endRows(): void {
    this.depth = -1;
    this.skippedTo = 0;
  }

  private enter(table: ValueTable, row: number, node: PathNode, role: Role): void {
    const depth = ++this.depth;
    if (depth === this.holders.length)
      this.holders.push({ end: 0, node, role, isWide: false, key: 0, every: undefined, everyKey: undefined });
    const holder = this.holders[depth];
    if (holder.node !== node) holder.every = holder.everyKey = undefined;
    holder.end = table.next(row);
    holder.node = node;
    holder.role = role;
    holder.isWide = table.kind(row) === RowKind.WideObject;
  }

  private every(holder: Holder): PathNode | undefined {
    holder.every ??= follow(this.tree, holder.node, EVERY);
    return holder.every;
  }

  /** Undefined for a value that has no path. */
  private nodeOf(
    table: ValueTable,
    strings: StringPool,
    row: number,
    role: Role,
    holder: Holder,
  ): PathNode | undefined {
    const { tree } = this;
    const { node } = holder;
    if (role === Role.Element) return this.every(holder);
    if (role === Role.Key) {
      holder.key = holder.isWide ? 0 : table.stringId(row);
      if (holder.role === Role.Members) return this.every(holder);
      holder.everyKey ??= follow(tree, node, EVERY_KEY);
      return holder.everyKey;
    }
    if (role === Role.Value) {
      if (holder.role === Role.Members) return undefined;
      const name = holder.key > 0 ? strings.text(holder.key) : undefined;
      return name === undefined || name.length > LONGEST_KEY ? this.every(holder) : follow(tree, node, namedStep(name));
    }
    if (role !== Role.Custom && role !== Role.ShadowedField) return undefined;
    const { className, name } = this.fields.at(table.place(row));
    return follow(tree, node, role === Role.Custom ? customStep(className) : namedStep(`${className}.${name}`));
  }

  private fieldFrom(node: PathNode, place: number): PathNode | undefined {
    if (this.lastFrom[place] !== node) {
      this.lastFrom[place] = node;
      const field = this.fields.at(place);
      // As in the values that `get` reads, a name that starts with @ has another.
      field.step ??= namedStep(field.name[0] === "@" ? `@${field.name}` : field.name);
      this.lastTo[place] = follow(this.tree, node, field.step);
    }
    return this.lastTo[place];
  }
}
