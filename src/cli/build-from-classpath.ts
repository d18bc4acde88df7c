import { checkStream } from "../classpath/check/check.js";
import { ClassFileDefinitions } from "../classpath/definitions.js";
import { buildDefined } from "../edit/build-defined.js";
import { parse } from "../edit/parse.js";
import { openClassLoader } from "../node/class-files.js";
import { NotSerializableException } from "../protocol/errors.js";
import { type ClasspathFlags, classpathOptionsOf } from "./classpath-option.js";
import type { Terminal } from "./terminal.js";

/** A stream with an item for each JSON document, typed by class files. It is refused if Java could not read it. */
export function buildFromClasspath(
  documents: unknown[],
  classpath: string,
  flags: ClasspathFlags & { class?: string },
  terminal: Terminal,
): Uint8Array {
  const definitions = new ClassFileDefinitions(openClassLoader(classpath, classpathOptionsOf(flags)));
  const bytes = buildDefined(documents, definitions, flags.class, {
    onWarning: ({ message }) => terminal.note(message),
  });
  // A class that is missing here is a dependency, such as a logger, which is not needed for writing.
  const failure = checkStream(parse(bytes, { limits: flags.limit }), definitions.loader).find(
    ({ verdict, cause }) => verdict === "fails" && cause !== "missing-class",
  );
  if (failure)
    throw new NotSerializableException(`Java would not read the result: ${failure.message.replace(/\.$/, "")}`);
  return bytes;
}
