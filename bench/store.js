// Jobs on a whole store, against the program that a Java team would write. Whole processes, by the clock.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { runCommand } from "./documents.js";

const JACKSON = ["core", "databind", "annotations"].map((name) => `/usr/share/java/jackson-${name}.jar`);

const JOBS = {
  get: ["get", "FILE", "cart.total", "--where", "user.name=user7", "--keys"],
  set: ["set", "FILE", "maxInactive", "3600", "--all"],
  migrate: ["migrate", "FILE", "--rename", "Store$User=Store$Account"],
  decode: ["decode", "FILE"],
};

/** For each job, the best round: Java's seconds, ours on one thread and by default, and the peak memory of that. */
export function* storeJobs(jdk, rows, rounds) {
  const folder = mkdtempSync(join(tmpdir(), "javaser-bench-"));
  const file = join(folder, "store.csv");
  const classpath = [folder, ...JACKSON].join(delimiter);
  const java = (output, ...args) => {
    const start = performance.now();
    const { status } = spawnSync(jdk("java"), ["-cp", classpath, "Store", ...args], { stdio: ["ignore", output, 2] });
    if (status !== 0) throw new Error(`Store ${args.join(" ")} failed`);
    return (performance.now() - start) / 1000;
  };
  try {
    execFileSync(jdk("javac"), ["-cp", classpath, "-d", folder, "java-fixtures/bench/Store.java"]);
    const output = openSync(file, "w");
    java(output, "write", String(rows));
    closeSync(output);
    for (const [job, pattern] of Object.entries(JOBS)) {
      const args = pattern.map((word) => (word === "FILE" ? file : word));
      const best = { job, java: Infinity, alone: Infinity, seconds: Infinity, memory: 0 };
      for (let round = 0; round < rounds; round++) {
        best.java = Math.min(best.java, java("ignore", job, file));
        best.alone = Math.min(best.alone, runCommand([...args, "--jobs", "1"]).seconds);
        const { seconds, memory } = runCommand(args);
        Object.assign(best, { seconds: Math.min(best.seconds, seconds), memory: Math.max(best.memory, memory) });
      }
      yield best;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
