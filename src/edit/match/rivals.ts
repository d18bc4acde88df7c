import { isObject } from "../../values/fields.js";
import { Reason } from "../../values/model/align.js";
import { partsOf } from "../../values/model/parts.js";
import type { Opened } from "../snapshot.js";
import type { Members } from "./members.js";
import type { Instances, Neighbours } from "./neighbours.js";
import { groupBy, lazily } from "./neighbours.js";

/** Says what could be wrong if a value were any of these, as a clause for a warning. */
type Judge = (rivals: Neighbours) => string | undefined;

/** The old members of a collection, or fields of an object, that a new one could also be. Only warnings need this, so it is worked out when asked. */
export class Rivals {
  private readonly members: Members;
  private readonly instances: Instances;
  private readonly opened: () => Opened | undefined;
  /** By 0 for the elements or keys, by 1 for the values of a map, and by their signature for fields. */
  private readonly columns = new Map<number | string | undefined, Column>();
  /** Whether members have changed places, beyond moving up or down for those that were added or removed. */
  private readonly isReordered = lazily(() => {
    const order = this.members.from.filter((at, index) => at >= 0 && index % this.members.old.stride === 0);
    return order.some((at, index) => at < order[index - 1]);
  });

  constructor(members: Members, instances: Instances, opened: () => Opened | undefined) {
    this.members = members;
    this.instances = instances;
    this.opened = opened;
  }

  /** The doubt that `judge` has about the old part that the new one at an index is taken for, unless that is sure. */
  doubtAt(index: number, judge: Judge): string | undefined {
    const { parts, old, from, reasons, counterparts } = this.members;
    const { aligner } = counterparts;
    const [value, at] = [parts.values[index], from[index]];
    if (at < 0 || counterparts.boundTo(value) || counterparts.spreadFrom(value)) return undefined;
    if (!this.members.wasSearched && !isObject(value)) return undefined;
    const keepsKey = old.kind === "object" || (old.kind === "map" && index % 2 === 1 && from[index - 1] >= 0);
    if (keepsKey && (!partsOf(value) || aligner.isEqual(value, old.values[at]))) return undefined;
    const column = this.columnWith(at);
    if (!keepsKey && reasons[index] !== Reason.Guessed) {
      const equals = column.equalsOf(at, reasons[index]);
      return equals && judge(equals);
    }
    const doubt = judge(column.all());
    if (!doubt || (!keepsKey && at !== index) || !column.isLikest(value, at)) return doubt;
    if (keepsKey || aligner.isSimilar(value, old.values[at], 1 / 4)) return undefined;
    // Only its place speaks for it, which is enough if nothing else has changed that it could be.
    return parts.values.length === old.values.length ? judge(column.unrecognised()) : doubt;
  }

  private columnWith(at: number): Column {
    const { old } = this.members;
    const opened = old.kind === "object" ? this.opened() : undefined;
    const keyOf = (each: number): number | string | undefined =>
      old.kind === "object" ? opened?.content.signatureAt(opened.itemIndexOf(each)) : each % old.stride;
    const key = keyOf(at);
    const column =
      this.columns.get(key) ??
      this.columnOf(
        [...old.values.keys()].filter((each) => keyOf(each) === key),
        key === 1,
      );
    this.columns.set(key, column);
    return column;
  }

  private columnOf(olds: readonly number[], areValues: boolean): Column {
    const { old, from, reasons, counterparts } = this.members;
    const among = (indexes: readonly number[]): Neighbours =>
      this.instances.among(indexes.flatMap((at) => this.opened()?.storedAt(at) ?? []));
    const all = lazily(() => among(olds));
    // A value that stays with its key is no rival to one that has moved.
    const staying = new Set(
      !areValues ? [] : from.filter((at, index) => index % 2 === 1 && at === from[index - 1] + 1),
    );
    const candidates = olds.filter((at) => !staying.has(at));
    const hasMoved = (at: number): boolean => areValues || from[at] !== at;
    const anyHasMoved = candidates.some(hasMoved);
    const keysOf = [(value: unknown) => value, (value: unknown) => counterparts.aligner.oldPrints.of(value)];
    const groups = keysOf.map((keyOf) => lazily(() => groupBy(candidates, (at) => keyOf(old.values[at]))));
    const isCopy = counterparts.isBound(counterparts.snapshot.top);
    const equals = new Map<number[], Neighbours | undefined>();
    const likest = lazily(() => counterparts.aligner.likestAmong(olds.map((at) => old.values[at])));
    return {
      all,
      isLikest: (value, at) => likest()(value, old.kind === "object" ? olds.indexOf(at) : Math.floor(at / old.stride)),
      unrecognised: lazily(() => {
        const recognised = new Set(from.filter((_, index) => reasons[index] !== Reason.Guessed));
        return among(olds.filter((at) => !recognised.has(at)));
      }),
      equalsOf: (at, reason) => {
        if (!anyHasMoved || (!isObject(old.values[at]) && all().shared)) return undefined;
        // JSON has 2 for a `Long` as well, so once a member is gone, a copy's 2 may be that one.
        const by = isCopy && this.members.departed.size > 0 ? Reason.Equal : reason;
        const group = groups[by]().get(keysOf[by](old.values[at])) ?? [];
        if (group.length > 1 && !equals.has(group))
          equals.set(group, this.isReordered() || group.some(hasMoved) ? among(group) : undefined);
        return equals.get(group);
      },
    };
  }
}

/** The old elements of a collection, its keys or its values, or the fields of one type in an object. */
interface Column {
  all(): Neighbours;
  /** Those that no new member is the same as, or equal to. */
  unrecognised(): Neighbours;
  /** Whether a value has more in common with the one at an index than with any other. */
  isLikest(value: unknown, at: number): boolean;
  /** Those that are identical or equal to the one at an index, if they may have changed places with each other. */
  equalsOf(at: number, reason: Reason): Neighbours | undefined;
}
