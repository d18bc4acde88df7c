import { expect, test } from "vitest";
import { serialize, typed } from "../../src/index.js";
import { fixture, fixtureNames } from "../support/fixtures.js";
import { descriptor, stream } from "../support/grammar.js";
import { jsonOf } from "../support/views.js";

test.each([
  [fixture("user"), '{"@class":"com.acme.User","id":7,"name":"Ada","role":"ADMIN","tags":["x"]}'],
  [
    serialize([2n ** 53n - 1n, 2n ** 53n, BigInt64Array.of(1n, 2n ** 60n)]),
    '[9007199254740991,"9007199254740992",[1,"1152921504606846976"]]',
  ],
  [serialize([typed("float", 0.1), Float32Array.of(0.1), Math.fround(0.1), -0]), "[0.1,[0.1],0.10000000149011612,-0]"],
  [
    serialize([Number.NaN, -Infinity, new Date(0), typed("java.math.BigDecimal", "1.50")]),
    '["NaN","-Infinity","1970-01-01T00:00:00.000Z","1.50"]',
  ],
  [
    serialize(
      new Map([
        ["@class", 1],
        ["2", 2],
        ["1", new Set([3])],
        ["__proto__", 4],
      ]),
    ),
    '{"@@class":1,"2":2,"1":[3],"__proto__":4}',
  ],
  [
    serialize(
      new Map([
        [1, "a"],
        [typed("double", 1), "b"],
      ]),
    ),
    '{"@entries":[[1,"a"],[1,"b"]]}',
  ],
  [serialize(Uint8Array.of(1, 2)), '{"@bytes":"AQI="}'],
  [fixture("one-byte"), '{"@block":"QQ=="}'],
  [fixture("bit-set"), '{"@bits":[0,2]}'],
  [fixture("cycle"), '["start",{"list":{"@ref":""}}]'],
  [fixture("collection-subclass"), '{"@class":"Shapes$Basket","size":"large","@value":["a","b","c"]}'],
  [fixture("leads-objects"), '{"@class":"Shapes$LeadsObjects","name":"after","@data":{"Shapes$LeadsObjects":[3]}}'],
  [stream(`73${descriptor("A", 2, [["@class", "B"]])}01`), '{"@class":"A","@@class":1}'],
  [serialize("\x1b\x7f\x9b\u2028\ud800"), '"\\u001b\\u007f\\u009b\\u2028\\ud800"'],
])("case %# has the documented form", (bytes, json) => {
  expect(jsonOf(bytes)).toBe(json);
});

test("a shared value is a JSON pointer, or with expand is repeated unless it holds itself", () => {
  const shared = [];
  shared.push(shared);
  const bytes = serialize([new Map([[1, { "a/~": shared }]]), shared]);
  const first = '{"@entries":[[1,{"a/~":[{"@ref":"/0/@entries/0/1/a~1~0"}]}]]}';
  expect(jsonOf(bytes)).toBe(`[${first},{"@ref":"/0/@entries/0/1/a~1~0"}]`);
  expect(jsonOf(bytes, { expand: true })).toBe(`[${first},[{"@ref":"/1"}]]`);
});

test("indented and compact output are the same JSON", () => {
  for (const name of fixtureNames) {
    const documents = (text, separator) =>
      text
        .split(separator)
        .filter(Boolean)
        .map((document) => JSON.parse(document));
    expect(documents(jsonOf(fixture(name), { compact: false }), /\n(?=[^\s\]}])/), name).toEqual(
      documents(jsonOf(fixture(name)), "\n"),
    );
  }
});
