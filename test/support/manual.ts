import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BIN } from "./cli.js";
import { ROOT, scratch } from "./files.js";

/** The fenced blocks of one language on a page of the manual. */
export function blocksOf(page, language) {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)\n(.*?)^```/gms);
  return [...blocks].filter(([, name]) => name === language).map(([, , block]) => block);
}

/** Runs a script that calls `achunify`, and stops at the first command that fails. Returns what it printed. */
export function runScript(script, { cwd = scratch(), env } = {}) {
  const bin = scratch({ achunify: `#!/bin/sh\nexec "${process.execPath}" "${BIN}" "$@"\n` });
  chmodSync(join(bin, "achunify"), 0o755);
  return execFileSync("sh", ["-ec", script], {
    cwd,
    env: { ...process.env, ACHUNIFY_REDIS_URL: undefined, PATH: `${bin}:${process.env.PATH}`, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
}
