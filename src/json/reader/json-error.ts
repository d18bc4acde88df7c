import { JavaserError } from "../../io/errors.js";
import type { TextPosition } from "./json-tape.js";

/** A JSON document is malformed, or is not what it should be. */
export class JsonError extends JavaserError {
  override name = "JsonError";
}

export function errorAt({ line, column }: TextPosition, finding: string, advice?: string, path = ""): JsonError {
  return new JsonError(`${finding} at line ${line}, column ${column}`, { path, advice });
}
