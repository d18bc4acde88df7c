// `set` for any path that `get` takes: in a later item, in the items that a library gathers, or in a nested stream.

import { deleteValuesAt, type SetOptions, setValuesAt, type Target } from "../../edit/set-values.js";
import { streamsIn } from "../../input/held-streams.js";
import { leadsIntoNested, type StreamValues } from "../../inspect/search/stream-values.js";
import { IllegalArgumentException, UnsupportedOperationException } from "../../io/errors.js";
import { fromLatin1, toLatin1 } from "../../io/text-codes.js";
import { readText } from "../../json/convert.js";
import { BlockData } from "../../values/block-data.js";
import { bare } from "../../values/model/ambiguous.js";
import { partsOf } from "../../values/model/parts.js";
import { type Place, placesAt } from "../../values/model/places.js";
import { formatPath, nameStep, type PathStep } from "../../values/path.js";

/** Undefined if the stream does not have the path. */
type Change = (values: StreamValues, steps: readonly PathStep[]) => Uint8Array | undefined;

/** `isDate` says that a group shows this number of milliseconds as a date. */
type ItemTarget = Target & { isDate?: boolean };

/** These keep a hash or a signature of the stream that they hold. */
const GUARDED = ["java.rmi.MarshalledObject", "java.security.SignedObject"];
const INSTANT = /^"?(\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[-+]\d\d:\d\d))"?$/;

/** What is left of a path after it has led through these names. */
function* restsAfter(names: readonly string[], steps: readonly PathStep[]): Generator<readonly PathStep[]> {
  if (names.length === 0) return yield steps;
  const [step, ...rest] = steps;
  if (step?.kind === "deep") yield* restsAfter(names.slice(1), steps);
  if (step?.kind === "deep" && step.holds && names.length === 1) yield rest;
  const name = step?.kind === "deep" ? step.name : step && "text" in step ? step.text : undefined;
  if (name === names[0] || (step?.kind === "every" && !step.keys && names.length === 1))
    yield* restsAfter(names.slice(1), rest);
}

/** The top-level objects that a path starts from, each with the rest of the path. */
function targetsOf(values: StreamValues, steps: readonly PathStep[]): ItemTarget[] {
  const [first] = steps;
  const [wanted, rest] = first?.kind === "item" ? [first.item, steps.slice(1)] : [undefined, steps];
  if (first?.kind !== "item" && !values.hasGroups()) return [{ item: 0, steps }];
  const targets: ItemTarget[] = [];
  let objects = 0;
  for (const [index, { value, members = [], aborted }] of values.items.entries()) {
    const isObject = members.length === 0 && !aborted && !(value instanceof BlockData);
    if (isObject) objects++;
    if (index !== (wanted ?? index) || values.picked?.has(index) === false) continue;
    if (isObject) targets.push({ item: objects - 1, steps: rest });
    for (const [names, item] of members) {
      const [shown] = placesAt(value, names.map(nameStep));
      const isDate = names.length === 1 && shown?.value instanceof Date;
      for (const inner of restsAfter(names, rest)) targets.push({ item, steps: inner, isDate });
    }
  }
  return targets;
}

function refuseGuarded({ holder }: Place, before: number, after: number, path: string): void {
  const { kind, values = [], className = "" } = partsOf(holder) ?? {};
  const hasLength =
    before !== after && kind === "object" && [before, BigInt(before)].some((each) => values.includes(each));
  if (!hasLength && !GUARDED.includes(className)) return;
  const what = hasLength ? "may have its length" : "has a hash or a signature of it";
  throw new IllegalArgumentException(`cannot change this nested stream, since its holder ${what}`, {
    path,
    advice: "Have Java write it again, or set the whole value and what depends on it.",
  });
}

/** Follows `inner` in each stream that a string or a `byte[]` at `outer` holds. */
function changeNested(
  values: StreamValues,
  outer: readonly PathStep[],
  inner: readonly PathStep[],
  change: Change,
): Uint8Array | undefined {
  if (![...values.at(outer)].some((value) => values.nestedIn(bare(value)))) return undefined;
  let isChanged = false;
  const changed = (_: Target, place: Place | undefined): unknown => {
    const old = place?.value;
    const nested = values.nestedIn(old);
    const bytes = nested && change(nested, inner);
    if (!place || !bytes) return old;
    const stored = typeof old === "string" ? fromLatin1(old) : (old as Uint8Array);
    const result = streamsIn(stored, { limits: values.options.limits })[0].replace(bytes);
    refuseGuarded(
      place,
      stored.length,
      result.length,
      formatPath([...outer.filter((step) => !("holds" in step)), ...inner]),
    );
    isChanged = true;
    return typeof old === "string" ? toLatin1(result) : result;
  };
  const bytes = setValuesAt(values.bytes, targetsOf(values, outer), changed, { ...values.options, adds: false });
  return isChanged ? bytes : undefined;
}

/** `changed` is the stream after the path has been followed in it alone. What `get` finds must not pass for missing. */
function withNested(
  values: StreamValues,
  steps: readonly PathStep[],
  changed: Uint8Array | undefined,
  change: Change,
): Uint8Array | undefined {
  if (changed && steps.every(({ kind }) => kind === "name" || kind === "literal")) return changed;
  if (!changed && values.at(steps).next().done) return undefined;
  let bytes = changed;
  for (const [index, step] of steps.entries()) {
    const start = steps.slice(0, index);
    const outers =
      step.kind === "deep" ? [start, [...start, values.toAnyNested]] : leadsIntoNested(step) ? [start] : [];
    for (const outer of outers)
      bytes = changeNested(bytes ? values.withBytes(bytes) : values, outer, steps.slice(index), change) ?? bytes;
  }
  if (bytes) return bytes;
  throw new UnsupportedOperationException("cannot change this place", {
    path: formatPath(steps),
    advice:
      "For a field of a library's class, add --no-libraries. For block data or a whole group of items, change the text of json, and write it with build --like FILE --no-libraries.",
  });
}

/** Undefined if the stream does not have the path. */
export function setPath(
  values: StreamValues,
  steps: readonly PathStep[],
  text: string,
  options: SetOptions,
): Uint8Array | undefined {
  const read = ({ isDate }: ItemTarget, place: Place | undefined): unknown => {
    const instant = isDate ? INSTANT.exec(text)?.[1] : undefined;
    return readText(instant ? String(Date.parse(instant)) : text, options, place?.value);
  };
  const changed = setValuesAt(values.bytes, targetsOf(values, steps), read, { ...values.options, ...options });
  return withNested(values, steps, changed, (nested, rest) => setPath(nested, rest, text, options));
}

/** All the paths are followed before anything is removed. `missing` has the indexes of those that the stream lacks. */
export function deletePaths(
  values: StreamValues,
  paths: readonly (readonly PathStep[])[],
): { bytes: Uint8Array; missing: number[] } {
  const { options } = values;
  const deleted = deleteValuesAt(
    values.bytes,
    paths.map((steps) => targetsOf(values, steps)),
    options,
  );
  const inNested: Change = (nested, rest) => {
    const result = deletePaths(nested, [rest]);
    return result.missing.length === 0 ? result.bytes : undefined;
  };
  const missing: number[] = [];
  let bytes: Uint8Array = deleted.bytes;
  for (const [index, steps] of paths.entries()) {
    const result = withNested(values.withBytes(bytes), steps, deleted.isFound[index] ? bytes : undefined, inNested);
    if (!result) missing.push(index);
    bytes = result ?? bytes;
  }
  return { bytes, missing };
}
