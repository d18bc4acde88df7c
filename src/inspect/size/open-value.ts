import { NO_CLASS } from "../../protocol/descriptor.js";
import type { ClassTally } from "./class-tally.js";
import { NO_ROW, NO_TYPE, Role } from "./value-table.js";

/** A value that has begun and not ended. There is one for each depth, which `child` keeps for reuse. */
export class OpenValue {
  readonly parent: OpenValue | undefined;
  child: OpenValue | undefined = undefined;
  code = 0;
  tally: ClassTally | undefined = undefined;
  /** For a descriptor, the class as far as it is known. */
  described = NO_CLASS;
  row = NO_ROW;
  handle = 0;
  /** The role of the next value inside it, until more is known. Undefined where that is a part of the grammar. */
  inside: Role | undefined = Role.Content;
  start = 0;
  /** Where its data starts, after the class descriptor, as an index of the input's bytes. */
  dataStart = 0;
  /** The bytes of the strings, objects and descriptors inside it. For a descriptor, those of descriptors alone. */
  nested = 0;
  /** Its class, values, blocks, end markers and runs of primitives. */
  parts = 0;
  /** The index in `descriptor.levels` of the class whose data is being read, and the first row of that data. */
  level = 0;
  levelRow = 0;
  /** The length of an array, or the bytes in the name of an enum constant. */
  length = 0;
  /** For a collection or an array, its elements or map values, their `joinedType`, and that of its keys. */
  elements = 0;
  elementType = NO_TYPE;
  keyType = NO_TYPE;
  /** Whether it is or is inside a JDK object that advice takes as a whole, such as a `SimpleDateFormat`. */
  isInHeavy = false;

  constructor(parent: OpenValue | undefined) {
    this.parent = parent;
  }
}
