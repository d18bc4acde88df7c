// Bundles a program as several CommonJS files, with each module in exactly one of them. esbuild's own splitting makes
// only ES modules, which Node is slow to load, and does not let us say where the cuts go.
import { existsSync } from "node:fs";
import { posix, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

/** The modules that `entryPoints` reach, with what each imports. */
export async function importGraph(entryPoints, options) {
  const { metafile } = await build({ ...options, entryPoints, outdir: "unused", write: false, metafile: true });
  return metafile.inputs;
}

async function exportsByModule(modules) {
  const { metafile } = await build({
    entryPoints: modules,
    format: "esm",
    outdir: "unused",
    write: false,
    metafile: true,
  });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

export function relativeImport(fromFile, toFile) {
  return posix.relative(posix.dirname(fromFile), toFile).replace(/^(?!\.)/, "./");
}

/**
 * Writes the files. `fileOf(module)` says where a module goes, and `prologueOf(file)` gives a file's first lines.
 * A file exports what others take from it, and all that its entry points export. Names can repeat between modules, so
 * each export goes by a number. The result gives the `file` and the `keys` of such a module's exports.
 */
export async function buildSplit({ entryPoints, fileOf, options, prologueOf = () => '"use strict";' }) {
  const graph = await importGraph(entryPoints, options);
  // What a plugin supplies is no file, and stays with its importer.
  const crossings = (module) =>
    graph[module].imports.filter(
      ({ path, external }) => !external && existsSync(path) && fileOf(path) !== fileOf(module),
    );
  const taken = Object.keys(graph)
    .flatMap(crossings)
    .map(({ path }) => path);
  const shared = [...new Set([...entryPoints, ...taken])].sort();
  const names = await exportsByModule(shared);
  let count = 0;
  const placeOf = (module) => ({ file: fileOf(module), keys: names.get(module).map((name) => [name, `$${count++}`]) });
  const places = new Map(shared.map((module) => [module, placeOf(module)]));
  const bindings = (module) => places.get(module).keys.map(([name, key]) => `${name} as ${key}`);

  /** Puts a module that only passes on the exports in the place of each one that is in another file. */
  const fromOtherFiles = (file) => ({
    name: "from-other-files",
    setup(builder) {
      builder.onResolve({ filter: /./, namespace: "elsewhere" }, ({ path }) => ({
        path,
        external: true,
        sideEffects: false,
      }));
      builder.onResolve({ filter: /./ }, ({ path, importer }) => {
        // package.json says that no module has side effects, but a program's entry point runs it.
        if (importer === "<stdin>") return { path: resolve(path), sideEffects: true };
        const module = relative(".", importer).replaceAll(sep, "/");
        const crossing = graph[module] && crossings(module).find(({ original }) => original === path);
        return crossing && { path: crossing.path, namespace: "elsewhere" };
      });
      builder.onLoad({ filter: /./, namespace: "elsewhere" }, ({ path }) => {
        const { file: other, keys } = places.get(path);
        return {
          contents: `export { ${keys.map(([name, key]) => `${key} as ${name}`)} } from "${relativeImport(file, other)}";`,
        };
      });
    },
  });

  const write = (file) => {
    const modules = shared.filter((module) => fileOf(module) === file);
    const imports = modules.map((module) => `import { ${bindings(module)} } from "./${module}";\n`);
    const keys = modules.flatMap((module) => places.get(module).keys.map(([, key]) => key));
    return build({
      ...options,
      banner: { js: prologueOf(file) },
      stdin: { contents: `${imports.join("")}module.exports = { ${keys} };`, resolveDir: "." },
      outfile: file,
      plugins: [fromOtherFiles(file), ...(options.plugins ?? [])],
    });
  };
  await Promise.all([...new Set(shared.map(fileOf))].map(write));
  return places;
}
