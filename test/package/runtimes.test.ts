import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { chromiumPath, useBrowser } from "../support/browser.js";
import { command, scratchFolder } from "../support/command.js";
import { fixture, fixtureNames, fixturePath } from "../support/fixtures.js";
import { root, runtimes } from "../support/tools.js";

const folder = scratchFolder();
const fixtures = Object.fromEntries(
  [...fixtureNames, "session-gzip.bin"].map((name) => [name, Buffer.from(fixture(name)).toString("base64")]),
);

const program = (library, checker) => `import * as javaser from ${JSON.stringify(library)};
  import { check } from ${JSON.stringify(checker)};
  globalThis.faults = check(javaser, ${JSON.stringify(fixtures)});`;
const checker = join(root, "test/package/portable-check.js");

describe.skipIf(!chromiumPath)("in Chromium", () => {
  const openPage = useBrowser();

  test("a bundle reads and writes the fixtures under a strict content security policy", async () => {
    buildSync({
      stdin: { contents: program("javaser", checker), resolveDir: root },
      bundle: true,
      minify: true,
      outfile: join(folder, "bundle.js"),
    });
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'self'">`;
    writeFileSync(join(folder, "page.html"), `${policy}<script src="bundle.js"></script>`);
    const { page, errors } = await openPage(pathToFileURL(join(folder, "page.html")).href);
    expect([await page.evaluate(() => globalThis.faults), errors]).toEqual([[], []]);
  });
});

test.each(runtimes)("the library and the command run on %s", (runtime) => {
  const file = join(folder, "program.mjs");
  const url = (path) => pathToFileURL(path).href;
  writeFileSync(
    file,
    `${program(url(join(root, "dist/index.js")), url(checker))} console.log(JSON.stringify(await globalThis.faults));`,
  );
  expect(execFileSync(runtime, [file], { encoding: "utf8" })).toBe("[]\n");
  expect(execFileSync(runtime, [command, "json", fixturePath("session-gzip.bin")], { encoding: "utf8" })).toContain(
    "Ada Lovelace",
  );
});
