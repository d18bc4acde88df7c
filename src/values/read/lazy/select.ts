import { diagnose } from "../../../input/diagnose.js";
import { type Bytes, toBytes, toText } from "../../../io/arguments.js";
import { DataInputStream } from "../../../io/data/data-input-stream.js";
import type { IllegalArgumentException } from "../../../io/errors.js";
import { Spare } from "../../../io/spare.js";
import { IndexMemory } from "../../../protocol/read/item-index.js";
import type { StreamOptions, StreamWarning } from "../../../protocol/read/options.js";
import { StreamReader } from "../../../protocol/read/reader.js";
import { noMatch, placesAt, StreamItems } from "../../model/places.js";
import { type PathStep, parsePath } from "../../path.js";
import { goToFirstObject, readFirstObject } from "../deserialize.js";
import { deserializeAll } from "../object-input-stream.js";
import { type ReadOptions, ValueBuilder } from "../value-builder.js";
import { withReader } from "../with-reader.js";
import { LazyItem, Unread } from "./lazy-item.js";

/** What `select` needs of an item. */
export type Selectable = Pick<LazyItem, "root" | "open" | "build">;

const spare = new Spare(() => new IndexMemory());

/**
 * Each value that a path such as `orders[*].id` leads to in the first object of a stream, as `deserialize` would have it.
 * The object is checked whole before the first match, but only the matches and what they refer to are built. The bytes
 * must not change until the last match has been taken. A path that starts with `[@1]` reads all items. The type argument is taken on trust.
 */
export function select<T = unknown>(bytes: Bytes, path: string, options: ReadOptions = {}): IterableIterator<T> {
  const steps = parsePath(toText(path));
  if (steps[0]?.kind === "item") return matchesInItems(bytes, steps, options) as IterableIterator<T>;
  const makeBuilder = (reader: StreamReader): ValueBuilder => new ValueBuilder(reader, options);
  return withFirstObject(toBytes(bytes), options, makeBuilder, (item) => matchesIn(item, steps)) as IterableIterator<T>;
}

/** A value that has been built whole. */
export function built(root: unknown): Selectable {
  return { root, open: (value) => value, build: (value) => value };
}

function* matchesInItems(bytes: Bytes, steps: readonly PathStep[], options: ReadOptions): Generator<unknown, void> {
  yield* matchesIn(built(new StreamItems(deserializeAll(bytes, options))), steps);
}

/** Gives what `use` makes of the first object, whose parts are built only when it asks for them. */
export function* withFirstObject<T>(
  bytes: Uint8Array,
  options: StreamOptions,
  makeBuilder: (reader: StreamReader) => ValueBuilder,
  use: (item: Selectable) => Iterable<T>,
): Generator<T, void> {
  const loan = spare.take();
  const { memory } = loan;
  try {
    yield* use(indexed(bytes, options, makeBuilder, memory) ?? whole(bytes, options, makeBuilder));
  } finally {
    memory.clear();
    spare.giveBack(loan);
  }
}

function indexed(
  bytes: Uint8Array,
  options: StreamOptions,
  makeBuilder: (reader: StreamReader) => ValueBuilder,
  memory: IndexMemory,
): LazyItem | undefined {
  // Warnings wait, since an item that must be read whole gives them again.
  let warnings: StreamWarning[] = [];
  const onWarning = options.onWarning && ((warning: StreamWarning) => void warnings.push(warning));
  try {
    const reader = new StreamReader(new DataInputStream(bytes), { ...options, onWarning }, memory);
    const builder = makeBuilder(reader);
    goToFirstObject(reader);
    const item = LazyItem.index(reader, memory, builder);
    if (!item) warnings = [];
    return item;
  } catch (error) {
    throw diagnose(error, bytes, options);
  } finally {
    for (const warning of warnings) options.onWarning?.(warning);
  }
}

function whole(
  bytes: Uint8Array,
  options: StreamOptions,
  makeBuilder: (reader: StreamReader) => ValueBuilder,
): Selectable {
  const root = withReader(bytes, options, (reader) => {
    reader.builder = makeBuilder(reader);
    return readFirstObject(reader);
  });
  return built(root);
}

/** `enter` may give something else to take a step in, such as the stream that a `byte[]` holds. */
export function* matchesIn(
  item: Selectable,
  steps: readonly PathStep[],
  enter = (value: unknown, _: PathStep) => value,
): Generator<unknown, void> {
  // `"@data"` and `"@value"` have no handle, so only their owner can be built.
  const open = (value: unknown, step: PathStep): unknown =>
    enter(
      step.kind === "deep" || (step.kind === "name" && step.text[0] === "@") ? item.build(value) : item.open(value),
      step,
    );
  for (const { value } of placesAt(item.root, steps, open)) yield item.build(value);
}

/** The error for a path without a match. Only the values along the path are opened for it. */
export function noMatchIn(item: Selectable, steps: readonly PathStep[]): IllegalArgumentException {
  const root = item.open(item.root);
  let reached = root;
  for (const step of steps) {
    const [place] = step.kind === "deep" ? [] : placesAt(reached, [step]);
    if (!place) break;
    const { value, holder, key } = place;
    reached = item.open(value);
    if (!(value instanceof Unread)) continue;
    if (holder instanceof Map) holder.set(key, reached);
    else if (holder instanceof Set) replaceMember(holder, value, reached);
    else Reflect.set(Object(holder), String(key), reached);
  }
  return noMatch(root, steps);
}

function replaceMember(set: Set<unknown>, old: unknown, replacement: unknown): void {
  const members = [...set];
  set.clear();
  for (const member of members) set.add(member === old ? replacement : member);
}
