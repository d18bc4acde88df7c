// The command's start-up time, and its memory on a stream far larger than memory needs to be.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { ObjectOutputStream, StreamSink } from "../dist/index.js";

const COMMAND = "dist/cli/javaser.cjs";

/** The milliseconds of `node -e 0`, of a module that only imports javaser, and of each of the `calls` of the command. */
export function startUp(calls) {
  const importing = "build/bench/import.mjs";
  writeFileSync(importing, 'import "javaser";\n');
  const commands = [["-e", "0"], [importing], ...calls.map((call) => [COMMAND, ...call.split(" ")])];
  const times = commands.map(() => []);
  for (let turn = 0; turn < 41; turn++) {
    for (const [index, args] of commands.entries()) {
      const start = performance.now();
      if (spawnSync(process.execPath, args).status !== 0) throw new Error(`${args} failed`);
      times[index].push(performance.now() - start);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b)[20]);
}

/** Pipes `size` bytes of records, with a reset after every thousand, through `javaser json --compact`. */
export async function streaming(size) {
  const batch = new ObjectOutputStream({ append: true });
  for (let id = 0; id < 1000; id++)
    batch.writeObject({ id: BigInt(id), at: new Date(id), text: `record ${id} `.repeat(20), tags: ["a", "b"] });
  const bytes = batch.toByteArray();
  const batches = Math.ceil(size / bytes.length);
  const report = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", report, COMMAND, "json", "--compact"]);
  let lines = 0;
  let peak = "";
  child.stdout.on("data", (chunk) => {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  });
  child.stderr.on("data", (chunk) => {
    peak += chunk;
  });
  const sink = new StreamSink(child.stdin);
  sink.write(readFileSync("fixtures/empty.ser"));
  for (let count = 0; count < batches; count++) {
    sink.write(bytes);
    await sink.drain();
  }
  sink.close();
  await once(child, "close");
  if (lines !== batches * 1000) throw new Error(`expected ${batches * 1000} lines, got ${lines}: ${peak}`);
  return { records: lines, seconds: (performance.now() - start) / 1000, memory: Number(peak) * 1024 };
}
