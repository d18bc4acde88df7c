import { DAMAGED_START, damagedHeader } from "../../content.js";
import { looksLikeDamagedBlob, MOST_TITLE_LINES } from "../../pasted.js";
import { loneStream, type StoredStream } from "../../stored-stream.js";
import { CONTEXT } from "../window.js";

/** What stands around the value in a row of a column, as clients print it. */
const ROW_START = /^(\xef\xbb\xbf)?\s*(\| |\d+\) )?(\\+x|0x|[xXb]?["'])?$/;
const ROW_END = /^["']?( *\|)?\s*$/;

/**
 * In a column of blobs, a row whose start is lost has no signature to be found by. This looks at the lines next to the
 * rows that were found, so that such a row is reported and does not pass for a title.
 */
export class ColumnWatch {
  /** Whether the line before this one was a row. */
  private isBelowRow = false;
  private isRow = false;
  private hasBlob = false;
  private lineText = "";
  private lineOffset = 0;
  /** Damaged lines at the top, which count once a row follows. */
  private atTop: StoredStream[] = [];

  /** Returns the damaged rows that end in this text, which starts at this line and offset. */
  passText(text: string, firstLine: number, offset: number): StoredStream[] {
    const damaged: StoredStream[] = [];
    for (let at = 0, line = firstLine; this.isRow || this.isBelowRow || line <= MOST_TITLE_LINES; line++) {
      const end = text.indexOf("\n", at);
      this.lineText += text.slice(at, Math.min(at + CONTEXT - this.lineText.length, end < 0 ? text.length : end));
      if (end < 0) break;
      const isDamaged = !this.hasBlob && looksLikeDamagedBlob(this.lineText);
      const blob =
        isDamaged && loneStream({ error: damagedHeader(DAMAGED_START), isAlone: false, line, offset: this.lineOffset });
      if (blob) (this.isBelowRow ? damaged : this.atTop).push(blob);
      this.isBelowRow = this.isRow || (this.isBelowRow && (isDamaged || this.lineText.trim() === ""));
      this.isRow = this.hasBlob = false;
      this.lineText = "";
      at = end + 1;
      this.lineOffset = offset + at;
    }
    return damaged;
  }

  /** Returns the damaged rows above this blob, which has `before` and `after` on its line. */
  passBlob({ line, steps }: StoredStream, before: string, after: string): StoredStream[] {
    this.isRow = steps.length > 0 && ROW_START.test(before) && ROW_END.test(after);
    this.hasBlob = this.isRow || this.isBelowRow || line <= MOST_TITLE_LINES;
    return this.atTop.splice(0).filter(() => this.isRow);
  }
}
