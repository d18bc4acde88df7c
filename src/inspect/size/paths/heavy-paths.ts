import type { PathSize } from "../report-types.js";
import { folded, isFolded, isNamed, PLAIN_STEPS, pathOf, unfolded, withoutWaypoints } from "./path-steps.js";
import { isFull, type PathNode, type PathTree } from "./path-tree.js";

export const MOST_PATHS = 20;
/** So many are looked at where waypoints may have to be left out. */
export const MOST_CANDIDATES = 300;

/** The values at a path, as far as they are known. */
export interface Measure {
  count: number;
  bytes: number;
  /** How many more bytes there may be. It is 0 where the size is exact. */
  unseen: number;
  isInFirstObject: boolean;
}

/** What lies inside a recursive structure. */
interface Recursion {
  /** By step, the outermost nodes of that name. */
  readonly byName: Map<string, PathNode[]>;
  /** The names that lead round the recursion, as `children` does. */
  readonly looping: Set<string>;
}

/** The nodes of a tree that a path leads to. Where it has a folded step, they may be many. */
export class PathGroup implements Measure {
  /** Its steps, joined. */
  readonly path: string;
  count = 0;
  bytes = 0;
  unseen = 0;
  isInFirstObject = false;
  private readonly tree: PathTree;
  private readonly nodes: readonly PathNode[];
  private followed: Map<string, PathGroup> | undefined = undefined;
  private knownRecursion: Recursion | undefined = undefined;

  constructor(tree: PathTree, path = "", nodes = [tree.root], isPartial = false) {
    this.tree = tree;
    this.path = path;
    this.nodes = nodes;
    if (isPartial) this.unseen = Infinity;
    for (const node of nodes) {
      this.isInFirstObject ||= node.isInFirstObject;
      if (node.isFolded && node.isInRecursion) this.unseen = Infinity;
      else {
        this.count += node.count;
        this.bytes += node.bytes;
      }
    }
  }

  /** The group at a path from here. */
  at(steps: readonly string[]): PathGroup {
    return steps.reduce((group: PathGroup, step) => {
      group.followed ??= new Map();
      const next = group.followed.get(step) ?? group.follow(step);
      group.followed.set(step, next);
      return next;
    }, this);
  }

  private follow(step: string): PathGroup {
    const { tree } = this;
    let nodes: PathNode[] = [];
    let isPartial = this.unseen > 0;
    if (isFolded(step)) {
      nodes = this.recursion.byName.get(unfolded(step)) ?? [];
      // Part of what is inside a looping node has been added elsewhere.
      isPartial ||=
        tree.hasLost ||
        nodes.some(({ isInRecursion }) => isInRecursion) ||
        this.nodes.some(({ isInRecursion }) => isInRecursion);
    } else {
      for (const node of this.nodes) {
        const child = node.children?.get(step);
        if (child) nodes.push(child);
        else isPartial ||= isFull(tree) || (node.isInRecursion && node.depth >= PLAIN_STEPS);
      }
    }
    return new PathGroup(tree, this.path + step, nodes, isPartial);
  }

  private get recursion(): Recursion {
    if (this.knownRecursion) return this.knownRecursion;
    const recursion: Recursion = { byName: new Map(), looping: new Set() };
    const onWay = new Set<string>();
    const visit = (parent: PathNode): void => {
      for (const node of childrenOf(parent)) {
        const { step } = node;
        const isOutermost = isNamed(step) && !onWay.has(step);
        if (node.isInRecursion) recursion.looping.add(step);
        if (isOutermost) {
          const named = recursion.byName.get(step) ?? [];
          recursion.byName.set(step, named);
          named.push(node);
          onWay.add(step);
        }
        visit(node);
        if (isOutermost) onWay.delete(step);
      }
    };
    this.nodes.forEach(visit);
    this.knownRecursion = recursion;
    return recursion;
  }

  /** Offers the groups to list after this one. None is heavier than it. */
  offerFollowers(offer: (group: PathGroup) => void): void {
    const { tree, path, nodes } = this;
    if (nodes.some(({ startsRecursion }) => startsRecursion)) this.offerFolded(offer);
    else if (nodes.length === 1)
      nodes[0].children?.forEach((node, step) => void offer(new PathGroup(tree, path + step, [node], this.unseen > 0)));
    else
      for (const step of new Set(nodes.flatMap(({ children }) => [...(children?.keys() ?? [])])))
        offer(this.follow(step));
  }

  /** The first round of a recursion step by step, and all that branches off it by name, whatever its depth. */
  private offerFolded(offer: (group: PathGroup) => void): void {
    const { tree } = this;
    const { byName, looping } = this.recursion;
    const branches = new Set<string>();
    const visit = (parent: PathNode, way: string[], isFirstRound: boolean): void => {
      for (const node of childrenOf(parent)) {
        const { step } = node;
        const path = (): string => this.path + way.join("") + step;
        const isSpelled = this.nodes.length === 1 && !node.isFolded;
        if (!isNamed(step) || looping.has(step)) {
          const isFirst = isFirstRound && isSpelled && !(isNamed(step) && way.includes(step));
          if (isFirst) offer(new Waypoint(tree, path(), [node]));
          visit(node, [...way, step], isFirst);
        } else if (!branches.has(step)) {
          branches.add(step);
          const isAlone = isSpelled && byName.get(step)?.length === 1;
          offer(isAlone ? new PathGroup(tree, path(), [node]) : this.follow(folded(step)));
        }
      }
    };
    for (const node of this.nodes) visit(node, [], true);
  }
}

/** A step of a recursion's first round. What is inside it is listed from where the recursion starts. */
class Waypoint extends PathGroup {
  override offerFollowers(): void {}
}

function* childrenOf({ children, fold }: PathNode): Generator<PathNode> {
  if (children) yield* children.values();
  if (fold?.children) yield* fold.children.values();
}

/** Up to `most` groups, the heaviest first. They are found from the root outwards. */
export function heaviestGroups(root: PathGroup, most: number): PathGroup[] {
  const groups: PathGroup[] = [];
  const frontier: PathGroup[] = [];
  const offer = (group: PathGroup): void => {
    let at = frontier.length;
    for (; at > 0 && frontier[at - 1].bytes < group.bytes; at--) frontier[at] = frontier[at - 1];
    frontier[at] = group;
    if (frontier.length > most) frontier.pop();
  };
  root.offerFollowers(offer);
  for (let best = frontier.shift(); best && groups.push(best) < most; best = frontier.shift())
    best.offerFollowers(offer);
  return groups;
}

/** `steps` are joined. */
export function sizeAt(steps: string, { count, bytes, unseen, isInFirstObject }: Measure): PathSize {
  const path = pathOf(steps, isInFirstObject);
  return unseen > 0 ? { path, count, bytes, atLeast: true } : { path, count, bytes };
}

/** The paths that a report lists, of candidates with the heaviest first. */
export function listed(candidates: PathSize[], isDeep: boolean): PathSize[] {
  return (isDeep ? withoutWaypoints(candidates, { first: PLAIN_STEPS }) : candidates).slice(0, MOST_PATHS);
}

export function heaviestPaths(tree: PathTree): { paths: PathSize[]; morePaths: boolean } {
  const groups = heaviestGroups(new PathGroup(tree), tree.isDeep ? MOST_CANDIDATES : MOST_PATHS);
  const paths = listed(
    groups.map((group) => sizeAt(group.path, group)),
    tree.isDeep,
  );
  return { paths, morePaths: paths.length < tree.nodes };
}
