import type { SizeReport } from "../report-types.js";
import { heaviestGroups, listed, type Measure, MOST_CANDIDATES, MOST_PATHS, PathGroup, sizeAt } from "./heavy-paths.js";
import { EVERY_ITEM, isFolded, isNamed, PLAIN_STEPS, stepsOf, unfolded } from "./path-steps.js";
import { addTree, childOf, newTree, type PathNode, type PathTree } from "./path-tree.js";

/** The paths of a report. One without `morePaths` is early, and names the insides of JDK classes, as in `tags.c[*]`. */
export type PathList = Pick<SizeReport, "paths" | "morePaths">;

/** What reports have said of a path. */
interface Listed extends Omit<Measure, "unseen"> {
  steps: string[];
  /** The number of reports that have its exact size, among those with more paths and among the early ones without. */
  inCut: number;
  inEarly: number;
}

/** No report has a longer path, and the trees are walked by recursion. */
const MOST_STEPS = 200;

/** Adds up the paths of measured streams, which are all known, and those of reports, which list only the heaviest. */
export class PathSum {
  private readonly measured = newTree();
  /** The paths of the reports that fold none, from which the size at a folded path can be worked out. */
  private readonly spelled = newTree();
  private readonly rows = new Map<string, Listed>();
  private readonly reports = { all: 0, cut: 0, early: 0, earlyAndWhole: 0 };
  /** The most bytes that a short path can have in the reports that left it out. */
  private mostUnlisted = 0;
  private roots: [measured: PathGroup, spelled: PathGroup] | undefined = undefined;

  get hasEarlyReport(): boolean {
    return this.reports.early > 0;
  }

  addTree(tree: PathTree): void {
    addTree(this.measured, tree);
  }

  addList({ paths, morePaths }: PathList): void {
    const { reports } = this;
    const rows = paths.map((row) => ({ ...row, steps: stepsOf(row.path).slice(0, MOST_STEPS) }));
    const hasFolds = rows.some(({ steps }) => steps.some(isFolded));
    const isCut = morePaths ?? paths.length >= MOST_PATHS;
    const isEarlyAndWhole = morePaths === undefined && !isCut;
    reports.all++;
    reports.cut += Number(isCut);
    reports.early += Number(morePaths === undefined);
    reports.earlyAndWhole += Number(isEarlyAndWhole);
    if (isCut)
      this.mostUnlisted += hasFolds || paths.some(({ atLeast }) => atLeast) ? Infinity : (paths.at(-1)?.bytes ?? 0);
    for (const { path, steps, count, bytes, atLeast } of rows) {
      const key = steps.join("");
      const sum = this.rows.get(key) ?? { steps, count: 0, bytes: 0, isInFirstObject: false, inCut: 0, inEarly: 0 };
      this.rows.set(key, sum);
      const node = hasFolds ? undefined : this.spelledNode(steps);
      for (const each of node ? [sum, node] : [sum]) {
        each.count += count;
        each.bytes += bytes;
        each.isInFirstObject ||= !path.startsWith(EVERY_ITEM);
      }
      if (!atLeast && isCut) sum.inCut++;
      if (!atLeast && isEarlyAndWhole) sum.inEarly++;
    }
  }

  private spelledNode(steps: string[]): PathNode | undefined {
    const { spelled } = this;
    return steps.reduce((node: PathNode | undefined, step) => node && childOf(spelled, node, step), spelled.root);
  }

  /** Nothing can be added once this has been asked for. */
  private get groups(): [measured: PathGroup, spelled: PathGroup] {
    this.roots ??= [new PathGroup(this.measured), new PathGroup(this.spelled)];
    return this.roots;
  }

  /** The steps of the heaviest measured paths, and of all that reports list. */
  candidates(): (readonly string[])[] {
    const measured = heaviestGroups(this.groups[0], MOST_CANDIDATES);
    return [...Array.from(this.rows.values(), ({ steps }) => steps), ...measured.map(({ path }) => stepsOf(path))];
  }

  /** `isCompared` says that the path may come from elsewhere, and so be spelled as no early report does. */
  measure(steps: readonly string[], isCompared = false): Measure {
    const { reports } = this;
    const [measured, spelled] = this.groups;
    const row = this.rows.get(steps.join(""));
    const hasFold = steps.some(isFolded);
    const sum = { ...measured.at(steps) };
    for (const part of hasFold ? [row, spelled.at(steps)] : [row]) {
      sum.count += part?.count ?? 0;
      sum.bytes += part?.bytes ?? 0;
      sum.isInFirstObject ||= part?.isInFirstObject ?? false;
    }
    if ((row?.inCut ?? 0) < reports.cut)
      sum.unseen += hasFold || steps.length > PLAIN_STEPS ? Infinity : this.mostUnlisted;
    const isMixed = isCompared || this.measured.nodes > 0 || reports.early < reports.all;
    if (isMixed && this.hasEarlyReport && (sum.unseen > 0 || (row?.inEarly ?? 0) < reports.earlyAndWhole))
      sum.unseen = Infinity;
    return sum;
  }

  heaviest(): PathList {
    const candidates = distinctPaths(this.candidates());
    const sizes = candidates
      .map((steps) => sizeAt(steps.join(""), this.measure(steps)))
      .sort((a, b) => b.bytes - a.bytes);
    const paths = listed(sizes.slice(0, MOST_CANDIDATES), true);
    const morePaths =
      this.reports.cut > 0 || paths.length < Math.max(this.measured.nodes, this.rows.size, candidates.length);
    return this.hasEarlyReport ? { paths } : { paths, morePaths };
  }
}

/**
 * Each path once. A recursion that is deep in one stream may be shallow in another, which spells it out. With
 * `..behaviors` among them, `children[*].behaviors` and `children[*].children` are left out.
 */
export function distinctPaths(paths: (readonly string[])[]): (readonly string[])[] {
  const distinct = new Map(paths.map((steps) => [steps.join(""), steps]));
  /** By the path where a recursion starts, the names that are folded there. */
  const folds = new Map<string, Set<string>>();
  for (const steps of distinct.values()) {
    const at = steps.findIndex(isFolded);
    if (at < 0) continue;
    const start = steps.slice(0, at).join("");
    folds.set(start, (folds.get(start) ?? new Set()).add(unfolded(steps[at])));
  }
  const isCovered = (steps: readonly string[]): boolean => {
    for (let at = 0, start = ""; at < steps.length && !isFolded(steps[at]); start += steps[at++]) {
      const names = folds.get(start);
      const rest = names ? steps.slice(at).filter(isNamed).map(unfolded) : [];
      if (rest.some((step, index) => names?.has(step) || (index === rest.length - 1 && rest.indexOf(step) < index)))
        return true;
    }
    return false;
  };
  return [...distinct.values()].filter((steps) => folds.size === 0 || !isCovered(steps));
}
