import { isNamed, PLAIN_STEPS } from "./path-steps.js";

/** The values at one path. */
export interface PathNode {
  readonly step: string;
  readonly parent: PathNode | undefined;
  /** The number of steps from the root. */
  readonly depth: number;
  /** Whether it is a `fold` or below one. Its values then lie at many paths. */
  readonly isFolded: boolean;
  count: number;
  bytes: number;
  /** Whether the first object of some stream has the path. */
  isInFirstObject: boolean;
  children: Map<string, PathNode> | undefined;
  /** The steps that lead back into a recursion, in place of a new child. */
  jumps: Map<string, PathNode> | undefined;
  /** Takes the deep levels of a recursion that starts here. */
  fold: PathNode | undefined;
  startsRecursion: boolean;
  /** Whether it is on the way from the start of a recursion to a jump. If it is folded too, its bytes count many times. */
  isInRecursion: boolean;
}

/**
 * All paths of some streams, with the elements of a collection taken together. Where a value goes depends on its path
 * alone, so trees can be added up in any order, unless one is full.
 *
 * The first `PLAIN_STEPS` steps are kept as they are. Past them, a name that comes for the third time is taken for a
 * recursion, and the way goes on in the `fold` of the node before its first time. A tree thus stays small and shallow.
 */
export interface PathTree {
  readonly root: PathNode;
  nodes: number;
  /** Whether some path is longer than `PLAIN_STEPS`. */
  isDeep: boolean;
  hasRecursion: boolean;
  /** Whether some values have been left out for lack of room. */
  hasLost: boolean;
}

const MOST_NODES = 100_000;
/** A longer way is folded even if no step comes twice. */
const MOST_STEPS = 48;

function newNode(step: string, parent: PathNode | undefined, isFolded: boolean): PathNode {
  return {
    step,
    parent,
    depth: parent ? parent.depth + 1 : 0,
    isFolded,
    count: 0,
    bytes: 0,
    isInFirstObject: false,
    children: undefined,
    jumps: undefined,
    fold: undefined,
    startsRecursion: false,
    isInRecursion: false,
  };
}

export function newTree(): PathTree {
  return { root: newNode("", undefined, false), nodes: 0, isDeep: false, hasRecursion: false, hasLost: false };
}

/** A full tree takes no new paths, apart from the names in its root's fold. */
export function isFull(tree: PathTree): boolean {
  return tree.nodes >= MOST_NODES;
}

/** The child for a step, however often that has come. Undefined if the tree has `room` nodes already. */
export function childOf(tree: PathTree, node: PathNode, step: string, room = MOST_NODES): PathNode | undefined {
  let child = node.children?.get(step);
  if (child) return child;
  if (tree.nodes >= room) {
    tree.hasLost = true;
    return undefined;
  }
  child = newNode(step, node, node.isFolded);
  node.children ??= new Map();
  node.children.set(step, child);
  tree.nodes++;
  tree.isDeep ||= child.depth > PLAIN_STEPS;
  return child;
}

/** The node for the values that a step leads to. */
export function follow(tree: PathTree, node: PathNode, step: string): PathNode | undefined {
  const known = node.children?.get(step) ?? node.jumps?.get(step);
  if (known) return known;
  // A syntax tree can branch in more ways than there is room for. The rest of it goes by name alone.
  if (isFull(tree)) return tree.hasRecursion ? jump(tree, node, step, tree.root) : childOf(tree, node, step);
  const start = startOfRecursion(node, step)?.parent;
  if (!start) return childOf(tree, node, step);
  const target = jump(tree, node, step, start);
  if (target) {
    node.jumps ??= new Map();
    node.jumps.set(step, target);
  }
  return target;
}

function jump(tree: PathTree, node: PathNode, step: string, start: PathNode): PathNode | undefined {
  tree.isDeep = tree.hasRecursion = start.startsRecursion = true;
  for (let each = node; each !== start; each = each.parent as PathNode) each.isInRecursion = true;
  return childOf(tree, foldOf(start), step, 2 * MOST_NODES);
}

function foldOf(node: PathNode): PathNode {
  if (node.isFolded) return node;
  node.fold ??= newNode("", node, true);
  return node.fold;
}

/** If a step after `node` goes round a recursion, the first node of that. */
function startOfRecursion(node: PathNode, step: string): PathNode | undefined {
  if (node.depth < PLAIN_STEPS && !node.isFolded) return undefined;
  const way: PathNode[] = [];
  for (let each = node; each.step !== "" && each.isFolded === node.isFolded; each = each.parent as PathNode)
    way.push(each);
  if (isNamed(step)) {
    const earlier = way.filter((each) => each.step === step);
    if (earlier.length >= (node.isFolded ? 1 : 2)) return earlier.at(-1);
  } else {
    // Lists in lists have no name to go by.
    const named = way.findIndex((each) => isNamed(each.step));
    const run = named < 0 ? way.length : named;
    if (run >= PLAIN_STEPS) return way[run - 1];
  }
  return way.length < MOST_STEPS ? undefined : way.at(node.isFolded ? -1 : -PLAIN_STEPS);
}

/** Adds the values of one tree to another. Recursion is safe here, and wherever a tree is walked: see `MOST_STEPS`. */
export function addTree(sum: PathTree, tree: PathTree): void {
  const add = (to: PathNode | undefined, from: PathNode): void => {
    if (!to) return;
    to.count += from.count;
    to.bytes += from.bytes;
    to.isInFirstObject ||= from.isInFirstObject;
    to.startsRecursion ||= from.startsRecursion;
    to.isInRecursion ||= from.isInRecursion;
    if (from.fold) add(foldOf(to), from.fold);
    for (const child of from.children?.values() ?? []) add(childOf(sum, to, child.step, 4 * MOST_NODES), child);
  };
  add(sum.root, tree.root);
  sum.isDeep ||= tree.isDeep;
  sum.hasLost ||= tree.hasLost;
}
