import type { Limits } from "../limits.js";
import type { ClassFilter } from "./filter.js";

/** Something about a stream that a reader should know, although it reads. */
export interface StreamWarning {
  /**
   * - `inferred-layout`: a class did not write its fields first, or may not have. Given once for each class and layout.
   * - `second-header`: another stream starts in mid-file.
   * - `repeated-class`: a class is described twice with no reset between, the sign of a file that needs `appended`.
   * - `inferred-restart`: under `appended`, more than one place could be where a writer began.
   * - `unknown-order`: in writing or an edit, a sorted collection keeps the order given, since only Java knows the right one.
   * - `guessed-class`: in an edit, the stream does not show which class a value is to have, or leaves several.
   * - `unchecked-constant`: in an edit, an enum constant that neither the stream nor a definition has.
   * - `equal-keys`: in an edit, a new or changed key of a set or a map is like another, so that only one may remain.
   * - `migration`: a doubt about a migrated stream, or something that stays in it.
   */
  code:
    | "inferred-layout"
    | "second-header"
    | "repeated-class"
    | "inferred-restart"
    | "unknown-order"
    | "guessed-class"
    | "unchecked-constant"
    | "equal-keys"
    | "migration";
  /** The warning as a sentence. */
  message: string;
  /** The position that it is about, in bytes from the start of the input. */
  offset: number;
  /** The way from the top-level item to the value, as in errors. */
  path: string;
  /** The class that it is about, if any. */
  className?: string;
}

/** Options of everything that reads an object stream. */
export interface StreamOptions {
  /** Refuses classes by name, with `InvalidClassException`, before any hook for them runs. Default: all are allowed. */
  filter?: ClassFilter;
  /** Bounds on what the input may cost. */
  limits?: Limits;
  /** Is told of what had to be inferred. The library itself prints nothing. */
  onWarning?: (warning: StreamWarning) => void;
  /** Set to false for stream content that lacks the `AC ED 00 05` header. Default true. */
  header?: boolean;
  /** Reads a file that writers appended to with neither a header nor a reset, so that handles restart. Default false. */
  appended?: boolean;
}
