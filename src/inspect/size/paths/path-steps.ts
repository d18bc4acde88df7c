// The steps of a path are kept as they are printed: `.name`, `["a.b"]`, `[*]`. A folded step starts with two dots.
import { memberStep, quote } from "../../../protocol/path.js";
import type { PathSize } from "../report-types.js";

/** Every element of a list, or every value of a map. */
export const EVERY = "[*]";
export const EVERY_KEY = "[key#*]";
/** Starts a path that is in no stream's first object. */
export const EVERY_ITEM = "[@*]";

/** A path of up to so many steps is always spelled out, and listed if it is among the heaviest. */
export const PLAIN_STEPS = 8;

const NAME = String.raw`(?:\.[^.[]+|\["(?:[^"\\]|\\.)*"\])`;
const STEP = new RegExp(String.raw`\["@data"\]${NAME}\[\*\]|\.(?:\.(?=\[))?${NAME}|${NAME}|\[[^\]]*\]`, "g");

/** The step to a field or a map's entry. */
export function namedStep(name: string): string {
  // `memberStep` is for messages, and cuts a long name.
  return name.length <= 80 || memberStep(name)[0] === "." ? memberStep(name) : `[${quote(name)}]`;
}

/** The step to the objects that a class wrote by hand. */
export function customStep(className: string): string {
  return `["@data"]${namedStep(className)}${EVERY}`;
}

export function isNamed(step: string): boolean {
  return !step.endsWith("*]");
}

/** The step to everything of the same name at any depth: `..name` or `..["a.b"]`. */
export function folded(step: string): string {
  return (step[0] === "." ? "." : "..") + step;
}

export function isFolded(step: string): boolean {
  return step.startsWith("..");
}

/** The inverse of `folded`. */
export function unfolded(step: string): string {
  return isFolded(step) ? step.slice(step[2] === "[" ? 2 : 1) : step;
}

/** A path as it is printed, from its joined steps. */
export function pathOf(steps: string, isInFirstObject: boolean): string {
  if (!isInFirstObject) return EVERY_ITEM + steps;
  return steps[0] === "." && steps[1] !== "." ? steps.slice(1) : steps;
}

/** The steps of a path in a report, without `EVERY_ITEM`. */
export function stepsOf(path: string): string[] {
  const steps: string[] = (/^[.[]/.test(path) ? path : `.${path}`).match(STEP) ?? [];
  return steps[0] === EVERY_ITEM ? steps.slice(1) : steps;
}

/**
 * Where nearly all the weight goes down one long way, leaves out the middle of it. Of `a`, `a.b`, `a.b.c` and so on with
 * the same bytes, `a` stays, and so do the `last` few and those of no more than `first` steps.
 */
export function withoutWaypoints<Row extends Pick<PathSize, "path" | "bytes">>(
  rows: readonly Row[],
  { first = 0, last = 3 } = {},
): Row[] {
  const ways = rows.map((row) => ({ row, steps: stepsOf(row.path), followers: 0, isFollower: false }));
  const byPath = new Map(ways.map((way) => [way.steps.join(""), way]));
  for (const way of ways) {
    let start = "";
    for (const step of way.steps) {
      const outer = byPath.get(start);
      if (outer && Math.abs(way.row.bytes / outer.row.bytes - 1) <= 0.1) {
        outer.followers++;
        way.isFollower = true;
      }
      start += step;
    }
  }
  return ways
    .filter(({ steps, followers, isFollower }) => !isFollower || followers < last || steps.length <= first)
    .map(({ row }) => row);
}
