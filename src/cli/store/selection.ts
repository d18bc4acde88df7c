import { type Answer, Condition } from "../../inspect/search/condition.js";
import { StreamValues } from "../../inspect/search/stream-values.js";
import { JavaserError } from "../../io/errors.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import type { ReadOptions } from "../../values/read/value-builder.js";
import { UsageError } from "../command.js";
import { classesFor } from "../libraries.js";
import type { LibrariesFlags, WhereFlags } from "../options.js";
import type { Terminal } from "../terminal.js";
import { MissingPath } from "./missing-path.js";

/** The blobs that `--where` picks. Without that flag, it picks all. */
export class Selection {
  private readonly conditions: Condition[];
  private readonly missing: MissingPath[];
  private readonly classes: ReadOptions["classes"];
  private blobs = 0;
  private picked = 0;

  constructor({ where = [], libraries = true }: WhereFlags & LibrariesFlags) {
    try {
      this.conditions = where.map((text) => new Condition(text));
    } catch (error) {
      throw error instanceof JavaserError ? new UsageError(error.message) : error;
    }
    this.missing = this.conditions.map(({ steps }) => new MissingPath(steps));
    this.classes = classesFor({ libraries });
  }

  valuesOf(bytes: Uint8Array, options: StreamOptions): StreamValues {
    return new StreamValues(bytes, { ...options, classes: this.classes });
  }

  /** What a blob says to each condition. Of a stream of groups, it also picks those that meet all. Any thread may ask this. */
  answersOf(values: StreamValues): Answer[] {
    const answer = (): Answer[] => this.conditions.map((condition) => condition.answerOf(values));
    if (this.conditions.length === 0 || !values.hasGroups()) return answer();
    const byGroup = values.groups.map((_, index) => {
      values.picked = new Set([index]);
      return answer();
    });
    values.picked = new Set([...byGroup.keys()].filter((index) => allHold(byGroup[index])));
    const isLacking = (at: number): boolean => byGroup.every((answers) => answers[at] === "lacks the path");
    return byGroup.find(allHold) ?? this.conditions.map((_, at) => (isLacking(at) ? "lacks the path" : "fails"));
  }

  pickedIn(values: StreamValues): StreamValues {
    if (values.hasGroups()) this.answersOf(values);
    return values;
  }

  /** Counts a blob, and says whether it is picked. */
  count(answers: Answer[], values: () => StreamValues, label: string | undefined): boolean {
    for (const [index, answer] of answers.entries())
      if (answer === "lacks the path") this.missing[index].add(values, label);
    this.blobs++;
    this.picked += Number(allHold(answers));
    return allHold(answers);
  }

  /** Throws for a path that no blob has, since that is likelier to be misspelt than to be meant. */
  finish(terminal: Terminal): void {
    for (const missing of this.missing) missing.refuseIfAll(this.blobs);
    if (this.blobs > 0 && this.picked === 0) terminal.note("No blob meets the conditions of --where.");
  }
}

export function allHold(answers: Answer[]): boolean {
  return answers.every((answer) => answer === "holds");
}
