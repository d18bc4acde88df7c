import { isLongObject } from "../io/arguments.js";
import type { ClassDescriptor } from "../protocol/descriptor.js";
import type { ItemGroups } from "../values/definitions/class-spec.js";
import type { Definition } from "../values/definitions/definition-types.js";
import { JavaClass, toDefinitions } from "../values/definitions/java-class.js";
import { unwrap } from "../values/jdk/entry.js";
import { jdkClass } from "../values/jdk/table.js";
import { libraries } from "./index.js";
import { tomcat } from "./tomcat.js";

/** How the names of the libraries' classes start. A test compares this with `libraries`. */
export const LIBRARY_PACKAGES = /^(clojure|com\.fasterxml|com\.google|gnu|io\.vavr|it\.unimi|kotlin|org|scala)\./;

const mayHaveEntry = (descriptor: ClassDescriptor): boolean =>
  LIBRARY_PACKAGES.test(descriptor.name) ||
  (descriptor.hierarchy()[0].name === "java.util.TimeZone" && !jdkClass(descriptor.name));

const tomcatSessions = (): ItemGroups | undefined => toDefinitions(tomcat)[0].spec.itemGroups;

/** Tomcat's files start with a number: the count of the sessions, or the time at which one was made. */
function mayBeTomcats([first]: readonly unknown[]): boolean {
  const value = unwrap(first);
  return typeof value === "object" ? isLongObject(value) : /^\d{1,15}$/.test(String(value));
}

/** Does what `libraries` does, but leaves it untouched until a stream may need it. The command loads its code only then. */
export const librariesOnDemand: readonly Definition[] = Object.freeze([
  new JavaClass({
    name: "*",
    serialVersionUID: 0n,
    entryFor(descriptor) {
      for (const { spec } of mayHaveEntry(descriptor) ? toDefinitions(libraries) : []) {
        const entry = spec.entryFor?.(descriptor);
        if (entry) return entry;
      }
      return undefined;
    },
    sortKeyFor: (comparator) =>
      toDefinitions(LIBRARY_PACKAGES.test(comparator) ? libraries : [])
        .map(({ spec }) => spec.sortKeyFor?.(comparator))
        .find(Boolean),
    itemGroups: {
      mayStartWith: (items) => mayBeTomcats(items) && Boolean(tomcatSessions()?.mayStartWith(items)),
      of: (items) => (mayBeTomcats(items) ? tomcatSessions()?.of(items) : undefined),
    },
  }),
]);
