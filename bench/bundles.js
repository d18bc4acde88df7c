import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The size of a minified, gzipped browser bundle of a program that imports only these names. */
export function bundleSize(names) {
  const stdin = { contents: `export { ${names} } from "javaser";`, resolveDir: import.meta.dirname };
  const { outputFiles } = buildSync({
    stdin,
    alias: { javaser: "./dist/esm/index.js" },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}
