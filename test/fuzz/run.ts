// The long run of `make fuzz`: INPUTS inputs for each target, from SEED.
import { fuzz, targetNames } from "./inputs.js";

const count = Number(process.argv[2] ?? 1_000_000);
const seed = Number(process.env.SEED ?? Date.now() % 1e9);
for (const target of process.env.TARGET ? [process.env.TARGET] : targetNames) {
  await fuzz(target, seed, count);
  console.log(`${target}: ${count} inputs from seed ${seed} ran clean`);
}
