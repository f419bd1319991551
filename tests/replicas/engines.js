// A PostgreSQL and an HAProxy of the test's own, on loopback. They end with this process.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { scratch } from "../contract/daemon.js";

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (probe.address());
  await once(probe.close(), "close");
  return port;
}

/** Debian keeps these programs off the PATH. @param {string} name */
function postgresProgram(name) {
  const versions = "/usr/lib/postgresql";
  const paths = (existsSync(versions) ? readdirSync(versions) : []).map((v) => `${versions}/${v}/bin`);
  const folder = paths.reverse().find((path) => existsSync(`${path}/initdb`));
  return folder ? `${folder}/${name}` : name;
}

export async function startPostgres() {
  const [cwd, port] = [scratch(), await freePort()];
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (user) chownSync(cwd, user.uid, user.gid);
  /** @type {(name: string, ...words: string[]) => string} */
  const run = (name, ...words) =>
    `${execFileSync(postgresProgram(name), words, { cwd, ...user, env: { PATH: process.env.PATH } })}`;
  /** @param {string[]} words */
  const control = (...words) =>
    run("pg_ctl", "-D", "data", "-l", "log", "-o", `-h 127.0.0.1 -p ${port} -k ''`, ...words);
  run("initdb", "-D", "data", "-U", "aerd", "--auth=trust", "--no-sync", "--no-locale", "-E", "UTF8");
  control("start");
  process.prependListener("exit", () => existsSync(`${cwd}/data/postmaster.pid`) && control("stop", "-m", "immediate"));
  /** @param {string} name */
  const url = (name) => `postgres://aerd@127.0.0.1:${port}/${name}`;
  /** @type {(database: string, statement: string) => string} */
  const sql = (database, statement) => run("psql", "-XAtc", statement, database).trim();
  /** @param {string} name */
  function create(name) {
    sql(url("postgres"), `CREATE DATABASE ${name}`);
    return url(name);
  }
  return { create, sql, control, run };
}

/** With the configuration from deploy/. @param {string[]} replicas their URLs */
export async function startProxy(...replicas) {
  const BIND = `127.0.0.1:${await freePort()}`;
  const [REPLICA_1, REPLICA_2] = replicas.map((url) => new URL(url).host);
  const configuration = fileURLToPath(new URL("../../deploy/haproxy.cfg", import.meta.url));
  const proxy = spawn("haproxy", ["-db", "-f", configuration], {
    env: { PATH: `${process.env.PATH}:/usr/sbin`, BIND, REPLICA_1, REPLICA_2 },
    stdio: ["ignore", "ignore", "inherit"],
  });
  process.on("exit", () => proxy.kill());
  proxy.unref();
  return `http://${BIND}`;
}
