import { DataInputStream } from "../../io/data/data-input-stream.js";
import { JavaserError } from "../../io/errors.js";
import type { StreamOptions } from "../../protocol/read/options.js";
import { Next, StreamReader } from "../../protocol/read/reader.js";

/** Is told why a `byte[]` that starts like a stream counts as payload. */
export type OnUnopened = (reason: string) => void;

/** Each nested stream is read inside the call for the one around it. */
const MOST_NESTING = 32;

/**
 * A reader for the stream in a `byte[]`, which is itself inside `nesting` others. Undefined unless the bytes are a whole
 * stream, since what has been counted cannot be taken back at a fault.
 */
export function openNested(
  bytes: Uint8Array,
  { filter, limits }: StreamOptions,
  nesting: number,
  onUnopened: OnUnopened,
): StreamReader | undefined {
  const open = (): StreamReader => new StreamReader(new DataInputStream(bytes), { filter, limits });
  const fault = nesting < MOST_NESTING ? faultIn(open()) : `it is inside more than ${MOST_NESTING} others`;
  if (fault === undefined) return open();
  onUnopened(fault);
  return undefined;
}

function faultIn(reader: StreamReader): string | undefined {
  try {
    for (let next = reader.next(); next !== Next.End; next = reader.next()) {
      reader.pass(next);
      if (reader.abort) return "its write was aborted";
    }
    return undefined;
  } catch (error) {
    if (error instanceof JavaserError) return error.message.split("\n")[0];
    throw error;
  }
}
