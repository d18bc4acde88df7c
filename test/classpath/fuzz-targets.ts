// What must hold for any class file or jar at all: its classes, or one of our errors.
import { zipSync } from "fflate";
import { checkStream } from "../../src/classpath/check/check.js";
import { readClass } from "../../src/classpath/class-file/read-class.js";
import { ClassLoader } from "../../src/classpath/class-loader.js";
import { rootsOf, singleClass } from "../../src/classpath/jars/class-roots.js";
import { inMemory } from "../../src/classpath/jars/entries.js";
import { Expander } from "../../src/classpath/jars/expander.js";
import { Zip } from "../../src/classpath/jars/zip.js";
import { JavaserError, parse } from "../../src/index.js";
import { classpathClasses } from "../../src/inspect/classes/classpath-classes.js";
import { printJavaListing } from "../../src/inspect/classes/java-listing.js";
import { printTypeScriptListing } from "../../src/inspect/classes/typescript-listing.js";
import { NO_PAINT } from "../../src/inspect/output.js";
import { nativeInflate } from "../../src/node/class-files.js";
import { readClasspath } from "../../src/node/read-classpath.js";
import { DEFAULT_LIMITS } from "../../src/protocol/limits.js";
import { mutate } from "../fuzz/targets.js";
import { APP, NEXT_JAR } from "../support/classes.js";
import { fixture } from "../support/fixtures.js";

const classFiles = Object.values(APP);
const plain = zipSync(APP, { mtime: "2025-01-01" });
const jars = [0, 6]
  .map((level) => zipSync({ "BOOT-INF/lib/a.jar": plain }, { level, mtime: "2025-01-01" }))
  .concat(plain);
const session = parse(fixture("session"));

function useClasses(open) {
  try {
    const roots = [...open()].map((root) => ({ root, isNamed: true }));
    const loader = new ClassLoader(roots, DEFAULT_LIMITS);
    const { classes } = classpathClasses(loader, () => true);
    printJavaListing(classes, NO_PAINT, () => {});
    printTypeScriptListing(classes, () => {});
    checkStream(session, loader);
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
  }
}

/** Most insertions only shift the rest of a class file, so half of the inputs have bytes changed in place. */
function changed(original, other, below) {
  if (below(2)) return mutate(original, other, below);
  const bytes = Buffer.from(original);
  for (let count = 1 + below(4); count > 0; count--) bytes[below(bytes.length)] = below(2) ? below(256) : below(64);
  return bytes;
}

const next = readClasspath(NEXT_JAR);
const RULES = {
  rename: ["com.acme.Role#ADMIN=USER"],
  drop: ["com.acme.User#name"],
  defaults: { "com.acme.User#verified": true },
};

/** What migrate gives must be a whole stream that check passes. */
function migrate(input) {
  let migrated: Uint8Array;
  try {
    next.check(input);
    migrated = next.migrate(input, RULES);
  } catch (error) {
    if (error instanceof JavaserError) return;
    throw error;
  }
  if (next.check(migrated).verdict === "fails") throw new Error("migrate gave a stream that check fails");
}

export const CLASS_FILE_TARGETS = {
  migrate: (below, pick) => [
    changed(fixture(pick(["session", "user", "EnumSet", "HashMap"])), fixture("session"), below),
    migrate,
  ],
  "class file": (below, pick) => [
    changed(pick(classFiles), pick(classFiles), below),
    (input) => useClasses(() => [singleClass(readClass(input, "input"))]),
  ],
  jar: (below, pick) => [
    changed(pick(jars), pick(jars), below),
    (input) => {
      const expander = new Expander(1 << 22, nativeInflate);
      useClasses(() => rootsOf(new Zip(inMemory(input), "input", expander), { expander, release: 25 }));
    },
  ],
};
