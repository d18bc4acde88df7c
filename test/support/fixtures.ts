import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.js";

const folder = join(root, "fixtures");
const samples = join(folder, "samples");
const paths = new Map(
  [folder, samples].flatMap((parent) => readdirSync(parent).map((file) => [file, join(parent, file)])),
);

/** A fixture is at the top of the folder if an example of the manual reads it, and else among the samples or `libraries/`. */
export const fixturePath = (name) => {
  const file = name.endsWith(".bin") ? name : `${name}.ser`;
  return paths.get(file) ?? join(folder, file);
};
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));

/** The items that Java says each fixture should read as. Fixtures that are not in it have tests of their own. */
export const expectedItems = JSON.parse(readFileSync(join(samples, "expected.json"), "utf8"));

/** Every fixture that can be read without a definition. */
export const fixtureNames = [...paths.keys()]
  .sort()
  .filter((name) => name.endsWith(".ser") && name !== "protocol-1.ser")
  .map((name) => name.slice(0, -4));
