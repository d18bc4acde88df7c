import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { deserializeAll } from "../../src/index.js";
import { libraries, tomcat } from "../../src/libraries/index.js";
import { LIBRARY_PACKAGES, librariesOnDemand } from "../../src/libraries/on-demand.js";
import { timeZones } from "../../src/libraries/time-zones.js";
import { root } from "../support/tools.js";

test("every rule of the libraries is reached on demand", () => {
  const others = libraries.filter((rule) => ![timeZones, ...tomcat].includes(rule));
  expect(others.length).toBeGreaterThan(15);
  const missed = others.filter(
    ({ name, spec }) => !LIBRARY_PACKAGES.test(name) || !(spec.entryFor ?? spec.sortKeyFor) || spec.itemGroups,
  );
  expect(missed.map(({ name }) => name)).toEqual([]);
});

const folder = join(root, "fixtures/libraries");

test.each(readdirSync(folder).filter((name) => name.endsWith(".ser")))("%s reads the same on demand", (name) => {
  const read = (classes) => deserializeAll(readFileSync(join(folder, name)), { classes });
  expect(read(librariesOnDemand)).toEqual(read(libraries));
});
