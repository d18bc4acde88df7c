// Finds out why a file is large. `javaser size report.ser` draws the same report as tables.
import { readFileSync } from "node:fs";
import { sizeReport } from "javaser";

const { total, kinds, paths, advice } = sizeReport(readFileSync("report.ser"));
console.log(`${total} bytes, of which ${kinds.payload} are payload. The heaviest part is ${paths[0].path}.`);
for (const { message, saving } of advice) console.log(`${saving}: ${message}`);
