import type { Layer } from "../input/encodings/encoding.js";
import { isTextForm, wrap } from "../input/encodings/table.js";
import { counted } from "../inspect/output.js";
import { libraries } from "../libraries/index.js";
import { printable } from "../protocol/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { byId, element } from "./dom.js";
import { asText, copyBytes, download } from "./hand-over.js";
import { busy } from "./messages.js";
import type { OpenedInput } from "./opened-input.js";
import { StreamList } from "./stream-list.js";
import { StreamView, type ViewHost } from "./stream-view.js";

/** An input on the page: the list of its streams, the view of one, and the bar of its changes. */
export class Workbench implements ViewHost {
  readonly input: OpenedInput;
  /** Undefined for a lone stream. */
  readonly list: StreamList | undefined;
  view: StreamView;
  private index = 0;

  constructor(input: OpenedInput) {
    const name = printable(input.name ?? "pasted text");
    this.input = input;
    document.title = `${name} · javaser`;
    byId("name").textContent = name;
    document.body.dataset.state = input.streams.length > 1 ? "document" : "stream";
    const pick = (index: number): void => void busy(input.streams[index].bytes.length, () => this.show(index));
    this.list = input.streams.length > 1 ? new StreamList(input, () => this.options, pick) : undefined;
    this.view = this.show(0);
    this.showChanges();
  }

  private get options(): ReadOptions {
    return { ...this.input.options, classes: byId<HTMLInputElement>("libraries").checked ? libraries : undefined };
  }

  showsWire(): boolean {
    return byId("tree").classList.contains("wire");
  }

  showValues(): void {
    this.showTree(false);
  }

  showTree(isWire: boolean): void {
    if (isWire === this.showsWire()) return;
    byId("tree").classList.toggle("wire", isWire);
    byId("tree").ariaLabel = isWire ? "Wire" : "Values";
    byId("show-values").ariaPressed = String(!isWire);
    byId("show-wire").ariaPressed = String(isWire);
    this.view.switchTree();
  }

  /** Reads the stream again, as after the switch for libraries has changed. */
  reread(): Promise<unknown> {
    return busy(this.input.streams[this.index].bytes.length, () => this.show(this.index));
  }

  change(bytes: Uint8Array, path: string): void {
    this.input.change(this.index, bytes, path);
    this.showChanges();
    this.show(this.index, this.view);
  }

  undo(): Promise<void> {
    return busy(this.input.bytes.length, () => {
      const index = this.input.undo();
      if (index === undefined) return;
      this.showChanges();
      this.show(index, index === this.index ? this.view : undefined);
      byId("tree").focus();
    });
  }

  async copyResult(): Promise<void> {
    if (await copyBytes(this.input.bytes, "the result")) this.input.markSaved();
  }

  /** Copies one stream of a document, such as the value for an `HSET`. */
  async copyStream(): Promise<void> {
    const { input, index } = this;
    const { bytes, steps, layers } = input.streams[index];
    // Raw bytes that the document has escaped stay escaped, so that they can be pasted.
    const escapes: Layer[] =
      steps.includes("escaped") && !isTextForm(layers[0]?.form) ? [{ form: "escaped", spelling: {} }] : [];
    const hasAllChanges = input.changes.every((change) => change.index === index);
    if ((await copyBytes(wrap(bytes, [...escapes, ...layers]), "the stream")) && hasAllChanges) input.markSaved();
  }

  downloadResult(): void {
    const { bytes, name = asText(bytes) === undefined ? "stream.ser" : "stream.txt" } = this.input;
    download(bytes, name.replace(/(?<=.)(?=\.|$)/, "-changed"));
    this.input.markSaved();
  }

  draw(): void {
    this.list?.draw();
    this.view.draw();
  }

  private show(index: number, earlier?: StreamView): StreamView {
    const stream = this.input.streams[index];
    this.index = index;
    byId("forms").replaceChildren(...stream.steps.map((step) => element("span", "", step)));
    this.view = new StreamView(stream, this.options, this, earlier);
    this.list?.show(index);
    return this.view;
  }

  private showChanges(): void {
    const { changes, streams, bytes } = this.input;
    byId("changes").hidden = changes.length === 0;
    if (changes.length === 0) return;
    byId("change-count").textContent = counted(changes.length, "change");
    byId("changed-paths").textContent = [...new Set(changes.map(({ path }) => path).reverse())].join(", ");
    const title = streams.length > 1 ? "Copy all" : "Copy";
    byId("copy-result").textContent = asText(bytes) === undefined ? `${title} as Base64` : title;
  }
}
