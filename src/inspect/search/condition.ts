// The conditions of `--where`, such as `user.name=ada` or `cart.total>100`.

import { IllegalArgumentException } from "../../io/errors.js";
import { readText } from "../../json/convert.js";
import { quote } from "../../protocol/path.js";
import { classNameOf } from "../../values/class-name.js";
import { JavaValue } from "../../values/java-value.js";
import { unwrap } from "../../values/jdk/entry.js";
import { compareRanks, naturalOrderOf } from "../../values/jdk/natural-order.js";
import { attempt } from "../../values/model/ambiguous.js";
import { shortestFloat } from "../../values/model/printing.js";
import { formatPath, type PathStep, parsePath } from "../../values/path.js";
import type { StreamValues } from "./stream-values.js";

/** A path, in whose quotes any sign may stand, then the comparison and the value. */
const CONDITION = /^((?:"(?:[^"\\]|\\.)*"|\['[^']*'\]|[^"=<>!])+?)(\s*)(!=|[=<>])(.*)$/s;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$|^(NaN|-?Infinity)$/;
const DATE = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[-+]\d\d:\d\d))?$/;

/** What a blob has to say to a condition. */
export type Answer = "holds" | "fails" | "lacks the path";

export class Condition {
  readonly steps: PathStep[];
  private readonly sign: string;
  private readonly text: string;
  /** Set if the value is in quotes, as `get` prints a string. */
  private readonly unquoted: string | undefined;

  constructor(condition: string) {
    const [, path, space, sign, text] = CONDITION.exec(condition) ?? [];
    if (path === undefined || text.startsWith("="))
      throw new IllegalArgumentException(`cannot read the condition ${quote(condition)}`, {
        advice: "Write it as PATH=VALUE, PATH!=VALUE, PATH<VALUE or PATH>VALUE.",
      });
    this.steps = parsePath(path);
    this.sign = sign;
    this.text = space ? text.trimStart() : text;
    const { natural } = readText(this.text, {});
    this.unquoted = this.text.startsWith('"') && typeof natural === "string" ? natural : undefined;
  }

  /** It holds if it does for any match of the path. Throws if the value could be of no match's type. */
  answerOf(stream: StreamValues): Answer {
    let answer: Answer = "lacks the path";
    let unfit: unknown;
    for (const match of stream.at(this.steps)) {
      const order = this.compare(unwrap(match));
      if (order === undefined) unfit ??= match;
      else if (
        this.sign === "=" ? order === 0 : this.sign === "!=" ? order !== 0 : this.sign === "<" ? order < 0 : order > 0
      )
        return "holds";
      else answer = "fails";
    }
    if (answer === "fails" || unfit === undefined) return answer;
    throw new IllegalArgumentException(`cannot compare ${quote(this.text)} with ${nameOfType(unwrap(unfit))}`, {
      path: formatPath(this.steps),
      advice:
        "Write the value as get prints it. To compare what is inside a list or an object, add [*] or a field to the path.",
    });
  }

  /** Below 0 if the value is less than the condition's, and NaN if they only differ. Undefined if that is not of its type. */
  private compare(value: unknown): number | undefined {
    const text = this.unquoted ?? this.text;
    if (value === null) return this.text === "null" ? 0 : Number.NaN;
    if (typeof value === "string") return value === this.text ? 0 : compareRanks(value, text);
    if (this.text === "null") return Number.NaN;
    if (typeof value === "boolean")
      return /^(true|false)$/.test(text) ? compareRanks(value, text === "true") : undefined;
    if (typeof value === "bigint" && /^[-+]?\d+$/.test(text)) return compareRanks(value, BigInt(text));
    if (typeof value === "number" || typeof value === "bigint") {
      if (!NUMBER.test(text)) return undefined;
      // An element of a float[] comes as the double that it widens to.
      if (Math.fround(Number(text)) === value && value % 1 !== 0 && shortestFloat(value) === Number(text)) return 0;
      return value < Number(text)
        ? -1
        : value > Number(text)
          ? 1
          : Number.isNaN(value) === (text === "NaN")
            ? 0
            : Number.NaN;
    }
    if (value instanceof Date)
      return DATE.test(text) && !Number.isNaN(Date.parse(text)) ? value.getTime() - Date.parse(text) : undefined;
    if (!(value instanceof JavaValue)) return undefined;
    const className = JavaValue.classNameOf(value);
    const ranks = attempt(() => [value, text].map((each) => naturalOrderOf(className)?.rank(each)));
    if (!ranks) return undefined;
    const [own, other] = ranks;
    return own === undefined || other === undefined
      ? String(value) === text
        ? 0
        : Number.NaN
      : compareRanks(own, other);
  }
}

function nameOfType(value: unknown): string {
  if (typeof value === "bigint" || typeof value === "number") return "a number";
  if (typeof value === "boolean") return "a boolean";
  return value instanceof Date ? "a date" : `a ${classNameOf(value) ?? "collection"}`;
}
