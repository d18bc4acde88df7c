import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { findStreams, serialize } from "../../../src/index.js";

import { streamsIn } from "../../../src/input/held-streams.js";
import { hex } from "../../support/bytes.js";
import { DOCUMENTS, plant, randomness, randomStream, randomText } from "../../support/documents.js";

const ROUNDS = 25;

async function* inChunks(bytes, { below }) {
  const most = [3, 50, 2000][below(3)];
  for (let at = 0, size = 1; at < bytes.length; at += size, size = 1 + below(most)) yield bytes.subarray(at, at + size);
}

async function found(input) {
  const streams = [];
  for await (const { bytes, line, error } of findStreams(input))
    streams.push(error ? { line } : { line, hex: hex(bytes) });
  return streams;
}

const expected = (planted) =>
  planted.map(({ bytes, line, isSpoiled }) => (isSpoiled ? { line } : { line, hex: hex(bytes) }));
const seeds = (kind) =>
  Array.from({ length: ROUNDS }, (_, round) => round * 1000 + Object.keys(DOCUMENTS).indexOf(kind));

describe.each(Object.keys(DOCUMENTS))("%s", (kind) => {
  test("gives exactly the streams that were planted, however it is stored and cut into chunks", async () => {
    for (const seed of seeds(kind)) {
      const random = randomness(seed);
      const { document, planted } = plant(kind, random);
      const utf16 = (bytes) => Buffer.from(`\ufeff${bytes}`, "utf16le");
      const stored = random.pick([(bytes) => bytes, gzipSync, ...(DOCUMENTS[kind].isBinary ? [] : [utf16])])(document);
      const context = `seed ${seed}: ${document.toString("latin1")}`;
      expect(await found(document), context).toEqual(expected(planted));
      expect(await found(inChunks(stored, random)), context).toEqual(expected(planted));
    }
  });

  // Nothing marks where raw bytes end, so what is left of a cut blob is searched as text.
  test.skipIf(kind === "redis-cli --raw")("reports a blob that is cut with its line, and gives the rest", async () => {
    for (const seed of seeds(kind)) {
      const random = randomness(seed);
      const makeStream = () => Buffer.from(serialize([randomText(random), "x".repeat(random.below(99))]));
      const spoil = (bytes) => (random.below(3) ? undefined : bytes.subarray(0, 16 + random.below(bytes.length - 16)));
      const { document, planted } = plant(kind, random, { makeStream, spoil });
      expect(await found(document), `seed ${seed}: ${document.toString("latin1")}`).toEqual(expected(planted));
    }
  });

  test("takes another stream in a blob's place, and keeps the others", () => {
    for (const seed of seeds(kind)) {
      const random = randomness(seed);
      const { document, planted } = plant(kind, random);
      const [index, other] = [random.below(planted.length), randomStream(random)];
      // A column that has both alphabets of Base64 leaves it open which a new blob should have.
      const { layers, replace } = streamsIn(document)[index];
      if (layers[0]?.form === "base64" && layers[0].spelling.isUrlSafe === undefined && /[-_]/.test(document)) continue;
      const changed = replace(other);
      expect(
        streamsIn(changed).map(({ bytes, error }) => error ?? hex(bytes)),
        `seed ${seed}: ${Buffer.from(changed).toString("latin1")}`,
      ).toEqual(planted.map(({ bytes }, at) => hex(at === index ? other : bytes)));
    }
  });
});
