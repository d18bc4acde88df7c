import { classOf, isContainer, type Model, type Original } from "../../edit/snapshot.js";
import { GraphNode } from "../../protocol/graph/node.js";
import { primitiveOf, sourceNameOf } from "../../protocol/signatures.js";
import { classNameOf } from "../../values/class-name.js";
import { comparatorOf } from "../../values/jdk/comparators.js";

/** What one of the streams has at a place. */
export interface Side extends Model {
  /** For a primitive, its type. */
  readonly primitive?: string | undefined;
}

/** What is inside a collection or an object, in the order of its parts. */
export function typedModelsIn(original: Original, side: Side): Side[] {
  const { parts, models = [] } = original.inside(side) ?? {};
  const content = original.contentOfModel(original.held(side).model);
  if (!parts || !isContainer(content)) return models;
  const places = new Map(content.names?.map((name, index) => [name, index]));
  return models.map((model, index) => {
    if (model.item === undefined || model.item instanceof GraphNode) return model;
    return { ...model, primitive: primitiveOf(content.signatureAt(places.get(parts.names[index]) ?? index))?.name };
  });
}

/** All that Java's types say of a value, such as `java.util.Collections$UnmodifiableList of java.util.ArrayList`. */
export function classLabel(original: Original, side: Side): string | undefined {
  const { item, value, primitive } = side;
  if (!(item instanceof GraphNode)) return primitive;
  const source = original.sources.get(value);
  const { model } = original.held(side);
  // The first of a collection's nodes is the one inside all its wrappers.
  const innermost = source?.hasNode(item) ? source.nodes[0] : model.item;
  const names = [...new Set([item, innermost])].flatMap((each) => classOf({ item: each, value }) ?? []);
  const comparator = value instanceof Object ? comparatorOf(value) : null;
  const order = comparator === null ? "" : ` by ${classNameOf(comparator) ?? comparator}`;
  return names.length > 0 ? names.map(sourceNameOf).join(" of ") + order : undefined;
}
