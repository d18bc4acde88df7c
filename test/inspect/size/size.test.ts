import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { DataInputStream, ObjectOutputStream, serialize, sizeReport, typed } from "../../../src/index.js";
import { SizeTracer } from "../../../src/inspect/size/size-tracer.js";
import { StreamReader } from "../../../src/protocol/read/reader.js";
import { trickle } from "../../support/bytes.js";
import { javaser } from "../../support/command.js";
import { Link } from "../../support/definitions.js";
import { fixture, fixtureNames, fixturePath } from "../../support/fixtures.js";
import { stream, string } from "../../support/grammar.js";

const report = (name, options = undefined) => sizeReport(fixture(name), options);
const advice = (name, kind, options = undefined) => report(name, options).advice.find((each) => each.kind === kind);

test.each([
  ["empty", 4, { header: 4, descriptors: 0, references: 0, structure: 0, payload: 0 }],
  ["one-byte", 7, { header: 4, descriptors: 0, references: 0, structure: 2, payload: 1 }],
  ["bit-set", 81, { header: 4, descriptors: 62, references: 0, structure: 7, payload: 8 }],
  ["externalizable", 55, { header: 4, descriptors: 30, references: 0, structure: 4, payload: 17 }],
])("%s takes %d bytes", (name, total, kinds) => {
  expect(report(name)).toMatchObject({ total, kinds });
});

test("classes have their instances, descriptor bytes and own bytes, and proxies are apart", () => {
  expect(report("bit-set").classes).toEqual([
    { name: "java.util.BitSet", instances: 1, descriptorBytes: 44, ownBytes: 2 },
    { name: "[J", instances: 1, descriptorBytes: 18, ownBytes: 13 },
  ]);
  expect(report("proxy").proxies).toMatchObject([{ name: "java.lang.Runnable, java.lang.Comparable", instances: 1 }]);
  expect(report("second-header").classes.filter(({ name }) => name === "com.acme.User")).toMatchObject([
    { instances: 2 },
  ]);
});

test("the descriptor bytes of the classes add up to their kind", () => {
  for (const name of fixtureNames) {
    const { classes, proxies, kinds } = report(name);
    expect(
      [...classes, ...proxies].reduce((sum, row) => sum + row.descriptorBytes, 0),
      name,
    ).toBe(kinds.descriptors);
  }
});

test("every box adds to its class and its field, and one that is cut short adds no field", () => {
  const bytes = serialize(typed("java.lang.Object[]", [1000, 2000, 3000]));
  const { classes, fields } = sizeReport(bytes);
  // A type code and an int each, and a reference to the class for all but the first.
  expect(classes.find(({ name }) => name === "java.lang.Integer")).toMatchObject({ instances: 3, ownBytes: 25 });
  expect(fields).toEqual([{ className: "java.lang.Integer", name: "value", bytes: 12 }]);
  expect(JSON.parse(javaser(["size", "--json"], bytes.subarray(0, -1)).out).fields).toMatchObject([{ bytes: 8 }]);
});

test("fields and paths lead to what is heavy, and a chain is not counted twice", () => {
  const link = (next) => ({ number: 1, next, value: new Uint8Array(1000) });
  const { total, fields, paths } = sizeReport(
    serialize({ small: 1, links: [typed(Link, link(link(link(null)))), typed(Link, link(null))] }),
  );
  expect(paths.slice(0, 3)).toMatchObject([
    { path: "links", count: 1 },
    { path: "links[*]", count: 2 },
    { path: "links[*].next", count: 2 },
  ]);
  expect(fields.find(({ name }) => name === "number")).toEqual({ className: "Shapes$Link", name: "number", bytes: 16 });
  expect(fields.find(({ name }) => name === "next").bytes).toBe(paths[2].bytes);
  expect(fields[0].bytes).toBeLessThan(total);
});

test.each([
  ["bit-set", false],
  ["boxed-numbers", false],
  ["repeated-strings", false],
  ["spare-capacity", false],
  ["repeated-descriptors", true],
])("the advice on %s saves what the JDK saves by following it, and then no longer applies", (kind, estimate) => {
  const saving = fixture(`advice-${kind}`).length - fixture(`advice-${kind}-followed`).length;
  expect(advice(`advice-${kind}`, kind)).toMatchObject({ saving, estimate });
  expect(advice(`advice-${kind}-followed`, kind)).toBeUndefined();
});

test("the advice on DataOutput and gzip is near what the JDK writes, and is called an estimate", () => {
  const saving = fixture("advice-data-output").length - fixture("advice-data-output-followed.bin").length;
  expect(advice("advice-data-output", "data-output")).toMatchObject({ saving, estimate: true });
  expect(advice("one-byte", "data-output")).toMatchObject({ saving: 6, estimate: false });
  const gzip = advice("session", "gzip", { gzip: gzipSync });
  expect(Math.abs(fixture("session").length - gzip.saving - fixture("session-gzip.bin").length)).toBeLessThan(20);
  expect([gzip.estimate, advice("one-byte", "gzip", { gzip: gzipSync }), report("empty").advice]).toEqual([
    true,
    undefined,
    [],
  ]);
});

test("the command leads with one line, draws bars, and has the same report as JSON", () => {
  const { out } = javaser(["size", fixturePath("bit-set")]);
  expect(out).toMatch(
    /^81 bytes: 8 payload, 73 overhead\n\nkind +bytes +share\nheader +4 +4.9% +█\ndescriptors +62 +76.5% +█{15}/,
  );
  expect(JSON.parse(javaser(["size", "--json"], fixture("session")).out)).toEqual(
    report("session", { gzip: gzipSync }),
  );
});

test("a string repeats another by its text, however it is spelled, up to a reset", () => {
  const savingOf = (...parts) =>
    sizeReport(stream(...parts)).advice.find(({ kind }) => kind === "repeated-strings")?.saving;
  // "abcde" with an overlong "a" has 9 bytes, where a reference has 5.
  expect(savingOf(string("abcde"), string("abcdf"), "740006c1a162636465")).toBe(4);
  expect(savingOf(string("abcde"), "79", string("abcde"))).toBeUndefined();
});

test("a stream that arrives in pieces has the report that it has whole", () => {
  const out = new ObjectOutputStream();
  // Later items refer to keys whose bytes the input has dropped by then.
  for (let index = 0; index < 3000; index++) out.writeObject({ [`key ${index % 7}`]: "é".repeat(index % 90) + index });
  const bytes = out.toByteArray();
  const tracer = new SizeTracer(new StreamReader(new DataInputStream(trickle(bytes, 999)), {}));
  tracer.read();
  expect(tracer.report(undefined)).toEqual(sizeReport(bytes));
  expect(sizeReport(bytes).paths.find(({ path }) => path === '[@*]["key 6"]').count).toBe(428);
});
