/** Finds redis-server, Maude and Chromium once, before any test: on PATH, or else unpacked from apt without root. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { libraryPath, unpackFromApt } from "./apt.js";

const CACHE = fileURLToPath(new URL("../../.cache", import.meta.url));

export default function setup({ name, provide }) {
  // Null leaves it to testcontainers.
  const wantsContainer = process.env.ACHUNIFY_TEST_REDIS === "container";
  provide(
    "redisServer",
    wantsContainer ? null : find(["redis-server"], "usr/bin/redis-server", ["redis-server", "redis-tools"]),
  );
  if (name === "system") provide("maude", findMaude());
  if (name === "browser") provide("chromium", findChromium());
}

function findMaude() {
  const found = find(["maude"], "usr/bin/maude", ["maude"]);
  if (found === null) throw new Error("these tests compare with Maude: put maude on PATH");
  const library = join(CACHE, "maude/usr/share/maude");
  return found.command.startsWith(CACHE) ? { ...found, env: { ...found.env, MAUDE_LIB: library } } : found;
}

function findChromium() {
  const packages = ["chromium-headless-shell", "fonts-dejavu-core"];
  const found = find(
    ["chromium", "chromium-browser", "google-chrome"],
    "usr/lib/chromium/chromium-headless-shell",
    packages,
  );
  if (found === null) {
    execFileSync("npx", ["playwright-core", "install", "chromium-headless-shell"], { stdio: "inherit" });
    return { env: {} };
  }
  if (!found.command.startsWith(CACHE)) return found;
  const fonts = join(CACHE, "fonts.conf");
  const folders = `<dir>${join(CACHE, packages[0], "usr/share/fonts")}</dir><cachedir>${join(CACHE, "fonts")}</cachedir>`;
  writeFileSync(fonts, `<fontconfig>${folders}</fontconfig>`);
  return { ...found, env: { ...found.env, FONTCONFIG_FILE: fonts } };
}

function find(names, pathInPackage, packages) {
  const onPath = process.env.PATH.split(":")
    .flatMap((folder) => names.map((name) => ({ command: join(folder, name), env: {} })))
    .find(works);
  if (onPath !== undefined) return onPath;
  const root = join(CACHE, packages[0]);
  const unpacked = () => ({ command: join(root, pathInPackage), env: { LD_LIBRARY_PATH: libraryPath(root) } });
  if (!works(unpacked()) && existsSync("/etc/debian_version")) {
    try {
      unpackFromApt(root, packages);
    } catch (error) {
      console.warn(`could not fetch ${packages[0]} with apt\n${error.message}`);
    }
  }
  return works(unpacked()) ? unpacked() : null;
}

function works({ command, env }) {
  return existsSync(command) && spawnSync(command, ["--version"], { env: { ...process.env, ...env } }).status === 0;
}
