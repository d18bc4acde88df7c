import { watchHeap } from "../../protocol/heap-watch.js";
import type { ResolvedLimits } from "../../protocol/limits.js";
import { printWithinLimit } from "../../values/model/printing.js";
import { formatStep } from "../../values/path.js";
import type { LabelledItem } from "../labelled-items.js";
import type { Paint, Write } from "../output.js";
import { type Attachment, type NodeOptions, ValueNode } from "./value-node.js";
import type { Piece } from "./value-text.js";

export interface TreeOptions extends NodeOptions {
  depth?: number;
  paint: Paint;
  limits: ResolvedLimits;
}

/** From this depth on, lines carry their depth as a number instead of more indentation. */
const MOST_INDENT = 32;
const MOST_PATH_CHARS = 100;
const MARGINS: Record<Attachment, string | undefined> = { branch: undefined, trace: "    ", cause: "" };

/** A value whose children are being printed. */
interface Open {
  children: Iterator<ValueNode>;
  /** The next child, which says whether the one before it was the last. */
  ahead: ValueNode | undefined;
  indent: string;
  path: string;
}

class TreePrinter {
  private readonly options: TreeOptions;
  private readonly write: Write;
  /** The path at which each object was shown. */
  private readonly shownAt = new Map<object, string>();
  private readonly stack: Open[] = [];

  constructor(options: TreeOptions, write: Write) {
    this.options = options;
    this.write = write;
  }

  print(root: ValueNode): void {
    const { stack } = this;
    this.line(root, "", "");
    for (let open = stack.at(-1); open; open = stack.at(-1)) {
      const node = open.ahead;
      if (!node) {
        stack.pop();
        continue;
      }
      open.ahead = open.children.next().value;
      const isDeep = stack.length > MOST_INDENT;
      const isLast = open.ahead?.attachment !== "branch";
      const margin = MARGINS[node.attachment];
      const branch = margin ?? (isLast ? "└─ " : "├─ ");
      this.write(this.options.paint("faint", open.indent + (isDeep ? `(${stack.length}) ` : "") + branch));
      this.line(node, isDeep ? open.indent : open.indent + (margin ?? (isLast ? "   " : "│  ")), open.path);
    }
  }

  private line(node: ValueNode, indent: string, parentPath: string): void {
    const { object } = node;
    this.pieces(node.label);
    this.pieces(node.text);
    const earlier = object && this.shownAt.get(object);
    if (earlier !== undefined) this.pieces([[` ↑ same as ${earlier.replace(/^\./, "") || "the top"}`, "faint"]]);
    else if (object) this.open(node, object, indent, parentPath);
    this.write("\n");
  }

  /** Ends the line of an object that has not been shown, and lets its children follow. */
  private open(node: ValueNode, object: object, indent: string, parentPath: string): void {
    const fullPath = parentPath + node.steps.map(formatStep).join("");
    const path = fullPath.length > MOST_PATH_CHARS ? `…${fullPath.slice(20 - MOST_PATH_CHARS)}` : fullPath;
    const children = node.children();
    const ahead = children.next().value;
    const isCut = ahead && this.stack.length >= (this.options.depth ?? Infinity);
    if (isCut) this.pieces([[" …", "faint"]]);
    else if (ahead) this.stack.push({ children, ahead, indent, path });
    // An empty value is shorter than saying where it was.
    const isShown = ahead ? !isCut : this.pieces(node.content()) > 0;
    if (isShown && node.mayBeShared) watchHeap(this.shownAt.set(object, path));
    if (node.isIncomplete) this.pieces([[" (incomplete)", "alert"]]);
  }

  /** Writes pieces, and returns their number. */
  private pieces(pieces: Iterable<Piece>): number {
    let count = 0;
    for (const [text, role] of pieces) {
      this.write(role ? this.options.paint(role, text) : text);
      count++;
    }
    return count;
  }
}

/** Writes an item as a tree with class names. */
export function printTree(item: LabelledItem, options: TreeOptions, write: Write): void {
  const roots = ValueNode.rootsOf(item, options);
  const print = (to: Write): void => {
    const printer = new TreePrinter(options, to);
    for (const root of roots) printer.print(root);
  };
  printWithinLimit(print, item.size, options.limits, write);
}
