import type { ClassDescriptor } from "../../protocol/descriptor.js";
import type { ObjectNode } from "../../protocol/graph/graph.js";
import type { GraphNode } from "../../protocol/graph/node.js";
import type { PrimitiveType } from "../../protocol/signatures.js";
import type { Content } from "../content.js";
import type { Fields } from "../fields.js";
import type { ClassDataInput } from "../read/class-data-input.js";
import type { ClassDataOutput } from "../write/class-data-output.js";
import type { ObjectInput } from "./hooks.js";
import type { JavaClass } from "./java-class.js";
import type { Layout } from "./layout.js";
import type { NarrowedType } from "./narrowed-type.js";

/** A type as a definition gives it: a name, a class, an array of a type, or a function that gives one later. */
export type TypeSpec = string | JavaClass | NarrowedType | readonly [TypeSpec] | (() => TypeSpec);

/** Top-level items that belong together, although the stream has no object around them. */
export interface ItemGroups {
  /** Whether a stream that starts with these items may be of this kind. */
  mayStartWith(items: readonly unknown[]): boolean;
  /** The value of each group, and the index after its last item. Undefined unless all the items fit. */
  of(items: readonly unknown[]): { value: object; end: number; members: GroupMember[] }[] | undefined;
}

/** Where a group's value has an item: the names that lead there, and the index of the item. */
export type GroupMember = readonly [names: readonly string[], item: number];

/** The part of a key whose natural order is a comparator's order. Undefined if only Java can tell for this key. */
export type SortKey = (key: GraphNode) => GraphNode | undefined;

/** What a library's entry may ask about the nodes of a stream that is being edited. */
export interface EditedStream {
  /** The content of any node, whether of a library or of the JDK. */
  contentOf(node: GraphNode): Content | undefined;
  /** A copy of what a node reads as. */
  valueOf(node: GraphNode): unknown;
  /** The signatures of the fields that hold a node. */
  declaredTypesOf(node: GraphNode): readonly string[];
}

/** What we know of a class. Users' definitions, the JDK table and the libraries all come down to this. */
export interface ClassSpec {
  name: string;
  serialVersionUID: bigint;
  fields?: Readonly<Record<string, TypeSpec>>;
  extends?: JavaClass;
  /** Default: Serializable, with a write method if there is a `writeObject`. */
  flags?: number;
  isPublic?: boolean;
  constants?: readonly string[];
  /** Writes this class's data, in place of the default fields. */
  writeObject?(output: ClassDataOutput, self: unknown): void;
  readObject?(input: ObjectInput, self: Fields): void;
  readResolve?(self: Fields): unknown;

  // The rest is for entries: those of the JDK table, and those of libraries.

  /** Set on every entry of the JDK table. */
  jdk?: true;
  /** The class has no instances of its own, and says nothing about a subclass that the table lacks. */
  abstract?: true;
  /** Fields that other JDKs write. An instance with any further field does not fit. */
  otherFields?: readonly string[];
  /** An empty collection, so that its elements can refer to it. */
  create?(): unknown;
  /** Reads this class's data. `value` is what `create` or the superclass gave. Without it, the data is clutter. */
  read?(input: ClassDataInput, value: unknown): unknown;
  /** The class reads as an ordinary object, and its subclasses have its fields as their own. */
  ordinary?: true;
  /** What a JavaScript value is as fields, plus whatever `writeObject` needs. Missing if only Java can build one. */
  from?(value: unknown): object;
  /** For a box, the type that it holds. */
  box?: PrimitiveType;
  /** The subclass that a value must be written as, if any. */
  narrow?(value: unknown): JavaClass | undefined;
  /** The class that is written in its place. */
  replacement?: JavaClass;
  /** The interfaces that matter when a field's declared type is checked. */
  implements?: readonly string[];
  layout?: Layout;

  // A library is a rule, which stands for no class itself and makes an entry for each of its classes in a stream.

  /** Its entry's `read` runs once for an instance, and takes the data of the superclasses too. */
  entryFor?(descriptor: ClassDescriptor): JavaClass | undefined;
  itemGroups?: ItemGroups;
  /** For a comparator of the library, by the name of its class: what it compares. */
  sortKeyFor?(comparator: string): SortKey | undefined;
  /** `read` must know the Java class of each element of the arrays in the instance's fields. */
  needsElementClasses?: boolean;
  /** What an instance holds, for editing. Undefined if it does not fit. */
  open?(node: ObjectNode, stream: EditedStream): Content | undefined;
}
