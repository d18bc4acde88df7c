import { GraphNode } from "../../protocol/graph/node.js";
import { printable } from "../../protocol/path.js";
import type { StreamWarning } from "../../protocol/read/options.js";
import type { Item } from "../../values/content.js";
import { JavaValue } from "../../values/java-value.js";
import type { Parts } from "../../values/model/parts.js";
import { Typed } from "../../values/typed.js";
import type { Leaves } from "../apply/leaves.js";
import type { Place } from "../apply/placement.js";
import type { Counterparts } from "../match/counterparts.js";
import { ANYTHING } from "../views/build-node.js";
import type { Task } from "./containers.js";
import type { Locator } from "./locator.js";

/** After this many, more warnings would only hide the first. */
const MOST_WARNINGS = 20;

/** Warns where a stream says too little to be sure that Java takes a value: it has no generics, and lists no constants. */
export class Doubts {
  private readonly onWarning: (warning: StreamWarning) => void;
  private readonly counterparts: Counterparts;
  private readonly leaves: Leaves;
  private readonly locator: Locator;
  private lastGuessed: Task | undefined = undefined;
  private count = 0;

  constructor(
    onWarning: (warning: StreamWarning) => void,
    counterparts: Counterparts,
    leaves: Leaves,
    locator: Locator,
  ) {
    this.onWarning = onWarning;
    this.counterparts = counterparts;
    this.leaves = leaves;
    this.locator = locator;
  }

  /** Is told of the item that a part of a task's value became. */
  check(task: Task, parts: Parts, index: number, place: Place, item: Item): void {
    const warn = (code: StreamWarning["code"], className: string, text: (path: string) => string): void => {
      if (++this.count > MOST_WARNINGS) return;
      const path = this.locator.pathOf(task.value, parts, index);
      this.onWarning({ code, message: printable(text(path || "the value")), offset: 0, path, className });
    };
    for (const { className, name } of this.leaves.unchecked.splice(0)) {
      warn(
        "unchecked-constant",
        className,
        (path) =>
          `Nothing in the stream shows that ${className} has the constant ${name.value}, in ${path}. If it has not, Java will refuse the stream.`,
      );
    }
    const { className } = item instanceof GraphNode ? item : { className: undefined };
    if (!className || task === this.lastGuessed || !this.isGuess(task, parts.values[index], place)) return;
    this.lastGuessed = task;
    warn(
      "guessed-class",
      className,
      (path) =>
        `${path} is written as a ${className}, since its collection had no elements to go by. If Java expects another class, name it with typed or "@class".`,
    );
  }

  private isGuess({ content }: Task, given: unknown, { neighbours, declared, signature }: Place): boolean {
    if (content.kind === "object" || !neighbours?.isEmpty || declared || signature !== ANYTHING.signature) return false;
    const value = this.counterparts.resolve(given);
    const hasClass =
      value instanceof Typed || value instanceof JavaValue || this.counterparts.partsOf(value)?.className;
    return !hasClass && !this.counterparts.sourceOf(value);
  }
}
