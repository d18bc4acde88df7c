import { erasedType, type PlaceType } from "../../classpath/field-types.js";
import { arraySerialVersionUID } from "../../protocol/array-class.js";
import type { ClassDescriptor } from "../../protocol/descriptor.js";
import { DescriptorMap } from "../../protocol/descriptor-map.js";
import { Next, type StreamReader } from "../../protocol/read/reader.js";
import { CensusBuilder, type SeenClass } from "./census-builder.js";
import { type ListedClass, watchClass } from "./listed-class.js";
import { observedType, type Shape, Shapes, typeOfShape } from "./value-shapes.js";

/** Collects the classes of any number of streams. A class that is described again in the same way is listed once. */
export class ClassCensus {
  /** The number of streams read. */
  streams = 0;
  readonly #shapes = new Shapes();
  /** In the order of their first description. */
  readonly #byOutline = new Map<string, SeenClass>();
  readonly #seen = new DescriptorMap((descriptor) => this.#meet(descriptor));
  #label: string | undefined;
  #root: Shape | undefined;

  /** Reads a stream to its end, or to a fault. `label` names it among several. */
  read(reader: StreamReader, label?: string): void {
    this.streams++;
    this.#label = label;
    const builder = new CensusBuilder(reader, this.#shapes, this.#seen, this.streams);
    for (let next = reader.next(); next !== Next.End; next = reader.next()) {
      if (next === Next.Block) reader.readTopBlock();
      else {
        reader.readTopValue();
        this.#root = this.#shapes.join(this.#root, builder.item);
      }
    }
  }

  #meet(descriptor: ClassDescriptor): SeenClass {
    const key = descriptor.outline() + descriptor.superclass?.name;
    const seen = this.#byOutline.get(key) ?? {
      descriptor,
      constants: new Set(),
      fieldShapes: [],
      customData: undefined,
      skipsFields: false,
      streams: 0,
      latestStream: 0,
      first: this.#label,
    };
    this.#byOutline.set(key, seen);
    return seen;
  }

  /** The type that all top-level values have in common. */
  get rootType(): PlaceType {
    return typeOfShape(this.#root);
  }

  get classes(): ListedClass[] {
    const all = [...this.#byOutline.values()];
    // Only the serialVersionUID of an array of it shows that a class is not public.
    const hidden = new Set(
      all.flatMap(({ descriptor: { name, serialVersionUID } }) => {
        const element = /^\[+L(.+);$/s.exec(name)?.[1];
        return element && serialVersionUID === arraySerialVersionUID(name, false) ? [element] : [];
      }),
    );
    // The fields of a hundred thousand classes have few types between them.
    const types = new Map<string, PlaceType>();
    const declaredType = (signature: string): PlaceType => {
      const type = types.get(signature) ?? erasedType(signature);
      types.set(signature, type);
      return type;
    };
    return all.map(({ descriptor, constants, fieldShapes, customData, skipsFields, streams, first }) => {
      watchClass(descriptor);
      const { name, serialVersionUID, flags, interfaces, superclass, fields } = descriptor;
      const needsHook = customData !== undefined || skipsFields || descriptor.externalizable;
      return {
        name,
        serialVersionUID,
        flags,
        interfaces,
        source: "streams",
        superclass: superclass?.name,
        fields: fields.map(({ name, signature, index }) => {
          return { name, signature, type: observedType(declaredType(signature), fieldShapes[index]) };
        }),
        constants: [...constants],
        isPublic: !hidden.has(name),
        custom: descriptor.custom
          ? { needsHook, seen: customData ?? (skipsFields ? "nothing" : "no custom data") }
          : undefined,
        usage: this.streams > 1 ? { streams, first } : undefined,
      };
    });
  }
}
