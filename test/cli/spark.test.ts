// The lines for Spark in docs/documents.md, on local[2]. One session runs all the jobs, since it takes seconds to start.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { command, javaser, scratchFolder } from "../support/command.js";
import { jdk } from "../support/jdk.js";
import { findProgram, offlineEnv, root } from "../support/tools.js";

// Without a Python of its own, the environment has its packages at the top.
const packages = join(root, "build/spark");
const hasSpark = existsSync(join(packages, "pyspark"));
if (!hasSpark && process.env.REQUIRE_TOOLS) throw new Error("pyspark is required and was not found");
const python = findProgram(["python3"], ["/usr/bin"]);

const folder = scratchFolder();
const [, lines] = /^```python\n(.*?)^```/ms.exec(readFileSync(join(root, "docs/documents.md"), "utf8"));
const real = `"${process.execPath}" "${command}"`;
const csv = (cellOf) => `id,data\n${Array.from({ length: 40 }, (_, id) => `${id},${cellOf(id)}\n`).join("")}`;
const CUT = "rO0ABXQACmhlbGxv";
const damaged = csv((id) => (id % 20 === 7 ? CUT : "rO0ABXQAAmhp"));

/** Each job has its own folder, with its export and the script that stands for `javaser`. */
const jobs = {
  damaged: { script: `exec ${real} "$@"` },
  short: { script: `exec ${real} "$@"`, rows: "7,rO0ABXQAAmhp\n" },
  missing: {},
  usage: { script: `exec ${real} "$@" --no-such-flag` },
  unclear: { script: `exec ${real} "$1"`, rows: `1\t${CUT}\n2\t${CUT}\n3\trO0ABXQAAlwi\n`.repeat(2) },
  crash: { script: `${real} "$@"; exec "${process.execPath}" -e null.field` },
  killed: { script: `${real} "$@"; kill -9 $$` },
};

const DRIVER = `
import contextlib, json, os, re, sys
from pyspark.sql import SparkSession

settings = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}
spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
failures = {}
for name, lines in json.load(sys.stdin).items():
    os.environ["PATH"] = os.path.abspath(name)
    try:
        with open(f"{name}/printed", "w") as out, contextlib.redirect_stdout(out):
            exec(lines, {"spark": spark})
    except Exception as error:
        failures[name] = re.sub(r"\\tat .*\\n", "", str(error))
spark.stop()
print(json.dumps(failures))
`;

describe.skipIf(!jdk || !python || !hasSpark)("the lines that the manual gives for Spark", () => {
  let failures = null;
  beforeAll(() => {
    const code = {};
    for (const [name, { script, rows = damaged }] of Object.entries(jobs)) {
      mkdirSync(join(folder, name));
      writeFileSync(join(folder, name, "export.csv"), rows);
      if (script) writeFileSync(join(folder, name, "javaser"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
      code[name] = lines.replace(/"(export\.csv|decoded)"/g, `"${name}/$1"`);
    }
    const env = {
      ...offlineEnv,
      PATH: ["/usr/bin", "/bin"].join(delimiter),
      JAVA_HOME: dirname(jdk.bin),
      PYTHONPATH: packages,
      PYSPARK_PYTHON: python,
      SPARK_HOME: join(packages, "pyspark"),
      SPARK_LOCAL_IP: "127.0.0.1",
      SPARK_LOCAL_DIRS: folder,
      SPARK_SUBMIT_OPTS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    };
    const options = { cwd: folder, env, input: JSON.stringify(code), maxBuffer: 1 << 26, timeout: 170_000 };
    failures = JSON.parse(`${execFileSync(python, ["-c", DRIVER], { ...options, stdio: "pipe" })}`);
  }, 180_000);

  test("decode and measure all but the damaged blobs", () => {
    expect(failures.damaged).toBeUndefined();
    const output = join(folder, "damaged/decoded");
    const parts = readdirSync(output).filter((name) => name.startsWith("part-"));
    expect(parts).toHaveLength(2);
    const texts = parts.sort().map((name) => readFileSync(join(output, name), "utf8"));
    expect(texts.join("")).toBe(csv((id) => (id % 20 === 7 ? CUT : '"""hi"""')));
    const sum = javaser(["size", "--json"], readFileSync(join(folder, "damaged/printed")));
    // A cut blob counts as a stream, as far as it was read.
    expect(JSON.parse(sum.out)).toMatchObject({ streams: 40, incomplete: true });
  });

  test("pass over an empty partition", () => {
    expect(failures.short).toBeUndefined();
    const texts = ["part-00000", "part-00001"].map((name) => readFileSync(join(folder, "short/decoded", name), "utf8"));
    expect(texts).toEqual(['7,"""hi"""\n', ""]);
  });

  test.each([
    ["a missing command", "missing", /No such file or directory: 'javaser'/],
    ["bad usage", "usage", /status 2: .*--no-such-flag/],
    ["an unclear format, after a damaged blob", "unclear", /status 1: EOFException.*does not show its format/s],
    ["a crash, after a damaged blob", "crash", /status 1: EOFException.*TypeError/s],
    ["a signal, after a damaged blob", "killed", /status -9: EOFException/],
  ])("fail on %s", (_, name, message) => {
    expect(failures[name]).toMatch(message);
    expect(existsSync(join(folder, name, "decoded/_SUCCESS"))).toBe(false);
  });
});
