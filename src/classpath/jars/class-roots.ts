import { toLatin1 } from "../../io/text-codes.js";
import { readClass } from "../class-file/read-class.js";
import type { ClassInfo } from "../class-info.js";
import { type Entries, readAll } from "./entries.js";
import type { Expander } from "./expander.js";
import { Zip } from "./zip.js";

/** A place where a class loader looks for classes. */
export interface ClassRoot {
  /** Is the same for roots that Java searches in no fixed order, such as the jars of `lib/*`. */
  readonly group?: string;
  has(className: string): boolean;
  read(className: string): ClassInfo | undefined;
  /** The binary name that each class file here has by its path. */
  names(): string[];
}

/** How archives are read. */
export interface JarSettings {
  readonly expander: Expander;
  /** The Java release, which picks among the versions of a class in a multi-release jar. */
  readonly release: number;
}

const VERSIONS = "META-INF/versions/";
/** Where a Spring Boot jar and a war keep the application, each with `classes` and `lib` in it. */
const APPLICATIONS = ["BOOT-INF/", "WEB-INF/"];
const LIBRARY = /^[^/]+\/lib(-provided)?\/[^/]+\.jar$/;

/** The value of an attribute in the main section of a jar's manifest. */
export function manifestValue(entries: Entries, attribute: string): string | undefined {
  const manifest = entries.open("META-INF/MANIFEST.MF");
  // A line that starts with a space continues the one before it, even in the middle of a character.
  const unfolded = manifest && toLatin1(readAll(manifest)).replace(/\r\n?/g, "\n").replaceAll("\n ", "");
  const line = unfolded
    ?.split("\n\n", 1)[0]
    .split("\n")
    .find((each) => each.toLowerCase().startsWith(`${attribute.toLowerCase()}:`));
  return line?.slice(attribute.length + 1).trim();
}

/** The classes under a folder of an archive or of the disk. The first of `prefixes` that has a class wins. */
function rootAt(entries: Entries, prefixes: readonly string[]): ClassRoot {
  const pathOf = (className: string): string | undefined => {
    const path = `${className.replaceAll(".", "/")}.class`;
    return prefixes.map((prefix) => prefix + path).find((each) => entries.has(each));
  };
  return {
    has: (className) => pathOf(className) !== undefined,
    read(className) {
      const path = pathOf(className);
      const file = path && entries.open(path);
      const info = file ? readClass(readAll(file), entries.label(path)) : undefined;
      // Java does not load a class from the wrong folder either.
      return info?.name === className ? info : undefined;
    },
    names: () =>
      prefixes.flatMap((prefix) =>
        entries
          .names(prefix)
          .map((path) => path.slice(prefix.length))
          .filter((path) => path.endsWith(".class") && !/^(META|BOOT|WEB)-INF\/|-info\.class$/.test(path))
          .map((path) => path.slice(0, -".class".length).replaceAll("/", ".")),
      ),
  };
}

/** A jar or a folder as a plain class loader sees it. */
export function plainRoot(entries: Entries, { release }: JarSettings): ClassRoot {
  const listed = entries instanceof Zip ? entries.names(VERSIONS) : [];
  const isMultiRelease = listed.length > 0 && manifestValue(entries, "Multi-Release")?.toLowerCase() === "true";
  const versions = new Set(isMultiRelease ? listed.map((path) => Number(path.split("/")[2])) : []);
  const usable = [...versions].filter((version) => version >= 9 && version <= release).sort((a, b) => b - a);
  return rootAt(entries, [...usable.map((version) => `${VERSIONS}${version}/`), ""]);
}

/** The roots of a jar, a war, a Spring Boot jar or a folder, in the order of search. A nested jar is opened in its turn. */
export function* rootsOf(entries: Entries, settings: JarSettings): Generator<ClassRoot> {
  for (const folder of APPLICATIONS) {
    const paths = entries.names(folder);
    const libraries = paths.filter((path) => LIBRARY.test(path));
    if (libraries.length === 0 && !paths.some((path) => path.startsWith(`${folder}classes/`))) continue;
    yield rootAt(entries, [`${folder}classes/`]);
    for (const path of libraries) {
      const jar = entries.open(path);
      // Spring Boot goes by the order of the archive, and a servlet container by none.
      const group = folder === "WEB-INF/" ? entries.label(folder) : undefined;
      if (jar) yield { ...plainRoot(new Zip(jar, entries.label(path), settings.expander), settings), group };
    }
    break;
  }
  yield plainRoot(entries, settings);
}

/** A class file that was named by itself. */
export function singleClass(info: ClassInfo): ClassRoot {
  return {
    has: (className) => className === info.name,
    read: (className) => (className === info.name ? info : undefined),
    names: () => [info.name],
  };
}
