// Reads a web session that a Java program keeps in Redis. The argument is the port of a local Redis.
import { execFileSync } from "node:child_process";
import { classNameOf, deserialize } from "javaser";

// Any Redis client will do, as long as it gives the value as bytes and not as a string.
const blob = execFileSync("redis-cli", ["-p", process.argv[2], "GET", "session:1"]);

const session = deserialize<Map<string, unknown>>(blob);
console.log(classNameOf(session.get("customer")), session.get("customer"));
console.log(session.get("lastSeen"));
