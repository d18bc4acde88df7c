import type { FinderOptions } from "../input/stream-finder.js";
import { byId, isTyping, onKeys } from "./dom.js";
import { extract } from "./embedded.js";
import { busy, showRefusal } from "./messages.js";
import { OpenedInput } from "./opened-input.js";
import { placeEditor } from "./value-editor.js";
import { Workbench } from "./workbench.js";

let bench: Workbench | undefined;

/** An input without a stream leaves the one before it on the page, with its changes. */
async function open(content: Uint8Array | File, name: string | undefined, options: FinderOptions = {}): Promise<void> {
  try {
    const bytes = content instanceof File ? new Uint8Array(await content.arrayBuffer()) : content;
    await busy(bytes.length, () => {
      const input = new OpenedInput(bytes, name, options);
      if (bench?.input.hasUnsavedChanges && !confirm("Drop the changes that were neither copied nor downloaded?"))
        return;
      byId("refusal").replaceChildren();
      bench = new Workbench(input);
      byId("tree").focus();
    });
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    showRefusal(name ?? "The pasted text", error);
  }
}

function openText(text: string | undefined): void {
  if (text?.trim()) void open(new TextEncoder().encode(text), undefined);
}

function openTransfer(transfer: DataTransfer | null): void {
  const [file] = transfer?.files ?? [];
  // A spreadsheet puts a picture of its cells on the clipboard, beside their text.
  if (file && !file.type.startsWith("image/")) void open(file, file.name);
  else openText(transfer?.getData("text/plain"));
}

function connectInputs(): void {
  const picker = byId<HTMLInputElement>("picker");
  picker.onchange = () => {
    const [file] = picker.files ?? [];
    if (file) void open(file, file.name);
    // The same file can then be picked again.
    picker.value = "";
  };
  byId("open").onclick = byId("choose").onclick = () => picker.click();
  const pasteFields = [byId<HTMLTextAreaElement>("paste"), byId<HTMLTextAreaElement>("first-paste")];
  document.onpaste = (event) => {
    if (isTyping(event) && !pasteFields.some((field) => field === event.target)) return;
    event.preventDefault();
    openTransfer(event.clipboardData);
  };
  // A phone's keyboard may type what is on the clipboard, with no paste event.
  for (const field of pasteFields) {
    onKeys(field, {
      Enter: () => {
        openText(field.value);
        field.value = "";
      },
    });
  }
  document.ondragover = (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  };
  document.ondragleave = () => document.body.classList.remove("dragging");
  document.ondrop = (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    openTransfer(event.dataTransfer);
  };
  window.onbeforeunload = (event) => (bench?.input.hasUnsavedChanges ? event.preventDefault() : undefined);
}

function connectCommands(): void {
  const buttons: Record<string, () => void> = {
    "show-values": () => bench?.showTree(false),
    "show-wire": () => bench?.showTree(true),
    libraries: () => bench?.reread(),
    "copy-path": () => bench?.view.copyPath(),
    "copy-json": () => bench?.view.copyJson(),
    edit: () => bench?.view.edit(),
    undo: () => bench?.undo(),
    "copy-stream": () => bench?.copyStream(),
    "copy-result": () => bench?.copyResult(),
    download: () => bench?.downloadResult(),
  };
  for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;
  onKeys(document.body, {
    "/": () => byId<HTMLInputElement>("search").select(),
    "[": () => bench?.list?.step(-1),
    "]": () => bench?.list?.step(1),
    w: () => bench?.showTree(!bench.showsWire()),
    p: buttons["copy-path"],
    c: buttons["copy-json"],
    e: buttons.edit,
    F2: buttons.edit,
    u: buttons.undo,
  });
  byId("tree").addEventListener("scroll", () => requestAnimationFrame(placeEditor));
}

function connectTheme(): void {
  const { dataset } = document.documentElement;
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const setTheme = (isDark: boolean): void => {
    dataset.theme = isDark ? "dark" : "light";
    bench?.draw();
  };
  setTheme(dark.matches);
  dark.onchange = () => setTheme(dark.matches);
  byId("theme").onclick = () => setTheme(dataset.theme !== "dark");
}

function start(): void {
  connectInputs();
  connectCommands();
  connectTheme();
  new ResizeObserver(() => bench?.draw()).observe(byId("panes"));
  const embedded = extract(byId("embedded").textContent ?? "");
  if (embedded) byId<HTMLInputElement>("libraries").checked = embedded.settings.libraries;
  if (embedded?.bytes.length) void open(embedded.bytes, embedded.settings.name, embedded.settings.options);
  else byId("first-paste").focus();
}

start();
