import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, vi } from "vitest";
import { findProgram } from "./tools.js";

/** Runs a server for the tests of a suite. `prepare` returns its program, its arguments and the options of `spawn`. */
export function serve(prepare, isReady, signal = "SIGTERM") {
  let server = null;
  beforeAll(async () => {
    const [program, args, options] = prepare();
    server = spawn(program, args, { stdio: "ignore", ...options });
    await vi.waitFor(isReady, { timeout: 60_000, interval: 200 });
  }, 120_000);
  afterAll(async () => {
    if (server?.kill(signal)) await once(server, "exit");
  }, 60_000);
}

const DEBIAN_POSTGRES = "/usr/lib/postgresql";
const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];

export const postgres = findProgram(
  ["postgres"],
  versions.map((version) => join(DEBIAN_POSTGRES, version, "bin")),
);

/** Makes a database with the user `test` in the new folder `home`, which also gets its socket. The result is for `serve`. */
export function preparePostgres(home, flags) {
  // The server refuses to run as root.
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = { cwd: home, ...(process.getuid() === 0 && { uid: id("-u"), gid: id("-g") }) };
  mkdirSync(home);
  chmodSync(dirname(home), 0o711);
  chmodSync(home, 0o777);
  const settings = ["-D", "data", "-U", "test", "-E", "UTF8", "--no-locale", "--no-sync"];
  execFileSync(join(dirname(postgres), "initdb"), settings, { stdio: "pipe", ...user });
  return [postgres, ["-D", "data", "-k", home, "-F", ...flags], user];
}

const run = (program, args, input = "", options = {}) =>
  execFileSync(program, args, { input, stdio: "pipe", maxBuffer: 1 << 28, ...options });

// The servers below listen only on a Unix socket in `folder`. Each function returns a way to run their clients.

export function servePostgres(folder) {
  const home = join(folder, "postgres");
  const client = (name, args, input = "", output = "hex") =>
    run(join(postgres, "..", name), ["-h", home, "-U", "test", "-d", "postgres", ...args], input, {
      env: { PGOPTIONS: `-c bytea_output=${output}`, PGCLIENTENCODING: "UTF8" },
    });
  serve(
    () => preparePostgres(home, ["-h", ""]),
    () => client("psql", ["-X", "-c", "SELECT 1"]),
    "SIGINT",
  );
  return client;
}

export const mariadbd = findProgram(["mariadb"]) && findProgram(["mariadbd"], ["/usr/sbin"]);

export function serveMariadb(folder) {
  const data = join(folder, "mariadb");
  const socket = `--socket=${join(folder, "mariadb.sock")}`;
  const client = (name, args, input = "") =>
    run(name, ["--no-defaults", socket, "--default-character-set=utf8mb4", ...args, "db"], input);
  serve(
    () => {
      mkdirSync(join(data, "db"), { recursive: true });
      const user = process.getuid() === 0 ? ["--user=root"] : [];
      const light = ["--skip-grant-tables", "--skip-innodb", "--default-storage-engine=MyISAM"];
      return [mariadbd, ["--no-defaults", `--datadir=${data}`, socket, "--skip-networking", ...light, ...user]];
    },
    () => client("mariadb", [], "SELECT 1"),
  );
  return client;
}

export const redisServer = findProgram(["redis-cli"]) && findProgram(["redis-server"]);

export function serveRedis(folder, flags = []) {
  const socket = join(folder, "redis.sock");
  const redis = (line, input = "") => run("redis-cli", ["-s", socket, ...line.split(" ")], input);
  serve(
    () => [redisServer, ["--port", "0", "--unixsocket", socket, "--dir", folder, "--save", "", ...flags]],
    () => redis("ping"),
  );
  return redis;
}
