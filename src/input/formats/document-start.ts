import type { EncodedStream } from "../content.js";
import { Text } from "./text/text.js";
import type { TextWindow } from "./window.js";

/** If no blob comes in so much text, the text alone decides. */
const LONGEST_LEAD = 1 << 20;
export const HEAD = 4096;

/** What the format of a document is decided from. It is the same however the document is cut into chunks. */
export interface DocumentStart {
  window: TextWindow;
  /** Where the text starts, after a byte-order mark. */
  at: number;
  /** The first characters, up to those of the first blob. */
  head: string;
  /** The first blob, as a search of plain text finds it, and all that is before it. */
  blob: EncodedStream | undefined;
  lead: string;
  /** All that stands before the blob on its line, and some of what follows it there. */
  before: string;
  after: string;
}

export function startOf(window: TextWindow, at: number): DocumentStart {
  const { text } = window;
  const search = new Text();
  let blob: EncodedStream | undefined;
  for (let end = at; !blob && end < at + LONGEST_LEAD; ) {
    window.need(end + 1);
    if (end >= text.length) break;
    window.floor = end;
    const record = search.read(window, end);
    [blob, end] = [record.cells[0]?.found, record.end];
  }
  window.floor = at;
  if (blob && blob.start >= at + LONGEST_LEAD) blob = undefined;
  const lead = text.slice(at, blob?.start ?? at + LONGEST_LEAD);
  const head = text.slice(at, Math.min(at + HEAD, blob ? blob.start + 4 : Number.POSITIVE_INFINITY));
  const before = blob ? lead.slice(Math.max(lead.lastIndexOf("\n"), lead.lastIndexOf("\r")) + 1) : "";
  return { window, at, head, blob, lead, before, after: blob ? window.after(blob.end) : "" };
}
