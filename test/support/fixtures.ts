import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./tools.js";

const folder = join(root, "fixtures");

export const fixturePath = (name) => join(folder, name.endsWith(".bin") ? name : `${name}.ser`);
export const fixture = (name) => new Uint8Array(readFileSync(fixturePath(name)));

/** The items that Java says each fixture should read as. Fixtures that are not in it have tests of their own. */
export const expectedItems = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));

/** Every fixture that can be read without a definition. */
export const fixtureNames = readdirSync(folder)
  .filter((name) => name.endsWith(".ser") && name !== "protocol-1.ser")
  .map((name) => name.slice(0, -4));
