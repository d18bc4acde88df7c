import { withKey } from "../../input/stored-stream.js";
import { sourceNameOf } from "../../protocol/signatures.js";
import { clipped } from "../meaning.js";
import { BYTE_KINDS, type ByteKind, counted, grouped, type Write } from "../output.js";
import { withoutWaypoints } from "./paths/path-steps.js";
import type { SizeAdvice, SizeReport } from "./report-types.js";
import type { SizeSummary } from "./size-summary.js";
import { MOST_ROWS, type Row, type TableOptions, TablePrinter } from "./table-printer.js";

interface SizeRow extends Omit<Row, "cells" | "share"> {
  cells?: (number | string)[];
  bytes: number;
  /** The bytes are a lower bound. */
  atLeast?: boolean;
}

export function headline({ total, kinds }: { total: number; kinds: Record<ByteKind, number> }): string {
  return `${counted(total, "byte")}: ${grouped(kinds.payload)} payload, ${grouped(total - kinds.payload)} overhead`;
}

export function savingText({ saving, estimate }: SizeAdvice): string {
  return estimate ? `Saves about ${counted(saving, "byte")} (estimate).` : `Saves ${counted(saving, "byte")}.`;
}

export function percentText(bytes: number, total: number): string {
  return `${((bytes / (total || 1)) * 100).toFixed(1)}%`;
}

/** Prints tables whose rows have a share of one total. */
class SharePrinter extends TablePrinter {
  private readonly total: number;

  constructor(total: number, options: TableOptions, write: Write) {
    super(options, write);
    this.total = total;
  }

  /** `titles` are those of the name and of `cells`. Bytes, share and bar follow them. */
  shares(titles: string[], rows: SizeRow[]): void {
    const { total } = this;
    const lines = rows.map(({ cells = [], bytes, atLeast, ...row }) => ({
      ...row,
      cells: [
        ...cells.map((cell) => (typeof cell === "number" ? grouped(cell) : cell)),
        (atLeast ? "≥ " : "") + grouped(bytes),
        percentText(bytes, total),
      ],
      share: Math.min(bytes / total, 1),
    }));
    this.table([...titles, "bytes", "share"], lines, typeof rows[0]?.cells?.[0] === "string" ? 2 : 1);
  }
}

/** Where not all paths fit in their table, only the start and the end of each long way do. */
export function pathRows<Path extends { path: string; bytes: number }>(paths: Path[], { all }: TableOptions): Path[] {
  return all || paths.length <= MOST_ROWS ? paths : withoutWaypoints(paths, { last: 1 });
}

function classRows({ classes, proxies, strings }: SizeReport | SizeSummary): SizeRow[] {
  return [
    ...classes.map((row) => ({ ...row, name: sourceNameOf(row.name) })),
    ...proxies.map((row) => ({ ...row, name: `proxy of ${row.name}` })),
    ...(strings.instances > 0 ? [{ ...strings, name: "(strings)", descriptorBytes: 0 }] : []),
  ]
    .map(({ name, instances, descriptorBytes, ownBytes }) => ({
      name,
      cells: [instances, descriptorBytes, ownBytes],
      bytes: descriptorBytes + ownBytes,
    }))
    .sort((a, b) => b.bytes - a.bytes);
}

/** The tables that only a sum over streams has. */
function printSummary({ largest, descriptors, mixedVersions }: SizeSummary, printer: SharePrinter, write: Write): void {
  printer.shares(
    ["largest stream", "class"],
    largest.map(({ source, key, className, bytes }) => ({
      name: withKey(source, key),
      cells: [sourceNameOf(className ?? "")],
      bytes,
    })),
  );
  printer.shares(
    ["descriptor repeated across streams", "streams"],
    descriptors
      .filter(({ streams }) => streams > 1)
      .map(({ name, streams, bytes }) => ({ name: sourceNameOf(name), cells: [streams], bytes })),
  );
  if (mixedVersions.length > 0) printer.heading("classes with more than one serialVersionUID");
  const mixed = new Map(mixedVersions.map((name) => [name, ""]));
  for (const { name, serialVersionUID, streams, firstIn } of descriptors) {
    if (!mixed.has(name) || serialVersionUID === null) continue;
    const line = `  ${clipped(serialVersionUID)} in ${counted(streams, "stream")}, first in ${clipped(firstIn)}\n`;
    mixed.set(name, mixed.get(name) + line);
  }
  for (const [name, lines] of mixed) write(`${clipped(sourceNameOf(name))}\n${lines}`);
}

/** Writes a report as tables with bars. */
export function printSizeTables(report: SizeReport | SizeSummary, options: TableOptions, write: Write): void {
  const { paint } = options;
  const printer = new SharePrinter(report.total, options, write);
  const isSum = "streams" in report;
  const paths = pathRows(report.paths, options);
  write(`${paint("heading", (isSum ? `${counted(report.streams, "stream")}, ` : "") + headline(report))}\n`);
  printer.shares(
    ["kind"],
    BYTE_KINDS.map((kind) => ({ name: kind, bytes: report.kinds[kind], role: kind })),
  );
  printer.shares(["class", "instances", "descriptor", "own"], classRows(report));
  printer.shares(
    ["field, with its content"],
    report.fields.map(({ className, name, bytes }) => ({ name: `${className}.${name}`, bytes })),
  );
  printer.shares(
    ["path, with its content", "values"],
    paths.map(({ path, count, bytes, atLeast }) => ({ name: path, isPath: true, cells: [count], bytes, atLeast })),
  );
  if (isSum) printSummary(report, printer, write);
  if (report.advice.length > 0) printer.heading("advice");
  for (const advice of report.advice) write(`• ${advice.message}\n  ${paint("payload", savingText(advice))}\n`);
}
