import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { DataInputStream, ObjectOutputStream, serialize, typed } from "../../../src/index.js";
import { labelledItems } from "../../../src/inspect/labelled-items.js";
import { NO_PAINT } from "../../../src/inspect/output.js";
import { printTree } from "../../../src/inspect/tree/print-tree.js";
import { treeItems } from "../../../src/inspect/tree/tree-items.js";
import { printJson } from "../../../src/json/print-json.js";
import { libraries } from "../../../src/libraries/index.js";
import { DEFAULT_LIMITS } from "../../../src/protocol/limits.js";
import { concat, trickle } from "../../support/bytes.js";
import { ada, User } from "../../support/definitions.js";
import { fixture, fixtureNames, fixturePath } from "../../support/fixtures.js";

/** The text of the items, and what went wrong after them. */
function printed(items, print) {
  const result = { text: "", lazy: [] };
  try {
    for (const item of items) {
      result.lazy.push(item.lazy !== undefined);
      print(item, (piece) => {
        result.text += piece;
      });
    }
  } catch (error) {
    result.text += error.message;
  }
  return result;
}

const asTree = (item, write) => printTree(item, { paint: NO_PAINT, limits: DEFAULT_LIMITS }, write);

const users = Array.from({ length: 20_000 }, (_, index) => typed(User, { ...ada(), name: `user ${index}` }));
const root = new Map([
  ["all", users],
  ["last", users.at(-1)],
  ["again", users.at(-1)],
  ["byNumber", new Map([[7n, new Set([users[15_000], typed("float", 0.1)])]])],
]);
root.set("self", root);
const large = serialize(root);

function written(write) {
  const out = new ObjectOutputStream();
  write(out);
  return out.toByteArray();
}

test.each([
  ["by itself", () => large, [true]],
  ["between other streams", () => concat(serialize("a"), large, serialize("b")), [false, true, false]],
  ["before a reset", () => concat(large, [0x79], large.subarray(4)), [true, true]],
  [
    "before an item that refers to it",
    () => written((out) => [root, users[9]].map((each) => out.writeObject(each))),
    [false, false],
  ],
  ["cut short", () => large.subarray(0, -30), [false]],
])("a large item %s is shown as if it were built whole", (_, make, lazy) => {
  const bytes = make();
  const warningsOf = (list) => ({ onWarning: ({ message }) => list.push(message) });
  const [wholeWarnings, warnings] = [[], []];
  const { text } = printed(labelledItems(new DataInputStream(bytes), warningsOf(wholeWarnings), true), asTree);
  expect(text).toContain('name: "user 19999"');
  const input = new DataInputStream(trickle(bytes, 50_000));
  expect(printed(treeItems(input, warningsOf(warnings)), asTree)).toEqual({ text, lazy });
  expect(warnings).toEqual(wholeWarnings);
});

test("the classes that the tree notes change no value, in the JDK's classes or a library's", () => {
  const ofLibraries = readdirSync(fixturePath("libraries").slice(0, -4))
    .filter((name) => name.endsWith(".ser"))
    .map((name) => `libraries/${name.slice(0, -4)}`);
  const asJson = (item, write) => printJson(item, {}, DEFAULT_LIMITS, write);
  for (const name of [...fixtureNames, ...ofLibraries]) {
    const textOf = (withClasses) =>
      printed(labelledItems(new DataInputStream(fixture(name)), { classes: libraries }, withClasses), asJson).text;
    expect(textOf(true), name).toBe(textOf(false));
  }
});
