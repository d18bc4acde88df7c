import type { Definition } from "../values/definitions/definition-types.js";
import { JavaClass, toDefinitions } from "../values/definitions/java-class.js";
import { libraries } from "./index.js";
import { timeZones } from "./time-zones.js";
import { tomcat } from "./tomcat.js";

/** How the names of the libraries' classes start. A test compares this with `libraries`. */
export const LIBRARY_PACKAGES = /^(clojure|com\.fasterxml|com\.google|gnu|io\.vavr|it\.unimi|kotlin|org|scala)\./;

const byPackage = new JavaClass({
  name: "*",
  serialVersionUID: 0n,
  entryFor(descriptor) {
    for (const { spec } of LIBRARY_PACKAGES.test(descriptor.name) ? toDefinitions(libraries) : []) {
      const entry = spec.entryFor?.(descriptor);
      if (entry) return entry;
    }
    return undefined;
  },
});

/** Does what `libraries` does, but leaves it untouched until a stream has one of its classes. The command loads it then. */
export const librariesOnDemand: readonly Definition[] = Object.freeze([byPackage, timeZones, ...tomcat]);
