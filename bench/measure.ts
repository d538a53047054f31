import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Measurement {
  readonly seconds: number;
  readonly cpuSeconds?: number;
  /** The peak resident size of the largest process. */
  readonly peakMegabytes?: number;
  /** Both sides of a comparison must give the same answer. Null for a side that timed out. */
  readonly answer: string | null;
  readonly note?: string;
}

export type Side = () => Measurement | Promise<Measurement>;

export interface Comparison {
  readonly name: string;
  readonly work: string;
  /** The peer's time, divided by ours, should be at least this. */
  readonly target: number;
  readonly ours: Side;
  readonly peer: Side;
}

interface Contender {
  readonly command: readonly string[];
  readonly input?: string;
  /** A shell command that reads all the output and prints the answer. It runs on the second core. */
  readonly reader?: string;
  readonly cores?: string;
}

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const ACHUNIFY = [process.execPath, join(ROOT, "dist/cli/main.js")];

/** The same command, but exit status 3 counts as success. It means that a limit or a timeout stopped a case. */
export const ACHUNIFY_MAY_STOP = ["sh", "-c", '"$@" || test $? = 3', "sh", ...ACHUNIFY];

/** The seed of every generated suite. */
export const SEED = Number(process.env.BENCH_SEED ?? 1);

const SCRATCH = mkdtempSync(join(tmpdir(), "achunify-bench-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

/** A path in a folder that is removed when the benchmark ends. Any `content` is written there. */
export function scratch(name: string, content?: string): string {
  if (content !== undefined) writeFileSync(join(SCRATCH, name), content);
  return join(SCRATCH, name);
}

/** Runs a whole process under GNU time, pinned to the first core unless `cores` says otherwise. */
export function measure({ command, input, reader = "cat", cores = "0" }: Contender): Measurement {
  const script = `set -o pipefail; /usr/bin/time -f "%M %U %S" taskset -c ${cores} "$@" | LC_ALL=C taskset -c 1 ${reader}`;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { input, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ").slice(0, 200)} failed: ${stderr}`);
  const [kilobytes, user, system] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { seconds, cpuSeconds: user + system, peakMegabytes: kilobytes / 1024, answer: stdout.trim() };
}

/** Measures `run`. Its answer is the sum of the counts. */
export function measureRun(
  args: readonly string[],
  cores?: string,
  achunify: readonly string[] = ACHUNIFY,
): Measurement {
  const measurement = measure({ command: [...achunify, "run", ...args, "--out", scratch("out"), "--force"], cores });
  let total = 0n;
  for (const [, count] of readFileSync(scratch("out/results.jsonl"), "latin1").matchAll(/"count":"(\d+)"/g))
    total += BigInt(count);
  return { ...measurement, answer: String(total) };
}

export function verdict(target: number, isMet: boolean): string {
  return `target ${target}: ${isMet ? "met" : "MISSED"}`;
}
