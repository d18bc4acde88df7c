import { statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { constants, inflateRawSync } from "node:zlib";
import { isClassFile, NEWEST_RELEASE } from "../classpath/class-file/class-file.js";
import { readClass } from "../classpath/class-file/read-class.js";
import { ClassLoader, type SearchedRoot } from "../classpath/class-loader.js";
import { type JarSettings, manifestValue, plainRoot, rootsOf, singleClass } from "../classpath/jars/class-roots.js";
import { type Entries, readAll } from "../classpath/jars/entries.js";
import { Expander } from "../classpath/jars/expander.js";
import { Zip } from "../classpath/jars/zip.js";
import { toText, unexpected } from "../io/arguments.js";
import { IOException } from "../io/errors.js";
import { type Limits, resolveLimits } from "../protocol/limits.js";
import { fileAt, folderAt, listing, realPathOf, statusOf } from "./disk-entries.js";

/** Options of `readClasspath`. */
export interface ClasspathOptions {
  /**
   * The Java release that will run the classes. It picks their versions in multi-release jars, where the default is 25,
   * and tells `check` and `migrate` what the JDK's own classes are like.
   */
  release?: number;
  /** `decompressed` bounds all that is expanded from the archives, and `hierarchy` the depth of inheritance. */
  limits?: Limits;
}

/** Finds classes on the disk. The parts of `classpath` must exist, and are opened only when a search reaches them. */
export function openClassLoader(classpath: string | readonly string[], options: ClasspathOptions = {}): ClassLoader {
  const parts = Array.isArray(classpath) ? classpath.map(toText) : toText(classpath).split(delimiter).filter(Boolean);
  if (parts.length === 0) throw unexpected("the path of a jar, a folder or a class file", classpath);
  const { release = NEWEST_RELEASE } = options;
  if (!Number.isInteger(release) || release < 1) throw unexpected("a Java release such as 17 for release", release);
  const limits = resolveLimits(options.limits);
  const settings = { release, expander: new Expander(limits.decompressed, nativeInflate) };
  return new ClassLoader(searchedRoots(parts.flatMap(expand), settings), limits, options.release);
}

export function nativeInflate(compressed: Uint8Array, size: number): Uint8Array {
  // With one chunk for all of it, nothing is copied.
  return inflateRawSync(compressed, {
    maxOutputLength: size + 1,
    chunkSize: Math.max(size + 1, constants.Z_MIN_CHUNK),
  });
}

const isJarName = (name: string): boolean => /\.(jar|JAR)$/.test(name);

export function hasOnlyJars(folder: string): boolean {
  const names = listing(folder);
  return names.length > 0 && names.every(isJarName);
}

/** A file or a folder on the classpath. */
interface Part {
  readonly path: string;
  /** The `lib/*` that led to it, if one did. */
  readonly group?: string;
  /** Whether a manifest's `Class-Path` led to it. */
  readonly isLinked?: boolean;
}

/** As in Java, `lib/*` is every jar in `lib`. */
function expand(part: string): Part[] {
  if (part === "*" || /[/\\]\*$/.test(part)) {
    const folder = dirname(part);
    const jars = listing(folder).filter(isJarName);
    if (jars.length === 0) throw new IOException(`${part} matches no jar`);
    return jars.map((name) => ({ path: join(folder, name), group: part }));
  }
  if (!statusOf(part).isDirectory() || !hasOnlyJars(part)) return [{ path: part }];
  const advice = `Java takes the jars in a folder only with a star: write '${join(part, "*")}'.`;
  throw new IOException(`the folder ${part} has jars and no class files`, { advice });
}

function* searchedRoots(parts: Part[], settings: JarSettings): Generator<SearchedRoot> {
  const named = new Set(parts.map(({ path }) => realPathOf(path)));
  const seen = new Set<string>();
  const stack = parts.toReversed();
  for (let part = stack.pop(); part; part = stack.pop()) {
    const { path, group, isLinked } = part;
    const real = realPathOf(path);
    if (seen.has(real)) continue;
    const isNamed = named.has(real);
    const file = statusOf(path).isDirectory() ? undefined : fileAt(path);
    if (file && !isLinked && isClassFile(file.read(0, Math.min(file.size, 4)))) {
      yield { root: singleClass(readClass(readAll(file), path)), isNamed };
      continue;
    }
    let entries: Entries;
    try {
      entries = file ? new Zip(file, path, settings.expander) : folderAt(path);
    } catch (error) {
      // Java passes over a link to anything but a jar. Maven writes links to `.pom` files.
      if (isLinked && error instanceof IOException) continue;
      throw error;
    }
    seen.add(real);
    for (const root of isLinked && !isNamed ? [plainRoot(entries, settings)] : rootsOf(entries, settings))
      yield { root: { ...root, group: root.group ?? group }, isNamed };
    // Java resolves symbolic links in what the classpath names, and not in what a manifest does.
    const links = file ? linkedBy(entries, isLinked ? path : real) : [];
    stack.push(...links.reverse().map((link) => ({ path: link, group, isLinked: true })));
  }
}

/** What a jar's manifest adds to the classpath. A link is to a folder if it ends in a slash, and otherwise to a jar. */
function linkedBy(jar: Entries, path: string): string[] {
  const links = Buffer.from(manifestValue(jar, "Class-Path") ?? "", "latin1").toString();
  return (links.match(/\S+/g) ?? []).flatMap((link) => {
    try {
      const url = new URL(link, pathToFileURL(path));
      const target = fileURLToPath(url);
      if (target.startsWith("\\\\")) return [];
      const status = statSync(target);
      return (url.pathname.endsWith("/") ? status.isDirectory() : status.isFile()) ? [target] : [];
    } catch {
      // Only local files that exist are followed.
      return [];
    }
  });
}
