/**
 * Applies each break of breaks.txt to a copy of the solver, and says whether the solver tests notice it.
 * It fails if a break that is not marked harmless survives.
 *
 *   node scripts/mutate.mjs [pattern [test file…]]
 *
 * The pattern selects breaks by "file: line". Naming test files runs only those.
 */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const COPIED = ["dist", "shared", "test", "jobs", "package.json", "tsconfig.json", "vitest.config.ts"];

/** A break can make a search endless, and vitest cannot interrupt a test that never yields. */
const HANG_MS = 60_000;

const [pattern = "", ...testFiles] = process.argv.slice(2);

function readBreaks() {
  const breaks = [];
  let file;
  for (const line of readFileSync(join(ROOT, "scripts/breaks.txt"), "utf8").split("\n")) {
    if (line.startsWith("[")) file = line.slice(1, -1);
    else if (line !== "" && !line.startsWith("#")) {
      const [text, replacement, excuse] = line.split(/ [⟹∵] /);
      breaks.push({ name: `${file}: ${line}`, path: join("shared/solver", file), text, replacement, excuse });
    }
  }
  return breaks;
}

/** Threads, unlike forks, end with the process when it is killed. */
function testsPass(folder) {
  const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
  const flags = "run --project solver --bail 1 --maxWorkers 1 --pool threads --no-isolate".split(" ");
  const settings = { cwd: folder, stdio: "ignore", timeout: HANG_MS, killSignal: "SIGKILL" };
  return spawnSync(process.execPath, [vitest, ...flags, ...testFiles], settings).status === 0;
}

function survives(folder, { path, text, replacement }) {
  const source = readFileSync(join(folder, path), "utf8");
  writeFileSync(join(folder, path), source.split(text).join(replacement));
  const passed = testsPass(folder);
  writeFileSync(join(folder, path), source);
  return passed;
}

const breaks = readBreaks().filter(({ name }) => new RegExp(pattern).test(name));
const stale = breaks.filter(({ path, text }) => readFileSync(join(ROOT, path), "utf8").split(text).length !== 2);
if (stale.length > 0) throw new Error(`these do not match exactly once:\n${stale.map(({ name }) => name).join("\n")}`);

mkdirSync(join(ROOT, ".cache"), { recursive: true });
const folder = mkdtempSync(join(ROOT, ".cache/broken-"));
try {
  for (const path of COPIED) cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  if (!testsPass(folder)) throw new Error("the tests fail with nothing broken");
  for (const broken of breaks) {
    const verdict = survives(folder, broken) ? (broken.excuse ? "harmless" : "SURVIVED") : "noticed";
    console.log(`${verdict.padEnd(9)}${broken.name}`);
    if (verdict === "SURVIVED") process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
