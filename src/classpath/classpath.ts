import { type Bytes, type NewBytes, toBytes } from "../io/arguments.js";
import type { Definition } from "../values/definitions/definition-types.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import { type CheckResult, checkResultOf } from "./check/check-blob.js";
import { ClassFileDefinitions } from "./definitions.js";
import { type MigrateOptions, Migration } from "./migrate/migrate.js";
import { textOfDefault } from "./migrate/rules.js";

/** The classes of some jars and folders. `readClasspath` makes one. */
export interface Classpath {
  /**
   * The definition of a class or an enum, by its binary name, such as `com.acme.Order$Line`. It serves wherever one from
   * `defineClass` does, and its fields have the definitions and element types that the class declares.
   */
  get<Value = unknown>(name: string): Definition<Value, unknown>;
  /** Says whether Java would read a stream with these classes, and why not. Throws if the stream is damaged. */
  check(bytes: Bytes, options?: ReadOptions): CheckResult;
  /**
   * A stream that these classes read, with their serialVersionUIDs and field types and with the rules applied. Throws if
   * a value would be lost, or if Java would still not read it. `onWarning` hears of doubts, and of what stays in the bytes.
   */
  migrate(bytes: Bytes, options?: MigrateOptions): NewBytes;
}

export class OpenClasspath extends ClassFileDefinitions implements Classpath {
  /** A loop over a store gives the same rules each time, so what was worked out for them is kept. */
  #latest: { key: string; migration: Migration } | undefined;

  check(bytes: Bytes, options: ReadOptions = {}): CheckResult {
    return checkResultOf(toBytes(bytes), this.loader, options);
  }

  migrate(bytes: Bytes, options: MigrateOptions = {}): NewBytes {
    const { rename, drop, defaults } = options;
    const values = Object.entries(defaults ?? {}).map(([name, value]) => [name, textOfDefault(value)]);
    const key = JSON.stringify([rename, drop, values]);
    if (this.#latest?.key !== key) this.#latest = { key, migration: new Migration(options, this) };
    return this.#latest.migration.migrate(toBytes(bytes), options);
  }
}
