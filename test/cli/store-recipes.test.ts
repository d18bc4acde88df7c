// The blocks of docs/store-recipes.md, against real stores. Java writes the sessions, and reads what is stored afterwards.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { command, scratchFolder } from "../support/command.js";
import { jdk, runJava } from "../support/jdk.js";
import { mariadbd, postgres, redisServer, serveMariadb, servePostgres, serveRedis } from "../support/servers.js";
import { findProgram, offlineEnv, root } from "../support/tools.js";

const folder = scratchFolder();
const sqlite = findProgram(["sqlite3"]);
const page = readFileSync(join(root, "docs/store-recipes.md"), "utf8");
const linesOf = (text) => `${text}`.split("\n").filter(Boolean);

// The page's clients have no connection flags, so these stand before them on the PATH.
const clients = {
  javaser: `"${process.execPath}" "${command}"`,
  "redis-cli": `"${findProgram(["redis-cli"])}" -s "${folder}/redis.sock"`,
  psql: `"${postgres && join(postgres, "../psql")}" -h "${folder}/postgres" -U test -d postgres`,
  mysql: `"${findProgram(["mariadb"])}" --no-defaults --socket="${folder}/mariadb.sock" --database=db`,
};
mkdirSync(join(folder, "bin"));
for (const [name, line] of Object.entries(clients))
  writeFileSync(join(folder, "bin", name), `#!/bin/sh\nexec ${line} "$@"\n`, { mode: 0o755 });
const env = { ...offlineEnv, HOME: folder, PATH: join(folder, "bin") + delimiter + process.env.PATH };

function blocksOf(title) {
  const section = page.split(/^## /m).find((text) => text.startsWith(`${title}\n`));
  return Array.from(section.matchAll(/^```sh\n(.*?)^```/gms), ([, code]) => code);
}

function shell(script, cwd) {
  const { status, stdout, stderr } = spawnSync("bash", ["-eo", "pipefail", "-c", script], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

const ids = Array.from({ length: 12 }, (_, id) => id);
const isAdmin = (id) => id % 4 === 0;
// What someone else does between the export and the load.
const OVERWRITTEN = [2, 3, 4];
const DELETED = [5, 6];
const OTHER = 99;

const blobs = new Map();
beforeAll(() => {
  if (!jdk) return;
  const all = [...ids, OTHER];
  for (const [at, hex] of linesOf(runJava("recipes.StoredSessions", ["write", ...all])).entries())
    blobs.set(all[at], hex);
});

/** `store` takes and gives blobs in hex. Its `read` gives one for each id that is left, in order. */
function testRecipe(title, store) {
  const [change, load] = blocksOf(title);
  const { keyOf = String } = store;

  test.each([
    ["--all", () => true],
    ["--where user.role=USER", (id) => !isAdmin(id)],
  ])("set %s goes there and back, and leaves what changed in between", (flag, isPicked) => {
    const cwd = mkdtempSync(join(folder, "run-"));
    store.create(cwd);
    store.put(
      ids.map((id) => [id, blobs.get(id)]),
      cwd,
    );
    const found = shell(change.replace(/--all|--where user.role=USER/, flag), cwd);
    expect(linesOf(found)).toEqual([`${keyOf(7)}\tuser.email\tuser7@example.com`, `${keyOf(7)}\t7.5`]);

    store.put(
      OVERWRITTEN.map((id) => [id, blobs.get(OTHER)]),
      cwd,
    );
    store.remove(DELETED, cwd);
    const skipped = [...OVERWRITTEN, ...DELETED].filter(isPicked).map(keyOf).sort();
    // The second load finds its own changes, which are no conflict.
    for (let round = 0; round < 2; round++) {
      shell(load, cwd);
      expect(linesOf(readFileSync(join(cwd, "skipped.txt"))).sort()).toEqual(skipped);
    }

    const left = ids.filter((id) => !DELETED.includes(id));
    expect(linesOf(runJava("recipes.StoredSessions", ["read", ...store.read(left, cwd)]))).toEqual(
      left.map((id) =>
        OVERWRITTEN.includes(id)
          ? `user${OTHER}@example.com 1800`
          : `user${id}@example.com ${isPicked(id) ? 3600 : 1800}`,
      ),
    );
    store.checkRest(cwd);
  });
}

function sqlStore(query, type, literalOf, hex) {
  return {
    create: (cwd) =>
      query(
        `DROP TABLE IF EXISTS sessions; CREATE TABLE sessions (id int PRIMARY KEY, data ${type}, note varchar(9) DEFAULT 'kept');
        INSERT INTO sessions (id) VALUES (-1);`,
        cwd,
      ),
    put: (rows, cwd) =>
      query(
        `DELETE FROM sessions WHERE id IN (${rows.map(([id]) => id)});
        INSERT INTO sessions (id, data) VALUES ${rows.map(([id, blob]) => `(${id}, ${literalOf(blob)})`)};`,
        cwd,
      ),
    remove: (gone, cwd) => query(`DELETE FROM sessions WHERE id IN (${gone});`, cwd),
    read: (_, cwd) => linesOf(query(`SELECT ${hex} FROM sessions WHERE id >= 0 ORDER BY id;`, cwd)),
    checkRest(cwd) {
      const rest = query("SELECT id FROM sessions WHERE data IS NULL; SELECT DISTINCT note FROM sessions;", cwd);
      expect(linesOf(rest)).toEqual(["-1", "kept"]);
    },
  };
}

describe.skipIf(!jdk || !redisServer)("Redis", () => {
  const redis = serveRedis(folder);
  const send = (commands) => linesOf(redis("--raw", `${commands.join("\n")}\n`));
  const quoted = (hex) => `"${hex.replace(/../g, "\\x$&")}"`;
  const isHash = (id) => id % 2 === 1;
  // Keys have the characters that the export gives a meaning, and key 10 is a stream, as RedisTemplate writes it.
  const nameOf = (id) =>
    id === 10 ? String.raw`"\xac\xed\x00\x05t\x00\nsession:10"` : String.raw`"session:${id} /,~\"\n"`;
  const expiryOf = (id) => (id < 9 ? 4_000_000_000_000 + id : -1);
  const AS_HEX = "return (redis.call(unpack(ARGV)):gsub('.', function (c) return string.format('%02x', c:byte()) end))";

  testRecipe("Redis", {
    keyOf: (id) => `session:${id}~20~2F~2C~7E~22~0A${isHash(id) ? "/attr~2F~FF" : ""}`,
    create: () =>
      send(["FLUSHALL", "SET session:count 12", "RPUSH session:list a", `SET other ${quoted(blobs.get(7))}`]),
    put: (rows) =>
      send(
        rows.flatMap(([id, blob]) => [
          isHash(id)
            ? `HSET ${nameOf(id)} "attr/\\xff" ${quoted(blob)} note kept`
            : `SET ${nameOf(id)} ${quoted(blob)}`,
          ...(expiryOf(id) < 0 ? [] : [`PEXPIREAT ${nameOf(id)} ${expiryOf(id)}`]),
        ]),
      ),
    remove: (gone) => send(gone.map((id) => `DEL ${nameOf(id)}`)),
    read: (left) =>
      send(
        left.map((id) => `EVAL "${AS_HEX}" 0 ${isHash(id) ? `HGET ${nameOf(id)} "attr/\\xff"` : `GET ${nameOf(id)}`}`),
      ),
    checkRest() {
      expect(send(ids.map((id) => `PEXPIRETIME ${nameOf(id)}`)).map(Number)).toEqual(
        ids.map((id) => (DELETED.includes(id) ? -2 : expiryOf(id))),
      );
      const rest = send(["GET session:count", `HGET ${nameOf(1)} note`, `EVAL "${AS_HEX}" 0 GET other`]);
      expect(rest).toEqual(["12", "kept", blobs.get(7)]);
    },
  });
});

describe.skipIf(!jdk || !postgres)("PostgreSQL", () => {
  const client = servePostgres(folder);
  const query = (sql) => client("psql", ["-XqAt", "-v", "ON_ERROR_STOP=1"], sql);
  testRecipe(
    "PostgreSQL",
    sqlStore(query, "bytea", (hex) => `'\\x${hex}'`, "encode(data, 'hex')"),
  );
});

describe.skipIf(!jdk || !mariadbd)("MariaDB", () => {
  const client = serveMariadb(folder);
  const query = (sql) => client("mariadb", ["-N"], sql);
  testRecipe(
    "MySQL and MariaDB",
    sqlStore(query, "blob", (hex) => `X'${hex}'`, "HEX(data)"),
  );

  test("a blob that has outgrown its column is refused, and not cut", () => {
    const blob = blobs.get(7);
    query(`CREATE OR REPLACE TABLE sessions (id int PRIMARY KEY, data varbinary(${blob.length / 2}));
      INSERT INTO sessions VALUES (7, X'${blob}');`);
    const [change, load] = blocksOf("MySQL and MariaDB");
    shell(change.replace("maxInactive 3600", "user.name a-longer-name"), folder);
    expect(() => shell(load, folder)).toThrow(/Data too long/);
    expect(linesOf(query("SELECT LOWER(HEX(data)) FROM sessions;"))).toEqual([blob]);
  });
});

describe.skipIf(!jdk || !sqlite)("SQLite", () => {
  const query = (sql, cwd) => execFileSync(sqlite, ["-bail", "app.db"], { cwd, env, input: sql });
  testRecipe(
    "SQLite",
    sqlStore(query, "blob", (hex) => `X'${hex}'`, "hex(data)"),
  );
});
