/** Finds a redis-server once, before any test: on PATH, or else unpacked from apt without root. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const CACHE = fileURLToPath(new URL("../../.cache/redis", import.meta.url));
const ROOT = join(CACHE, "root");

export default function setup({ provide }) {
  provide("redisServer", process.env.ACHUNIFY_TEST_REDIS === "container" ? null : findServer());
}

/** Null leaves it to testcontainers. */
function findServer() {
  const onPath = { command: "redis-server", env: {} };
  if (works(onPath)) return onPath;
  if (!works(unpacked()) && existsSync("/etc/debian_version")) {
    try {
      download();
    } catch (error) {
      console.warn(`could not fetch redis-server with apt; trying testcontainers\n${error.message}`);
    }
  }
  return works(unpacked()) ? unpacked() : null;
}

function works({ command, env }) {
  return spawnSync(command, ["--version"], { env: { ...process.env, ...env } }).status === 0;
}

function unpacked() {
  const libraries = [join(ROOT, "usr/lib"), join(ROOT, "lib")]
    .filter(existsSync)
    .flatMap((folder) => [folder, ...readdirSync(folder).map((name) => join(folder, name))]);
  return { command: join(ROOT, "usr/bin/redis-server"), env: { LD_LIBRARY_PATH: libraries.join(":") } };
}

/** With lists and a cache of its own, apt needs no root, and works out which libraries are missing. */
function download() {
  const apt = join(CACHE, "apt");
  rmSync(CACHE, { recursive: true, force: true });
  for (const folder of ["lists/partial", "archives/partial"]) mkdirSync(join(apt, folder), { recursive: true });
  const settings = [`Dir::State::Lists=${apt}/lists`, `Dir::Cache=${apt}`, "Debug::NoLocking=1"];
  const aptGet = (...args) =>
    execFileSync("apt-get", [...settings.flatMap((s) => ["-o", s]), ...args], { stdio: "pipe" });
  aptGet("update");
  aptGet("install", "-y", "--download-only", "--reinstall", "--no-install-recommends", "redis-server", "redis-tools");
  for (const name of readdirSync(join(apt, "archives")).filter((file) => file.endsWith(".deb"))) {
    execFileSync("dpkg", ["-x", join(apt, "archives", name), ROOT]);
  }
  rmSync(apt, { recursive: true });
}
