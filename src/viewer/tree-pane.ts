import { type Part, PartKind, walk } from "../inspect/anatomy.js";
import { element, onKeys, sizeText, VirtualList, withoutPackage } from "./dom.js";
import { type Model, type Selection, selectionOf } from "./model.js";
import { captionOf, type Entry, entriesOf, isExpandable } from "./outline.js";

interface Row extends Entry {
  depth: number;
}

/** At first, levels are opened for as long as the rows stay this few. */
const FIRST_ROWS = 60;
const MOST_INDENT = 24;

/** The collapsible tree of values. */
export class TreePane {
  private readonly host: HTMLElement;
  private readonly model: Model;
  private readonly select: (selection: Selection) => void;
  private readonly list: VirtualList;
  private readonly open = new Set<Part>();
  private rows: Row[] = [];
  private current = -1;

  constructor(host: HTMLElement, model: Model, select: (selection: Selection) => void) {
    this.host = host;
    this.model = model;
    this.select = select;
    this.list = new VirtualList(host, (index) => this.createRow(index));
    this.openFirstLevels();
    const move = (by: number) => (): void => this.pick(Math.max(0, Math.min(this.rows.length - 1, this.current + by)));
    onKeys(host, {
      ArrowDown: move(1),
      ArrowUp: move(-1),
      PageDown: () => move(this.list.pageSize)(),
      PageUp: () => move(-this.list.pageSize)(),
      Home: move(-Infinity),
      End: move(Infinity),
      ArrowRight: () => (this.isOpen(this.current) ? move(1)() : this.toggle(this.current)),
      ArrowLeft: () => (this.isOpen(this.current) ? this.toggle(this.current) : this.pickParent()),
      Enter: () => this.activate(this.current),
      " ": () => this.toggle(this.current),
    });
  }

  private openFirstLevels(): void {
    this.layOut();
    let count = this.rows.length;
    const queue: Entry[] = this.rows.slice(0, FIRST_ROWS);
    for (const entry of queue) {
      const { kind, children = [], start } = entry.part;
      // A value that reads as one line needs no opening, and a descriptor is rarely what one came for.
      const isTold = /^(?!\d[\d,]* (entr|elem))./.test(this.model.naturalTexts.get(start) ?? "");
      if (!isExpandable(entry) || kind === PartKind.Descriptor || kind === PartKind.Enum || isTold) continue;
      const isTop = !entry.part.parent && this.open.size === 0;
      if (!isTop && count + children.length > FIRST_ROWS) continue;
      const entries = entriesOf(entry.part);
      count += entries.length;
      this.open.add(entry.part);
      if (count <= FIRST_ROWS) queue.push(...entries);
    }
    this.layOut();
  }

  private layOut(): void {
    const rows: Row[] = [];
    const stack = [entriesOf(this.model.root).values()];
    while (stack.length > 0) {
      const entry: Entry | undefined = stack[stack.length - 1].next().value;
      if (!entry) stack.pop();
      else {
        rows.push({ ...entry, depth: stack.length - 1 });
        if (!entry.field && this.open.has(entry.part)) stack.push(entriesOf(entry.part).values());
      }
    }
    this.rows = rows;
    this.list.setCount(rows.length);
  }

  private isOpen(index: number): boolean {
    return this.open.has(this.rows[index]?.part);
  }

  private toggle(index: number): void {
    const row = this.rows[index];
    if (!row || !isExpandable(row)) return;
    if (!this.open.delete(row.part)) this.open.add(row.part);
    this.layOut();
    this.pick(index);
  }

  /** Follows a reference, or opens or closes anything else. */
  private activate(index: number): void {
    const part = this.rows[index]?.part;
    const target = part?.kind === PartKind.Reference ? this.model.partsAt(part.number).at(-1) : undefined;
    if (target) this.select(selectionOf(target));
    else this.toggle(index);
  }

  private pick(index: number): void {
    if (this.rows[index]) this.select(this.rows[index]);
  }

  private pickParent(): void {
    const depth = this.rows[this.current]?.depth;
    this.pick(this.rows.findLastIndex((row, index) => index < this.current && row.depth < depth));
  }

  /** Opens the way to a selection, and marks the innermost row that holds it. */
  show({ part, start, end }: Selection): void {
    const { size } = this.open;
    const ownsRow = (parent: Part): boolean =>
      entriesOf(parent).some((entry) => entry.start <= start && end <= entry.end);
    for (let parent = part.parent; parent; parent = parent.parent) {
      if (!this.open.has(parent) && (parent !== part.parent || ownsRow(parent))) this.open.add(parent);
    }
    if (this.open.size > size) this.layOut();
    this.current = this.rows.findLastIndex((row) => row.start <= start && end <= row.end);
    if (this.current < 0) this.host.removeAttribute("aria-activedescendant");
    else this.host.setAttribute("aria-activedescendant", `row-${this.current}`);
    this.list.reveal(Math.max(this.current, 0));
  }

  draw(): void {
    this.list.draw();
  }

  /** All rows, open or not, whose name, class or value has the text in it. */
  search(text: string): Entry[] {
    const needle = text.toLowerCase();
    const matches: Entry[] = [];
    const searchIn = (parent: Part): undefined => {
      for (const entry of parent.children ? entriesOf(parent) : []) {
        const { type, value } = captionOf(entry, this.model);
        const name = entry.label.startsWith('"') ? "" : entry.label;
        if (`${name}\n${type}\n${entry.part.text ?? value}`.toLowerCase().includes(needle)) matches.push(entry);
      }
    };
    searchIn(this.model.root);
    for (const item of this.model.root.children ?? [])
      walk(item, (part) => (part.kind === PartKind.Descriptor ? false : searchIn(part)));
    return matches.sort((a, b) => a.start - b.start);
  }

  private createRow(index: number): HTMLElement {
    const row = this.rows[index];
    const { label, type, value, tone } = captionOf(row, this.model);
    const expandable = isExpandable(row);
    const twisty = element("span", expandable ? "twisty" : "leaf");
    const simple = withoutPackage(type);
    const typeNode = element(
      "span",
      "type",
      element("span", "package", type.slice(0, type.length - simple.length)),
      simple,
    );
    const caption = element(
      "span",
      "caption",
      label && element("span", "label", label),
      type && typeNode,
      element("span", tone, value),
    );
    const share = element("span", "share");
    share.style.setProperty("--share", `${((row.end - row.start) / this.model.bytes.length) * 100}%`);
    const node = element("div", "row", twisty, caption, element("span", "size", sizeText(row.end - row.start)), share);
    node.id = `row-${index}`;
    node.style.setProperty("--depth", String(Math.min(row.depth, MOST_INDENT)));
    node.setAttribute("role", "treeitem");
    node.setAttribute("aria-level", String(row.depth + 1));
    node.setAttribute("aria-selected", String(index === this.current));
    if (expandable) node.setAttribute("aria-expanded", String(this.isOpen(index)));
    node.onclick = (event) => {
      if (event.target === twisty) this.toggle(index);
      else if (event.detail === 2) this.activate(index);
      else this.pick(index);
    };
    return node;
  }
}
