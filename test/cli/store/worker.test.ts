import { once } from "node:events";
import { dirname, join } from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { command } from "../../support/command.js";
import { fixture } from "../../support/fixtures.js";

/** The command gives the same output if its workers are dead, so only this shows that they work. */
async function outcomesOf(assignment, blobs) {
  const { port1, port2 } = new MessageChannel();
  const workerData = { operands: [], flags: {}, options: {}, port: port2, ...assignment };
  const worker = new Worker(join(dirname(command), "worker.cjs"), { workerData, transferList: [port2] });
  port1.postMessage({ bytes: Buffer.concat(blobs), lengths: blobs.map(({ length }) => length) });
  const [outcomes] = await Promise.race([once(port1, "message"), once(worker, "exit")]);
  await worker.terminate();
  return outcomes;
}

const user = fixture("user");

test("a worker gives results, and leaves a fault to the main thread", async () => {
  const [sound, cut] = await outcomesOf({ command: "get", operands: ["name"] }, [user, user.subarray(0, 30)]);
  expect([sound.result.matches, cut]).toEqual([['"Ada"\n'], undefined]);
});

test("it also leaves the first blob that matches a rule", async () => {
  const flags = { rename: ["com.acme.User=a.User"] };
  const [first, second] = await outcomesOf({ command: "migrate", flags }, [user, user]);
  expect([first, second.result.changes.length]).toEqual([undefined, 1]);
});
