import { type Part, PartKind } from "../inspect/anatomy.js";
import { classText, clipped, excerpt } from "../inspect/meaning.js";
import { BYTE_KINDS } from "../inspect/output.js";
import { Field } from "../protocol/descriptor.js";
import { onKeys, sizeText } from "./dom.js";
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

function titleOf(part: Part): string {
  const name = part.role instanceof Field ? `${clipped(part.role.name)}: ` : "";
  if (part.kind === PartKind.String) return name + excerpt(part.text as string);
  if (part.kind === PartKind.Primitives) return "fields";
  if (part.kind === PartKind.Descriptor) return "descriptor";
  if (part.children) return name + classText(part.descriptor).replace(/^(?:[a-z_][\w$]*\.)+/, "");
  return part.kind === PartKind.Block
    ? "block"
    : part.kind === PartKind.Elements
      ? "elements"
      : part.kind === PartKind.Marker
        ? (part.text ?? "stream")
        : "";
}

/** Sizes as an icicle: each value is as wide as its bytes, below the value that holds it. */
export class IciclePane {
  private readonly canvas: HTMLCanvasElement;
  private readonly model: Model;
  private zoom: Part;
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
    this.draw();
  }

  show(selection: Selection): void {
    this.selection = selection;
    if (selection.start < this.zoom.start || selection.end > this.zoom.end) this.zoom = this.model.root;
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
      if (right - left < 36) continue;
      context.save();
      context.clip();
      context.fillStyle = ink;
      context.fillText(
        `${titleOf(part)}  ${right - left > 120 ? sizeText(part.size) : ""}`.trim(),
        left + 6,
        level * LEVEL + LEVEL / 2,
      );
      context.restore();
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
