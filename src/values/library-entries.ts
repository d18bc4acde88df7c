import { UnsupportedOperationException } from "../io/errors.js";
import type { ClassDescriptor } from "../protocol/descriptor.js";
import { ObjectNode } from "../protocol/graph/graph.js";
import type { GraphNode } from "../protocol/graph/node.js";
import type { Content } from "./content.js";
import type { EditedStream } from "./definitions/class-spec.js";
import { findDefinition, type JavaClass } from "./definitions/java-class.js";

/** The entry that a library has for a class, and the depth of that class in an object's hierarchy. */
export interface LibraryEntry {
  readonly entry: JavaClass;
  readonly depth: number;
}

/** The entry for a class or its nearest superclass that has one. A user's own definition of either comes first. */
export function libraryEntryOf(descriptor: ClassDescriptor, classes: readonly JavaClass[]): LibraryEntry | undefined {
  const rules = classes.filter(({ spec }) => spec.entryFor);
  if (rules.length === 0 || descriptor.interfaces) return undefined;
  const hierarchy = descriptor.hierarchy();
  const firstDefined = hierarchy.findIndex(({ name }) => findDefinition(classes, name));
  const free = firstDefined < 0 ? hierarchy : hierarchy.slice(0, firstDefined);
  // The subclass of an Externalizable class writes all the data itself.
  for (const level of free.reverse().filter((each) => each === descriptor || !descriptor.externalizable)) {
    for (const { spec } of rules) {
      const entry = spec.entryFor?.(level);
      if (entry) return { entry, depth: level.depth };
    }
  }
  return undefined;
}

/** Real wrappers nest a few deep. Each is opened inside the call for the one around it. */
const MOST_NESTED = 100;

/** Finds out what the instances of libraries' classes hold, for editing them. */
export class LibraryContents {
  private readonly classes: readonly JavaClass[];
  private readonly stream: EditedStream;
  private readonly entries = new Map<ClassDescriptor, JavaClass | undefined>();
  private nesting = 0;

  constructor(classes: readonly JavaClass[], stream: EditedStream) {
    this.classes = classes;
    this.stream = stream;
  }

  entryOf(descriptor: ClassDescriptor): JavaClass | undefined {
    if (!this.entries.has(descriptor)) this.entries.set(descriptor, libraryEntryOf(descriptor, this.classes)?.entry);
    return this.entries.get(descriptor);
  }

  /** Undefined for any other class, and for an instance that does not fit. Of a subclass, it gives the inherited part. */
  of(node: GraphNode): Content | undefined {
    if (!(node instanceof ObjectNode) || this.classes.length === 0) return undefined;
    const entry = this.entryOf(node.descriptor);
    if (!entry) return undefined;
    if (this.nesting >= MOST_NESTED)
      throw new UnsupportedOperationException(`cannot edit a collection inside more than ${MOST_NESTED} wrappers`);
    this.nesting++;
    try {
      return entry.spec.open?.(node, this.stream);
    } finally {
      this.nesting--;
    }
  }
}
