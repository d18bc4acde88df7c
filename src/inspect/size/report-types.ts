import type { ByteKind } from "../output.js";

/** The bytes that one class accounts for. */
export interface ClassSize {
  /** The name in the stream, such as `[J`. For a proxy, its interfaces. */
  name: string;
  /** The number of objects, arrays or enum constants of exactly this class. */
  instances: number;
  /** Its descriptors, without those of its superclasses. */
  descriptorBytes: number;
  /** Its instances, without descriptors and without the strings and objects inside them. */
  ownBytes: number;
}

/** The bytes of one field over all instances, with all that was first written inside it. */
export interface FieldSize {
  className: string;
  /** `"@data"` stands for the class's custom data. */
  name: string;
  bytes: number;
}

/**
 * The bytes at a path such as `orders[*].customer`, with all that was first written inside. In a deep recursive
 * structure, `page..title` is every `title` at any depth in `page`.
 */
export interface PathSize {
  path: string;
  /** The number of values at the path. */
  count: number;
  bytes: number;
  /** Set where there may be more, as when a report that was summed left the path out. */
  atLeast?: true;
}

/** One way to make a stream smaller. */
export interface SizeAdvice {
  kind:
    | "data-output"
    | "gzip"
    | "bit-set"
    | "boxed-numbers"
    | "repeated-strings"
    | "repeated-descriptors"
    | "spare-capacity"
    | "outer-object"
    | "heavy-object";
  /** What to do, as a sentence. */
  message: string;
  /** The bytes that it would save. */
  saving: number;
  /** False where Java writing the alternative saves exactly that. */
  estimate: boolean;
  /** For `outer-object` and `heavy-object`, the class of the objects that need not be written. */
  className?: string;
  /** The fields to change, such as `com.acme.Order.format`, where the advice is about some. */
  fields?: string[];
}

/** Where the bytes of a stream go. Every list of sizes has the heaviest first. */
export interface SizeReport {
  total: number;
  /** Every byte is in exactly one kind. */
  kinds: Record<ByteKind, number>;
  /** One row for each class name described in the stream. */
  classes: ClassSize[];
  /** Proxy classes, which have no name. */
  proxies: ClassSize[];
  /** The strings outside descriptors, which have no class descriptor and so no row. */
  strings: { instances: number; ownBytes: number };
  fields: FieldSize[];
  /** The 20 heaviest. */
  paths: PathSize[];
  /** Whether the stream has paths beyond those. Only the reports of early releases do not say. */
  morePaths?: boolean;
  /** What would make the stream smaller, with what is best tried first at the top. The savings overlap, so they do not add up. */
  advice: SizeAdvice[];
}
