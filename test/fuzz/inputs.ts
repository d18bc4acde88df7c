import fc from "fast-check";
import { FORMAT_NAMES } from "../../src/input/formats/names.js";
import { CLASS_FILE_TARGETS } from "../classpath/fuzz-targets.js";
import { DOCUMENTS, plant, randomness } from "../support/documents.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { BINARY_FORMS, TEXT_FORMS } from "../support/forms.js";
import { exactJsonOf } from "../support/views.js";
import {
  checkExactJson,
  checkFindStreams,
  checkReplacing,
  checkStream,
  checkUnwrap,
  mutate,
  mutateJson,
} from "./targets.js";

const streams = fixtureNames.map(fixture).filter((bytes) => bytes.length < 4000);
const documents = streams.map((bytes) => exactJsonOf(bytes));
const wrappings = Object.values({ ...TEXT_FORMS, ...BINARY_FORMS });
const wrapped = ["user", "arrays"].flatMap((name) =>
  wrappings.map((wrap) => Buffer.from(wrap(Buffer.from(fixture(name))))),
);

const withBlobs = Object.keys(DOCUMENTS).flatMap((kind) =>
  [1, 2, 3].map((seed) => plant(kind, randomness(seed), { rows: 2 }).document),
);

/** The documents that each format is given. It gets others too, since the user may name the wrong one. */
const KINDS = {
  csv: /CSV|TSV/,
  json: /JSON/,
  xml: /XML/,
  properties: /properties/,
  postgres: /COPY|^SQL/,
  "postgres-copy": /COPY/,
  mysql: /mysqldump/,
  "mysql-outfile": /OUTFILE/,
  sql: /^SQL/,
  redis: /redis/,
  resp: /RESP/,
  text: /log|table|YAML|form|psql/,
};
const formatTargets = FORMAT_NAMES.map((format) => {
  const own = withBlobs.filter((_, index) => KINDS[format].test(Object.keys(DOCUMENTS)[Math.floor(index / 3)]));
  const target = (below, pick) => {
    const isOwn = below(5) > 0;
    const check = async (input) => {
      await checkFindStreams(input, 1 + below(200), format);
      if (isOwn) checkReplacing(input, format, pick(streams.filter(({ length }) => length > 5)), below);
    };
    return [mutate(pick(isOwn ? own : withBlobs), pick(withBlobs), below), check];
  };
  return [`format ${format}`, target];
});

/** For each target, the input that a source of numbers makes, and its check. */
const TARGETS = {
  stream: (below, pick) => [mutate(pick(streams), pick(streams), below), (input) => checkStream(input, below(14))],
  "exact JSON": (below, pick) => [
    below(2)
      ? Buffer.from(mutateJson(pick(documents), below))
      : mutate(Buffer.from(pick(documents)), Buffer.from(pick(documents)), below),
    checkExactJson,
  ],
  unwrap: (below, pick) => [mutate(pick(wrapped), pick(wrapped), below), checkUnwrap],
  findStreams: (below, pick) => [
    mutate(pick(below(4) ? withBlobs : wrapped), pick(withBlobs), below),
    (input) => checkFindStreams(input, 1 + below(200)),
  ],
  ...Object.fromEntries(formatTargets),
  ...CLASS_FILE_TARGETS,
};

export const targetNames = Object.keys(TARGETS);

/** Checks `count` inputs. A failure has the input, in Base64, and the seed that makes it. */
export function fuzz(target, seed, count) {
  const property = fc.asyncProperty(
    fc.noBias(fc.noShrink(fc.infiniteStream(fc.nat(), { noHistory: true }))),
    async (numbers) => {
      const below = (bound) => numbers.next().value % bound;
      const [input, check] = TARGETS[target](below, (choices) => choices[below(choices.length)]);
      try {
        await check(input);
      } catch (cause) {
        throw new Error(`${target} fails on ${input.toString("base64")}`, { cause });
      }
    },
  );
  return fc.assert(property, { seed, numRuns: count });
}
