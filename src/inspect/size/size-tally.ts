import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import type { ByteKind } from "../output.js";
import { ClassTally, heaviestClasses } from "./class-tally.js";
import type { ClassVersions } from "./class-versions.js";
import { FieldTallies } from "./field-tally.js";
import { heaviestPaths } from "./paths/heavy-paths.js";
import { PathTally } from "./paths/path-tally.js";
import type { ClassSize, SizeAdvice, SizeReport } from "./report-types.js";
import { StringPool } from "./string-pool.js";
import { ValueTable } from "./value-table.js";

/** The tables that measuring works in. They serve one stream after another. */
export class SizeMemory {
  readonly table = new ValueTable();
  readonly pool = new StringPool();
}

/** The totals of one stream or of many, which a `SizeTracer` for each stream adds to. */
export class SizeTally {
  readonly kinds: Record<ByteKind, number> = { header: 0, descriptors: 0, references: 0, structure: 0, payload: 0 };
  readonly strings = { instances: 0, ownBytes: 0 };
  /** Whether some `byte[]` starts like a stream. */
  hasNested = false;
  readonly fields = new FieldTallies();
  readonly paths = new PathTally(this.fields);
  /** Only a survey of several streams tells the versions of a class apart. */
  readonly versions: ClassVersions | undefined;
  readonly table: ValueTable;
  readonly pool: StringPool;
  /** By id, the classes that have had an instance since the last reset. */
  private readonly numbered: ClassTally[] = [];
  private readonly classes = new Map<string, ClassSize>();
  private readonly proxies = new Map<string, ClassSize>();
  private readonly byDescriptor = new DescriptorMap(
    (descriptor) => new ClassTally(descriptor, this.rowOf(descriptor), this.fields),
  );

  constructor({ table, pool } = new SizeMemory(), versions?: ClassVersions) {
    this.versions = versions;
    this.table = table;
    this.pool = pool;
  }

  of(descriptor: ClassDescriptor): ClassTally {
    return this.byDescriptor.get(descriptor);
  }

  /** `of`, for a class that rows are to name by its id. */
  numberedOf(descriptor: ClassDescriptor): ClassTally {
    const tally = this.of(descriptor);
    if (this.numbered[tally.id] !== tally) tally.number(this.numbered.push(tally) - 1);
    return tally;
  }

  classWith(id: number): ClassTally {
    return this.numbered[id];
  }

  /** The class of the value in a row of the table. Strings and nulls have none. */
  classAt(row: number): ClassTally | undefined {
    const id = this.table.classId(row);
    return id < 0 ? undefined : this.numbered[id];
  }

  /** Forgets what only references need, as a reset does. */
  restart(): void {
    this.table.clear();
    this.pool.clear();
    this.numbered.length = 0;
  }

  rowOf(descriptor: ClassDescriptor): ClassSize {
    const rows = descriptor.interfaces ? this.proxies : this.classes;
    const name = descriptor.interfaces?.join(", ") ?? descriptor.name;
    const size = rows.get(name) ?? { name, instances: 0, descriptorBytes: 0, ownBytes: 0 };
    rows.set(name, size);
    return size;
  }

  /** The report of a stream that has the totals to itself. */
  report(advice: SizeAdvice[]): SizeReport {
    return Object.assign(this.sizes(), heaviestPaths(this.paths.tree), { advice });
  }

  sizes(): Omit<SizeReport, "paths" | "morePaths" | "advice"> {
    return {
      total: Object.values(this.kinds).reduce((sum, bytes) => sum + bytes),
      kinds: { ...this.kinds },
      classes: heaviestClasses(this.classes.values()),
      proxies: heaviestClasses(this.proxies.values()),
      strings: { ...this.strings },
      fields: this.fields.sizes(),
    };
  }
}
