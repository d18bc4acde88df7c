import { beforeAll, describe, expect, test } from "vitest";
import { checkStream } from "../../src/classpath/check/check.js";
import { worstOf } from "../../src/classpath/check/findings.js";
import type { ClassLoader } from "../../src/classpath/class-loader.js";
import { JavaserError, parse } from "../../src/index.js";
import { openClassLoader } from "../../src/node/class-files.js";
import { readClasspath } from "../../src/node/read-classpath.js";
import { readWith } from "../support/classes.js";
import { scratchFolder } from "../support/command.js";
import { allJdks, jdk } from "../support/jdk.js";
import { classVersions } from "./class-versions.js";

/** What Java says for each cause of failure. */
const JAVA_SAYS = {
  "missing-class": /ClassNotFoundException|NoClassDefFoundError|cannot assign instance of java.util.(CollSer|EnumSet)/,
  "serial-version-uid": /local class incompatible/,
  "primitive-type": /incompatible types for field/,
  "field-value": /ClassCastException|ArrayStoreException|InvalidObjectException: Cannot cast/,
  "enum-constant": /enum constant \w+ does not exist/,
  "enum-changed": /cannot bind (non-)?enum descriptor/,
  "not-serializable": /class invalid for deserialization/,
  "no-constructor": /no valid constructor|unable to create instance/,
  "externalizable-changed": /Serializable incompatible with Externalizable/,
  "custom-data": /OptionalDataException|EOFException|StreamCorruptedException/,
};

describe.skipIf(!jdk)("on random pairs of class versions", () => {
  const folder = scratchFolder();
  let classpath = "";
  let pairs = [];
  let loader: ClassLoader;

  beforeAll(() => {
    ({ classpath, pairs } = classVersions(folder, Number(process.env.SEED ?? 4242), Number(process.env.PAIRS ?? 240)));
    loader = openClassLoader(classpath);
  });

  test.each(allJdks())("check fails exactly where JDK $version does, and names its cause", (using) => {
    const results = readWith(
      classpath,
      pairs.map(({ bytes }) => bytes),
      using,
    );
    const causes = new Set();
    const verdicts = { fails: 0, unsure: 0, reads: 0 };
    const disagreements = pairs.flatMap(({ home, changes, bytes }, index) => {
      const findings = checkStream(parse(bytes), loader);
      const failures = findings.filter(({ verdict }) => verdict === "fails");
      const { error } = results[index];
      const named = failures.find(({ cause }) => JAVA_SAYS[cause].test(error));
      if (named) causes.add(named.cause);
      verdicts[worstOf(findings)]++;
      // Java takes the custom data that it leaves after a record for the next value, and does not always notice.
      const derails = findings.some(({ message }) => message.includes("Java misreads what follows"));
      const applying = failures.filter(({ message }) => using.version === 17 || !message.includes("Java 17 fails"));
      const agrees = derails || (error ? named : applying.length === 0);
      return agrees ? [] : [{ home, changes, error, findings: findings.map(({ message }) => message) }];
    });
    expect(disagreements).toEqual([]);
    expect([...causes].sort()).toEqual(Object.keys(JAVA_SAYS).sort());
    expect(Math.min(verdicts.fails, verdicts.reads)).toBeGreaterThan(pairs.length / 8);
  });

  test("Java reads every blob that migrate accepts", () => {
    const classes = readClasspath(classpath);
    const accepted = pairs.flatMap(({ home, bytes }) => {
      try {
        const result = classes.migrate(bytes);
        return [{ home, result, isChanged: Buffer.compare(result, bytes) !== 0 }];
      } catch (error) {
        if (error instanceof JavaserError) return [];
        throw error;
      }
    });
    const results = readWith(
      classpath,
      accepted.map(({ result }) => result),
    );
    expect(accepted.flatMap(({ home }, index) => (results[index].error ? [[home, results[index]]] : []))).toEqual([]);
    expect(accepted.filter(({ isChanged }) => isChanged).length).toBeGreaterThan(pairs.length / 10);
  });
});
