import { expect, test } from "vitest";
import { libraries } from "../../src/libraries/index.js";
import { LIBRARY_PACKAGES, librariesOnDemand } from "../../src/libraries/on-demand.js";

test("every rule of the libraries is reached on demand", () => {
  const others = libraries.filter((rule) => !librariesOnDemand.includes(rule));
  expect(others.length).toBeGreaterThan(15);
  const missed = others.filter(({ name, spec }) => !LIBRARY_PACKAGES.test(name) || !spec.entryFor || spec.itemGroups);
  expect(missed.map(({ name }) => name)).toEqual([]);
});
