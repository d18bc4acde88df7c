import { type Part, PartKind } from "../inspect/anatomy.js";
import { classText, clipped, excerpt } from "../inspect/meaning.js";
import { BYTE_KINDS } from "../inspect/output.js";
import { Field } from "../protocol/descriptor.js";
import { isMapLevel } from "../protocol/path.js";
import { onKeys, sizeText, withoutPackage } from "./dom.js";
import { childIndexAt, type Model, type Selection, selectionOf } from "./model.js";

const LEVEL = 23;
/** Parts narrower than this many pixels are drawn together. */
const THINNEST = 3;
/** The strip at the bottom, which has the kind of the bytes under each pixel. */
const STRIP = 8;

interface Box {
  part: Part;
  left: number;
  right: number;
  level: number;
}

/** A field's name, or the key of a map's value. */
function nameOf(part: Part): string {
  if (part.role instanceof Field) return `${clipped(part.role.name)}: `;
  if (part.role !== "custom" || !part.level || !isMapLevel(part.level) || !part.children) return "";
  const siblings = part.parent?.children ?? [];
  const index = childIndexAt(siblings, part.start);
  const isValue =
    (index - siblings.findIndex(({ role, kind }) => role === "custom" && kind !== PartKind.Block)) % 2 === 1;
  const key = isValue ? siblings[index - 1].text : undefined;
  return key === undefined ? "" : `${clipped(key)}: `;
}

const TITLES: Partial<Record<PartKind, string>> = {
  [PartKind.Primitives]: "fields",
  [PartKind.Descriptor]: "descriptor",
  [PartKind.Block]: "block",
  [PartKind.Elements]: "elements",
  [PartKind.Exception]: "abort",
};

function titleOf(part: Part): string {
  if (part.kind === PartKind.Marker) return part.text ?? "stream";
  if (part.kind === PartKind.String) return nameOf(part) + excerpt(part.text as string);
  const simpleName = part.children ? withoutPackage(classText(part.descriptor)) : "";
  return TITLES[part.kind] ?? (simpleName && nameOf(part) + simpleName);
}

/** The longest of the texts that fits, or the start of the last one. */
function fitted(context: CanvasRenderingContext2D, texts: string[], width: number): string {
  const last = texts[texts.length - 1];
  const fitting = texts.find((text) => context.measureText(text).width <= width);
  return fitting ?? `${last.slice(0, Math.floor((last.length * width) / context.measureText(last).width) - 2)}…`;
}

/** Sizes as an icicle: each value is as wide as its bytes, below the value that holds it. */
export class IciclePane {
  private readonly canvas: HTMLCanvasElement;
  private readonly model: Model;
  private zoom: Part;
  /** The zoom is the user's choice, and not one that follows the selection. */
  private isChosen = false;
  private selection: Selection | undefined;
  private boxes: Box[] = [];

  constructor(canvas: HTMLCanvasElement, model: Model, select: (selection: Selection) => void) {
    this.canvas = canvas;
    this.model = model;
    this.zoom = model.root;
    const pick = (part: Part | undefined): void => part && select(selectionOf(part));
    const selected = (): Part => this.selection?.part ?? model.root;
    const sibling = (by: number): Part | undefined => {
      const { children = [] } = selected().parent ?? model.root;
      return children[childIndexAt(children, selected().start) + by];
    };
    canvas.onclick = (event) => pick(this.partAt(event));
    canvas.ondblclick = (event) => {
      const part = this.partAt(event);
      this.zoomTo(part === this.zoom ? part.parent : part);
    };
    canvas.onmousemove = (event) => {
      const part = this.partAt(event);
      canvas.title = part ? `${titleOf(part)} ${sizeText(part.size)}`.trim() : "";
    };
    onKeys(canvas, {
      ArrowLeft: () => pick(sibling(-1)),
      ArrowRight: () => pick(sibling(1)),
      ArrowUp: () => pick(selected().parent ?? model.root),
      ArrowDown: () =>
        pick(
          selected().children?.reduce<Part | undefined>(
            (most, part) => (most && most.size >= part.size ? most : part),
            undefined,
          ),
        ),
      Enter: () => this.zoomTo(selected()),
      Escape: () => this.zoomTo(undefined),
    });
  }

  private partAt({ offsetX, offsetY }: MouseEvent): Part | undefined {
    return this.boxes.find(
      ({ left, right, level }) => level === Math.floor(offsetY / LEVEL) && offsetX >= left && offsetX < right,
    )?.part;
  }

  private zoomTo(part: Part | undefined): void {
    this.zoom = part ?? this.model.root;
    this.isChosen = part !== undefined;
    this.draw();
  }

  show(selection: Selection): void {
    this.selection = selection;
    const { root } = this.model;
    const holders = [selection.part];
    const levels = Math.floor((this.canvas.clientHeight - STRIP) / LEVEL);
    while (holders.length <= levels && holders[0] !== root) holders.unshift(holders[0].parent ?? root);
    const isInView = holders.slice(-levels).includes(this.zoom);
    // A selection that is too deep to be seen is shown with the last few values that hold it.
    if (!isInView || !this.isChosen) this.zoom = holders.length <= levels ? root : (holders.at(2 - levels) ?? root);
    this.isChosen &&= isInView;
    this.draw();
  }

  draw(): void {
    const { canvas, zoom, selection, model } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    const style = getComputedStyle(canvas);
    const colour = (name: string): string => style.getPropertyValue(`--${name}`);
    const xOf = (offset: number): number => ((offset - zoom.start) / zoom.size) * width;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `12px ${style.fontFamily}`;
    context.textBaseline = "middle";
    this.boxes = this.layOut(xOf, width, Math.floor((height - STRIP) / LEVEL));
    const fills = new Map([...BYTE_KINDS, "object"].map((name) => [name, colour(`${name}-fill`)]));
    const ink = colour("ink");
    for (const { part, left, right, level } of this.boxes) {
      const isValue =
        part.children && part.kind !== PartKind.Descriptor && (part === model.root || model.kinds[part.start] !== 1);
      context.fillStyle = fills.get(isValue ? "object" : BYTE_KINDS[model.kinds[part.end - 1]]) ?? ink;
      context.beginPath();
      context.roundRect(left, level * LEVEL, Math.max(right - left - 1, 1), LEVEL - 1, 3);
      context.fill();
      const title = right - left < 44 ? "" : titleOf(part);
      if (!title) continue;
      context.fillStyle = ink;
      const text = fitted(context, [`${title}  ${sizeText(part.size)}`, title], right - left - 10);
      context.fillText(text, left + 5, level * LEVEL + LEVEL / 2);
    }
    const strong = BYTE_KINDS.map(colour);
    for (let x = 0; x < width; x++) {
      context.fillStyle =
        strong[model.kinds[zoom.start + Math.floor(((x + 0.5) / width) * zoom.size)]] ?? colour("alert");
      context.fillRect(x, height - STRIP + 2, 1, STRIP);
    }
    if (!selection) return;
    const left = xOf(selection.start);
    const across = Math.max(xOf(selection.end) - left - 1, 2);
    const level =
      this.boxes.findLast((box) => box.part.start <= selection.start && selection.end <= box.part.end)?.level ?? 0;
    context.strokeStyle = colour("accent");
    context.lineWidth = 2;
    context.beginPath();
    context.roundRect(left + 1, level * LEVEL + 1, across - 1, height - level * LEVEL - 2, 3);
    context.stroke();
  }

  /** Only what can be seen: a run of thin parts is one box, found without looking at each. */
  private layOut(xOf: (offset: number) => number, width: number, levels: number): Box[] {
    const boxes: Box[] = [{ part: this.zoom, left: 0, right: width, level: 0 }];
    const thinnest = (this.zoom.size / width) * THINNEST;
    for (const { part, level } of boxes) {
      const { children = [] } = part;
      for (let index = 0; index < children.length && level + 1 < levels; ) {
        const first = children[index];
        const next =
          first.size >= thinnest ? index + 1 : Math.max(index + 1, childIndexAt(children, first.start + thinnest));
        boxes.push({ part: first, left: xOf(first.start), right: xOf(children[next - 1].end), level: level + 1 });
        index = next;
      }
    }
    return boxes;
  }
}
