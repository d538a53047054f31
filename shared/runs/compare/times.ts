/** Whether a timed case has really become slower or faster. docs/experiments.md gives the rule in words. */
import { duration, median, spread } from "../../cases/index.js";
import { kindOf } from "../../protocol/index.js";
import type { StoredRow } from "../format.js";
import type { RunFolder } from "../reader.js";

/** On a shared machine, noise alone can come close to this factor. */
const DEFAULT_THRESHOLD = 2;

/** The gap between two medians must also exceed this many times the sum of their spreads. */
const SPREADS = 3;

/** Fewer samples do not show how noisy they are. */
const MIN_SAMPLES = 3;

export function compareTimes(
  before: StoredRow,
  after: StoredRow,
  threshold: number = DEFAULT_THRESHOLD,
): ["slower" | "faster", string] | null {
  if ([before, after].some(({ samplesMs = [] }) => samplesMs.length < MIN_SAMPLES)) return null;
  const [was, is] = [before, after].map(({ samplesMs = [] }) => median(samplesMs));
  const detail = `${duration(was)} → ${duration(is)} (× ${(is / was).toPrecision(2)})`;
  if (isSlower(after, before, threshold)) return ["slower", detail];
  return isSlower(before, after, threshold) ? ["faster", detail] : null;
}

function isSlower(slowRow: StoredRow, fastRow: StoredRow, threshold: number): boolean {
  // If the fixed reference work was slower too, that much of the slow-down is due to the machine.
  const drift = Math.max(1, (slowRow.referenceMs ?? 0) / (fastRow.referenceMs || Infinity));
  const slow = (slowRow.samplesMs ?? []).map((ms) => ms / drift);
  const fast = fastRow.samplesMs ?? [];
  return (
    // Other work on the machine only ever adds time, so the best samples must differ as well.
    Math.min(...slow) > threshold * Math.min(...fast) &&
    median(slow) > threshold * median(fast) &&
    median(slow) - median(fast) > SPREADS * (spread(slow) + spread(fast))
  );
}

/** One warning if the folders hold times from several kinds of machine, and otherwise none. */
export function machineWarning(folders: readonly RunFolder[]): string[] {
  const kinds = new Set(folders.flatMap(({ manifest }) => Object.values(manifest.workers ?? {}).map(kindOf)));
  return kinds.size < 2 ? [] : [`the times come from different kinds of machine: ${[...kinds].join("; ")}`];
}
