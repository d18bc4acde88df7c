import { describe, expect, test } from "vitest";
import { deserialize, serialize, typed } from "../../src/index.js";
import { childrenOf, noMatch, placesAt } from "../../src/values/model/places.js";
import { formatPath, parsePath } from "../../src/values/path.js";

const at = (value, path) => Array.from(placesAt(value, parsePath(path)), (place) => place.value);

const shop = {
  orders: [{ id: 1 }, { note: "no id" }, { id: 3 }],
  attributes: new Map([["a.b", 5]]),
  scores: new Map([[42n, "long"]]),
  roles: new Set(["A", "B"]),
  bag: { size: 1, "@value": ["inner"] },
};

describe("paths", () => {
  test.each([
    [".", [shop]],
    ["orders[2].id", [3]],
    [".orders[*].id", [1, 3]],
    ["orders.*.id", [1, 3]],
    ['attributes["a.b"]', [5]],
    ["attributes['a.b']", [5]],
    ["attributes[*]", [5]],
    ["scores[42]", ["long"]],
    ["scores.42", ["long"]],
    ["roles[1]", ["B"]],
    ["bag[0]", ["inner"]],
    ["bag.@value[0]", ["inner"]],
    ["orders[3]", []],
    ["orders.length", []],
    ["constructor", []],
  ])("%s leads to its matches", (path, expected) => expect(at(shop, path)).toEqual(expected));

  test.each(["", "a...b", "a[", "a[b]", "a.", 'a["\\x"]', "a[0]b", "a b"])("%j is refused", (path) => {
    expect(() => parsePath(path)).toThrow(/path/);
  });

  test("every place has a printed path that leads back to it", () => {
    const keys = [1, 1n, typed("double", 1), "1", -0, 0, 1e21, Number.NaN, null, "null", true, "*", "", "é\n\u202e"];
    const more = ["x".repeat(200), new Date(0), typed("java.math.BigDecimal", "1.50"), "1.50", ["list"]];
    const map = deserialize(serialize(new Map([...keys, ...more].map((key, index) => [key, `value ${index}`]))));
    map.set(typed("double", -0), "minus zero");
    for (const holder of [map, { "com.acme.Base.x": 1, "@data": 2, "@@odd": 3 }]) {
      for (const [step, child] of childrenOf(holder)) expect(at(holder, formatPath([step]))).toEqual([child]);
    }
    expect(childrenOf(map)).toHaveLength(map.size + 1);
  });

  test.each([
    ["order", "The value has the fields orders, attributes, scores, roles, bag."],
    ["orders[7].id", "orders has the elements [0] to [2]."],
    ["attributes.a.b", 'attributes has the keys ["a.b"].'],
    ["orders[*].id.x", "orders[*].id is 1."],
  ])("no match for %s lists what is there", (path, advice) => {
    expect(noMatch(shop, parsePath(path)).message).toBe(`found nothing at ${path}.\n${advice}`);
  });
});
