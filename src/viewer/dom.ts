export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** The only way in which text gets into the page, and it is never parsed as markup. */
export function element(tag: string, className: string, ...content: (string | Node)[]): HTMLElement {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...content);
  return node;
}

const ROW_HEIGHT = 22;
/** Browsers cannot make an element much taller than this, so a longer list scrolls faster. */
const MOST_HEIGHT = 8_000_000;

/** A scrolling list of which only the visible rows exist. */
export class VirtualList {
  private readonly viewport: HTMLElement;
  private readonly spacer = element("div", "spacer");
  private readonly rows = element("div", "rows");
  private readonly createRow: (index: number) => HTMLElement;
  private count = 0;

  constructor(viewport: HTMLElement, createRow: (index: number) => HTMLElement) {
    this.viewport = viewport;
    this.createRow = createRow;
    this.spacer.append(this.rows);
    viewport.replaceChildren(this.spacer);
    viewport.onscroll = () => this.draw();
  }

  get pageSize(): number {
    return Math.max(1, Math.floor(this.viewport.clientHeight / ROW_HEIGHT));
  }

  /** The scroll distance of one row. */
  private get step(): number {
    const hidden = Math.max(1, this.count - this.pageSize);
    return Math.min(ROW_HEIGHT, (MOST_HEIGHT - this.viewport.clientHeight) / hidden);
  }

  private get first(): number {
    return Math.floor(this.viewport.scrollTop / this.step + 0.001);
  }

  setCount(count: number): void {
    this.count = count;
    this.spacer.style.height = `${Math.min(count * ROW_HEIGHT, MOST_HEIGHT)}px`;
  }

  /** Scrolls a row into view if it is not, and draws. */
  reveal(index: number): void {
    const { first, pageSize } = this;
    if (index === first + pageSize) this.viewport.scrollTop = (index - pageSize + 1) * this.step;
    else if (index === first - 1) this.viewport.scrollTop = index * this.step;
    else if (index < first || index > first + pageSize) this.viewport.scrollTop = (index - (pageSize >> 2)) * this.step;
    this.draw();
  }

  draw(): void {
    const { first, step } = this;
    const visible = Math.max(0, Math.min(this.pageSize + 2, this.count - first));
    this.rows.style.top = `${step < ROW_HEIGHT ? this.viewport.scrollTop : first * ROW_HEIGHT}px`;
    this.rows.replaceChildren(...Array.from({ length: visible }, (_, index) => this.createRow(first + index)));
  }
}

/** Runs the action for a key, if it has one. */
export function onKeys(target: HTMLElement, actions: Record<string, () => void>): void {
  target.onkeydown = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  };
}

export function sizeText(bytes: number): string {
  return bytes < 1000
    ? `${bytes} B`
    : bytes < 999_950
      ? `${(bytes / 1000).toFixed(1)} kB`
      : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** A class name without its package. */
export function withoutPackage(name: string): string {
  return name.replace(/^(?:[a-z_][\w$]*\.)+/, "");
}
