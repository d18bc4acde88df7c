// `decode` on a large CSV, beside `json --lines` on its bare blobs, and on text without streams.
// Run it by itself with `node bench/documents.js [megabytes]`, after `npm run build`.
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serialize } from "../dist/index.js";

const COMMAND = fileURLToPath(new URL("../dist/cli/javaser.cjs", import.meta.url));
const BATCH = 1000;

/** A session of about 800 bytes, in Base64. */
function blobOf(id) {
  const cart = [1, 2, 3].map((line) => `SKU-${id}-${line}`);
  const session = { id: BigInt(id), user: `user${id}@example.com`, visits: id % 97, score: id / 7 + 0.5, cart };
  return Buffer.from(serialize({ ...session, at: new Date(id * 1000), note: "n".repeat(250) })).toString("base64");
}

const logLine = (id) =>
  `2026-01-05 10:00:${id % 60},${id % 1000} INFO [worker-${id % 16}] com.acme.Store - placed "order" ${id * 7919} trace=${Math.imul(id, 0x9e3779b1).toString(16)} in 31 ms\n`;
const nearHeaders = () => 'rO0AB rO0ABXNy aced0005 H4sIAAAA "\\xac\\xed" eJwAAA ac ed 00 [-84, 1] %AC%ED\n';

function writeFile(path, head, line, batches) {
  const batch = Buffer.from(Array.from({ length: BATCH }, (_, id) => line(id)).join(""));
  const file = openSync(path, "w");
  const count = batches(batch.length);
  writeSync(file, head);
  for (let done = 0; done < count; done++) writeSync(file, batch);
  closeSync(file);
  return count;
}

/** Runs the command with its output thrown away. The time is that of the processor, on all threads. */
export function runCommand(args) {
  const report =
    'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", report, COMMAND, ...args], {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`javaser ${args.join(" ")} failed: ${stderr.slice(0, 500)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trimEnd().split("\n").at(-1));
  const seconds = (performance.now() - start) / 1000;
  return {
    seconds,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    memory: maxRSS * 1024,
  };
}

/** For each case: the bytes of input, the seconds on the clock and on the processor, and the peak memory in bytes. */
export function documents(size) {
  const folder = mkdtempSync(join(tmpdir(), "javaser-bench-"));
  const file = join(folder, "input");
  const measure = (args, head, line, batches) => {
    const count = writeFile(file, head, line, batches);
    return { ...runCommand([...args, file]), bytes: statSync(file).size, lines: count * BATCH };
  };
  try {
    const upTo = (total) => (length) => Math.ceil(total / length);
    const decode = measure(["decode"], "id,data,kind\n", (id) => `${id},${blobOf(id)},web\n`, upTo(size));
    return {
      "decode, CSV": decode,
      "json --lines, its bare blobs": measure(
        ["json", "--lines"],
        "",
        (id) => `${blobOf(id)}\n`,
        () => decode.lines / BATCH,
      ),
      "decode, a log without streams": measure(["decode"], "", logLine, upTo(size)),
      "decode, near-headers": measure(["decode"], "", nearHeaders, upTo(size / 100)),
      "decode, ten times as many": measure(["decode"], "", nearHeaders, upTo(size / 10)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const rows = Object.entries(documents(Number(process.argv[2] ?? 1000) * 1e6)).map(([name, result]) => [
    name,
    {
      MB: Math.round(result.bytes / 1e6),
      seconds: Number(result.seconds.toFixed(2)),
      "CPU seconds": Number(result.cpu.toFixed(2)),
      "MB/s": Math.round(result.bytes / 1e6 / result.seconds),
      "peak MB": Math.round(result.memory / 1e6),
    },
  ]);
  console.table(Object.fromEntries(rows));
}
