// Documents as real clients and dump tools write them. Servers listen on a Unix socket only.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { findStreams, serialize } from "../../../src/index.js";
import { hex } from "../../support/bytes.js";
import { javaser, scratchFolder } from "../../support/command.js";
import { AWKWARD } from "../../support/documents.js";
import { mariadbd, postgres, redisServer, serveMariadb, servePostgres, serveRedis } from "../../support/servers.js";
import { findProgram } from "../../support/tools.js";

const folder = scratchFolder();
const values = ["alpha", { text: AWKWARD.join("") }, [Uint8Array.from({ length: 256 }, (_, byte) => byte)], "ends "];
const blobs = values.map((value) => hex(serialize(value)));
const jsonValues = values.with(2, [{ "@bytes": Buffer.from(values[2][0]).toString("base64") }]);

async function blobsIn(document) {
  const found = [];
  for await (const { bytes, error } of findStreams(document)) found.push(error?.message ?? hex(bytes));
  return found;
}

const run = (program, args, input = "", options = {}) =>
  execFileSync(program, args, { input, stdio: "pipe", ...options });
const insert = (literal) =>
  blobs.map((blob, id) => `INSERT INTO t VALUES (${id}, 'it''s p', ${literal(blob)}, 'path');`).join("\n");
const fromHexLines = (output) =>
  String(output)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(Buffer.from(line, "hex").toString()));

const sqlite = findProgram(["sqlite3"]);

describe.skipIf(!sqlite)("sqlite3", () => {
  const query = (text) =>
    run(sqlite, [], `CREATE TABLE t (id, a, data, b);\n${insert((blob) => `X'${blob}'`)}\n${text}\n`);

  test.each(["csv", "tabs", "list", "json", "html", "line", "quote", "insert"])("in mode %s", async (mode) => {
    const data = /quote|insert/.test(mode) ? "data" : "hex(data)";
    expect(await blobsIn(query(`.headers on\n.mode ${mode}\nSELECT id, a, ${data}, b FROM t;`))).toEqual(blobs);
  });

  test("its database file is named, and is scanned only while no value is split across pages", () => {
    const file = join(folder, "sqlite.db");
    const store = (value) =>
      run(sqlite, [file], `CREATE TABLE IF NOT EXISTS t (data); INSERT INTO t VALUES (X'${hex(serialize(value))}');`);
    store("small");
    expect(javaser([file]).err).toContain("sqlite3 FILE .dump");
    expect(javaser(["json", "--scan", file]).out).toBe('"small"\n');
    store(new Int32Array(3000).fill(7));
    expect(javaser(["json", "--scan", file])).toMatchObject({
      status: 1,
      out: "",
      err: expect.stringContaining("SQLite"),
    });
  });

  test("loads its decoded dump", () => {
    const script = `${javaser(["decode"], query(".dump")).out}SELECT hex(data) FROM t;`;
    expect(fromHexLines(run(sqlite, [], script))).toEqual(jsonValues);
  });
});

describe.skipIf(!redisServer)("redis-cli", () => {
  const redis = serveRedis(folder);
  beforeAll(() => {
    for (const [index, blob] of blobs.entries())
      for (const line of [
        `set k${index}`,
        "rpush list",
        `hset hash path${index}`,
        `zadd scores ${70 + index}`,
        "xadd log * p",
      ])
        redis(`-x ${line}`, Buffer.from(blob, "hex"));
  });

  describe.each(["--no-raw", "--raw", "--csv"])("%s", (style) => {
    test.each([
      "mget k0 none k1 k2 k3",
      "lrange list 0 -1",
      "hgetall hash",
      "hscan hash 0",
      "zrange scores 0 -1 withscores",
      "xrange log - +",
    ])("%s", async (line) => {
      expect((await blobsIn(redis(`${style} ${line}`))).sort()).toEqual(blobs.toSorted());
    });
  });

  test("the command reads a raw reply from a pipe", () => {
    const { status, out } = javaser(["json", "--compact"], redis("zrange scores 0 -1 withscores"));
    expect([
      status,
      out
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ]).toEqual([0, jsonValues]);
  });

  test("its RDB dump is named, and is not scanned", () => {
    redis("save");
    for (const flags of [[], ["--scan"]])
      expect(javaser(["json", ...flags], readFileSync(join(folder, "dump.rdb")))).toMatchObject({
        status: 1,
        out: "",
        err: expect.stringContaining("Redis RDB dump"),
      });
  });
});

describe.skipIf(!postgres)("PostgreSQL", () => {
  const client = servePostgres(folder);
  const psql = (args, input, output = undefined) =>
    client("psql", ["-X", "-q", "-v", "ON_ERROR_STOP=1", ...args], input, output);
  beforeAll(
    () => void psql([], `CREATE TABLE t (id int, a text, data bytea, b text);\n${insert((blob) => `'\\x${blob}'`)}`),
  );

  describe.each(["hex", "escape"])("with bytea_output = %s", (output) => {
    test.each([[[]], [["-x"]], [["-A"]], [["--csv"]], [["-P", "border=2"]]])("psql %j", async (flags) => {
      expect(await blobsIn(psql(flags, "SELECT *, data AS again FROM t;", output))).toEqual(
        blobs.flatMap((blob) => [blob, blob]),
      );
    });

    test.each([[[]], [["--inserts"]]])("pg_dump %j", async (flags) => {
      expect(await blobsIn(client("pg_dump", flags, "", output))).toEqual(blobs);
    });

    test("JSON", async () => {
      expect(await blobsIn(psql(["-At"], "SELECT json_agg(t) FROM t;", output))).toEqual(blobs);
    });
  });

  test.each([[[]], [["-x"]], [["-A"]], [["--csv"]], [["-H"]]])("psql %j with wrapped Base64", async (flags) => {
    expect(await blobsIn(psql(flags, "SELECT id, a, encode(data, 'base64'), b FROM t;"))).toEqual(blobs);
  });

  test.each([[[]], [["--inserts"]]])("loads the decoded pg_dump %j into a text column", (flags) => {
    const dump = javaser(["decode"], client("pg_dump", flags))
      .out.replace("data bytea", "data text")
      .replaceAll("public.t", "pg_temp.t");
    const script = `${dump}\nSELECT 'value', encode(convert_to(data, 'UTF8'), 'hex') FROM pg_temp.t;`;
    expect(
      fromHexLines(
        String(psql(["-At"], script))
          .match(/(?<=^value\|).*/gm)
          .join("\n"),
      ),
    ).toEqual(jsonValues);
  });
});

describe.skipIf(!mariadbd)("MariaDB", () => {
  const client = serveMariadb(folder);
  beforeAll(
    () =>
      void client(
        "mariadb",
        [],
        `CREATE TABLE t (id int, a text, data blob, b text) CHARSET utf8mb4;\n${insert((blob) => `0x${blob}`)}`,
      ),
  );

  test.each([[[]], [["--hex-blob"]], [["--skip-extended-insert"]], [["--xml", "--hex-blob"]]])(
    "mariadb-dump %j",
    async (flags) => {
      expect(await blobsIn(client("mariadb-dump", flags))).toEqual(blobs);
    },
  );

  test.each([
    [["--batch"]],
    [["--batch", "--raw"]],
    [["--table", "--binary-as-hex"]],
    [["--vertical", "--binary-as-hex"]],
  ])("mariadb %j", async (flags) => {
    expect(await blobsIn(client("mariadb", flags, "SELECT * FROM t;"))).toEqual(blobs);
  });

  test.each([[["--batch"]], [["--table"]]])("mariadb %j with wrapped Base64", async (flags) => {
    expect(await blobsIn(client("mariadb", flags, "SELECT id, TO_BASE64(data), b FROM t;"))).toEqual(blobs);
  });

  test.each([[[]], [["--hex-blob"]]])("loads the decoded mariadb-dump %j", (flags) => {
    const dump = javaser(["decode"], client("mariadb-dump", flags)).out.replaceAll("`t`", "`decoded`");
    expect(
      fromHexLines(client("mariadb", ["-N"], `${dump}\nSELECT HEX(data) FROM decoded; DROP TABLE decoded;`)),
    ).toEqual(jsonValues);
  });
});
