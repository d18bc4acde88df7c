// Known descriptors and the sprint only save time. With or without them, a stream gives the same values, warnings and errors.

import { inspect } from "node:util";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  defineClass,
  deserialize,
  deserializeAll,
  encode,
  ObjectInputStream,
  parse,
  serialize,
  sizeReport,
  typed,
} from "../../../src/index.js";
import { forgetHeads } from "../../../src/protocol/read/known-heads.js";
import { mutate } from "../../fuzz/targets.js";
import { hex, thrown } from "../../support/bytes.js";
import { Role, User } from "../../support/definitions.js";
import { fixture, fixtureNames } from "../../support/fixtures.js";
import { rounds } from "../../support/tools.js";

const streams = fixtureNames.map(fixture).filter((bytes) => bytes.length < 3000);
const show = (value) => inspect(value, { depth: 5 });

function outcome(read, options) {
  const warnings = [];
  try {
    return show([read({ ...options, onWarning: (warning) => warnings.push(warning) }), warnings]);
  } catch (error) {
    return show([error.name, error.message, error.partial, warnings]);
  }
}

/** Checks streams as they are, damaged, cut, and under each kind of option. */
function forManyReadings(check) {
  const property = fc.property(fc.noBias(fc.noShrink(fc.infiniteStream(fc.nat()))), (numbers) => {
    const below = (bound) => numbers.next().value % bound;
    const pick = (choices) => choices[below(choices.length)];
    const original = pick(streams);
    const bytes = below(2) ? original : mutate(original, pick(streams), below);
    const options = pick([
      {},
      { limits: { [pick(["values", "handles", "depth", "bytes", "hierarchy"])]: below(80) } },
      { filter: pick(["!java.util.*", "!java.lang.Number", "maxrefs=9", "java.base/*;!*"]) },
      { classes: [User, Role], longs: "string" },
      { appended: true },
    ]);
    check(bytes, options, original);
  });
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: rounds(1500) });
}

describe("known descriptors", () => {
  test("change no result", () => {
    forManyReadings((bytes, options, original) => {
      const reads = [
        (given) => deserializeAll(bytes, given),
        (given) => hex(encode(parse(bytes, given))),
        (given) => JSON.stringify(sizeReport(bytes, given)),
      ];
      const cold = reads.map((read) => {
        forgetHeads();
        return outcome(read, options);
      });
      outcome((given) => deserializeAll(original, given), {});
      expect(reads.map((read) => outcome(read, options))).toEqual(cold);
    });
  });

  test("are shared between streams", () => {
    const [one, other] = [0, 1].map(() => parse(fixture("user")).contents[0].descriptor);
    expect(one).toBe(other);
  });

  test("are told apart by a field's name, its type and the superclass", () => {
    const base = (field) => defineClass({ name: "Base", serialVersionUID: 1n, fields: { [field]: "int" } });
    const variants = [
      [{ fields: { a: "java.lang.String" } }, { a: "x" }],
      [{ fields: { b: "java.lang.String" } }, { b: "x" }],
      [{ fields: { a: "java.lang.Double" } }, { a: 0.5 }],
      [
        { fields: { a: "java.lang.String" }, extends: base("c") },
        { c: 1, a: "x" },
      ],
      [
        { fields: { a: "java.lang.String" }, extends: base("d") },
        { d: 1, a: "x" },
      ],
    ];
    for (const [shape, value] of [...variants, ...variants]) {
      const bytes = serialize(typed(defineClass({ name: "Same", serialVersionUID: 1n, ...shape }), value));
      expect(deserialize(bytes)).toEqual(value);
      expect(hex(encode(parse(bytes)))).toBe(hex(bytes));
    }
  });

  test("are checked against the definitions of each call", () => {
    const bytes = fixture("user");
    const classes = [User];
    expect(deserialize(bytes, { classes }).name).toBe("Ada");
    classes[0] = defineClass({ name: User.name, serialVersionUID: 99n });
    for (const _ of [1, 2]) expect(thrown(() => deserialize(bytes, { classes })).name).toBe("InvalidClassException");
  });
});

test("the sprint changes no result", () => {
  // With a shortcut, even one that takes none, every step is the grammar's own.
  const shortcut = { passOver: () => false, unbuilt: () => undefined };
  forManyReadings((bytes, options) => {
    const read = (maySprint) => {
      const events = [];
      const result = outcome((given) => {
        const stream = new ObjectInputStream(bytes, given);
        const { scanner, tape, space } = stream.reader;
        const note = (name) => (first) =>
          events.push([name, first?.name ?? first, scanner.pos, tape.top, space.budget].join());
        stream.reader.trace = new Proxy({}, { get: (_, name) => name !== "ignoresFields" && note(name) });
        space.shortcut = maySprint ? undefined : shortcut;
        return [...stream];
      }, options);
      return result + events.join("\n");
    };
    expect(read(true)).toBe(read(false));
  });
});
