// The program of a worker thread.

import { workerData } from "node:worker_threads";
import { loadCommand } from "../program.js";
import type { WorkerData } from "./threads.js";
import { type Batch, outcomesOf } from "./work.js";

async function serve({ command, operands, flags, options, port }: WorkerData): Promise<void> {
  const work = (await loadCommand(command))?.work?.(operands, flags);
  if (work) port.on("message", (batch: Batch) => port.postMessage(outcomesOf(work, batch, options)));
}

void serve(workerData);
