import { offsetText } from "../inspect/meaning.js";
import { BYTE_KINDS } from "../inspect/output.js";
import { element, onKeys, VirtualList } from "./dom.js";
import type { Model, Selection } from "./model.js";

const ROW = 16;

/** The bytes, coloured by kind. */
export class HexPane {
  private readonly model: Model;
  private readonly list: VirtualList;
  private selection = { start: 0, end: 0 };
  private cursor = 0;

  constructor(host: HTMLElement, model: Model, select: (selection: Selection) => void) {
    this.model = model;
    this.list = new VirtualList(host, (index) => this.createRow(index));
    this.list.setCount(Math.ceil(model.bytes.length / ROW));
    const pick = (offset: number): void => {
      this.cursor = Math.max(0, Math.min(model.bytes.length - 1, offset));
      const span = model.spanAt(this.cursor);
      if (span) select(span);
      this.list.reveal(Math.floor(this.cursor / ROW));
    };
    host.onclick = (event) => {
      const { offset } = (event.target as HTMLElement).dataset;
      if (offset) pick(Number(offset));
    };
    onKeys(host, {
      ArrowRight: () =>
        pick(Math.max(this.cursor + 1, Math.min(this.selection.end, this.model.spanAt(this.cursor)?.end ?? 0))),
      ArrowLeft: () => pick(Math.min(this.cursor, this.model.spanAt(this.cursor)?.start ?? this.cursor) - 1),
      ArrowDown: () => pick(this.cursor + ROW),
      ArrowUp: () => pick(this.cursor - ROW),
      PageDown: () => pick(this.cursor + ROW * this.list.pageSize),
      PageUp: () => pick(this.cursor - ROW * this.list.pageSize),
      Home: () => pick(0),
      End: () => pick(Infinity),
    });
  }

  show(selection: Selection): void {
    this.selection = selection;
    const isOwn = "meaning" in selection && this.cursor >= selection.start && this.cursor < selection.end;
    if (!isOwn) this.cursor = selection.start;
    this.list.reveal(Math.floor(this.cursor / ROW));
  }

  draw(): void {
    this.list.draw();
  }

  private createRow(index: number): HTMLElement {
    const { bytes, kinds } = this.model;
    const hex = element("span", "bytes");
    const text = element("span", "chars");
    for (let at = index * ROW; at < Math.min(index * ROW + ROW, bytes.length); at++) {
      const byte = bytes[at];
      const isSelected = at >= this.selection.start && at < this.selection.end;
      const className = `${BYTE_KINDS[kinds[at]] ?? "unread"}${isSelected ? " selected" : ""}${at === this.cursor ? " cursor" : ""}`;
      const cells = [
        element("i", className, byte.toString(16).padStart(2, "0")),
        element("i", className, byte > 31 && byte < 127 ? String.fromCharCode(byte) : "·"),
      ];
      for (const cell of cells) cell.dataset.offset = String(at);
      hex.append(cells[0]);
      text.append(cells[1]);
    }
    return element("div", "line", element("span", "offset", offsetText(index * ROW)), hex, text);
  }
}
