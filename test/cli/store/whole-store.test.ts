// Searching and changing many blobs. Java writes the store, and what it must be afterwards.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { edit, replaceStreams, serialize } from "../../../src/index.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { fixturePath } from "../../support/fixtures.js";
import { jdk, runJava } from "../../support/jdk.js";

const scratch = scratchFolder();
const logins = (count, ...changes) => `${runJava("LoginStore", [count, ...changes])}`;
const blobsOf = (csv) => csv.match(/rO0.*/g).map((text) => Buffer.from(text, "base64"));

describe.skipIf(!jdk)("a store", () => {
  const store = jdk && logins(20);
  const get = (...args) => javaser(["get", "-", ...args], store);

  test("find gives the key, the path and the value, and get takes each path", () => {
    expect(javaser(["find", "-i", "USER5@"], store)).toMatchObject({
      status: 0,
      out: [
        "5\tuser.email\tuser5@example.com",
        "12\tattributes.email\tuser5@example.com",
        "12\tattributes.contact\t<user5@example.com>",
        "12\tuser.email\tuser5@example.com\n",
      ].join("\n"),
    });
    for (const [text, value] of [
      ["day", "day"],
      ["gold", "gold"],
    ]) {
      const { path } = JSON.parse(javaser(["find", text, "--json"], store).out.split("\n")[0]);
      expect(get(path, "--raw").out.split("\n")[0], path).toBe(value);
    }
    expect(javaser(["find", "nobody"], store)).toMatchObject({ status: 1, out: "", err: "" });
  });

  test.each([
    [["user.name=user3"], "3 10 17"],
    [["user.name=user3", "..contact!=x"], "3"],
    [["user.name>user5"], "6 13"],
    [["state.theme=day", "maxInactive<1801", "user.name<user1"], "0 7 14"],
    [["[@1].gold>9"], "19"],
    [['user.name != "user0"', "user.name < user2"], "1 8 15"],
  ])("--where %j picks its rows", (conditions, keys) => {
    const where = conditions.flatMap((each) => ["--where", each]);
    const { status, out } = get(".", "--keys", ...where);
    expect([status, out.match(/^\d+(?=\t)/gm).join(" ")]).toEqual([0, keys]);
    expect(javaser(["show", ...where], store).out.match(/(?<=key )\d+/g)).toEqual(keys.split(" "));
    expect(JSON.parse(javaser(["size", "--json", ...where], store).out).streams ?? 1).toBe(keys.split(" ").length);
  });

  test("a condition that cannot be meant is an error", () => {
    expect(get(".", "--where", "user.nmae=x")).toMatchObject({ status: 1, err: expect.stringContaining("user.nmae") });
    expect(get(".", "--where", "maxInactive=soon").err).toContain('cannot compare "soon" with a number');
    expect(get(".", "--where", "maxInactive>=1").status).toBe(2);
  });

  test("blobs without a match get one error, which names a later item that has it", () => {
    const { status, out, err } = get("user.name");
    expect([status, out.split("\n").length - 1]).toEqual([1, 18]);
    expect(err.match(/found nothing/g)).toHaveLength(1);
    expect(err).toContain("line 11, key 9 and 1 more blob");
    expect(javaser(["get", "-", "gold"], blobsOf(store)[9]).err).toContain("[@1].gold");
  });

  test.each([
    ["timeout", ["maxInactive", "3600", "--all"], "Changed 18 of 20 blobs. 2 have no maxInactive.\n"],
    ["lock", ["maxInactive", "0", "--where", "user.name=user3"], "Changed 3 of 20 blobs.\n"],
    ["erase", ["..email", "null", "--json", "--all"], "Changed 18 of 20 blobs. 2 have no ..email.\n"],
    ["forget", ["--delete", "..contact", "--all"], "Changed 6 of 20 blobs. 14 have no ..contact.\n"],
    ["gold", ["[@1].gold", "500", "--all"], "Changed 2 of 20 blobs. 18 have no [@1].gold.\n"],
    ["phone", ["..phone", "null", "--json", "--all"], "Changed 18 of 20 blobs. 2 have no ..phone.\n"],
    ["theme", ["..theme", "midnight", "--all"], "Changed 18 of 20 blobs. 2 have no ..theme.\n"],
    ["theme", ["state.theme", "midnight", "--all"], "Changed 18 of 20 blobs. 2 have no state.theme.\n"],
  ])("set writes what Java does for %s", (change, args, err) => {
    expect(javaser(["set", "-", ...args], store)).toMatchObject({ status: 0, out: logins(20, change), err });
  });

  test("set changes a folder in place", () => {
    const folder = join(scratch, "logins");
    mkdirSync(folder);
    for (const [id, blob] of blobsOf(store).entries()) writeFileSync(join(folder, `${id}.ser`), blob);
    expect(javaser(["set", folder, "maxInactive", "3600", "-o", folder]).status).toBe(2);
    expect(javaser(["set", folder, "maxInactive", "3600", "--all", "-o", folder]).status).toBe(0);
    for (const [id, blob] of blobsOf(logins(20, "timeout")).entries())
      expect(readFileSync(join(folder, `${id}.ser`))).toEqual(blob);
    expect(javaser(["get", folder, "[@1].gold", "--keys", "--where", "[@1].gold=9"]).out).toBe(
      `${join(folder, "9.ser")}\t9\n`,
    );
  });

  test.each([
    ["a value of another type", "", ["maxInactive", "soon", "--all"], /key 0: .*maxInactive/],
    ["a path that no blob has", "", ["attributes.emial", "x", "--all"], /found nothing at attributes.emial/],
    ["a damaged blob", "20,rO0ABXNyAAVM\n", ["maxInactive", "1", "--all"], /key 20: .*nothing was written/s],
    ["several blobs", "", ["maxInactive", "1"], /--all or --where/],
  ])("set leaves the file as it was for %s", (_, more, args, message) => {
    const file = join(scratch, "store.csv");
    writeFileSync(file, store + more);
    expect(javaser(["set", file, ...args, "-o", file])).toMatchObject({
      status: 1,
      err: expect.stringMatching(message),
    });
    expect(readFileSync(file, "utf8")).toBe(store + more);
  });

  test("replaceStreams gives the document that Java would, from any chunks", async () => {
    async function* chunks(text) {
      for (let at = 0; at < text.length; at += 333) yield Buffer.from(text.slice(at, at + 333));
    }
    const replaced = async (text, replace) => {
      const output = [];
      for await (const chunk of replaceStreams(chunks(text), replace)) output.push(chunk);
      return `${Buffer.concat(output)}`;
    };
    const lock = async ({ bytes, key }) =>
      key % 7 === 3 ? edit(bytes, (login) => Object.assign(login, { maxInactive: 0 })) : undefined;
    const damaged = "20,rO0ABXNyAAVM\n";
    expect(await replaced(store + damaged, lock)).toBe(logins(20, "lock") + damaged);
    await expect(replaced(store + damaged, ({ bytes }) => bytes)).rejects.toThrow("line 22, key 20");
    await expect(replaced(store, () => Buffer.from("junk"))).rejects.toThrow("line 2, key 0: expected a stream");
  });
});

test("a float is found and compared as it prints, and a key among several files has its file", () => {
  const file = join(scratch, "floats.csv");
  writeFileSync(file, `7,${Buffer.from(serialize(Float32Array.of(0.7, 19.99))).toString("base64")}\n`);
  expect(javaser(["find", "19.99", file, file]).out).toBe(`${file}:7\t[1]\t19.99\n`.repeat(2));
  expect(javaser(["get", file, ".", "--where", "[*]=19.99", "--keys"]).out).toBe("7\t[0.7,19.99]\n");
});

describe.skipIf(!jdk)("threads", () => {
  const sound = jdk && logins(20_000);
  const damaged = jdk && sound.replace(/^(\d*777,.{200}).*/gm, "$1");

  test.each(
    [
      [["get", "-", "..email", "--where", "user.name!=user1", "--keys"], damaged],
      [["find", "user3@"], damaged],
      [["decode"], damaged],
      [["check", "--classpath", fixturePath("user").replace("user.ser", "app.jar"), "--json"], damaged],
      [["set", "-", "maxInactive", "3600", "--all"], sound],
      [
        ["migrate", "--rename", "LoginStore$User=a.User", "--drop", "LoginStore$Login#state", "--rename", "a.No=a.Yes"],
        sound,
      ],
    ].map(([args, store]) => ({ args, store })),
  )("change nothing in the result of $args.0", ({ args, store }) => {
    const [one, several] = ["1", "3"].map((jobs) => javaser([...args, "--jobs", jobs], store));
    expect(one.out.length).toBeGreaterThan(20_000);
    expect([several.status, several.err, several.bytes.equals(one.bytes)]).toEqual([one.status, one.err, true]);
  });
});
