import { printable } from "../../protocol/path.js";
import { clipped } from "../meaning.js";
import { grouped, type Paint, type Role, type Write } from "../output.js";

const BAR = 20;
const EIGHTHS = " ▏▎▍▌▋▊▉";
export const MOST_ROWS = 10;
const MOST_NAME = 56;

export interface Row {
  name: string;
  /** The name is a path, which is never shortened, so that it can be given to `get`. */
  isPath?: boolean;
  cells: string[];
  /** The length of its bar, from 0 to 1. */
  share: number;
  role?: Role;
}

export interface TableOptions {
  /** Without it, each table has its ten heaviest rows. */
  all?: boolean;
  paint: Paint;
}

function bar(share: number): string {
  const eighths = Math.max(Math.round(share * BAR * 8), 1);
  return ("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7]).trimEnd();
}

/** Prints tables with a bar for each row. */
export class TablePrinter {
  readonly options: TableOptions;
  readonly write: Write;

  constructor(options: TableOptions, write: Write) {
    this.options = options;
    this.write = write;
  }

  heading(text: string): void {
    this.write(`\n${this.options.paint("heading", text)}\n`);
  }

  /** `titles` are those of the name and of the cells. The first `texts` columns are aligned left. */
  table(titles: string[], rows: Row[], texts = 1): void {
    if (rows.length === 0) return;
    const { write } = this;
    const { paint, all } = this.options;
    const shown = all ? rows : rows.slice(0, MOST_ROWS);
    const lines = shown.map(({ name, isPath, cells }) => [
      isPath ? printable(name) : this.shortened(name),
      ...cells.map((cell) => this.shortened(cell)),
    ]);
    const standsAlone = lines.map(([name], index) => shown[index].isPath && name.length > MOST_NAME);
    const widths = titles.map((title, column) =>
      lines.reduce(
        (most, line, index) => (column === 0 && standsAlone[index] ? most : Math.max(most, line[column].length)),
        title.length,
      ),
    );
    const aligned = (line: string[]): string =>
      line.map((cell, column) => cell[column < texts ? "padEnd" : "padStart"](widths[column])).join("  ");
    this.heading(aligned(titles));
    for (const [index, { share, role = "class" }] of shown.entries()) {
      const [name, ...cells] = lines[index];
      const line = standsAlone[index] ? `${name}\n${aligned(["", ...cells])}` : aligned(lines[index]);
      write(`${line}${share > 0 ? `  ${paint(role, bar(share))}` : ""}\n`);
    }
    if (shown.length < rows.length) write(paint("faint", `… ${grouped(rows.length - shown.length)} more\n`));
  }

  private shortened(name: string): string {
    const text = clipped(name);
    return this.options.all || text.length <= MOST_NAME ? text : `…${text.slice(1 - MOST_NAME)}`;
  }
}
