import { spawnSync } from "node:child_process";

export interface Measurement {
  readonly seconds: number;
  readonly peakMegabytes: number;
  /** What the reader printed. */
  readonly answer: string;
}

export interface Contender {
  readonly command: readonly string[];
  readonly input?: string;
  /** A shell pipeline that reads all the output and prints the answer. It runs on another core. */
  readonly reader: string;
}

/** Runs a whole process pinned to one core, under GNU time. */
export function measure({ command, input, reader }: Contender): Measurement {
  const script = `set -o pipefail; /usr/bin/time -f %M taskset -c 0 "$@" | ${reader}`;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], { input, encoding: "utf8" });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command[0]} failed: ${stderr}`);
  return { seconds, peakMegabytes: Number(stderr.trim().split("\n").at(-1)) / 1024, answer: stdout.trim() };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
