import type { HeldStream } from "../input/held-streams.js";
import { labelledItems } from "../inspect/labelled-items.js";
import { counted, grouped } from "../inspect/output.js";
import { ValueNode } from "../inspect/tree/value-node.js";
import type { Piece } from "../inspect/tree/value-text.js";
import { DataInputStream } from "../io/data/data-input-stream.js";
import { JavaserError } from "../io/errors.js";
import { printable } from "../protocol/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { byId, element, onKeys, sizeText } from "./dom.js";
import type { OpenedInput } from "./opened-input.js";
import { SEARCH_DELAY } from "./search.js";
import { captionOf } from "./tree-pane.js";
import { VirtualList } from "./virtual-list.js";

/** A larger stream is not read just for its line in the list. */
const MOST_PREVIEWED = 200_000;
const MOST_NAME = 60;

function nameOf({ key = "" }: HeldStream): string {
  return printable(key.slice(-MOST_NAME));
}

/** The first line that `show` would print. */
function previewOf({ bytes, error }: HeldStream, options: ReadOptions): Piece[] {
  if (error) return [[`damaged: ${error.name}`, "alert"]];
  if (bytes.length > MOST_PREVIEWED) return [["a large stream", "faint"]];
  try {
    const [item] = labelledItems(new DataInputStream(bytes), options, true);
    return (item && ValueNode.rootsOf(item, {})[0]?.text) ?? [["no items", "faint"]];
  } catch (fault) {
    if (!(fault instanceof JavaserError)) throw fault;
    return [[fault.name, "alert"]];
  }
}

/** The streams of a document, to pick one from. */
export class StreamList {
  private readonly input: OpenedInput;
  private readonly options: () => ReadOptions;
  private readonly pick: (index: number) => void;
  private readonly list: VirtualList;
  /** The indexes of the streams that the filter lets through. */
  private shown: number[] = [];
  private current = 0;

  constructor(input: OpenedInput, options: () => ReadOptions, pick: (index: number) => void) {
    const host = byId("streams");
    const filter = byId<HTMLInputElement>("filter");
    this.input = input;
    this.options = options;
    this.pick = pick;
    this.list = new VirtualList(host, (at) => this.createRow(this.shown[at]));
    filter.value = "";
    this.filter("");
    let timer = 0;
    const apply = (): void => {
      clearTimeout(timer);
      this.filter(filter.value);
      if (this.shown.length > 0 && !this.shown.includes(this.current)) pick(this.shown[0]);
      else this.show(this.current);
    };
    filter.oninput = () => {
      clearTimeout(timer);
      timer = window.setTimeout(apply, SEARCH_DELAY);
    };
    onKeys(filter, {
      Enter: () => {
        apply();
        host.focus();
      },
    });
    onKeys(host, {
      ...this.list.keys(
        () => this.shown.indexOf(this.current),
        (at) => this.pickAt(at),
      ),
      Enter: () => byId("tree").focus(),
    });
  }

  show(index: number): void {
    this.current = index;
    this.list.activate(this.shown.indexOf(index));
  }

  /** Picks the next stream, or with -1 the one before. */
  step(by: number): void {
    this.pickAt(this.shown.indexOf(this.current) + by);
  }

  draw(): void {
    this.list.draw();
  }

  private pickAt(at: number): void {
    const index = this.shown[at];
    if (index !== undefined && index !== this.current) this.pick(index);
  }

  /** Keeps the streams that have the text in their name, or in a string or class name. `damaged` finds those that are. */
  private filter(text: string): void {
    const { streams } = this.input;
    const needle = text.toLowerCase();
    const decoder = new TextDecoder();
    const textOf = (stream: HeldStream): string =>
      `${nameOf(stream)}\n${stream.error ? "damaged" : ""}\n${decoder.decode(stream.bytes)}`.toLowerCase();
    this.shown = [...streams.keys()].filter((index) => !needle || textOf(streams[index]).includes(needle));
    this.list.setCount(this.shown.length);
    const damaged = streams.filter(({ error }) => error).length;
    byId("stream-count").replaceChildren(
      (needle ? `${grouped(this.shown.length)} of ` : "") + counted(streams.length, "stream"),
      damaged > 0 ? element("span", "alert", ` · ${grouped(damaged)} damaged`) : "",
    );
  }

  private createRow(index: number): HTMLElement {
    const stream = this.input.streams[index];
    const isChanged = this.input.changes.some((change) => change.index === index);
    const name = element("b", "", element("bdi", "", nameOf(stream) || `stream ${index + 1}`));
    const node = element(
      "div",
      isChanged ? "stream changed" : "stream",
      name,
      element("span", "size", isChanged ? "changed" : `line ${grouped(stream.line)}`),
      captionOf(previewOf(stream, this.options())),
      element("span", "size", sizeText(stream.bytes.length)),
    );
    node.role = "option";
    node.ariaSelected = String(index === this.current);
    node.onclick = () => this.pick(index);
    return node;
  }
}
