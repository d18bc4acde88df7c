import type { HeldStream } from "../input/held-streams.js";
import { offsetText } from "../inspect/meaning.js";
import { counted } from "../inspect/output.js";
import { percentText } from "../inspect/size/size-table.js";
import { JavaserError } from "../io/errors.js";
import { printJson } from "../json/print-json.js";
import { resolveLimits } from "../protocol/limits.js";
import { formatPath } from "../values/path.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { byId, element } from "./dom.js";
import { copy } from "./hand-over.js";
import { HexPane } from "./hex-pane.js";
import { IciclePane } from "./icicle-pane.js";
import { busy, errorMessage, type Message, showMessages, toast } from "./messages.js";
import { Model, type Selection, selectionOf } from "./model.js";
import { type Outline, type Row, rowAt } from "./row.js";
import { connectSearch } from "./search.js";
import { showSummary } from "./summary.js";
import { captionOf, openFirstLevels, openLike, TreePane } from "./tree-pane.js";
import { changeOf } from "./value-change.js";
import { closeEditor, openEditor, placeEditor } from "./value-editor.js";
import { ValueRow, ValueTree } from "./value-rows.js";
import { WireTree } from "./wire-rows.js";

/** What a view asks of the page. */
export interface ViewHost {
  showsWire(): boolean;
  showValues(): void;
  /** Takes the changed stream, and shows it in a new view. */
  change(bytes: Uint8Array, path: string): void;
}

/** One stream in the three panes, which share one selection. */
export class StreamView {
  private readonly stream: HeldStream;
  private readonly options: ReadOptions;
  private readonly host: ViewHost;
  private readonly model: Model;
  private readonly values: ValueTree;
  private wire: WireTree | undefined = undefined;
  private tree: TreePane;
  private readonly panes: [HexPane, IciclePane];
  private selection: Selection;
  /** The value that is selected, or that has the selected bytes. */
  private row: ValueRow | undefined = undefined;

  /** `earlier` is a view of the same stream before a change, whose open rows and selection are kept. */
  constructor(stream: HeldStream, options: ReadOptions, host: ViewHost, earlier?: StreamView) {
    const { scrollTop } = byId("tree");
    this.stream = stream;
    this.options = options;
    this.host = host;
    this.model = new Model(stream.bytes, options);
    this.values = new ValueTree(this.model, options);
    if (earlier) openLike(this.values, earlier.values);
    else openFirstLevels(this.values);
    const select = (selection: Selection): void => this.select(selection);
    this.panes = [new HexPane(byId("hex"), this.model, select), new IciclePane(byId("icicle"), this.model, select)];
    this.tree = this.createTree();
    byId("tree").scrollTop = 0;
    const [first] = this.outline.roots;
    this.selection = first?.selection ?? selectionOf(this.model.root);
    showMessages(this.messages(), (offset) => this.goTo(offset));
    this.select(this.selection, first);
    if (earlier && !host.showsWire()) {
      byId("tree").scrollTop = scrollTop;
      this.tree.pickLike(earlier.tree);
    }
    void showSummary(this.model, options);
  }

  private get outline(): Outline {
    if (!this.host.showsWire()) return this.values;
    if (!this.wire) {
      this.wire = new WireTree(this.model, this.values.reading);
      openFirstLevels(this.wire);
    }
    return this.wire;
  }

  private createTree(): TreePane {
    const { outline } = this;
    connectSearch(outline, (row) => this.select(row.selection, row));
    return new TreePane(byId("tree"), outline, this.model.bytes.length, {
      select: (selection, row) => this.select(selection, row),
      activate: () => this.host.showsWire() || this.edit(),
    });
  }

  /** Shows the other tree, at the same bytes. */
  switchTree(): void {
    this.tree = this.createTree();
    this.select(this.selection, this.host.showsWire() ? undefined : this.row);
  }

  draw(): void {
    for (const pane of [this.tree, ...this.panes]) pane.draw();
    placeEditor();
  }

  private messages(): Message[] {
    const { error, notes, bytes } = this.stream;
    const fault = this.model.fault ?? this.values.reading.fault;
    // Where a blob's wrapping is cut or damaged, that is the cause of what the reader found in its bytes.
    const cause = error && (error.name !== fault?.name || error.offset !== fault.offset) ? error : fault;
    return [
      ...(cause ? [errorMessage(cause, bytes.length > 0 ? (fault?.offset ?? bytes.length) : undefined)] : []),
      ...this.values.reading.items.flatMap(({ aborted }) => (aborted ? errorMessage(aborted, aborted.offset) : [])),
      ...notes.map((text): Message => ({ tone: "warning", text })),
      ...this.model.warnings.map(({ message, offset }): Message => ({ tone: "warning", text: message, offset })),
    ];
  }

  /** Selects a byte. One that could not be read is shown with the value that was being read. */
  private goTo(offset: number): void {
    const { root, bytes } = this.model;
    const start = Math.min(offset, bytes.length - 1);
    const span = this.model.spanAt(start) ?? this.model.spanAt((root.children?.at(-1)?.end ?? 0) - 1);
    const row = span && rowAt(this.outline.roots, span);
    this.select({ part: span?.part ?? root, start, end: start + 1 }, row);
    byId("hex").focus();
  }

  private select(selection: Selection, row: Row | undefined = rowAt(this.outline.roots, selection)): void {
    closeEditor();
    this.selection = selection;
    this.row = row instanceof ValueRow ? row : rowAt(this.values.roots, row?.selection ?? selection);
    this.tree.show(row);
    for (const pane of this.panes) pane.show(selection);
    this.showStatus();
  }

  private showStatus(): void {
    const { model, row } = this;
    const { part, start, end } = this.selection;

    const item = row && this.values.roots.length > 1 ? `item ${this.values.roots.indexOf(row.root) + 1}` : "";
    const place = `${offsetText(start)} · ${counted(end - start, "byte")} · ${percentText(end - start, model.bytes.length)}`;
    const meaning = model.spanAt(start)?.meaning ?? "not read";
    byId("status").replaceChildren(
      element("span", "item", item),
      element("b", "", row?.shortPath ?? ""),
      element("span", "meaning", part === model.root && end - start > 1 ? "the whole stream" : meaning),
      element("span", "place", place),
    );
    byId("copy-path").ariaDisabled = String(!row);
    byId("copy-json").ariaDisabled = String(row?.value === undefined);
    byId("edit").ariaDisabled = String(!row || typeof changeOf(row, this.values, this.options) === "string");
  }

  copyPath(): void {
    const { row, values } = this;
    if (!row) return;
    const isInFirst = row.root.isTopLevel && row.root.selection.part === values.objects[0];
    const item = values.itemIndexes[values.roots.indexOf(row.root)];
    const path = formatPath(isInFirst ? row.steps() : [{ kind: "item", item }, ...row.steps()]);
    void copy(path, `Copied the path${row.nestedIn ? " of the byte[]" : ""}.`);
  }

  copyJson(): void {
    const { row } = this;
    if (row?.value === undefined) return;
    const value = row.isEntry ? row.children().map((child) => child.value) : row.value;
    const item = { value, size: this.model.bytes.length, labels: this.values.reading.items[0].labels };
    let text = "";
    try {
      printJson(item, {}, resolveLimits(this.options.limits), (piece) => {
        text += piece;
      });
    } catch (error) {
      if (!(error instanceof JavaserError || error instanceof RangeError)) throw error;
      toast(`The value is too large to copy: ${error.message}`);
      return;
    }
    void copy(text, "Copied the value as JSON.");
  }

  edit(): void {
    const { row } = this;
    if (!row) return;
    const change = changeOf(row, this.values, this.options);
    if (typeof change === "string") {
      toast(change);
      return;
    }
    this.host.showValues();
    this.tree.show(row);
    openEditor(captionOf(row.caption()), change, (spelling) =>
      busy(this.model.bytes.length, () => this.host.change(change.apply(spelling), row.shortPath)),
    );
  }
}
