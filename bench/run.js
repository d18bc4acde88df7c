// `make bench`: prints the tables of docs/performance.md. Arguments pick sections. CORPUS adds the .model files in a folder.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { basename, join } from "node:path";
import { bundleSize } from "./bundles.js";
import { startUp, streaming } from "./command.js";
import { RIVALS } from "./rival-tasks.js";

const FOLDER = "build/bench";
const WORKLOADS = ["objects", "map", "strings", "arrays", "bitset", "small", "data"];
const OBJECT_WORKLOADS = WORKLOADS.filter((name) => name !== "data");
const ROUNDS = Number(process.env.ROUNDS ?? 5);
/** A JDK with a growing heap pays for page faults for many seconds, and then looks two to four times slower than it is. */
const WARM_HEAP = ["-Xms2g", "-Xmx2g", "-XX:+AlwaysPreTouch"];

const jdk = (program) => (process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", program) : program);
const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
const figure = (number) => (Number.isNaN(number) ? "fails" : number.toFixed(number < 10 ? 2 : number < 100 ? 1 : 0));
const megabytes = (bytes) => (Number.isNaN(bytes) ? "fails" : (bytes / 1e6).toFixed(0));
const mean = (ratios) => figure(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length));

function once(contender, workload, task, file) {
  if (contender === "jdk")
    return JSON.parse(run(jdk("java"), ...WARM_HEAP, "-cp", FOLDER, "Workloads", "time", file, task));
  try {
    return JSON.parse(run(process.execPath, "bench/worker.js", contender, workload, task, file));
  } catch (error) {
    if (contender in RIVALS) return { time: Number.NaN, memory: Number.NaN };
    throw error;
  }
}

/**
 * Times pairs of a contender and a task in turns, each in its own process, so that a slow minute hits them alike. Other
 * load on the machine only ever adds time, so each contender's best round counts.
 */
function compare(workload, pairs, { scale = 1, file = join(FOLDER, `${workload}-${scale}.bin`) } = {}) {
  const rounds = Array.from({ length: scale === 1 ? ROUNDS : 2 }, () =>
    pairs.map(([contender, task]) => once(contender, workload, task, file)),
  );
  return pairs.map((_, index) => ({
    time: Math.min(...rounds.map((round) => round[index].time)),
    memory: Math.min(...rounds.map((round) => round[index].memory)),
  }));
}

function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, index) => (index ? "---:" : "---")));
}

function againstJdk(scale, title) {
  table(title, "workload", "MB", "copy", "JDK read", "read", "speed", "JDK write", "write", "speed");
  const [reads, writes] = [[], []];
  for (const workload of WORKLOADS) {
    const pairs = [
      ["copy", "read"],
      ["jdk", "read"],
      ["javaser", "read"],
      ["jdk", "write"],
      ["javaser", "write"],
    ];
    const [copy, jdkRead, read, jdkWrite, write] = compare(workload, pairs, { scale }).map(({ time }) => time);
    reads.push(jdkRead / read);
    writes.push(jdkWrite / write);
    const size = (statSync(join(FOLDER, `${workload}-${scale}.bin`)).size / 1e6).toFixed(1);
    row(
      workload,
      size,
      ...[copy, jdkRead, read].map(figure),
      `${figure(jdkRead / read)}×`,
      ...[jdkWrite, write].map(figure),
      `${figure(jdkWrite / write)}×`,
    );
  }
  row("geometric mean", "", "", "", "", `**${mean(reads)}×**`, "", "", `**${mean(writes)}×**`);
}

const SECTIONS = {
  jdk: () => againstJdk(1, "Against the JDK"),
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
        ["javaser", ...Object.keys(RIVALS)].map((contender) => [contender, "read"]),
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
      "sizeReport ÷ parse",
    );
    const { CORPUS } = process.env;
    const models =
      CORPUS && existsSync(CORPUS)
        ? readdirSync(CORPUS, { recursive: true }).filter((name) => name.endsWith(".model"))
        : [];
    for (const name of [...OBJECT_WORKLOADS, ...models]) {
      const pairs = ["read", "parse", "encode", "size"].map((task) => ["javaser", task]);
      const results = models.includes(name)
        ? compare("model", pairs, { file: join(CORPUS, name) })
        : compare(name, pairs);
      const [read, parse, encode, size] = results.map(({ time }) => time);
      row(basename(name), ...[read, parse, encode, size, parse / read, size / parse].map(figure));
    }
  },

  async command() {
    table("The command and the bundles", "what", "figure");
    row("`javaser json` on a small file, beyond `node -e 0`", `${startUp().toFixed(0)} ms`);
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
run(jdk("javac"), "-encoding", "UTF-8", "-d", FOLDER, "bench/Workloads.java");
run(jdk("java"), "-cp", FOLDER, "Workloads", "write", FOLDER);
const [{ model }] = cpus();
console.log(
  `${model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}; ${run(jdk("java"), "--version").split("\n")[0]}.`,
);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)) await SECTIONS[name]();
