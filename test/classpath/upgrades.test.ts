import { beforeAll, describe, expect, test } from "vitest";
import { checkBlob } from "../../src/classpath/check/check-blob.js";
import { worstOf } from "../../src/classpath/check/findings.js";
import { JavaserError } from "../../src/index.js";
import { openClassLoader } from "../../src/node/class-files.js";
import { readClasspath } from "../../src/node/read-classpath.js";
import { scratchFolder } from "../support/command.js";
import { allJdks, jdk } from "../support/jdk.js";
import { rounds } from "../support/tools.js";
import { differences, readGraphs, upgrades } from "./upgrades.js";

/** Whether a finding tells of the loss of a field's value. A field's name starts with that of its class. */
function tellsOf(field, { cause, className, member }) {
  if (cause === "field-dropped") return member === field;
  const isOfClass = className.endsWith(`.${field.split("_")[0]}`);
  return isOfClass && (cause === "superclass-dropped" || (cause === "data-dropped" && field.endsWith("extra")));
}

describe.skipIf(!jdk)("on random upgrades and graphs", () => {
  const folder = scratchFolder();
  let classpath = "";
  let cases = [];

  beforeAll(() => {
    const count = Number(process.env.UPGRADES ?? rounds(500));
    ({ classpath, cases } = upgrades(folder, Number(process.env.SEED ?? 26), count, 8));
  });

  test.each(allJdks())(
    "check says reads only where JDK $version loses nothing untold, and fails only where it does",
    (using) => {
      const loader = openClassLoader(classpath, { release: using.version });
      const results = readGraphs(
        classpath,
        cases.map(({ bytes }) => bytes),
        using,
      );
      const verdicts = { fails: 0, unsure: 0, reads: 0 };
      const wrong = cases.flatMap(({ home, changes, seed, bytes, values }, index) => {
        const findings = checkBlob(bytes, loader, {});
        const verdict = worstOf(findings);
        verdicts[verdict]++;
        const { error, values: read } = results[index];
        const lost = error ? [] : differences(values, read);
        const untold = lost.filter((field) => !findings.some((found) => tellsOf(field, found)));
        const failures = findings.filter((each) => each.verdict === "fails").map(({ message }) => message);
        // Java does not always notice that it has misread, and later releases get over a missing class in dropped data.
        const mayPass = (message) => /misreads/.test(message) || (using.version > 17 && /Java 17 fails/.test(message));
        const isRight = error || untold.length > 0 ? verdict !== "reads" : failures.every(mayPass);
        return isRight
          ? []
          : [{ home, changes, seed, error, untold, findings: findings.map(({ message }) => message) }];
      });
      expect(wrong).toEqual([]);
      expect(Math.min(verdicts.fails, verdicts.reads)).toBeGreaterThan(cases.length / 5);
      expect(verdicts.unsure).toBeLessThan(cases.length / 4);
    },
  );

  test("Java reads each migrated blob with the values that it had, and the defaults", () => {
    const classes = readClasspath(classpath, { release: jdk.version });
    const refusals = [];
    const migrated = cases.flatMap((each) => {
      try {
        const result = classes.migrate(each.bytes, each.rules);
        return { ...each, result, ...classes.check(result) };
      } catch (error) {
        if (!(error instanceof JavaserError)) throw error;
        refusals.push({ ...each, message: error.message });
        return [];
      }
    });
    const results = readGraphs(
      classpath,
      migrated.map(({ result }) => result),
    );
    const wrong = migrated.flatMap(
      ({ home, changes, seed, values, expected, rules, result, verdict, causes }, index) => {
        const { error, values: read } = results[index];
        const dropped = rules.drop.map((rule) => rule.split("#")[1]);
        const isTold = (field) =>
          dropped.includes(field) || causes.some((cause) => tellsOf(field, { ...cause, className: cause.class }));
        const untold = error ? [] : differences(values, read, expected).filter((field) => !isTold(field));
        const left = dropped.filter((field) => Buffer.from(result).includes(field));
        // The only readObject here reads what its writeObject wrote, so that doubt is no excuse.
        const isDoubted = causes.some((each) => each.verdict === "unsure" && each.cause !== "own-code");
        const isRight = left.length === 0 && verdict !== "fails" && (isDoubted || (!error && untold.length === 0));
        return isRight ? [] : [{ home, changes, seed, error, untold, left }];
      },
    );
    expect(wrong).toEqual([]);
    const hasNoRules = ({ rules }) => Object.values(rules).every((list) => Object.keys(list).length === 0);
    const verdictOn = ({ bytes }) => worstOf(checkBlob(bytes, classes.loader, {}));
    const needless = refusals.filter((each) => hasNoRules(each) && verdictOn(each) === "reads");
    expect(needless.map(({ message }) => message)).toEqual([]);
    const repaired = migrated.filter((each) => verdictOn(each) === "fails");
    expect(repaired.length).toBeGreaterThan(cases.length / 10);
  });
});
