import type { NewBytes } from "../../io/arguments.js";
import { DataOutputStream } from "../../io/data/data-output-stream.js";
import { Code } from "../../protocol/codes.js";
import { writePrimitive } from "../../protocol/signatures.js";
import { isObject } from "../../values/fields.js";
import { partsOf, strayProperty } from "../../values/model/parts.js";
import { LocatingBuilder, type Spot } from "../engine/locating-builder.js";
import type { Source } from "../engine/source.js";
import type { Original } from "../snapshot.js";
import { attempt, toPrimitive } from "./leaves.js";

/** Each change is looked for in the whole stream, so more than a few are better left to the graph. */
const MOST_CHANGES = 8;
/** A longer string may need another kind of header. */
const MOST_CHARS = 0xffff / 3;

const out = /* @__PURE__ */ new DataOutputStream();

/**
 * The commonest edit gives a few primitives, strings or boxes another value. That leaves every handle as it is, so their
 * bytes can be replaced without a graph. Undefined if the changes are not all of that kind, or if a value does not fit.
 */
export function overwrite(bytes: Uint8Array, original: Original, changed: readonly Source[]): NewBytes | undefined {
  const { builder } = original.values;
  if (!(builder instanceof LocatingBuilder) || !builder.isWhole || changed.length === 0) return undefined;
  const pieces: [Spot, Uint8Array][] = [];
  for (const source of changed) {
    const [old, now] = [source.parts, partsOf(source.value)];
    if (!old || now?.values.length !== old.values.length || now.className !== old.className) return undefined;
    if (strayProperty(source.value, source.value) !== undefined) return undefined;
    if (old.names.some((name, at) => name !== now.names[at])) return undefined;
    for (const [index, value] of now.values.entries()) {
      if (Object.is(value, old.values[index])) continue;
      const spot = pieces.length < MOST_CHANGES && value !== null && !isObject(value) && builder.spotOf(source, index);
      const piece = spot && attempt(() => encoded(spot, value, original.options.longs === "string"));
      if (!spot || !piece) return undefined;
      pieces.push([spot, piece]);
    }
  }
  return isInsideKey(original, changed) ? undefined : spliced(bytes, pieces);
}

/** Only the graph can tell whether the order of keys matters. */
function isInsideKey({ sources }: Original, changed: readonly Source[]): boolean {
  const affected = new Set<unknown>();
  for (const source of changed)
    for (let each: Source | undefined = source; each; each = each.parent) affected.add(each.value);
  for (const source of sources.values()) if (source.hasKeyThat((key) => affected.has(key))) return true;
  return false;
}

function spliced(bytes: Uint8Array, pieces: [Spot, Uint8Array][]): NewBytes {
  pieces.sort(([a], [b]) => a.start - b.start);
  const result = new Uint8Array(
    pieces.reduce((size, [{ start, end }, piece]) => size + piece.length - (end - start), bytes.length),
  );
  let [from, to] = [0, 0];
  for (const [{ start, end }, piece] of pieces) {
    result.set(bytes.subarray(from, start), to);
    to += start - from;
    result.set(piece, to);
    [from, to] = [end, to + piece.length];
  }
  result.set(bytes.subarray(from), to);
  return result;
}

function encoded({ type }: Spot, value: unknown, longsAreText: boolean): Uint8Array | undefined {
  out.truncate(0);
  if (type) writePrimitive(type, out, toPrimitive(type, value, longsAreText));
  else if (typeof value !== "string" || value.length > MOST_CHARS) return undefined;
  else {
    out.writeByte(Code.String);
    out.writeUTF(value);
  }
  return out.toByteArray();
}
