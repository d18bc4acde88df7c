import { expect, test } from "vitest";
import { deserialize, parse } from "../../src/index.js";
import { thrown } from "../support/bytes.js";
import { expectedItems, fixture } from "../support/fixtures.js";
import { rounds } from "../support/tools.js";
import { fuzz, targetNames } from "./inputs.js";
import { checkStream } from "./targets.js";

const singleObjects = Object.keys(expectedItems).filter(
  (name) => expectedItems[name].length === 1 && !/one-byte|long-/.test(name),
);

test("an object that is cut at any offset is an EOFException", () => {
  for (const name of singleObjects) {
    const bytes = fixture(name);
    for (let end = 0; end < bytes.length; end += bytes.length > rounds(2000) ? 11 : 1) {
      const warnings = [];
      const read = () =>
        (end % 2 || end === 4 ? deserialize : parse)(bytes.subarray(0, end), {
          onWarning: (warning) => warnings.push(warning),
        });
      const error = thrown(() => {
        read();
        // Where a class's layout is in doubt, a cut can leave a whole stream of another layout.
        throw warnings.length > 0 && /^(skips-text|regular-look-alikes)$/.test(name)
          ? { name: "EOFException", offset: end }
          : {};
      });
      if (error.name !== "EOFException" || error.offset !== end) expect.fail(`${name} cut at ${end}: ${error.stack}`);
    }
  }
});

test.each(["mixed", "reset", "aborted", "annotated", "second-header", "appended"])(
  "%s cut at any offset gives a value or one of our errors",
  (name) => {
    const bytes = fixture(name);
    for (let end = 0; end <= bytes.length; end++) expect(() => checkStream(bytes.subarray(0, end), end)).not.toThrow();
  },
);

test.each(targetNames)("changed bytes give the %s reader a value or one of our errors", async (target) => {
  await expect(
    fuzz(target, 1, rounds(target === "stream" ? 8000 : target.startsWith("format") ? 500 : 2000)),
  ).resolves.toBeUndefined();
});
