import type { InputForm } from "../input/unwrap.js";
import type { Limits } from "../protocol/limits.js";

/** The flags of all commands, as commander gives them. */
export interface Flags {
  from?: InputForm[];
  offset?: number;
  scan?: boolean;
  header: boolean;
  appended?: boolean;
  filter?: string;
  limit?: Limits;
  lines?: boolean;
  all?: boolean;
  depth?: number;
  compact?: boolean;
  expand?: boolean;
  exact?: boolean;
  plain?: boolean;
  json?: boolean;
  ts?: boolean;
  output?: string;
}

/** The command was called wrongly, whatever its input is. */
export class UsageError extends Error {}

export interface Call {
  name: "show" | "json" | "build" | "dump" | "size" | "classes" | "view";
  file: string | undefined;
  flags: Flags;
}
