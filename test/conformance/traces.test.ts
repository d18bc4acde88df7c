import { expect, test } from "vitest";
import { BitSet, ByteBuffer, DataInputStream, JavaserError, ObjectInputStream } from "../../src/index.js";
import { fromBase64 } from "../support/bytes.js";
import { jsonLines, literal } from "../support/expected.js";
import { allJdks, jdk, runJava } from "../support/jdk.js";

const STARTS = {
  allocate: (bytes) => ByteBuffer.allocate(bytes.length),
  allocateDirect: (bytes) => ByteBuffer.allocateDirect(bytes.length),
  wrap: (bytes) => ByteBuffer.wrap(bytes),
  new: () => new BitSet(),
  sized: (bytes) => new BitSet(bytes.length),
  valueOf: (bytes) => BitSet.valueOf(bytes),
  DataInputStream: (bytes) => new DataInputStream(bytes),
  ObjectInputStream: (bytes) => new ObjectInputStream(bytes),
};

function stateOf(target) {
  if (target instanceof BitSet) return [target.size(), Buffer.from(target.toByteArray()).toString("base64")];
  return target.capacity ? [target.position(), target.limit(), target.capacity()] : null;
}

function replay([starts, calls], label) {
  const pool = starts.map(([how, bytes]) => STARTS[how](fromBase64(bytes)));
  const valueFor = (description) => (description?.[0] === "pool" ? pool[description[1]] : literal(description));
  for (const [step, [index, method, given, [outcome, result, after], state]] of calls.entries()) {
    const args = given.map(valueFor);
    const call = `${label}, call ${step}: ${method}(${JSON.stringify(given)})`;
    let actual: unknown;
    try {
      actual = pool[index][method](...args) ?? null;
    } catch (error) {
      if (!(error instanceof JavaserError)) throw error;
      actual = error;
    }
    // Asked for no bytes at its end, a ByteArrayInputStream gives -1. We follow InputStream's contract, which says 0.
    if (method === "read" && (args[2] ?? args[0]?.length) === 0 && actual === 0 && literal(result) === -1) continue;
    if (outcome === "throws" && pool[index] instanceof ObjectInputStream && method === "readUTF") {
      // For text that is both malformed and cut, Java's buffers decide which it finds and how much it has consumed.
      expect(["EOFException", "UTFDataFormatException"], call).toContain(actual?.name);
      return;
    }
    if (outcome === "throws") {
      expect([actual?.name, actual?.length ?? null], call).toEqual([result, after]);
    } else {
      if (result?.[0] === "pool" && result[1] === pool.length) pool.push(actual);
      if (result?.[0] === "pool") expect(actual === valueFor(result) && !(actual instanceof Error), call).toBe(true);
      else expect(actual, call).toEqual(literal(result));
      for (const [place, each] of after.entries())
        if (each?.[0] === "typed") expect(args[place], call).toEqual(literal(each));
    }
    expect(stateOf(pool[index]), call).toEqual(state);
  }
}

test.skipIf(!jdk).each(["ByteBuffer", "BitSet", "DataInputStream", "ObjectInputStream"])(
  "random calls on %s match the JDK in results, state and exceptions",
  (kind) => {
    const traces = jsonLines(runJava("Traces", [kind, process.env.SEED ?? 1, 300], { using: allJdks()[0] }));
    expect(traces).toHaveLength(300);
    for (const [index, trace] of traces.entries()) replay(trace, `trace ${index}`);
  },
);
