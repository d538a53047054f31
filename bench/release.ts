/** The first release, built from this repository's history, as a peer. */

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratch } from "./measure.js";

export const FIRST_RELEASE = "5753d98";

/** Builds the release on first use, and returns its command. */
export function firstRelease(): readonly string[] {
  const folder = scratch(FIRST_RELEASE);
  if (!existsSync(folder)) {
    mkdirSync(folder);
    execFileSync("git", ["archive", "--output", `${folder}.tar`, FIRST_RELEASE], { cwd: ROOT });
    execFileSync("tar", ["-xf", `${folder}.tar`, "-C", folder]);
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    execFileSync(process.execPath, [join(folder, "scripts/build.mjs")], { stdio: "ignore" });
  }
  return [process.execPath, join(folder, "dist/cli/main.js")];
}
