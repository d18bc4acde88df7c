// What must hold for any input at all: a value or one of our errors, and whatever parses comes back identical.
import assert from "node:assert/strict";
import { deserializeAll, encode, JavaserError, ObjectInputStream, parse, sizeReport, unwrap } from "../../src/index.js";
import { CopyFault, CopyWithJson } from "../../src/input/document-copy.js";
import { DocumentReader } from "../../src/input/document-reader.js";
import { measure } from "../../src/input/extent.js";
import { findStreams } from "../../src/input/find-streams.js";
import { streamsIn } from "../../src/input/held-streams.js";
import { trickle } from "../support/bytes.js";
import { buildExact, dumpOf, exactJsonOf, javaListingOf, jsonOf, treeOf, typeScriptOf } from "../support/views.js";

/** Lower than the defaults, so that a changed count costs microseconds and not seconds. */
const limits = { values: 200_000, decompressed: 1 << 22, output: 1 << 24 };

function attempt(call) {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof JavaserError)) throw error;
    return undefined;
  }
}

const VIEWS = [
  (bytes) => {
    for (const line of jsonOf(bytes, { limits }).split("\n")) if (line) JSON.parse(line);
  },
  (bytes) => treeOf(bytes, { limits }),
  (bytes) => dumpOf(bytes, { limits }),
  (bytes) => javaListingOf(bytes, { limits }) + typeScriptOf(bytes, { limits }),
  (bytes) => assert.equal(sizeReport(bytes, { limits }).total, bytes.length),
  (bytes) => [...new ObjectInputStream(trickle(bytes, 7), { limits })],
  (bytes) => deserializeAll(bytes, { limits, appended: true, longs: "number" }),
];

/** `turn` picks which of the slower checks runs. */
export function checkStream(bytes, turn) {
  attempt(() => deserializeAll(bytes, { limits, onWarning() {} }));
  attempt(() => VIEWS[turn % VIEWS.length](bytes));
  const graph = attempt(() => parse(bytes, { limits }));
  if (graph)
    assert.equal(
      Buffer.compare(turn % 2 ? encode(graph) : buildExact(exactJsonOf(bytes)), bytes),
      0,
      "the bytes differ",
    );
}

export function checkExactJson(text) {
  const built = attempt(() => buildExact(text, limits));
  if (built?.[0] === 0xac) attempt(() => deserializeAll(built, { limits }));
}

export async function checkUnwrap(input) {
  await unwrap(input, { limits }).catch((error) => assert.ok(error instanceof JavaserError, error));
}

/** What is found does not depend on the chunks, reads unless it has an error, and leaves nothing of a document out. */
export async function checkFindStreams(input, chunkSize, format = undefined) {
  async function* inChunks() {
    for (let at = 0; at < input.length; at += chunkSize) yield input.subarray(at, at + chunkSize);
  }
  const outcomeOf = async (source) => {
    const outcome = [];
    try {
      for await (const { bytes, key, line, offset, error } of findStreams(source, { limits, format })) {
        assert.ok(error ?? !measure(bytes, { limits }).fault, "a damaged stream has no error");
        outcome.push([Buffer.from(bytes).toString("hex"), key, line, offset, error?.message]);
      }
    } catch (error) {
      assert.ok(error instanceof JavaserError, error);
      outcome.push(error.message);
    }
    return outcome;
  };
  assert.deepEqual(await outcomeOf(inChunks()), await outcomeOf(input));
  const reader = new DocumentReader({ limits, format });
  const copy = new CopyWithJson(() => {});
  let text = "";
  for (const piece of attempt(() => [...reader.push(input, true)]) ?? []) {
    text += piece.text ?? piece;
    const sound = (piece.streams ?? []).filter(({ error }) => !error);
    try {
      copy.push(piece, new Map(sound.map((stream) => [stream, '["a\\"\'"]'])));
    } catch (error) {
      assert.ok(error instanceof CopyFault, error);
    }
  }
  if (!reader.inflater && reader.charset === "utf-8") assert.equal(text, input.toString("latin1"));
}

/** A stream is refused, or it is found in the place of the old one, and all others are found as they were. */
export function checkReplacing(input, format, other, below) {
  const outcomeOf = (streams) =>
    streams.map(({ bytes, error }) => (error ? "damaged" : Buffer.from(bytes).toString("hex")));
  const streams = attempt(() => streamsIn(input, { limits, format })) ?? [];
  const index = below(streams.length || 1);
  if (streams.length === 0 || streams.some(({ error }) => error) || measure(other, { limits }, true).end < other.length)
    return;
  const changed = attempt(() => streams[index].replace(other));
  const expected = outcomeOf(streams).with(index, Buffer.from(other).toString("hex"));
  if (changed) assert.deepEqual(outcomeOf(streamsIn(changed, { limits, format })), expected);
}

const TELLING = [
  0,
  1,
  0x7f,
  0x80,
  0xff,
  ...Array.from({ length: 15 }, (_, index) => 0x70 + index),
  ...Buffer.from('{}[]",:-*\\\n9'),
];

/** Changes, inserts, removes or repeats bytes, one to four times. `below(n)` gives a number from 0 to n - 1. */
export function mutate(original, other, below) {
  let bytes = Buffer.from(original);
  for (let count = below(4) === 0 ? 1 + below(4) : 1; count > 0 && bytes.length > 0; count--) {
    const at = below(bytes.length);
    const from = below(other.length);
    const splice = (removed, inserted) =>
      Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    const changes = [
      () => splice(1, Buffer.of(below(256))),
      () => splice(1, Buffer.of(TELLING[below(TELLING.length)])),
      () => splice(1, Buffer.of(bytes[at] + (below(2) ? 1 : -1))),
      () => splice(0, Buffer.of(TELLING[below(TELLING.length)])),
      () => splice(1 + below(12), Buffer.of()),
      () => splice(below(2) * below(40), other.subarray(from, from + 1 + below(200))),
      () => splice(5, Buffer.of(0x71, 0, 0x7e, 0, below(12))),
    ];
    bytes = changes[below(changes.length)]();
  }
  return bytes;
}

/** Swaps, replaces or removes values of a JSON document, so that it stays JSON and gets past the parser. */
export function mutateJson(text, below) {
  const document = JSON.parse(text);
  const places = [];
  const visit = (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      places.push([holder, key, JSON.stringify(value)]);
      if (value && typeof value === "object") visit(value);
    }
  };
  visit(document);
  const [holder, key] = places[below(places.length)];
  const values = [
    undefined,
    null,
    -1,
    1e99,
    true,
    "",
    [],
    {},
    { ref: 1 },
    { raw: "00" },
    { exception: null },
    JSON.parse(places[below(places.length)][2]),
  ];
  holder[
    below(5) || Array.isArray(holder)
      ? key
      : ["id", "unchecked", "length", "fieldsAt", "extends", "interfaces"][below(6)]
  ] = values[Math.min(below(20), values.length - 1)];
  return JSON.stringify(document);
}
