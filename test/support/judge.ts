import { jsonLines } from "./expected.js";
import { runJava } from "./jdk.js";

/** What Java, with the real classes, makes of each stream. */
export function judge(streams, using = undefined) {
  const input = streams.map((bytes) => `${Buffer.from(bytes).toString("base64")}\n`).join("");
  return jsonLines(runJava("Judge", [], { input, using }));
}
