import { librariesOnDemand } from "../libraries/on-demand.js";
import { Flag } from "../protocol/codes.js";
import { ClassDescriptor } from "../protocol/descriptor.js";
import { toDefinitions } from "../values/definitions/java-class.js";
import { libraryEntryOf } from "../values/library-entries.js";
import type { ReadOptions } from "../values/read/value-builder.js";
import type { LibrariesFlags } from "./options.js";

/** The option `classes` for `--libraries` and `--no-libraries`. */
export function classesFor(flags: LibrariesFlags): ReadOptions["classes"] {
  return flags.libraries ? librariesOnDemand : undefined;
}

/** The first of these classes that a library has an entry for. */
export function findLibraryClass(classNames: Iterable<string>): string | undefined {
  const classes = toDefinitions(librariesOnDemand);
  for (const name of classNames) {
    const bare = new ClassDescriptor({ name, serialVersionUID: 0n, flags: Flag.Serializable, fields: [] });
    if (libraryEntryOf(bare, classes)) return name;
  }
  return undefined;
}
