import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { jsonLines } from "./expected.js";
import { jdk } from "./jdk.js";
import { root } from "./tools.js";

const sources = join(root, "java-fixtures/libraries");

/** A folder with a `LibraryFixtures.java`, the jars that it needs, and the libraries that only it can run. */
function program(folder, own = []) {
  const paths = readFileSync(join(folder, "jars.txt"), "utf8").trim().split("\n");
  return { folder, own, jars: paths.map((path) => resolve(root, path)) };
}

const programs = [
  program(sources),
  program(join(sources, "scala-2.13"), ["scala-2.13"]),
  program(join(sources, "newer"), ["clojure-1.12", "groovy-5", "scala-2.12"]),
];
const programFor = (library) => programs.find(({ own }) => own.includes(library)) ?? programs[0];

const missing = programs.flatMap(({ jars }) => jars).find((jar) => !existsSync(jar));
if (missing && process.env.REQUIRE_TOOLS) throw new Error(`${missing} is required and was not found`);

/** Whether the libraries themselves can be run. Use it as `describe.skipIf(!hasLibraries)`. */
export const hasLibraries = Boolean(jdk) && !missing;

/** Compiles a program, once for each state of the sources. */
function compiled({ folder, jars }) {
  const hash = createHash("sha1").update(folder);
  for (const name of readdirSync(sources, { recursive: true }).sort())
    if (name.endsWith(".java")) hash.update(readFileSync(join(sources, name)));
  const target = join(root, "build/java", `libraries-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(target)) return target;
  mkdirSync(dirname(target), { recursive: true });
  const scratch = mkdtempSync(`${target}-`);
  const paths = ["-cp", jars.join(delimiter), "-sourcepath", [sources, join(root, "java-fixtures")].join(delimiter)];
  const flags = ["-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-proc:none", "-nowarn", "-d", scratch];
  execFileSync(join(jdk.bin, "javac"), [...paths, ...flags, join(folder, "LibraryFixtures.java")], { stdio: "pipe" });
  if (existsSync(target)) rmSync(scratch, { recursive: true });
  else renameSync(scratch, target);
  return target;
}

function run(each, args, input = undefined) {
  const flags = [
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Xss16m",
    "-cp",
    [compiled(each), ...each.jars].join(delimiter),
  ];
  const options = { input, maxBuffer: 1 << 30, stdio: "pipe" };
  return execFileSync(join(jdk.bin, "java"), [...flags, "LibraryFixtures", ...args], options);
}

/** Has the libraries write what is in `fixtures/libraries` into a folder. */
export function writeFixtures(folder) {
  for (const each of programs) run(each, ["write", folder]);
}

/** Each `{ library, bytes }` with `java` added: `{ value }` with the description of what it read, or `{ error }`. */
export function readInJava(streams) {
  const results = new Map();
  for (const each of programs) {
    const own = streams.filter(({ library }) => programFor(library) === each);
    if (own.length === 0) continue;
    const input = own.map(({ bytes }) => Buffer.from(bytes).toString("base64")).join("\n");
    for (const [index, java] of jsonLines(run(each, ["read"], input)).entries()) results.set(own[index], java);
  }
  return streams.map((stream) => ({ ...stream, java: results.get(stream) }));
}
