import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { worstOf } from "../../src/classpath/check/findings.js";
import { checkConstruction, checkLoading, checkReflection } from "../../src/classpath/check/loading.js";
import { openClassLoader } from "../../src/node/class-files.js";
import { describeJars, descriptionOf, writeFiles } from "../support/classes.js";
import { scratchFolder } from "../support/command.js";
import { jdk } from "../support/jdk.js";
import { root } from "../support/tools.js";

const debian = (name) => `/usr/share/java/${name}.jar`;

/** Each library, with the places where its jar may be. Kotlin's is in Debian's `kotlin` and in npm's `kotlin-compiler`. */
const LIBRARIES = {
  Scala: [debian("scala-library")],
  Kotlin: [debian("kotlin-stdlib"), join(root, "build/kotlin/node_modules/kotlin-compiler/lib/kotlin-stdlib.jar")],
  Guava: [debian("guava")],
  "Commons Lang": [debian("commons-lang3")],
  "Joda-Time": [debian("joda-time")],
};

describe.skipIf(!jdk)("every class has the serialVersionUID, fields and constants that the JDK gives it", () => {
  for (const [library, places] of Object.entries(LIBRARIES)) {
    const jar = places.find(existsSync);
    test.skipIf(!jar && !process.env.REQUIRE_TOOLS)(`in ${library}`, () => {
      const loader = openClassLoader(jar);
      const expected = describeJars(jar, [jar]);
      expect(expected.map(({ name }) => descriptionOf(loader.load(name)))).toEqual(expected);
      expect(expected.filter(({ uid }) => uid).length).toBeGreaterThan(50);
    });
  }
});

describe.skipIf(!jdk)("without the jars that it needs, a class fails to load exactly where it does in the JDK", () => {
  const folder = scratchFolder();
  for (const library of ["spring3-web", "quartz2", "hibernate3"]) {
    test.skipIf(!existsSync(debian(library)) && !process.env.REQUIRE_TOOLS)(`in ${library}`, () => {
      // In a folder of its own, its manifest leads nowhere.
      const entries = unzipSync(readFileSync(debian(library)), { filter: ({ name }) => !/MANIFEST|\/$/.test(name) });
      const jar = join(writeFiles(folder, { [`${library}.jar`]: zipSync(entries, { level: 0 }) }), `${library}.jar`);
      const loader = openClassLoader(jar, { release: jdk.version });
      const outcomes = describeJars(jar, [jar]).map(({ name, error }) => {
        const local = loader.load(name);
        const findings = [...checkLoading(local, loader), ...checkReflection(local, loader)];
        // The judge asks an enum for its constants.
        if (local.info.constants) findings.push(...checkConstruction(local, loader));
        return { name, error, verdict: worstOf(findings), message: findings[0]?.message };
      });
      expect(outcomes.filter(({ error, verdict }) => verdict === (error ? "reads" : "fails"))).toEqual([]);
      expect(outcomes.filter(({ error }) => error).length).toBeGreaterThan(3);
    });
  }
});
