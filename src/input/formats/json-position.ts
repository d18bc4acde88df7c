/** The members that say whose an object is, the best first. */
const ID_NAMES = ["id", "_id", "key"];
const MOST_DEPTH = 200;

/** A place in an open object or array of JSON. Moving on makes a new one, so that a record can be read again from its start. */
export class JsonPosition {
  readonly parent: JsonPosition | undefined;
  readonly depth: number;
  /** Whether it is in an object at any depth. */
  readonly isInObject: boolean;
  /** In an object, the values of its `ID_NAMES` so far. All positions in it share them. */
  readonly ids: string[] | undefined;
  /** An index in an array, a name in an object, or undefined where a name is due. */
  private readonly step: number | string | undefined;

  private constructor(parent: JsonPosition | undefined, ids: string[] | undefined, step: number | string | undefined) {
    this.parent = parent;
    this.depth = (parent?.depth ?? 0) + 1;
    this.isInObject = ids !== undefined || parent?.isInObject === true;
    this.ids = ids;
    this.step = step;
  }

  static inside(parent: JsonPosition | undefined, isObject: boolean): JsonPosition {
    return isObject ? new JsonPosition(parent, [], undefined) : new JsonPosition(parent, undefined, 0);
  }

  next(): JsonPosition {
    return new JsonPosition(this.parent, this.ids, this.ids ? undefined : Number(this.step) + 1);
  }

  named(name: string): JsonPosition {
    return new JsonPosition(this.parent, this.ids, name);
  }

  get isNameDue(): boolean {
    return this.step === undefined;
  }

  /** The elements of an array are one column. */
  get column(): string | number {
    return (this.ids ? this.step : this.parent?.step) ?? 0;
  }

  /** Mongo's id is inside `{"$oid": …}`. */
  private get member(): JsonPosition | undefined {
    return typeof this.step === "string" && this.step[0] === "$" ? this.parent : this;
  }

  private get rank(): number {
    return typeof this.step === "string" && this.step.length <= 3 ? ID_NAMES.indexOf(this.step.toLowerCase()) : -1;
  }

  get isId(): boolean {
    return (this.member?.rank ?? -1) >= 0;
  }

  setId(value: string): void {
    const { member } = this;
    if (member?.ids) member.ids[member.rank] = value;
  }

  /** The id of the nearest object around it that has one, or else the pointer to it. */
  get key(): string | undefined {
    if (this.depth > MOST_DEPTH) return undefined;
    let pointer = "";
    for (let each: JsonPosition | undefined = this; each; each = each.parent) {
      const id = each.ids?.find((value) => value !== undefined);
      if (id !== undefined) return id;
      const step = String(each.step ?? "");
      pointer = `/${step.replaceAll("~", "~0").replaceAll("/", "~1")}${pointer}`;
    }
    return pointer;
  }
}
