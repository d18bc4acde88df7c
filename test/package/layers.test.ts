import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/tools.js";

/** Each layer, from the bottom up, with its rooms. */
const HOUSE = {
  io: ["bits", "buffer", "data"],
  protocol: ["graph", "read", "write"],
  input: ["encodings", "formats"],
  values: undefined,
  json: ["reader"],
  edit: ["apply", "match", "views"],
  libraries: undefined,
  classpath: undefined,
  inspect: undefined,
  viewer: undefined,
  node: [],
  cli: ["commands", "input", "output", "store"],
};
const LAYERS = Object.keys(HOUSE);
/** The lowest layer that may import a package. Node's own modules, and any other, count as `node`. */
const PACKAGES = { long: "io", pako: "input", diff: "inspect" };

const source = join(root, "src");
const imports = readdirSync(source, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.replaceAll("\\", "/"))
  .flatMap((file) =>
    Array.from(
      readFileSync(join(source, file), "utf8").matchAll(
        /(?:^(?:import|export) (type )?[^";]*from |import\()"([^"]+)"/gm,
      ),
      ([, typeOnly, target]) => ({
        file,
        typeOnly,
        target: target[0] === "." ? posix.join(posix.dirname(file), target) : target,
        isPackage: target[0] !== ".",
      }),
    ),
  );
const described = (list) => list.map(({ file, target }) => `${file} imports ${target}`);

test("the folders are the layers and their rooms", () => {
  expect(readdirSync(source).sort()).toEqual([...LAYERS, "index.ts"].sort());
  for (const [layer, rooms] of Object.entries(HOUSE).filter(([, rooms]) => rooms)) {
    const found = readdirSync(join(source, layer), { withFileTypes: true }).filter((entry) => entry.isDirectory());
    expect(found.map(({ name }) => name).sort(), layer).toEqual(rooms);
  }
});

test("each layer imports only from those below it, and only node and cli from Node", () => {
  const height = (path) => LAYERS.indexOf(path === "index.ts" ? "inspect" : path.split("/")[0]);
  const wrong = imports.filter(
    ({ file, target, isPackage }) => height(isPackage ? (PACKAGES[target] ?? "node") : target) > height(file),
  );
  expect(imports.length).toBeGreaterThan(500);
  expect(described(wrong)).toEqual([]);
});

test("inside a layer, reading and writing do not import each other", () => {
  const opposite = { read: "write", write: "read" };
  const wrong = imports.filter(({ file, target }) => {
    const [layer, room] = file.split("/");
    return target.startsWith(`${layer}/${opposite[room]}/`);
  });
  expect(described(wrong)).toEqual([]);
});

test("an edit goes one way: views know nothing of match, match nothing of apply, and only edit uses those two", () => {
  const mayImport = { match: /^edit\/(match\/|apply\/|[^/]+$)/, apply: /^edit\/(apply\/|[^/]+$)/ };
  const wrong = imports.filter(({ file, target }) => {
    const [layer, room] = target.split("/");
    return layer === "edit" && room in mayImport && !mayImport[room].test(file);
  });
  expect(described(wrong)).toEqual([]);
});

test("the main entry point brings in nothing of the libraries or of class files", () => {
  const reached = new Set(["index.ts"]);
  for (const from of reached) {
    for (const { file, target, typeOnly } of imports) {
      if (file === from && !typeOnly) reached.add(target.replace(/\.js$/, ".ts"));
    }
  }
  expect(reached).toContain("values/read/deserialize.ts");
  expect([...reached].filter((file) => /^(libraries|classpath)\//.test(file))).toEqual([]);
});
