// How each npm reader reads a workload, set up as its README says.
import assert from "node:assert/strict";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** This reader leaves collections to classes that the user registers. */
function registerCollections(ObjectInputStream) {
  const register = (name, uid, read) => {
    const type = class {
      readObject(stream) {
        stream.defaultReadObject();
        this.content = read(stream);
      }

      readResolve() {
        return this.content;
      }
    };
    ObjectInputStream.RegisterObjectClass(type, name, uid);
  };
  register("java.util.ArrayList", "8683452581122892189", (stream) =>
    Array.from({ length: stream.readInt() }, () => stream.readObject()),
  );
  register("java.util.Date", "7523967970034938905", (stream) => new Date(Number(stream.readLong())));
  register("java.util.HashMap", "362498820763181265", (stream) => {
    stream.readInt();
    const map = new Map();
    for (let count = stream.readInt(); count > 0; count--) map.set(stream.readObject(), stream.readObject());
    return map;
  });
}

export const RIVALS = {
  "java-deserialization"() {
    const { parse } = require("java-deserialization");
    return (bytes) => parse(bytes)[0];
  },
  "java-object-serialization"() {
    const { ObjectInputStream } = require("java-object-serialization");
    registerCollections(ObjectInputStream);
    return (bytes) => new ObjectInputStream(bytes).readObject();
  },
  "java.io"() {
    const { InputObjectStream, addObject } = require("java.io");
    addObject("java.util.BitSet", { readObject: (io, object) => io.defaultReadObject(object) });
    return (bytes) => InputObjectStream.readObject(bytes);
  },
};

function sizeOf(value) {
  const content = value.list ?? value.map ?? value.bits ?? value;
  const collection = typeof content === "function" ? value : content;
  return collection.size ?? collection.length ?? Object.keys(collection).length;
}

/** Each gives its own shapes, so only the number of elements is compared with javaser's. */
export function rivalTask(name) {
  return {
    run: RIVALS[name](),
    async check(value, bytes) {
      const expected = (await import("../dist/index.js")).deserialize(bytes);
      assert.equal(sizeOf(value), expected.toLongArray?.().length ?? sizeOf(expected));
    },
  };
}
