// Real exports go through `migrate` and `decode`, and the tools that made them load the results.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { scratchFolder } from "../../support/command.js";
import { jdk, runJava } from "../../support/jdk.js";
import { expectRoundTrip, randomTable, rowsOfHex, STORED } from "../../support/round-trip.js";
import { mariadbd, postgres, redisServer, serveMariadb, servePostgres, serveRedis } from "../../support/servers.js";
import { findProgram, isThorough } from "../../support/tools.js";

const folder = scratchFolder();
const run = (program, args, input = "") => execFileSync(program, args, { input, stdio: "pipe", maxBuffer: 1 << 28 });
const hex = (cell) => cell.toString("hex");
const onlyText = ({ isText }) => isText;
const isBinary = (name) => STORED[name] && !STORED[name].isText;

let lastSeed = Number(process.env.SEED ?? 0);

/** Tests each export on tables of its own. */
function eachExport(exports, check) {
  // Of two seeds in a row, one gives a wide table and one a narrow one.
  const rounds = Number(process.env.ROUNDS ?? (isThorough ? 2 : 1));
  const cases = Object.entries(exports).flatMap(([name, how]) =>
    Array.from({ length: rounds }, () => [name, ++lastSeed, how]),
  );
  test.each(cases)("%s, seed %i", (_, seed, how) => check(how, seed));
}

const definitions = ({ columns }, binary, text, quote = "") =>
  columns.map((name) => `${quote}${name}${quote} ${name === "id" ? "int" : isBinary(name) ? binary : text}`).join(", ");

describe.skipIf(!jdk || !postgres)("PostgreSQL", () => {
  const client = servePostgres(folder);
  const psql = (input, output = undefined) => client("psql", ["-X", "-qAt", "-v", "ON_ERROR_STOP=1"], input, output);
  const create = (table, binary) => `DROP TABLE IF EXISTS t; CREATE TABLE t (${definitions(table, binary, "text")});\n`;
  const dump = (...flags) => ({
    write: (output) => client("pg_dump", ["--data-only", ...flags], "", output),
    script: (text) => [text],
  });
  const copy = (options) => ({
    write: (output) => psql(`COPY t TO STDOUT ${options};`, output),
    script: (text) => [`COPY t FROM STDIN ${options};\n`, text, "\\.\n"],
    // Without a header, the key is the first cell that has no stream.
    keyOf: /HEADER/.test(options) ? undefined : null,
    format: /csv/.test(options) ? "csv" : "postgres-copy",
  });

  const exports = {
    pg_dump: dump(),
    "pg_dump --column-inserts": dump("--column-inserts"),
    "pg_dump --rows-per-insert": { ...dump("--rows-per-insert=5"), keyOf: null },
    COPY: copy(""),
    "COPY with a header": copy("(HEADER)"),
    "COPY with bars": copy("(DELIMITER '|')"),
    "COPY as CSV": copy("(FORMAT csv)"),
    "COPY as CSV with semicolons": copy("(FORMAT csv, HEADER, DELIMITER ';')"),
  };
  describe.each(["hex", "escape"])("with bytea_output = %s", (output) => {
    eachExport(exports, ({ write, script, keyOf, format }, seed) => {
      const table = randomTable(seed);
      const literal = (cell, name) =>
        name === "id" ? cell : isBinary(name) ? `'\\x${hex(cell)}'` : `convert_from('\\x${hex(cell)}', 'UTF8')`;
      const values = table.rows.map((row) => `(${row.map((cell, at) => literal(cell, table.columns[at]))})`);
      psql(`${create(table, "bytea")}INSERT INTO t VALUES ${values};`);
      const load = (document, isText) => {
        psql(
          Buffer.concat(
            [create(table, isText ? "text" : "bytea"), ...script(document)].map((part) => Buffer.from(part)),
          ),
        );
        const cells = table.columns.map(
          (name) => `encode(${isBinary(name) && !isText ? name : `convert_to(${name}::text, 'UTF8')`}, 'hex')`,
        );
        return rowsOfHex(psql(`SELECT concat_ws(' ', ${cells}) FROM t ORDER BY id;`));
      };
      return expectRoundTrip(table, write(output), load, { keyOf, format });
    });
  });
});

describe.skipIf(!jdk || !mariadbd)("MariaDB", () => {
  const client = serveMariadb(folder);
  const query = (input) => client("mariadb", ["-N"], input);
  const file = join(folder, "rows.txt");
  const dump = (...flags) => ({ write: () => client("mariadb-dump", flags), load: (document) => query(document) });
  const outfile = (options, write = undefined) => ({
    write:
      write ??
      (() => {
        rmSync(file, { force: true });
        query(`SELECT * FROM t INTO OUTFILE '${file}' CHARACTER SET binary ${options};`);
        return readFileSync(file);
      }),
    load(document) {
      writeFileSync(file, document);
      query(`LOAD DATA INFILE '${file}' INTO TABLE t CHARACTER SET binary ${options};`);
    },
    keyOf: write ? undefined : null,
    format: "mysql-outfile",
  });

  const exports = {
    "mariadb-dump": dump(),
    "mariadb-dump --hex-blob": dump("--hex-blob"),
    "mariadb-dump --compact": dump("--compact", "--no-create-info", "--complete-insert", "--skip-extended-insert"),
    OUTFILE: outfile(""),
    "OUTFILE with commas": outfile("FIELDS TERMINATED BY ','"),
    "OUTFILE with semicolons": outfile("FIELDS TERMINATED BY ';'"),
    "OUTFILE with quotes": outfile(`FIELDS TERMINATED BY ',' ENCLOSED BY '"'`),
    "OUTFILE with some quotes and CRLF": outfile(
      String.raw`FIELDS TERMINATED BY ';' OPTIONALLY ENCLOSED BY '"' LINES TERMINATED BY '\r\n'`,
    ),
    "mariadb --batch": outfile("IGNORE 1 LINES", () => client("mariadb", ["--batch"], "SELECT * FROM t;")),
  };
  eachExport(exports, ({ write, load, keyOf, format = "mysql" }, seed) => {
    const table = randomTable(seed, { without: /^$/ });
    const values = table.rows.map(
      (row) => `(${row.map((cell, at) => (table.columns[at] === "id" ? cell : `X'${hex(cell)}'`))})`,
    );
    query(
      `CREATE OR REPLACE TABLE t (${definitions(table, "blob", "text", "`")}) CHARSET utf8mb4; INSERT INTO t VALUES ${values};`,
    );
    const loadRows = (document) => {
      query("DELETE FROM t;");
      load(document);
      return rowsOfHex(
        query(`SELECT CONCAT_WS(' ', ${table.columns.map((name) => `HEX(CONCAT(\`${name}\`))`)}) FROM t ORDER BY id;`),
      );
    };
    return expectRoundTrip(table, write(), loadRows, { keyOf, format });
  });
});

const sqlite = findProgram(["sqlite3"]);

describe.skipIf(!jdk || !sqlite)("SQLite", () => {
  const exports = {
    ".dump of a schema with backticks": { commands: ".dump" },
    ".mode insert": { commands: ".headers on\n.mode insert t\nSELECT * FROM t;", lacksSchema: true },
  };
  eachExport(exports, ({ commands, lacksSchema }, seed) => {
    const table = randomTable(seed);
    const create = `CREATE TABLE \`t\` (${definitions(table, "blob", "text", "`")});\n`;
    const literal = (cell, name) =>
      name === "id" ? cell : isBinary(name) ? `X'${hex(cell)}'` : `CAST(X'${hex(cell)}' AS text)`;
    const values = table.rows.map((row) => `(${row.map((cell, at) => literal(cell, table.columns[at]))})`);
    const select = `SELECT ${table.columns.map((name) => `hex(\`${name}\`)`).join(" || ' ' || ")} FROM t ORDER BY id;`;
    const load = (document) => rowsOfHex(run(sqlite, ["-bail"], `${lacksSchema ? create : ""}${document}${select}`));
    return expectRoundTrip(table, run(sqlite, [], `${create}INSERT INTO t VALUES ${values};\n${commands}\n`), load, {
      format: "sql",
    });
  });
});

describe.skipIf(!jdk || !redisServer)("Redis", () => {
  const redis = serveRedis(folder, ["--appendonly", "yes", "--appendfsync", "always", "--aof-use-rdb-preamble", "no"]);
  const bulk = (value) =>
    Buffer.concat([Buffer.from(`$${Buffer.byteLength(value)}\r\n`), Buffer.from(value), Buffer.from("\r\n")]);
  const command = (...args) => Buffer.concat([Buffer.from(`*${args.length}\r\n`), ...args.map(bulk)]);
  const log = () =>
    readFileSync(
      join(
        folder,
        "appendonlydir",
        readdirSync(join(folder, "appendonlydir")).find((name) => name.includes("incr")),
      ),
    );
  const asHex =
    "return (redis.call('HGET', KEYS[1], ARGV[1]):gsub('.', function (c) return string.format('%02x', c:byte()) end))";
  const quotedValues = (reply) => `${reply}`.match(/"([^"\\]|\\.)*"/g);

  const exports = {
    "an append-only file": {
      write: (_, before) => log().subarray(before),
      load: (document) => redis("--pipe", document),
      keyOf: (id, name) => `row:${id} ${name}`,
    },
    "the replies to HGETALL": {
      write: ({ rows }) => redis("--no-raw", rows.map((_, index) => `HGETALL row:${index + 1}\n`).join("")),
      load(document, { columns }) {
        const values = quotedValues(document);
        const commands = values.map((value, at) =>
          at % 2 ? `HSET row:${Math.ceil(at / 2 / columns.length)} ${values[at - 1]} ${value}\n` : "",
        );
        redis("--no-raw", commands.join(""));
      },
      keyOf: (_, name) => name,
    },
  };
  eachExport(exports, ({ write, load, keyOf }, seed) => {
    const table = randomTable(seed, { without: /^$/ });
    const { columns, rows } = table;
    redis("flushall");
    const before = log().length;
    redis(
      "--pipe",
      Buffer.concat(
        rows.map((row, index) =>
          command("HSET", `row:${index + 1}`, ...row.flatMap((cell, at) => [columns[at], cell])),
        ),
      ),
    );
    const loadRows = (document) => {
      redis("flushall");
      load(document, table);
      const commands = rows.flatMap((_, index) =>
        columns.map((name) => `EVAL "${asHex}" 1 row:${index + 1} ${name}\n`),
      );
      const cells = rowsOfHex(redis("--raw", commands.join(""))).flat();
      return rows.map(() => cells.splice(0, columns.length));
    };
    return expectRoundTrip(table, write(table, before), loadRows, { keyOf });
  });
});

describe.skipIf(!jdk)("Properties", () => {
  eachExport({ "as bytes": "bytes", "as UTF-8": "text" }, (kind, seed) => {
    const table = randomTable(seed, { accepts: onlyText, without: /^$/ });
    const { columns, rows } = table;
    const nameOf = (id, name) => `row ${id}:${name}é`;
    const names = rows.map((_, index) => columns.map((name) => hex(Buffer.from(nameOf(index + 1, name)))));
    const input = rows.flatMap((row, index) => row.map((cell, at) => `${names[index][at]} ${hex(cell)}\n`)).join("");
    const load = (document) => {
      const values = new Map(
        rowsOfHex(runJava("StoredRows", ["load", kind], { input: document })).map(([name, value]) => [
          hex(name),
          value,
        ]),
      );
      return [
        ...names.map((row) => row.map((name) => values.get(name))),
        ...Array(values.size - names.flat().length).fill([]),
      ];
    };
    return expectRoundTrip(table, runJava("StoredRows", ["store", kind], { input }), load, { keyOf: nameOf });
  });
});

const python = findProgram(["python3"]);

describe.skipIf(!jdk || !python)("Python", () => {
  // `write` prints `rows` under `names`, and `read` gives the rows of `text`.
  const csv = (options, header = "[names]") => ({
    write: `csv.writer(out, ${options}).writerows(${header} + rows)`,
    read: `list(csv.reader(io.StringIO(text, newline=""), ${options}, strict=True))[len(${header}):]`,
    keyOf: header === "[]" ? null : undefined,
  });
  const fromJson = (objects) =>
    `[[cell if isinstance(cell, str) else json.dumps(cell) for cell in row.values()] for row in ${objects}]`;
  const exports = {
    csv: csv('delimiter=","'),
    "csv without a header": csv('delimiter=","', "[]"),
    "csv with semicolons and all quoted": csv('delimiter=";", quoting=csv.QUOTE_ALL'),
    "csv with bars": csv('delimiter="|"'),
    "csv with tabs": csv('delimiter="\\t"'),
    json: {
      write: "json.dump([dict(zip(names, row)) for row in rows], out, indent=2)",
      read: fromJson("json.loads(text)"),
    },
    "JSON lines": {
      write: 'out.writelines(json.dumps(dict(zip(names, row)), ensure_ascii=False) + "\\n" for row in rows)',
      read: fromJson('map(json.loads, text.split("\\n")[:-1])'),
    },
    "XML elements": {
      write: `out.write("<rows>" + "".join(f'<row name="{row[names.index("id")]}">' + "".join(f"<{name}>{escape(cell, {chr(13): '&#13;'})}</{name}>" for name, cell in zip(names, row)) + "</row>" for row in rows) + "</rows>")`,
      read: '[[cell.text or "" for cell in row] for row in tree.fromstring(text)]',
    },
    "XML attributes": {
      write:
        'root = tree.Element("rows"); [tree.SubElement(root, "row", dict(zip(names, row))) for row in rows]; out.write(tree.tostring(root).decode())',
      read: "[list(row.attrib.values()) for row in tree.fromstring(text)]",
    },
  };
  eachExport(exports, ({ write, read, keyOf }, seed) => {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot have these
    const table = randomTable(seed, { accepts: onlyText, without: /tree\./.test(read) ? /[\0\x1a\x1b]/ : /^$/ });
    const start = `import csv, io, json, sys, xml.etree.ElementTree as tree\nfrom xml.sax.saxutils import escape\nnames = ${JSON.stringify(table.columns)}\ntext = sys.stdin.buffer.read().decode()\nout = io.StringIO(newline="")`;
    const script = (code, input) =>
      run(python, ["-c", `${start}\n${code}\nsys.stdout.buffer.write(out.getvalue().encode())`], input);
    const load = (document) =>
      rowsOfHex(script(`for row in ${read}: print(*(cell.encode().hex() for cell in row), file=out)`, document));
    const document = script(
      `rows = json.loads(text)\n${write}`,
      JSON.stringify(table.rows.map((row) => row.map(String))),
    );
    return expectRoundTrip(table, document, load, { keyOf, format: "csv" });
  });
});
