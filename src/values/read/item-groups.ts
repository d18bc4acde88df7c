import type { GroupMember } from "../definitions/class-spec.js";
import type { JavaClass } from "../definitions/java-class.js";

/** Top-level items that read as one value, such as a session in Tomcat's `SESSIONS.ser`. */
export class ItemGroup<Item> {
  readonly value: object;
  readonly items: readonly Item[];
  readonly members: readonly GroupMember[];

  constructor(value: object, items: readonly Item[], members: readonly GroupMember[]) {
    this.members = members;
    this.value = value;
    this.items = items;
  }
}

/**
 * The items of a stream, or their groups if a library in `classes` knows the stream's kind. Items are held back only
 * while they look like the start of such a stream, and at a fault they come before the error.
 */
export function* groupItems<Item>(
  items: Iterable<Item>,
  valueOfItem: (item: Item) => unknown,
  classes: readonly JavaClass[],
): Generator<Item | ItemGroup<Item>> {
  let kinds = classes.flatMap(({ spec }) => spec.itemGroups ?? []);
  const held: Item[] = [];
  const values: unknown[] = [];
  try {
    for (const item of items) {
      held.push(item);
      if (kinds.length > 0) {
        values.push(valueOfItem(item));
        kinds = kinds.filter((kind) => kind.mayStartWith(values));
      }
      if (kinds.length === 0) yield* held.splice(0);
    }
  } catch (error) {
    yield* held;
    throw error;
  }
  const groups = kinds.map((kind) => kind.of(values)).find(Boolean);
  yield* groups?.map(
    ({ value, end, members }, at) => new ItemGroup(value, held.slice(groups[at - 1]?.end, end), members),
  ) ?? held;
}
