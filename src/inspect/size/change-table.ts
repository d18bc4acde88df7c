import { sourceNameOf } from "../../protocol/signatures.js";
import { counted, grouped, type Write } from "../output.js";
import type { SizeReport } from "./report-types.js";
import { largestFirst, type PathChange, type SizeChange } from "./size-change.js";
import type { SizeSummary } from "./size-summary.js";
import { pathRows, percentText } from "./size-table.js";
import { type TableOptions, TablePrinter } from "./table-printer.js";

type Change = Omit<PathChange, "path"> & { name: string; instances?: number };

function signed(count: number): string {
  return (count > 0 ? "+" : count < 0 ? "-" : "") + grouped(Math.abs(count));
}

function comparison(before: number, after: number): string {
  if (before === after) return `${counted(after, "byte")}, as in the baseline`;
  const percent = before > 0 ? `, ${after > before ? "+" : ""}${percentText(after - before, before)}` : "";
  return `${counted(after, "byte")}, ${after > before ? "up" : "down"} from ${grouped(before)} (${signed(after - before)}${percent})`;
}

/** Writes what grew and shrank, as tables with bars. */
export function printChangeTables(
  report: SizeReport | SizeSummary,
  change: SizeChange,
  options: TableOptions,
  write: Write,
): void {
  const printer = new TablePrinter(options, write);
  const streams = "streams" in report ? report.streams : 1;
  const old = { streams: streams - change.streams, total: report.total - change.total };
  const isStore = streams > 1 || old.streams > 1;
  // A store grows with the number of its streams too, which says nothing about a class.
  const perStream = (before: number, after: number): number =>
    Math.round(after / (streams || 1) - before / (old.streams || 1));

  write(`${options.paint("heading", comparison(old.total, report.total))}\n`);
  if (isStore) {
    const average = comparison(Math.round(old.total / (old.streams || 1)), Math.round(report.total / (streams || 1)));
    write(`${counted(streams, "stream")}, and ${grouped(old.streams)} in the baseline\nper stream: ${average}\n`);
  }
  const table = (titles: string[], rows: Change[], isPath = false): void => {
    const most = Math.abs(rows[0]?.bytes);
    printer.table(
      [...titles, "before", "after", "change", ...(isStore ? ["per stream"] : [])],
      rows.map(({ name, instances, before, after, bytes }) => {
        const about = before === null || after === null ? "≈ " : "";
        const each = perStream(before ?? Math.max((after ?? 0) - bytes, 0), after ?? (before ?? 0) + bytes);
        const cells = [
          ...(instances === undefined ? [] : [signed(instances)]),
          ...[before, after].map((size) => (size === null ? "?" : grouped(size))),
          ...(isStore ? [bytes, each] : [bytes]).map((size) => about + signed(size)),
        ];
        return { name, isPath, cells, share: Math.abs(bytes) / most, role: bytes > 0 ? "references" : "payload" };
      }),
    );
  };
  table(
    ["class", "instances"],
    largestFirst([
      ...change.classes.map((row) => ({ ...row, name: sourceNameOf(row.name) })),
      ...change.proxies.map((row) => ({ ...row, name: `proxy of ${row.name}` })),
      { ...change.strings, name: "(strings)" },
    ]),
  );
  table(
    ["field, with its content"],
    change.fields.map((row) => ({ ...row, name: `${row.className}.${row.name}` })),
  );
  table(
    ["path, with its content"],
    pathRows(change.paths, options).map((row) => ({ ...row, name: row.path })),
    true,
  );
}
