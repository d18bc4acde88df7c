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

/** A path that hands nearly all its bytes on through so many more steps says nothing that those do not. */
const TELLING_STEPS = 3;

/**
 * Where the weight goes down a long way, leaves out the way and keeps its end. Of `a`, `a.b`, `a.b.c`, `a.b.c.d` with the
 * same bytes, `a` goes. Paths of up to `keptSteps` steps stay.
 */
export function withoutWaypoints<Row extends Pick<PathSize, "path" | "bytes">>(
  rows: readonly Row[],
  keptSteps: number,
): Row[] {
  const stepLists = rows.map(({ path }) => stepsOf(path));
  const indexOf = new Map(stepLists.map((steps, index) => [steps.join(""), index]));
  const followers = rows.map(() => 0);
  for (const [index, steps] of stepLists.entries()) {
    let start = "";
    for (const step of steps) {
      const outer = indexOf.get(start);
      if (outer !== undefined && rows[index].bytes / rows[outer].bytes >= 0.9) followers[outer]++;
      start += step;
    }
  }
  return rows.filter((_, index) => followers[index] < TELLING_STEPS || stepLists[index].length <= keptSteps);
}
