// Changes one attribute of that session, and leaves the rest as Java wrote it. No class needs a definition.
import { execFileSync } from "node:child_process";
import { asMap, encode, parse, unwrap } from "javaser";

const redis = ["-p", process.argv[2]];
// This time the value comes as redis-cli prints it for people, with escapes.
const { bytes } = await unwrap(execFileSync("redis-cli", [...redis, "--no-raw", "GET", "session:1"]));

const stream = parse(bytes);
asMap(stream.contents[0]).set("theme", "dark");
execFileSync("redis-cli", [...redis, "-x", "SET", "session:1"], { input: encode(stream) });
