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
}

/** Adds the values in a `ValueTable` to a `PathTree`. */
export class PathTally {
  readonly tree = newTree();
  private readonly fields: FieldTallies;
  /** One for each depth, kept for reuse. */
  private readonly holders: Holder[] = [];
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

  addItems(table: ValueTable, strings: StringPool): void {
    for (let row = 0; row < table.end; row = table.next(row))
      if (table.kind(row) !== RowKind.Block) this.addItem(table, strings, row, this.objects++ === 0);
  }

  private addItem(table: ValueTable, strings: StringPool, item: number, isFirst: boolean): void {
    let depth = 0;
    let holder = this.enter(depth, table, item, this.tree.root, Role.Content);
    for (let row = table.firstChild(item), end = holder.end; row < end; ) {
      while (row >= holder.end) holder = this.holders[--depth];
      const role = table.role(row);
      const next = table.next(row);
      let node: PathNode | undefined = holder.node;
      if (role !== Role.Content && role !== Role.Members) {
        node = table.kind(row) === RowKind.Block ? undefined : this.nodeOf(table, strings, row, role, holder);
        if (node) {
          node.count++;
          node.bytes += table.size(row);
          if (isFirst) node.isInFirstObject = true;
        }
      }
      if (node && table.firstChild(row) < next) {
        const isOfMembers = role === Role.Content && holder.role === Role.Members;
        holder = this.enter(++depth, table, row, node, isOfMembers ? Role.Members : role);
        row = table.firstChild(row);
      } else row = next;
    }
  }

  private enter(depth: number, table: ValueTable, row: number, node: PathNode, role: Role): Holder {
    this.holders[depth] ??= { end: 0, node, role, isWide: false, key: 0 };
    const holder = this.holders[depth];
    holder.end = table.next(row);
    holder.node = node;
    holder.role = role;
    holder.isWide = table.kind(row) === RowKind.WideObject;
    return holder;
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
    if (role === Role.Field) return this.fieldFrom(node, table.place(row));
    if (role === Role.Element) return follow(tree, node, EVERY);
    if (role === Role.Key) {
      holder.key = holder.isWide ? 0 : table.stringId(row);
      return follow(tree, node, holder.role === Role.Members ? EVERY : EVERY_KEY);
    }
    if (role === Role.Value) {
      if (holder.role === Role.Members) return undefined;
      const name = holder.key > 0 ? strings.text(holder.key) : undefined;
      return follow(tree, node, name === undefined || name.length > LONGEST_KEY ? EVERY : namedStep(name));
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
