import { Interrupt, type StopStatus } from "./core/limits.js";
import { addDecisions, type Decision, type Foothold } from "./deciding/decision.js";
import { type Counters, newCounters } from "./engine.js";

export interface Stop {
  readonly status: StopStatus;
  readonly reason: string;
  /** The option that would lift the limit, if there is one. */
  readonly option?: string;
}

/** Pairs of a height and a number of unifiers. */
export type Heights = readonly (readonly [height: number, unifiers: number])[];

/** What came of some work on a task. The findings of a task's slices add up to those of the whole. */
export interface Findings extends Readonly<Counters> {
  readonly cpuMs: number;
  readonly wallMs: number;
  /** The time of the question whether there is a unifier, if it was asked aside. */
  readonly asideMs: number;
  readonly steps: number;
  /** The members of the minimal set that were found. */
  readonly heights: Heights;
  /** The exact count at each κ of the task, where it is known by other means than `heights`. */
  readonly counts: readonly string[] | null;
  /** What deciding proved, if it was asked to. */
  readonly decision: Decision | null;
  /** Set if a decision ended early, and is to go on. */
  readonly foothold?: Foothold;
  /** Whether that was a no, which ended the search. */
  readonly isCutShort?: true;
  readonly stop: Stop | null;
  /** In a timing run, whose tasks are never split. The two times are then medians. */
  readonly timing?: {
    readonly samplesMs: readonly number[];
    readonly referenceMs: number;
    readonly peakMemoryBytes: number;
  };
}

export const NO_FINDINGS: Findings = {
  cpuMs: 0,
  wallMs: 0,
  asideMs: 0,
  steps: 0,
  ...newCounters(),
  heights: [],
  counts: null,
  decision: null,
  stop: null,
};

/** The earlier stop is the cause, so it wins. */
export function addFindings(earlier: Findings, later: Findings): Findings {
  const heights = new Map(earlier.heights);
  for (const [height, unifiers] of later.heights) heights.set(height, (heights.get(height) ?? 0) + unifiers);
  const rules = { ...earlier.rules };
  for (const [rule, firings] of Object.entries(later.rules)) rules[rule] = (rules[rule] ?? 0) + firings;
  return {
    cpuMs: earlier.cpuMs + later.cpuMs,
    wallMs: earlier.wallMs + later.wallMs,
    asideMs: earlier.asideMs + later.asideMs,
    steps: earlier.steps + later.steps,
    branches: earlier.branches + later.branches,
    pruned: earlier.pruned + later.pruned,
    candidates: earlier.candidates + later.candidates,
    rules,
    heights: [...heights],
    counts: earlier.counts ?? later.counts,
    decision: earlier.decision ?? later.decision,
    stop: earlier.stop ?? later.stop,
  };
}

/** The count at each κ of a task, from the findings of all its slices. Null if it stopped before they were known. */
export function countsOf({ counts, heights, stop }: Findings, kappas: readonly number[]): readonly string[] | null {
  return counts ?? (stop === null ? countsByHeight(heights, kappas) : null);
}

/** How many of the unifiers each of the ascending κ admits. */
export function countsByHeight(heights: Heights, kappas: readonly number[]): string[] {
  const waiting = heights.toSorted((a, b) => b[0] - a[0]);
  let count = 0;
  return kappas.map((kappa) => {
    for (let next = waiting.at(-1); next !== undefined && next[0] <= kappa; next = waiting.at(-1)) {
      count += next[1];
      waiting.pop();
    }
    return String(count);
  });
}

/** Adds what these counts show. */
export function withCounts(decision: Decision, counts: readonly string[], kappas: readonly number[]): Decision {
  const empty = counts.lastIndexOf("0");
  return addDecisions(decision, { noneBelow: empty < 0 ? 0 : kappas[empty] + 1, someAt: kappas[empty + 1] });
}

export const OVER_LIMIT: Stop = { status: "limit", reason: "it has more unifiers than may be listed", option: "limit" };

export function stopOf(error: unknown): Stop {
  if (!(error instanceof Interrupt)) throw error;
  return { status: error.status, reason: error.message, option: error.option };
}
