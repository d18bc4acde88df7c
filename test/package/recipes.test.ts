// Runs the shell blocks of docs/recipes.md on what the frameworks stored, and has the frameworks read the changes.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { command, scratchFolder } from "../support/command.js";
import { jdk } from "../support/jdk.js";
import { postgres, preparePostgres, serve } from "../support/servers.js";
import { findProgram, root } from "../support/tools.js";

const jars = readFileSync(join(root, "java-fixtures/recipes/jars.txt"), "utf8").trim().split("\n");
const missing = jars.find((jar) => !existsSync(jar));
if (missing && process.env.REQUIRE_TOOLS) throw new Error(`${missing} is required and was not found`);
const [redisServer, redisCli] = ["redis-server", "redis-cli"].map((name) => findProgram([name]));

function blocksOf(title) {
  const sections = readFileSync(join(root, "docs/recipes.md"), "utf8").split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${title}\n`));
  return Array.from(section.matchAll(/^```sh\n(.*?)^```/gms), ([, code]) => code);
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const port = String(probe.address().port);
  await once(probe.close(), "close");
  return port;
}

const canRun = jdk && !missing && postgres && redisServer && redisCli;
// The JDBC driver cannot use a Unix socket.
const port = canRun && (await freePort());
const ADA = { "@class": "com.acme.User", id: 7, name: "Ada", role: "ADMIN", tags: ["x"] };

describe.skipIf(!canRun)("the recipes", () => {
  const folder = scratchFolder();
  const run = (program, args) => {
    const PATH = [join(folder, "bin"), dirname(postgres), process.env.PATH].join(delimiter);
    const env = { ...process.env, PATH, PGHOST: "127.0.0.1", PGPORT: port, PGUSER: "test", PGDATABASE: "postgres" };
    return execFileSync(program, args, { cwd: folder, env, encoding: "utf8", stdio: "pipe" });
  };
  const classpath = ["-cp", [...jars, "app.jar", "."].join(delimiter)];
  const java = (job) => run(join(jdk.bin, "java"), ["-XX:TieredStopAtLevel=1", ...classpath, "Recipes", job]);
  const follow = (title) => run("bash", ["-e", "-o", "pipefail", "-c", blocksOf(title).join("")]);

  serve(
    () => [redisServer, ["--port", "0", "--unixsocket", "redis.sock", "--save", ""], { cwd: folder }],
    () => run(redisCli, ["-s", "redis.sock", "ping"]),
  );
  serve(
    () => preparePostgres(join(folder, "postgres"), ["-h", "127.0.0.1", "-p", port]),
    () => run("psql", ["-c", "SELECT 1"]),
    "SIGINT",
  );
  beforeAll(() => {
    mkdirSync(join(folder, "bin"));
    const programs = { javaser: `"${process.execPath}" "${command}"`, "redis-cli": `"${redisCli}" -s redis.sock` };
    for (const [name, line] of Object.entries(programs))
      writeFileSync(join(folder, "bin", name), `#!/bin/sh\nexec ${line} "$@"\n`, { mode: 0o755 });
    cpSync(join(root, "fixtures/app.jar"), join(folder, "app.jar"));
    run(join(jdk.bin, "javac"), [
      "-proc:none",
      ...classpath,
      "-d",
      ".",
      join(root, "java-fixtures/recipes/Recipes.java"),
    ]);
    java("store");
  }, 120_000);

  test("those that change data print it, and Java finds each change with its class", () => {
    const redis = follow("Spring Session in Redis");
    expect(redis).toContain(`sessionAttr:user\n${JSON.stringify(ADA)}\n`);
    expect(redis).toMatch(/^Ada$.*^3 streams.*^Of 3 blobs, Java reads all/ms);
    expect(follow("Spring Session JDBC")).toContain(`,user,"${JSON.stringify(ADA).replaceAll('"', '""')}"\n`);
    expect(follow("Quartz")).toContain('report,"{""retries"":3}"\n');
    expect(follow("Tomcat's SESSIONS.ser")).toMatch(/id: "A1".*^Ada$.*payload.*^Java reads this blob/ms);
    expect(follow("Android SharedPreferences")).toContain('<string name="colours">["red","green","blue"]');

    expect(java("load").trimEnd().split("\n")).toEqual([
      "Integer 3600",
      "User User 7 Grace ADMIN [x]",
      "User User 7 Ada USER [x]",
      "Long 5",
      "User User 7 Grace ADMIN [x]",
      "ArrayList [pink, green, blue]",
    ]);
  }, 120_000);

  test("a Hibernate column becomes JSON", () => {
    expect(follow("Hibernate and JPA columns")).toContain('""quota"":10');
    const row = JSON.parse(readFileSync(join(folder, "accounts.jsonl"), "utf8"));
    expect(row).toEqual({ id: 1, settings: { theme: "light", quota: 10 } });
  });

  test("a view state is found in its page", () => {
    expect(follow("A JSF view state")).toMatch(/"form:name".*"Ada".*payload/s);
  });

  test("the formatters answer as their clients expect", () => {
    const [withHex, withBase64] = blocksOf("A Redis GUI's custom formatter");
    const format = (script, value) => run("sh", ["-c", script, "formatter", value]);
    const user = readFileSync(join(root, "fixtures/user.ser"));
    expect(JSON.parse(format(withHex, user.toString("hex")))).toEqual(ADA);
    expect(JSON.parse(atob(format(withBase64, user.toString("base64"))))).toEqual(ADA);
    expect(format(withBase64, btoa("no stream"))).toBe("[RDM-ERROR]");
  });
});
