import { expect, test } from "vitest";
import { deserialize, serialize, typed } from "../../../src/index.js";
import { placesAt } from "../../../src/values/model/places.js";
import { parsePath } from "../../../src/values/path.js";
import { fixture } from "../../support/fixtures.js";
import { descriptor, int, stream, string, utf } from "../../support/grammar.js";
import { dumpOf, javaListingOf, treeOf, typeScriptOf } from "../../support/views.js";

test("shows classes, and says where a shared object was shown", () => {
  expect(treeOf(fixture("user"))).toBe(`com.acme.User
├─ id: 7
├─ name: "Ada"
├─ role: com.acme.Role.ADMIN
└─ tags: java.util.ArrayList (1 element)
   └─ [0] "x"
`);
  expect(treeOf(fixture("session"))).toContain("customer: com.acme.User ↑ same as user\n");
  expect(treeOf(fixture("UnmodifiableSet"))).toMatch(/^java.util.Collections\$UnmodifiableSet \(3 elements\)/);
});

test("prints a Throwable as a stack trace", () => {
  expect(treeOf(fixture("Throwable"))).toBe(`java.lang.IllegalStateException: cannot check out
    at com.acme.Shop.checkOut(Shop.java:42)
    Suppressed: java.lang.RuntimeException
        at com.acme.Shop.checkOut(Shop.java:42)
Caused by: java.io.IOException: disk full
    at com.acme.Shop.checkOut(Shop.java:42)
`);
  expect(treeOf(fixture("exception-subclass"))).toContain("└─ code: 402");
});

test("cuts what is long, with a count, unless told not to", () => {
  const bytes = serialize([Array(1234).fill(1), new Int32Array(100), "x".repeat(600)]);
  expect(treeOf(bytes).match(/… [\d,]+ more/g)).toEqual(["… 1,134 more", "… 68 more", "… 100 more"]);
  expect(treeOf(bytes, { all: true })).not.toContain("…");
  expect(treeOf(bytes, { depth: 1 })).toContain("├─ [0] java.util.ArrayList (1,234 elements) …\n├─ [1]");
});

test("opens a stream inside a byte array, and says if it is broken", () => {
  expect(treeOf(serialize(fixture("user")))).toMatch(/^byte\[\d+\]\n└─ nested stream: com.acme.User\n {3}├─ id: 7/);
  expect(treeOf(serialize(fixture("user").subarray(0, 20)))).toContain("nested stream: the input ends early");
});

test("text from a stream cannot reach the terminal as control characters, in any view", () => {
  const evil = "\x1b[2J\x07\x9b\r\n\u202e";
  const bytes = stream(
    `73${descriptor(evil, 2, [[evil, `L${evil};`]])}7e${descriptor(`${evil}E`, 0x12)}${string(evil)}`,
    string(evil),
  );
  for (const view of [treeOf, dumpOf, javaListingOf, typeScriptOf]) {
    expect(view(bytes)).toContain("\\u001b[2J");
    expect(view(bytes).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  }
});

test("tells the classes of numbers apart, as keys too", () => {
  const numbers = [1, 1n, typed("float", 1.5), 1.5, typed("short", 1), typed("java.math.BigInteger", 1n)];
  expect(treeOf(serialize([...numbers, typed("java.math.BigDecimal", "1.50"), new Map([[2n, 3]])]))).toBe(
    `java.util.ArrayList (8 elements)
├─ [0] 1
├─ [1] Long 1
├─ [2] Float 1.5
├─ [3] Double 1.5
├─ [4] Short 1
├─ [5] java.math.BigInteger 1
├─ [6] java.math.BigDecimal 1.50
└─ [7] java.util.LinkedHashMap (1 entry)
   └─ Long 2 → 3
`,
  );
});

test("puts the text of block data beside its hex", () => {
  expect(treeOf(stream(`770a${utf("Oslo")}${int(7)}`))).toBe(
    'block data (10 bytes) 00 04 4f 73 6c 6f 00 00 00 07  text: "Oslo"\n',
  );
});

test("says where a shared object was shown by a path that leads to it", () => {
  const [first, second] = [["first"], ["second"]];
  const map = new Map([
    [42n, first],
    [["key"], second],
  ]);
  const bytes = serialize([map, first, second]);
  const paths = Array.from(treeOf(bytes).matchAll(/same as (.*)/g), ([, path]) => path);
  expect(paths).toEqual(["[0][42]", "[0][#1]"]);
  const found = paths.flatMap((path) => [...placesAt(deserialize(bytes), parsePath(path))]);
  expect(found.map(({ value }) => value)).toEqual([first, second]);
});
