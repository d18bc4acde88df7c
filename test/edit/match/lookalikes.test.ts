import { beforeAll, describe, expect, test } from "vitest";
import { deserialize, edit, serializeLike, toJson } from "../../../src/index.js";
import { jsonLines } from "../../support/expected.js";
import { jdk, runJava } from "../../support/jdk.js";
import { rounds } from "../../support/tools.js";

const SEED = process.env.SEED ?? 24;
const CASES = process.env.CASES ?? rounds(3400);

/** JSON has an object for a map with text keys, and `"@entries"` for any other. */
const entriesOf = (map) => (map instanceof Map ? [...map] : (map["@entries"] ?? Object.entries(map)));
const get = (map, key) => (map instanceof Map ? map.get(key) : map[key]);
const set = (map, key, value) => (map instanceof Map ? map.set(key, value) : Reflect.set(map, key, value));
function take(map, key) {
  const value = get(map, key);
  if (map instanceof Map) map.delete(key);
  else delete map[key];
  return value;
}
function mapped(map, change) {
  const entries = entriesOf(map).map(change);
  return map instanceof Map
    ? new Map(entries)
    : map["@entries"]
      ? { "@entries": entries }
      : Object.fromEntries(entries);
}

/** The changes of RandomLookalikes.java, as one would write them in JavaScript. `older` copies a pet. */
function change(it, style, at, older) {
  const key = `k${at}`;
  const assign = (fields) => Object.assign(it, fields);
  const styles = {
    assign() {
      for (const [index, pet] of it.list.entries()) it.list[index] = older(pet);
    },
    map: () => assign({ list: it.list.map(older) }),
    filter: () => assign({ list: it.list.filter((_, index) => index !== at).map(older) }),
    sort: () => assign({ list: it.list.map(older).sort((a, b) => a.name.localeCompare(b.name)) }),
    append: () => it.list.push(older(it.list[at])),
    "rebuild set": () => assign({ set: new Set([...it.set].map(older)) }),
    "swap in set": () => assign({ set: new Set([...[...it.set].toSpliced(at, 1), older([...it.set][at])]) }),
    "rebuild map": () => assign({ byKey: mapped(it.byKey, ([name, pet]) => [name, older(pet)]) }),
    move: () => set(it.byKey, "new", older(take(it.byKey, key))),
    "copy to key": () => set(it.byKey, "k0", older(get(it.byKey, key))),
    "swap keys"() {
      const [first, other] = [get(it.byKey, "k0"), get(it.byKey, key)];
      set(it.byKey, key, older(first));
      set(it.byKey, "k0", older(other));
    },
    rekey: () => assign({ byPet: mapped(it.byPet, ([pet, value]) => [older(pet), value]) }),
    "list to map": () => set(it.byKey, "new", older(it.list.splice(at, 1)[0])),
    rename: () => set(it.settings, "new", take(it.settings, key)),
    "rename all": () => assign({ settings: mapped(it.settings, ([name, value]) => [name.toUpperCase(), value]) }),
    "filter values": () => assign({ values: it.values.filter((_, index) => index !== at) }),
    "reverse values": () => it.values.reverse(),
  };
  styles[style]();
  return it;
}

const spread = (pet) => ({ ...pet, age: pet.age + 1 });
const byHand = ({ name, age, tag }) => ({ name, age: age + 1, tag });

describe.skipIf(!jdk)("in collections that mix classes with the same fields", () => {
  let cases = [];
  beforeAll(() => {
    cases = jsonLines(runJava("RandomLookalikes", [SEED, CASES]));
  });

  /** For each case, whether Java sees what it gets by making the change itself, and whether there was a word of doubt. */
  function outcomes(write) {
    const written = cases.map(([stream, style, at, expected]) => {
      const [bytes, warnings] = [Buffer.from(stream, "base64"), []];
      const onWarning = ({ code }) => warnings.push(code);
      try {
        const result = write(bytes, (it, older) => change(it, style, at, older), { onWarning });
        return { style, expected, result, isWarned: warnings.length > 0 };
      } catch (error) {
        expect(error.name).toBe("IllegalArgumentException");
        return { style, expected, result: bytes, isWarned: true };
      }
    });
    const input = written.map(({ result }) => `${Buffer.from(result).toString("base64")}\n`).join("");
    const seen = jsonLines(runJava("RandomLookalikes", [], { input }));
    return written.map(({ style, expected, isWarned }, index) => ({ style, expected, seen: seen[index], isWarned }));
  }

  const isWrong = ({ seen, expected }) => seen !== expected;
  /** Equal numbers or texts of different classes cannot be told apart once they move. */
  const movesValues = ({ style }) => /rename all|values/.test(style);

  test("a spread keeps its classes, and so does a value under a new key, without a warning", () => {
    const all = outcomes((bytes, apply, options) => edit(bytes, (it) => apply(it, spread), options));
    expect(all.filter((each) => !movesValues(each) && (isWrong(each) || each.isWarned)).slice(0, 2)).toEqual([]);
    expect(all.filter((each) => isWrong(each) && !each.isWarned).slice(0, 2)).toEqual([]);
    expect(all.filter((each) => movesValues(each) && each.isWarned).length).toBeLessThan(
      all.filter(movesValues).length / 2,
    );
  });

  test.each([
    ["edit, with objects copied by hand", (bytes, apply, options) => edit(bytes, (it) => apply(it, byHand), options)],
    ["serializeLike", (bytes, apply, options) => serializeLike(bytes, apply(deserialize(bytes), spread), options)],
    [
      "serializeLike after structuredClone",
      (bytes, apply, options) => serializeLike(bytes, apply(structuredClone(deserialize(bytes)), spread), options),
    ],
    [
      "serializeLike of JSON",
      (bytes, apply, options) =>
        serializeLike(bytes, apply(JSON.parse(toJson(bytes, { expand: true })), spread), options),
    ],
  ])("what %s gets wrong, it warns of or refuses", (_, write) => {
    const all = outcomes(write);
    expect(all.filter((each) => isWrong(each) && !each.isWarned).slice(0, 2)).toEqual([]);
    expect(all.filter((each) => !isWrong(each)).length).toBeGreaterThan(all.length / 3);
  });
});
