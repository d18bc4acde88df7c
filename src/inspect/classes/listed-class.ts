import type { PlaceType } from "../../classpath/field-types.js";
import { Flag } from "../../protocol/codes.js";
import { requireHeap } from "../../protocol/heap.js";

export interface ListedField {
  readonly name: string;
  readonly signature: string;
  /** The declared type, with what is known of the elements of a collection in it. */
  readonly type: PlaceType;
}

/** What a `writeObject` or `writeExternal` method writes. */
export interface CustomWriting {
  /** Whether it writes anything other than the fields. */
  readonly needsHook: boolean;
  /** For a class from a stream, what it wrote there, in words. */
  readonly seen?: string;
}

/** What the listings say about a class, be it from streams or from a class file. */
export interface ListedClass {
  /** As a descriptor has it. */
  readonly name: string;
  readonly source: "streams" | "class file";
  /** Undefined if only running code would tell. */
  readonly serialVersionUID: bigint | undefined;
  readonly flags: number;
  /** The serializable superclass. */
  readonly superclass: string | undefined;
  /** Set for a proxy. */
  readonly interfaces?: readonly string[];
  readonly fields: readonly ListedField[];
  /** For an enum. Streams show only those that they use. */
  readonly constants: readonly string[];
  readonly isPublic: boolean;
  readonly custom: CustomWriting | undefined;
  /** Whether a `writeReplace` method puts another object in the stream. */
  readonly isReplaced?: boolean;
  /** Why its descriptor is not fully known, if it is not, as a clause. */
  readonly undescribed?: string;
  /** If several streams were read: how many describe it in this way, and the first of them. */
  readonly usage?: { readonly streams: number; readonly first: string | undefined };
}

/** The heap is looked at after about this many fields, with each class counted as eight. */
const FIELDS_BETWEEN_LOOKS = 4096;
let fieldsSinceLook = 0;

/** For each class of which something is kept, so that too many of them are an error and no crash. */
export function watchClass({ fields }: { readonly fields: readonly unknown[] }): void {
  fieldsSinceLook += 8 + fields.length;
  if (fieldsSinceLook < FIELDS_BETWEEN_LOOKS) return;
  fieldsSinceLook = 0;
  requireHeap(0);
}

/** The names in a type and in its arguments. */
export function namesIn(type: PlaceType): string[] {
  const types = [type];
  for (const { args } of types) types.push(...args);
  return types.map(({ name }) => name);
}

/** The classes that a definition of this one mentions. */
export function needsOf({ superclass, fields, flags }: ListedClass): string[] {
  return [
    ...(superclass === undefined || flags & Flag.Enum ? [] : [superclass]),
    ...fields.flatMap(({ type }) => namesIn(type)),
  ];
}

/** The classes of these names, followed by all that they need. `find` gives the classes of one name. */
export function withNeeds(names: Iterable<string>, find: (name: string) => readonly ListedClass[]): ListedClass[] {
  const wanted = new Set(names);
  const listed: ListedClass[] = [];
  for (const name of wanted) {
    for (const found of find(name)) {
      watchClass(found);
      listed.push(found);
      for (const needed of needsOf(found)) wanted.add(needed);
    }
  }
  return listed;
}

/** The classes by name, in order. Streams may describe one class in several ways. */
export function byName(classes: readonly ListedClass[]): Map<string, ListedClass[]> {
  const groups = new Map<string, ListedClass[]>();
  for (const each of classes) {
    watchClass(each);
    if (!groups.get(each.name)?.push(each)) groups.set(each.name, [each]);
  }
  return groups;
}
