import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { sizeReport } from "../../../src/index.js";
import { ADVICE_KINDS } from "../../../src/inspect/size/advice/wording.js";
import { javaser } from "../../support/command.js";
import { jdk, runJava } from "../../support/jdk.js";

const lines = jdk ? runJava("SizeAdvice", [5, 40, 300]).toString().trimEnd().split(/\r?\n/) : [];
const cases = lines.map((line) => {
  const [kind, shape, base64, after] = line.split("\t");
  const bytes = Buffer.from(base64, "base64");
  return { kind, shape, bytes, saving: bytes.length - Number(after) };
});
const streamOf = (kind, shape) => cases.find((each) => each.kind === kind && each.shape === shape).bytes;
const adviceOn = (bytes) => sizeReport(bytes, { gzip: gzipSync }).advice;

describe.skipIf(!jdk)("when a Java program follows the advice", () => {
  test.each(ADVICE_KINDS)("%s saves what it says: exactly, or within a fifth for an estimate", (kind) => {
    const ofKind = cases.filter((each) => each.kind === kind);
    const misses = ofKind.flatMap(({ shape, bytes, saving }) => {
      const advice = adviceOn(bytes).find((each) => each.kind === kind);
      // What would save nothing is not advised.
      const isRight = saving <= 0 ? !advice : Math.abs(advice?.saving - saving) <= (advice?.estimate ? saving / 5 : 0);
      return isRight ? [] : [`${shape}: Java saves ${saving}, and the advice says ${advice?.saving}`];
    });
    expect(misses).toEqual([]);
    expect(ofKind.length).toBeGreaterThanOrEqual(9);
  });

  test("DataOutputStream takes as many bytes as it says, within a fifth", () => {
    for (const { shape, bytes, saving } of cases.filter(({ kind }) => kind === "data-output")) {
      const said = bytes.length - adviceOn(bytes).find(({ kind }) => kind === "data-output").saving;
      expect(Math.abs(said / (bytes.length - saving) - 1), shape).toBeLessThanOrEqual(0.2);
    }
  });

  test("nothing is advised about an object that is written anyway, or that the JDK put there", () => {
    const blamed = cases
      .filter(({ kind }) => kind === "none")
      .map(({ bytes }) => adviceOn(bytes).filter(({ kind }) => !["gzip", "data-output"].includes(kind)));
    expect(blamed).toEqual(Array(12).fill([]));
  });
});

describe.skipIf(!jdk)("the first advice", () => {
  test.each([
    ["outer-object", "an inner class", "SizeAdvice$Report", ["SizeAdvice$Report$Cursor.this$0"], /static nested class/],
    ["outer-object", "a lambda", "SizeAdvice$Report", ["SizeAdvice$Holder.value"], /lambda.*local variables/],
    ["heavy-object", "SimpleDateFormat", "java.text.SimpleDateFormat", ["SizeAdvice$Stored.helper"], /transient/],
    ["heavy-object", "an exception", "[Ljava.lang.StackTraceElement;", ['["error"]'], /setStackTrace/],
  ])("for %s and %s names the field and the remedy", (kind, shape, className, fields, remedy) => {
    const [first] = adviceOn(streamOf(kind, `${shape}, 40`));
    expect(first).toMatchObject({ kind, className, fields, message: expect.stringMatching(remedy) });
    expect(first.message).toContain(fields[0]);
  });

  test("for Booleans is gzip, and DataOutputStream comes last although it saves more than an array", () => {
    const advice = adviceOn(streamOf("data-output", "shared Booleans, 300"));
    expect(advice.map(({ kind }) => kind)).toEqual(["gzip", "boxed-numbers", "data-output"]);
    expect(advice[2].message).toContain("about 304 bytes in all");
  });

  test("for a store adds up each cause by its class, whether from streams or from their reports", () => {
    const shapes = ["an inner class, 5", "an anonymous class, 40"];
    const blobs = [...shapes.map((shape) => streamOf("outer-object", shape)), streamOf("gzip", "orders, 5")];
    const { out } = javaser(["size", "--json"], blobs.map((bytes) => `${bytes.toString("base64")}\n`).join(""));
    const { advice } = JSON.parse(out);
    expect(advice[0]).toMatchObject({
      kind: "outer-object",
      saving: adviceOn(blobs[0])[0].saving + adviceOn(blobs[1])[0].saving,
      fields: ["SizeAdvice$Report$1.this$0", "SizeAdvice$Report$Cursor.this$0"],
    });
    expect(advice.at(-1).kind).toBe("data-output");
    const reports = blobs.map((bytes) => javaser(["size", "--json"], bytes).out).join("");
    expect(JSON.parse(javaser(["size", "--json"], reports).out).advice).toEqual(advice);
  });
});
