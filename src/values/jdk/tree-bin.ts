interface TreeNode {
  readonly key: number;
  readonly children: [TreeNode?, TreeNode?];
  red: boolean;
  previous?: TreeNode;
  next?: TreeNode;
}

/**
 * The order in which a `HashMap` lists a bin that has become a red-black tree: a new key follows its parent in the tree,
 * and the root comes first.
 */
export class TreeBin {
  private readonly compare: (a: number, b: number) => number;
  private root: TreeNode;
  private first: TreeNode;

  /** Making the tree keeps the order of the keys, but for the root. */
  constructor(keys: number[], compare: (a: number, b: number) => number) {
    this.compare = compare;
    this.root = this.first = { key: keys[0], children: [], red: false };
    let last = this.first;
    for (const key of keys.slice(1)) last = this.insert(key, last);
    this.moveRootFirst();
  }

  add(key: number): void {
    this.insert(key, undefined);
    this.moveRootFirst();
  }

  keys(): number[] {
    const keys: number[] = [];
    for (let node: TreeNode | undefined = this.first; node; node = node.next) keys.push(node.key);
    return keys;
  }

  /** Puts a key into the tree, and into the list after `after` or its parent. */
  private insert(key: number, after: TreeNode | undefined): TreeNode {
    const path: TreeNode[] = [];
    const sides: number[] = [];
    for (let at: TreeNode | undefined = this.root; at; at = at.children[sides[sides.length - 1]]) {
      path.push(at);
      sides.push(this.compare(key, at.key) > 0 ? 1 : 0);
    }
    const parent = path[path.length - 1];
    const previous = after ?? parent;
    const node: TreeNode = { key, children: [], red: true, previous, next: previous.next };
    if (node.next) node.next.previous = node;
    previous.next = parent.children[sides[sides.length - 1]] = node;
    this.balance(path, sides);
    return node;
  }

  /** The textbook repair after an insertion, along the path to the new node. */
  private balance(path: TreeNode[], sides: number[]): void {
    for (let depth = path.length - 1; depth > 0 && path[depth].red; depth -= 2) {
      const grandparent = path[depth - 1];
      const side = sides[depth - 1];
      const uncle = grandparent.children[1 - side];
      grandparent.red = true;
      if (uncle?.red) {
        path[depth].red = uncle.red = false;
        continue;
      }
      if (sides[depth] !== side) grandparent.children[side] = lift(path[depth], sides[depth]);
      const top = lift(grandparent, side);
      top.red = false;
      if (depth > 1) path[depth - 2].children[sides[depth - 2]] = top;
      else this.root = top;
      break;
    }
    this.root.red = false;
  }

  private moveRootFirst(): void {
    const { root, first } = this;
    if (!root.previous) return;
    root.previous.next = root.next;
    if (root.next) root.next.previous = root.previous;
    root.previous = undefined;
    root.next = first;
    this.first = first.previous = root;
  }
}

/** Rotates a child into its parent's place, and returns it. */
function lift(parent: TreeNode, side: number): TreeNode {
  const child = parent.children[side] as TreeNode;
  parent.children[side] = child.children[1 - side];
  child.children[1 - side] = parent;
  return child;
}
