/**
 * Mutation testing. It applies each mutant of mutants.txt to a copy of the project, and runs the solver tests there.
 *
 *   npm run build && node scripts/mutate.mjs [pattern [test file…]]
 *
 * The pattern selects mutants, as a regular expression on "file: line". If test files are named, only those run.
 * Whatever is selected, every mutant in the list must match its source exactly once. Each mutant gets a verdict:
 *
 *   killed    a test failed, or the tests ran out of memory
 *   hung      the tests took several times as long as they do with no mutant, which also counts as killed
 *   harmless  the tests passed, and the list says why the mutant can change no answer
 *   SURVIVED  the tests passed, so a test is missing
 *   NOT RUN   the tests could not run, for example because the mutant has a syntax error
 *
 * The script fails on either of the last two.
 */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The copy lies inside the project, so it finds the project's own node_modules. */
const NOT_COPIED = /^(\..*|node_modules|runs)$/;

/** A mutant can make a search endless. Its tests are stopped after this many times the duration of an unmutated run. */
const HANG_FACTOR = 4;

/** What Node prints when an endless loop fills the heap, or grows one array past the largest size. */
const OUT_OF_MEMORY = /ERR_WORKER_OUT_OF_MEMORY|heap out of memory|Fatal JavaScript invalid size/;

const [pattern = "", ...testFiles] = process.argv.slice(2);

function readMutants() {
  const mutants = [];
  let file;
  for (const line of readFileSync(join(ROOT, "scripts/mutants.txt"), "utf8").split("\n")) {
    if (line.startsWith("[")) file = line.slice(1, -1);
    else if (line !== "" && !line.startsWith("#")) {
      const [text, replacement, whyHarmless] = line.split(/ [⟹∵] /);
      mutants.push({ name: `${file}: ${line}`, path: join("shared", file), text, replacement, whyHarmless });
    }
  }
  return mutants;
}

function matchesOnce({ path, text, replacement }) {
  const file = join(ROOT, path);
  return replacement !== undefined && existsSync(file) && readFileSync(file, "utf8").split(text).length === 2;
}

/** The outcome is "passed", "killed", "hung" or "NOT RUN". Only the report tells a failed test from a failed start. */
function runTests(folder, timeout) {
  const report = join(folder, "report.json");
  rmSync(report, { force: true });
  const vitest = join(ROOT, "node_modules/vitest/vitest.mjs");
  // Threads, unlike forks, end when the process is killed. Vitest's fixed time limit would fail a slow machine.
  const flags = "run --project solver --bail 1 --maxWorkers 1 --pool threads --no-isolate --testTimeout 0".split(" ");
  const reporters = ["--reporter", "dot", "--reporter", "json", "--outputFile.json", report];
  const settings = { cwd: folder, encoding: "utf8", maxBuffer: Infinity, timeout, killSignal: "SIGKILL" };
  const run = spawnSync(process.execPath, [vitest, ...flags, ...reporters, ...testFiles], settings);
  const log = `${run.error ?? ""}${run.stdout}${run.stderr}`;
  if (run.error?.code === "ETIMEDOUT") return { outcome: "hung", log };
  const { numFailedTests, numPassedTests } = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
  if (run.status === 0 && numPassedTests > 0) return { outcome: "passed", log };
  const isKilled = numFailedTests > 0 || OUT_OF_MEMORY.test(log);
  return { outcome: isKilled ? "killed" : "NOT RUN", log };
}

/** In milliseconds. */
function timeUnmutatedRun(folder) {
  const start = Date.now();
  const { outcome, log } = runTests(folder);
  if (outcome !== "passed") throw new Error(`the tests do not pass even with no mutant:\n${log}`);
  return Date.now() - start;
}

function runMutant(folder, { path, text, replacement }, timeout) {
  const source = readFileSync(join(folder, path), "utf8");
  writeFileSync(join(folder, path), source.split(text).join(replacement));
  const run = runTests(folder, timeout);
  writeFileSync(join(folder, path), source);
  return run;
}

function tryMutants(folder, mutants) {
  let unmutatedMs = timeUnmutatedRun(folder);
  for (const mutant of mutants) {
    let run;
    let timeout;
    // The machine may have become slower since the unmutated run was timed. So a hang counts only if it has not.
    do {
      timeout = HANG_FACTOR * unmutatedMs;
      run = runMutant(folder, mutant, timeout);
      if (run.outcome === "hung") unmutatedMs = timeUnmutatedRun(folder);
    } while (run.outcome === "hung" && timeout < 2 * unmutatedMs);
    const verdict = run.outcome !== "passed" ? run.outcome : mutant.whyHarmless ? "harmless" : "SURVIVED";
    console.log(`${verdict.padEnd(9)}${mutant.name}`);
    if (verdict === "NOT RUN") console.error(run.log);
    if (verdict === "SURVIVED" || verdict === "NOT RUN") process.exitCode = 1;
  }
}

const all = readMutants();
const stale = all.filter((mutant) => !matchesOnce(mutant)).map(({ name }) => name);
if (stale.length > 0) throw new Error(`these mutants do not match their source exactly once:\n${stale.join("\n")}`);
const selected = all.filter(({ name }) => new RegExp(pattern).test(name));
if (selected.length === 0) throw new Error(`no mutant matches the pattern ${pattern}`);

mkdirSync(join(ROOT, ".cache"), { recursive: true });
const folder = mkdtempSync(join(ROOT, ".cache/mutated-"));
try {
  for (const name of readdirSync(ROOT))
    if (!NOT_COPIED.test(name)) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  tryMutants(folder, selected);
} finally {
  rmSync(folder, { recursive: true });
}
