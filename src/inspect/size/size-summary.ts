import { BYTE_KINDS, type ByteKind } from "../output.js";
import { firstFields, ranked, worded } from "./advice/wording.js";
import { heaviestClasses } from "./class-tally.js";
import { ClassVersions, type VersionSize } from "./class-versions.js";
import { type PathList, PathSum } from "./paths/path-sum.js";
import type { PathTree } from "./paths/path-tree.js";
import type { ClassSize, FieldSize, SizeAdvice, SizeReport } from "./report-types.js";

/** The size of one stream among many. */
export interface StreamSize {
  /** Where it is: a file, a line, or both. */
  source: string;
  /** Whose it is, if its document says. */
  key?: string;
  /** The class of its first object, or null if it has none or its report does not say. */
  className: string | null;
  bytes: number;
}

/** Where the bytes of many streams go. */
export interface SizeSummary extends SizeReport {
  streams: number;
  /** The ten largest streams. */
  largest: StreamSize[];
  /** A row for each class and serialVersionUID. */
  descriptors: VersionSize[];
  /** The classes that have more than one serialVersionUID. */
  mixedVersions: string[];
}

/** What can be added to a sum: a report, or measured streams with all their paths. It is plain data, which a thread can post. */
export type SumPart = Omit<SizeSummary, "mixedVersions" | keyof PathList> & (PathList | { tree: PathTree });

const MOST_LARGEST = 10;

/** Adds up reports, and the sums of other reports, in memory that depends on their classes and not on their number. */
export class SizeSum {
  readonly paths = new PathSum();
  private streams = 0;
  private readonly kinds: Record<ByteKind, number> = {
    header: 0,
    descriptors: 0,
    references: 0,
    structure: 0,
    payload: 0,
  };
  private readonly classes = new Map<string, ClassSize>();
  private readonly proxies = new Map<string, ClassSize>();
  private readonly strings = { instances: 0, ownBytes: 0 };
  private readonly fields = new Map<string, FieldSize>();
  /** By kind and class. */
  private readonly advice = new Map<string, Omit<SizeAdvice, "message">>();
  private readonly largest: StreamSize[] = [];
  private readonly versions = new ClassVersions();

  add(part: SumPart): void {
    this.streams += part.streams;
    for (const kind of BYTE_KINDS) this.kinds[kind] += part.kinds[kind];
    for (const row of part.classes) addRow(this.classes, row.name, row, ["instances", "descriptorBytes", "ownBytes"]);
    for (const row of part.proxies) addRow(this.proxies, row.name, row, ["instances", "descriptorBytes", "ownBytes"]);
    this.strings.instances += part.strings.instances;
    this.strings.ownBytes += part.strings.ownBytes;
    for (const row of part.fields) addRow(this.fields, `${row.className}\0${row.name}`, row, ["bytes"]);
    if ("tree" in part) this.paths.addTree(part.tree);
    else this.paths.addList(part);
    this.addAdvice(part.advice);
    for (const stream of part.largest) this.addStreamSize(stream);
    for (const row of part.descriptors) this.versions.merge(row);
  }

  addAdvice(advice: readonly SizeAdvice[]): void {
    for (const { kind, saving, estimate, className, fields = [] } of advice) {
      const sum = addRow(this.advice, `${kind} ${className}`, { kind, saving, estimate, className, fields }, [
        "saving",
      ]);
      sum.estimate ||= estimate;
      if (fields.some((field) => !sum.fields?.includes(field)))
        sum.fields = firstFields([...(sum.fields ?? []), ...fields]);
    }
  }

  addStreamSize(stream: StreamSize): void {
    const { largest } = this;
    largest.splice(largest.findLastIndex(({ bytes }) => bytes >= stream.bytes) + 1, 0, stream);
    if (largest.length > MOST_LARGEST) largest.pop();
  }

  summary(): SizeSummary {
    const descriptors = this.versions.sizes();
    const total = Object.values(this.kinds).reduce((sum, bytes) => sum + bytes);
    return {
      streams: this.streams,
      total,
      kinds: this.kinds,
      classes: heaviestClasses(this.classes.values()),
      proxies: heaviestClasses(this.proxies.values()),
      strings: this.strings,
      fields: heaviest(this.fields.values()),
      ...this.paths.heaviest(),
      advice: ranked(
        Array.from(this.advice.values(), (advice) => worded(advice)),
        total,
      ),
      largest: this.largest,
      descriptors,
      mixedVersions: mixedVersionsIn(descriptors),
    };
  }
}

/** Adds the numbers under `columns` to the row of the same key, and returns that row. */
function addRow<Key, Column extends string, Row extends Record<Column, number>>(
  rows: Map<Key, Row>,
  key: Key,
  row: Row,
  columns: Column[],
): Row {
  const sum = rows.get(key);
  if (!sum) rows.set(key, row);
  const numbers: Record<Column, number> | undefined = sum;
  if (numbers) for (const column of columns) numbers[column] += row[column];
  return sum ?? row;
}

function heaviest<Row extends { bytes: number }>(rows: Iterable<Row>): Row[] {
  return [...rows].sort((a, b) => b.bytes - a.bytes);
}

function mixedVersionsIn(descriptors: VersionSize[]): string[] {
  const seen = new Set<string>();
  const mixed = new Set<string>();
  for (const { name, serialVersionUID } of descriptors)
    if (serialVersionUID !== null) (seen.has(name) ? mixed : seen).add(name);
  return [...mixed].sort();
}
