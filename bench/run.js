// `make bench`: prints the tables of docs/performance.md. Arguments pick sections, or `all`. CORPUS adds the .model files in a folder.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { basename, join } from "node:path";
import { bundleSize } from "./bundles.js";
import { checkAgainstJars } from "./classpath.js";
import { startUp, streaming } from "./command.js";
import { documents } from "./documents.js";
import { RIVALS } from "./rival-tasks.js";
import { storeJobs } from "./store.js";

const FOLDER = "build/bench";
const WORKLOADS = ["objects", "map", "strings", "arrays", "bitset", "small", "data"];
const OBJECT_WORKLOADS = WORKLOADS.filter((name) => name !== "data");
const ROUNDS = Number(process.env.ROUNDS ?? 3);
/** A JDK with a growing heap pays for page faults for many seconds, and then looks two to four times slower than it is. */
const WARM_HEAP = ["-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"];

const jdk = (program) => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", program) : program);
const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
const figure = (number) => (Number.isNaN(number) ? "fails" : number.toFixed(number < 10 ? 2 : number < 100 ? 1 : 0));
const megabytes = (bytes) => (Number.isNaN(bytes) ? "fails" : (bytes / 1e6).toFixed(0));
const mean = (ratios) => figure(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length));

const written = new Set();

/** The file of a workload. Java writes all those of one scale when the first is asked for. */
function fileOf(workload, scale) {
  if (!written.has(scale)) run(jdk("java"), "-cp", FOLDER, "Workloads", "write", FOLDER, scale);
  written.add(scale);
  return join(FOLDER, `${workload}-${scale}.bin`);
}

/** Times one contender, such as `"javaser read"`. The JDK is timed on both reading and writing, to start it only once. */
function once(name, workload, file) {
  if (name === "jdk") return JSON.parse(run(jdk("java"), ...WARM_HEAP, "-cp", FOLDER, "Workloads", "time", file));
  const [contender, task] = name.split(" ");
  try {
    return JSON.parse(run(process.execPath, "bench/worker.js", contender, workload, task, file));
  } catch (error) {
    if (contender in RIVALS) return { time: Number.NaN, memory: Number.NaN };
    throw error;
  }
}

/**
 * Times contenders in turns, each in its own process, so that a slow minute hits them alike. Other load on the machine
 * only ever adds time, so each one's best round counts.
 */
function compare(workload, names, { scale = 1, file = fileOf(workload, scale) } = {}) {
  const rounds = Array.from({ length: scale === 1 ? ROUNDS : 2 }, () =>
    names.map((name) => once(name, workload, file)),
  );
  const best = (index, key) => [key, Math.min(...rounds.map((round) => round[index][key]))];
  return rounds[0].map((first, index) => Object.fromEntries(Object.keys(first).map((key) => best(index, key))));
}

function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => (index ? "---:" : "---")));
}

/** `more` has further contenders for some workloads. Gives the times of all, by workload and name. */
function againstJdk(scale, title, more = {}) {
  table(title, "workload", "MB", "JDK read", "read", "speed", "JDK write", "write", "speed");
  const [reads, writes, times] = [[], [], {}];
  for (const workload of WORKLOADS) {
    const names = ["javaser read", "javaser write", ...(more[workload] ?? [])];
    const [java, ...others] = compare(workload, ["jdk", ...names], { scale });
    const [read, write] = others.map(({ time }) => time);
    times[workload] = { java, ...Object.fromEntries(names.map((name, index) => [name, others[index].time])) };
    reads.push(java.read / read);
    writes.push(java.write / write);
    const size = (statSync(fileOf(workload, scale)).size / 1e6).toFixed(1);
    row(workload, size, ...against(java.read, read), ...against(java.write, write));
  }
  row("geometric mean", "", "", "", `**${mean(reads)}×**`, "", "", `**${mean(writes)}×**`);
  return times;
}

const against = (theirs, ours) => [figure(theirs), figure(ours), `${figure(theirs / ours)}×`];

const SECTIONS = {
  jdk() {
    const { objects, small } = againstJdk(1, "Against the JDK", {
      objects: ["javaser select", "javaser size", "engine parse", "engine serialize"],
      small: ["javaser edit"],
    });
    table("Other jobs and yardsticks", "job", "against", "theirs", "ours", "speed");
    row("`select` one value from objects", "the JDK's read", ...against(objects.java.read, objects["javaser select"]));
    const both = small.java.read + small.java.write;
    row("`edit` one entry of each small blob", "the JDK's read and write", ...against(both, small["javaser edit"]));
    row("`deserialize` objects", "`JSON.parse`", ...against(objects["engine parse"], objects["javaser read"]));
    row("`serialize` objects", "`v8.serialize`", ...against(objects["engine serialize"], objects["javaser write"]));
    row("`sizeReport` of objects", "`deserialize`", ...against(objects["javaser read"], objects["javaser size"]));
  },

  large: () => againstJdk(10, "At ten times the size"),

  npm() {
    table(
      "Against the npm readers, with peak memory in MB",
      "workload",
      "javaser",
      ...Object.keys(RIVALS),
      "speed against the fastest",
    );
    for (const workload of OBJECT_WORKLOADS) {
      const results = compare(
        workload,
        ["javaser", ...Object.keys(RIVALS)].map((contender) => `${contender} read`),
      );
      const fastest = Math.min(...results.slice(1).map(({ time }) => time || Infinity));
      row(
        workload,
        ...results.map(({ time, memory }) => (time ? `${figure(time)} (${megabytes(memory)})` : "fails")),
        `${figure(fastest / results[0].time)}×`,
      );
    }
  },

  graph() {
    table(
      "The graph and the size report",
      "workload",
      "deserialize",
      "parse",
      "encode",
      "sizeReport",
      "parse ÷ deserialize",
    );
    const { CORPUS } = process.env;
    const models =
      CORPUS && existsSync(CORPUS)
        ? readdirSync(CORPUS, { recursive: true }).filter((name) => name.endsWith(".model"))
        : [];
    for (const name of [...OBJECT_WORKLOADS, ...models]) {
      const pairs = ["read", "parse", "encode", "size"].map((task) => `javaser ${task}`);
      const results = models.includes(name)
        ? compare("model", pairs, { file: join(CORPUS, name) })
        : compare(name, pairs);
      const [read, parse, encode, size] = results.map(({ time }) => time);
      row(basename(name), ...[read, parse, encode, size, parse / read].map(figure));
    }
  },

  documents() {
    table("Documents", "job", "MB", "seconds", "MB/s", "peak memory in MB");
    for (const [name, { bytes, seconds, memory }] of Object.entries(documents(1e9)))
      row(name, megabytes(bytes), figure(seconds), figure(bytes / 1e6 / seconds), megabytes(memory));
  },

  stores() {
    table("Whole stores, in seconds", "job", "Java", "one thread", "threads", "speed", "peak memory in MB");
    for (const { job, java, alone, seconds, memory } of storeJobs(jdk, 300_000, ROUNDS))
      row(job, figure(java), figure(alone), figure(seconds), `${figure(java / seconds)}×`, megabytes(memory));
  },

  classpath() {
    const { classes, ...times } = checkAgainstJars();
    table(`\`check\` of one blob against 100 MB of jars, with ${classes} classes`, "classpath", "ms");
    for (const [name, time] of Object.entries(times)) row(name, figure(time));
  },

  async command() {
    table("The command and the bundles", "what", "figure");
    const calls = ["json", "show", "dump", "size", "classes"].map((name) => `${name} fixtures/user.ser`);
    calls.push("get fixtures/user.ser name", "set fixtures/user.ser name Eve", "show fixtures/session.ser");
    const [bare, importing, ...times] = startUp(calls);
    row("`node -e 0`", `${bare.toFixed(0)} ms`);
    row(
      '`import "javaser"`, beyond that',
      `${(importing - bare).toFixed(0)} ms, or ${figure(importing / bare)}× in all`,
    );
    for (const [index, time] of times.entries())
      row(`\`javaser ${calls[index]}\`, beyond \`node -e 0\``, `${(time - bare).toFixed(0)} ms`);
    const { records, seconds, memory } = await streaming(2e9);
    row(
      `2 GB (${(records / 1e6).toFixed(1)} million records) through \`javaser json --compact\``,
      `${seconds.toFixed(0)} s, ${megabytes(memory)} MB at the peak`,
    );
    for (const names of ["DataInputStream, DataOutputStream", "deserialize"])
      row(`browser bundle of \`${names}\`, gzipped`, `${(bundleSize(names) / 1000).toFixed(1)} kB`);
  },
};

mkdirSync(FOLDER, { recursive: true });
run(jdk("javac"), "-encoding", "UTF-8", "-d", FOLDER, "java-fixtures/bench/Workloads.java");
const [{ model }] = cpus();
console.log(
  `${model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}; ${run(jdk("java"), "--version").split("\n")[0]}.`,
);
const asked = process.argv.length > 2 ? process.argv.slice(2) : ["jdk"];
for (const name of asked.includes("all") ? Object.keys(SECTIONS) : asked) await SECTIONS[name]();
