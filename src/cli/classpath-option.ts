import { delimiter } from "node:path";
import { Option } from "commander";
import type { ClasspathOptions } from "../node/class-files.js";
import { type LimitFlags, parseCount } from "./options.js";

/** What `classpathOption` and `releaseOption` give. */
export interface ClasspathFlags extends LimitFlags {
  classpath?: string;
  release?: number;
}

export function classpathOption(purpose = "the classes"): Option {
  const description = `${purpose}: jars, wars, folders and class files, as in app.jar${delimiter}'lib/*'; may be repeated`;
  return new Option("--classpath <paths>", description).argParser((text, earlier?: string) =>
    earlier === undefined ? text : earlier + delimiter + text,
  );
}

export function releaseOption(): Option {
  const description = "the Java release that will run the classes, such as 17";
  return new Option("--release <number>", description).argParser(parseCount);
}

/** The options of `readClasspath` that the flags stand for. */
export function classpathOptionsOf({ release, limit }: ClasspathFlags): ClasspathOptions {
  return { release, limits: limit };
}
