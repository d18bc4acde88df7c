import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deserializeAll, select } from "../../../src/index.js";
import { tomcat } from "../../../src/libraries/index.js";
import { javaser } from "../../support/command.js";
import { fixturePath } from "../../support/fixtures.js";
import { libraryPath } from "../../support/libraries.js";

const sessions = libraryPath("SESSIONS");

test("get follows a path in each of Tomcat's sessions", () => {
  expect(javaser(["get", sessions, "id", "--raw"]).out).toBe("A1\nB2\n");
  expect(javaser(["get", sessions, "principal.name"]).out).toBe('"ada"\n');
  expect(javaser(["get", sessions, ".", "--no-libraries"]).out).toBe("2\n");
});

const sessionsAfter = (...args) => deserializeAll(javaser(["set", sessions, ...args]).bytes, { classes: tomcat });

test("set changes a path in each session, or in one", () => {
  expect(sessionsAfter("maxInactiveInterval", "77").map((each) => each.maxInactiveInterval)).toEqual([77, 77]);
  expect(sessionsAfter("[@1].id", "C3").map(({ id }) => id)).toEqual(["A1", "C3"]);
  expect(sessionsAfter("principal.name", "eve")[1].principal.name).toBe("eve");
  expect(sessionsAfter("creationTime", "2030-01-02T03:04:05Z")[1].creationTime).toEqual(
    new Date("2030-01-02T03:04:05Z"),
  );
});

test("--where picks sessions, and not the file", () => {
  const [before] = deserializeAll(readFileSync(sessions), { classes: tomcat });
  const after = sessionsAfter("maxInactiveInterval", "77", "..id", "C3", "--where", "id=B2");
  expect([after[0], after[1].maxInactiveInterval, after[1].id]).toEqual([before, 77, "C3"]);
  expect(javaser(["get", sessions, "id", "--where", "id=B2"]).out).toBe('"B2"\n');
  expect(javaser(["get", sessions, "id", "--where", "id=B2", "--where", "id=A1"]).out).toBe("");
});

test("set refuses what would change the number of a session's items", () => {
  const [name] = deserializeAll(readFileSync(sessions), { classes: tomcat })[1].attributes.keys();
  expect(javaser(["set", sessions, "attributes", "{}"])).toMatchObject({
    status: 1,
    err: expect.stringContaining("--like"),
  });
  expect(javaser(["set", sessions, "--delete", `attributes["${name}"]`]).err).toContain("cannot delete an item");
});

test("select takes a name at any depth, and an item", () => {
  expect([...select(readFileSync(fixturePath("session")), "orders..number")].map(Number)).toEqual([1001, 1002]);
  expect([...select(readFileSync(sessions), "[@*].id", { classes: tomcat })]).toEqual(["A1", "B2"]);
  expect([...select(readFileSync(sessions), "[@0]")]).toEqual([2]);
});
